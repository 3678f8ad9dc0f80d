//! A sort of which only the first k elements can be read, because `limit` or `findFirst` follows, keeps only those.
//!
//! Fewer comparisons are made, so the order must be one whose comparisons no script can see. Where a key turns out
//! to have effects, or elements to compare through script code, the stage keeps them all. So does a sort that may
//! have no end, so that it stops at the memory limit and does not run for ever.

use super::{Pass, Rule};
use crate::pipeline::{Goal, Op, Plan, Source};

static RULE: Rule = Rule { name: "top-k", reason: "only the first few of the sorted elements are read" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    // How many elements the stages after the current one can read at most.
    let mut wanted = matches!(pass.goal, Some(Goal::First | Goal::Any)).then_some(1u64);
    let is_endless = matches!(&plan.source, Source::Feed(feed) if feed.is_endless());
    let endless = plan.stages.iter().take_while(|stage| is_endless && !matches!(stage.op, Op::Limit(_))).count();
    for stage in plan.stages[endless..].iter_mut().rev() {
        wanted = match (&stage.op, wanted) {
            (Op::Limit(most), _) => Some(wanted.map_or(*most, |wanted| wanted.min(*most))),
            (Op::Skip(count), Some(wanted)) => wanted.checked_add(*count),
            (Op::Map(_) | Op::Peek(_) | Op::Convert | Op::Round | Op::Unordered, _) => wanted,
            (Op::Sorted(order), Some(wanted)) if order.shows_no_effect() => {
                stage.op = Op::TopK(order.clone(), wanted);
                pass.fire(&RULE, stage.place);
                None
            }
            _ => None,
        };
    }
}
