//! Closing what was dropped while still open.
//!
//! A value may be dropped under any lock, where its close handlers could deadlock. So they wait for the thread's next
//! library call, which comes before any output, or for the end of the run.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Weak};

use super::{Ctx, Runtime, Services, memory};

type Close = Box<dyn FnOnce(&mut Ctx)>;

thread_local! {
    static ANY: Cell<bool> = const { Cell::new(false) };
    static ORPHANS: RefCell<Vec<(Origin, Close)>> = const { RefCell::new(Vec::new()) };
}

/// The program that made a value. It is held weakly, because the program's globals may hold the value.
#[derive(Clone)]
pub struct Origin {
    runtime: Weak<dyn Runtime>,
    services: Arc<Services>,
}

impl Origin {
    pub fn of(cx: &Ctx) -> Origin {
        Origin {
            runtime: Arc::downgrade(cx.shared_runtime.as_ref().unwrap_or(&cx.runtime)),
            services: cx.services.clone(),
        }
    }

    /// Whether this thread has dropped anything that waits to be closed.
    #[inline]
    pub fn has_orphans() -> bool {
        ANY.get()
    }

    /// Has `close` run in that program soon, if the program still exists.
    pub fn close_soon(self, close: impl FnOnce(&mut Ctx) + 'static) {
        if self.runtime.strong_count() > 0
            && ORPHANS.try_with(|orphans| orphans.borrow_mut().push((self, Box::new(close)))).is_ok()
        {
            ANY.set(true);
            memory::set_attention(true);
        }
    }
}

impl Ctx {
    /// Runs the close handlers of what this thread has dropped.
    #[inline]
    pub fn close_orphans(&mut self) {
        if ANY.get() {
            self.close_each_orphan();
        }
    }

    #[cold]
    fn close_each_orphan(&mut self) {
        ANY.set(false);
        for (origin, close) in ORPHANS.take() {
            if let Some(runtime) = origin.runtime.upgrade() {
                let mut cx = Ctx::new(runtime, origin.services, self.budget.clone());
                // A handler may leave orphans of its own, so it goes on with this context's depth and steps.
                (cx.depth, cx.closing) = (self.depth, self.closing);
                std::mem::swap(&mut cx.fuel, &mut self.fuel);
                close(&mut cx);
                std::mem::swap(&mut cx.fuel, &mut self.fuel);
                cx.report();
            }
        }
    }
}
