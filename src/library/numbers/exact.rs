//! `Math`'s functions of integers. All of them work on 64 bits.

use crate::library::declare::members;
use crate::value::{Error, Result};

/// The result of a checked operation.
#[inline]
pub fn fits(result: Option<i64>) -> Result<i64> {
    result.ok_or_else(|| Error::new("ArithmeticException", "long overflow"))
}

#[inline]
pub fn divisor(int: i64) -> Result<i64> {
    if int == 0 { Err(Error::new("ArithmeticException", "/ by zero")) } else { Ok(int) }
}

/// The remainder that has the sign of `b`.
#[inline]
fn floor_mod(a: i64, b: i64) -> Result<i64> {
    let remainder = a.wrapping_rem(divisor(b)?);
    Ok(if remainder != 0 && (remainder ^ b) < 0 { remainder + b } else { remainder })
}

#[inline]
fn floor_div(a: i64, b: i64) -> Result<i64> {
    let quotient = fits(a.checked_div(divisor(b)?))?;
    Ok(quotient - i64::from(a % b != 0 && (a ^ b) < 0))
}

fn ceil_div(a: i64, b: i64) -> Result<i64> {
    Ok(floor_div(a, b)? + i64::from(a % b != 0))
}

/// An exponent for `checked_pow`. Past 64 only its parity matters, as every base but -1, 0 and 1 overflows.
fn exponent(int: i64) -> Result<u32> {
    if int < 0 { Err(Error::new("ArithmeticException", "negative exponent")) } else { Ok(int.min(64 + int % 2) as u32) }
}

fn fits_unsigned(result: Option<u64>) -> Result<i64> {
    result.map(|bits| bits as i64).ok_or_else(|| Error::new("ArithmeticException", "unsigned long overflow"))
}

members! {
    pub static MEMBERS;

    /// The remainder, with the sign of the divisor.
    /// Math.floorMod(-7, 3) => 2
    /// java Math: int floorMod(int, int)
    /// java Math: int floorMod(long, int)
    /// java Math: long floorMod(long, long)
    Static floorMod(_cx, a: i64, b: i64): Pure { floor_mod(a, b)? }

    /// The quotient, rounded down.
    /// Math.floorDiv(-7, 2) => -4
    /// java Math: int floorDiv(int, int)
    /// java Math: long floorDiv(long, int)
    /// java Math: long floorDiv(long, long)
    Static floorDiv(_cx, a: i64, b: i64): Pure { floor_div(a, b)? }

    /// The same as `floorDiv`.
    /// Math.floorDivExact(7, -2) => -4
    /// java Math: int floorDivExact(int, int)
    /// java Math: long floorDivExact(long, long)
    Static floorDivExact(_cx, a: i64, b: i64): Pure { floor_div(a, b)? }

    /// The quotient, rounded up.
    /// Math.ceilDiv(7, 2) => 4
    /// java Math: int ceilDiv(int, int)
    /// java Math: long ceilDiv(long, int)
    /// java Math: long ceilDiv(long, long)
    Static ceilDiv(_cx, a: i64, b: i64): Pure { ceil_div(a, b)? }

    /// The same as `ceilDiv`.
    /// Math.ceilDivExact(-7, 2) => -3
    /// java Math: int ceilDivExact(int, int)
    /// java Math: long ceilDivExact(long, long)
    Static ceilDivExact(_cx, a: i64, b: i64): Pure { ceil_div(a, b)? }

    /// The remainder that goes with `ceilDiv`.
    /// Math.ceilMod(7, 3) => -2
    /// java Math: int ceilMod(int, int)
    /// java Math: int ceilMod(long, int)
    /// java Math: long ceilMod(long, long)
    Static ceilMod(_cx, a: i64, b: i64): Pure {
        match floor_mod(a, b)? {
            0 => 0,
            remainder => remainder - b,
        }
    }

    /// `a + b`.
    /// Math.addExact(2, 3) => 5
    /// java Math: int addExact(int, int)
    /// java Math: long addExact(long, long)
    Static addExact(_cx, a: i64, b: i64): Pure { fits(a.checked_add(b))? }

    /// `a - b`.
    /// Math.subtractExact(2, 3) => -1
    /// java Math: int subtractExact(int, int)
    /// java Math: long subtractExact(long, long)
    Static subtractExact(_cx, a: i64, b: i64): Pure { fits(a.checked_sub(b))? }

    /// `a * b`.
    /// Math.multiplyExact(2, 3) => 6
    /// java Math: int multiplyExact(int, int)
    /// java Math: long multiplyExact(long, int)
    /// java Math: long multiplyExact(long, long)
    Static multiplyExact(_cx, a: i64, b: i64): Pure { fits(a.checked_mul(b))? }

    /// `a * b`.
    /// Math.multiplyFull(100000, 100000) => 10000000000
    /// java Math: long multiplyFull(int, int)
    Static multiplyFull(_cx, a: i64, b: i64): Pure { fits(a.checked_mul(b))? }

    /// `a / b`.
    /// Math.divideExact(7, 2) => 3
    /// java Math: int divideExact(int, int)
    /// java Math: long divideExact(long, long)
    Static divideExact(_cx, a: i64, b: i64): Pure { fits(a.checked_div(divisor(b)?))? }

    /// `a + 1`.
    /// Math.incrementExact(4) => 5
    /// java Math: int incrementExact(int)
    /// java Math: long incrementExact(long)
    Static incrementExact(_cx, a: i64): Pure { fits(a.checked_add(1))? }

    /// `a - 1`.
    /// Math.decrementExact(4) => 3
    /// java Math: int decrementExact(int)
    /// java Math: long decrementExact(long)
    Static decrementExact(_cx, a: i64): Pure { fits(a.checked_sub(1))? }

    /// `-a`.
    /// Math.negateExact(4) => -4
    /// java Math: int negateExact(int)
    /// java Math: long negateExact(long)
    Static negateExact(_cx, a: i64): Pure { fits(a.checked_neg())? }

    /// The integer without its sign.
    /// Math.absExact(-4) => 4
    /// java Math: int absExact(int)
    /// java Math: long absExact(long)
    Static absExact(_cx, a: i64): Pure {
        let message = "Overflow to represent absolute value of Long.MIN_VALUE";
        a.checked_abs().ok_or_else(|| Error::new("ArithmeticException", message))?
    }

    /// A power, as an integer.
    /// Math.powExact(3, 4) => 81
    /// java Math: int powExact(int, int)
    /// java Math: long powExact(long, int)
    Static powExact(_cx, base: i64, power: i64): Pure { fits(base.checked_pow(exponent(power)?))? }

    /// The same number, or an exception if it needs more than 32 bits.
    /// Math.toIntExact(12L) => 12
    /// java Math: int toIntExact(long)
    Static toIntExact(_cx, a: i64): Pure {
        i32::try_from(a).map_err(|_| Error::new("ArithmeticException", "integer overflow"))?
    }

    /// The upper 64 bits of a 128-bit product.
    /// Math.multiplyHigh(1L << 62, 8) => 2
    /// java Math: long multiplyHigh(long, long)
    Static multiplyHigh(_cx, a: i64, b: i64): Pure { ((i128::from(a) * i128::from(b)) >> 64) as i64 }

    /// The upper 64 bits of the product of two unsigned numbers.
    /// Math.unsignedMultiplyHigh(-1L, 4) => 3
    /// java Math: long unsignedMultiplyHigh(long, long)
    Static unsignedMultiplyHigh(_cx, a: i64, b: i64): Pure {
        ((u128::from(a as u64) * u128::from(b as u64)) >> 64) as i64
    }

    /// The product of two unsigned numbers.
    /// Math.unsignedMultiplyExact(Long.MAX_VALUE, 2) => -2
    /// java Math: int unsignedMultiplyExact(int, int)
    /// java Math: long unsignedMultiplyExact(long, int)
    /// java Math: long unsignedMultiplyExact(long, long)
    Static unsignedMultiplyExact(_cx, a: i64, b: i64): Pure { fits_unsigned((a as u64).checked_mul(b as u64))? }

    /// A power of an unsigned number.
    /// Math.unsignedPowExact(2L, 63) => -9223372036854775808
    /// java Math: int unsignedPowExact(int, int)
    /// java Math: long unsignedPowExact(long, int)
    Static unsignedPowExact(_cx, base: i64, power: i64): Pure {
        fits_unsigned((base as u64).checked_pow(exponent(power)?))?
    }
}
