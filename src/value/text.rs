//! The immutable, shared string.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;

use arcstr::ArcStr;

use crate::memory::{self, OVERHEAD};

/// A string in one allocation behind one word, counted against the memory limit.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Str(ArcStr);

impl Str {
    /// Whether both are the same allocation.
    #[inline]
    pub fn is(&self, other: &Str) -> bool {
        ArcStr::ptr_eq(&self.0, &other.0)
    }

    /// A string that `fill` writes in place. It is empty unless that gives UTF-8.
    #[inline]
    pub fn filled(length: usize, fill: impl FnOnce(&mut [u8])) -> Str {
        let text = if length == 0 { ArcStr::new() } else { ArcStr::init_with(length, fill).unwrap_or_default() };
        if !text.is_empty() {
            memory::charge(text.len() + OVERHEAD);
        }
        Str(text)
    }

    pub(super) fn is_shared(&self) -> bool {
        ArcStr::strong_count(&self.0) != Some(1)
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        if !text.is_empty() {
            memory::charge(text.len() + OVERHEAD);
        }
        Str(ArcStr::from(text))
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Drop for Str {
    #[inline]
    fn drop(&mut self) {
        if ArcStr::strong_count(&self.0) == Some(1) {
            memory::credit(self.0.len() + OVERHEAD);
        }
    }
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Str {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
