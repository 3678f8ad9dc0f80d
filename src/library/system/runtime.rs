//! `Runtime`, which programs about parallel streams ask for the number of cores.

use crate::library::declare::members;
use crate::value::{Native, NativeClass};

pub static RUNTIME: NativeClass =
    NativeClass::new("java.lang.Runtime", "The machine that runs the script.", &[], &[MEMBERS])
        .declared_as("final class Runtime");

struct Runtime;

impl Native for Runtime {
    fn class(&self) -> &'static NativeClass {
        &RUNTIME
    }

    fn identity(&self) -> usize {
        std::ptr::from_ref(&RUNTIME).addr()
    }
}

members! {
    static MEMBERS;

    /// The one instance.
    /// Runtime.getRuntime() == Runtime.getRuntime() => true
    /// java Runtime: Runtime getRuntime()
    Static getRuntime(_cx) { Runtime }

    /// How many cores the process may use.
    /// Runtime.getRuntime().availableProcessors() > 0 => true
    /// java Runtime: int availableProcessors()
    Method availableProcessors(_cx, _this: &Runtime) { std::thread::available_parallelism().map_or(1, usize::from) }

    /// Does nothing, as `System.gc` does.
    /// Runtime.getRuntime().gc(); "done" => done
    /// java Runtime: void gc()
    Method gc(_cx, _this: &Runtime) {}
}
