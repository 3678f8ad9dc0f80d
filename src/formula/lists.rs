//! The elements of arrays and lists. One is opened once in a batch, and then read without a lock.

use super::{Id, Op, Parts, Shape, Term, Traced, Tracer, Word, samples_from};
use crate::value::Value;

/// An opened array or list.
#[derive(Clone)]
pub(super) struct List {
    pub id: Id,
    /// Some of its elements.
    pub samples: Vec<Value>,
}

/// Whether a value is an array, or a list that is no view of another.
pub(super) fn is_indexed(value: &Value) -> bool {
    matches!(value, Value::Array(_)) || value.sequence().is_some()
}

impl Tracer<'_> {
    /// Opens an array or a list of the class that its sample has.
    pub(super) fn open(&mut self, container: &Term) -> Traced<List> {
        let (Term::Object(reference), Some(sample)) = (container, container.sample().filter(is_indexed)) else {
            return Err("reads from something other than an array, a list or a field".into());
        };
        let each = (64 / reference.samples.len().max(1)).max(8);
        let mut samples = samples_from(reference.samples.iter().flat_map(|it| first_elements(it, each)));
        if let Value::Array(array) = &sample {
            samples.extend(array.primitive().map(|primitive| primitive.value(0)));
        }
        if let Parts::Elements(id) = reference.parts {
            samples.push("".into());
            return Ok(List { id, samples });
        }
        Ok(List { id: self.masked(Op::Open(Shape::of(&sample)), &[reference.id]), samples })
    }

    pub(super) fn element_of(&mut self, list: &List, index: Id) -> Term {
        self.read(Op::Index, &[list.id, index], list.samples.clone())
    }

    /// An element of an array or a list.
    pub fn index(&mut self, container: &Term, index: Id) -> Traced {
        self.loads_mutable |= !matches!(container.parts(), Parts::Elements(_));
        let list = self.open(container)?;
        Ok(self.element_of(&list, index))
    }

    /// `target[key]`.
    pub fn subscript(&mut self, target: &Term, key: &Term) -> Traced {
        self.by_class(target, |tracer, target| match target.sample() {
            Some(sample) if sample.fields().is_some() => tracer.named_by(target, key),
            _ => tracer.int(key).and_then(|index| tracer.index(target, index)),
        })
    }

    /// The length of an array or a list.
    pub fn length(&mut self, container: &Term) -> Traced {
        self.loads_mutable |= !matches!(container.sample(), Some(Value::Array(_)));
        let list = self.open(container)?;
        Ok(Term::Word(Word::Int, self.masked(Op::Length, &[list.id])))
    }
}

fn first_elements(container: &Value, most: usize) -> Vec<Value> {
    match (container, container.sequence()) {
        (_, Some(sequence)) => sequence.snapshot().iter().take(most).cloned().collect(),
        (Value::Array(array), _) => Vec::from_iter(array.get(0).ok()),
        _ => Vec::new(),
    }
}
