//! The console, clocks, and the functions that need no class.

mod console;
mod globals;
mod process;
mod thread;

pub use console::{Console, Diversion};
pub use globals::GLOBALS;
pub use process::Permissions;

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&GLOBALS, &process::SYSTEM, &thread::THREAD];
