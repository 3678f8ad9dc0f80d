//! The functional interfaces and comparators.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&ANY_FUNCTION, &COMPARATOR];

pub static ANY_FUNCTION: NativeClass = NativeClass::new("Lambda", "", &[], &[]);
pub static COMPARATOR: NativeClass = NativeClass::new("java.util.Comparator", "", &[], &[]);

/// The abstract methods of the functional interfaces. A function answers to them all.
pub const FUNCTIONAL_METHODS: &[&str] = &[
    "apply",
    "test",
    "accept",
    "compare",
    "get",
    "run",
    "call",
    "applyAsInt",
    "applyAsLong",
    "applyAsDouble",
    "getAsInt",
    "getAsLong",
    "getAsDouble",
    "getAsBoolean",
    "integrate",
];
