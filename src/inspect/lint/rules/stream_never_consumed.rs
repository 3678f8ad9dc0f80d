//! Stages whose stream is thrown away, or put in a variable that nothing reads.

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Fact, Operation};
use crate::inspect::lint::survey::Role;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    for chain in analysis.chains.iter().filter(|chain| matches!(chain.result, Fact::Stream(_))) {
        let is_dropped = match chain.site.role {
            Role::Initializes(id) => {
                let variable = &analysis.survey.variables[id];
                variable.reads == 0 && !variable.is_read_elsewhere
            }
            role => role == Role::Discarded,
        };
        let stage = chain.calls.iter().rfind(|call| matches!(call.on_stream(), Some((_, Operation::Stage))));
        let Some(stage) = stage.filter(|_| is_dropped) else { continue };
        let rewrite = match chain.site.variable.filter(|_| matches!(chain.start, Fact::Stream(_))) {
            Some(id) if chain.site.role == Role::Discarded => {
                let name = analysis.survey.quote(analysis.survey.variables[id].name.span);
                format!("a stage returns a new stream: keep it, as in `{name} = {name}.{}(...)`", stage.name)
            }
            _ => "end the pipeline with a terminal operation, such as `toList()` or `forEach(...)`".into(),
        };
        lints.push(Lint {
            name: "stream-never-consumed",
            span: stage.span,
            message: format!("`{}` never runs: this stream is not consumed", stage.name),
            reason: "stages are lazy, and do nothing until a terminal operation pulls elements through them",
            rewrite,
            related: None,
        });
    }
}
