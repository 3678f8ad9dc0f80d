//! `leat run` and `leat -e`, and what the other commands that run a script share with them.

use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use leat::internal::library::{self, Console, Interruptible, io_reason};
use leat::{Dialect, Engine, ErrorKind, RunOptions, Script};

use crate::options::{Input, Settings, refuse};
use crate::output::Output;
use crate::screen::Screen;
use crate::{pages, report, termination};

pub fn run(settings: &Settings, input: Input) -> ExitCode {
    let (mut engine, screen) = (settings.engine(), Screen::for_script());
    if screen.is_live() {
        screen.connect(&mut engine, Interruptible(io::stdin()));
    }
    match Job::compile_for(screen, settings, engine, input) {
        Ok(job) => job.conclude(job.run(&RunOptions::new())),
        Err(status) => status,
    }
}

/// A script from the command line, ready to run.
pub struct Job {
    script: Script,
    prints_value: bool,
    output: Option<Output>,
    screen: Screen,
    fails_on_leak: Arc<AtomicBool>,
}

impl Job {
    /// Reads and compiles the script. A failure has been reported when this returns.
    pub fn compile(settings: &Settings, input: Input) -> Result<Job, ExitCode> {
        Job::compile_for(Screen::new(false), settings, settings.engine(), input)
    }

    fn compile_for(screen: Screen, settings: &Settings, mut engine: Engine, input: Input) -> Result<Job, ExitCode> {
        let (prints_value, mut words) = (input.code.is_some(), input.words.into_iter());
        let (name, text) = match input.code {
            Some(code) => ("-e".to_owned(), code),
            None => {
                let file = words.next().unwrap_or_else(|| refuse("a script is needed: a FILE, or -e CODE"));
                let text = read_script(&file).map_err(|error| {
                    report::print(&*error);
                    ExitCode::FAILURE
                })?;
                (file, text)
            }
        };
        let (fails_on_leak, deny_leaks) = (Arc::<AtomicBool>::default(), settings.deny_leaks);
        let (leaked, warnings) = (fails_on_leak.clone(), screen.clone());
        engine.set_args(words).on_warning(move |warning| {
            leaked.fetch_or(deny_leaks && warning.kind() == ErrorKind::Leak, Relaxed);
            warnings.report_between(&warning);
        });
        let script = compile(&engine, &name, &text).map_err(|error| report::conclude(Err(error)))?;
        stop_on_interrupt(&engine);
        Ok(Job { script, prints_value, output: settings.output, screen, fails_on_leak })
    }

    pub fn run(&self, options: &RunOptions) -> leat::Result<()> {
        pages::allow_huge();
        let _progress = self.screen.show_reading();
        let shown = self.script.run_and_show(options, |cx, value| {
            if let Some(output) = self.output {
                return output.print(cx, value);
            }
            if !self.prints_value {
                return Ok(());
            }
            let text = leat::internal::inspect::show_value(cx, value)?;
            Console::println(cx, &text)
        });
        shown.map(drop)
    }

    /// Reports how the run ended, and gives the exit status.
    pub fn conclude(&self, outcome: leat::Result<()>) -> ExitCode {
        let status = report::conclude(outcome);
        if status == ExitCode::SUCCESS && self.fails_on_leak.load(Relaxed) { ExitCode::FAILURE } else { status }
    }
}

/// The engine for a script of this name: a `.java` file is in the Java dialect.
pub fn engine_for(engine: &Engine, name: &str) -> Engine {
    let mut engine = engine.clone();
    if Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("java")) {
        engine.set_dialect(Dialect::Java);
    }
    engine
}

/// Compiles a script. If only its name says that it is Java, and it is valid only in the leat dialect, it runs in that.
fn compile(engine: &Engine, name: &str, text: &str) -> leat::Result<Script> {
    let named = engine_for(engine, name);
    Script::named(&named, name, text).or_else(|refusal| {
        let fallback = (named.dialect() != engine.dialect()).then(|| Script::named(engine, name, text));
        let Some(Ok(script)) = fallback else { return Err(refusal) };
        report::warn(&refusal);
        report::note("the file is not valid Java, so it runs in the leat dialect; `--java` refuses it");
        Ok(script)
    })
}

/// The text of a script's file, in any encoding that scripts may have. `-` is standard input.
pub fn read_script(file: &str) -> miette::Result<String> {
    let text = match file {
        "-" => library::read_script(io::stdin()),
        _ => std::fs::File::open(file).and_then(library::read_script),
    };
    let name = file.escape_debug();
    text.map_err(|error| match error.kind() {
        io::ErrorKind::InvalidData => miette::miette!(help = "save the script as UTF-8", "{name}: {error}"),
        _ => miette::miette!("cannot read {name}: {}", io_reason(&error)),
    })
}

/// The first Ctrl-C stops the script, which closes its resources. The second ends the process.
fn stop_on_interrupt(engine: &Engine) {
    let handle = engine.cancel_handle();
    termination::catch(move || handle.cancel());
    let (handle, mut is_second) = (engine.cancel_handle(), false);
    // Without a handler, Ctrl-C still ends the process.
    drop(ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_second, true) {
            std::process::exit(report::INTERRUPTED.into());
        }
        handle.cancel();
    }));
}
