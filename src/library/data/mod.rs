//! CSV and JSON: lazy streams of rows, and results written out. `docs/data-formats.md` has the rules.
//!
//! `read` turns a file into blocks of text, each with an index of its rows and cells. `csv` and `json` make that
//! index and give cells their meaning, which happens only when a cell is read. `write` goes the other way.

mod bind;
mod cells;
mod csv;
mod header;
mod json;
mod members;
mod options;
mod read;
mod report;
mod row;
mod write;

pub use members::{SOURCES, TERMINALS};
pub use report::Warnings;
pub use row::Row;
#[cfg(feature = "cli")]
pub use {
    read::Progress,
    write::{ElementSink, Format, NamedValue, drain, has_columns, is_number, print as print_data, rows_of, unwrapped},
};

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&row::ROW, &members::JSON];
