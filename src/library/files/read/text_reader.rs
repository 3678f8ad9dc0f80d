//! A window of decoded text that slides over a source of bytes.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use memchr::{memchr_iter, memchr2};

use super::Unpacker;
use crate::library::files::encoding::{Undecodable, decode, marked_charset, may_become_mark};
use crate::library::files::errors::{read_error, stream_closed};
use crate::library::files::leaks::Ticket;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result, Str, Value};

/// Reads start small, for the sake of small files and short circuits, and double up to the most.
const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 64 << 10;

/// How much read text stays in the window, for a regex to look back at.
const LOOK_BEHIND: usize = 64;

pub struct TextReader {
    pub(super) name: Str,
    /// `None` once it is closed.
    source: Option<Box<dyn Read + Send>>,
    /// It is read in the place of `source`.
    pub(super) unpacker: Option<Box<dyn Unpacker>>,
    /// How many more bytes the source is known to have.
    pub(in crate::library::files) bytes_left: u64,
    pub(super) ticket: Ticket,
    pub(super) charset: Charset,
    /// Whether undecodable bytes are an error. Otherwise they become U+FFFD.
    pub(super) strict: bool,
    /// Whether a byte-order mark may still come.
    pub(super) at_start: bool,
    /// The bytes in `undecoded` have been read but are not text yet.
    pub(super) bytes: Vec<u8>,
    pub(super) undecoded: Range<usize>,
    /// Like `mark`, in `bytes`.
    pub(super) byte_mark: Option<(usize, usize)>,
    text: String,
    /// How much of `text` has been handed out.
    position: usize,
    /// A position to come back to, and how far reading may go before it is forgotten.
    mark: Option<(usize, usize)>,
    /// Whether a line ended in `\r` at the very end of `text`, so that a `\n` may belong to it.
    owes_newline: bool,
    lines: LineCount,
    fills: u64,
    /// Whether `text` is all there is, as for a string.
    is_whole: bool,
    pub(super) weight: Weight,
}

impl TextReader {
    /// Strict UTF-8 from `source`, which errors call `name`.
    pub fn new(name: Str, source: Box<dyn Read + Send>) -> TextReader {
        TextReader {
            name,
            source: Some(source),
            unpacker: None,
            bytes_left: 0,
            ticket: Ticket::default(),
            charset: Charset::Utf8,
            strict: true,
            at_start: true,
            bytes: Vec::new(),
            undecoded: 0..0,
            byte_mark: None,
            text: String::new(),
            position: 0,
            mark: None,
            owes_newline: false,
            lines: LineCount::default(),
            fills: 0,
            is_whole: false,
            weight: Weight::default(),
        }
    }

    pub fn of_text(text: &str) -> TextReader {
        let empty = TextReader::new("string".into(), Box::new(std::io::empty()));
        TextReader {
            text: text.into(),
            mark: Some((0, usize::MAX)),
            is_whole: true,
            weight: Weight::new(text.len()),
            ..empty
        }
    }

    /// Sets the charset, unless a byte-order mark has already chosen one.
    pub fn decode_as(&mut self, charset: Charset) {
        if self.at_start || !matches!(self.charset, Charset::Utf16Le | Charset::Utf16Be) {
            self.charset = charset;
        }
    }

    /// The next line without its end, which is `\n`, `\r\n` or `\r`.
    #[inline]
    pub fn line(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let Some(length) = self.line_length(cx)? else { return Ok(None) };
        let line = self.unread()[..length].into();
        self.position += length;
        match &self.text.as_bytes()[self.position..] {
            [b'\r', b'\n', ..] => self.position += 2,
            [b'\r'] => (self.position, self.owes_newline) = (self.position + 1, true),
            [_, ..] => self.position += 1,
            [] => {}
        }
        Ok(Some(line))
    }

    /// Brings the rest of the current line into [`TextReader::unread`] and measures it.
    #[inline]
    pub fn line_length(&mut self, cx: &mut Ctx) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            let unread = &self.text.as_bytes()[self.position..];
            if let Some(end) = memchr2(b'\n', b'\r', &unread[searched..]) {
                return Ok(Some(searched + end));
            }
            searched = unread.len();
            if !self.fill(cx)? {
                return Ok((searched > 0).then_some(searched));
            }
        }
    }

    /// The text that has been decoded but not handed out.
    #[inline]
    pub fn unread(&self) -> &str {
        &self.text[self.position..]
    }

    /// The unread text with a little of what came before it, and where in that it starts.
    pub fn window(&self) -> (&str, usize) {
        (&self.text, self.position)
    }

    /// The window is the same for as long as this count is.
    pub fn fills(&self) -> u64 {
        self.fills
    }

    /// Hands out the first `length` bytes of [`TextReader::unread`].
    pub fn advance(&mut self, length: usize) {
        self.position += length;
    }

    /// Whether any text is left, which may take a read to find out.
    pub fn has_more(&mut self, cx: &mut Ctx) -> Result<bool> {
        Ok(!self.unread().is_empty() || self.fill(cx)?)
    }

    pub fn rest(&mut self, cx: &mut Ctx) -> Result<Value> {
        while self.fill(cx)? {}
        cx.reserve(self.unread().len())?;
        let rest = self.unread().into();
        self.position = self.text.len();
        Ok(rest)
    }

    /// Adds to the unread text. `false` means that the source has ended.
    pub fn fill(&mut self, cx: &mut Ctx) -> Result<bool> {
        if self.is_whole {
            return Ok(false);
        }
        self.fills += 1;
        self.discard_read_text();
        let known = self.text.len();
        let mut has_ended = false;
        loop {
            let fault = self.decode(cx, has_ended)?;
            if self.text.len() > known && std::mem::take(&mut self.owes_newline) && self.text[known..].starts_with('\n')
            {
                self.text.remove(known);
            }
            // The text before a fault is handed out first.
            match fault {
                _ if self.text.len() > known => return Ok(true),
                Some(fault) => return Err(fault.into_error(&self.name)),
                None if has_ended => return Ok(false),
                None => has_ended = !self.read_bytes(cx)?,
            }
        }
    }

    fn discard_read_text(&mut self) {
        self.mark = self.mark.filter(|(mark, reach)| self.position - mark <= *reach);
        let needed = self.mark.map_or(self.position, |(mark, _)| mark);
        let discarded = self.text.floor_char_boundary(needed.saturating_sub(LOOK_BEHIND));
        self.mark = self.mark.map(|(mark, reach)| (mark - discarded, reach));
        self.text.drain(..discarded);
        self.position -= discarded;
    }

    fn decode(&mut self, cx: &mut Ctx, has_ended: bool) -> Result<Option<Undecodable>> {
        let bytes = &self.bytes[self.undecoded.clone()];
        if bytes.is_empty() || self.at_start && !has_ended && may_become_mark(bytes) {
            return Ok(None);
        }
        if self.text.capacity() - self.text.len() < bytes.len() {
            cx.reserve(2 * self.text.len() + bytes.len())?;
        }
        if std::mem::take(&mut self.at_start)
            && let Some((charset, length)) = marked_charset(bytes)
        {
            (self.charset, self.undecoded.start) = (charset, self.undecoded.start + length);
        }
        let known = self.text.len();
        let is_faulty = loop {
            let stop = decode(self.charset, &self.bytes[self.undecoded.clone()], has_ended, &mut self.text);
            self.undecoded.start += stop.used;
            if stop.bad == 0 || self.strict {
                break stop.bad > 0;
            }
            self.undecoded.start += stop.bad;
            self.text.push(char::REPLACEMENT_CHARACTER);
        };
        self.lines.add(&self.text.as_bytes()[known..]);
        self.weight.set(self.text.capacity() + self.bytes.capacity());
        let line = self.lines.ends + 1;
        Ok(is_faulty.then(|| Undecodable { charset: self.charset, line, byte: self.bytes[self.undecoded.start] }))
    }

    /// Adds to the undecoded bytes. `false` means that the source has ended.
    pub(super) fn read_bytes(&mut self, cx: &mut Ctx) -> Result<bool> {
        let source = self.source.as_mut().ok_or_else(stream_closed)?;
        let Range { start, end } = self.undecoded;
        self.byte_mark = self.byte_mark.filter(|(mark, reach)| start - mark <= *reach);
        let needed = self.byte_mark.map_or(start, |(mark, _)| mark);
        if needed > 0 {
            self.bytes.copy_within(needed..end, 0);
        }
        let kept = end - needed;
        (self.undecoded, self.byte_mark) = (start - needed..kept, self.byte_mark.map(|(_, reach)| (0, reach)));
        if end == self.bytes.len() {
            let size = (2 * end).clamp(FIRST_READ, LARGEST_READ).max(kept + FIRST_READ / 2);
            cx.reserve(if size > LARGEST_READ { size } else { 0 })?;
            self.bytes.resize(size, 0);
            self.weight.set(self.text.capacity() + self.bytes.capacity());
        }
        let count = loop {
            cx.poll()?;
            let room = &mut self.bytes[kept..];
            match &mut self.unpacker {
                Some(unpacker) => break cx.with_stack(|cx| unpacker.read(cx, room))?,
                None => match source.read(room) {
                    Ok(count) => break count,
                    Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                    Err(error) => return Err(read_error(&error, &self.name)),
                },
            }
        };
        self.undecoded.end = self.bytes.len().min(kept + count);
        self.bytes_left = self.bytes_left.saturating_sub(count as u64);
        Ok(count > 0)
    }

    /// Remembers the position for at least `reach` characters.
    pub fn mark(&mut self, reach: usize) {
        self.mark = Some((self.position, reach.saturating_mul(4).max(FIRST_READ)));
    }

    pub fn reset(&mut self) -> Result<()> {
        let (mark, _) = self.mark.ok_or_else(|| Error::new("IOException", "Stream not marked"))?;
        self.owes_newline &= mark == self.position;
        self.position = mark;
        Ok(())
    }

    /// Releases the source and the buffers.
    pub fn close(&mut self) {
        self.ticket.close();
        self.unpacker.iter_mut().for_each(|unpacker| unpacker.close());
        *self = TextReader { source: None, ..TextReader::new(self.name.clone(), Box::new(std::io::empty())) };
    }
}

/// For the readers of data files, which find the encoding themselves.
#[cfg(feature = "data")]
impl TextReader {
    pub fn name(&self) -> &Str {
        &self.name
    }

    /// Whether it has decoded nothing yet, and has been given no charset.
    pub fn is_undecoded(&self) -> bool {
        self.at_start && !self.is_whole && self.charset == Charset::Utf8
    }

    /// Reads bytes as they are. It fails with `WouldBlock` where a pipe has none for now.
    pub fn read_undecoded(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let waiting = (&self.bytes[self.undecoded.clone()]).read(buffer)?;
        self.undecoded.start += waiting;
        self.source.as_mut().filter(|_| waiting == 0).map_or(Ok(waiting), |source| source.read(buffer))
    }
}

/// Counts line ends in a text that comes in pieces.
#[derive(Default)]
struct LineCount {
    ends: u64,
    after_return: bool,
}

impl LineCount {
    fn add(&mut self, piece: &[u8]) {
        let lone_returns = memchr_iter(b'\r', piece).filter(|at| piece.get(at + 1) != Some(&b'\n')).count();
        let counted_before = usize::from(self.after_return && piece.starts_with(b"\n"));
        self.ends += (memchr_iter(b'\n', piece).count() + lone_returns - counted_before) as u64;
        self.after_return = piece.last().map_or(self.after_return, |last| *last == b'\r');
    }
}
