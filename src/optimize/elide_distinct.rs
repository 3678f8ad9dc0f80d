//! `distinct()` on a DISTINCT stream is removed.

use super::{Pass, Rule};
use crate::pipeline::{Flags, Kind, Op, Plan};

static RULE: Rule = Rule { name: "elide-distinct", reason: "the elements are DISTINCT already" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    let mut flags = pass.trusted(plan);
    plan.stages.retain(|stage| {
        let needless = flags.has(Flags::DISTINCT) && matches!(stage.op, Op::Distinct);
        flags = pass.trusted_after(&stage.op, flags);
        // Java's ints stay distinct as doubles, but an `IntStream` here may hold any 64 bits.
        if matches!(stage.op, Op::Convert) && stage.place.kind == Kind::Double {
            flags = flags.without(Flags::DISTINCT);
        }
        if needless {
            pass.fire(&RULE, stage.place);
        }
        !needless
    });
}
