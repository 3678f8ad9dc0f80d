//! `sorted()` on a SORTED stream is removed.
//!
//! A script can see this, as elements that are not held back. Java does the same, so it is part of the language.

use super::{Pass, Rule};
use crate::pipeline::{Flags, Op, Plan};

static RULE: Rule = Rule { name: "elide-sorted", reason: "the elements are SORTED already" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    let mut flags = plan.source_flags;
    plan.stages.retain(|stage| {
        let needless = flags.has(Flags::SORTED) && matches!(&stage.op, Op::Sorted(order) if order.is_natural());
        flags = stage.flags(flags);
        if needless {
            pass.fire(&RULE, stage.place);
        }
        !needless
    });
}
