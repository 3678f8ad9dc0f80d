//! Writing rows as CSV that spreadsheets and leat read back as they were.

use foldhash::HashMap;

use super::elements::{ElementSink, is_sequence};
use super::json::JsonWriter;
use super::output::Output;
use super::rows::{NamedValue, has_columns, is_number, rows_of, unwrapped};
use crate::library::collections::pair_of;
use crate::library::data::cells::{Mark, Number};
use crate::library::data::csv::needs_guard;
use crate::library::data::header::Header;
use crate::library::data::options::Options;
use crate::library::data::report::named;
use crate::library::data::row::Row;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Ctx, Error, Result, Str, Value};

/// How many rows of a stream wait for the header, if later ones may have other columns than the first.
const MOST_WAITING: usize = 1000;

pub struct CsvSink {
    options: Options,
    output: Output,
    is_stream: bool,
    /// The columns, with their positions.
    names: Vec<Str>,
    positions: HashMap<Str, usize>,
    /// `None` once the header has been written.
    waiting: Option<Vec<Vec<NamedValue>>>,
    waiting_values: usize,
    /// The columns that the script has listed and no row has had. `None` before the first row.
    unseen: Option<Vec<Str>>,
    weight: Weight,
    cell: String,
}

impl CsvSink {
    pub fn new(options: Options, output: Output, is_stream: bool) -> CsvSink {
        let (names, waiting) = (options.names.clone().unwrap_or_default(), Some(Vec::new()));
        let (positions, waiting_values, weight, cell) = Default::default();
        CsvSink { options, output, is_stream, names, positions, waiting, waiting_values, unseen: None, weight, cell }
    }

    fn add_row(&mut self, cx: &mut Ctx, row: Vec<NamedValue>, has_fixed_columns: bool) -> Result<()> {
        let Some(waiting) = &mut self.waiting else { return self.write_row(cx, row) };
        for (name, _) in row.iter().filter(|_| self.options.names.is_none()) {
            if !self.positions.contains_key(name) {
                self.positions.insert(name.clone(), self.names.len());
                self.names.push(name.clone());
            }
        }
        self.waiting_values += row.len() + 2;
        self.weight.set(self.waiting_values * size_of::<NamedValue>());
        waiting.push(row);
        let is_enough = self.is_stream && (has_fixed_columns || waiting.len() == MOST_WAITING);
        if is_enough || self.options.names.is_some() { self.write_waiting(cx) } else { Ok(()) }
    }

    fn write_waiting(&mut self, cx: &mut Ctx) -> Result<()> {
        let Some(waiting) = self.waiting.take() else { return Ok(()) };
        // That charset writes its own mark.
        if self.options.bom && self.options.charset != Some(Charset::Utf16) {
            self.output.text.push('\u{feff}');
        }
        if self.options.header != Some(false) && !self.names.is_empty() {
            let names: Vec<_> = self.names.iter().cloned().map(Value::from).collect();
            self.write_cells(cx, names.iter())?;
        }
        waiting.into_iter().try_for_each(|row| self.write_row(cx, row))
    }

    fn write_row(&mut self, cx: &mut Ctx, row: Vec<NamedValue>) -> Result<()> {
        let unseen = self.unseen.get_or_insert_with(|| self.options.names.clone().unwrap_or_default());
        if !unseen.is_empty() {
            let header = Header::new(row.iter().map(|(name, _)| name.clone()));
            unseen.retain(|name| header.find(name).is_none());
        }
        if row.iter().map(|(name, _)| name).eq(&self.names) {
            return self.write_cells(cx, row.iter().map(|(_, value)| value));
        }
        let mut values = vec![&Value::Null; self.names.len()];
        if self.options.names.is_some() {
            let header = Header::new(row.iter().map(|(name, _)| name.clone()));
            for (value, name) in values.iter_mut().zip(&self.names) {
                *value = header.find(name).map_or(&Value::Null, |at| &row[at].1);
            }
            return self.write_cells(cx, values.into_iter());
        }
        for (name, value) in &row {
            let is_new = || {
                let message = format!("a row has the column {}, which the rows that made the header lack", named(name));
                Error::new("IllegalArgumentException", message)
                    .help("list the columns to write with toCsv's option Map.of(\"columns\", [\"id\", \"name\"])")
            };
            values[*self.positions.get(name).ok_or_else(is_new)?] = value;
        }
        self.write_cells(cx, values.into_iter())
    }

    fn write_cells<'a>(&mut self, cx: &mut Ctx, values: impl Iterator<Item = &'a Value>) -> Result<()> {
        let (separator, start, mut is_empty) = (self.options.separator.unwrap_or(b','), self.output.text.len(), true);
        for (at, value) in values.map(unwrapped).enumerate() {
            cx.tick()?;
            self.output.text.extend((at > 0).then_some(char::from(separator)));
            if value.is_null() {
                continue;
            }
            is_empty = false;
            self.set_cell(cx, value)?;
            // The other separators are quoted too, so that no reader takes one of them for this file's.
            let is_special = |byte: u8| byte == separator || b"\",;\t|\r\n".contains(&byte);
            let (cell, text) = (&self.cell, &mut self.output.text);
            let is_decimal = separator != b',' && is_number(value) && !cell.as_bytes().contains(&separator);
            cx.reserve(2 * cell.len())?;
            if !is_decimal && (cell.is_empty() || cell.bytes().any(is_special) || cell.trim_ascii().len() < cell.len())
            {
                text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                text.push_str(cell);
            }
        }
        // Readers pass over a row that has nothing in it.
        if is_empty {
            self.output.text.insert_str(start, "\"\"");
        }
        self.output.text.push('\n');
        self.output.send_some(cx)
    }

    /// Puts a value's text in `cell`.
    fn set_cell(&mut self, cx: &mut Ctx, value: &Value) -> Result<()> {
        self.cell.clear();
        if has_columns(value) || is_sequence(value) || pair_of(value).is_some() {
            return JsonWriter { indent: 0 }.write(cx, &mut self.cell, value);
        }
        match value {
            // Java would write an amount of ten million with an exponent.
            Value::Double(amount) if (1e7..1e15).contains(&amount.abs()) => self.cell = format!("{amount:?}"),
            _ => cx.write(&mut self.cell, value)?,
        }
        if !is_number(value) {
            if !self.options.raw && needs_guard(&self.cell) {
                self.cell.insert(0, '\'');
            }
            return Ok(());
        }
        let has_comma = self.options.decimal == Some(Mark::Comma);
        if has_comma {
            self.cell = self.cell.replace('.', ",");
        }
        // `1.234` could be read as a thousand and more, which `1.2340` cannot.
        let may_mislead = matches!(value, Value::Double(_)) && (has_comma || self.options.separator == Some(b';'));
        if may_mislead
            && Number::read(&self.cell, None, false).is_err()
            && self.cell.ends_with(|it: char| it.is_ascii_digit())
        {
            self.cell.push('0');
        }
        Ok(())
    }
}

impl ElementSink for CsvSink {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        let has_fixed_columns =
            !matches!(element, Value::Native(_) | Value::Array(_)) || matches!(element.native(), Some(Row::Csv(_)));
        rows_of(cx, element, |cx, row| self.add_row(cx, row, has_fixed_columns))
    }

    fn finish(mut self, cx: &mut Ctx) -> Result<()> {
        self.write_waiting(cx)?;
        if let Some(name) = self.unseen.iter().flatten().next() {
            return Err(Error::new("IllegalArgumentException", format!("no row has the column {}", named(name)))
                .help("check the names in the option \"columns\""));
        }
        self.output.finish(cx)
    }
}
