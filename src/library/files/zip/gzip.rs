//! `GZIPInputStream` and `GZIPOutputStream`, by RFC 1952.

use std::sync::Arc;

use flate2::{Compression, FlushCompress};

use super::deflate::{Container, Packer, PackingSink};
use super::faulty;
use super::inflate::{Contents, bytes, numbers};
use crate::library::declare::members;
use crate::library::files::read::{INPUT_STREAM, Unpacker, check_buffer_size};
use crate::library::files::write::OUTPUT_STREAM;
use crate::library::files::{Input, Reader, Sink, TextReader, Writer};
use crate::value::{Ctx, Error, NativeClass, Result, Value};

pub static GZIP_INPUT_STREAM: NativeClass =
    NativeClass::new("java.util.zip.GZIPInputStream", "Unpacks a gzip file.", &[&INPUT_STREAM], &[READING])
        .declared_as("class GZIPInputStream extends InputStream");
pub static GZIP_OUTPUT_STREAM: NativeClass =
    NativeClass::new("java.util.zip.GZIPOutputStream", "Packs bytes as a gzip file.", &[&OUTPUT_STREAM], &[WRITING])
        .declared_as("class GZIPOutputStream extends OutputStream");

/// The signature, the deflate method, and no name, time or system.
const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
const MAGIC: u64 = 0x8B1F;

/// The members of a file, which are read as one.
struct Members {
    input: Arc<Input>,
    /// `None` after the last.
    current: Option<Contents>,
}

fn read_header(cx: &mut Ctx, input: &mut TextReader) -> Result<Contents> {
    const HAS_CRC: u64 = 2;
    const HAS_EXTRA: u64 = 4;
    const HAS_NAME: u64 = 8;
    const HAS_COMMENT: u64 = 16;
    if numbers(cx, input, [2])? != [MAGIC] {
        return Err(faulty("Not in GZIP format"));
    }
    let [method, flags, _] = numbers(cx, input, [1, 1, 6])?;
    if method != 8 {
        return Err(faulty("Unsupported compression method"));
    }
    if flags & HAS_EXTRA != 0 {
        let [length] = numbers(cx, input, [2])?;
        bytes(cx, input, length)?;
    }
    for text in [HAS_NAME, HAS_COMMENT] {
        while flags & text != 0 && numbers(cx, input, [1])? != [0] {}
    }
    bytes(cx, input, if flags & HAS_CRC != 0 { 2 } else { 0 }).map(|_| Contents::deflated())
}

impl Unpacker for Members {
    fn read(&mut self, cx: &mut Ctx, buffer: &mut [u8]) -> Result<usize> {
        let input = &mut *self.input.text()?;
        while let Some(member) = &mut self.current {
            if let count @ 1.. = member.read(cx, input, buffer)? {
                return Ok(count);
            }
            if numbers(cx, input, [4, 4])? != [member.crc(), member.size & 0xFFFF_FFFF] {
                return Err(faulty("Corrupt GZIP trailer"));
            }
            // Anything else after a member is ignored, as the padding of a tape is.
            self.current = None;
            if input.peek_bytes(cx, 3)?.starts_with(&HEADER[..3]) {
                self.current = Some(read_header(cx, input)?);
            }
        }
        Ok(0)
    }

    fn close(&mut self) {
        self.input.close();
    }
}

struct Gzip {
    /// `None` once it is finished.
    packer: Option<Packer>,
    flushes_all: bool,
}

impl Container for Gzip {
    fn write(&mut self, bytes: &[u8], out: &dyn Sink) -> Result<()> {
        let packer = self.packer.as_mut().ok_or_else(|| Error::new("IOException", "write beyond end of stream"))?;
        packer.pack(bytes, FlushCompress::None, out)
    }

    fn flush(&mut self, out: &dyn Sink) -> Result<()> {
        let packer = self.packer.as_mut().filter(|_| self.flushes_all);
        packer.map_or(Ok(()), |packer| packer.pack(&[], FlushCompress::Sync, out))
    }

    fn finish(&mut self, out: &dyn Sink) -> Result<()> {
        let Some(mut packer) = self.packer.take() else { return Ok(()) };
        packer.pack(&[], FlushCompress::Finish, out)?;
        out.write_bytes(&(packer.size << 32 | packer.crc()).to_le_bytes())
    }
}

members! {
    static READING;

    /// Wraps a stream, and reads the header at once. A file of several members is read to its end.
    /// var bytes = new ByteArrayOutputStream(); new GZIPOutputStream(bytes).close(); new GZIPInputStream(new ByteArrayInputStream(bytes.toByteArray())).read() => -1
    /// java GZIPInputStream: new(InputStream) throws IOException
    /// java GZIPInputStream: new(InputStream, int) throws IOException
    Constructor new(cx, stream: &Reader, size: Option<i64>) {
        check_buffer_size(size)?;
        let current = Some(read_header(cx, &mut *stream.input.text()?)?);
        let input = stream.input.unpacked_by(Members { input: stream.input.clone(), current })?;
        Reader { class: &GZIP_INPUT_STREAM, input }
    }

    /// The first two bytes of a gzip file, lowest first.
    /// GZIPInputStream.GZIP_MAGIC => 35615
    /// java GZIPInputStream: int GZIP_MAGIC
    Constant GZIP_MAGIC(_cx): Pure { MAGIC }
}

members! {
    static WRITING;

    /// Wraps a stream. After `true`, a flush also writes what the compressor holds back.
    /// var bytes = new ByteArrayOutputStream(); new GZIPOutputStream(bytes).close(); bytes.size() => 20
    /// java GZIPOutputStream: new(OutputStream) throws IOException
    /// java GZIPOutputStream: new(OutputStream, boolean) throws IOException
    /// java GZIPOutputStream: new(OutputStream, int) throws IOException
    /// java GZIPOutputStream: new(OutputStream, int, boolean) throws IOException
    Constructor new(cx, stream: &Writer, settings: &[Value]) {
        check_buffer_size(settings.first().and_then(|size| size.to_int().ok()))?;
        stream.put_bytes(cx, &HEADER)?;
        let flushes_all = matches!(settings.last(), Some(Value::Bool(true)));
        let gzip = Gzip { packer: Some(Packer::new(Some(Compression::default()))), flushes_all };
        Writer::new(&GZIP_OUTPUT_STREAM, PackingSink::before(&stream.sink, gzip)?)
    }

    /// Ends the gzip file, and leaves the stream that it wraps open.
    /// var bytes = new ByteArrayOutputStream(); new GZIPOutputStream(bytes).finish(); bytes.size() => 20
    /// java GZIPOutputStream: void finish() throws IOException
    Method finish(cx, stream: &Writer) { stream.send(cx, |_| stream.sink_as::<PackingSink<Gzip>>()?.finish())? }
}
