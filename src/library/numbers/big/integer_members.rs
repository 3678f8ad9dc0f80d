//! The members of `BigInteger`.

use std::sync::{Arc, LazyLock};

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, Zero};

use super::{BigInteger, arithmetic, malformed, metered, number_theory};
use crate::library::declare::{Argument, Held, members};
use crate::library::lang::COMPARABLE;
use crate::library::numbers::NUMBER;
use crate::value::{Array, Ctx, ElementType, Error, NativeClass, Primitive, Result, Value};

pub static BIG_INTEGER: NativeClass =
    NativeClass::new("java.math.BigInteger", "An integer of any size.", &[&NUMBER, &COMPARABLE], &[MEMBERS, BITS])
        .declared_as("class BigInteger extends Number implements Comparable<BigInteger>");

/// Small numbers are shared, as in Java, where programs get away with comparing them by `==`.
fn value_of(int: i64) -> Value {
    static SMALL: LazyLock<[Value; 33]> =
        LazyLock::new(|| std::array::from_fn(|at| BigInt::from(at as i64 - 16).into()));
    if (-16..=16).contains(&int) { SMALL[(int + 16) as usize].clone() } else { BigInt::from(int).into() }
}

fn shared(number: BigInt) -> Value {
    if number.is_zero() { value_of(0) } else { number.into() }
}

fn pair(first: BigInt, second: BigInt) -> Array {
    Array::of_objects("BigInteger", vec![shared(first), shared(second)].into())
}

fn bytes_of(cx: &mut Ctx, array: &Value) -> Result<Vec<u8>> {
    let array = <&Arc<Array>>::from_value(cx, array)?;
    metered::admit(cx, 8 * array.len() as u64)?;
    (0..array.len() as i64).map(|index| Ok(array.get(index)?.to_int()? as u8)).collect()
}

fn random_bits(cx: &mut Ctx, count: i64, random: &Value) -> Result<BigUint> {
    let count =
        u64::try_from(count).map_err(|_| Error::new("IllegalArgumentException", "numBits must be non-negative"))?;
    metered::admit(cx, count)?;
    let bytes = Value::from(Array::new(cx, ElementType::Primitive(Primitive::Byte), count.div_ceil(8) as i64)?);
    cx.call_method(random, "nextBytes", std::slice::from_ref(&bytes))?;
    Ok(BigUint::from_bytes_be(&bytes_of(cx, &bytes)?) & ((BigUint::from(1u8) << count) - 1u8))
}

fn root(cx: &mut Ctx, number: &BigInteger) -> Result<BigInt> {
    if number.is_negative() {
        return Err(arithmetic("Negative BigInteger"));
    }
    Ok(number_theory::square_root(cx, number.magnitude())?.into())
}

members! {
    static MEMBERS;

    /// Zero.
    /// BigInteger.ZERO => 0
    /// java BigInteger: BigInteger ZERO
    Constant ZERO(_cx): Pure { value_of(0) }

    /// One.
    /// BigInteger.ONE => 1
    /// java BigInteger: BigInteger ONE
    Constant ONE(_cx): Pure { value_of(1) }

    /// Two.
    /// BigInteger.TWO => 2
    /// java BigInteger: BigInteger TWO
    Constant TWO(_cx): Pure { value_of(2) }

    /// Ten.
    /// BigInteger.TEN => 10
    /// java BigInteger: BigInteger TEN
    Constant TEN(_cx): Pure { value_of(10) }

    /// The number that a text spells, or that a `byte[]` holds in two's complement.
    /// new BigInteger("123456789012345678901234567890") => 123456789012345678901234567890
    /// java BigInteger: new(String)
    /// java BigInteger: new(byte[])
    Constructor new(cx, from: &Value): Reads {
        match from {
            Value::Array(bytes) if bytes.is_empty() => return Err(malformed("Zero length BigInteger")),
            Value::Array(_) => BigInteger::new(BigInt::from_signed_bytes_be(&bytes_of(cx, from)?)),
            _ => {
                let text = Argument::from_value(cx, from)?;
                BigInteger::parse(cx, text, 10)?
            }
        }
    }

    /// A number from a text and its radix, from a sign and a `byte[]`, or from a count of bits and a `Random`.
    /// new BigInteger("ff", 16) => 255
    /// java BigInteger: new(String, int)
    /// java BigInteger: new(int, Random)
    /// java BigInteger: new(int, byte[])
    Constructor new(cx, first: &Value, second: &Value) {
        match (first, second) {
            (Value::Str(text), _) => BigInteger::parse(cx, text, second.to_int()?)?,
            (_, Value::Array(_)) => {
                let size = BigInt::from_bytes_be(Sign::Plus, &bytes_of(cx, second)?);
                match first.to_int()? {
                    0 if !size.is_zero() => return Err(malformed("signum-magnitude mismatch")),
                    sign @ -1..=1 => BigInteger::new(size * sign),
                    _ => return Err(malformed("Invalid signum value")),
                }
            }
            _ => BigInteger::new(random_bits(cx, first.to_int()?, second)?),
        }
    }

    /// An integer as a big one.
    /// BigInteger.valueOf(42) => 42
    /// java BigInteger: BigInteger valueOf(long)
    Static valueOf(_cx, value: i64): Pure { value_of(value) }

    /// A random prime of so many bits. A seed does not give Java's number here.
    /// BigInteger.probablePrime(40, new Random()).bitLength() => 40
    /// java BigInteger: BigInteger probablePrime(int, Random)
    Static probablePrime(cx, bits: i64, random: &Value) {
        if bits < 2 {
            return Err(arithmetic("bitLength < 2"));
        }
        loop {
            let mut candidate = random_bits(cx, bits, random)?;
            candidate.set_bit(bits as u64 - 1, true);
            if number_theory::is_probable_prime(cx, &candidate)? {
                break BigInteger::new(candidate);
            }
        }
    }

    /// The sum.
    /// BigInteger.TEN.add(BigInteger.ONE) => 11
    /// java BigInteger: BigInteger add(BigInteger)
    Method add(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? + other.read(cx)?) }

    /// The difference.
    /// BigInteger.TEN.subtract(BigInteger.ONE) => 9
    /// java BigInteger: BigInteger subtract(BigInteger)
    Method subtract(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? - other.read(cx)?) }

    /// The product.
    /// BigInteger.TEN.multiply(BigInteger.TWO) => 20
    /// java BigInteger: BigInteger multiply(BigInteger)
    Method multiply(cx, this: &BigInteger, other: &BigInteger): Pure { shared(metered::multiply(cx, this, other)?) }

    /// The same as `multiply`.
    /// BigInteger.TEN.parallelMultiply(BigInteger.TWO) => 20
    /// java BigInteger: BigInteger parallelMultiply(BigInteger)
    Method parallelMultiply(cx, this: &BigInteger, other: &BigInteger): Pure { shared(metered::multiply(cx, this, other)?) }

    /// The quotient, rounded toward zero.
    /// BigInteger.valueOf(-7).divide(BigInteger.TWO) => -3
    /// java BigInteger: BigInteger divide(BigInteger)
    Method divide(cx, this: &BigInteger, divisor: &BigInteger): Pure { shared(metered::divide(cx, this, divisor)?.0) }

    /// What `divide` leaves, with this number's sign.
    /// BigInteger.valueOf(-7).remainder(BigInteger.TWO) => -1
    /// java BigInteger: BigInteger remainder(BigInteger)
    Method remainder(cx, this: &BigInteger, divisor: &BigInteger): Pure { shared(metered::divide(cx, this, divisor)?.1) }

    /// An array of the quotient and the remainder.
    /// BigInteger.valueOf(7).divideAndRemainder(BigInteger.TWO)[1] => 1
    /// java BigInteger: BigInteger[] divideAndRemainder(BigInteger)
    Method divideAndRemainder(cx, this: &BigInteger, divisor: &BigInteger): Pure {
        let (quotient, remainder) = metered::divide(cx, this, divisor)?;
        pair(quotient, remainder)
    }

    /// The remainder that is never negative.
    /// BigInteger.valueOf(-7).mod(BigInteger.TEN) => 3
    /// java BigInteger: BigInteger mod(BigInteger)
    Method mod(cx, this: &BigInteger, modulus: &BigInteger): Pure { shared(number_theory::modulo(cx, this, modulus)?) }

    /// This number to a power.
    /// BigInteger.TWO.pow(70) => 1180591620717411303424
    /// java BigInteger: BigInteger pow(int)
    Method pow(cx, this: &BigInteger, exponent: i64): Pure {
        shared(metered::power(cx, this, u64::try_from(exponent).map_err(|_| arithmetic("Negative exponent"))?)?)
    }

    /// This number to a power, modulo another.
    /// BigInteger.TWO.modPow(BigInteger.TEN, BigInteger.valueOf(1000)) => 24
    /// java BigInteger: BigInteger modPow(BigInteger, BigInteger)
    Method modPow(cx, this: &BigInteger, exponent: &BigInteger, modulus: &BigInteger): Pure {
        let reduce = if exponent.is_negative() { number_theory::modular_inverse } else { number_theory::modulo };
        let base = reduce(cx, this, modulus)?;
        shared(number_theory::modular_power(cx, base.magnitude(), exponent.magnitude(), modulus.magnitude())?.into())
    }

    /// The number whose product with this one is 1, modulo another.
    /// BigInteger.valueOf(3).modInverse(BigInteger.TEN) => 7
    /// java BigInteger: BigInteger modInverse(BigInteger)
    Method modInverse(cx, this: &BigInteger, modulus: &BigInteger): Pure {
        shared(number_theory::modular_inverse(cx, this, modulus)?)
    }

    /// The greatest common divisor.
    /// BigInteger.valueOf(12).gcd(BigInteger.valueOf(18)) => 6
    /// java BigInteger: BigInteger gcd(BigInteger)
    Method gcd(cx, this: &BigInteger, other: &BigInteger): Pure {
        shared(number_theory::greatest_common_divisor(cx, this.magnitude(), other.magnitude())?.into())
    }

    /// The square root, rounded down.
    /// BigInteger.TEN.sqrt() => 3
    /// java BigInteger: BigInteger sqrt()
    Method sqrt(cx, this: &BigInteger): Pure { shared(root(cx, this)?) }

    /// An array of the square root and what it leaves.
    /// BigInteger.TEN.sqrtAndRemainder()[1] => 1
    /// java BigInteger: BigInteger[] sqrtAndRemainder()
    Method sqrtAndRemainder(cx, this: &BigInteger): Pure {
        let root = root(cx, this)?;
        let remainder = this.value() - metered::multiply(cx, &root, &root)?;
        pair(root, remainder)
    }

    /// The number without its sign.
    /// BigInteger.valueOf(-3).abs() => 3
    /// java BigInteger: BigInteger abs()
    Method abs(cx, this: &BigInteger): Pure { shared(this.read(cx)?.abs()) }

    /// The number with the other sign.
    /// BigInteger.TEN.negate() => -10
    /// java BigInteger: BigInteger negate()
    Method negate(cx, this: &BigInteger): Pure { shared(-this.read(cx)?.clone()) }

    /// -1, 0 or 1.
    /// BigInteger.TEN.signum() => 1
    /// java BigInteger: int signum()
    Method signum(_cx, this: &BigInteger): Pure { this.sign().cmp(&Sign::NoSign) }

    /// The lesser of the two.
    /// BigInteger.TEN.min(BigInteger.ONE) => 1
    /// java BigInteger: BigInteger min(BigInteger)
    Method min(cx, this: Held<BigInteger>, other: Held<BigInteger>): Pure {
        if cx.compare(this.value, other.value)?.is_lt() { this.value } else { other.value }
    }

    /// The greater of the two.
    /// BigInteger.TEN.max(BigInteger.ONE) => 10
    /// java BigInteger: BigInteger max(BigInteger)
    Method max(cx, this: Held<BigInteger>, other: Held<BigInteger>): Pure {
        if cx.compare(this.value, other.value)?.is_gt() { this.value } else { other.value }
    }

    /// Whether it is prime, beyond reasonable doubt. A certainty below 1 always gives true.
    /// BigInteger.valueOf(7919).isProbablePrime(10) => true
    /// java BigInteger: boolean isProbablePrime(int)
    Method isProbablePrime(cx, this: &BigInteger, certainty: i64): Pure {
        certainty <= 0 || number_theory::is_probable_prime(cx, this.magnitude())?
    }

    /// The first prime after this number.
    /// BigInteger.TEN.nextProbablePrime() => 11
    /// java BigInteger: BigInteger nextProbablePrime()
    Method nextProbablePrime(cx, this: &BigInteger): Pure {
        if this.is_negative() {
            return Err(arithmetic(format!("start < 0: {}", this.text(cx, 10)?)));
        }
        BigInteger::new(number_theory::next_prime(cx, this.magnitude())?)
    }

    /// The digits in a radix from 2 to 36.
    /// BigInteger.TEN.toString(2) => 1010
    /// java BigInteger: String toString(int)
    Method toString(cx, this: &BigInteger, radix: i64): Pure {
        this.text(cx, if (2..=36).contains(&radix) { radix as u32 } else { 10 })?
    }

    /// The number as a `long`. It throws if that cannot hold it.
    /// BigInteger.TEN.longValueExact() => 10
    /// java BigInteger: long longValueExact()
    Method longValueExact(_cx, this: &BigInteger): Pure { this.exact(64, "long")? }

    /// The number as an `int`. It throws if that cannot hold it.
    /// BigInteger.TEN.intValueExact() => 10
    /// java BigInteger: int intValueExact()
    Method intValueExact(_cx, this: &BigInteger): Pure { this.exact(32, "int")? }

    /// The number as a `short`. It throws if that cannot hold it.
    /// BigInteger.TEN.shortValueExact() => 10
    /// java BigInteger: short shortValueExact()
    Method shortValueExact(_cx, this: &BigInteger): Pure { this.exact(16, "short")? }

    /// The number as a `byte`. It throws if that cannot hold it.
    /// BigInteger.TEN.byteValueExact() => 10
    /// java BigInteger: byte byteValueExact()
    Method byteValueExact(_cx, this: &BigInteger): Pure { this.exact(8, "byte")? }
}

fn shift_left(cx: &mut Ctx, number: &BigInteger, distance: i64) -> Result<Value> {
    if distance < 0 || number.is_zero() {
        return Ok(shared(number.read(cx)? >> distance.unsigned_abs().min(number.bits())));
    }
    metered::admit(cx, number.bits().saturating_add(distance as u64))?;
    Ok(shared(number.value() << distance))
}

fn bit_address(index: i64) -> Result<u64> {
    u64::try_from(index).map_err(|_| arithmetic("Negative bit address"))
}

fn with_bit(cx: &mut Ctx, number: &BigInteger, index: i64, change: fn(bool) -> bool) -> Result<Value> {
    let (index, mut number) = (bit_address(index)?, number.read(cx)?.clone());
    metered::admit(cx, index + 1)?;
    number.set_bit(index, change(number.bit(index)));
    Ok(shared(number))
}

/// The number whose one bits are those that differ from this one's sign bit.
fn unsigned(cx: &mut Ctx, number: &BigInteger) -> Result<BigInt> {
    Ok(if number.is_negative() { !number.read(cx)?.clone() } else { number.read(cx)?.clone() })
}

members! {
    static BITS;

    /// The bits that both have, in two's complement.
    /// BigInteger.TEN.and(BigInteger.TWO) => 2
    /// java BigInteger: BigInteger and(BigInteger)
    Method and(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? & other.read(cx)?) }

    /// The bits that either has.
    /// BigInteger.TEN.or(BigInteger.ONE) => 11
    /// java BigInteger: BigInteger or(BigInteger)
    Method or(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? | other.read(cx)?) }

    /// The bits that only one of them has.
    /// BigInteger.TEN.xor(BigInteger.TWO) => 8
    /// java BigInteger: BigInteger xor(BigInteger)
    Method xor(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? ^ other.read(cx)?) }

    /// The bits that the other lacks.
    /// BigInteger.TEN.andNot(BigInteger.TWO) => 8
    /// java BigInteger: BigInteger andNot(BigInteger)
    Method andNot(cx, this: &BigInteger, other: &BigInteger): Pure { shared(this.read(cx)? & !other.read(cx)?) }

    /// Every bit flipped.
    /// BigInteger.TEN.not() => -11
    /// java BigInteger: BigInteger not()
    Method not(cx, this: &BigInteger): Pure { shared(!this.read(cx)?.clone()) }

    /// The number times a power of two.
    /// BigInteger.ONE.shiftLeft(64) => 18446744073709551616
    /// java BigInteger: BigInteger shiftLeft(int)
    Method shiftLeft(cx, this: &BigInteger, distance: i64): Pure { shift_left(cx, this, distance)? }

    /// The number divided by a power of two, rounded down.
    /// BigInteger.TEN.shiftRight(1) => 5
    /// java BigInteger: BigInteger shiftRight(int)
    Method shiftRight(cx, this: &BigInteger, distance: i64): Pure { shift_left(cx, this, distance.saturating_neg())? }

    /// Whether a bit is set, counting from the lowest.
    /// BigInteger.TEN.testBit(1) => true
    /// java BigInteger: boolean testBit(int)
    Method testBit(_cx, this: &BigInteger, index: i64): Pure { this.bit(bit_address(index)?) }

    /// The number with a bit set.
    /// BigInteger.TEN.setBit(0) => 11
    /// java BigInteger: BigInteger setBit(int)
    Method setBit(cx, this: &BigInteger, index: i64): Pure { with_bit(cx, this, index, |_| true)? }

    /// The number with a bit cleared.
    /// BigInteger.TEN.clearBit(1) => 8
    /// java BigInteger: BigInteger clearBit(int)
    Method clearBit(cx, this: &BigInteger, index: i64): Pure { with_bit(cx, this, index, |_| false)? }

    /// The number with a bit flipped.
    /// BigInteger.TEN.flipBit(2) => 14
    /// java BigInteger: BigInteger flipBit(int)
    Method flipBit(cx, this: &BigInteger, index: i64): Pure { with_bit(cx, this, index, |bit| !bit)? }

    /// The index of the lowest bit that is set, or -1.
    /// BigInteger.TEN.getLowestSetBit() => 1
    /// java BigInteger: int getLowestSetBit()
    Method getLowestSetBit(cx, this: &BigInteger): Pure { this.read(cx)?.trailing_zeros().map_or(-1, |zeros| zeros as i64) }

    /// How many bits it needs, without a sign bit.
    /// BigInteger.TEN.bitLength() => 4
    /// java BigInteger: int bitLength()
    Method bitLength(cx, this: &BigInteger): Pure { if this.is_negative() { unsigned(cx, this)?.bits() } else { this.bits() } }

    /// How many bits differ from the sign bit.
    /// BigInteger.TEN.bitCount() => 2
    /// java BigInteger: int bitCount()
    Method bitCount(cx, this: &BigInteger): Pure { unsigned(cx, this)?.magnitude().count_ones() }

    /// The bytes in two's complement, the highest first.
    /// Arrays.toString(BigInteger.valueOf(255).toByteArray()) => [0, -1]
    /// java BigInteger: byte[] toByteArray()
    Method toByteArray(cx, this: &BigInteger): Pure {
        cx.reserve(this.bits() as usize)?;
        Array::of_bits(Primitive::Byte, this.read(cx)?.to_signed_bytes_be().into_iter().map(i64::from).collect())
    }
}
