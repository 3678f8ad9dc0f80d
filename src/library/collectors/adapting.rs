//! Collectors that change what goes into another, or what comes out of it: `mapping`, `filtering`, `flatMapping`
//! and `collectingAndThen`.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::{Known, Reduction};
use crate::cycles::{Traverse, Visitor, holds};
use crate::exec::{Duty, Note, note};
use crate::library::streams::Stream;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Use, same_kind};
use crate::value::{Callable, Ctx, Result, Value};

pub struct Adapting {
    pub adapter: Adapter,
    pub downstream: Arc<dyn Reduction>,
}

#[derive(Clone)]
pub enum Adapter {
    Map(Callable),
    Filter(Callable),
    FlatMap(Callable),
    Finish(Callable),
}

impl Adapter {
    /// Hands `take` whatever the element turns into.
    #[inline]
    fn pass(&self, cx: &mut Ctx, element: &Value, mut take: impl FnMut(&mut Ctx, &Value) -> Result<()>) -> Result<()> {
        let mut take_mapped = |cx: &mut Ctx, mapper: &Callable, mapped: &Value| {
            note(cx, || Note::Mapped(mapper, mapped));
            take(cx, mapped)
        };
        match self {
            Adapter::Map(mapper) => mapper.apply(cx, element).and_then(|mapped| take_mapped(cx, mapper, &mapped)),
            Adapter::Filter(predicate) => {
                let passes = predicate.test(cx, element)?;
                note(cx, || Note::Tested(predicate, passes));
                if passes { take(cx, element) } else { Ok(()) }
            }
            Adapter::FlatMap(mapper) => {
                let inner = mapper.apply(cx, element)?;
                drain(cx, &inner, &mut |cx, mapped| take_mapped(cx, mapper, mapped))
            }
            Adapter::Finish(_) => take(cx, element),
        }
    }

    fn finish(&self, cx: &mut Ctx, result: Value) -> Result<Value> {
        match self {
            Adapter::Finish(finisher) => Duty::Finisher.call(cx, finisher, &[result]),
            _ => Ok(result),
        }
    }
}

/// Takes every element of a stream, which it then closes, or of a collection. `null` has none.
fn drain(cx: &mut Ctx, inner: &Value, take: &mut dyn FnMut(&mut Ctx, &Value) -> Result<()>) -> Result<()> {
    if inner.is_null() {
        return Ok(());
    }
    let outcome = cx.iterate(inner).and_then(|mut cursor| {
        let mut read = || {
            while let Some(element) = cursor.next(cx)? {
                cx.tick()?;
                take(cx, &element)?;
            }
            Ok(())
        };
        read().or_else(|error| cx.clean_up(Err(error), |cx| cursor.stop(cx)))
    });
    if inner.native::<Stream>().is_some() { cx.close_after(outcome, inner) } else { outcome }
}

impl Collector for Adapting {
    holds!(adapter, downstream);

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Adapted { adapter: self.adapter.clone(), downstream: self.downstream.start(cx)? }))
    }

    fn needs_one_container(&self) -> bool {
        self.downstream.needs_one_container()
    }

    fn intake(&self) -> Option<Intake> {
        let intake = self.downstream.intake()?;
        match &self.adapter {
            Adapter::Map(mapper) => intake.after(Use::Map, mapper),
            Adapter::Filter(predicate) => intake.after(Use::Keep(true), predicate),
            Adapter::FlatMap(_) => None,
            Adapter::Finish(_) => Some(intake),
        }
    }
}

impl Reduction for Adapting {
    fn characteristics(&self) -> Characteristics {
        match self.adapter {
            Adapter::Finish(_) => self.downstream.characteristics().only(Characteristics::SHARED),
            _ => self.downstream.characteristics(),
        }
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        self.downstream.supply(cx)
    }

    fn accumulate(&self, cx: &mut Ctx, container: &Value, element: &Value) -> Result<()> {
        self.adapter.pass(cx, element, |cx, element| self.downstream.accumulate(cx, container, element))
    }

    fn accumulate_lane(&self, cx: &mut Ctx, container: &Value, batch: &Batch, lane: usize, known: Known) -> Option<()> {
        self.downstream.accumulate_lane(cx, container, batch, lane, known)
    }

    fn combine(&self, cx: &mut Ctx, container: &Value, later: &Value) -> Result<Value> {
        self.downstream.combine(cx, container, later)
    }

    fn complete(&self, cx: &mut Ctx, container: &Value) -> Result<Value> {
        self.downstream.complete(cx, container).and_then(|result| self.adapter.finish(cx, result))
    }
}

struct Adapted {
    adapter: Adapter,
    downstream: Box<dyn Accumulator>,
}

impl Accumulator for Adapted {
    holds!(adapter, downstream);

    fn contents(&self) -> Contents {
        self.downstream.contents()
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.adapter.pass(cx, element, |cx, element| self.downstream.add(cx, element))
    }

    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        self.downstream.add_lane(cx, batch, lane)
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        self.downstream.add_batch(cx, batch)
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.downstream.merge(cx, same_kind::<Self>(later)?.downstream)
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        self.downstream.finish(cx).and_then(|result| self.adapter.finish(cx, result))
    }
}

impl Traverse for Adapter {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        let (Adapter::Map(function)
        | Adapter::Filter(function)
        | Adapter::FlatMap(function)
        | Adapter::Finish(function)) = self;
        visitor.visit(function);
    }
}
