//! A barrier or a terminal operation that waits for the end of an infinite source.

use crate::lint::Lint;
use crate::lint::facts::{Appetite, Fact, Facts, Operation};
use crate::lint::usage::Role;
use crate::source::Span;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    // Under a `catch`, an exception may be the way that the stream is meant to end.
    let is_uncaught = |id| !facts.use_of(id).context.is_caught;
    for call in facts.calls().filter(|call| is_uncaught(call.id)) {
        let Some((flow, Operation::Terminal(appetite))) = facts.on_stream(&call) else { continue };
        if appetite == Appetite::Deferred || call.name == "count" && flow.is_sized {
            continue;
        }
        let needs_all = appetite == Appetite::All && !facts.use_of(call.id).may_abort;
        match (flow.stuck_barrier, flow.endless_source) {
            (Some((barrier, source)), _) => lints.push(stuck(barrier, source)),
            (None, Some(source)) if needs_all => lints.push(lint(
                call.span,
                format!("`{}` never finishes on an infinite stream", call.name),
                "this operation runs until the source has no more elements",
                source,
            )),
            _ => {}
        }
    }
    for id in facts.expressions().filter(|id| is_uncaught(*id)) {
        if let (Role::Iterated, Fact::Stream(flow)) = (facts.use_of(id).role, facts.of(id)) {
            lints.extend(flow.stuck_barrier.map(|(barrier, source)| stuck(barrier, source)));
        }
    }
}

fn stuck(barrier: Span, source: Span) -> Lint {
    let reason = "sorting holds every element before it passes one on, so no later stage can stop the source";
    lint(barrier, "an infinite stream cannot be sorted".into(), reason, source)
}

fn lint(span: Span, message: String, reason: &'static str, source: Span) -> Lint {
    Lint {
        name: "endless-stream",
        span,
        message,
        reason,
        rewrite: "put `limit(n)` or `takeWhile(...)` before it".into(),
        related: Some((source, "this source never ends")),
    }
}
