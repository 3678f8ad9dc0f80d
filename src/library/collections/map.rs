//! Maps and their views. A set is the keys of one.

use std::sync::Arc;

use parking_lot::ReentrantMutexGuard;

use super::Table;
use super::errors::{self, modified, refuse_null};
use super::sorted::Bounds;
use super::storage::{Buckets, Insertion, Pair, Place, Scheme, Sorting, Store, StripedLocks};
use super::walk::MapWalk;
use crate::cycles::{Traverse, holds};
use crate::value::{Ctx, Effects, NativeClass, Result, Value};

#[derive(Clone)]
pub struct Map {
    pub class: &'static NativeClass,
    pub store: Arc<Store>,
    /// The keys that a view of a sorted map shows.
    pub bounds: Option<Arc<Bounds>>,
    /// Present where updates are atomic.
    pub locks: Option<Arc<StripedLocks>>,
    pub reversed: bool,
    pub read_only: bool,
    pub flavor: Flavor,
}

/// The JDK class whose rules a map follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavor {
    Hash,
    Linked,
    /// A `LinkedHashMap` that moves an entry to its end whenever it is used.
    AccessOrdered,
    Tree,
    Enum,
    /// `Map.of`: it refuses even to look for null.
    Immutable,
    /// It refuses null, and a traversal does not mind changes.
    Concurrent,
}

/// What [`Map::update`] is to do with a key.
pub enum Change {
    Keep,
    Put(Value),
    Remove,
}

impl Map {
    pub fn hashed(class: &'static NativeClass, flavor: Flavor, table: Table<Value>) -> Map {
        Map::over(class, flavor, Store::hashed(table))
    }

    /// An empty hash map. With `buckets` it iterates as the JDK's does, and without in the order of insertion.
    pub fn empty(class: &'static NativeClass, flavor: Flavor, buckets: Option<Buckets>) -> Map {
        match buckets {
            Some(buckets) => Map::over(class, flavor, Store::bucketed(Table::default(), buckets, Insertion::Put)),
            None => Map::hashed(class, flavor, Table::default()),
        }
    }

    pub fn sorted(class: &'static NativeClass, flavor: Flavor, sorting: Sorting) -> Map {
        Map::over(class, flavor, Store::sorted(sorting))
    }

    pub fn over(class: &'static NativeClass, flavor: Flavor, store: Store) -> Map {
        let locks = (flavor == Flavor::Concurrent).then(Arc::default);
        let read_only = flavor == Flavor::Immutable;
        Map { class, store: Arc::new(store), bounds: None, locks, reversed: false, read_only, flavor }
    }

    pub fn reversed(&self) -> Map {
        Map { reversed: !self.reversed, ..self.clone() }
    }

    /// A map of its own with the same entries, order and rules.
    pub fn copy(&self, cx: &mut Ctx) -> Result<Map> {
        let buckets = self.store.lock().buckets().map(Buckets::for_clone);
        if buckets.as_ref().is_some_and(|buckets| buckets.scheme == Scheme::Hashtable) {
            // It puts each entry in front of the earlier ones, and its clone has the same order.
            let copy = Map::empty(self.class, self.flavor, buckets);
            return copy.put_all(cx, &self.reversed()).map(|()| copy);
        }
        let copy = match self.sorting()? {
            Some(sorting) => Map::sorted(self.class, self.flavor, sorting),
            None => Map::empty(self.class, self.flavor, buckets),
        };
        copy.put_all(cx, self).map(|()| copy)
    }

    pub fn len(&self, cx: &mut Ctx) -> Result<usize> {
        if self.bounds.is_none() { Ok(self.store.lock().len()) } else { Ok(self.ranks(cx)?.1.len()) }
    }

    /// A key's value. Unlike [`Map::get`], it does not count as a use.
    #[inline]
    pub fn peek(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Value>> {
        Ok(self.locate(cx, key)?.and_then(|place| place.value()))
    }

    #[inline(always)]
    pub fn get(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Value>> {
        if self.flavor != Flavor::AccessOrdered
            && let Some(place) = self.store.locate_plain(key)
        {
            return Ok(place.value());
        }
        self.get_any(cx, key)
    }

    #[inline(never)]
    fn get_any(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Value>> {
        if self.flavor == Flavor::AccessOrdered {
            cx.admit(Effects::Writes)?;
        }
        Ok(self.locate_any(cx, key)?.and_then(|mut place| {
            self.touch(&mut place);
            place.value()
        }))
    }

    #[inline(always)]
    pub fn put(&self, cx: &mut Ctx, key: &Value, value: Value) -> Result<Option<Value>> {
        if matches!(self.flavor, Flavor::Hash | Flavor::Linked)
            && !self.read_only
            && let Some(place) = self.store.locate_plain(key)
        {
            return self.put_at(cx, place, key, value);
        }
        self.put_any(cx, key, value)
    }

    #[inline(never)]
    fn put_any(&self, cx: &mut Ctx, key: &Value, value: Value) -> Result<Option<Value>> {
        let _lock = self.begin_change(cx, key)?;
        self.check_value(&value)?;
        let place = self.locate_for_put(cx, key)?;
        self.put_at(cx, place, key, value)
    }

    #[inline(always)]
    fn put_at(&self, cx: &mut Ctx, mut place: Place, key: &Value, value: Value) -> Result<Option<Value>> {
        self.track(key, &value);
        let old = place.put(key, value, Insertion::Put);
        self.touch(&mut place);
        drop(place);
        if old.is_none() {
            self.after_insertion(cx)?;
        }
        Ok(old)
    }

    /// Stores an entry as the first or the last.
    pub fn put_at_end(&self, cx: &mut Ctx, last: bool, key: &Value, value: Value) -> Result<Option<Value>> {
        let _lock = self.begin_change(cx, key)?;
        if self.store.sorting.is_some() {
            return Err(errors::unsupported().help("a sorted collection decides the order itself"));
        }
        let mut place = self.locate_for_put(cx, key)?;
        self.track(key, &value);
        let old = place.put(key, value, Insertion::Put);
        place.move_to_end(last != self.reversed);
        drop(place);
        if old.is_none() {
            self.after_insertion(cx)?;
        }
        Ok(old)
    }

    pub fn put_all(&self, cx: &mut Ctx, other: &Map) -> Result<()> {
        self.check_writable()?;
        let count = other.len(cx)?;
        self.store.lock().announce(|buckets, len| buckets.begin_put_all(len, count));
        other.for_each(cx, |cx, (key, value)| self.put(cx, &key, value).map(drop))
    }

    pub fn remove(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Value>> {
        let _lock = self.begin_change(cx, key)?;
        self.prepare_removal(cx)?;
        Ok(self.locate(cx, key)?.and_then(Place::remove))
    }

    /// Finds a key once, and lets `decide` say what becomes of it, with no lock held. Returns its value afterwards.
    #[inline]
    pub fn update(
        &self,
        cx: &mut Ctx,
        key: &Value,
        decide: impl FnOnce(&mut Ctx, Option<&Value>) -> Result<Change>,
    ) -> Result<Value> {
        self.update_by(cx, Insertion::Put, key, decide)
    }

    /// [`Map::update`], for a method that adds an entry in this way.
    #[inline]
    pub fn update_by(
        &self,
        cx: &mut Ctx,
        insertion: Insertion,
        key: &Value,
        decide: impl FnOnce(&mut Ctx, Option<&Value>) -> Result<Change>,
    ) -> Result<Value> {
        let _lock = self.begin_change(cx, key)?;
        let found = self.locate(cx, key)?.map(|mut place| {
            if insertion == Insertion::Compute {
                place.state.announce(Buckets::begin_compute);
            }
            (place.value(), (place.lookup, place.state.version))
        });
        let (old, spot) = found.map_or((None, None), |(old, spot)| (old, Some(spot)));
        let change = decide(cx, old.as_ref())?;
        match &change {
            Change::Put(value) => self.check_value(value)?,
            Change::Keep if self.flavor == Flavor::AccessOrdered && old.is_some() => {}
            Change::Remove if old.is_some() => self.prepare_removal(cx)?,
            _ => return Ok(old.into()),
        }
        let mut place = match spot {
            Some((lookup, version)) if self.store.sorting.is_none() || old.is_some() => {
                match self.store.lock_at(version) {
                    Some(state) => Place { state, lookup },
                    None if self.locks.is_some() => self.locate_for_put(cx, key)?,
                    None => return Err(modified()),
                }
            }
            Some((_, version)) if self.locks.is_none() && self.store.lock_at(version).is_none() => {
                return Err(modified());
            }
            _ => self.locate_for_put(cx, key)?,
        };
        let value = match change {
            Change::Keep => old.as_ref().into(),
            Change::Put(value) => {
                self.track(key, &value);
                place.put(key, value.clone(), insertion);
                value
            }
            Change::Remove => {
                place.remove();
                return Ok(Value::Null);
            }
        };
        self.touch(&mut place);
        drop(place);
        if old.is_none() {
            self.after_insertion(cx)?;
        }
        Ok(value)
    }

    /// Puts `value` in the place of `expected`, or with `None` removes it. Tells whether it was there.
    pub fn exchange(&self, cx: &mut Ctx, key: &Value, expected: &Value, value: Option<&Value>) -> Result<bool> {
        let mut matched = false;
        self.update(cx, key, |cx, old| {
            matched = old.map_or(Ok(false), |old| cx.equals(old, expected))?;
            Ok(if matched { value.cloned().map_or(Change::Remove, Change::Put) } else { Change::Keep })
        })?;
        Ok(matched)
    }

    pub fn clear(&self, cx: &mut Ctx) -> Result<()> {
        self.check_writable()?;
        if self.bounds.is_none() {
            self.store.clear();
        }
        while self.end(cx, true, true)?.is_some() {
            cx.tick()?;
        }
        Ok(())
    }

    /// The first entry or the last, which with `remove` leaves the map.
    pub fn end(&self, cx: &mut Ctx, last: bool, remove: bool) -> Result<Option<Pair>> {
        if remove {
            self.check_writable()?;
        }
        let (mut state, at, count) = self.start(cx, last != self.reversed)?;
        Ok(match count {
            0 => None,
            _ if remove => state.remove(at),
            _ => state.pair(at),
        })
    }

    pub fn for_each(&self, cx: &mut Ctx, mut visit: impl FnMut(&mut Ctx, Pair) -> Result<()>) -> Result<()> {
        let mut walk = MapWalk::new(cx, self)?;
        while let Some(pair) = walk.next_pair(cx)? {
            cx.tick()?;
            visit(cx, pair)?;
        }
        walk.check_unchanged()
    }

    pub fn pairs(&self, cx: &mut Ctx) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        self.for_each(cx, |_, pair| {
            pairs.push(pair);
            Ok(())
        })?;
        Ok(pairs)
    }

    #[inline]
    pub fn check_writable(&self) -> Result<()> {
        if self.read_only { Err(errors::read_only()) } else { Ok(()) }
    }

    #[inline]
    pub fn check_value(&self, value: &Value) -> Result<()> {
        if matches!(self.flavor, Flavor::Immutable | Flavor::Concurrent) { refuse_null(value) } else { Ok(()) }
    }

    #[inline]
    fn begin_change(&self, cx: &mut Ctx, key: &Value) -> Result<Option<ReentrantMutexGuard<'_, ()>>> {
        self.check_writable()?;
        match &self.locks {
            Some(locks) => {
                // Keys that a comparator finds equal need not hash alike.
                let hash = if self.store.sorting.is_some() { 0 } else { cx.hash(key)? };
                locks.enter(cx, hash)
            }
            None => Ok(None),
        }
    }

    /// Lets the growths of a concurrent map's table have their effect on the order while their entries are all there.
    #[inline]
    fn prepare_removal(&self, cx: &mut Ctx) -> Result<()> {
        let is_due = self.locks.is_some() && self.store.lock().buckets().is_some_and(Buckets::has_growths);
        if is_due { self.store.arrange(cx).map(drop) } else { Ok(()) }
    }

    /// `None` if the key lies outside this view.
    #[inline(always)]
    fn locate(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Place<'_>>> {
        self.store.locate_plain(key).map_or_else(|| self.locate_any(cx, key), |place| Ok(Some(place)))
    }

    #[inline(never)]
    fn locate_any(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Place<'_>>> {
        self.check_value(key)?;
        if self.bounds.is_some() && !self.admits(cx, key, true)? || self.flavor == Flavor::Enum && key.is_null() {
            return Ok(None);
        }
        self.store.locate(cx, key).map(Some)
    }

    #[inline]
    fn locate_for_put(&self, cx: &mut Ctx, key: &Value) -> Result<Place<'_>> {
        // A first key meets no other, and must still show that it can be compared.
        if let Some(sorting) = &self.store.sorting
            && self.store.lock().len() == 0
        {
            sorting.order.compare(cx, key, key)?;
        }
        self.locate(cx, key)?
            .ok_or_else(|| refuse_null(key).err().unwrap_or_else(|| errors::illegal("key out of range")))
    }

    #[inline(always)]
    fn track(&self, key: &Value, value: &Value) {
        key.track_holder(&self.store);
        value.track_holder(&self.store);
    }

    #[inline]
    fn touch(&self, place: &mut Place) {
        if self.flavor == Flavor::AccessOrdered {
            place.move_to_end(true);
        }
    }
}

impl Traverse for Map {
    holds!(store, bounds);
}
