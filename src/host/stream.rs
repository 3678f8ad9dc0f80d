//! Streams in both directions.

use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::caller::{Caller, call_host};
use super::containers::{elements_fit, is_iterable};
use super::convert::mismatch;
use super::convert::sealed::Fit;
use super::object::Object;
use super::source::HostFeed;
use super::{FromValue, HostType, IntoValue, Members, Result, Source, Value};
use crate::exec::Puller;
use crate::library::files::{ResourceKind, Ticket};
use crate::library::streams;
use crate::limits::Halt;
use crate::pipeline::{self, Feed, Flags, Kind, Place, Plan};
use crate::source::Span;
use crate::value::{self, Ctx, Cursor};

/// A lazy stream that crosses the boundary.
///
/// Made from an iterator, it can be given to a script, which pulls only the elements that it needs. Taken from a
/// script, it is an iterator of `T` that closes the stream when it ends, fails or is dropped.
///
/// ```
/// use leat::{Engine, Function, Stream};
///
/// let squares: Function = Engine::new().eval("numbers -> numbers.map(n -> n * n)")?;
/// let stream: Stream<i64> = squares.call((Stream::new(1i64..),))?;
/// assert_eq!(stream.take(3).collect::<Result<Vec<_>, _>>()?, [1, 4, 9]);
/// # Ok::<(), leat::Error>(())
/// ```
#[must_use = "a stream does nothing until it is read"]
pub struct Stream<T = Value> {
    /// `null` once it is closed or handed on.
    value: Value,
    /// Once it is being read, with the engine's count of cancellations at that time. The lock only makes it `Sync`.
    reading: Mutex<Option<(Puller, u64)>>,
    element: PhantomData<fn() -> T>,
}

impl Stream {
    /// A stream of an iterator's items, which may be endless. An item that is an `Err` throws.
    /// The iterator is dropped when the script's pipeline ends.
    pub fn new<I>(items: I) -> Stream
    where
        I: IntoIterator<IntoIter: Send + 'static, Item: IntoValue>,
    {
        Stream::over("iterator", Items(items.into_iter()), Flags::ORDERED)
    }

    /// A stream whose source is opened when a terminal operation starts.
    pub fn deferred<S: Source>(source: S) -> Stream {
        let flags = source.characteristics().0;
        Stream::over(S::NAME, HostFeed::new(source), flags)
    }

    pub(super) fn over(name: &'static str, feed: impl Feed + 'static, flags: Flags) -> Stream {
        let origin = Place { name, span: Span::NONE, kind: Kind::Object, index: 0 };
        let plan = Plan::new(origin, pipeline::Source::feed(feed), flags);
        Stream::holding(Value::made(|| streams::Stream::from_plan(plan)))
    }
}

impl<T> Stream<T> {
    fn holding(value: Value) -> Stream<T> {
        Stream { value, reading: Mutex::new(None), element: PhantomData }
    }

    /// Adds a close handler. It runs when a script closes the stream, as try-with-resources does, or the host drops it.
    /// If a script lets go of the stream without closing it, the host gets a [warning](crate::Engine::on_warning).
    pub fn on_close(self, handler: impl FnOnce() + Send + 'static) -> Stream<T> {
        if let Some(stream) = self.value.inner.native::<streams::Stream>() {
            let handler = CloseHandler(Mutex::new((Some(Box::new(handler)), None)));
            self.value.count(|| stream.lifecycle.on_close(Object::new(Arc::new(handler).into()).into()));
        }
        self
    }

    /// Closes the stream, and reports a close handler's failure, which dropping it cannot.
    ///
    /// # Errors
    /// The first exception that a close handler throws.
    pub fn close(mut self) -> Result<()> {
        self.end()
    }

    fn end(&mut self) -> Result<()> {
        let (value, reading) = (std::mem::take(&mut self.value), self.reading.get_mut().take());
        if value.is_null() {
            return Ok(());
        }
        Caller::closing(|| value.enter(|cx| close(cx, &value, reading, Ok(()))))
    }
}

/// The handler until it has run, and the watch on it once a run has the stream.
type Duty = (Option<Box<dyn FnOnce() + Send>>, Option<Ticket>);

struct CloseHandler(Mutex<Duty>);

impl HostType for CloseHandler {
    const NAME: &'static str = "CloseHandler";

    fn describe(members: &mut Members<Self>) {
        members.method("close", |own: &CloseHandler| {
            let (handler, ticket) = std::mem::take(&mut *own.0.lock());
            ticket.into_iter().for_each(|mut ticket| ticket.close());
            handler.into_iter().for_each(|handler| handler());
        });
    }
}

/// Makes the run answer for closing a value that the host gives it, if that is a stream with a handler of the host's.
#[inline]
pub(super) fn watch(cx: &Ctx, value: &value::Value) {
    #[cold]
    fn watch_handlers(cx: &Ctx, stream: &streams::Stream) {
        for resource in stream.lifecycle.resources() {
            if let Some(handler) = resource.native::<Object<CloseHandler>>()
                && let (Some(_), ticket @ None) = &mut *handler.body.0.lock()
            {
                *ticket = Some(Ticket::new(cx, ResourceKind::HostStream, &"the host's stream".into(), None));
            }
        }
    }

    if let Some(stream) = value.native::<streams::Stream>().filter(|stream| stream.lifecycle.has_duties()) {
        watch_handlers(cx, stream);
    }
}

fn close(
    cx: &mut Ctx,
    stream: &Value,
    reading: Option<(Puller, u64)>,
    outcome: value::Result<()>,
) -> value::Result<()> {
    let outcome = cx.clean_up(outcome, |cx| reading.map_or(Ok(()), |(mut puller, _)| puller.stop(cx)));
    cx.close_after(outcome, &stream.inner)
}

impl<T: FromValue> Iterator for Stream<T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let stream = self.value.inner.native::<streams::Stream>()?;
        let cancellations = self.value.run().map_or(0, |run| run.setup.cancellations.load(Relaxed));
        let reading = self.reading.get_mut();
        let next = self.value.enter(|cx| {
            let next = match reading {
                _ if let Some(Err(cancelled)) = self.value.run().map(|run| run.check_token()) => Err(cancelled),
                Some((_, at_start)) if *at_start != cancellations => Err(Halt::Cancelled.into()),
                Some((puller, _)) => Cursor::next(puller, cx),
                None => stream
                    .puller(cx)
                    .and_then(|puller| Cursor::next(&mut reading.insert((puller, cancellations)).0, cx)),
            };
            match next {
                Ok(Some(element)) => Ok(Some(self.value.sibling(element).read_in(cx))),
                ended => close(cx, &self.value, reading.take(), ended.map(drop)).map(|()| None),
            }
        });
        match next {
            Ok(Some(element)) => Some(element),
            ended => {
                let closed = self.end();
                ended.and(closed).err().map(Err)
            }
        }
    }
}

impl<T: FromValue> FusedIterator for Stream<T> {}

impl<T> Drop for Stream<T> {
    fn drop(&mut self) {
        drop(self.end());
    }
}

impl<T> FromValue for Stream<T> {
    fn fit(value: &Value) -> Fit {
        elements_fit(value)
    }

    fn from_value(value: Value) -> Result<Stream<T>> {
        if value.inner.native::<streams::Stream>().is_none() && !is_iterable(&value.inner) {
            return Err(mismatch("Stream", &value));
        }
        let stream = value.enter(|cx| streams::stream_of(cx, &value.inner))?;
        Ok(Stream::holding(value.sibling(stream)))
    }
}

impl<T> IntoValue for Stream<T> {
    fn given_type() -> String {
        "Stream<dynamic>".into()
    }

    fn into_value(mut self) -> Result<Value> {
        if self.reading.get_mut().is_some() || self.value.is_null() {
            return Err(super::Error::conversion("a stream that has been read cannot be given to a script".into()));
        }
        Ok(std::mem::take(&mut self.value))
    }
}

impl<T> std::fmt::Debug for Stream<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Stream").finish_non_exhaustive()
    }
}

pub(super) struct Items<I>(pub I);

impl<I: Iterator<Item: IntoValue> + Send> Feed for Items<I> {
    fn next(&mut self, cx: &mut Ctx) -> value::Result<Option<value::Value>> {
        call_host(cx, || self.0.next().map(|item| item.into_value().map(Value::into_inner)).transpose())
    }
}
