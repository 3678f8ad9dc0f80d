//! Fields, elements and library calls on terms.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{
    Application, Id, NativeCode, Op, Origin, Path, PathStep, Recipe, Reference, Root, Shape, Term, Traced, Tracer, Word,
};
use crate::value::MemberCode;
use crate::value::Value;

/// Paths are followed by recursion.
const MOST_STEPS: usize = 8;

impl Tracer<'_> {
    /// The element of a source of boxed values.
    pub fn boxed_element(&mut self, sample: Value) -> Term {
        let columns = [self.node(Op::Element, &[])][..].into();
        self.arrive(Reference { path: Path { root: Root::Element, steps: Vec::new() }, columns, sample })
    }

    pub fn field(&mut self, object: &Term, index: usize) -> Traced {
        let sample = object.sample().unwrap_or_default();
        let is_mutable = !matches!(sample, Value::Record(_));
        if let Some((input, _)) = self.known_input(object) {
            return self.input(Origin::Field(input, index), is_mutable);
        }
        self.loads_mutable |= is_mutable;
        self.step(object, PathStep::Field(Shape::of(&sample), index), None)
    }

    /// An element of an array or a list.
    pub fn index(&mut self, container: &Term, index: Id) -> Traced {
        self.loads_mutable = true;
        self.step(container, PathStep::Index, Some(index))
    }

    /// The length of an array or a list, of the class that its sample has.
    pub fn length(&mut self, container: &Term) -> Traced {
        self.loads_mutable |= !matches!(container.sample(), Some(Value::Array(_)));
        self.expect_like_sample(container);
        self.step(container, PathStep::Length, None)
    }

    /// Makes sure that what is decided by the class of a term's sample holds in every lane.
    pub fn expect_like_sample(&mut self, term: &Term) {
        if let (Term::Object(reference), None) = (term, self.known_input(term)) {
            let check = Op::Check(Arc::new(reference.path.clone()), Shape::of(&reference.sample));
            self.masked(check, &reference.columns);
        }
    }

    fn step(&mut self, from: &Term, step: PathStep, column: Option<Id>) -> Traced {
        let from = match from {
            Term::Object(from) if from.path.steps.len() < MOST_STEPS => from,
            _ => return Err("reads from a value of no fixed type".into()),
        };
        let sample = step.take(&from.sample, 0).ok_or("reads from something other than an array, a list or a field")?;
        let mut next = Reference { path: from.path.clone(), columns: from.columns.clone(), sample };
        next.path.steps.push(step);
        next.columns.extend(column);
        Ok(self.arrive(next))
    }

    pub(super) fn arrive(&mut self, reference: Reference) -> Term {
        let path = Arc::new(reference.path.clone());
        if let Some((word, _)) = Word::of(&reference.sample) {
            return Term::Word(word, self.masked(Op::Load(path, word), &reference.columns));
        }
        if !path.steps.is_empty() {
            self.masked(Op::Check(path, Shape::Any), &reference.columns);
        }
        Term::Object(Rc::new(reference))
    }

    pub(super) fn masked(&mut self, op: Op, columns: &[Id]) -> Id {
        let args: SmallVec<[Id; 4]> = columns.iter().copied().chain([self.mask]).collect();
        self.node(op, &args)
    }

    /// Calls a function that gives a word, and has no effect on arguments of the shapes that `allow` gives.
    pub fn apply(&mut self, run: MemberCode, args: &[Term], allow: fn(&Value) -> Option<Shape>) -> Traced {
        args.iter().try_for_each(|term| self.recipe(term, allow, &mut Vec::new()).map(drop))?;
        // Zero is the integer that is most likely to be a valid index.
        let sample = |term: &Term| if term.word() == Some(Word::Int) { Some(Value::Int(0)) } else { term.sample() };
        let samples: Vec<_> = args.iter().filter_map(sample).collect();
        let outcome =
            run(self.cx, &samples).or_else(|_| run(self.cx, &args.iter().filter_map(Term::sample).collect::<Vec<_>>()));
        let (result, _) = outcome.ok().as_ref().and_then(Word::of).ok_or("makes an object")?;
        self.apply_typed(Arc::new(run), result, args, allow)
    }

    /// [`Tracer::apply`] for a function whose result is known to be of this type, so that it need not be tried out.
    pub fn apply_typed(
        &mut self,
        run: NativeCode,
        result: Word,
        args: &[Term],
        allow: fn(&Value) -> Option<Shape>,
    ) -> Traced {
        let mut columns = Vec::new();
        let arguments = args.iter().map(|term| self.recipe(term, allow, &mut columns)).collect::<Traced<_>>()?;
        Ok(Term::Word(result, self.masked(Op::Apply(Arc::new(Application { run, arguments, result })), &columns)))
    }

    /// How to make the value of a term. Its columns are added to `columns`.
    pub fn recipe(&self, term: &Term, allow: fn(&Value) -> Option<Shape>, columns: &mut Vec<Id>) -> Traced<Recipe> {
        match term {
            Term::Word(word, id) => {
                columns.push(*id);
                Ok(Recipe::Word(*word))
            }
            Term::Object(reference) => {
                let shape = allow(&reference.sample).ok_or("passes an object to the library")?;
                columns.extend(&reference.columns);
                Ok(Recipe::Path(reference.path.clone(), shape))
            }
            _ => Err("gives a value of no fixed type".into()),
        }
    }
}
