//! The patterns that match one character of a class, or a run of them: `,`, `\s+`, `[^a-z]`. They need no regex engine.

use std::ops::Range;
use std::sync::Arc;

use crate::formula::{Term, Tracer};
use crate::value::{Effects, Value};

#[derive(Clone, PartialEq)]
pub struct Separator {
    /// Whether each byte belongs to a character of the class.
    members: Arc<[bool; 256]>,
    /// Its one character, if it has no other.
    only: Option<u8>,
    repeats: bool,
    /// Whether only some of the characters beyond ASCII may be in it, so that it cannot tell for those.
    needs_ascii: bool,
}

impl Separator {
    #[inline]
    pub fn can_search(&self, text: &str) -> bool {
        !self.needs_ascii || text.is_ascii()
    }

    /// The first match from an offset on.
    #[inline]
    pub fn find(&self, text: &str, from: usize) -> Option<Range<usize>> {
        let (bytes, is_member) = (text.as_bytes(), |byte: &u8| self.members[usize::from(*byte)]);
        let start = from + bytes.get(from..)?.iter().position(is_member)?;
        let goes_on = |byte: &&u8| if self.repeats { is_member(byte) } else { **byte & 0xc0 == 0x80 };
        Some(start..start + 1 + bytes[start + 1..].iter().take_while(goes_on).count())
    }

    /// The character that it is, if it matches nothing else.
    pub fn byte(&self) -> Option<u8> {
        self.only.filter(|_| !self.repeats)
    }

    /// The text that a pattern without special characters matches.
    pub fn plain_text(pattern: &str) -> Option<&str> {
        match pattern.as_bytes() {
            [b'\\', byte] if byte.is_ascii_punctuation() => pattern.get(1..),
            bytes => {
                (!bytes.is_empty() && !bytes.iter().any(|byte| br"\^$.|?*+()[{".contains(byte))).then_some(pattern)
            }
        }
    }
}

impl Tracer<'_> {
    /// The separator that a pattern is, if it is written as one.
    pub(super) fn separator(&mut self, pattern: &Term) -> Option<Separator> {
        let pattern = self.written_text(pattern).filter(|pattern| pattern.is_ascii())?;
        let class = pattern.strip_suffix('+').filter(|class| *class != "\\").unwrap_or(&pattern);
        let (mut members, repeats) = ([false; 256], class.len() < pattern.len());
        if let Some(&[byte]) = Separator::plain_text(class).map(str::as_bytes) {
            members[usize::from(byte)] = true;
            return Some(Separator { members: Arc::new(members), only: Some(byte), repeats, needs_ascii: false });
        }
        let beyond_ascii = beyond_ascii(class)?;
        members.fill(beyond_ascii == Some(true));
        // The library says what is in the class, so the two cannot disagree.
        for (code, is_member) in (0..128u8).zip(&mut members) {
            let (text, pattern) = (Value::from(char::from(code).to_string()), [Value::Str(pattern.clone())]);
            *is_member =
                self.cx.speculate(Effects::Pure, |cx| cx.call_method(&text, "matches", &pattern)?.to_bool())?;
        }
        Some(Separator { members: Arc::new(members), only: None, repeats, needs_ascii: beyond_ascii.is_none() })
    }
}

/// For a pattern that is one class: whether it holds all the characters beyond ASCII or none, if that is known.
fn beyond_ascii(class: &str) -> Option<Option<bool>> {
    match class.as_bytes() {
        [b'\\', b's' | b'w' | b'd' | b't' | b'n'] => Some(Some(false)),
        [b'\\', b'S' | b'W' | b'D'] => Some(Some(true)),
        [b'\\', b'p' | b'P', b'{', name @ .., b'}'] if name.iter().all(u8::is_ascii_alphabetic) => Some(None),
        [b'[', body @ .., b']'] if !body.iter().any(|byte| b"[]&".contains(byte)) => {
            let is_narrow = |escape: &[u8]| {
                escape[0] != b'\\' || b"swdtnr".contains(&escape[1]) || escape[1].is_ascii_punctuation()
            };
            Some(body.windows(2).all(is_narrow).then(|| body.starts_with(b"^")))
        }
        _ => None,
    }
}
