//! The tokens around a syntax error.

use super::brackets::{Brackets, partner};
use crate::source::{SourceId, Span};
use crate::syntax::angles::Angles;
use crate::syntax::scanner::{Scanner, Token, TokenKind};

pub struct Place<'t> {
    pub text: &'t str,
    pub source: SourceId,
    /// The last token that made sense.
    pub previous: Option<Token<'t>>,
    /// The token that did not, unless the text ends.
    pub found: Option<Token<'t>>,
    next: Option<Token<'t>>,
    /// The innermost bracket that is open.
    pub opener: Option<Token<'t>>,
    /// The innermost `<` of type arguments that is open.
    pub open_angle: Option<Token<'t>>,
}

impl<'t> Place<'t> {
    pub fn find(text: &'t str, source: SourceId, offset: usize) -> Self {
        let mut tokens = Scanner::new(text).filter(|token| token.kind != TokenKind::Comment).peekable();
        let mut brackets = Brackets::default();
        let mut angles = Angles::default();
        let mut previous = None;
        while let Some(token) = tokens.next_if(|token| token.end() <= offset) {
            brackets.track(token);
            angles.track(previous.unwrap_or(token), token);
            previous = Some(token);
        }
        let (found, next) = (tokens.next(), tokens.next());
        Place {
            text,
            source,
            previous,
            found,
            next,
            opener: brackets.innermost(),
            open_angle: angles.open().last().copied(),
        }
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

    /// Whether nothing stands between the previous token and the one that was found.
    pub fn is_joined(&self) -> bool {
        self.previous.zip(self.found).is_some_and(|(previous, found)| previous.end() == found.start)
    }

    pub fn starts_line(&self) -> bool {
        let gap = self.previous.zip(self.found).map(|(previous, found)| &self.text[previous.end()..found.start]);
        gap.is_none_or(|gap| gap.contains(['\n', '\r']))
    }

    pub fn is_at_a_literal(&self) -> bool {
        self.found.is_some_and(|token| matches!(token.kind, TokenKind::Number | TokenKind::String | TokenKind::Char))
    }

    /// Whether the text ends here, or a bracket closes.
    pub fn is_at_an_end(&self) -> bool {
        self.found.is_none_or(|token| token.kind == TokenKind::Close)
    }

    /// Whether a bracket closes here that is one too many, rather than one that comes before its turn.
    pub fn is_at_extra_closer(&self) -> bool {
        self.found.is_some_and(|found| {
            let is_extra = |opener: Token| partner(opener.text) != found.text && self.has_extra_closer();
            found.kind == TokenKind::Close && self.opener.is_none_or(is_extra)
        })
    }

    /// Whether the text as a whole has more closing brackets than opening ones.
    fn has_extra_closer(&self) -> bool {
        let count = |kind| Scanner::new(self.text).filter(|token| token.kind == kind).count();
        count(TokenKind::Close) > count(TokenKind::Open)
    }
}
