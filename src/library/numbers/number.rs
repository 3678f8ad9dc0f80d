//! `Number`, the parent of the boxes and the atomic counters.

use super::accumulator::Accumulator;
use super::atomic::Atomic;
use crate::library::declare::members;
use crate::value::{Ctx, NativeClass, Primitive, Result, Value};

pub static NUMBER: NativeClass = NativeClass::new("java.lang.Number", "An integer or a double.", &[], &[MEMBERS])
    .declared_as("abstract class Number implements Serializable");

#[inline]
fn cast(cx: &mut Ctx, number: &Value, to: Primitive) -> Result<Value> {
    let to = cx.dialect.primitive(to);
    if let Value::Native(_) = number { to.cast(&plain(cx, number, to)?) } else { to.cast(number) }
}

/// The integer or the double that an object stands for, when it is cast to this type.
#[cfg_attr(not(feature = "big-numbers"), allow(unused_variables))]
fn plain(cx: &mut Ctx, number: &Value, to: Primitive) -> Result<Value> {
    #[cfg(feature = "big-numbers")]
    if let Some(plain) = super::big::narrow(cx, number, to.value(0).to_int().is_err())? {
        return Ok(plain);
    }
    let held = number.native().map(Atomic::get).or_else(|| number.native().map(Accumulator::get));
    Ok(held.unwrap_or_else(|| number.clone()))
}

members! {
    static MEMBERS;

    /// The number, cast to `int`.
    /// Double.valueOf(2.9).intValue() => 2
    /// java Number: int intValue()
    Method intValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Int)? }

    /// The number, cast to `long`.
    /// Double.valueOf(1e12).longValue() => 1000000000000
    /// java Number: long longValue()
    Method longValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Long)? }

    /// The number as a double.
    /// Integer.valueOf(2).doubleValue() => 2.0
    /// java Number: double doubleValue()
    Method doubleValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Double)? }

    /// The number as a float, which in the leat dialect is a double.
    /// Integer.valueOf(2).floatValue() => 2.0
    /// java Number: float floatValue()
    Method floatValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Float)? }

    /// The number, cast to `short`.
    /// Integer.valueOf(65537).shortValue() => 1
    /// java Number: short shortValue()
    Method shortValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Short)? }

    /// The number, cast to `byte`.
    /// Integer.valueOf(200).byteValue() => -56
    /// java Number: byte byteValue()
    Method byteValue(cx, this: &Value): Reads { cast(cx, this, Primitive::Byte)? }
}
