//! CSV and JSON: reading, binding and writing.

mod batches;
mod cells;
mod json;
mod limits;
mod output;
mod records;
mod round_trip;
mod saved;
mod streaming;
mod writing;

use std::fs;
use std::io::Write;
use std::sync::{Arc, Mutex};

use flate2::Compression;
use flate2::write::GzEncoder;
use leat::{Engine, Error, Value};
use miette::Diagnostic;
use tempfile::TempDir;

/// An engine that may read and write one folder.
struct Desk {
    folder: TempDir,
    engine: Engine,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Desk {
    fn new() -> Desk {
        let (folder, mut engine) = (tempfile::tempdir().unwrap(), Engine::new());
        let warnings = Arc::<Mutex<Vec<String>>>::default();
        let heard = warnings.clone();
        engine.set_working_folder(folder.path()).unwrap();
        engine.allow_write(folder.path()).unwrap().set_threads(3);
        engine.on_warning(move |warning| heard.lock().unwrap().push(with_help(&warning)));
        Desk { folder, engine, warnings }
    }

    /// A desk with one file, named `t`.
    fn with(contents: impl AsRef<[u8]>) -> Desk {
        let desk = Desk::new();
        desk.write("t", contents);
        desk
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.folder.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn outcome(&self, script: &str) -> Result<String, String> {
        self.engine.eval::<Value>(script).map(|value| value.to_string()).map_err(|error| with_help(&error))
    }

    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap())
    }

    /// The script gives this value, and no warning.
    #[track_caller]
    fn gives(&self, script: &str, value: &str) {
        assert_eq!((self.outcome(script).as_deref(), self.take_warnings()), (Ok(value), vec![]), "{script}");
    }

    /// The script gives this value, and one warning that has all these parts.
    #[track_caller]
    fn warns(&self, script: &str, value: &str, parts: &[&str]) {
        assert_eq!(self.outcome(script).as_deref(), Ok(value), "{script}");
        let warnings = self.take_warnings();
        assert!(matches!(&*warnings, [only] if has_all(only, parts)), "{script}: {warnings:?}");
    }

    /// The script fails, with all these parts in its message or its help.
    #[track_caller]
    fn fails(&self, script: &str, parts: &[&str]) {
        let outcome = self.outcome(script);
        assert!(outcome.as_ref().is_err_and(|error| has_all(error, parts)), "{script}: {outcome:?}");
        self.take_warnings();
    }
}

fn with_help(error: &Error) -> String {
    format!("{error}\n{}", error.help().map(|help| help.to_string()).unwrap_or_default())
}

fn has_all(text: &str, parts: &[&str]) -> bool {
    parts.iter().all(|part| text.contains(part))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}
