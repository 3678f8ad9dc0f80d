//! The command line, and the engine that it asks for.

use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Arg, Args, CommandFactory, Parser, Subcommand, ValueHint};
use leat::internal::library::Access;
use leat::internal::library::{Console, Permissions};
use leat::{Dialect, Engine};

use crate::output::Output;

/// Runs Java stream pipelines, and shows what they do. With no script, starts the REPL.
#[derive(Parser)]
#[command(name = "leat", version)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Runs a script
    Run(Input),
    /// Finds mistakes and roundabout forms in scripts, without running them
    #[command(mut_arg("words", options_may_follow))]
    Check(Input),
    /// Runs a script, then shows each pipeline's flags, the rules that fired and the plan that ran
    #[command(mut_arg("words", options_may_follow))]
    Explain(Input),
    /// Runs a script, and shows what happens to each element
    #[command(mut_arg("words", options_may_follow))]
    Trace(crate::inspect::TraceOptions),
    /// Teaches streams in short lessons and exercises, and checks answers
    Learn(crate::learn::LearnOptions),
    /// Prints a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// `leat trace FILE --json` is meant for leat. Only `run` hands all that follows the file to the script.
fn options_may_follow(words: Arg) -> Arg {
    words.trailing_var_arg(false)
}

/// A script and its arguments.
#[derive(Args)]
pub struct Input {
    /// Takes the script from CODE, and prints its value
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<String>,
    /// The script's file (`-` for standard input), and then its arguments
    #[arg(value_name = "FILE [ARGS]", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub words: Vec<String>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// Reads the script as Java: with javac's checks, and the JDK's arithmetic, hash order and parallel runs
    #[arg(long, global = true)]
    pub java: bool,
    /// Prints the script's value in this format, and runs it if it is a stream
    #[arg(long, global = true, value_name = "FORMAT")]
    pub output: Option<Output>,
    /// Turns off the optimizer's rules and batches; the output is the same
    #[arg(long, global = true)]
    pub no_opt: bool,
    /// How many threads share a parallel pipeline [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stops the script after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stops the script if its values hold more than this [default: a quarter of the machine's]
    #[arg(long, global = true, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: Option<u32>,
    /// Exits with 1 if a file was never closed
    #[arg(long, global = true)]
    pub deny_leaks: bool,
}

impl Settings {
    /// An engine with all that the process itself may do.
    pub fn engine(&self) -> Engine {
        let mut engine = Engine::new();
        engine.set_service(Console::standard()).set_service(Access::everything());
        engine.set_service(Permissions { exit: true, environment: true });
        engine.set_dialect(if self.java { Dialect::Java } else { Dialect::Leat });
        engine.set_optimize(!self.no_opt).set_close_timeout(Duration::from_secs(2));
        engine.set_max_memory(self.max_memory.map_or_else(default_memory, |mb| (mb as usize).saturating_mul(1 << 20)));
        // The process is the script's own, and so are all its descriptors.
        engine.set_max_open_files(usize::MAX);
        if let Some(threads) = self.threads {
            engine.set_threads(threads.into());
        }
        if let Some(time) = self.timeout {
            engine.set_timeout(time);
        }
        engine
    }
}

/// Ends the process as clap does for a wrong command line.
pub fn refuse(message: &str) -> ! {
    CommandLine::command().error(ErrorKind::MissingRequiredArgument, message).exit()
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("a number of seconds above zero is needed, such as 2 or 0.5")
}

/// A quarter of what the machine, the container and `ulimit -v` allow, or 2 GB where that cannot be read.
fn default_memory() -> usize {
    leat::internal::limits::available_memory().map_or(2 << 30, |bytes| bytes / 4)
}
