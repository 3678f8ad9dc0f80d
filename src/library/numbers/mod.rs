//! Numbers, Math, random numbers and atomics.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&BOOLEAN, &INTEGER, &LONG, &DOUBLE];

pub static BOOLEAN: NativeClass = NativeClass::new("java.lang.Boolean", "", &[], &[]);
pub static INTEGER: NativeClass = NativeClass::new("java.lang.Integer", "", &[], &[]);
pub static LONG: NativeClass = NativeClass::new("java.lang.Long", "", &[], &[]);
pub static DOUBLE: NativeClass = NativeClass::new("java.lang.Double", "", &[], &[]);
