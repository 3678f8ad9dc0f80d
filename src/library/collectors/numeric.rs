//! Counts, sums and averages of the elements themselves.

use super::reduction::Reduction;
use super::total::Total;
use crate::library::optional::Optional;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Kind, Need, same_kind};
use crate::value::{Ctx, Result, Value};

pub struct Counting;

/// With [`Kind::Object`], the sum is an integer unless a double is among the elements.
pub struct Summing(pub Kind);

/// Gives an `OptionalDouble`.
pub struct Averaging(pub Kind);

/// Gives a double, which is zero for no elements.
pub struct AveragingOrZero(pub Kind);

impl Collector for Counting {
    fn start(&self, _cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Count(0)))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Count)
    }
}

impl Collector for Summing {
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Adding { total: Total::new(cx.dialect, self.0), result: Total::narrow_sum, averages: false }))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Sum(self.0))
    }
}

impl Collector for Averaging {
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Adding::averaging(cx, self.0, |total| {
            Ok(Optional { kind: Kind::Double, value: total.average().map(Value::Double) }.into())
        }))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Sum(self.0))
    }
}

impl Collector for AveragingOrZero {
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Adding::averaging(cx, self.0, |total| Ok(total.average().unwrap_or(0.0).into())))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Sum(self.0))
    }
}

impl Reduction for Counting {}
impl Reduction for Summing {}
impl Reduction for AveragingOrZero {}

struct Count(i64);

impl Accumulator for Count {
    fn contents(&self) -> Contents {
        Contents::Value(Value::Int(self.0))
    }

    fn add(&mut self, _cx: &mut Ctx, _element: &Value) -> Result<()> {
        self.0 += 1;
        Ok(())
    }

    fn add_lane(&mut self, _cx: &mut Ctx, _batch: &Batch, _lane: usize) -> Option<()> {
        self.0 += 1;
        Some(())
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.0 += batch.len as i64;
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.0 += same_kind::<Self>(later)?.0;
        Ok(())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        Ok(cx.dialect.long(self.0))
    }
}

struct Adding {
    total: Total,
    result: fn(&Total) -> Result<Value>,
    averages: bool,
}

impl Adding {
    fn averaging(cx: &Ctx, kind: Kind, result: fn(&Total) -> Result<Value>) -> Box<dyn Accumulator> {
        Box::new(Adding { total: Total::new(cx.dialect, kind), result, averages: true })
    }
}

impl Accumulator for Adding {
    fn contents(&self) -> Contents {
        let (sum, count) = (Contents::of(self.total.sum().ok().as_ref()), Contents::Value(self.total.count.into()));
        if self.averages { Contents::Parts(vec![("sum", sum), ("count", count)]) } else { sum }
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.total.add(element)
    }

    fn add_lane(&mut self, _cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        self.total.add_lane(batch, lane)
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.total.add_batch(batch);
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.total.merge(&same_kind::<Self>(later)?.total);
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        (self.result)(&self.total)
    }
}
