//! How a collector takes many elements at once.

use smallvec::SmallVec;

use super::{Column, Kind};
use crate::value::Callable;

/// With fewer elements to a group than this, sorting a batch by group does not pay.
const LEAST_PER_GROUP: usize = 4;

/// The functions that a collector applies to each element, which a batch applies in its place.
#[derive(Clone)]
pub struct Intake {
    /// Applied to each element, in order, before it is put in a [`Batch`].
    pub functions: SmallVec<[(Use, Callable); 2]>,
    pub need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Map,
    /// Keeps the elements for which it gives this.
    Keep(bool),
    /// Gives one more of the element's keys: that of its group or its entry, or one that it is compared by.
    Key,
    /// Gives a boolean, as the key of one of two groups.
    Side,
    /// Folds the element into [`Accumulator::so_far`](super::Accumulator::so_far), as a value of this kind.
    Fold(Kind),
    /// Supplies a container. That must be a new one of the library's, so that no script code sees it or runs for it.
    Supply,
}

/// What it needs of the elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Count,
    /// Only the first.
    First,
    /// Numbers of this kind, of which integers may come as their sum.
    Sum(Kind),
    Numbers(Kind),
    Values,
}

/// Elements that the functions of an [`Intake`] have been applied to.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub len: usize,
    pub values: Column<'a>,
    /// In the order of the functions that gave them.
    pub keys: &'a [Column<'a>],
    /// Whether the values are only counted or added up, so that none can be refused.
    pub is_numeric: bool,
    /// Between two batches with keys and the same number here, no script code has had an effect.
    pub stretch: u64,
}

impl Intake {
    pub fn new(need: Need) -> Option<Intake> {
        Some(Intake { functions: SmallVec::new(), need })
    }

    /// This intake with a function in front. An element that has a key must reach the collector.
    pub fn after(mut self, used: Use, function: &Callable) -> Option<Intake> {
        let drops = |(later, _): &(Use, Callable)| matches!(later, Use::Keep(_) | Use::Fold(_));
        if matches!(used, Use::Key | Use::Side) && self.functions.iter().any(drops) {
            return None;
        }
        self.functions.insert(0, (used, function.clone()));
        Some(self)
    }
}

impl<'a> Batch<'a> {
    /// The first column of keys, and the batch without it.
    #[inline(always)]
    pub fn split_key(&self) -> Option<(Column<'a>, Batch<'a>)> {
        self.keys.split_first().map(|(first, keys)| (*first, Batch { keys, ..*self }))
    }

    /// Hands `take` each lane in turn, and gives how many it has taken.
    #[inline(always)]
    pub fn take_lanes(&self, mut take: impl FnMut(usize) -> Option<()>) -> usize {
        (0..self.len).position(|lane| take(lane).is_none()).unwrap_or(self.len)
    }

    /// Whether [`Batch::scatter`] suits it, once its one key has chosen the groups.
    pub fn can_scatter(&self, groups: usize) -> bool {
        self.is_numeric && self.keys.len() == 1 && groups * LEAST_PER_GROUP <= self.len
    }

    /// Gives each of `count` groups its numbers, in their order. `groups` has the group of each of the first lanes.
    pub fn scatter(&self, groups: &[usize], count: usize, mut give: impl FnMut(usize, &Batch)) {
        let (mut ends, mut next, mut sorted) = (vec![0; count], 0, Vec::new());
        groups.iter().for_each(|group| ends[*group] += 1);
        let lens = ends.clone();
        if let Column::Words(_, words) = self.values {
            ends.iter_mut().for_each(|end| next += std::mem::replace(end, next));
            sorted.resize(groups.len(), 0);
            for (group, word) in groups.iter().zip(words) {
                sorted[ends[*group]] = *word;
                ends[*group] += 1;
            }
        }
        for (group, (len, end)) in lens.into_iter().zip(ends).enumerate().filter(|(_, (len, _))| *len > 0) {
            let values = if let Column::Words(word, _) = self.values {
                Column::Words(word, &sorted[end - len..end])
            } else {
                Column::Absent
            };
            give(group, &Batch { len, values, keys: &[], ..*self });
        }
    }
}
