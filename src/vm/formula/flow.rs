//! Following every branch of a routine, each with the mask of the lanes that take it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Trace;
use crate::formula::{ALL, Id, NONE, Term, Traced};
use crate::vm::bytecode::Instruction;

/// The lanes that reach an instruction, and what their registers hold.
#[derive(Clone)]
pub struct Flow {
    /// Among those that entered the routine, or the current round of a loop.
    pub mask: Id,
    /// After the routine's own come its arguments, the number of tail calls so far, and the result. `None` where the
    /// branches leave values that no term can stand for.
    pub registers: Vec<Option<Term>>,
}

/// Flows by the address that they go on at.
pub type Flows = BTreeMap<usize, Flow>;

/// The address that a `return` goes to.
const RETURNED: usize = usize::MAX;

impl Flow {
    pub fn depth(&self) -> Option<&Term> {
        self.registers.iter().nth_back(1)?.as_ref()
    }
}

impl Trace<'_, '_> {
    /// Traces the routine, or one round of the loop with this `body`. Gives the flows that leave it or begin it again.
    pub(super) fn walk(&mut self, start: usize, flow: Flow, body: Option<&RangeInclusive<usize>>) -> Traced<Flows> {
        let (mut waiting, mut leaving, entered) = (Flows::from([(start, flow)]), Flows::new(), self.tracer.mask);
        // Going by address lets all the branches into an instruction meet before it is traced.
        while let Some((address, flow)) = waiting.pop_first() {
            self.tracer.tick()?;
            self.tracer.mask = self.tracer.and(entered, flow.mask);
            let onward = match self.loop_at(address).filter(|inner| Some(inner) != body) {
                Some(inner) => self.trace_loop(&inner, flow)?,
                None => self.step(address, flow),
            };
            for (target, flow) in onward.into_iter().filter(|(_, flow)| flow.mask != NONE) {
                let stays = target != RETURNED && body.is_none_or(|body| target > start && body.contains(&target));
                self.join(if stays { &mut waiting } else { &mut leaving }, target, flow);
            }
        }
        self.tracer.mask = entered;
        Ok(leaving)
    }

    /// The body of the loop that begins at `address`.
    fn loop_at(&self, address: usize) -> Option<RangeInclusive<usize>> {
        if address == 0 && !self.tail_calls.is_empty() {
            return Some(0..=self.routine.instructions.len());
        }
        let goes_back = |it: &Instruction| matches!(*it, Instruction::Loop { target } if target as usize == address);
        Some(address..=self.routine.instructions.iter().rposition(goes_back)?)
    }

    fn join(&mut self, flows: &mut Flows, address: usize, mut flow: Flow) {
        if let Some(earlier) = flows.remove(&address) {
            for (register, other) in flow.registers.iter_mut().zip(&earlier.registers) {
                let both = other.as_ref().zip(register.as_ref());
                *register = both.and_then(|(other, own)| self.tracer.merge(earlier.mask, other, own));
            }
            flow.mask = self.tracer.or(earlier.mask, flow.mask);
        }
        flows.insert(address, flow);
    }

    pub(super) fn step(&mut self, address: usize, flow: Flow) -> Vec<(usize, Flow)> {
        let mask = self.tracer.mask;
        self.successors(address, flow).unwrap_or_else(|refusal| {
            self.refusal.get_or_insert(refusal);
            self.tracer.mask = mask;
            self.tracer.fail_if(ALL);
            Vec::new()
        })
    }

    fn successors(&mut self, address: usize, mut flow: Flow) -> Traced<Vec<(usize, Flow)>> {
        if let Some(again) = self.call_again(address, &flow)? {
            return Ok(vec![(0, again)]);
        }
        let instruction = self.routine.instructions.get(address).ok_or("gives no value")?;
        let (condition, when, target) = match *instruction {
            Instruction::Jump { target } | Instruction::Loop { target } => return Ok(vec![(target as usize, flow)]),
            Instruction::Return { value, .. } => {
                let result = self.operand(&flow, value)?;
                flow.registers.fill(None);
                flow.registers.pop();
                flow.registers.push(Some(result));
                return Ok(vec![(RETURNED, flow)]);
            }
            Instruction::JumpIf { condition, when, target } => {
                let condition = self.operand(&flow, condition)?;
                (self.tracer.boolean(&condition)?, when, target)
            }
            Instruction::Branch { comparison, left, right, when, target } => {
                let (left, right) = (self.operand(&flow, left)?, self.operand(&flow, right)?);
                (self.tracer.compare(comparison, &left, &right)?, when, target)
            }
            _ => {
                if let Some((to, result)) = self.execute(instruction, &flow)? {
                    flow.registers[to as usize] = Some(result);
                }
                return Ok(vec![(address + 1, flow)]);
            }
        };
        let opposite = self.tracer.not(condition);
        let (jumps, stays) = if when { (condition, opposite) } else { (opposite, condition) };
        let jumping = Flow { mask: self.tracer.and(flow.mask, jumps), registers: flow.registers.clone() };
        flow.mask = self.tracer.and(flow.mask, stays);
        Ok(vec![(target as usize, jumping), (address + 1, flow)])
    }
}
