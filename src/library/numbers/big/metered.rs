//! Arithmetic that obeys the limits.
//!
//! A call into `num-bigint` cannot be interrupted. So work on large numbers is halved until each piece takes about a
//! millisecond, and steps and memory are asked for before each piece.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::arithmetic;
use crate::value::{Ctx, Result};

/// Java's numbers end here.
const MOST_BITS: u64 = i32::MAX as u64;
/// How many products of two words one piece may take.
const PIECE: u64 = 1 << 20;
/// How many digits are read or written as one piece.
const DIGITS_IN_A_PIECE: usize = 1 << 13;

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

/// Asks before a result of so many bits is made in one pass.
pub fn admit(cx: &mut Ctx, bits: u64) -> Result<()> {
    if bits > MOST_BITS {
        return Err(arithmetic("BigInteger would overflow supported range"));
    }
    cx.spend((bits / 1024) as usize)?;
    cx.reserve((bits / 8) as usize)
}

/// Whether the product of two such numbers is one piece. If so, its steps are spent.
fn is_one_piece(cx: &mut Ctx, bits: u64, other_bits: u64) -> Result<bool> {
    let work = words(bits) * words(other_bits);
    if work > PIECE && bits.min(other_bits) > 1024 {
        return Ok(false);
    }
    cx.spend((work / 64) as usize).map(|()| true)
}

fn split(number: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = number >> at;
    let low = number - (&high << at);
    (high, low)
}

pub fn multiply(cx: &mut Ctx, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    Ok(BigInt::from_biguint(a.sign() * b.sign(), product(cx, a.magnitude(), b.magnitude())?))
}

/// By Karatsuba's method.
pub fn product(cx: &mut Ctx, a: &BigUint, b: &BigUint) -> Result<BigUint> {
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    admit(cx, (long.bits() + short.bits()).saturating_sub(1))?;
    if is_one_piece(cx, long.bits(), short.bits())? {
        return Ok(long * short);
    }
    // The halves and the partial products are alive together.
    cx.reserve(long.bits() as usize / 2)?;
    let half = long.bits() / 2;
    let (long_high, long_low) = split(long, half);
    if short.bits() <= half {
        return Ok((product(cx, &long_high, short)? << half) + product(cx, &long_low, short)?);
    }
    let (short_high, short_low) = split(short, half);
    let (high, low) = (product(cx, &long_high, &short_high)?, product(cx, &long_low, &short_low)?);
    let middle = product(cx, &(long_high + long_low), &(short_high + short_low))? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient, rounded toward zero, and the remainder.
pub fn divide(cx: &mut Ctx, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    if b.is_zero() {
        return Err(arithmetic("BigInteger divide by zero"));
    }
    let (quotient, remainder) = quotient(cx, a.magnitude(), b.magnitude())?;
    Ok((BigInt::from_biguint(a.sign() * b.sign(), quotient), BigInt::from_biguint(a.sign(), remainder)))
}

/// The quotient and the remainder, for a divisor that is not zero.
pub fn quotient(cx: &mut Ctx, a: &BigUint, b: &BigUint) -> Result<(BigUint, BigUint)> {
    const GUARD_BITS: u64 = 64;
    admit(cx, a.bits())?;
    let length = (a.bits() + 1).saturating_sub(b.bits());
    if is_one_piece(cx, length, b.bits())? {
        return Ok(a.div_rem(b));
    }
    if b.bits() > length + GUARD_BITS {
        // The divisor's top bits give the quotient, or one more.
        let dropped = b.bits() - length - GUARD_BITS;
        let (estimate, _) = quotient(cx, &(a >> dropped), &(b >> dropped))?;
        let back = product(cx, &estimate, b)?;
        return Ok(if back > *a { (estimate - 1u8, a + b - back) } else { (estimate, a - back) });
    }
    let half = length / 2;
    let (high, low) = split(a, half);
    let (upper, carried) = quotient(cx, &high, b)?;
    let (lower, remainder) = quotient(cx, &((carried << half) + low), b)?;
    Ok(((upper << half) + lower, remainder))
}

pub fn power(cx: &mut Ctx, base: &BigInt, exponent: u64) -> Result<BigInt> {
    let size = base.magnitude();
    if size.bits() > 1 {
        let top = size.bits().saturating_sub(32);
        let leading = (size >> top).iter_u32_digits().next().unwrap_or(1);
        admit(cx, ((top as f64 + f64::from(leading).log2()) * exponent as f64) as u64)?;
    }
    let mut result = BigUint::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = product(cx, &result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = product(cx, &result, size)?;
        }
    }
    Ok(BigInt::from_biguint(if exponent.is_multiple_of(2) { Sign::Plus } else { base.sign() }, result))
}

pub fn ten_to(cx: &mut Ctx, exponent: u64) -> Result<BigInt> {
    if exponent < 20 { Ok(10u64.pow(exponent as u32).into()) } else { power(cx, &10.into(), exponent) }
}

pub fn times_ten_to<'a>(cx: &mut Ctx, number: &'a BigInt, exponent: u64) -> Result<Cow<'a, BigInt>> {
    if exponent == 0 || number.is_zero() {
        return Ok(Cow::Borrowed(number));
    }
    let factor = ten_to(cx, exponent)?;
    multiply(cx, number, &factor).map(Cow::Owned)
}

/// The digits of a number, in a radix from 2 to 36.
pub fn to_digits(cx: &mut Ctx, number: &BigUint, radix: u32) -> Result<String> {
    let length = (number.bits() as f64 / f64::from(radix).log2()) as usize;
    cx.reserve(2 * length)?;
    if length <= DIGITS_IN_A_PIECE {
        is_one_piece(cx, number.bits(), number.bits())?;
        return Ok(number.to_str_radix(radix));
    }
    let unit = power(cx, &radix.into(), length as u64 / 2)?;
    let (high, low) = quotient(cx, number, unit.magnitude())?;
    let (high, low) = (to_digits(cx, &high, radix)?, to_digits(cx, &low, radix)?);
    Ok(high + &"0".repeat(length / 2 - low.len()) + &low)
}

/// The number with these digits, each of which is below the radix.
pub fn from_digits(cx: &mut Ctx, digits: &[u8], radix: u32) -> Result<BigUint> {
    if digits.len() <= DIGITS_IN_A_PIECE {
        is_one_piece(cx, 4 * digits.len() as u64, 4 * digits.len() as u64)?;
        return Ok(BigUint::from_radix_be(digits, radix).unwrap_or_default());
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let (high, unit) = (from_digits(cx, high, radix)?, power(cx, &radix.into(), low.len() as u64)?);
    Ok(product(cx, &high, unit.magnitude())? + from_digits(cx, low, radix)?)
}
