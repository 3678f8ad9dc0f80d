//! Watching pipelines from inside the one real run. `explain` and `trace` are built on this.

use std::sync::Arc;

use crate::optimize::Outline;
use crate::pipeline::Place;
use crate::value::{Ctx, Error, Value};

pub trait Observer: Send + Sync {
    /// Called as each plan starts: at a terminal operation, for an iterator, an inner stream or a part of a `concat`.
    /// A probe that it returns sees that plan's elements.
    fn begin(&self, cx: &mut Ctx, outline: Outline) -> Option<Arc<dyn Probe>>;
}

pub trait Probe: Send + Sync {
    fn record(&self, cx: &mut Ctx, event: Event);
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// An element leaves the source or a stage.
    Left(&'a Place, &'a Value),
    /// The source has no more.
    Exhausted,
    /// This stage or terminal operation wants no more, so the source is left as it is.
    Stopped(&'a Place),
    /// A barrier has all its input, and starts to let it go.
    Released(&'a Place),
    /// The current thread starts on a chunk of a parallel run.
    Chunk(usize),
    /// The run is over. Only a terminal operation has a value other than `null`.
    Ended(Result<&'a Value, &'a Error>),
}

/// The probe of a plan, if it has one.
pub(super) type Tap<'a> = Option<&'a Arc<dyn Probe>>;
