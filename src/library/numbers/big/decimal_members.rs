//! The members of `BigDecimal`.

use std::sync::LazyLock;

use num_bigint::Sign;
use num_traits::Signed;

use super::context::MathContext;
use super::{BigDecimal, BigInteger, arithmetic, malformed};
use crate::library::declare::{Argument, Held, members};
use crate::library::lang::COMPARABLE;
use crate::library::numbers::{NUMBER, Rounding};
use crate::value::{Array, Ctx, Error, NativeClass, Result, Value, write_double};

pub static BIG_DECIMAL: NativeClass = NativeClass::new(
    "java.math.BigDecimal",
    "An exact decimal number with a scale, which is its count of decimals.",
    &[&NUMBER, &COMPARABLE],
    &[MAKING, ARITHMETIC, CONVERTING, OLD_ROUNDINGS],
)
.declared_as("class BigDecimal extends Number implements Comparable<BigDecimal>");

/// Small numbers are shared, as in Java, where programs get away with comparing them by `==`.
fn value_of(int: i64) -> Value {
    static SMALL: LazyLock<[Value; 11]> = LazyLock::new(|| std::array::from_fn(|at| BigDecimal::new(at, 0).into()));
    SMALL.get(usize::try_from(int).unwrap_or(usize::MAX)).cloned().unwrap_or_else(|| BigDecimal::new(int, 0).into())
}

fn exactly(cx: &mut Ctx, from: &Value) -> Result<BigDecimal> {
    match from {
        Value::Str(text) => BigDecimal::parse(cx, text),
        Value::Array(_) => {
            let text = crate::library::construct(cx, "String", std::slice::from_ref(from))?;
            exactly(cx, &text)
        }
        _ if let Some(integer) = from.native::<BigInteger>() => Ok(BigDecimal::new(integer.read(cx)?.clone(), 0)),
        _ if let Ok(int) = from.to_int() => Ok(BigDecimal::new(int, 0)),
        _ => BigDecimal::of_double(from.to_double().map_err(|_| Error::wrong_type("a number or a String", from))?),
    }
}

fn or_unlimited(context: Option<&MathContext>) -> &MathContext {
    context.unwrap_or(&MathContext::UNLIMITED)
}

members! {
    static MAKING;

    /// Zero.
    /// BigDecimal.ZERO => 0
    /// java BigDecimal: BigDecimal ZERO
    Constant ZERO(_cx): Pure { value_of(0) }

    /// One.
    /// BigDecimal.ONE => 1
    /// java BigDecimal: BigDecimal ONE
    Constant ONE(_cx): Pure { value_of(1) }

    /// Two.
    /// BigDecimal.TWO => 2
    /// java BigDecimal: BigDecimal TWO
    Constant TWO(_cx): Pure { value_of(2) }

    /// Ten.
    /// BigDecimal.TEN => 10
    /// java BigDecimal: BigDecimal TEN
    Constant TEN(_cx): Pure { value_of(10) }

    /// The exact value of a text or a number. A double such as 0.1 is seldom what it looks like: use `valueOf`.
    /// new BigDecimal("19.90") => 19.90
    /// java BigDecimal: new(BigInteger)
    /// java BigDecimal: new(String)
    /// java BigDecimal: new(char[])
    /// java BigDecimal: new(double)
    /// java BigDecimal: new(int)
    /// java BigDecimal: new(long)
    Constructor new(cx, from: &Value): Reads { exactly(cx, from)? }

    /// A text or a number rounded by a `MathContext`, or a `BigInteger` with a scale.
    /// new BigDecimal(BigInteger.valueOf(1990), 2) => 19.90
    /// java BigDecimal: new(BigInteger, MathContext)
    /// java BigDecimal: new(BigInteger, int)
    /// java BigDecimal: new(String, MathContext)
    /// java BigDecimal: new(char[], MathContext)
    /// java BigDecimal: new(double, MathContext)
    /// java BigDecimal: new(int, MathContext)
    /// java BigDecimal: new(long, MathContext)
    Constructor new(cx, from: &Value, context_or_scale: &Value): Reads {
        match context_or_scale.native() {
            Some(context) => exactly(cx, from)?.round(cx, context)?,
            None => BigDecimal::scaled(<&BigInteger>::from_value(cx, from)?.read(cx)?.clone(), context_or_scale.to_int()?)?,
        }
    }

    /// An integer, or a double with the digits that it prints with.
    /// BigDecimal.valueOf(0.1) => 0.1
    /// java BigDecimal: BigDecimal valueOf(double)
    /// java BigDecimal: BigDecimal valueOf(long)
    Static valueOf(cx, number: &Value): Pure {
        match number.to_int() {
            Ok(int) => value_of(int),
            Err(_) if !number.to_double()?.is_finite() => return Err(malformed("Infinite or NaN")),
            Err(_) => {
                let mut text = String::new();
                write_double(&mut text, number.to_double()?);
                BigDecimal::parse(cx, &text)?.into()
            }
        }
    }

    /// An integer with its point moved left.
    /// BigDecimal.valueOf(1990, 2) => 19.90
    /// java BigDecimal: BigDecimal valueOf(long, int)
    Static valueOf(_cx, unscaled: i64, scale: i64): Pure { BigDecimal::scaled(unscaled.into(), scale)? }
}

fn move_point_left(cx: &mut Ctx, number: &BigDecimal, places: i64) -> Result<BigDecimal> {
    let moved = BigDecimal::scaled(number.unscaled().read(cx)?.clone(), number.wide_scale().saturating_add(places))?;
    moved.with_scale(cx, moved.wide_scale().max(0), Rounding::Unnecessary)
}

members! {
    static ARITHMETIC;

    /// The sum, with the larger of the two scales.
    /// new BigDecimal("0.10").add(new BigDecimal("0.2")) => 0.30
    /// java BigDecimal: BigDecimal add(BigDecimal)
    /// java BigDecimal: BigDecimal add(BigDecimal, MathContext)
    Method add(cx, this: &BigDecimal, other: &BigDecimal, context: Option<&MathContext>): Pure {
        this.add(cx, other)?.round(cx, or_unlimited(context))?
    }

    /// The difference, with the larger of the two scales.
    /// BigDecimal.ONE.subtract(new BigDecimal("0.25")) => 0.75
    /// java BigDecimal: BigDecimal subtract(BigDecimal)
    /// java BigDecimal: BigDecimal subtract(BigDecimal, MathContext)
    Method subtract(cx, this: &BigDecimal, other: &BigDecimal, context: Option<&MathContext>): Pure {
        this.subtract(cx, other)?.round(cx, or_unlimited(context))?
    }

    /// The product, whose scale is the sum of the two.
    /// new BigDecimal("1.5").multiply(new BigDecimal("0.20")) => 0.300
    /// java BigDecimal: BigDecimal multiply(BigDecimal)
    /// java BigDecimal: BigDecimal multiply(BigDecimal, MathContext)
    Method multiply(cx, this: &BigDecimal, other: &BigDecimal, context: Option<&MathContext>): Pure {
        this.multiply(cx, other)?.round(cx, or_unlimited(context))?
    }

    /// The exact quotient, which must end. A `MathContext` rounds it, as does a `RoundingMode`, to this number's scale.
    /// BigDecimal.ONE.divide(new BigDecimal(8)) => 0.125
    /// java BigDecimal: BigDecimal divide(BigDecimal)
    /// java BigDecimal: BigDecimal divide(BigDecimal, MathContext)
    /// java BigDecimal: BigDecimal divide(BigDecimal, RoundingMode)
    /// java BigDecimal: BigDecimal divide(BigDecimal, int)
    Method divide(cx, this: &BigDecimal, divisor: &BigDecimal, context_or_rounding: Option<&Value>): Pure {
        match context_or_rounding {
            Some(rounding) if rounding.native::<MathContext>().is_none() => {
                let rounding = Rounding::from_value(cx, rounding)?;
                this.divide_to_scale(cx, divisor, this.wide_scale(), rounding)?
            }
            context => this.divide(cx, divisor, or_unlimited(context.and_then(Value::native)))?,
        }
    }

    /// The quotient, rounded to a scale.
    /// BigDecimal.TEN.divide(new BigDecimal(3), 2, RoundingMode.HALF_UP) => 3.33
    /// java BigDecimal: BigDecimal divide(BigDecimal, int, RoundingMode)
    /// java BigDecimal: BigDecimal divide(BigDecimal, int, int)
    Method divide(cx, this: &BigDecimal, divisor: &BigDecimal, scale: i64, rounding: Rounding): Pure {
        this.divide_to_scale(cx, divisor, scale, rounding)?
    }

    /// The whole part of the quotient.
    /// BigDecimal.TEN.divideToIntegralValue(new BigDecimal(3)) => 3
    /// java BigDecimal: BigDecimal divideToIntegralValue(BigDecimal)
    /// java BigDecimal: BigDecimal divideToIntegralValue(BigDecimal, MathContext)
    Method divideToIntegralValue(cx, this: &BigDecimal, divisor: &BigDecimal, context: Option<&MathContext>): Pure {
        let [whole, _] = this.divide_whole(cx, divisor, or_unlimited(context))?;
        whole
    }

    /// What `divideToIntegralValue` leaves, with this number's sign.
    /// new BigDecimal("7.5").remainder(BigDecimal.TWO) => 1.5
    /// java BigDecimal: BigDecimal remainder(BigDecimal)
    /// java BigDecimal: BigDecimal remainder(BigDecimal, MathContext)
    Method remainder(cx, this: &BigDecimal, divisor: &BigDecimal, context: Option<&MathContext>): Pure {
        let [_, remainder] = this.divide_whole(cx, divisor, or_unlimited(context))?;
        remainder
    }

    /// An array of the whole part of the quotient and the remainder.
    /// BigDecimal.TEN.divideAndRemainder(new BigDecimal(3))[1] => 1
    /// java BigDecimal: BigDecimal[] divideAndRemainder(BigDecimal)
    /// java BigDecimal: BigDecimal[] divideAndRemainder(BigDecimal, MathContext)
    Method divideAndRemainder(cx, this: &BigDecimal, divisor: &BigDecimal, context: Option<&MathContext>): Pure {
        let both = this.divide_whole(cx, divisor, or_unlimited(context))?;
        Array::of_objects("BigDecimal", both.into_iter().map(Value::from).collect())
    }

    /// This number to a power, which may be negative only with a context.
    /// new BigDecimal("1.1").pow(2) => 1.21
    /// java BigDecimal: BigDecimal pow(int)
    /// java BigDecimal: BigDecimal pow(int, MathContext)
    Method pow(cx, this: &BigDecimal, exponent: i64, context: Option<&MathContext>): Pure {
        this.power(cx, exponent, or_unlimited(context))?
    }

    /// The square root.
    /// BigDecimal.TWO.sqrt(new MathContext(5)) => 1.4142
    /// java BigDecimal: BigDecimal sqrt(MathContext)
    Method sqrt(cx, this: &BigDecimal, context: &MathContext): Pure { this.square_root(cx, context)? }

    /// The number without its sign.
    /// new BigDecimal("-1.5").abs() => 1.5
    /// java BigDecimal: BigDecimal abs()
    /// java BigDecimal: BigDecimal abs(MathContext)
    Method abs(cx, this: &BigDecimal, context: Option<&MathContext>): Pure {
        BigDecimal::new(this.unscaled().read(cx)?.abs(), this.scale()).round(cx, or_unlimited(context))?
    }

    /// The number with the other sign.
    /// BigDecimal.ONE.negate() => -1
    /// java BigDecimal: BigDecimal negate()
    /// java BigDecimal: BigDecimal negate(MathContext)
    Method negate(cx, this: &BigDecimal, context: Option<&MathContext>): Pure {
        BigDecimal::new(-this.unscaled().read(cx)?, this.scale()).round(cx, or_unlimited(context))?
    }

    /// The number itself, rounded if there is a context.
    /// BigDecimal.ONE.plus() => 1
    /// java BigDecimal: BigDecimal plus()
    /// java BigDecimal: BigDecimal plus(MathContext)
    Method plus(cx, this: &BigDecimal, context: Option<&MathContext>): Pure { this.clone().round(cx, or_unlimited(context))? }

    /// The number with no more significant digits than the context keeps.
    /// new BigDecimal("123.456").round(new MathContext(4)) => 123.5
    /// java BigDecimal: BigDecimal round(MathContext)
    Method round(cx, this: &BigDecimal, context: &MathContext): Pure { this.clone().round(cx, context)? }

    /// The number with so many decimals. Without a rounding, it throws if digits would be lost.
    /// new BigDecimal("2.345").setScale(2, RoundingMode.HALF_UP) => 2.35
    /// java BigDecimal: BigDecimal setScale(int)
    /// java BigDecimal: BigDecimal setScale(int, RoundingMode)
    /// java BigDecimal: BigDecimal setScale(int, int)
    Method setScale(cx, this: &BigDecimal, scale: i64, rounding: Option<Rounding>): Pure {
        this.with_scale(cx, scale, rounding.unwrap_or(Rounding::Unnecessary))?
    }

    /// The same number with the least scale.
    /// new BigDecimal("1.500").stripTrailingZeros() => 1.5
    /// java BigDecimal: BigDecimal stripTrailingZeros()
    Method stripTrailingZeros(cx, this: &BigDecimal): Pure {
        if this.is_zero() { value_of(0) } else { this.stripped(cx, i64::MIN)?.into() }
    }

    /// The number divided by a power of ten.
    /// new BigDecimal(1990).movePointLeft(2) => 19.90
    /// java BigDecimal: BigDecimal movePointLeft(int)
    Method movePointLeft(cx, this: &BigDecimal, places: i64): Pure { move_point_left(cx, this, places)? }

    /// The number times a power of ten.
    /// new BigDecimal("19.9").movePointRight(2) => 1990
    /// java BigDecimal: BigDecimal movePointRight(int)
    Method movePointRight(cx, this: &BigDecimal, places: i64): Pure { move_point_left(cx, this, places.saturating_neg())? }

    /// The number times a power of ten, with the same digits.
    /// BigDecimal.ONE.scaleByPowerOfTen(3) => 1E+3
    /// java BigDecimal: BigDecimal scaleByPowerOfTen(int)
    Method scaleByPowerOfTen(cx, this: &BigDecimal, exponent: i64): Pure {
        BigDecimal::scaled(this.unscaled().read(cx)?.clone(), this.wide_scale().saturating_sub(exponent))?
    }

    /// The lesser of the two, or this one if they compare as the same.
    /// BigDecimal.TEN.min(BigDecimal.ONE) => 1
    /// java BigDecimal: BigDecimal min(BigDecimal)
    Method min(cx, this: Held<BigDecimal>, other: Held<BigDecimal>): Pure {
        if this.order(cx, &other)?.is_le() { this.value } else { other.value }
    }

    /// The greater of the two, or this one if they compare as the same.
    /// BigDecimal.TEN.max(BigDecimal.ONE) => 10
    /// java BigDecimal: BigDecimal max(BigDecimal)
    Method max(cx, this: Held<BigDecimal>, other: Held<BigDecimal>): Pure {
        if this.order(cx, &other)?.is_ge() { this.value } else { other.value }
    }
}

fn exact(cx: &mut Ctx, number: &BigDecimal, bits: u32) -> Result<i64> {
    let may_fit = number.is_zero() || number.rough_exponent() < 21;
    let whole = may_fit.then(|| number.to_integer(cx, Rounding::Unnecessary)).transpose()?;
    whole.and_then(|whole| whole.fitted(bits)).ok_or_else(|| arithmetic("Overflow"))
}

members! {
    static CONVERTING;

    /// -1, 0 or 1.
    /// new BigDecimal("-0.5").signum() => -1
    /// java BigDecimal: int signum()
    Method signum(_cx, this: &BigDecimal): Pure { this.unscaled().sign().cmp(&Sign::NoSign) }

    /// How many decimals it has.
    /// new BigDecimal("19.90").scale() => 2
    /// java BigDecimal: int scale()
    Method scale(_cx, this: &BigDecimal): Pure { this.scale() }

    /// How many significant digits it has.
    /// new BigDecimal("19.90").precision() => 4
    /// java BigDecimal: int precision()
    Method precision(cx, this: &BigDecimal): Pure { this.precision(cx)? }

    /// The digits without the point.
    /// new BigDecimal("19.90").unscaledValue() => 1990
    /// java BigDecimal: BigInteger unscaledValue()
    Method unscaledValue(_cx, this: &BigDecimal): Pure { this.unscaled().clone() }

    /// What the last digit counts.
    /// new BigDecimal("19.90").ulp() => 0.01
    /// java BigDecimal: BigDecimal ulp()
    Method ulp(_cx, this: &BigDecimal): Pure { BigDecimal::new(1, this.scale()) }

    /// The number as text, never with an exponent.
    /// new BigDecimal("1E+3").toPlainString() => 1000
    /// java BigDecimal: String toPlainString()
    Method toPlainString(cx, this: &BigDecimal): Pure { this.plain(cx)? }

    /// The number as text, with an exponent that is a multiple of three.
    /// new BigDecimal("1E+4").toEngineeringString() => 10E+3
    /// java BigDecimal: String toEngineeringString()
    Method toEngineeringString(cx, this: &BigDecimal): Pure { this.text(cx, true)? }

    /// The whole part.
    /// new BigDecimal("19.90").toBigInteger() => 19
    /// java BigDecimal: BigInteger toBigInteger()
    Method toBigInteger(cx, this: &BigDecimal): Pure { this.to_integer(cx, Rounding::Down)? }

    /// The number as a `BigInteger`. It throws if there is a fraction.
    /// new BigDecimal("19.00").toBigIntegerExact() => 19
    /// java BigDecimal: BigInteger toBigIntegerExact()
    Method toBigIntegerExact(cx, this: &BigDecimal): Pure { this.to_integer(cx, Rounding::Unnecessary)? }

    /// The number as a `long`. It throws if that cannot hold it exactly.
    /// BigDecimal.TEN.longValueExact() => 10
    /// java BigDecimal: long longValueExact()
    Method longValueExact(cx, this: &BigDecimal): Pure { exact(cx, this, 64)? }

    /// The number as an `int`. It throws if that cannot hold it exactly.
    /// BigDecimal.TEN.intValueExact() => 10
    /// java BigDecimal: int intValueExact()
    Method intValueExact(cx, this: &BigDecimal): Pure { exact(cx, this, 32)? }

    /// The number as a `short`. It throws if that cannot hold it exactly.
    /// BigDecimal.TEN.shortValueExact() => 10
    /// java BigDecimal: short shortValueExact()
    Method shortValueExact(cx, this: &BigDecimal): Pure { exact(cx, this, 16)? }

    /// The number as a `byte`. It throws if that cannot hold it exactly.
    /// BigDecimal.TEN.byteValueExact() => 10
    /// java BigDecimal: byte byteValueExact()
    Method byteValueExact(cx, this: &BigDecimal): Pure { exact(cx, this, 8)? }
}

macro_rules! old_roundings {
    ($($name:ident $mode:ident)*) => {
        members! {
            static OLD_ROUNDINGS;

            $(
                /// The number that stood for a `RoundingMode` before Java had enums.
                /// new BigDecimal("2.5").setScale(0, BigDecimal.ROUND_HALF_UP) => 3
                #[doc = concat!("java BigDecimal: int ", stringify!($name))]
                Constant $name(_cx): Pure { Rounding::$mode as i64 }
            )*
        }
    };
}

old_roundings! {
    ROUND_UP Up ROUND_DOWN Down ROUND_CEILING Ceiling ROUND_FLOOR Floor ROUND_HALF_UP HalfUp ROUND_HALF_DOWN HalfDown
    ROUND_HALF_EVEN HalfEven ROUND_UNNECESSARY Unnecessary
}
