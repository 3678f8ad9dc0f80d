//! `Writer` and its subclasses, which differ in how they are made.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::byte_sinks::Encoding;
use super::output_stream::{BYTE_ARRAY_OUTPUT_STREAM, contents};
use super::sink::{Buffer, NullSink, Sink, StringSink};
use super::{FileSink, PRINT_STREAM, PRINT_WRITER, printed};
use crate::library::declare::{Held, NonNull, members};
use crate::library::files::Path;
use crate::library::files::options::Options;
use crate::library::files::read::{BYTES_IN_A_STEP, Style, check_buffer_size, historical_name};
use crate::library::lang::CLOSEABLE;
use crate::library::text::Charset;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Str, Value};

/// The most that goes at once to a sink that may compress it, which no limit can interrupt.
const PIECE: usize = 64 << 10;

/// Any writer or output stream. One that wraps another writes to its sink, at most through a buffer.
pub struct Writer {
    class: &'static NativeClass,
    pub(in crate::library::files) sink: Arc<dyn Sink>,
    pub(super) flushes_lines: bool,
    /// The two printing classes do not throw `IOException`. They remember it here.
    pub(super) has_failed: AtomicBool,
}

impl Writer {
    pub fn new(class: &'static NativeClass, sink: Arc<dyn Sink>) -> Writer {
        Writer { class, sink, flushes_lines: false, has_failed: AtomicBool::new(false) }
    }

    pub fn print_stream(sink: Arc<dyn Sink>) -> Writer {
        Writer::new(&PRINT_STREAM, sink)
    }

    pub fn put(&self, cx: &mut Ctx, text: &str, end: &str) -> Result<()> {
        cx.reserve(text.len())?;
        let mut rest = text;
        while rest.len() > PIECE && self.sink.depth() > 0 {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(PIECE));
            cx.spend(PIECE / BYTES_IN_A_STEP).and_then(|()| self.send(cx, |sink| sink.write(piece, "")))?;
            rest = after;
        }
        self.send(cx, |sink| sink.write(rest, end))
    }

    pub fn put_bytes(&self, cx: &mut Ctx, bytes: &[u8]) -> Result<()> {
        cx.reserve(bytes.len())?;
        for piece in bytes.chunks(if self.sink.depth() > 0 { PIECE } else { usize::MAX }) {
            cx.spend(piece.len() / BYTES_IN_A_STEP).and_then(|()| self.send(cx, |sink| sink.write_bytes(piece)))?;
        }
        Ok(())
    }

    /// Its sink, for a member that only one class has.
    pub fn sink_as<T: Sink>(&self) -> Result<&T> {
        let refusal = || Error::new("ClassCastException", format!("a {} cannot do this", self.class.simple_name()));
        (&*self.sink as &dyn Any).downcast_ref().ok_or_else(refusal)
    }

    /// Uses the sink when its turn has come.
    #[inline]
    pub(in crate::library::files) fn send(
        &self,
        cx: &mut Ctx,
        action: impl FnOnce(&dyn Sink) -> Result<()>,
    ) -> Result<()> {
        self.report(match self.sink.turn() {
            Some(turn) => turn.take(cx, || action(&*self.sink)),
            None => action(&*self.sink),
        })
    }

    /// What the script learns of an outcome.
    fn report(&self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if error.is("IOException") && (self.class.is_a(&PRINT_WRITER) || self.is_print_stream()) => {
                self.has_failed.store(true, Relaxed);
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub fn is_print_stream(&self) -> bool {
        self.class.is_a(&PRINT_STREAM)
    }
}

impl Native for Writer {
    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        match self.class.is_a(&STRING_WRITER).then(|| self.sink.contents()).flatten() {
            Some(contents) => cx.write(out, &contents),
            None if self.class.is_a(&BYTE_ARRAY_OUTPUT_STREAM) => {
                *out += &Charset::Utf8.decode_lossy(&contents(cx, self)?);
                Ok(())
            }
            None => {
                *out += &format!("{}@{:x}", self.class.name, self.hash_code(cx)?);
                Ok(())
            }
        }
    }
}

pub static WRITER: NativeClass =
    NativeClass::new("java.io.Writer", "A place for text to go.", &[&CLOSEABLE], &[MEMBERS, APPENDING, ENDING])
        .declared_as("abstract class Writer implements Closeable");
pub static BUFFERED_WRITER: NativeClass =
    NativeClass::new("java.io.BufferedWriter", "A writer that holds text back until a flush.", &[&WRITER], &[BUFFERED])
        .declared_as("class BufferedWriter extends Writer");
pub static STRING_WRITER: NativeClass =
    NativeClass::new("java.io.StringWriter", "A writer whose `toString` is all its text.", &[&WRITER], &[TO_STRING])
        .declared_as("class StringWriter extends Writer");
pub static OUTPUT_STREAM_WRITER: NativeClass = NativeClass::new(
    "java.io.OutputStreamWriter",
    "A writer that turns text into bytes for an output stream.",
    &[&WRITER],
    &[TO_BYTES],
)
.declared_as("class OutputStreamWriter extends Writer");
pub static FILE_WRITER: NativeClass =
    NativeClass::new("java.io.FileWriter", "A writer to a file.", &[&OUTPUT_STREAM_WRITER], &[TO_FILE])
        .declared_as("class FileWriter extends OutputStreamWriter");

members! {
    static MEMBERS;

    /// A writer that drops all it is given.
    /// Writer.nullWriter().write("gone"); "done" => done
    /// java Writer: Writer nullWriter()
    Static nullWriter(_cx) { Writer::new(&WRITER, Buffer::before(&(Arc::new(NullSink) as Arc<dyn Sink>))) }

    /// Writes a string, a `char[]` or one character's code; or `count` characters from `offset`.
    /// var w = new StringWriter(); w.write("stream", 1, 3); w => tre
    /// java Writer: void write(String) throws IOException
    /// java Writer: void write(char[]) throws IOException
    /// java Writer: void write(int) throws IOException
    /// java Writer: void write(String, int, int) throws IOException
    /// java Writer: void write(char[], int, int) throws IOException
    /// java PrintWriter, StringWriter: void write(String)
    /// java PrintWriter: void write(char[])
    /// java PrintWriter, StringWriter: void write(int)
    /// java PrintWriter, StringWriter: void write(String, int, int)
    /// java PrintWriter, StringWriter: void write(char[], int, int)
    /// leat Writer: void write(Object) throws IOException
    Method write(cx, writer: &Writer, text: NonNull, offset: Option<i64>, count: Option<i64>) {
        let text = match text.0 {
            Value::Int(code) => cx.show(&Value::Char(*code as u32))?,
            text => printed(cx, text)?,
        };
        writer.put(cx, &part(text, offset, count)?, "")?
    }
}

members! {
    pub static APPENDING;

    /// Writes a character or text, or the text from `start` to `end`, and gives this writer.
    /// new StringWriter().append("mill").append('!') => mill!
    /// java Writer: Writer append(CharSequence) throws IOException
    /// java Writer: Writer append(char) throws IOException
    /// java Writer: Writer append(CharSequence, int, int) throws IOException
    /// java PrintWriter: PrintWriter append(CharSequence)
    /// java PrintWriter: PrintWriter append(char)
    /// java PrintWriter: PrintWriter append(CharSequence, int, int)
    /// java StringWriter: StringWriter append(CharSequence)
    /// java StringWriter: StringWriter append(char)
    /// java StringWriter: StringWriter append(CharSequence, int, int)
    /// java PrintStream: PrintStream append(CharSequence)
    /// java PrintStream: PrintStream append(char)
    /// java PrintStream: PrintStream append(CharSequence, int, int)
    /// leat Writer: Writer append(Object) throws IOException
    /// leat PrintStream: PrintStream append(Object)
    Method append(cx, writer: Held<Writer>, text: &Value, start: Option<i64>, end: Option<i64>) {
        let count = start.zip(end).map(|(start, end)| end.saturating_sub(start));
        let text = part(cx.show(text)?, start, count)?;
        writer.put(cx, &text, "")?;
        writer.value
    }
}

members! {
    pub static ENDING;

    /// Passes on all that is held back.
    /// var w = new PrintWriter(System.out); w.print("now"); w.flush() => now
    /// java Writer, OutputStream: void flush() throws IOException
    /// java PrintWriter, StringWriter, PrintStream: void flush()
    Method flush(cx, writer: &Writer) { writer.send(cx, |sink| sink.flush())? }

    /// Flushes and closes it, and what it wraps. `System.out` and `System.err` are only flushed.
    /// var w = new PrintWriter(System.out); w.print("last"); w.close() => last
    /// java Writer, OutputStream: void close() throws IOException
    /// java PrintWriter, PrintStream: void close()
    Method close(cx, writer: &Writer) { writer.send(cx, |sink| sink.close())? }
}

members! {
    static BUFFERED;

    /// Wraps another writer. The buffer's size is leat's own choice.
    /// var s = new StringWriter(); try (var w = new BufferedWriter(s)) { w.write("a"); } s => a
    /// java BufferedWriter: new(Writer)
    /// java BufferedWriter: new(Writer, int)
    Constructor new(_cx, writer: &Writer, size: Option<i64>) {
        check_buffer_size(size)?;
        Writer::new(&BUFFERED_WRITER, Buffer::before(&writer.sink))
    }

    /// Writes a line end.
    /// var s = new StringWriter(); try (var w = new BufferedWriter(s)) { w.newLine(); } s.toString().length() => 1
    /// java BufferedWriter: void newLine() throws IOException
    Method newLine(cx, writer: &Writer) { writer.put(cx, "", "\n")? }
}

members! {
    static TO_STRING;

    /// An empty one.
    /// new StringWriter().append("a").toString() => a
    /// java StringWriter: new()
    /// java StringWriter: new(int)
    Constructor new(_cx, _capacity: Option<i64>) { Writer::new(&STRING_WRITER, Arc::new(StringSink::default())) }
}

members! {
    static TO_BYTES;

    /// Encodes text, as UTF-8 unless told otherwise. A character that the charset lacks becomes `?`.
    /// try (var w = new OutputStreamWriter(System.out)) { w.write("a"); } => a
    /// java OutputStreamWriter: new(OutputStream)
    /// java OutputStreamWriter: new(OutputStream, Charset)
    /// java OutputStreamWriter: new(OutputStream, String) throws UnsupportedEncodingException
    Constructor new(_cx, stream: &Writer, charset: Option<Charset>) {
        Writer::new(&OUTPUT_STREAM_WRITER, Encoding::before(&stream.sink, charset.unwrap_or_default(), true)?)
    }

    /// The old name of its charset, or `null` once it is closed.
    /// new OutputStreamWriter(System.out).getEncoding() => UTF8
    /// java OutputStreamWriter: String getEncoding()
    Method getEncoding(_cx, writer: &Writer) { writer.sink.charset().map(historical_name) }
}

members! {
    static TO_FILE;

    /// Opens a file and empties it, unless the last argument is `true`. A charset may come before that.
    /// try (var w = new FileWriter("fw.txt")) { w.write("a"); } Files.readString(Path.of("fw.txt")) => a
    /// java FileWriter: new(File) throws IOException
    /// java FileWriter: new(String) throws IOException
    /// java FileWriter: new(File, Charset) throws IOException
    /// java FileWriter: new(File, boolean) throws IOException
    /// java FileWriter: new(String, Charset) throws IOException
    /// java FileWriter: new(String, boolean) throws IOException
    /// java FileWriter: new(File, Charset, boolean) throws IOException
    /// java FileWriter: new(String, Charset, boolean) throws IOException
    /// leat FileWriter: new(Path) throws IOException
    /// leat FileWriter: new(Path, Charset) throws IOException
    /// leat FileWriter: new(dynamic, String) throws IOException
    /// leat FileWriter: new(Path, boolean) throws IOException
    /// leat FileWriter: new(Path, Charset, boolean) throws IOException
    /// leat FileWriter: new(dynamic, String, boolean) throws IOException
    Constructor new(cx, path: Path, charset: Option<&Value>, append: Option<bool>) {
        let (charset, append) = match charset {
            Some(Value::Bool(append)) => (None, *append),
            _ => (charset.map(Charset::of).transpose()?, append == Some(true)),
        };
        let options = if append { Options::CREATE.with(Options::APPEND) } else { Options::default() };
        Writer::new(&FILE_WRITER, open_for_constructor(cx, &path, charset.unwrap_or_default(), options)?)
    }
}

pub(super) fn open_for_constructor(cx: &Ctx, path: &Path, charset: Charset, options: Options) -> Result<Arc<dyn Sink>> {
    Ok(FileSink::open(cx, path, charset, options, Style::Constructor)?.watched(cx))
}

fn part(text: Str, offset: Option<i64>, count: Option<i64>) -> Result<Str> {
    if offset.is_none() {
        return Ok(text);
    }
    let range = checked_range(offset, count, text.chars().count())?;
    Ok(text.chars().skip(range.start).take(range.len()).collect::<String>().into())
}

/// `count` places from `offset`, which must lie within `length`. By default, all of them.
pub fn checked_range(offset: Option<i64>, count: Option<i64>, length: usize) -> Result<Range<usize>> {
    let offset = offset.unwrap_or(0);
    let count = count.unwrap_or((length as i64).saturating_sub(offset));
    if offset < 0 || count < 0 || offset.saturating_add(count) > length as i64 {
        let message = format!("Range [{offset}, {offset} + {count}) out of bounds for length {length}");
        return Err(Error::new("IndexOutOfBoundsException", message));
    }
    Ok(offset as usize..(offset + count) as usize)
}
