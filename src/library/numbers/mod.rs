//! Numbers, Math, random numbers and atomics.

mod exact;
mod math;
mod radix;
mod real;

pub use math::{MATH, max_double, min_double, round_double};
pub use radix::{digits, hexadecimal, unsigned};
pub use real::pow_double;

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&BOOLEAN, &INTEGER, &LONG, &DOUBLE, &MATH];

pub static BOOLEAN: NativeClass = NativeClass::new("java.lang.Boolean", "", &[], &[]);
pub static INTEGER: NativeClass = NativeClass::new("java.lang.Integer", "", &[], &[]);
pub static LONG: NativeClass = NativeClass::new("java.lang.Long", "", &[], &[]);
pub static DOUBLE: NativeClass = NativeClass::new("java.lang.Double", "", &[], &[]);
