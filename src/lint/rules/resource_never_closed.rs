//! A file that is opened, and neither closed nor handed to code that could close it.

use std::collections::HashSet;

use crate::analyze::tree::ExpressionId;
use crate::lint::Lint;
use crate::lint::calls::{Call, Forward, lambda};
use crate::lint::facts::{Fact, Facts, terminal};
use crate::lint::usage::Role;
use crate::source::Span;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let released = facts.expressions().filter(|id| is_released(facts, *id));
    let released: HashSet<Span> = released.filter_map(|id| facts.of(id).opened_at()).collect();
    // These come first, since only the first finding at a place is kept.
    for call in facts.calls().filter(|call| call.name == "lines") {
        if let Some(Fact::File(span)) = call.receiver.map(|reader| facts.of(reader))
            && !released.contains(&span)
        {
            let rewrite = format!("open the reader in `try (var reader = {}) {{ ... }}`", facts.quote(span));
            lints.push(Lint {
                message: "this reader is never closed".into(),
                related: Some((call.span, "closing this stream leaves its reader open")),
                ..lint(span, rewrite + ", and call `reader.lines()` inside")
            });
        }
    }
    for id in facts.expressions() {
        if let Some(span) = facts.of(id).opened_at().filter(|span| !released.contains(span)) {
            let shorter = if matches!(facts.of(id), Fact::Stream(_)) { ", or add `.autoClose()`" } else { "" };
            let code = facts.quote(span);
            lints.push(lint(span, format!("open it in `try (var resource = {code}) {{ ... }}`{shorter}")));
        }
    }
    for call in facts.calls().filter(|call| maps_to_open_streams(facts, call)) {
        if facts.after(call.id).is_some_and(|next| only_consumes(facts, &next)) {
            let rewrite = "use `flatMap`, which closes each inner stream, or `Files.lines(path, function)`";
            lints.push(lint(call.span, rewrite.into()));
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

/// Whether a value is closed here, or passed to code that is not followed.
fn is_released(facts: &Facts, id: ExpressionId) -> bool {
    match facts.use_of(id).role {
        Role::Initializes(holder) => {
            let holder = &facts.usage.holders[holder];
            holder.is_read_elsewhere || holder.is_reassigned
        }
        Role::Receiver(user) => {
            let name = facts.call(user).map(|it| it.name).or_else(|| Some(Forward::of(facts.tree, user)?.name));
            matches!(name, Some("close" | "consumeAndClose" | "autoClose"))
        }
        Role::Argument(_) | Role::Resource | Role::HandedOn => true,
        Role::Discarded | Role::Assigned | Role::Iterated => false,
    }
}

/// Whether a call is `map(Files::lines)` or `map(path -> Files.lines(path))`.
fn maps_to_open_streams(facts: &Facts, call: &Call) -> bool {
    let ("map" | "mapToObj", &[function], Some(_)) = (call.name, call.arguments, facts.on_stream(call)) else {
        return false;
    };
    if let Some(result) = lambda(facts.tree, function).and_then(|body| facts.tree.sole_result(body)) {
        let mut chain = std::iter::successors(facts.call(result), |call| facts.before(call));
        return facts.of(result).opened_at().is_some() && chain.all(|call| call.name != "autoClose");
    }
    Forward::of(facts.tree, function)
        .is_some_and(|it| matches!(it.name, "lines" | "list" | "walk") && it.is_of("Files"))
}

/// Whether a call maps each stream to the result of a terminal operation, as `mapToLong(Stream::count)` does.
fn only_consumes(facts: &Facts, call: &Call) -> bool {
    let forward = call.arguments.first().and_then(|function| Forward::of(facts.tree, *function));
    call.name.starts_with("map") && forward.is_some_and(|it| it.receiver.is_none() && terminal(it.name).is_some())
}
