//! Telling a tracer what opens and closes.

use std::sync::Arc;

use crate::value::{Ctx, Error, Value};

/// A service of the [`Ctx`]. It may be called under any lock, except for [`Notice::Closing`].
#[derive(Clone)]
pub struct ResourceObserver(pub Arc<dyn Fn(Notice) + Send + Sync>);

pub enum Notice<'a> {
    /// A file or folder is opened, by its path.
    Opened(&'a str),
    Closed(&'a str),
    /// A file is released because nothing refers to it any more.
    Leaked(&'a str),
    /// A resource is about to be closed, or a close handler to be called.
    Closing(&'a mut Ctx, &'a Value),
    /// Closing it failed. `is_later` says that an earlier failure suppresses this one.
    CloseFailed {
        resource: &'a Value,
        error: &'a Error,
        is_later: bool,
    },
}

impl ResourceObserver {
    #[inline]
    pub fn of(cx: &Ctx) -> Option<ResourceObserver> {
        cx.services.get().cloned()
    }

    pub fn tell(&self, notice: Notice) {
        (self.0)(notice);
    }
}
