//! Reading an object that is laid out like the one before it, which most in a file are.
//!
//! What stands between its values must be the same bytes as in that one. So its keys and its punctuation are known to be
//! valid, and only the values are left to check.

use super::split::{parser, skip};
use crate::library::data::read::Extent;

#[derive(Default)]
pub struct Template<'a> {
    /// What comes before each value: `{"id": `, `, "name": `.
    before_values: Vec<&'a [u8]>,
    end: &'a [u8],
    /// The number of its list of keys.
    pub tag: u32,
}

impl<'a> Template<'a> {
    /// Takes the layout of the object that lies in `whole` and has these values.
    pub fn learn(&mut self, text: &'a str, whole: Extent, values: &[Extent], tag: u32) {
        let mut start = whole.start;
        self.before_values.clear();
        for value in values {
            self.before_values.push(Extent { start, end: value.start }.of(text).as_bytes());
            start = value.end;
        }
        (self.end, self.tag) = (Extent { start, end: whole.end }.of(text).as_bytes(), tag);
    }

    /// Adds the values of the object at `start`, and gives its end. If it is laid out otherwise, this adds nothing.
    #[inline]
    pub fn read(&self, text: &str, start: usize, values: &mut Vec<Extent>) -> Option<usize> {
        let (known, mut at) = (values.len(), start);
        let mut read = || {
            for before in &self.before_values {
                let value = after(text.as_bytes(), at, before)?;
                at = plain_end(text.as_bytes(), value).or_else(|| any_end(text, value))?;
                values.push(Extent::new(value, at));
            }
            // One that has learnt nothing would match no bytes at all.
            after(text.as_bytes(), at, self.end).filter(|end| *end > start)
        };
        read().or_else(|| {
            values.truncate(known);
            None
        })
    }
}

/// Where `expected` ends, if it stands at `at`.
#[inline(always)]
fn after(bytes: &[u8], at: usize, expected: &[u8]) -> Option<usize> {
    let found = bytes.get(at..at + expected.len())?;
    // Two words that may overlap cover up to 16 bytes, with no call of `memcmp`.
    let ends = |bytes: &[u8]| Some([*bytes.first_chunk::<8>()?, *bytes.last_chunk()?].map(u64::from_le_bytes));
    let is_same = match expected.len() {
        17.. => found == expected,
        8.. => ends(found) == ends(expected),
        _ => found.iter().zip(expected).all(|(a, b)| a == b),
    };
    is_same.then_some(at + expected.len())
}

/// The end of a string without escapes, or of a short number without an exponent.
#[inline(always)]
fn plain_end(bytes: &[u8], start: usize) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    const LONGEST_NUMBER: usize = 24;
    let first = *bytes.get(start)?;
    if first == b'"' {
        // Eight bytes at a time. The lowest bit that this sets lies in the first byte that is less than `byte`.
        let below = |word: u64, byte: u8| word.wrapping_sub(ONES * u64::from(byte)) & !word & (ONES << 7);
        let mut at = start + 1;
        loop {
            let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
            let special = below(word ^ (ONES * u64::from(b'"')), 1)
                | below(word ^ (ONES * u64::from(b'\\')), 1)
                | below(word, b' ');
            at += special.trailing_zeros() as usize / 8;
            if special != 0 {
                return (bytes[at] == b'"').then_some(at + 1);
            }
        }
    }
    let after_digits = |from: usize| {
        let count = bytes.get(from..)?.iter().take(LONGEST_NUMBER).position(|byte| !byte.is_ascii_digit())?;
        (count > 0).then_some(from + count)
    };
    let digits = start + usize::from(first == b'-');
    let mut end = after_digits(digits).filter(|end| bytes[digits] != b'0' || *end == digits + 1)?;
    if bytes[end] == b'.' {
        end = after_digits(end + 1)?;
    }
    (!matches!(bytes[end], b'e' | b'E')).then_some(end)
}

#[inline(never)]
fn any_end(text: &str, start: usize) -> Option<usize> {
    let mut jiter = parser(text.get(start..)?);
    let value = jiter.peek().and_then(|first| skip(&mut jiter, first, start)).ok()?;
    (value.start as usize == start).then_some(value.end as usize)
}
