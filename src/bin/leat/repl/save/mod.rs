//! `:save`: the session's inputs, as one plain script.

mod draft;
mod redefinitions;
mod script;

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use leat::internal::inspect::counted;
use leat::internal::library::io_reason;
use miette::miette;

pub use redefinitions::overload;

use super::shell::{Answer, Shell};

/// Every input that has compiled, in order.
#[derive(Default)]
pub struct Transcript {
    pub entries: Vec<(String, Ending)>,
    /// The names that `:drop` has taken out, and that have not been declared again.
    pub dropped: BTreeSet<String>,
    /// What it has written to each file. While a file still holds that, saving again only adds to it.
    written: HashMap<PathBuf, String>,
}

pub enum Ending {
    Finished,
    /// It finished, and its value was put in this variable.
    Gave(String),
    Threw,
    /// Ctrl-C or a limit stopped it.
    Stopped,
}

impl Transcript {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn record(&mut self, text: &str, ending: Ending) {
        self.entries.push((text.to_owned(), ending));
    }
}

impl Shell {
    pub fn save(&mut self, path: &Path, may_replace: bool) -> Answer {
        let Transcript { entries, written, .. } = &self.transcript;
        if entries.is_empty() {
            return Err(self.fail(miette!("there is nothing to save yet")));
        }
        let (text, count) = (script::write(entries, self.engine.dialect()), entries.len() as u64);
        let is_own = written.get(path).is_some_and(|own| fs::read(path).is_ok_and(|now| now == own.as_bytes()));
        let saved = match create(path, &text) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && (may_replace || is_own) => replace(path, &text),
            Err(error) if error.kind() == ErrorKind::AlreadyExists && !path.is_dir() => {
                let help = "choose another name, or replace it with `:save!`";
                return Err(self.fail(miette!(help = help, "{path:?} exists already, and is left as it is")));
            }
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(io::Error::other("it is a folder")),
            created => created,
        };
        saved.map_err(|error| self.fail(miette!("cannot write {path:?}: {}", io_reason(&error))))?;
        let checked = leat::Script::named(&self.engine, &path.to_string_lossy(), &text);
        self.transcript.written.insert(path.to_owned(), text);
        self.note(&format!("saved {} to {path:?}", counted(count, "input")))?;
        checked.map(drop).map_err(|error| {
            self.fail(miette!("the saved script needs an edit before it runs"));
            self.fail_run(&error)
        })
    }
}

/// Writes a file that must not exist yet, and leaves none if that fails.
fn create(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    file.write_all(text.as_bytes()).and_then(|()| file.sync_all()).inspect_err(|_| drop(fs::remove_file(path)))
}

/// The old file stays whole until the new one is.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let (path, metadata) = (path.canonicalize()?, path.metadata()?);
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    } else if metadata.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let new = path.with_added_extension(format!("{}.new", std::process::id()));
    create(&new, text)?;
    let moved = fs::set_permissions(&new, metadata.permissions()).and_then(|()| fs::rename(&new, &path));
    moved.inspect_err(|_| drop(fs::remove_file(&new)))
}
