//! The operations that close a stream, or say what happens when it closes or completes.

use std::sync::Arc;

use super::Stream;
use crate::library::declare::{Held, members};
use crate::library::optional::Optional;
use crate::value::{Callable, Ctx, Error, Function, Result, Value};

members! {
    pub static MEMBERS;

    /// Runs the close handlers of the whole chain, once each, in the order they were added.
    /// var log = new ArrayList<>(); var s = Stream.of(1).onClose(() -> log.add("closed")); s.close(); s.close(); log => [closed]
    /// java BaseStream: void close()
    Method close(cx, stream: &Stream) { stream.lifecycle.close_here(cx)? }

    /// Adds a close handler. A terminal operation does not run it; `close` does.
    /// var log = new ArrayList<>(); Stream.of(1).onClose(() -> log.add("closed")).count(); log => []
    /// java BaseStream: S onClose(Runnable)
    Method onClose(_cx, stream: Held<Stream>, handler: Callable) {
        stream.with_plan(|_| ())?;
        let handler = match handler.function() {
            Some(_) => handler,
            None => Function::holding(handler, 0, |handler, cx, _| handler.call(cx, &[])).into(),
        };
        stream.lifecycle.on_close(handler.into());
        stream.value
    }

    /// Gives what the function makes of the stream, and closes the stream however that ends.
    /// Stream.of(1, 2).consumeAndClose(Stream::toList) => [1, 2]
    /// leat BaseStream: <R> R consumeAndClose(Function<? super S, ? extends R>)
    Method consumeAndClose(cx, stream: Held<Stream>, function: Callable) {
        consume_and_close(cx, stream.value, &function)?
    }

    /// Makes the terminal operation close the stream, however it ends.
    /// var log = []; Stream.of(1).onClose(() -> log.add("closed")).autoClose().count(); log => [closed]
    /// leat BaseStream: S autoClose()
    Method autoClose(_cx, stream: Held<Stream>) {
        stream.with_plan(|plan| plan.lifecycle.close_on_completion())?;
        stream.value
    }

    /// Calls the function once when the terminal operation ends, with an `Optional` of its failure.
    /// var log = []; Stream.of(1).onComplete(log::add).count(); log => [Optional.empty]
    /// leat BaseStream: S onComplete(Consumer<? super Optional<Throwable>>)
    Method onComplete(_cx, stream: Held<Stream>, report: Callable) {
        let report = Function::holding(report, 1, |report, cx, failure| {
            report.apply(cx, &Optional::of_nullable(failure[0].clone()).into())
        });
        stream.with_plan(|plan| plan.lifecycle.on_completion(report.into()))?;
        stream.value
    }
}

/// Calls `function` on a stream and then closes it. A result that still depends on the stream is refused.
pub fn consume_and_close(cx: &mut Ctx, value: &Value, function: &Callable) -> Result<Value> {
    let stream: &Stream = value.native().ok_or_else(|| Error::wrong_type("Stream", value))?;
    let site = cx.site;
    let outcome = stream.with_plan(|_| ()).and_then(|()| function.apply(cx, value)).and_then(|result| {
        if !escapes(stream, &result) {
            return Ok(result);
        }
        let message = "the function returned the stream or its iterator, which is closed as the function ends";
        Err(Error::new("IllegalStateException", message)
            .at(function.span())
            .help("end the pipeline inside the function, with `toList()` or another terminal operation"))
    });
    cx.site = site;
    cx.clean_up(outcome, |cx| stream.lifecycle.close_here(cx))
}

fn escapes(stream: &Stream, result: &Value) -> bool {
    let is_part = |other: &Stream| other.lifecycle.with_parts().iter().any(|part| Arc::ptr_eq(part, &stream.lifecycle));
    result.native().is_some_and(is_part) || stream.lifecycle.is_read_by(result)
}
