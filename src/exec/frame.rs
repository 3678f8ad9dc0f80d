//! The streams that a machine has open, from the outermost to the innermost: starting, reading and leaving them.

use std::ops::Range;
use std::sync::Arc;

use super::batch::Pace;
use super::machine::Machine;
use super::observer::Post;
use super::prepare::{Prepared, prepare_within};
use super::step::{Action, Step};
use super::{Event, Note, Probe, note};
use crate::cycles::{Traverse, holds};
use crate::memory::Weight;
use crate::pipeline::{Kind, Lifecycle, Op, Place, Plan, Source, Stage};
use crate::source::Span;
use crate::value::{Ctx, Error, PREFETCH_RUN, Result, Sequence, Value, prefetch};

pub struct Frame {
    /// The stream's source, and later the output of each of its sorts.
    pub(super) source: Source,
    pub(super) pace: Pace,
    /// The call that made the stream.
    origin: Span,
    /// The first of its steps.
    pub(super) base: usize,
    /// The step that `source` feeds. The steps before it have finished.
    pub(super) entry: usize,
    /// How often a list had changed its length when the stream bound to it.
    resizes: u64,
    /// How many `flatMap` calls it lies within.
    nesting: u32,
    /// What to close on leaving.
    lifecycle: Option<Arc<Lifecycle>>,
    /// The probe, while it stands between the steps and sees each element.
    pub(super) probe: Option<Arc<dyn Probe>>,
    /// The same probe, which hears of what happens to the whole stream even when it is full.
    listener: Option<Arc<dyn Probe>>,
    _weight: Weight,
}

#[derive(Clone, Copy)]
pub enum FrameKind {
    Outermost,
    /// A part of a `concat`, which closes with the whole.
    Part,
    /// The result of the `flatMap` at this place, which closes as soon as it ends.
    Inner(Place),
}

impl Frame {
    pub fn must_close(&self) -> bool {
        self.lifecycle.as_ref().is_some_and(|lifecycle| lifecycle.has_duties())
    }
}

impl Machine {
    /// Begins a stream inside the current one. Its elements go on to the step `then`.
    pub(super) fn enter_inner(&mut self, cx: &mut Ctx, plan: Plan, then: usize, role: FrameKind) -> Result<()> {
        let lifecycle = plan.lifecycle.clone();
        let outer = match role {
            FrameKind::Inner(place) => Some(place.span),
            _ => self.frames.last().map(|frame| frame.origin),
        };
        match prepare_within(cx, plan, None, outer) {
            Ok(Prepared { plan, probe, .. }) => {
                if probe.is_none() && self.is_probed() {
                    self.remove_probes(cx);
                }
                self.enter(cx, plan, probe, then, role)
            }
            Err(error) if matches!(role, FrameKind::Inner(_)) => close(cx, &lifecycle, Err(error)),
            Err(error) => Err(error),
        }
    }

    /// Whether a probe sees each element.
    #[inline]
    pub(super) fn is_probed(&self) -> bool {
        self.frames.first().is_some_and(|frame| frame.probe.is_some())
    }

    /// Adds a frame and steps for a prepared plan. After a failure the frame is there too, to be unwound.
    pub(super) fn enter(
        &mut self,
        cx: &mut Ctx,
        mut plan: Plan,
        probe: Option<Arc<dyn Probe>>,
        then: usize,
        role: FrameKind,
    ) -> Result<()> {
        let (base, kind) = (self.steps.len(), plan.end().kind);
        let is_inner = matches!(role, FrameKind::Inner(_));
        let nesting = self.frames.last().map_or(0, |outer| outer.nesting) + u32::from(is_inner);
        let mut resizes = 0;
        if let Source::Sequence(sequence, range) = &mut plan.source {
            resizes = sequence.resizes();
            if range.end == usize::MAX {
                range.end = sequence.len();
            }
        }
        let lifecycle = is_inner.then_some(plan.lifecycle);
        let post = if matches!(plan.source, Source::Concat(_)) { Post::Exit } else { Post::Start };
        let (source, origin) = (plan.source, plan.origin.span);
        self.frames.push(Frame {
            source,
            pace: Pace::default(),
            origin,
            base,
            entry: base,
            resizes,
            nesting,
            lifecycle,
            probe: probe.clone(),
            listener: probe.clone(),
            _weight: plan.weight,
        });
        self.attention = true;
        if nesting > cx.budget.limits.depth {
            return Err(cx.too_deep());
        }

        if let Some(probe) = &probe {
            self.steps.push(Step::new(Action::Probe(probe.clone(), post), plan.origin));
        }
        for stage in plan.stages {
            match (stage.op, &probe) {
                (Op::Fused(parts), Some(_)) => {
                    parts.into_iter().try_for_each(|part| self.add_step(cx, part, probe.as_ref()))?;
                }
                (op, _) => self.add_step(cx, Stage { op, place: stage.place }, probe.as_ref())?,
            }
        }
        if let FrameKind::Inner(outer) = role
            && outer.kind != Kind::Object
            && outer.kind != kind
        {
            self.steps.push(Step::new(Action::Convert, outer));
        }
        if let (FrameKind::Outermost, Some(probe)) = (role, probe) {
            self.steps.push(Step::new(Action::Probe(probe, Post::End), self.steps[0].place));
            note(cx, || Note::Started(self.sink.contents()));
        }
        // Going straight to where a jump leads keeps the way out of deep nesting short.
        let then = if let Some(Step { action: Action::Jump(to), .. }) = self.steps.get(then) { *to } else { then };
        self.steps.push(Step::new(Action::Jump(then), Place::RELAY));
        Ok(())
    }

    #[inline(always)]
    fn add_step(&mut self, cx: &mut Ctx, stage: Stage, probe: Option<&Arc<dyn Probe>>) -> Result<()> {
        let place = stage.place;
        self.may_stop |= stage.op.may_short_circuit();
        let step = Step::start(cx, stage, self.steps.len() + 1)?;
        self.stops += usize::from(step.stopped);
        let post = if matches!(step.action, Action::Sort(_) | Action::Gather(..)) { Post::Start } else { Post::Exit };
        self.steps.push(step);
        if let Some(probe) = probe.filter(|_| !place.is_relay()) {
            self.steps.push(Step::new(Action::Probe(probe.clone(), post), place));
        }
        Ok(())
    }

    /// Runs until only `depth` frames are left.
    #[inline]
    pub(super) fn drive(&mut self, cx: &mut Ctx, depth: usize) -> Result<()> {
        while self.frames.len() > depth {
            if let Err(error) = self.advance(cx) {
                self.fail(cx, depth, error)?;
            }
        }
        Ok(())
    }

    /// Reads the innermost source until something needs attention. If it ends, moves on to what its stream holds back.
    pub(super) fn advance(&mut self, cx: &mut Ctx) -> Result<()> {
        let Some(top) = self.frames.len().checked_sub(1) else { return Ok(()) };
        let frame = &mut self.frames[top];
        let (entry, resizes, is_source) = (frame.entry, frame.resizes, frame.entry == frame.base);
        let stopper = self.stopper(entry).map(|step| step.place);
        if stopper.is_none() {
            self.attention = false;
            let mut source = std::mem::take(&mut self.frames[top].source);
            let reading = Reading { entry, resizes, pulls: is_source.into() };
            let has_more = match self.frames[top].listener {
                Some(_) => self.read_unseen(cx, &mut source, reading),
                None => self.read(cx, &mut source, reading),
            };
            self.frames[top].source = source;
            if has_more? {
                return Ok(());
            }
        }
        if let Some(probe) = self.frames[top].listener.as_ref().filter(|_| is_source || stopper.is_some()) {
            probe.record(cx, stopper.as_ref().map_or(Event::Exhausted, Event::Stopped));
        }
        self.flush(cx, top)
    }

    /// Pushes elements of `source` until something needs attention. `false` means that it has ended.
    #[inline]
    pub(super) fn read(&mut self, cx: &mut Ctx, source: &mut Source, reading: Reading) -> Result<bool> {
        if let Some(feed) = source.events() {
            self.singles = u64::MAX;
            return self.read_events(cx, feed, reading);
        }
        self.singles = self.read_batches(cx, source, reading)?;
        match source {
            Source::Sequence(sequence, range) => return self.read_sequence(cx, sequence, range, reading),
            Source::Items(items, range) => {
                while !self.attention {
                    let Some(element) = next_of(items, range) else { return Ok(false) };
                    self.pull(cx, reading, element)?;
                }
            }
            Source::Concat(parts) => {
                let Some(part) = parts.plans.pop_front() else { return Ok(false) };
                cx.tick()?;
                self.enter_inner(cx, part, reading.entry, FrameKind::Part)?;
            }
            Source::Feed(feed) if feed.pushes() => return self.read_pushed(cx, &mut **feed, reading.entry),
            _ => {
                while !self.attention {
                    let Some(element) = source.next(cx)? else { return Ok(false) };
                    self.pull(cx, reading, &element)?;
                }
            }
        }
        Ok(true)
    }

    #[inline]
    pub(super) fn pull(&mut self, cx: &mut Ctx, reading: Reading, element: &Value) -> Result<()> {
        cx.pulled += reading.pulls;
        cx.tick()?;
        self.singles = self.singles.wrapping_sub(1);
        self.attention |= self.singles == 0;
        self.push(cx, reading.entry, element)
    }

    /// As in Java, a list that changes its length is read to its old end before that is reported, unless something
    /// could stop the stream.
    fn read_sequence(
        &mut self,
        cx: &mut Ctx,
        sequence: &Sequence,
        range: &mut Range<usize>,
        reading: Reading,
    ) -> Result<bool> {
        let writes = sequence.writes();
        let snapshot = sequence.snapshot();
        while !self.attention && sequence.writes() == writes {
            let Some(element) = next_of(&snapshot, range) else { break };
            self.pull(cx, reading, element)?;
        }
        // While a snapshot is held, each write copies the whole list.
        drop(snapshot);
        loop {
            let has_ended = range.start >= range.end;
            if (has_ended && !self.attention || self.may_stop) && sequence.resizes() != reading.resizes {
                return Err(source_changed());
            }
            if self.attention {
                return Ok(true);
            }
            let Some(index) = range.next() else { return Ok(false) };
            self.pull(cx, reading, &sequence.get(index).unwrap_or_default())?;
        }
    }

    /// Finishes the top frame's steps in order. A sort becomes the frame's new source; past the last, the frame ends.
    fn flush(&mut self, cx: &mut Ctx, top: usize) -> Result<()> {
        for at in self.frames[top].entry..self.steps.len() {
            let step = &mut self.steps[at];
            self.stops -= usize::from(std::mem::take(&mut step.stopped));
            match &mut step.action {
                Action::Sort(buffer) => {
                    let (place, held) = (step.place, buffer.received);
                    let sorted = buffer.take_sorted(cx).map_err(|error| error.at(place.span))?;
                    let frame = &mut self.frames[top];
                    (frame.source, frame.entry, frame.pace) = (sorted, at + 1, Pace::default());
                    if let Some(probe) = &frame.listener {
                        // The outermost stream has kept its probes behind the barrier.
                        frame.probe = frame.probe.take().or_else(|| (top == 0).then(|| probe.clone()));
                        probe.record(cx, Event::Released(&place, held));
                    }
                    return Ok(());
                }
                Action::Gather(..) => {
                    if let Some(held) = self.gather(cx, at, |cx, gathering| gathering.finish(cx).map(|()| true))? {
                        (self.frames[top].source, self.frames[top].entry) = (held, at + 1);
                        return Ok(());
                    }
                }
                _ => {}
            }
        }
        self.unwind(cx, top, Ok(()))
    }

    /// Leaves frames, innermost first, until `depth` are left, and closes each as try-with-resources would.
    pub(super) fn unwind(&mut self, cx: &mut Ctx, depth: usize, mut outcome: Result<()>) -> Result<()> {
        while self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            if self.stops > 0 {
                self.stops -= self.steps.iter().skip(frame.base).filter(|step| step.stopped).count();
            }
            self.steps.truncate(frame.base);
            if let Some(probe) = frame.listener.as_ref().filter(|_| !self.frames.is_empty()) {
                probe.record(cx, Event::Ended(outcome.as_ref().map(|()| &Value::Null)));
            }
            if let Some(lifecycle) = &frame.lifecycle {
                outcome = close(cx, lifecycle, outcome);
            }
        }
        outcome
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub entry: usize,
    pub resizes: u64,
    /// 1 for a stream's own source, 0 for the output of a sort.
    pub pulls: u64,
}

#[inline]
fn close(cx: &mut Ctx, lifecycle: &Lifecycle, outcome: Result<()>) -> Result<()> {
    let outcome = lifecycle.complete(cx, outcome);
    cx.clean_up(outcome, |cx| lifecycle.close(cx))
}

#[cold]
pub fn source_changed() -> Error {
    let help = "the source changed while the stream ran; collect first, or use `removeIf`";
    Error::bare("ConcurrentModificationException").help(help)
}

/// The next element of a range of items, which are loaded a run ahead.
#[inline(always)]
fn next_of<'a>(items: &'a [Value], range: &mut Range<usize>) -> Option<&'a Value> {
    let index = range.next()?;
    if index % PREFETCH_RUN == 0 {
        prefetch(items.get(index..index + PREFETCH_RUN).unwrap_or_default());
    }
    items.get(index)
}

impl Traverse for Frame {
    holds!(source, lifecycle);
}
