//! Objects: their handles, their classes and their fields.

use std::rc::Rc;
use std::sync::Arc;

use super::{
    ALL, ClassOf, ClassTest, Id, NONE, NULL, Op, Origin, Parts, Reference, Shape, Shortcut, Term, Test, Traced, Tracer,
    Word, input_at, samples_from,
};
use crate::source::Dialect;
use crate::value::{Class, ClassKind, Object, Record, Str, Value};

/// A call is traced for this many classes of its receiver at most.
const MOST_CLASSES: usize = 6;

/// A node with the type of its words, or with `None` if it gives handles.
type TypedNode = (Option<Word>, Id);

impl Tracer<'_> {
    /// The element of a source of boxed values, which begins with these.
    pub fn boxed_element(&mut self, values: impl IntoIterator<Item = Value>) -> Term {
        let (position, samples) = (self.node(Op::Element, &[]), samples_from(values));
        match common_word(&samples) {
            Some(word) => self.unboxed(position, word),
            None => Term::object(position, samples),
        }
    }

    pub fn null(&self) -> Term {
        Term::object(NULL, vec![Value::Null])
    }

    /// A word that comes from outside the formula.
    pub fn checked_word(&mut self, word: Word, id: Id) -> Term {
        // The Java dialect takes an integer that does not fit an `int` for a `long`.
        let is_known = self.constant_of(id).is_some_and(|int| i32::try_from(int).is_ok());
        if word == Word::Int && self.cx.dialect == Dialect::Java && !is_known {
            self.masked(Op::CheckInt, &[id]);
        }
        Term::Word(word, id)
    }

    /// The result of a read, which takes the type of its words if the samples have only one.
    pub(super) fn read(&mut self, op: impl FnOnce(Option<Word>) -> Op, args: &[Id], samples: Vec<Value>) -> Term {
        let word = common_word(&samples);
        let id = self.masked(op(word), args);
        word.map_or_else(|| Term::object(id, samples), |word| self.checked_word(word, id))
    }

    fn unboxed(&mut self, handle: Id, word: Word) -> Term {
        let id = self.masked(Op::Unbox(word), &[handle]);
        self.checked_word(word, id)
    }

    /// A number or a boolean as a word, if it is still behind a handle. That is put off until a word is needed, which
    /// may be after a test for `null`. Any other term stays as it is.
    pub fn loaded(&mut self, term: &Term) -> Term {
        let Term::Object(reference) = term else { return term.clone() };
        let words = || reference.samples.iter().filter_map(|sample| Some(Word::of(sample)?.0));
        let Some(first) = words().next() else { return term.clone() };
        let Some(other) = words().find(|word| *word != first && ![first, *word].contains(&Word::Bool)) else {
            return self.unboxed(reference.id, first);
        };
        let (outer, is_first) = (self.mask, self.has_shape(reference.id, Shape::Word(first)));
        let arms = [(is_first, first), (self.not(is_first), other)].map(|(mask, word)| {
            self.mask = self.and(outer, mask);
            self.unboxed(reference.id, word)
        });
        self.mask = outer;
        Term::Either(is_first, Rc::new(arms))
    }

    /// The node that gives a term's handle.
    pub fn handle(&mut self, term: &Term) -> Traced<Id> {
        match term {
            Term::Object(reference) => Ok(reference.id),
            Term::Word(word, id) => Ok(self.node(Op::Box(*word), &[*id])),
            Term::Either(mask, arms) => self.on_arms(*mask, arms, Self::handle),
            Term::Closure(..) => Err("keeps a lambda".into()),
            Term::Stream(_) => Err("keeps a stream".into()),
            Term::Unfinished(_) => Err("lets `this` out of a constructor".into()),
        }
    }

    /// A term's words with their type, or else its handles.
    pub fn column(&mut self, term: &Term) -> Traced<TypedNode> {
        if let Term::Word(word, id) = term { Ok((Some(*word), *id)) } else { Ok((None, self.handle(term)?)) }
    }

    /// One value within the mask and another outside it.
    pub(super) fn merge_objects(&mut self, mask: Id, inside: &Term, outside: &Term) -> Option<Term> {
        let (a, b) = (self.handle(inside).ok()?, self.handle(outside).ok()?);
        let is_alike = inside.sample().zip(outside.sample()).is_some_and(|(a, b)| Shape::of(&a).fits(&b));
        let parts = match (inside.parts(), outside.parts()) {
            _ if !is_alike => None,
            (Parts::Fields(a), Parts::Fields(b)) => {
                a.iter().zip(b).map(|(a, b)| self.merge(mask, a, b)).collect::<Option<_>>().map(Parts::Fields)
            }
            (Parts::Optional(has_a, a), Parts::Optional(has_b, b)) => {
                // What an empty one holds is never read.
                let content = match (*has_a, *has_b) {
                    (NONE, _) => Some(b.clone()),
                    (_, NONE) => Some(a.clone()),
                    _ => self.merge(mask, a, b),
                };
                content.map(|content| Parts::Optional(self.select(mask, *has_a, *has_b), content))
            }
            (Parts::Elements(a), Parts::Elements(b)) => Some(Parts::Elements(self.select(mask, *a, *b))),
            _ => None,
        };
        let samples = samples_from([inside.samples(), outside.samples()].concat());
        let (id, parts) = (self.select(mask, a, b), parts.unwrap_or(Parts::Unknown));
        Some(Term::Object(Rc::new(Reference { id, samples, parts })))
    }

    /// The term, if only the running formula knows its class.
    fn of_open_class<'t>(&self, term: &'t Term) -> Option<&'t Reference> {
        let Term::Object(reference) = term else { return None };
        let is_fixed = self.constant_of(reference.id).is_some_and(|bits| bits < 0);
        (matches!(reference.parts, Parts::Unknown) && !is_fixed).then_some(reference)
    }

    fn has_shape(&mut self, handle: Id, shape: Shape) -> Id {
        match shape.class_id() {
            Some(id) => self.has_class(handle, id),
            None => self.masked(Op::Is(ClassTest::Shape(shape)), &[handle]),
        }
    }

    /// All such tests of one handle share one pass over the objects.
    fn has_class(&mut self, handle: Id, id: i64) -> Id {
        let (own, wanted) = (self.masked(Op::ClassId, &[handle]), self.constant(id));
        self.test(Test::Equal, own, wanted)
    }

    /// The mask of the lanes in which a term is `null`.
    pub fn is_null(&mut self, term: &Term) -> Id {
        match self.of_open_class(term) {
            Some(reference) if reference.shapes().len() > 1 => self.has_class(reference.id, -1),
            Some(reference) => self.has_shape(reference.id, Shape::Null),
            None if matches!(term, Term::Object(reference) if reference.sample().is_null()) => ALL,
            None => NONE,
        }
    }

    /// The mask of the lanes whose value passes a test, which must depend on nothing but its class.
    pub fn test_class(&mut self, term: &Term, test: impl Fn(&Value) -> bool + Send + Sync + 'static) -> Traced<Id> {
        let sample = term.sample().filter(|sample| !matches!(sample, Value::Array(_)));
        if let (None, Some(sample)) = (self.of_open_class(term), sample) {
            return Ok(if test(&sample) { ALL } else { NONE });
        }
        let handle = self.handle(term)?;
        // The classes of the samples are tested now, which leaves few lanes or none to be tested one at a time.
        let (mut passing, mut known, mut ids) = (NONE, NONE, Vec::new());
        for sample in term.samples() {
            if let Some(id) = Shape::of(&sample).class_id().filter(|id| !ids.contains(id) && ids.len() < MOST_CLASSES) {
                let lanes = self.has_class(handle, id);
                (passing, known) = (self.or(passing, if test(&sample) { lanes } else { NONE }), self.or(known, lanes));
                ids.push(id);
            }
        }
        let others = self.not(known);
        let tested =
            self.under(others, |tracer| Ok(tracer.masked(Op::Is(ClassTest::Other(Arc::new(test))), &[handle])))?;
        Ok(self.select(known, passing, tested))
    }

    /// Makes sure that what is decided by the class of a term's sample holds in every lane.
    pub fn expect_like_sample(&mut self, term: &Term) {
        if let Some(reference) = self.of_open_class(term) {
            let is_like = self.has_shape(reference.id, Shape::of(&reference.sample()));
            let differs = self.not(is_like);
            self.fail_if(differs);
        }
    }

    /// Traces `body` once for each class that the term has been seen with, and gives it the term with samples of that
    /// class alone. Where there is only one, the lanes are not tested for it: that is left to `body`.
    pub fn by_class(&mut self, term: &Term, mut body: impl FnMut(&mut Self, &Term) -> Traced) -> Traced {
        let shapes = self.of_open_class(term).map(|reference| (reference, reference.shapes()));
        let Some((reference, shapes)) = shapes.filter(|(_, shapes)| shapes.len() > 1) else { return body(self, term) };
        let (mut result, mut covered) = (Err("has a value of no fixed type".into()), NONE);
        for shape in shapes.into_iter().take(MOST_CLASSES) {
            let samples = reference.samples.iter().filter(|sample| shape.fits(sample)).cloned().collect();
            let (narrowed, lanes) = (Term::object(reference.id, samples), self.has_shape(reference.id, shape));
            let traced = self.under(lanes, |tracer| body(tracer, &narrowed));
            let merged = match (traced, &result) {
                (Ok(own), Ok(others)) => self.merge(lanes, &own, others).ok_or("gives a value of no fixed type".into()),
                (traced, _) => traced,
            };
            if merged.is_ok() {
                covered = self.or(covered, lanes);
            }
            if merged.is_ok() || result.is_err() {
                result = merged;
            }
        }
        let others = self.not(covered);
        result.inspect(|_| self.fail_if(others))
    }

    /// A field of an object of the class that its sample has.
    pub fn field(&mut self, object: &Term, index: usize) -> Traced {
        let Term::Object(reference) = object else { return Err("reads a field of a value of no fixed type".into()) };
        let sample = reference.sample();
        let class = sample.class().ok_or("reads a field of a value of no fixed type")?;
        if let Parts::Fields(fields) = &reference.parts {
            return fields.get(index).cloned().ok_or("reads a field that is not there".into());
        }
        let is_mutable = match class.kind {
            ClassKind::Enum => index > Object::ENUM_ORDINAL,
            _ => !matches!(sample, Value::Record(_)),
        };
        if let Some((input, _)) = self.known_input(object) {
            return self.input(Origin::Field(input, index), is_mutable);
        }
        self.loads_mutable |= is_mutable;
        let shape = Shape::of(&sample);
        let samples =
            reference.samples.iter().filter(|it| shape.fits(it)).filter_map(|it| field_of(it, index)).collect();
        Ok(self.read(|word| Op::Field(Arc::downgrade(class).into(), index, word), &[reference.id], samples))
    }

    /// `object.name`. `position` finds the field in a class of the script's.
    pub fn field_named(&mut self, object: &Term, name: &Str, position: impl Fn(&Class) -> Option<usize>) -> Traced {
        self.by_class(object, |tracer, object| match object.sample().unwrap_or_default() {
            Value::Array(_) if &**name == "length" => tracer.length(object),
            sample if sample.fields().is_some() => tracer.named(object, name),
            sample => {
                let index = sample.class().and_then(|class| position(class));
                tracer.field(object, index.ok_or_else(|| format!("reads `{name}` of {}", sample.type_name()))?)
            }
        })
    }

    /// A new record with these fields.
    pub fn record(&mut self, class: &Arc<Class>, fields: &[Term]) -> Traced {
        let id = self.make(Some(Shortcut::Record(Arc::downgrade(class).into())), None, fields)?;
        let samples = self.sample_arguments(fields, 1).into_iter().map(|it| Record::new(class.clone(), it).into());
        Ok(Term::Object(Rc::new(Reference { id, samples: samples.collect(), parts: Parts::Fields(fields.to_vec()) })))
    }

    /// The class and the columns of the fields, if a node makes a record for each lane and no other node uses that.
    pub fn unseen_record(&self, id: Id) -> Option<(ClassOf, Vec<TypedNode>)> {
        let (node, later) = self.formula.nodes[id..].split_first()?;
        let Op::Apply(application) = &node.op else { return None };
        let Some(Shortcut::Record(class)) = &application.shortcut else { return None };
        // All the lanes of an inner stream share what was made before it.
        let is_seen = later.iter().any(|node| node.op == Op::Expand || node.args.contains(&id));
        let fields = application.arguments.iter().copied().zip(node.args.iter().copied());
        // A sink may make one copy to search with and one to keep. Only a script's `hashCode` could tell those apart.
        (!is_seen && class.0.upgrade()?.hooks.hash_code.is_none()).then(|| (class.clone(), fields.collect()))
    }

    /// The number and the value of the input that `term` is in every lane.
    pub fn known_input(&self, term: &Term) -> Option<(usize, Value)> {
        let Term::Object(reference) = term else { return None };
        let number = input_at(self.constant_of(reference.id)?)?;
        Some((number, self.values.get(number)?.clone()))
    }
}

pub(super) fn field_of(object: &Value, index: usize) -> Option<Value> {
    match object {
        Value::Record(record) => record.fields().get(index).cloned(),
        Value::Object(object) => Some(object.get(index)),
        _ => None,
    }
}

/// The type of all these values, if they are words of one.
pub(super) fn common_word(samples: &[Value]) -> Option<Word> {
    let (word, _) = Word::of(samples.first()?)?;
    samples.iter().all(|sample| word.bits(sample).is_some()).then_some(word)
}
