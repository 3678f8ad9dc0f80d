//! Where leat keeps what it remembers between runs.

use std::path::PathBuf;

/// The file that `variable` names, or else `name` in the user's folder for state. `None` if the variable is empty, or
/// there is no home.
pub fn locate(variable: &str, name: &str) -> Option<PathBuf> {
    let folder = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let path = std::env::var_os(variable).map(PathBuf::from).or_else(|| {
        let state = folder("XDG_STATE_HOME").or_else(|| folder("LOCALAPPDATA").filter(|_| cfg!(windows)));
        Some(state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("leat").join(name))
    })?;
    (!path.as_os_str().is_empty()).then_some(path)
}
