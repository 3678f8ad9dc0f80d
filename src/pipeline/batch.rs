//! How a collector takes many elements at once.

use smallvec::SmallVec;

use super::{Accumulator, Kind};
use crate::value::Word;
use crate::value::{Callable, Cell, Ctx, Result, Value};
use crate::vector;

/// With fewer elements to a group than this, sorting a batch by group does not pay.
const LEAST_PER_GROUP: usize = 4;

/// A collector's promise that taking an element runs no script code but these functions, and cannot fail.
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
    /// Gives the key of an element's group.
    Key,
    /// Gives a boolean, as the key of one of two groups.
    Side,
    /// Folds the element into [`Accumulator::so_far`], as a value of this kind.
    Fold(Kind),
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
    /// Values that it can hash and compare for equality.
    Keys,
    Values,
}

/// Elements that the functions of an [`Intake`] have been applied to.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub len: usize,
    pub values: Column<'a>,
    pub keys: Column<'a>,
}

#[derive(Clone, Copy)]
pub enum Column<'a> {
    Absent,
    Sum(i128),
    Words(Word, &'a [i64]),
    Values(&'a [Value]),
    /// Only keys come so, since most of them are not kept.
    Cells(&'a [Cell<'a>]),
}

impl Intake {
    pub fn new(need: Need) -> Option<Intake> {
        Some(Intake { functions: SmallVec::new(), need })
    }

    /// This intake with a function in front. Under a key, only maps can run ahead.
    pub fn after(mut self, used: Use, function: &Callable) -> Option<Intake> {
        if matches!(used, Use::Key | Use::Side) && self.functions.iter().any(|(later, _)| *later != Use::Map) {
            return None;
        }
        self.functions.insert(0, (used, function.clone()));
        Some(self)
    }
}

/// What one group gets of a batch.
pub enum Part<'a> {
    One(&'a Value),
    Many(Batch<'a>),
}

impl Batch<'_> {
    /// Gives each of `count` groups its elements, in their order. `groups` has the group of each lane.
    #[inline]
    pub fn scatter(
        &self,
        groups: &[usize],
        count: usize,
        mut give: impl FnMut(usize, Part) -> Result<()>,
    ) -> Result<()> {
        if count * LEAST_PER_GROUP > self.len || matches!(self.values, Column::Values(_)) {
            let mut lanes = groups.iter().enumerate();
            return lanes.try_for_each(|(lane, group)| self.values.with(lane, |value| give(*group, Part::One(value))));
        }
        let (mut ends, mut next, mut sorted) = (vec![0; count], 0, Vec::new());
        groups.iter().for_each(|group| ends[*group] += 1);
        let lens = ends.clone();
        if let Column::Words(_, words) = self.values {
            ends.iter_mut().for_each(|end| next += std::mem::replace(end, next));
            sorted.resize(self.len, 0);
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
            give(group, Part::Many(Batch { len, values, keys: Column::Absent }))?;
        }
        Ok(())
    }
}

impl Part<'_> {
    #[inline]
    pub fn add_to(self, cx: &mut Ctx, accumulator: &mut dyn Accumulator) -> Result<()> {
        match self {
            Part::One(element) => accumulator.add_applied(cx, element),
            Part::Many(batch) => accumulator.add_batch(cx, batch),
        }
    }
}

impl Column<'_> {
    /// Calls `take` on the value in a lane, or on `null` if values were not needed.
    #[inline]
    pub fn with<T>(&self, lane: usize, take: impl FnOnce(&Value) -> T) -> T {
        match self {
            Column::Words(word, words) => take(&word.value(words[lane])),
            Column::Values(values) => take(&values[lane]),
            Column::Cells(cells) => take(&cells[lane].clone().into_value()),
            Column::Absent | Column::Sum(_) => take(&Value::Null),
        }
    }

    /// The least and the greatest of numbers, as `Math.min` and `Math.max` find them.
    pub fn extremes(&self) -> Option<[Value; 2]> {
        let Column::Words(word, words) = *self else { return None };
        let keys = words.iter().map(|bits| word.key(*bits));
        let (least, greatest) = match word {
            Word::Double => keys.fold((i64::MAX, i64::MIN), |(low, high), key| (low.min(key), high.max(key))),
            _ => vector::extremes(words),
        };
        let [least, greatest] = [least, greatest].map(|key| word.value(word.unkey(key)));
        let is_nan = matches!(greatest, Value::Double(double) if double.is_nan());
        (!words.is_empty()).then(|| [if is_nan { greatest.clone() } else { least }, greatest])
    }

    pub fn append_to(&self, values: &mut Vec<Value>) {
        match *self {
            Column::Words(word, words) => values.extend(words.iter().map(|bits| word.value(*bits))),
            Column::Values(more) => values.extend_from_slice(more),
            Column::Cells(cells) => values.extend(cells.iter().cloned().map(Cell::into_value)),
            Column::Absent | Column::Sum(_) => {}
        }
    }
}
