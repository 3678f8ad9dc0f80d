//! The collection classes and interfaces as scripts see them.

mod arrays;
mod blocking;
mod collection;
mod collections;
mod concurrent_map;
mod entry;
mod enums;
mod hash_map;
mod hidden;
mod iterator;
mod list;
mod map;
mod queue;
mod set;
mod sorted_map;
mod vector;
mod wrappers;

pub use arrays::{ARRAY, ARRAYS};
pub use collection::{COLLECTION, ITERABLE, SEQUENCED_COLLECTION};
pub use collections::COLLECTIONS;
pub use concurrent_map::{CONCURRENT_HASH_MAP, CONCURRENT_MAP, CONCURRENT_SKIP_LIST_MAP};
pub use entry::{ENTRY, SIMPLE_ENTRY, SIMPLE_IMMUTABLE_ENTRY};
pub use enums::{ENUM_MAP, ENUM_SET};
pub use hash_map::{HASH_MAP, HASHTABLE, LINKED_HASH_MAP};
pub use hidden::*;
pub use iterator::{DOUBLE_ITERATOR, ENUMERATION, INT_ITERATOR, ITERATOR, LIST_ITERATOR, LONG_ITERATOR};
pub use list::{ARRAY_LIST, LIST, RANDOM_ACCESS};
pub use map::{MAP, SEQUENCED_MAP};
pub use queue::{DEQUE, QUEUE};
pub use set::{HASH_SET, NAVIGABLE_SET, SEQUENCED_SET, SET, SORTED_SET};
pub use sorted_map::{NAVIGABLE_MAP, SORTED_MAP, TREE_MAP};

use super::collection::Collection;
use super::errors::illegal;
use crate::value::{Ctx, Items, NativeClass, Result, Value};

pub const CLASSES: &[&NativeClass] = &[
    &ITERABLE,
    &ITERATOR,
    &LIST_ITERATOR,
    &iterator::PRIMITIVE_ITERATOR,
    &INT_ITERATOR,
    &LONG_ITERATOR,
    &DOUBLE_ITERATOR,
    &ENUMERATION,
    &COLLECTION,
    &SEQUENCED_COLLECTION,
    &LIST,
    &RANDOM_ACCESS,
    &ARRAY_LIST,
    &list::LINKED_LIST,
    &list::COPY_ON_WRITE_ARRAY_LIST,
    &vector::VECTOR,
    &vector::STACK,
    &QUEUE,
    &DEQUE,
    &queue::ARRAY_DEQUE,
    &queue::PRIORITY_QUEUE,
    &queue::CONCURRENT_LINKED_QUEUE,
    &queue::CONCURRENT_LINKED_DEQUE,
    &blocking::BLOCKING_QUEUE,
    &blocking::BLOCKING_DEQUE,
    &blocking::ARRAY_BLOCKING_QUEUE,
    &blocking::LINKED_BLOCKING_QUEUE,
    &blocking::LINKED_BLOCKING_DEQUE,
    &blocking::PRIORITY_BLOCKING_QUEUE,
    &SET,
    &SEQUENCED_SET,
    &SORTED_SET,
    &NAVIGABLE_SET,
    &HASH_SET,
    &set::LINKED_HASH_SET,
    &set::TREE_SET,
    &set::CONCURRENT_SKIP_LIST_SET,
    &ENUM_SET,
    &MAP,
    &ENTRY,
    &entry::ABSTRACT_MAP,
    &SIMPLE_ENTRY,
    &SIMPLE_IMMUTABLE_ENTRY,
    &SEQUENCED_MAP,
    &SORTED_MAP,
    &NAVIGABLE_MAP,
    &HASH_MAP,
    &LINKED_HASH_MAP,
    &HASHTABLE,
    &hash_map::WEAK_HASH_MAP,
    &TREE_MAP,
    &ENUM_MAP,
    &CONCURRENT_MAP,
    &CONCURRENT_HASH_MAP,
    &CONCURRENT_SKIP_LIST_MAP,
    &ARRAY,
    &ARRAYS,
    &COLLECTIONS,
];

/// The name that messages use: for one of the JDK's inner classes, that of its interface.
pub fn public_name(class: &NativeClass) -> String {
    let is_public = CLASSES.iter().any(|public| std::ptr::eq(*public, class));
    class.supertypes.first().filter(|_| !is_public).map_or(class, |interface| interface).simple_name().to_owned()
}

/// What a constructor starts with, given a collection to copy, a capacity or nothing.
fn initial_items(cx: &mut Ctx, from: Option<&Value>, negative_capacity: &str) -> Result<Items> {
    match from {
        Some(Value::Int(capacity @ ..0)) => Err(illegal(format!("{negative_capacity}: {capacity}"))),
        None | Some(Value::Int(_)) => Ok(Items::default()),
        Some(iterable) => Collection::of(cx, iterable)?.items(cx),
    }
}

fn index_or_minus_one(index: Option<usize>) -> i64 {
    index.map_or(-1, |index| index as i64)
}
