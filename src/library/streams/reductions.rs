//! The accumulators behind the terminal operations that take no `Collector`.

use std::cmp::Ordering;

use crate::exec::{Duty, Note, note};
use crate::library::collections::unmodifiable_list;
use crate::library::collectors::Champion;
use crate::library::numbers::{max_double, min_double};
use crate::library::optional::Optional;
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Column, Contents, Intake, Kind, Need, Use, same_kind};
use crate::value::{Array, Callable, Ctx, Error, Items, Order, Primitive, Result, Value};

/// A collector whose accumulators are copies of an empty one.
pub struct Fresh<A>(pub A);

/// An accumulator that [`Fresh`] can copy.
pub trait Prototype: Accumulator + Clone + Sync {
    fn intake(&self) -> Option<Intake>;
}

impl<A: Prototype> Collector for Fresh<A> {
    fn start(&self, _cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(self.0.clone()))
    }

    fn intake(&self) -> Option<Intake> {
        self.0.intake()
    }
}

#[derive(Clone)]
pub struct ForEach(pub Callable);

impl Prototype for ForEach {
    fn intake(&self) -> Option<Intake> {
        None
    }
}

impl Accumulator for ForEach {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.0.apply(cx, element).map(drop)
    }

    fn merge(&mut self, _cx: &mut Ctx, _later: Box<dyn Accumulator>) -> Result<()> {
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(Value::Null)
    }
}

/// `reduce`, `min` and `max`.
#[derive(Clone)]
pub struct Reduce {
    pub kind: Kind,
    /// The identity at first. Without one, the result is an `Optional`.
    pub result: Option<Value>,
    pub is_optional: bool,
    pub fold: Fold,
    /// Merges the results of two chunks, where `fold` cannot.
    pub combiner: Option<Callable>,
    pub champion: Champion,
}

#[derive(Clone)]
pub enum Fold {
    Function(Callable),
    /// Keeps the result so far unless it compares to the element as this.
    Extreme(Order, Ordering),
}

impl Reduce {
    pub fn optional(kind: Kind, fold: Fold) -> Reduce {
        Reduce { kind, result: None, is_optional: true, fold, combiner: None, champion: Champion::default() }
    }
}

impl Prototype for Reduce {
    fn intake(&self) -> Option<Intake> {
        match &self.fold {
            Fold::Function(function) => Intake::new(Need::Values)?.after(Use::Fold(self.kind), function),
            Fold::Extreme(order, _) if order.is_natural() && self.kind != Kind::Object => {
                Intake::new(Need::Numbers(self.kind))
            }
            Fold::Extreme(order, _) => Champion::intake(order),
        }
    }
}

impl Accumulator for Reduce {
    fn contents(&self) -> Contents {
        Contents::of(self.result.as_ref())
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.champion.forget();
        self.result = Some(match (self.result.take(), &self.fold, element) {
            (None, ..) => element.clone(),
            (Some(result), Fold::Function(function), _) => {
                self.kind.convert(cx.dialect, function.call(cx, &[result, element.clone()])?)?
            }
            (Some(Value::Double(result)), Fold::Extreme(order, loses), Value::Double(element))
                if self.kind == Kind::Double && order.is_natural() =>
            {
                Value::Double(if loses.is_lt() { max_double(result, *element) } else { min_double(result, *element) })
            }
            (Some(result), Fold::Extreme(order, loses), _) => {
                if order.compare(cx, &result, element)? == *loses {
                    element.clone()
                } else {
                    result
                }
            }
        });
        Ok(())
    }

    #[inline(always)]
    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        let Fold::Extreme(order, loses) = &self.fold else { return None };
        self.champion.challenge(cx, (order, *loses), &mut self.result, batch, lane)
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        let (Fold::Extreme(_, loses), true) = (&self.fold, batch.is_numeric) else {
            return batch.take_lanes(|lane| self.add_lane(cx, batch, lane));
        };
        // Only the best of the numbers can become the result.
        let best = batch.values.extremes().map(|[least, greatest]| if loses.is_lt() { greatest } else { least });
        best.and_then(|best| self.add(cx, &best).ok()).map_or(0, |()| batch.len)
    }

    fn so_far(&mut self) -> Option<&mut Option<Value>> {
        matches!(self.fold, Fold::Function(_)).then_some(&mut self.result)
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        match (same_kind::<Reduce>(later)?.result, &self.combiner, &mut self.result) {
            (None, ..) => Ok(()),
            (Some(later), Some(combiner), Some(result)) => combiner.apply2(cx, result, &later).map(|all| *result = all),
            (Some(later), ..) => self.add(cx, &later),
        }
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        if self.is_optional { optional(self.kind, self.result) } else { Ok(self.result.into()) }
    }
}

fn optional(kind: Kind, value: Option<Value>) -> Result<Value> {
    if value.as_ref().is_some_and(Value::is_null) {
        return Err(Error::null().help("the result is null, which an Optional cannot hold; filter nulls out first"));
    }
    Ok(Optional { kind, value }.into())
}

/// `collect` with three functions.
#[derive(Clone)]
pub struct Mutate {
    pub supplier: Callable,
    pub accumulator: Callable,
    pub combiner: Callable,
}

impl Collector for Mutate {
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Mutating { container: Duty::Supplier.call(cx, &self.supplier, &[])?, functions: self.clone() }))
    }
}

struct Mutating {
    container: Value,
    functions: Mutate,
}

impl Accumulator for Mutating {
    fn contents(&self) -> Contents {
        Contents::Value(self.container.clone())
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.functions.accumulator.apply2(cx, &self.container, element)?;
        note(cx, || Note::Accumulated(&self.functions.accumulator, &self.container));
        Ok(())
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.functions.combiner.apply2(cx, &self.container, &same_kind::<Mutating>(later)?.container)?;
        note(cx, || Note::Called(Duty::Combiner, &self.functions.combiner, &self.container));
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(self.container)
    }
}

/// `findFirst` and `findAny`.
#[derive(Clone)]
pub struct Find {
    pub kind: Kind,
    pub found: Option<Value>,
}

impl Prototype for Find {
    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::First)
    }
}

impl Accumulator for Find {
    fn contents(&self) -> Contents {
        Contents::of(self.found.as_ref())
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.found.get_or_insert_with(|| element.clone());
        Ok(())
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.found = self.found.take().or(same_kind::<Find>(later)?.found);
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        optional(self.kind, self.found)
    }

    fn is_done(&self) -> bool {
        self.found.is_some()
    }
}

/// `anyMatch`, `allMatch` and `noneMatch`: a search for an element on which the predicate gives `sought`.
#[derive(Clone)]
pub struct Match {
    pub predicate: Callable,
    pub sought: bool,
    /// The result if there is one.
    pub if_found: bool,
    pub found: bool,
}

impl Prototype for Match {
    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Count)?.after(Use::Keep(self.sought), &self.predicate)
    }
}

impl Accumulator for Match {
    fn contents(&self) -> Contents {
        Contents::Value(Value::Bool(self.found == self.if_found))
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        if !self.found {
            let passes = self.predicate.test(cx, element)?;
            note(cx, || Note::Tested(&self.predicate, passes));
            self.found = passes == self.sought;
        }
        Ok(())
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.found |= batch.len > 0;
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.found |= later.is_done();
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(Value::Bool(self.found == self.if_found))
    }

    fn is_done(&self) -> bool {
        self.found
    }
}

/// `toList`, and `toArray` of objects.
#[derive(Clone)]
pub struct Listing {
    pub items: Items,
    pub shape: Container,
}

#[derive(Clone)]
pub enum Container {
    List,
    Array,
    /// An array made by a function of the length.
    Generated(Callable),
}

impl Prototype for Listing {
    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Values)
    }
}

impl Accumulator for Listing {
    fn contents(&self) -> Contents {
        Contents::list(self.items.iter().cloned())
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.items.push(element.clone());
        Ok(())
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.items.edit(|items| batch.values.append_to(batch.len, items));
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.items.append(same_kind::<Listing>(later)?.items);
        Ok(())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        match self.shape {
            Container::List => Ok(unmodifiable_list(self.items)),
            Container::Array => Ok(Array::of_objects("Object", self.items).into()),
            Container::Generated(generator) => match generator.apply(cx, &self.items.len().into())? {
                Value::Array(array) if array.len() == self.items.len() => {
                    (0..).zip(self.items.iter()).try_for_each(|(index, item)| array.set(index, item))?;
                    Ok(Value::Array(array))
                }
                Value::Array(array) => {
                    let message = format!("the array has length {}, for {} elements", array.len(), self.items.len());
                    Err(Error::new("IllegalStateException", message))
                }
                other => Err(Error::wrong_type("array", &other)),
            },
        }
    }
}

/// `toArray` of numbers.
#[derive(Clone)]
pub struct Words {
    of: Primitive,
    words: Vec<i64>,
    weight: Weight,
}

impl Words {
    pub fn new(of: Primitive) -> Words {
        Words { of, words: Vec::new(), weight: Weight::default() }
    }

    fn extend(&mut self, words: &[i64]) {
        self.words.extend_from_slice(words);
        self.weight.set(self.words.capacity() * size_of::<i64>());
    }
}

impl Prototype for Words {
    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Numbers(if self.of == Primitive::Double { Kind::Double } else { Kind::Long }))
    }
}

impl Accumulator for Words {
    fn contents(&self) -> Contents {
        Contents::list(self.words.iter().map(|bits| self.of.value(*bits)))
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.extend(&[self.of.bits(element)?]);
        Ok(())
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        if let Column::Words(_, words) = batch.values {
            self.extend(words);
        }
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.extend(&same_kind::<Words>(later)?.words);
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(Array::of_bits(self.of, self.words).into())
    }
}
