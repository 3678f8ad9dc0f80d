//! Everything that the REPL writes, so that a script's output, answers and the progress line keep out of each other's way.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use leat::internal::inspect::{Ink, counted, fit};
use leat::internal::library::Console;
use leat::internal::limits::Budget;
use parking_lot::Mutex;

use crate::inspect::look;

/// How long a run may take before its progress is shown.
pub const PROGRESS_DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Clone)]
pub struct Screen {
    line: Arc<Mutex<Line>>,
    is_live: bool,
}

/// What the cursor's line holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Empty,
    Progress,
    /// Text that a script has printed without a line end.
    Unfinished,
    /// What the user is typing for a script to read.
    Typing,
}

/// Shows a run's progress until it is dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Screen {
    /// Only an interactive screen, with both its streams on a terminal, shows progress.
    pub fn new(is_interactive: bool) -> Screen {
        let can_redraw = std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
        let is_live = is_interactive && can_redraw && io::stdout().is_terminal() && io::stderr().is_terminal();
        Screen { line: Arc::new(Mutex::new(Line::Empty)), is_live }
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    /// The standard streams, for scripts.
    pub fn console(&self, input: impl Read + Send + 'static) -> Console {
        let shares_line = io::stderr().is_terminal() && io::stdout().is_terminal();
        let (out, err) = (Shared(self.clone(), io::stdout()), Shared(self.clone(), io::stderr()));
        let console = if shares_line { Console::new(out, err) } else { Console::new(out, io::stderr()) };
        let console = console.with_input(Shared(self.clone(), input));
        if io::stdout().is_terminal() { console } else { console.buffered() }
    }

    /// Writes text on lines of its own.
    pub fn say(&self, text: &str) -> io::Result<()> {
        self.finish_line();
        writeln!(io::stdout(), "{text}")
    }

    pub fn report(&self, diagnostic: &dyn miette::Diagnostic) {
        self.finish_line();
        crate::report::print(diagnostic);
    }

    /// Moves to an empty line.
    pub fn finish_line(&self) {
        let mut line = self.line.lock();
        line.erase_progress();
        if std::mem::replace(&mut *line, Line::Empty) == Line::Unfinished {
            // The write that follows meets the same failure.
            drop(writeln!(io::stdout()));
        }
    }

    pub fn show_progress(&self, budget: Arc<Budget>) -> Progress {
        if !self.is_live {
            return Progress(None);
        }
        let (line, start, (stop, stopped)) = (self.line.clone(), Instant::now(), mpsc::channel());
        let draw = move || {
            let mut wait = PROGRESS_DELAY;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                line.lock().draw_progress(&measurement(start.elapsed(), budget.pulled()));
                wait = REDRAW;
            }
            line.lock().erase_progress();
        };
        Progress(thread::Builder::new().spawn(draw).ok().map(|thread| (stop, thread)))
    }
}

impl Line {
    fn draw_progress(&mut self, measurement: &str) {
        if matches!(self, Line::Empty | Line::Progress) {
            let look = look();
            let text = fit(&format!("{measurement}; Ctrl-C stops"), look.width.saturating_sub(3));
            drop(io::stderr().write_all(format!("{ERASE_LINE}{}", look.paint(Ink::Faint, &text)).as_bytes()));
            *self = Line::Progress;
        }
    }

    fn erase_progress(&mut self) {
        if *self == Line::Progress {
            drop(io::stderr().write_all(ERASE_LINE.as_bytes()));
            *self = Line::Empty;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            drop(thread.join());
        }
    }
}

/// `2.5 s, 12,000 elements pulled`.
pub fn measurement(time: Duration, pulled: u64) -> String {
    let seconds = time.as_secs_f64();
    let time = if seconds < 1.0 { format!("{:.2} ms", seconds * 1e3) } else { format!("{seconds:.1} s") };
    format!("{time}, {} pulled", counted(pulled, "element"))
}

/// One of a script's streams, which keeps the screen informed.
struct Shared<S>(Screen, S);

impl<S: Write> Write for Shared<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut line = self.0.line.lock();
        line.erase_progress();
        self.1.write_all(bytes)?;
        self.1.flush()?;
        if let Some(last) = bytes.last() {
            *line = if *last == b'\n' { Line::Empty } else { Line::Unfinished };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<S: Read> Read for Shared<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.1.read(buffer);
        if self.0.is_live {
            let mut line = self.0.line.lock();
            line.erase_progress();
            *line = match read {
                Ok(1..) => Line::Empty,
                _ if *line == Line::Unfinished => Line::Unfinished,
                Ok(0) => Line::Empty,
                Err(_) => Line::Typing,
            };
        }
        read
    }
}
