//! Something open for reading, shared by the readers and streams that are stacked on it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::{Mutex, MutexGuard};

use super::{TextReader, interruptible};
use crate::library::files::access::Need;
use crate::library::files::descriptors::Descriptor;
use crate::library::files::errors::{constructor_error, path_error, stream_closed};
use crate::library::files::leaks::Ticket;
use crate::library::files::{Path, ResourceKind};
use crate::library::text::Charset;
use crate::value::{Ctx, Error, Items, Result};

pub struct Input {
    text: Arc<Mutex<TextReader>>,
    closed: AtomicBool,
    /// Standard input belongs to the host, and outlives each use of it.
    is_borrowed: bool,
    /// How many inputs lie below it.
    #[cfg_attr(not(feature = "zip"), allow(dead_code))]
    depth: usize,
}

/// Which of Java's two file libraries a call belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `Files`: an exception class for each cause, and text that cannot be converted is an error.
    Files,
    /// A constructor of `java.io`: `FileNotFoundException` for every cause, and such text is replaced.
    Constructor,
}

impl Style {
    pub fn open_error(self, error: &io::Error, path: &Path) -> Error {
        if self == Style::Files { path_error(error, path) } else { constructor_error(error, path) }
    }
}

impl Input {
    pub fn open(cx: &Ctx, path: &Path, charset: Charset, style: Style) -> Result<Input> {
        let opened = path.admit(cx, Need::Read).and_then(|real| {
            let descriptor = Descriptor::take(cx)?;
            let (source, metadata) = interruptible::open(&real)?;
            // `Files` opens a folder, and fails at the first read.
            if style == Style::Constructor && metadata.is_dir() {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, "Is a directory"));
            }
            Ok((descriptor.reading(source), if metadata.is_file() { metadata.len() } else { 0 }))
        });
        let (source, size) = opened.map_err(|error| style.open_error(&error, path))?;
        let mut text = TextReader::new(path.text().clone(), source);
        (text.charset, text.strict, text.bytes_left) = (charset, style == Style::Files, size);
        Ok(Input::owned(text))
    }

    /// Opens a file that the script is to close.
    pub fn open_watched(
        cx: &Ctx,
        path: &Path,
        charset: Charset,
        style: Style,
        kind: ResourceKind,
    ) -> Result<Arc<Input>> {
        let input = Input::open(cx, path, charset, style)?;
        input.text.lock().ticket = Ticket::new(cx, kind, path.text(), None);
        Ok(Arc::new(input))
    }

    pub fn owned(text: TextReader) -> Input {
        Input { text: Arc::new(Mutex::new(text)), closed: AtomicBool::new(false), is_borrowed: false, depth: 0 }
    }

    pub fn borrowed(text: Arc<Mutex<TextReader>>) -> Input {
        text.lock().strict = true;
        Input { text, closed: AtomicBool::new(false), is_borrowed: true, depth: 0 }
    }

    /// An input of the bytes that the unpacker makes from this one's.
    #[cfg(feature = "zip")]
    pub fn unpacked_by(&self, unpacker: impl super::Unpacker) -> Result<Arc<Input>> {
        let mut text = TextReader::new(self.text()?.name.clone(), Box::new(io::empty()));
        text.unpacker = Some(Box::new(unpacker));
        Ok(Arc::new(Input { depth: crate::library::files::write::deeper(self.depth)?, ..Input::owned(text) }))
    }

    pub fn decode_as(&self, charset: Option<Charset>) {
        if let Some(charset) = charset {
            self.text.lock().decode_as(charset);
        }
    }

    /// Chooses between an error and U+FFFD for undecodable bytes.
    pub fn set_strict(&self, strict: bool) -> Result<()> {
        self.text().map(|mut text| text.strict = strict)
    }

    pub fn is_borrowed(&self) -> bool {
        self.is_borrowed
    }

    /// The text, if it is still open.
    #[inline]
    pub fn text(&self) -> Result<MutexGuard<'_, TextReader>> {
        if self.is_closed() { Err(stream_closed()) } else { Ok(self.text.lock()) }
    }

    #[inline]
    pub fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    pub fn all_lines(&self, cx: &mut Ctx) -> Result<Items> {
        let (mut text, mut lines) = (self.text()?, Items::default());
        while let Some(line) = text.line(cx)? {
            cx.tick()?;
            lines.push(line);
        }
        Ok(lines)
    }

    pub fn close(&self) {
        if !self.closed.swap(true, Relaxed) && !self.is_borrowed {
            self.text.lock().close();
        }
    }
}
