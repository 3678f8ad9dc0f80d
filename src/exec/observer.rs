//! Watching pipelines from inside the one real run. `explain` and `trace` are built on this.

use std::sync::Arc;

use super::machine::Machine;
use super::{Note, note};
use crate::optimize::Outline;
use crate::pipeline::{Contents, Place, Plan, Source};
use crate::source::Span;
use crate::value::{Ctx, Error, Result, Value};

pub trait Observer: Send + Sync {
    /// Whether to [`Observer::begin`] this plan. One that it does not want runs as if nobody were watching.
    fn wants(&self, _plan: &Plan, _terminal: Option<&Place>) -> bool {
        true
    }

    /// [`Observer::wants`], for the plan that these calls would make on a source that has an end.
    fn wants_chain(&self, _calls: &[Span]) -> bool {
        true
    }

    /// Whether it must see the inner streams even of a plan that has no probes. A batch cannot then take those in.
    fn wants_all_inner_streams(&self) -> bool {
        true
    }

    /// Called as each plan starts: at a terminal operation, for an iterator, an inner stream or a part of a `concat`.
    /// `elements` is a second view of an indexed source, as it was before the rules. A probe that it returns sees
    /// that plan's elements, one at a time.
    fn begin(&self, cx: &mut Ctx, outline: Outline, elements: Option<Source>) -> Option<Arc<dyn Probe>>;

    /// Called only while its probe has set [`Ctx::takes_notes`].
    fn note(&self, _cx: &mut Ctx, _note: Note) {}
}

pub trait Probe: Send + Sync {
    fn record(&self, cx: &mut Ctx, event: Event);

    /// Whether it has no use for more elements. Up to the next barrier they then run at full speed, and are only counted.
    fn is_full(&self) -> bool {
        false
    }

    /// How many more elements the source may give. At zero the script is cancelled.
    fn allowance(&self) -> u64 {
        u64::MAX
    }
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// An element starts a walk along the stages: from the source, a barrier or a gatherer. Walks nest.
    Started(&'a Place, &'a Value),
    /// An element that waited between two parts of a parallel run starts a walk at this stage.
    Resumed(&'a Place, &'a Value),
    /// The walking element leaves a stage.
    Left(&'a Place, &'a Value),
    /// It reaches the terminal operation, or a queue if the place is a relay.
    Reached(&'a Place, &'a Value),
    /// The latest walk on this thread is over, perhaps through a failure.
    Rested(Option<&'a Error>),
    /// So many elements have left this source or barrier while the probe was full.
    Unseen(&'a Place, u64),
    /// The source has no more.
    Exhausted,
    /// This stage or terminal operation wants no more, so the source is left as it is.
    Stopped(&'a Place),
    /// A barrier has all its input, which is so many elements, and starts to let it go.
    Released(&'a Place, u64),
    /// The current thread starts on a chunk of a parallel run, or has finished it.
    Chunk(Option<usize>),
    /// A parallel reduction has cut a part off another. Parts are numbered, and the whole source is part 0. In the Java
    /// dialect a part is cut into two, the earlier one first; in the leat dialect every chunk is cut off part 0.
    /// `size` is the number of its elements, if that is known.
    Split { whole: usize, part: usize, size: Option<u64> },
    /// The current thread, `cx.thread`, has run all the elements of a part. This comes just before `Chunk(None)`.
    /// `result` is what they add up to.
    Leaf { part: usize, result: &'a Contents },
    /// The results of two neighbouring parts have been combined into that of `whole`. In the leat dialect that is
    /// always part 0, which after the first time is also `left`.
    Combined { whole: usize, left: usize, right: usize, result: &'a Contents },
    /// The run is over. Only a terminal operation has a value other than `null`.
    Ended(Result<&'a Value, &'a Error>),
}

/// The probe of a plan, if it has one.
pub(super) type Tap<'a> = Option<&'a Arc<dyn Probe>>;

/// Where among the steps a probe stands.
#[derive(Clone, Copy)]
pub enum Post {
    /// Where walks start.
    Start,
    /// Where walks started, before the probe was full.
    Count,
    /// After a stage.
    Exit,
    /// Before the sink.
    End,
}

impl Machine {
    /// Shows an element to the probe at the step `at`. `true` means that it has yet to go on.
    #[cold]
    pub(super) fn show(
        &mut self,
        cx: &mut Ctx,
        probe: &dyn Probe,
        post: Post,
        at: usize,
        element: &Value,
    ) -> Result<bool> {
        let place = self.steps[at].place;
        match post {
            Post::Exit => probe.record(cx, Event::Left(&place, element)),
            Post::End => {
                probe.record(cx, Event::Reached(&place, element));
                self.push(cx, at + 1, element)?;
                note(cx, || Note::Added(self.sink.contents()));
                return Ok(false);
            }
            Post::Start if !probe.is_full() => {
                super::unseen::allowance(probe)?;
                let next = self.steps[at + 1].place;
                let event =
                    if place.is_relay() { Event::Resumed(&next, element) } else { Event::Started(&place, element) };
                probe.record(cx, event);
                let outcome = self.push(cx, at + 1, element);
                probe.record(cx, Event::Rested(outcome.as_ref().err()));
                return outcome.map(|()| false);
            }
            Post::Start | Post::Count => {
                if matches!(post, Post::Start) {
                    self.remove_probes(cx);
                }
                super::unseen::allowance(probe)?;
                probe.record(cx, Event::Unseen(&place, 1));
            }
        }
        Ok(true)
    }
}
