//! The methods of `String` that work on lines, indentation and escapes.

use super::argument::{push, repeat};
use super::unicode::is_whitespace;
use crate::library::declare::members;
use crate::library::streams::Stream;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Ctx, Error, Items, Result};

/// The lines, which end at LF, CR or both.
fn lines(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (line, end) = rest.split_at(memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len()));
        rest = end.strip_prefix("\r\n").or(end.get(1..)).unwrap_or_default();
        Some(line)
    })
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|&char| is_whitespace(char)).count()
}

/// The line with up to `most` white-space characters taken off its start.
fn outdent(line: &str, most: usize) -> &str {
    &line[line.chars().take(most).take_while(|&char| is_whitespace(char)).map(char::len_utf8).sum()..]
}

fn indent(cx: &mut Ctx, text: &str, by: i64) -> Result<String> {
    let (mut out, spaces) = (String::new(), repeat(cx, " ", by.max(0))?);
    for line in lines(text) {
        cx.tick()?;
        for part in [&spaces, outdent(line, crate::platform::index(by.min(0).saturating_neg())), "\n"] {
            push(cx, &mut out, part)?;
        }
    }
    Ok(out)
}

fn strip_indent(cx: &mut Ctx, text: &str) -> Result<String> {
    let all = lines(text).chain(text.ends_with(['\n', '\r']).then_some(""));
    // The last line counts even when it is blank, as the closing quotes of a text block do.
    let counted = all.clone().filter(|line| !line.chars().all(is_whitespace)).chain(all.clone().last());
    let common = counted.map(indentation).min().unwrap_or(0);
    let mut out = String::new();
    for line in all {
        cx.tick()?;
        out.extend([outdent(line, common).trim_end_matches(is_whitespace), "\n"]);
    }
    out.pop();
    Ok(out)
}

fn translate_escapes(cx: &mut Ctx, mut rest: &str) -> Result<String> {
    let mut out = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        cx.tick()?;
        out.push_str(plain);
        let (char, length) = match escape.chars().next().unwrap_or('\0') {
            'b' => (Some('\x08'), 1),
            'f' => (Some('\x0C'), 1),
            'n' => (Some('\n'), 1),
            'r' => (Some('\r'), 1),
            's' => (Some(' '), 1),
            't' => (Some('\t'), 1),
            same @ ('\'' | '"' | '\\') => (Some(same), 1),
            '\r' | '\n' => (None, if escape.starts_with("\r\n") { 2 } else { 1 }),
            first @ '0'..='7' => {
                let digits = escape.bytes().take(if first <= '3' { 3 } else { 2 });
                let length = digits.take_while(|digit| matches!(digit, b'0'..=b'7')).count();
                (u8::from_str_radix(&escape[..length], 8).ok().map(char::from), length)
            }
            other => {
                let message = format!("Invalid escape sequence: \\{other} \\\\u{:04X}", other as u32);
                return Err(Error::new("IllegalArgumentException", message));
            }
        };
        out.extend(char);
        rest = &escape[length..];
    }
    Ok(out + rest)
}

members! {
    pub static MEMBERS;

    /// A stream of its lines, without their ends.
    /// "a\r\nb\n".lines().toList() => [a, b]
    /// java String: Stream<String> lines()
    Method lines(cx, this: &str): Pure {
        let mut all = Items::default();
        for line in lines(this) {
            cx.tick()?;
            all.push(line.into());
        }
        Stream::new(cx, "lines", Kind::Object, Source::items(all), Flags::PIECES.with(Flags::IMMUTABLE))
    }

    /// With spaces added before each line, or taken away for a negative count, and LF after each.
    /// "a".indent(2).length() => 4
    /// java String: String indent(int)
    Method indent(cx, this: &str, count: i64): Pure { indent(cx, this, count)? }

    /// Without the indentation that its lines share, or white space at their ends.
    /// "  a\n   b".stripIndent().lines().toList() => [a,  b]
    /// java String: String stripIndent()
    Method stripIndent(cx, this: &str): Pure { strip_indent(cx, this)? }

    /// With escapes such as `\n` turned into their characters.
    /// "\\101\\s!".translateEscapes() => A !
    /// java String: String translateEscapes()
    Method translateEscapes(cx, this: &str): Pure { translate_escapes(cx, this)? }
}
