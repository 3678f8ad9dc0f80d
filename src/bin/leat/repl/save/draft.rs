//! An input's text, and the changes that it needs in a saved script.

use std::ops::Range;

use leat::internal::source::{SourceId, Span};
use leat::internal::syntax::{self, ast};

pub struct Draft<'a> {
    pub text: &'a str,
    /// Replacements that do not overlap. Those at one place keep their order.
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Draft<'a> {
    /// A draft, and the tree of its text.
    pub fn new(text: &'a str) -> (Draft<'a>, ast::Script) {
        let empty = |_| ast::Script { package: Vec::new(), imports: Vec::new(), statements: Vec::new() };
        (Draft { text, edits: Vec::new() }, syntax::parse(text, SourceId(0)).unwrap_or_else(empty))
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push((range, text.into()));
    }

    /// The changed text of a part.
    pub fn render(&self, part: Range<usize>) -> String {
        let is_inside = |(range, _): &&(Range<usize>, String)| part.start <= range.start && range.end <= part.end;
        let mut edits: Vec<_> = self.edits.iter().filter(is_inside).collect();
        edits.sort_by_key(|(range, _)| range.start);
        let (mut out, mut end) = (String::new(), part.start);
        for (range, text) in edits {
            out += self.text.get(end..range.start).unwrap_or_default();
            out += text;
            end = end.max(range.end);
        }
        out + self.text.get(end..part.end).unwrap_or_default()
    }
}

pub fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}
