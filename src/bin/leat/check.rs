//! `leat check`.

use std::io::Write;
use std::process::ExitCode;

use leat::internal::inspect::lint;
use leat::internal::source::SourceId;
use leat::{Engine, Error, Script};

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
        match text.and_then(|text| Ok(findings(&engine_for(&engine, name), name, &text)?)) {
            Ok(findings) if findings.is_empty() => continue,
            Ok(findings) => {
                let colour = report::has_colour(&std::io::stdout());
                let reports: Vec<_> = findings.iter().map(|finding| report::render(finding, colour)).collect();
                drop(std::io::stdout().write_all(reports.join("\n").as_bytes()));
            }
            Err(error) => report::print(&*error),
        }
        status = ExitCode::FAILURE;
    }
    status
}

fn findings(engine: &Engine, name: &str, text: &str) -> Result<Vec<Error>, Error> {
    let script = Script::named(engine, name, text)?;
    let lints =
        leat::internal::syntax::parse(text, SourceId(0)).map(|tree| lint::check(&tree, text)).unwrap_or_default();
    Ok(lints.iter().map(|lint| Error::warning(lint.to_diagnostic(), script.sources())).collect())
}
