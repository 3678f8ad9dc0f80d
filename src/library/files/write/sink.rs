//! Where a writer's text goes, and the sinks that keep it in memory.

use std::any::Any;
use std::sync::Arc;

use parking_lot::Mutex;

use super::Turn;
use crate::library::files::errors::stream_closed;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Result, Value};

/// How much a buffer holds before it passes its text on.
pub const CAPACITY: usize = 8 << 10;

/// The end of a chain of writers. No sink runs script code, so one can be flushed as it is dropped.
pub trait Sink: Any + Send + Sync {
    /// Writes `text` and then `end`, with nothing from another thread between them.
    fn write(&self, text: &str, end: &str) -> Result<()>;

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.write(&String::from_utf8_lossy(bytes), "")
    }

    fn flush(&self) -> Result<()> {
        Ok(())
    }

    fn close(&self) -> Result<()> {
        self.flush()
    }

    /// The lock to take before using it, if it leads to a sink that other runs may keep busy for long.
    fn turn(&self) -> Option<&Turn> {
        None
    }

    /// Asks it to use a buffer of its own, so that another in front of it would add nothing. Tells whether it will.
    fn hold_back(&self) -> bool {
        false
    }

    /// How many sinks lie behind it.
    fn depth(&self) -> usize {
        0
    }

    /// The charset of the bytes that it makes, if it has a choice.
    fn charset(&self) -> Option<Charset> {
        None
    }

    /// All that was written, if this sink keeps it.
    fn contents(&self) -> Option<Value> {
        None
    }
}

/// The sink of a `StringWriter`.
#[derive(Default)]
pub struct StringSink(Mutex<(String, Weight)>);

impl Sink for StringSink {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        let (all, weight) = &mut *self.0.lock();
        all.extend([text, end]);
        weight.set(all.capacity());
        Ok(())
    }

    fn contents(&self) -> Option<Value> {
        Some(self.0.lock().0.as_str().into())
    }
}

/// The sink of `Writer.nullWriter()`.
pub struct NullSink;

impl Sink for NullSink {
    fn write(&self, _text: &str, _end: &str) -> Result<()> {
        Ok(())
    }
}

/// Holds text back from another sink until it is flushed or full.
pub struct Buffer {
    /// `None` once it is closed.
    waiting: Mutex<Option<(String, Weight)>>,
    next: Arc<dyn Sink>,
}

impl Buffer {
    pub fn before(next: &Arc<dyn Sink>) -> Arc<dyn Sink> {
        if next.hold_back() {
            return next.clone();
        }
        Arc::new(Buffer { waiting: Mutex::new(Some(Default::default())), next: next.clone() })
    }

    fn pass_on(&self, waiting: &mut String) -> Result<()> {
        self.next.write(&std::mem::take(waiting), "")
    }
}

impl Sink for Buffer {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        let mut open = self.waiting.lock();
        let (waiting, weight) = open.as_mut().ok_or_else(stream_closed)?;
        waiting.extend([text, end]);
        weight.set(waiting.capacity().min(2 * CAPACITY));
        if waiting.len() < CAPACITY { Ok(()) } else { self.pass_on(waiting) }
    }

    fn flush(&self) -> Result<()> {
        self.pass_on(&mut self.waiting.lock().as_mut().ok_or_else(stream_closed)?.0)?;
        self.next.flush()
    }

    fn close(&self) -> Result<()> {
        let Some((mut waiting, _)) = self.waiting.lock().take() else { return Ok(()) };
        self.pass_on(&mut waiting).and(self.next.close())
    }

    fn turn(&self) -> Option<&Turn> {
        self.next.turn()
    }

    fn hold_back(&self) -> bool {
        true
    }

    fn depth(&self) -> usize {
        self.next.depth() + 1
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let Some((waiting, _)) = self.waiting.get_mut().take().filter(|(waiting, _)| !waiting.is_empty()) else {
            return;
        };
        write_last(&self.next, move |next| next.write(&waiting, ""));
    }
}

/// Writes what a dropped sink still held, where no limit could end a wait.
pub fn write_last(next: &Arc<dyn Sink>, write: impl FnOnce(&dyn Sink) -> Result<()> + Send + 'static) {
    let kept = next.clone();
    let write = move || _ = write(&*kept);
    match next.turn() {
        Some(turn) => turn.take_or_leave(write),
        None => write(),
    }
}
