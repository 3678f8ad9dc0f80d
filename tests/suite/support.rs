//! Runs the `leat` binary.

use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

/// How long a run may take before it counts as hung.
const DEADLINE: Duration = Duration::from_secs(10);

/// How a run ended, and what it printed.
#[derive(Debug)]
pub struct Outcome {
    /// The exit code. If there is none, the last line of `stderr` says why.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `leat ARGUMENTS` in `folder`, with `input` on its standard input.
pub fn leat(folder: &Path, arguments: &[&str], input: &str) -> Outcome {
    leat_with(folder, arguments, input, &[])
}

/// The same, with some environment variables.
pub fn leat_with(folder: &Path, arguments: &[&str], input: &str, variables: &[(&str, &str)]) -> Outcome {
    // Files never fill up as pipes do, so no thread has to drain them.
    let streams = tempfile::tempdir().unwrap();
    let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| streams.path().join(name));
    fs::write(&stdin, input).unwrap();
    let child = Command::new(env!("CARGO_BIN_EXE_leat"))
        .args(arguments)
        .env("LEAT_PROGRESS", "")
        .env_remove("COLUMNS")
        .envs(variables.iter().copied())
        .current_dir(folder)
        .stdin(File::open(&stdin).unwrap())
        .stdout(File::create(&stdout).unwrap())
        .stderr(File::create(&stderr).unwrap())
        .spawn()
        .expect("the leat binary starts");

    let (code, reason) = match wait_or_kill(child) {
        Some(status) if status.code().is_some() => (status.code(), String::new()),
        Some(status) => (None, format!("\n{status}\n")),
        None => (None, format!("\nno answer in {DEADLINE:?}\n")),
    };
    Outcome { code, stdout: read_text(&stdout), stderr: read_text(&stderr) + &reason }
}

fn wait_or_kill(mut child: Child) -> Option<ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < DEADLINE {
        if let Some(status) = child.try_wait().unwrap() {
            return Some(status);
        }
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    None
}

fn read_text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
}

/// The seeds of a property test: those of `LEAT_SEEDS=0..100000`, or else the usual ones.
pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(chosen) = std::env::var("LEAT_SEEDS") else { return usual };
    let (start, end) = chosen.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

pub const CONFORMANCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/conformance");

/// Puts a copy of the files that cases and examples read into `folder`, as `data/`.
pub fn copy_data(folder: &Path) {
    for source in entries_under(&Path::new(CONFORMANCE).join("data")) {
        let target = folder.join(source.strip_prefix(CONFORMANCE).unwrap());
        if source.is_dir() {
            std::fs::create_dir(target).unwrap();
        } else {
            std::fs::copy(source, target).unwrap();
        }
    }
}

/// `path` and everything in it, each folder before its contents.
pub fn entries_under(path: &Path) -> Vec<PathBuf> {
    let mut entries = vec![path.to_owned()];
    if path.is_dir() {
        entries.extend(std::fs::read_dir(path).unwrap().flat_map(|entry| entries_under(&entry.unwrap().path())));
    }
    entries
}
