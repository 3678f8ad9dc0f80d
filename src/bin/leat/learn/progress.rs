//! What a learner has done: a file with a line for each finished unit and each hint, which is only appended to.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use leat::inspect::course::Unit;
use leat::internal::inspect::inert;
use leat::internal::library::io_reason;
use miette::{Severity, miette};

use crate::{report, state};

pub struct Progress {
    path: Option<PathBuf>,
    course: String,
    lines: Vec<String>,
}

impl Progress {
    pub fn read(course: &str) -> Progress {
        let path = state::locate("LEAT_PROGRESS", "progress");
        let bytes = path.as_ref().and_then(|path| fs::read(path).ok()).unwrap_or_default();
        let lines = String::from_utf8_lossy(&bytes).lines().map(str::to_owned).collect();
        Progress { path, course: course.to_owned(), lines }
    }

    pub fn is_done(&self, unit: &Unit) -> bool {
        self.lines.contains(&self.line("done", unit))
    }

    pub fn hints(&self, unit: &Unit) -> usize {
        let hint = self.line("hint", unit);
        self.lines.iter().filter(|line| **line == hint).count()
    }

    /// The position of the first unit after the latest one that was finished, or else of any that is left.
    pub fn next(&self, units: &[Unit]) -> Option<usize> {
        let latest =
            self.lines.iter().rev().find_map(|line| units.iter().position(|it| self.line("done", it) == *line));
        (latest.unwrap_or(0)..units.len()).chain(0..units.len()).find(|at| !self.is_done(&units[*at]))
    }

    pub fn finish(&mut self, unit: &Unit) {
        if !self.is_done(unit) {
            self.add(self.line("done", unit));
        }
    }

    pub fn add_hint(&mut self, unit: &Unit) {
        self.add(self.line("hint", unit));
    }

    fn line(&self, event: &str, unit: &Unit) -> String {
        format!("{event}\t{}\t{}", inert(&self.course), inert(&unit.name))
    }

    /// After one failure, which is reported, the course goes on without its file.
    fn add(&mut self, line: String) {
        let append = |path: &PathBuf| -> io::Result<()> {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            File::options().append(true).create(true).open(path)?.write_all(format!("{line}\n").as_bytes())
        };
        if let Some(Err(error)) = self.path.as_ref().map(append) {
            let (path, help) =
                (self.path.take().unwrap_or_default(), "set LEAT_PROGRESS to another file, or to nothing");
            let reason = io_reason(&error);
            report::print(&*miette!(
                severity = Severity::Warning,
                help = help,
                "progress is not kept in {path:?}: {reason}"
            ));
        }
        self.lines.push(line);
    }
}
