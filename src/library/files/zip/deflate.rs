//! The sink that packs bytes into a zip or gzip file.

use std::sync::Arc;

use flate2::{Compress, Compression, Crc, FlushCompress, Status};
use parking_lot::Mutex;

use crate::library::files::errors::stream_closed;
use crate::library::files::write::{Sink, Turn, deeper, write_last};
use crate::memory::Weight;
use crate::value::{Error, Result};

/// About what the state of a compressor takes.
const STATE_BYTES: usize = 320 << 10;

/// Packs one entry of a zip file, or a whole gzip file.
pub struct Packer {
    /// Without one, the bytes are stored as they are.
    state: Option<(Compress, Weight)>,
    crc: Crc,
    pub size: u64,
    pub packed_size: u64,
}

impl Packer {
    pub fn new(level: Option<Compression>) -> Packer {
        let state = level.map(|level| (Compress::new(level, false), Weight::new(STATE_BYTES)));
        Packer { state, crc: Crc::new(), size: 0, packed_size: 0 }
    }

    pub fn crc(&self) -> u64 {
        self.crc.sum().into()
    }

    pub fn pack(&mut self, mut bytes: &[u8], flush: FlushCompress, out: &dyn Sink) -> Result<()> {
        self.crc.update(bytes);
        self.size += bytes.len() as u64;
        let Some((state, _)) = &mut self.state else {
            self.packed_size = self.size;
            return out.write_bytes(bytes);
        };
        let mut buffer = [0; 2048];
        loop {
            let before = state.total_in();
            let status = state.compress(bytes, &mut buffer, flush);
            let status = status.map_err(|error| Error::new("IOException", error.to_string()))?;
            let made = (state.total_out() - self.packed_size) as usize;
            (bytes, self.packed_size) = (&bytes[(state.total_in() - before) as usize..], state.total_out());
            if made > 0 {
                out.write_bytes(&buffer[..made])?;
            }
            let is_drained = bytes.is_empty() && made < buffer.len() && flush != FlushCompress::Finish;
            if is_drained || status != Status::Ok {
                return Ok(());
            }
        }
    }
}

/// What stands around the packed bytes.
pub trait Container: Send + 'static {
    fn write(&mut self, bytes: &[u8], out: &dyn Sink) -> Result<()>;

    fn flush(&mut self, _out: &dyn Sink) -> Result<()> {
        Ok(())
    }

    /// Writes the end. A second call does nothing.
    fn finish(&mut self, out: &dyn Sink) -> Result<()>;
}

pub struct PackingSink<C: Container> {
    /// `None` once it is closed.
    container: Mutex<Option<C>>,
    next: Arc<dyn Sink>,
    depth: usize,
}

impl<C: Container> PackingSink<C> {
    pub fn before(next: &Arc<dyn Sink>, container: C) -> Result<Arc<dyn Sink>> {
        let depth = deeper(next.depth())?;
        next.hold_back();
        Ok(Arc::new(PackingSink { container: Mutex::new(Some(container)), next: next.clone(), depth }))
    }

    pub fn with<T>(&self, action: impl FnOnce(&mut C, &dyn Sink) -> Result<T>) -> Result<T> {
        action(self.container.lock().as_mut().ok_or_else(stream_closed)?, &*self.next)
    }

    /// Ends the file, and leaves what it is written to open.
    pub fn finish(&self) -> Result<()> {
        self.with(|container, out| container.finish(out).and_then(|()| out.flush()))
    }
}

impl<C: Container> Sink for PackingSink<C> {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        self.with(|container, out| [text, end].iter().try_for_each(|text| container.write(text.as_bytes(), out)))
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.with(|container, out| container.write(bytes, out))
    }

    fn flush(&self) -> Result<()> {
        self.with(|container, out| container.flush(out).and_then(|()| out.flush()))
    }

    fn close(&self) -> Result<()> {
        let Some(mut container) = self.container.lock().take() else { return Ok(()) };
        container.finish(&*self.next).and(self.next.close())
    }

    fn turn(&self) -> Option<&Turn> {
        self.next.turn()
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl<C: Container> Drop for PackingSink<C> {
    fn drop(&mut self) {
        if let Some(mut container) = self.container.get_mut().take() {
            write_last(&self.next, move |next| container.finish(next));
        }
    }
}
