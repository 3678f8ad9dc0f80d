//! Following every branch of a body, each with the mask of the lanes that take it.

use std::collections::BTreeMap;

use super::Trace;
use crate::analyze::tree::{BlockId, Captured, ExpressionId, ExpressionKind, Label};
use crate::formula::{ALL, Id, NONE, Term, Traced};
use crate::value::arithmetic::Unary;

/// The lanes that reach some code, and what their variables hold.
#[derive(Clone)]
pub struct Flow {
    pub mask: Id,
    /// `None` where the branches leave values that no term can stand for.
    pub values: BTreeMap<Slot, Option<Term>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Held(Captured),
    /// The value of the conditional or the `switch` that the lanes are leaving.
    Chosen,
    Returned,
    /// How many times the routine has called itself last.
    Depth,
    /// How far the for-each loop with this body has come.
    Position(BlockId),
}

/// Where lanes jump to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Label(Label),
    /// Past the innermost loop, whose condition has failed.
    Done,
    /// To the start of the routine.
    Again,
    Return,
}

pub type Exits = BTreeMap<Exit, Flow>;

impl Trace<'_, '_> {
    /// Goes on with these lanes.
    pub(super) fn follow(&mut self, flow: Option<Flow>) {
        self.flow = flow.filter(|it| it.mask != NONE);
        self.tracer.mask = self.tracer.and(self.entered, self.flow.as_ref().map_or(NONE, |it| it.mask));
    }

    /// Traces code that some lanes reach. If it is refused, they fail.
    pub(super) fn attempt<T>(&mut self, trace: impl FnOnce(&mut Self) -> Traced<T>) -> Option<T> {
        let (mask, current) = (self.flow.as_ref()?.mask, self.current.len());
        let refusal = match crate::syntax::with_stack(|| trace(self)) {
            Ok(result) => return Some(result),
            Err(refusal) => refusal,
        };
        self.refusal.get_or_insert(refusal);
        self.tracer.mask = self.tracer.and(self.entered, self.flow.take().map_or(mask, |it| it.mask));
        self.tracer.fail_if(ALL);
        self.current.truncate(current);
        None
    }

    pub(super) fn join(&mut self, earlier: Option<Flow>, later: Option<Flow>) -> Option<Flow> {
        let (earlier, mut flow) = match (earlier, later) {
            (Some(earlier), Some(later)) => (earlier, later),
            (earlier, later) => return earlier.or(later),
        };
        for (slot, value) in &mut flow.values {
            let both = earlier.values.get(slot).and_then(Option::as_ref).zip(value.as_ref());
            *value = both.and_then(|(other, own)| self.tracer.merge(earlier.mask, other, own));
        }
        flow.mask = self.tracer.or(earlier.mask, flow.mask);
        Some(flow)
    }

    /// Lets other lanes go on together with the current ones.
    pub(super) fn meet(&mut self, earlier: Option<Flow>) {
        let own = self.flow.take();
        let joined = self.join(earlier, own);
        self.follow(joined);
    }

    pub(super) fn jump(&mut self, exit: Exit) {
        let (earlier, own) = (self.exits.remove(&exit), self.flow.take());
        let joined = self.join(earlier, own);
        self.exits.extend(joined.map(|flow| (exit, flow)));
    }

    pub(super) fn land(&mut self, exit: Exit) {
        let jumped = self.exits.remove(&exit);
        self.meet(jumped);
    }

    pub(super) fn set(&mut self, slot: Slot, value: Term) {
        self.flow.iter_mut().for_each(|flow| _ = flow.values.insert(slot, Some(value.clone())));
    }

    pub(super) fn get(&self, slot: Slot) -> Option<Term> {
        self.flow.as_ref()?.values.get(&slot)?.clone()
    }

    /// Goes on with the lanes in which a condition equals `when`, and gives the others.
    pub(super) fn branch(&mut self, id: ExpressionId, when: bool) -> Option<Flow> {
        let traced = self.attempt(|trace| match trace.tree[id].kind {
            ExpressionKind::Unary(Unary::Not, operand) => Ok(trace.branch(operand, !when)),
            ExpressionKind::Logical { decisive, ref operands } => {
                let mut decided = None;
                for operand in operands {
                    let more = trace.branch(*operand, !decisive);
                    decided = trace.join(decided, more);
                }
                if decisive != when {
                    return Ok(decided);
                }
                let undecided = trace.flow.take();
                trace.follow(decided);
                Ok(undecided)
            }
            _ => {
                let condition = trace.expression(id).and_then(|it| trace.tracer.boolean(&it))?;
                Ok(trace.split(condition, when))
            }
        });
        traced.flatten()
    }

    /// [`Trace::branch`] for a condition that has been traced.
    pub(super) fn split(&mut self, condition: Id, when: bool) -> Option<Flow> {
        let opposite = self.tracer.not(condition);
        let (stays, leaves) = if when { (condition, opposite) } else { (opposite, condition) };
        let flow = self.flow.take()?;
        let other = Flow { mask: self.tracer.and(flow.mask, leaves), values: flow.values.clone() };
        let mask = self.tracer.and(flow.mask, stays);
        self.follow(Some(Flow { mask, ..flow }));
        Some(other).filter(|it| it.mask != NONE)
    }

    /// Traces each arm with the lanes that take it, and then lets them all meet.
    pub(super) fn either<T: Copy>(
        &mut self,
        arms: &[(ExpressionId, T)],
        otherwise: Option<T>,
        trace: impl Fn(&mut Self, T) -> Traced<()>,
    ) {
        let mut ended = None;
        for (condition, arm) in arms {
            let others = self.branch(*condition, true);
            self.attempt(|it| trace(it, *arm));
            let own = self.flow.take();
            ended = self.join(ended, own);
            self.follow(others);
        }
        otherwise.and_then(|arm| self.attempt(|it| trace(it, arm)));
        self.meet(ended);
    }
}
