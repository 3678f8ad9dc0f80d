//! A trace for the terminal: a table for each pipeline, with a column for each stage and time running down.

use std::fmt::Write;

use super::labels::Label;
use super::layout::{GUTTER, Layout, cell, heading};
use super::{Column, Kind, Step, Trace, tree};
use crate::inspect::call::{chain_with_settings, location, places};
use crate::inspect::text::{Ink, Look, counted, fit, fit_list, inert, padding, width};

const INDENT: &str = "  ";
/// How much of one call the echoed code shows.
const LONGEST_CALL: usize = 150;
const LONGEST_LEGEND: usize = 12;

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
        Kind::Drops => ('✗', Ink::Red),
        Kind::Supply | Kind::Combine | Kind::Finish => ('◆', Ink::Cyan),
        Kind::Differs => ('≠', Ink::Magenta),
        _ => ('=', Ink::Bold),
    };
    look.paint(ink, &format!("{sign} {}", look.wrap(step.text.split(' '), " ", indent + 2)))
}

struct Grid<'a> {
    trace: &'a Trace,
    pipeline: usize,
    look: Look,
    layout: Layout,
    /// The width of the column of workers, or 0.
    workers: usize,
}

impl<'a> Grid<'a> {
    fn new(trace: &'a Trace, pipeline: usize, look: Look) -> Grid<'a> {
        let steps: Vec<_> = trace.steps.iter().filter(|step| step.pipeline == Some(pipeline)).collect();
        let is_parallel = steps.iter().any(|step| step.chunk.is_some());
        let workers = steps.iter().filter(|_| is_parallel).map(|step| width(&worker(step)) + GUTTER).max().unwrap_or(0);
        let room = look.width.saturating_sub(INDENT.len() + workers);
        Grid { trace, pipeline, look, layout: Layout::new(&trace.pipelines[pipeline].columns, &steps, room), workers }
    }

    fn write(&self, out: &mut String, steps: &[&Step]) {
        let is_first = steps[0].kind == Kind::Begin;
        self.write_title(out, is_first);
        if is_first || steps.iter().any(|step| !step.kind.is_remark()) {
            self.write_headings(out);
        }
        for row in steps.chunk_by(|left, right| left.row == right.row) {
            match row[0].kind {
                Kind::Begin | Kind::Split | Kind::Leaf | Kind::Join => {}
                // What happens within a chunk stands beside its thread.
                Kind::Supply | Kind::Drops if row[0].chunk.is_some() => {
                    let text = remark(row[0], self.look, INDENT.len() + self.workers);
                    _ = writeln!(out, "{INDENT}{:1$}{text}", worker(row[0]), self.workers);
                }
                kind if kind.is_remark() => _ = writeln!(out, "{INDENT}{}", remark(row[0], self.look, INDENT.len())),
                _ => self.write_row(out, row),
            }
        }
        let all: Vec<_> = self.trace.steps.iter().filter(|step| step.pipeline == Some(self.pipeline)).collect();
        if steps.last().map(|step| step.row) == all.iter().map(|step| step.row).max() {
            tree::write(out, &self.trace.pipelines[self.pipeline].parts, &all, self.look);
            self.write_legend(out);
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
        let calls = chain_with_settings(sources, outline, LONGEST_CALL);
        let room = self.look.width.saturating_sub(INDENT.len());
        // A call that is too long for one line breaks between its arguments, or else between its words.
        let pieces = calls.iter().flat_map(|call| broken(call, ", ", room)).flat_map(|part| broken(part, " ", room));
        let code = self.look.wrap(pieces, "", INDENT.len()).replace(" \n", "\n");
        _ = writeln!(out, "{INDENT}{}\n", self.look.paint(Ink::Faint, &code));
    }

    fn write_headings(&self, out: &mut String) {
        let columns = &self.trace.pipelines[self.pipeline].columns;
        let ink = |column: &Column| if column.is_detail { Ink::Cyan } else { Ink::Bold };
        let mut lines = self.staggered(columns.iter().map(|column| (heading(column), ink(column))));
        let names = lines.len();
        let reads = |(column, most): (&Column, &usize)| (fit(&column.reads.join(", "), (*most).max(8)), Ink::Faint);
        lines.extend(self.staggered(columns.iter().zip(&self.layout.widths).map(reads)));
        for (number, (line, used)) in (1..).zip(lines) {
            let thread = if self.workers > 0 && number == names { "thread" } else { "" };
            let rest = " ".repeat(self.span().saturating_sub(self.workers + used));
            let line = format!("{thread}{}{line}{rest}", padding(thread, self.workers));
            self.write_line(out, &line, if number == names { "prints" } else { "" });
        }
        let rule = match self.layout.has_margin {
            true => "─".repeat(self.span()) + "┼───────",
            false => "─".repeat(self.span() - GUTTER),
        };
        _ = writeln!(out, "{INDENT}{}", self.look.paint(Ink::Faint, &rule));
    }

    /// Puts a text over each column, on the first line where it has room. Gives each line with its width.
    fn staggered(&self, texts: impl Iterator<Item = (String, Ink)>) -> Vec<(String, usize)> {
        let (mut lines, mut start) = (Vec::<(String, usize)>::new(), 0);
        for ((text, ink), columns) in texts.zip(&self.layout.widths) {
            if !text.is_empty() {
                let text = fit(&text, self.span() - GUTTER - self.workers - start);
                let at = lines.iter().position(|(_, used)| *used + 2 <= start).unwrap_or(lines.len());
                lines.resize(lines.len().max(at + 1), Default::default());
                let (line, used) = &mut lines[at];
                *line += &format!("{}{}", " ".repeat(start - *used), self.look.paint(ink, &text));
                *used = start + width(&text);
            }
            start += columns + GUTTER;
        }
        lines
    }

    /// The width of a row, up to the margin for prints.
    fn span(&self) -> usize {
        self.workers + self.layout.widths.iter().map(|columns| columns + GUTTER).sum::<usize>()
    }

    fn write_row(&self, out: &mut String, row: &[&Step]) {
        let marks: Vec<_> = row.iter().filter(|step| !step.kind.is_print()).collect();
        let mut line = if self.workers > 0 { format!("{:1$}", worker(row[0]), self.workers) } else { String::new() };
        let (first, last) = (marks.first().and_then(|step| step.column), marks.last().and_then(|step| step.column));
        let is_marked = |at| marks.iter().find(|step| step.column == Some(at));
        for (at, columns) in self.layout.widths.iter().enumerate() {
            let cell = is_marked(at).map(|step| cell(step, first == Some(at), self.layout.is_tight));
            let (text, ink) = cell.unwrap_or((String::new(), Ink::Plain));
            let text = fit_list(&text, *columns);
            let gap = (columns + GUTTER).saturating_sub(width(&text));
            line += &self.look.paint(ink, &text);
            if first.is_some_and(|first| first <= at) && Some(at) < last {
                let (tail, head) = (if text.is_empty() { "─" } else { " " }, is_marked(at + 1).map_or("──", |_| "→ "));
                line += &self.look.paint(Ink::Faint, &format!("{tail}{}{head}", "─".repeat(gap.saturating_sub(3))));
            } else {
                line += &" ".repeat(gap);
            }
        }
        let mut prints = printed(row).into_iter();
        if self.layout.has_margin {
            self.write_line(out, &line, &prints.next().unwrap_or_default());
            return prints.for_each(|print| self.write_line(out, &" ".repeat(self.span()), &print));
        }
        if !marks.is_empty() {
            self.write_line(out, &line, "");
        }
        prints.for_each(|print| _ = writeln!(out, "{INDENT}{} {print}", self.look.paint(Ink::Faint, "│")));
    }

    fn write_line(&self, out: &mut String, cells: &str, print: &str) {
        let margin = self.layout.has_margin.then(|| format!("{} {print}", self.look.paint(Ink::Faint, "│")));
        _ = writeln!(out, "{}", format!("{INDENT}{cells}{}", margin.unwrap_or_default()).trim_end());
    }

    fn write_legend(&self, out: &mut String) {
        let labels: Vec<_> = self.trace.legend.iter().filter(|it| it.pipeline == Some(self.pipeline)).collect();
        let (listed, rest) = labels.split_at(labels.len().min(LONGEST_LEGEND));
        let Some(widest) = listed.iter().map(|it| width(&it.label)).max() else { return };
        out.push('\n');
        for Label { label, value, .. } in listed {
            let value = self.look.wrap(value.split(' '), " ", INDENT.len() + widest + 2);
            _ = writeln!(out, "{INDENT}{label}{}{}", padding(label, widest + 2), self.look.paint(Ink::Faint, &value));
        }
        if !rest.is_empty() {
            let more = format!("and {}; --html and --json have them all", counted(rest.len() as u64, "more record"));
            _ = writeln!(out, "{INDENT}{}", self.look.paint(Ink::Faint, &more));
        }
    }
}

pub(super) fn worker(step: &Step) -> String {
    step.chunk.map_or_else(|| step.worker.clone(), |chunk| format!("{:8} chunk {chunk}", step.worker))
}

fn broken<'a>(text: &'a str, after: &str, room: usize) -> Vec<&'a str> {
    if width(text) > room { text.split_inclusive(after).collect() } else { vec![text] }
}
