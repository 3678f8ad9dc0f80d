//! Script text, places in it, and messages that point at those places.

mod diagnostic;
mod dialect;

use std::sync::Arc;

pub use diagnostic::{Diagnostic, Label, explain_call, nearest, suggest};
pub use dialect::Dialect;

/// A range of bytes in one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Stands for code that no user wrote.
    pub const NONE: Span = Span { source: SourceId::LIBRARY, start: 0, end: 0 };

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// Whether the span lies in a user's text, so that a report can show it.
    pub fn is_shown(self) -> bool {
        self.source != SourceId::LIBRARY
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}

/// The position of a [`Source`] in its [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceId(pub u32);

impl SourceId {
    /// The library's own scripts. Reports skip them and point at the user's call.
    pub const LIBRARY: SourceId = SourceId(u32::MAX);
}

/// One file, `-e` argument or REPL input.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// The line of a byte offset, counted from 1.
    pub fn line_of(&self, offset: u32) -> usize {
        let before = &self.text.as_bytes()[..self.text.len().min(offset as usize)];
        memchr::memchr_iter(b'\n', before).count() + 1
    }
}

/// Every source that a script or session has compiled, so that old spans stay readable. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    own: Shelf,
    /// Those of the engine's modules, which have the same ids in every script.
    modules: Shelf,
}

/// A list in shared pieces, each a power of two long and shorter than the one before it.
#[derive(Clone, Debug, Default)]
struct Shelf(Vec<Arc<[Arc<Source>]>>);

/// Set in the id of a module.
const MODULE: u32 = 1 << 31;

impl Shelf {
    fn add(&mut self, source: Source) -> u32 {
        let (count, mut last) = (self.0.iter().map(|piece| piece.len() as u32).sum(), vec![Arc::new(source)]);
        while let Some(earlier) = self.0.pop_if(|piece| piece.len() == last.len()) {
            last = [&earlier[..], &last].concat();
        }
        self.0.push(last.into());
        count
    }

    fn get(&self, index: u32) -> Option<&Arc<Source>> {
        let mut index = index as usize;
        self.0.iter().find_map(|piece| {
            let found = piece.get(index);
            index = index.saturating_sub(piece.len());
            found
        })
    }
}

impl Sources {
    pub fn add(&mut self, source: Source) -> SourceId {
        SourceId(self.own.add(source))
    }

    pub fn add_module(&mut self, source: Source) -> SourceId {
        SourceId(self.modules.add(source) | MODULE)
    }

    /// Takes the modules of other sources in place of its own.
    pub fn share_modules(&mut self, other: &Sources) {
        self.modules = other.modules.clone();
    }

    pub fn get(&self, id: SourceId) -> Option<&Arc<Source>> {
        if id.0 & MODULE == 0 { self.own.get(id.0) } else { self.modules.get(id.0 & !MODULE) }
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> Option<&str> {
        self.get(span.source)?.text.get(span.start as usize..span.end as usize)
    }
}
