//! Collections and maps of a script's own classes.
//!
//! An object whose class extends one of the library's has a base: the library's object, which [`Value::native`] finds.
//! One that only implements an interface has none, and the library reads it through its methods.

use super::classes::{ENTRY, LINKED_HASH_MAP, LIST};
use super::collection::{Collection, Part};
use super::entry::Entry;
use super::list::{self, List};
use super::map::{Flavor, Map};
use super::storage::Pair;
use super::{COLLECTION, MAP};
use crate::library::declare::Argument;
use crate::library::is_instance;
use crate::value::{Ctx, Error, NativeClass, Result, Slot, Value};

/// Whether an instance of this class can be the base of a script's object.
pub fn is_extensible(class: &NativeClass) -> bool {
    [&COLLECTION, &MAP, &ENTRY].iter().any(|above| class.is_a(above))
}

/// Makes `base` the part of `derived` that its library superclass has.
pub fn set_base(derived: &Value, base: &Value) {
    let (Value::Object(object), Value::Native(handle)) = (derived, base) else { return };
    object.set_base(handle.clone());
    if let Some(map) = base.native::<Map>()
        && map.class.is_a(&LINKED_HASH_MAP)
        && object.class.methods.get("removeEldestEntry").is_some()
    {
        // A view may outlive every other use of the object, so this is a cycle.
        derived.track();
        _ = map.store.evictor.set(Slot::new(derived.clone()));
    }
}

/// Whether it is a script's object that has a method of its own under this name.
pub fn defines(value: &Value, method: &str) -> bool {
    value.class().is_some_and(|class| class.methods.get(method).is_some())
}

/// Adds the elements through the `add` of a script's class, if it has one.
pub fn add_each(cx: &mut Ctx, collection: &Value, elements: &[Value]) -> Result<bool> {
    if !defines(collection, "add") {
        return <&Collection>::from_value(cx, collection)?.add_all(cx, elements);
    }
    elements.iter().try_fold(false, |changed, element| {
        cx.tick()?;
        Ok(cx.call_method(collection, "add", std::slice::from_ref(element))?.to_bool()? || changed)
    })
}

/// Fills a set that was made from `source` anew, through the `add` of a script's class, as the JDK's constructors do.
pub fn add_again(cx: &mut Ctx, set: &Value, source: &Value) -> Result<()> {
    if defines(set, "add") && is_instance(source, &COLLECTION) {
        let elements = cx.elements(source)?;
        <&Collection>::from_value(cx, set)?.clear(cx)?;
        add_each(cx, set, &elements)?;
    }
    Ok(())
}

/// Runs an algorithm that keeps a list's length. A script's own list is copied, and gets back what has changed.
pub fn with_list<T>(cx: &mut Ctx, list: &Value, work: impl FnOnce(&mut Ctx, &List) -> Result<T>) -> Result<T> {
    if list.native::<Collection>().is_some() || !is_instance(list, &LIST) {
        let list = <&List>::from_value(cx, list)?;
        return work(cx, list);
    }
    let before = cx.elements(list)?;
    let copy = List::new(list::Flavor::ArrayList, before.clone());
    let result = work(cx, &copy)?;
    for (index, (old, new)) in before.iter().zip(copy.snapshot(cx)?.iter()).enumerate() {
        cx.tick()?;
        if old.plain_equals(new) != Some(true) {
            cx.call_method(list, "set", &[Value::Int(index as i64), new.clone()])?;
        }
    }
    Ok(result)
}

/// Whether a view may change what it shows.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Unmodifiable,
    Synchronized,
}

/// The view that `native` makes of the library's collection or map, or one in `stdlib` for a script's own.
pub fn view<'a, T: Argument<'a>, R: Into<Value>>(
    cx: &mut Ctx,
    viewed: &'a Value,
    view: View,
    native: impl FnOnce(T) -> R,
) -> Result<Value> {
    if matches!(viewed, Value::Object(_)) && (is_instance(viewed, &COLLECTION) || is_instance(viewed, &MAP)) {
        return cx.runtime.clone().call_scripted(cx, "viewOf", &[viewed.clone(), (view == View::Synchronized).into()]);
    }
    Ok(native(T::from_value(cx, viewed)?).into())
}

/// The key and the value of an entry of any class.
pub fn read_entry(cx: &mut Ctx, entry: &Value) -> Result<Pair> {
    if entry.native::<Entry>().is_some() || !is_instance(entry, &ENTRY) {
        return <&Entry>::from_value(cx, entry).map(Entry::pair);
    }
    Ok((cx.call_method(entry, "getKey", &[])?, cx.call_method(entry, "getValue", &[])?))
}

impl Map {
    /// A map as it is, or a copy of the entries of a script's. `None` for any other value.
    pub fn of(cx: &mut Ctx, value: &Value) -> Result<Option<Map>> {
        if value.native::<Map>().is_some() || !is_instance(value, &MAP) {
            return Ok(value.native().cloned());
        }
        let (copy, entries) =
            (Map::empty(&LINKED_HASH_MAP, Flavor::Linked, None), cx.call_method(value, "entrySet", &[])?);
        for entry in cx.elements(&entries)?.iter() {
            let (key, value) = read_entry(cx, entry)?;
            copy.put(cx, &key, value)?;
        }
        Ok(Some(copy))
    }

    /// Follows the addition of a key, with the store unlocked.
    #[inline]
    pub(super) fn after_insertion(&self, cx: &mut Ctx) -> Result<()> {
        self.store.evictor.get().map_or(Ok(()), |evictor| self.offer_eldest(cx, &evictor.get()))
    }

    #[cold]
    fn offer_eldest(&self, cx: &mut Ctx, evictor: &Value) -> Result<()> {
        let Some(eldest) = self.end(cx, self.reversed, false)? else { return Ok(()) };
        let (key, entry) = (eldest.0.clone(), Part::Entries.of(self, eldest));
        if cx.call_method(evictor, "removeEldestEntry", &[entry])?.to_bool()? {
            self.remove(cx, &key)?;
        }
        Ok(())
    }
}

/// A parameter that only reads its map, and so takes a script's too.
impl Argument<'_> for Map {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        Map::of(cx, value)?.ok_or_else(|| Error::wrong_type("Map", value))
    }
}
