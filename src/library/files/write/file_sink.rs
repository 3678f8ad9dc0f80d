//! A file that is open for writing.

use std::io::{self, Write};
use std::sync::Arc;

use parking_lot::Mutex;

use super::sink::{CAPACITY, Sink};
use crate::library::files::access::{Access, Need};
use crate::library::files::descriptors::Descriptor;
use crate::library::files::encoding::Encoder;
use crate::library::files::errors::{stream_closed, transfer_error};
use crate::library::files::leaks::Ticket;
use crate::library::files::options::Options;
use crate::library::files::read::Style;
use crate::library::files::{Path, ResourceKind};
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::platform::fs::{self, File};
use crate::value::{Ctx, Error, Result, Str};

/// `None` once it is closed.
pub struct FileSink(Mutex<Option<OpenFile>>);

struct OpenFile {
    name: Str,
    file: File,
    encoder: Encoder,
    waiting: Vec<u8>,
    /// How many bytes may wait.
    capacity: usize,
    syncs: bool,
    ticket: Ticket,
    _descriptor: Descriptor,
    _weight: Weight,
}

impl FileSink {
    pub fn open(cx: &Ctx, path: &Path, charset: Charset, options: Options, style: Style) -> Result<FileSink> {
        if options.has(Options::READ) {
            return Err(Error::new("IllegalArgumentException", "READ not allowed"));
        }
        if options.has(Options::APPEND) && options.has(Options::TRUNCATE_EXISTING) {
            return Err(Error::new("IllegalArgumentException", "APPEND + TRUNCATE_EXISTING not allowed"));
        }
        let failure = |error| style.open_error(&error, path);
        let descriptor = Descriptor::take(cx).map_err(failure)?;
        let file = open_file(cx, path, options).map_err(failure)?;
        Ok(FileSink(Mutex::new(Some(OpenFile {
            name: path.text().clone(),
            file,
            encoder: Encoder::new(charset, style == Style::Files),
            waiting: Vec::new(),
            capacity: CAPACITY,
            syncs: options.has(Options::SYNC) || options.has(Options::DSYNC),
            ticket: Ticket::default(),
            _descriptor: descriptor,
            _weight: Weight::new(2 * CAPACITY),
        }))))
    }

    /// Makes each write reach the file at once, until it is asked to hold back.
    pub fn unbuffered(mut self) -> FileSink {
        self.0.get_mut().iter_mut().for_each(|open| open.capacity = 0);
        self
    }

    /// Makes it a file that the script is to close.
    pub fn watched(self, cx: &Ctx) -> Arc<dyn Sink> {
        let sink = Arc::new(self);
        let shared: Arc<dyn Sink> = sink.clone();
        if let Some(open) = &mut *sink.0.lock() {
            open.ticket = Ticket::new(cx, ResourceKind::Writer, &open.name, Some(Arc::downgrade(&shared)));
        }
        shared
    }

    fn add(&self, append: impl FnOnce(&mut OpenFile) -> Result<()>) -> Result<()> {
        let mut open = self.0.lock();
        let open = open.as_mut().ok_or_else(stream_closed)?;
        append(open)?;
        if open.waiting.len() < open.capacity { Ok(()) } else { open.flush() }
    }
}

fn open_file(cx: &Ctx, path: &Path, options: Options) -> io::Result<File> {
    let options = if options.is_empty() { Options::CREATE.with(Options::TRUNCATE_EXISTING) } else { options };
    let stops_at_link =
        [Options::CREATE_NEW, Options::NOFOLLOW_LINKS, Options::DELETE_ON_CLOSE].map(|o| options.has(o));
    let stops_at_link = stops_at_link.contains(&true);
    let real = path.admit(cx, if stops_at_link { Need::ChangeEntry } else { Need::Write })?;
    if stops_at_link && !options.has(Options::CREATE_NEW) && fs::read_link(&real).is_ok() {
        return Err(io::Error::other("it is a symbolic link, which these options do not follow"));
    }
    // Opening a named pipe would wait for a reader, past every limit.
    if Access::of(cx).is_confined() && fs::metadata(&real).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the host grants regular files only"));
    }
    let file = File::options()
        .write(true)
        .append(options.has(Options::APPEND))
        .truncate(options.has(Options::TRUNCATE_EXISTING))
        .create(options.has(Options::CREATE))
        .create_new(options.has(Options::CREATE_NEW))
        .open(&real)?;
    if options.has(Options::DELETE_ON_CLOSE) {
        fs::remove_file(&real)?;
    }
    Ok(file)
}

impl OpenFile {
    fn flush(&mut self) -> Result<()> {
        let written = self.file.write_all(&self.waiting).and_then(|()| match self.syncs {
            true => self.file.sync_data(),
            false => Ok(()),
        });
        self.waiting.clear();
        self.waiting.shrink_to(2 * CAPACITY);
        written.map_err(|error| transfer_error(&error, &self.name))
    }
}

impl Sink for FileSink {
    fn write(&self, text: &str, end: &str) -> Result<()> {
        self.add(|open| {
            [text, end].iter().try_for_each(|text| open.encoder.encode(text, &mut open.waiting, &open.name))
        })
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.add(|open| {
            open.waiting.extend_from_slice(bytes);
            Ok(())
        })
    }

    fn flush(&self) -> Result<()> {
        self.0.lock().as_mut().ok_or_else(stream_closed)?.flush()
    }

    fn close(&self) -> Result<()> {
        let Some(mut open) = self.0.lock().take() else { return Ok(()) };
        open.ticket.close();
        open.flush()
    }

    fn charset(&self) -> Option<Charset> {
        self.0.lock().as_ref().map(|open| open.encoder.charset())
    }

    fn hold_back(&self) -> bool {
        self.0.lock().iter_mut().for_each(|open| open.capacity = CAPACITY);
        true
    }
}

impl Drop for FileSink {
    fn drop(&mut self) {
        if let Some(open) = self.0.get_mut() {
            let flushed = open.flush();
            open.ticket.leak(flushed.as_ref().err());
        }
    }
}
