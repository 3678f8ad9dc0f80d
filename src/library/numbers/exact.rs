//! `Math`'s functions of integers. In the leat dialect all of them work on 64 bits.

use super::Width;
use crate::library::declare::members;
use crate::value::{Ctx, Error, Result, Value};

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

/// The quotient, rounded toward zero.
#[inline]
fn divide(a: i64, b: i64) -> Result<i128> {
    Ok(a.checked_div(divisor(b)?).map_or(-i128::from(a), i128::from))
}

#[inline]
fn floor_div(a: i64, b: i64) -> Result<i128> {
    Ok(divide(a, b)? - i128::from(a.wrapping_rem(b) != 0 && (a ^ b) < 0))
}

fn ceil_div(a: i64, b: i64) -> Result<i128> {
    Ok(floor_div(a, b)? + i128::from(a.wrapping_rem(b) != 0))
}

/// Past 64, only whether it is odd matters: the power of any base but -1, 0 and 1 overflows.
fn exponent(int: i64) -> Result<u32> {
    if int < 0 { Err(Error::new("ArithmeticException", "negative exponent")) } else { Ok(int.min(64 + int % 2) as u32) }
}

/// The result of an operation, which must fit the width of its operands.
#[inline]
fn exact<const N: usize>(cx: &Ctx, operands: [&Value; N], compute: impl Fn([i64; N]) -> Result<i128>) -> Result<Value> {
    Width::of(cx, operands).and_then(|(width, numbers)| width.exact(compute(numbers)?))
}

/// Like [`exact`], for an operation that wraps in Java.
#[inline]
pub fn wrapped<const N: usize>(
    cx: &Ctx,
    operands: [&Value; N],
    compute: impl Fn([i64; N]) -> Result<i128>,
) -> Result<Value> {
    Width::of(cx, operands).and_then(|(width, numbers)| width.wrapped(compute(numbers)?))
}

/// Like [`exact`], with the bits of the first operand and of the result read as having no sign.
fn unsigned(cx: &Ctx, first: &Value, compute: impl Fn(u64) -> Result<Option<u64>>) -> Result<Value> {
    let (width, [first]) = Width::of(cx, [first])?;
    let mask = if width == Width::Int { u32::MAX.into() } else { u64::MAX };
    let result = compute(first as u64 & mask)?.filter(|bits| *bits <= mask);
    result.map(|bits| width.value(bits as i64)).ok_or_else(|| width.overflow("unsigned "))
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
    Static floorDiv(cx, a: &Value, b: &Value): Pure { wrapped(cx, [a, b], |[a, b]| floor_div(a, b))? }

    /// The same as `floorDiv`.
    /// Math.floorDivExact(7, -2) => -4
    /// java Math: int floorDivExact(int, int)
    /// java Math: long floorDivExact(long, long)
    Static floorDivExact(cx, a: &Value, b: &Value): Pure { exact(cx, [a, b], |[a, b]| floor_div(a, b))? }

    /// The quotient, rounded up.
    /// Math.ceilDiv(7, 2) => 4
    /// java Math: int ceilDiv(int, int)
    /// java Math: long ceilDiv(long, int)
    /// java Math: long ceilDiv(long, long)
    Static ceilDiv(cx, a: &Value, b: &Value): Pure { wrapped(cx, [a, b], |[a, b]| ceil_div(a, b))? }

    /// The same as `ceilDiv`.
    /// Math.ceilDivExact(-7, 2) => -3
    /// java Math: int ceilDivExact(int, int)
    /// java Math: long ceilDivExact(long, long)
    Static ceilDivExact(cx, a: &Value, b: &Value): Pure { exact(cx, [a, b], |[a, b]| ceil_div(a, b))? }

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
    Static addExact(cx, a: &Value, b: &Value): Pure { exact(cx, [a, b], |[a, b]| Ok(i128::from(a) + i128::from(b)))? }

    /// `a - b`.
    /// Math.subtractExact(2, 3) => -1
    /// java Math: int subtractExact(int, int)
    /// java Math: long subtractExact(long, long)
    Static subtractExact(cx, a: &Value, b: &Value): Pure {
        exact(cx, [a, b], |[a, b]| Ok(i128::from(a) - i128::from(b)))?
    }

    /// `a * b`.
    /// Math.multiplyExact(2, 3) => 6
    /// java Math: int multiplyExact(int, int)
    /// java Math: long multiplyExact(long, int)
    /// java Math: long multiplyExact(long, long)
    Static multiplyExact(cx, a: &Value, b: &Value): Pure {
        exact(cx, [a, b], |[a, b]| Ok(i128::from(a) * i128::from(b)))?
    }

    /// `a * b`.
    /// Math.multiplyFull(100000, 100000) => 10000000000
    /// java Math: long multiplyFull(int, int)
    Static multiplyFull(cx, a: i64, b: i64): Pure {
        Width::named(cx.dialect, true).exact(i128::from(a) * i128::from(b))?
    }

    /// `a / b`.
    /// Math.divideExact(7, 2) => 3
    /// java Math: int divideExact(int, int)
    /// java Math: long divideExact(long, long)
    Static divideExact(cx, a: &Value, b: &Value): Pure { exact(cx, [a, b], |[a, b]| divide(a, b))? }

    /// `a + 1`.
    /// Math.incrementExact(4) => 5
    /// java Math: int incrementExact(int)
    /// java Math: long incrementExact(long)
    Static incrementExact(cx, a: &Value): Pure { exact(cx, [a], |[a]| Ok(i128::from(a) + 1))? }

    /// `a - 1`.
    /// Math.decrementExact(4) => 3
    /// java Math: int decrementExact(int)
    /// java Math: long decrementExact(long)
    Static decrementExact(cx, a: &Value): Pure { exact(cx, [a], |[a]| Ok(i128::from(a) - 1))? }

    /// `-a`.
    /// Math.negateExact(4) => -4
    /// java Math: int negateExact(int)
    /// java Math: long negateExact(long)
    Static negateExact(cx, a: &Value): Pure { exact(cx, [a], |[a]| Ok(-i128::from(a)))? }

    /// The integer without its sign.
    /// Math.absExact(-4) => 4
    /// java Math: int absExact(int)
    /// java Math: long absExact(long)
    Static absExact(cx, a: &Value): Pure {
        let (width, [a]) = Width::of(cx, [a])?;
        width.exact(i128::from(a).abs()).map_err(|_| {
            let class = if width == Width::Int { "Integer" } else { "Long" };
            Error::new("ArithmeticException", format!("Overflow to represent absolute value of {class}.MIN_VALUE"))
        })?
    }

    /// A power, as an integer.
    /// Math.powExact(3, 4) => 81
    /// java Math: int powExact(int, int)
    /// java Math: long powExact(long, int)
    Static powExact(cx, base: &Value, power: i64): Pure {
        exact(cx, [base], |[base]| Ok(base.checked_pow(exponent(power)?).map_or(i128::MAX, i128::from)))?
    }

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
    Static unsignedMultiplyExact(cx, a: &Value, b: &Value): Pure {
        let (width, [_, number]) = Width::of(cx, [a, b])?;
        let is_narrow = width != Width::Checked && !b.is_long();
        let b = if is_narrow { u64::from(number as u32) } else { number as u64 };
        unsigned(cx, a, |a| Ok(a.checked_mul(b)))?
    }

    /// A power of an unsigned number.
    /// Math.unsignedPowExact(2L, 63) => -9223372036854775808
    /// java Math: int unsignedPowExact(int, int)
    /// java Math: long unsignedPowExact(long, int)
    Static unsignedPowExact(cx, base: &Value, power: i64): Pure {
        unsigned(cx, base, |base| Ok(base.checked_pow(exponent(power)?)))?
    }
}
