//! The end of a block that holds a resource, as try-with-resources has it (JLS 14.20.3).

mod deferred;
mod observer;

pub use deferred::DeferredClose;
pub use observer::{Notice, ResourceObserver};

use crate::value::{Ctx, Error, Result, Value, exception};

impl Ctx {
    /// [`Ctx::close_after`] for a `try` statement. Unlike a stream's close handlers, it lets no exception suppress itself.
    pub fn end_try<T>(&mut self, outcome: Result<T>, resource: &Value) -> Result<T> {
        let Err(first) = outcome else { return self.close_after(outcome, resource) };
        let Err(second) = self.close_resource(resource, true) else { return Err(first) };
        let Some(twice) =
            first.exception().filter(|first| first.identity() == second.exception().and_then(Value::identity))
        else {
            return Err(first.suppress(second));
        };
        Err(Error::new("IllegalArgumentException", "Self-suppression not permitted").caused_by(twice))
    }

    /// Closes an `AutoCloseable` or calls a function, after the block that used it ended in `outcome`.
    pub fn close_after<T>(&mut self, outcome: Result<T>, resource: &Value) -> Result<T> {
        let closed = self.close_resource(resource, outcome.is_err());
        first_failure(outcome, closed)
    }

    fn close_resource(&mut self, resource: &Value, has_failed: bool) -> Result<()> {
        let resource_observer = ResourceObserver::of(self);
        resource_observer.iter().for_each(|observer| observer.tell(Notice::Closing(self, resource)));
        self.clean_up(Ok(()), |cx| {
            let closed = match resource {
                Value::Null => Ok(()),
                Value::Function(function) => function.call(cx, &[]).map(drop),
                _ => {
                    let (runtime, receiver) = (cx.runtime.clone(), std::slice::from_ref(resource));
                    cx.nested_freely(|cx| runtime.call_method(cx, "close", receiver)).map(drop)
                }
            };
            if let (Some(resource_observer), Err(error)) = (resource_observer, &closed) {
                resource_observer.tell(Notice::CloseFailed { resource, error, is_later: has_failed });
            }
            closed
        })
    }

    /// Runs `close` whatever the `outcome`, even past a limit. The first failure wins and suppresses the second.
    pub fn clean_up<T>(&mut self, outcome: Result<T>, close: impl FnOnce(&mut Ctx) -> Result<()>) -> Result<T> {
        // A block that ended by overflowing the stack has none left to close with.
        const SPARE_DEPTH: u32 = 32;
        let (was_closing, depth) = (std::mem::replace(&mut self.closing, true), self.depth);
        if !was_closing {
            self.depth = depth.saturating_sub(SPARE_DEPTH);
        }
        let closed = close(self);
        (self.closing, self.depth) = (was_closing, depth);
        first_failure(outcome, closed)
    }
}

fn first_failure<T>(outcome: Result<T>, closed: Result<()>) -> Result<T> {
    match (outcome, closed) {
        (outcome, Ok(())) => outcome,
        (Ok(_), Err(error)) => Err(error),
        (Err(first), Err(second)) => Err(first.suppress(second)),
    }
}

impl Error {
    /// This error with a later one suppressed. A halt outranks an exception.
    pub fn suppress(self, later: Error) -> Error {
        match (self.exception(), later.exception()) {
            (Some(_), None) => return later,
            (Some(first), Some(second)) if first.identity() != second.identity() => {
                if let Some(first) = exception::as_exception(first) {
                    exception::add_suppressed(first, second);
                }
            }
            _ => {}
        }
        self
    }
}
