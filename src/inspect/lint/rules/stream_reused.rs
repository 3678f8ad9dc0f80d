//! A stream in a variable that is used when it has certainly been used before.

use std::collections::HashSet;

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Chain, Fact, Operation};
use crate::inspect::lint::survey::{Role, Site, encloses};
use crate::source::Span;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    let survey = analysis.survey;
    let (joined, repeated) = (concatenated_streams(analysis), functions_run_per_element(analysis));
    // For each variable, the use that has run by the time control gets here.
    let mut first_uses: Vec<Option<&Site>> = vec![None; survey.variables.len()];
    for chain in &analysis.chains {
        let site = chain.site;
        let (span, context) = (site.expression.span, site.context);
        let Some(id) = site.variable else { continue };
        let variable = &survey.variables[id];
        if site.role == Role::Assigned {
            first_uses[id] = None;
        }
        let is_unsettled =
            variable.is_assigned_elsewhere || variable.is_reassigned && variable.function != context.function;
        if is_unsettled || !uses_up_variable(chain, &joined) {
            continue;
        }
        let name = survey.quote(variable.name.span);
        let is_repeated =
            context.is_loop && !survey.jumps.any_within(context.region) || repeated.contains(&context.region);
        if let Some(first) = first_uses[id].filter(|first| encloses(first.context.region, span)) {
            let related = Some((first.expression.span, "it is used up here"));
            lints.push(lint(span, format!("the stream `{name}` has already been used"), related));
            continue;
        }
        first_uses[id] = Some(site);
        if is_repeated && !variable.is_reassigned && !encloses(context.region, variable.name.span) {
            let related = Some((variable.name.span, "it is created only once"));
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

fn uses_up_variable(chain: &Chain, joined: &HashSet<Span>) -> bool {
    let mut operations = chain.calls.iter().map(|call| call.on_stream().map(|(_, operation)| operation));
    let site = chain.site;
    matches!(chain.start, Fact::Stream(_))
        && match operations.find(|operation| *operation != Some(Operation::Setting)) {
            Some(operation) => operation.is_some(),
            None => site.role == Role::Iterated || joined.contains(&site.expression.span),
        }
}

fn concatenated_streams(analysis: &Analysis) -> HashSet<Span> {
    let joins = analysis.calls().filter(|(_, call)| call.name == "concat" && matches!(call.receiver, Fact::Class(_)));
    joins.flat_map(|(_, call)| call.arguments).map(|part| part.span).collect()
}

/// The lambdas that a pipeline calls for every element, and that always run to their end.
fn functions_run_per_element(analysis: &Analysis) -> HashSet<Span> {
    let survey = analysis.survey;
    let calls = analysis.calls().filter(|(_, call)| {
        matches!(call.name, "map" | "mapToObj" | "flatMap" | "filter" | "forEach")
            && call.on_stream().is_some_and(|(flow, _)| !flow.may_be_single)
    });
    let functions = calls.flat_map(|(_, call)| call.arguments).map(|function| function.span);
    functions.filter(|&span| !survey.jumps.any_within(span)).collect()
}
