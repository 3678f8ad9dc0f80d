//! The part of a source that a report shows.
//!
//! miette prints lines whole, and panics on a label past column 65,535. So it gets a copy in which long lines are cut
//! down to windows round the labels, and control characters are made inert.

use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::source::{Label, Source};

/// A line of more bytes than this is cut.
const LONGEST_LINE: usize = 240;
/// How many bytes of a long line stay on each side of a label's ends.
const MARGIN: usize = 40;
/// A label over more lines than this marks only its first.
const MOST_LINES: usize = 8;

#[derive(Clone)]
pub struct Excerpt {
    name: String,
    text: String,
    /// The lines of the source that come before `text`.
    lines_before: usize,
    marks: Vec<Mark>,
    /// Where the first label is in the source.
    range: Range<usize>,
}

#[derive(Clone)]
struct Mark {
    range: Range<usize>,
    text: String,
    /// Where it starts in the source, both counted from 0.
    line: usize,
    column: usize,
}

impl Excerpt {
    pub fn new(source: &Source, labels: &[Label]) -> Excerpt {
        let whole = &source.text;
        let ranges: Vec<_> = labels.iter().map(|label| range_of(whole, label)).collect();
        let mut ends: Vec<_> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
        ends.sort_unstable();
        let (first, last) = (ends.first().copied().unwrap_or(0), ends.last().copied().unwrap_or(0));
        let from = line_start(whole, line_start(whole, first).saturating_sub(1));
        let to = line_end(whole, line_end(whole, last) + 1);

        // Copies the lines, and notes where each end lands in the copy.
        let (mut text, mut moved, mut at) = (String::new(), Vec::new(), from);
        for line in whole[from..to].split_inclusive('\n') {
            let mut is_cut = false;
            for (offset, character) in line.char_indices().map(|(offset, character)| (at + offset, character)) {
                while ends.get(moved.len()).is_some_and(|end| *end <= offset) {
                    moved.push(text.len());
                }
                let near =
                    ends[moved.len().saturating_sub(1)..].iter().take(2).any(|end| end.abs_diff(offset) < MARGIN);
                let is_kept = line.len() <= LONGEST_LINE || near || character == '\n';
                match (is_kept, character) {
                    (true, '\r') if whole[offset + 1..].starts_with('\n') => {}
                    (true, _) => text.push(inert_char(character)),
                    (false, _) if !is_cut => text.push('…'),
                    _ => {}
                }
                is_cut = !is_kept;
            }
            at += line.len();
        }
        let place = |offset| moved.get(ends.partition_point(|end| *end < offset)).copied().unwrap_or(text.len());
        let marks = ranges.iter().zip(labels).map(|(range, label)| Mark {
            range: place(range.start)..place(range.end),
            text: inert(&label.text),
            line: source.line_of(range.start as u32) - 1,
            column: whole[line_start(whole, range.start)..range.start].chars().count(),
        });
        let (marks, lines_before) = (marks.collect(), source.line_of(from as u32) - 1);
        let range = labels.first().map_or(0..0, |label| whole_range_of(whole, label));
        Excerpt { name: inert(&source.name), text, lines_before, marks, range }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line of the first label, counted from 1.
    pub fn line(&self) -> usize {
        self.marks.first().map_or(0, |mark| mark.line) + 1
    }

    pub fn column(&self) -> usize {
        self.marks.first().map_or(0, |mark| mark.column) + 1
    }

    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub fn labels(&self) -> impl Iterator<Item = LabeledSpan> {
        self.marks.iter().enumerate().map(|(index, mark)| {
            let label = if index == 0 { LabeledSpan::new_primary_with_span } else { LabeledSpan::new_with_span };
            label(Some(mark.text.clone()).filter(|text| !text.is_empty()), mark.range.clone())
        })
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let read = self.text.read_span(span, before, after)?;
        // A span without context is asked for to print its position, which must be the one in the source.
        let mark = self.marks.iter().find(|mark| (before, after) == (0, 0) && mark.range.start == span.offset());
        let (line, column) = mark.map_or((read.line() + self.lines_before, read.column()), |it| (it.line, it.column));
        let name = self.name.clone();
        Ok(Box::new(MietteSpanContents::new_named(name, read.data(), *read.span(), line, column, read.line_count())))
    }
}

fn whole_range_of(text: &str, label: &Label) -> Range<usize> {
    let start = text.floor_char_boundary(label.span.start as usize);
    start..text.floor_char_boundary(label.span.end as usize).max(start)
}

fn range_of(text: &str, label: &Label) -> Range<usize> {
    let Range { start, end } = whole_range_of(text, label);
    start..if text[start..end].matches('\n').nth(MOST_LINES).is_some() { line_end(text, start) } else { end }
}

fn line_start(text: &str, at: usize) -> usize {
    memchr::memrchr(b'\n', &text.as_bytes()[..at]).map_or(0, |end| end + 1)
}

fn line_end(text: &str, at: usize) -> usize {
    let rest = text.as_bytes().get(at..).unwrap_or_default();
    memchr::memchr(b'\n', rest).map_or(text.len(), |end| at + end)
}

/// The text with every character that could command a terminal replaced by a picture of it.
pub fn inert(text: &str) -> String {
    text.chars().map(inert_char).collect()
}

fn inert_char(character: char) -> char {
    match character {
        '\n' | '\t' => character,
        '\0'..'\u{20}' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}
