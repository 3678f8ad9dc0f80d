//! The static methods that start a stream.

use std::slice::from_ref;

use std::sync::Arc;

use super::builder::Builder;
use super::concat::concat;
use super::{Stream, plan_of};
use crate::cycles::holds;
use crate::exec;
use crate::library::collections::source_of;
use crate::library::declare::{NonNull, members};
use crate::memory::release;
use crate::pipeline::{Feed, Flags, Kind, Op, Source};
use crate::source::Dialect;
use crate::value::{Array, Primitive};
use crate::value::{Callable, Ctx, Items, Result, Value};

members! {
    pub static OF_OBJECTS;

    /// A stream of these values, or of the elements of one object array.
    /// Stream.of("a", "b").toList() => [a, b]
    /// java Stream: <T> Stream<T> of(T)
    /// java Stream: <T> Stream<T> of(T...)
    Static of(cx, values: &[Value]): Reads {
        let source = match values {
            [Value::Array(array)] if array.sequence().is_some() => Source::array(array, 0..array.len()),
            _ => Source::values(values),
        };
        Stream::new(cx, "Stream.of", Kind::Object, source, Flags::FIXED)
    }

    /// A stream of one value, or of none if it is null.
    /// Stream.ofNullable(null).count() => 0
    /// java Stream: <T> Stream<T> ofNullable(T)
    Static ofNullable(cx, value: &Value): Pure {
        match value {
            Value::Null => empty(cx, "Stream.ofNullable", Kind::Object),
            _ => Stream::new(cx, "Stream.ofNullable", Kind::Object, Source::values(from_ref(value)), Flags::FIXED),
        }
    }

    /// A stream with no elements.
    /// Stream.empty().count() => 0
    /// java Stream: <T> Stream<T> empty()
    Static empty(cx): Pure { empty(cx, "Stream.empty", Kind::Object) }

    /// The seed, then each element made from the one before. With three arguments, the second says when to go on.
    /// Stream.iterate(1, n -> n < 9, n -> n * 2).toList() => [1, 2, 4, 8]
    /// java Stream: <T> Stream<T> iterate(T, UnaryOperator<T>)
    /// java Stream: <T> Stream<T> iterate(T, Predicate<? super T>, UnaryOperator<T>)
    Static iterate(cx, seed: &Value, function: Callable, next: Option<Callable>): Pure {
        iterate(cx, "Stream.iterate", Kind::Object, seed, function, next)?
    }

    /// An endless, unordered stream of what the supplier gives.
    /// Stream.generate(() -> "x").limit(2).toList() => [x, x]
    /// java Stream: <T> Stream<T> generate(Supplier<? extends T>)
    Static generate(cx, supplier: Callable): Pure { generate(cx, "Stream.generate", Kind::Object, supplier) }

    /// The elements of one stream and then of the other. Closing it closes both.
    /// Stream.concat(Stream.of(1), Stream.of(2)).toList() => [1, 2]
    /// java Stream: <T> Stream<T> concat(Stream<? extends T>, Stream<? extends T>)
    /// leat Stream: <T> Stream<T> concat(BaseStream<? extends T, ?>, BaseStream<? extends T, ?>)
    /// leat Stream: Stream<dynamic> concat(dynamic, dynamic)
    Static concat(cx, first: NonNull, second: NonNull) { concat(cx, "Stream.concat", Kind::Object, first.0, second.0)? }

    /// Collects values one by one, to make a stream of them.
    /// Stream.builder().add(1).build().toList() => [1]
    /// java Stream: <T> Stream.Builder<T> builder()
    Static builder(_cx): Pure { Builder::new(Kind::Object) }

    /// A stream whose source is made when the terminal operation starts, and closed with it.
    /// Stream.defer(() -> Stream.of(1, 2)).toList() => [1, 2]
    /// leat Stream: <T> Stream<T> defer(Supplier<? extends BaseStream<? extends T, ?>>)
    /// leat Stream: <T> Stream<T> defer(Supplier<? extends Iterable<? extends T>>)
    /// leat Stream: <T> Stream<T> defer(Supplier<? extends T[]>)
    Static defer(cx, supplier: Callable): Pure {
        Stream::new(cx, "Stream.defer", Kind::Object, Source::Deferred(supplier, plan_of), Flags::ORDERED)
    }
}

macro_rules! primitive_sources {
    ($group:ident, $class:literal, $number:literal, $kind:ident) => {
        members! {
            pub static $group;

            /// A stream of these numbers, or of the elements of one array.
            /// DoubleStream.of(1, 2).sum() => 3.0
            #[doc = concat!("java ", $class, ": ", $class, " of(", $number, ")")]
            #[doc = concat!("java ", $class, ": ", $class, " of(", $number, "...)")]
            Static of(cx, values: &[Value]): Reads { of_numbers(cx, concat!($class, ".of"), Kind::$kind, values)? }

            /// A stream with no elements.
            /// IntStream.empty().max() => OptionalInt.empty
            #[doc = concat!("java ", $class, ": ", $class, " empty()")]
            Static empty(cx): Pure { empty(cx, concat!($class, ".empty"), Kind::$kind) }

            /// The seed, then each number made from the one before. With three arguments, the second says when to go on.
            /// LongStream.iterate(1, n -> n * 3).limit(3).sum() => 13
            #[doc = concat!(
                "java ", $class, ": ", $class, " iterate(", $number, ", ", stringify!($kind), "UnaryOperator)"
            )]
            #[doc = concat!(
                "java ", $class, ": ", $class, " iterate(", $number, ", ", stringify!($kind), "Predicate, ",
                stringify!($kind), "UnaryOperator)"
            )]
            /// java Stream: <T> Stream<T> iterate(T, Predicate<? super T>, UnaryOperator<T>)
            /// java Stream: <T> Stream<T> iterate(T, UnaryOperator<T>)
            Static iterate(cx, seed: &Value, function: Callable, next: Option<Callable>): Pure {
                iterate(cx, concat!($class, ".iterate"), Kind::$kind, seed, function, next)?
            }

            /// An endless, unordered stream of what the supplier gives.
            /// IntStream.generate(() -> 2).limit(3).sum() => 6
            #[doc = concat!("java ", $class, ": ", $class, " generate(", stringify!($kind), "Supplier)")]
            Static generate(cx, supplier: Callable): Pure {
                generate(cx, concat!($class, ".generate"), Kind::$kind, supplier)
            }

            /// The elements of one stream and then of the other. Closing it closes both.
            /// IntStream.concat(IntStream.of(1), IntStream.of(2)).sum() => 3
            #[doc = concat!("java ", $class, ": ", $class, " concat(", $class, ", ", $class, ")")]
            #[doc = concat!("leat ", $class, ": ", $class, " concat(dynamic, dynamic)")]
            Static concat(cx, first: NonNull, second: NonNull) {
                concat(cx, concat!($class, ".concat"), Kind::$kind, first.0, second.0)?
            }

            /// Collects numbers one by one, to make a stream of them.
            /// IntStream.builder().add(1).add(2).build().sum() => 3
            #[doc = concat!("java ", $class, ": ", $class, ".Builder builder()")]
            Static builder(_cx): Pure { Builder::new(Kind::$kind) }
        }
    };
}

primitive_sources!(OF_INTS, "IntStream", "int", Int);
primitive_sources!(OF_LONGS, "LongStream", "long", Long);
primitive_sources!(OF_DOUBLES, "DoubleStream", "double", Double);

macro_rules! ranges {
    ($group:ident, $class:literal, $number:literal, $kind:ident) => {
        members! {
            pub static $group;

            /// The integers from `start` up to, but without, `end`.
            /// IntStream.range(1, 4).boxed().toList() => [1, 2, 3]
            #[doc = concat!("java ", $class, ": ", $class, " range(", $number, ", ", $number, ")")]
            Static range(cx, start: i64, end: i64): Pure {
                Stream::range(cx, concat!($class, ".range"), Kind::$kind, start, end.into())
            }

            /// The integers from `start` to `end`.
            /// LongStream.rangeClosed(1, 3).boxed().toList() => [1, 2, 3]
            #[doc = concat!("java ", $class, ": ", $class, " rangeClosed(", $number, ", ", $number, ")")]
            Static rangeClosed(cx, start: i64, end: i64): Pure {
                Stream::range(cx, concat!($class, ".rangeClosed"), Kind::$kind, start, i128::from(end) + 1)
            }
        }
    };
}

ranges!(INT_RANGES, "IntStream", "int", Int);
ranges!(LONG_RANGES, "LongStream", "long", Long);

impl Stream {
    /// The integers from `start` up to, but without, `end`.
    pub fn range(cx: &Ctx, name: &'static str, kind: Kind, start: i64, end: i128) -> Stream {
        let count = u64::try_from((end - i128::from(start)).max(0)).unwrap_or(u64::MAX);
        let flags = if count == 0 { Flags::SIZED } else { Flags::RANGE };
        let are_longs = kind == Kind::Long && cx.dialect == Dialect::Java;
        Stream::new(cx, name, kind, Source::Range { start, count, are_longs }, flags)
    }
}

fn empty(cx: &Ctx, name: &'static str, kind: Kind) -> Stream {
    Stream::new(cx, name, kind, Source::default(), Flags::SIZED)
}

fn of_numbers(cx: &mut Ctx, name: &'static str, kind: Kind, values: &[Value]) -> Result<Stream> {
    if let [array @ Value::Array(_)] = values
        && let Some((source, flags, own)) = source_of(cx, array)?
    {
        let stream = Stream::new(cx, name, own, source, flags);
        return if own == kind { Ok(stream) } else { stream.then_as(cx, name, Op::Convert, kind) };
    }
    let numbers = values.iter().map(|value| kind.convert(cx.dialect, value.clone())).collect::<Result<Items>>()?;
    Ok(Stream::new(cx, name, kind, Source::items(numbers), Flags::FIXED))
}

fn generate(cx: &Ctx, name: &'static str, kind: Kind, supplier: Callable) -> Stream {
    struct Generate(Callable, Kind);

    impl Feed for Generate {
        holds!(0);

        fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
            self.1.convert(cx.dialect, self.0.call(cx, &[])?).map(Some)
        }

        fn is_endless(&self) -> bool {
            true
        }
    }

    Stream::new(cx, name, kind, Source::feed(Generate(supplier, kind)), Flags::IMMUTABLE)
}

fn iterate(
    cx: &Ctx,
    name: &'static str,
    kind: Kind,
    seed: &Value,
    function: Callable,
    next: Option<Callable>,
) -> Result<Stream> {
    let (goes_on, next) = match next {
        Some(next) => (Some(function), next),
        None => (None, function),
    };
    let feed = Iterate {
        kind,
        last: Some(kind.convert(cx.dialect, seed.clone())?),
        has_begun: false,
        goes_on,
        next,
        previewed: None,
    };
    let flags = if kind == Kind::Object { Flags::ORDERED } else { Flags::PIECES };
    Ok(Stream::new(cx, name, kind, Source::feed(feed), flags.with(Flags::IMMUTABLE)))
}

/// Computes an element only when it is asked for.
struct Iterate {
    kind: Kind,
    /// `None` once it has ended.
    last: Option<Value>,
    has_begun: bool,
    goes_on: Option<Callable>,
    next: Callable,
    previewed: Option<Arc<Array>>,
}

impl Feed for Iterate {
    holds!(last, goes_on, next);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let Some(last) = &mut self.last else { return Ok(None) };
        if std::mem::replace(&mut self.has_begun, true) {
            *last = self.kind.convert(cx.dialect, self.next.apply(cx, last)?)?;
        }
        if let Some(goes_on) = &self.goes_on
            && !goes_on.test(cx, last)?
        {
            self.last = None;
        }
        Ok(self.last.clone())
    }

    fn is_endless(&self) -> bool {
        self.goes_on.is_none()
    }

    fn preview(&mut self, cx: &mut Ctx, most: usize) -> Option<Source> {
        let (last, primitive) = match self.last.as_ref().filter(|_| self.has_begun)? {
            int @ Value::Int(_) => (int, Primitive::Long),
            long @ Value::Long(_) => (long, Primitive::JavaLong),
            double @ Value::Double(_) => (double, Primitive::Double),
            _ => return None,
        };
        let words = exec::unfold(cx, last, self.kind, &self.next, self.goes_on.as_ref(), most)?;
        let array = self.previewed.insert(Arc::new(Array::of_bits(primitive, words)));
        Some(Source::array(array, 0..array.len()))
    }

    fn sample(&self, cx: &mut Ctx) -> Option<Value> {
        let is_number = |last: &Value| matches!(last, Value::Int(_) | Value::Long(_) | Value::Double(_));
        let last = self.last.clone().filter(is_number)?;
        exec::unfold(cx, &last, self.kind, &self.next, self.goes_on.as_ref(), 0).map(|_| last)
    }

    fn pass(&mut self, count: usize) {
        if let Some(array) = self.previewed.take().filter(|_| count > 0) {
            self.last = array.get(count as i64 - 1).ok();
        }
    }
}

impl Drop for Iterate {
    fn drop(&mut self) {
        release(self.last.take());
    }
}
