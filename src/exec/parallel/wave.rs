//! Cutting a source into chunks, and running a wave of them at once.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;

use super::tree::run_leaf;
use super::{gather, relay};
use crate::exec::machine::{Machine, Sink};
use crate::exec::observer::Tap;
use crate::exec::{Event, Probe, Settings};
use crate::pipeline::{Feed, Place, Plan, Source, Stage, Terminal};
use crate::value::{Ctx, Error, Items, Result, Value};

/// The chunks in a wave. It does not depend on the number of threads, so that sums of doubles round alike everywhere.
const WAVE: usize = 32;
/// The largest chunk whose elements are held in memory.
const LARGEST_HELD: u64 = 1024;
/// The largest chunk of a search, which bounds the work wasted past the answer.
const LARGEST_SEARCHED: u64 = 1 << 16;

/// Stateless stages over a source, computed a wave at a time.
pub struct Waves {
    input: Mutex<Input>,
    origin: Place,
    stages: Vec<Stage>,
    probe: Option<Arc<dyn Probe>>,
    may_stop: bool,
    chunk_size: u64,
    chunks_begun: usize,
    /// Outputs that have not been read yet, each with how its chunk ended.
    ready: VecDeque<(Source, Result<()>)>,
}

enum Input {
    Source(Source),
    /// A feed that must be split where it says.
    Pieces(Box<dyn Feed>),
    Machine(Box<Machine>),
    Ended,
}

/// A part of the source, and the failure that cut its reading short.
type Chunk = (Source, Result<()>);

impl Waves {
    /// `may_stop` says that not all elements may be needed, so the first waves are small.
    pub fn new(cx: &mut Ctx, mut plan: Plan, may_stop: bool, probe: Tap) -> Result<Waves> {
        if matches!(plan.source, Source::Concat(_)) {
            let stages = std::mem::take(&mut plan.stages);
            return Ok(Waves::over(Machine::paused(cx, plan, probe.cloned())?, stages, probe));
        }
        Ok(Waves { origin: plan.origin, may_stop, ..Waves::of(Input::Source(plan.source), plan.stages, probe) })
    }

    /// Over the output of a machine, which must be read to its end.
    pub fn over(machine: Machine, stages: Vec<Stage>, probe: Tap) -> Waves {
        Waves::of(Input::Machine(Box::new(machine)), stages, probe)
    }

    fn of(input: Input, stages: Vec<Stage>, probe: Tap) -> Waves {
        let (input, probe, ready) = (Mutex::new(input), probe.cloned(), VecDeque::new());
        Waves { input, origin: Place::RELAY, stages, probe, may_stop: false, chunk_size: 0, chunks_begun: 0, ready }
    }

    /// Accumulates each chunk apart, and merges them in order.
    pub fn reduce(mut self, cx: &mut Ctx, terminal: Terminal) -> Result<Value> {
        let input = self.input.get_mut();
        *input = match std::mem::replace(input, Input::Ended) {
            Input::Source(Source::Feed(feed)) if feed.pushes() => Input::Pieces(feed),
            other => other,
        };
        let mut merged = None;
        let outcome = self.merge_all(cx, terminal, &mut merged);
        self.leave(cx, outcome)?;
        merged.map_or_else(|| Sink::of(cx, terminal), Ok)?.finish(cx)
    }

    fn merge_all(&mut self, cx: &mut Ctx, terminal: Terminal, merged: &mut Option<Sink>) -> Result<()> {
        let size = match self.input.get_mut() {
            Input::Source(source) if source.is_indexed() => source.size(cx)?,
            _ => None,
        };
        while !self.has_ended() {
            match size {
                Some(size) if !self.may_stop => self.chunk_size = size.div_ceil(WAVE as u64).max(1),
                Some(_) => self.grow(LARGEST_SEARCHED),
                None => self.grow(LARGEST_HELD),
            }
            let accumulate = |cx: &mut Ctx, chunk: usize, mut plan: Plan, probe: Tap, read: Result<()>| {
                if let Some(probe) = probe {
                    let size = if plan.source.is_indexed() { plan.source.size(cx)? } else { None };
                    probe.record(cx, Event::Split { whole: 0, part: chunk + 1, size });
                }
                let sink = run_leaf(cx, chunk + 1, plan, terminal, probe)?;
                if sink.is_done() { Ok(sink) } else { read.map(|()| sink) }
            };
            let is_last = |sink: &Result<Sink>| sink.as_ref().map_or(true, Sink::is_done);
            for (right, sink) in (self.chunks_begun + 1..).zip(self.wave(cx, accumulate, is_last)) {
                if let Some(all) = merged {
                    all.merge(cx, sink?)?;
                    if let Some(probe) = &self.probe {
                        let (left, result) = (usize::from(right == 2), &all.contents());
                        probe.record(cx, Event::Combined { whole: 0, left, right, result });
                    }
                } else {
                    *merged = Some(sink?);
                }
                if merged.as_ref().is_some_and(Sink::is_done) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Closes the inner streams that an unfinished input has open.
    fn leave(&mut self, cx: &mut Ctx, outcome: Result<()>) -> Result<()> {
        match std::mem::replace(self.input.get_mut(), Input::Ended) {
            Input::Machine(mut machine) => machine.unwind(cx, 0, outcome),
            _ => outcome,
        }
    }

    fn has_ended(&mut self) -> bool {
        matches!(self.input.get_mut(), Input::Ended)
    }

    fn grow(&mut self, largest: u64) {
        self.chunk_size = (self.chunk_size * 4).clamp(1, largest);
    }

    /// Runs `work` on the plan of each chunk of the next wave, and gives the results in order.
    fn wave<T: Send>(
        &mut self,
        cx: &mut Ctx,
        work: impl Fn(&mut Ctx, usize, Plan, Tap, Result<()>) -> T + Sync,
        is_last: impl Fn(&T) -> bool + Sync,
    ) -> Vec<T> {
        let Waves { input, origin, stages, probe, chunk_size, chunks_begun, .. } = &*self;
        let run = |cx: &mut Ctx, index, (source, read): Chunk| {
            probe.iter().for_each(|probe| probe.record(cx, Event::Chunk(Some(chunks_begun + index))));
            let result = work(
                cx,
                chunks_begun + index,
                Plan { origin: *origin, ..relay(source, stages.clone()) },
                probe.as_ref(),
                read,
            );
            probe.iter().for_each(|probe| probe.record(cx, Event::Chunk(None)));
            result
        };
        // A machine may run waves of its own, which needs the pool to be free, so it is read before this wave starts.
        let is_machine = matches!(*input.lock(), Input::Machine(_));
        let cut = |cx: &mut Ctx| input.lock().cut(cx, *chunk_size);
        let ahead: VecDeque<_> = std::iter::from_fn(|| cut(cx)).take(if is_machine { WAVE } else { 0 }).collect();
        let ahead = Mutex::new(ahead);
        let take = |cx: &mut Ctx| if is_machine { ahead.lock().pop_front() } else { cut(cx) };
        let results = in_parallel(cx, WAVE, take, run, is_last);
        self.chunks_begun += results.len();
        results
    }
}

impl Feed for Waves {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        loop {
            if let Some((output, _)) = self.ready.front_mut()
                && let Some(element) = output.next(cx)?
            {
                return Ok(Some(element));
            }
            match self.ready.pop_front() {
                Some((_, Err(error))) => self.leave(cx, Err(error))?,
                Some(_) => {}
                None if self.has_ended() => return Ok(None),
                None => {
                    self.grow(LARGEST_HELD);
                    let buffer = |cx: &mut Ctx, _, plan, probe: Tap, read: Result<()>| {
                        let (items, outcome) = gather(cx, plan, probe);
                        (Source::items(items), outcome.and(read))
                    };
                    self.ready = self.wave(cx, buffer, |(_, outcome): &Chunk| outcome.is_err()).into();
                }
            }
        }
    }
}

impl Input {
    fn cut(&mut self, cx: &mut Ctx, size: u64) -> Option<Chunk> {
        if let Input::Pieces(feed) = self {
            let piece = feed.next_piece(cx).transpose();
            if !matches!(piece, Some(Ok(_))) {
                *self = Input::Ended;
            }
            return piece.map(|piece| piece.map_or_else(|error| (Source::default(), Err(error)), |it| (it, Ok(()))));
        }
        if let Input::Source(source) = self
            && let Some(mut front) = source.split_front(size)
        {
            if matches!(front.size(cx), Ok(Some(0))) {
                *self = Input::Ended;
                return None;
            }
            return Some((front, Ok(())));
        }
        let (mut items, mut failure) = (Items::default(), None::<Error>);
        while (items.len() as u64) < size {
            let next = match self {
                Input::Source(source) => source.next(cx),
                Input::Machine(machine) => machine.next(cx),
                Input::Pieces(_) | Input::Ended => break,
            };
            match next {
                Ok(Some(element)) => items.push(element),
                ended => (*self, failure) = (Input::Ended, ended.err()),
            }
        }
        (!items.is_empty() || failure.is_some()).then(|| (Source::items(items), failure.map_or(Ok(()), Err)))
    }
}

/// Runs `work` on up to `most` pieces, on the calling thread and the pool's. Pieces are taken in order, one thread at
/// a time. Once a result `is_last`, later pieces are abandoned and left out. Every thread has stopped on return.
pub fn in_parallel<P, T: Send>(
    cx: &mut Ctx,
    most: usize,
    take: impl Fn(&mut Ctx) -> Option<P> + Sync,
    work: impl Fn(&mut Ctx, usize, P) -> T + Sync,
    is_last: impl Fn(&T) -> bool + Sync,
) -> Vec<T> {
    cx.report();
    let abandoned: Vec<Arc<AtomicBool>> = (0..most).map(|_| Arc::default()).collect();
    let (turn, results) = (Mutex::new(0..most), Mutex::new(Vec::new()));
    let caller = Mutex::new(&*cx);
    let serve = || {
        let mut turn = turn.lock();
        let Some(index) = turn.next().filter(|index| !abandoned[*index].load(Relaxed)) else { return false };
        let mut cx = caller.lock().worker(abandoned[index].clone());
        let piece = take(&mut cx);
        drop(turn);
        let result = piece.map(|piece| cx.with_stack(|cx| work(cx, index, piece)));
        cx.close_deferred();
        cx.report();
        let Some(result) = result else { return false };
        if is_last(&result) {
            abandoned[index + 1..].iter().for_each(|flag| flag.store(true, Relaxed));
        }
        results.lock().push((index, result));
        true
    };
    match cx.services.get::<Settings>().and_then(Settings::pool).filter(|_| !cx.is_worker()) {
        Some(pool) => pool.share(most.min(cx.budget.limits_in_force().threads.unwrap_or(most)), serve),
        None => while serve() {},
    }
    let mut results = results.into_inner();
    results.retain(|(index, _)| !abandoned[*index].load(Relaxed));
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
