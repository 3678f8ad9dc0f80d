//! Strings, characters, formatting and regular expressions.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&STRING, &CHARACTER];

pub static STRING: NativeClass = NativeClass::new("java.lang.String", "", &[], &[]);
pub static CHARACTER: NativeClass = NativeClass::new("java.lang.Character", "", &[], &[]);
