//! An indexed source, as batches read it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::eval::Bounds;
use crate::formula::NextRows;
use crate::pipeline::Source;
use crate::value::Word;
use crate::value::{Array, Columns, Items, Value};
use crate::vector::{copy_cells, count_from};

pub struct Elements {
    storage: Storage,
    /// The position of the next element; in a range, its value.
    next: i64,
}

enum Storage {
    Range,
    Words(Arc<Array>),
    /// With how often their list had been written to.
    Boxed(Arc<Items>, u64),
    /// With the position at which they end.
    Columns(Arc<dyn Columns>, usize),
}

/// How many elements are left that batches could read.
#[inline]
pub fn left(source: &Source) -> u64 {
    match source {
        Source::Range { count, .. } => *count,
        Source::Array(_, range) | Source::Items(_, range) | Source::Sequence(_, range) | Source::Columns(_, range) => {
            range.len() as u64
        }
        _ => 0,
    }
}

/// Drops the first elements of an indexed source.
#[inline]
pub fn advance(source: &mut Source, by: u64) {
    let by = by.min(left(source));
    match source {
        Source::Range { start, count, .. } => (*start, *count) = (start.wrapping_add_unsigned(by), *count - by),
        Source::Array(_, range) | Source::Items(_, range) | Source::Sequence(_, range) | Source::Columns(_, range) => {
            range.start += by as usize
        }
        _ => {}
    }
}

impl Elements {
    pub fn of(source: &Source) -> Option<Elements> {
        let (storage, range) = match source {
            Source::Range { start, .. } => return Some(Elements { storage: Storage::Range, next: *start }),
            Source::Array(array, range) if range.end <= array.words()?.1.len() => {
                (Storage::Words(array.clone()), range)
            }
            Source::Items(items, range) => (Storage::Boxed(items.clone(), 0), range),
            Source::Sequence(sequence, range) => (Storage::Boxed(sequence.snapshot(), sequence.writes()), range),
            Source::Columns(columns, range) => (Storage::Columns(columns.clone(), range.end), range),
            _ => return None,
        };
        let is_whole = !matches!(&storage, Storage::Boxed(items, _) if range.end > items.len());
        is_whole.then_some(Elements { storage, next: range.start as i64 })
    }

    pub fn is_boxed(&self) -> bool {
        matches!(self.storage, Storage::Boxed(..) | Storage::Columns(..))
    }

    pub fn next_rows(&self) -> Option<NextRows<'_>> {
        if let Storage::Columns(columns, end) = &self.storage {
            Some((&**columns, self.next as usize..*end))
        } else {
            None
        }
    }

    pub fn boxed(&self) -> &[Value] {
        if let Storage::Boxed(items, _) = &self.storage { items } else { &[] }
    }

    /// The next element, which must be there.
    pub fn first(&self) -> Value {
        match &self.storage {
            Storage::Range => Value::Int(self.next),
            Storage::Words(array) => array.get(self.next).unwrap_or_default(),
            Storage::Boxed(items, _) => items.get(self.next as usize).cloned().unwrap_or_default(),
            Storage::Columns(columns, _) => columns.row(self.next as usize),
        }
    }

    pub fn advance(&mut self, source: &mut Source, by: usize) {
        self.next = self.next.wrapping_add(by as i64);
        advance(source, by as u64);
    }

    /// Writes the next words, or else the next positions.
    pub fn fill(&self, out: &mut [i64]) -> Bounds {
        let Storage::Words(array) = &self.storage else {
            count_from(out, self.next);
            return Bounds { low: self.next, high: self.next + (out.len() as i64 - 1) };
        };
        copy_cells(out, array.words().map_or(&[], |(_, words)| &words[self.next as usize..]));
        Bounds::ANY
    }

    pub fn word(&self) -> Option<Word> {
        if let Storage::Words(array) = &self.storage { array.word() } else { None }
    }

    /// Whether the source's next elements are still those that were read as `words`.
    #[inline]
    pub fn is_current(&self, source: &Source, words: &[i64]) -> bool {
        match (&self.storage, source) {
            (Storage::Boxed(_, writes), Source::Sequence(sequence, _)) => sequence.writes() == *writes,
            (Storage::Words(array), _) => array.words().is_some_and(|(_, cells)| {
                cells[self.next as usize..].iter().zip(words).all(|(cell, word)| cell.load(Relaxed) == *word)
            }),
            _ => true,
        }
    }
}
