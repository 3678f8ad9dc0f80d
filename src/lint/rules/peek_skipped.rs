//! A `peek` on a stream whose size is known, which ends in `count()`.

use crate::lint::Lint;
use crate::lint::facts::Facts;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    for call in facts.calls().filter(|call| call.name == "count") {
        // In parallel a barrier runs the stages before it, even for `count()`.
        let Some((flow, _)) = facts.on_stream(&call).filter(|(flow, _)| flow.is_sized && !flow.is_parallel) else {
            continue;
        };
        lints.extend(flow.last_peek.map(|span| Lint {
            name: "peek-skipped",
            span,
            message: "this `peek` never runs".into(),
            reason: "no stage changes the size unpredictably, so `count()` answers without running any",
            rewrite: "do the work in `forEach(...)`, or count with `toList().size()`".into(),
            related: Some((call.span, "this takes the size from the source")),
        }));
    }
}
