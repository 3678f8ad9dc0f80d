//! A trace for tools, and for the page. `docs/trace.md` describes the format.

use serde_json::{Value as Json, json};

use super::{Column, Part, Pipeline, Step, Trace};
use crate::inspect::call::{code, function, settings_after};
use crate::optimize::{Firing, Line};
use crate::pipeline::Flags;
use crate::source::{SourceId, Span};

impl Trace {
    pub fn json(&self) -> String {
        format!("{:#}\n", self.to_json())
    }

    pub(super) fn to_json(&self) -> Json {
        let shown = self.shown_sources();
        let sources = shown.iter().filter_map(|id| self.sources.get(*id));
        let writer = Writer { trace: self, shown: &shown };
        json!({
            "version": 1,
            "sources": sources.map(|source| json!({ "name": source.name, "text": source.text })).collect::<Json>(),
            "pipelines": self.pipelines.iter().map(|pipeline| writer.pipeline(pipeline)).collect::<Json>(),
            "steps": self.steps.iter().map(|step| writer.step(step)).collect::<Json>(),
            "legend": self.legend.iter().map(|it| json!({ "label": it.label, "value": it.value })).collect::<Json>(),
        })
    }

    /// The sources that hold a traced stage, or else the latest. A session's other inputs stay out.
    fn shown_sources(&self) -> Vec<SourceId> {
        let columns = || self.pipelines.iter().flat_map(|pipeline| &pipeline.columns);
        let all = (0..).map(SourceId).take_while(|id| self.sources.get(*id).is_some());
        let used: Vec<_> = all.clone().filter(|id| columns().any(|column| column.place.span.source == *id)).collect();
        if used.is_empty() { all.last().into_iter().collect() } else { used }
    }
}

struct Writer<'a> {
    trace: &'a Trace,
    shown: &'a [SourceId],
}

impl Writer<'_> {
    fn pipeline(&self, Pipeline { outline, columns, parts, .. }: &Pipeline) -> Json {
        let plan = |lines: &[Line]| {
            let stage = |label: &str, index, flags: Flags| json!({ "label": label, "index": index, "flags": flags.names().collect::<Json>() });
            let reader = outline.terminal.map_or("iterator", |place| place.name);
            let stages = lines.iter().map(|line| stage(&line.label, line.place.index as usize, line.flags));
            stages.chain([stage(reader, outline.written.len(), Flags::NONE)]).collect::<Json>()
        };
        let rule =
            |Firing { rule, place }: &Firing| json!({ "name": rule.name, "on": place.name, "reason": rule.reason });
        let part = |it: &Part| json!({ "whole": it.whole, "size": it.size, "label": it.label, "cut": it.is_cut });
        json!({
            "parallel": outline.parallel,
            "parts": parts.iter().map(part).collect::<Json>(),
            "columns": columns.iter().map(|column| self.column(column)).collect::<Json>(),
            "written": plan(&outline.written),
            "rules": outline.fired.iter().map(rule).collect::<Json>(),
            "optimized": plan(&outline.optimized),
        })
    }

    fn column(&self, column: &Column) -> Json {
        let (sources, place) = (&self.trace.sources, &column.place);
        let own = if column.is_detail { function(sources, place.span) } else { code(sources, place) };
        json!({
            "label": column.label,
            "code": own,
            "after": if column.is_detail { Vec::new() } else { settings_after(sources, place.span) },
            "detail": column.is_detail,
            "reads": column.reads,
            "span": self.span(place.span),
            "flags": column.flags.names().collect::<Json>(),
            "depth": column.depth,
            "skipped": column.skipped.map(|rule| rule.name),
        })
    }

    fn span(&self, span: Span) -> Option<Json> {
        let source = self.shown.iter().position(|id| *id == span.source)?;
        let line = self.trace.sources.get(span.source)?.line_of(span.start);
        Some(json!({ "source": source, "line": line, "start": span.start, "end": span.end }))
    }

    fn step(&self, step: &Step) -> Json {
        let read = |(name, value): &(String, String)| json!({ "name": name, "value": value });
        let mut fields = json!({
            "kind": step.kind.name(),
            "pipeline": step.pipeline,
            "column": step.column,
            "target": step.target,
            "row": step.row,
            "walk": step.walk,
            "element": step.element,
            "value": step.value,
            "label": step.label.as_ref().filter(|_| step.label != step.value),
            "reads": step.reads.iter().map(read).collect::<Json>(),
            "keys": step.keys,
            "span": step.function.and_then(|span| self.span(span)),
            "parts": step.parts,
            "count": step.count,
            "text": step.text,
            "worker": step.worker,
            "chunk": step.chunk,
        });
        let is_empty = |value: &Json| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        fields.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !is_empty(value)));
        fields
    }
}
