//! Runs of values: the owned buffer, and the shared storage of lists and object arrays.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use smallvec::SmallVec;

use super::Value;
use super::prefetch::PrefetchingDrop;
use crate::cycles::{Traverse, Visitor, holds};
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
pub struct Sequence {
    items: Storage,
    /// A copy of the items' length, which takes no lock to read.
    length: AtomicUsize,
    writes: AtomicU64,
    resizes: AtomicU64,
}

enum Storage {
    Changing(Mutex<Arc<Items>>),
    Fixed(Arc<Items>),
    /// Nor does anything in them change, so no cycle leads through them.
    Frozen(Arc<Items>),
}

impl Sequence {
    #[inline]
    pub fn new(items: Items) -> Self {
        Sequence::with(items, |items| Storage::Changing(Mutex::new(items)))
    }

    /// For a list that refuses every change. Reading it takes no lock.
    #[inline]
    pub fn fixed(items: Items) -> Self {
        Sequence::with(items, Storage::Fixed)
    }

    /// The same, for one whose items are frozen too.
    pub fn frozen(items: Items) -> Self {
        Sequence::with(items, Storage::Frozen)
    }

    #[inline]
    fn with(items: Items, storage: fn(Arc<Items>) -> Storage) -> Self {
        Sequence { length: items.len().into(), items: storage(Arc::new(items)), writes: 0.into(), resizes: 0.into() }
    }

    /// The items, if they never change.
    #[inline(always)]
    pub fn as_fixed(&self) -> Option<&[Value]> {
        if let Storage::Fixed(items) | Storage::Frozen(items) = &self.items { Some(items) } else { None }
    }

    #[inline(always)]
    fn read<R>(&self, read: impl FnOnce(&Arc<Items>) -> R) -> R {
        match &self.items {
            Storage::Changing(items) => read(&items.lock()),
            Storage::Fixed(items) | Storage::Frozen(items) => read(items),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length.load(Relaxed)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        let item = self.read(|items| items.get(index).cloned())?;
        Some(item.moved())
    }

    /// Copies the items from `start` on under one lock. Past the end they are `null`. `copies` should own nothing.
    #[inline(always)]
    pub fn copy_to(&self, start: usize, copies: &mut [Value]) {
        self.read(|items| {
            for (copy, index) in copies.iter_mut().zip(start..) {
                match items.get(index) {
                    Some(&Value::Int(int)) => copy.assign(Value::Int(int)),
                    other => copy.assign(other.cloned().unwrap_or_default()),
                }
            }
        });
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
        // A list refuses the change before it comes to this.
        let Storage::Changing(items) = &self.items else { return change(&mut Vec::new()) };
        let mut items = items.lock();
        let length = items.len();
        let result = Arc::make_mut(&mut items).edit(change);
        // The lock orders the writers, so a plain load and store will do.
        self.writes.store(self.writes() + 1, Relaxed);
        if items.len() != length {
            self.length.store(items.len(), Relaxed);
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

/// The captures of a function.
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
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match &self.items {
            Storage::Changing(items) => visitor.visit(items),
            Storage::Fixed(items) => visitor.visit(items),
            Storage::Frozen(_) => {}
        }
    }
}
