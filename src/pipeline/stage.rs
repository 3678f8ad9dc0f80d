//! Intermediate operations, and the one statement of what each does to the characteristics.

use std::sync::Arc;

use super::{Flags, Gatherer, Kind, Place, Plan};
use crate::cycles::{Traverse, Visitor};
use crate::value::{Callable, Ctx, Order, Result, Value};

#[derive(Clone)]
pub struct Stage {
    pub op: Op,
    pub place: Place,
}

/// Takes the plan out of what a lambda returned: a stream, a collection, an `Optional`. `null` has none.
pub type Opener = fn(&mut Ctx, &Value) -> Result<Option<Plan>>;

#[derive(Clone)]
pub enum Op {
    Map(Callable),
    Filter(Callable),
    Peek(Callable),
    FlatMap(Callable, Opener),
    /// `gather` and `mapMulti`.
    Gather(Arc<dyn Gatherer>),
    Distinct,
    Sorted(Order),
    Limit(u64),
    Skip(u64),
    TakeWhile(Callable),
    DropWhile(Callable),
    /// `boxed`, `asLongStream` and `asDoubleStream`: the same numbers in the stage's kind.
    Convert,
    /// `asDoubleStream` on longs, of which two may round to the same double.
    Round,
    Unordered,

    // Only the optimizer makes these.
    /// Maps, or filters, that run as one stage.
    Fused(Vec<Stage>),
    /// `distinct` on SORTED elements.
    DistinctAdjacent,
    /// The first elements of a sort.
    TopK(Order, u64),
}

impl Stage {
    /// The characteristics that Java reports for this stage's output. They are those of [`Op::flags`], except that
    /// `distinct` on a primitive stream forgets DISTINCT and SORTED. Rules that no script can see need not forget.
    pub fn flags(&self, input: Flags) -> Flags {
        match self.op {
            Op::Distinct | Op::DistinctAdjacent if self.place.kind != Kind::Object => input.only(Flags::ORDERED),
            _ => self.op.flags(input),
        }
    }
}

impl Op {
    /// What is true of this operation's output, from what is true of its input.
    pub fn flags(&self, input: Flags) -> Flags {
        match self {
            Op::Peek(_) | Op::Convert | Op::Limit(_) | Op::Skip(_) => input,
            Op::Round => input.without(Flags::DISTINCT),
            Op::Map(_) => input.only(Flags::LISTED),
            Op::Filter(_) | Op::TakeWhile(_) | Op::DropWhile(_) => input.without(Flags::SIZED),
            Op::FlatMap(..) | Op::Gather(_) => input.only(Flags::ORDERED),
            Op::Distinct | Op::DistinctAdjacent => input.without(Flags::SIZED).with(Flags::DISTINCT),
            Op::Sorted(order) | Op::TopK(order, _) if order.is_natural() => {
                input.with(Flags::ORDERED).with(Flags::SORTED)
            }
            Op::Sorted(_) | Op::TopK(..) => input.with(Flags::ORDERED).without(Flags::SORTED),
            Op::Unordered => input.without(Flags::ORDERED),
            Op::Fused(stages) => stages.iter().fold(input, |flags, stage| stage.op.flags(flags)),
        }
    }

    /// The size of its output, if it keeps SIZED.
    pub fn size(&self, input: u64) -> u64 {
        match self {
            Op::Limit(most) | Op::TopK(_, most) => input.min(*most),
            Op::Skip(count) => input.saturating_sub(*count),
            _ => input,
        }
    }

    /// Whether it treats each element without regard to the others, so that chunks can run apart.
    pub fn is_stateless(&self) -> bool {
        match self {
            Op::Map(_) | Op::Filter(_) | Op::Peek(_) | Op::FlatMap(..) => true,
            Op::Convert | Op::Round | Op::Unordered | Op::Fused(_) => true,
            Op::Gather(gatherer) => gatherer.is_stateless(),
            _ => false,
        }
    }

    /// Whether it passes every element on, runs no script code and cannot fail.
    pub fn is_inert(&self) -> bool {
        matches!(self, Op::Convert | Op::Round | Op::Unordered)
    }

    /// Whether it may stop what comes before it.
    pub fn may_short_circuit(&self) -> bool {
        match self {
            Op::Limit(_) | Op::TakeWhile(_) => true,
            Op::Gather(gatherer) => !gatherer.is_stateless(),
            _ => false,
        }
    }

    /// The script's function that it calls.
    pub fn function(&self) -> Option<&Callable> {
        match self {
            Op::Map(function) | Op::Filter(function) | Op::Peek(function) | Op::FlatMap(function, _) => Some(function),
            Op::TakeWhile(function) | Op::DropWhile(function) => Some(function),
            _ => None,
        }
    }
}

impl Traverse for Stage {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match &self.op {
            Op::Gather(gatherer) => visitor.visit(gatherer),
            Op::Sorted(order) | Op::TopK(order, _) => visitor.visit(order),
            Op::Fused(stages) => visitor.visit(stages),
            op => op.function().into_iter().for_each(|function| visitor.visit(function)),
        }
    }
}
