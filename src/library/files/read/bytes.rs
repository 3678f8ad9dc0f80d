//! `InputStream`: what `System.in` is, and what an `InputStreamReader` takes.

use std::sync::Arc;

use super::{Input, Reader, Style};
use crate::library::declare::members;
use crate::library::files::write::checked_range;
use crate::library::files::{Path, ResourceKind};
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

members! {
    static MEMBERS;

    /// The next byte, from 0 to 255, or -1 at the end.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.read()); } => 111
    /// java InputStream: int read() throws IOException
    Method read(cx, stream: &Reader) {
        stream.input.text()?.raw_bytes(cx, 1)?.first().map_or(-1, |byte| i64::from(*byte))
    }

    /// Fills a `byte[]`, or `count` places of it from `offset`. Gives how many it filled, or -1 at the end.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.read(new byte[3])); } => 3
    /// java InputStream: int read(byte[]) throws IOException
    /// java InputStream: int read(byte[], int, int) throws IOException
    Method read(cx, stream: &Reader, buffer: &Arc<Array>, offset: Option<i64>, count: Option<i64>) {
        let places = checked_range(offset, count, buffer.len())?;
        let mut text = stream.input.text()?;
        let bytes = text.raw_bytes(cx, places.len())?;
        for (place, byte) in places.clone().zip(bytes) {
            buffer.set(place as i64, &Value::Int(byte.cast_signed().into()))?;
        }
        if bytes.is_empty() && !places.is_empty() { -1 } else { bytes.len() as i64 }
    }

    /// All the bytes that are left.
    /// try (var in = Files.newInputStream(Path.of("data/crlf.txt"))) { IO.println(in.readAllBytes().length); } => 16
    /// java InputStream: byte[] readAllBytes() throws IOException
    Method readAllBytes(cx, stream: &Reader) { byte_array(cx, &stream.input)? }

    /// Closes it. Standard input itself stays open for other readers.
    /// System.in.close(); "closed" => closed
    /// java InputStream: void close() throws IOException
    Method close(_cx, stream: &Reader) { stream.input.close() }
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

/// The rest of an input as a `byte[]`.
pub fn byte_array(cx: &mut Ctx, input: &Input) -> Result<Array> {
    let (mut text, mut all, mut weight) = (input.text()?, Vec::new(), Weight::default());
    loop {
        let piece = text.raw_bytes(cx, usize::MAX)?;
        if piece.is_empty() {
            break;
        }
        cx.reserve(all.len() + piece.len())?;
        all.extend_from_slice(piece);
        weight.set(all.capacity());
    }
    array_of_bytes(cx, &all)
}

/// The contents of a `byte[]`.
pub fn bytes_of(cx: &mut Ctx, array: &Array) -> Result<Vec<u8>> {
    if array.element != ElementType::Primitive(Primitive::Byte) {
        return Err(Error::new("ClassCastException", format!("expected byte[], found {}[]", array.element.name())));
    }
    cx.reserve(array.len())?;
    (0..array.len() as i64).map(|index| cx.tick().and(array.get(index)?.to_int()).map(|byte| byte as u8)).collect()
}

pub fn array_of_bytes(cx: &mut Ctx, bytes: &[u8]) -> Result<Array> {
    let array = Array::new(cx, ElementType::Primitive(Primitive::Byte), bytes.len() as i64)?;
    for (index, byte) in (0..).zip(bytes) {
        cx.tick()?;
        array.set(index, &Value::Int(byte.cast_signed().into()))?;
    }
    Ok(array)
}
