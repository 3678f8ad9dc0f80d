//! The fields of a row, which a source may supply as whole columns.

use std::ops::Range;

use super::{Op, Term, Traced, Tracer, samples_from};
use crate::value::{Cell, Columns, Str, Value};

/// How many rows are looked at to learn what a column holds.
const PROBED_ROWS: usize = 512;

/// The next rows of a source that has columns.
pub type NextRows<'a> = (&'a dyn Columns, Range<usize>);

impl Tracer<'_> {
    /// `row.name`, where the row has [`Fields`](crate::value::Fields).
    pub fn named(&mut self, row: &Term, name: &Str) -> Traced {
        let Term::Object(row) = row else { return Err(format!("reads `{name}` of a value of no fixed type").into()) };
        let samples = match &self.next_rows {
            Some((columns, rows)) if self.formula.nodes[row.id].op == Op::Element => {
                let mut cells = Vec::new();
                rows.clone().take(PROBED_ROWS).for_each(|row| _ = columns.read(name, &[row], &mut cells));
                samples_from(cells.into_iter().map(Cell::into_value))
            }
            _ => row.samples.iter().filter_map(|row| row.fields()?.peek(name)).collect(),
        };
        if samples.is_empty() {
            return Err(format!("reads `{name}`, which has no batches").into());
        }
        Ok(self.read(|word| Op::Named(name.clone(), word), &[row.id], samples))
    }

    /// `object.name()`, where that only reads one of its fields.
    pub(super) fn accessor(&mut self, object: &Term, name: &str) -> Traced {
        // The rows of one source are all of one class, and a test would have to make each.
        if !self.is_row(object) {
            self.expect_like_sample(object);
        }
        self.named(object, &name.into())
    }

    /// Whether a term is the element of a source that has columns.
    pub(super) fn is_row(&self, term: &Term) -> bool {
        self.next_rows.is_some() && matches!(term, Term::Object(it) if self.formula.nodes[it.id].op == Op::Element)
    }

    /// `row[key]`, for a key that is written as a string.
    pub fn named_by(&mut self, row: &Term, key: &Term) -> Traced {
        let name = self.written_text(key).ok_or("chooses a column as it runs")?;
        self.named(row, &name)
    }

    /// The text of a term that is a literal.
    pub(super) fn written_text(&self, term: &Term) -> Option<Str> {
        match self.known_input(term)? {
            (input, Value::Str(text)) if self.formula.inputs[input].origin.is_constant() => Some(text),
            _ => None,
        }
    }
}
