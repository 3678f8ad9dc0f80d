//! A barrier or a terminal operation that waits for the end of an infinite source.

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Appetite, Fact, Operation};
use crate::inspect::lint::survey::Role;
use crate::source::Span;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    // Under a `catch`, an exception may be the way that the stream is meant to end.
    for chain in analysis.chains.iter().filter(|chain| !chain.site.context.is_caught) {
        for call in &chain.calls {
            let Some((flow, Operation::Terminal(appetite))) = call.on_stream() else { continue };
            if appetite == Appetite::Deferred || call.name == "count" && flow.is_sized {
                continue;
            }
            let needs_all = appetite == Appetite::All && !analysis.survey.aborts.any_within(call.span);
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
        if let (Role::Iterated, Fact::Stream(flow)) = (chain.site.role, chain.result) {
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
