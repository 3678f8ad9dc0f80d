//! What one place in the code has found for the classes of receiver that it has seen.

use std::sync::{Arc, OnceLock, Weak};

use crate::library::class_of;
use crate::value::{Class, Result, Value};

/// Past this many classes, a place looks its target up each time.
const MOST_ENTRIES: usize = 8;

/// Entries are only ever added, so threads read them without a lock.
pub(super) struct InlineCache<T>(OnceLock<Entry<T>>);

struct Entry<T> {
    class: usize,
    count: usize,
    target: T,
    /// Keeps the address of a script's class from being reused. A strong reference would make a cycle.
    _reserved: Option<Weak<Class>>,
    next: Box<InlineCache<T>>,
}

impl<T> Default for InlineCache<T> {
    fn default() -> Self {
        InlineCache(OnceLock::new())
    }
}

impl<T: Copy> InlineCache<T> {
    /// The target for this receiver and number of arguments. `find` must fail for `null`.
    #[inline(always)]
    pub fn get(&self, receiver: &Value, count: usize, find: impl FnOnce() -> Result<T>) -> Result<T> {
        let class = class_address(receiver);
        match self.0.get() {
            Some(entry) if entry.class == class && entry.count == count => Ok(entry.target),
            _ => self.search(receiver, count, find),
        }
    }

    #[inline(never)]
    fn search(&self, receiver: &Value, count: usize, find: impl FnOnce() -> Result<T>) -> Result<T> {
        let (class, mut cache) = (class_address(receiver), self);
        for _ in 0..MOST_ENTRIES {
            match cache.0.get() {
                Some(entry) if entry.class == class && entry.count == count => return Ok(entry.target),
                Some(entry) => cache = &entry.next,
                None => {
                    let (target, _reserved) = (find()?, receiver.script_class().map(Arc::downgrade));
                    _ = cache.0.set(Entry { class, count, target, _reserved, next: Box::default() });
                    return Ok(target);
                }
            }
        }
        find()
    }
}

#[inline(always)]
fn class_address(value: &Value) -> usize {
    match value.script_class() {
        // Odd for a function, which has other methods than a wrapper of the same interface.
        Some(class) => Arc::as_ptr(class).addr() | usize::from(matches!(value, Value::Function(_))),
        None if value.is_null() => 0,
        None => std::ptr::from_ref(class_of(value)).addr(),
    }
}
