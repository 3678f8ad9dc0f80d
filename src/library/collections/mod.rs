//! Lists, sets, maps, queues and arrays.
//!
//! `storage` holds the elements. [`list::List`] and [`map::Map`] are views of it that add one JDK class's rules, and
//! [`collection::Collection`] puts one interface on both. `classes` declares what scripts can call.

mod array;
mod classes;
mod collection;
mod derived;
mod entry;
mod errors;
mod hashed;
mod heap;
mod hosted;
mod iterator;
mod list;
mod list_flavor;
mod map;
mod object;
mod preview;
mod search;
mod sorted;
mod source;
mod storage;
mod table;
mod walk;

use std::convert::Infallible;
use std::sync::Arc;

pub use classes::{ARRAY, CLASSES, COLLECTION, ENUMERATION, ITERABLE, ITERATOR, LIST, MAP, SET};
pub use derived::{add_again, is_extensible, set_base};
pub use errors::modified;
pub use hashed::{Filled, collected_map, collected_set};
pub use hosted::{frozen_collection, frozen_list, is_object_map, list_of_rows, new_object_map, object_member};
pub use iterator::iterator;
pub use search::Finding;
pub use source::{kind_of, plain_list, source_of};
pub use table::{Lookup, Table};

use crate::value::{Ctx, Effects, Error, Items, Result, Sequence, Value};
use collection::{Body, Collection};
use entry::Entry;
use list::List;
use map::Map;

/// An `ArrayList`.
pub fn new_list(items: Items) -> Value {
    Collection::list(&classes::ARRAY_LIST, List::new(list::Flavor::ArrayList, items)).into()
}

/// A list as `Stream.toList` gives it: it cannot be changed, and may hold null.
pub fn unmodifiable_list(items: Items) -> Value {
    Collection::list(&classes::IMMUTABLE_LIST, List::new(list::Flavor::Collected, items)).into()
}

/// A list of a class that adds methods of its own to `List`. Only those can change it.
pub fn list_of_class(class: &'static crate::value::NativeClass, items: Items) -> Value {
    Collection::list(class, List::over(list::Flavor::Collected, storage::Cells::sequence(items))).into()
}

/// A `HashSet` that keeps the order of the table, in either dialect.
pub fn new_set(table: Table<()>) -> Value {
    let Ok(table) = table.map_values(|()| Ok::<_, Infallible>(Value::Bool(true)));
    Collection::set(&classes::HASH_SET, Map::hashed(&classes::HASH_MAP, map::Flavor::Hash, table)).into()
}

/// A `HashMap` that keeps the order of the table, in either dialect.
pub fn new_map(table: Table<Value>) -> Value {
    Map::hashed(&classes::HASH_MAP, map::Flavor::Hash, table).into()
}

/// The key and the value of a `Map.Entry`.
pub fn pair_of(entry: &Value) -> Option<(Value, Value)> {
    entry.native::<Entry>().map(Entry::pair)
}

/// A view of a map's entries.
pub fn entries_of(map: &Value) -> Option<Value> {
    let body = Body::Map(map.native::<Map>()?.clone(), collection::Part::Entries);
    Some(Collection { class: &classes::SET, body }.into())
}

/// A `Map.Entry` that cannot be changed.
pub fn new_entry(key: Value, value: Value) -> Value {
    Entry::immutable(&classes::KEY_VALUE_HOLDER, (key, value)).into()
}

/// The storage of a list that is no partial or reversed view. It is for reading: the list may forbid changes.
#[inline]
pub fn list_sequence(value: &Value) -> Option<&Arc<Sequence>> {
    match &value.native::<Collection>()?.body {
        Body::List(list) => list.sequence(),
        _ => None,
    }
}

/// The entries of a map, or `None` for any other value.
pub fn map_entries(cx: &mut Ctx, value: &Value) -> Result<Option<Vec<(Value, Value)>>> {
    Map::of(cx, value)?.map(|map| map.pairs(cx)).transpose()
}

/// `list.remove(element)`, where a number is an element and not an index.
pub static REMOVE_ELEMENT: crate::value::Member =
    super::intrinsics::intrinsic("remove", &remove_element).with_effects(Effects::Any);

fn remove_element(cx: &mut Ctx, args: &[Value]) -> Result<Value> {
    let [receiver, element] = args else { return Err(Error::wrong_count(2, args.len())) };
    let Some(Collection { body: Body::List(list), .. }) = receiver.native() else {
        return cx.call_method(receiver, "remove", std::slice::from_ref(element));
    };
    cx.admit(Effects::Any)?;
    cx.attend()?;
    let removed = list.remove_value(cx, element, false)?;
    cx.returned_void = false;
    Ok(removed.into())
}

/// `target[key]`.
#[inline]
pub fn index_get(cx: &mut Ctx, target: &Value, key: &Value) -> Result<Value> {
    match (target, target.native()) {
        (Value::Array(array), _) => array.get(key.to_int()?),
        (_, Some(Collection { body: Body::List(list), .. })) => list.get(key.to_int()?),
        _ if let Some(fields) = target.fields() => fields.index(cx, key),
        _ => Ok(indexed_map(target)?.get(cx, key)?.into()),
    }
}

/// `target[key] = value`.
#[inline]
pub fn index_set(cx: &mut Ctx, target: &Value, key: &Value, value: Value) -> Result<()> {
    match (target, target.native()) {
        (Value::Array(array), _) => array.set(key.to_int()?, &value),
        (_, Some(Collection { body: Body::List(list), .. })) => list.set(key.to_int()?, value).map(drop),
        _ => indexed_map(target)?.put(cx, key, value).map(drop),
    }
}

fn indexed_map(target: &Value) -> Result<&Map> {
    target.native().ok_or_else(|| {
        let error = Error::wrong_type("an array, a list or a map", target);
        if matches!(target, Value::Str(_)) { error.help("use `charAt(index)`") } else { error }
    })
}
