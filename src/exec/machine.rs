//! The element-by-element runner.
//!
//! All steps lie in one list, and an element walks along it in a loop. An inner stream appends its own steps, ending in
//! a jump back, and a [`Frame`] for its source. So neither a long plan nor deep nesting uses native stack, and a run can
//! pause after any element, which is all that an iterator needs.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::frame::{Frame, FrameKind};
use super::observer::Tap;
use super::step::{self, Action, Step, blame};
use super::{Note, note};
use crate::cycles::{Traverse, Visitor};
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Contents, Flags, Gathering, Intake, Place, Plan, Terminal};
use crate::value::{Ctx, Items, Result, Value};

#[derive(Default)]
pub struct Machine {
    /// The sink's step comes first, so that the outermost stream jumps to it like any other.
    pub(super) steps: Vec<Step>,
    pub(super) frames: SmallVec<[Frame; 2]>,
    pub(super) sink: Sink,
    /// How many steps are stopped. While there are none, every source is wanted.
    pub(super) stops: usize,
    /// Set when the source that is being read must look up: a step stopped, a frame began, or the queue has an element.
    pub(super) attention: bool,
    /// Whether anything could stop a source.
    pub(super) may_stop: bool,
    /// How the sink takes batches.
    pub(super) intake: Option<Box<Intake>>,
    /// How many more elements are read singly before the source is offered to the batch path again.
    pub(super) singles: u64,
    /// Whether batches have taken the start of the inner stream that begins next, so that it needs a frame.
    pub(super) resumes_inner: bool,
    /// What the running gatherer has pushed, if that must wait: see [`Machine::gather`].
    pub(super) held: Option<Box<Items>>,
}

/// Where elements end up.
#[derive(Default)]
pub enum Sink {
    #[default]
    Gone,
    Accumulator(Box<dyn Accumulator>),
    /// An accumulator that may be done early.
    Search(Box<dyn Accumulator>),
    Buffer(Items),
    /// What an iterator has yet to hand out.
    Queue(VecDeque<Value>, Weight),
}

impl Sink {
    #[inline]
    pub fn of(cx: &mut Ctx, terminal: Terminal) -> Result<Sink> {
        let accumulator = terminal.collector.start(cx)?;
        Ok(if terminal.goal.may_short_circuit() { Sink::Search(accumulator) } else { Sink::Accumulator(accumulator) })
    }

    pub fn so_far(&mut self) -> Option<&mut Option<Value>> {
        if let Sink::Accumulator(accumulator) = self { accumulator.so_far() } else { None }
    }

    pub fn contents(&self) -> Contents {
        match self {
            Sink::Accumulator(accumulator) | Sink::Search(accumulator) => accumulator.contents(),
            _ => Contents::Nothing,
        }
    }

    /// Takes in the sink of the part that follows.
    pub fn merge(&mut self, cx: &mut Ctx, later: Sink) -> Result<()> {
        match (self, later) {
            (Sink::Accumulator(all) | Sink::Search(all), Sink::Accumulator(later) | Sink::Search(later)) => {
                all.merge(cx, later)
            }
            _ => Ok(()),
        }
    }

    pub fn is_done(&self) -> bool {
        matches!(self, Sink::Search(accumulator) if accumulator.is_done())
    }

    #[inline]
    pub fn finish(self, cx: &mut Ctx) -> Result<Value> {
        match self {
            Sink::Accumulator(accumulator) | Sink::Search(accumulator) => accumulator.finish(cx),
            _ => Ok(Value::Null),
        }
    }
}

impl Machine {
    #[inline]
    pub fn new(sink: Sink, terminal: Place) -> Machine {
        let mut steps = Vec::with_capacity(8);
        steps.push(Step::new(Action::Sink, terminal));
        let may_stop = matches!(sink, Sink::Search(_) | Sink::Queue(..));
        Machine { steps, sink, may_stop, ..Machine::default() }
    }

    /// A machine for `plan` whose sink is a terminal operation.
    #[inline]
    pub fn ending_in(cx: &mut Ctx, terminal: Terminal, plan: &Plan) -> Result<Machine> {
        let mut machine = Machine::new(Sink::of(cx, terminal)?, terminal.place);
        if super::batch::may_apply(plan) {
            machine.intake = terminal.collector.intake().map(Box::new);
        }
        Ok(machine)
    }

    /// Runs a prepared plan to its end.
    #[inline]
    pub fn run(&mut self, cx: &mut Ctx, plan: Plan, probe: Tap) -> Result<()> {
        match self.enter(cx, plan, probe.cloned(), 0, FrameKind::Outermost) {
            Ok(()) => self.drive(cx, 0),
            failure => self.unwind(cx, 0, failure),
        }
    }

    #[inline]
    pub fn into_sink(self) -> Sink {
        self.sink
    }

    /// Walks an element from the step `at` until it is dropped, held or delivered, or begins an inner stream.
    #[inline]
    pub(super) fn push(&mut self, cx: &mut Ctx, mut at: usize, element: &Value) -> Result<()> {
        let mut element = element;
        let mut held = Value::Null;
        while let Some(Step { action, place, stopped: false }) = self.steps.get_mut(at) {
            match action {
                Action::Map(function) => {
                    let mapped = step::map(cx, function, place, element)?;
                    held.assign(mapped);
                    element = &held;
                }
                Action::Filter(function) => {
                    if !step::test(cx, function, place, element)? {
                        break;
                    }
                }
                Action::Jump(to) => {
                    // Nothing leaves an inner stream once the stream outside it has stopped.
                    at = *to;
                    if self.stopper(at).is_some() {
                        break;
                    }
                    continue;
                }
                Action::Sink => return self.deliver(cx, element),
                Action::Pass => {}
                Action::Fused(parts) => {
                    let Some(passed) = step::run_fused(cx, parts, element)? else { break };
                    held.assign(passed);
                    element = &held;
                }
                Action::Convert => {
                    let converted = place
                        .kind
                        .convert(cx.dialect, element.clone())
                        .map_err(|error| blame(error, place, element))?;
                    held.assign(converted);
                    element = &held;
                }
                _ => {
                    if !self.take_step(cx, at, element)? {
                        break;
                    }
                }
            }
            at += 1;
        }
        Ok(())
    }

    /// The steps that leave the element as it is. `true` means that it goes on.
    #[inline(never)]
    fn take_step(&mut self, cx: &mut Ctx, at: usize, element: &Value) -> Result<bool> {
        let Some(Step { action, place, .. }) = self.steps.get_mut(at) else { return Ok(false) };
        let place = *place;
        let fault = |error| blame(error, &place, element);
        Ok(match action {
            Action::Peek(function) => function.apply(cx, element).map(|_| true).map_err(fault)?,
            Action::FlatMap(function, open) => {
                let inner = function.apply(cx, element).and_then(|inner| open(cx, &inner)).map_err(fault)?;
                let Some(mut inner) = inner else { return Ok(false) };
                if self.can_pour(cx, &mut inner, &place, at + 1) {
                    self.pour(cx, &mut inner, at + 1)?;
                } else {
                    self.enter_inner(cx, inner, at + 1, FrameKind::Inner(place)).map_err(fault)?;
                }
                false
            }
            Action::Gather(..) => {
                let integrate = |cx: &mut Ctx, gathering: &mut dyn Gathering| {
                    gathering.integrate(cx, element).inspect(|_| note(cx, || Note::Gathered(gathering.contents())))
                };
                let held = self.gather(cx, at, integrate).map_err(fault)?;
                if let Some(held) = held {
                    self.enter(cx, Plan::new(Place::RELAY, held, Flags::ORDERED), None, at + 1, FrameKind::Part)?;
                }
                false
            }
            Action::Distinct(seen) => seen.insert(cx, element).map_err(fault)?,
            Action::Sort(buffer) => buffer.add(cx, element).map(|()| false)?,
            Action::Limit(left) => {
                *left -= 1;
                if *left == 0 {
                    self.stop(at);
                }
                true
            }
            Action::Skip(left) => std::mem::replace(left, left.saturating_sub(1)) == 0,
            Action::TakeWhile(function) => {
                let taken = step::test(cx, function, &place, element)?;
                if !taken {
                    self.stop(at);
                }
                taken
            }
            Action::DropWhile(function) => {
                let dropped = step::test(cx, function, &place, element)?;
                if !dropped {
                    *action = Action::Pass;
                }
                !dropped
            }
            Action::Probe(probe, post) => {
                let (probe, post) = (probe.clone(), *post);
                self.show(cx, &*probe, post, at, element)?
            }
            _ => true,
        })
    }

    #[inline]
    fn deliver(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        let steps = &self.steps;
        let fault = |error| blame(error, &steps[0].place, element);
        match &mut self.sink {
            Sink::Accumulator(accumulator) => accumulator.add(cx, element).map_err(fault)?,
            Sink::Search(accumulator) => {
                accumulator.add(cx, element).map_err(fault)?;
                if accumulator.is_done() {
                    self.stop(0);
                }
            }
            Sink::Buffer(items) => items.push(element.clone()),
            Sink::Queue(queue, weight) => {
                queue.push_back(element.clone());
                weight.set(queue.capacity() * size_of::<Value>());
                self.attention = true;
            }
            Sink::Gone => {}
        }
        Ok(())
    }

    pub(super) fn stop(&mut self, at: usize) {
        if let Some(step) = self.steps.get_mut(at).filter(|step| !step.stopped) {
            step.stopped = true;
            self.stops += 1;
            self.attention = true;
        }
    }

    /// The first step on the way from `at` to the sink that wants no more.
    #[inline]
    pub(super) fn stopper(&self, at: usize) -> Option<&Step> {
        if self.stops == 0 { None } else { self.path_from(at).find(|step| step.stopped) }
    }

    /// The steps on the way from `at` to the sink.
    pub(super) fn path_from(&self, at: usize) -> impl Iterator<Item = &Step> {
        self.positions_from(at).map(|at| &self.steps[at])
    }

    pub(super) fn positions_from(&self, at: usize) -> impl Iterator<Item = usize> {
        let next = |at: &usize| match self.steps.get(*at)?.action {
            Action::Sink => None,
            Action::Jump(to) => Some(to),
            _ => Some(at + 1),
        };
        std::iter::successors(Some(at), next).filter(|at| *at < self.steps.len())
    }
}

impl Traverse for Machine {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.steps);
        visitor.visit(&*self.frames);
        if let Sink::Queue(queue, _) = &self.sink {
            visitor.visit(queue);
        }
    }
}
