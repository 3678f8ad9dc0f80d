//! One stretch of batches: from finding the kernel until the source ends, a step stops or a batch fails.

use smallvec::SmallVec;

use super::FIRST_OF_SEARCH;
use super::eval::{Environment, LANES, Registers};
use super::kernel::Kernel;
use super::program::Program;
use super::route::Route;
use super::source::{self, Elements};
use super::stateful_stages::StatefulStages;
use crate::exec::frame::Reading;
use crate::exec::machine::Machine;
use crate::formula::{Formula, Inputs};
use crate::pipeline::Source;
use crate::value::{Ctx, Result, Value};

pub struct Stretch<'a> {
    pub cx: &'a mut Ctx,
    pub machine: &'a mut Machine,
    pub source: &'a mut Source,
    pub reading: Reading,
    pub elements: Elements,
    pub formula: &'a Formula,
    pub inputs: &'a [Value],
    pub program: &'a Program,
    /// The step of each link.
    pub steps: &'a [usize],
    /// The length of the next batch.
    size: usize,
}

/// How a batch ended.
pub enum Outcome {
    Done,
    /// It is done, and no other may follow with this kernel. Only so many of its lanes were needed.
    Last(usize),
    /// Nothing has changed.
    Failed,
}

impl Machine {
    /// Gives how many elements must be read singly before batches are tried again. Only a source that can be
    /// checked for changes `may_hand_over` elements to steps that run script code.
    pub(super) fn run_batches(
        &mut self,
        cx: &mut Ctx,
        source: &mut Source,
        reading: Reading,
        may_hand_over: bool,
    ) -> Result<u64> {
        let has_changed = matches!(source, Source::Sequence(sequence, _) if sequence.resizes() != reading.resizes);
        let Some(elements) = Elements::of(source).filter(|_| !has_changed) else { return Ok(LANES as u64) };
        let (sample, mut inputs) = (elements.first(), Inputs::new());
        let so_far = self.sink.so_far().and_then(|so_far| so_far.clone()).unwrap_or_default();
        let mut route = Route::new(&sample, &so_far, elements.is_boxed());
        route.next_rows = elements.next_rows();
        route.follow(self, reading.entry);
        let kernel = Kernel::of(cx, &route, &mut inputs);
        let may_run = |program: &&Program| kernel.can_run(cx) && (may_hand_over || program.exit.need.is_some());
        let Some(program) = kernel.program.as_ref().filter(may_run) else { return Ok(LANES as u64) };
        let steps: SmallVec<[usize; 12]> = std::mem::take(&mut route.steps);
        drop(route);

        let size = if self.may_stop { FIRST_OF_SEARCH } else { LANES };
        let (formula, inputs, steps) = (&kernel.formula, &inputs[..], &steps[..]);
        let mut run = Stretch { cx, machine: self, source, reading, elements, formula, inputs, program, steps, size };
        Registers::lend(program.registers, |registers| match program.expansion {
            Some(at) => Registers::lend(program.registers, |inner| run.expand_all(registers, inner, at)),
            None if program.exit.need.is_none() => run.hand_over_all(registers),
            None => run.deliver_all(registers),
        })
    }
}

impl Stretch<'_> {
    fn deliver_all(&mut self, registers: &mut Registers) -> Result<u64> {
        while let Some(len) = self.next_length() {
            registers.begin(len);
            match self.finish_batch(registers, 0)? {
                Outcome::Done => self.consume(len)?,
                Outcome::Last(needed) => return self.consume(needed).map(|()| 0),
                Outcome::Failed => return Ok(len as u64),
            }
        }
        Ok(0)
    }

    /// The length of the next batch of the source, unless that has ended.
    pub fn next_length(&mut self) -> Option<usize> {
        let len = source::left(self.source).min(self.next_size() as u64) as usize;
        (len > 0).then_some(len)
    }

    pub fn next_size(&mut self) -> usize {
        let doubled = LANES.min(self.size * 2);
        std::mem::replace(&mut self.size, doubled)
    }

    /// Takes elements off the source, and counts them.
    #[inline]
    pub fn consume(&mut self, count: usize) -> Result<()> {
        self.elements.advance(self.source, count);
        self.cx.pulled += count as u64 * self.reading.pulls;
        self.cx.spend(count)
    }

    /// Runs instructions that hold no stateful stage. `false` means that the batch has failed.
    pub fn evaluate(&mut self, registers: &mut Registers, end: usize) -> Result<bool> {
        let mut environment = Environment { cx: self.cx, inputs: self.inputs, elements: &self.elements, stages: None };
        let succeeded = registers.run(&self.program.instructions, 0..end, &mut environment).is_some();
        self.cx.spend(if succeeded { registers.rounds } else { 0 }).map(|()| succeeded)
    }

    /// Runs the instructions from `start` on, and delivers what comes out.
    pub fn finish_batch(&mut self, registers: &mut Registers, start: usize) -> Result<Outcome> {
        let (instructions, mut stages) = (&self.program.instructions, StatefulStages::default());
        let stateful = Some((&mut stages, &mut self.machine.steps[..], self.steps));
        let mut environment =
            Environment { cx: self.cx, inputs: self.inputs, elements: &self.elements, stages: stateful };
        let delivered = match registers.run(instructions, start..instructions.len(), &mut environment) {
            Some(()) => self.deliver(registers)?,
            None => Outcome::Failed,
        };
        let needed = match delivered {
            Outcome::Failed => {
                stages.undo(&mut self.machine.steps);
                return Ok(Outcome::Failed);
            }
            Outcome::Last(needed) => Some(needed),
            Outcome::Done => None,
        };
        self.cx.spend(registers.rounds)?;
        let stateful = stages.commit(self.machine, registers.len());
        Ok(needed.into_iter().chain(stateful).min().map_or(Outcome::Done, Outcome::Last))
    }

    /// Computes batches ahead of steps that run script code. Before each element goes on, what it was computed from
    /// is checked to be as it was.
    fn hand_over_all(&mut self, registers: &mut Registers) -> Result<u64> {
        let (exit, mut words) = (&self.program.exit, [0; LANES]);
        while let Some(len) = self.next_length() {
            registers.begin(len);
            if self.elements.word().is_some() {
                self.elements.fill(&mut words[..len]);
            }
            let mut values = Vec::new();
            if !self.evaluate(registers, self.program.instructions.len())?
                || self.values(registers, &mut values).is_none()
            {
                return Ok(len as u64);
            }
            let mut done = 0;
            let lanes = registers.lanes_of(exit.mask);
            for (lane, value) in
                lanes.iter().map(|lane| usize::from(*lane) + 1).zip(values.iter().map(Some)).chain([(len, None)])
            {
                if !self.elements.is_current(self.source, &words[done..lane]) {
                    return Ok(len as u64);
                }
                self.consume(lane - std::mem::replace(&mut done, lane))?;
                let Some(value) = value else { break };
                self.machine.push(self.cx, self.steps[exit.link], value)?;
                if self.machine.attention || !self.formula.is_current(self.cx, self.inputs) {
                    return Ok(len as u64);
                }
            }
        }
        Ok(0)
    }
}
