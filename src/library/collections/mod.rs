//! Lists, sets, maps, queues and arrays.

mod table;

pub use table::{Lookup, Table};

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&ARRAY, &ITERABLE, &ITERATOR, &COLLECTION];

pub static ARRAY: NativeClass = NativeClass::new("Array", "", &[], &[]);
pub static ITERABLE: NativeClass = NativeClass::new("java.lang.Iterable", "", &[], &[]);
pub static ITERATOR: NativeClass = NativeClass::new("java.util.Iterator", "", &[], &[]);
pub static COLLECTION: NativeClass = NativeClass::new("java.util.Collection", "", &[], &[]);
