//! Stages whose stream is thrown away, or put in a variable that nothing reads.

use crate::lint::Lint;
use crate::lint::facts::{Fact, Facts, Operation};
use crate::lint::usage::Role;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    for last in facts.calls().filter(|call| matches!(facts.of(call.id), Fact::Stream(_))) {
        let role = facts.use_of(last.id).role;
        let is_dropped = match role {
            Role::Initializes(id) => {
                facts.usage.holders[id].reads.is_empty() && !facts.usage.holders[id].is_read_elsewhere
            }
            _ => role == Role::Discarded,
        };
        let chain = std::iter::successors(is_dropped.then_some(last), |call| facts.before(call));
        let stage = chain.clone().find(|call| facts.operation(call) != Some(Operation::Setting));
        let Some(stage) = stage.filter(|call| facts.operation(call) == Some(Operation::Stage)) else { continue };
        let start = chain.last().and_then(|first| first.receiver).filter(|it| matches!(facts.of(*it), Fact::Stream(_)));
        let rewrite = match start.and_then(|start| facts.holder(start)) {
            Some(id) if role == Role::Discarded => {
                let name = facts.usage.holders[id].name;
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
