//! One stretch of batches: from finding the kernel until the source ends, a step stops or a batch fails.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::FIRST_OF_SEARCH;
use super::deliver::Buffer;
use super::eval::{Environment, Heap, LANES, Registers, Store, Surroundings};
use super::kernel::Kernel;
use super::program::Program;
use super::route::Route;
use super::source::{self, Elements, Storage};
use super::stateful_stages::StatefulStages;
use crate::exec::frame::Reading;
use crate::exec::machine::Machine;
use crate::formula::{Formula, Inputs};
use crate::limits::Halt;
use crate::pipeline::Source;
use crate::value::{Borrowed, Ctx, Result, Value};

/// A batch that holds too much is followed by ones that are this many times shorter.
const SHRINKING: usize = 4;

static STRETCHES: AtomicU64 = AtomicU64::new(1);

pub struct Stretch<'a> {
    pub cx: &'a mut Ctx,
    pub machine: &'a mut Machine,
    pub source: &'a mut Source,
    pub reading: Reading,
    pub elements: Elements<'a>,
    pub formula: &'a Formula,
    pub inputs: &'a [Value],
    pub around: Surroundings<'a>,
    pub program: &'a Program,
    /// The step of each link.
    pub steps: &'a [usize],
    /// No other stretch has the same.
    pub number: u64,
    /// The length of the next batch, and of the longest.
    size: usize,
    most: usize,
}

/// How a batch ended.
pub enum Outcome {
    Done,
    /// It is done, and no other may follow with this kernel. Only so many of its lanes were needed.
    Last(usize),
    /// Nothing has changed.
    Failed,
    /// Nothing has changed, and a shorter batch may succeed.
    Full,
    /// The sink has taken only what came of the lanes before this one. Nothing else has changed.
    Refused(usize),
}

/// `null` and the inputs, in the order of their handles.
pub fn fixed_objects(inputs: &[Value]) -> SmallVec<[Borrowed<'_>; 16]> {
    std::iter::once(Borrowed::null()).chain(inputs.iter().map(Borrowed::Value)).collect()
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
        let Some((storage, next)) = Storage::of(source).filter(|_| !has_changed) else { return Ok(LANES as u64) };
        let elements = Elements { storage: &storage, next };
        let (sample, mut inputs) = (elements.first(), Inputs::new());
        let so_far = self.sink.so_far().and_then(|so_far| so_far.clone()).unwrap_or_default();
        let mut route = Route::new(&sample, &so_far, elements.is_boxed());
        route.elements = Some(elements);
        route.follow(self, reading.entry);
        let kernel = Kernel::of(cx, &route, &mut inputs);
        let may_run = |program: &&Program| kernel.can_run(cx) && (may_hand_over || program.exit.need.is_some());
        let Some(program) = kernel.program.as_ref().filter(may_run) else { return Ok(LANES as u64) };
        let steps: SmallVec<[usize; 12]> = std::mem::take(&mut route.steps);
        drop(route);

        let objects = fixed_objects(&inputs);
        let mut run = Stretch {
            size: if self.may_stop { FIRST_OF_SEARCH } else { LANES },
            most: LANES,
            cx,
            machine: self,
            source,
            reading,
            elements,
            formula: &kernel.formula,
            inputs: &inputs,
            around: elements.surroundings(&objects),
            program,
            steps: &steps,
            number: if program.exit.key_count == 0 { 0 } else { STRETCHES.fetch_add(1, Relaxed) },
        };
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
            match self.finish_batch(registers, self.around, 0)? {
                Outcome::Done => self.consume(len)?,
                Outcome::Last(needed) => return self.consume(needed).map(|()| 0),
                Outcome::Full if self.shrink(len) => {}
                Outcome::Failed | Outcome::Full => return Ok(len as u64),
                Outcome::Refused(lane) => {
                    registers.begin(lane);
                    self.repeat_stateful_stages(registers, self.around, 0)?;
                    return self.consume(lane).map(|()| len as u64);
                }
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
        let size = self.size.min(self.most);
        self.size = size * 2;
        size
    }

    /// Makes the next batches shorter than `len`, if that is possible.
    pub fn shrink(&mut self, len: usize) -> bool {
        self.most = (len / SHRINKING).max(1);
        len > 1
    }

    /// Takes elements off the source, and counts them.
    #[inline]
    pub fn consume(&mut self, count: usize) -> Result<()> {
        self.elements.advance(self.source, count);
        self.cx.pulled += count as u64 * self.reading.pulls;
        self.cx.spend(count)
    }

    /// Runs instructions that hold no stateful stage. `false` means that the batch has failed.
    pub fn evaluate(&mut self, registers: &mut Registers, heap: &mut Heap, end: usize) -> Result<bool> {
        let mut environment = Environment { cx: self.cx, inputs: self.inputs, elements: self.elements, stages: None };
        let succeeded = registers.run(&self.program.instructions, 0..end, &mut environment, heap).is_some();
        self.cx.spend(if succeeded { registers.rounds } else { 0 }).map(|()| succeeded)
    }

    fn evaluate_rest(
        &mut self,
        registers: &mut Registers,
        heap: &mut Heap,
        start: usize,
        stages: &mut StatefulStages,
    ) -> Option<()> {
        let (instructions, stages) =
            (&self.program.instructions, Some((stages, &mut self.machine.steps[..], self.steps)));
        let mut environment = Environment { cx: self.cx, inputs: self.inputs, elements: self.elements, stages };
        registers.run(instructions, start..instructions.len(), &mut environment, heap)
    }

    /// Runs the instructions from `start` on, and delivers what comes out.
    pub fn finish_batch(&mut self, registers: &mut Registers, around: Surroundings, start: usize) -> Result<Outcome> {
        let (store, mut stages) = (Store::default(), StatefulStages::default());
        let mut heap = Heap::new(self.cx, around, &store);
        let needed = match self.evaluate_rest(registers, &mut heap, start, &mut stages) {
            Some(()) => self.deliver(registers, &heap)?,
            None if heap.is_full => Outcome::Full,
            None => Outcome::Failed,
        };
        let needed = match needed {
            Outcome::Last(needed) => Some(needed),
            Outcome::Done => None,
            unfinished => {
                stages.undo(self.cx, &mut self.machine.steps);
                return Ok(unfinished);
            }
        };
        self.cx.spend(registers.rounds)?;
        let stateful = stages.commit(self.machine, registers.len());
        Ok(needed.into_iter().chain(stateful).min().map_or(Outcome::Done, Outcome::Last))
    }

    /// Takes the lanes that a sink has accepted through the stateful stages again, since the whole batch was undone.
    pub fn repeat_stateful_stages(
        &mut self,
        registers: &mut Registers,
        around: Surroundings,
        start: usize,
    ) -> Result<()> {
        if registers.len() == 0 || !self.program.is_stateful() {
            return Ok(());
        }
        let (store, mut stages) = (Store::default(), StatefulStages::default());
        let mut heap = Heap::new(self.cx, around, &store);
        heap.lift_limit();
        // These lanes have succeeded before, so only a limit can stop them now.
        if self.evaluate_rest(registers, &mut heap, start, &mut stages).is_none() {
            return self.cx.poll().and(Err(Halt::Memory.into()));
        }
        stages.commit(self.machine, registers.len());
        Ok(())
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
            let (store, mut buffer) = (Store::default(), Buffer::default());
            let mut heap = Heap::new(self.cx, self.around, &store);
            let succeeded = self.evaluate(registers, &mut heap, self.program.instructions.len())?;
            if heap.is_full && self.shrink(len) {
                continue;
            }
            let Some(output) = exit.only_output().filter(|_| succeeded) else { return Ok(len as u64) };
            let (values, lanes) = (buffer.fill(registers, &heap, output, exit.mask), registers.lanes_of(exit.mask));
            let mut done = 0;
            let count = lanes.count();
            for (index, end) in lanes.iter().map(|lane| lane + 1).chain([len]).enumerate() {
                if !self.elements.is_current(self.source, &words[done..end]) {
                    return Ok(len as u64);
                }
                self.consume(end - std::mem::replace(&mut done, end))?;
                if index < count {
                    values.with(index, |value| self.machine.push(self.cx, self.steps[exit.link], value))?;
                    if self.machine.attention || !self.formula.is_current(self.cx, self.inputs) {
                        return Ok(len as u64);
                    }
                }
            }
        }
        Ok(0)
    }
}
