//! Which `<` are open as type arguments. Tokens cannot tell those from comparisons, but `List<` nearly always is one.

use super::scanner::{Token, TokenKind};

#[derive(Default)]
pub(super) struct Angles<'t>(Vec<Token<'t>>);

impl<'t> Angles<'t> {
    pub fn track(&mut self, previous: Token, token: Token<'t>) {
        match token.text {
            "<" if previous.text.starts_with(char::is_uppercase) && previous.end() == token.start => self.0.push(token),
            ">" | ">>" | ">>>" => self.0.truncate(self.0.len().saturating_sub(token.text.len())),
            "," | "." | "?" | "[" | "]" => {}
            _ if token.kind == TokenKind::Name => {}
            _ => self.0.clear(),
        }
    }

    pub fn open(&self) -> &[Token<'t>] {
        &self.0
    }
}
