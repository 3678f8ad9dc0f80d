//! Finds nesting without brackets in a large script, without parsing all that comes before it.
//!
//! Only the grammar can measure such nesting. So a part with many tokens that may open a level is parsed ahead.

use super::grammar::{self, Failure, Rule};
use super::limits::DEEPEST;
use super::{Token, TokenKind, errors};
use crate::source::{Diagnostic, SourceId};

/// How much is parsed ahead at a time.
const PART_BYTES: usize = 32 << 10;
/// How often that is done. A script that is no longer than all the parts together is just parsed.
const MOST_PARTS: usize = 8;

pub(super) struct NestingGuard<'t> {
    text: &'t str,
    source: SourceId,
    /// The statement or list item that is being read, outside all brackets and then in each open one.
    items: Vec<Item>,
    /// The sum of the items' `levels`.
    levels: usize,
    parsed_up_to: usize,
    parts_left: usize,
}

struct Item {
    start: usize,
    /// How many levels it may have opened.
    levels: usize,
}

impl<'t> NestingGuard<'t> {
    pub fn new(text: &'t str, source: SourceId) -> Self {
        let parts_left = if text.len() > MOST_PARTS * PART_BYTES { MOST_PARTS } else { 0 };
        NestingGuard { text, source, items: vec![Item { start: 0, levels: 0 }], levels: 0, parsed_up_to: 0, parts_left }
    }

    pub fn admit(&mut self, token: Token) -> Result<(), Diagnostic> {
        if self.parts_left == 0 {
            return Ok(());
        }
        let next = Item { start: token.end(), levels: 0 };
        match token.kind {
            TokenKind::Open => self.items.push(next),
            TokenKind::Close if self.items.len() > 1 => self.end_item(),
            _ => {}
        }
        if matches!(token.text, ";" | "," | "}") {
            self.end_item();
            self.items.push(Item { start: token.end(), levels: 0 });
        } else if (token.kind == TokenKind::Operator || matches!(token.text, ")" | "do"))
            && let Some(item) = self.items.last_mut()
        {
            item.levels += 1;
            self.levels += 1;
        }
        if self.levels > DEEPEST && token.start >= self.parsed_up_to { self.parse_ahead(token.end()) } else { Ok(()) }
    }

    fn end_item(&mut self) {
        self.levels -= self.items.pop().map_or(0, |item| item.levels);
    }

    #[cold]
    fn parse_ahead(&mut self, offset: usize) -> Result<(), Diagnostic> {
        let is_near = |start: &usize| offset - start < PART_BYTES / 2;
        let Some(start) = self.items.iter().map(|item| item.start).find(is_near) else { return Ok(()) };
        self.parts_left -= 1;
        self.parsed_up_to = self.text.floor_char_boundary(start + PART_BYTES);
        match grammar::parse(&self.text[start..self.parsed_up_to]) {
            Err(Failure { rule: rule @ Rule::too_deep, offset }) => {
                Err(errors::explain(self.text, self.source, Failure { rule, offset: start + offset }))
            }
            _ => Ok(()),
        }
    }
}
