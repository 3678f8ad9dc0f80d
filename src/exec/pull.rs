//! Running a plan one element at a time, for iterators and for-each loops.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::frame::{Frame, FrameKind};
use super::machine::{Machine, Sink};
use super::prepare::{Prepared, prepare};
use super::{Event, Probe};
use crate::closing::DeferredClose;
use crate::cycles::{Traverse, Visitor};
use crate::memory::{Weight, release};
use crate::pipeline::{Feed, Lifecycle, Op, Place, Plan, Source};
use crate::source::Span;
use crate::value::{Ctx, Cursor, Error, Function, Result, Value};

/// A stream as a cursor. It touches nothing before the first element is asked for.
pub struct Puller {
    waiting: Option<Plan>,
    /// Shared with the stream's close handler, and empty while the machine runs and after it has ended.
    parked: Arc<Mutex<Option<Machine>>>,
    /// `None` once it has ended.
    lifecycle: Option<Arc<Lifecycle>>,
    probe: Option<Arc<dyn Probe>>,
    origin: DeferredClose,
    /// How many elements are left, once that has been asked and is known.
    left: Option<u64>,
    refusal_after_close: Option<fn() -> Error>,
}

impl Puller {
    pub fn new(cx: &Ctx, plan: Plan) -> Puller {
        let lifecycle = Some(plan.lifecycle.clone());
        let (parked, origin) = (Arc::default(), DeferredClose::of(cx));
        let refusal_after_close = if let Source::Feed(feed) = &plan.source { feed.refusal_after_close() } else { None };
        Puller { waiting: Some(plan), parked, lifecycle, probe: None, origin, left: None, refusal_after_close }
    }

    fn pull(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let Some(lifecycle) = &self.lifecycle else { return Ok(None) };
        if lifecycle.is_closed() {
            return Err(self.refusal_after_close.map_or_else(|| lifecycle.used_up(Span::NONE), |refusal| refusal()));
        }
        let outcome = cx.nested(|cx| {
            let parked = self.parked.lock().take();
            let Some(mut machine) = self.waiting.take().map(|plan| self.start(cx, plan)).transpose()?.or(parked) else {
                return Err(Error::new("IllegalStateException", "this stream is reading its own iterator"));
            };
            let element = machine.next(cx)?;
            *self.parked.lock() = Some(machine);
            Ok(element)
        });
        match outcome {
            Ok(Some(element)) => {
                self.left = self.left.map(|left| left.saturating_sub(1));
                Ok(Some(element))
            }
            ended => self.end(cx, ended.map(drop)).map(|()| None),
        }
    }

    fn start(&mut self, cx: &mut Ctx, plan: Plan) -> Result<Machine> {
        let Prepared { plan, probe, .. } = prepare(cx, plan, None)?;
        let opens_streams = matches!(plan.source, Source::Concat(_))
            || plan.stages.iter().any(|stage| matches!(stage.op, Op::FlatMap(..)));
        if opens_streams {
            plan.lifecycle.on_close_first(close_inner_streams(Arc::downgrade(&self.parked)));
        }
        self.probe.clone_from(&probe);
        Machine::paused(cx, plan, probe)
    }

    /// Closes the inner streams that are half read, and completes the stream.
    fn end(&mut self, cx: &mut Ctx, outcome: Result<()>) -> Result<()> {
        let Some(lifecycle) = self.lifecycle.take() else { return outcome };
        let machine = self.parked.lock().take();
        if let Some(probe) = self.probe.take() {
            probe.record(cx, Event::Ended(outcome.as_ref().map(|()| &Value::Null)));
        }
        finish(cx, machine, &lifecycle, outcome)
    }
}

fn finish(cx: &mut Ctx, machine: Option<Machine>, lifecycle: &Lifecycle, mut outcome: Result<()>) -> Result<()> {
    if let Some(mut machine) = machine {
        outcome = machine.unwind(cx, 0, outcome);
    }
    lifecycle.complete(cx, outcome)
}

fn has_open_streams(machine: &Option<Machine>) -> bool {
    machine.iter().flat_map(|machine| &machine.frames).any(Frame::must_close)
}

fn close_inner_streams(parked: Weak<Mutex<Option<Machine>>>) -> Value {
    let close = move |cx: &mut Ctx, _: &[Value]| {
        let machine = parked.upgrade().and_then(|parked| parked.lock().take());
        machine.map_or(Ok(()), |mut machine| machine.unwind(cx, 0, Ok(()))).map(|()| Value::Null)
    };
    Function::native(0, close).into()
}

impl Cursor for Puller {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        self.pull(cx)
    }

    fn stop(&mut self, cx: &mut Ctx) -> Result<()> {
        self.end(cx, Ok(()))
    }
}

impl Feed for Puller {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        if self.left.is_none() && self.waiting.as_ref().is_some_and(|plan| plan.source.is_indexed()) {
            self.size(cx)?;
        }
        self.pull(cx)
    }

    fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        if let Some(plan) = &mut self.waiting {
            self.left = cx.nested(|cx| plan.size(cx))?;
        }
        Ok(self.left)
    }
}

impl Drop for Puller {
    fn drop(&mut self) {
        let machine = self.parked.lock().take();
        match self.lifecycle.take() {
            Some(lifecycle) if has_open_streams(&machine) || lifecycle.has_endings() => {
                // Nobody is left to hear of a failure.
                self.origin.clone().close_soon(move |cx| drop(finish(cx, machine, &lifecycle, Ok(()))));
            }
            _ => release((machine, self.waiting.take())),
        }
    }
}

impl Machine {
    /// A machine for a prepared plan, to be read with [`Machine::next`].
    pub(super) fn paused(cx: &mut Ctx, plan: Plan, probe: Option<Arc<dyn Probe>>) -> Result<Machine> {
        let mut machine = Machine::new(Sink::Queue(VecDeque::new(), Weight::default()), Place::RELAY);
        machine.enter(cx, plan, probe, 0, FrameKind::Outermost)?;
        Ok(machine)
    }

    /// Runs until there is an element. After a failure, all its streams have been left.
    pub(super) fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        loop {
            let element = if let Sink::Queue(queue, _) = &mut self.sink { queue.pop_front() } else { None };
            if element.is_some() || self.frames.is_empty() {
                return Ok(element);
            }
            if let Err(error) = self.advance(cx) {
                self.fail(cx, 0, error)?;
            }
        }
    }
}

impl Traverse for Puller {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        let is_open = self.parked.try_lock().is_none_or(|parked| has_open_streams(&parked));
        if is_open || self.lifecycle.as_ref().is_some_and(|it| it.has_endings()) {
            visitor.note_close_handlers();
        }
        visitor.visit(&self.waiting);
        visitor.visit(&self.parked);
        visitor.visit(&self.lifecycle);
    }
}
