//! What each pipeline of a run was, what the rules made of it, and how it ran.

use std::fmt::Write;
use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::Mutex;

use super::call::{chain, location, places};
use super::text::{Ink, Look, counted, inert, padding, width};
use crate::exec::{Observer, Probe};
use crate::optimize::{Batching, Firing, Outline};
use crate::pipeline::{Place, Source};
use crate::source::{Sources, Span};
use crate::value::Ctx;

/// How many different pipelines are remembered.
const MOST_ENTRIES: usize = 200;

/// An observer that leaves the run as it is, batches included.
#[derive(Clone, Default)]
pub struct Explainer(Arc<Mutex<Seen>>);

#[derive(Default)]
struct Seen {
    entries: Vec<Entry>,
    /// By shape, and by which stages take batches.
    by_shape: HashMap<(Shape, Vec<bool>), usize>,
    unlisted: u64,
}

struct Entry {
    outline: Outline,
    runs: u64,
}

/// What two runs have in common if one explanation serves for both.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    calls: Vec<(Span, &'static str, i64)>,
    rules: Vec<&'static str>,
    outer: Option<Span>,
    parallel: bool,
}

impl Shape {
    pub(super) fn of(outline: &Outline) -> Shape {
        let stages = outline.written.iter().map(|line| (line.place.span, line.place.name, line.flags.bits()));
        Shape {
            calls: stages.chain(outline.terminal.map(|place| (place.span, place.name, 0))).collect(),
            rules: outline.fired.iter().map(|firing| firing.rule.name).collect(),
            outer: outline.outer,
            parallel: outline.parallel,
        }
    }
}

impl Observer for Explainer {
    fn begin(&self, _: &mut Ctx, outline: Outline, _: Option<Source>) -> Option<Arc<dyn Probe>> {
        let shape = (Shape::of(&outline), outline.batching.iter().map(|it| *it == Batching::Batched).collect());
        let Seen { entries, by_shape, unlisted } = &mut *self.0.lock();
        match by_shape.get(&shape) {
            Some(&known) => entries[known].runs += 1,
            None if entries.len() == MOST_ENTRIES => *unlisted += 1,
            None => {
                by_shape.insert(shape, entries.len());
                entries.push(Entry { outline, runs: 1 });
            }
        }
        None
    }
}

impl Explainer {
    /// The pipelines in the order they first ran, each with the streams that ran inside it.
    pub fn render(&self, sources: &Sources, look: Look) -> String {
        let Seen { entries, unlisted, .. } = &*self.0.lock();
        if entries.is_empty() {
            return "No pipeline ran. A stream runs when it gets a terminal operation, such as toList().\n".into();
        }
        let outers: Vec<_> = (0..entries.len()).map(|at| outer_of(entries, at)).collect();
        let mut report = Report { entries, outers: &outers, sources, look, out: String::new() };
        report.list(None, "", 0);
        if *unlisted > 0 {
            _ = writeln!(report.out, "\nNot listed: {} of other pipelines.", counted(*unlisted, "run"));
        }
        report.out
    }
}

/// The earlier entry that runs this one, and its call that does: a `flatMap`, a `concat`, or any around this one's text.
fn outer_of(entries: &[Entry], at: usize) -> Option<(usize, Place)> {
    let inner = &entries[at].outline;
    let last = places(inner).last()?.span;
    let runs_it = |call: &Place| match inner.outer {
        Some(outer) => call.span == outer,
        None => call.span.source == last.source && call.span.start < last.start && last.end <= call.span.end,
    };
    (0..at).rev().find_map(|earlier| Some((earlier, places(&entries[earlier].outline).find(runs_it)?)))
}

struct Report<'a> {
    entries: &'a [Entry],
    outers: &'a [Option<(usize, Place)>],
    sources: &'a Sources,
    look: Look,
    out: String,
}

impl Report<'_> {
    fn list(&mut self, outer: Option<usize>, prefix: &str, indent: usize) {
        let members = self.outers.iter().enumerate().filter(|(_, its)| its.map(|(index, _)| index) == outer);
        let mut members: Vec<_> = members.collect();
        members.sort_by_key(|(_, within)| within.map(|(_, call)| call.span.start));
        for ((at, within), position) in members.into_iter().zip(1..) {
            let (entry, number) = (&self.entries[at], format!("{prefix}{position}"));
            if !self.out.is_empty() {
                self.out.push('\n');
            }
            self.heading(entry, &number, within.map(|(_, call)| call.name), indent);
            self.stages(&entry.outline, indent + 2);
            self.notes(&entry.outline, indent + 2);
            self.plan(&entry.outline, indent + 2);
            self.batches(&entry.outline, indent + 2);
            self.list(Some(at), &format!("{number}."), indent + 4);
        }
    }

    fn heading(&mut self, Entry { outline, runs }: &Entry, number: &str, within: Option<&str>, indent: usize) {
        let facts = [
            within.map(|call| format!("inside {call}")),
            places(outline).find_map(|place| location(self.sources, place.span)),
            Some(if *runs == 1 { "ran once".into() } else { format!("ran {}", counted(*runs, "time")) }),
        ];
        let title = self.look.paint(Ink::Bold, &format!("Pipeline {number}"));
        _ = writeln!(self.out, "{:indent$}{title}, {}", "", facts.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }

    fn stages(&mut self, outline: &Outline, indent: usize) {
        const FLAGS: usize = "  DISTINCT SORTED ORDERED SIZED".len();
        let room = self.look.width.saturating_sub(indent + TITLE + FLAGS).clamp(24, 64);
        let calls = chain(self.sources, outline, room);
        let widest = calls.iter().map(|call| width(call)).max().unwrap_or(0);
        let lines = calls.iter().enumerate().map(|(at, call)| {
            let flags = outline.written.get(at).map(|line| line.flags.to_string()).unwrap_or_default();
            format!("{call}{}  {}", padding(call, widest), self.look.paint(Ink::Cyan, &flags))
        });
        self.section("stages", lines.collect(), indent);
    }

    fn notes(&mut self, outline: &Outline, indent: usize) {
        let notes = outline.notes.as_ref().map(|notes| notes.lines()).unwrap_or_default();
        for group in notes.chunk_by(|left, right| left.0 == right.0) {
            let lines = group.iter().map(|(_, line)| self.look.wrap(inert(line).split(' '), " ", indent + TITLE));
            self.section(group[0].0, lines.collect(), indent);
        }
    }

    fn plan(&mut self, outline: &Outline, indent: usize) {
        let rule = |Firing { rule, place }: &Firing| {
            format!("{} on {}: {}", self.look.paint(Ink::Green, rule.name), place.name, rule.reason)
        };
        let rules: Vec<_> = outline.fired.iter().map(rule).collect();
        self.section("rules", if rules.is_empty() { vec!["none fired".into()] } else { rules }, indent);

        let reader = outline.outer.is_none().then_some("iterator");
        let labels = outline.optimized.iter().map(|line| &*line.label);
        let plan = labels.chain(outline.terminal.map(|place| place.name).or(reader)).collect::<Vec<_>>().join(" -> ");
        let plan = plan + if outline.parallel && outline.terminal.is_some() { ", in parallel" } else { "" };
        self.section("plan", vec![self.look.wrap(plan.split(' '), " ", indent + TITLE)], indent);
    }

    fn batches(&mut self, outline: &Outline, indent: usize) {
        if outline.fired.iter().any(|firing| firing.rule.name == "count-from-size") {
            return;
        }
        let stages = outline.optimized.iter().skip(1).map(|line| &*line.label);
        let verdicts: Vec<_> = stages.chain(outline.terminal.map(|place| place.name)).zip(&outline.batching).collect();
        let line = |group: &[(&str, &Batching)]| {
            let labels = group.iter().map(|(label, _)| *label).collect::<Vec<_>>().join(", ");
            let text = match group[0].1 {
                Batching::Batched => format!("yes for {labels}"),
                Batching::Single(reason) if group.len() == verdicts.len() => format!("no: {}", inert(reason)),
                Batching::Single(reason) => format!("not for {labels}: {}", inert(reason)),
            };
            self.look.wrap(text.split(' '), " ", indent + TITLE)
        };
        self.section("batches", verdicts.chunk_by(|left, right| left.1 == right.1).map(line).collect(), indent);
    }

    fn section(&mut self, title: &str, lines: Vec<String>, indent: usize) {
        for (at, line) in lines.iter().enumerate() {
            let title = format!("{:TITLE$}", if at == 0 { title } else { "" });
            _ = writeln!(self.out, "{:indent$}{}{}", "", self.look.paint(Ink::Faint, &title), line.trim_end());
        }
    }
}

/// The width of a section's title.
const TITLE: usize = 9;
