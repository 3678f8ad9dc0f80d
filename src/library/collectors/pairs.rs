//! Collectors that keep two accumulators: `partitioningBy` and `teeing`.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::{ACCUMULATOR_BYTES, Reduction};
use crate::cycles::{Traverse, Visitor, holds};
use crate::exec::{Duty, Note, note};
use crate::library::call_static;
use crate::library::collections::{Table, new_map};
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Column, Contents, Intake, Use, same_kind};
use crate::value::{Callable, Ctx, Result, Value};

pub struct Pairing {
    pub rule: Rule,
    pub sides: [Arc<dyn Reduction>; 2],
}

#[derive(Clone)]
pub enum Rule {
    /// An element goes to the second side if it passes this test, or else to the first.
    Partition(Callable),
    /// An element goes to both sides, and this function merges their results.
    Tee(Callable),
}

impl Collector for Pairing {
    holds!(rule, sides);

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        let sides = [self.sides[0].start(cx)?, self.sides[1].start(cx)?];
        Ok(Box::new(Pair { rule: self.rule.clone(), sides, _weight: Weight::new(2 * ACCUMULATOR_BYTES) }))
    }

    fn intake(&self) -> Option<Intake> {
        let Rule::Partition(predicate) = &self.rule else { return None };
        self.sides[0].intake()?.after(Use::Side, predicate)
    }
}

impl Reduction for Pairing {
    fn characteristics(&self) -> Characteristics {
        let [first, second] = self.sides.each_ref().map(|side| side.characteristics());
        match self.rule {
            Rule::Partition(_) => Characteristics::NONE,
            Rule::Tee(_) => first.only(second).only(Characteristics::SHARED),
        }
    }
}

struct Pair {
    rule: Rule,
    sides: [Box<dyn Accumulator>; 2],
    _weight: Weight,
}

const SIDES: [&str; 2] = ["first", "second"];
static TRUE: Value = Value::Bool(true);
static FALSE: Value = Value::Bool(false);

#[inline]
fn add_to_side(cx: &mut Ctx, side: &mut dyn Accumulator, element: &Value) -> Result<()> {
    side.add(cx, element).inspect(|()| note(cx, || Note::Added(side.contents())))
}

impl Accumulator for Pair {
    holds!(rule, sides);

    fn contents(&self) -> Contents {
        let sides = self.sides.iter().map(|side| side.contents());
        match self.rule {
            Rule::Partition(_) => Contents::map([false, true].map(Value::Bool).into_iter().zip(sides)),
            Rule::Tee(_) => Contents::Parts(SIDES.into_iter().zip(sides).collect()),
        }
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        match &self.rule {
            Rule::Partition(predicate) => {
                let passes = predicate.test(cx, element)?;
                note(cx, || Note::Key(predicate, if passes { &TRUE } else { &FALSE }));
                add_to_side(cx, &mut *self.sides[usize::from(passes)], element)
            }
            Rule::Tee(_) => self.sides.iter_mut().zip(SIDES).try_for_each(|(side, name)| {
                note(cx, || Note::Side(name));
                add_to_side(cx, &mut **side, element)
            }),
        }
    }

    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        let (Column::Words(_, sides), rest) = batch.split_key()? else { return None };
        self.sides[usize::from(sides[lane] != 0)].add_lane(cx, &rest, lane)
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        let ([Column::Words(_, sides)], true) = (batch.keys, batch.can_scatter(2)) else {
            return batch.take_lanes(|lane| self.add_lane(cx, batch, lane));
        };
        let sides: Vec<_> = sides.iter().map(|side| usize::from(*side != 0)).collect();
        batch.scatter(&sides, 2, |side, part| _ = self.sides[side].add_batch(cx, part));
        batch.len
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.sides.iter_mut().zip(same_kind::<Self>(later)?.sides).try_for_each(|(side, later)| side.merge(cx, later))
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        let [first, second] = self.sides;
        if let Rule::Tee(merger) = self.rule {
            let results = [first.finish(cx)?, second.finish(cx)?];
            return Duty::Finisher.call(cx, &merger, &results);
        }
        // Java finishes the true side first.
        let (passed, failed) = (second.finish(cx)?, first.finish(cx)?);
        let mut sides = Table::default();
        sides.entry(cx, &Value::Bool(false), |_| Ok(failed))?;
        sides.entry(cx, &Value::Bool(true), |_| Ok(passed))?;
        call_static(cx, "Collections", "unmodifiableMap", &[new_map(sides)])
    }
}

impl Traverse for Rule {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        let (Rule::Partition(function) | Rule::Tee(function)) = self;
        visitor.visit(function);
    }
}
