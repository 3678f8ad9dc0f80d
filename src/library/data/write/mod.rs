//! Results out: any value as rows, and those as CSV or JSON.

mod csv;
mod elements;
mod json;
mod output;
mod rows;

#[cfg(feature = "cli")]
pub use {
    elements::{ElementSink, drain},
    rows::{NamedValue, has_columns, is_number, rows_of, unwrapped},
};

pub use json::JsonWriter;

use super::options::Options;
use crate::library::files::Path;
use crate::library::streams::Stream;
use crate::value::{Ctx, Result, Value};
use csv::CsvSink;
use json::JsonSink;
use output::Output;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Csv,
    Json,
    JsonLines,
}

/// Writes a value to standard output, and runs it if it is a stream.
#[cfg(feature = "cli")]
pub fn print(cx: &mut Ctx, value: &Value, format: Format, is_terminal: bool) -> Result<()> {
    write(cx, value, "output", format, Options::default(), Output::standard(is_terminal))
}

/// `toCsv` and `toJson`, where the file's name chooses what the options leave open.
pub fn save(cx: &mut Ctx, value: &Value, path: &Path, format: Format, mut options: Options) -> Result<()> {
    let name = path.text().to_lowercase();
    let (name, is_compressed) = name.strip_suffix(".gz").map_or((&*name, false), |name| (name, true));
    let has_lines = options.lines.unwrap_or(name.ends_with(".jsonl") || name.ends_with(".ndjson"));
    let format = if format == Format::Json && has_lines { Format::JsonLines } else { format };
    options.separator = options.separator.or(name.ends_with(".tsv").then_some(b'\t'));
    let output = match &**path.text() {
        "-" => Output::standard(false),
        _ => Output::file(cx, path, options.charset.unwrap_or_default(), is_compressed)?,
    };
    write(cx, value, if format == Format::Csv { "toCsv" } else { "toJson" }, format, options, output)
}

fn write(
    cx: &mut Ctx,
    value: &Value,
    name: &'static str,
    format: Format,
    options: Options,
    mut output: Output,
) -> Result<()> {
    match format {
        Format::Csv => {
            elements::drain(cx, value, name, CsvSink::new(options, output, value.native::<Stream>().is_some()))
        }
        Format::Json if !elements::is_sequence(value) => {
            JsonWriter { indent: 0 }.write(cx, &mut output.text, value)?;
            output.text.push('\n');
            output.finish(cx)
        }
        _ => elements::drain(cx, value, name, JsonSink::new(output, format == Format::JsonLines)),
    }
}
