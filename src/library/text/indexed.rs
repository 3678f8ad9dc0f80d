//! Text that is addressed by code point, and the methods that `String` and `StringBuilder` share through it.

use std::ops::Range;

use super::argument::{Text, char_array, spell};
use super::builder::Builder;
use crate::library::declare::{Argument, members};
use crate::value::{Ctx, Error, Positions, Result, Str, Value};

/// A string that is cheaper to measure again than to look up.
const SHORT: usize = 128;

/// How many bytes of scanning or copying count as one step.
pub const BYTES_PER_STEP: usize = 64;

pub struct Indexed<'a> {
    text: &'a str,
    positions: &'a mut Positions,
    /// The bytes that were searched or handed out.
    touched: usize,
}

impl<'a> Indexed<'a> {
    pub fn new(text: &'a str, positions: &'a mut Positions) -> Self {
        Indexed { text, positions, touched: 0 }
    }

    /// Runs `read` on any `CharSequence` or `char[]`. A builder is locked meanwhile.
    #[inline]
    pub fn read<T>(cx: &mut Ctx, value: &Value, read: impl FnOnce(&mut Indexed) -> Result<T>) -> Result<T> {
        let measured = |text: &str, positions: &mut Positions| {
            let before = *positions;
            let mut indexed = Indexed::new(text, positions);
            (read(&mut indexed), indexed.touched + indexed.positions.distance(&before))
        };
        let (result, work) = match value {
            Value::Str(text) if text.len() <= SHORT => return measured(text, &mut Positions::of(text)).0,
            Value::Str(text) => measured(text, cx.recent_texts.positions(text)),
            _ if let Some(builder) = value.native::<Builder>() => builder.read(measured),
            _ => {
                let text = match char_array(value) {
                    Some(chars) => spell(cx, chars, None)?.into(),
                    None => Text::from_value(cx, value)?.to_shared(),
                };
                measured(&text, &mut Positions::of(&text))
            }
        };
        cx.spend(work / BYTES_PER_STEP)?;
        result
    }

    #[inline]
    pub fn length(&self) -> i64 {
        self.positions.length as i64
    }

    /// The byte offset of an index, which is first moved into the text.
    #[inline]
    fn offset(&mut self, index: i64) -> usize {
        self.positions.offset(self.text, index.clamp(0, self.length()) as usize)
    }

    #[inline]
    pub fn char_at(&mut self, index: i64) -> Result<char> {
        let offset = self.offset(index);
        self.text[offset..].chars().next().filter(|_| index >= 0).ok_or_else(|| self.outside(format!("Index {index}")))
    }

    /// The bytes of the code points from `begin` up to `end`.
    #[inline]
    pub fn range(&mut self, begin: i64, end: i64) -> Result<Range<usize>> {
        if begin < 0 || begin > end || end > self.length() {
            return Err(self.outside(format!("Range [{begin}, {end})")));
        }
        Ok(self.offset(begin)..self.offset(end))
    }

    #[inline]
    pub fn slice(&mut self, begin: i64, end: i64) -> Result<&'a str> {
        let range = self.range(begin, end)?;
        self.touched += range.len();
        Ok(&self.text[range])
    }

    /// Whether the text from `index` on starts with `prefix`.
    pub fn has_at(&mut self, index: i64, prefix: &str) -> bool {
        let offset = self.offset(index);
        (0..=self.length()).contains(&index) && self.text[offset..].starts_with(prefix)
    }

    pub fn moved(&self, index: i64, by: i64) -> Result<i64> {
        let inside = |index: &i64| (0..=self.length()).contains(index);
        let moved = index.checked_add(by).filter(|moved| inside(&index) && inside(moved));
        moved.ok_or_else(|| Error::bare("IndexOutOfBoundsException"))
    }

    fn find(&mut self, needle: &str, within: Range<usize>) -> i64 {
        let found = memchr::memmem::find(&self.text.as_bytes()[within.clone()], needle.as_bytes());
        self.touched += found.unwrap_or(within.len());
        found.map_or(-1, |at| self.positions.index(self.text, within.start + at) as i64)
    }

    fn find_last(&mut self, needle: &str, latest: i64) -> i64 {
        let end = (self.offset(latest) + needle.len()).min(self.text.len());
        let found = memchr::memmem::rfind(&self.text.as_bytes()[..end], needle.as_bytes()).filter(|_| latest >= 0);
        self.touched += end - found.unwrap_or(0);
        found.map_or(-1, |at| self.positions.index(self.text, at) as i64)
    }

    #[cold]
    fn outside(&self, what: String) -> Error {
        Error::new("StringIndexOutOfBoundsException", format!("{what} out of bounds for length {}", self.length()))
    }
}

/// What to search for: text, a character or a code point.
#[inline]
fn needle<'a>(cx: &mut Ctx, value: &'a Value) -> Result<Text<'a>> {
    if let Value::Int(code) = value { Ok(Text::of_code(*code)) } else { Text::from_value(cx, value) }
}

members! {
    pub static MEMBERS;

    /// The text from one index up to another, or to the end.
    /// "stream".substring(1, 3) => tr
    /// java StringBuilder, StringBuffer, String: String substring(int)
    /// java StringBuilder, StringBuffer, String: String substring(int, int)
    Method substring(cx, this: &Value, begin: i64, end: Option<i64>): Reads {
        Indexed::read(cx, this, |text| text.slice(begin, end.unwrap_or(text.length())).map(Str::from))?
    }

    /// Where a character or a text first occurs, or -1.
    /// "banana".indexOf("an", 2) => 3
    /// java StringBuilder, StringBuffer, String: int indexOf(String)
    /// java StringBuilder, StringBuffer, String: int indexOf(String, int)
    /// java String: int indexOf(int)
    /// java String: int indexOf(int, int)
    /// java String: int indexOf(String, int, int)
    /// java String: int indexOf(int, int, int)
    /// leat StringBuilder, StringBuffer: int indexOf(int)
    /// leat StringBuilder, StringBuffer: int indexOf(int, int)
    /// leat StringBuilder, StringBuffer: int indexOf(String, int, int)
    /// leat String, StringBuilder, StringBuffer: int indexOf(CharSequence)
    Method indexOf(cx, this: &Value, wanted: &Value, from: Option<i64>, end: Option<i64>): Reads {
        let (wanted, from) = (needle(cx, wanted)?, from.unwrap_or(0));
        Indexed::read(cx, this, |text| {
            let within = if let Some(end) = end { text.range(from, end)? } else { text.offset(from)..text.text.len() };
            Ok(text.find(&wanted, within))
        })?
    }

    /// Where a character or a text last occurs, or -1.
    /// "banana".lastIndexOf('a') => 5
    /// java StringBuilder, StringBuffer, String: int lastIndexOf(String)
    /// java StringBuilder, StringBuffer, String: int lastIndexOf(String, int)
    /// java String: int lastIndexOf(int)
    /// java String: int lastIndexOf(int, int)
    /// leat StringBuilder, StringBuffer: int lastIndexOf(int)
    /// leat StringBuilder, StringBuffer: int lastIndexOf(int, int)
    /// leat String, StringBuilder, StringBuffer: int lastIndexOf(CharSequence)
    Method lastIndexOf(cx, this: &Value, wanted: &Value, from: Option<i64>): Reads {
        let wanted = needle(cx, wanted)?;
        Indexed::read(cx, this, |text| Ok(text.find_last(&wanted, from.unwrap_or(i64::MAX))))?
    }

    /// The code point at an index.
    /// "abc".codePointAt(1) => 98
    /// java StringBuilder, StringBuffer, String: int codePointAt(int)
    Method codePointAt(cx, this: &Value, index: i64): Reads {
        Indexed::read(cx, this, |text| text.char_at(index))? as i64
    }

    /// The code point before an index.
    /// "abc".codePointBefore(1) => 97
    /// java StringBuilder, StringBuffer, String: int codePointBefore(int)
    Method codePointBefore(cx, this: &Value, index: i64): Reads {
        Indexed::read(cx, this, |text| text.char_at(index.saturating_sub(1)))? as i64
    }

    /// `end - begin`, since indexes count code points.
    /// "abc".codePointCount(0, 2) => 2
    /// java StringBuilder, StringBuffer, String: int codePointCount(int, int)
    Method codePointCount(cx, this: &Value, begin: i64, end: i64): Reads {
        Indexed::read(cx, this, |text| text.range(begin, end).map(|_| end - begin))?
    }

    /// `index + count`, since indexes count code points.
    /// "abc".offsetByCodePoints(1, 2) => 3
    /// java StringBuilder, StringBuffer, String: int offsetByCodePoints(int, int)
    Method offsetByCodePoints(cx, this: &Value, index: i64, count: i64): Reads {
        Indexed::read(cx, this, |text| text.moved(index, count))?
    }
}
