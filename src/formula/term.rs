//! What stands for a value while a function is traced.

use std::rc::Rc;
use std::sync::Arc;

use super::{Id, InnerStream, Shape, Unfinished, Word};
use crate::value::{Code, Value};

/// How many samples are kept whatever their shape, how many at most, and how many values are looked at for them.
const FIRST_SAMPLES: usize = 24;
const MOST_SAMPLES: usize = 32;
const MOST_PROBED: usize = 512;

#[derive(Clone)]
pub enum Term {
    Word(Word, Id),
    Object(Rc<Reference>),
    /// The first term within a mask and the second outside it, where their types differ: `x > 0 ? x : 0.5`.
    Either(Id, Rc<[Term; 2]>),
    /// A lambda that the traced code makes, with its captures.
    Closure(Arc<dyn Code>, Rc<[Term]>),
    Stream(Rc<InnerStream>),
    /// An object whose constructor is running.
    Unfinished(Rc<Unfinished>),
}

/// Any value: a string, an object, `null`, or a number whose type is not the same in all lanes.
#[derive(Clone)]
pub struct Reference {
    /// The node that gives its handle.
    pub id: Id,
    /// Values that were found there. They say which code to trace, and the formula checks what it assumes of them.
    pub samples: Vec<Value>,
    pub parts: Parts,
}

/// What the traced code made an object from. While only these are used, nothing needs its handle and it is never made.
#[derive(Clone)]
pub enum Parts {
    Unknown,
    /// Those of an instance, or the key and the value of an entry.
    Fields(Vec<Term>),
    /// The mask of the lanes in which an `Optional` has a value, and that value.
    Optional(Id, Term),
    /// The list of an array's elements.
    Elements(Id),
}

impl Term {
    pub(super) fn object(id: Id, samples: Vec<Value>) -> Term {
        Term::Object(Rc::new(Reference { id, samples, parts: Parts::Unknown }))
    }

    /// A value of the same type. It is `null` only if no other has been seen.
    pub fn sample(&self) -> Option<Value> {
        match self {
            Term::Word(Word::Double, _) => Some(Value::Double(1.0)),
            Term::Word(word, _) => Some(word.value(1)),
            Term::Object(reference) => Some(reference.sample()),
            _ => None,
        }
    }

    pub(super) fn samples(&self) -> Vec<Value> {
        match self {
            Term::Object(reference) => reference.samples.clone(),
            Term::Either(_, arms) => arms.iter().flat_map(Term::samples).collect(),
            _ => Vec::from_iter(self.sample()),
        }
    }

    pub(super) fn parts(&self) -> &Parts {
        if let Term::Object(reference) = self { &reference.parts } else { &Parts::Unknown }
    }

    pub fn word(&self) -> Option<Word> {
        if let Term::Word(word, _) = self { Some(*word) } else { None }
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.sample(), Some(Value::Str(_)))
    }

    /// Whether the two are known to be the same value.
    pub fn is(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Word(a, x), Term::Word(b, y)) => a == b && x == y,
            (Term::Object(a), Term::Object(b)) => a.id == b.id,
            (Term::Either(_, a), Term::Either(_, b)) => Rc::ptr_eq(a, b),
            (Term::Closure(_, a), Term::Closure(_, b)) => Rc::ptr_eq(a, b),
            (Term::Stream(a), Term::Stream(b)) => Rc::ptr_eq(a, b),
            (Term::Unfinished(a), Term::Unfinished(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Reference {
    pub fn sample(&self) -> Value {
        self.samples.iter().find(|sample| !sample.is_null()).cloned().unwrap_or_default()
    }

    /// The shapes of its samples, other than `null`.
    pub(super) fn shapes(&self) -> Vec<Shape> {
        let mut shapes = Vec::<Shape>::new();
        for sample in self.samples.iter().filter(|sample| !sample.is_null()) {
            if !shapes.iter().any(|shape| shape.fits(sample)) {
                shapes.push(Shape::of(sample));
            }
        }
        shapes
    }
}

/// The first of these values, and one of each other shape among the next.
pub fn samples_from(values: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let (mut samples, mut shapes) = (Vec::new(), Vec::<Shape>::new());
    for value in values.into_iter().take(MOST_PROBED) {
        let is_new = !shapes.iter().any(|shape| shape.fits(&value));
        if samples.len() < if is_new { MOST_SAMPLES } else { FIRST_SAMPLES } {
            shapes.extend(is_new.then(|| Shape::of(&value)));
            samples.push(value);
        }
    }
    samples
}
