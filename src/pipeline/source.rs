//! Where a stream's elements come from.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::{EventFeed, Feed, Notes, Opener, Plan};
use crate::cycles::{Traverse, Visitor};
use crate::memory::{Weight, release};
use crate::value::{Array, Callable, Columns, Ctx, Items, Result, Sequence, Value};

pub enum Source {
    /// Consecutive integers.
    Range {
        start: i64,
        count: u64,
        /// Whether they are the Java dialect's longs.
        are_longs: bool,
    },
    /// Part of a primitive array.
    Array(Arc<Array>, Range<usize>),
    /// Part of items that never change.
    Items(Arc<Items>, Range<usize>),
    /// A list, or part of an object array. A range that ends at `usize::MAX` takes the length when the stream runs.
    Sequence(Arc<Sequence>, Range<usize>),
    /// Some rows, of which a batch reads only the columns that it needs.
    Columns(Arc<dyn Columns>, Range<usize>),
    Concat(Parts),
    /// A supplier of the real stream.
    Deferred(Callable, Opener),
    /// Anything that cannot be indexed.
    Feed(Box<dyn Feed>),
}

/// The streams of a `concat`.
pub struct Parts {
    pub plans: VecDeque<Plan>,
    pub size: Option<u64>,
    _weight: Weight,
}

impl Parts {
    pub fn new(plans: VecDeque<Plan>, size: Option<u64>) -> Parts {
        Parts { _weight: Weight::new(plans.capacity() * size_of::<Plan>()), plans, size }
    }
}

impl Source {
    pub fn items(items: impl Into<Arc<Items>>) -> Source {
        let items = items.into();
        let length = items.len();
        Source::Items(items, 0..length)
    }

    pub fn values(values: &[Value]) -> Source {
        Source::items(Items::from(values.to_vec()))
    }

    /// All of a list, as it is when the stream runs.
    pub fn list(sequence: Arc<Sequence>) -> Source {
        Source::Sequence(sequence, 0..usize::MAX)
    }

    pub fn array(array: &Arc<Array>, range: Range<usize>) -> Source {
        match array.sequence() {
            Some(sequence) => Source::Sequence(sequence.clone(), range),
            None => Source::Array(array.clone(), range),
        }
    }

    pub fn feed(feed: impl Feed + 'static) -> Source {
        Source::Feed(Box::new(feed))
    }

    /// How many elements are left, if that is known.
    pub fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        Ok(match self {
            Source::Range { count, .. } => Some(*count),
            Source::Array(_, range) | Source::Items(_, range) | Source::Columns(_, range) => Some(range.len() as u64),
            Source::Sequence(sequence, range) => Some((range.start..range.end.min(sequence.len())).len() as u64),
            Source::Concat(parts) => parts.size,
            Source::Deferred(..) => None,
            Source::Feed(feed) => feed.size(cx)?,
        })
    }

    pub fn notes(&mut self, cx: &mut Ctx) -> Option<Arc<dyn Notes>> {
        if let Source::Feed(feed) = self { feed.notes(cx) } else { None }
    }

    pub fn events(&mut self) -> Option<&mut dyn EventFeed> {
        if let Source::Feed(feed) = self { feed.events() } else { None }
    }

    pub fn is_indexed(&self) -> bool {
        matches!(
            self,
            Source::Range { .. } | Source::Array(..) | Source::Items(..) | Source::Sequence(..) | Source::Columns(..)
        )
    }

    /// Another source of the same elements, if this one is indexed.
    pub fn duplicate(&self) -> Option<Source> {
        Some(match self {
            &Source::Range { start, count, are_longs } => Source::Range { start, count, are_longs },
            Source::Array(array, range) => Source::Array(array.clone(), range.clone()),
            Source::Items(items, range) => Source::Items(items.clone(), range.clone()),
            Source::Sequence(sequence, range) => Source::Sequence(sequence.clone(), range.clone()),
            Source::Columns(columns, range) => Source::Columns(columns.clone(), range.clone()),
            _ => return None,
        })
    }

    /// Takes the next element of an indexed source or a feed. The others need a runner, and give none.
    pub fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Ok(match self {
            Source::Range { count: 0, .. } | Source::Concat(_) | Source::Deferred(..) => None,
            Source::Range { start, count, are_longs } => {
                *count -= 1;
                let next = std::mem::replace(start, start.wrapping_add(1));
                Some(if *are_longs { Value::Long(next) } else { Value::Int(next) })
            }
            Source::Array(array, range) => range.next().map(|index| array.get(index as i64)).transpose()?,
            Source::Items(items, range) => range.next().and_then(|index| items.get(index).cloned()),
            Source::Sequence(sequence, range) => range.next().and_then(|index| sequence.get(index)),
            Source::Columns(columns, range) => range.next().map(|index| columns.row(index)),
            Source::Feed(feed) => feed.next(cx)?,
        })
    }

    /// Takes up to `most` elements off the front of an indexed source, as a source of their own.
    pub fn split_front(&mut self, most: u64) -> Option<Source> {
        let cut = |range: &mut Range<usize>| {
            let start = range.start;
            range.start += range.len().min(usize::try_from(most).unwrap_or(usize::MAX));
            start..range.start
        };
        Some(match self {
            Source::Range { start, count, are_longs } => {
                let taken = most.min(*count);
                let front = Source::Range { start: *start, count: taken, are_longs: *are_longs };
                (*start, *count) = (start.wrapping_add_unsigned(taken), *count - taken);
                front
            }
            Source::Array(array, range) => Source::Array(array.clone(), cut(range)),
            Source::Items(items, range) => Source::Items(items.clone(), cut(range)),
            Source::Columns(columns, range) => Source::Columns(columns.clone(), cut(range)),
            Source::Sequence(sequence, range) => {
                range.end = range.end.min(sequence.len());
                Source::Sequence(sequence.clone(), cut(range))
            }
            _ => return None,
        })
    }
}

impl Default for Source {
    fn default() -> Source {
        Source::Range { start: 0, count: 0, are_longs: false }
    }
}

impl Drop for Parts {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.plans));
    }
}

impl Traverse for Source {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Source::Range { .. } | Source::Array(..) | Source::Columns(..) => {}
            Source::Items(items, _) => visitor.visit(items),
            Source::Sequence(sequence, _) => visitor.visit(sequence),
            Source::Concat(parts) => visitor.visit(&parts.plans),
            Source::Deferred(supplier, _) => visitor.visit(supplier),
            Source::Feed(feed) => visitor.visit(feed),
        }
    }
}
