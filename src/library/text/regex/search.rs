//! What a search asks for, and what it finds.

use std::ops::Range;

use smallvec::SmallVec;

use crate::memory::Weight;

/// How many instructions of a matcher make one step of a script.
pub const WORK_PER_STEP: usize = 16;

/// Which ends of the text a match must touch.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Neither,
    Start,
    Both,
}

#[derive(Clone, Copy)]
pub struct Search {
    pub from: usize,
    pub anchor: Anchor,
    /// Whether the groups are wanted.
    pub groups: bool,
    /// Where `\G` matches.
    pub last_end: Option<usize>,
}

/// The bytes of a match, and of its groups if they were asked for.
#[derive(Clone)]
pub struct Groups {
    pub whole: Range<usize>,
    inner: SmallVec<[Option<Range<usize>>; 3]>,
    _weight: Weight,
}

impl Groups {
    #[inline]
    pub(super) fn new(whole: Range<usize>, inner: impl IntoIterator<Item = Option<Range<usize>>>) -> Groups {
        let inner = SmallVec::from_iter(inner);
        Groups { whole, _weight: Weight::new(if inner.spilled() { size_of_val(&*inner) } else { 0 }), inner }
    }

    /// `None` for a group that took no part in the match.
    pub fn get(&self, number: usize) -> Option<Range<usize>> {
        number.checked_sub(1).map_or(Some(self.whole.clone()), |index| self.inner.get(index)?.clone())
    }
}
