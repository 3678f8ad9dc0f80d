//! The terminal operations.

use std::cmp::Ordering;

use super::Stream;
use super::reductions::{Container, Find, Fold, ForEach, Fresh, Listing, Match, Mutate, Reduce, Words};
use super::spliterator::spliterator;
use crate::exec::Puller;
use crate::library::collections::iterator;
use crate::library::collectors::{Averaging, Counting, Summarizing, Summing, collector_of};
use crate::library::declare::{NonNull, members};
use crate::library::functions::{Action, order_of};
use crate::pipeline::{Goal, Kind, Source};
use crate::value::{Callable, Ctx, Items, Order, Result, Value};

members! {
    pub static MEMBERS;

    /// Calls the action on each element. In parallel, the order is open.
    /// var total = 0; Stream.of(1, 2).forEach(n -> total += n); total => 3
    /// java Stream: void forEach(Consumer<? super T>)
    /// java IntStream: void forEach(IntConsumer)
    /// java LongStream: void forEach(LongConsumer)
    /// java DoubleStream: void forEach(DoubleConsumer)
    Method forEach(cx, stream: &Stream, action: Action) {
        stream.run(cx, "forEach", Goal::Reduce, &Fresh(ForEach(action.0)))?;
    }

    /// Calls the action on one element at a time, in order, even in parallel.
    /// IntStream.range(0, 4).parallel().forEachOrdered(IO::print) => 0123
    /// java Stream: void forEachOrdered(Consumer<? super T>)
    /// java IntStream: void forEachOrdered(IntConsumer)
    /// java LongStream: void forEachOrdered(LongConsumer)
    /// java DoubleStream: void forEachOrdered(DoubleConsumer)
    Method forEachOrdered(cx, stream: &Stream, action: Action) {
        stream.run(cx, "forEachOrdered", Goal::InOrder, &Fresh(ForEach(action.0)))?;
    }

    /// The elements as a list that cannot be changed.
    /// Stream.of(0, 1, 2).toList() => [0, 1, 2]
    /// java Stream: List<T> toList()
    /// leat BaseStream: List<T> toList()
    Method toList(cx, stream: &Stream) { listing(cx, stream, "toList", Container::List)? }

    /// The elements as an array, which the generator makes if one is given.
    /// Stream.of("a", "b").toArray(String[]::new)[1] => b
    /// java Stream: Object[] toArray()
    /// java Stream: <A> A[] toArray(IntFunction<A[]>)
    /// java IntStream: int[] toArray()
    /// java LongStream: long[] toArray()
    /// java DoubleStream: double[] toArray()
    /// leat BaseStream: <A> A[] toArray(IntFunction<A[]>)
    Method toArray(cx, stream: &Stream, generator: Option<Callable>) {
        match (generator, stream.kind.primitive()) {
            (Some(generator), _) => listing(cx, stream, "toArray", Container::Generated(generator))?,
            (None, Some(of)) => {
                let words = Words::new(cx.dialect.primitive(of));
                stream.run(cx, "toArray", Goal::Reduce, &Fresh(words))?
            }
            (None, None) => listing(cx, stream, "toArray", Container::Array)?,
        }
    }

    /// Combines the elements into one, or gives an empty `Optional` if there are none.
    /// Stream.of(2, 3, 4).reduce((a, b) -> a * b) => Optional[24]
    /// java Stream: Optional<T> reduce(BinaryOperator<T>)
    /// java IntStream: OptionalInt reduce(IntBinaryOperator)
    /// java LongStream: OptionalLong reduce(LongBinaryOperator)
    /// java DoubleStream: OptionalDouble reduce(DoubleBinaryOperator)
    Method reduce(cx, stream: &Stream, accumulator: Callable) {
        stream.run(cx, "reduce", Goal::Reduce, &Fresh(Reduce::optional(stream.kind, Fold::Function(accumulator))))?
    }

    /// Folds the elements into the identity. In parallel each chunk starts from it, and the combiner joins chunks.
    /// Stream.of("a", "bc").reduce(0, (n, word) -> n + word.length(), Integer::sum) => 3
    /// java Stream: T reduce(T, BinaryOperator<T>)
    /// java Stream: <U> U reduce(U, BiFunction<U, ? super T, U>, BinaryOperator<U>)
    /// java IntStream: int reduce(int, IntBinaryOperator)
    /// java LongStream: long reduce(long, LongBinaryOperator)
    /// java DoubleStream: double reduce(double, DoubleBinaryOperator)
    /// leat Stream: <U> U reduce(U, BiFunction<U, ? super T, U>)
    /// leat IntStream: int reduce(int, IntBinaryOperator, IntBinaryOperator)
    /// leat LongStream: long reduce(long, LongBinaryOperator, LongBinaryOperator)
    /// leat DoubleStream: double reduce(double, DoubleBinaryOperator, DoubleBinaryOperator)
    Method reduce(cx, stream: &Stream, identity: &Value, accumulator: Callable, combiner: Option<Callable>) {
        let (kind, result) = (stream.kind, Some(stream.kind.convert(cx.dialect, identity.clone())?));
        let reduce = Reduce { result, is_optional: false, combiner, ..Reduce::optional(kind, Fold::Function(accumulator)) };
        stream.run(cx, "reduce", Goal::Reduce, &Fresh(reduce))?
    }

    /// Reduces the elements with a collector.
    /// Stream.of("a", "b").collect(Collectors.joining("+")) => a+b
    /// java Stream: <R, A> R collect(Collector<? super T, A, R>)
    /// leat BaseStream: <R, A> R collect(Collector<? super T, A, R>)
    Method collect(cx, stream: &Stream, collector: NonNull) { collect(cx, stream, "collect", collector.0)? }

    /// Adds each element to a new container. In parallel, the combiner adds one container to another.
    /// IntStream.range(0, 3).collect(ArrayList::new, List::add, List::addAll) => [0, 1, 2]
    /// java Stream: <R> R collect(Supplier<R>, BiConsumer<R, ? super T>, BiConsumer<R, R>)
    /// java IntStream: <R> R collect(Supplier<R>, ObjIntConsumer<R>, BiConsumer<R, R>)
    /// java LongStream: <R> R collect(Supplier<R>, ObjLongConsumer<R>, BiConsumer<R, R>)
    /// java DoubleStream: <R> R collect(Supplier<R>, ObjDoubleConsumer<R>, BiConsumer<R, R>)
    Method collect(cx, stream: &Stream, supplier: Callable, accumulator: Callable, combiner: Callable) {
        stream.run(cx, "collect", Goal::Reduce, &Mutate { supplier, accumulator, combiner })?
    }

    /// The number of elements. If the stream is SIZED, no stage runs.
    /// Stream.of(1, 2, 3).count() => 3
    /// java Stream, IntStream, LongStream, DoubleStream: long count()
    Method count(cx, stream: &Stream) { stream.run(cx, "count", Goal::Count, &Counting)? }

    /// The sum of the numbers.
    /// IntStream.of(1, 2, 3).sum() => 6
    /// java IntStream: int sum()
    /// java LongStream: long sum()
    /// java DoubleStream: double sum()
    /// leat Stream: dynamic sum()
    Method sum(cx, stream: &Stream) { stream.run(cx, "sum", Goal::Reduce, &Summing(stream.kind))? }

    /// The mean of the numbers, if there are any.
    /// IntStream.of(1, 2).average() => OptionalDouble[1.5]
    /// java IntStream, LongStream, DoubleStream: OptionalDouble average()
    /// leat Stream: OptionalDouble average()
    Method average(cx, stream: &Stream) { stream.run(cx, "average", Goal::Reduce, &Averaging(stream.kind))? }

    /// The count, sum, least, mean and greatest, in one pass.
    /// IntStream.of(1, 4).summaryStatistics().getMax() => 4
    /// java IntStream: IntSummaryStatistics summaryStatistics()
    /// java LongStream: LongSummaryStatistics summaryStatistics()
    /// java DoubleStream: DoubleSummaryStatistics summaryStatistics()
    /// leat Stream: dynamic summaryStatistics()
    Method summaryStatistics(cx, stream: &Stream) {
        stream.run(cx, "summaryStatistics", Goal::Reduce, &Summarizing(stream.kind))?
    }

    /// The first of the least elements.
    /// Stream.of("bb", "c", "a").min(Comparator.comparing(String::length)) => Optional[c]
    /// java Stream: Optional<T> min(Comparator<? super T>)
    /// java IntStream: OptionalInt min()
    /// java LongStream: OptionalLong min()
    /// java DoubleStream: OptionalDouble min()
    /// leat Stream: Optional<T> min()
    /// leat IntStream: OptionalInt min(Comparator<? super Integer>)
    /// leat LongStream: OptionalLong min(Comparator<? super Long>)
    /// leat DoubleStream: OptionalDouble min(Comparator<? super Double>)
    Method min(cx, stream: &Stream, comparator: Option<Callable>) {
        extreme(cx, stream, "min", order(comparator)?, Ordering::Greater)?
    }

    /// The first of the greatest elements.
    /// IntStream.of(3, 9, 4).max() => OptionalInt[9]
    /// java Stream: Optional<T> max(Comparator<? super T>)
    /// java IntStream: OptionalInt max()
    /// java LongStream: OptionalLong max()
    /// java DoubleStream: OptionalDouble max()
    /// leat Stream: Optional<T> max()
    /// leat IntStream: OptionalInt max(Comparator<? super Integer>)
    /// leat LongStream: OptionalLong max(Comparator<? super Long>)
    /// leat DoubleStream: OptionalDouble max(Comparator<? super Double>)
    Method max(cx, stream: &Stream, comparator: Option<Callable>) {
        extreme(cx, stream, "max", order(comparator)?, Ordering::Less)?
    }

    /// The first element, after which the source stops.
    /// Stream.iterate(1, n -> n * 2).filter(n -> n > 9).findFirst() => Optional[16]
    /// java Stream: Optional<T> findFirst()
    /// java IntStream: OptionalInt findFirst()
    /// java LongStream: OptionalLong findFirst()
    /// java DoubleStream: OptionalDouble findFirst()
    Method findFirst(cx, stream: &Stream) { find(cx, stream, "findFirst", Goal::First)? }

    /// Some element, after which the source stops. It is the first, unless the stream is parallel and the dialect is Java.
    /// Stream.of(7).findAny() => Optional[7]
    /// java Stream: Optional<T> findAny()
    /// java IntStream: OptionalInt findAny()
    /// java LongStream: OptionalLong findAny()
    /// java DoubleStream: OptionalDouble findAny()
    Method findAny(cx, stream: &Stream) { find(cx, stream, "findAny", Goal::Any)? }

    /// Whether some element passes the test. It stops at the first that does.
    /// Stream.of(1, 2).anyMatch(n -> n > 1) => true
    /// java Stream: boolean anyMatch(Predicate<? super T>)
    /// java IntStream: boolean anyMatch(IntPredicate)
    /// java LongStream: boolean anyMatch(LongPredicate)
    /// java DoubleStream: boolean anyMatch(DoublePredicate)
    Method anyMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "anyMatch", Match { predicate, sought: true, if_found: true, found: false })?
    }

    /// Whether every element passes the test. It stops at the first that does not.
    /// Stream.empty().allMatch(n -> false) => true
    /// java Stream: boolean allMatch(Predicate<? super T>)
    /// java IntStream: boolean allMatch(IntPredicate)
    /// java LongStream: boolean allMatch(LongPredicate)
    /// java DoubleStream: boolean allMatch(DoublePredicate)
    Method allMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "allMatch", Match { predicate, sought: false, if_found: false, found: false })?
    }

    /// Whether no element passes the test. It stops at the first that does.
    /// IntStream.range(2, 7).noneMatch(n -> 7 % n == 0) => true
    /// java Stream: boolean noneMatch(Predicate<? super T>)
    /// java IntStream: boolean noneMatch(IntPredicate)
    /// java LongStream: boolean noneMatch(LongPredicate)
    /// java DoubleStream: boolean noneMatch(DoublePredicate)
    Method noneMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "noneMatch", Match { predicate, sought: true, if_found: false, found: false })?
    }

    /// An iterator that runs the pipeline only as far as it is read.
    /// Stream.iterate(5, n -> n + 1).iterator().next() => 5
    /// java BaseStream: Iterator<T> iterator()
    /// java IntStream: PrimitiveIterator.OfInt iterator()
    /// java LongStream: PrimitiveIterator.OfLong iterator()
    /// java DoubleStream: PrimitiveIterator.OfDouble iterator()
    Method iterator(cx, stream: &Stream) {
        let reader = iterator(Box::new(stream.puller(cx)?), stream.kind);
        stream.lifecycle.set_reader(&reader);
        reader
    }

    /// A spliterator with the stream's characteristics, which runs the pipeline only as far as it is read.
    /// IntStream.range(0, 5).skip(1).spliterator().estimateSize() => 4
    /// java BaseStream: Spliterator<T> spliterator()
    /// java IntStream: Spliterator.OfInt spliterator()
    /// java LongStream: Spliterator.OfLong spliterator()
    /// java DoubleStream: Spliterator.OfDouble spliterator()
    Method spliterator(cx, stream: &Stream) {
        let plan = stream.take(cx)?;
        let flags = plan.spliterator_flags();
        let is_bare = plan.stages.is_empty() && plan.source.is_indexed() && !plan.lifecycle.has_duties();
        let source = if is_bare { plan.source } else { Source::feed(Puller::new(cx, plan)) };
        let reader = spliterator(source, flags, stream.kind);
        stream.lifecycle.set_reader(&reader);
        reader
    }
}

pub fn collect(cx: &mut Ctx, stream: &Stream, name: &'static str, collector: &Value) -> Result<Value> {
    let collector = collector_of(cx, collector)?;
    let goal = if collector.needs_one_container() { Goal::InOrder } else { Goal::Reduce };
    stream.run(cx, name, goal, &*collector)
}

/// The first element that no later one beats. It is beaten when it compares to that one as `loses`.
pub fn extreme(cx: &mut Ctx, stream: &Stream, name: &'static str, order: Order, loses: Ordering) -> Result<Value> {
    let goal = if stream.kind != Kind::Object && order.is_natural() { Goal::OrderFree } else { Goal::Reduce };
    stream.run(cx, name, goal, &Fresh(Reduce::optional(stream.kind, Fold::Extreme(order, loses))))
}

pub(super) fn order(comparator: Option<Callable>) -> Result<Order> {
    comparator.map_or(Ok(Order::default()), |comparator| order_of(comparator.value()))
}

fn listing(cx: &mut Ctx, stream: &Stream, name: &'static str, shape: Container) -> Result<Value> {
    stream.run(cx, name, Goal::Reduce, &Fresh(Listing { items: Items::default(), shape }))
}

fn find(cx: &mut Ctx, stream: &Stream, name: &'static str, goal: Goal) -> Result<Value> {
    stream.run(cx, name, goal, &Fresh(Find { kind: stream.kind, found: None }))
}

fn search(cx: &mut Ctx, stream: &Stream, name: &'static str, search: Match) -> Result<Value> {
    stream.run(cx, name, Goal::Search, &Fresh(search))
}
