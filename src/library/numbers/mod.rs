//! Numbers, Math, random numbers and atomics.

mod atomic;
#[cfg(feature = "big-numbers")]
pub mod big;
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
pub use real::pow_double;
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
    &random::RANDOM,
    &random::THREAD_LOCAL_RANDOM,
    &uuid::UUID,
    &atomic::ATOMIC_INTEGER,
    &atomic::ATOMIC_LONG,
    &atomic::ATOMIC_BOOLEAN,
    &atomic::ATOMIC_REFERENCE,
    &atomic::LONG_ADDER,
];
