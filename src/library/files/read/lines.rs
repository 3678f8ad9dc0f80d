//! The lines of an input as a stream. Batches read them a block at a time, and make no string of a line.

use std::sync::Arc;

use memchr::memchr2_iter;

use super::Input;
use crate::library::files::errors::{stream_closed, unchecked};
use crate::library::streams::Stream;
use crate::memory::Weight;
use crate::pipeline::{Feed, Flags, Kind, Source};
use crate::value::{Cell, Columns, Ctx, Error, Result, Value};

/// How much text a block holds at most.
const LARGEST_BLOCK: usize = 64 << 10;

/// The remaining lines as a stream. Closing it leaves the input open.
pub fn line_stream(cx: &Ctx, name: &'static str, input: Arc<Input>) -> Stream {
    stream(cx, name, Lines { input, is_only_reader: false, previewed: None })
}

/// The same, for an input that nothing else can read.
pub fn own_line_stream(cx: &Ctx, name: &'static str, input: Arc<Input>) -> Stream {
    stream(cx, name, Lines { input, is_only_reader: true, previewed: None })
}

fn stream(cx: &Ctx, name: &'static str, lines: Lines) -> Stream {
    Stream::new(cx, name, Kind::Object, Source::feed(lines), Flags::PIECES)
}

struct Lines {
    input: Arc<Input>,
    is_only_reader: bool,
    previewed: Option<Arc<Block>>,
}

/// Whole lines that have been decoded but not handed out.
struct Block {
    text: String,
    /// Where each line starts and ends. One more start follows the last line.
    lines: Vec<(u32, u32)>,
    /// `None` if script code could read it.
    input: Option<Arc<Input>>,
    _weight: Weight,
}

impl Feed for Lines {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Ok(self.input.text().and_then(|mut text| text.line(cx)).map_err(unchecked)?.map(Value::moved))
    }

    fn refusal_after_close(&self) -> Option<fn() -> Error> {
        Some(|| unchecked(stream_closed()))
    }

    /// It shows only what has been read already, so it never waits and never fails.
    fn preview(&mut self, cx: &mut Ctx, most: usize) -> Option<Source> {
        // Another worker could read in between.
        let reader = self.input.text().ok().filter(|_| self.is_only_reader || !cx.is_worker())?;
        let (unread, mut lines, mut start) = (reader.unread(), Vec::with_capacity(most + 1), 0);
        let bytes = unread.as_bytes();
        for end in memchr2_iter(b'\n', b'\r', &bytes[..bytes.len().min(LARGEST_BLOCK)]) {
            let next = match bytes[end..] {
                _ if end < start => continue,
                [b'\r', b'\n', ..] => end + 2,
                // A `\n` may still come.
                [b'\r'] => break,
                _ => end + 1,
            };
            lines.push((start as u32, end as u32));
            start = next;
            if lines.len() == most {
                break;
            }
        }
        let count = lines.len();
        lines.push((start as u32, start as u32));
        let (text, input) = (unread[..start].to_owned(), self.is_only_reader.then(|| self.input.clone()));
        let block = Block { _weight: Weight::new(start + size_of_val(&lines[..])), text, lines, input };
        Some(Source::Columns(self.previewed.insert(Arc::new(block)).clone(), 0..count))
    }

    fn sample(&self, _: &mut Ctx) -> Option<Value> {
        Some("0".into())
    }

    fn pass(&mut self, count: usize) {
        if let (Some(block), Ok(mut reader)) = (self.previewed.take(), self.input.text()) {
            reader.advance(block.lines[count].0 as usize);
        }
    }
}

impl Columns for Block {
    fn row(&self, row: usize) -> Value {
        self.text(row).unwrap_or_default().into()
    }

    fn read<'a>(&'a self, _: &str, _: &[usize], _: &mut Vec<Cell<'a>>) -> Option<()> {
        None
    }

    #[inline]
    fn text(&self, row: usize) -> Option<&str> {
        let (start, end) = self.lines.get(row)?;
        self.text.get(*start as usize..*end as usize)
    }

    fn is_current(&self) -> bool {
        self.input.as_ref().is_some_and(|input| !input.is_closed())
    }
}
