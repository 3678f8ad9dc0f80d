//! A lambda in a parallel pipeline that changes, with no lock, something declared outside it.

use std::collections::HashSet;

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Call, Chain, Fact, Operation};
use crate::inspect::lint::survey::{Context, VariableId, encloses};
use crate::source::Span;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    let survey = analysis.survey;
    let functions: HashSet<Span> = analysis.chains.iter().flat_map(parallel_functions).collect();
    let is_racing = |id: VariableId, context: Context| {
        functions.contains(&context.function)
            && !context.is_synchronized
            && !encloses(context.function, survey.variables[id].name.span)
    };
    let mut report = |id: VariableId, span: Span, rewrite: &str| {
        let declared = survey.variables[id].name.span;
        lints.push(Lint {
            name: "shared-state-in-parallel",
            span,
            message: format!("several threads change `{}` at once", survey.quote(declared)),
            reason: "a parallel pipeline runs this on many threads, so updates can be lost or come in any order",
            rewrite: rewrite.into(),
            related: Some((declared, "all the threads share this")),
        });
    };
    for change in survey.changes.iter().filter(|change| is_racing(change.variable, change.context)) {
        report(
            change.variable,
            change.span,
            "compute the value with `sum()`, `count()` or `reduce(...)`, or use an `AtomicLong`",
        );
    }
    for chain in analysis.chains.iter().filter(|chain| is_unsynchronized(chain.start)) {
        let (Some(id), span) = (chain.site.variable, chain.site.expression.span) else { continue };
        let is_changed = match analysis.method_reference(chain.site.expression) {
            Some((receiver, name)) => is_unsynchronized(receiver) && is_mutator(name) && functions.contains(&span),
            None => chain.calls.first().is_some_and(|call| is_mutator(call.name)) && is_racing(id, chain.site.context),
        };
        if is_changed {
            report(id, span, "let the pipeline build the result, with `toList()` or `collect(...)`");
        }
    }
}

/// The arguments of a chain that several threads may call at once.
fn parallel_functions(chain: &Chain) -> Vec<Span> {
    let mut functions = Vec::new();
    // Only the terminal operation settles whether the stages before it run in parallel.
    let mut is_parallel = false;
    for call in chain.calls.iter().rev() {
        if let Some((flow, Operation::Terminal(_))) = call.on_stream() {
            is_parallel = flow.is_parallel && !matches!(call.name, "iterator" | "spliterator" | "consumeAndClose");
        }
        if is_parallel && is_concurrent(call) {
            functions.extend(call.arguments.iter().map(|argument| argument.span));
        }
        is_parallel &= matches!(call.receiver, Fact::Stream(_));
    }
    functions
}

fn is_concurrent(call: &Call) -> bool {
    match call.on_stream() {
        Some((_, operation)) => operation != Operation::Setting && !matches!(call.name, "forEachOrdered" | "foldLeft"),
        None => call.name == "generate",
    }
}

fn is_unsynchronized(fact: Fact) -> bool {
    matches!(fact, Fact::Unsynchronized | Fact::Collection { is_unsynchronized: true, .. })
}

fn is_mutator(name: &str) -> bool {
    ["add", "put", "remove", "offer", "poll", "compute"].iter().any(|verb| name.starts_with(verb))
        || matches!(name, "push" | "pop" | "merge" | "append" | "insert" | "clear")
}
