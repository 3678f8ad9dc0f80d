//! Closing what was dropped while still open.
//!
//! A value may be dropped under any lock, where its close handlers could deadlock. So they wait for the thread's next
//! library call, which comes before any output, or for the end of the run.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use crate::memory;
use crate::value::{Ctx, Result, Runtime, Services};

type Close = Box<dyn FnOnce(&mut Ctx)>;

thread_local! {
    static PENDING: RefCell<Vec<(DeferredClose, Close)>> = const { RefCell::new(Vec::new()) };
}

/// The program that made a value. It is held weakly, because the program's globals may hold the value.
#[derive(Clone)]
pub struct DeferredClose {
    runtime: Weak<dyn Runtime>,
    services: Arc<Services>,
}

impl DeferredClose {
    pub fn of(cx: &Ctx) -> DeferredClose {
        DeferredClose {
            runtime: Arc::downgrade(cx.shared_runtime.as_ref().unwrap_or(&cx.runtime)),
            services: cx.services.clone(),
        }
    }

    /// Whether this thread has dropped anything that waits to be closed.
    #[inline]
    pub fn is_pending() -> bool {
        memory::has_deferred()
    }

    /// Has `close` run in that program soon, if the program still exists.
    pub fn close_soon(self, close: impl FnOnce(&mut Ctx) + 'static) {
        if self.runtime.strong_count() > 0
            && PENDING.try_with(|pending| pending.borrow_mut().push((self, Box::new(close)))).is_ok()
        {
            memory::set_deferred(true);
            memory::set_attention(true);
        }
    }
}

impl Ctx {
    /// Does what has waited for this thread's next library call.
    #[inline]
    pub fn attend(&mut self) -> Result<()> {
        if memory::needs_attention() { self.attend_now() } else { Ok(()) }
    }

    #[cold]
    fn attend_now(&mut self) -> Result<()> {
        memory::set_attention(false);
        self.close_deferred();
        if !self.closing {
            return self.poll();
        }
        // The call may be the one that closes a resource, so the poll is left to the next step.
        self.fuel = self.fuel.min(0);
        Ok(())
    }

    /// Runs the close handlers of what this thread has dropped.
    #[inline]
    pub fn close_deferred(&mut self) {
        if memory::has_deferred() {
            self.close_each_deferred();
        }
    }

    #[cold]
    fn close_each_deferred(&mut self) {
        memory::set_deferred(false);
        for (origin, close) in PENDING.take() {
            if let Some(runtime) = origin.runtime.upgrade() {
                let mut cx = Ctx::new(runtime, origin.services, self.budget.clone());
                // A handler may drop open things of its own, so it goes on with this context's depth and steps.
                (cx.depth, cx.closing, cx.ample_stack) = (self.depth, self.closing, self.ample_stack.clone());
                std::mem::swap(&mut cx.fuel, &mut self.fuel);
                close(&mut cx);
                std::mem::swap(&mut cx.fuel, &mut self.fuel);
                cx.report();
            }
        }
    }
}
