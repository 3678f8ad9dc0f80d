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
    Method forEach(cx, stream: &Stream, action: Action) {
        stream.run(cx, "forEach", Goal::Reduce, &Fresh(ForEach(action.0)))?;
    }

    /// Calls the action on one element at a time, in order, even in parallel.
    /// var text = ""; range(0, 4).parallel().forEachOrdered(n -> text += n); text => 0123
    Method forEachOrdered(cx, stream: &Stream, action: Action) {
        stream.run(cx, "forEachOrdered", Goal::InOrder, &Fresh(ForEach(action.0)))?;
    }

    /// The elements as a list that cannot be changed.
    /// range(0, 3).toList() => [0, 1, 2]
    Method toList(cx, stream: &Stream) { listing(cx, stream, "toList", Container::List)? }

    /// The elements as an array, which the generator makes if one is given.
    /// Stream.of("a", "b").toArray(String[]::new)[1] => b
    Method toArray(cx, stream: &Stream, generator: Option<Callable>) {
        match (generator, stream.kind.primitive()) {
            (Some(generator), _) => listing(cx, stream, "toArray", Container::Generated(generator))?,
            (None, Some(of)) => stream.run(cx, "toArray", Goal::Reduce, &Fresh(Words::new(of)))?,
            (None, None) => listing(cx, stream, "toArray", Container::Array)?,
        }
    }

    /// Combines the elements into one, or gives an empty `Optional` if there are none.
    /// Stream.of(2, 3, 4).reduce((a, b) -> a * b) => Optional[24]
    Method reduce(cx, stream: &Stream, accumulator: Callable) {
        stream.run(cx, "reduce", Goal::Reduce, &Fresh(Reduce::optional(stream.kind, Fold::Function(accumulator))))?
    }

    /// Folds the elements into the identity. In parallel each chunk starts from it, and the combiner joins chunks.
    /// Stream.of("a", "bc").reduce(0, (n, word) -> n + word.length(), Integer::sum) => 3
    Method reduce(cx, stream: &Stream, identity: &Value, accumulator: Callable, combiner: Option<Callable>) {
        let (kind, result) = (stream.kind, Some(stream.kind.convert(identity.clone())?));
        let reduce = Reduce { kind, result, is_optional: false, fold: Fold::Function(accumulator), combiner };
        stream.run(cx, "reduce", Goal::Reduce, &Fresh(reduce))?
    }

    /// Reduces the elements with a collector.
    /// Stream.of("a", "b").collect(Collectors.joining("+")) => a+b
    Method collect(cx, stream: &Stream, collector: NonNull) { collect(cx, stream, "collect", collector.0)? }

    /// Adds each element to a new container. In parallel, the combiner adds one container to another.
    /// range(0, 3).collect(ArrayList::new, List::add, List::addAll) => [0, 1, 2]
    Method collect(cx, stream: &Stream, supplier: Callable, accumulator: Callable, combiner: Callable) {
        stream.run(cx, "collect", Goal::Reduce, &Mutate { supplier, accumulator, combiner })?
    }

    /// The number of elements. If the stream is SIZED, no stage runs.
    /// Stream.of(1, 2, 3).count() => 3
    Method count(cx, stream: &Stream) { stream.run(cx, "count", Goal::Count, &Counting)? }

    /// The sum of the numbers.
    /// [1, 2, 3].sum() => 6
    Method sum(cx, stream: &Stream) { stream.run(cx, "sum", Goal::Reduce, &Summing(stream.kind))? }

    /// The mean of the numbers, if there are any.
    /// IntStream.of(1, 2).average() => OptionalDouble[1.5]
    Method average(cx, stream: &Stream) { stream.run(cx, "average", Goal::Reduce, &Averaging(stream.kind))? }

    /// The count, sum, least, mean and greatest, in one pass.
    /// IntStream.of(1, 4).summaryStatistics().getMax() => 4
    Method summaryStatistics(cx, stream: &Stream) {
        stream.run(cx, "summaryStatistics", Goal::Reduce, &Summarizing(stream.kind))?
    }

    /// The first of the least elements.
    /// Stream.of("bb", "c", "a").min(comparing(String::length)) => Optional[c]
    Method min(cx, stream: &Stream, comparator: Option<Callable>) {
        extreme(cx, stream, "min", order(comparator)?, Ordering::Greater)?
    }

    /// The first of the greatest elements.
    /// IntStream.of(3, 9, 4).max() => OptionalInt[9]
    Method max(cx, stream: &Stream, comparator: Option<Callable>) {
        extreme(cx, stream, "max", order(comparator)?, Ordering::Less)?
    }

    /// The first element, after which the source stops.
    /// Stream.iterate(1, n -> n * 2).filter(n -> n > 9).findFirst() => Optional[16]
    Method findFirst(cx, stream: &Stream) { find(cx, stream, "findFirst")? }

    /// Some element, after which the source stops. Here it is always the first.
    /// Stream.of(7).findAny() => Optional[7]
    Method findAny(cx, stream: &Stream) { find(cx, stream, "findAny")? }

    /// Whether some element passes the test. It stops at the first that does.
    /// Stream.of(1, 2).anyMatch(n -> n > 1) => true
    Method anyMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "anyMatch", Match { predicate, sought: true, if_found: true, found: false })?
    }

    /// Whether every element passes the test. It stops at the first that does not.
    /// Stream.empty().allMatch(n -> false) => true
    Method allMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "allMatch", Match { predicate, sought: false, if_found: false, found: false })?
    }

    /// Whether no element passes the test. It stops at the first that does.
    /// range(2, 7).noneMatch(n -> 7 % n == 0) => true
    Method noneMatch(cx, stream: &Stream, predicate: Callable) {
        search(cx, stream, "noneMatch", Match { predicate, sought: true, if_found: false, found: false })?
    }

    /// An iterator that runs the pipeline only as far as it is read.
    /// Stream.iterate(5, n -> n + 1).iterator().next() => 5
    Method iterator(cx, stream: &Stream) {
        let reader = iterator(Box::new(stream.puller(cx)?), stream.kind);
        stream.lifecycle.set_reader(&reader);
        reader
    }

    /// A spliterator with the stream's characteristics, which runs the pipeline only as far as it is read.
    /// range(0, 5).skip(1).spliterator().estimateSize() => 4
    Method spliterator(cx, stream: &Stream) {
        let plan = stream.take(cx)?;
        let flags = plan.flags();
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

fn order(comparator: Option<Callable>) -> Result<Order> {
    comparator.map_or(Ok(Order::default()), |comparator| order_of(comparator.value()))
}

fn listing(cx: &mut Ctx, stream: &Stream, name: &'static str, shape: Container) -> Result<Value> {
    stream.run(cx, name, Goal::Reduce, &Fresh(Listing { items: Items::default(), shape }))
}

fn find(cx: &mut Ctx, stream: &Stream, name: &'static str) -> Result<Value> {
    stream.run(cx, name, Goal::First, &Fresh(Find { kind: stream.kind, found: None }))
}

fn search(cx: &mut Ctx, stream: &Stream, name: &'static str, search: Match) -> Result<Value> {
    stream.run(cx, name, Goal::Search, &Fresh(search))
}
