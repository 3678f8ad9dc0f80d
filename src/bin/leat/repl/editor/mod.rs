//! The REPL on a terminal.

mod assistant;
mod discard;
mod highlight;
mod history;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use leat::internal::inspect::Ink;
use leat::internal::library::{Interruptible, io_reason};
use miette::{Severity, miette};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, EventHandler, KeyCode, KeyEvent, Modifiers};

use super::pieces;
use super::shell::{Shell, Stop};
use crate::inspect::look;
use crate::options::Settings;
use crate::screen::Screen;
use assistant::Assistant;
use discard::Discard;
use history::History;

const PROMPT: &str = "leat> ";

type Editor<'a> = rustyline::Editor<Assistant<'a>, DefaultHistory>;

pub fn run(settings: &Settings) -> ExitCode {
    let screen = Screen::new(true);
    let shell = RefCell::new(Shell::new(settings, screen.clone(), Interruptible(io::stdin())));
    let status = converse(&shell, &screen).unwrap_or_else(|error| {
        screen.report(&*miette!("cannot use the terminal: {error}"));
        1
    });
    shell.borrow_mut().end(status)
}

/// Reads and answers until the user leaves, and gives the exit status.
fn converse(shell: &RefCell<Shell>, screen: &Screen) -> rustyline::Result<u8> {
    let discard = Discard::default();
    let mut editor = new_editor(shell, &discard)?;
    let version = env!("CARGO_PKG_VERSION");
    screen.say(&format!("leat {version}. Type :help, or try: range(1, 5).map(n -> n * n).toList()"))?;
    let mut history = History::locate();
    for entry in use_history(&mut history, screen, History::read).unwrap_or_default() {
        editor.add_history_entry(entry)?;
    }
    let prompt = (PROMPT, look().paint(Ink::Bold, PROMPT));
    loop {
        if let Some(status) = crate::termination::status() {
            return Ok(status);
        }
        screen.finish_line();
        let text = match editor.readline(&prompt) {
            Ok(_) if discard.take() => continue,
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                screen.report(&*miette!(help = "set the terminal to UTF-8", "what was typed is not UTF-8 text"));
                continue;
            }
            Err(error) => return Err(error),
        };
        let text = text.trim_end();
        if !text.is_empty() && editor.add_history_entry(text)? {
            use_history(&mut history, screen, |history| history.append(text));
        }
        // The rest of a paste is not run after a failure, since it may depend on what failed.
        let answer = pieces::split(text).iter().try_for_each(|piece| shell.borrow_mut().submit(piece.trim_end()));
        if let Err(Stop::Quit(status)) = answer.and(shell.borrow_mut().report_waiting()) {
            return Ok(status.unwrap_or(0));
        }
    }
}

fn new_editor<'a>(shell: &'a RefCell<Shell>, discard: &Discard) -> rustyline::Result<Editor<'a>> {
    let config = Config::builder()
        .max_history_size(history::MOST_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .completion_prompt_limit(150)
        .color_mode(if look().color { ColorMode::Enabled } else { ColorMode::Disabled })
        .behavior(if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm });
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant::new(shell, discard.clone())));
    editor.bind_sequence(KeyEvent::ctrl('C'), EventHandler::Conditional(Box::new(discard.clone())));
    editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
    Ok(editor)
}

/// After one failure, which is reported, the session goes on without its history file.
fn use_history<T>(
    history: &mut Option<History>,
    screen: &Screen,
    access: impl FnOnce(&History) -> io::Result<T>,
) -> Option<T> {
    let error = match access(history.as_ref()?) {
        Ok(result) => return Some(result),
        Err(error) => io_reason(&error),
    };
    let (path, help) = (history.take()?.path, "set LEAT_HISTORY to another file, or to nothing");
    screen.report(&*miette!(severity = Severity::Warning, help = help, "history is not kept in {path:?}: {error}"));
    None
}
