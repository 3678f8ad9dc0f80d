//! Collectors and summary statistics.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[];
