//! Reading on past syntax errors, so that one check finds them all, and the other problems too.
//!
//! Each error is [repaired](super::mend) in a copy of the text. A repair is a guess, so nothing more is said of the
//! statement that it is in.

use std::ops::Range;
use std::rc::Rc;

use super::grammar::{Failure, Rule};
use super::mend::{self, PLACEHOLDER};
use super::scanner::{Scanner, TEXT_BLOCK_QUOTES, Token, TokenKind};
use super::{Meter, ast, errors, meter};
use crate::source::{Diagnostic, SourceId};

/// What could be read of a text that has syntax errors.
pub struct Recovery<'t> {
    /// With their places in the text as it was given.
    pub errors: Vec<Diagnostic>,
    /// The script of the repaired text, if the repairs are good enough to go by.
    pub script: Option<ast::Script>,
    pub repaired: String,
    given: &'t str,
    source: SourceId,
    edits: Vec<Edit>,
    /// The statements of the given text that have been repaired.
    doubtful: Vec<Range<usize>>,
}

/// In bytes of the text as it was just before.
struct Edit {
    range: Range<usize>,
    added: usize,
}

/// Finds the syntax errors of a text that the meter has already been charged for. `None` means that it has refused.
pub fn recover(text: &str, source: SourceId, meter: Meter) -> Option<Recovery<'_>> {
    let (errors, script, edits, doubtful) = Default::default();
    let mut recovery = Recovery { errors, script, repaired: text.to_owned(), given: text, source, edits, doubtful };
    meter::metered(text, Rc::new(move |_| meter(0)), || {
        (0..mend::most_repairs(text)).try_for_each(|_| recovery.repair_next());
    })?;
    Some(recovery)
}

impl Recovery<'_> {
    /// A problem of the repaired script, with its place in the given text, unless a repair may have caused it.
    pub fn relocate(&self, problem: Diagnostic) -> Option<Diagnostic> {
        let problem = self.in_given_text(problem);
        let Some(span) = problem.labels.first().map(|it| it.span).filter(|it| it.source == self.source) else {
            return Some(problem);
        };
        let (start, end) = (span.start as usize, span.end as usize);
        // A name may have lost its declaration to the repair.
        let is_named_in = |part: &Range<usize>| {
            let mut names = Scanner::new(&self.given[part.clone()]).filter(|it| it.kind == TokenKind::Name);
            names.any(|name| Some(name.text) == self.given.get(start..end))
        };
        let is_doubtful = self.doubtful.iter().any(|part| start < part.end && end > part.start || is_named_in(part));
        (!is_doubtful && start < end).then_some(problem)
    }

    /// Notes the next error and repairs it. `None` means that there is no more to do.
    fn repair_next(&mut self) -> Option<()> {
        let (error, failure) = match super::read(&self.repaired, self.source) {
            Ok(script) => {
                self.script = Some(script);
                return None;
            }
            Err(fault) => fault,
        };
        let labelled = error.labels.first().map_or(0, |label| label.span.start as usize);
        let repair = match failure {
            Some(failure) => repair_grammar(&self.repaired, failure),
            None => code(&self.repaired).find(|token| token.end() > labelled).and_then(repair_token),
        };
        // What is missing is noticed at the next token, but belongs with the one before.
        let offset = match &repair {
            Some((range, _)) => range.start.saturating_sub(usize::from(range.is_empty())),
            None => failure.map_or(labelled, |failure| failure.offset),
        };
        let at = self.given_offset(offset);
        if !self.doubtful.iter().any(|part| part.contains(&at) || part.end == self.given.len() && at >= part.start) {
            self.errors.push(self.in_given_text(error));
            if !failure.is_some_and(|failure| lacks_only_its_semicolon(&self.repaired, failure)) {
                let Range { start, end } = statement_around(&self.repaired, offset);
                self.doubtful.push(self.given_offset(start)..self.given_offset(end));
            }
        }
        let (range, piece) = repair?;
        let piece = format!(" {piece} ");
        self.repaired.replace_range(range.clone(), &piece);
        self.edits.push(Edit { range, added: piece.len() });
        Some(())
    }

    fn in_given_text(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for span in diagnostic.labels.iter_mut().map(|label| &mut label.span).filter(|it| it.source == self.source) {
            [span.start, span.end] = [span.start, span.end].map(|offset| self.given_offset(offset as usize) as u32);
        }
        diagnostic
    }

    fn given_offset(&self, offset: usize) -> usize {
        self.edits.iter().rev().fold(offset, |offset, Edit { range, added }| match offset.checked_sub(range.start) {
            Some(beyond) if beyond >= *added => range.end + (beyond - added),
            Some(_) => range.start,
            None => offset,
        })
    }
}

fn code(text: &str) -> impl Iterator<Item = Token<'_>> {
    Scanner::new(text).filter(|token| token.kind != TokenKind::Comment || !token.is_closed)
}

/// Where the last token before an offset ends.
fn end_before(text: &str, offset: usize) -> usize {
    code(text).take_while(|token| token.start < offset).last().map_or(0, |token| token.end())
}

fn lacks_only_its_semicolon(text: &str, Failure { rule, offset }: Failure) -> bool {
    let found = code(text).find(|token| token.start >= offset);
    let starts_line = |found: Token| text[end_before(text, offset)..found.start].contains('\n');
    rule == Rule::missing_semicolon
        && found.is_some_and(|it| it.text == "}" || it.kind == TokenKind::Name && starts_line(it))
}

/// From the `;` or brace before an offset to the `;` after it. Those within the header of a `for` do not count.
fn statement_around(text: &str, offset: usize) -> Range<usize> {
    let (mut start, mut header_depth) = (0, None);
    for token in code(text) {
        let in_header = header_depth.is_some();
        header_depth = match token.text {
            "for" => Some(0usize),
            "(" => header_depth.map(|depth| depth + 1),
            ")" => header_depth.filter(|depth| *depth > 1).map(|depth| depth - 1),
            "{" | "}" => None,
            _ => header_depth,
        };
        // A string that lacks its end has taken the `;` in.
        let ends = token.text == ";" && !in_header || !token.is_closed && token.text.contains(';');
        if ends && token.end() > offset + 1 {
            return start..token.end();
        } else if (ends || matches!(token.text, "{" | "}")) && token.end() <= offset {
            start = token.end();
        }
    }
    start..text.len()
}

fn repair_grammar(text: &str, failure: Failure) -> Option<(Range<usize>, &'static str)> {
    let (range, piece) = mend::repair(text, failure)?;
    // With a brace too many or too few, nobody knows which block the rest is in.
    if [piece, &text[range.clone()]].iter().any(|it| matches!(*it, "{" | "}")) {
        return None;
    }
    // A piece goes before any comment and line end, so that later errors are explained by the lines as they were.
    let end = end_before(text, range.start);
    Some((if range.is_empty() { end..end } else { range }, piece))
}

fn repair_token(token: Token) -> Option<(Range<usize>, &'static str)> {
    let takes_the_rest = !token.is_closed && token.text.starts_with(TEXT_BLOCK_QUOTES);
    let piece = match token.kind {
        TokenKind::Number | TokenKind::Char | TokenKind::String if !takes_the_rest => PLACEHOLDER,
        _ => errors::replacement(token)?.1,
    };
    Some((token.range(), piece))
}
