//! Loading values into the processor's cache ahead of their use.
//!
//! Counting a reference waits for memory before anything after it can start, so a loop over scattered values takes
//! their cache misses one by one. A loop of plain reads takes them all at once.

use std::hint::black_box;
use std::sync::Arc;

use super::Value;

/// How many values are worth loading ahead at a time.
pub const PREFETCH_RUN: usize = 32;

/// Loads what the values point to.
#[inline]
pub fn prefetch<'a>(values: impl IntoIterator<Item = &'a Value>) {
    black_box(values.into_iter().fold(0, |mixed, value| mixed ^ touch(value)));
}

/// Loads what the values point to, and then what records' fields point to.
pub fn prefetch_with_fields<'a>(values: impl Iterator<Item = &'a Value> + Clone) {
    prefetch(values.clone());
    prefetch(values.flat_map(|value| if let Value::Record(record) = value { record.fields() } else { &[] }));
}

/// Loads lists as far as their locks or their first elements, one link of the way at a time.
pub fn prefetch_lists<'a>(lists: impl Iterator<Item = &'a Value> + Clone) {
    prefetch(lists.clone());
    let sequences: Vec<_> = lists.filter_map(Value::sequence).collect();
    black_box(sequences.iter().fold(0, |mixed, list| mixed ^ list.len()));
    prefetch(sequences.iter().filter_map(|list| list.as_fixed()?.first()));
}

#[inline]
fn touch(value: &Value) -> usize {
    match value {
        Value::Str(text) => text.len(),
        Value::Record(record) => record.fields().len() ^ Arc::as_ptr(&record.class).addr(),
        Value::Object(object) => Arc::as_ptr(&object.class).addr(),
        Value::Native(handle) => std::ptr::from_ref(handle.class).addr(),
        _ => 0,
    }
}

/// Values that are loaded ahead as they are dropped.
pub(super) struct PrefetchingDrop(pub Vec<Value>);

impl Drop for PrefetchingDrop {
    fn drop(&mut self) {
        let mut values = std::mem::take(&mut self.0).into_iter();
        while let Some(run) = values.as_slice().get(..PREFETCH_RUN) {
            prefetch(run);
            values.by_ref().take(PREFETCH_RUN).for_each(drop);
        }
    }
}
