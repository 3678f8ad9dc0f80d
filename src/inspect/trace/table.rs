//! A trace for the terminal: a table for each pipeline, with a column for each stage and time running down.

use std::collections::HashSet;
use std::fmt::Write;

use super::{Kind, Step, Trace};
use crate::inspect::call::{chain, location, places};
use crate::inspect::text::{Ink, Look, fit, inert, padding, width};

const INDENT: &str = "  ";
/// The room between two columns, for an arrow.
const GUTTER: usize = 3;
const NARROWEST_CELL: usize = 9;
const WIDEST_CELL: usize = 40;

impl Trace {
    pub fn table(&self, look: Look) -> String {
        let mut steps: Vec<_> = self.steps.iter().collect();
        steps.sort_by_key(|step| step.row);
        let mut out = String::new();
        for section in steps.chunk_by(|left, right| left.pipeline == right.pipeline) {
            if !out.is_empty() {
                out.push('\n');
            }
            match section[0].pipeline {
                Some(pipeline) => Grid::new(self, pipeline, look).write(&mut out, section),
                None => write_loose(&mut out, section, look),
            }
        }
        if self.pipelines.is_empty() {
            out += if out.is_empty() { "" } else { "\n" };
            out += "No pipeline ran. A stream runs when it gets a terminal operation, such as toList().\n";
        }
        out
    }
}

/// What happens between pipelines.
fn write_loose(out: &mut String, steps: &[&Step], look: Look) {
    for group in steps.chunk_by(|left, right| left.kind.is_print() && right.kind.is_print()) {
        if group[0].kind.is_print() {
            printed(group).iter().for_each(|line| _ = writeln!(out, "{} {line}", look.paint(Ink::Faint, "│")));
        } else {
            _ = writeln!(out, "{}", remark(group[0], look, 0));
        }
    }
}

/// The lines that these steps print.
fn printed(steps: &[&Step]) -> Vec<String> {
    let text: String = steps.iter().filter(|step| step.kind.is_print()).map(|step| &*step.text).collect();
    text.lines().map(|line| inert(line).into_owned()).collect()
}

fn remark(step: &Step, look: Look, indent: usize) -> String {
    let (sign, ink) = match step.kind {
        Kind::Skip => ('~', Ink::Yellow),
        Kind::Stop => ('■', Ink::Yellow),
        Kind::Barrier => ('▼', Ink::Yellow),
        Kind::Opened => ('○', Ink::Cyan),
        Kind::Closed => ('●', Ink::Cyan),
        Kind::Failed => ('!', Ink::Red),
        Kind::Cut => ('⋮', Ink::Yellow),
        _ => ('=', Ink::Bold),
    };
    look.paint(ink, &format!("{sign} {}", look.wrap(step.text.split(' '), " ", indent + 2)))
}

/// What stands in a step's column. At the start of a row, it says which element is meant.
fn mark(step: &Step, starts_row: bool) -> (String, Ink) {
    let value = step.value.as_deref().unwrap_or_default();
    let (text, ink) = match step.kind {
        Kind::Pass => ("✓".into(), Ink::Green),
        Kind::Drop => ("✗ dropped".into(), Ink::Red),
        Kind::Hold => ("held".into(), Ink::Yellow),
        Kind::Queue => ("waits".into(), Ink::Yellow),
        Kind::Take => ("taken".into(), Ink::Yellow),
        Kind::Open => ("opens".into(), Ink::Cyan),
        Kind::Close => ("closes".into(), Ink::Cyan),
        Kind::Exhausted => ("end".into(), Ink::Faint),
        Kind::Throw => ("! throws".into(), Ink::Red),
        Kind::Answer => (format!("= {value}"), Ink::Bold),
        _ => (value.to_owned(), Ink::Plain),
    };
    let is_unclear = starts_row && matches!(step.kind, Kind::Pass | Kind::Drop | Kind::Hold | Kind::Queue);
    (if is_unclear { format!("{text} {value}") } else { text }, ink)
}

struct Grid<'a> {
    trace: &'a Trace,
    pipeline: usize,
    look: Look,
    headings: Vec<String>,
    widths: Vec<usize>,
    /// The width of the column of workers, or 0.
    workers: usize,
    has_prints: bool,
}

impl<'a> Grid<'a> {
    fn new(trace: &'a Trace, pipeline: usize, look: Look) -> Grid<'a> {
        let heading = |column: &super::Column| format!("{}{}", "›".repeat(column.depth), column.label);
        let headings: Vec<_> = trace.pipelines[pipeline].columns.iter().map(heading).collect();
        let steps = || trace.steps.iter().filter(|step| step.pipeline == Some(pipeline));
        let mut wanted = vec![0; headings.len()];
        let mut rows = HashSet::new();
        for step in steps().filter(|step| !step.kind.is_remark() && !step.kind.is_print()) {
            let (text, _) = mark(step, rows.insert(step.row));
            step.column.into_iter().for_each(|at| wanted[at] = wanted[at].max(width(&text)));
        }
        let is_parallel = steps().any(|step| step.chunk.is_some());
        let workers = steps().filter(|_| is_parallel).map(|step| width(&worker(step)) + GUTTER).max().unwrap_or(0);
        let prints = steps().filter(|step| step.kind.is_print()).map(|step| width(step.text.trim_end())).max();

        let room = look.width.saturating_sub(INDENT.len() + workers + prints.map_or(0, |it| it.clamp(6, 24) + 2));
        let capped =
            |most: usize| wanted.iter().zip(&headings).map(move |(it, heading)| width(heading).max(most.min(*it)));
        let fits = |most: &usize| capped(*most).map(|width| width + GUTTER).sum::<usize>() <= room;
        let widths = capped((NARROWEST_CELL..=WIDEST_CELL).rev().find(fits).unwrap_or(NARROWEST_CELL)).collect();
        Grid { trace, pipeline, look, headings, widths, workers, has_prints: prints.is_some() }
    }

    fn write(&self, out: &mut String, steps: &[&Step]) {
        self.write_title(out, steps[0].kind == Kind::Begin);
        if steps[0].kind == Kind::Begin || steps.iter().any(|step| !step.kind.is_remark()) {
            self.write_headings(out);
        }
        for row in steps.chunk_by(|left, right| left.row == right.row) {
            match row[0].kind {
                Kind::Begin => {}
                kind if kind.is_remark() => _ = writeln!(out, "{INDENT}{}", remark(row[0], self.look, INDENT.len())),
                _ => self.write_row(out, row),
            }
        }
    }

    fn write_title(&self, out: &mut String, is_first: bool) {
        let (outline, sources) = (&self.trace.pipelines[self.pipeline].outline, &self.trace.sources);
        let title = self.look.paint(Ink::Bold, &format!("Pipeline {}", self.pipeline + 1));
        if !is_first {
            _ = writeln!(out, "{title}, continued");
            return;
        }
        let place = places(outline).find_map(|place| location(sources, place.span));
        let manner = if outline.parallel { ", parallel" } else { "" };
        _ = writeln!(out, "{title}{}{manner}", place.map(|place| format!(", {place}")).unwrap_or_default());
        let calls = chain(sources, outline, self.look.width.saturating_sub(INDENT.len()).clamp(24, 80));
        let code = self.look.wrap(calls.iter().map(String::as_str), "", INDENT.len());
        _ = writeln!(out, "{INDENT}{}\n", self.look.paint(Ink::Faint, &code));
    }

    fn write_headings(&self, out: &mut String) {
        let mut line = if self.workers > 0 { format!("{:1$}", "thread", self.workers) } else { String::new() };
        for (heading, columns) in self.headings.iter().zip(&self.widths) {
            line += &format!("{}{}", self.look.paint(Ink::Bold, heading), padding(heading, columns + GUTTER));
        }
        let span = self.workers + self.widths.iter().map(|columns| columns + GUTTER).sum::<usize>();
        let rule =
            if self.has_prints { "─".repeat(span) + "┼───────" } else { "─".repeat(span - GUTTER) };
        self.write_line(out, &line, "prints");
        _ = writeln!(out, "{INDENT}{}", self.look.paint(Ink::Faint, &rule));
    }

    fn write_row(&self, out: &mut String, row: &[&Step]) {
        let marks: Vec<_> = row.iter().filter(|step| !step.kind.is_print()).collect();
        let mut line = if self.workers > 0 { format!("{:1$}", worker(row[0]), self.workers) } else { String::new() };
        let (first, last) = (marks.first().and_then(|step| step.column), marks.last().and_then(|step| step.column));
        let is_marked = |at| marks.iter().find(|step| step.column == Some(at));
        for (at, columns) in self.widths.iter().enumerate() {
            let (text, ink) = is_marked(at).map_or((String::new(), Ink::Plain), |step| mark(step, first == Some(at)));
            let text = fit(&text, *columns);
            let gap = (columns + GUTTER).saturating_sub(width(&text));
            line += &self.look.paint(ink, &text);
            if first.is_some_and(|first| first <= at) && Some(at) < last {
                let (tail, head) = (if text.is_empty() { "─" } else { " " }, is_marked(at + 1).map_or("──", |_| "→ "));
                line += &self.look.paint(Ink::Faint, &format!("{tail}{}{head}", "─".repeat(gap.saturating_sub(3))));
            } else {
                line += &" ".repeat(gap);
            }
        }
        let prints = printed(row);
        self.write_line(out, &line, prints.first().map_or("", String::as_str));
        let blank = " ".repeat(self.workers + self.widths.iter().map(|columns| columns + GUTTER).sum::<usize>());
        prints.iter().skip(1).for_each(|print| self.write_line(out, &blank, print));
    }

    fn write_line(&self, out: &mut String, cells: &str, print: &str) {
        let bar =
            if self.has_prints { format!("{} {print}", self.look.paint(Ink::Faint, "│")) } else { String::new() };
        _ = writeln!(out, "{}", format!("{INDENT}{cells}{bar}").trim_end());
    }
}

fn worker(step: &Step) -> String {
    step.chunk.map_or_else(|| step.worker.clone(), |chunk| format!("{:8} chunk {chunk}", step.worker))
}
