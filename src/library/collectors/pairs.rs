//! Collectors that keep two accumulators: `partitioningBy` and `teeing`.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::{ACCUMULATOR_BYTES, Reduction};
use crate::cycles::{Traverse, Visitor, holds};
use crate::library::call_static;
use crate::library::collections::{Table, new_map};
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Intake, Use, same_kind};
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

impl Accumulator for Pair {
    holds!(rule, sides);

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        match &self.rule {
            Rule::Partition(predicate) => self.sides[usize::from(predicate.test(cx, element)?)].add(cx, element),
            Rule::Tee(_) => self.sides.iter_mut().try_for_each(|side| side.add(cx, element)),
        }
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: Batch) -> Result<()> {
        let sides = (0..batch.len).map(|lane| batch.keys.with(lane, |key| matches!(key, Value::Bool(true)).into()));
        batch.scatter(&sides.collect::<Vec<_>>(), 2, |side, part| part.add_to(cx, &mut *self.sides[side]))
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.sides.iter_mut().zip(same_kind::<Self>(later)?.sides).try_for_each(|(side, later)| side.merge(cx, later))
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        let [first, second] = self.sides;
        if let Rule::Tee(merger) = self.rule {
            let results = [first.finish(cx)?, second.finish(cx)?];
            return merger.call(cx, &results);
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
