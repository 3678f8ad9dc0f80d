//! The classes that are written in leat, in `stdlib/classes/`: those whose methods only call those of a script's object,
//! and those that are never hot. One that a script needs is compiled with it, as another file of the program.

use super::{class_named, features};
use crate::value::NativeClass;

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

/// The classes that scripts use as they are.
pub static PLAIN: &[(&str, &str)] = files![
    "AtomicIntegerArray",
    "AtomicLongArray",
    "Base64",
    "Calendar",
    "CharBuffer",
    "CopyOnWriteArraySet",
    "Date",
    "DateFormat",
    "DelayQueue",
    "Delayed",
    "GregorianCalendar",
    "IdentityHashMap",
    "LinkedTransferQueue",
    "Properties",
    "SimpleDateFormat",
    "SynchronousQueue",
    "TimeZone",
    "TransferQueue",
    "Void"
];

/// Each has the default methods of the interface that it is named for. One comes before those above it.
pub static DEFAULTS: &[(&str, &str)] = files![
    "ListDefaults",
    "CollectionDefaults",
    "MapDefaults",
    "StreamDefaults",
    "IntStreamDefaults",
    "LongStreamDefaults",
    "DoubleStreamDefaults",
    "RandomGeneratorDefaults"
];

pub fn source(class: &str) -> Option<&'static str> {
    ABSTRACT.iter().chain(PLAIN).chain(DEFAULTS).find(|(name, _)| *name == class).map(|(_, source)| *source)
}

/// Whether scripts can name this class.
pub fn is_public(class: &str) -> bool {
    ABSTRACT.iter().chain(PLAIN).any(|(name, _)| *name == class) && features::missing_for(class).is_none()
}

/// The package that the first line of a class's file names.
pub fn package(class: &str) -> &'static str {
    source(class).and_then(|text| Some(text.strip_prefix("package ")?.split_once(';')?.0)).unwrap_or_default()
}

/// The interfaces of default methods that serve `interface`, nearest first, each with the library's that it extends.
pub fn defaults_for(interface: &NativeClass) -> impl Iterator<Item = (&'static str, &'static NativeClass)> {
    let all = DEFAULTS.iter().filter_map(|(name, _)| Some((*name, class_named(name.strip_suffix("Defaults")?)?)));
    all.filter(|(_, own)| interface.is_a(own))
}
