//! A file that is opened, and neither closed nor handed to code that could close it.

use std::collections::HashSet;

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Call, Chain, Fact, Operation, operation};
use crate::inspect::lint::survey::Role;
use crate::source::Span;
use crate::syntax::ast::{ExpressionKind, LambdaBody, LinkKind};

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    let released: HashSet<Span> = analysis.chains.iter().flat_map(|chain| released_by(analysis, chain)).collect();
    for chain in &analysis.chains {
        for fact in std::iter::once(chain.start).chain(chain.calls.iter().map(|call| call.result)) {
            if let Some(span) = fact.opened_at().filter(|span| !released.contains(span)) {
                let shorter = if matches!(fact, Fact::Stream(_)) { ", or add `.autoClose()`" } else { "" };
                let code = analysis.survey.quote(span);
                lints.push(lint(span, format!("open it in `try (var resource = {code}) {{ ... }}`{shorter}")));
            }
        }
        for [opening, next] in chain.calls.array_windows() {
            if maps_to_open_streams(analysis, opening) && only_consumes(analysis, next) {
                let rewrite = "use `flatMap`, which closes each inner stream, or `Files.lines(path, function)`";
                lints.push(lint(opening.span, rewrite.into()));
            }
        }
    }
}

fn lint(span: Span, rewrite: String) -> Lint {
    Lint {
        name: "resource-never-closed",
        span,
        message: "this file is never closed".into(),
        reason: "a file stays open until it is closed, even after it has been read to its end",
        rewrite,
        related: None,
    }
}

/// The files that a chain closes, or passes to code that is not followed.
fn released_by(analysis: &Analysis, chain: &Chain) -> Vec<Span> {
    let is_handed_on = match chain.site.role {
        Role::Initializes(id) => {
            let variable = &analysis.survey.variables[id];
            variable.is_read_elsewhere || variable.is_reassigned
        }
        role => role == Role::HandedOn,
    };
    let is_captured = matches!(&chain.site.expression.kind, ExpressionKind::Chain { links, .. }
        if links.iter().any(|link| matches!(&link.kind, LinkKind::MethodReference(name) if name.text == "close")));
    let closing = chain.calls.iter().filter(|call| matches!(call.name, "close" | "consumeAndClose" | "autoClose"));
    let facts = closing.map(|call| call.receiver).chain(is_handed_on.then_some(chain.result));
    let captured = is_captured.then(|| chain.calls.last().map_or(chain.start, |call| call.result));
    facts.chain(captured).filter_map(Fact::opened_at).collect()
}

/// Whether a call is `map(Files::lines)` or `map(path -> Files.lines(path))`.
fn maps_to_open_streams<'a>(analysis: &Analysis<'a>, call: &Call<'a>) -> bool {
    let ("map" | "mapToObj", [function], Some(_)) = (call.name, call.arguments, call.on_stream()) else { return false };
    if let ExpressionKind::Lambda(lambda) = &function.kind
        && let LambdaBody::Expression(body) = &lambda.body
    {
        let closes = |chain: &Chain| chain.calls.iter().any(|call| call.name == "autoClose");
        return analysis.chain_of(body).is_some_and(|chain| chain.result.opened_at().is_some() && !closes(chain));
    }
    matches!(analysis.method_reference(function), Some((Fact::Class("Files"), "lines" | "list" | "walk")))
}

/// Whether a call maps each stream to the result of a terminal operation, as `mapToLong(Stream::count)` does.
fn only_consumes<'a>(analysis: &Analysis<'a>, call: &Call<'a>) -> bool {
    let reference = call.arguments.first().and_then(|function| analysis.method_reference(function));
    call.name.starts_with("map")
        && matches!(reference, Some((Fact::Class("Stream"), name)) if matches!(operation(name), Some(Operation::Terminal(_))))
}
