//! Going through a collection as Java's iterators do: they can remove, and they notice other changes.

use std::sync::Arc;

use super::collection::{Collection, Part};
use super::entry::Entry;
use super::errors::{self, modified, no_current_element};
use super::list::List;
use super::map::{Flavor, Map};
use super::preview::preview;
use super::storage::Pair;
use crate::cycles::{Traverse, Visitor, holds, traverse_dyn};
use crate::pipeline::Source;
use crate::value::{Ctx, Cursor, Error, Items, Result, Value};

pub trait Walk: Send {
    /// The next element, or `None` at the end.
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>>;

    fn has_next(&mut self, cx: &mut Ctx) -> Result<bool>;

    /// Removes the element that came last.
    fn remove(&mut self, _cx: &mut Ctx) -> Result<()> {
        Err(Error::new("UnsupportedOperationException", "remove"))
    }

    /// Fails if the collection was changed behind this walk's back. A for-each loop does not ask after its last
    /// element; `forEach` and streams do.
    fn check_unchanged(&self) -> Result<()> {
        Ok(())
    }

    /// See [`Feed::preview`](crate::pipeline::Feed::preview).
    fn preview(&self, _most: usize) -> Option<Source> {
        None
    }

    /// Takes the first elements of the latest preview.
    fn pass(&mut self, _count: usize) {}

    /// Shows the cycle collector what it holds.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Walk);

impl Cursor for Box<dyn Walk> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Walk::next(&mut **self, cx)
    }
}

#[derive(Clone)]
pub struct ListWalk {
    list: List,
    pub index: i64,
    current: Option<i64>,
    length: i64,
    resizes: u64,
}

impl ListWalk {
    pub fn new(list: &List, index: usize) -> Result<ListWalk> {
        let resizes = list.resizes();
        Ok(ListWalk { list: list.clone(), index: index as i64, current: None, length: list.len()? as i64, resizes })
    }

    pub fn previous(&mut self) -> Result<Value> {
        self.check_unchanged()?;
        let element = self.list.get(self.index - 1).map_err(|_| errors::no_element())?;
        self.index -= 1;
        self.current = Some(self.index);
        Ok(element)
    }

    pub fn set(&mut self, value: &Value) -> Result<()> {
        self.list.set(self.current()?, value.clone()).map(drop)
    }

    pub fn add(&mut self, cx: &mut Ctx, value: &Value) -> Result<()> {
        self.check_unchanged()?;
        self.list.insert(cx, self.index, value.clone())?;
        self.resized(self.index + 1, 1);
        Ok(())
    }

    fn current(&self) -> Result<i64> {
        self.list.check_writable()?;
        let current = self.current.ok_or_else(no_current_element)?;
        self.check_unchanged().map(|()| current)
    }

    fn resized(&mut self, index: i64, growth: i64) {
        (self.index, self.current, self.resizes) = (index, None, self.list.resizes());
        self.length += growth;
    }
}

impl Walk for ListWalk {
    holds!(list);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        if !self.has_next(cx)? {
            return Ok(None);
        }
        self.check_unchanged()?;
        let element = self.list.get(self.index)?;
        self.current = Some(self.index);
        self.index += 1;
        Ok(Some(element))
    }

    fn has_next(&mut self, _: &mut Ctx) -> Result<bool> {
        let length = if self.list.resizes() == self.resizes { self.length } else { self.list.len()? as i64 };
        Ok(self.index != length)
    }

    fn remove(&mut self, cx: &mut Ctx) -> Result<()> {
        let current = self.current()?;
        self.list.remove(cx, current)?;
        self.resized(current, -1);
        Ok(())
    }

    fn check_unchanged(&self) -> Result<()> {
        self.list.check_unchanged(self.resizes)
    }
}

/// A walk over the elements as they were when it began, for heaps and concurrent lists.
pub struct SnapshotWalk {
    owner: Collection,
    items: Arc<Items>,
    index: usize,
    can_remove: bool,
    /// The list that must not change, with its count of resizes.
    watched: Option<(List, u64)>,
}

impl SnapshotWalk {
    pub fn new(cx: &mut Ctx, owner: &Collection, list: &List) -> Result<SnapshotWalk> {
        let watched = (!list.flavor.is_concurrent()).then(|| (list.clone(), list.resizes()));
        Ok(SnapshotWalk { owner: owner.clone(), items: list.snapshot(cx)?, index: 0, can_remove: false, watched })
    }
}

impl Walk for SnapshotWalk {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.owner);
        visitor.visit(&self.items);
        self.watched.iter().for_each(|(list, _)| visitor.visit(list));
    }

    fn next(&mut self, _: &mut Ctx) -> Result<Option<Value>> {
        let Some(element) = self.items.get(self.index) else { return Ok(None) };
        self.check_unchanged()?;
        (self.index, self.can_remove) = (self.index + 1, true);
        Ok(Some(element.clone()))
    }

    fn has_next(&mut self, _: &mut Ctx) -> Result<bool> {
        Ok(self.index < self.items.len())
    }

    fn remove(&mut self, cx: &mut Ctx) -> Result<()> {
        self.check_unchanged()?;
        if !std::mem::take(&mut self.can_remove) {
            return Err(no_current_element());
        }
        self.owner.remove(cx, &self.items[self.index - 1])?;
        if let Some((list, resizes)) = &mut self.watched {
            *resizes = list.resizes();
        }
        Ok(())
    }

    fn check_unchanged(&self) -> Result<()> {
        self.watched.as_ref().map_or(Ok(()), |(list, resizes)| list.check_unchanged(*resizes))
    }
}

pub struct MapWalk {
    map: Map,
    part: Part,
    version: u64,
    next: usize,
    left: usize,
    current: Option<usize>,
    /// A concurrent map's keys as they were at the start. Positions are then indexes of these.
    keys: Option<Items>,
}

impl MapWalk {
    pub fn new(cx: &mut Ctx, map: &Map) -> Result<MapWalk> {
        MapWalk::over(cx, map, Part::Entries)
    }

    pub fn over(cx: &mut Ctx, map: &Map, part: Part) -> Result<MapWalk> {
        let (state, first, left) = map.start(cx, map.reversed)?;
        let keys = (map.flavor == Flavor::Concurrent).then(|| {
            let positions = std::iter::successors(Some(first), |&at| Some(state.step(at, !map.reversed)));
            positions.take(left).filter_map(|at| Some(state.get(at)?.0.clone())).collect()
        });
        let (next, version) = (if keys.is_some() { 0 } else { first }, state.version);
        drop(state);
        cx.spend(if keys.is_some() { left / 4 } else { 0 })?;
        Ok(MapWalk { map: map.clone(), part, version, next, left, current: None, keys })
    }

    pub fn next_pair(&mut self, cx: &mut Ctx) -> Result<Option<Pair>> {
        let (pair, next) = match self.left {
            0 => return Ok(None),
            _ if self.keys.is_some() => (self.skip_removed(cx)?, self.next + 1),
            _ => {
                let state = self.map.store.lock_at(self.version).ok_or_else(modified)?;
                (state.pair(self.next), state.step(self.next, !self.map.reversed))
            }
        };
        self.current = Some(std::mem::replace(&mut self.next, next));
        self.left = self.left.saturating_sub(1);
        Ok(pair)
    }

    /// The entry that came last, tied to the map.
    pub fn entry(&self, pair: Pair) -> Entry {
        let at = self.current.filter(|_| self.keys.is_none()).unwrap_or(usize::MAX);
        Entry::of(&self.map, at, self.version, pair)
    }

    pub fn check_unchanged(&self) -> Result<()> {
        if self.keys.is_some() || self.map.store.lock_at(self.version).is_some() { Ok(()) } else { Err(modified()) }
    }

    /// Moves on to a key that a concurrent map still has, and gives its entry.
    fn skip_removed(&mut self, cx: &mut Ctx) -> Result<Option<Pair>> {
        while let Some(key) = self.keys.as_ref().and_then(|keys| keys.get(self.next)) {
            cx.tick()?;
            if let Some(value) = self.map.peek(cx, key)? {
                return Ok(Some((key.clone(), value)));
            }
            (self.next, self.left) = (self.next + 1, self.left - 1);
        }
        Ok(None)
    }
}

impl Walk for MapWalk {
    holds!(map, keys);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Ok(self.next_pair(cx)?.map(|pair| match self.part {
            Part::Members | Part::Keys => pair.0,
            Part::Values => pair.1,
            Part::Entries => self.entry(pair).into(),
        }))
    }

    fn has_next(&mut self, cx: &mut Ctx) -> Result<bool> {
        self.skip_removed(cx)?;
        Ok(self.left > 0)
    }

    fn remove(&mut self, cx: &mut Ctx) -> Result<()> {
        self.map.check_writable()?;
        let current = self.current.take().ok_or_else(no_current_element)?;
        if let Some(keys) = &self.keys {
            return keys.get(current).map_or(Ok(()), |key| self.map.remove(cx, key).map(drop));
        }
        let mut state = self.map.store.lock_at(self.version).ok_or_else(modified)?;
        state.remove(current);
        self.version = state.version;
        if self.map.store.sorting.is_some() && !self.map.reversed {
            // The later ranks have moved down.
            self.next = current;
        }
        Ok(())
    }

    fn check_unchanged(&self) -> Result<()> {
        MapWalk::check_unchanged(self)
    }

    fn preview(&self, most: usize) -> Option<Source> {
        let state = self.map.store.lock_at(self.version).filter(|_| self.keys.is_none())?;
        let positions = std::iter::successors(Some(self.next), |at| Some(state.step(*at, !self.map.reversed)));
        let positions = positions.take(most.min(self.left)).collect();
        drop(state);
        preview(&self.map, self.version, self.part, positions)
    }

    fn pass(&mut self, count: usize) {
        let state = self.map.store.lock();
        self.next = (0..count).fold(self.next, |at, _| state.step(at, !self.map.reversed));
        self.left -= count;
    }
}

impl Traverse for ListWalk {
    holds!(list);
}
