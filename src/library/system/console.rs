//! Standard output, error and input, as the host supplies them.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;

use crate::library::files::{Input, Interruptible, Sink, TextReader, Writer, io_reason};
use crate::limits::Halt;
use crate::value::{Ctx, Error, Result, Value};

/// How much buffered output may wait.
const CAPACITY: usize = 32 << 10;

/// The service behind `System.out`, `System.err` and `System.in`. Without it, output is dropped and there is no input.
pub struct Console {
    output: Arc<Mutex<Output>>,
    out: Value,
    err: Value,
    /// One for all readers, so that none loses what another has read ahead.
    input: Option<Arc<Mutex<TextReader>>>,
}

/// Both sinks under one lock, which keeps them in order.
struct Output {
    out: Box<dyn Write + Send>,
    err: Box<dyn Write + Send>,
    buffered: bool,
    waiting: Vec<u8>,
}

/// The error of a sink whose host code has panicked, with the message. It halts the script.
#[derive(Debug)]
pub struct SinkPanic(pub String);

impl std::fmt::Display for SinkPanic {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for SinkPanic {}

/// Gives a console its own sinks back when it is dropped.
pub struct Diversion {
    output: Arc<Mutex<Output>>,
    usual: Output,
}

impl Drop for Diversion {
    fn drop(&mut self) {
        std::mem::swap(&mut *self.output.lock(), &mut self.usual);
    }
}

impl Console {
    /// A console that hands each print to its sink at once, in one piece.
    pub fn new(out: impl Write + Send + 'static, err: impl Write + Send + 'static) -> Console {
        let output = Output { out: Box::new(out), err: Box::new(err), buffered: false, waiting: Vec::new() };
        let output = Arc::new(Mutex::new(output));
        let stream = |is_err| Writer::print_stream(Arc::new(Channel { output: output.clone(), is_err })).into();
        Console { out: stream(false), err: stream(true), output, input: None }
    }

    /// The process's own three streams. Output is buffered unless it goes to a terminal.
    pub fn standard() -> Console {
        let console = Console::new(io::stdout(), io::stderr()).with_input(Interruptible(io::stdin()));
        if io::stdout().is_terminal() { console } else { console.buffered() }
    }

    /// Holds output back until there is much of it, or the script writes an error, reads or sleeps.
    /// The host calls [`Console::flush`] when a run ends.
    pub fn buffered(self) -> Console {
        self.output.lock().buffered = true;
        self
    }

    /// Gives scripts a standard input. It can let the limits be checked while it waits, by failing with `WouldBlock`.
    pub fn with_input(mut self, input: impl Read + Send + 'static) -> Console {
        let prompted = Prompted { input, output: self.output.clone() };
        self.input = Some(Arc::new(Mutex::new(TextReader::new("standard input".into(), Box::new(prompted)))));
        self
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.output.lock().print(text.as_bytes(), b"")
    }

    pub fn println(&self, text: &str) -> Result<()> {
        self.output.lock().print(text.as_bytes(), b"\n")
    }

    pub fn print_error(&self, text: &str) -> Result<()> {
        self.output.lock().print_error(text.as_bytes(), b"")
    }

    pub fn flush(&self) -> Result<()> {
        self.output.lock().flush()
    }

    /// Sends each print to other sinks, at once, for as long as the result is kept.
    pub fn divert(&self, out: impl Write + Send + 'static, err: impl Write + Send + 'static) -> Diversion {
        let diverted = Output { out: Box::new(out), err: Box::new(err), buffered: false, waiting: Vec::new() };
        Diversion { usual: std::mem::replace(&mut self.output.lock(), diverted), output: self.output.clone() }
    }

    /// The console of a run.
    pub fn of(cx: &Ctx) -> &Console {
        static SILENT: LazyLock<Console> = LazyLock::new(|| Console::new(io::sink(), io::sink()));
        match cx.services.get() {
            Some(console) => console,
            None => &SILENT,
        }
    }

    pub(super) fn out(&self) -> Value {
        self.out.clone()
    }

    pub(super) fn err(&self) -> Value {
        self.err.clone()
    }

    pub(super) fn input(&self) -> Result<Input> {
        let refusal = || Error::new("SecurityException", "the host gives this script no standard input");
        self.input.clone().map(Input::borrowed).ok_or_else(refusal)
    }
}

impl Output {
    fn print(&mut self, bytes: &[u8], end: &[u8]) -> Result<()> {
        self.waiting.extend_from_slice(bytes);
        self.waiting.extend_from_slice(end);
        if self.buffered && self.waiting.len() < CAPACITY { Ok(()) } else { self.flush() }
    }

    fn print_error(&mut self, bytes: &[u8], end: &[u8]) -> Result<()> {
        let earlier = self.flush();
        send(&mut self.err, &[bytes, end].concat(), "standard error").and(earlier)
    }

    fn flush(&mut self) -> Result<()> {
        let sent = send(&mut self.out, &self.waiting, "standard output");
        self.waiting.clear();
        self.waiting.shrink_to(2 * CAPACITY);
        sent
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        _ = self.flush();
    }
}

fn send(sink: &mut dyn Write, bytes: &[u8], name: &str) -> Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    sink.write_all(bytes).and_then(|()| sink.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Halt::OutputClosed.into(),
        _ if error.get_ref().is_some_and(|inner| inner.is::<SinkPanic>()) => {
            Error::from(Halt::HostPanic).help(error.to_string())
        }
        _ => Error::new("UncheckedIOException", format!("{name}: {}", io_reason(&error))),
    })
}

/// `System.out` or `System.err`. It belongs to the host, so closing only flushes it.
struct Channel {
    output: Arc<Mutex<Output>>,
    is_err: bool,
}

impl Channel {
    fn send(&self, bytes: &[u8], end: &[u8]) -> Result<()> {
        let mut output = self.output.lock();
        if self.is_err { output.print_error(bytes, end) } else { output.print(bytes, end) }
    }
}

impl Sink for Channel {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        self.send(text.as_bytes(), end.as_bytes())
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.send(bytes, b"")
    }

    fn flush(&self) -> Result<()> {
        self.output.lock().flush()
    }
}

/// Input that shows what has been printed before it waits.
struct Prompted<R> {
    input: R,
    output: Arc<Mutex<Output>>,
}

impl<R: Read> Read for Prompted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let flushed = self.output.lock().flush();
        match flushed {
            Err(error) if error.halt().is_some() => Err(io::ErrorKind::BrokenPipe.into()),
            Err(_) => Err(io::Error::other("standard output cannot be written")),
            Ok(()) => self.input.read(buffer),
        }
    }
}
