//! Makes a script of unfinished text, so that the name at a cursor can be analyzed.
//!
//! The grammar says what is missing and where. That is put in, or else the token that fits nowhere is taken out, until
//! the text parses.

use std::ops::Range;

use super::grammar::{self, Failure, Rule};
use super::scanner::{Scanner, TokenKind};
use super::{ast, build, limits};
use crate::source::{SourceId, Span};

/// It stands for the word at the cursor, which may be empty or a keyword, and for any name that is missing.
pub(super) const PLACEHOLDER: &str = "Placeholder$";
/// Each repair reads the text again. This bounds the bytes that all of them read.
const MOST_READ: usize = 2 << 20;
const MOST_REPAIRS: usize = 300;

pub struct Mended {
    pub script: ast::Script,
    pub text: String,
    /// Where the name that stands for the word is in that text.
    pub name: Span,
}

/// The script that `text` could become with a name in place of `word`.
pub fn mend(text: &str, word: Range<usize>) -> Option<Mended> {
    let (source, mut at) = (SourceId(0), word.start);
    let mut text = format!("{}{PLACEHOLDER}{}", text.get(..word.start)?, text.get(word.end..)?);
    limits::check_size(&text, source).ok()?;
    for _ in 0..most_repairs(&text) {
        let (mut guard, mut malformed) = (limits::Guard::new(source), None);
        for token in Scanner::new(&text) {
            guard.admit(token).ok()?;
            malformed = malformed.or((!token.is_closed || token.kind == TokenKind::Unknown).then(|| token.range()));
        }
        let (range, piece) = match malformed.map(|range| (range, "")) {
            Some(removal) => removal,
            None => match grammar::parse(&text) {
                Ok(nodes) => {
                    let name = Span { source, start: at as u32, end: (at + PLACEHOLDER.len()) as u32 };
                    return Some(Mended { script: build::script(nodes, source).ok()?, text, name });
                }
                Err(failure) => repair(&text, failure)?,
            },
        };
        if range.contains(&at) {
            return None;
        }
        // The line end keeps the piece out of a comment.
        let piece = format!("\n{piece} ");
        if range.end <= at {
            at = at - range.len() + piece.len();
        }
        text.replace_range(range, &piece);
    }
    None
}

pub(super) fn most_repairs(text: &str) -> usize {
    (MOST_READ / text.len().max(1)).clamp(1, MOST_REPAIRS)
}

/// The part of the text to replace, and what with.
pub(super) fn repair(text: &str, Failure { rule, offset }: Failure) -> Option<(Range<usize>, &'static str)> {
    let found = Scanner::new(text).find(|token| token.start >= offset && token.kind != TokenKind::Comment);
    let piece = match rule {
        Rule::missing_statement | Rule::missing_member | Rule::missing_case => match found {
            Some(stray) => return Some((stray.range(), "")),
            None => "}",
        },
        Rule::missing_semicolon | Rule::missing_body => ";",
        Rule::missing_close_parenthesis => ")",
        Rule::missing_close_bracket => "]",
        Rule::missing_close_brace => "}",
        Rule::missing_open_parenthesis | Rule::missing_arguments => "(",
        Rule::missing_block => "{",
        Rule::missing_colon => ":",
        Rule::missing_arrow => "->",
        Rule::missing_catch => "finally",
        Rule::missing_while => "while",
        Rule::too_deep | Rule::module_declaration => return None,
        _ => PLACEHOLDER,
    };
    let at = found.map_or(text.len(), |token| token.start);
    Some((at..at, piece))
}
