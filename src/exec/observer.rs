//! Watching pipelines from inside the one real run. `explain` and `trace` are built on this.

use std::sync::Arc;

use super::machine::Machine;
use crate::limits::Halt;
use crate::optimize::Outline;
use crate::pipeline::{Place, Source};
use crate::value::{Ctx, Error, Result, Value};

pub trait Observer: Send + Sync {
    /// Called as each plan starts: at a terminal operation, for an iterator, an inner stream or a part of a `concat`.
    /// `elements` is a second view of an indexed source, as it was before the rules. A probe that it returns sees
    /// that plan's elements, one at a time.
    fn begin(&self, cx: &mut Ctx, outline: Outline, elements: Option<Source>) -> Option<Arc<dyn Probe>>;
}

pub trait Probe: Send + Sync {
    fn record(&self, cx: &mut Ctx, event: Event);

    /// Whether the script should be cancelled. Asked between elements.
    fn has_seen_enough(&self) -> bool {
        false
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
    /// The source has no more.
    Exhausted,
    /// This stage or terminal operation wants no more, so the source is left as it is.
    Stopped(&'a Place),
    /// A barrier has all its input, and starts to let it go.
    Released(&'a Place),
    /// The current thread starts on a chunk of a parallel run, or has finished it.
    Chunk(Option<usize>),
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
        let place = &self.steps[at].place;
        let event = match post {
            Post::Exit => Event::Left(place, element),
            Post::End => Event::Reached(place, element),
            Post::Start if probe.has_seen_enough() => return Err(Halt::Cancelled.into()),
            Post::Start if place.is_relay() => Event::Resumed(&self.steps[at + 1].place, element),
            Post::Start => Event::Started(place, element),
        };
        probe.record(cx, event);
        if !matches!(post, Post::Start) {
            return Ok(true);
        }
        let outcome = self.push(cx, at + 1, element);
        probe.record(cx, Event::Rested(outcome.as_ref().err()));
        outcome.map(|()| false)
    }
}
