//! What stands for a value while a function is traced.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Id, InnerStream, Path, Word};
use crate::value::{Code, Value};

#[derive(Clone)]
pub enum Term {
    Word(Word, Id),
    Object(Rc<Reference>),
    /// The first term within a mask and the second outside it, where their types differ: `x > 0 ? x : 0.5`.
    Either(Id, Rc<[Term; 2]>),
    /// A lambda that the traced code makes, with its captures.
    Closure(Arc<dyn Code>, Rc<[Term]>),
    Stream(Rc<InnerStream>),
}

pub struct Reference {
    pub path: Path,
    pub columns: SmallVec<[Id; 3]>,
    /// A value that is found there. The others are assumed to be like it, and checked where that matters.
    pub sample: Value,
}

impl Term {
    /// A value of the same type.
    pub fn sample(&self) -> Option<Value> {
        match self {
            Term::Word(Word::Double, _) => Some(Value::Double(1.0)),
            Term::Word(word, _) => Some(word.value(1)),
            Term::Object(reference) => Some(reference.sample.clone()),
            _ => None,
        }
    }

    pub fn word(&self) -> Option<Word> {
        if let Term::Word(word, _) = self { Some(*word) } else { None }
    }

    /// Whether the two are known to be the same value.
    pub fn is(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Word(a, x), Term::Word(b, y)) => a == b && x == y,
            (Term::Object(a), Term::Object(b)) => a.path == b.path && a.columns == b.columns,
            (Term::Either(_, a), Term::Either(_, b)) => Rc::ptr_eq(a, b),
            (Term::Closure(_, a), Term::Closure(_, b)) => Rc::ptr_eq(a, b),
            (Term::Stream(a), Term::Stream(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}
