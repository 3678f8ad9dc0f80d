//! The storage of lists and queues.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use crate::cycles::{Traverse, Visitor, holds};
use crate::memory::{Weight, release};
use crate::value::{Columns, Items, Sequence, Value};

/// Another thread may have changed the length since a caller read it, so every method checks its positions.
#[derive(Clone)]
pub enum Cells {
    Sequence(Arc<Sequence>),
    /// Grows and shrinks at both ends in constant time.
    Ring(Arc<Ring>),
    /// A host's data, where it lies. Each element is made when it is read, and none can be changed.
    Rows(Arc<Rows>),
}

pub struct Rows {
    pub columns: Arc<dyn Columns>,
    pub count: usize,
}

pub struct Ring {
    values: Mutex<(VecDeque<Value>, Weight)>,
    resizes: AtomicU64,
}

impl Cells {
    pub fn sequence(items: Items) -> Cells {
        Cells::Sequence(Arc::new(Sequence::new(items)))
    }

    pub fn ring(items: Items) -> Cells {
        let ring = Ring { values: Mutex::default(), resizes: AtomicU64::new(0) };
        ring.edit(|values| *values = items.into_vec().into());
        Cells::Ring(Arc::new(ring))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Cells::Sequence(sequence) => sequence.len(),
            Cells::Ring(ring) => ring.values.lock().0.len(),
            Cells::Rows(rows) => rows.count,
        }
    }

    #[inline]
    pub fn resizes(&self) -> u64 {
        match self {
            Cells::Sequence(sequence) => sequence.resizes(),
            Cells::Ring(ring) => ring.resizes.load(Relaxed),
            Cells::Rows(_) => 0,
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        match self {
            Cells::Sequence(sequence) => sequence.get(index),
            Cells::Ring(ring) => ring.values.lock().0.get(index).cloned(),
            Cells::Rows(rows) => (index < rows.count).then(|| rows.columns.row(index)),
        }
    }

    #[inline]
    pub fn set(&self, index: usize, value: Value) -> Option<Value> {
        self.track(&value);
        match self {
            Cells::Sequence(sequence) => sequence.set(index, value),
            Cells::Ring(ring) => ring.edit(|values| Some(std::mem::replace(values.get_mut(index)?, value))),
            Cells::Rows(_) => None,
        }
    }

    /// Inserts at `index`, or at the end if that is nearer.
    #[inline]
    pub fn insert(&self, index: usize, value: Value) {
        self.track(&value);
        match self {
            Cells::Sequence(sequence) => sequence.edit(|values| values.insert(index.min(values.len()), value.moved())),
            Cells::Ring(ring) => ring.edit(|values| values.insert(index.min(values.len()), value)),
            Cells::Rows(_) => {}
        }
    }

    /// Removes the value at `index`, or the last if that is nearer.
    #[inline]
    pub fn remove(&self, index: usize) -> Option<Value> {
        let clamp = |length: usize| Some(index.min(length.checked_sub(1)?));
        match self {
            Cells::Sequence(sequence) => sequence.edit(|values| Some(values.remove(clamp(values.len())?))),
            Cells::Ring(ring) => ring.edit(|values| values.remove(clamp(values.len())?)),
            Cells::Rows(_) => None,
        }
    }

    /// Puts `items` in the place of a range, and returns what was there.
    pub fn splice(&self, range: Range<usize>, items: Items) -> Option<Items> {
        items.iter().for_each(|item| self.track(item));
        match self {
            Cells::Sequence(sequence) => sequence
                .edit(|values| (range.end <= values.len()).then(|| values.splice(range, items.into_vec()).collect())),
            Cells::Ring(ring) => ring.edit(|values| {
                (range.end <= values.len()).then(|| {
                    let mut after = values.split_off(range.end);
                    let removed = values.drain(range.start..).collect();
                    values.extend(items.into_vec());
                    values.append(&mut after);
                    removed
                })
            }),
            Cells::Rows(_) => None,
        }
    }

    pub fn copy(&self, range: Range<usize>) -> Option<Items> {
        match self {
            Cells::Sequence(sequence) => Some(sequence.snapshot().get(range)?.to_vec().into()),
            Cells::Ring(ring) => {
                let values = &ring.values.lock().0;
                (range.end <= values.len()).then(|| values.range(range).cloned().collect())
            }
            Cells::Rows(rows) => (range.end <= rows.count).then(|| range.map(|row| rows.columns.row(row)).collect()),
        }
    }

    /// About how much memory [`Cells::copy`] takes for each element.
    pub fn bytes_of_copy(&self) -> usize {
        const ROW_BYTES: usize = 128;
        size_of::<Value>() + if let Cells::Rows(_) = self { ROW_BYTES } else { 0 }
    }

    #[inline]
    fn track(&self, stored: &Value) {
        match self {
            Cells::Sequence(sequence) => stored.track_holder(sequence),
            Cells::Ring(ring) => stored.track_holder(ring),
            Cells::Rows(_) => {}
        }
    }

    /// How many values move when one is inserted or removed at `index`.
    pub fn moves(&self, index: usize) -> usize {
        let after = self.len().saturating_sub(index);
        if matches!(self, Cells::Ring(_)) { after.min(index) } else { after }
    }
}

impl Ring {
    #[inline]
    fn edit<R>(&self, change: impl FnOnce(&mut VecDeque<Value>) -> R) -> R {
        let (values, weight) = &mut *self.values.lock();
        let length = values.len();
        let result = change(values);
        weight.set(values.capacity() * size_of::<Value>());
        if values.len() != length {
            self.resizes.store(self.resizes.load(Relaxed) + 1, Relaxed);
        }
        result
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        release(std::mem::take(self.values.get_mut()));
    }
}

impl Traverse for Cells {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Cells::Sequence(sequence) => visitor.visit(sequence),
            Cells::Ring(ring) => visitor.visit(ring),
            Cells::Rows(_) => {}
        }
    }
}

impl Traverse for Ring {
    holds!(values);
}
