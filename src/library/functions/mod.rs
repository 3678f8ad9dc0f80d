//! The functional interfaces and comparators.

mod calls;
mod comparator;
mod composition;
mod derived;
mod interfaces;

pub use comparator::{COMPARATOR, order_of};
pub use composition::Action;
pub use interfaces::*;

use crate::library::collections::ITERABLE;
use crate::library::gatherers::DOWNSTREAM;
use crate::library::lang::AUTO_CLOSEABLE;
use crate::value::NativeClass;

/// What every functional interface inherits. Types are erased, so any of them answers to the methods of all.
pub static ANY_FUNCTION: NativeClass = NativeClass::new(
    "AnyFunction",
    "The methods that every function has, whichever interface it is declared as.",
    &[],
    &[calls::MEMBERS, composition::MEMBERS, comparator::METHODS],
)
.declared_as("leat interface AnyFunction");

/// The class of lambdas and method references, which can also stand for a few interfaces outside `java.util.function`.
pub static LAMBDA: NativeClass = NativeClass::new(
    "Lambda",
    "A lambda or a method reference.",
    &[&ANY_FUNCTION, &AUTO_CLOSEABLE, &ITERABLE, &DOWNSTREAM],
    &[
        calls::AS_ITERABLE,
        #[cfg(feature = "time")]
        super::time::ADJUSTING,
        #[cfg(feature = "time")]
        super::time::QUERYING,
    ],
)
.declared_as(
    "leat final class Lambda implements AnyFunction, AutoCloseable, Iterable<dynamic>, Gatherer.Downstream<dynamic>",
);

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
    "adjustInto",
    "queryFrom",
];
