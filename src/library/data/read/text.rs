//! From a file, standard input or a reader to text: gzip is unpacked, and the encoding is found.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::read::MultiGzDecoder;
use parking_lot::Mutex;

use crate::library::data::report::{FileName, Finding};
use crate::library::declare::Argument;
use crate::library::files::for_data::{decode, marked_charset, open, read_error, unchecked};
use crate::library::files::{Input, Path, Reader};
use crate::library::system::Console;
use crate::library::text::Charset;
use crate::value::{Ctx, Error, Result, Str, Value};

/// How much of a file decides how all of it is read.
pub const SAMPLE_BYTES: usize = 1 << 20;
/// How many of a pipe's pauses, of a few milliseconds each, are sat out to fill the sample.
const SAMPLE_PAUSES: u32 = 200;
const READ_BYTES: usize = 64 << 10;

/// Files that are often taken for text, by their first bytes.
const OTHER_FORMATS: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a workbook or a zip archive"),
    (b"\xD0\xCF\x11\xE0", "an Excel 97 workbook"),
    (b"PAR1\x15", "a Parquet file"),
    (b"%PDF-", "a PDF file"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd"),
    (b"\xFD7zXZ", "compressed with xz"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

/// What a script asks to read.
#[derive(Clone)]
pub enum Location {
    File(Path),
    StandardInput,
    Reader(Arc<Input>),
}

impl Argument<'_> for Location {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        Ok(match value {
            Value::Str(text) if &**text == "-" => Location::StandardInput,
            _ if let Some(reader) = value.native::<Reader>() => Location::Reader(reader.input.clone()),
            _ => Location::File(Path::from_value(cx, value)?),
        })
    }
}

/// The service that tells a command line how far the latest data file has been read.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<std::sync::Weak<Meter>>>);

#[cfg_attr(not(feature = "cli"), expect(dead_code))]
struct Meter {
    name: Str,
    /// That of a regular file.
    size: Option<u64>,
    read: AtomicU64,
}

#[cfg(feature = "cli")]
impl Progress {
    /// `orders.csv 42%`, while a file is open.
    pub fn describe(&self) -> Option<String> {
        let meter = self.0.lock().upgrade()?;
        let read = meter.read.load(Relaxed);
        Some(match meter.size.filter(|size| *size > 0) {
            Some(size) => format!("{} {}%", meter.name, (read.saturating_mul(100) / size).min(100)),
            None => format!("{} {} MB", meter.name, read / 1_000_000),
        })
    }
}

/// Why a read has stopped.
pub enum Flow {
    Full,
    /// A pipe has nothing more for now.
    Paused,
    Ended,
    /// What follows is not text.
    Faulty(Finding),
}

pub struct Text {
    pub file: FileName,
    /// Present if the same text can be read again.
    pub path: Option<Path>,
    pub input: Arc<Input>,
    is_owned: bool,
    /// `None` for a reader that has its own encoding.
    bytes: Option<Box<dyn Read + Send>>,
    buffer: Vec<u8>,
    /// How many bytes at the start of the buffer are not text yet.
    undecoded: usize,
    charset: Charset,
    is_guessed: bool,
    is_ascii: bool,
    is_compressed: bool,
    at_start: bool,
}

/// The bytes of an input as they are.
struct Undecoded(Arc<Input>, Arc<Meter>);

impl Read for Undecoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.text().map_err(|_| io::Error::other("Stream closed"))?.read_undecoded(buffer)?;
        self.1.read.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}

impl Text {
    pub fn open(cx: &mut Ctx, location: &Location, charset: Option<Charset>) -> Result<Text> {
        let (input, size) = match location {
            Location::File(path) => open(cx, path).map_err(unchecked)?,
            Location::StandardInput => (Arc::new(Console::of(cx).input()?), None),
            Location::Reader(input) => (input.clone(), None),
        };
        let (name, is_undecoded) =
            input.text().map(|text| (text.name().clone(), text.is_undecoded())).map_err(unchecked)?;
        let meter = Arc::new(Meter { name: name.clone(), size, read: AtomicU64::new(0) });
        cx.services.get::<Progress>().inspect(|progress| *progress.0.lock() = Arc::downgrade(&meter));
        let path = if let Location::File(path) = location { Some(path) } else { None };
        Ok(Text {
            file: FileName { name, site: cx.site },
            path: path.filter(|_| size.is_some()).cloned(),
            is_owned: path.is_some(),
            bytes: is_undecoded.then(|| Box::new(Undecoded(input.clone(), meter)) as _),
            input,
            buffer: vec![0; if is_undecoded { READ_BYTES } else { 0 }],
            undecoded: 0,
            charset: charset.unwrap_or_default(),
            is_guessed: charset.is_none(),
            is_ascii: true,
            is_compressed: false,
            at_start: true,
        })
    }

    /// For `explain`: `gzip, UTF-8`.
    pub fn encoding(&self) -> String {
        let charset = if self.bytes.is_some() { self.charset.name() } else { "text from a reader" };
        format!("{}{charset}", if self.is_compressed { "gzip, " } else { "" })
    }

    /// Reads until `out` has `length` bytes. A slow pipe gets about a second for that, and then gives what it has.
    /// The second value tells whether that is all there is.
    pub fn sample(&mut self, cx: &mut Ctx, out: &mut String, length: usize) -> Result<bool> {
        let (known, mut pauses) = (out.len(), 0);
        loop {
            match self.read(cx, out, length)? {
                Flow::Paused if out.len() == known => {}
                Flow::Paused if pauses < SAMPLE_PAUSES => pauses += 1,
                Flow::Paused | Flow::Full => return Ok(false),
                Flow::Ended => return Ok(true),
                Flow::Faulty(finding) => {
                    return Err(self.file.error(1 + u64::from(super::line_ends(out.as_bytes())), finding));
                }
            }
        }
    }

    /// Appends text until `out` has at least `length` bytes.
    pub fn read(&mut self, cx: &mut Ctx, out: &mut String, length: usize) -> Result<Flow> {
        while out.len() < length {
            cx.poll()?;
            if out.capacity() - out.len() < READ_BYTES {
                cx.reserve(out.len())?;
            }
            let flow = if self.bytes.is_some() { self.read_bytes(out)? } else { self.read_reader(cx, out)? };
            if !matches!(flow, Flow::Full) {
                return Ok(flow);
            }
        }
        Ok(Flow::Full)
    }

    fn read_reader(&mut self, cx: &mut Ctx, out: &mut String) -> Result<Flow> {
        let mut reader = self.input.text().map_err(unchecked)?;
        if !reader.has_more(cx).map_err(unchecked)? {
            return Ok(Flow::Ended);
        }
        let piece = &reader.unread()[..reader.unread().floor_char_boundary(READ_BYTES)];
        out.push_str(if std::mem::take(&mut self.at_start) { piece.trim_start_matches('\u{feff}') } else { piece });
        let length = piece.len();
        reader.advance(length);
        Ok(Flow::Full)
    }

    fn read_bytes(&mut self, out: &mut String) -> Result<Flow> {
        let Some(bytes) = &mut self.bytes else { return Ok(Flow::Ended) };
        let count = match bytes.read(&mut self.buffer[self.undecoded..]) {
            Ok(count) => count,
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                return Ok(Flow::Paused);
            }
            Err(error) => return self.failure(&error),
        };
        self.undecoded += count;
        if self.at_start {
            if count > 0 && self.undecoded < 5 && !self.buffer[..self.undecoded].ends_with(b"\n") {
                return Ok(Flow::Full);
            }
            if let Some(flow) = self.recognise() {
                return Ok(flow);
            }
        }
        Ok(match self.decode(out, count == 0) {
            Some(finding) => Flow::Faulty(finding),
            None if count == 0 => Flow::Ended,
            None => Flow::Full,
        })
    }

    fn failure(&self, error: &io::Error) -> Result<Flow, Error> {
        let is_damage =
            matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof);
        if self.is_compressed && is_damage {
            let cause = format!("the gzip data is damaged or cut short ({error})");
            return Ok(Flow::Faulty(Finding::new(cause, "copy or download the file again")));
        }
        Err(unchecked(read_error(error, &self.file.name)))
    }

    /// Looks at the first bytes. `None` means that they are text.
    fn recognise(&mut self) -> Option<Flow> {
        let start = &self.buffer[..self.undecoded];
        if start.starts_with(b"\x1F\x8B") && !std::mem::replace(&mut self.is_compressed, true) {
            let packed = Cursor::new(start.to_vec()).chain(self.bytes.take()?);
            (self.bytes, self.undecoded) = (Some(Box::new(MultiGzDecoder::new(packed)) as _), 0);
            return Some(Flow::Full);
        }
        if let Some((_, format)) = OTHER_FORMATS.iter().find(|(mark, _)| start.starts_with(mark)) {
            let advice = "save it as CSV or JSON in UTF-8, plain or compressed with gzip";
            return Some(Flow::Faulty(Finding::new(format!("this is {format}"), advice)));
        }
        let unmarked = match start {
            _ if !self.is_guessed => None,
            [(1..), 0, (1..), 0, ..] => Some((Charset::Utf16Le, 0)),
            [0, (1..), 0, (1..), ..] => Some((Charset::Utf16Be, 0)),
            _ => None,
        };
        if let Some((charset, mark)) = marked_charset(start).or(unmarked) {
            (self.charset, self.is_guessed) = (charset, false);
            self.discard(mark);
        }
        self.at_start = false;
        None
    }

    fn decode(&mut self, out: &mut String, is_last: bool) -> Option<Finding> {
        const ADVICE: &str = "save it as UTF-8, or name its encoding, as in Map.of(\"charset\", \"windows-1252\")";
        loop {
            let bytes = &self.buffer[..self.undecoded];
            if self.is_guessed && self.charset == Charset::Windows1252 && !could_be_western(bytes) {
                return Some(Finding::new("from here on the file is neither UTF-8 nor Windows-1252 text", ADVICE));
            }
            let stop = decode(self.charset, bytes, is_last, out);
            self.is_ascii = self.is_ascii && bytes[..stop.used].is_ascii();
            self.discard(stop.used);
            match stop.bad {
                0 => return None,
                _ if self.is_guessed && self.is_ascii && self.charset == Charset::Utf8 => {
                    self.charset = Charset::Windows1252;
                }
                _ => {
                    let cause = format!("the byte 0x{:02X} is not {} text", self.buffer[0], self.charset.name());
                    return Some(Finding::new(cause, ADVICE));
                }
            }
        }
    }

    fn discard(&mut self, count: usize) {
        self.buffer.copy_within(count..self.undecoded, 0);
        self.undecoded -= count;
    }
}

/// Western text has its accents among plain letters, and they seldom happen to form UTF-8.
fn could_be_western(bytes: &[u8]) -> bool {
    let (mut as_utf8, mut others) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        as_utf8 += chunk.valid().bytes().filter(|byte| *byte >= 0xC0).count();
        others += chunk.invalid().len();
    }
    let is_word = |run: &&[u8]| run.len() >= 4 && run.iter().any(|byte| *byte != run[0]);
    let in_words: usize = bytes.split(u8::is_ascii).filter(is_word).map(<[u8]>::len).sum();
    as_utf8 * 4 <= others && in_words * 2 <= others
}

impl Drop for Text {
    fn drop(&mut self) {
        if self.is_owned {
            self.input.close();
        }
    }
}
