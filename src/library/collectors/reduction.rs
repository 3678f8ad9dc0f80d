//! A collector in the four steps that Java's `Collector` has, over a container that a script can hold.

use parking_lot::Mutex;

use super::characteristics::Characteristics;
use crate::cycles::{Traverse, Visitor, holds};
use crate::library::collections::Table;
use crate::library::lang::OBJECT;
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, same_kind};
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

/// The groups that batches have found in the outermost container, which spares them its own search.
pub type Known<'a> = Option<&'a mut Table<Value>>;

/// By default the container is the collector's own accumulator in a box. A collector that reports IDENTITY_FINISH
/// must override the steps, because its container is its result.
pub trait Reduction: Collector {
    fn characteristics(&self) -> Characteristics {
        Characteristics::NONE
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        Ok(Container { accumulator: Mutex::new(Some(self.start(cx)?)), _weight: Weight::new(ACCUMULATOR_BYTES) }.into())
    }

    fn accumulate(&self, cx: &mut Ctx, container: &Value, element: &Value) -> Result<()> {
        container.track();
        Container::of(container)?.lend(|accumulator| accumulator.add(cx, element))
    }

    /// [`Reduction::accumulate`] for a lane of a batch, as [`Accumulator::add_lane`] is. No script sees the container.
    fn accumulate_lane(&self, cx: &mut Ctx, container: &Value, batch: &Batch, lane: usize, _: Known) -> Option<()> {
        container.track();
        // Nothing that runs meanwhile can reach the container, so the lock may be held.
        container.native::<Container>()?.accumulator.lock().as_mut()?.add_lane(cx, batch, lane)
    }

    fn combine(&self, cx: &mut Ctx, container: &Value, later: &Value) -> Result<Value> {
        container.track();
        let later = Container::of(later)?.take()?;
        Container::of(container)?.lend(|accumulator| accumulator.merge(cx, later))?;
        Ok(container.clone())
    }

    fn complete(&self, cx: &mut Ctx, container: &Value) -> Result<Value> {
        if self.characteristics().has(Characteristics::IDENTITY_FINISH) {
            return Ok(container.clone());
        }
        Container::of(container)?.take()?.finish(cx)
    }
}

/// Roughly what one accumulator takes, for those who keep as many as a script decides.
pub const ACCUMULATOR_BYTES: usize = 96;

/// Runs a reduction by its steps.
pub fn stepwise<R: Reduction + Clone + 'static>(cx: &mut Ctx, reduction: &R) -> Result<Box<dyn Accumulator>> {
    Ok(Box::new(Stepwise { container: reduction.supply(cx)?, reduction: reduction.clone(), known: None }))
}

struct Stepwise<R> {
    reduction: R,
    container: Value,
    known: Option<Table<Value>>,
}

impl<R: Reduction + 'static> Accumulator for Stepwise<R> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.reduction.traverse(visitor);
        visitor.visit(&self.container);
        visitor.visit(&self.known);
    }

    fn contents(&self) -> Contents {
        Contents::Value(self.container.clone())
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.known = None;
        self.reduction.accumulate(cx, &self.container, element)
    }

    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        self.reduction.accumulate_lane(cx, &self.container, batch, lane, Some(self.known.get_or_insert_default()))
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.known = None;
        self.container = self.reduction.combine(cx, &self.container, &same_kind::<Self>(later)?.container)?;
        Ok(())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        self.reduction.complete(cx, &self.container)
    }
}

struct Container {
    /// Out of its place while it runs, so that no lock is held over script code.
    accumulator: Mutex<Option<Box<dyn Accumulator>>>,
    _weight: Weight,
}

/// What a container from a built-in collector's supplier holds, if `value` is one.
pub fn contents_of_container(value: &Value) -> Option<Contents> {
    Some(value.native::<Container>()?.accumulator.lock().as_ref()?.contents())
}

impl Container {
    fn of(value: &Value) -> Result<&Container> {
        value.native().ok_or_else(|| Error::wrong_type("a container from this collector's supplier", value))
    }

    fn take(&self) -> Result<Box<dyn Accumulator>> {
        let taken = self.accumulator.lock().take();
        taken.ok_or_else(|| Error::new("IllegalStateException", "this container is in use, combined or finished"))
    }

    fn lend(&self, work: impl FnOnce(&mut dyn Accumulator) -> Result<()>) -> Result<()> {
        let mut accumulator = self.take()?;
        let outcome = work(&mut *accumulator);
        *self.accumulator.lock() = Some(accumulator);
        outcome
    }
}

impl Native for Container {
    holds!(accumulator);

    fn class(&self) -> &'static NativeClass {
        &OBJECT
    }
}

impl Traverse for dyn Reduction {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        Collector::traverse(self, visitor);
    }
}
