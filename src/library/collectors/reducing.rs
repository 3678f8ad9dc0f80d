//! `reducing`, `minBy` and `maxBy`.

use std::cmp::Ordering;
use std::sync::Arc;

use super::champion::Champion;
use super::reduction::Reduction;
use crate::cycles::{Traverse, Visitor, holds};
use crate::library::optional::Optional;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Need, same_kind};
use crate::value::{Callable, Ctx, Effects, Order, Result, Value};

#[derive(Clone)]
pub struct Reducing {
    /// Without one, the result is an `Optional`.
    pub identity: Option<Value>,
    pub operator: Operator,
}

#[derive(Clone)]
pub enum Operator {
    Call(Callable),
    /// Keeps what it has, unless that compares to the next element in this way.
    ReplaceIf(Ordering, Arc<Order>),
}

impl Collector for Reducing {
    holds!(identity, operator);

    fn start(&self, _cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        let (so_far, operator) = (self.identity.clone(), self.operator.clone());
        Ok(Box::new(Reduced { is_optional: so_far.is_none(), so_far, operator, champion: Champion::default() }))
    }

    fn intake(&self) -> Option<Intake> {
        match &self.operator {
            Operator::Call(operator) => Intake::new(Need::Values).filter(|_| operator.looks_pure()),
            Operator::ReplaceIf(_, order) => Champion::intake(order),
        }
    }
}

impl Reduction for Reducing {}

struct Reduced {
    so_far: Option<Value>,
    operator: Operator,
    is_optional: bool,
    champion: Champion,
}

impl Accumulator for Reduced {
    holds!(so_far, operator);

    fn contents(&self) -> Contents {
        Contents::of(self.so_far.as_ref())
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.champion.forget();
        match (&mut self.so_far, &self.operator) {
            (None, _) => self.so_far = Some(element.clone()),
            (Some(so_far), Operator::Call(operator)) => *so_far = operator.apply2(cx, so_far, element)?,
            (Some(so_far), Operator::ReplaceIf(worse, order)) => {
                if order.compare(cx, so_far, element)? == *worse {
                    *so_far = element.clone();
                }
            }
        }
        Ok(())
    }

    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        let result = match (&self.operator, &self.so_far) {
            (Operator::ReplaceIf(worse, order), _) => {
                return self.champion.challenge(cx, (order, *worse), &mut self.so_far, batch, lane);
            }
            (Operator::Call(_), None) => batch.values.value(lane),
            (Operator::Call(operator), Some(so_far)) => {
                operator.call_without_effects(cx, &[so_far.clone(), batch.values.value(lane)], Effects::Reads)?
            }
        };
        self.so_far = Some(result);
        Some(())
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        same_kind::<Self>(later)?.so_far.map_or(Ok(()), |later| self.add(cx, &later))
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        let result = self.so_far.unwrap_or_default();
        Ok(if self.is_optional { Optional::of_nullable(result).into() } else { result })
    }
}

impl Traverse for Operator {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Operator::Call(operator) => visitor.visit(operator),
            Operator::ReplaceIf(_, order) => visitor.visit(order),
        }
    }
}
