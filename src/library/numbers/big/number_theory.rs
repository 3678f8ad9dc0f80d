//! Divisors, roots, modular arithmetic and primes, each in steps that a limit can end.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::arithmetic;
use super::metered::{divide, multiply, product, quotient};
use crate::value::{Ctx, Result};

/// As witnesses, the first thirteen decide every number below 3.3e24.
const SMALL_PRIMES: [u8; 25] =
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97];

pub fn greatest_common_divisor(cx: &mut Ctx, a: &BigUint, b: &BigUint) -> Result<BigUint> {
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_zero() {
        cx.tick()?;
        let (_, remainder) = quotient(cx, &a, &b)?;
        a = std::mem::replace(&mut b, remainder);
    }
    Ok(a)
}

/// Rounded down. Newton's method starts from the root of the upper half.
pub fn square_root(cx: &mut Ctx, number: &BigUint) -> Result<BigUint> {
    if number.bits() <= 1024 {
        return Ok(number.sqrt());
    }
    let quarter = number.bits() / 4;
    let mut root = (square_root(cx, &(number >> (2 * quarter)))? + 1u8) << quarter;
    loop {
        let next = (quotient(cx, number, &root)?.0 + &root) >> 1u8;
        if next >= root {
            return Ok(root);
        }
        root = next;
    }
}

/// The remainder that is never negative.
pub fn modulo(cx: &mut Ctx, number: &BigInt, modulus: &BigInt) -> Result<BigInt> {
    if !modulus.is_positive() {
        return Err(arithmetic("BigInteger: modulus not positive"));
    }
    let (_, remainder) = divide(cx, number, modulus)?;
    Ok(if remainder.is_negative() { remainder + modulus } else { remainder })
}

pub fn modular_inverse(cx: &mut Ctx, number: &BigInt, modulus: &BigInt) -> Result<BigInt> {
    let (mut before, mut now) = ((modulus.clone(), BigInt::ZERO), (modulo(cx, number, modulus)?, BigInt::one()));
    while !now.0.is_zero() {
        cx.tick()?;
        let (times, remainder) = divide(cx, &before.0, &now.0)?;
        let factor = &before.1 - multiply(cx, &times, &now.1)?;
        before = std::mem::replace(&mut now, (remainder, factor));
    }
    if before.0.is_one() { modulo(cx, &before.1, modulus) } else { Err(arithmetic("BigInteger not invertible.")) }
}

/// For a base below the modulus.
pub fn modular_power(cx: &mut Ctx, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> Result<BigUint> {
    let work = (modulus.bits() / 64 + 1).pow(2).saturating_mul(exponent.bits());
    if work <= 1 << 22 && exponent.bits() <= 1 << 12 {
        cx.spend(work as usize / 32)?;
        return Ok(base.modpow(exponent, modulus));
    }
    let mut result = BigUint::one();
    for bit in (0..exponent.bits()).rev() {
        cx.tick()?;
        let square = product(cx, &result, &result)?;
        let next = if exponent.bit(bit) { product(cx, &square, base)? } else { square };
        (_, result) = quotient(cx, &next, modulus)?;
    }
    Ok(result)
}

/// By the Miller-Rabin test.
pub fn is_probable_prime(cx: &mut Ctx, number: &BigUint) -> Result<bool> {
    cx.spend(number.bits() as usize / 64 + 1)?;
    if let Some(factor) = SMALL_PRIMES.into_iter().find(|prime| (number % *prime).is_zero()) {
        return Ok(*number == factor.into());
    }
    if number.bits() <= 13 {
        return Ok(!number.is_one());
    }
    let last = number - 1u8;
    let twos = last.trailing_zeros().unwrap_or(0);
    let odd = &last >> twos;
    'witnesses: for witness in &SMALL_PRIMES[..if number.bits() <= 81 { 13 } else { SMALL_PRIMES.len() }] {
        let mut power = modular_power(cx, &(*witness).into(), &odd, number)?;
        if power.is_one() {
            continue;
        }
        for _ in 0..twos {
            if power == last {
                continue 'witnesses;
            }
            power = modular_power(cx, &power, &2u8.into(), number)?;
        }
        return Ok(false);
    }
    Ok(true)
}

pub fn next_prime(cx: &mut Ctx, number: &BigUint) -> Result<BigUint> {
    let mut candidate = number + 1u8;
    while !is_probable_prime(cx, &candidate)? {
        candidate += 1u8;
    }
    Ok(candidate)
}
