//! Operations that Java's streams lack, where Rust says them in a line or two. The others are in `stdlib/`.

use std::cmp::Ordering;

use super::Stream;
use super::concat::join;
use super::stream::place;
use super::terminals::{collect, extreme};
use crate::exec::Settings;
use crate::library::by_name::call_static;
use crate::library::collections::unmodifiable_list;
use crate::library::declare::{Varargs, members};
use crate::optimize::Outline;
use crate::pipeline::{Flags, Kind, Op, Plan, Source};
use crate::value::{Callable, Ctx, Function, Items, Order, Result, Value};

members! {
    pub static MEMBERS;

    /// The stream's flags. It is not used up.
    /// range(0, 5).filter(n -> n > 1).characteristics() => [DISTINCT, SORTED, ORDERED]
    /// leat BaseStream: List<String> characteristics()
    Method characteristics(_cx, stream: &Stream) {
        unmodifiable_list(stream.with_plan(|plan| plan.flags())?.names().map(Value::from).collect())
    }

    /// The stages with their flags, the rules that fire, and the plan, as text. The stream is not used up.
    /// range(0, 5).sorted().explain().contains("elide-sorted") => true
    /// leat BaseStream: String explain()
    Method explain(cx, stream: &Stream) {
        let notes = stream.with_plan(|plan| plan.source.notes(cx))?;
        stream.with_plan(|plan| Outline { notes, ..Outline::preview(plan, Settings::optimizes(cx)) }.to_string())?
    }

    /// Sorts by a key.
    /// Stream.of("ccc", "a").sortedBy(String::length).toList() => [a, ccc]
    /// leat BaseStream: S sortedBy(Function<? super T, ?>)
    Method sortedBy(cx, stream: &Stream, key: Callable) { stream.then(cx, "sortedBy", Op::Sorted(Order::by(key)))? }

    /// The first element with the least key.
    /// Stream.of("bb", "a", "c").minBy(String::length) => Optional[a]
    /// leat Stream: Optional<T> minBy(Function<? super T, ?>)
    /// leat IntStream: OptionalInt minBy(IntFunction<?>)
    /// leat LongStream: OptionalLong minBy(LongFunction<?>)
    /// leat DoubleStream: OptionalDouble minBy(DoubleFunction<?>)
    Method minBy(cx, stream: &Stream, key: Callable) { extreme(cx, stream, "minBy", Order::by(key), Ordering::Greater)? }

    /// The first element with the greatest key.
    /// Stream.of("a", "bb", "cc").maxBy(String::length) => Optional[bb]
    /// leat Stream: Optional<T> maxBy(Function<? super T, ?>)
    /// leat IntStream: OptionalInt maxBy(IntFunction<?>)
    /// leat LongStream: OptionalLong maxBy(LongFunction<?>)
    /// leat DoubleStream: OptionalDouble maxBy(DoubleFunction<?>)
    Method maxBy(cx, stream: &Stream, key: Callable) { extreme(cx, stream, "maxBy", Order::by(key), Ordering::Less)? }

    /// The elements and then these values.
    /// Stream.of(1).append(2, 3).toList() => [1, 2, 3]
    /// leat BaseStream: S append(T...)
    Method append(cx, stream: &Stream, values: Varargs) {
        let more = more(cx, "append", stream.kind, &values)?;
        join(cx, "append", stream.kind, [stream.take(cx)?, more])?
    }

    /// These values and then the elements.
    /// Stream.of(3).prepend(1, 2).toList() => [1, 2, 3]
    /// leat BaseStream: S prepend(T...)
    Method prepend(cx, stream: &Stream, values: Varargs) {
        let halves = [more(cx, "prepend", stream.kind, &values)?, stream.take(cx)?];
        join(cx, "prepend", stream.kind, halves)?
    }

    /// The elements as a set.
    /// Stream.of(2, 1, 2).toSet() => [2, 1]
    /// leat BaseStream: Set<T> toSet()
    Method toSet(cx, stream: &Stream) { collect_with(cx, stream, "toSet", &[])? }

    /// The elements' texts, joined.
    /// range(1, 4).joining(", ", "(", ")") => (1, 2, 3)
    /// leat BaseStream: String joining()
    /// leat BaseStream: String joining(Object)
    /// leat BaseStream: String joining(Object, Object, Object)
    Method joining(cx, stream: &Stream, delimiters: &[Value]) {
        let show = Function::native(1, |cx, element| cx.show(&element[0]).map(Value::Str));
        let joining = call_static(cx, "Collectors", "joining", delimiters)?;
        let collector = call_static(cx, "Collectors", "mapping", &[show.into(), joining])?;
        collect(cx, stream, "joining", &collector)?
    }

    /// `collect(Collectors.groupingBy(...))`.
    /// Stream.of("a", "bb", "c").groupingBy(String::length, counting()) => {1=2, 2=1}
    /// leat BaseStream: <K> Map<K, List<T>> groupingBy(Function<? super T, ? extends K>)
    /// leat BaseStream: <K, A, D> Map<K, D> groupingBy(Function<? super T, ? extends K>, Collector<? super T, A, D>)
    /// leat BaseStream: <K, D, A, M extends Map<K, D>> M groupingBy(Function<? super T, ? extends K>, Supplier<M>, Collector<? super T, A, D>)
    Method groupingBy(cx, stream: &Stream, arguments: &[Value]) { collect_with(cx, stream, "groupingBy", arguments)? }
}

fn more(cx: &Ctx, name: &'static str, kind: Kind, values: &[Value]) -> Result<Plan> {
    let items = values.iter().map(|value| kind.convert(cx.dialect, value.clone())).collect::<Result<Items>>()?;
    Ok(Plan::new(place(cx, name, kind), Source::items(items), Flags::LISTED))
}

/// Collects with the method of `Collectors` that has this name.
fn collect_with(cx: &mut Ctx, stream: &Stream, name: &'static str, arguments: &[Value]) -> Result<Value> {
    let collector = call_static(cx, "Collectors", name, arguments)?;
    collect(cx, stream, name, &collector)
}
