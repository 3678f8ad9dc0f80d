//! Files, paths, readers and writers.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[];
