//! `max(Integer::max)` and its relatives, which pass a function of two numbers where a comparator belongs.

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Fact};

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    let survey = analysis.survey;
    for (_, call) in analysis.calls() {
        let takes_comparator = matches!(call.name, "max" | "min" | "maxBy" | "minBy" | "sorted" | "sort");
        let is_library = call.on_stream().is_some() || !survey.functions.contains_key(call.name);
        let Some(argument) = call.arguments.last().filter(|_| takes_comparator && is_library) else { continue };
        if let Some((Fact::Class("Integer" | "Long" | "Double" | "Math"), "max" | "min" | "sum")) =
            analysis.method_reference(argument)
        {
            lints.push(Lint {
                name: "not-a-comparator",
                span: argument.span,
                message: format!("`{}` is not a comparator", survey.quote(argument.span)),
                reason: "its result is read as an order, where any positive number means that the first is greater",
                rewrite: "write `Comparator.naturalOrder()`".into(),
                related: None,
            });
        }
    }
}
