//! The shared entries of a map or a set.
//!
//! Finding a key may run script code, so it happens outside the lock. What it finds is a position, which holds
//! for as long as the store's version does.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use smallvec::SmallVec;

use super::guard::Guard;
use super::linked::Linked;
use super::{Buckets, Coded, Insertion, Sorting, Tree};
use crate::cycles::{Contents, Traverse, Visitor};
use crate::library::collections::{Finding, Lookup, Table, errors};
use crate::pipeline::Column;
use crate::value::{Answer, Borrowed, Ctx, Error, Order, Result, Slot, Value};

pub type Pair = (Value, Value);

pub struct Store {
    /// `None` for a hash table.
    pub sorting: Option<Sorting>,
    /// The script's object whose `removeEldestEntry` is asked after each insertion.
    pub evictor: OnceLock<Slot>,
    state: Mutex<State>,
    /// In place of the state, if that never changes. No lock guards it, and no cycle leads through it.
    frozen: Option<Box<State>>,
}

pub struct State {
    entries: Entries,
    /// Counts the additions, removals and moves.
    pub version: u64,
}

enum Entries {
    Hashed(Linked),
    /// A search holds the tree as a snapshot.
    Sorted(Arc<Tree>),
}

/// Where a key is or belongs, with the store locked.
pub struct Place<'a> {
    pub state: Guard<'a>,
    pub lookup: Lookup,
}

impl Store {
    pub fn hashed(table: Table<Value>) -> Store {
        Store::new(None, Entries::Hashed(Linked::new(table)))
    }

    /// A table that iterates as the JDK's does. `buckets` has followed the insertions of the entries that it has.
    pub fn bucketed(table: Table<Value>, buckets: Buckets, insertion: Insertion) -> Store {
        let mut linked = Linked::new(table);
        if insertion == Insertion::Compute {
            linked.relink((0..linked.len()).rev());
        }
        linked.buckets = Some(Box::new(buckets));
        Store::new(None, Entries::Hashed(linked))
    }

    pub fn sorted(sorting: Sorting) -> Store {
        Store::new(Some(sorting), Entries::Sorted(Arc::default()))
    }

    fn new(sorting: Option<Sorting>, entries: Entries) -> Store {
        Store { sorting, evictor: OnceLock::new(), state: Mutex::new(State { entries, version: 0 }), frozen: None }
    }

    /// Moves the entries to a store for a map that refuses every change. They must have no buckets.
    pub fn take_frozen(&self) -> Store {
        let frozen = Some(Box::new(std::mem::take(&mut *self.state.lock())));
        Store { sorting: self.sorting.clone(), evictor: OnceLock::new(), state: Mutex::default(), frozen }
    }

    #[inline]
    pub fn lock(&self) -> Guard<'_> {
        match &self.frozen {
            Some(state) => Guard::Frozen(state),
            None => Guard::Locked(self.state.lock()),
        }
    }

    /// Locks the store, if positions found at `version` still hold.
    #[inline]
    pub fn lock_at(&self, version: u64) -> Option<Guard<'_>> {
        Some(self.lock()).filter(|state| state.version == version)
    }

    /// Locks the store, with its entries in the order of iteration.
    #[inline]
    pub fn lock_arranged(&self, cx: &mut Ctx) -> Result<Guard<'_>> {
        let state = self.lock();
        if state.buckets().is_none_or(|buckets| buckets.is_arranged) {
            return Ok(state);
        }
        drop(state);
        self.arrange(cx).map(|(state, _)| state)
    }

    /// Like [`Store::lock_arranged`], and gives the entries of a hash table in that order.
    pub fn arrange(&self, cx: &mut Ctx) -> Result<(Guard<'_>, Vec<Coded>)> {
        retry(cx, |cx| {
            let len = self.lock().len();
            cx.reserve(2 * len * size_of::<Coded>())?;
            cx.spend(len / 4)?;
            let (mut state, mut entries, mut unsure) = (self.lock(), Vec::with_capacity(len), Vec::new());
            if let Entries::Hashed(linked) = &state.entries {
                for (at, key, hash) in linked.keys() {
                    let code = key.placing_code(hash);
                    unsure.extend(code.is_none().then(|| (entries.len(), key.clone())));
                    entries.push((at, code.unwrap_or(0)));
                }
            }
            if !unsure.is_empty() {
                let (version, was_arranged) = (state.version, state.buckets().map(|it| it.is_arranged));
                drop(state);
                for (index, key) in unsure {
                    entries[index].1 = cx.hash_code(&key)?;
                }
                let is_as_it_was = |state: &Guard| state.buckets().map(|it| it.is_arranged) == was_arranged;
                let Some(again) = self.lock_at(version).filter(is_as_it_was) else { return Ok(None) };
                state = again;
            }
            if let Entries::Hashed(linked) = &mut state.entries {
                linked.arrange(&mut entries);
            }
            Ok(Some((state, entries)))
        })
    }

    /// A sorted store's entries as they are now, and their version.
    pub fn tree(&self) -> Option<(Arc<Tree>, u64)> {
        let state = self.lock();
        match &state.entries {
            Entries::Sorted(tree) => Some((tree.clone(), state.version)),
            Entries::Hashed(_) => None,
        }
    }

    #[inline]
    pub fn locate(&self, cx: &mut Ctx, key: &Value) -> Result<Place<'_>> {
        retry(cx, |cx| match &self.sorting {
            None => self.try_hashed(cx, key),
            Some(sorting) => self.try_sorted(cx, &sorting.order, key),
        })
    }

    /// Finds a plain key in a hash table, which runs no code and cannot fail.
    #[inline(always)]
    pub fn locate_plain(&self, key: &Value) -> Option<Place<'_>> {
        let key = Borrowed::Value(key);
        if self.sorting.is_some() || key.is_long_text() {
            return None;
        }
        let state = self.lock();
        let Entries::Hashed(linked) = &state.entries else { return None };
        let lookup = linked.table().find_plain(key)?;
        Some(Place { state, lookup })
    }

    #[inline]
    fn try_hashed(&self, cx: &mut Ctx, key: &Value) -> Result<Option<Place<'_>>> {
        let hash = cx.hash(key)?;
        let state = self.lock();
        let mut unsure = SmallVec::<[(usize, Value); 1]>::new();
        let found = state.candidates(hash).find_map(|(at, known)| {
            let equal = key.plain_equals(known);
            if equal.is_none() {
                unsure.push((at, known.clone()));
            }
            (equal == Some(true)).then_some(at)
        });
        if found.is_some() || unsure.is_empty() {
            return Ok(Some(Place { state, lookup: found.map_or(Lookup::Vacant(hash), Lookup::Found) }));
        }
        let version = state.version;
        drop(state);
        for (at, known) in unsure {
            if cx.equals(key, &known)? {
                let state = self.lock();
                let stayed = state.get(at).is_some_and(|(key, _)| key.identity() == known.identity());
                return Ok(stayed.then_some(Place { state, lookup: Lookup::Found(at) }));
            }
        }
        Ok(self.lock_at(version).map(|state| Place { state, lookup: Lookup::Vacant(hash) }))
    }

    fn try_sorted(&self, cx: &mut Ctx, order: &Order, key: &Value) -> Result<Option<Place<'_>>> {
        if key.is_null() && order.is_natural() {
            return Err(Error::null().help("null has no natural order"));
        }
        let Some((tree, version)) = self.tree() else { return Ok(None) };
        let lookup = tree.search(cx, order, key)?;
        drop(tree);
        Ok(self.lock_at(version).map(|state| Place { state, lookup }))
    }

    pub fn clear(&self) {
        let mut state = self.lock();
        state.version += 1;
        match &mut state.entries {
            Entries::Hashed(linked) => {
                let mut buckets = linked.buckets.take();
                buckets.iter_mut().for_each(|buckets| buckets.clear());
                *linked = Linked::new(Table::default());
                linked.buckets = buckets;
            }
            Entries::Sorted(tree) => *tree = Arc::default(),
        }
    }
}

impl Default for State {
    fn default() -> State {
        State { entries: Entries::Hashed(Linked::new(Table::default())), version: 0 }
    }
}

impl State {
    #[inline]
    pub fn len(&self) -> usize {
        match &self.entries {
            Entries::Hashed(linked) => linked.len(),
            Entries::Sorted(tree) => tree.len(),
        }
    }

    #[inline]
    pub fn buckets(&self) -> Option<&Buckets> {
        if let Entries::Hashed(linked) = &self.entries { linked.buckets.as_deref() } else { None }
    }

    /// Tells the buckets, if there are any, of a change that is coming. `follow` is given the number of entries.
    #[inline]
    pub fn announce(&mut self, follow: impl FnOnce(&mut Buckets, usize)) {
        if let Entries::Hashed(linked) = &mut self.entries {
            let len = linked.len();
            if let Some(buckets) = &mut linked.buckets {
                follow(buckets, len);
            }
        }
    }

    #[inline]
    fn candidates(&self, hash: u64) -> impl Iterator<Item = (usize, &Value)> {
        match &self.entries {
            Entries::Hashed(linked) => Some(linked.candidates(hash)),
            Entries::Sorted(_) => None,
        }
        .into_iter()
        .flatten()
    }

    /// See [`Native::look_up`](crate::value::Native::look_up).
    pub fn values_of(&self, keys: &[Borrowed]) -> Vec<Answer<'_>> {
        let Entries::Hashed(linked) = &self.entries else { return Vec::new() };
        let answer = |it: &Finding| (*it != Finding::UNSURE).then(|| Some(linked.get(it.index()?)?.1));
        linked.table().find_all(&Column::Objects(keys), keys.len()).iter().map(answer).collect()
    }

    /// The value of a plain key in a hash table.
    #[inline]
    pub fn value_of(&self, key: Borrowed) -> Option<&Value> {
        let Entries::Hashed(linked) = &self.entries else { return None };
        let at = linked.table().find_plain(key)?.found()?;
        linked.get(at).map(|(_, value)| value)
    }

    #[inline]
    pub fn get(&self, at: usize) -> Option<(&Value, &Value)> {
        match &self.entries {
            Entries::Hashed(linked) => linked.get(at),
            Entries::Sorted(tree) => tree.get(at).map(|(key, value)| (key, value)),
        }
    }

    #[inline]
    pub fn pair(&self, at: usize) -> Option<Pair> {
        self.get(at).map(|(key, value)| (key.clone(), value.clone()))
    }

    /// Adds an entry where [`Lookup::Vacant`] says, and gives its position.
    #[inline(never)]
    fn add(&mut self, vacancy: u64, key: &Value, value: Value, insertion: Insertion) -> usize {
        self.version += 1;
        match &mut self.entries {
            Entries::Hashed(linked) => linked.push(vacancy, key.clone(), value, insertion),
            Entries::Sorted(tree) => {
                Arc::make_mut(tree).insert(vacancy as usize, (key.clone(), value));
                vacancy as usize
            }
        }
    }

    /// Replaces a value and returns the old one.
    #[inline(always)]
    pub fn set(&mut self, at: usize, value: Value) -> Option<Value> {
        let held = match &mut self.entries {
            Entries::Hashed(linked) => linked.value_mut(at),
            Entries::Sorted(tree) => Arc::make_mut(tree).value_mut(at),
        };
        Some(std::mem::replace(held?, value.moved()).moved())
    }

    pub fn remove(&mut self, at: usize) -> Option<Pair> {
        self.version += 1;
        match &mut self.entries {
            Entries::Hashed(linked) => linked.remove(at),
            Entries::Sorted(tree) => Arc::make_mut(tree).remove(at),
        }
    }

    /// The position of the first entry or the last. In an empty store there is no entry at it.
    pub fn end(&self, last: bool) -> usize {
        match &self.entries {
            Entries::Hashed(linked) => linked.end(last),
            Entries::Sorted(tree) if last => tree.len().wrapping_sub(1),
            Entries::Sorted(_) => 0,
        }
    }

    #[inline]
    pub fn step(&self, at: usize, forward: bool) -> usize {
        match &self.entries {
            Entries::Hashed(linked) => linked.step(at, forward),
            Entries::Sorted(_) => at.wrapping_add_signed(if forward { 1 } else { -1 }),
        }
    }
}

impl Place<'_> {
    #[inline(always)]
    pub fn value(&self) -> Option<Value> {
        Some(self.state.get(self.lookup.found()?)?.1.copied())
    }

    /// Stores a value and returns the old one.
    #[inline(always)]
    pub fn put(&mut self, key: &Value, value: Value, insertion: Insertion) -> Option<Value> {
        match self.lookup {
            Lookup::Found(at) => return self.state.set(at, value),
            Lookup::Vacant(vacancy) => self.lookup = Lookup::Found(self.state.add(vacancy, key, value, insertion)),
        }
        None
    }

    pub fn remove(mut self) -> Option<Value> {
        self.state.remove(self.lookup.found()?).map(|(_, value)| value)
    }

    /// Makes a hash table's entry its first or its last.
    pub fn move_to_end(&mut self, last: bool) {
        if let (Entries::Hashed(linked), Lookup::Found(at)) = (&mut self.state.entries, self.lookup)
            && linked.end(last) != at
        {
            linked.move_to_end(at, last);
            self.state.version += 1;
        }
    }
}

/// Repeats a search until the store stands still for the length of it.
#[inline]
pub fn retry<T>(cx: &mut Ctx, mut search: impl FnMut(&mut Ctx) -> Result<Option<T>>) -> Result<T> {
    // Outside a parallel run it is most likely the key's own code that changes the store, and it would never stop.
    const TRIES: usize = 100;
    for tries in 1.. {
        match search(cx)? {
            Some(found) => return Ok(found),
            None if tries < TRIES || cx.is_worker() => cx.tick()?,
            None => break,
        }
    }
    Err(errors::modified())
}

impl Traverse for Store {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.sorting);
        visitor.visit(&self.state);
        self.evictor.get().into_iter().for_each(|evictor| visitor.visit(evictor));
    }
}

impl Traverse for State {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match &self.entries {
            Entries::Hashed(linked) => visitor.visit(linked),
            Entries::Sorted(tree) => visitor.visit(tree),
        }
    }
}

impl Contents for State {
    fn take_all(&mut self) -> Box<dyn std::any::Any> {
        Box::new(std::mem::replace(&mut self.entries, Entries::Sorted(Arc::default())))
    }
}
