//! Numbers, Math, random numbers and atomics.

mod accumulator;
mod atomic;
#[cfg(feature = "big-numbers")]
pub mod big;
mod bit_set;
mod bits;
mod boolean;
mod counter;
mod double;
mod exact;
mod float;
mod generator;
mod integer;
mod logarithm;
mod math;
mod number;
mod parse;
mod radix;
mod random;
mod random_classes;
mod real;
mod rounding;
mod uuid;
mod width;

pub use boolean::BOOLEAN;
pub use double::DOUBLE;
pub use float::FLOAT;
pub use integer::{INTEGER, LONG};
pub use math::MATH;
pub use number::NUMBER;
pub use radix::{hexadecimal, unsigned};
pub use rounding::Rounding;
pub use width::Width;

use crate::value::NativeClass;
pub use crate::value::arithmetic::{max_double, min_double};

pub const CLASSES: &[&NativeClass] = &[
    &NUMBER,
    &INTEGER,
    &LONG,
    &integer::SHORT,
    &integer::BYTE,
    &DOUBLE,
    &FLOAT,
    &BOOLEAN,
    &MATH,
    #[cfg(feature = "big-numbers")]
    &big::BIG_INTEGER,
    #[cfg(feature = "big-numbers")]
    &big::BIG_DECIMAL,
    #[cfg(feature = "big-numbers")]
    &big::MATH_CONTEXT,
    &rounding::ROUNDING_MODE,
    &bit_set::BIT_SET,
    &random_classes::RANDOM_GENERATOR,
    &random_classes::RANDOM,
    &random_classes::THREAD_LOCAL_RANDOM,
    &random_classes::SPLITTABLE_RANDOM,
    &random_classes::SECURE_RANDOM,
    &uuid::UUID,
    &atomic::ATOMIC_INTEGER,
    &atomic::ATOMIC_LONG,
    &atomic::ATOMIC_BOOLEAN,
    &atomic::ATOMIC_REFERENCE,
    &atomic::LONG_ADDER,
    &accumulator::DOUBLE_ADDER,
    &accumulator::LONG_ACCUMULATOR,
    &accumulator::DOUBLE_ACCUMULATOR,
];
