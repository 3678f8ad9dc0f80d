//! `Float`. Its values have 32 bits in the Java dialect, and are doubles in the leat dialect.

use super::double::{ANY_WIDTH, double_of};
use super::number::NUMBER;
use super::parse::parse_float;
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::source::Dialect;
use crate::value::{Ctx, NativeClass, Primitive, Result, Str, Value, float_bits};

pub static FLOAT: NativeClass = NativeClass::new(
    "java.lang.Float",
    "A floating-point number of 32 bits. In the leat dialect it is the same type as `Double`.",
    &[&NUMBER, &COMPARABLE],
    &[ANY_WIDTH, MEMBERS],
)
.declared_as("final class Float extends Number implements Comparable<Float>");

/// In the leat dialect, the double that prints as this float does, which is also what the float's literal gives.
pub fn float(cx: &Ctx, float: f32) -> Value {
    match cx.dialect {
        Dialect::Leat => Value::Double(ryu::Buffer::new().format(float).parse().unwrap_or(float.into())),
        Dialect::Java => Value::Float(float),
    }
}

fn float_of(cx: &Ctx, value: &Value) -> Result<Value> {
    match (cx.dialect, value) {
        (Dialect::Leat, _) => double_of(value).map(Value::Double),
        (Dialect::Java, Value::Str(text)) => parse_float(text).map(Value::Float),
        (Dialect::Java, _) => Primitive::Float.cast(value),
    }
}

members! {
    static MEMBERS;

    /// The greatest finite `float`.
    /// Float.MAX_VALUE => 3.4028235E38
    /// java Float: float MAX_VALUE
    Constant MAX_VALUE(cx): Pure { float(cx, f32::MAX) }

    /// The least positive `float`.
    /// Float.MIN_VALUE => 1.4E-45
    /// java Float: float MIN_VALUE
    Constant MIN_VALUE(cx): Pure { float_of(cx, &Value::Double(1.4e-45))? }

    /// The least positive `float` with full precision.
    /// Float.MIN_NORMAL => 1.1754944E-38
    /// java Float: float MIN_NORMAL
    Constant MIN_NORMAL(cx): Pure { float(cx, f32::MIN_POSITIVE) }

    /// How many bits a `float` has.
    /// Float.SIZE => 32
    /// java Float: int SIZE
    Constant SIZE(_cx): Pure { 8 * size_of::<f32>() }

    /// How many bytes a `float` has.
    /// Float.BYTES => 4
    /// java Float: int BYTES
    Constant BYTES(_cx): Pure { size_of::<f32>() }

    /// The same as `valueOf`.
    /// new Float(2) => 2.0
    /// java Float: new(String) throws NumberFormatException
    /// java Float: new(double)
    /// java Float: new(float)
    Constructor new(cx, value: &Value): Pure { float_of(cx, value)? }

    /// A number as a `float`, or text parsed.
    /// Float.valueOf("2.5") => 2.5
    /// java Float: Float valueOf(String) throws NumberFormatException
    /// java Float: Float valueOf(float)
    Static valueOf(cx, value: &Value): Pure { float_of(cx, value)? }

    /// The number that the text spells.
    /// Float.parseFloat("0.1") => 0.1
    /// java Float: float parseFloat(String) throws NumberFormatException
    Static parseFloat(cx, text: &Str): Pure { float_of(cx, &Value::Str(text.clone()))? }

    /// The hash code, which is the same as `floatToIntBits`.
    /// Float.hashCode(1f) => 1065353216
    /// java Float: int hashCode(float)
    Static hashCode(_cx, x: f64): Pure { float_bits(x as f32) }

    /// The bits, with one pattern for every NaN.
    /// Float.floatToIntBits(2f) => 1073741824
    /// java Float: int floatToIntBits(float)
    Static floatToIntBits(_cx, x: f64): Pure { float_bits(x as f32) }

    /// The bits as they are.
    /// Float.floatToRawIntBits(Float.MIN_VALUE) => 1
    /// java Float: int floatToRawIntBits(float)
    Static floatToRawIntBits(_cx, x: f64): Pure { (x as f32).to_bits() as i32 }

    /// The `float` with these bits.
    /// Float.intBitsToFloat(1 << 30) => 2.0
    /// java Float: float intBitsToFloat(int)
    Static intBitsToFloat(cx, bits: i64): Pure { float(cx, f32::from_bits(bits as u32)) }
}
