//! Ctrl-C while a suggestion is shown.
//!
//! The editor would leave the suggestion on the screen, where it looks typed. Accepting the text erases it, so the text
//! is accepted and then thrown away.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustyline::{Cmd, ConditionalEventHandler, Event, EventContext, RepeatCount};

#[derive(Clone, Default)]
pub struct Discard(Arc<AtomicBool>);

impl Discard {
    /// Whether Ctrl-C has been pressed since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}

impl ConditionalEventHandler for Discard {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        self.0.store(context.has_hint(), Relaxed);
        context.has_hint().then_some(Cmd::AcceptLine)
    }
}
