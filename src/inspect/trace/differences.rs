//! Remarks on where a run differs from what Java would do.

use super::{Kind, Pipeline, Step, Trace};
use crate::inspect::call::places;
use crate::inspect::lint;
use crate::optimize::Firing;
use crate::source::{SourceId, Sources, Span};
use crate::syntax;

/// Adds each pipeline's remarks after its result.
pub fn add(trace: &mut Trace) {
    let races = if trace.pipelines.iter().any(|it| it.outline.parallel) { races(&trace.sources) } else { Vec::new() };
    for (index, pipeline) in trace.pipelines.iter().enumerate() {
        let Some(last) = trace.steps.iter().rposition(|step| step.pipeline == Some(index)) else { continue };
        let ending = trace.steps.iter().rposition(|step| step.pipeline == Some(index) && step.kind == Kind::End);
        let at = ending.unwrap_or(last) + 1;
        let remark =
            |text| Step { kind: Kind::Differs, pipeline: Some(index), text, worker: "main".into(), ..Step::default() };
        let own: Vec<_> = trace.steps.iter().filter(|step| step.pipeline == Some(index)).collect();
        let rules = pipeline.outline.fired.iter().filter_map(own_rule);
        let mut texts: Vec<_> = rules.chain(in_parallel(pipeline, &own, &races)).collect();
        texts.dedup();
        trace.steps.splice(at..at, texts.into_iter().map(remark));
    }
}

/// What Java would do where a rule of leat's own has fired. Fused stages are shown apart, as Java runs them.
fn own_rule(Firing { rule, place }: &Firing) -> Option<String> {
    let java = match rule.name {
        "top-k" => "Java sorts all the elements, while leat only finds the first few",
        "drop-sort" => "Java runs the sort, and holds every element back for it",
        "slice-source" if place.name == "skip" => "Java pulls each skipped element, and drops it",
        _ => return None,
    };
    Some(format!("{java} (leat's own rule {}); the result is the same", rule.name))
}

/// The remarks on a parallel pipeline, whose `steps` these are.
fn in_parallel(pipeline: &Pipeline, steps: &[&Step], races: &[(Span, String)]) -> Vec<String> {
    if !pipeline.outline.parallel {
        return Vec::new();
    }
    let remarks = [own_splitting(pipeline, steps), unused_combiner(pipeline), first_for_any(pipeline, steps)];
    remarks.into_iter().flatten().map(str::to_owned).chain(race(pipeline, races)).collect()
}

/// Says where the elements were not shared among threads as the JDK would share them.
fn own_splitting(pipeline: &Pipeline, steps: &[&Step]) -> Option<&'static str> {
    let first_chunk = steps.iter().position(|step| step.chunk.is_some());
    if pipeline.is_halved {
        // The tree covers only what follows the last stateful stage, so chunks before its first split are not the JDK's.
        let first_split = steps.iter().position(|step| step.kind == Kind::Split)?;
        return (first_chunk? < first_split).then_some(
            "the chunks before the last stateful stage are leat's own, and are taken in order; \
             Java splits its source in halves",
        );
    }
    if first_chunk.is_some() {
        return Some("these chunks are leat's own, and are taken in order; Java splits its source in halves");
    }
    steps.iter().any(|step| step.kind == Kind::Pull).then_some(
        "leat runs this on one thread; Java splits the source all the same, and may run each part on another thread",
    )
}

fn unused_combiner(Pipeline { outline, .. }: &Pipeline) -> Option<&'static str> {
    outline.written.iter().any(|line| line.has_combiner).then_some(
        "leat gives all the elements to one state of the gatherer; Java starts a state for each part, and joins them \
         with the combiner",
    )
}

fn first_for_any(Pipeline { outline, is_halved, .. }: &Pipeline, steps: &[&Step]) -> Option<&'static str> {
    let is_answered = outline.terminal?.name == "findAny" && steps.iter().any(|step| step.kind == Kind::Arrive);
    is_answered.then_some(if *is_halved {
        "leat's findAny gives the same element in every run; Java's gives the one that any thread finds first"
    } else {
        "leat's findAny gives the first element here; Java's gives the one that any thread finds first"
    })
}

fn race(Pipeline { outline, .. }: &Pipeline, races: &[(Span, String)]) -> Option<String> {
    let functions = outline.written.iter().flat_map(|line| line.functions.iter().copied());
    let code: Vec<_> = places(outline).map(|place| place.span).chain(functions).collect();
    let lies_in =
        |race: &Span, code: &Span| race.source == code.source && code.start <= race.start && race.end <= code.end;
    let (_, message) = races.iter().find(|(race, _)| code.iter().any(|it| lies_in(race, it)))?;
    Some(format!(
        "{message}. leat's lists and maps lose no update in such a race, but Java's can lose elements or throw, \
         and a plain counter can lose counts in both"
    ))
}

/// Where the lint for shared state fires, and its message. The inputs of a session are read as one script.
fn races(sources: &Sources) -> Vec<(Span, String)> {
    let (mut script, mut starts) = (String::new(), Vec::new());
    for source in (0..).map_while(|id| sources.get(SourceId(id))) {
        starts.push(script.len() as u32);
        script += &format!("{}\n;", source.text);
    }
    let lints = syntax::parse(&script, SourceId(0)).map(|tree| lint::check(&tree, &script)).unwrap_or_default();
    let placed = |lint::Lint { span, message, .. }| {
        let id = starts.iter().rposition(|start| *start <= span.start)?;
        Some((
            Span { source: SourceId(id as u32), start: span.start - starts[id], end: span.end - starts[id] },
            message,
        ))
    };
    lints.into_iter().filter(|lint| lint.name == "shared-state-in-parallel").filter_map(placed).collect()
}
