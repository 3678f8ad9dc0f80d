//! An indexed source, as batches read it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::eval::{Bounds, Surroundings};
use crate::formula::NextRows;
use crate::pipeline::Source;
use crate::value::{Array, Borrowed, Columns, Items, Value, Word};
use crate::vector::{copy_cells, count_from};

/// How many rows are made to learn what a source of columns gives.
const SAMPLED_ROWS: usize = 16;

#[derive(Clone, Copy)]
pub struct Elements<'a> {
    pub storage: &'a Storage,
    /// The position of the next element; in a range, its value.
    pub next: i64,
}

pub enum Storage {
    Range(Word),
    Words(Arc<Array>),
    /// With the position at which they end, and how often their list had been written to.
    Boxed(Arc<Items>, usize, u64),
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

impl Storage {
    /// Also gives the position of the source's next element.
    pub fn of(source: &Source) -> Option<(Storage, i64)> {
        let (storage, range) = match source {
            &Source::Range { start, are_longs, .. } => {
                return Some((Storage::Range(if are_longs { Word::Long } else { Word::Int }), start));
            }
            Source::Array(array, range) if array.word().is_some() && range.end <= array.words()?.1.len() => {
                (Storage::Words(array.clone()), range)
            }
            Source::Items(items, range) => (Storage::Boxed(items.clone(), range.end, 0), range),
            Source::Sequence(list, range) => (Storage::Boxed(list.snapshot(), range.end, list.writes()), range),
            Source::Columns(columns, range) => (Storage::Columns(columns.clone(), range.end), range),
            _ => return None,
        };
        let is_whole = !matches!(&storage, Storage::Boxed(items, ..) if range.end > items.len());
        is_whole.then_some((storage, range.start as i64))
    }
}

impl<'a> Elements<'a> {
    pub fn is_boxed(self) -> bool {
        matches!(self.storage, Storage::Boxed(..) | Storage::Columns(..))
    }

    pub fn next_rows(self) -> Option<NextRows<'a>> {
        if let Storage::Columns(columns, end) = self.storage {
            Some((&**columns, self.next as usize..*end))
        } else {
            None
        }
    }

    /// The surroundings of a batch of these elements.
    pub fn surroundings(self, objects: &'a [Borrowed<'a>]) -> Surroundings<'a> {
        let elements: &[Value] = if let Storage::Boxed(items, ..) = self.storage { items } else { &[] };
        Surroundings {
            elements,
            columns: self.next_rows().map(|(columns, _)| columns),
            objects,
            lists: &[],
            outer_store: None,
        }
    }

    /// The next element, which must be there.
    pub fn first(self) -> Value {
        match self.storage {
            Storage::Range(word) => word.value(self.next),
            Storage::Words(array) => array.get(self.next).unwrap_or_default(),
            Storage::Boxed(items, ..) => items.get(self.next as usize).cloned().unwrap_or_default(),
            Storage::Columns(columns, _) => columns.row(self.next as usize),
        }
    }

    /// Some of the next elements, if they are boxed.
    pub fn upcoming(self) -> impl Iterator<Item = Value> + 'a {
        let end = match self.storage {
            Storage::Boxed(_, end, _) => *end,
            Storage::Columns(_, end) => (self.next as usize + SAMPLED_ROWS).min(*end),
            _ => 0,
        };
        (self.next.max(0)..end as i64).map(move |next| Elements { next, ..self }.first())
    }

    pub fn advance(&mut self, source: &mut Source, by: usize) {
        self.next = self.next.wrapping_add(by as i64);
        advance(source, by as u64);
    }

    /// Writes the next words, or else the next positions.
    pub fn fill(self, out: &mut [i64]) -> Bounds {
        let Storage::Words(array) = self.storage else {
            count_from(out, self.next);
            return Bounds { low: self.next, high: self.next + (out.len() as i64 - 1) };
        };
        copy_cells(out, array.words().map_or(&[], |(_, words)| &words[self.next as usize..]));
        Bounds::ANY
    }

    pub fn word(self) -> Option<Word> {
        if let Storage::Words(array) = self.storage { array.word() } else { None }
    }

    /// Whether the source's next elements are still those that were read as `words`.
    #[inline]
    pub fn is_current(self, source: &Source, words: &[i64]) -> bool {
        match (self.storage, source) {
            (Storage::Boxed(.., writes), Source::Sequence(sequence, _)) => sequence.writes() == *writes,
            (Storage::Words(array), _) => array.words().is_some_and(|(_, cells)| {
                cells[self.next as usize..].iter().zip(words).all(|(cell, word)| cell.load(Relaxed) == *word)
            }),
            (Storage::Columns(columns, _), _) => columns.is_current(),
            _ => true,
        }
    }
}
