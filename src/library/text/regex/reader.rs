//! A place in a pattern's text, the flags in force there, and syntax errors.

use std::fmt::Write;

use crate::value::Error;

pub const UNIX_LINES: i64 = 0x01;
pub const CASE_INSENSITIVE: i64 = 0x02;
pub const COMMENTS: i64 = 0x04;
pub const MULTILINE: i64 = 0x08;
pub const LITERAL: i64 = 0x10;
pub const DOTALL: i64 = 0x20;
pub const UNICODE_CASE: i64 = 0x40;
pub const UNICODE_CHARACTER_CLASS: i64 = 0x100;

pub struct Reader<'a> {
    source: &'a str,
    chars: Vec<char>,
    pub at: usize,
    pub flags: i64,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a str, flags: i64) -> Self {
        Reader { source, chars: unquote(source, flags & LITERAL != 0).chars().collect(), at: 0, flags }
    }

    pub fn has(&self, flags: i64) -> bool {
        self.flags & flags != 0
    }

    pub fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.at + ahead).copied()
    }

    /// The next character. It moves on even at the end, so that an error points past the text.
    pub fn take(&mut self) -> Option<char> {
        self.at += 1;
        self.chars.get(self.at - 1).copied()
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Option<char> {
        self.peek(0).filter(|&char| wanted(char)).inspect(|_| self.at += 1)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take_if(&wanted)).collect()
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.take_if(|char| char == wanted).is_some()
    }

    /// The next character that is not white space or a comment under [`COMMENTS`].
    pub fn token(&mut self) -> Option<char> {
        loop {
            match self.take()? {
                ' ' | '\t'..='\r' if self.has(COMMENTS) => {}
                '#' if self.has(COMMENTS) => drop(self.take_while(|char| !matches!(char, '\n' | '\r'))),
                char => return Some(char),
            }
        }
    }

    /// An error at the character that was taken last.
    pub fn error(&self, description: &str) -> Error {
        self.error_at(self.at.checked_sub(1), description)
    }

    pub fn error_at(&self, index: Option<usize>, description: &str) -> Error {
        syntax_error(self.source, index, description)
    }
}

pub fn syntax_error(source: &str, index: Option<usize>, description: &str) -> Error {
    let near = index.map(|index| format!(" near index {index}")).unwrap_or_default();
    let mut message = format!("{description}{near}\n{source}");
    if let Some(index) = index.filter(|&index| index < source.chars().count()) {
        _ = write!(message, "\n{}^", " ".repeat(index));
    }
    Error::new("PatternSyntaxException", message).help(
        r"this text is read as a regex; to match a character such as `+` itself, write `\\+` or use `Pattern.quote`",
    )
}

/// The pattern with each `\Q...\E` replaced by escapes.
fn unquote(source: &str, literal: bool) -> String {
    let (mut out, mut quoted, mut chars) = (String::new(), literal, source.chars().peekable());
    while let Some(char) = chars.next() {
        if char == '\\' && !literal && chars.next_if_eq(if quoted { &'E' } else { &'Q' }).is_some() {
            quoted = !quoted;
        } else if quoted && char.is_ascii() && !char.is_ascii_alphabetic() {
            _ = write!(out, r"\x{:02X}", char as u32);
        } else {
            out.push(char);
            out.extend(chars.next_if(|_| char == '\\'));
        }
    }
    out
}
