//! The console, clocks, and the functions that need no class.

mod console;
mod globals;
mod io;
mod logging;
mod process;
mod properties;
mod run_state;
mod runtime;
mod thread;
mod time_unit;

pub use console::{Console, Diversion, SinkPanic};
pub use globals::GLOBALS;
pub use process::Permissions;
pub use run_state::RunState;
pub use time_unit::nanos_in;

use super::files::Writer;
use crate::value::{Ctx, NativeClass, Value};

pub const CLASSES: &[&NativeClass] = &[
    &GLOBALS,
    &process::SYSTEM,
    &io::IO,
    &runtime::RUNTIME,
    &thread::THREAD,
    &time_unit::TIME_UNIT,
    &logging::LOGGER,
    &logging::LEVEL,
    &logging::HANDLER,
    &logging::CONSOLE_HANDLER,
];

/// Whether a script that ended in `value` has nothing to show: its last call was void, or a `printf`, which gives its
/// stream only for the next call in a chain.
pub fn is_void(cx: &Ctx, value: &Value) -> bool {
    value.is_null() && cx.returned_void || value.native().is_some_and(Writer::is_print_stream)
}
