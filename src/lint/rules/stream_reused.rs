//! A stream in a variable that is used when it has certainly been used before.

use std::collections::HashSet;

use crate::analyze::tree::ExpressionId;
use crate::lint::Lint;
use crate::lint::calls::lambda;
use crate::lint::facts::{Fact, Facts, Operation};
use crate::lint::usage::{RegionId, Role, Use};
use crate::source::Span;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let (usage, per_element) = (&facts.usage, functions_run_per_element(facts));
    // For each variable, the use that has run by the time control gets here.
    let mut first_uses: Vec<Option<(RegionId, Span)>> = vec![None; usage.holders.len()];
    for id in facts.expressions() {
        let Use { role, context, holder: Some(position), .. } = facts.use_of(id) else { continue };
        let holder = &usage.holders[position];
        if role == Role::Assigned {
            first_uses[position] = None;
        }
        let is_own = holder.home.is_some_and(|home| home.body == context.body);
        let is_unsettled = holder.is_assigned_elsewhere || holder.is_reassigned && !is_own;
        if is_unsettled || holder.name.is_empty() || !is_used_up(facts, id) {
            continue;
        }
        let (name, span, region) = (holder.name, facts.chain_span(id), usage.regions[context.region]);
        if let Some((_, first)) = first_uses[position].filter(|(first, _)| usage.encloses(*first, context.region)) {
            let related = Some((first, "it is used up here"));
            lints.push(lint(span, format!("the stream `{name}` has already been used"), related));
            continue;
        }
        first_uses[position] = Some((context.region, span));
        let is_repeated = !region.may_jump && (region.is_loop || per_element.contains(&context.region));
        let is_fresh = holder.home.is_some_and(|home| usage.encloses(context.region, home.region));
        if is_repeated && !holder.is_reassigned && !is_fresh {
            let related = Some((holder.span, "it is created only once"));
            lints.push(lint(span, format!("the stream `{name}` is used again each time this code runs"), related));
        }
    }
}

fn lint(span: Span, message: String, related: Option<(Span, &'static str)>) -> Lint {
    Lint {
        name: "stream-reused",
        span,
        message,
        reason: "a stream can be used once; a second use throws `IllegalStateException`",
        rewrite: "create a new stream for each use, or keep the elements with `toList()` and stream that list".into(),
        related,
    }
}

fn is_used_up(facts: &Facts, mut id: ExpressionId) -> bool {
    if !matches!(facts.of(id), Fact::Stream(_)) {
        return false;
    }
    while let Some(call) = facts.after(id) {
        match facts.operation(&call) {
            Some(Operation::Setting) => id = call.id,
            operation => return operation.is_some(),
        }
    }
    match facts.use_of(id).role {
        Role::Argument(call) => facts.call(call).is_some_and(|call| call.name == "concat" && call.receiver.is_none()),
        role => role == Role::Iterated,
    }
}

/// The lambdas that a pipeline calls for every element.
fn functions_run_per_element(facts: &Facts) -> HashSet<RegionId> {
    let calls = facts.calls().filter(|call| {
        matches!(call.name, "map" | "mapToObj" | "flatMap" | "filter" | "forEach")
            && facts.on_stream(call).is_some_and(|(flow, _)| !flow.may_be_single)
    });
    let bodies = calls.flat_map(|call| call.arguments).filter_map(|function| lambda(facts.tree, *function));
    bodies.filter_map(|body| facts.usage.bodies.get(&body).copied()).collect()
}
