//! Object and the other types that the language itself relies on.

mod class;
mod enums;
mod library_enum;
mod object;
mod objects;
mod throwable;

pub use class::{CLASS, ClassValue};
pub use enums::ENUM;
pub use library_enum::LibraryEnum;
pub(crate) use library_enum::library_enum;
pub use object::{AUTO_CLOSEABLE, CLOSEABLE, COMPARABLE, OBJECT, RECORD};
pub use objects::OBJECTS;
pub use throwable::THROWABLE;

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[
    &OBJECT,
    &OBJECTS,
    &CLASS,
    &RECORD,
    &ENUM,
    &THROWABLE,
    &COMPARABLE,
    &AUTO_CLOSEABLE,
    &CLOSEABLE,
    &object::CLONEABLE,
    &object::SERIALIZABLE,
];
