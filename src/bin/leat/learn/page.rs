//! Writing prose, code and verdicts to the terminal.

use std::io::{self, Write};

use leat::inspect::course::{Exercise, Mistake, Unit, Verdict};
use leat::inspect::{Look, Trace};
use leat::internal::inspect::{Ink, counted, inert, width};

use super::Result;
use crate::inspect::table_look;
use crate::report;

/// Prose is hard to read in longer lines.
const PROSE_WIDTH: usize = 90;

pub struct Page {
    pub look: Look,
}

impl Page {
    pub fn new() -> Page {
        Page { look: table_look() }
    }

    pub fn line(&self, text: &str) -> Result {
        Ok(writeln!(io::stdout(), "{text}")?)
    }

    pub fn title(&self, unit: &Unit) -> Result {
        let kind = if unit.exercise().is_some() { "Exercise" } else { "Lesson" };
        let title = inert(&format!("{kind} {}: {}", unit.id, unit.title)).into_owned();
        self.line(&format!("\n{}\n{}", self.look.paint(Ink::Bold, &title), "═".repeat(width(&title))))
    }

    /// Writes one paragraph of Markdown.
    pub fn say(&self, paragraph: &str) -> Result {
        if let Some((_, code)) = paragraph.strip_prefix("```").and_then(|fenced| fenced.split_once('\n')) {
            return self.quote(code.trim_end_matches('`'), Ink::Cyan);
        } else if paragraph.starts_with('|') {
            return self.quote(paragraph, Ink::Plain);
        }
        let prose = Look { width: self.look.width.min(PROSE_WIDTH), ..self.look };
        let words: Vec<_> = paragraph.split_whitespace().map(inert).collect();
        let text = prose.wrap(words.iter().map(|word| &**word), " ", 0);
        // Every second piece is code.
        let piece = |(at, piece): (usize, &str)| prose.paint(if at % 2 == 1 { Ink::Cyan } else { Ink::Plain }, piece);
        self.line(&format!("\n{}", if prose.color { text.split('`').enumerate().map(piece).collect() } else { text }))
    }

    pub fn say_all(&self, paragraphs: &[String]) -> Result {
        paragraphs.iter().try_for_each(|paragraph| self.say(paragraph))
    }

    pub fn quote(&self, text: &str, ink: Ink) -> Result {
        self.line("")?;
        let paint = |line: &str| self.look.paint(ink, &inert(&line.replace('\t', "    ")));
        text.lines().try_for_each(|line| self.line(format!("    {}", paint(line)).trim_end()))
    }

    pub fn trace(&self, trace: &Trace) -> Result {
        self.line(&format!("\n{}", trace.table(self.look).trim_end()))
    }

    pub fn verdict(&self, exercise: &Exercise, Verdict { passed, mistake, trace }: &Verdict) -> Result {
        let count = exercise.checks.len();
        let Some(Mistake { check, message, results, failure }) = mistake else {
            let right = self.look.paint(Ink::Green, "Right.");
            self.line(&format!("\n{right} It passes {}. This is the first:", counted(count as u64, "check")))?;
            self.quote(&exercise.checks[0].call, Ink::Cyan)?;
            return trace.iter().try_for_each(|trace| self.trace(trace));
        };
        let (wrong, check) = (self.look.paint(Ink::Red, "Not yet."), check.map(|at| &exercise.checks[at]));
        if let Some(check) = check {
            self.line(&format!("\n{wrong} It passes {passed} of {count} checks, and fails this one:"))?;
            self.quote(&check.call, Ink::Cyan)?;
            if let Some([expected, got]) = results {
                self.line(&format!("\n    expected  {expected}\n    got       {got}"))?;
            }
            self.say(&format!("{message} {}", check.remark.as_deref().unwrap_or_default()))?;
        } else {
            self.line(&format!("\n{wrong} {message}"))?;
        }
        let trace = trace.as_ref().filter(|trace| !trace.pipelines.is_empty());
        trace.iter().try_for_each(|trace| self.trace(trace))?;
        failure
            .iter()
            .try_for_each(|it| self.line(&format!("\n{}", report::render(&*it.report, self.look.color).trim_end())))
    }
}
