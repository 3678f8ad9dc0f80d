//! Gatherers.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[];
