//! Streams that traced code makes: a range, an array, a list or a string's characters, with maps and filters.

use std::cell::Cell;
use std::rc::Rc;

use super::lists::List;
use super::{ALL, Id, Integer, Loop, NONE, Op, Parts, Term, Test, Traced, Tracer, Word, samples_from};
use crate::value::{Primitive, Value};

/// An inner stream longer than this gains more from batches of its own.
const LONGEST_LOOPED: i64 = 2048;

pub struct InnerStream {
    start: Id,
    end: Id,
    elements: Elements,
    stages: Vec<InnerStage>,
    /// The type of a primitive stream.
    pub kind: Option<Primitive>,
    is_used: Cell<bool>,
    /// The loop that it was made in.
    within: Option<Id>,
}

/// What the integers from a stream's start to its end stand for.
#[derive(Clone)]
enum Elements {
    Themselves(Word),
    Of(List),
    One(Term),
}

#[derive(Clone)]
pub enum InnerStage {
    Map(Term),
    Filter(Term),
    Convert(Primitive),
}

impl Tracer<'_> {
    fn stream(&mut self, start: Id, end: Id, elements: Elements, kind: Option<Primitive>) -> Term {
        self.formula.has_streams = true;
        let (stages, is_used, within) = (Vec::new(), Cell::new(false), self.within);
        Term::Stream(Rc::new(InnerStream { start, end, elements, stages, kind, is_used, within }))
    }

    pub(super) fn stream_of_range(&mut self, start: Id, end: Id, kind: Primitive) -> Term {
        self.stream(start, end, Elements::Themselves(Word::storing(kind)), Some(kind))
    }

    /// A stream over a whole array or list.
    pub fn stream_over(&mut self, container: &Term, kind: Option<Primitive>) -> Traced {
        self.loads_mutable |= !matches!(container.parts(), Parts::Elements(_));
        self.open(container).map(|list| self.stream_of_list(list, kind))
    }

    /// `text.chars()`.
    pub(super) fn characters(&mut self, text: &Term) -> Traced {
        let text = self.handle(text)?;
        let list = List { id: self.masked(Op::CodePoints, &[text]), samples: vec![Value::Int(0)] };
        Ok(self.stream_of_list(list, Some(Primitive::Int)))
    }

    fn stream_of_list(&mut self, list: List, kind: Option<Primitive>) -> Term {
        let length = self.masked(Op::Length, &[list.id]);
        self.stream(NONE, length, Elements::Of(list), kind)
    }

    /// A stream that has an element in the lanes of a mask, and none in the others.
    pub(super) fn stream_of_one(&mut self, mask: Id, element: Term) -> Term {
        let one = self.constant(1);
        let length = self.select(mask, one, NONE);
        self.stream(NONE, length, Elements::One(element), None)
    }

    /// One stream within the mask and another outside it, if both are over lists and have no stages.
    pub(super) fn merge_streams(&mut self, mask: Id, inside: &InnerStream, outside: &InnerStream) -> Option<Term> {
        let (Elements::Of(a), Elements::Of(b)) = (&inside.elements, &outside.elements) else { return None };
        if inside.kind != outside.kind || !inside.stages.is_empty() || !outside.stages.is_empty() {
            return None;
        }
        self.use_up(inside).and(self.use_up(outside)).ok()?;
        let samples = samples_from(a.samples.iter().chain(&b.samples).cloned());
        let (list, end) =
            (List { id: self.select(mask, a.id, b.id), samples }, self.select(mask, inside.end, outside.end));
        Some(self.stream(NONE, end, Elements::Of(list), inside.kind))
    }

    /// `stream` with one more stage, or none, and elements of `kind`.
    pub(super) fn extend(&self, stream: &InnerStream, stage: Option<InnerStage>, kind: Option<Primitive>) -> Traced {
        self.use_up(stream)?;
        let stages = stream.stages.iter().cloned().chain(stage).chain(kind.map(InnerStage::Convert)).collect();
        let (elements, is_used) = (stream.elements.clone(), Cell::new(false));
        Ok(Term::Stream(Rc::new(InnerStream { elements, stages, kind, is_used, ..*stream })))
    }

    fn use_up(&self, stream: &InnerStream) -> Traced<()> {
        if stream.is_used.replace(true) || stream.within != self.within {
            return Err("may use a stream twice".into());
        }
        Ok(())
    }

    /// Makes the elements of `stream` the lanes.
    pub fn expand(&mut self, stream: &InnerStream) -> Traced {
        self.use_up(stream)?;
        let position = self.unique(Op::Expand, &[stream.start, stream.end, self.mask]);
        self.mask = ALL;
        match &stream.elements {
            Elements::Of(list) => {
                let element = self.read(Op::Inner, &[list.id], list.samples.clone());
                self.through_stages(stream, element)
            }
            _ => self.element_at(stream, position),
        }
    }

    /// Traces a loop over `stream` that keeps some words, which start as zero. `round` takes those and an element, and
    /// gives the new words and the mask of the lanes that want no more.
    pub(super) fn fold<const N: usize>(
        &mut self,
        stream: &InnerStream,
        round: impl FnOnce(&mut Self, [Id; N], Term) -> Traced<([Id; N], Id)>,
    ) -> Traced<[Id; N]> {
        self.use_up(stream)?;
        let (length, longest) =
            (self.integer(Integer::Subtract, stream.end, stream.start), self.constant(LONGEST_LOOPED));
        let is_long = self.test(Test::Less, longest, length);
        self.fail_if(is_long);
        let (outer, is_filled) = (self.mask, self.test(Test::Less, stream.start, stream.end));
        self.mask = self.and(outer, is_filled);
        let mut rounds = self.begin_loop();
        let totals = std::array::from_fn(|_| self.variable(&rounds, NONE));
        let again = self.fold_round(stream, &mut rounds, totals, round);
        match again {
            Ok(again) => self.end_loop(rounds, again),
            Err(_) => self.cancel_loop(rounds),
        }
        self.mask = outer;
        again.map(|_| totals)
    }

    fn fold_round<const N: usize>(
        &mut self,
        stream: &InnerStream,
        rounds: &mut Loop,
        totals: [Id; N],
        round: impl FnOnce(&mut Self, [Id; N], Term) -> Traced<([Id; N], Id)>,
    ) -> Traced<Id> {
        let position = self.variable(rounds, stream.start);
        let one = self.constant(1);
        let next = self.integer(Integer::Add, position, one);
        let element = self.element_at(stream, position)?;
        let (sums, is_done) = round(self, totals, element)?;
        for (total, sum) in totals.into_iter().zip(sums) {
            self.assign(rounds, total, self.mask, sum);
        }
        self.assign(rounds, position, ALL, next);
        let (has_more, is_done) = (self.test(Test::Less, next, stream.end), self.and(self.mask, is_done));
        let again = self.and(rounds.running, has_more);
        Ok(self.select(is_done, NONE, again))
    }

    fn element_at(&mut self, stream: &InnerStream, position: Id) -> Traced {
        let element = match &stream.elements {
            Elements::Themselves(word) => self.checked_word(*word, position),
            Elements::Of(list) => self.element_of(list, position),
            Elements::One(element) => element.clone(),
        };
        self.through_stages(stream, element)
    }

    /// The filters narrow the mask.
    fn through_stages(&mut self, stream: &InnerStream, mut element: Term) -> Traced {
        for stage in &stream.stages {
            match stage {
                InnerStage::Map(function) => element = self.call(function, &[element])?,
                InnerStage::Filter(function) => self.filter(function, &element)?,
                InnerStage::Convert(primitive) => element = self.convert(&element, *primitive)?,
            }
        }
        Ok(element)
    }

    pub fn holds(&mut self, predicate: &Term, element: &Term) -> Traced<Id> {
        let result = self.call(predicate, std::slice::from_ref(element))?;
        self.boolean(&result)
    }

    pub fn filter(&mut self, predicate: &Term, element: &Term) -> Traced<()> {
        let holds = self.holds(predicate, element)?;
        self.mask = self.and(self.mask, holds);
        Ok(())
    }
}
