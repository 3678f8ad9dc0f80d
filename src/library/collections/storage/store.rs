//! The shared entries of a map or a set.
//!
//! Finding a key may run script code, so it happens outside the lock. What it finds is a position, which holds
//! for as long as the store's version does.

use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};
use smallvec::SmallVec;

use super::linked::Linked;
use super::{Sorting, Tree};
use crate::cycles::{Contents, Traverse, Visitor, holds};
use crate::library::collections::{Lookup, Table, errors};
use crate::value::{Ctx, Error, Order, Result, Value};

pub type Pair = (Value, Value);

pub struct Store {
    /// `None` for a hash table.
    pub sorting: Option<Sorting>,
    state: Mutex<State>,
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
    pub state: MutexGuard<'a, State>,
    pub lookup: Lookup,
}

impl Store {
    pub fn hashed(table: Table<Value>) -> Store {
        Store { sorting: None, state: Mutex::new(State { entries: Entries::Hashed(Linked::new(table)), version: 0 }) }
    }

    pub fn sorted(sorting: Sorting) -> Store {
        let state = State { entries: Entries::Sorted(Arc::default()), version: 0 };
        Store { sorting: Some(sorting), state: Mutex::new(state) }
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }

    /// Locks the store, if positions found at `version` still hold.
    #[inline]
    pub fn lock_at(&self, version: u64) -> Option<MutexGuard<'_, State>> {
        Some(self.lock()).filter(|state| state.version == version)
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
        let empty = match self.sorting {
            None => Entries::Hashed(Linked::new(Table::default())),
            Some(_) => Entries::Sorted(Arc::default()),
        };
        let mut state = self.lock();
        state.version += 1;
        state.entries = empty;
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
    fn candidates(&self, hash: u64) -> impl Iterator<Item = (usize, &Value)> {
        match &self.entries {
            Entries::Hashed(linked) => Some(linked.candidates(hash)),
            Entries::Sorted(_) => None,
        }
        .into_iter()
        .flatten()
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

    /// Replaces a value and returns the old one.
    #[inline]
    pub fn set(&mut self, at: usize, value: Value) -> Option<Value> {
        let held = match &mut self.entries {
            Entries::Hashed(linked) => linked.value_mut(at),
            Entries::Sorted(tree) => Arc::make_mut(tree).value_mut(at),
        };
        Some(std::mem::replace(held?, value))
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
    #[inline]
    pub fn value(&self) -> Option<Value> {
        self.state.get(self.lookup.found()?).map(|(_, value)| value.clone())
    }

    /// Stores a value and returns the old one.
    #[inline]
    pub fn put(&mut self, key: &Value, value: Value) -> Option<Value> {
        let vacancy = match self.lookup {
            Lookup::Found(at) => return self.state.set(at, value),
            Lookup::Vacant(vacancy) => vacancy,
        };
        self.state.version += 1;
        self.lookup = Lookup::Found(match &mut self.state.entries {
            Entries::Hashed(linked) => linked.push(vacancy, key.clone(), value),
            Entries::Sorted(tree) => {
                Arc::make_mut(tree).insert(vacancy as usize, (key.clone(), value));
                vacancy as usize
            }
        });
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
    holds!(sorting, state);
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
