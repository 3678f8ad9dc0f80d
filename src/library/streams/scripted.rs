//! The stream operations that are written in leat, in `stdlib/`. Each is compiled when it is first called.

use std::sync::Arc;

use super::{Stream, stream_of};
use crate::library::declare::{Held, NonNull, members};
use crate::value::{Callable, Ctx, Result, Value};

/// A script that declares a function of this name. An operation's first parameter is the stream.
pub struct Scripted {
    pub name: &'static str,
    pub source: &'static str,
}

macro_rules! scripts {
    ($($name:literal),*) => {
        &[$(Scripted { name: $name, source: include_str!(concat!("../../../stdlib/", $name, ".leat")) }),*]
    };
}

pub static SCRIPTED: &[Scripted] =
    scripts!["distinctBy", "foldLeft", "groupRuns", "pairMap", "setFromMap", "takeWhileInclusive", "viewOf", "zip"];

members! {
    pub static MEMBERS;

    /// Combines elements with those of another stream or collection, until either ends. Closing it closes both.
    /// Stream.of("a", "b").zip([1, 2, 3], (text, n) -> text + n).toList() => [a1, b2]
    /// leat BaseStream: <U, R> Stream<R> zip(BaseStream<? extends U, ?>, BiFunction<? super T, ? super U, ? extends R>)
    /// leat BaseStream: <U, R> Stream<R> zip(Iterable<? extends U>, BiFunction<? super T, ? super U, ? extends R>)
    /// leat BaseStream: <U, R> Stream<R> zip(U[], BiFunction<? super T, ? super U, ? extends R>)
    /// leat BaseStream: <R> Stream<R> zip(dynamic, BiFunction<? super T, dynamic, ? extends R>)
    Method zip(cx, stream: Held<Stream>, other: NonNull, combine: Callable) {
        let other = stream_of(cx, other.0)?;
        if let Some(other) = other.native::<Stream>() {
            if Arc::ptr_eq(&stream.lifecycle, &other.lifecycle) {
                return Err(stream.lifecycle.used_up(cx.site));
            }
            other.with_plan(|_| ()).and(stream.with_plan(|_| ()))?;
            stream.lifecycle.adopt(&other.lifecycle);
        }
        stage(cx, "zip", &[stream.value.clone(), other, combine.into()])?
    }

    /// Combines each element with the next.
    /// Stream.of(1, 4, 9).pairMap((a, b) -> b - a).toList() => [3, 5]
    /// leat BaseStream: <R> Stream<R> pairMap(BiFunction<? super T, ? super T, ? extends R>)
    Method pairMap(cx, stream: Held<Stream>, combine: Callable) {
        stage(cx, "pairMap", &[stream.value.clone(), combine.into()])?
    }

    /// Keeps the first element with each key.
    /// Stream.of("a", "b", "cc").distinctBy(String::length).toList() => [a, cc]
    /// leat BaseStream: Stream<T> distinctBy(Function<? super T, ?>)
    Method distinctBy(cx, stream: Held<Stream>, key: Callable) {
        stage(cx, "distinctBy", &[stream.value.clone(), key.into()])?
    }

    /// Like `takeWhile`, but keeps the element that fails the test.
    /// Stream.of(1, 5, 2).takeWhileInclusive(n -> n < 3).toList() => [1, 5]
    /// leat BaseStream: Stream<T> takeWhileInclusive(Predicate<? super T>)
    Method takeWhileInclusive(cx, stream: Held<Stream>, predicate: Callable) {
        stage(cx, "takeWhileInclusive", &[stream.value.clone(), predicate.into()])?
    }

    /// Lists of neighbours, cut wherever the test of two neighbours fails.
    /// Stream.of(1, 2, 7).groupRuns((a, b) -> b == a + 1).toList() => [[1, 2], [7]]
    /// leat BaseStream: Stream<List<T>> groupRuns(BiPredicate<? super T, ? super T>)
    Method groupRuns(cx, stream: Held<Stream>, same: Callable) {
        stage(cx, "groupRuns", &[stream.value.clone(), same.into()])?
    }

    /// Folds the elements into the seed, one at a time and in order, even in parallel.
    /// Stream.of(1, 2).foldLeft("", (text, n) -> n + text) => 21
    /// leat BaseStream: <U> U foldLeft(U, BiFunction<U, ? super T, U>)
    Method foldLeft(cx, stream: Held<Stream>, seed: &Value, fold: Callable) {
        call(cx, "foldLeft", &[stream.value.clone(), seed.clone(), fold.into()])?
    }
}

fn call(cx: &mut Ctx, name: &'static str, args: &[Value]) -> Result<Value> {
    cx.runtime.clone().call_scripted(cx, name, args)
}

/// Calls a script that adds one stage, and names the stage as the user wrote it.
fn stage(cx: &mut Ctx, name: &'static str, args: &[Value]) -> Result<Value> {
    let result = call(cx, name, args)?;
    if let Some(stream) = result.native::<Stream>() {
        stream.with_plan(|plan| plan.stages.last_mut().map(|stage| stage.place.name = name))?;
    }
    Ok(result)
}
