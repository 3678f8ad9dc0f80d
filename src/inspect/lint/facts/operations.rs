//! What each stream operation does to what is known about the stream.

use super::{Call, Fact, Flow};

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

pub fn operation(name: &str) -> Option<Operation> {
    Some(match name {
        _ if keeps_size(name) || may_end_early(name) || passes_on_lazily(name) => Operation::Stage,
        "parallel" | "sequential" | "unordered" | "onClose" | "autoClose" | "onComplete" => Operation::Setting,
        "forEach" | "forEachOrdered" | "toList" | "toSet" | "toArray" | "collect" | "reduce" | "foldLeft" | "count"
        | "sum" | "average" | "summaryStatistics" | "min" | "max" | "minBy" | "maxBy" | "joining" | "groupingBy" => {
            Operation::Terminal(Appetite::All)
        }
        "toCsv" | "toJson" => Operation::Terminal(Appetite::All),
        "findFirst" | "findAny" | "anyMatch" | "allMatch" | "noneMatch" => Operation::Terminal(Appetite::Some),
        "iterator" | "spliterator" | "consumeAndClose" => Operation::Terminal(Appetite::Deferred),
        _ => return None,
    })
}

fn keeps_size(name: &str) -> bool {
    matches!(name, "map" | "mapToObj" | "mapToInt" | "mapToLong" | "mapToDouble" | "boxed" | "peek")
        || matches!(name, "asLongStream" | "asDoubleStream" | "sorted" | "sortedBy" | "skip" | "limit")
}

fn may_end_early(name: &str) -> bool {
    matches!(name, "limit" | "takeWhile" | "takeWhileInclusive" | "gather" | "zip")
}

fn passes_on_lazily(name: &str) -> bool {
    matches!(name, "filter" | "distinct" | "distinctBy" | "dropWhile" | "pairMap" | "groupRuns" | "append" | "prepend")
        || matches!(name, "flatMap" | "flatMapToInt" | "flatMapToLong" | "flatMapToDouble")
        || matches!(name, "mapMulti" | "mapMultiToInt" | "mapMultiToLong" | "mapMultiToDouble")
}

/// The stream that a stage or a setting returns.
pub fn flow_after(mut flow: Flow, call: &Call) -> Flow {
    let name = call.name;
    if operation(name) == Some(Operation::Stage) && !keeps_size(name) {
        flow.is_sized = false;
    }
    if may_end_early(name) {
        flow.endless_source = None;
    }
    match name {
        "parallel" | "sequential" => flow.is_parallel = name == "parallel",
        "boxed" | "mapToObj" => flow.is_boxed = true,
        _ if ["ToInt", "ToLong", "ToDouble"].iter().any(|suffix| name.ends_with(suffix)) => flow.is_boxed = false,
        "peek" => flow.last_peek = Some(call.span),
        "sorted" | "sortedBy" => {
            flow.stuck_barrier = flow.stuck_barrier.or(flow.endless_source.map(|source| (call.span, source)));
        }
        _ => {}
    }
    flow
}

pub fn result_of_terminal(name: &str) -> Fact<'static> {
    match name {
        "toList" | "toSet" => Fact::Collection { is_sized: true, is_unsynchronized: false },
        _ => Fact::Unknown,
    }
}
