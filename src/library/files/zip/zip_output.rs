//! `ZipOutputStream`. It never goes back, so the sizes of a deflated entry follow its contents.

use std::sync::Arc;

use flate2::{Compression, FlushCompress};

use super::deflate::{Container, Packer, PackingSink};
use super::entry::{DEFLATED, Entry, METHODS, STORED, check_length, check_method, dos_time};
use super::{DATA_DESCRIPTOR, HAS_DESCRIPTOR, IS_UTF8, LOCAL_HEADER, SEE_ZIP64, faulty};
use crate::library::call_static;
use crate::library::declare::members;
use crate::library::files::write::OUTPUT_STREAM;
use crate::library::files::{Sink, Writer};
use crate::library::text::Charset;
use crate::library::time::LocalDateTime;
use crate::memory::Weight;
use crate::value::{Ctx, Error, NativeClass, Result, Str, Value};

pub static ZIP_OUTPUT_STREAM: NativeClass = NativeClass::new(
    "java.util.zip.ZipOutputStream",
    "Writes a zip file, one entry after another.",
    &[&OUTPUT_STREAM],
    &[MEMBERS, METHODS],
)
.declared_as("class ZipOutputStream extends OutputStream");

const CENTRAL_HEADER: u64 = 0x0201_4B50;
const END: u64 = 0x0605_4B50;
const ZIP64_END: u64 = 0x0606_4B50;
const ZIP64_LOCATOR: u64 = 0x0706_4B50;
/// The versions of the format that brought deflate and Zip64.
const VERSION: u64 = 20;
const ZIP64_VERSION: u64 = 45;

#[derive(Default)]
struct Zip {
    method: u64,
    level: Compression,
    comment: Str,
    current: Option<Current>,
    /// How many bytes the closed entries take.
    written: u64,
    names: foldhash::HashSet<Str>,
    directory: Vec<u8>,
    is_finished: bool,
    weight: Weight,
}

struct Current {
    entry: Arc<Entry>,
    packer: Packer,
    /// The fields that both its headers have after the version.
    flags_method_time: [(u64, usize); 3],
    header_length: u64,
}

/// Each number in so many bytes, lowest first. One that does not fit gives all ones, which points to Zip64.
fn record(fields: &[(u64, usize)]) -> Vec<u8> {
    let bytes = |&(number, width): &(u64, usize)| {
        number.min(u64::MAX >> (64 - 8 * width)).to_le_bytes().into_iter().take(width)
    };
    fields.iter().flat_map(bytes).collect()
}

/// The extra field that holds those of the numbers which do not fit 32 bits.
fn zip64_field(numbers: &[u64]) -> Vec<u8> {
    let wide = Vec::from_iter(numbers.iter().filter(|number| **number >= SEE_ZIP64).map(|number| (*number, 8)));
    if wide.is_empty() { Vec::new() } else { [record(&[(1, 2), (8 * wide.len() as u64, 2)]), record(&wide)].concat() }
}

impl Zip {
    fn open_entry(&mut self, entry: Arc<Entry>, now: Option<LocalDateTime>, out: &dyn Sink) -> Result<()> {
        self.close_entry(out)?;
        if self.is_finished {
            return Err(Error::new("IOException", "write beyond end of stream"));
        }
        let mut facts = entry.facts.lock();
        let method = *facts.method.get_or_insert(self.method);
        facts.time = facts.time.or(now);
        let (crc, size) = match (facts.crc, facts.size.or(facts.packed_size)) {
            _ if method != STORED => (0, 0),
            (Some(crc), Some(size)) => (crc, size),
            _ => return Err(faulty("STORED entry missing size, compressed size, or crc-32")),
        };
        (facts.method, facts.packed_size) =
            if method == STORED { (facts.method, Some(size)) } else { (Some(DEFLATED), None) };
        if !self.names.insert(entry.name.clone()) {
            return Err(faulty(format!("duplicate entry: {}", entry.name)));
        }
        let (flags, method) = if method == STORED { (IS_UTF8, STORED) } else { (IS_UTF8 | HAS_DESCRIPTOR, DEFLATED) };
        let flags_method_time = [(flags, 2), (method, 2), (facts.time.map_or(0, dos_time), 4)];
        drop(facts);
        let extra = zip64_field(&[size, size]);
        let header = [
            &record(&[(LOCAL_HEADER.into(), 4), (if extra.is_empty() { VERSION } else { ZIP64_VERSION }, 2)]),
            &record(&flags_method_time),
            &record(&[(crc, 4), (size, 4), (size, 4), (entry.name.len() as u64, 2), (extra.len() as u64, 2)]),
            entry.name.as_bytes(),
            &extra,
        ]
        .concat();
        let packer = Packer::new((method == DEFLATED).then_some(self.level));
        self.current = Some(Current { entry, packer, flags_method_time, header_length: header.len() as u64 });
        out.write_bytes(&header)
    }

    fn close_entry(&mut self, out: &dyn Sink) -> Result<()> {
        let Some(Current { entry, mut packer, flags_method_time, header_length }) = self.current.take() else {
            return Ok(());
        };
        packer.pack(&[], FlushCompress::Finish, out)?;
        let (offset, crc, Packer { size, packed_size, .. }) = (self.written, packer.crc(), packer);
        self.written += header_length + packed_size;
        let is_stored = flags_method_time[1].0 == STORED;
        if !is_stored {
            let width = if size.max(packed_size) >= SEE_ZIP64 { 8 } else { 4 };
            let descriptor = record(&[(DATA_DESCRIPTOR.into(), 4), (crc, 4), (packed_size, width), (size, width)]);
            self.written += descriptor.len() as u64;
            out.write_bytes(&descriptor)?;
        }
        entry.settle([crc, packed_size, size], is_stored)?;
        let (extra, comment) = (zip64_field(&[size, packed_size, offset]), entry.facts.lock().comment.clone());
        let (version, comment) = (if extra.is_empty() { VERSION } else { ZIP64_VERSION }, comment.unwrap_or_default());
        self.directory.extend(record(&[(CENTRAL_HEADER, 4), (version, 2), (version, 2)]));
        self.directory.extend(record(&flags_method_time));
        self.directory.extend(record(&[(crc, 4), (packed_size, 4), (size, 4)]));
        self.directory.extend(record(&[entry.name.len(), extra.len(), comment.len()].map(|length| (length as u64, 2))));
        // Its disk and its attributes are zero.
        self.directory.extend(record(&[(0, 8), (offset, 4)]));
        self.directory.extend([entry.name.as_bytes(), &extra, comment.as_bytes()].concat());
        self.weight.set(self.directory.capacity() + 2 * size_of::<Str>() * self.names.capacity());
        Ok(())
    }
}

impl Container for Zip {
    fn write(&mut self, bytes: &[u8], out: &dyn Sink) -> Result<()> {
        match &mut self.current {
            _ if bytes.is_empty() => Ok(()),
            Some(current) => current.packer.pack(bytes, FlushCompress::None, out),
            None => Err(faulty("no current ZIP entry").help("call `putNextEntry` first")),
        }
    }

    fn finish(&mut self, out: &dyn Sink) -> Result<()> {
        self.close_entry(out)?;
        if std::mem::replace(&mut self.is_finished, true) {
            return Ok(());
        }
        let (count, length, start) = (self.names.len() as u64, self.directory.len() as u64, self.written);
        out.write_bytes(&self.directory)?;
        if count >= 0xFFFF || length.max(start) >= SEE_ZIP64 {
            out.write_bytes(&record(&[(ZIP64_END, 4), (44, 8), (ZIP64_VERSION, 2), (ZIP64_VERSION, 2), (0, 8)]))?;
            out.write_bytes(&record(&[(count, 8), (count, 8), (length, 8), (start, 8)]))?;
            out.write_bytes(&record(&[(ZIP64_LOCATOR, 4), (0, 4), (start + length, 8), (1, 4)]))?;
        }
        let comment = self.comment.as_bytes();
        let end = [(END, 4), (0, 4), (count, 2), (count, 2), (length, 4), (start, 4), (comment.len() as u64, 2)];
        out.write_bytes(&[&record(&end), comment].concat())
    }
}

fn with_zip(cx: &mut Ctx, stream: &Writer, action: impl FnOnce(&mut Zip, &dyn Sink) -> Result<()>) -> Result<()> {
    stream.send(cx, |_| stream.sink_as::<PackingSink<Zip>>()?.with(action))
}

members! {
    static MEMBERS;

    /// Wraps a stream. Names are always written in UTF-8, and marked so.
    /// var bytes = new ByteArrayOutputStream(); new ZipOutputStream(bytes).close(); bytes.size() => 22
    /// java ZipOutputStream: new(OutputStream)
    /// java ZipOutputStream: new(OutputStream, Charset)
    Constructor new(_cx, stream: &Writer, _charset: Option<Charset>) {
        Writer::new(&ZIP_OUTPUT_STREAM, PackingSink::before(&stream.sink, Zip { method: DEFLATED, ..Zip::default() })?)
    }

    /// Ends any entry, and starts this one. What is written next is its contents.
    /// var entry = new ZipEntry("a"); new ZipOutputStream(new ByteArrayOutputStream()).putNextEntry(entry); entry.getMethod() => 8
    /// java ZipOutputStream: void putNextEntry(ZipEntry) throws IOException
    Method putNextEntry(cx, stream: &Writer, entry: Arc<Entry>) {
        let now = LocalDateTime::of_value(&call_static(cx, "LocalDateTime", "now", &[])?);
        with_zip(cx, stream, |zip, out| zip.open_entry(entry, now, out))?
    }

    /// Ends the entry, which then knows its sizes.
    /// var entry = new ZipEntry("a"); var zip = new ZipOutputStream(new ByteArrayOutputStream()); zip.putNextEntry(entry); zip.write(7); zip.closeEntry(); entry.getSize() => 1
    /// java ZipOutputStream: void closeEntry() throws IOException
    Method closeEntry(cx, stream: &Writer) { with_zip(cx, stream, Zip::close_entry)? }

    /// Ends the zip file, and leaves the stream that it wraps open.
    /// var bytes = new ByteArrayOutputStream(); new ZipOutputStream(bytes).finish(); bytes.size() => 22
    /// java ZipOutputStream: void finish() throws IOException
    Method finish(cx, stream: &Writer) { stream.send(cx, |_| stream.sink_as::<PackingSink<Zip>>()?.finish())? }

    /// Sets the method of the entries that choose none.
    /// new ZipOutputStream(new ByteArrayOutputStream()).setMethod(ZipOutputStream.STORED); "done" => done
    /// java ZipOutputStream: void setMethod(int)
    Method setMethod(cx, stream: &Writer, method: i64) {
        with_zip(cx, stream, |zip, _| check_method(method).map(|method| zip.method = method))?
    }

    /// Sets how hard later entries are compressed, from 0 to 9. The default is -1.
    /// new ZipOutputStream(new ByteArrayOutputStream()).setLevel(9); "done" => done
    /// java ZipOutputStream: void setLevel(int)
    Method setLevel(cx, stream: &Writer, level: i64) {
        let level = match level {
            -1 => Ok(Compression::default()),
            0..=9 => Ok(Compression::new(level as u32)),
            _ => Err(Error::new("IllegalArgumentException", "invalid compression level")),
        };
        with_zip(cx, stream, |zip, _| level.map(|level| zip.level = level))?
    }

    /// Sets the comment of the whole file.
    /// var bytes = new ByteArrayOutputStream(); try (var zip = new ZipOutputStream(bytes)) { zip.setComment("ab"); } bytes.size() => 24
    /// java ZipOutputStream: void setComment(String)
    Method setComment(cx, stream: &Writer, comment: &Value) {
        let comment = if comment.is_null() { Str::default() } else { cx.show(comment)? };
        with_zip(cx, stream, |zip, _| check_length(&comment, "ZIP file comment").map(|comment| zip.comment = comment))?
    }
}
