//! Object and the other types that the language itself relies on.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&OBJECT, &RECORD, &ENUM, &THROWABLE, &COMPARABLE, &AUTO_CLOSEABLE];

pub static OBJECT: NativeClass = NativeClass::new("java.lang.Object", "", &[], &[]);
pub static RECORD: NativeClass = NativeClass::new("java.lang.Record", "", &[], &[]);
pub static ENUM: NativeClass = NativeClass::new("java.lang.Enum", "", &[], &[]);
pub static THROWABLE: NativeClass = NativeClass::new("java.lang.Throwable", "", &[], &[]);
pub static COMPARABLE: NativeClass = NativeClass::new("java.lang.Comparable", "", &[], &[]);
pub static AUTO_CLOSEABLE: NativeClass = NativeClass::new("java.lang.AutoCloseable", "", &[], &[]);

crate::value::members! {
    pub static OBJECT_MEMBERS;

    /// Whether the two are equal.
    /// "a".equals("a") => true
    Method equals(cx, this: &crate::value::Value, other: &crate::value::Value) { cx.equals(this, other)? }
}
