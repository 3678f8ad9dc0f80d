//! Runs of values: the owned buffer, and the shared storage of lists and object arrays.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use smallvec::SmallVec;

use super::Value;
use super::prefetch::PrefetchingDrop;
use crate::cycles::{Traverse, holds};
use crate::memory::{Weight, release};

/// A `Vec<Value>` that counts against the memory limit.
#[derive(Clone, Default)]
pub struct Items {
    values: Vec<Value>,
    weight: Weight,
}

impl Items {
    #[inline]
    pub fn push(&mut self, value: Value) {
        if self.values.len() < self.values.capacity() {
            self.values.push(value.moved());
        } else {
            self.edit(|values| values.push(value));
        }
    }

    #[inline]
    pub fn edit<R>(&mut self, change: impl FnOnce(&mut Vec<Value>) -> R) -> R {
        let result = change(&mut self.values);
        self.weight.set(self.values.capacity() * size_of::<Value>());
        result
    }

    pub fn append(&mut self, later: Items) {
        self.edit(|values| values.append(&mut later.into_vec()));
    }

    pub fn into_vec(mut self) -> Vec<Value> {
        std::mem::take(&mut self.values)
    }
}

impl From<Vec<Value>> for Items {
    fn from(values: Vec<Value>) -> Self {
        Items { weight: Weight::new(values.capacity() * size_of::<Value>()), values }
    }
}

impl FromIterator<Value> for Items {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl Deref for Items {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.values
    }
}

impl DerefMut for Items {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Value] {
        &mut self.values
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        match std::mem::take(&mut self.values) {
            many if many.len() > 1024 && !many[0].is_plain() => release(PrefetchingDrop(many)),
            few => release(few),
        }
    }
}

/// Mutable, shared items. A reader takes a snapshot and holds no lock while script code runs; a write during that
/// time copies the items once.
#[derive(Default)]
pub struct Sequence {
    items: Mutex<Arc<Items>>,
    /// In place of the items, if they never change. No lock guards these, and no cycle leads through them.
    frozen: Option<Arc<Items>>,
    writes: AtomicU64,
    resizes: AtomicU64,
}

impl Sequence {
    pub fn new(items: Items) -> Self {
        let (writes, resizes) = Default::default();
        Sequence { items: Mutex::new(Arc::new(items)), frozen: None, writes, resizes }
    }

    /// For a list that refuses every change.
    pub fn frozen(items: Items) -> Self {
        Sequence { frozen: Some(Arc::new(items)), ..Sequence::default() }
    }

    #[inline(always)]
    fn read<R>(&self, read: impl FnOnce(&Arc<Items>) -> R) -> R {
        match &self.frozen {
            Some(items) => read(items),
            None => read(&self.items.lock()),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.read(|items| items.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        let item = self.read(|items| items.get(index).cloned())?;
        Some(item.moved())
    }

    /// Replaces an item and returns the old one, or `None` if there is no such index.
    #[inline]
    pub fn set(&self, index: usize, value: Value) -> Option<Value> {
        self.edit(|values| values.get_mut(index).map(|old| std::mem::replace(old, value)))
    }

    #[inline]
    pub fn snapshot(&self) -> Arc<Items> {
        self.read(Arc::clone)
    }

    /// Changes the items under the lock, so `change` must not run script code.
    #[inline]
    pub fn edit<R>(&self, change: impl FnOnce(&mut Vec<Value>) -> R) -> R {
        let mut items = self.items.lock();
        let length = items.len();
        let result = Arc::make_mut(&mut items).edit(change);
        // The lock orders the writers, so a plain load and store will do.
        self.writes.store(self.writes() + 1, Relaxed);
        if items.len() != length {
            self.resizes.store(self.resizes() + 1, Relaxed);
        }
        result
    }

    /// Counts every change. A snapshot is current while this stands still.
    #[inline]
    pub fn writes(&self) -> u64 {
        self.writes.load(Relaxed)
    }

    /// Counts the changes of length, which a traversal reports as concurrent modification.
    #[inline]
    pub fn resizes(&self) -> u64 {
        self.resizes.load(Relaxed)
    }
}

/// The fields of a record, or the captures of a function.
#[inline(always)]
pub(super) fn inline_values<const N: usize>(values: impl IntoIterator<Item = Value>) -> SmallVec<[Value; N]> {
    let mut values = values.into_iter();
    match values.size_hint() {
        (count, Some(most)) if count == most && count <= N => {
            let mut inline = [const { Value::Null }; N];
            inline.iter_mut().zip(&mut values).for_each(|(place, value)| place.assign(value));
            SmallVec::from_buf_and_len(inline, count)
        }
        _ => values.collect(),
    }
}

/// Numbers and strings hold no other value, so they can be dropped where they are.
#[inline]
pub(super) fn release_values<const N: usize>(values: &mut SmallVec<[Value; N]>) {
    if values.iter().any(|value| !value.is_plain() && !matches!(value, Value::Str(_))) {
        release(std::mem::take(values));
    }
}

impl Traverse for Items {
    holds!(values);
}

impl Traverse for Sequence {
    holds!(items);
}
