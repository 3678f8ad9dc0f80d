//! Reading text: from files, strings and standard input.

mod bytes;
mod input;
mod interruptible;
mod reader;
mod text_reader;

pub use bytes::{FILE_INPUT_STREAM, INPUT_STREAM, array_of_bytes, byte_array, bytes_of};
pub use input::{Input, Style, line_stream};
pub use interruptible::{Interruptible, open_file};
pub use reader::{BUFFERED_READER, FILE_READER, INPUT_STREAM_READER, READER, Reader, STRING_READER};
pub use text_reader::TextReader;
