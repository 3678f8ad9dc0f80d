//! The console, clocks, and the functions that need no class.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[];
