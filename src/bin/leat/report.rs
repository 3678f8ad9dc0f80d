//! Printing errors and warnings.

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use leat::{Error, ErrorKind};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};

/// The status that a shell gives a process ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// Whether output to this stream may be coloured.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let is_off = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !is_off && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub fn render(diagnostic: &dyn Diagnostic, colour: bool) -> String {
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_show_related_as_nested(true);
    let mut text = String::new();
    if handler.render_report(&mut text, diagnostic).is_err() {
        text = format!("{diagnostic}\n");
    }
    text
}

/// Prints a report to standard error, which may have been closed.
pub fn print(diagnostic: &dyn Diagnostic) {
    let mut stderr = std::io::stderr();
    drop(stderr.write_all(render(diagnostic, has_colour(&std::io::stderr())).as_bytes()));
}

/// Prints an error as a warning.
pub fn warn(error: &Error) {
    print(&error.clone().into_warning());
}

/// Prints a line that follows a report.
pub fn note(text: &str) {
    drop(writeln!(std::io::stderr(), "  {text}"));
}

/// Reports how a run ended, and gives the exit status for it.
pub fn conclude(outcome: Result<(), Error>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    match error.kind() {
        ErrorKind::Exit(status) => return ExitCode::from(status as u8),
        ErrorKind::OutputClosed => return ExitCode::SUCCESS,
        _ => print(&error),
    }
    let advice = match error.kind() {
        ErrorKind::Cancelled => return ExitCode::from(INTERRUPTED),
        ErrorKind::MemoryLimit => {
            "  an infinite stream needs a `limit` before a barrier; `--max-memory MB` sets the limit\n"
        }
        _ => "",
    };
    drop(std::io::stderr().write_all(advice.as_bytes()));
    ExitCode::FAILURE
}
