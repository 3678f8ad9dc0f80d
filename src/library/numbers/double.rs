//! `Double`, and the members that `Float` shares with it.

use super::number::NUMBER;
use super::parse::parse_double;
use super::radix::hexadecimal;
use super::{max_double, min_double};
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{NativeClass, Result, Value, compare_doubles};

pub static DOUBLE: NativeClass = NativeClass::new(
    "java.lang.Double",
    "A floating-point number of 64 bits.",
    &[&NUMBER, &COMPARABLE],
    &[ANY_WIDTH, DOUBLE_MEMBERS],
)
.declared_as("final class Double extends Number implements Comparable<Double>");

/// A result of the same width as the operand.
fn like(operand: &Value, result: f64) -> Value {
    if let Value::Float(_) = operand { Value::Float(result as f32) } else { Value::Double(result) }
}

pub fn double_of(value: &Value) -> Result<f64> {
    if let Value::Str(text) = value { parse_double(text) } else { value.to_double() }
}

members! {
    pub static ANY_WIDTH;

    /// Not a number: the result of `0.0 / 0`.
    /// Double.NaN => NaN
    /// java Double: double NaN
    /// java Float: float NaN
    Constant NaN(_cx): Pure { f64::NAN }

    /// Greater than every other number.
    /// Double.POSITIVE_INFINITY => Infinity
    /// java Double: double POSITIVE_INFINITY
    /// java Float: float POSITIVE_INFINITY
    Constant POSITIVE_INFINITY(_cx): Pure { f64::INFINITY }

    /// Less than every other number.
    /// Double.NEGATIVE_INFINITY => -Infinity
    /// java Double: double NEGATIVE_INFINITY
    /// java Float: float NEGATIVE_INFINITY
    Constant NEGATIVE_INFINITY(_cx): Pure { f64::NEG_INFINITY }

    /// -1, 0 or 1, in the order that puts NaN last and -0.0 before 0.0.
    /// Double.compare(0.0, -0.0) => 1
    /// java Double: int compare(double, double)
    /// java Float: int compare(float, float)
    Static compare(_cx, a: f64, b: f64): Pure { compare_doubles(a, b) }

    /// `a + b`.
    /// Double.sum(1.5, 2) => 3.5
    /// java Double: double sum(double, double)
    /// java Float: float sum(float, float)
    Static sum(_cx, a: &Value, b: f64): Pure { like(a, a.to_double()? + b) }

    /// The greater of the two.
    /// Double.max(1.5, 2) => 2.0
    /// java Double: double max(double, double)
    /// java Float: float max(float, float)
    Static max(_cx, a: &Value, b: f64): Pure { like(a, max_double(a.to_double()?, b)) }

    /// The lesser of the two.
    /// Double.min(1.5, 2) => 1.5
    /// java Double: double min(double, double)
    /// java Float: float min(float, float)
    Static min(_cx, a: &Value, b: f64): Pure { like(a, min_double(a.to_double()?, b)) }

    /// Whether the number is NaN.
    /// Double.isNaN(0.0 / 0) => true
    /// java Double: boolean isNaN(double)
    /// java Float: boolean isNaN(float)
    Static isNaN(_cx, x: f64): Pure { x.is_nan() }

    /// Whether the number is infinite.
    /// Double.isInfinite(1.0 / 0) => true
    /// java Double: boolean isInfinite(double)
    /// java Float: boolean isInfinite(float)
    Static isInfinite(_cx, x: f64): Pure { x.is_infinite() }

    /// Whether the number is neither infinite nor NaN.
    /// Double.isFinite(1e308) => true
    /// java Double: boolean isFinite(double)
    /// java Float: boolean isFinite(float)
    Static isFinite(_cx, x: f64): Pure { x.is_finite() }

    /// The shortest text that parses back to the number.
    /// Double.toString(1e7) => 1.0E7
    /// java Double: String toString(double)
    /// java Float: String toString(float)
    Static toString(cx, x: &Value): Pure { cx.show(&like(x, x.to_double()?))? }

    /// Whether this is NaN.
    /// Double.valueOf(1).isNaN() => false
    /// java Double, Float: boolean isNaN()
    Method isNaN(_cx, this: f64): Pure { this.is_nan() }

    /// Whether this is infinite.
    /// Double.valueOf(1).isInfinite() => false
    /// java Double, Float: boolean isInfinite()
    Method isInfinite(_cx, this: f64): Pure { this.is_infinite() }
}

members! {
    static DOUBLE_MEMBERS;

    /// The greatest finite double.
    /// Double.MAX_VALUE => 1.7976931348623157E308
    /// java Double: double MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { f64::MAX }

    /// The least positive double. The least of all is `-MAX_VALUE`.
    /// Double.MIN_VALUE => 4.9E-324
    /// java Double: double MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { f64::from_bits(1) }

    /// The least positive double with full precision.
    /// Double.MIN_NORMAL => 2.2250738585072014E-308
    /// java Double: double MIN_NORMAL
    Constant MIN_NORMAL(_cx): Pure { f64::MIN_POSITIVE }

    /// How many bits a double has.
    /// Double.SIZE => 64
    /// java Double: int SIZE
    Constant SIZE(_cx): Pure { 8 * size_of::<f64>() }

    /// How many bytes a double has.
    /// Double.BYTES => 8
    /// java Double: int BYTES
    Constant BYTES(_cx): Pure { size_of::<f64>() }

    /// The same as `valueOf`.
    /// new Double(2) => 2.0
    /// java Double: new(String) throws NumberFormatException
    /// java Double: new(double)
    Constructor new(_cx, value: &Value): Pure { double_of(value)? }

    /// A number as a double, or text parsed.
    /// Double.valueOf("2.5") => 2.5
    /// java Double: Double valueOf(String) throws NumberFormatException
    /// java Double: Double valueOf(double)
    Static valueOf(_cx, value: &Value): Pure { double_of(value)? }

    /// The number that the text spells.
    /// Double.parseDouble(" 1e3 ") => 1000.0
    /// java Double: double parseDouble(String) throws NumberFormatException
    Static parseDouble(_cx, text: &str): Pure { parse_double(text)? }

    /// The hash code.
    /// Double.hashCode(1) => 1072693248
    /// java Double: int hashCode(double)
    Static hashCode(cx, x: f64): Pure { cx.hash_code(&x.into())? }

    /// The bits, with one pattern for every NaN.
    /// Double.doubleToLongBits(2) => 4611686018427387904
    /// java Double: long doubleToLongBits(double)
    Static doubleToLongBits(_cx, x: f64): Pure { if x.is_nan() { 0x7ff8 << 48 } else { x.to_bits() as i64 } }

    /// The bits as they are.
    /// Double.doubleToRawLongBits(Double.MIN_VALUE) => 1
    /// java Double: long doubleToRawLongBits(double)
    Static doubleToRawLongBits(_cx, x: f64): Pure { x.to_bits() as i64 }

    /// The double with these bits.
    /// Double.longBitsToDouble(1L << 62) => 2.0
    /// java Double: double longBitsToDouble(long)
    Static longBitsToDouble(_cx, bits: i64): Pure { f64::from_bits(bits as u64) }

    /// The exact value, in hexadecimal.
    /// Double.toHexString(3.5) => 0x1.cp1
    /// java Double: String toHexString(double)
    Static toHexString(cx, x: f64): Pure {
        let sign = if x.is_sign_negative() { "-" } else { "" };
        if x.is_finite() { format!("{sign}0x{}", hexadecimal(x.abs(), None)).into() } else { cx.show(&x.into())? }
    }

    /// The greatest power of two in a finite double.
    /// Double.MAX_EXPONENT => 1023
    /// java Double: int MAX_EXPONENT
    Constant MAX_EXPONENT(_cx): Pure { f64::MAX_EXP - 1 }

    /// The least power of two in a normal double.
    /// Double.MIN_EXPONENT => -1022
    /// java Double: int MIN_EXPONENT
    Constant MIN_EXPONENT(_cx): Pure { f64::MIN_EXP - 1 }
}
