//! What goes to the terminal, so that a script's output, answers and the progress line keep out of each other's way.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use leat::Engine;
use leat::internal::inspect::{Ink, counted, fit, inert};
use leat::internal::library::{Console, Progress as Reading};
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
    reading: Reading,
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
        let is_live = is_interactive && can_redraw() && io::stdout().is_terminal();
        Screen { line: Arc::new(Mutex::new(Line::Empty)), is_live, reading: Reading::default() }
    }

    /// A script's output may also go to a file. The program behind a pipe may be using the terminal itself.
    pub fn for_script() -> Screen {
        let is_file = || std::fs::metadata("/dev/stdout").is_ok_and(|output| output.is_file());
        Screen { is_live: can_redraw() && (io::stdout().is_terminal() || is_file()), ..Screen::new(false) }
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    /// Gives scripts the standard streams, and follows their reading of data files.
    pub fn connect(&self, engine: &mut Engine, input: impl Read + Send + 'static) {
        let (out, err) = (Shared(self.clone(), io::stdout()), Shared(self.clone(), io::stderr()));
        let console = match (io::stdout().is_terminal(), io::stderr().is_terminal()) {
            (true, true) => Console::new(out, err),
            (true, false) => Console::new(out, io::stderr()),
            _ if self.is_live => Console::new(io::stdout(), err).buffered(),
            _ => Console::new(out, io::stderr()).buffered(),
        };
        let is_typed = io::stdin().is_terminal();
        let console =
            if is_typed { console.with_input(Shared(self.clone(), input)) } else { console.with_input(input) };
        engine.set_service(console).set_service(self.reading.clone());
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

    /// Reports in the middle of a script's output, to which it adds nothing.
    pub fn report_between(&self, diagnostic: &dyn miette::Diagnostic) {
        let mut line = self.line.lock();
        line.erase_progress();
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

    /// Shows the time, the elements pulled, and how far a data file has been read.
    pub fn show_progress(&self, budget: Arc<Budget>) -> Progress {
        self.show(move |time, file| Some(file.unwrap_or_default() + &measurement(time, budget.pulled())))
    }

    /// Shows progress only while a data file is being read.
    pub fn show_reading(&self) -> Progress {
        self.show(|time, file| Some(format!("{}{:.1} s", file?, time.as_secs_f64())))
    }

    fn show(&self, describe: impl Fn(Duration, Option<String>) -> Option<String> + Send + 'static) -> Progress {
        if !self.is_live {
            return Progress(None);
        }
        let (line, start, (stop, stopped)) = (self.line.clone(), Instant::now(), mpsc::channel());
        let reading = self.reading.clone();
        let draw = move || {
            let mut wait = PROGRESS_DELAY;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                match describe(start.elapsed(), reading.describe().map(|file| format!("{}, ", inert(&file)))) {
                    Some(text) => line.lock().draw_progress(&text),
                    None => line.lock().erase_progress(),
                }
                wait = REDRAW;
            }
            line.lock().erase_progress();
        };
        Progress(thread::Builder::new().spawn(draw).ok().map(|thread| (stop, thread)))
    }
}

fn can_redraw() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

impl Line {
    fn draw_progress(&mut self, measurement: &str) {
        if matches!(self, Line::Empty | Line::Progress) {
            let look = look();
            let width = terminal_size::terminal_size_of(io::stderr()).map_or(look.width, |(width, _)| width.0.into());
            let text = fit(&format!("{measurement}; Ctrl-C stops"), width.saturating_sub(3));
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
