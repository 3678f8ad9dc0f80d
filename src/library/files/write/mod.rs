//! Writing text: to files, strings and the console.

mod file_sink;
mod printing;
mod sink;
mod turn;
mod writer;

pub use file_sink::FileSink;
pub use printing::{PRINT_STREAM, PRINT_WRITER, printed};
pub use sink::Sink;
pub use turn::Turn;
pub use writer::{BUFFERED_WRITER, FILE_WRITER, OUTPUT_STREAM_WRITER, STRING_WRITER, WRITER, Writer, checked_range};
