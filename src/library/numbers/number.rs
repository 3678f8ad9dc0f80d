//! `Number`, the parent of the boxes and the atomic counters.

use super::atomic::Atomic;
use crate::library::declare::members;
use crate::value::{NativeClass, Primitive, Result, Value};

pub static NUMBER: NativeClass = NativeClass::new("java.lang.Number", "An integer or a double.", &[], &[MEMBERS])
    .declared_as("abstract class Number implements Serializable");

#[inline]
fn cast(number: &Value, to: Primitive) -> Result<Value> {
    match number.native::<Atomic>() {
        Some(atomic) => to.cast(&atomic.get()),
        None => to.cast(number),
    }
}

members! {
    static MEMBERS;

    /// The number, cast to `int`.
    /// Double.valueOf(2.9).intValue() => 2
    /// java Number: int intValue()
    Method intValue(_cx, this: &Value): Reads { cast(this, Primitive::Int)? }

    /// The number, cast to `long`.
    /// Double.valueOf(1e12).longValue() => 1000000000000
    /// java Number: long longValue()
    Method longValue(cx, this: &Value): Reads { cast(this, cx.dialect.primitive(Primitive::Long))? }

    /// The number as a double.
    /// Integer.valueOf(2).doubleValue() => 2.0
    /// java Number: double doubleValue()
    Method doubleValue(_cx, this: &Value): Reads { cast(this, Primitive::Double)? }

    /// The number as a float, which in the leat dialect is a double.
    /// Integer.valueOf(2).floatValue() => 2.0
    /// java Number: float floatValue()
    Method floatValue(cx, this: &Value): Reads { cast(this, cx.dialect.primitive(Primitive::Float))? }

    /// The number, cast to `short`.
    /// Integer.valueOf(65537).shortValue() => 1
    /// java Number: short shortValue()
    Method shortValue(_cx, this: &Value): Reads { cast(this, Primitive::Short)? }

    /// The number, cast to `byte`.
    /// Integer.valueOf(200).byteValue() => -56
    /// java Number: byte byteValue()
    Method byteValue(_cx, this: &Value): Reads { cast(this, Primitive::Byte)? }
}
