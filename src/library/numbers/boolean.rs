//! `Boolean`.

use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{NativeClass, Result, Value};

pub static BOOLEAN: NativeClass = NativeClass::new("java.lang.Boolean", "True or false.", &[&COMPARABLE], &[MEMBERS])
    .declared_as("final class Boolean implements Serializable, Comparable<Boolean>");

fn boolean_of(value: &Value) -> Result<bool> {
    match value {
        Value::Str(text) => Ok(text.eq_ignore_ascii_case("true")),
        Value::Null => Ok(false),
        _ => value.to_bool(),
    }
}

members! {
    static MEMBERS;

    /// `true`.
    /// Boolean.TRUE.equals(null) => false
    /// java Boolean: Boolean TRUE
    Constant TRUE(_cx): Pure { true }

    /// `false`.
    /// Boolean.FALSE => false
    /// java Boolean: Boolean FALSE
    Constant FALSE(_cx): Pure { false }

    /// The same as `valueOf`.
    /// new Boolean("true") => true
    /// java Boolean: new(String)
    /// java Boolean: new(boolean)
    Constructor new(_cx, value: &Value): Pure { boolean_of(value)? }

    /// A boolean as it is, or text parsed.
    /// Boolean.valueOf("yes") => false
    /// java Boolean: Boolean valueOf(String)
    /// java Boolean: Boolean valueOf(boolean)
    Static valueOf(_cx, value: &Value): Pure { boolean_of(value)? }

    /// Whether the text is "true", in any case.
    /// Boolean.parseBoolean("True") => true
    /// java Boolean: boolean parseBoolean(String)
    Static parseBoolean(_cx, text: &Value): Pure { boolean_of(text)? }

    /// -1, 0 or 1, with false before true.
    /// Boolean.compare(true, false) => 1
    /// java Boolean: int compare(boolean, boolean)
    Static compare(_cx, a: bool, b: bool): Pure { a.cmp(&b) }

    /// `a && b`.
    /// Boolean.logicalAnd(true, false) => false
    /// java Boolean: boolean logicalAnd(boolean, boolean)
    Static logicalAnd(_cx, a: bool, b: bool): Pure { a && b }

    /// `a || b`.
    /// Boolean.logicalOr(true, false) => true
    /// java Boolean: boolean logicalOr(boolean, boolean)
    Static logicalOr(_cx, a: bool, b: bool): Pure { a || b }

    /// `a ^ b`.
    /// Boolean.logicalXor(true, true) => false
    /// java Boolean: boolean logicalXor(boolean, boolean)
    Static logicalXor(_cx, a: bool, b: bool): Pure { a ^ b }

    /// "true" or "false".
    /// Boolean.toString(1 < 2) => true
    /// java Boolean: String toString(boolean)
    Static toString(cx, value: bool): Pure { cx.show(&value.into())? }

    /// The hash code.
    /// Boolean.hashCode(true) => 1231
    /// java Boolean: int hashCode(boolean)
    Static hashCode(cx, value: bool): Pure { cx.hash_code(&value.into())? }

    /// The boolean itself.
    /// Boolean.TRUE.booleanValue() => true
    /// java Boolean: boolean booleanValue()
    Method booleanValue(_cx, this: bool): Pure { this }
}
