//! The fields of a row, which a source may supply as whole columns.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::{Id, Op, PathStep, Pattern, Reference, Root, Shape, Term, Traced, Tracer, Word};
use crate::value::{Cell, Columns, Str, Value};

/// How many rows are looked at to learn what a column holds.
const PROBED_ROWS: usize = 512;

/// The next rows of a source that has columns.
pub type NextRows<'a> = (&'a dyn Columns, Range<usize>);

/// What the next rows have in one column.
#[derive(Default)]
struct Contents {
    /// The first value that is not `null`.
    sample: Value,
    has_nulls: bool,
    has_integers: bool,
    has_doubles: bool,
}

impl Tracer<'_> {
    /// `row.name`, where the row is the source's element and has [`Fields`](crate::value::Fields).
    pub fn named(&mut self, row: &Term, name: &Str) -> Traced {
        let row = match row {
            Term::Object(row) if row.path.root == Root::Element && row.path.steps.is_empty() => row,
            _ => return Err(format!("reads `{name}` of something other than the source's row").into()),
        };
        let contents = self.probe(&row.sample, name).ok_or_else(|| format!("reads `{name}`, which has no batches"))?;
        let mut cell = Reference { path: row.path.clone(), columns: row.columns.clone(), sample: contents.sample };
        cell.path.steps.push(PathStep::Named(name.clone()));
        if contents.has_nulls || contents.has_integers && contents.has_doubles {
            // It becomes a word only where one is needed, which may be behind a test for `null`.
            self.masked(Op::Check(Arc::new(cell.path.clone()), Shape::Any), &cell.columns);
            return Ok(Term::Object(Rc::new(cell)));
        }
        Ok(self.arrive(cell))
    }

    /// `row[key]`, for a key that is written as a string.
    pub fn named_by(&mut self, row: &Term, key: &Term) -> Traced {
        match self.known_input(key) {
            Some((input, Value::Str(name))) if self.formula.inputs[input].origin.is_constant() => {
                self.named(row, &name)
            }
            _ => Err("chooses a column as it runs".into()),
        }
    }

    fn probe(&self, row: &Value, name: &str) -> Option<Contents> {
        let mut cells = Vec::new();
        match &self.next_rows {
            Some((columns, rows)) => {
                rows.clone().take(PROBED_ROWS).for_each(|row| _ = columns.read(name, &[row], &mut cells));
            }
            None => cells.extend(row.fields()?.peek(name).map(Cell::Value)),
        }
        let mut contents = cells.first().map(|_| Contents::default())?;
        for cell in cells {
            contents.has_nulls |= matches!(cell, Cell::Value(Value::Null));
            contents.has_integers |= cell.bits(Word::Int).is_some();
            contents.has_doubles |= cell.bits(Word::Double).is_some();
            if contents.sample.is_null() {
                contents.sample = cell.into_value();
            }
        }
        Some(contents)
    }

    /// A cell that [`Tracer::named`] has left unread, as a word. Any other term stays as it is.
    pub(super) fn loaded(&mut self, term: &Term) -> Term {
        let Some((cell, name)) = cell_of(term) else { return term.clone() };
        let Some((word, _)) = Word::of(&cell.sample) else { return term.clone() };
        let load = |tracer: &mut Self, word, mask: Id| {
            let mask = tracer.and(tracer.mask, mask);
            Term::Word(word, tracer.node(Op::Load(Arc::new(cell.path.clone()), word), &[cell.columns[0], mask]))
        };
        if !self.probe(&Value::Null, name).is_some_and(|it| it.has_integers && it.has_doubles) {
            return load(self, word, self.mask);
        }
        let is_integer = self.is(cell, Pattern::Word(Word::Int));
        let is_other = self.not(is_integer);
        Term::Either(is_integer, Rc::new([load(self, Word::Int, is_integer), load(self, Word::Double, is_other)]))
    }

    /// `cell == other` or `other == cell`, where `other` is `null` or a text that is the same in all lanes.
    pub(super) fn cell_equals(&mut self, left: &Term, right: &Term) -> Option<Id> {
        let ((cell, _), other) = cell_of(left).map(|cell| (cell, right)).or(cell_of(right).map(|cell| (cell, left)))?;
        match self.known_input(other)? {
            (_, Value::Null) => Some(self.is(cell, Pattern::Null)),
            (input, Value::Str(_)) => Some(self.is(cell, Pattern::Text(input))),
            _ => None,
        }
    }

    /// `text.equals(other)`, if one of the two is a cell and the other is the same in all lanes.
    pub fn text_equals(&mut self, text: &Term, other: &Term) -> Option<Term> {
        let equal = matches!(text.sample()?, Value::Str(_)).then(|| self.cell_equals(text, other))??;
        self.expect_like_sample(text);
        Some(Term::Word(Word::Bool, equal))
    }

    fn is(&mut self, cell: &Reference, pattern: Pattern) -> Id {
        self.masked(Op::Is(Arc::new(cell.path.clone()), pattern), &cell.columns)
    }
}

fn cell_of(term: &Term) -> Option<(&Reference, &str)> {
    let Term::Object(cell) = term else { return None };
    Some((cell, cell.path.column()?))
}
