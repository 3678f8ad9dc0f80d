//! `Reader` and its subclasses, which differ in how they are made.

use std::sync::Arc;

use super::{INPUT_STREAM, Input, Style, TextReader, check_buffer_size, line_stream};
use crate::library::collections::unmodifiable_list;
use crate::library::declare::{NonNull, members};
use crate::library::files::write::checked_range;
use crate::library::files::{Path, ResourceKind, Writer};
use crate::library::lang::CLOSEABLE;
use crate::library::text::Charset;
use crate::value::{Array, Ctx, Error, Native, NativeClass, Result, Value};

/// Any reader, or a stream of bytes. One that wraps another shares its input.
pub struct Reader {
    pub class: &'static NativeClass,
    pub input: Arc<Input>,
}

impl Reader {
    pub fn input_stream(input: Input) -> Reader {
        Reader { class: &INPUT_STREAM, input: Arc::new(input) }
    }

    fn of_text(class: &'static NativeClass, text: &str) -> Reader {
        Reader { class, input: Arc::new(Input::owned(TextReader::of_text(text))) }
    }
}

impl Native for Reader {
    fn class(&self) -> &'static NativeClass {
        self.class
    }
}

pub static READER: NativeClass = NativeClass::new("java.io.Reader", "A source of text.", &[&CLOSEABLE], &[MEMBERS])
    .declared_as("abstract class Reader implements Closeable");
pub static BUFFERED_READER: NativeClass =
    NativeClass::new("java.io.BufferedReader", "A reader that gives lines.", &[&READER], &[BUFFERED])
        .declared_as("class BufferedReader extends Reader");
pub static STRING_READER: NativeClass =
    NativeClass::new("java.io.StringReader", "A reader of a string.", &[&READER], &[OF_STRING])
        .declared_as("class StringReader extends Reader");
pub static INPUT_STREAM_READER: NativeClass =
    NativeClass::new("java.io.InputStreamReader", "A reader of bytes, such as `System.in`.", &[&READER], &[OF_BYTES])
        .declared_as("class InputStreamReader extends Reader");
pub static FILE_READER: NativeClass =
    NativeClass::new("java.io.FileReader", "A reader of a file.", &[&INPUT_STREAM_READER], &[OF_FILE])
        .declared_as("class FileReader extends InputStreamReader");

members! {
    static MEMBERS;

    /// A reader of any text.
    /// Reader.of("ab").read() => 97
    /// java Reader: Reader of(CharSequence)
    Static of(cx, text: NonNull) { Reader::of_text(&READER, &cx.show(text.0)?) }

    /// A reader with nothing in it.
    /// Reader.nullReader().read() => -1
    /// java Reader: Reader nullReader()
    Static nullReader(_cx) { Reader::of_text(&READER, "") }

    /// The next character's code, or -1 at the end.
    /// (char) new StringReader("ab").read() => a
    /// java Reader: int read() throws IOException
    Method read(cx, reader: &Reader) { next_char(cx, &mut *reader.input.text()?)?.map_or(-1, |char| char as i64) }

    /// Fills a `char[]`, or `count` places of it from `offset`. Gives how many it filled, or -1 at the end.
    /// new StringReader("ab").read(new char[5]) => 2
    /// java Reader: int read(char[]) throws IOException
    /// java Reader: int read(char[], int, int) throws IOException
    Method read(cx, reader: &Reader, buffer: &Arc<Array>, offset: Option<i64>, count: Option<i64>) {
        let places = checked_range(offset, count, buffer.len())?;
        let (mut text, mut filled) = (reader.input.text()?, 0);
        if !places.is_empty() && !text.has_more(cx)? {
            return Ok(Value::Int(-1));
        }
        let mut length = 0;
        for (place, char) in places.zip(text.unread().chars()) {
            cx.tick()?;
            buffer.set(place as i64, &char.into())?;
            (filled, length) = (filled + 1, length + char.len_utf8());
        }
        text.advance(length);
        filled
    }

    /// All the text that is left.
    /// new StringReader("ab").readAllAsString() => ab
    /// java Reader: String readAllAsString() throws IOException
    Method readAllAsString(cx, reader: &Reader) { reader.input.text()?.rest(cx)? }

    /// All the lines that are left.
    /// new StringReader("a\nb").readAllLines() => [a, b]
    /// java Reader: List<String> readAllLines() throws IOException
    Method readAllLines(cx, reader: &Reader) { unmodifiable_list(reader.input.all_lines(cx)?) }

    /// Passes over up to `count` characters, and gives how many there were.
    /// new StringReader("ab").skip(5) => 2
    /// java Reader: long skip(long) throws IOException
    Method skip(cx, reader: &Reader, count: i64) {
        if count < 0 {
            return Err(Error::new("IllegalArgumentException", "skip value is negative"));
        }
        let (mut text, mut skipped) = (reader.input.text()?, 0);
        while skipped < count && next_char(cx, &mut text)?.is_some() {
            cx.tick()?;
            skipped += 1;
        }
        skipped
    }

    /// Whether there is text to read. On standard input it waits to find out.
    /// new StringReader("ab").ready() => true
    /// java Reader: boolean ready() throws IOException
    Method ready(cx, reader: &Reader) { reader.input.text()?.has_more(cx)? || reader.class.is_a(&STRING_READER) }

    /// Whether `mark` and `reset` work.
    /// new StringReader("ab").markSupported() => true
    /// java Reader: boolean markSupported()
    Method markSupported(_cx, reader: &Reader) { !reader.class.is_a(&INPUT_STREAM_READER) }

    /// Remembers this place, for at least the next `reach` characters.
    /// var r = new StringReader("ab"); r.read(); r.mark(9); r.read(); r.reset(); (char) r.read() => b
    /// java Reader: void mark(int) throws IOException
    Method mark(_cx, reader: &Reader, reach: i64) {
        refuse_unmarkable(reader, "mark")?;
        let reach = crate::platform::size(reach).ok_or_else(|| Error::new("IllegalArgumentException", "Read-ahead limit < 0"))?;
        reader.input.text()?.mark(if reader.class.is_a(&STRING_READER) { usize::MAX } else { reach })
    }

    /// Goes back to the mark.
    /// var r = new StringReader("ab"); r.read(); r.reset(); (char) r.read() => a
    /// java Reader: void reset() throws IOException
    Method reset(_cx, reader: &Reader) {
        refuse_unmarkable(reader, "reset")?;
        reader.input.text()?.reset()?
    }

    /// Copies what is left to a writer, and gives the number of characters.
    /// new StringReader("ab").transferTo(new StringWriter()) => 2
    /// java Reader: long transferTo(Writer) throws IOException
    Method transferTo(cx, reader: &Reader, writer: &Writer) {
        let (mut text, mut count) = (reader.input.text()?, 0);
        while text.has_more(cx)? {
            let piece = text.unread();
            writer.put(cx, piece, "")?;
            count += piece.chars().count();
            let length = piece.len();
            text.advance(length);
        }
        count
    }

    /// Closes it, and the reader that it wraps. A second close does nothing.
    /// var r = new StringReader("ab"); r.close(); r.close(); "closed" => closed
    /// java Reader: void close() throws IOException
    /// java StringReader: void close()
    Method close(_cx, reader: &Reader) { reader.input.close() }
}

members! {
    static BUFFERED;

    /// Wraps another reader. The buffer's size is leat's own choice.
    /// new BufferedReader(new StringReader("a\nb")).readLine() => a
    /// java BufferedReader: new(Reader)
    /// java BufferedReader: new(Reader, int)
    Constructor new(_cx, reader: &Reader, size: Option<i64>) {
        check_buffer_size(size)?;
        Reader { class: &BUFFERED_READER, input: reader.input.clone() }
    }

    /// The next line without its line end, or `null` at the end.
    /// new BufferedReader(new StringReader("a\r\nb")).readLine() => a
    /// java BufferedReader: String readLine() throws IOException
    Method readLine(cx, reader: &Reader) { reader.input.text()?.line(cx)? }

    /// The remaining lines as a stream. Closing the stream leaves the reader open.
    /// new BufferedReader(new StringReader("a\nb")).lines().toList() => [a, b]
    /// java BufferedReader: Stream<String> lines()
    Method lines(cx, reader: &Reader) { line_stream(cx, "lines", reader.input.clone()) }
}

members! {
    static OF_STRING;

    /// Reads a string.
    /// new StringReader("ab").readAllAsString() => ab
    /// java StringReader: new(String)
    Constructor new(cx, text: &str) {
        cx.reserve(text.len())?;
        Reader::of_text(&STRING_READER, text)
    }
}

members! {
    static OF_BYTES;

    /// Decodes bytes, as UTF-8 unless told otherwise. Undecodable ones become U+FFFD.
    /// new InputStreamReader(System.in).markSupported() => false
    /// java InputStreamReader: new(InputStream)
    /// java InputStreamReader: new(InputStream, Charset)
    /// java InputStreamReader: new(InputStream, String) throws UnsupportedEncodingException
    Constructor new(_cx, bytes: &Reader, charset: Option<Charset>) {
        bytes.input.decode_as(charset);
        bytes.input.set_strict(false)?;
        Reader { class: &INPUT_STREAM_READER, input: bytes.input.clone() }
    }

    /// The old name of its charset, or `null` once it is closed.
    /// try (var r = new FileReader("data/poem.txt")) { IO.println(r.getEncoding()); } => UTF8
    /// java InputStreamReader: String getEncoding()
    Method getEncoding(_cx, reader: &Reader) { reader.input.text().ok().map(|text| historical_name(text.charset)) }
}

members! {
    static OF_FILE;

    /// Opens a file, as UTF-8 unless told otherwise. Undecodable bytes become U+FFFD.
    /// try (var r = new FileReader("data/crlf.txt")) { IO.println(r.readAllLines()); } => [one, two, , four]
    /// java FileReader: new(File) throws FileNotFoundException
    /// java FileReader: new(String) throws FileNotFoundException
    /// java FileReader: new(File, Charset) throws IOException
    /// java FileReader: new(String, Charset) throws IOException
    /// leat FileReader: new(Path) throws FileNotFoundException
    /// leat FileReader: new(Path, Charset) throws IOException
    /// leat FileReader: new(dynamic, String) throws IOException
    Constructor new(cx, path: Path, charset: Option<Charset>) {
        let charset = charset.unwrap_or_default();
        let input = Input::open_watched(cx, &path, charset, Style::Constructor, ResourceKind::Reader)?;
        Reader { class: &FILE_READER, input }
    }
}

fn next_char(cx: &mut Ctx, text: &mut TextReader) -> Result<Option<char>> {
    text.has_more(cx)?;
    let char = text.unread().chars().next();
    text.advance(char.map_or(0, char::len_utf8));
    Ok(char)
}

fn refuse_unmarkable(reader: &Reader, method: &str) -> Result<()> {
    if reader.class.is_a(&INPUT_STREAM_READER) {
        return Err(Error::new("IOException", format!("{method}() not supported")).help("wrap it in a BufferedReader"));
    }
    Ok(())
}

pub fn historical_name(charset: Charset) -> &'static str {
    match charset {
        Charset::Utf8 => "UTF8",
        Charset::Utf16 => "UTF-16",
        Charset::Utf16Le => "UnicodeLittleUnmarked",
        Charset::Utf16Be => "UnicodeBigUnmarked",
        Charset::Latin1 => "ISO8859_1",
        Charset::Windows1252 => "Cp1252",
        Charset::Ascii => "ASCII",
    }
}
