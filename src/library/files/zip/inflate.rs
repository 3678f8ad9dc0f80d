//! Unpacking one entry of a zip file, or one member of a gzip file, from the bytes of an input.

use flate2::{Crc, Decompress, FlushDecompress, Status};

use super::{faulty, little_endian};
use crate::library::files::TextReader;
use crate::library::files::read::BYTES_IN_A_STEP;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result};

/// About what the state of a decompressor takes.
const STATE_BYTES: usize = 48 << 10;

pub struct Contents {
    packing: Packing,
    crc: Crc,
    /// How many bytes it has taken from the input, and how many it has given.
    pub packed_size: u64,
    pub size: u64,
}

enum Packing {
    /// With the number of bytes in all.
    Stored(u64),
    Deflated {
        state: Decompress,
        has_ended: bool,
        _weight: Weight,
    },
}

impl Contents {
    pub fn stored(size: u64) -> Contents {
        Contents { packing: Packing::Stored(size), crc: Crc::new(), packed_size: 0, size: 0 }
    }

    pub fn deflated() -> Contents {
        let (state, _weight) = (Decompress::new(false), Weight::new(STATE_BYTES));
        Contents { packing: Packing::Deflated { state, has_ended: false, _weight }, ..Contents::stored(0) }
    }

    pub fn crc(&self) -> u64 {
        self.crc.sum().into()
    }

    /// Fills some of the buffer, and none only at the end. It takes no byte from the input that follows the end.
    pub fn read(&mut self, cx: &mut Ctx, input: &mut TextReader, buffer: &mut [u8]) -> Result<usize> {
        loop {
            let (taken, given) = match &mut self.packing {
                Packing::Deflated { has_ended: true, .. } => return Ok(0),
                Packing::Stored(size) if *size == self.size => return Ok(0),
                Packing::Stored(size) => {
                    let bytes = input.peek_bytes(cx, 1)?;
                    let count = (*size - self.size).min(bytes.len().min(buffer.len()) as u64) as usize;
                    buffer[..count].copy_from_slice(&bytes[..count]);
                    Some((count, count)).filter(|_| count > 0).ok_or_else(|| faulty("unexpected EOF"))?
                }
                Packing::Deflated { state, has_ended, .. } => {
                    let status = state.decompress(input.peek_bytes(cx, 1)?, buffer, FlushDecompress::None);
                    *has_ended = status.map_err(|_| faulty("invalid compressed data"))? == Status::StreamEnd;
                    match ((state.total_in() - self.packed_size) as usize, (state.total_out() - self.size) as usize) {
                        (0, 0) if !*has_ended => {
                            return Err(Error::new("EOFException", "Unexpected end of ZLIB input stream"));
                        }
                        counts => counts,
                    }
                }
            };
            input.take_bytes(taken);
            self.crc.update(&buffer[..given]);
            (self.packed_size, self.size) = (self.packed_size + taken as u64, self.size + given as u64);
            cx.spend(1 + (taken + given) / BYTES_IN_A_STEP)?;
            if given > 0 {
                return Ok(given);
            }
        }
    }
}

/// Exactly so many bytes of a header.
pub fn bytes<'a>(cx: &mut Ctx, input: &'a mut TextReader, count: u64) -> Result<&'a [u8]> {
    cx.spend(1 + count as usize / BYTES_IN_A_STEP)?;
    if input.peek_bytes(cx, count as usize)?.len() < count as usize {
        return Err(Error::bare("EOFException").help("the file is cut short"));
    }
    Ok(input.take_bytes(count as usize))
}

/// The numbers in the next fields of a header, whose widths are given in bytes.
pub fn numbers<const N: usize>(cx: &mut Ctx, input: &mut TextReader, widths: [u64; N]) -> Result<[u64; N]> {
    let mut rest = bytes(cx, input, widths.iter().sum())?;
    Ok(widths.map(|width| little_endian(rest.split_off(..width as usize).unwrap_or_default())))
}
