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
mod screen;
mod shell;
mod snippets;
mod waiting;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use crate::options::Settings;

pub fn start(settings: &Settings) -> ExitCode {
    if io::stdin().is_terminal() { editor::run(settings) } else { pipe::run(settings) }
}
