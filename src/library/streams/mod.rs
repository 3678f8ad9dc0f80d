//! Stream, its three primitive forms, and spliterators.
//!
//! There is one stream implementation. The four classes differ in their static methods alone, and share every
//! operation, so `sum` needs no `mapToInt` and `toList` no `boxed`.

mod builder;
mod closing;
mod concat;
mod fused;
mod hosted;
mod operations;
mod reductions;
mod scripted;
mod short_forms;
mod sources;
mod spliterator;
mod spliterators;
mod stream;
mod terminals;

pub use closing::consume_and_close;
pub use fused::{has_accumulator, start_terminal, sum_of};
pub use hosted::HostOperations;
pub use scripted::{SCRIPTED, Scripted};
pub use spliterator::spliterator;
pub use stream::{Stream, plan_of, stream_of};

use super::lang::AUTO_CLOSEABLE;
use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[
    &BASE_STREAM,
    &STREAM,
    &INT_STREAM,
    &LONG_STREAM,
    &DOUBLE_STREAM,
    &builder::BUILDER,
    &builder::INT_BUILDER,
    &builder::LONG_BUILDER,
    &builder::DOUBLE_BUILDER,
    &spliterator::SPLITERATOR,
    &spliterator::OF_INT,
    &spliterator::OF_LONG,
    &spliterator::OF_DOUBLE,
    &spliterators::SPLITERATORS,
    &spliterators::ABSTRACT_SPLITERATOR,
    &spliterators::STREAM_SUPPORT,
];

static BASE_STREAM: NativeClass = NativeClass::new(
    "java.util.stream.BaseStream",
    "The operations of every stream, whatever its elements.",
    &[&AUTO_CLOSEABLE],
    &[
        operations::MEMBERS,
        terminals::MEMBERS,
        closing::MEMBERS,
        short_forms::MEMBERS,
        scripted::MEMBERS,
        #[cfg(feature = "data")]
        super::data::TERMINALS,
    ],
)
.declared_as("interface BaseStream<T, S extends BaseStream<T, S>> extends AutoCloseable");

pub static STREAM: NativeClass = NativeClass::new(
    "java.util.stream.Stream",
    "A lazy sequence of any values, which runs once.",
    &[&BASE_STREAM],
    &[sources::OF_OBJECTS],
)
.declared_as("interface Stream<T> extends BaseStream<T, Stream<T>>");

static INT_STREAM: NativeClass = NativeClass::new(
    "java.util.stream.IntStream",
    "A stream of ints.",
    &[&BASE_STREAM],
    &[sources::OF_INTS, sources::INT_RANGES],
)
.declared_as("interface IntStream extends BaseStream<Integer, IntStream>");

static LONG_STREAM: NativeClass = NativeClass::new(
    "java.util.stream.LongStream",
    "A stream of longs.",
    &[&BASE_STREAM],
    &[sources::OF_LONGS, sources::LONG_RANGES],
)
.declared_as("interface LongStream extends BaseStream<Long, LongStream>");

static DOUBLE_STREAM: NativeClass =
    NativeClass::new("java.util.stream.DoubleStream", "A stream of doubles.", &[&BASE_STREAM], &[sources::OF_DOUBLES])
        .declared_as("interface DoubleStream extends BaseStream<Double, DoubleStream>");
