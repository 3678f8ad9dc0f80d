//! A `peek` on a stream whose size is known, which ends in `count()`.

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::Analysis;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    for (_, call) in analysis.calls().filter(|(_, call)| call.name == "count") {
        // In parallel a barrier runs the stages before it, even for `count()`.
        let Some((flow, _)) = call.on_stream().filter(|(flow, _)| flow.is_sized && !flow.is_parallel) else { continue };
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
