//! Strings, text blocks and characters. Each function takes the literal with its quotes.

use arcstr::ArcStr;

use crate::source::{Diagnostic, Span};
use crate::syntax::scanner::TEXT_BLOCK_QUOTES;

pub fn string(literal: &str, span: Span) -> Result<ArcStr, Diagnostic> {
    let inside = &literal[1..literal.len() - 1];
    if !inside.contains('\\') {
        return Ok(inside.into());
    }
    let mut value = String::with_capacity(inside.len());
    unescape(inside, Span { start: span.start + 1, ..span }, &mut value)?;
    Ok(value.into())
}

pub fn character(literal: &str, span: Span) -> Result<char, Diagnostic> {
    let value = string(literal, span)?;
    let mut characters = value.chars();
    match (characters.next(), characters.next()) {
        (Some(character), None) => Ok(character),
        _ => Err(Diagnostic::new("single quotes hold exactly one character")
            .label(span, if value.is_empty() { "this has none" } else { "this has more than one" })
            .help("put a string in double quotes")),
    }
}

pub fn text_block(literal: &str, span: Span) -> Result<ArcStr, Diagnostic> {
    let quotes = TEXT_BLOCK_QUOTES.len();
    let lines = lines(&literal[quotes..literal.len() - quotes], span.start + quotes as u32);
    let (earlier, last) = match lines.as_slice() {
        [(_, first), earlier @ .., last] if is_blank(first) => (earlier, last),
        _ => {
            return Err(Diagnostic::new("a text block starts on the line after its opening quotes")
                .label(Span { end: span.start + quotes as u32, ..span }, "start a new line after these"));
        }
    };
    // The line of the closing quotes counts towards the margin even when it is blank.
    let indents = earlier.iter().filter(|(_, line)| !is_blank(line)).chain([last]);
    let margin = indents.map(|(_, line)| line.len() - line.trim_start_matches(BLANKS).len()).min().unwrap_or(0);
    let mut value = String::with_capacity(literal.len());
    for (index, (start, line)) in earlier.iter().chain([last]).enumerate() {
        let line = line.get(margin..).unwrap_or_default().trim_end_matches(BLANKS);
        let is_continued = line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let line = &line[..line.len() - usize::from(is_continued)];
        unescape(line, Span { start: start + margin as u32, ..span }, &mut value)?;
        if !is_continued && index < earlier.len() {
            value.push('\n');
        }
    }
    Ok(value.into())
}

const BLANKS: [char; 3] = [' ', '\t', '\x0C'];

fn is_blank(line: &str) -> bool {
    line.trim_start_matches(BLANKS).is_empty()
}

/// Each line with its offset, whichever of LF, CR and CRLF ends it.
fn lines(mut text: &str, mut start: u32) -> Vec<(u32, &str)> {
    let mut lines = Vec::new();
    while let Some(end) = text.find(['\n', '\r']) {
        lines.push((start, &text[..end]));
        let next = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        text = &text[next..];
        start += next as u32;
    }
    lines.push((start, text));
    lines
}

/// Appends `text`, which starts where `place` does, with its escapes replaced.
fn unescape(text: &str, place: Span, value: &mut String) -> Result<(), Diagnostic> {
    let mut rest = text;
    while let Some(backslash) = rest.find('\\') {
        value.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let start = place.start + (text.len() - rest.len()) as u32;
        let (character, length) = escape(rest, Span { start, ..place })?;
        value.push(character);
        rest = &rest[length..];
    }
    value.push_str(rest);
    Ok(())
}

/// The meaning and the length of the escape that `text` starts with.
fn escape(text: &str, place: Span) -> Result<(char, usize), Diagnostic> {
    let character = match text.as_bytes().get(1) {
        Some(b'n') => '\n',
        Some(b't') => '\t',
        Some(b'r') => '\r',
        Some(b'b') => '\x08',
        Some(b'f') => '\x0C',
        Some(b's') => ' ',
        Some(&byte @ (b'\\' | b'"' | b'\'')) => char::from(byte),
        Some(b'0'..=b'7') => return Ok(octal_escape(text)),
        Some(b'u') => return unicode_escape(text, place),
        _ => {
            let written = &text[..text.ceil_char_boundary(2)];
            return Err(Diagnostic::new(format!("unknown escape `{}`", written.replace(char::is_control, "")))
                .label(Span { end: place.start + written.len() as u32, ..place }, "this is not an escape")
                .help(r"write `\\` for a backslash, as in the pattern `\\d+` or the path `C:\\data`"));
        }
    };
    Ok((character, 2))
}

/// Up to three digits, for a value up to 255.
fn octal_escape(text: &str) -> (char, usize) {
    let (mut value, mut length) = (0u8, 1);
    for digit in text.bytes().skip(1).take(3).take_while(|digit| matches!(digit, b'0'..=b'7')) {
        let Some(shifted) = value.checked_mul(8) else { break };
        value = shifted + (digit - b'0');
        length += 1;
    }
    (char::from(value), length)
}

/// One `\uXXXX`, or two that are a surrogate pair.
fn unicode_escape(text: &str, place: Span) -> Result<(char, usize), Diagnostic> {
    let span = |length: usize| Span { end: place.start + length as u32, ..place };
    let Some((first, length)) = code_unit(text) else {
        return Err(Diagnostic::new(r"malformed `\u` escape")
            .label(span(2), "four hexadecimal digits must follow")
            .help(r"write `\u00e9` for é, or `\\` for a backslash"));
    };
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, length));
    }
    let pair = code_unit(&text[length..]).and_then(|(second, second_length)| {
        Some((char::decode_utf16([first, second]).next()?.ok()?, length + second_length))
    });
    pair.ok_or_else(|| {
        Diagnostic::new("unpaired surrogates are not supported")
            .label(span(length), "this is half of a character")
            .help(r"strings and characters hold whole code points: write both halves, as in `\uD83D\uDE00`")
    })
}

fn code_unit(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + digits.len()))
}
