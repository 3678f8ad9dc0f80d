//! `leat check`.

use std::cmp::Reverse;
use std::io::Write;
use std::process::ExitCode;

use leat::{Engine, Script, Severity};

use crate::options::{Input, Settings, refuse};
use crate::report;
use crate::run::{engine_for, read_script};

/// Checks each script, and fails if any has an error or a finding.
pub fn check(settings: &Settings, input: Input) -> ExitCode {
    if input.code.is_none() && input.words.is_empty() {
        refuse("a script is needed: a FILE, or -e CODE");
    }
    let engine = settings.engine();
    let files = input.words.iter().map(|file| (file.as_str(), read_script(file)));
    let mut status = ExitCode::SUCCESS;
    for (name, text) in input.code.map(|code| ("-e", Ok(code))).into_iter().chain(files) {
        let is_clean = text.map(|text| check_script(&engine_for(&engine, name), name, &text));
        if !is_clean.inspect_err(|error| report::print(&**error)).unwrap_or(false) {
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// Prints the findings in a script, and says whether it has none. A note on the dialects is no finding.
fn check_script(engine: &Engine, name: &str, text: &str) -> bool {
    let mut problems = engine.check_with(name, text, &[]);
    problems.sort_by_key(|problem| Reverse(problem.severity()));
    let has_errors = problems.iter().any(|problem| problem.severity() == Severity::Error);
    // What keeps a script from running goes to standard error, as it does in a run.
    if has_errors && Script::named(engine, name, text).is_err() {
        problems.iter().for_each(|problem| report::print(problem.report()));
        return false;
    }
    let colour = report::has_colour(&std::io::stdout());
    let reports: Vec<_> = problems.iter().map(|problem| report::render(problem.report(), colour)).collect();
    drop(std::io::stdout().write_all(reports.join("\n").as_bytes()));
    problems.iter().all(|problem| problem.severity() == Severity::Note)
}
