//! Replacing matches, and the `$1` and `${name}` in a replacement.

use std::sync::Arc;

use super::engine::Regex;
use super::search::Groups;
use crate::library::text::argument::push;
use crate::value::{Ctx, Error, Result, Str};

/// The text with its first `most` matches replaced by what `write` appends.
pub fn replace_with(
    cx: &mut Ctx,
    regex: &Arc<Regex>,
    text: &Str,
    most: usize,
    groups: bool,
    mut write: impl FnMut(&mut Ctx, &mut String, &Groups) -> Result<()>,
) -> Result<Str> {
    let (mut out, mut last) = (String::new(), None);
    let end = |last: &Option<Groups>| last.as_ref().map_or(0, |last| last.whole.end);
    for _ in 0..most {
        let Some(found) = regex.next(cx, text, last.as_ref(), groups)? else { break };
        push(cx, &mut out, &text[end(&last)..found.whole.start])?;
        write(cx, &mut out, &found)?;
        last = Some(found);
    }
    Ok(if last.is_some() { (out + &text[end(&last)..]).into() } else { text.clone() })
}

pub fn replace(cx: &mut Ctx, regex: &Arc<Regex>, text: &Str, most: usize, template: &str) -> Result<Str> {
    replace_with(cx, regex, text, most, template.contains('$'), |cx, out, found| {
        expand(cx, out, template, regex, text, found)
    })
}

/// Appends a replacement, with the groups that it refers to filled in.
pub fn expand(
    cx: &mut Ctx,
    out: &mut String,
    template: &str,
    regex: &Arc<Regex>,
    text: &str,
    found: &Groups,
) -> Result<()> {
    let mut rest = template;
    while let Some(at) = rest.find(['$', '\\']) {
        cx.tick()?;
        push(cx, out, &rest[..at])?;
        let after = &rest[at + 1..];
        let (part, length) = if rest[at..].starts_with('$') {
            let (number, length) = group_reference(after, regex)?;
            (found.get(number).map_or("", |range| &text[range]), length)
        } else {
            let escaped = after.chars().next().ok_or_else(|| malformed("character to be escaped is missing"))?;
            (&after[..escaped.len_utf8()], escaped.len_utf8())
        };
        push(cx, out, part)?;
        rest = &after[length..];
    }
    push(cx, out, rest)
}

/// The group that the text after a `$` refers to, and how many bytes the reference takes.
fn group_reference(text: &str, regex: &Arc<Regex>) -> Result<(usize, usize)> {
    if let Some(braced) = text.strip_prefix('{') {
        let (name, after) = braced.split_at(braced.bytes().take_while(u8::is_ascii_alphanumeric).count());
        if !after.starts_with('}') {
            return Err(malformed("named capturing group is missing trailing '}'"));
        }
        let number = regex.outline.group_named(name);
        return Ok((number.ok_or_else(|| malformed(&format!("No group with name {{{name}}}")))?, name.len() + 2));
    }
    // As many digits as still name a group.
    let numbers = text.chars().map_while(|char| char.to_digit(10)).scan(0, |number, digit| {
        *number = *number * 10 + digit as usize;
        Some(*number)
    });
    match numbers.take_while(|&number| number <= regex.outline.group_count).zip(1..).last() {
        Some(reference) => Ok(reference),
        None => Err(match text.chars().next() {
            None => malformed("Illegal group reference: group index is missing"),
            Some(digit @ '0'..='9') => Error::new("IndexOutOfBoundsException", format!("No group {digit}")),
            Some(_) => malformed("Illegal group reference"),
        }),
    }
}

fn malformed(message: &str) -> Error {
    Error::new("IllegalArgumentException", message)
        .help(r"`$` and `\` are special in a replacement; `Matcher.quoteReplacement(text)` escapes them")
}
