//! The binary heap of a `PriorityQueue`. Scripts see its layout when they print or stream the queue.

use std::sync::Arc;

use super::errors::{modified, refuse_null};
use super::list::{Flavor, List};
use super::storage::Sorting;
use crate::cycles::{Traverse, holds};
use crate::value::{Ctx, Items, Result, Value};

#[derive(Clone)]
pub struct Heap {
    pub list: List,
    pub sorting: Arc<Sorting>,
}

impl Heap {
    pub fn new(cx: &mut Ctx, sorting: Sorting, items: Items) -> Result<Heap> {
        items.iter().try_for_each(refuse_null)?;
        let heap = Heap { list: List::new(Flavor::ArrayList, items), sorting: Arc::new(sorting) };
        heap.restore(cx).map(|()| heap)
    }

    pub fn add(&self, cx: &mut Ctx, value: &Value) -> Result<()> {
        self.list.check_writable()?;
        refuse_null(value)?;
        let length = self.list.len()?;
        if length == 0 && self.sorting.order.is_natural() && !is_comparable(value) {
            cx.compare(value, value)?;
        }
        // The place is found before anything moves, so that a failing comparator loses nothing.
        let place = self.place_above(cx, length, value)?;
        self.list.push(cx, true, value.clone())?;
        self.raise(length, place, value)
    }

    /// Removes the element at an index of the layout.
    pub fn remove(&self, cx: &mut Ctx, index: usize) -> Result<Option<Value>> {
        let Some(last) = self.list.pop(cx, true)? else { return Ok(None) };
        if index >= self.list.len()? {
            return Ok(Some(last));
        }
        let removed = self.list.set(index as i64, last.clone())?;
        if self.sink(cx, index)? == index {
            self.raise(index, self.place_above(cx, index, &last)?, &last)?;
        }
        Ok(Some(removed))
    }

    /// Makes a heap of elements in any order.
    pub fn restore(&self, cx: &mut Ctx) -> Result<()> {
        (0..self.list.len()? / 2).rev().try_for_each(|index| self.sink(cx, index).map(drop))
    }

    /// How far up from `index` a value belongs.
    fn place_above(&self, cx: &mut Ctx, mut index: usize, value: &Value) -> Result<usize> {
        while index > 0 && self.sorting.order.compare(cx, value, &self.at(parent(index))?)?.is_lt() {
            index = parent(index);
        }
        Ok(index)
    }

    fn raise(&self, mut index: usize, place: usize, value: &Value) -> Result<()> {
        while index > place {
            self.list.set(index as i64, self.list.set(parent(index) as i64, value.clone())?)?;
            index = parent(index);
        }
        Ok(())
    }

    /// Moves an element down to where it belongs, and returns that index.
    fn sink(&self, cx: &mut Ctx, mut index: usize) -> Result<usize> {
        let (value, length, order) = (self.at(index)?, self.list.len()?, &self.sorting.order);
        while index < length / 2 {
            cx.tick()?;
            let mut child = 2 * index + 1;
            let mut least = self.at(child)?;
            if child + 1 < length {
                let right = self.at(child + 1)?;
                if order.compare(cx, &least, &right)?.is_gt() {
                    (child, least) = (child + 1, right);
                }
            }
            if order.compare(cx, &value, &least)?.is_le() {
                break;
            }
            self.list.set(child as i64, self.list.set(index as i64, least)?)?;
            index = child;
        }
        Ok(index)
    }

    fn at(&self, index: usize) -> Result<Value> {
        self.list.get(index as i64).map_err(|_| modified())
    }
}

fn parent(index: usize) -> usize {
    (index - 1) / 2
}

/// Whether a value has a `compareTo` of the script's, which must not be called just to find that out.
fn is_comparable(value: &Value) -> bool {
    value.class().is_some_and(|class| class.hooks.compare_to.is_some())
}

impl Traverse for Heap {
    holds!(list, sorting);
}
