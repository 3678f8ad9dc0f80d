//! The library's declarations, held against their examples, the JDK's names and signatures, and the reference pages.

mod effects;
mod examples;
mod jdk;
mod jdk_names;
mod reference;
mod signatures;

use leat::internal::value::NativeClass;

/// The name that scripts write: `Map.Entry`.
fn written_name(class: &NativeClass) -> String {
    class.name.rsplit('.').next().unwrap().replace('$', ".")
}
