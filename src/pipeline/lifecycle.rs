//! What all the streams of one chain share: close handlers, and what happens when the terminal operation ends.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::cycles::{Traverse, Visitor, empty_by_default, holds};
use crate::memory::{Weight, release};
use crate::source::Span;
use crate::value::{Callable, Ctx, Error, Native, Result, Value, exception};

#[derive(Default)]
pub struct Lifecycle {
    parallel: AtomicBool,
    closed: AtomicBool,
    /// Whether `state` holds any handler, so that a plain stream is closed without taking the lock.
    has_handlers: AtomicBool,
    has_endings: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    handlers: Vec<Handler>,
    endings: Vec<Ending>,
    closed_at: Option<Span>,
    reader: Option<Weak<dyn Native>>,
    weight: Weight,
}

enum Handler {
    /// A function or an `AutoCloseable`.
    Resource(Value),
    Part(Arc<Lifecycle>),
}

enum Ending {
    Close,
    /// Gets the exception, or `null`.
    Call(Callable),
    Part(Arc<Lifecycle>),
}

impl Lifecycle {
    pub fn is_parallel(&self) -> bool {
        self.parallel.load(Relaxed)
    }

    pub fn set_parallel(&self, parallel: bool) {
        self.parallel.store(parallel, Relaxed);
    }

    #[inline]
    pub fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// Whether closing or completing it would do more than mark it.
    #[inline]
    pub fn has_duties(&self) -> bool {
        self.has_handlers.load(Relaxed) || self.has_endings.load(Relaxed)
    }

    /// Whether anything waits for the terminal operation to end.
    pub fn has_endings(&self) -> bool {
        self.has_endings.load(Relaxed)
    }

    /// Adds a function to call, or an `AutoCloseable` to close, when the stream closes.
    pub fn on_close(&self, resource: Value) {
        resource.track();
        self.add_handler(Handler::Resource(resource));
    }

    /// Adds a function that runs ahead of the other handlers.
    pub fn on_close_first(&self, function: Value) {
        self.on_close(function);
        self.state.lock().handlers.rotate_right(1);
    }

    /// Makes the end of the terminal operation close the stream.
    pub fn close_on_completion(&self) {
        self.add_ending(Ending::Close);
    }

    pub fn on_completion(&self, report: Callable) {
        report.value().track();
        self.add_ending(Ending::Call(report));
    }

    /// Makes `part` close and complete when this does.
    pub fn adopt(&self, part: &Arc<Lifecycle>) {
        self.add_handler(Handler::Part(part.clone()));
        if part.has_endings.load(Relaxed) {
            self.add_ending(Ending::Part(part.clone()));
        }
    }

    /// What it has yet to call or close, without what its parts have.
    pub fn resources(&self) -> Vec<Value> {
        let resource = |handler: &Handler| if let Handler::Resource(it) = handler { Some(it.clone()) } else { None };
        self.state.lock().handlers.iter().filter_map(resource).collect()
    }

    /// This chain and all that it has adopted.
    pub fn with_parts(self: &Arc<Self>) -> Vec<Arc<Lifecycle>> {
        let (mut found, mut waiting) = (Vec::new(), vec![self.clone()]);
        while let Some(next) = waiting.pop() {
            waiting.extend(next.state.lock().handlers.iter().filter_map(|handler| match handler {
                Handler::Part(part) => Some(part.clone()),
                Handler::Resource(_) => None,
            }));
            found.push(next);
        }
        found
    }

    /// Remembers the iterator or spliterator through which a script reads this chain.
    pub fn set_reader(self: &Arc<Self>, reader: &Value) {
        if let Value::Native(handle) = reader {
            for chain in self.with_parts() {
                chain.state.lock().reader = Some(Arc::downgrade(handle.body()));
            }
        }
    }

    pub fn is_read_by(&self, value: &Value) -> bool {
        self.state.lock().reader.as_ref().is_some_and(|reader| Some(reader.as_ptr().addr()) == value.identity())
    }

    /// The error for a use of this chain after it was closed, or after its use at `first_use`.
    #[cold]
    pub fn used_up(&self, first_use: Span) -> Error {
        let error = Error::new("IllegalStateException", "stream has already been operated upon or closed");
        let closed_at = self.state.lock().closed_at;
        let (span, text) = match closed_at {
            Some(span) if !first_use.is_shown() => (span, "closed here"),
            _ => (first_use, "first used here"),
        };
        let error = if span.is_shown() { error.label(span, text) } else { error };
        error.help("a stream runs once; make a new one, or keep the elements with `toList()`")
    }

    fn add_handler(&self, handler: Handler) {
        let mut state = self.state.lock();
        state.handlers.push(handler);
        state.weigh();
        self.has_handlers.store(true, Relaxed);
    }

    fn add_ending(&self, ending: Ending) {
        let mut state = self.state.lock();
        state.endings.push(ending);
        state.weigh();
        self.has_endings.store(true, Relaxed);
    }

    /// `close()` as a script calls it, which is remembered for the error that a later use gets.
    pub fn close_here(&self, cx: &mut Ctx) -> Result<()> {
        self.state.lock().closed_at.get_or_insert(cx.site);
        self.close(cx)
    }

    /// Runs each handler once, in the order they were added. The first failure suppresses the later ones.
    #[inline]
    pub fn close(&self, cx: &mut Ctx) -> Result<()> {
        self.closed.store(true, Relaxed);
        if self.has_handlers.load(Relaxed) { self.run_handlers(cx) } else { Ok(()) }
    }

    fn run_handlers(&self, cx: &mut Ctx) -> Result<()> {
        let handlers = std::mem::take(&mut self.state.lock().handlers);
        let mut outcome = Ok(());
        for handler in &handlers {
            outcome = match handler {
                Handler::Resource(resource) => cx.close_after(outcome, resource),
                Handler::Part(part) => cx.clean_up(outcome, |cx| with_stack(|| part.close(cx))),
            };
        }
        outcome
    }

    /// Ends a terminal operation: reports its `outcome` to `onComplete`, then closes if `autoClose` asked for that.
    #[inline]
    pub fn complete<T>(&self, cx: &mut Ctx, outcome: Result<T>) -> Result<T> {
        if self.has_endings.load(Relaxed) { self.run_endings(cx, outcome) } else { outcome }
    }

    fn run_endings<T>(&self, cx: &mut Ctx, mut outcome: Result<T>) -> Result<T> {
        let endings = std::mem::take(&mut self.state.lock().endings);
        let failure = outcome.as_ref().err().map_or(Value::Null, |error| match error.exception() {
            Some(thrown) => thrown.clone(),
            None => exception::create("CancellationException", "the script was stopped".into()),
        });
        for ending in &endings {
            outcome = match ending {
                Ending::Call(report) => cx.clean_up(outcome, |cx| report.apply(cx, &failure).map(drop)),
                Ending::Part(part) => with_stack(|| part.complete(cx, outcome)),
                Ending::Close => outcome,
            };
        }
        if endings.iter().any(|ending| matches!(ending, Ending::Close)) {
            outcome = cx.clean_up(outcome, |cx| self.close(cx));
        }
        outcome
    }
}

/// A chain of `concat` calls nests as deeply as it is long, and must close whole.
fn with_stack<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, body)
}

impl State {
    fn weigh(&mut self) {
        self.weight.set((self.handlers.capacity() + self.endings.capacity()) * size_of::<Handler>());
    }
}

impl Drop for Lifecycle {
    fn drop(&mut self) {
        if self.has_duties() {
            release(std::mem::take(self.state.get_mut()));
        }
    }
}

impl Traverse for Lifecycle {
    holds!(state);
}

impl Traverse for State {
    holds!(handlers, endings);
}

impl Traverse for Handler {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Handler::Resource(resource) => visitor.visit(resource),
            Handler::Part(part) => visitor.visit(part),
        }
    }
}

impl Traverse for Ending {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Ending::Close => {}
            Ending::Call(report) => visitor.visit(report),
            Ending::Part(part) => visitor.visit(part),
        }
    }
}

empty_by_default!([] State);
