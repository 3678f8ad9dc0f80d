//! A stream whose elements come when they come.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::caller::{call_host, shielded};
use super::run::Run;
use super::{Error, IntoValue, Result, Stream, Value};
use crate::exec::Settings;
use crate::limits::{Halt, ThreadLease};
use crate::pipeline::{EventFeed, Feed, Flags};
use crate::value::{self, Ctx};

/// Elements for a script from an iterator that may wait, such as the receiver of a channel.
///
/// The waiting is left out of the time limit, so a quiet channel does not end the stream. Nothing interrupts it
/// either: to end a quiet stream, close the channel. Events are handled in order, also in a parallel pipeline.
///
/// While `mapConcurrent` has calls under way, another thread waits for the next event, so that their results go on
/// at once. If the pipeline ends just then, that thread drops the event, and the iterator, when it comes.
///
/// ```
/// use leat::{Engine, Events, Function};
///
/// let (sender, receiver) = std::sync::mpsc::channel();
/// std::thread::spawn(move || ["4", "four", "5"].map(|text| sender.send(text)));
///
/// let total: Function = Engine::new().eval("events -> events.map(Integer::parseInt).sum()")?;
/// let events = Events::new(receiver).skip_failures(|error| eprintln!("skipped: {error}"));
/// assert_eq!(total.call::<i64>((events,))?, 9);
/// # Ok::<(), leat::Error>(())
/// ```
#[must_use = "a stream does nothing until it is read"]
pub struct Events<I: Iterator> {
    reading: Reading<I>,
    report: Option<Box<dyn FnMut(Error) + Send>>,
}

/// The iterator with its next item, or the message of its panic.
type Fetched<I> = Result<(I, Option<<I as Iterator>::Item>), String>;

enum Reading<I: Iterator> {
    Idle(I),
    /// Another thread is waiting for the next item.
    Fetching(Receiver<Fetched<I>>, #[expect(dead_code, reason = "it is only held")] ThreadLease),
    Fetched(Fetched<I>),
    Ended,
}

impl<I: Iterator<Item: IntoValue + Send> + Send + 'static> Events<I> {
    /// The items of an iterator. One that is an `Err` throws.
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Events<I> {
        Events { reading: Reading::Idle(items.into_iter()), report: None }
    }

    /// Makes the pipeline go on with the next event after an exception, and hands that to `report`. It may come from
    /// an `Err` item, from any stage, or from the terminal operation. What the event has done until then stays done.
    ///
    /// A limit still ends the run, and so does a failure after the last event, as in a sort.
    pub fn skip_failures(self, report: impl FnMut(Error) + Send + 'static) -> Events<I> {
        Events { report: Some(Box::new(report)), ..self }
    }

    /// The same as a [`Stream`], to which a close handler can be added.
    pub fn into_stream(self) -> Stream {
        Stream::over("events", self, Flags::ORDERED)
    }

    fn fetch(&mut self, cx: &mut Ctx) -> value::Result<Fetched<I>> {
        const BETWEEN_POLLS: Duration = Duration::from_millis(5);
        while let Reading::Fetching(receiver, _) = &self.reading {
            match cx.budget.excusing(|| receiver.recv_timeout(BETWEEN_POLLS)) {
                Err(RecvTimeoutError::Timeout) => cx.poll()?,
                received => self.reading = Reading::Fetched(received.unwrap_or_else(|lost| Err(lost.to_string()))),
            }
        }
        Ok(match std::mem::replace(&mut self.reading, Reading::Ended) {
            Reading::Idle(items) => {
                let budget = cx.budget.clone();
                call_host(cx, || Ok(budget.excusing(|| next_of(items))))?
            }
            Reading::Fetched(fetched) => fetched,
            Reading::Fetching(..) | Reading::Ended => Err("the events have ended".into()),
        })
    }
}

fn next_of<I: Iterator>(mut items: I) -> Fetched<I> {
    let item = shielded(|| items.next())?;
    Ok((items, item))
}

impl<I: Iterator<Item: IntoValue + Send> + Send + 'static> Feed for Events<I> {
    fn next(&mut self, cx: &mut Ctx) -> value::Result<Option<value::Value>> {
        if let Reading::Ended = self.reading {
            return Ok(None);
        }
        let fetched = self.fetch(cx)?.map_err(|panic| value::Error::from(Halt::HostPanic).help(panic))?;
        let (items, Some(item)) = fetched else { return Ok(None) };
        self.reading = Reading::Idle(items);
        call_host(cx, || item.into_value().map(Value::into_inner)).map(Some)
    }

    fn events(&mut self) -> Option<&mut dyn EventFeed> {
        Some(self)
    }
}

impl<I: Iterator<Item: IntoValue + Send> + Send + 'static> EventFeed for Events<I> {
    fn is_ready(&mut self, cx: &mut Ctx) -> bool {
        self.reading = match std::mem::replace(&mut self.reading, Reading::Ended) {
            Reading::Idle(items) if let Some(lease) = Settings::lease_thread(cx) => start_fetching(items, lease),
            Reading::Fetching(receiver, _) if let Ok(fetched) = receiver.try_recv() => Reading::Fetched(fetched),
            other => other,
        };
        matches!(self.reading, Reading::Fetched(_) | Reading::Ended)
    }

    fn skip_failure(&mut self, cx: &mut Ctx, failure: value::Error) -> value::Result<()> {
        let Some(report) = &mut self.report else { return Err(failure) };
        let error = Run::of(cx).as_ref().unwrap_or(Run::neutral()).describe(cx, failure);
        call_host(cx, || {
            report(error);
            Ok(())
        })
    }

    fn end(&mut self) {
        self.report = None;
    }
}

fn start_fetching<I: Iterator<Item: Send> + Send + 'static>(items: I, lease: ThreadLease) -> Reading<I> {
    // The iterator follows only once the thread is known to have started.
    let ((give, take), (answer, receiver), waiter) = (mpsc::channel::<I>(), mpsc::channel(), thread::current());
    let fetch = move || {
        drop(take.recv().map(|items| answer.send(next_of(items))));
        waiter.unpark();
    };
    match thread::Builder::new().spawn(fetch) {
        Ok(_) => give.send(items).map_or_else(|back| Reading::Idle(back.0), |()| Reading::Fetching(receiver, lease)),
        Err(_) => Reading::Idle(items),
    }
}

impl<I: Iterator<Item: IntoValue + Send> + Send + 'static> IntoValue for Events<I> {
    fn given_type() -> String {
        format!("Stream<{}>", super::convert::argument_type::<I::Item>())
    }

    fn into_value(self) -> Result<Value> {
        self.into_stream().into_value()
    }
}

impl<I: Iterator> std::fmt::Debug for Events<I> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Events").finish_non_exhaustive()
    }
}
