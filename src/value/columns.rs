//! Elements that can be read by named column, without making a value of each.

use super::{Borrowed, Value, Word};

/// Some rows that never change. Reading them runs no script code.
pub trait Columns: Send + Sync {
    /// The element at a position. Its [`Fields`](super::Fields) agree with the columns.
    fn row(&self, row: usize) -> Value;

    /// Appends the cell that each of these rows has under `name`. `None` means that a script which read one of them
    /// might get a warning or an error, so that they must be read one at a time.
    fn read<'a>(&'a self, name: &str, rows: &[usize], cells: &mut Vec<Cell<'a>>) -> Option<()>;

    /// A faster [`Columns::read`] for cells that are all words of this type. After `None`, that is tried.
    fn read_words(&self, _name: &str, _word: Word, _rows: &[usize], _words: &mut [i64]) -> Option<()> {
        None
    }

    /// The same for cells that are all text or `null`. After `None`, it may have appended some.
    fn read_texts<'a>(&'a self, _name: &str, _rows: &[usize], _texts: &mut Vec<Borrowed<'a>>) -> Option<()> {
        None
    }

    /// The element at a position, if it is a string, as a file's line is.
    fn text(&self, _row: usize) -> Option<&str> {
        None
    }

    /// Whether these are still the source's next elements, now that script code may have run.
    fn is_current(&self) -> bool {
        true
    }
}

/// A value whose text may be borrowed.
#[derive(Clone, Debug)]
pub enum Cell<'a> {
    Text(&'a str),
    Value(Value),
}

impl Cell<'_> {
    pub const NULL: Cell<'static> = Cell::Value(Value::Null);

    #[inline]
    pub fn into_value(self) -> Value {
        match self {
            Cell::Text(text) => text.into(),
            Cell::Value(value) => value,
        }
    }

    #[inline]
    pub fn text(&self) -> Option<&str> {
        match self {
            Cell::Text(text) => Some(text),
            Cell::Value(Value::Str(text)) => Some(text),
            Cell::Value(_) => None,
        }
    }

    /// Its bits, if it is of this type.
    #[inline]
    pub fn bits(&self, word: Word) -> Option<i64> {
        if let Cell::Value(value) = self { word.bits(value) } else { None }
    }
}
