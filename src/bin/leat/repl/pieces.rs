//! Where one input ends and the next begins, among lines that are piped or pasted.

use std::borrow::Cow;

use leat::internal::source::SourceId;
use leat::internal::syntax::{self, TokenKind, tokens};

use super::commands::{Invocation, Takes};
use super::continuation::is_continuation;
use super::program::{code_tokens, ends_in_semicolon};

/// The inputs in a text that was entered at once.
///
/// A program is one input, so that its functions and types can use later ones. Only a text that is no program, but
/// whose lines make sense one by one, is taken as several.
pub fn split(text: &str) -> Vec<String> {
    if Invocation::of(text).is_none() && parses(text) {
        return vec![text.to_owned()];
    }
    let pieces = by_lines(text);
    let has_command = pieces.iter().any(|piece| Invocation::of(piece).is_some());
    if has_command || pieces.iter().all(|piece| parses(piece)) { pieces } else { vec![text.to_owned()] }
}

/// Whether the editor should take another line before it runs this text.
pub fn awaits_more(text: &str) -> bool {
    !parses(text) && by_lines(text).last().is_some_and(|last| is_unfinished(last))
}

/// Whether one input needs another line.
pub fn is_unfinished(piece: &str) -> bool {
    code_of(piece).is_some_and(|code| syntax::is_unfinished(&code))
}

/// Whether a line belongs to the input before it, although that could end where it is.
pub fn extends(piece: &str, line: &str) -> bool {
    let Some(first) = tokens(line).next().filter(|_| Invocation::of(line).is_none()) else { return false };
    let is_link = match first.kind {
        TokenKind::Comment => first.is_closed && code_tokens(line).next().is_none(),
        TokenKind::Operator => !matches!(first.text, "++" | "--" | "!" | "~" | "-" | "<"),
        _ => first.text == ".",
    };
    let is_clause = matches!(first.text, "else" | "catch" | "finally");
    let is_indented = line.starts_with([' ', '\t']);
    (is_clause || is_link && is_indented && !ends_in_semicolon(piece)) && code_of(piece).is_some()
}

fn by_lines(text: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for line in text.split_inclusive('\n') {
        match pieces.last_mut() {
            Some(last) if is_unfinished(last) || extends(last, line) => *last += line,
            _ => pieces.push(line.to_owned()),
        }
    }
    pieces
}

/// The code of an input, in a form that can be parsed alone. Most commands have none.
fn code_of(piece: &str) -> Option<Cow<'_, str>> {
    let code = match Invocation::of(piece) {
        Some(invocation) => (invocation.takes() == Some(Takes::Code)).then_some(invocation.argument)?,
        None => piece,
    };
    Some(if is_continuation(code) { format!("previous{code}").into() } else { code.into() })
}

fn parses(piece: &str) -> bool {
    code_of(piece).is_some_and(|code| syntax::parse(&code, SourceId(0)).is_ok())
}
