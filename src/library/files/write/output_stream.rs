//! `OutputStream` and its subclasses, which differ in how they are made.

use std::sync::Arc;

use super::byte_sinks::{ByteSink, Encoding};
use super::sink::NullSink;
use super::writer::{ENDING, Writer};
use super::{FileSink, Sink};
use crate::library::declare::members;
use crate::library::files::Path;
use crate::library::files::options::Options;
use crate::library::files::read::{Style, array_of_bytes, bytes_of, check_buffer_size, part_of};
use crate::library::lang::CLOSEABLE;
use crate::library::text::Charset;
use crate::value::{Array, Ctx, Error, NativeClass, Result, Value};

pub static OUTPUT_STREAM: NativeClass =
    NativeClass::new("java.io.OutputStream", "A place for bytes to go.", &[&CLOSEABLE], &[MEMBERS, ENDING])
        .declared_as("abstract class OutputStream implements Closeable");
pub static FILE_OUTPUT_STREAM: NativeClass =
    NativeClass::new("java.io.FileOutputStream", "Writes bytes to a file at once.", &[&OUTPUT_STREAM], &[TO_FILE])
        .declared_as("class FileOutputStream extends OutputStream");
pub static BUFFERED_OUTPUT_STREAM: NativeClass =
    NativeClass::new("java.io.BufferedOutputStream", "Holds bytes back until a flush.", &[&OUTPUT_STREAM], &[BUFFERED])
        .declared_as("class BufferedOutputStream extends OutputStream");
pub static BYTE_ARRAY_OUTPUT_STREAM: NativeClass = NativeClass::new(
    "java.io.ByteArrayOutputStream",
    "Keeps its bytes in memory.",
    &[&OUTPUT_STREAM],
    &[TO_ARRAY, WHOLE],
)
.declared_as("class ByteArrayOutputStream extends OutputStream");

members! {
    static MEMBERS;

    /// A stream that drops all it is given.
    /// OutputStream.nullOutputStream().write(1); "done" => done
    /// java OutputStream: OutputStream nullOutputStream()
    Static nullOutputStream(_cx) {
        Writer::new(&OUTPUT_STREAM, Encoding::before(&(Arc::new(NullSink) as Arc<dyn Sink>), Charset::Utf8, false)?)
    }

    /// Writes one byte or a `byte[]`; or `count` bytes from `offset`.
    /// System.out.write(65) => A
    /// java OutputStream: void write(byte[]) throws IOException
    /// java OutputStream: void write(int) throws IOException
    /// java OutputStream: void write(byte[], int, int) throws IOException
    /// java PrintStream, ByteArrayOutputStream: void write(int)
    /// java PrintStream, ByteArrayOutputStream: void write(byte[], int, int)
    Method write(cx, stream: &Writer, bytes: &Value, offset: Option<i64>, count: Option<i64>) {
        match bytes {
            Value::Array(array) => part_of(cx, array, offset, count).and_then(|bytes| stream.put_bytes(cx, &bytes))?,
            byte => stream.put_bytes(cx, &[byte.to_int()? as u8])?,
        }
    }
}

members! {
    pub static WHOLE;

    /// Writes a `byte[]`.
    /// System.out.writeBytes(new byte[] {65, 66}) => AB
    /// java PrintStream, ByteArrayOutputStream: void writeBytes(byte[])
    Method writeBytes(cx, stream: &Writer, bytes: &Arc<Array>) {
        bytes_of(cx, bytes).and_then(|bytes| stream.put_bytes(cx, &bytes))?
    }
}

members! {
    static TO_FILE;

    /// Opens a file and empties it, unless the last argument is `true`.
    /// try (var out = new FileOutputStream("fos.txt")) { out.write(65); } Files.readString(Path.of("fos.txt")) => A
    /// java FileOutputStream: new(File) throws FileNotFoundException
    /// java FileOutputStream: new(String) throws FileNotFoundException
    /// java FileOutputStream: new(File, boolean) throws FileNotFoundException
    /// java FileOutputStream: new(String, boolean) throws FileNotFoundException
    /// leat FileOutputStream: new(Path) throws FileNotFoundException
    /// leat FileOutputStream: new(Path, boolean) throws FileNotFoundException
    Constructor new(cx, path: Path, append: Option<bool>) {
        let options = if append == Some(true) { Options::CREATE.with(Options::APPEND) } else { Options::default() };
        let sink = FileSink::open(cx, &path, Charset::Utf8, options, Style::Constructor)?;
        Writer::new(&FILE_OUTPUT_STREAM, sink.unbuffered().watched(cx))
    }
}

members! {
    static BUFFERED;

    /// Wraps another stream. The buffer's size is leat's own choice.
    /// var bytes = new ByteArrayOutputStream(); new BufferedOutputStream(bytes).close(); bytes.size() => 0
    /// java BufferedOutputStream: new(OutputStream)
    /// java BufferedOutputStream: new(OutputStream, int)
    Constructor new(_cx, stream: &Writer, size: Option<i64>) {
        check_buffer_size(size)?;
        Writer::new(&BUFFERED_OUTPUT_STREAM, Encoding::before(&stream.sink, Charset::Utf8, true)?)
    }
}

members! {
    static TO_ARRAY;

    /// An empty one. A capacity has no effect.
    /// new ByteArrayOutputStream().size() => 0
    /// java ByteArrayOutputStream: new()
    /// java ByteArrayOutputStream: new(int)
    Constructor new(_cx, capacity: Option<i64>): Pure {
        if let Some(capacity @ ..0) = capacity {
            return Err(Error::new("IllegalArgumentException", format!("Negative initial size: {capacity}")));
        }
        Writer::new(&BYTE_ARRAY_OUTPUT_STREAM, Arc::new(ByteSink::default()))
    }

    /// How many bytes it holds.
    /// var out = new ByteArrayOutputStream(); out.write(7); out.size() => 1
    /// java ByteArrayOutputStream: int size()
    Method size(_cx, stream: &Writer): Reads { stream.sink_as::<ByteSink>()?.0.lock().0.len() }

    /// A copy of its bytes.
    /// var out = new ByteArrayOutputStream(); out.write(7); out.toByteArray()[0] => 7
    /// java ByteArrayOutputStream: byte[] toByteArray()
    Method toByteArray(cx, stream: &Writer): Reads { contents(cx, stream).and_then(|bytes| array_of_bytes(cx, &bytes))? }

    /// Its bytes as text in a charset. Without one, it is UTF-8.
    /// var out = new ByteArrayOutputStream(); out.write(233); out.toString(StandardCharsets.ISO_8859_1) => é
    /// java ByteArrayOutputStream: String toString(Charset)
    /// java ByteArrayOutputStream: String toString(String) throws UnsupportedEncodingException
    Method toString(cx, stream: &Writer, charset: Charset): Reads { charset.decode_lossy(&contents(cx, stream)?) }

    /// Writes its bytes to another stream.
    /// var out = new ByteArrayOutputStream(); out.write(65); out.writeTo(System.out) => A
    /// java ByteArrayOutputStream: void writeTo(OutputStream) throws IOException
    Method writeTo(cx, stream: &Writer, other: &Writer) {
        contents(cx, stream).and_then(|bytes| other.put_bytes(cx, &bytes))?
    }

    /// Forgets its bytes.
    /// var out = new ByteArrayOutputStream(); out.write(7); out.reset(); out.size() => 0
    /// java ByteArrayOutputStream: void reset()
    Method reset(_cx, stream: &Writer): Writes { *stream.sink_as::<ByteSink>()?.0.lock() = Default::default(); }
}

/// A copy of the bytes of a `ByteArrayOutputStream`.
pub(super) fn contents(cx: &mut Ctx, stream: &Writer) -> Result<Vec<u8>> {
    let kept = &stream.sink_as::<ByteSink>()?.0;
    let length = kept.lock().0.len();
    cx.reserve(length).map(|()| kept.lock().0.clone())
}
