//! Streams that traced code makes: a range, an array or a list, with maps and filters.

use std::cell::Cell;
use std::rc::Rc;

use super::{ALL, Id, Integer, Loop, NONE, Op, Term, Test, Traced, Tracer, Word};
use crate::value::Primitive;

/// An inner stream longer than this gains more from batches of its own.
const LONGEST_LOOPED: i64 = 2048;

pub struct InnerStream {
    start: Id,
    end: Id,
    /// What the integers from `start` to `end` index. Without it, they are the elements.
    container: Option<Term>,
    stages: Vec<InnerStage>,
    /// The type of a primitive stream.
    pub kind: Option<Primitive>,
    is_used: Cell<bool>,
    /// The loop that it was made in.
    within: Option<Id>,
}

#[derive(Clone)]
pub enum InnerStage {
    Map(Term),
    Filter(Term),
    Convert(Primitive),
}

impl Tracer<'_> {
    pub fn stream(&mut self, start: Id, end: Id, container: Option<Term>, kind: Option<Primitive>) -> Term {
        self.formula.has_streams = true;
        let (stages, is_used, within) = (Vec::new(), Cell::new(false), self.within);
        Term::Stream(Rc::new(InnerStream { start, end, container, stages, kind, is_used, within }))
    }

    /// `stream` with one more stage, or none, and elements of `kind`.
    pub fn extend(&self, stream: &InnerStream, stage: Option<InnerStage>, kind: Option<Primitive>) -> Traced {
        self.use_up(stream)?;
        let stages = stream.stages.iter().cloned().chain(stage).chain(kind.map(InnerStage::Convert)).collect();
        let (container, is_used) = (stream.container.clone(), Cell::new(false));
        Ok(Term::Stream(Rc::new(InnerStream { container, stages, kind, is_used, ..*stream })))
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
        self.element_at(stream, position)
    }

    /// Traces a loop over `stream` that keeps one word, which starts as zero. `round` takes that and an element, and
    /// gives the new word and the mask of the lanes that want no more.
    pub fn fold(
        &mut self,
        stream: &InnerStream,
        round: impl FnOnce(&mut Self, Id, Term) -> Traced<(Id, Id)>,
    ) -> Traced<Id> {
        self.use_up(stream)?;
        let (length, longest) =
            (self.integer(Integer::Subtract, stream.end, stream.start), self.constant(LONGEST_LOOPED));
        let is_long = self.test(Test::Less, longest, length);
        self.fail_if(is_long);
        let (outer, is_filled) = (self.mask, self.test(Test::Less, stream.start, stream.end));
        self.mask = self.and(outer, is_filled);
        let mut rounds = self.begin_loop();
        let total = self.variable(&rounds, NONE);
        let again = self.fold_round(stream, &mut rounds, total, round);
        match again {
            Ok(again) => self.end_loop(rounds, again),
            Err(_) => self.cancel_loop(rounds),
        }
        self.mask = outer;
        again.map(|_| total)
    }

    fn fold_round(
        &mut self,
        stream: &InnerStream,
        rounds: &mut Loop,
        total: Id,
        round: impl FnOnce(&mut Self, Id, Term) -> Traced<(Id, Id)>,
    ) -> Traced<Id> {
        let position = self.variable(rounds, stream.start);
        let one = self.constant(1);
        let next = self.integer(Integer::Add, position, one);
        let element = self.element_at(stream, position)?;
        let (sum, is_done) = round(self, total, element)?;
        self.assign(rounds, total, self.mask, sum);
        self.assign(rounds, position, ALL, next);
        let (has_more, is_done) = (self.test(Test::Less, next, stream.end), self.and(self.mask, is_done));
        let again = self.and(rounds.running, has_more);
        Ok(self.select(is_done, NONE, again))
    }

    /// Runs an element through the stages. The filters narrow the mask.
    fn element_at(&mut self, stream: &InnerStream, position: Id) -> Traced {
        let mut element = match &stream.container {
            Some(container) => self.index(container, position)?,
            None => Term::Word(Word::Int, position),
        };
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
