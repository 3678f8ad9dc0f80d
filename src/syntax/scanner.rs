//! Splits any text into tokens, valid or not, for highlighting, limits and error messages.

use std::ops::Range;

use super::grammar::is_keyword;
use crate::source::{SourceId, Span};

pub(super) const TEXT_BLOCK_QUOTES: &str = "\"\"\"";

/// The tokens of a text, in order. Only white space lies between them.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut follows_selector = false;
    Scanner::new(text).map(move |mut token| {
        let is_special = |word| is_keyword(word) || !follows_selector && matches!(word, "var" | "record" | "yield");
        if token.kind == TokenKind::Name && is_special(token.text) {
            token.kind = TokenKind::Keyword;
        }
        follows_selector = matches!(token.text, "." | "::");
        token
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
    /// The offset of its first byte.
    pub start: usize,
    /// False for a string, character or comment that lacks its end.
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// `true`, `false` and `null` too.
    Keyword,
    Number,
    /// A string or a text block.
    String,
    Char,
    /// A `#!` line too.
    Comment,
    Operator,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// `,`, `;`, `.`, `...`, `::` or `@`.
    Punctuation,
    /// A character that has no place outside strings and comments.
    Unknown,
}

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn span(&self, source: SourceId) -> Span {
        Span { source, start: self.start as u32, end: self.end() as u32 }
    }
}

/// The tokens, with keywords left as names: telling them apart takes time, and only highlighting needs it.
pub(super) struct Scanner<'t> {
    text: &'t str,
    offset: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        Scanner { text, offset: 0 }
    }
}

impl<'t> Iterator for Scanner<'t> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        let is_first = self.offset == 0;
        let rest = self.text[self.offset..].trim_start_matches(is_space);
        let start = self.text.len() - rest.len();
        let bytes = rest.as_bytes();
        let (kind, length) = match bytes {
            [] => return None,
            [b'/', b'/', ..] => (TokenKind::Comment, Ok(line_length(bytes))),
            [b'#', b'!', ..] if is_first => (TokenKind::Comment, Ok(line_length(bytes))),
            [b'/', b'*', inside @ ..] => {
                (TokenKind::Comment, memchr::memmem::find(inside, b"*/").map(|end| end + 4).ok_or(bytes.len()))
            }
            [b'"', b'"', b'"', ..] => (TokenKind::String, quoted_length(bytes, TEXT_BLOCK_QUOTES)),
            [b'"', ..] => (TokenKind::String, quoted_length(bytes, "\"")),
            [b'\'', ..] => (TokenKind::Char, quoted_length(bytes, "'")),
            _ => {
                let (kind, length) = plain_token(rest);
                (kind, Ok(length))
            }
        };
        let (Ok(end) | Err(end)) = length;
        self.offset = start + end;
        Some(Token { kind, text: &rest[..end], start, is_closed: length.is_ok() })
    }
}

/// The kind and length of a token that needs no closing.
fn plain_token(text: &str) -> (TokenKind, usize) {
    let operator = |length: usize| {
        let is_assignment = text.as_bytes().get(length) == Some(&b'=');
        (TokenKind::Operator, length + usize::from(is_assignment))
    };
    match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (TokenKind::Number, number_length(text.as_bytes())),
        [b'(' | b'[' | b'{', ..] => (TokenKind::Open, 1),
        [b')' | b']' | b'}', ..] => (TokenKind::Close, 1),
        [b'.', b'.', b'.', ..] => (TokenKind::Punctuation, 3),
        [b':', b':', ..] => (TokenKind::Punctuation, 2),
        [b',' | b';' | b'.' | b'@', ..] => (TokenKind::Punctuation, 1),
        [b'-' | b'=', b'>', ..] | [b'+', b'+', ..] | [b'-', b'-', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => {
            (TokenKind::Operator, 2)
        }
        [b'?' | b':' | b'~', ..] => (TokenKind::Operator, 1),
        [b'>', b'>', b'>', ..] => operator(3),
        [b'>', b'>', ..] | [b'<', b'<', ..] | [b'=' | b'!', b'=', ..] => operator(2),
        [b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^' | b'<' | b'>' | b'=' | b'!', ..] => operator(1),
        _ => match text.find(|character| !is_letter(character)).unwrap_or(text.len()) {
            0 => (TokenKind::Unknown, text.ceil_char_boundary(1)),
            length => (TokenKind::Name, length),
        },
    }
}

fn is_space(character: char) -> bool {
    character.is_ascii_whitespace() || matches!(character, '\u{A0}' | '\u{FEFF}')
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

fn number_length(bytes: &[u8]) -> usize {
    let exponent = if matches!(bytes, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
    let continues = |pair: &[u8]| match pair[1] {
        b'+' | b'-' => pair[0].eq_ignore_ascii_case(&exponent),
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'),
    };
    1 + bytes.windows(2).take_while(|pair| continues(pair)).count()
}

/// The length up to the closing quote, or as an error the length up to where that should have come.
fn quoted_length(bytes: &[u8], quote: &str) -> Result<usize, usize> {
    let is_one_line = quote != TEXT_BLOCK_QUOTES;
    let mut length = quote.len();
    loop {
        match &bytes[length..] {
            [] => return Err(length),
            [b'\n' | b'\r', ..] if is_one_line => return Err(length),
            [b'\\', b'\\' | b'"' | b'\'', ..] => length += 2,
            rest @ [b'"' | b'\'', ..] if rest.starts_with(quote.as_bytes()) => return Ok(length + quote.len()),
            _ => length += 1,
        }
    }
}
