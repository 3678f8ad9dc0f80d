//! The immutable string.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use arcstr::ArcStr;
use tinystr::TinyAsciiStr;

use super::{hash_integer, hash_text};
use crate::memory::{self, OVERHEAD};

/// The most bytes of a string that lies inside its value.
const SHORT: usize = 8;

/// A string of two words. A short one allocates nothing, and copying it counts no reference.
#[derive(Clone)]
pub struct Str(Text);

/// [`Value`](super::Value) shares its tag. That is a whole word, so that a copy of any value is two aligned moves. With a
/// tag of one byte, strings of 14 bytes would fit, but the processor would stall on most values that it passes on.
#[derive(Clone)]
#[repr(u64)]
enum Text {
    Long(Shared),
    /// Every string that fits is stored so: one of ASCII characters other than NUL.
    Short(TinyAsciiStr<SHORT>),
}

/// One allocation, counted against the memory limit.
#[derive(Clone)]
struct Shared(ArcStr);

impl Str {
    /// Whether both are the same allocation, or else equal and short.
    #[inline]
    pub fn is(&self, other: &Str) -> bool {
        match (&self.0, &other.0) {
            (Text::Long(own), Text::Long(other)) => ArcStr::ptr_eq(&own.0, &other.0),
            (Text::Short(_), Text::Short(_)) => self.word() == other.word(),
            _ => false,
        }
    }

    /// The bytes of a short string, and then zeros.
    #[inline(always)]
    pub fn word(&self) -> Option<i64> {
        if let Text::Short(text) = &self.0 { Some(i64::from_le_bytes(*text.all_bytes())) } else { None }
    }

    /// [`hash_text`], with no branch on the length of a short string.
    #[inline(always)]
    pub fn table_hash(&self) -> u64 {
        match self.word() {
            Some(word) => hash_integer(word),
            None => hash_text(self),
        }
    }

    /// A string that `fill` writes in place. It is empty unless that gives UTF-8.
    #[inline]
    pub fn filled(length: usize, fill: impl FnOnce(&mut [u8])) -> Str {
        if let Some(bytes) = [0; SHORT].get_mut(..length) {
            fill(bytes);
            return str::from_utf8(bytes).unwrap_or_default().into();
        }
        ArcStr::init_with(length, fill).map(Str::long).unwrap_or_default()
    }

    #[inline]
    fn long(text: ArcStr) -> Str {
        memory::charge(text.len() + OVERHEAD);
        Str(Text::Long(Shared(text)))
    }

    pub(super) fn is_shared(&self) -> bool {
        matches!(&self.0, Text::Long(text) if ArcStr::strong_count(&text.0) != Some(1))
    }
}

/// The bytes of a short text, and then zeros.
#[inline(always)]
pub(super) fn word_of(text: &str) -> Option<u64> {
    let bytes = text.as_bytes();
    Some(match (bytes.first_chunk().zip(bytes.last_chunk()), bytes.len()) {
        (_, 0) => 0,
        (_, length) if length > SHORT => return None,
        (Some((first, last)), length) => {
            u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (length - 4))
        }
        (None, length) => {
            [0, length / 2, length - 1].into_iter().fold(0, |word, at| word | u64::from(bytes[at]) << (8 * at))
        }
    })
}

/// `==`, without the call of `memcmp` that would take longer than comparing a short string does.
#[inline(always)]
pub fn are_equal(a: &str, b: &str) -> bool {
    #[inline(always)]
    fn ends(bytes: &[u8]) -> Option<(u64, u64)> {
        Some((u64::from_le_bytes(*bytes.first_chunk()?), u64::from_le_bytes(*bytes.last_chunk()?)))
    }
    match a.len() {
        length if length != b.len() => false,
        17.. => a == b,
        8.. => ends(a.as_bytes()) == ends(b.as_bytes()),
        _ => word_of(a) == word_of(b),
    }
}

impl Default for Str {
    fn default() -> Self {
        "".into()
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        let short = word_of(text).and_then(|word| TinyAsciiStr::try_from_raw(word.to_le_bytes()).ok());
        // NULs at the end would be taken for padding.
        short.filter(|_| !text.ends_with('\0')).map_or_else(|| Str::long(text.into()), |short| Str(Text::Short(short)))
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Drop for Shared {
    #[inline]
    fn drop(&mut self) {
        if ArcStr::strong_count(&self.0) == Some(1) {
            memory::credit(self.0.len() + OVERHEAD);
        }
    }
}

impl Deref for Str {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match &self.0 {
            Text::Long(text) => &text.0,
            Text::Short(text) => text.as_str(),
        }
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Str) -> bool {
        match (&self.0, &other.0) {
            (Text::Long(own), Text::Long(other)) => ArcStr::ptr_eq(&own.0, &other.0) || are_equal(&own.0, &other.0),
            _ => self.is(other),
        }
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Str) -> Ordering {
        (**self).cmp(other)
    }
}

impl Hash for Str {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (**self).hash(hasher);
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Display for Str {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}
