//! `PrintStream` and `PrintWriter`.

use std::sync::atomic::Ordering::Relaxed;

use super::byte_sinks::Encoding;
use super::output_stream::{OUTPUT_STREAM, WHOLE};
use super::sink::Buffer;
use super::writer::{APPENDING, WRITER, Writer, open_for_constructor};
use crate::library::declare::{Argument, Held, members};
use crate::library::files::Path;
use crate::library::files::options::Options;
use crate::library::text::{self, Charset};
use crate::value::{Ctx, ElementType, Native, NativeClass, Primitive, Result, Str, Value};

pub static PRINT_STREAM: NativeClass = NativeClass::new(
    "java.io.PrintStream",
    "What `System.out` and `System.err` are.",
    &[&OUTPUT_STREAM],
    &[PRINTING, OF_STREAM, WHOLE, APPENDING],
)
.declared_as("class PrintStream extends OutputStream");
pub static PRINT_WRITER: NativeClass =
    NativeClass::new("java.io.PrintWriter", "A writer that prints any value.", &[&WRITER], &[PRINTING, OF_WRITER])
        .declared_as("class PrintWriter extends Writer");

members! {
    static PRINTING;

    /// Prints a value, if there is one, and a line end.
    /// System.out.println(List.of(1, 2)) => [1, 2]
    /// java PrintWriter, PrintStream: void println()
    /// java PrintWriter, PrintStream: void println(Object)
    /// java PrintWriter, PrintStream: void println(String)
    /// java PrintWriter, PrintStream: void println(boolean)
    /// java PrintWriter, PrintStream: void println(char)
    /// java PrintWriter, PrintStream: void println(char[])
    /// java PrintWriter, PrintStream: void println(double)
    /// java PrintWriter, PrintStream: void println(float)
    /// java PrintWriter, PrintStream: void println(int)
    /// java PrintWriter, PrintStream: void println(long)
    Method println(cx, writer: &Writer, value: Option<&Value>) {
        let text = value.map(|value| printed(cx, value)).transpose()?.unwrap_or_default();
        put_line(cx, writer, &text, "\n")?
    }

    /// Prints a value.
    /// System.out.print(1); System.out.print('a') => 1a
    /// java PrintWriter, PrintStream: void print(Object)
    /// java PrintWriter, PrintStream: void print(String)
    /// java PrintWriter, PrintStream: void print(boolean)
    /// java PrintWriter, PrintStream: void print(char)
    /// java PrintWriter, PrintStream: void print(char[])
    /// java PrintWriter, PrintStream: void print(double)
    /// java PrintWriter, PrintStream: void print(float)
    /// java PrintWriter, PrintStream: void print(int)
    /// java PrintWriter, PrintStream: void print(long)
    Method print(cx, writer: &Writer, value: &Value) {
        let text = printed(cx, value)?;
        writer.put(cx, &text, "")?
    }

    /// Prints what `String.format` gives.
    /// System.out.printf("%.2f%n", 1 / 3.0); => 0.33
    /// java PrintWriter: PrintWriter printf(String, Object...)
    /// java PrintWriter: PrintWriter printf(Locale, String, Object...)
    /// java PrintStream: PrintStream printf(String, Object...)
    /// java PrintStream: PrintStream printf(Locale, String, Object...)
    Method printf(cx, writer: Held<Writer>, template_and_values: &[Value]) {
        put_formatted(cx, writer, template_and_values)?
    }

    /// The same as `printf`.
    /// System.out.format("%03d%n", 7); => 007
    /// java PrintWriter: PrintWriter format(String, Object...)
    /// java PrintWriter: PrintWriter format(Locale, String, Object...)
    /// java PrintStream: PrintStream format(String, Object...)
    /// java PrintStream: PrintStream format(Locale, String, Object...)
    Method format(cx, writer: Held<Writer>, template_and_values: &[Value]) {
        put_formatted(cx, writer, template_and_values)?
    }

    /// Flushes, and tells whether any write has failed. These classes throw no `IOException`.
    /// System.out.checkError() => false
    /// java PrintWriter, PrintStream: boolean checkError()
    Method checkError(cx, writer: &Writer) {
        // A flush fails on a closed writer, which is no fault.
        writer.send(cx, |sink| if sink.write("", "").is_ok() { sink.flush() } else { Ok(()) })?;
        writer.has_failed.load(Relaxed)
    }
}

members! {
    static OF_STREAM;

    /// Opens a file, with a charset if one follows; or wraps an output stream.
    /// try (var out = new PrintStream("ps.txt")) { out.print(1); } Files.readString(Path.of("ps.txt")) => 1
    /// java PrintStream: new(File) throws FileNotFoundException
    /// java PrintStream: new(OutputStream)
    /// java PrintStream: new(String) throws FileNotFoundException
    /// java PrintStream: new(File, Charset) throws IOException
    /// java PrintStream: new(File, String) throws FileNotFoundException, UnsupportedEncodingException
    /// java PrintStream: new(OutputStream, boolean)
    /// java PrintStream: new(String, Charset) throws IOException
    /// java PrintStream: new(String, String) throws FileNotFoundException, UnsupportedEncodingException
    /// java PrintStream: new(OutputStream, boolean, Charset)
    /// java PrintStream: new(OutputStream, boolean, String) throws UnsupportedEncodingException
    /// leat PrintStream: new(Path) throws FileNotFoundException
    /// leat PrintStream: new(Path, Charset) throws IOException
    /// leat PrintStream: new(dynamic, String) throws IOException
    /// leat PrintStream: new(Path, String) throws FileNotFoundException, UnsupportedEncodingException
    Constructor new(cx, target: &Value, settings: &[Value]) { printer(cx, &PRINT_STREAM, target, settings)? }

    /// The charset that it writes.
    /// System.out.charset() => UTF-8
    /// java PrintStream: Charset charset()
    Method charset(_cx, stream: &Writer) { stream.sink.charset().unwrap_or(Charset::Utf8) }
}

members! {
    static OF_WRITER;

    /// Opens a file, with a charset if one follows; or wraps a writer or a stream, flushing each line after `true`.
    /// var s = new StringWriter(); new PrintWriter(s).print(1.5); s => 1.5
    /// java PrintWriter: new(File) throws FileNotFoundException
    /// java PrintWriter: new(OutputStream)
    /// java PrintWriter: new(String) throws FileNotFoundException
    /// java PrintWriter: new(Writer)
    /// java PrintWriter: new(File, Charset) throws IOException
    /// java PrintWriter: new(File, String) throws FileNotFoundException, UnsupportedEncodingException
    /// java PrintWriter: new(OutputStream, boolean)
    /// java PrintWriter: new(String, Charset) throws IOException
    /// java PrintWriter: new(String, String) throws FileNotFoundException, UnsupportedEncodingException
    /// java PrintWriter: new(Writer, boolean)
    /// java PrintWriter: new(OutputStream, boolean, Charset)
    /// leat PrintWriter: new(Path) throws FileNotFoundException
    /// leat PrintWriter: new(Path, Charset) throws IOException
    /// leat PrintWriter: new(dynamic, String) throws IOException
    /// leat PrintWriter: new(Path, String) throws FileNotFoundException, UnsupportedEncodingException
    Constructor new(cx, target: &Value, settings: &[Value]) { printer(cx, &PRINT_WRITER, target, settings)? }
}

/// What printing a value shows. Unlike `toString`, that is a `char[]`'s characters.
pub fn printed(cx: &mut Ctx, value: &Value) -> Result<Str> {
    match value {
        Value::Array(array) if array.element == ElementType::Primitive(Primitive::Char) => {
            let mut text = String::new();
            array.snapshot(cx)?.iter().try_for_each(|char| cx.write(&mut text, char))?;
            Ok(text.into())
        }
        _ => cx.show(value),
    }
}

fn put_line(cx: &mut Ctx, writer: &Writer, text: &str, end: &str) -> Result<()> {
    writer.put(cx, text, end)?;
    if writer.flushes_lines { writer.send(cx, |sink| sink.flush()) } else { Ok(()) }
}

fn put_formatted(cx: &mut Ctx, writer: Held<Writer>, args: &[Value]) -> Result<Value> {
    let text = text::format_arguments(cx, args)?;
    put_line(cx, &writer, &text, "")?;
    Ok(writer.value.clone())
}

fn printer(cx: &mut Ctx, class: &'static NativeClass, target: &Value, settings: &[Value]) -> Result<Writer> {
    let Some(inner) = target.native::<Writer>() else {
        let charset = settings.first().map(Charset::of).transpose()?;
        let path = Path::from_value(cx, target)?;
        return Ok(Writer::new(
            class,
            open_for_constructor(cx, &path, charset.unwrap_or_default(), Options::default())?,
        ));
    };
    let adds_buffer = inner.class().is_a(&OUTPUT_STREAM) && class.is_a(&PRINT_WRITER);
    let sink = match settings.get(1).map(Charset::of).transpose()? {
        Some(charset) => Encoding::before(&inner.sink, charset, adds_buffer)?,
        None if adds_buffer => Buffer::before(&inner.sink),
        None => inner.sink.clone(),
    };
    let mut writer = Writer::new(class, sink);
    writer.flushes_lines = settings.first().map(Value::to_bool).transpose()? == Some(true);
    Ok(writer)
}
