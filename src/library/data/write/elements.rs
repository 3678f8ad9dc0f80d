//! Handing each element of a result to whatever writes it.

use parking_lot::Mutex;

use crate::library::collections::{COLLECTION, entries_of};
use crate::library::is_instance;
use crate::library::streams::Stream;
use crate::pipeline::{Accumulator, Collector, Goal};
use crate::value::{Ctx, Error, Result, Value};

pub trait ElementSink: Send + 'static {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()>;

    /// Not called after a failure.
    fn finish(self, cx: &mut Ctx) -> Result<()>;
}

/// Whether it is a stream, a collection or an array.
pub fn is_sequence(value: &Value) -> bool {
    matches!(value, Value::Array(_)) || value.native::<Stream>().is_some() || is_instance(value, &COLLECTION)
}

/// Feeds a sink the elements of a sequence, the entries of a map, or any other value by itself.
/// For a stream this is the terminal operation `name`.
pub fn drain(cx: &mut Ctx, value: &Value, name: &'static str, mut sink: impl ElementSink) -> Result<()> {
    if let Some(stream) = value.native::<Stream>() {
        return stream.run(cx, name, Goal::InOrder, &Once(Mutex::new(Some(sink)))).map(drop);
    }
    let Some(sequence) = entries_of(value).or_else(|| is_sequence(value).then(|| value.clone())) else {
        return sink.add(cx, value).and_then(|()| sink.finish(cx));
    };
    let mut elements = cx.iterate(&sequence)?;
    while let Some(element) = elements.next(cx)? {
        cx.tick()?;
        sink.add(cx, &element)?;
    }
    sink.finish(cx)
}

/// A terminal operation that takes its elements in order starts only one accumulator.
struct Once<S>(Mutex<Option<S>>);

struct Writing<S>(S);

fn shared() -> Error {
    Error::new("IllegalStateException", "only one thread at a time can write a result")
}

impl<S: ElementSink> Collector for Once<S> {
    fn start(&self, _cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Writing(self.0.lock().take().ok_or_else(shared)?)))
    }
}

impl<S: ElementSink> Accumulator for Writing<S> {
    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        self.0.add(cx, element)
    }

    fn merge(&mut self, _cx: &mut Ctx, _later: Box<dyn Accumulator>) -> Result<()> {
        Err(shared())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        self.0.finish(cx).map(|()| Value::Null)
    }
}
