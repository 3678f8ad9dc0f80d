//! Reading bytes as they are, and the sources that make their bytes from those of another input.

use std::any::Any;

use super::TextReader;
use crate::value::{Ctx, Error, Result};

/// How many bytes one step may go through.
pub const BYTES_IN_A_STEP: usize = 256;

/// A source that works for its bytes, as by inflating another input's. It counts its own steps.
pub trait Unpacker: Any + Send {
    /// Fills some of the buffer, and none only at the end.
    fn read(&mut self, cx: &mut Ctx, buffer: &mut [u8]) -> Result<usize>;

    /// Closes the input that it reads.
    fn close(&mut self) {}
}

impl TextReader {
    /// Reads bytes that are all there already. It can always go back to their start.
    pub fn of_bytes(bytes: Vec<u8>) -> TextReader {
        let mut reader = TextReader::new("byte array".into(), Box::new(std::io::empty()));
        reader.weight.set(bytes.capacity());
        (reader.undecoded, reader.bytes, reader.byte_mark) = (0..bytes.len(), bytes, Some((0, usize::MAX)));
        reader
    }

    /// At least `least` of the next bytes, unless the source ends first. What has become text is passed over.
    pub fn peek_bytes(&mut self, cx: &mut Ctx, least: usize) -> Result<&[u8]> {
        while self.undecoded.len() < least && self.read_bytes(cx)? {}
        Ok(&self.bytes[self.undecoded.clone()])
    }

    /// Hands out up to `most` of the bytes that [`TextReader::peek_bytes`] has shown.
    pub fn take_bytes(&mut self, most: usize) -> &[u8] {
        let start = self.undecoded.start;
        self.undecoded.start += most.min(self.undecoded.len());
        self.at_start = false;
        &self.bytes[start..self.undecoded.start]
    }

    /// Up to `most` bytes as they are, and none only at the end.
    pub fn raw_bytes(&mut self, cx: &mut Ctx, most: usize) -> Result<&[u8]> {
        let count = self.peek_bytes(cx, most.min(1))?.len().min(most);
        cx.spend(count / BYTES_IN_A_STEP)?;
        Ok(self.take_bytes(count))
    }

    /// Passes over up to `count` bytes, and gives how many there were.
    pub fn skip_bytes(&mut self, cx: &mut Ctx, count: u64) -> Result<u64> {
        let mut left = count;
        while let skipped @ 1.. = self.raw_bytes(cx, left.try_into().unwrap_or(usize::MAX))?.len() {
            left -= skipped as u64;
        }
        Ok(count - left)
    }

    /// How many bytes can be read without waiting.
    pub fn available_bytes(&mut self, cx: &mut Ctx) -> Result<u64> {
        if self.unpacker.is_some() && self.bytes_left == 0 {
            self.peek_bytes(cx, 1)?;
        }
        Ok(self.bytes_left.saturating_add(self.undecoded.len() as u64))
    }

    /// Remembers the position for at least `reach` bytes.
    pub fn mark_bytes(&mut self, reach: usize) {
        self.byte_mark = Some((self.undecoded.start, reach));
    }

    pub fn reset_bytes(&mut self) -> Result<()> {
        (self.undecoded.start, _) =
            self.byte_mark.ok_or_else(|| Error::new("IOException", "Resetting to invalid mark"))?;
        Ok(())
    }

    /// Its source, if that is of this type, for a move to other contents. All that was read ahead is forgotten.
    #[cfg(feature = "zip")]
    pub fn restart<T: Unpacker>(&mut self) -> Option<&mut T> {
        let mut fresh = TextReader::new(self.name.clone(), Box::new(std::io::empty()));
        (fresh.charset, fresh.strict, fresh.unpacker) = (self.charset, self.strict, Some(self.unpacker.take()?));
        *self = fresh;
        (self.unpacker.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }
}
