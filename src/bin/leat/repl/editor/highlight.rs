//! Colour for what is being typed.

use leat::inspect::Look;
use leat::internal::inspect::Ink;
use leat::internal::syntax::{Token, TokenKind, tokens};

use crate::repl::commands::{Invocation, Takes};

const COLOUR: Look = Look { color: true, width: usize::MAX };

/// The text in colour. The bracket at `cursor` and its partner stand out.
pub fn highlight(text: &str, cursor: Option<usize>) -> String {
    let Some(invocation) = Invocation::of(text) else { return code(text, cursor) };
    let (head, argument) = text.split_at(text.len() - invocation.argument.len());
    let argument = match invocation.takes() {
        Some(Takes::Code) => code(argument, cursor.and_then(|cursor| cursor.checked_sub(head.len()))),
        _ => argument.to_owned(),
    };
    COLOUR.paint(if invocation.command().is_some() { Ink::Bold } else { Ink::Plain }, head) + &argument
}

fn code(text: &str, cursor: Option<usize>) -> String {
    let pair = cursor.and_then(|cursor| pair_at(text, cursor));
    let (mut out, mut end) = (String::new(), 0);
    for token in tokens(text) {
        let is_paired = pair.is_some_and(|pair| pair.contains(&token.start));
        out += &text[end..token.start];
        out += &COLOUR.paint(if is_paired { Ink::Bold } else { ink(token) }, token.text);
        end = token.range().end;
    }
    out + &text[end..]
}

fn ink(token: Token) -> Ink {
    match token.kind {
        TokenKind::Keyword => Ink::Magenta,
        TokenKind::Number => Ink::Yellow,
        TokenKind::String | TokenKind::Char => Ink::Green,
        TokenKind::Comment => Ink::Faint,
        TokenKind::Unknown => Ink::Red,
        TokenKind::Name if token.text.starts_with(|first: char| first.is_uppercase() || first == '$') => Ink::Cyan,
        _ => Ink::Plain,
    }
}

/// Where the bracket before or under the cursor and its partner start.
fn pair_at(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    tokens(text).find_map(|token| {
        open.extend((token.kind == TokenKind::Open).then_some(token.start));
        let pair = [open.pop_if(|_| token.kind == TokenKind::Close)?, token.start];
        pair.iter().any(|start| (*start..=start + 1).contains(&cursor)).then_some(pair)
    })
}
