//! The operation that runs a plan.

use super::{Collector, Place};

#[derive(Clone, Copy)]
pub struct Terminal<'a> {
    pub place: Place,
    pub goal: Goal,
    pub collector: &'a dyn Collector,
}

/// What the optimizer and the parallel runner may assume about a terminal operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Only the number of elements matters.
    Count,
    /// Only the first element matters.
    First,
    /// Any one element will do. Where that costs nothing, it is the first.
    Any,
    /// It may stop before the end.
    Search,
    /// It takes every element, and neither its result nor a failure depends on their order.
    OrderFree,
    /// It takes every element. Chunks may be accumulated apart and merged in order.
    Reduce,
    /// It takes every element, one at a time and in order.
    InOrder,
}

impl Goal {
    pub fn may_short_circuit(self) -> bool {
        matches!(self, Goal::First | Goal::Any | Goal::Search)
    }
}
