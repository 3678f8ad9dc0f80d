//! The classes that are written in leat, in `stdlib/classes/`, because their methods only call those of a script's object.
//! One that a script needs is compiled with it, as another file of the program.

use super::class_named;
use crate::value::NativeClass;

/// The package that they all declare.
pub const PACKAGE: &str = "java.util";

macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../stdlib/classes/", $name, ".leat")))),*]
    };
}

/// The classes that scripts extend.
pub static ABSTRACT: &[(&str, &str)] = files![
    "AbstractCollection",
    "AbstractList",
    "AbstractMap",
    "AbstractQueue",
    "AbstractSequentialList",
    "AbstractSet"
];

/// Each has the default methods of the interface that it is named for. One comes before those above it.
pub static DEFAULTS: &[(&str, &str)] = files![
    "ListDefaults",
    "CollectionDefaults",
    "MapDefaults",
    "StreamDefaults",
    "IntStreamDefaults",
    "LongStreamDefaults",
    "DoubleStreamDefaults"
];

pub fn source(class: &str) -> Option<&'static str> {
    ABSTRACT.iter().chain(DEFAULTS).find(|(name, _)| *name == class).map(|(_, source)| *source)
}

/// The interfaces of default methods that serve `interface`, nearest first, each with the library's that it extends.
pub fn defaults_for(interface: &NativeClass) -> impl Iterator<Item = (&'static str, &'static NativeClass)> {
    let all = DEFAULTS.iter().filter_map(|(name, _)| Some((*name, class_named(name.strip_suffix("Defaults")?)?)));
    all.filter(|(_, own)| interface.is_a(own))
}
