//! Writing text and bytes: to files, memory and the console.

mod byte_sinks;
mod file_sink;
mod output_stream;
mod printing;
mod sink;
mod turn;
mod writer;

pub use file_sink::FileSink;
pub use output_stream::{BUFFERED_OUTPUT_STREAM, BYTE_ARRAY_OUTPUT_STREAM, FILE_OUTPUT_STREAM, OUTPUT_STREAM};
pub use printing::{PRINT_STREAM, PRINT_WRITER, printed};
pub use sink::Sink;
pub use turn::Turn;
pub use writer::{BUFFERED_WRITER, FILE_WRITER, OUTPUT_STREAM_WRITER, STRING_WRITER, WRITER, Writer, checked_range};
#[cfg(feature = "zip")]
pub use {byte_sinks::deeper, sink::write_last};
