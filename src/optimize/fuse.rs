//! Neighbouring maps become one stage, and so do neighbouring filters. The functions run in the same order on the
//! same elements, so this is always safe.

use super::{Pass, Rule};
use crate::pipeline::{Op, Plan, Stage};

static FUSE_MAPS: Rule = Rule { name: "fuse-maps", reason: "maps in a row run as one stage" };
static FUSE_FILTERS: Rule = Rule { name: "fuse-filters", reason: "filters in a row run as one stage" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    if plan.stages.windows(2).all(|pair| rule_for(&pair[0], &pair[1]).is_none()) {
        return;
    }
    let mut written = std::mem::take(&mut plan.stages).into_iter().peekable();
    while let Some(first) = written.next() {
        let Some(rule) = written.peek().and_then(|next| rule_for(&first, next)) else {
            plan.stages.push(first);
            continue;
        };
        pass.fire(rule, first.place);
        let mut place = first.place;
        let mut parts = vec![first];
        while let Some(next) = written.next_if(|next| rule_for(&parts[0], next).is_some()) {
            place = next.place;
            parts.push(next);
        }
        plan.stages.push(Stage { op: Op::Fused(parts), place });
    }
}

fn rule_for(first: &Stage, second: &Stage) -> Option<&'static Rule> {
    match (&first.op, &second.op) {
        (Op::Map(_), Op::Map(_)) => Some(&FUSE_MAPS),
        (Op::Filter(_), Op::Filter(_)) => Some(&FUSE_FILTERS),
        _ => None,
    }
}
