//! The system properties.

use super::RunState;
use super::process::permissions;
use crate::library::declare::members;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result, Str, Value};

/// What a run has set, or with `None` cleared.
#[derive(Default)]
pub struct SystemProperties(foldhash::HashMap<Str, Option<Str>>, Weight);

members! {
    pub static MEMBERS;

    /// A fact about the system, such as `user.dir` or `line.separator`, or else `fallback`.
    /// System.getProperty("file.separator") => /
    /// java System: String getProperty(String)
    /// java System: String getProperty(String, String)
    Static getProperty(cx, name: &str, fallback: Option<&Value>) {
        property(cx, name).map_or_else(|| fallback.into(), Value::from)
    }

    /// Sets what `getProperty` gives for the rest of the run, and returns the old value. It has no other effect.
    /// System.setProperty("ruler.unit", "mm"); System.getProperty("ruler.unit") => mm
    /// java System: String setProperty(String, String)
    Static setProperty(cx, name: &Str, value: &Str) { replace(cx, name, Some(value.clone()))? }

    /// Removes a property for the rest of the run, and returns its value.
    /// System.clearProperty("no.such.name") => null
    /// java System: String clearProperty(String)
    Static clearProperty(cx, name: &Str) { replace(cx, name, None)? }
}

fn replace(cx: &Ctx, name: &Str, value: Option<Str>) -> Result<Option<Str>> {
    if name.is_empty() {
        return Err(Error::new("IllegalArgumentException", "key can't be empty"));
    }
    let old = property(cx, name);
    let SystemProperties(all, weight) = &mut *RunState::of(cx)?.properties.lock();
    all.insert(name.clone(), value);
    weight.set(all.capacity() * size_of::<(Str, Option<Str>)>());
    Ok(old)
}

fn property(cx: &Ctx, name: &str) -> Option<Str> {
    let own = RunState::of(cx).ok().and_then(|state| state.properties.lock().0.get(name).cloned());
    own.unwrap_or_else(|| built_in(cx, name).map(Str::from))
}

fn built_in(cx: &Ctx, name: &str) -> Option<String> {
    let shown = |path: std::path::PathBuf| path.display().to_string();
    match name {
        "line.separator" => Some("\n".into()),
        "file.separator" => Some("/".into()),
        "path.separator" => Some(":".into()),
        "file.encoding" => Some("UTF-8".into()),
        _ if !permissions(cx).environment => None,
        "user.dir" => std::env::current_dir().ok().map(shown),
        "user.home" => std::env::home_dir().map(shown),
        "user.name" => std::env::var("USER").or_else(|_| std::env::var("USERNAME")).ok(),
        "java.io.tmpdir" => Some(shown(std::env::temp_dir())),
        "os.name" => Some(match std::env::consts::OS {
            "linux" => "Linux".into(),
            "macos" => "Mac OS X".into(),
            "windows" => "Windows".into(),
            other => other.into(),
        }),
        _ => None,
    }
}
