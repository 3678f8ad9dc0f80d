//! Finding code points in UTF-8 text without counting from its start each time.

use super::Str;

/// The length of one text in code points, and the place in it that was last asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Positions {
    pub length: usize,
    index: usize,
    offset: usize,
}

impl Positions {
    #[inline]
    pub fn of(text: &str) -> Positions {
        Positions { length: count(text), index: 0, offset: 0 }
    }

    /// The byte offset of the code point at `index`, which is at most the length.
    #[inline]
    pub fn offset(&mut self, text: &str, index: usize) -> usize {
        if self.length == text.len() { index } else { self.seek(text, index) }
    }

    fn seek(&mut self, text: &str, index: usize) -> usize {
        let known = [(self.index, self.offset), (0, 0), (self.length, text.len())];
        let (from, offset) = known.into_iter().min_by_key(|(from, _)| from.abs_diff(index)).unwrap_or_default();
        self.index = index;
        self.offset = match index.checked_sub(from) {
            Some(ahead) => text[offset..].char_indices().nth(ahead).map_or(text.len(), |(at, _)| offset + at),
            None => text[..offset].char_indices().nth_back(from - index - 1).map_or(0, |(at, _)| at),
        };
        self.offset
    }

    /// The index of the code point that starts at a byte offset.
    #[inline]
    pub fn index(&mut self, text: &str, offset: usize) -> usize {
        if self.length == text.len() {
            return offset;
        }
        self.index = match text.get(self.offset..offset) {
            Some(ahead) => self.index + count(ahead),
            None => self.index - count(&text[offset..self.offset]),
        };
        self.offset = offset;
        self.index
    }

    /// Notes that `removed`, which stood at `index` and `offset`, gave way to `inserted`.
    #[inline]
    pub fn edit(&mut self, index: usize, offset: usize, removed: &str, inserted: &str) {
        self.length = self.length - count(removed) + count(inserted);
        if self.offset > offset {
            (self.index, self.offset) = (index, offset);
        }
    }

    /// How many bytes apart the last places of these two are: a measure of the work done between them.
    #[inline]
    pub fn distance(&self, other: &Positions) -> usize {
        self.offset.abs_diff(other.offset)
    }
}

#[inline]
fn count(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// The positions of the long strings that were indexed last, so that a loop over one takes linear time.
#[derive(Default)]
pub struct RecentTexts(Vec<(Str, Positions)>);

impl RecentTexts {
    const MOST: usize = 4;

    pub fn positions(&mut self, text: &Str) -> &mut Positions {
        let at = self.0.iter().position(|(known, _)| known.is(text)).unwrap_or_else(|| {
            self.0.truncate(Self::MOST - 1);
            self.0.insert(0, (text.clone(), Positions::of(text)));
            0
        });
        &mut self.0[at].1
    }

    /// Frees the strings that nothing else holds, before they are counted against the memory limit.
    pub(super) fn forget_unused(&mut self) {
        self.0.retain(|(text, _)| text.is_shared());
    }
}
