//! `toList`, `toSet` and `toCollection`.

use super::characteristics::Characteristics;
use super::reduction::{Known, Reduction, stepwise};
use crate::cycles::{Visitor, holds};
use crate::library::collections::{Filled, Lookup, SET, Table, collected_set, new_list};
use crate::library::{CachedMethod, is_instance};
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Need, Use, same_kind};
use crate::source::Dialect;
use crate::value::{Callable, Ctx, Items, Result, Value};

#[derive(Clone)]
pub struct Collecting {
    target: Target,
    add: CachedMethod<2>,
}

#[derive(Clone)]
pub enum Target {
    List,
    Set,
    Supplied(Callable),
}

impl Collecting {
    pub fn new(target: Target) -> Self {
        Collecting { target, add: CachedMethod::new("add") }
    }
}

impl Collector for Collecting {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        if let Target::Supplied(supplier) = &self.target {
            visitor.visit(supplier);
        }
    }

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        match self.target {
            Target::List => Ok(Box::new(Listed(Items::default()))),
            Target::Set => Ok(Box::new(Unique(Table::default()))),
            Target::Supplied(_) => stepwise(cx, self),
        }
    }

    fn intake(&self) -> Option<Intake> {
        let intake = Intake::new(Need::Values);
        if let Target::Supplied(supplier) = &self.target { intake?.after(Use::Supply, supplier) } else { intake }
    }
}

impl Reduction for Collecting {
    fn characteristics(&self) -> Characteristics {
        match self.target {
            Target::Set => Characteristics::IDENTITY_FINISH.with(Characteristics::UNORDERED),
            _ => Characteristics::IDENTITY_FINISH,
        }
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        match &self.target {
            Target::Supplied(supplier) => supplier.call(cx, &[]),
            _ => self.start(cx)?.finish(cx),
        }
    }

    fn accumulate(&self, cx: &mut Ctx, collection: &Value, element: &Value) -> Result<()> {
        self.add.call(cx, [collection, element]).map(drop)
    }

    fn accumulate_lane(&self, cx: &mut Ctx, collection: &Value, batch: &Batch, lane: usize, _: Known) -> Option<()> {
        batch.values.borrow(lane, |element| {
            // A list does not look at its elements, and a set that refuses one stays as it was.
            let is_safe = collection.sequence().is_some() || element.is_inert() && is_instance(collection, &SET);
            element.with(|element| is_safe.then(|| self.accumulate(cx, collection, element).ok())?)
        })
    }

    fn combine(&self, cx: &mut Ctx, collection: &Value, later: &Value) -> Result<Value> {
        cx.call_method(collection, "addAll", std::slice::from_ref(later))?;
        Ok(collection.clone())
    }
}

struct Listed(Items);

impl Accumulator for Listed {
    holds!(0);

    fn contents(&self) -> Contents {
        Contents::list(self.0.iter().cloned())
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.0.push(element.clone());
        Ok(())
    }

    fn add_lane(&mut self, _cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        self.0.push(batch.values.value(lane));
        Some(())
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.0.edit(|items| batch.values.append_to(batch.len, items));
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.0.append(same_kind::<Self>(later)?.0);
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(new_list(self.0))
    }
}

struct Unique(Table<()>);

impl Accumulator for Unique {
    holds!(0);

    fn contents(&self) -> Contents {
        Contents::list(self.0.iter().map(|(element, ())| element.clone()))
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.0.add(cx, element).map(drop)
    }

    #[inline]
    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        if let Lookup::Vacant(hash) = batch.values.borrow(lane, |element| self.0.find_without_effects(cx, element))? {
            self.0.push(hash, batch.values.value(lane), ());
        }
        Some(())
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        let findings = self.0.find_all(&batch.values, batch.len);
        batch.take_lanes(|lane| findings[lane].index().map(drop).or_else(|| self.add_lane(cx, batch, lane)))
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        let mut other = same_kind::<Self>(later)?.0;
        // The JDK adds the smaller set to the larger.
        if cx.dialect == Dialect::Java && self.0.len() < other.len() {
            std::mem::swap(&mut self.0, &mut other);
        }
        for (element, ()) in Filled::ByPut.entries(cx, other)? {
            cx.tick()?;
            self.0.add(cx, &element)?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        Ok(collected_set(cx, self.0))
    }
}
