//! The methods of `Integer` and `Long` that depend on how many bits a number has.

use super::exact::divisor;
use super::radix::{digits, unsigned};
use crate::library::declare::members;

fn highest_bit(bits: u64) -> i64 {
    bits.checked_ilog2().map_or(0, |place| 1 << place)
}

/// The places of the mask's set bits, each with how many lie below it.
fn places(mask: i64) -> impl Iterator<Item = (usize, u32)> {
    (0..i64::BITS).filter(move |place| (mask >> place) & 1 == 1).enumerate()
}

fn compress(bits: i64, mask: i64) -> i64 {
    places(mask).fold(0, |packed, (rank, place)| packed | ((bits >> place) & 1) << rank)
}

fn expand(bits: i64, mask: i64) -> i64 {
    places(mask).fold(0, |spread, (rank, place)| spread | ((bits >> rank) & 1) << place)
}

members! {
    pub static INTEGER_BITS;

    /// How many bits an `int` has.
    /// Integer.SIZE => 32
    /// java Integer: int SIZE
    Constant SIZE(_cx): Pure { i64::from(i32::BITS) }

    /// How many bytes an `int` has.
    /// Integer.BYTES => 4
    /// java Integer: int BYTES
    Constant BYTES(_cx): Pure { size_of::<i32>() }

    /// The bits, in base two.
    /// Integer.toBinaryString(5) => 101
    /// java Integer: String toBinaryString(int)
    Static toBinaryString(_cx, n: i64): Pure { digits(unsigned(n), Some(2)) }

    /// The bits, in base eight.
    /// Integer.toOctalString(64) => 100
    /// java Integer: String toOctalString(int)
    Static toOctalString(_cx, n: i64): Pure { digits(unsigned(n), Some(8)) }

    /// The bits, in base sixteen.
    /// Integer.toHexString(-1) => ffffffff
    /// java Integer: String toHexString(int)
    Static toHexString(_cx, n: i64): Pure { digits(unsigned(n), Some(16)) }

    /// The bits, as a number that is not negative.
    /// Integer.toUnsignedString(-1) => 4294967295
    /// java Integer: String toUnsignedString(int)
    /// java Integer: String toUnsignedString(int, int)
    Static toUnsignedString(_cx, n: i64, radix: Option<i64>): Pure { digits(unsigned(n), radix) }

    /// The 32 bits, as a number that is not negative.
    /// Integer.toUnsignedLong(-1) => 4294967295
    /// java Integer: long toUnsignedLong(int)
    Static toUnsignedLong(_cx, n: i64): Pure { i64::from(n as u32) }

    /// How many bits are set.
    /// Integer.bitCount(-1) => 32
    /// java Integer: int bitCount(int)
    Static bitCount(_cx, n: i64): Pure { i64::from(unsigned(n).count_ones()) }

    /// The highest set bit alone.
    /// Integer.highestOneBit(100) => 64
    /// java Integer: int highestOneBit(int)
    Static highestOneBit(_cx, n: i64): Pure { highest_bit(u64::from(n as u32)) as i32 }

    /// The lowest set bit alone.
    /// Integer.lowestOneBit(100) => 4
    /// java Integer: int lowestOneBit(int)
    Static lowestOneBit(_cx, n: i64): Pure { (n & n.wrapping_neg()) as i32 }

    /// How many zeros stand above the highest set bit.
    /// Integer.numberOfLeadingZeros(1) => 31
    /// java Integer: int numberOfLeadingZeros(int)
    Static numberOfLeadingZeros(_cx, n: i64): Pure { i64::from((n as i32).leading_zeros()) }

    /// How many zeros stand below the lowest set bit.
    /// Integer.numberOfTrailingZeros(0) => 32
    /// java Integer: int numberOfTrailingZeros(int)
    Static numberOfTrailingZeros(_cx, n: i64): Pure { i64::from((n as i32).trailing_zeros()) }

    /// The bits in reverse order.
    /// Integer.reverse(2) => 1073741824
    /// java Integer: int reverse(int)
    Static reverse(_cx, n: i64): Pure { (n as i32).reverse_bits() }

    /// The bytes in reverse order.
    /// Integer.reverseBytes(1) => 16777216
    /// java Integer: int reverseBytes(int)
    Static reverseBytes(_cx, n: i64): Pure { (n as i32).swap_bytes() }

    /// Shifts left; what falls off comes in at the right.
    /// Integer.rotateLeft(3, 31) => -2147483647
    /// java Integer: int rotateLeft(int, int)
    Static rotateLeft(_cx, n: i64, by: i64): Pure { (n as i32).rotate_left(by as u32) }

    /// Shifts right; what falls off comes in at the left.
    /// Integer.rotateRight(1, 31) => 2
    /// java Integer: int rotateRight(int, int)
    Static rotateRight(_cx, n: i64, by: i64): Pure { (n as i32).rotate_right(by as u32) }

    /// The bits that the mask selects, moved together at the low end.
    /// Integer.compress(0xABCD, 0xF0F0) => 172
    /// java Integer: int compress(int, int)
    Static compress(_cx, n: i64, mask: i64): Pure { compress(n, mask & 0xFFFF_FFFF) as i32 }

    /// The low bits, spread over the places that the mask selects.
    /// Integer.expand(3, 0b1010) => 10
    /// java Integer: int expand(int, int)
    Static expand(_cx, n: i64, mask: i64): Pure { expand(n, mask) as i32 }

    /// Compares the two as unsigned.
    /// Integer.compareUnsigned(-1, 1) => 1
    /// java Integer: int compareUnsigned(int, int)
    Static compareUnsigned(_cx, a: i64, b: i64): Pure { (a as u32).cmp(&(b as u32)) }

    /// The quotient of the two as unsigned.
    /// Integer.divideUnsigned(-2, 2) => 2147483647
    /// java Integer: int divideUnsigned(int, int)
    Static divideUnsigned(_cx, a: i64, b: i64): Pure { (a as u32 / divisor(b & 0xFFFF_FFFF)? as u32) as i32 }

    /// The remainder of the two as unsigned.
    /// Integer.remainderUnsigned(-1, 10) => 5
    /// java Integer: int remainderUnsigned(int, int)
    Static remainderUnsigned(_cx, a: i64, b: i64): Pure { (a as u32 % divisor(b & 0xFFFF_FFFF)? as u32) as i32 }
}

members! {
    pub static LONG_BITS;

    /// How many bits a `long` has.
    /// Long.SIZE => 64
    /// java Long: int SIZE
    Constant SIZE(_cx): Pure { i64::from(i64::BITS) }

    /// How many bytes a `long` has.
    /// Long.BYTES => 8
    /// java Long: int BYTES
    Constant BYTES(_cx): Pure { size_of::<i64>() }

    /// The bits, in base two.
    /// Long.toBinaryString(6) => 110
    /// java Long: String toBinaryString(long)
    Static toBinaryString(_cx, n: i64): Pure { digits(n as u64, Some(2)) }

    /// The bits, in base eight.
    /// Long.toOctalString(9) => 11
    /// java Long: String toOctalString(long)
    Static toOctalString(_cx, n: i64): Pure { digits(n as u64, Some(8)) }

    /// The bits, in base sixteen.
    /// Long.toHexString(-1) => ffffffffffffffff
    /// java Long: String toHexString(long)
    Static toHexString(_cx, n: i64): Pure { digits(n as u64, Some(16)) }

    /// The bits, as a number that is not negative.
    /// Long.toUnsignedString(-1) => 18446744073709551615
    /// java Long: String toUnsignedString(long)
    /// java Long: String toUnsignedString(long, int)
    Static toUnsignedString(_cx, n: i64, radix: Option<i64>): Pure { digits(n as u64, radix) }

    /// How many bits are set.
    /// Long.bitCount(-1) => 64
    /// java Long: int bitCount(long)
    Static bitCount(_cx, n: i64): Pure { i64::from(n.count_ones()) }

    /// The highest set bit alone.
    /// Long.highestOneBit(100) => 64
    /// java Long: long highestOneBit(long)
    Static highestOneBit(_cx, n: i64): Pure { highest_bit(n as u64) }

    /// The lowest set bit alone.
    /// Long.lowestOneBit(100) => 4
    /// java Long: long lowestOneBit(long)
    Static lowestOneBit(_cx, n: i64): Pure { n & n.wrapping_neg() }

    /// How many zeros stand above the highest set bit.
    /// Long.numberOfLeadingZeros(1) => 63
    /// java Long: int numberOfLeadingZeros(long)
    Static numberOfLeadingZeros(_cx, n: i64): Pure { i64::from(n.leading_zeros()) }

    /// How many zeros stand below the lowest set bit.
    /// Long.numberOfTrailingZeros(0) => 64
    /// java Long: int numberOfTrailingZeros(long)
    Static numberOfTrailingZeros(_cx, n: i64): Pure { i64::from(n.trailing_zeros()) }

    /// The bits in reverse order.
    /// Long.reverse(1L << 62) => 2
    /// java Long: long reverse(long)
    Static reverse(_cx, n: i64): Pure { n.reverse_bits() }

    /// The bytes in reverse order.
    /// Long.reverseBytes(1L << 56) => 1
    /// java Long: long reverseBytes(long)
    Static reverseBytes(_cx, n: i64): Pure { n.swap_bytes() }

    /// Shifts left; what falls off comes in at the right.
    /// Long.rotateLeft(4, 63) => 2
    /// java Long: long rotateLeft(long, int)
    Static rotateLeft(_cx, n: i64, by: i64): Pure { n.rotate_left(by as u32) }

    /// Shifts right; what falls off comes in at the left.
    /// Long.rotateRight(1, 63) => 2
    /// java Long: long rotateRight(long, int)
    Static rotateRight(_cx, n: i64, by: i64): Pure { n.rotate_right(by as u32) }

    /// The bits that the mask selects, moved together at the low end.
    /// Long.compress(0xABCD, 0xF0F0) => 172
    /// java Long: long compress(long, long)
    Static compress(_cx, n: i64, mask: i64): Pure { compress(n, mask) }

    /// The low bits, spread over the places that the mask selects.
    /// Long.expand(3, 0b1010) => 10
    /// java Long: long expand(long, long)
    Static expand(_cx, n: i64, mask: i64): Pure { expand(n, mask) }

    /// Compares the two as unsigned.
    /// Long.compareUnsigned(-1, 1) => 1
    /// java Long: int compareUnsigned(long, long)
    Static compareUnsigned(_cx, a: i64, b: i64): Pure { (a as u64).cmp(&(b as u64)) }

    /// The quotient of the two as unsigned.
    /// Long.divideUnsigned(-2, 2) => 9223372036854775807
    /// java Long: long divideUnsigned(long, long)
    Static divideUnsigned(_cx, a: i64, b: i64): Pure { (a as u64 / divisor(b)? as u64) as i64 }

    /// The remainder of the two as unsigned.
    /// Long.remainderUnsigned(-1, 10) => 5
    /// java Long: long remainderUnsigned(long, long)
    Static remainderUnsigned(_cx, a: i64, b: i64): Pure { (a as u64 % divisor(b)? as u64) as i64 }
}
