//! The terminal operations for a chain that the compiler has turned into a loop.

use std::cmp::Ordering;

use super::reductions::{Container, Find, Fold, Listing, Reduce};
use super::terminals::order;
use crate::library::collectors::{Averaging, Summing, Total, collector_of};
use crate::pipeline::{Accumulator, Collector, Kind, Place};
use crate::source::Dialect;
use crate::value::{Callable, Ctx, Items, Result, Value};

/// Whether [`start_terminal`] knows the operation of this name and number of arguments.
pub fn has_accumulator(name: &str, count: usize) -> bool {
    matches!(
        (name, count),
        ("toList" | "findFirst" | "findAny" | "sum" | "average", 0)
            | ("min" | "max", 0 | 1)
            | ("collect", 1)
            | ("reduce", 1 | 2)
    )
}

/// `None` if an argument is wrong. The operation's own member then says how.
pub fn start_terminal(cx: &mut Ctx, terminal: &Place, args: &[Value]) -> Option<Result<Box<dyn Accumulator>>> {
    let (kind, function) = (terminal.kind, |value| Callable::new(value).ok());
    let extreme = |comparator, loses| Some(Reduce::optional(kind, Fold::Extreme(order(comparator).ok()?, loses)));
    Some(Ok(match (terminal.name, args) {
        ("toList", []) => Box::new(Listing { items: Items::default(), shape: Container::List }),
        ("findFirst" | "findAny", []) => Box::new(Find { kind, found: None }),
        ("sum", []) => return Some(Summing(kind).start(cx)),
        ("average", []) => return Some(Averaging(kind).start(cx)),
        ("collect", [collector]) if !collector.is_null() => {
            return Some(collector_of(cx, collector).and_then(|collector| collector.start(cx)));
        }
        ("min", []) => Box::new(extreme(None, Ordering::Greater)?),
        ("max", []) => Box::new(extreme(None, Ordering::Less)?),
        ("min", [comparator]) => Box::new(extreme(Some(function(comparator)?), Ordering::Greater)?),
        ("max", [comparator]) => Box::new(extreme(Some(function(comparator)?), Ordering::Less)?),
        ("reduce", [fold]) => Box::new(Reduce::optional(kind, Fold::Function(function(fold)?))),
        ("reduce", [identity, fold]) => {
            let result = Some(kind.convert(cx.dialect, identity.clone()).ok()?);
            Box::new(Reduce { result, is_optional: false, ..Reduce::optional(kind, Fold::Function(function(fold)?)) })
        }
        _ => return None,
    }))
}

/// What `sum()` gives for integers that add up to this.
#[inline]
pub fn sum_of(dialect: Dialect, kind: Kind, sum: i128) -> Result<Value> {
    Total::of_ints(dialect, kind, sum).narrow_sum()
}
