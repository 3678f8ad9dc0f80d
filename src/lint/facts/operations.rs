//! What each stream operation does to what is known about the stream.

use super::{Call, Fact, Facts, Flow};

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    /// Uses the stream up, and returns a new one.
    Stage,
    /// Returns the same stream.
    Setting,
    Terminal(Appetite),
}

/// How much of a stream a terminal operation asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Appetite {
    All,
    /// At least one element.
    Some,
    /// As much as other code asks for later.
    Deferred,
}

/// What a method of a stream is.
pub fn operation(name: &str, gives_stream: bool) -> Option<Operation> {
    match name {
        "parallel" | "sequential" | "unordered" | "onClose" | "autoClose" | "onComplete" => Some(Operation::Setting),
        _ => terminal(name).map(Operation::Terminal).or(gives_stream.then_some(Operation::Stage)),
    }
}

pub fn terminal(name: &str) -> Option<Appetite> {
    Some(match name {
        "forEach" | "forEachOrdered" | "toList" | "toSet" | "toArray" | "collect" | "reduce" | "foldLeft" | "count"
        | "sum" | "average" | "summaryStatistics" | "min" | "max" | "minBy" | "maxBy" | "joining" | "groupingBy" => {
            Appetite::All
        }
        "toCsv" | "toJson" => Appetite::All,
        "findFirst" | "findAny" | "anyMatch" | "allMatch" | "noneMatch" => Appetite::Some,
        "iterator" | "spliterator" | "consumeAndClose" => Appetite::Deferred,
        _ => return None,
    })
}

fn keeps_size(name: &str) -> bool {
    matches!(name, "map" | "mapToObj" | "mapToInt" | "mapToLong" | "mapToDouble" | "boxed" | "peek")
        || matches!(name, "asLongStream" | "asDoubleStream" | "sorted" | "sortedBy" | "skip" | "limit")
}

/// Whether it passes on only elements that it is given, each at most once.
fn keeps_elements(name: &str) -> bool {
    matches!(name, "filter" | "sorted" | "sortedBy" | "skip" | "limit" | "takeWhile" | "dropWhile" | "boxed")
}

fn may_end_early(name: &str) -> bool {
    matches!(name, "limit" | "takeWhile" | "takeWhileInclusive" | "gather" | "zip")
}

/// The stream that a stage or a setting returns.
pub fn flow_after(facts: &Facts, mut flow: Flow, operation: Operation, call: &Call) -> Flow {
    let name = call.name;
    if operation == Operation::Stage && !keeps_size(name) {
        flow.is_sized = false;
    }
    if operation == Operation::Stage {
        flow.is_distinct = name == "distinct" || flow.is_distinct && keeps_elements(name);
    }
    // A lambda that throws or exits may be there to end the stream.
    if may_end_early(name) || facts.use_of(call.id).may_abort {
        flow.endless_source = None;
    }
    match name {
        "parallel" | "sequential" => flow.is_parallel = name == "parallel",
        "peek" => flow.last_peek = Some(call.span),
        "sorted" | "sortedBy" => {
            flow.stuck_barrier = flow.stuck_barrier.or(flow.endless_source.map(|source| (call.span, source)));
        }
        _ => {}
    }
    flow
}

pub fn result_of_terminal(name: &str) -> Fact {
    match name {
        "toList" | "toSet" => Fact::Collection { is_sized: true, is_unsynchronized: false },
        _ => Fact::Unknown,
    }
}
