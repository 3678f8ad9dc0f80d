//! `java.util.zip`: zip files, and the zip and gzip streams.

mod archive;
mod deflate;
mod entry;
mod gzip;
mod inflate;
mod zip_input;
mod zip_output;

use crate::value::{Error, NativeClass};

pub const CLASSES: &[&NativeClass] = &[
    &archive::ZIP_FILE,
    &entry::ZIP_ENTRY,
    &zip_input::ZIP_INPUT_STREAM,
    &zip_output::ZIP_OUTPUT_STREAM,
    &gzip::GZIP_INPUT_STREAM,
    &gzip::GZIP_OUTPUT_STREAM,
    &entry::CRC32,
];

/// The signatures of the records of a zip file.
const LOCAL_HEADER: u32 = 0x0403_4B50;
const DATA_DESCRIPTOR: u32 = 0x0807_4B50;

/// The flags of an entry.
const IS_ENCRYPTED: u64 = 1;
const HAS_DESCRIPTOR: u64 = 1 << 3;
const IS_UTF8: u64 = 1 << 11;

/// What a field of 32 bits holds when the true number is in a Zip64 record.
const SEE_ZIP64: u64 = 0xFFFF_FFFF;

fn faulty(message: impl AsRef<str>) -> Error {
    Error::new("ZipException", message)
}

/// The number in some bytes, lowest first.
fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, byte| number << 8 | u64::from(*byte))
}
