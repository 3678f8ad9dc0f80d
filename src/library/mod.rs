//! The native classes, one folder to an area and one file to a class.

pub mod by_name;
pub mod collections;
pub mod collectors;
#[cfg(feature = "data")]
pub mod data;
pub mod declare;
mod dispatch;
pub mod features;
pub mod files;
pub mod functions;
pub mod gatherers;
pub mod intrinsics;
pub mod lang;
mod mistakes;
pub mod numbers;
pub mod omitted;
pub mod optional;
pub mod streams;
pub mod system;
pub mod text;
#[cfg(feature = "time")]
pub mod time;
mod type_test;
mod variant;
pub mod written;

use std::sync::LazyLock;

pub use by_name::{CachedMethod, call_static, construct, read_constant};
pub use dispatch::{class_of, classes_of, find_method, find_stream_method, is_instance, is_instance_in};

pub use mistakes::usual_mistake;
pub use type_test::TypeTest;
pub use variant::{IS_VARIANT, Variant, VariantKind};

use crate::value::NativeClass;

/// The library's areas, as the reference lists them.
pub static AREAS: &[(&str, &[&NativeClass])] = &[
    ("Streams", streams::CLASSES),
    ("Collectors", collectors::CLASSES),
    ("Gatherers", gatherers::CLASSES),
    ("Optionals", optional::CLASSES),
    ("Functions", functions::CLASSES),
    ("Collections", collections::CLASSES),
    ("Text", text::CLASSES),
    ("Numbers", numbers::CLASSES),
    #[cfg(feature = "time")]
    ("Time", time::CLASSES),
    ("Files", files::CLASSES),
    #[cfg(feature = "zip")]
    ("Zip", files::zip::CLASSES),
    #[cfg(feature = "data")]
    ("Data", data::CLASSES),
    ("System", system::CLASSES),
    ("Objects", lang::CLASSES),
];

pub fn classes() -> impl Iterator<Item = &'static NativeClass> {
    AREAS.iter().flat_map(|(_, classes)| classes.iter().copied())
}

/// A class by its simple name (`List`), or a nested one by its name within its package (`Stream$Builder`).
pub fn class_named(name: &str) -> Option<&'static NativeClass> {
    static BY_NAME: LazyLock<foldhash::HashMap<&str, &NativeClass>> = LazyLock::new(|| {
        let mut by_name = foldhash::HashMap::default();
        for class in classes() {
            by_name.insert(class.name.rsplit('.').next().unwrap_or(class.name), class);
            by_name.entry(class.simple_name()).or_insert(class);
        }
        by_name
    });
    BY_NAME.get(name).copied()
}
