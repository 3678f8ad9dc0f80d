//! The methods of `Files` that read and write what is in a file.

use super::encoding::Encoder;
use super::errors::checked;
use super::options::{Options, take_charset, take_function};
use super::read::{self, Input, Reader, Style, own_line_stream};
use super::write::{BUFFERED_WRITER, FileSink, OUTPUT_STREAM, Sink, Writer};
use super::{Path, ResourceKind};
use crate::library::collections::new_list;
use crate::library::declare::{Argument, NonNull, members};
use crate::library::streams::{Stream, consume_and_close};
use crate::library::text::Charset;
use crate::value::{Callable, Ctx, ElementType, Error, Function, Primitive, Result, Value};

members! {
    pub static MEMBERS;

    /// A file's lines, lazily; close the stream. A charset may follow, and a function for `consumeAndClose`.
    /// try (var lines = Files.lines(Path.of("data/poem.txt"))) { IO.println(lines.count()); } => 7
    /// java Files: Stream<String> lines(Path) throws IOException
    /// java Files: Stream<String> lines(Path, Charset) throws IOException
    /// leat Files: Stream<String> lines(String) throws IOException
    /// leat Files: Stream<String> lines(File) throws IOException
    /// leat Files: <R> R lines(Path, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: Stream<String> lines(String, Charset) throws IOException
    /// leat Files: Stream<String> lines(File, Charset) throws IOException
    /// leat Files: Stream<String> lines(dynamic, String) throws IOException
    /// leat Files: <R> R lines(String, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: <R> R lines(File, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: <R> R lines(Path, Charset, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: <R> R lines(String, Charset, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: <R> R lines(File, Charset, Function<? super Stream<String>, ? extends R>) throws IOException
    /// leat Files: <R> R lines(dynamic, String, Function<? super Stream<String>, ? extends R>) throws IOException
    Static lines(cx, path: Path, options: &[Value]) { lines(cx, "Files.lines", &path, options)? }

    /// All the lines of a file, as a list.
    /// Files.readAllLines(Path.of("data/crlf.txt")) => [one, two, , four]
    /// java Files: List<String> readAllLines(Path) throws IOException
    /// java Files: List<String> readAllLines(Path, Charset) throws IOException
    /// leat Files: List<String> readAllLines(String) throws IOException
    /// leat Files: List<String> readAllLines(File) throws IOException
    /// leat Files: List<String> readAllLines(String, Charset) throws IOException
    /// leat Files: List<String> readAllLines(File, Charset) throws IOException
    /// leat Files: List<String> readAllLines(dynamic, String) throws IOException
    Static readAllLines(cx, path: Path, charset: Option<Charset>) {
        new_list(Input::open(cx, &path, charset.unwrap_or_default(), Style::Files)?.all_lines(cx)?)
    }

    /// All the text of a file, with its line ends.
    /// Files.readString(Path.of("data/crlf.txt")).length() => 16
    /// java Files: String readString(Path) throws IOException
    /// java Files: String readString(Path, Charset) throws IOException
    /// leat Files: String readString(String) throws IOException
    /// leat Files: String readString(File) throws IOException
    /// leat Files: String readString(String, Charset) throws IOException
    /// leat Files: String readString(File, Charset) throws IOException
    /// leat Files: String readString(dynamic, String) throws IOException
    Static readString(cx, path: Path, charset: Option<Charset>) {
        Input::open(cx, &path, charset.unwrap_or_default(), Style::Files)?.text()?.rest(cx)?
    }

    /// All the bytes of a file.
    /// Files.readAllBytes(Path.of("data/crlf.txt"))[0] => 111
    /// java Files: byte[] readAllBytes(Path) throws IOException
    /// leat Files: byte[] readAllBytes(String) throws IOException
    /// leat Files: byte[] readAllBytes(File) throws IOException
    Static readAllBytes(cx, path: Path) {
        let input = Input::open(cx, &path, Charset::Utf8, Style::Files)?;
        read::byte_array(cx, &input, usize::MAX)?
    }

    /// Opens a file to be read line by line.
    /// try (var r = Files.newBufferedReader(Path.of("data/crlf.txt"))) { IO.println(r.readLine()); } => one
    /// java Files: BufferedReader newBufferedReader(Path) throws IOException
    /// java Files: BufferedReader newBufferedReader(Path, Charset) throws IOException
    /// leat Files: BufferedReader newBufferedReader(String) throws IOException
    /// leat Files: BufferedReader newBufferedReader(File) throws IOException
    /// leat Files: BufferedReader newBufferedReader(String, Charset) throws IOException
    /// leat Files: BufferedReader newBufferedReader(File, Charset) throws IOException
    /// leat Files: BufferedReader newBufferedReader(dynamic, String) throws IOException
    Static newBufferedReader(cx, path: Path, charset: Option<Charset>) {
        let input = Input::open_watched(cx, &path, charset.unwrap_or_default(), Style::Files, ResourceKind::Reader)?;
        Reader { class: &read::BUFFERED_READER, input }
    }

    /// Opens a file to be read as bytes.
    /// try (var in = Files.newInputStream(Path.of("data/empty.txt"))) { IO.println(in.read()); } => -1
    /// java Files: InputStream newInputStream(Path, OpenOption...) throws IOException
    /// leat Files: InputStream newInputStream(String, OpenOption...) throws IOException
    /// leat Files: InputStream newInputStream(File, OpenOption...) throws IOException
    Static newInputStream(cx, path: Path, _options: Options) {
        let input = Input::open_watched(cx, &path, Charset::Utf8, Style::Files, ResourceKind::Reader)?;
        Reader { class: &read::INPUT_STREAM, input }
    }

    /// Opens a file for bytes, which reach it at once. Options may follow.
    /// try (var out = Files.newOutputStream(Path.of("os.bin"))) { out.write(7); } Files.size(Path.of("os.bin")) => 1
    /// java Files: OutputStream newOutputStream(Path, OpenOption...) throws IOException
    /// leat Files: OutputStream newOutputStream(String, OpenOption...) throws IOException
    /// leat Files: OutputStream newOutputStream(File, OpenOption...) throws IOException
    Static newOutputStream(cx, path: Path, options: Options) {
        Writer::new(&OUTPUT_STREAM, FileSink::open(cx, &path, Charset::Utf8, options, Style::Files)?.unbuffered().watched(cx))
    }

    /// Opens a file to be written. A charset and options may follow.
    /// try (var w = Files.newBufferedWriter(Path.of("bw.txt"))) { w.write("a"); } Files.size(Path.of("bw.txt")) => 1
    /// java Files: BufferedWriter newBufferedWriter(Path, OpenOption...) throws IOException
    /// java Files: BufferedWriter newBufferedWriter(Path, Charset, OpenOption...) throws IOException
    /// leat Files: BufferedWriter newBufferedWriter(String, OpenOption...) throws IOException
    /// leat Files: BufferedWriter newBufferedWriter(File, OpenOption...) throws IOException
    /// leat Files: BufferedWriter newBufferedWriter(String, Charset, OpenOption...) throws IOException
    /// leat Files: BufferedWriter newBufferedWriter(File, Charset, OpenOption...) throws IOException
    /// leat Files: BufferedWriter newBufferedWriter(dynamic, String, OpenOption...) throws IOException
    Static newBufferedWriter(cx, path: Path, options: &[Value]) {
        let (charset, options) = writing_options(cx, options)?;
        Writer::new(&BUFFERED_WRITER, FileSink::open(cx, &path, charset, options, Style::Files)?.watched(cx))
    }

    /// Writes a text and gives the path. A charset and options may follow.
    /// Files.readString(Files.writeString(Path.of("text.txt"), "weir")) => weir
    /// java Files: Path writeString(Path, CharSequence, OpenOption...) throws IOException
    /// java Files: Path writeString(Path, CharSequence, Charset, OpenOption...) throws IOException
    /// leat Files: Path writeString(Path, Object, dynamic...) throws IOException
    /// leat Files: Path writeString(String, CharSequence, OpenOption...) throws IOException
    /// leat Files: Path writeString(File, CharSequence, OpenOption...) throws IOException
    /// leat Files: Path writeString(String, Object, dynamic...) throws IOException
    /// leat Files: Path writeString(File, Object, dynamic...) throws IOException
    /// leat Files: Path writeString(String, CharSequence, Charset, OpenOption...) throws IOException
    /// leat Files: Path writeString(File, CharSequence, Charset, OpenOption...) throws IOException
    /// leat Files: Path writeString(dynamic, CharSequence, String, OpenOption...) throws IOException
    Static writeString(cx, path: Path, text: NonNull, options: &[Value]) {
        let ((charset, options), text) = (writing_options(cx, options)?, cx.show(text.0)?);
        cx.reserve(2 * text.len())?;
        // Text that the charset cannot hold must fail before the old contents are gone.
        let mut bytes = Vec::new();
        Encoder::new(charset, true).encode(&text, &mut bytes, path.text())?;
        write_with(cx, path, charset, options, |_, sink| sink.write_bytes(&bytes))?
    }

    /// Writes a `byte[]`, or each element as a line, and gives the path. A charset and options may follow.
    /// Files.readAllLines(Files.write(Path.of("list.txt"), List.of("a", "b"))) => [a, b]
    /// java Files: Path write(Path, Iterable<? extends CharSequence>, OpenOption...) throws IOException
    /// java Files: Path write(Path, byte[], OpenOption...) throws IOException
    /// java Files: Path write(Path, Iterable<? extends CharSequence>, Charset, OpenOption...) throws IOException
    /// leat Files: Path write(Path, dynamic, dynamic...) throws IOException
    /// leat Files: Path write(String, Iterable<? extends CharSequence>, OpenOption...) throws IOException
    /// leat Files: Path write(File, Iterable<? extends CharSequence>, OpenOption...) throws IOException
    /// leat Files: Path write(String, byte[], OpenOption...) throws IOException
    /// leat Files: Path write(File, byte[], OpenOption...) throws IOException
    /// leat Files: Path write(String, dynamic, dynamic...) throws IOException
    /// leat Files: Path write(File, dynamic, dynamic...) throws IOException
    /// leat Files: Path write(String, Iterable<? extends CharSequence>, Charset, OpenOption...) throws IOException
    /// leat Files: Path write(File, Iterable<? extends CharSequence>, Charset, OpenOption...) throws IOException
    /// leat Files: Path write(dynamic, Iterable<? extends CharSequence>, String, OpenOption...) throws IOException
    Static write(cx, path: Path, contents: NonNull, options: &[Value]) {
        let (charset, options) = writing_options(cx, options)?;
        match contents.0 {
            Value::Array(array) if array.element == ElementType::Primitive(Primitive::Byte) => {
                let bytes = read::bytes_of(cx, array)?;
                write_with(cx, path, charset, options, |_, sink| sink.write_bytes(&bytes))?
            }
            lines => write_lines(cx, path, charset, options, lines)?,
        }
    }

    /// The position of the first byte in which two files differ, or -1.
    /// Files.mismatch(Path.of("data/poem.txt"), Path.of("data/poem.txt")) => -1
    /// java Files: long mismatch(Path, Path) throws IOException
    /// leat Files: long mismatch(dynamic, dynamic) throws IOException
    Static mismatch(cx, first: Path, second: Path) { mismatch(cx, &first, &second)? }
}

/// `Files.lines`, under the name that the script used.
pub fn lines(cx: &mut Ctx, name: &'static str, path: &Path, mut options: &[Value]) -> Result<Value> {
    let function = take_function(&mut options);
    let charset = take_charset(cx, &mut options)?;
    if let Some(extra) = options.first() {
        return Err(Error::wrong_type("Charset", extra).help(format!("{name} takes a path, a charset and a function")));
    }
    let input = Input::open_watched(cx, path, charset, Style::Files, ResourceKind::Stream)?;
    let stream = own_line_stream(cx, name, input.clone());
    hand_over(cx, stream, move || input.close(), function)
}

/// Makes a stream own what `close` releases, and gives it to the script, or lends it to a function.
pub(super) fn hand_over(
    cx: &mut Ctx,
    stream: Stream,
    close: impl Fn() + Send + Sync + 'static,
    function: Option<Callable>,
) -> Result<Value> {
    let closer = Function::native(0, move |_, _| {
        close();
        Ok(Value::Null)
    });
    stream.lifecycle.on_close(closer.into());
    let stream = Value::from(stream);
    match function {
        Some(function) => consume_and_close(cx, &stream, &function).map_err(checked),
        None => Ok(stream),
    }
}

fn writing_options(cx: &mut Ctx, mut rest: &[Value]) -> Result<(Charset, Options)> {
    Ok((take_charset(cx, &mut rest)?, Options::take(cx, &mut rest)?))
}

fn write_with(
    cx: &mut Ctx,
    path: Path,
    charset: Charset,
    options: Options,
    write: impl FnOnce(&mut Ctx, &FileSink) -> Result<()>,
) -> Result<Path> {
    let sink = FileSink::open(cx, &path, charset, options, Style::Files)?;
    let outcome = write(cx, &sink);
    cx.clean_up(outcome, |_| sink.close()).map(|()| path)
}

fn write_lines(cx: &mut Ctx, path: Path, charset: Charset, options: Options, lines: &Value) -> Result<Path> {
    let mut lines = cx.iterate(lines).map_err(|error| error.help("Files.writeString writes a single text"))?;
    let outcome = write_with(cx, path, charset, options, |cx, sink| {
        while let Some(line) = lines.next(cx)? {
            cx.tick()?;
            sink.write(&cx.show(&line)?, "\n")?;
        }
        Ok(())
    });
    if outcome.is_ok() { outcome } else { cx.clean_up(outcome, |cx| lines.stop(cx)) }
}

fn mismatch(cx: &mut Ctx, first: &Path, second: &Path) -> Result<i64> {
    let open = |path| Input::open(cx, path, Charset::Utf8, Style::Files);
    let (first, second) = (open(first)?, open(second)?);
    let (mut first, mut second, mut position) = (first.text()?, second.text()?, 0);
    loop {
        let mut expected = first.raw_bytes(cx, usize::MAX)?;
        if expected.is_empty() {
            return Ok(if second.raw_bytes(cx, 1)?.is_empty() { -1 } else { position });
        }
        while !expected.is_empty() {
            let found = second.raw_bytes(cx, expected.len())?;
            let same = found.iter().zip(expected).take_while(|(a, b)| a == b).count();
            position += same as i64;
            if found.is_empty() || same < found.len() {
                return Ok(position);
            }
            expected = &expected[same..];
        }
    }
}
