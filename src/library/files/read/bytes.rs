//! `InputStream` and its subclasses, which differ in how they are made.

use std::sync::Arc;

use super::raw::BYTES_IN_A_STEP;
use super::{Input, Reader, Style, TextReader};
use crate::library::declare::members;
use crate::library::files::write::checked_range;
use crate::library::files::{Path, ResourceKind, Writer};
use crate::library::lang::CLOSEABLE;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Array, Ctx, ElementType, Error, NativeClass, Primitive, Result, Value};

pub static INPUT_STREAM: NativeClass =
    NativeClass::new("java.io.InputStream", "A source of bytes.", &[&CLOSEABLE], &[MEMBERS])
        .declared_as("abstract class InputStream implements Closeable");
pub static FILE_INPUT_STREAM: NativeClass =
    NativeClass::new("java.io.FileInputStream", "The bytes of a file.", &[&INPUT_STREAM], &[OF_FILE])
        .declared_as("class FileInputStream extends InputStream");
pub static BYTE_ARRAY_INPUT_STREAM: NativeClass =
    NativeClass::new("java.io.ByteArrayInputStream", "The bytes of an array.", &[&INPUT_STREAM], &[OF_ARRAY])
        .declared_as("class ByteArrayInputStream extends InputStream");
pub static BUFFERED_INPUT_STREAM: NativeClass = NativeClass::new(
    "java.io.BufferedInputStream",
    "A stream that can go back to a mark.",
    &[&INPUT_STREAM],
    &[BUFFERED],
)
.declared_as("class BufferedInputStream extends InputStream");

/// The most that is copied or held back at a time, and the least that a mark reaches.
const PIECE: usize = 8 << 10;

members! {
    static MEMBERS;

    /// A stream with nothing in it.
    /// InputStream.nullInputStream().read() => -1
    /// java InputStream: InputStream nullInputStream()
    Static nullInputStream(_cx) { Reader::input_stream(Input::owned(TextReader::of_bytes(Vec::new()))) }

    /// The next byte, from 0 to 255, or -1 at the end.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.read()); } => 111
    /// java InputStream: int read() throws IOException
    /// java ByteArrayInputStream: int read()
    Method read(cx, stream: &Reader) {
        stream.input.text()?.raw_bytes(cx, 1)?.first().map_or(-1, |byte| i64::from(*byte))
    }

    /// Fills a `byte[]`, or `count` places of it from `offset`. Gives how many it filled, or -1 at the end.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.read(new byte[3])); } => 3
    /// java InputStream: int read(byte[]) throws IOException
    /// java InputStream: int read(byte[], int, int) throws IOException
    /// java ByteArrayInputStream: int read(byte[], int, int)
    Method read(cx, stream: &Reader, buffer: &Arc<Array>, offset: Option<i64>, count: Option<i64>) {
        let (places, mut text) = (checked_range(offset, count, buffer.len())?, stream.input.text()?);
        let is_over = !places.is_empty() && text.peek_bytes(cx, 1)?.is_empty();
        let ready = text.available_bytes(cx)?.min(places.len() as u64) as usize;
        if is_over { -1 } else { fill(cx, &mut text, buffer, places.start..places.start + ready)? as i64 }
    }

    /// All the bytes that are left.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.readAllBytes().length); } => 16
    /// java InputStream: byte[] readAllBytes() throws IOException
    /// java ByteArrayInputStream: byte[] readAllBytes()
    Method readAllBytes(cx, stream: &Reader) { byte_array(cx, &stream.input, usize::MAX)? }

    /// So many bytes, or all that are left if there are fewer.
    /// new ByteArrayInputStream(new byte[5]).readNBytes(2).length => 2
    /// java InputStream: byte[] readNBytes(int) throws IOException
    Method readNBytes(cx, stream: &Reader, count: i64) {
        let count = crate::platform::size(count).ok_or_else(|| Error::new("IllegalArgumentException", "len < 0"))?;
        byte_array(cx, &stream.input, count)?
    }

    /// Fills `count` places of a `byte[]` unless the stream ends first, and gives how many it filled.
    /// new ByteArrayInputStream(new byte[2]).readNBytes(new byte[5], 0, 5) => 2
    /// java InputStream: int readNBytes(byte[], int, int) throws IOException
    /// java ByteArrayInputStream: int readNBytes(byte[], int, int)
    Method readNBytes(cx, stream: &Reader, buffer: &Arc<Array>, offset: i64, count: i64) {
        fill(cx, &mut *stream.input.text()?, buffer, checked_range(Some(offset), Some(count), buffer.len())?)?
    }

    /// Passes over up to `count` bytes, and gives how many there were.
    /// new ByteArrayInputStream(new byte[2]).skip(5) => 2
    /// java InputStream: long skip(long) throws IOException
    /// java ByteArrayInputStream: long skip(long)
    Method skip(cx, stream: &Reader, count: i64) { stream.input.text()?.skip_bytes(cx, count.max(0) as u64)? }

    /// Passes over exactly `count` bytes, or throws.
    /// var in = new ByteArrayInputStream(new byte[] {7, 8}); in.skipNBytes(1); in.read() => 8
    /// java InputStream: void skipNBytes(long) throws IOException
    Method skipNBytes(cx, stream: &Reader, count: i64) {
        let count = count.max(0) as u64;
        if stream.input.text()?.skip_bytes(cx, count)? < count {
            return Err(Error::bare("EOFException"));
        }
    }

    /// How many bytes can be read without waiting.
    /// new ByteArrayInputStream(new byte[2]).available() => 2
    /// java InputStream: int available() throws IOException
    /// java ByteArrayInputStream: int available()
    Method available(cx, stream: &Reader) { stream.input.text()?.available_bytes(cx)?.min(i32::MAX as u64) }

    /// Whether `mark` and `reset` work.
    /// new ByteArrayInputStream(new byte[2]).markSupported() => true
    /// java InputStream: boolean markSupported()
    Method markSupported(_cx, stream: &Reader) { is_markable(stream) }

    /// Remembers this place, for at least the next `reach` bytes.
    /// var in = new ByteArrayInputStream(new byte[] {7, 8}); in.read(); in.mark(9); in.read(); in.reset(); in.read() => 8
    /// java InputStream: void mark(int)
    Method mark(_cx, stream: &Reader, reach: i64) {
        if let Some(mut text) = stream.input.text().ok().filter(|_| is_markable(stream)) {
            text.mark_bytes(if is_array(stream) { usize::MAX } else { PIECE.max(reach.max(0) as usize) });
        }
    }

    /// Goes back to the mark.
    /// var in = new ByteArrayInputStream(new byte[] {7, 8}); in.read(); in.reset(); in.read() => 7
    /// java InputStream: void reset() throws IOException
    /// java ByteArrayInputStream: void reset()
    Method reset(_cx, stream: &Reader) {
        if !is_markable(stream) {
            return Err(Error::new("IOException", "mark/reset not supported").help("wrap it in a BufferedInputStream"));
        }
        stream.input.text()?.reset_bytes()?
    }

    /// Copies what is left to an output stream, and gives the number of bytes.
    /// new ByteArrayInputStream(new byte[2]).transferTo(new ByteArrayOutputStream()) => 2
    /// java InputStream: long transferTo(OutputStream) throws IOException
    Method transferTo(cx, stream: &Reader, out: &Writer) { transfer(cx, &stream.input, out)? }

    /// Closes it, and the stream that it wraps. Standard input and a `ByteArrayInputStream` stay open.
    /// System.in.close(); "closed" => closed
    /// java InputStream: void close() throws IOException
    Method close(_cx, stream: &Reader) {
        if !is_array(stream) {
            stream.input.close();
        }
    }
}

members! {
    static OF_FILE;

    /// Opens a file.
    /// try (var in = new FileInputStream("data/empty.txt")) { IO.println(in.read()); } => -1
    /// java FileInputStream: new(File) throws FileNotFoundException
    /// java FileInputStream: new(String) throws FileNotFoundException
    /// leat FileInputStream: new(Path) throws FileNotFoundException
    Constructor new(cx, path: Path) {
        let input = Input::open_watched(cx, &path, Charset::Utf8, Style::Constructor, ResourceKind::Reader)?;
        Reader { class: &FILE_INPUT_STREAM, input }
    }
}

members! {
    static OF_ARRAY;

    /// Reads a copy of a `byte[]`, or of up to `count` bytes from `offset`.
    /// new ByteArrayInputStream(new byte[] {7, 8}, 1, 5).read() => 8
    /// java ByteArrayInputStream: new(byte[])
    /// java ByteArrayInputStream: new(byte[], int, int)
    Constructor new(cx, array: &Arc<Array>, offset: Option<i64>, count: Option<i64>): Reads {
        let offset = offset.unwrap_or(0).min(array.len() as i64);
        let count = count.map(|count| count.min((array.len() as i64).saturating_sub(offset)).max(0));
        let input = Input::owned(TextReader::of_bytes(part_of(cx, array, Some(offset), count)?));
        Reader { class: &BYTE_ARRAY_INPUT_STREAM, input: Arc::new(input) }
    }
}

members! {
    static BUFFERED;

    /// Wraps another stream. The buffer's size is leat's own choice.
    /// new BufferedInputStream(new ByteArrayInputStream(new byte[] {7})).read() => 7
    /// java BufferedInputStream: new(InputStream)
    /// java BufferedInputStream: new(InputStream, int)
    Constructor new(_cx, stream: &Reader, size: Option<i64>) {
        check_buffer_size(size).map(|()| Reader { class: &BUFFERED_INPUT_STREAM, input: stream.input.clone() })?
    }
}

fn is_array(stream: &Reader) -> bool {
    stream.class.is_a(&BYTE_ARRAY_INPUT_STREAM)
}

fn is_markable(stream: &Reader) -> bool {
    is_array(stream) || stream.class.is_a(&BUFFERED_INPUT_STREAM)
}

pub fn check_buffer_size(size: Option<i64>) -> Result<()> {
    if size.is_some_and(|size| size <= 0) {
        Err(Error::new("IllegalArgumentException", "Buffer size <= 0"))
    } else {
        Ok(())
    }
}

/// Fills these places unless the input ends first, and gives how many it filled.
fn fill(cx: &mut Ctx, text: &mut TextReader, buffer: &Array, places: std::ops::Range<usize>) -> Result<usize> {
    let mut at = places.start;
    while let piece @ [_, ..] = text.raw_bytes(cx, PIECE.min(places.end - at))? {
        store(buffer, at, piece)?;
        at += piece.len();
    }
    Ok(at - places.start)
}

fn store(array: &Array, start: usize, bytes: &[u8]) -> Result<()> {
    (start as i64..).zip(bytes).try_for_each(|(place, byte)| array.set(place, &Value::Int(byte.cast_signed().into())))
}

/// Copies the rest of an input, and gives the number of bytes.
pub fn transfer(cx: &mut Ctx, input: &Input, out: &Writer) -> Result<u64> {
    let (mut text, mut count) = (input.text()?, 0);
    while let piece @ [_, ..] = text.raw_bytes(cx, PIECE)? {
        out.put_bytes(cx, piece)?;
        count += piece.len() as u64;
    }
    Ok(count)
}

/// Up to `most` bytes of an input as a `byte[]`.
pub fn byte_array(cx: &mut Ctx, input: &Input, most: usize) -> Result<Array> {
    let (mut text, mut all, mut weight) = (input.text()?, Vec::new(), Weight::default());
    while let piece @ [_, ..] = text.raw_bytes(cx, most - all.len())? {
        cx.reserve(all.len() + piece.len())?;
        all.extend_from_slice(piece);
        weight.set(all.capacity());
    }
    array_of_bytes(cx, &all)
}

pub fn array_of_bytes(cx: &mut Ctx, bytes: &[u8]) -> Result<Array> {
    let array = Array::new(cx, ElementType::Primitive(Primitive::Byte), bytes.len() as i64)?;
    for (index, piece) in bytes.chunks(BYTES_IN_A_STEP).enumerate() {
        cx.tick()?;
        store(&array, index * BYTES_IN_A_STEP, piece)?;
    }
    Ok(array)
}

/// The contents of a `byte[]`.
pub fn bytes_of(cx: &mut Ctx, array: &Array) -> Result<Vec<u8>> {
    part_of(cx, array, None, None)
}

/// `count` bytes of a `byte[]` from `offset`. By default, all of them.
pub fn part_of(cx: &mut Ctx, array: &Array, offset: Option<i64>, count: Option<i64>) -> Result<Vec<u8>> {
    if array.element != ElementType::Primitive(Primitive::Byte) {
        return Err(Error::new("ClassCastException", format!("expected byte[], found {}[]", array.element.name())));
    }
    let places = checked_range(offset, count, array.len())?;
    cx.reserve(places.len())?;
    let mut bytes = Vec::with_capacity(places.len());
    for place in places {
        cx.spend(usize::from(place % BYTES_IN_A_STEP == 0))?;
        bytes.push(array.get(place as i64)?.to_int()? as u8);
    }
    Ok(bytes)
}
