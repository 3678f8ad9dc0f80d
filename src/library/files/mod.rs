//! Files, paths, readers and writers.

mod access;
mod attributes;
mod class;
mod contents;
mod descriptors;
mod encoding;
mod entries;
mod errors;
#[cfg(feature = "data")]
pub mod for_data;
mod leaks;
mod options;
mod paths;
mod queries;
mod read;
mod resources;
mod scanner;
mod walk;
mod write;
#[cfg(feature = "zip")]
pub mod zip;

pub use access::{Access, Need};
pub use attributes::FileTime;
pub use contents::lines;
pub use descriptors::Descriptors;
pub use encoding::read_script;
pub use errors::io_reason;
pub use leaks::{Leaks, ResourceKind, Ticket};
pub use paths::Path;
pub use read::{Input, Interruptible, Reader, TextReader, array_of_bytes, bytes_of, line_stream};
pub use write::{Sink, Turn, Writer, printed};

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[
    &class::FILES,
    &paths::PATH,
    &paths::PATHS,
    &paths::FILE,
    &paths::FILE_FILTER,
    &paths::FILENAME_FILTER,
    &options::OPEN_OPTION,
    &options::STANDARD_OPEN_OPTION,
    &options::COPY_OPTION,
    &options::STANDARD_COPY_OPTION,
    &options::LINK_OPTION,
    &options::FILE_VISIT_OPTION,
    &attributes::BASIC_FILE_ATTRIBUTES,
    &attributes::FILE_TIME,
    &walk::DIRECTORY_STREAM,
    &resources::RESOURCES,
    &read::READER,
    &read::BUFFERED_READER,
    &read::FILE_READER,
    &read::STRING_READER,
    &read::INPUT_STREAM_READER,
    &read::INPUT_STREAM,
    &read::FILE_INPUT_STREAM,
    &read::BYTE_ARRAY_INPUT_STREAM,
    &read::BUFFERED_INPUT_STREAM,
    &scanner::SCANNER,
    &write::WRITER,
    &write::BUFFERED_WRITER,
    &write::FILE_WRITER,
    &write::STRING_WRITER,
    &write::OUTPUT_STREAM_WRITER,
    &write::PRINT_WRITER,
    &write::OUTPUT_STREAM,
    &write::FILE_OUTPUT_STREAM,
    &write::BYTE_ARRAY_OUTPUT_STREAM,
    &write::BUFFERED_OUTPUT_STREAM,
    &write::PRINT_STREAM,
];
