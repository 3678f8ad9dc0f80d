//! `EnumSet` and `EnumMap`, which keep an enum's constants in the order of their declaration.

use super::{MAP, SET, collection, map};
use crate::library::collections::collection::Collection;
use crate::library::collections::errors::illegal;
use crate::library::collections::map::{Flavor, Map};
use crate::library::collections::storage::Sorting;
use crate::library::declare::{NonNull, Varargs, members};
use crate::value::{Ctx, Items, NativeClass, Result, Value};

pub static ENUM_SET: NativeClass =
    NativeClass::new("java.util.EnumSet", "A set of one enum's constants.", &[&SET], &[SET_MEMBERS, collection::CLONE])
        .declared_as("abstract class EnumSet<E extends Enum<E>> implements Set<E>, Cloneable, Serializable");
pub static ENUM_MAP: NativeClass = NativeClass::new(
    "java.util.EnumMap",
    "A map whose keys are one enum's constants.",
    &[&MAP],
    &[MAP_MEMBERS, map::CLONE],
)
.declared_as("class EnumMap<K extends Enum<K>, V> extends AbstractMap<K, V> implements Serializable, Cloneable");

members! {
    static SET_MEMBERS;

    /// A set of these constants.
    /// enum E { A, B } EnumSet.of(E.B, E.A) => [A, B]
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E, E)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E, E...)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E, E, E)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E, E, E, E)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> of(E, E, E, E, E)
    Static of(cx, constants: Varargs): Reads { set(cx, &constants)? }

    /// An empty set.
    /// enum E { A, B } EnumSet.noneOf(E.class) => []
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> noneOf(Class<E>)
    Static noneOf(cx, _class: NonNull): Reads { set(cx, &[])? }

    /// A set of all of an enum's constants.
    /// enum E { A, B } EnumSet.allOf(E.class) => [A, B]
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> allOf(Class<E>)
    Static allOf(cx, class: &Value): Reads {
        let all = constants(cx, class)?;
        set(cx, &all)?
    }

    /// A set of a collection's constants.
    /// enum E { A, B } EnumSet.copyOf(List.of(E.B, E.A)) => [A, B]
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> copyOf(Collection<E>)
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> copyOf(EnumSet<E>)
    /// leat EnumSet: <E extends Enum<E>> EnumSet<E> copyOf(Iterable<E>)
    /// leat EnumSet: <E extends Enum<E>> EnumSet<E> copyOf(E[])
    /// leat EnumSet: <E extends Enum<E>> EnumSet<E> copyOf(BaseStream<E, ?>)
    Static copyOf(cx, constants: Collection): Reads {
        let constants = constants.items(cx)?;
        set(cx, &constants)?
    }

    /// A set of the constants from one to another, both included.
    /// enum E { A, B, C } EnumSet.range(E.B, E.C) => [B, C]
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> range(E, E)
    Static range(cx, from: &Value, to: &Value): Reads {
        if cx.compare(from, to)?.is_gt() {
            return Err(illegal(format!("{} > {}", cx.show(from)?, cx.show(to)?)));
        }
        let all = siblings(cx, from)?;
        all.remove_if(cx, |cx, constant| Ok(cx.compare(constant, from)?.is_lt() || cx.compare(constant, to)?.is_gt()))?;
        all
    }

    /// A set of the constants that another lacks. That one must not be empty.
    /// enum E { A, B, C } EnumSet.complementOf(EnumSet.of(E.B)) => [A, C]
    /// java EnumSet: <E extends Enum<E>> EnumSet<E> complementOf(EnumSet<E>)
    Static complementOf(cx, other: &Collection): Reads {
        let any = other.end(cx, false, false)?.ok_or_else(|| illegal("an empty set names no enum"))?;
        let all = siblings(cx, &any)?;
        all.remove_if(cx, |cx, constant| other.contains(cx, constant))?;
        all
    }
}

members! {
    static MAP_MEMBERS;

    /// An empty map for an enum's class, or a copy of another map.
    /// enum E { A, B } new EnumMap<>(Map.of(E.B, 2, E.A, 1)) => {A=1, B=2}
    /// java EnumMap: new(Class<K>)
    /// java EnumMap: new(EnumMap<K, ? extends V>)
    /// java EnumMap: new(Map<K, ? extends V>)
    Constructor new(cx, from: NonNull): Reads {
        let map = empty_map();
        from.0.native().map_or(Ok(()), |other| map.put_all(cx, other))?;
        map
    }
}

fn empty_map() -> Map {
    Map::sorted(&ENUM_MAP, Flavor::Enum, Sorting::default())
}

fn set(cx: &mut Ctx, constants: &[Value]) -> Result<Collection> {
    let set = Collection::set(&ENUM_SET, empty_map());
    set.add_all(cx, constants).map(|_| set)
}

/// All the constants of the enum that this one belongs to.
fn siblings(cx: &mut Ctx, constant: &Value) -> Result<Collection> {
    let class = cx.call_method(constant, "getDeclaringClass", &[])?;
    let all = constants(cx, &class)?;
    set(cx, &all)
}

fn constants(cx: &mut Ctx, class: &Value) -> Result<Items> {
    let array = cx.call_method(class, "getEnumConstants", &[])?;
    cx.elements(&array)
}
