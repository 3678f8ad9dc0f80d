//! A key with its value.

use super::classes;
use super::errors;
use super::map::{Change, Map};
use super::storage::Pair;
use crate::cycles::Visitor;
use crate::value::{Ctx, Native, NativeClass, Result, Slot, Value};

pub struct Entry {
    class: &'static NativeClass,
    pub key: Value,
    value: Slot,
    tie: Tie,
}

enum Tie {
    Immutable,
    Mutable,
    /// It reads and writes its map's entry, which is at this position while the store has this version.
    Live(Map, usize, u64),
}

impl Entry {
    pub fn immutable(class: &'static NativeClass, (key, value): Pair) -> Entry {
        Entry { class, key, value: Slot::new(value), tie: Tie::Immutable }
    }

    pub fn mutable(class: &'static NativeClass, pair: Pair) -> Entry {
        Entry { tie: Tie::Mutable, ..Entry::immutable(class, pair) }
    }

    /// The entry that `map` has at a position.
    pub fn of(map: &Map, at: usize, version: u64, pair: Pair) -> Entry {
        let tie = if map.read_only { Tie::Immutable } else { Tie::Live(map.clone(), at, version) };
        Entry { tie, ..Entry::immutable(&classes::NODE, pair) }
    }

    #[inline]
    pub fn value(&self) -> Value {
        if let Tie::Live(map, at, version) = &self.tie
            && let Some(state) = map.store.lock_at(*version)
            && let Some((_, value)) = state.get(*at)
        {
            return value.clone();
        }
        self.value.get()
    }

    pub fn pair(&self) -> Pair {
        (self.key.clone(), self.value())
    }

    pub fn set_value(&self, cx: &mut Ctx, value: &Value) -> Result<Value> {
        let old = self.value();
        value.track();
        match &self.tie {
            Tie::Immutable => return Err(errors::read_only()),
            Tie::Mutable => {}
            Tie::Live(map, at, version) => {
                map.check_value(value)?;
                if map.store.lock_at(*version).and_then(|mut state| state.set(*at, value.clone())).is_none() {
                    map.update(cx, &self.key, |_, old| Ok(old.map_or(Change::Keep, |_| Change::Put(value.clone()))))?;
                }
            }
        }
        self.value.set(value.clone());
        Ok(old)
    }
}

impl Native for Entry {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.key);
        visitor.visit(&self.value);
        if let Tie::Live(map, ..) = &self.tie {
            visitor.visit(map);
        }
    }

    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn type_name(&self) -> String {
        classes::public_name(self.class)
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        cx.write(out, &self.key)?;
        out.push('=');
        cx.write(out, &self.value())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        let Some(other) = other.native::<Entry>() else { return Ok(false) };
        Ok(cx.equals(&self.key, &other.key)? && cx.equals(&self.value(), &other.value())?)
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        Ok(cx.hash_code(&self.key)? ^ cx.hash_code(&self.value())?)
    }
}
