//! The REPL without a terminal.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Stdin};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use leat::internal::library::{Interruptible, io_reason};
use leat::internal::syntax::limits::MAX_SOURCE_BYTES;
use miette::miette;
use parking_lot::Mutex;

use super::pieces::{extends, is_unfinished};
use super::shell::{Answer, Shell, Stop};
use super::waiting::declarations_in;
use crate::options::Settings;
use crate::report::INTERRUPTED;
use crate::screen::Screen;

/// How long a complete input waits for a line that might extend it, such as an `else`. A program at the other end of
/// the pipe may be waiting for the answer.
const LOOK_AHEAD: Duration = Duration::from_millis(50);

pub fn run(settings: &Settings) -> ExitCode {
    let lines = Lines::new();
    let mut shell = Shell::new(settings, Screen::new(false), lines.clone());
    let mut has_failed = false;
    let status = loop {
        let input = next_input(&shell, &lines);
        if !input.as_ref().is_ok_and(|input| declarations_in(input).is_some()) {
            has_failed |= shell.report_waiting().is_err();
        }
        match input.and_then(|input| shell.submit(&input)) {
            Ok(()) => {}
            Err(Stop::Failed) => has_failed = true,
            Err(Stop::Quit(status)) => break status,
        }
    };
    shell.end(status.unwrap_or(has_failed.into()))
}

fn next_input(shell: &Shell, lines: &Lines) -> Answer<String> {
    let (mut input, mut bad_line) = (String::new(), None);
    let mut buffer = lines.0.lock();
    loop {
        let needs_more = input.is_empty() || is_unfinished(&input);
        let deadline = (!needs_more).then(|| Instant::now() + LOOK_AHEAD);
        let Some(bytes) = buffer.peek(shell, deadline)? else { break };
        let line = String::from_utf8_lossy(bytes);
        if !needs_more && !extends(&input, &line) {
            break;
        }
        input += &line;
        let is_text = str::from_utf8(bytes).is_ok() && !bytes.contains(&0);
        buffer.advance(usize::MAX);
        bad_line = bad_line.or((!is_text).then_some(buffer.count));
    }
    if let Some(number) = bad_line {
        let help = "pipe UTF-8, or give a script in another encoding to `leat run`";
        return Err(shell.fail(miette!(help = help, "line {number} of standard input is not UTF-8 text")));
    }
    if is_unfinished(&input) {
        shell.fail(miette!("the input ended in an unfinished statement"));
    }
    input.truncate(input.trim_end_matches(['\r', '\n']).len());
    if input.is_empty() && buffer.is_at_end() { Err(Stop::Quit(None)) } else { Ok(input) }
}

/// Standard input, which the REPL and its scripts share a line at a time.
#[derive(Clone)]
struct Lines(Arc<Mutex<Buffer>>);

struct Buffer {
    source: BufReader<Interruptible<Stdin>>,
    /// As much of the next line as has come.
    line: Vec<u8>,
    has_ended: bool,
    /// How many lines have been taken.
    count: usize,
}

impl Lines {
    fn new() -> Lines {
        // A read this large passes by the standard library's own buffer, whose contents `Interruptible` could not see.
        let source = BufReader::with_capacity(64 << 10, Interruptible(io::stdin()));
        Lines(Arc::new(Mutex::new(Buffer { source, line: Vec::new(), has_ended: false, count: 0 })))
    }
}

impl Buffer {
    /// The next line, unless the input ends or the deadline passes first.
    fn peek(&mut self, shell: &Shell, deadline: Option<Instant>) -> Answer<Option<&[u8]>> {
        while let Err(error) = self.fill() {
            if !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) {
                shell.fail(miette!("cannot read standard input: {}", io_reason(&error)));
                return Err(Stop::Quit(Some(1)));
            } else if shell.interrupts.came_while_idle() {
                return Err(Stop::Quit(Some(INTERRUPTED)));
            } else if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                return Ok(None);
            }
        }
        Ok(Some(&*self.line).filter(|line| !line.is_empty()))
    }

    fn fill(&mut self) -> io::Result<()> {
        if !self.has_ended && !self.line.ends_with(b"\n") {
            let room = MAX_SOURCE_BYTES.saturating_sub(self.line.len());
            (&mut self.source).take(room as u64).read_until(b'\n', &mut self.line)?;
            self.has_ended = !self.line.ends_with(b"\n");
            if self.has_ended && self.line.len() >= MAX_SOURCE_BYTES {
                return Err(io::Error::other(format!("a line is longer than {} MB", MAX_SOURCE_BYTES >> 20)));
            }
        }
        Ok(())
    }

    /// Takes up to `bytes` of the line.
    fn advance(&mut self, bytes: usize) {
        self.line.drain(..bytes.min(self.line.len()));
        self.count += usize::from(self.line.is_empty());
    }

    fn is_at_end(&self) -> bool {
        self.has_ended && self.line.is_empty()
    }
}

impl Read for Lines {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut buffer = self.0.lock();
        buffer.fill()?;
        let length = buffer.line.as_slice().read(out)?;
        buffer.advance(length);
        Ok(length)
    }
}
