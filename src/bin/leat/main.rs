//! The `leat` command.

mod check;
mod external_editor;
mod inspect;
mod learn;
mod options;
mod output;
mod pages;
mod repl;
mod report;
mod run;
mod screen;
mod state;
mod termination;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use options::{Command, CommandLine};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    pages::keep_small();
    let status = obey_command_line();
    termination::status().map_or(status, ExitCode::from)
}

fn obey_command_line() -> ExitCode {
    let CommandLine { command, input, settings } = CommandLine::parse();
    match command {
        None if input.code.is_none() && input.words.is_empty() => {
            pages::allow_huge();
            repl::start(&settings)
        }
        None => run::run(&settings, input),
        Some(_) if input.code.is_some() => options::refuse("`-e` goes after the command, as in `leat explain -e CODE`"),
        Some(Command::Run(input)) => run::run(&settings, input),
        Some(Command::Check(input)) => check::check(&settings, input),
        Some(Command::Explain(input)) => inspect::explain(&settings, input),
        Some(Command::Trace(options)) => inspect::trace(&settings, options),
        Some(Command::Learn(options)) => learn::learn(&settings, options),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "leat", &mut script);
            // A reader that has gone away is no failure.
            drop(std::io::stdout().write_all(&script));
            ExitCode::SUCCESS
        }
    }
}
