//! From a file to a stream, whatever its format: bytes, text, blocks of rows, elements.

mod blocks;
mod feed;
mod index;
mod text;

pub use blocks::Blocks;
pub use feed::{Open, Opened, Rows, stream};
pub use index::{Block, Extent, Index, RowStart, Splitter, line_ends};
#[cfg(feature = "cli")]
pub use text::Progress;
pub use text::{Flow, Location, SAMPLE_BYTES, Text};
