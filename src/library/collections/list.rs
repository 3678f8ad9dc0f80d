//! Lists and deques, and their views.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::errors::{self, modified, out_of_bounds, refuse_null};
pub use super::list_flavor::Flavor;
use super::storage::Cells;
use crate::cycles::{Traverse, holds};
use crate::memory::{Weight, release};
use crate::pipeline::Source;
use crate::sort::sort;
use crate::value::{Ctx, Error, Items, Order, Result, Sequence, Value};

/// A view of a view is flat, so reading through any number of them costs the same.
#[derive(Clone)]
pub struct List {
    cells: Cells,
    window: Option<Arc<Window>>,
    reversed: bool,
    pub read_only: bool,
    pub flavor: Flavor,
    /// How many elements a blocking queue takes.
    pub capacity: Option<NonZeroU32>,
}

/// The part of the cells that a `subList` shows.
struct Window {
    start: usize,
    length: AtomicUsize,
    /// The cells' count of resizes after the last change made through this window.
    resizes: AtomicU64,
    parent: Option<Arc<Window>>,
    _weight: Weight,
}

impl List {
    #[inline]
    pub fn new(flavor: Flavor, items: Items) -> List {
        let cells = match flavor {
            _ if flavor.is_ring() => Cells::ring(items),
            _ if flavor.is_constant() => Cells::Sequence(Arc::new(Sequence::fixed(items))),
            _ => Cells::sequence(items),
        };
        List::over(flavor, cells)
    }

    #[inline]
    pub fn over(flavor: Flavor, cells: Cells) -> List {
        List { cells, window: None, reversed: false, read_only: flavor.is_constant(), flavor, capacity: None }
    }

    pub fn reversed(&self) -> List {
        List { reversed: !self.reversed, ..self.clone() }
    }

    pub fn sub_list(&self, from: i64, to: i64) -> Result<List> {
        let length = self.len()?;
        if from < 0 {
            return Err(out_of_bounds(format!("fromIndex = {from}")));
        } else if to > length as i64 {
            return Err(out_of_bounds(format!("toIndex = {to}")));
        } else if from > to {
            return Err(errors::illegal(format!("fromIndex({from}) > toIndex({to})")));
        }
        let range = self.in_cells(from as usize..to as usize)?;
        let window = Window {
            start: range.start,
            length: range.len().into(),
            resizes: self.resizes().into(),
            parent: self.window.clone(),
            _weight: Weight::new(size_of::<Window>()),
        };
        Ok(List { window: Some(Arc::new(window)), ..self.clone() })
    }

    /// The storage, if this shows all of it in its own order.
    #[inline]
    pub fn sequence(&self) -> Option<&Arc<Sequence>> {
        match &self.cells {
            Cells::Sequence(sequence) if self.is_whole() => Some(sequence),
            _ => None,
        }
    }

    /// The host's rows that this shows, if it shows them in their own order.
    pub fn rows(&self) -> Option<Source> {
        match &self.cells {
            Cells::Rows(rows) if !self.reversed => Some(Source::Columns(rows.columns.clone(), self.extent().ok()?)),
            _ => None,
        }
    }

    #[inline]
    pub fn resizes(&self) -> u64 {
        self.cells.resizes()
    }

    #[inline]
    pub fn check_unchanged(&self, resizes: u64) -> Result<()> {
        if self.resizes() == resizes { Ok(()) } else { Err(modified()) }
    }

    #[inline]
    pub fn len(&self) -> Result<usize> {
        Ok(self.extent()?.len())
    }

    #[inline]
    pub fn get(&self, index: i64) -> Result<Value> {
        self.cells.get(self.cell(index)?).ok_or_else(|| self.no_such_index(index))
    }

    #[inline]
    pub fn set(&self, index: i64, value: Value) -> Result<Value> {
        self.check_writable()?;
        self.cells.set(self.cell(index)?, value).ok_or_else(|| self.no_such_index(index))
    }

    /// Adds at one end.
    #[inline]
    pub fn push(&self, cx: &mut Ctx, last: bool, value: Value) -> Result<()> {
        if last != self.reversed && self.window.is_none() {
            self.check_addable(&value)?;
            self.cells.insert(usize::MAX, value);
            return Ok(());
        }
        self.insert(cx, if last { self.len()? as i64 } else { 0 }, value)
    }

    /// Removes from one end.
    pub fn pop(&self, cx: &mut Ctx, last: bool) -> Result<Option<Value>> {
        self.check_writable()?;
        match self.len()? {
            0 => Ok(None),
            // Asking for an end, not an index, keeps this atomic for concurrent queues.
            _ if self.window.is_none() => self.remove_cell(cx, if last == self.reversed { 0 } else { usize::MAX }),
            length => self.remove(cx, if last { length as i64 - 1 } else { 0 }).map(Some),
        }
    }

    pub fn peek(&self, last: bool) -> Result<Option<Value>> {
        let mut extent = self.extent()?;
        Ok(if last == self.reversed { extent.next() } else { extent.next_back() }.and_then(|at| self.cells.get(at)))
    }

    pub fn insert(&self, cx: &mut Ctx, index: i64, value: Value) -> Result<()> {
        self.check_addable(&value)?;
        let index = self.gap(index)?;
        let at = self.in_cells(index..index)?.start;
        cx.spend(self.cells.moves(at) / 64)?;
        self.cells.insert(at, value);
        self.resize_windows(cx, 1)
    }

    pub fn remove(&self, cx: &mut Ctx, index: i64) -> Result<Value> {
        self.check_resizable()?;
        self.get(index)?;
        self.remove_cell(cx, self.cell(index)?)?.ok_or_else(modified)
    }

    fn remove_cell(&self, cx: &mut Ctx, at: usize) -> Result<Option<Value>> {
        self.check_resizable()?;
        cx.spend(self.cells.moves(at) / 64)?;
        let removed = self.cells.remove(at);
        self.resize_windows(cx, -1).map(|()| removed)
    }

    /// Puts `items` in the place of a range of this list.
    pub fn splice(&self, cx: &mut Ctx, range: Range<usize>, mut items: Items) -> Result<()> {
        let growth = items.len() as isize - range.len() as isize;
        self.check_writable()?;
        if growth != 0 {
            self.check_resizable()?;
        }
        if growth > 0 {
            items.iter().try_for_each(|item| self.check_addable(item))?;
        }
        let range = self.in_cells(range)?;
        cx.reserve(size_of_val(&*items))?;
        cx.spend((items.len() + self.cells.len().saturating_sub(range.start)) / 16)?;
        if self.reversed {
            items.reverse();
        }
        self.cells.splice(range, items).ok_or_else(modified)?;
        self.resize_windows(cx, growth)
    }

    /// Changes a copy of the elements, with no lock held, and then stores it.
    pub fn rewrite(&self, cx: &mut Ctx, change: impl FnOnce(&mut Ctx, &mut Items) -> Result<()>) -> Result<()> {
        self.check_writable()?;
        let resizes = self.resizes();
        let mut items = self.copy(cx)?;
        let length = items.len();
        change(cx, &mut items)?;
        self.check_unchanged(resizes)?;
        self.splice(cx, 0..length, items)
    }

    pub fn sort(&self, cx: &mut Ctx, order: &Order) -> Result<()> {
        self.rewrite(cx, |cx, items| sort(cx, items, order))
    }

    /// The elements as they are now.
    pub fn snapshot(&self, cx: &mut Ctx) -> Result<Arc<Items>> {
        self.sequence().map_or_else(|| self.copy(cx).map(Arc::new), |sequence| Ok(sequence.snapshot()))
    }

    pub fn copy(&self, cx: &mut Ctx) -> Result<Items> {
        let extent = self.extent()?;
        cx.reserve(extent.len().saturating_mul(self.cells.bytes_of_copy()))?;
        cx.spend(extent.len() / 16)?;
        let mut items = self.cells.copy(extent).ok_or_else(modified)?;
        if self.reversed {
            items.reverse();
        }
        Ok(items)
    }

    /// The index of the first or the last element that equals `wanted`.
    pub fn index_of(&self, cx: &mut Ctx, wanted: &Value, last: bool) -> Result<Option<usize>> {
        if self.flavor == Flavor::Immutable {
            refuse_null(wanted)?;
        }
        let (snapshot, length) = (self.sequence().map(|sequence| sequence.snapshot()), self.len()?);
        for step in 0..length {
            cx.tick()?;
            let index = if last { length - 1 - step } else { step };
            let equal = match snapshot.as_ref().and_then(|items| items.get(index)) {
                Some(element) => cx.equals(wanted, element)?,
                None => cx.equals(wanted, &self.get(index as i64)?)?,
            };
            if equal {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    pub fn remove_value(&self, cx: &mut Ctx, unwanted: &Value, last: bool) -> Result<bool> {
        self.check_writable()?;
        let Some(index) = self.index_of(cx, unwanted, last)? else { return Ok(false) };
        self.remove(cx, index as i64).map(|_| true)
    }

    /// Checks a position between elements, or at either end.
    pub fn gap(&self, index: i64) -> Result<usize> {
        let length = self.len()?;
        let gap = usize::try_from(index).ok().filter(|gap| *gap <= length);
        gap.ok_or_else(|| self.flavor.no_such_gap(index, length))
    }

    #[inline]
    pub fn check_writable(&self) -> Result<()> {
        if self.read_only { Err(errors::read_only()) } else { Ok(()) }
    }

    #[inline]
    fn check_resizable(&self) -> Result<()> {
        if self.flavor.has_fixed_length() { Err(errors::read_only()) } else { self.check_writable() }
    }

    #[inline]
    fn check_addable(&self, value: &Value) -> Result<()> {
        self.check_resizable()?;
        if !self.flavor.refuses_null() {
            return Ok(());
        }
        refuse_null(value)?;
        if self.room()? == 0 { Err(Error::new("IllegalStateException", "Queue full")) } else { Ok(()) }
    }

    /// How many more elements it takes.
    pub fn room(&self) -> Result<usize> {
        self.capacity.map_or(Ok(usize::MAX), |capacity| Ok((capacity.get() as usize).saturating_sub(self.len()?)))
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.window.is_none() && !self.reversed
    }

    /// The cells that this shows.
    #[inline]
    fn extent(&self) -> Result<Range<usize>> {
        let Some(window) = &self.window else { return Ok(0..self.cells.len()) };
        self.check_unchanged(window.resizes.load(Relaxed))?;
        Ok(window.start..window.start.saturating_add(window.length.load(Relaxed)))
    }

    /// The cell of an index. For an index out of bounds it is one that does not exist.
    #[inline]
    fn cell(&self, index: i64) -> Result<usize> {
        if self.is_whole() {
            return Ok(index as usize);
        }
        let mut extent = self.extent()?;
        Ok(if self.reversed { extent.nth_back(index as usize) } else { extent.nth(index as usize) }
            .unwrap_or(usize::MAX))
    }

    fn in_cells(&self, range: Range<usize>) -> Result<Range<usize>> {
        let extent = self.extent()?;
        match self.reversed {
            _ if range.end > extent.len() => Err(modified()),
            true => Ok(extent.end - range.end..extent.end - range.start),
            false => Ok(extent.start + range.start..extent.start + range.end),
        }
    }

    fn resize_windows(&self, cx: &mut Ctx, growth: isize) -> Result<()> {
        for window in std::iter::successors(self.window.as_ref(), |window| window.parent.as_ref()) {
            window.length.store(window.length.load(Relaxed).saturating_add_signed(growth), Relaxed);
            window.resizes.store(self.resizes(), Relaxed);
            cx.tick()?;
        }
        Ok(())
    }

    #[cold]
    fn no_such_index(&self, index: i64) -> Error {
        let flavor = if self.is_whole() { self.flavor } else { Flavor::ArrayList };
        flavor.no_such_index(index, self.len().unwrap_or(0))
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        release(self.parent.take());
    }
}

impl Traverse for List {
    holds!(cells);
}
