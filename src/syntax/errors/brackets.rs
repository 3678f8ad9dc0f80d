//! Which brackets are open at a place in the text.

use crate::syntax::scanner::{Token, TokenKind};

#[derive(Default)]
pub struct Brackets<'t>(Vec<Token<'t>>);

impl<'t> Brackets<'t> {
    /// Takes the next token. False if it is a closing bracket that does not match.
    pub fn track(&mut self, token: Token<'t>) -> bool {
        match token.kind {
            TokenKind::Open => self.0.push(token),
            TokenKind::Close => return self.0.pop().is_some_and(|opener| partner(opener.text) == token.text),
            _ => {}
        }
        true
    }

    pub fn innermost(&self) -> Option<Token<'t>> {
        self.0.last().copied()
    }
}

/// The other bracket of a pair.
pub fn partner(bracket: &str) -> &'static str {
    match bracket {
        "(" => ")",
        ")" => "(",
        "[" => "]",
        "]" => "[",
        "{" => "}",
        _ => "{",
    }
}
