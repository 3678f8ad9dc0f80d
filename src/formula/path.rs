//! The way to an object that differs from lane to lane. Following it anew costs less than counting a reference.

use super::{Shape, Word};
use crate::value::{Str, Value};

/// Its root takes one column, and so does each [`PathStep::Index`].
#[derive(Clone, PartialEq)]
pub struct Path {
    pub root: Root,
    pub steps: Vec<PathStep>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Root {
    /// The source's element at a position.
    Element,
    /// The input of a number.
    Input,
}

#[derive(Clone, PartialEq)]
pub enum PathStep {
    /// A field of an instance of this shape.
    Field(Shape, usize),
    /// An element of an array or a list.
    Index,
    /// The length of an array or a list.
    Length,
    /// One of the [`Fields`](crate::value::Fields) of a row.
    Named(Str),
}

/// How to make a value from columns.
#[derive(Clone)]
pub enum Recipe {
    Word(Word),
    /// What a path leads to, which must have this shape.
    Path(Path, Shape),
}

impl Path {
    /// The name of the column, if it leads to a cell of the source's row.
    pub fn column(&self) -> Option<&str> {
        if let (Root::Element, [PathStep::Named(name)]) = (self.root, &*self.steps) { Some(name) } else { None }
    }

    pub fn columns(&self) -> usize {
        1 + self.steps.iter().filter(|step| matches!(step, PathStep::Index)).count()
    }
}

impl Recipe {
    pub fn columns(&self) -> usize {
        match self {
            Recipe::Word(_) => 1,
            Recipe::Path(path, _) => path.columns(),
        }
    }
}

impl PathStep {
    /// Where it leads from `value`, or `None` where the script would fail or do something else.
    #[inline]
    pub fn take(&self, value: &Value, index: i64) -> Option<Value> {
        match (self, value) {
            (PathStep::Field(shape, _), _) if !shape.fits(value) => None,
            (PathStep::Field(_, field), Value::Record(record)) => record.fields().get(*field).cloned(),
            (PathStep::Field(_, field), Value::Object(object)) => Some(object.get(*field)),
            (PathStep::Field(..), _) => None,
            (PathStep::Index, Value::Array(array)) => {
                ((index as usize) < array.len()).then(|| array.get(index).ok()).flatten()
            }
            (PathStep::Index, _) => value.sequence()?.get(index as usize),
            (PathStep::Named(name), _) => value.fields()?.peek(name),
            (PathStep::Length, Value::Array(array)) => Some(array.len().into()),
            (PathStep::Length, _) => Some(value.sequence()?.len().into()),
        }
    }
}
