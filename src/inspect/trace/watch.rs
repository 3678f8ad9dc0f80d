//! The probe of one plan. It turns values into text while it holds no lock, and decides when a run seems endless.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::Tracer;
use super::board::Slice;
use super::recorder::Watched;
use super::runs::Rest;
use crate::exec::{Event, Probe};
use crate::inspect::preview::{failure, preview};
use crate::inspect::text::counted;
use crate::optimize::Outline;
use crate::pipeline::{Place, Source};
use crate::value::{Ctx, Value};

/// How long a pipeline may run on after its table is full.
const LONGEST_RUN: Duration = Duration::from_secs(10);
/// How many of the elements that were never pulled are named.
const NAMED: usize = 4;

pub struct Watch {
    tracer: Tracer,
    watched: Watched,
    is_terminal: bool,
    slice: Slice,
    /// A second view of the source, if it is indexed, and so finite.
    elements: Mutex<Option<Source>>,
    is_finite: bool,
    pulled: AtomicU64,
    began: Instant,
}

impl Watch {
    pub fn new(tracer: &Tracer, outline: Outline, elements: Option<Source>) -> Watch {
        Watch {
            is_terminal: outline.terminal.is_some(),
            slice: Slice::of(&outline),
            is_finite: elements.is_some(),
            elements: Mutex::new(elements),
            watched: tracer.recorder.lock().begin(outline),
            tracer: tracer.clone(),
            pulled: AtomicU64::new(0),
            began: Instant::now(),
        }
    }

    /// The elements that the source has not handed out.
    fn rest(&self, cx: &mut Ctx) -> Option<Rest> {
        let mut source = self.elements.lock().as_ref()?.duplicate()?;
        source.split_front(self.slice.skip.saturating_add(self.pulled.load(Relaxed)));
        let count = source.size(cx).ok()??;
        let first = (0..NAMED).map_while(|_| source.next(cx).ok()?.map(|element| preview(cx, &element))).collect();
        Some(Rest { count, first })
    }

    fn start_walk(&self, cx: &Ctx, element: &Value) -> String {
        let is_shown = self.tracer.recorder.lock().add_walk(self.watched);
        if is_shown { preview(cx, element) } else { String::new() }
    }

    fn stop(&self, cx: &mut Ctx, run: usize, place: &Place) {
        let rest = self.rest(cx);
        self.tracer.recorder.lock().stopped(run, place, rest);
    }

    /// Records an event that only matters in a run that is shown.
    fn record_shown(&self, cx: &mut Ctx, run: usize, event: Event) {
        let recorder = || self.tracer.recorder.lock();
        match event {
            Event::Left(place, element) => {
                let is_shown = recorder().is_walk_shown();
                let value = if is_shown { preview(cx, element) } else { String::new() };
                recorder().left(run, place, value);
            }
            Event::Reached(place, _) => recorder().reached(run, place),
            // A source that has taken over a limit ends when that is reached.
            Event::Exhausted => match self.slice.limit {
                Some((most, limit)) if self.pulled.load(Relaxed) == most => self.stop(cx, run, &limit),
                _ => recorder().exhausted(run),
            },
            Event::Stopped(place) => self.stop(cx, run, place),
            Event::Released(place) => recorder().released(run, place),
            Event::Chunk(_) => recorder().runs[run].is_chunked = true,
            Event::Ended(outcome) => {
                let outcome = outcome.map(|result| (!result.is_null()).then(|| preview(cx, result))).map_err(failure);
                let unread = self.rest(cx).map_or(0, |rest| rest.count);
                recorder().left_unread(run, unread);
                recorder().ended(run, outcome);
            }
            Event::Started(..) | Event::Resumed(..) | Event::Rested(_) => {}
        }
    }
}

impl Probe for Watch {
    fn record(&self, cx: &mut Ctx, event: Event) {
        let (recorder, run) = (|| self.tracer.recorder.lock(), self.watched.run);
        match event {
            Event::Started(place, element) => {
                self.pulled.fetch_add(u64::from(place.index == 0), Relaxed);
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
            Event::Rested(error) => {
                let thrown = error.map(|error| error.exception().map(|thrown| (thrown.type_name(), failure(error))));
                recorder().rested(thrown);
            }
            Event::Chunk(chunk) => {
                let mut recorder = recorder();
                let thread = recorder.thread();
                thread.chunk = chunk;
                match chunk {
                    Some(_) => thread.running.push(self.watched),
                    None => _ = thread.running.pop(),
                }
            }
            Event::Ended(_) if self.is_terminal => _ = recorder().thread().running.pop(),
            _ => {}
        }
        if let Some(run) = run {
            self.record_shown(cx, run, event);
        }
    }

    fn has_seen_enough(&self) -> bool {
        let (pulled, bounds) = (self.pulled.load(Relaxed), self.tracer.bounds);
        let reason = match bounds.stop_after {
            Some(most) if pulled >= most && !self.is_finite => counted(most, "element"),
            Some(_) if pulled > bounds.rows as u64 && self.began.elapsed() > LONGEST_RUN => {
                counted(LONGEST_RUN.as_secs(), "second")
            }
            _ => return false,
        };
        let text =
            format!("no end in sight after {reason}, so the trace stops the script (--stop-after 0 lets it run)");
        self.tracer.recorder.lock().give_up(self.watched.table, text);
        true
    }
}
