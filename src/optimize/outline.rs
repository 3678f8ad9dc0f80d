//! A plan as people read it: the stages as written, the rules that fired, and the stages that run.

use std::fmt;
use std::sync::Arc;

use super::{Firing, Pass};
use crate::pipeline::{Feed, Flags, Notes, Op, Place, Plan, Source, Stage};
use crate::source::Span;
use crate::value::{Callable, Ctx, Result, Value};

#[derive(Clone, Default)]
pub struct Outline {
    /// The source and each stage.
    pub written: Vec<Line>,
    pub terminal: Option<Place>,
    pub fired: Vec<Firing>,
    pub optimized: Vec<Line>,
    /// For each line of `optimized` after the source, and then for the terminal operation. Empty in a preview.
    pub batching: Vec<Batching>,
    pub notes: Option<Arc<dyn Notes>>,
    pub parallel: bool,
    /// The `flatMap` or `concat` call that runs it, if it is an inner stream.
    pub outer: Option<Span>,
}

#[derive(Clone)]
pub struct Line {
    pub place: Place,
    pub label: String,
    /// The characteristics of what leaves it.
    pub flags: Flags,
    pub handling: Handling,
    /// Where the functions that it calls are written.
    pub functions: Vec<Span>,
    /// Whether it is a gatherer that Java would run in parallel.
    pub has_combiner: bool,
}

/// Whether a stage takes the batch path when no probe is watching.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Batching {
    Batched,
    /// With the reason, in one line.
    Single(String),
}

/// What a source or a stage may do with an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    Supplies,
    Changes,
    /// Passes it on as it is, or drops it.
    Selects,
    Skips(u64),
    Limits(u64),
    Holds,
    /// Opens a stream for it.
    Opens,
    Gathers,
}

impl Outline {
    /// The outline of a plan that the rules are about to see.
    pub fn before(plan: &Plan, terminal: Option<Place>) -> Outline {
        Outline { written: lines(plan), terminal, parallel: plan.lifecycle.is_parallel(), ..Outline::default() }
    }

    pub fn after(&mut self, plan: &Plan) {
        self.optimized = lines(plan);
        let sliced = self.fired.iter().filter(|firing| std::ptr::eq(firing.rule, &super::slice_source::RULE));
        let taken_over =
            sliced.filter_map(|firing| Some(self.written.get(firing.place.index as usize)?.label.as_str()));
        let taken_over = taken_over.collect::<Vec<_>>().join(", ");
        if !taken_over.is_empty() {
            self.optimized[0].label += &format!(" [{taken_over}]");
        }
    }

    /// What the rules would make of a plan, which is left as it is.
    pub fn preview(plan: &Plan, enabled: bool) -> Outline {
        let mut outline = Outline::before(plan, None);
        let takes_slice = matches!(&plan.source, Source::Feed(feed) if feed.takes_slice());
        let is_endless = matches!(&plan.source, Source::Feed(feed) if feed.is_endless());
        let source = plan.source.duplicate().unwrap_or_else(|| Source::feed(StandIn { takes_slice, is_endless }));
        let mut copy = Plan::new(plan.origin, source, plan.source_flags);
        copy.stages.clone_from(&plan.stages);
        Pass { goal: None, enabled, fired: Some(&mut outline.fired) }.optimize(&mut copy);
        outline.after(&copy);
        outline
    }
}

/// Stands for a feed, which a preview must not touch.
struct StandIn {
    takes_slice: bool,
    is_endless: bool,
}

impl Feed for StandIn {
    fn next(&mut self, _cx: &mut Ctx) -> Result<Option<Value>> {
        Ok(None)
    }

    fn is_endless(&self) -> bool {
        self.is_endless
    }

    fn takes_slice(&self) -> bool {
        self.takes_slice
    }
}

fn lines(plan: &Plan) -> Vec<Line> {
    let mut flags = plan.source_flags;
    let (place, name) = (plan.origin, plan.origin.name.to_owned());
    let source =
        Line { place, label: name, flags, handling: Handling::Supplies, functions: Vec::new(), has_combiner: false };
    let stages = plan.stages.iter().map(|stage @ Stage { op, place }| {
        flags = stage.flags(flags);
        let has_combiner = matches!(op, Op::Gather(gatherer) if gatherer.has_combiner());
        Line {
            place: *place,
            label: label(op, place.name),
            flags,
            handling: handling(op),
            functions: functions(op),
            has_combiner,
        }
    });
    std::iter::once(source).chain(stages).collect()
}

fn functions(op: &Op) -> Vec<Span> {
    let keys = if let Op::Sorted(order) | Op::TopK(order, _) = op { &order.keys[..] } else { &[] };
    let compared = keys.iter().flat_map(|key| key.extractor.iter().chain(&key.comparator));
    compared.chain(op.function()).map(Callable::span).collect()
}

fn handling(op: &Op) -> Handling {
    match op {
        Op::Map(_) | Op::Convert | Op::Round => Handling::Changes,
        Op::Skip(count) => Handling::Skips(*count),
        Op::Limit(most) => Handling::Limits(*most),
        Op::Sorted(_) | Op::TopK(..) => Handling::Holds,
        Op::FlatMap(..) => Handling::Opens,
        Op::Gather(_) => Handling::Gathers,
        Op::Fused(parts) => parts.first().map_or(Handling::Selects, |part| handling(&part.op)),
        _ => Handling::Selects,
    }
}

fn label(op: &Op, name: &str) -> String {
    match op {
        Op::Limit(count) | Op::Skip(count) => format!("{name}({count})"),
        Op::Fused(parts) => parts.iter().map(|part| part.place.name).collect::<Vec<_>>().join("+"),
        Op::DistinctAdjacent => format!("{name} (adjacent)"),
        Op::TopK(_, count) => format!("{name} (top {count})"),
        _ => name.to_owned(),
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.written.iter().map(|line| line.label.len()).max().unwrap_or(0);
        for line in &self.written {
            writeln!(out, "{}", format!("{:width$}  {}", line.label, line.flags).trim_end())?;
        }
        for (title, line) in self.notes.iter().flat_map(|notes| notes.lines()) {
            writeln!(out, "{title}: {line}")?;
        }
        for Firing { rule, place } in &self.fired {
            writeln!(out, "rule {} on {}: {}", rule.name, place.name, rule.reason)?;
        }
        let labels = self.optimized.iter().map(|line| line.label.as_str());
        let plan: Vec<_> = labels.chain(self.terminal.map(|place| place.name)).collect();
        write!(out, "plan: {}{}", plan.join(" -> "), if self.parallel { ", in parallel" } else { "" })
    }
}
