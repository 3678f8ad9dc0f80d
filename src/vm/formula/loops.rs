//! Tracing a loop. A round is traced again and again until it is known which registers change from one to the next.

use std::ops::RangeInclusive;

use super::Trace;
use super::flow::{Flow, Flows};
use crate::formula::{ALL, Loop, NONE, Term, Traced};

impl Trace<'_, '_> {
    /// Gives the flows that leave the loop.
    pub(super) fn trace_loop(&mut self, body: &RangeInclusive<usize>, mut entry: Flow) -> Traced<Vec<(usize, Flow)>> {
        let (start, mut carried) = (*body.start(), vec![false; entry.registers.len()]);
        loop {
            let mut rounds = self.tracer.begin_loop();
            let mut first = Flow { mask: ALL, registers: entry.registers.clone() };
            for (register, _) in first.registers.iter_mut().zip(&carried).filter(|(_, is_carried)| **is_carried) {
                if let Some(Term::Word(_, id)) = register {
                    *id = self.tracer.variable(&rounds, *id);
                }
            }
            let mut exits = self.walk(start, first.clone(), Some(body))?;
            let Some(again) = exits.remove(&start) else {
                // It never goes round, as with the jump back to a `switch`'s default.
                self.tracer.cancel_loop(rounds);
                return Ok(self.step(start, entry));
            };
            let mut is_settled = true;
            for (index, (before, after)) in first.registers.iter().zip(&again.registers).enumerate() {
                match (before, after) {
                    (None, _) => {}
                    (Some(before), Some(after)) if before.is(after) => {}
                    (Some(Term::Word(word, _)), Some(Term::Word(same, _))) if word == same => {
                        is_settled &= std::mem::replace(&mut carried[index], true);
                    }
                    _ => (entry.registers[index], is_settled) = (None, false),
                }
            }
            if !is_settled {
                self.tracer.cancel_loop(rounds);
                continue;
            }
            let mask = self.tracer.and(rounds.running, again.mask);
            for (before, after) in first.registers.iter().zip(&again.registers) {
                if let (Some(Term::Word(_, variable)), Some(Term::Word(_, next))) = (before, after) {
                    self.tracer.assign(&mut rounds, *variable, mask, *next);
                }
            }
            self.keep_results(&mut rounds, &entry, &mut exits);
            self.tracer.end_loop(rounds, mask);
            return Ok(exits.into_iter().collect());
        }
    }

    /// Puts what each lane has as it leaves in variables, which later rounds do not change.
    fn keep_results(&mut self, rounds: &mut Loop, entry: &Flow, exits: &mut Flows) {
        let is_only = exits.len() == 1;
        for exit in exits.values_mut() {
            let leaves = self.tracer.and(rounds.running, exit.mask);
            let mut keep = |id| {
                if self.tracer.outlives(id, rounds) {
                    return id;
                }
                let variable = self.tracer.variable(rounds, NONE);
                self.tracer.assign(rounds, variable, leaves, id);
                variable
            };
            for (register, before) in exit.registers.iter_mut().zip(&entry.registers) {
                match register {
                    Some(Term::Word(_, id)) => *id = keep(*id),
                    Some(term) if before.as_ref().is_some_and(|before| before.is(term)) => {}
                    _ => *register = None,
                }
            }
            exit.mask = if is_only { entry.mask } else { self.tracer.flag(rounds, leaves) };
        }
    }
}
