//! The probe of one plan. It turns values into text while it holds no lock, and decides when a run seems endless.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use parking_lot::Mutex;

use super::Tracer;
use super::board::Slice;
use super::recorder::Watched;
use super::records::Shown;
use super::runs::Rest;
use super::walks::Ending;
use crate::exec::{Event, Probe};
use crate::inspect::preview::failure;
use crate::inspect::text::counted;
use crate::limits::Budget;
use crate::optimize::Outline;
use crate::pipeline::{Contents, Place, Source};
use crate::value::{Ctx, Value};

/// How long a pipeline may run on after its table is full.
const LONGEST_RUN: Duration = Duration::from_secs(10);
/// The first chunks that are shown wait this long. Otherwise a small run is over before a second thread has woken.
const CHUNK_PAUSE: Duration = Duration::from_micros(500);
const PAUSED_CHUNKS: usize = 32;
/// How many of the elements that were never pulled are named.
const NAMED: usize = 4;

pub struct Watch {
    tracer: Tracer,
    watched: Watched,
    is_terminal: bool,
    /// Whether the table is its own.
    is_outermost: bool,
    slice: Slice,
    /// A second view of the source, if it is indexed, and so finite.
    elements: Mutex<Option<Source>>,
    is_finite: bool,
    pulled: AtomicU64,
    /// Dropping this calls off the timer that would stop the script.
    timer: Mutex<Option<mpsc::Sender<()>>>,
}

impl Watch {
    pub fn new(tracer: &Tracer, outline: Outline, elements: Option<Source>) -> Watch {
        let (is_terminal, slice) = (outline.terminal.is_some(), Slice::of(&outline));
        let mut recorder = tracer.recorder();
        let watched = recorder.begin(outline);
        Watch {
            is_terminal,
            is_outermost: watched.run.is_some_and(|run| recorder.is_outermost(run)),
            slice,
            is_finite: elements.is_some(),
            elements: Mutex::new(elements),
            watched,
            tracer: tracer.clone(),
            pulled: AtomicU64::new(0),
            timer: Mutex::new(None),
        }
    }

    /// The elements that the source has not handed out.
    fn rest(&self, cx: &mut Ctx) -> Option<Rest> {
        let mut source = self.elements.lock().as_ref()?.duplicate()?;
        source.split_front(self.slice.skip.saturating_add(self.pulled.load(Relaxed)));
        let count = source.size(cx).ok()??;
        let mut next = |_| source.next(cx).ok()?.map(|element| self.tracer.records().element(cx, &element).brief);
        Some(Rest { count, first: (0..NAMED).map_while(&mut next).collect() })
    }

    fn show(&self, cx: &mut Ctx, element: &Value, is_shown: bool) -> Shown {
        cx.takes_notes = is_shown;
        if is_shown { self.tracer.records().element(cx, element) } else { Shown::default() }
    }

    /// Counts elements that leave `place`, if that is the source.
    fn count(&self, place: &Place, count: u64) {
        if place.index == 0 {
            self.pulled.fetch_add(count, Relaxed);
            self.tracer.recorder().pulled += if self.is_outermost { count } else { 0 };
        }
    }

    fn start_walk(&self, cx: &mut Ctx, element: &Value) -> Shown {
        let is_shown = self.tracer.recorder().add_walk(self.watched);
        self.show(cx, element, is_shown)
    }

    fn stop(&self, cx: &mut Ctx, run: usize, place: &Place) {
        let rest = self.rest(cx);
        self.tracer.recorder().stopped(run, place, rest);
    }

    /// Records an event that only matters in a run that is shown.
    fn record_shown(&self, cx: &mut Ctx, run: usize, event: Event) {
        let recorder = || self.tracer.recorder();
        match event {
            Event::Left(place, element) => {
                let is_shown = recorder().is_walk_shown();
                let value = self.show(cx, element, is_shown);
                recorder().left(run, place, value);
            }
            Event::Reached(place, _) => recorder().reached(run, place),
            // A source that has taken over a limit ends when that is reached.
            Event::Exhausted => match self.slice.limit {
                Some((most, limit)) if self.pulled.load(Relaxed) == most => self.stop(cx, run, &limit),
                _ => recorder().exhausted(run),
            },
            Event::Stopped(place) => self.stop(cx, run, place),
            Event::Released(place, held) => recorder().released(run, place, held),
            Event::Chunk(chunk) => {
                recorder().runs[run].is_chunked = true;
                if chunk.is_some_and(|chunk| chunk < PAUSED_CHUNKS) && cfg!(not(browser)) && !self.is_full() {
                    std::thread::sleep(CHUNK_PAUSE);
                }
            }
            Event::Ended(outcome) => {
                let show = |result: &Value| self.tracer.records().state(cx, &Contents::Value(result.clone()));
                let outcome = outcome.map(|result| (!result.is_null()).then(|| show(result))).map_err(failure);
                let unread = self.rest(cx).map_or(0, |rest| rest.count);
                recorder().left_unread(run, unread);
                recorder().ended(run, outcome);
            }
            Event::Split { .. } | Event::Leaf { .. } | Event::Combined { .. } => self.record_part(cx, run, event),
            Event::Started(..) | Event::Resumed(..) | Event::Rested(_) | Event::Unseen(..) => {}
        }
    }

    /// Only the outermost pipeline of a table has a tree.
    fn record_part(&self, cx: &mut Ctx, run: usize, event: Event) {
        let recorder = || self.tracer.recorder();
        let show =
            |result: &Contents| (!matches!(result, Contents::Nothing)).then(|| self.tracer.records().state(cx, result));
        match event {
            _ if !self.is_outermost => {}
            Event::Split { whole, part, size } => recorder().split(run, whole, part, size),
            Event::Leaf { part: 0, .. } => recorder().unsplit(run),
            Event::Leaf { part, result } if recorder().has_part(run, part) => {
                let result = show(result);
                recorder().leaf(run, part, result);
            }
            Event::Combined { whole, left, right, result } if recorder().has_join(run, whole, right) => {
                show(result).into_iter().for_each(|result| recorder().joined(run, whole, [left, right], result));
            }
            _ => {}
        }
    }

    /// Stops the script if this run goes on for long. Where no thread can start, as in a browser, nothing does.
    fn start_timer(&self, budget: &Arc<Budget>) {
        let mut timer = self.timer.lock();
        if timer.is_none() {
            let (sender, receiver) = mpsc::channel();
            let (tracer, budget, table) = (self.tracer.clone(), budget.clone(), self.watched.table);
            *timer = Some(sender);
            drop(std::thread::Builder::new().spawn(move || {
                if receiver.recv_timeout(LONGEST_RUN) == Err(RecvTimeoutError::Timeout) {
                    tracer.give_up(table, &counted(LONGEST_RUN.as_secs(), "second"));
                    budget.cancel();
                }
            }));
        }
    }
}

impl Probe for Watch {
    fn record(&self, cx: &mut Ctx, event: Event) {
        let (recorder, run) = (|| self.tracer.recorder(), self.watched.run);
        match event {
            Event::Started(place, element) => {
                self.count(place, 1);
                let value = self.start_walk(cx, element);
                if let Some(run) = run {
                    recorder().started(run, place, value);
                }
            }
            Event::Resumed(place, element) => {
                let stage = run.and_then(|run| recorder().queued_stage(run, place));
                if let Some((run, stage)) = run.zip(stage) {
                    let value = self.start_walk(cx, element);
                    recorder().resumed(run, stage, value);
                } else {
                    recorder().add_idle_walk(self.watched.table);
                }
            }
            Event::Rested(None) => recorder().rested(Ending::Normal),
            Event::Rested(Some(error)) => {
                let threw = |thrown: &Value| Ending::Threw { class: thrown.type_name(), headline: failure(error) };
                let ending = error.exception().map_or(Ending::Halted, threw);
                recorder().rested(ending);
            }
            Event::Unseen(place, count) => {
                self.count(place, count);
                recorder().unseen(self.watched, place, count);
                if self.is_outermost && self.is_terminal && self.tracer.0.bounds.stop_after.is_some() {
                    self.start_timer(&cx.budget);
                }
            }
            Event::Chunk(chunk) => {
                cx.takes_notes = run.is_some();
                let mut recorder = recorder();
                let thread = recorder.thread();
                (thread.chunk, thread.chunk_elements) = (chunk, Vec::new());
                match chunk {
                    Some(_) => thread.running.push(self.watched),
                    None => _ = thread.running.pop(),
                }
            }
            // A finisher is shown even after the table is full, as the result is.
            Event::Exhausted | Event::Stopped(_) => cx.takes_notes |= self.is_outermost,
            Event::Ended(_) if self.is_terminal => _ = recorder().thread().running.pop(),
            _ => {}
        }
        if let Some(run) = run {
            self.record_shown(cx, run, event);
        }
        if self.is_outermost && matches!(event, Event::Released(..) | Event::Ended(_)) {
            self.tracer.0.is_full.store(false, Relaxed);
        }
        if self.is_outermost && matches!(event, Event::Ended(_)) {
            (cx.takes_notes, *self.timer.lock()) = (false, None);
        }
    }

    fn is_full(&self) -> bool {
        let Some(table) = self.watched.table else { return true };
        let recorder = self.tracer.recorder();
        let (is_full, is_being_read) = (recorder.tables[table].room.rows == 0, recorder.tables[table].is_being_read);
        // Between the elements of an iterator, other pipelines run and get tables of their own.
        if is_full && !is_being_read {
            self.tracer.0.is_full.store(true, Relaxed);
        }
        is_full
    }

    fn allowance(&self) -> u64 {
        let Some(most) = self.tracer.0.bounds.stop_after.filter(|_| !self.is_finite) else { return u64::MAX };
        let left = most.saturating_sub(self.pulled.load(Relaxed));
        if left == 0 {
            self.tracer.give_up(self.watched.table, &counted(most, "element"));
        }
        left
    }
}
