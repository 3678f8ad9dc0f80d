//! `distinct()` on a SORTED stream compares each element with the one before it, and keeps no hash set.
//!
//! That is right for numbers and strings. An object's `compareTo` may disagree with its `equals`, so the stage still
//! hashes any object that reaches it.

use super::{Pass, Rule};
use crate::pipeline::{Flags, Op, Plan};

static RULE: Rule =
    Rule { name: "distinct-adjacent", reason: "the elements are SORTED, so equal ones are neighbours: no hash set" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    let mut flags = pass.trusted(plan);
    for stage in &mut plan.stages {
        if flags.has(Flags::SORTED) && matches!(stage.op, Op::Distinct) {
            stage.op = Op::DistinctAdjacent;
            pass.fire(&RULE, stage.place);
        }
        flags = pass.trusted_after(&stage.op, flags);
    }
}
