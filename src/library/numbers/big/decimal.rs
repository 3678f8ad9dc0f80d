//! The value behind `BigDecimal`, and its arithmetic with Java's rules for the scale.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::context::MathContext;
use super::metered::{self, ten_to, times_ten_to};
use super::{BIG_DECIMAL, BigInteger, arithmetic, malformed, number_theory};
use crate::library::numbers::Rounding;
use crate::value::{Ctx, Native, NativeClass, Result, Value};

/// An integer divided by ten to the power of the scale. `2.0` and `2.00` compare as the same, but are not equal.
#[derive(Clone)]
pub struct BigDecimal {
    unscaled: BigInteger,
    scale: i32,
}

impl BigDecimal {
    pub fn new(unscaled: impl Into<BigInt>, scale: i32) -> BigDecimal {
        BigDecimal { unscaled: BigInteger::new(unscaled), scale }
    }

    pub fn unscaled(&self) -> &BigInteger {
        &self.unscaled
    }

    pub fn scale(&self) -> i32 {
        self.scale
    }

    /// [`BigDecimal::new`] for a scale that has been computed, and may be out of range.
    pub(super) fn scaled(unscaled: BigInt, scale: i64) -> Result<BigDecimal> {
        match i32::try_from(scale) {
            Ok(scale) => Ok(BigDecimal::new(unscaled, scale)),
            Err(_) if unscaled.is_zero() => Ok(BigDecimal::new(0, if scale > 0 { i32::MAX } else { i32::MIN })),
            Err(_) => Err(arithmetic(if scale > 0 { "Underflow" } else { "Overflow" })),
        }
    }

    pub(super) fn wide_scale(&self) -> i64 {
        self.scale.into()
    }

    /// The exact value of a double, so that 0.1 has 55 digits.
    pub fn of_double(double: f64) -> Result<BigDecimal> {
        if !double.is_finite() {
            return Err(malformed("Infinite or NaN"));
        }
        if double == 0.0 {
            return Ok(BigDecimal::new(0, 0));
        }
        let (fraction, exponent, sign) = num_traits::Float::integer_decode(double);
        let odd = BigInt::from(fraction >> fraction.trailing_zeros()) * sign;
        Ok(match i32::from(exponent) + fraction.trailing_zeros() as i32 {
            twos @ 0.. => BigDecimal::new(odd << twos, 0),
            twos => BigDecimal::new(odd * BigInt::from(5).pow(twos.unsigned_abs()), -twos),
        })
    }

    pub fn is_zero(&self) -> bool {
        self.unscaled.is_zero()
    }

    /// How many digits the unscaled value has.
    pub fn precision(&self, cx: &mut Ctx) -> Result<i64> {
        if let Some(small) = self.unscaled.magnitude().to_u128() {
            return Ok(i64::from(small.checked_ilog10().unwrap_or(0)) + 1);
        }
        let at_most = (self.unscaled.bits() as f64 * LOG10_2) as u64 + 1;
        Ok(at_most as i64 - i64::from(self.unscaled.magnitude() < ten_to(cx, at_most - 1)?.magnitude()))
    }

    /// Both unscaled values at the larger scale, and that scale.
    fn aligned<'a>(&'a self, cx: &mut Ctx, other: &'a BigDecimal) -> Result<(Cow<'a, BigInt>, Cow<'a, BigInt>, i32)> {
        let scale = self.scale.max(other.scale);
        let mut align = |it: &'a BigDecimal| {
            let unscaled = it.unscaled.read(cx)?;
            times_ten_to(cx, unscaled, scale.abs_diff(it.scale).into())
        };
        Ok((align(self)?, align(other)?, scale))
    }

    pub fn add(&self, cx: &mut Ctx, other: &BigDecimal) -> Result<BigDecimal> {
        self.aligned(cx, other).map(|(a, b, scale)| BigDecimal::new(&*a + &*b, scale))
    }

    pub fn subtract(&self, cx: &mut Ctx, other: &BigDecimal) -> Result<BigDecimal> {
        self.aligned(cx, other).map(|(a, b, scale)| BigDecimal::new(&*a - &*b, scale))
    }

    pub fn multiply(&self, cx: &mut Ctx, other: &BigDecimal) -> Result<BigDecimal> {
        let product = metered::multiply(cx, &self.unscaled, &other.unscaled)?;
        BigDecimal::scaled(product, self.wide_scale() + other.wide_scale())
    }

    pub fn order(&self, cx: &mut Ctx, other: &BigDecimal) -> Result<Ordering> {
        let signs = self.unscaled.sign().cmp(&other.unscaled.sign());
        if signs.is_ne() || self.is_zero() {
            return Ok(signs);
        }
        // Numbers of very different sizes would be costly to align.
        let gap = self.rough_exponent() - other.rough_exponent();
        if gap.abs() > 2 {
            return Ok(if self.unscaled.is_negative() { 0.cmp(&gap) } else { gap.cmp(&0) });
        }
        self.aligned(cx, other).map(|(a, b, _)| a.cmp(&b))
    }

    /// The number of digits before the point, give or take one.
    pub(super) fn rough_exponent(&self) -> i64 {
        (self.unscaled.bits() as f64 * LOG10_2) as i64 - self.wide_scale()
    }

    pub fn with_scale(&self, cx: &mut Ctx, scale: i64, rounding: Rounding) -> Result<BigDecimal> {
        self.divide_to_scale(cx, &BigDecimal::new(1, 0), scale, rounding)
    }

    pub fn round(self, cx: &mut Ctx, context: &MathContext) -> Result<BigDecimal> {
        let mut number = self;
        // Rounding up may add a digit, which the second pass drops.
        while context.precision > 0
            && let extra @ 1.. = number.precision(cx)? - context.precision
        {
            number = number.with_scale(cx, number.wide_scale() - extra, context.rounding)?;
        }
        Ok(number)
    }

    /// The same number without zeros at its end, as long as the scale stays at `least_scale` or above.
    pub fn stripped(&self, cx: &mut Ctx, least_scale: i64) -> Result<BigDecimal> {
        let (mut unscaled, mut scale) = (self.unscaled.read(cx)?.clone(), self.wide_scale());
        let mut most = unscaled.trailing_zeros().unwrap_or(0).min(scale.saturating_sub(least_scale).max(0) as u64);
        // The count of zeros is found bit by bit.
        for zeros in (0..u64::BITS - most.leading_zeros()).rev().map(|bit| 1u64 << bit) {
            if zeros <= most
                && let unit = ten_to(cx, zeros)?
                && let (quotient, remainder) = metered::divide(cx, &unscaled, &unit)?
                && remainder.is_zero()
            {
                (unscaled, scale, most) = (quotient, scale - zeros as i64, most - zeros);
            }
        }
        BigDecimal::scaled(unscaled, scale)
    }

    /// The same number with the scale that is nearest to `preferred`.
    fn preferring(&self, cx: &mut Ctx, preferred: i64) -> Result<BigDecimal> {
        if self.is_zero() || preferred > self.wide_scale() {
            self.with_scale(cx, preferred, Rounding::Unnecessary)
        } else {
            self.stripped(cx, preferred)
        }
    }

    fn check_divisor(&self, divisor: &BigDecimal) -> Result<()> {
        match (divisor.is_zero(), self.is_zero()) {
            (false, _) => Ok(()),
            (true, true) => Err(arithmetic("Division undefined")),
            (true, false) => Err(arithmetic("Division by zero")),
        }
    }

    pub fn divide_to_scale(&self, cx: &mut Ctx, divisor: &Self, scale: i64, rounding: Rounding) -> Result<BigDecimal> {
        BigDecimal::scaled(self.rounded_quotient(cx, divisor, scale, rounding)?.0, scale)
    }

    /// The unscaled quotient at a scale, and whether it is exact.
    fn rounded_quotient(&self, cx: &mut Ctx, divisor: &Self, scale: i64, rounding: Rounding) -> Result<(BigInt, bool)> {
        let shift = scale.saturating_add(divisor.wide_scale() - self.wide_scale());
        let a = times_ten_to(cx, &self.unscaled, shift.max(0).unsigned_abs())?;
        // Once the divisor is far the larger, more zeros change nothing.
        let b = times_ten_to(cx, &divisor.unscaled, shift.min(0).unsigned_abs().min(a.bits() + 2))?;
        if b.is_zero() && a.bits() < 64 {
            return Err(arithmetic("/ by zero"));
        }
        let (quotient, remainder) = metered::divide(cx, &a, &b)?;
        let is_negative = a.sign() != b.sign();
        let goes_up = !remainder.is_zero()
            && rounding.goes_up(is_negative, quotient.is_odd(), (remainder.magnitude() << 1u8).cmp(b.magnitude()))?;
        Ok((quotient + i32::from(goes_up) * if is_negative { -1 } else { 1 }, remainder.is_zero()))
    }

    pub(super) fn divide(&self, cx: &mut Ctx, divisor: &BigDecimal, context: &MathContext) -> Result<BigDecimal> {
        self.check_divisor(divisor)?;
        let preferred = self.wide_scale() - divisor.wide_scale();
        if self.is_zero() {
            return BigDecimal::scaled(BigInt::ZERO, preferred);
        }
        let (scale, rounding) = if context.precision == 0 {
            // A quotient that ends has no more decimals than the divisor has twos or fives.
            (preferred + divisor.unscaled.bits() as i64, Rounding::Down)
        } else {
            let (own, other) = (self.precision(cx)?, divisor.precision(cx)?);
            let leading = |it: &BigDecimal, digits: i64| BigDecimal::scaled(it.unscaled.abs(), digits);
            let starts_higher = leading(self, own)?.order(cx, &leading(divisor, other)?)?.is_ge();
            (preferred + context.precision - own + other - i64::from(starts_higher), context.rounding)
        };
        let (quotient, is_exact) = self.rounded_quotient(cx, divisor, scale, rounding)?;
        let quotient = BigDecimal::scaled(quotient, scale)?;
        match (is_exact, context.precision) {
            (true, _) => quotient.stripped(cx, preferred),
            (false, 0) => Err(arithmetic("Non-terminating decimal expansion; no exact representable decimal result.")
                .help("give a scale and a rounding: `divide(divisor, 2, RoundingMode.HALF_UP)`")),
            (false, _) => quotient.round(cx, context),
        }
    }

    /// The whole part of the quotient, and the remainder.
    pub(super) fn divide_whole(&self, cx: &mut Ctx, divisor: &Self, context: &MathContext) -> Result<[BigDecimal; 2]> {
        self.check_divisor(divisor)?;
        let whole = self.divide_to_scale(cx, divisor, 0, Rounding::Down)?;
        let whole = whole.preferring(cx, self.wide_scale() - divisor.wide_scale())?;
        let whole = whole.round(cx, &MathContext { rounding: Rounding::Unnecessary, ..*context });
        let whole =
            whole.map_err(|error| if error.halt().is_some() { error } else { arithmetic("Division impossible") })?;
        let back = whole.multiply(cx, divisor)?;
        Ok([whole, self.subtract(cx, &back)?])
    }

    pub(super) fn power(&self, cx: &mut Ctx, exponent: i64, context: &MathContext) -> Result<BigDecimal> {
        let size = exponent.unsigned_abs();
        if size > 999_999_999 || exponent < 0 && context.precision == 0 {
            return Err(arithmetic("Invalid operation"));
        }
        if context.precision == 0 || size == 0 {
            return BigDecimal::scaled(metered::power(cx, &self.unscaled, size)?, self.wide_scale() * exponent);
        }
        // The standard for decimal arithmetic, X3.274, rounds each product to a few more digits than the result has.
        let digits = i64::from(size.ilog10()) + 1;
        if digits > context.precision {
            return Err(arithmetic("Invalid operation"));
        }
        let working = MathContext { precision: context.precision + digits + 1, ..*context };
        let one = BigDecimal::new(BigInt::one(), 0);
        let mut result = one.clone();
        for bit in (0..=size.ilog2()).rev() {
            result = result.multiply(cx, &result)?.round(cx, &working)?;
            if size >> bit & 1 == 1 {
                result = result.multiply(cx, self)?.round(cx, &working)?;
            }
        }
        if exponent < 0 { one.divide(cx, &result, &working)? } else { result }.round(cx, context)
    }

    pub(super) fn square_root(&self, cx: &mut Ctx, context: &MathContext) -> Result<BigDecimal> {
        if self.unscaled.is_negative() {
            return Err(arithmetic("Attempted square root of negative BigDecimal"));
        }
        let preferred = self.wide_scale() / 2;
        let scale = preferred + context.precision + 2;
        let square = times_ten_to(cx, &self.unscaled, (2 * scale - self.wide_scale()).unsigned_abs())?;
        let root = BigInt::from(number_theory::square_root(cx, square.magnitude())?);
        let is_exact = metered::multiply(cx, &root, &root)? == *square;
        // One more digit stands for all that follow.
        let root = BigDecimal::scaled(root * 10 + i32::from(!is_exact), scale + 1)?;
        if !is_exact && (context.precision == 0 || context.rounding == Rounding::Unnecessary) {
            return Err(arithmetic("Computed square root not exact."));
        }
        root.round(cx, context)?.preferring(cx, preferred)?.round(cx, context)
    }

    /// The whole part, or with [`Rounding::Unnecessary`] an exception if there is a fraction.
    pub fn to_integer(&self, cx: &mut Ctx, rounding: Rounding) -> Result<BigInteger> {
        Ok(self.with_scale(cx, 0, rounding)?.unscaled)
    }

    /// The low 64 bits of the whole part, as a cast takes them.
    pub fn wrapped(&self, cx: &mut Ctx) -> Result<i64> {
        Ok(if self.scale <= -64 { 0 } else { self.to_integer(cx, Rounding::Down)?.wrapped() })
    }

    pub fn to_double(&self, cx: &mut Ctx) -> Result<f64> {
        Ok(format!("{}e{}", self.unscaled.text(cx, 10)?, -self.wide_scale()).parse().unwrap_or(f64::NAN))
    }
}

impl Native for BigDecimal {
    fn class(&self) -> &'static NativeClass {
        &BIG_DECIMAL
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        self.text(cx, false).map(|text| out.push_str(&text))
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        cx.spend(self.unscaled.bits() as usize / 1024)?;
        Ok(other.native().is_some_and(|other: &Self| self.scale == other.scale && *self.unscaled == *other.unscaled))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        Ok(self.unscaled.hash_code(cx)?.wrapping_mul(31).wrapping_add(self.scale))
    }

    fn compare(&self, cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        other.native().map(|other| Ok(self.order(cx, other)? as i64)).transpose()
    }
}
