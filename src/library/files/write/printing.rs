//! `PrintStream` and `PrintWriter`.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::sink::Buffer;
use super::writer::{APPENDING, WRITER, Writer, checked_range, open_for_constructor};
use crate::library::declare::{Argument, Held, members};
use crate::library::files::Path;
use crate::library::files::options::Options;
use crate::library::files::read::bytes_of;
use crate::library::lang::CLOSEABLE;
use crate::library::text::{self, Charset};
use crate::value::{Array, Ctx, ElementType, NativeClass, Primitive, Result, Str, Value};

pub static PRINT_STREAM: NativeClass = NativeClass::new(
    "java.io.PrintStream",
    "What `System.out` and `System.err` are.",
    &[&CLOSEABLE],
    &[PRINTING, OF_STREAM, APPENDING],
);
pub static PRINT_WRITER: NativeClass =
    NativeClass::new("java.io.PrintWriter", "A writer that prints any value.", &[&WRITER], &[PRINTING, OF_WRITER]);

members! {
    static PRINTING;

    /// Prints a value, if there is one, and a line end.
    /// System.out.println(List.of(1, 2)) => [1, 2]
    Method println(cx, writer: &Writer, value: Option<&Value>) {
        let text = value.map(|value| printed(cx, value)).transpose()?.unwrap_or_default();
        put_line(cx, writer, &text, "\n")?
    }

    /// Prints a value.
    /// System.out.print(1); System.out.print('a') => 1a
    Method print(cx, writer: &Writer, value: &Value) {
        let text = printed(cx, value)?;
        writer.put(cx, &text, "")?
    }

    /// Prints what `String.format` gives.
    /// System.out.printf("%.2f%n", 1 / 3.0); => 0.33
    Method printf(cx, writer: Held<Writer>, template_and_values: &[Value]) {
        put_formatted(cx, writer, template_and_values)?
    }

    /// The same as `printf`.
    /// System.out.format("%03d%n", 7); => 007
    Method format(cx, writer: Held<Writer>, template_and_values: &[Value]) {
        put_formatted(cx, writer, template_and_values)?
    }

    /// Flushes, and tells whether any write has failed. These classes throw no `IOException`.
    /// System.out.checkError() => false
    Method checkError(_cx, writer: &Writer) {
        // A flush fails on a closed writer, which is no fault.
        if writer.sink.write("", "").is_ok() {
            writer.report(writer.sink.flush())?;
        }
        writer.has_failed.load(Relaxed)
    }
}

members! {
    static OF_STREAM;

    /// Opens a file, with a charset if one follows; or wraps another `PrintStream`.
    /// try (var out = new PrintStream("ps.txt")) { out.print(1); } Files.readString("ps.txt") => 1
    Constructor new(cx, target: &Value, settings: &[Value]) { printer(cx, &PRINT_STREAM, target, settings)? }

    /// Writes one byte or a `byte[]`; or `count` bytes from `offset`.
    /// System.out.write(65) => A
    Method write(cx, stream: &Writer, bytes: &Value, offset: Option<i64>, count: Option<i64>) {
        let bytes = match bytes {
            Value::Array(array) => bytes_of(cx, array)?,
            byte => vec![byte.to_int()? as u8],
        };
        stream.report(stream.sink.write_bytes(&bytes[checked_range(offset, count, bytes.len())?]))?
    }

    /// Writes a `byte[]`.
    /// System.out.writeBytes(new byte[] {65, 66}) => AB
    Method writeBytes(cx, stream: &Writer, bytes: &Arc<Array>) {
        stream.report(stream.sink.write_bytes(&bytes_of(cx, bytes)?))?
    }

    /// The charset that it writes.
    /// System.out.charset() => UTF-8
    Method charset(_cx, stream: &Writer) { stream.sink.charset().unwrap_or(Charset::Utf8) }
}

members! {
    static OF_WRITER;

    /// Opens a file, with a charset if one follows; or wraps a writer or `System.out`, flushing each line after `true`.
    /// var s = new StringWriter(); new PrintWriter(s).print(1.5); s => 1.5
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
    if writer.flushes_lines { writer.report(writer.sink.flush()) } else { Ok(()) }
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
    let adds_buffer = inner.is_print_stream() && class.is_a(&PRINT_WRITER);
    let mut writer = Writer::new(class, if adds_buffer { Buffer::before(&inner.sink) } else { inner.sink.clone() });
    writer.flushes_lines = settings.first().map(Value::to_bool).transpose()? == Some(true);
    Ok(writer)
}
