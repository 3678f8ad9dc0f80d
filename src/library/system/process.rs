//! `System`: the standard streams, clocks, the environment and exit.

use std::sync::LazyLock;

use super::Console;
use crate::library::declare::{NonNull, members};
use crate::library::files::{FileTime, Reader};
use crate::limits::Halt;
use crate::platform::{self, Instant};
use crate::value::{Array, Ctx, Error, NativeClass, Result, Value};

/// The service that lets scripts reach the process. Without it they cannot.
#[derive(Clone, Copy, Debug, Default)]
pub struct Permissions {
    /// Whether `System.exit` ends the run. Otherwise it throws.
    pub exit: bool,
    /// Whether environment variables and the properties that describe the user can be read. Otherwise there are none.
    pub environment: bool,
}

pub static SYSTEM: NativeClass = NativeClass::new(
    "java.lang.System",
    "The standard streams, clocks and the process.",
    &[],
    &[MEMBERS, super::properties::MEMBERS],
)
.declared_as("final class System");

members! {
    static MEMBERS;

    /// Standard output.
    /// System.out.println("mill") => mill
    /// java System: PrintStream out
    Constant out(cx) { Console::of(cx).out() }

    /// Standard error.
    /// System.err.checkError() => false
    /// java System: PrintStream err
    Constant err(cx) { Console::of(cx).err() }

    /// Standard input, for a `Scanner` or an `InputStreamReader`.
    /// System.in instanceof InputStream => true
    /// java System: InputStream in
    Constant in(cx) { Reader::input_stream(Console::of(cx).input()?) }

    /// Milliseconds since the start of 1970.
    /// System.currentTimeMillis() > 0 => true
    /// java System: long currentTimeMillis()
    Static currentTimeMillis(_cx) { FileTime::from(platform::now()).millis() }

    /// Nanoseconds on a clock that never goes back. Only differences mean anything.
    /// var start = System.nanoTime(); System.nanoTime() >= start => true
    /// java System: long nanoTime()
    Static nanoTime(_cx) {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        i64::try_from(ORIGIN.elapsed().as_nanos()).unwrap_or(i64::MAX)
    }

    /// Ends the script with a status, if the host allows it. Open resources are closed; `finally` blocks do not run.
    /// IO.print("done"); System.exit(0); IO.print("unreached") => done
    /// java System: void exit(int)
    Static exit(cx, status: i64) { exit(cx, status)? }

    /// The line end that `println` writes.
    /// System.lineSeparator().equals("\n") => true
    /// java System: String lineSeparator()
    Static lineSeparator(_cx): Pure { "\n" }

    /// Copies `count` elements between two arrays, or within one.
    /// int[] xs = {1, 2, 3}; System.arraycopy(xs, 0, xs, 1, 2); Arrays.toString(xs) => [1, 1, 2]
    /// java System: void arraycopy(Object, int, Object, int, int)
    Static arraycopy(cx, source: NonNull, from: i64, target: NonNull, to: i64, count: i64): Writes {
        match (source.0, target.0) {
            (Value::Array(source), Value::Array(target)) => copy_elements(cx, source, from, target, to, count)?,
            _ => return Err(Error::new("ArrayStoreException", "arraycopy: both arguments must be arrays")),
        }
    }

    /// A hash of which object this is, whatever its `hashCode` says.
    /// System.identityHashCode(null) => 0
    /// java System: int identityHashCode(Object)
    Static identityHashCode(cx, value: &Value): Pure {
        match value.identity() {
            Some(_) => value.identity_hash(),
            None if value.is_null() => 0,
            None => cx.hash_code(value)?,
        }
    }

    /// An environment variable or `null`; with no name, a map of them all.
    /// System.getenv("NO_SUCH_VARIABLE") => null
    /// java System: Map<String, String> getenv()
    /// java System: String getenv(String)
    Static getenv(cx, name: Option<&str>) {
        let mut variables = variables(cx);
        match name {
            Some(name) => variables.into_iter().find(|(known, _)| known == name).map(|(_, value)| value).into(),
            None => {
                variables.sort();
                let map = crate::library::collections::new_map(Default::default());
                for (name, value) in variables {
                    cx.call_method(&map, "put", &[name.into(), value.into()])?;
                }
                map
            }
        }
    }

    /// Does nothing: a value is freed with its last reference.
    /// System.gc(); "done" => done
    /// java System: void gc()
    Static gc(_cx) {}
}

pub(super) fn permissions(cx: &Ctx) -> Permissions {
    cx.services.get().copied().unwrap_or_default()
}

fn exit(cx: &Ctx, status: i64) -> Result<()> {
    if permissions(cx).exit {
        return Err(Halt::Exit(status as i32).into());
    }
    Err(Error::new("SecurityException", "the host does not allow System.exit")
        .help("return from the script, or throw an exception"))
}

fn variables(cx: &Ctx) -> Vec<(String, String)> {
    let all = permissions(cx).environment.then(std::env::vars_os).into_iter().flatten();
    all.map(|(name, value)| (name.to_string_lossy().into_owned(), value.to_string_lossy().into_owned())).collect()
}

fn copy_elements(cx: &mut Ctx, source: &Array, from: i64, target: &Array, to: i64, count: i64) -> Result<()> {
    let kind =
        |array: &Array| if array.sequence().is_some() { "object array" } else { array.element.name() }.to_owned();
    if kind(source) != kind(target) {
        let message = format!("arraycopy: type mismatch: can not copy {}[] into {}[]", kind(source), kind(target));
        return Err(Error::new("ArrayStoreException", message));
    }
    let outside = |fault: String| Err(Error::new("ArrayIndexOutOfBoundsException", format!("arraycopy: {fault}")));
    if count < 0 {
        return outside(format!("length {count} is negative"));
    }
    for (role, array, start) in [("source", source, from), ("destination", target, to)] {
        let end = start.saturating_add(count);
        if start < 0 || end > array.len() as i64 {
            let (last, index) = if start < 0 { ("", start) } else { ("last ", end) };
            return outside(format!("{last}{role} index {index} out of bounds for {}[{}]", kind(array), array.len()));
        }
    }
    for step in 0..count {
        cx.tick()?;
        // Within one array, each element must be read before it is overwritten.
        let offset = if from < to { count - 1 - step } else { step };
        target.set(to + offset, &source.get(from + offset)?)?;
    }
    Ok(())
}
