//! Reading text and bytes: from files, memory and standard input.

mod bytes;
mod input;
mod interruptible;
mod lines;
mod raw;
mod reader;
mod text_reader;

pub use bytes::{
    BUFFERED_INPUT_STREAM, BYTE_ARRAY_INPUT_STREAM, FILE_INPUT_STREAM, INPUT_STREAM, array_of_bytes, byte_array,
    bytes_of, check_buffer_size, part_of, transfer,
};
pub use input::{Input, Style};
pub use interruptible::{Interruptible, open_file};
pub use lines::{line_stream, own_line_stream};
pub use raw::{BYTES_IN_A_STEP, Unpacker};
pub use reader::{BUFFERED_READER, FILE_READER, INPUT_STREAM_READER, READER, Reader, STRING_READER, historical_name};
pub use text_reader::TextReader;
