//! The shortcuts on strings. Each takes the cases that are simple, mostly those of ASCII, and leaves the rest, with all
//! that would throw, to the library.

use std::ops::Range;

use super::Bounds;
use super::calls::{Argument, Call};
use super::heap::{Heap, List};
use super::objects::Pass;
use crate::formula::{Separator, Shortcut};
use crate::value::{Borrowed, Word, write_char, write_plain};

/// Longer text is left to the library, which counts the steps that it takes.
pub const LONGEST: usize = 16 << 10;

/// Every ASCII character, at the place of its code.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let (mut bytes, mut code) = ([0; 128], 0);
        while code < bytes.len() {
            bytes[code] = code as u8;
            code += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => "",
    }
};

impl Argument<'_> {
    #[inline(always)]
    fn text<'a>(self, heap: &Heap<'a>, lane: usize) -> Option<&'a str> {
        self.object(heap, lane)?.text().filter(|text| text.len() <= LONGEST)
    }

    /// Text in which an index is an offset.
    #[inline(always)]
    fn ascii<'a>(self, heap: &Heap<'a>, lane: usize) -> Option<&'a str> {
        self.text(heap, lane).filter(|text| text.is_ascii())
    }

    /// A string, or a character as one.
    #[inline(always)]
    fn part<'a>(self, heap: &Heap<'a>, lane: usize) -> Option<&'a str> {
        let code = self.lanes.at(lane) as usize;
        if self.word == Some(Word::Char) { ASCII.get(code..)?.get(..1) } else { self.text(heap, lane) }
    }

    /// The same for `indexOf`, which takes a character as an `int`.
    #[inline(always)]
    fn sought<'a>(self, heap: &Heap<'a>, lane: usize) -> Option<&'a str> {
        Argument { word: self.word.map(|word| if word == Word::Int { Word::Char } else { word }), ..self }
            .part(heap, lane)
    }

    #[inline(always)]
    fn index(self, lane: usize) -> Option<usize> {
        usize::try_from(self.lanes.at(lane)).ok().filter(|_| self.word == Some(Word::Int))
    }
}

pub fn apply<'a>(call: Call<'_, 'a>, shortcut: &Shortcut, pass: Pass) -> Option<Bounds> {
    let all = call.arguments.clone();
    let (this, second, third) = (*all.first()?, all.get(1).copied(), all.get(2).copied());
    let mask = |holds: bool| Some(-i64::from(holds));
    let position = |found: Option<usize>| Some(found.map_or(-1, |at| at as i64));
    // A part that is the whole keeps its handle, and so its string.
    let slice = |heap: &mut Heap<'a>, lane: usize, whole: &str, part: &'a str| {
        Some(if part.len() == whole.len() { this.lanes.at(lane) } else { heap.add(Borrowed::Text(part)) })
    };
    match shortcut {
        Shortcut::Length => call.each(pass, move |heap, lane| {
            this.text(heap, lane).map(|text| if text.is_ascii() { text.len() } else { text.chars().count() } as i64)
        }),
        Shortcut::IsEmpty => call.each(pass, move |heap, lane| mask(this.text(heap, lane)?.is_empty())),
        Shortcut::IsBlank => call.each(pass, move |heap, lane| {
            let other = this.text(heap, lane)?.bytes().find(|byte| !is_space(*byte));
            if other.is_none_or(|byte| byte.is_ascii()) { mask(other.is_none()) } else { None }
        }),
        Shortcut::CharAt => call.each(pass, move |heap, lane| {
            let start = this.text(heap, lane)?.as_bytes().get(..=second?.index(lane)?)?;
            start.last().filter(|_| start.is_ascii()).map(|byte| i64::from(*byte))
        }),
        Shortcut::StartsWith => call.each(pass, move |heap, lane| {
            let (text, prefix) = (this.text(heap, lane)?.as_bytes(), second?.part(heap, lane)?.as_bytes());
            mask(text.get(..prefix.len()).is_some_and(|start| are_equal(start, prefix)))
        }),
        Shortcut::EndsWith => call.each(pass, move |heap, lane| {
            let (text, suffix) = (this.text(heap, lane)?.as_bytes(), second?.part(heap, lane)?.as_bytes());
            mask(text.len().checked_sub(suffix.len()).is_some_and(|at| are_equal(&text[at..], suffix)))
        }),
        Shortcut::Contains => {
            call.each(pass, move |heap, lane| match (this.text(heap, lane)?, second?.part(heap, lane)?) {
                (text, part) if part.len() == 1 => mask(find(text, part, 0).is_some()),
                (text, part) => mask(text.contains(part)),
            })
        }
        Shortcut::IndexOf => call.each(pass, move |heap, lane| {
            let (text, from) = (this.ascii(heap, lane)?, third.map_or(Some(0), |from| from.index(lane))?);
            position(find(text, second?.sought(heap, lane)?, from.min(text.len())).map(|found| found.start))
        }),
        Shortcut::LastIndexOf => call.each(pass, move |heap, lane| {
            position(match (this.ascii(heap, lane)?.as_bytes(), second?.sought(heap, lane)?.as_bytes()) {
                (text, [wanted]) => text.iter().rposition(|byte| byte == wanted),
                (text, wanted) => memchr::memmem::rfind(text, wanted),
            })
        }),
        Shortcut::Equals => call.each(pass, move |heap, lane| {
            let (text, other) = (this.text(heap, lane)?, second?.object(heap, lane)?.text());
            mask(other.is_some_and(|other| are_equal(text.as_bytes(), other.as_bytes())))
        }),
        Shortcut::EqualsIgnoringCase => call.each(pass, move |heap, lane| {
            mask(this.ascii(heap, lane)?.eq_ignore_ascii_case(second?.ascii(heap, lane)?))
        }),
        Shortcut::Substring => call.each(pass, move |heap, lane| {
            let (text, begin) = (this.text(heap, lane)?, second?.index(lane)?);
            let end = third.map_or(Some(text.len()), |end| end.index(lane))?;
            let counted = text.as_bytes().get(..if third.is_some() { end } else { begin })?;
            slice(heap, lane, text, text.get(begin..end).filter(|_| counted.is_ascii())?)
        }),
        Shortcut::Trim => call.each(pass, move |heap, lane| {
            let text = this.text(heap, lane)?;
            slice(heap, lane, text, trim(text, |byte| byte <= b' '))
        }),
        Shortcut::Strip => call.each(pass, move |heap, lane| {
            let text = this.text(heap, lane)?;
            let part = trim(text, is_space);
            let is_whole =
                [part.bytes().next(), part.bytes().next_back()].into_iter().flatten().all(|it| it.is_ascii());
            slice(heap, lane, text, is_whole.then_some(part)?)
        }),
        Shortcut::LowerCase => call.each(pass, move |heap, lane| {
            change_case(heap, this, lane, u8::is_ascii_uppercase, str::make_ascii_lowercase, str::to_lowercase)
        }),
        Shortcut::UpperCase => call.each(pass, move |heap, lane| {
            change_case(heap, this, lane, u8::is_ascii_lowercase, str::make_ascii_uppercase, str::to_uppercase)
        }),
        Shortcut::Replace => call.each(pass, move |heap, lane| {
            let (text, old) = (this.text(heap, lane)?, second?.part(heap, lane).filter(|old| !old.is_empty())?);
            replace(heap, this, lane, third?.part(heap, lane)?, |from| find(text, old, from))
        }),
        Shortcut::ReplaceAll(separator) => call.each(pass, move |heap, lane| {
            let text = this.text(heap, lane).filter(|text| separator.can_search(text))?;
            let new = third?.text(heap, lane).filter(|new| !new.bytes().any(|byte| matches!(byte, b'$' | b'\\')))?;
            replace(heap, this, lane, new, |from| separator.find(text, from))
        }),
        Shortcut::Matches(separator) => call.each(pass, move |heap, lane| {
            let text = this.text(heap, lane).filter(|text| separator.can_search(text))?;
            mask(separator.find(text, 0) == Some(0..text.len()))
        }),
        Shortcut::Concatenate => {
            let parts: Vec<_> = all.iter().map(|part| (*part, call.same_text(*part))).collect();
            let parts = &parts[..];
            call.each(pass, move |heap, lane| heap.write(|heap, out| concatenate(heap, parts, lane, out)))
        }
        Shortcut::ParseInteger(bits) => call.each(pass, move |heap, lane| {
            this.text(heap, lane)?.parse().ok().filter(|int| *bits == 64 || i32::try_from(*int).is_ok())
        }),
        Shortcut::ParseDouble => call.each(pass, move |heap, lane| {
            // Rust reads `inf` and `nan` too.
            let text = this.text(heap, lane).filter(|text| text.ends_with(|last: char| last.is_ascii_digit()))?;
            text.parse::<f64>().ok().map(|double| double.to_bits() as i64)
        }),
        Shortcut::Split(separator) => {
            let limit = |lane| third.map_or(Some(0), |it| (it.word == Some(Word::Int)).then(|| it.lanes.at(lane)));
            match (separator, separator.as_ref().and_then(Separator::byte)) {
                (_, Some(byte)) => call.each(pass, move |heap, lane| {
                    let text = this.text(heap, lane)?;
                    split(heap, text, limit(lane)?, |from| find_byte(text.as_bytes(), byte, from).map(|at| at..at + 1))
                }),
                (Some(separator), _) => call.each(pass, move |heap, lane| {
                    let text = this.text(heap, lane).filter(|text| separator.can_search(text))?;
                    split(heap, text, limit(lane)?, |from| separator.find(text, from))
                }),
                (None, _) => call.each(pass, move |heap, lane| {
                    let (text, plain) = (this.text(heap, lane)?, Separator::plain_text(second?.text(heap, lane)?)?);
                    split(heap, text, limit(lane)?, |from| find(text, plain, from))
                }),
            }
        }
        Shortcut::Identical | Shortcut::Get | Shortcut::ContainsKey | Shortcut::Record(_) | Shortcut::Instance(_) => {
            None
        }
    }
}

/// The ASCII characters that `Character.isWhitespace` holds for.
#[inline(always)]
fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1c..=0x1f)
}

/// Most strings that differ do so in their length or their first byte, which saves the call of `memcmp`.
#[inline(always)]
fn are_equal(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len() && a.first() == b.first() && (a.len() <= 1 || a == b)
}

/// Searches eight bytes at a time. Fields and words are too short for `memchr` to pay.
#[inline(always)]
fn find_byte(bytes: &[u8], wanted: u8, mut from: usize) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    while let Some(chunk) = bytes.get(from..)?.first_chunk() {
        let differences = u64::from_le_bytes(*chunk) ^ (ONES * u64::from(wanted));
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zeros != 0 {
            return Some(from + zeros.trailing_zeros() as usize / 8);
        }
        from += 8;
    }
    bytes[from..].iter().position(|byte| *byte == wanted).map(|at| from + at)
}

#[inline(always)]
fn find(text: &str, part: &str, from: usize) -> Option<Range<usize>> {
    let at = match part.as_bytes() {
        [byte] => find_byte(text.as_bytes(), *byte, from)?,
        bytes => from + memchr::memmem::find(text.as_bytes().get(from..)?, bytes)?,
    };
    Some(at..at + part.len())
}

/// `is_cut` must hold only for ASCII.
#[inline(always)]
fn trim(text: &str, is_cut: impl Fn(u8) -> bool) -> &str {
    let rest = &text[text.bytes().take_while(|byte| is_cut(*byte)).count()..];
    &rest[..rest.len() - rest.bytes().rev().take_while(|byte| is_cut(*byte)).count()]
}

#[inline(always)]
fn change_case(
    heap: &mut Heap,
    this: Argument,
    lane: usize,
    changes: impl Fn(&u8) -> bool,
    ascii: impl Fn(&mut str),
    unicode: fn(&str) -> String,
) -> Option<i64> {
    let text = this.text(heap, lane)?;
    if !text.bytes().any(|byte| changes(&byte) || !byte.is_ascii()) {
        return Some(this.lanes.at(lane));
    }
    heap.write(|_, out| {
        if text.is_ascii() {
            let start = out.len();
            out.push_str(text);
            ascii(&mut out[start..]);
        } else {
            out.push_str(&unicode(text));
        }
        Some(())
    })
}

/// `next` finds the first match from an offset on, and none is empty.
#[inline(always)]
fn replace(
    heap: &mut Heap,
    this: Argument,
    lane: usize,
    new: &str,
    next: impl Fn(usize) -> Option<Range<usize>>,
) -> Option<i64> {
    let text = this.text(heap, lane).filter(|text| text.len() * new.len() <= 64 * LONGEST)?;
    let Some(first) = next(0) else { return Some(this.lanes.at(lane)) };
    heap.write(|_, out| {
        let mut copied = 0;
        for found in std::iter::successors(Some(first), |found| next(found.end)) {
            out.push_str(&text[copied..found.start]);
            out.push_str(new);
            copied = found.end;
        }
        out.push_str(&text[copied..]);
        Some(())
    })
}

/// As `String.split`, where `next` is as for [`replace`].
#[inline(always)]
fn split<'a>(
    heap: &mut Heap<'a>,
    text: &'a str,
    limit: i64,
    next: impl Fn(usize) -> Option<Range<usize>>,
) -> Option<i64> {
    // `kept` leaves out the empty pieces at the end.
    let (first, mut start, mut count, mut kept) = (heap.next_handle(), 0, 1, 0);
    while (limit <= 0 || (count as i64) < limit)
        && let Some(found) = next(start)
    {
        kept = if found.start > start { count } else { kept };
        heap.add(Borrowed::Text(text.get(start..found.start)?));
        (start, count) = (found.end, count + 1);
    }
    heap.add(Borrowed::Text(text.get(start..)?));
    let keeps_all = limit != 0 || count == 1 || start < text.len();
    Some(heap.add_list(List::Handles(first, if keeps_all { count } else { kept })))
}

/// Separators are often one character, which is not worth a call of `memcpy`.
#[inline(always)]
fn push(out: &mut String, text: &str) {
    match text.as_bytes() {
        [byte @ ..0x80] => out.push(char::from(*byte)),
        _ => out.push_str(text),
    }
}

/// Beside each part is its text, if that is the same in all lanes.
#[inline(always)]
fn concatenate(heap: &Heap, parts: &[(Argument, Option<&str>)], lane: usize, out: &mut String) -> Option<()> {
    for (part, same) in parts {
        if let Some(text) = same {
            push(out, text);
            continue;
        }
        let bits = part.lanes.at(lane);
        match (part.word, part.object(heap, lane)) {
            (Some(Word::Char), _) => write_char(out, bits as u32),
            (Some(word), _) => write_plain(out, &word.value(bits)),
            (_, Some(Borrowed::Value(value))) if value.is_plain() => write_plain(out, value),
            (_, object) => out.push_str(object?.text().filter(|text| text.len() <= LONGEST)?),
        }
    }
    Some(())
}
