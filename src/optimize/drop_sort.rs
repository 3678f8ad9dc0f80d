//! A sort is removed when the terminal operation gives the same in any order: `count`, `min`, `max`.
//!
//! The sort must be of a primitive stream, where comparing runs no code and cannot fail, and no stage that could
//! notice the order may follow it.

use super::{Pass, Rule, all_inert};
use crate::pipeline::{Goal, Kind, Op, Plan};

static RULE: Rule = Rule { name: "drop-sort", reason: "the result is the same in any order" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    if matches!(pass.goal, Some(Goal::Count | Goal::OrderFree))
        && let Some(at) = plan.stages.iter().rposition(|stage| matches!(stage.op, Op::Sorted(_)))
        && let [sort, later @ ..] = &plan.stages[at..]
        && matches!(&sort.op, Op::Sorted(order) if order.is_natural())
        && sort.place.kind != Kind::Object
        && all_inert(later)
    {
        pass.fire(&RULE, plan.stages.remove(at).place);
    }
}
