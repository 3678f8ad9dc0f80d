//! Standard output, error and input, as the host supplies them.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Arc, LazyLock, OnceLock};

use parking_lot::Mutex;

use crate::library::files::{Input, Interruptible, Sink, TextReader, Turn, Writer, io_reason};
use crate::limits::Halt;
use crate::memory::Tally;
use crate::value::{Ctx, Error, Result, Value};

/// How much buffered output may wait.
const CAPACITY: usize = 32 << 10;

/// The service behind `System.out`, `System.err` and `System.in`. Without it, output is dropped and there is no input.
pub struct Console {
    output: Arc<Mutex<Output>>,
    /// Taken before `output`, which a slow sink keeps locked.
    turn: Arc<Turn>,
    is_buffered: bool,
    /// `System.out` and `System.err`. A request with a console of its own seldom needs them.
    streams: OnceLock<[Value; 2]>,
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
        Console { output, turn: Arc::default(), is_buffered: false, streams: OnceLock::new(), input: None }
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
        Console { is_buffered: true, ..self }
    }

    /// Gives scripts a standard input. It can let the limits be checked while it waits, by failing with `WouldBlock`.
    pub fn with_input(mut self, input: impl Read + Send + 'static) -> Console {
        let prompted = Prompted { input, output: self.output.clone() };
        self.input = Some(Arc::new(Mutex::new(TextReader::new("standard input".into(), Box::new(prompted)))));
        self
    }

    /// Shares the standard input of another console.
    pub fn with_input_of(self, other: Option<&Console>) -> Console {
        Console { input: other.and_then(|other| other.input.clone()), ..self }
    }

    pub fn print(cx: &mut Ctx, text: &str) -> Result<()> {
        Console::send(cx, |output| output.print(text.as_bytes(), b""))
    }

    pub fn println(cx: &mut Ctx, text: &str) -> Result<()> {
        Console::send(cx, |output| output.print(text.as_bytes(), b"\n"))
    }

    pub fn print_error(cx: &mut Ctx, text: &str) -> Result<()> {
        Console::send(cx, |output| output.print_error(text.as_bytes(), b""))
    }

    pub fn flush(cx: &mut Ctx) -> Result<()> {
        if Console::of(cx).is_buffered { Console::send(cx, Output::flush) } else { Ok(()) }
    }

    fn send(cx: &mut Ctx, action: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        let services = cx.services.clone();
        let Some(console) = services.get::<Console>() else { return Ok(()) };
        console.turn.take(cx, || action(&mut console.output.lock()))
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
        self.streams()[0].clone()
    }

    pub(super) fn err(&self) -> Value {
        self.streams()[1].clone()
    }

    fn streams(&self) -> &[Value; 2] {
        self.streams.get_or_init(|| {
            // They are the host's, and count against no run.
            let outside = Tally::pause();
            let channel = |is_err| Channel { output: self.output.clone(), turn: self.turn.clone(), is_err };
            let streams = [false, true].map(|is_err| Writer::print_stream(Arc::new(channel(is_err))).into());
            outside.resume(0);
            streams
        })
    }

    pub fn input(&self) -> Result<Input> {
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
    turn: Arc<Turn>,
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

    fn turn(&self) -> Option<&Turn> {
        Some(&self.turn)
    }
}

/// Input that shows what has been printed before it waits.
struct Prompted<R> {
    input: R,
    output: Arc<Mutex<Output>>,
}

impl<R: Read> Read for Prompted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Whoever has the lock is in the middle of showing it.
        let flushed = self.output.try_lock().map_or(Ok(()), |mut output| output.flush());
        match flushed {
            Err(error) if error.halt().is_some() => Err(io::ErrorKind::BrokenPipe.into()),
            Err(_) => Err(io::Error::other("standard output cannot be written")),
            Ok(()) => self.input.read(buffer),
        }
    }
}
