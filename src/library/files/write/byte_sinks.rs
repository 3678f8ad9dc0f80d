//! The sinks that turn text into bytes, and keep bytes in memory.

use std::sync::Arc;

use parking_lot::Mutex;

use super::Turn;
use super::sink::{CAPACITY, Sink, write_last};
use crate::library::files::encoding::Encoder;
use crate::library::files::errors::stream_closed;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Error, Result};

/// How many sinks or inputs may be stacked on each other. Each is a level of native recursion.
const MOST_LAYERS: usize = 64;

/// The depth of a layer on one of this depth.
pub fn deeper(depth: usize) -> Result<usize> {
    if depth < MOST_LAYERS {
        return Ok(depth + 1);
    }
    Err(Error::new("StackOverflowError", format!("more than {MOST_LAYERS} streams wrap each other")))
}

/// The sink of a `ByteArrayOutputStream`.
#[derive(Default)]
pub struct ByteSink(pub(super) Mutex<(Vec<u8>, Weight)>);

impl Sink for ByteSink {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        let (all, weight) = &mut *self.0.lock();
        [text, end].iter().for_each(|text| all.extend_from_slice(text.as_bytes()));
        weight.set(all.capacity());
        Ok(())
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        let (all, weight) = &mut *self.0.lock();
        all.extend_from_slice(bytes);
        weight.set(all.capacity());
        Ok(())
    }
}

/// Encodes text for another sink, and may hold the bytes back until it is flushed or full.
pub struct Encoding {
    /// `None` once it is closed.
    open: Mutex<Option<(Encoder, Vec<u8>)>>,
    charset: Charset,
    capacity: usize,
    is_buffered: bool,
    next: Arc<dyn Sink>,
    depth: usize,
    _weight: Weight,
}

impl Encoding {
    pub fn before(next: &Arc<dyn Sink>, charset: Charset, is_buffered: bool) -> Result<Arc<dyn Sink>> {
        // A file is flushed when a run ends, so what waits there is not lost.
        let capacity = if is_buffered && !next.hold_back() { CAPACITY } else { 0 };
        Ok(Arc::new(Encoding {
            open: Mutex::new(Some((Encoder::new(charset, false), Vec::new()))),
            charset,
            capacity,
            is_buffered,
            next: next.clone(),
            depth: deeper(next.depth())?,
            _weight: Weight::new(size_of::<Encoding>() + 2 * capacity),
        }))
    }

    fn add(&self, append: impl FnOnce(&mut Encoder, &mut Vec<u8>) -> Result<()>) -> Result<()> {
        let mut open = self.open.lock();
        let (encoder, waiting) = open.as_mut().ok_or_else(stream_closed)?;
        append(encoder, waiting)?;
        if waiting.len() < self.capacity { Ok(()) } else { self.pass_on(waiting) }
    }

    fn pass_on(&self, waiting: &mut Vec<u8>) -> Result<()> {
        if waiting.is_empty() { Ok(()) } else { self.next.write_bytes(&std::mem::take(waiting)) }
    }
}

impl Sink for Encoding {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        self.add(|encoder, waiting| [text, end].iter().try_for_each(|text| encoder.encode(text, waiting, "")))
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.add(|_, waiting| {
            waiting.extend_from_slice(bytes);
            Ok(())
        })
    }

    fn flush(&self) -> Result<()> {
        self.add(|_, waiting| self.pass_on(waiting))?;
        self.next.flush()
    }

    fn close(&self) -> Result<()> {
        let Some((_, mut waiting)) = self.open.lock().take() else { return Ok(()) };
        self.pass_on(&mut waiting).and(self.next.close())
    }

    fn turn(&self) -> Option<&Turn> {
        self.next.turn()
    }

    fn hold_back(&self) -> bool {
        self.is_buffered || self.next.hold_back()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn charset(&self) -> Option<Charset> {
        self.open.lock().as_ref().map(|_| self.charset)
    }
}

impl Drop for Encoding {
    fn drop(&mut self) {
        if let Some((_, waiting)) = self.open.get_mut().take().filter(|(_, waiting)| !waiting.is_empty()) {
            write_last(&self.next, move |next| next.write_bytes(&waiting));
        }
    }
}
