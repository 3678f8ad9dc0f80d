//! `ZipInputStream`, which goes from one local header to the next and never sees the directory at the end.

use std::sync::Arc;

use super::entry::{DEFLATED, Entry, Facts, STORED, time_of_dos};
use super::inflate::{Contents, bytes, numbers};
use super::{DATA_DESCRIPTOR, HAS_DESCRIPTOR, IS_ENCRYPTED, LOCAL_HEADER, SEE_ZIP64, faulty, little_endian};
use crate::library::declare::members;
use crate::library::files::read::{INPUT_STREAM, Unpacker};
use crate::library::files::{Input, Reader};
use crate::library::text::Charset;
use crate::value::{Ctx, Error, NativeClass, Result, Str};

pub static ZIP_INPUT_STREAM: NativeClass = NativeClass::new(
    "java.util.zip.ZipInputStream",
    "Reads the entries of a zip file in turn. It seems to end with each entry.",
    &[&INPUT_STREAM],
    &[MEMBERS],
)
.declared_as("class ZipInputStream extends InputStream");

pub struct Entries {
    input: Arc<Input>,
    charset: Charset,
    current: Option<Current>,
}

struct Current {
    entry: Arc<Entry>,
    contents: Contents,
    /// If a descriptor follows the contents, the least width of the sizes in it.
    descriptor: Option<u64>,
}

impl Entries {
    /// Reads only this entry, whose header has been passed.
    pub fn only(input: Arc<Input>, entry: Arc<Entry>) -> Result<Entries> {
        let contents = contents_of(&entry.facts.lock())?;
        let current = Current { contents, entry, descriptor: None };
        Ok(Entries { input, charset: Charset::Utf8, current: Some(current) })
    }

    fn close_entry(&mut self, cx: &mut Ctx) -> Result<()> {
        let mut buffer = vec![0; 8 << 10];
        while self.read(cx, &mut buffer)? > 0 {}
        Ok(())
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Arc<Entry>>> {
        self.close_entry(cx)?;
        let input = &mut *self.input.text()?;
        if !input.peek_bytes(cx, 4)?.starts_with(&LOCAL_HEADER.to_le_bytes()) {
            return Ok(None);
        }
        let [_, flags, method, time, crc, mut packed_size, mut size, name_length, extra_length] =
            numbers(cx, input, [6, 2, 2, 4, 4, 4, 4, 2, 2])?;
        let name = text_of(bytes(cx, input, name_length)?, flags, self.charset);
        let wide = zip64_field(bytes(cx, input, extra_length)?);
        if let Some(wide) = wide.filter(|wide| wide.len() >= 16 && (size == SEE_ZIP64 || packed_size == SEE_ZIP64)) {
            (size, packed_size) = (little_endian(&wide[..8]), little_endian(&wide[8..16]));
        }
        let descriptor = (flags & HAS_DESCRIPTOR != 0).then_some(if wide.is_some() { 8 } else { 4 });
        if flags & IS_ENCRYPTED != 0 {
            return Err(faulty("encrypted ZIP entry not supported"));
        } else if descriptor.is_some() && method != DEFLATED {
            return Err(faulty("only DEFLATED entries can have EXT descriptor").help("`ZipFile` can read it"));
        }
        let [crc, packed_size, size] = [crc, packed_size, size].map(|stated| descriptor.is_none().then_some(stated));
        let facts = Facts { method: Some(method), crc, packed_size, size, time: time_of_dos(time), comment: None };
        let (contents, entry) = (contents_of(&facts)?, Entry::new(name, facts));
        self.current = Some(Current { entry: entry.clone(), contents, descriptor });
        Ok(Some(entry))
    }
}

fn contents_of(facts: &Facts) -> Result<Contents> {
    match facts.method {
        Some(STORED) => Ok(Contents::stored(facts.size.unwrap_or(0))),
        Some(DEFLATED) => Ok(Contents::deflated()),
        _ => Err(faulty("invalid compression method").help("an entry must be stored or deflated")),
    }
}

/// A name or a comment, which is in UTF-8 if the entry's flags say so.
pub fn text_of(bytes: &[u8], flags: u64, charset: Charset) -> Str {
    if flags & super::IS_UTF8 != 0 { Charset::Utf8 } else { charset }.decode_lossy(bytes).into()
}

fn zip64_field(mut extra: &[u8]) -> Option<&[u8]> {
    loop {
        let (tag, length) = extra.split_off(..4)?.split_at(2);
        let field = extra.split_off(..little_endian(length) as usize)?;
        if little_endian(tag) == 1 {
            return Some(field);
        }
    }
}

impl Unpacker for Entries {
    fn read(&mut self, cx: &mut Ctx, buffer: &mut [u8]) -> Result<usize> {
        let Some(current) = &mut self.current else { return Ok(0) };
        let input = &mut *self.input.text()?;
        if let count @ 1.. = current.contents.read(cx, input, buffer)? {
            return Ok(count);
        }
        let Some(Current { entry, contents, descriptor }) = self.current.take() else { return Ok(0) };
        if let Some(width) = descriptor {
            let is_signed = input.peek_bytes(cx, 4)?.starts_with(&DATA_DESCRIPTOR.to_le_bytes());
            let width = if contents.size.max(contents.packed_size) >= SEE_ZIP64 { 8 } else { width };
            let [_, stated @ ..] = numbers(cx, input, [if is_signed { 4 } else { 0 }, 4, width, width])?;
            entry.settle(stated, false)?;
        }
        entry.settle([contents.crc(), contents.packed_size, contents.size], true).map(|()| 0)
    }

    fn close(&mut self) {
        self.input.close();
    }
}

fn move_on<T>(stream: &Reader, action: impl FnOnce(&mut Entries) -> Result<T>) -> Result<T> {
    action(stream.input.text()?.restart().ok_or_else(|| Error::new("ClassCastException", "expected ZipInputStream"))?)
}

members! {
    static MEMBERS;

    /// Wraps a stream. The charset is that of names which are not marked as UTF-8.
    /// new ZipInputStream(new ByteArrayInputStream(new byte[0])).read() => -1
    /// java ZipInputStream: new(InputStream)
    /// java ZipInputStream: new(InputStream, Charset)
    Constructor new(_cx, stream: &Reader, charset: Option<Charset>) {
        let entries = Entries { input: stream.input.clone(), charset: charset.unwrap_or_default(), current: None };
        Reader { class: &ZIP_INPUT_STREAM, input: stream.input.unpacked_by(entries)? }
    }

    /// Moves on to the next entry and gives it, or `null` after the last.
    /// new ZipInputStream(new ByteArrayInputStream(new byte[0])).getNextEntry() => null
    /// java ZipInputStream: ZipEntry getNextEntry() throws IOException
    Method getNextEntry(cx, stream: &Reader) { move_on(stream, |entries| entries.next(cx))? }

    /// Passes over the rest of the entry.
    /// new ZipInputStream(new ByteArrayInputStream(new byte[0])).closeEntry(); "done" => done
    /// java ZipInputStream: void closeEntry() throws IOException
    Method closeEntry(cx, stream: &Reader) { move_on(stream, |entries| entries.close_entry(cx))? }
}
