//! The state of a REPL, and how it answers.

use std::io::{self, ErrorKind, IsTerminal, Read};
use std::mem::swap;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use leat::internal::inspect::Ink;
use leat::internal::library::io_reason;
use leat::{Dialect, Engine, Session};

use super::commands::Invocation;
use super::continuation::Previous;
use super::evaluate::Watch;
use super::interrupt::Interrupts;
use super::save::Transcript;
use super::waiting::Waiting;
use crate::inspect::look;
use crate::options::Settings;
use crate::screen::Screen;

pub struct Shell {
    pub engine: Engine,
    pub session: Session,
    pub screen: Screen,
    pub interrupts: Interrupts,
    pub transcript: Transcript,
    /// What a line that starts with `.` continues.
    pub previous: Option<Previous>,
    /// The last expression in full, which `:explain`, `:trace` and `:time` run again when they are given no code.
    pub last_expression: Option<String>,
    pub waiting: Vec<Waiting>,
    /// All that has been typed, commands and mistakes too.
    pub typed: Vec<String>,
    /// How many inputs there have been.
    pub inputs: usize,
    /// Whether records and maps are shown as tables, as rows always are.
    pub prefers_tables: bool,
    /// The session in the other dialect, as it was left.
    other: Option<(Session, Transcript, Vec<Waiting>)>,
    fails_on_leak: Arc<AtomicBool>,
}

/// Why an input did not reach its end.
pub enum Stop {
    /// The failure has been reported.
    Failed,
    /// The REPL is to end, with this status if the user gave one.
    Quit(Option<u8>),
}

pub type Answer<T = ()> = Result<T, Stop>;

impl Shell {
    /// A shell whose scripts read `input` as their standard input.
    pub fn new(settings: &Settings, screen: Screen, input: impl Read + Send + 'static) -> Shell {
        let (fails_on_leak, deny_leaks) = (Arc::<AtomicBool>::default(), settings.deny_leaks);
        let (mut engine, leaked, warnings) = (settings.engine(), fails_on_leak.clone(), screen.clone());
        screen.connect(&mut engine, input);
        engine.on_warning(move |warning| {
            leaked.fetch_or(deny_leaks && warning.kind() == leat::ErrorKind::Leak, Relaxed);
            warnings.report(&warning);
        });
        Shell {
            session: engine.session(),
            interrupts: Interrupts::catch(engine.cancel_handle()),
            engine,
            screen,
            transcript: Transcript::default(),
            previous: None,
            last_expression: None,
            waiting: Vec::new(),
            typed: Vec::new(),
            inputs: 0,
            prefers_tables: settings.output.is_some() || io::stdout().is_terminal(),
            other: None,
            fails_on_leak,
        }
    }

    /// Runs one command, or one piece of code.
    pub fn submit(&mut self, text: &str) -> Answer {
        if let Some(status) = crate::termination::status() {
            return Err(Stop::Quit(Some(status)));
        }
        let word = text.trim();
        self.typed.extend((!word.is_empty()).then(|| text.to_owned()));
        let is_plea = matches!(word, "help" | "exit" | "quit") && self.session.declared().get(word).is_none();
        match Invocation::of(text) {
            Some(invocation) => self.command(invocation),
            None if is_plea => self.command(Invocation { name: word, argument: "" }),
            None => self.evaluate(text, Watch::Nothing),
        }
    }

    /// Forgets all that was declared, which releases what it held open.
    pub fn reset(&mut self) {
        self.session = self.engine.session();
        (self.transcript, self.previous, self.last_expression, self.waiting, self.inputs) = Default::default();
    }

    /// Goes to the session of a dialect. The two share nothing, since their numbers and maps differ.
    pub fn switch(&mut self, dialect: Dialect) -> Answer {
        let (name, back) = if dialect == Dialect::Java { ("Java", "leat") } else { ("leat", "java") };
        if dialect == self.engine.dialect() {
            return self.note(&format!("this session is in the {name} dialect already"));
        }
        self.engine.set_dialect(dialect);
        let mut other = self.other.take().unwrap_or_else(|| (self.engine.session(), Transcript::default(), Vec::new()));
        swap(&mut self.session, &mut other.0);
        swap(&mut self.transcript, &mut other.1);
        swap(&mut self.waiting, &mut other.2);
        let kept =
            if other.1.is_empty() { String::new() } else { format!("; `:{back}` goes back to what you declared") };
        (self.other, self.previous, self.last_expression) = (Some(other), None, None);
        self.note(&format!("now in the {name} dialect{kept}"))
    }

    /// Ends the session, which may still report leaks, and gives the exit status.
    pub fn end(&mut self, status: u8) -> ExitCode {
        self.other = None;
        self.reset();
        ExitCode::from(if status == 0 { self.fails_on_leak.load(Relaxed).into() } else { status })
    }

    pub fn say(&self, text: &str) -> Answer {
        self.screen.say(text).map_err(|error| self.lose_output(&error))
    }

    /// Says something about the input, as opposed to its result.
    pub fn note(&self, text: &str) -> Answer {
        self.say(&look().paint(Ink::Faint, text))
    }

    pub fn fail(&self, report: miette::Report) -> Stop {
        self.screen.report(&*report);
        Stop::Failed
    }

    /// Reports what ended a run, unless that ends the REPL too.
    pub fn fail_run(&self, error: &leat::Error) -> Stop {
        match error.kind() {
            leat::ErrorKind::Exit(status) => return Stop::Quit(Some(status as u8)),
            leat::ErrorKind::OutputClosed => return Stop::Quit(None),
            _ => self.screen.finish_line(),
        }
        crate::report::conclude(Err(error.clone()));
        Stop::Failed
    }

    fn lose_output(&self, error: &io::Error) -> Stop {
        if error.kind() == ErrorKind::BrokenPipe {
            return Stop::Quit(None);
        }
        self.fail(miette::miette!("cannot write to standard output: {}", io_reason(error)));
        Stop::Quit(Some(1))
    }
}
