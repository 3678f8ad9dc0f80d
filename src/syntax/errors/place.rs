//! The tokens around a syntax error.

use super::brackets::{Brackets, partner};
use crate::source::{SourceId, Span};
use crate::syntax::scanner::{Scanner, Token, TokenKind};

pub struct Place<'t> {
    text: &'t str,
    pub source: SourceId,
    /// The last token that made sense.
    pub previous: Option<Token<'t>>,
    /// The token that did not, unless the text ends.
    pub found: Option<Token<'t>>,
    next: Option<Token<'t>>,
    /// The innermost bracket that is open.
    pub opener: Option<Token<'t>>,
    /// Whether the text as a whole has more closing brackets than opening ones.
    has_extra_closer: bool,
}

impl<'t> Place<'t> {
    pub fn find(text: &'t str, source: SourceId, offset: usize) -> Self {
        let mut tokens = Scanner::new(text).filter(|token| token.kind != TokenKind::Comment).peekable();
        let count = |kind| tokens.clone().filter(|token| token.kind == kind).count();
        let has_extra_closer = count(TokenKind::Close) > count(TokenKind::Open);
        let mut brackets = Brackets::default();
        let mut previous = None;
        while let Some(token) = tokens.next_if(|token| token.end() <= offset) {
            brackets.track(token);
            previous = Some(token);
        }
        let (found, next) = (tokens.next(), tokens.next());
        Place { text, source, previous, found, next, opener: brackets.innermost(), has_extra_closer }
    }

    /// The token that was found, or else the end of the one before.
    pub fn span(&self) -> Span {
        self.found.map_or_else(|| self.end_of_previous(), |token| token.span(self.source))
    }

    /// The last character before the error.
    pub fn end_of_previous(&self) -> Span {
        let end = self.previous.map_or(0, |token| token.end());
        Span {
            source: self.source,
            start: self.text.floor_char_boundary(end.saturating_sub(1)) as u32,
            end: end as u32,
        }
    }

    /// The token after the one that was found.
    pub fn next_text(&self) -> &str {
        self.next.map_or("", |token| token.text)
    }

    pub fn starts_line(&self) -> bool {
        let gap = self.previous.zip(self.found).map(|(previous, found)| &self.text[previous.end()..found.start]);
        gap.is_none_or(|gap| gap.contains(['\n', '\r']))
    }

    /// Whether the text ends here, or a bracket closes.
    pub fn is_at_an_end(&self) -> bool {
        self.found.is_none_or(|token| token.kind == TokenKind::Close)
    }

    /// Whether a bracket closes here that is one too many, rather than one that comes before its turn.
    pub fn is_at_extra_closer(&self) -> bool {
        self.found.is_some_and(|found| {
            let is_extra = |opener: Token| self.has_extra_closer && partner(opener.text) != found.text;
            found.kind == TokenKind::Close && self.opener.is_none_or(is_extra)
        })
    }
}
