//! `Math`'s functions of doubles.
//!
//! The last digit of an inexact result depends on the algorithm. The platform's functions agree with the JVM's most
//! often for the common ones, and `libm`'s for the rest.

use std::cmp::Ordering;
use std::f64::consts;

use crate::library::declare::members;
use crate::platform::math;
use crate::value::arithmetic::pow_double;
use crate::value::{Result, Value};

fn exponent_of(x: f64) -> i32 {
    (x.abs().to_bits() >> 52) as i32 - 1023
}

/// A function that has an overload for floats, whose result is not the rounded one of the other.
fn by_width(x: &Value, float: impl Fn(f32) -> f32, double: impl Fn(f64) -> f64) -> Result<Value> {
    Ok(if let Value::Float(x) = x { Value::Float(float(*x)) } else { Value::Double(double(x.to_double()?)) })
}

fn float_exponent(x: f32) -> i32 {
    (x.abs().to_bits() >> 23) as i32 - 127
}

members! {
    pub static MEMBERS;

    /// A circle's circumference over its diameter.
    /// Math.PI => 3.141592653589793
    /// java Math: double PI
    Constant PI(_cx): Pure { consts::PI }

    /// Twice `PI`.
    /// Math.TAU => 6.283185307179586
    /// java Math: double TAU
    Constant TAU(_cx): Pure { consts::TAU }

    /// The base of the natural logarithm.
    /// Math.E => 2.718281828459045
    /// java Math: double E
    Constant E(_cx): Pure { consts::E }

    /// The square root.
    /// Math.sqrt(16) => 4.0
    /// java Math: double sqrt(double)
    Static sqrt(_cx, x: f64): Pure { x.sqrt() }

    /// The cube root.
    /// Math.cbrt(27) => 3.0
    /// java Math: double cbrt(double)
    Static cbrt(_cx, x: f64): Pure { libm::cbrt(x) }

    /// A power, as a double.
    /// Math.pow(2, 10) => 1024.0
    /// java Math: double pow(double, double)
    Static pow(_cx, base: f64, power: f64): Pure { pow_double(base, power) }

    /// The length of the vector (x, y).
    /// Math.hypot(3, 4) => 5.0
    /// java Math: double hypot(double, double)
    Static hypot(_cx, x: f64, y: f64): Pure { libm::hypot(x, y) }

    /// Rounded down.
    /// Math.floor(-1.5) => -2.0
    /// java Math: double floor(double)
    Static floor(_cx, x: f64): Pure { x.floor() }

    /// Rounded up.
    /// Math.ceil(1.2) => 2.0
    /// java Math: double ceil(double)
    Static ceil(_cx, x: f64): Pure { x.ceil() }

    /// Rounded to the nearest whole number. Halves go to the even one.
    /// Math.rint(2.5) => 2.0
    /// java Math: double rint(double)
    Static rint(_cx, x: f64): Pure { x.round_ties_even() }

    /// -1.0, 0.0 or 1.0, by the sign.
    /// Math.signum(-3.5) => -1.0
    /// java Math: double signum(double)
    /// java Math: float signum(float)
    Static signum(_cx, x: &Value): Pure {
        by_width(x, |x| if x == 0.0 { x } else { x.signum() }, |x| if x == 0.0 { x } else { x.signum() })?
    }

    /// `E` to this power.
    /// Math.exp(0) => 1.0
    /// java Math: double exp(double)
    Static exp(_cx, x: f64): Pure { math::exp(x) }

    /// `exp(x) - 1`, accurate near zero.
    /// Math.expm1(1e-20) => 1.0E-20
    /// java Math: double expm1(double)
    Static expm1(_cx, x: f64): Pure { libm::expm1(x) }

    /// The natural logarithm.
    /// Math.log(Math.E) => 1.0
    /// java Math: double log(double)
    Static log(_cx, x: f64): Pure { math::ln(x) }

    /// The logarithm to base ten.
    /// Math.log10(1000) => 3.0
    /// java Math: double log10(double)
    Static log10(_cx, x: f64): Pure { math::log10(x) }

    /// `log(1 + x)`, accurate near zero.
    /// Math.log1p(1e-20) => 1.0E-20
    /// java Math: double log1p(double)
    Static log1p(_cx, x: f64): Pure { libm::log1p(x) }

    /// The sine.
    /// Math.sin(Math.PI / 2) => 1.0
    /// java Math: double sin(double)
    Static sin(_cx, radians: f64): Pure { math::sin(radians) }

    /// The cosine.
    /// Math.cos(Math.PI) => -1.0
    /// java Math: double cos(double)
    Static cos(_cx, radians: f64): Pure { math::cos(radians) }

    /// The tangent.
    /// Math.tan(0) => 0.0
    /// java Math: double tan(double)
    Static tan(_cx, radians: f64): Pure { math::tan(radians) }

    /// The angle that has this sine.
    /// Math.asin(1) => 1.5707963267948966
    /// java Math: double asin(double)
    Static asin(_cx, x: f64): Pure { libm::asin(x) }

    /// The angle that has this cosine.
    /// Math.acos(-1) => 3.141592653589793
    /// java Math: double acos(double)
    Static acos(_cx, x: f64): Pure { libm::acos(x) }

    /// The angle that has this tangent.
    /// Math.atan(1) => 0.7853981633974483
    /// java Math: double atan(double)
    Static atan(_cx, x: f64): Pure { libm::atan(x) }

    /// The angle of the point (x, y).
    /// Math.atan2(1, 0) => 1.5707963267948966
    /// java Math: double atan2(double, double)
    Static atan2(_cx, y: f64, x: f64): Pure { libm::atan2(y, x) }

    /// The hyperbolic sine.
    /// Math.sinh(1) => 1.1752011936438014
    /// java Math: double sinh(double)
    Static sinh(_cx, x: f64): Pure { libm::sinh(x) }

    /// The hyperbolic cosine.
    /// Math.cosh(0) => 1.0
    /// java Math: double cosh(double)
    Static cosh(_cx, x: f64): Pure { libm::cosh(x) }

    /// The hyperbolic tangent.
    /// Math.tanh(100) => 1.0
    /// java Math: double tanh(double)
    Static tanh(_cx, x: f64): Pure { x.tanh() }

    /// An angle in degrees.
    /// Math.toDegrees(Math.PI) => 180.0
    /// java Math: double toDegrees(double)
    Static toDegrees(_cx, radians: f64): Pure { radians.to_degrees() }

    /// An angle in radians.
    /// Math.toRadians(180) => 3.141592653589793
    /// java Math: double toRadians(double)
    Static toRadians(_cx, degrees: f64): Pure { degrees.to_radians() }

    /// `a * b + c`, rounded once.
    /// Math.fma(2, 3, 4) => 10.0
    /// java Math: double fma(double, double, double)
    /// java Math: float fma(float, float, float)
    Static fma(_cx, a: &Value, b: f64, c: f64): Pure {
        by_width(a, |a| a.mul_add(b as f32, c as f32), |a| a.mul_add(b, c))?
    }

    /// How far `a` is from the nearest multiple of `b`.
    /// Math.IEEEremainder(8, 3) => -1.0
    /// java Math: double IEEEremainder(double, double)
    Static IEEEremainder(_cx, a: f64, b: f64): Pure { libm::remainder(a, b) }

    /// The size of one number with the sign of another.
    /// Math.copySign(3.0, -1.0) => -3.0
    /// java Math: double copySign(double, double)
    /// java Math: float copySign(float, float)
    Static copySign(_cx, size: f64, sign: f64): Pure { size.copysign(sign) }

    /// The power of two in the number's binary form.
    /// Math.getExponent(10.0) => 3
    /// java Math: int getExponent(double)
    /// java Math: int getExponent(float)
    Static getExponent(_cx, x: &Value): Pure {
        if let Value::Float(float) = x { float_exponent(*float) } else { exponent_of(x.to_double()?) }
    }

    /// `x` times a power of two.
    /// Math.scalb(3.0, 4) => 48.0
    /// java Math: double scalb(double, int)
    /// java Math: float scalb(float, int)
    Static scalb(_cx, x: f64, power: i64): Pure { libm::scalbn(x, power.clamp(-4096, 4096) as i32) }

    /// The gap between doubles of this size.
    /// Math.ulp(1.0) => 2.220446049250313E-16
    /// java Math: double ulp(double)
    /// java Math: float ulp(float)
    Static ulp(_cx, x: &Value): Pure {
        let float = |x: f32| if x.is_finite() { libm::scalbnf(1.0, float_exponent(x).max(-126) - 23) } else { x.abs() };
        by_width(x, float, |x| if x.is_finite() { libm::scalbn(1.0, exponent_of(x).max(-1022) - 52) } else { x.abs() })?
    }

    /// The next greater double.
    /// Math.nextUp(1.0) => 1.0000000000000002
    /// java Math: double nextUp(double)
    /// java Math: float nextUp(float)
    Static nextUp(_cx, x: &Value): Pure { by_width(x, f32::next_up, f64::next_up)? }

    /// The next lesser double.
    /// Math.nextDown(1.0) => 0.9999999999999999
    /// java Math: double nextDown(double)
    /// java Math: float nextDown(float)
    Static nextDown(_cx, x: &Value): Pure { by_width(x, f32::next_down, f64::next_down)? }

    /// The next double in the direction of `target`.
    /// Math.nextAfter(0.0, 1.0) => 4.9E-324
    /// java Math: double nextAfter(double, double)
    /// java Math: float nextAfter(float, double)
    Static nextAfter(_cx, x: &Value, target: f64): Pure {
        let float = |x: f32| match target.partial_cmp(&x.into()) {
            Some(Ordering::Greater) => x.next_up(),
            Some(Ordering::Less) => x.next_down(),
            Some(Ordering::Equal) => target as f32,
            None => f32::NAN,
        };
        by_width(x, float, |x| libm::nextafter(x, target))?
    }
}
