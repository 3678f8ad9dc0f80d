//! Reading CSV: finding the dialect and the header, inferring the columns, splitting rows, and reading cells.

mod dialect;
mod file;
mod infer;
mod layout;
mod sniff;

pub use file::{CsvRow, open};

/// The most bytes that a row, and so a cell, may have.
const LONGEST_ROW: usize = 64 << 20;
const MOST_COLUMNS: usize = 100_000;

/// Whether a spreadsheet would run this text as a formula, once any apostrophes in front of it are gone. The writer
/// adds one apostrophe to such a text, and the reader takes one away.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r'])
}
