//! The REPL: `leat` with no script.
//!
//! Text comes from the [`editor`] or a [`pipe`], is cut into [`pieces`], and each of those runs in the [`shell`].

mod commands;
mod complete;
mod continuation;
mod doc;
mod echo;
mod editor;
mod evaluate;
mod interrupt;
mod pieces;
mod pipe;
mod program;
mod save;
mod shell;
mod snippets;
mod table;
mod waiting;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use crate::options::{Settings, refuse};
use crate::output::Output;

pub fn start(settings: &Settings) -> ExitCode {
    if settings.output.is_some_and(|output| output != Output::Table) {
        refuse("this `--output` needs a script: a FILE, or -e CODE");
    }
    if io::stdin().is_terminal() { editor::run(settings) } else { pipe::run(settings) }
}
