//! The collections that only hosts make: frozen ones, lists of their own rows, and maps that stand for objects.

use std::sync::Arc;

use super::collection::{Body, Collection, Part};
use super::entry::Entry;
use super::map::{Flavor, Map};
use super::storage::{Cells, Rows, Sorting};
use super::{Table, classes, list};
use crate::value::{Columns, Ctx, Items, NativeClass, Result, Sequence, Value};

/// A `HashMap` with strings for keys, which can be read as its fields too.
static OBJECT_MAP: NativeClass = NativeClass::new("java.util.HashMap", "", &[&classes::HASH_MAP], &[]);

/// A map in which `map.name` is `map.get("name")`.
pub fn new_object_map(table: Table<Value>) -> Value {
    Map::hashed(&OBJECT_MAP, Flavor::Hash, table).into()
}

pub fn is_object_map(value: &Value) -> bool {
    matches!(value, Value::Native(handle) if std::ptr::eq(handle.class, &OBJECT_MAP))
}

/// The value of a key, if this is a [map that stands for an object](new_object_map) and has it.
pub fn object_member(object: &Value, name: &str) -> Option<Value> {
    let map = object.native::<Map>().filter(|_| is_object_map(object))?;
    map.store.lock().value_of(crate::value::Borrowed::Text(name)).cloned()
}

/// A list that cannot be changed, whose streams read only the columns that they need.
pub fn list_of_rows(columns: Arc<dyn Columns>, count: usize) -> Value {
    constant_list(Cells::Rows(Arc::new(Rows { columns, count })))
}

/// A list that cannot be changed, and is read without a lock. Nothing may ever change its items either.
pub fn frozen_list(items: Items) -> Value {
    constant_list(Cells::Sequence(Arc::new(Sequence::frozen(items))))
}

fn constant_list(cells: Cells) -> Value {
    Collection::list(&classes::IMMUTABLE_LIST, list::List::over(list::Flavor::Collected, cells)).into()
}

type Freeze<'a> = &'a mut dyn FnMut(&mut Ctx, &Value) -> Result<Value>;

/// A frozen copy of a collection, a map or an entry, with `freeze` of each part. `None` for any other value, and for
/// one that is sorted by a comparator.
pub fn frozen_collection(cx: &mut Ctx, value: &Value, freeze: Freeze) -> Result<Option<Value>> {
    if let Some(entry) = value.native::<Entry>() {
        return Ok(Some(super::new_entry(freeze(cx, &entry.key)?, freeze(cx, &entry.value())?)));
    } else if let Some(map) = value.native::<Map>() {
        let pairs = map.pairs(cx)?;
        return Ok(frozen_map(cx, map, pairs, freeze)?.map(Value::from));
    }
    let Some(collection) = value.native::<Collection>() else { return Ok(None) };
    match &collection.body {
        Body::List(list) if list.rows().is_some() => Ok(Some(value.clone())),
        Body::Map(map, Part::Members | Part::Keys | Part::Entries) => {
            let pairs = collection.items(cx)?.iter().map(|member| (member.clone(), Value::Bool(true))).collect();
            let unsorted = Map::empty(map.class, Flavor::Linked, None);
            let like = if matches!(collection.body, Body::Map(_, Part::Entries)) { &unsorted } else { map };
            Ok(frozen_map(cx, like, pairs, freeze)?.map(|map| {
                let class = match map.flavor {
                    Flavor::Tree => &classes::UNMODIFIABLE_NAVIGABLE_SET,
                    _ => &classes::UNMODIFIABLE_SEQUENCED_SET,
                };
                Collection::set(class, map).into()
            }))
        }
        _ => {
            let items = collection.items(cx)?.iter().map(|item| freeze(cx, item)).collect::<Result<_>>()?;
            Ok(Some(frozen_list(items)))
        }
    }
}

fn frozen_map(cx: &mut Ctx, like: &Map, pairs: Vec<(Value, Value)>, freeze: Freeze) -> Result<Option<Map>> {
    let copy = match like.sorting()?.filter(|_| like.flavor != Flavor::Enum) {
        Some(sorting) if !sorting.comparator.is_null() => return Ok(None),
        Some(_) => Map::sorted(&classes::UNMODIFIABLE_NAVIGABLE_MAP, Flavor::Tree, Sorting::of(&Value::Null)?),
        None if std::ptr::eq(like.class, &OBJECT_MAP) => Map::empty(&OBJECT_MAP, Flavor::Hash, None),
        None => Map::empty(&classes::UNMODIFIABLE_SEQUENCED_MAP, Flavor::Linked, None),
    };
    for (key, value) in &pairs {
        let (key, value) = (freeze(cx, key)?, freeze(cx, value)?);
        copy.put(cx, &key, value)?;
    }
    Ok(Some(Map { store: Arc::new(copy.store.take_frozen()), read_only: true, ..copy }))
}
