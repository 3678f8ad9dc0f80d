//! Streams in both directions, and deferred sources.

use std::sync::mpsc;

use leat::{BoxError, Characteristics, Engine, ErrorKind, Function, Result, Slice, Source, Stream, Value};

use super::{Log, failure, logging_engine, show};

struct Dropped(Log);

impl Drop for Dropped {
    fn drop(&mut self) {
        self.0.add("dropped");
    }
}

/// The numbers from 0, each logged as it is pulled.
fn naturals(log: &Log) -> Stream {
    let (guard, closed) = (Dropped(log.clone()), log.clone());
    Stream::new((0i64..).inspect(move |n| guard.0.add(format!("pulled {n}")))).on_close(move || closed.add("closed"))
}

#[test]
fn a_script_pulls_only_what_it_needs() {
    let (engine, log) = logging_engine();
    for (text, expected) in [
        ("s -> s.map(n -> n * n).filter(n -> n > 0).findFirst()", &["pulled 0", "pulled 1", "dropped"][..]),
        ("s -> { try (s) { s.limit(1).forEach(log); } }", &["pulled 0", "0", "dropped", "closed"]),
        ("s -> { for (var n : s) break; }", &["pulled 0", "dropped"]),
        ("s -> s.map(log)", &["dropped"]),
    ] {
        engine.eval::<Function>(text).unwrap().call::<()>((naturals(&log),)).unwrap();
        assert_eq!(log.take(), expected, "{text}");
    }
}

#[test]
fn an_iterator_need_not_be_clone_or_sync() {
    let (sender, receiver) = mpsc::channel();
    (0..5000).for_each(|n| sender.send(n).unwrap());
    drop(sender);
    let total: Function = Engine::new().eval("s -> s.parallel().map(n -> n + 1).sum()").unwrap();
    assert_eq!(total.call::<i64>((Stream::new(receiver),)).unwrap(), 12_502_500);
}

#[test]
fn an_item_that_is_an_error_throws_in_its_place() {
    let (mut engine, log) = logging_engine();
    engine.register_function("numbers", || Stream::new(["1", "x", "3"].map(str::parse::<i64>)));
    show(&engine, "try { numbers().forEach(log); } catch (RuntimeException e) { log(e.getMessage()); }");
    assert_eq!(log.take(), ["1", "invalid digit found in string"]);
}

#[test]
fn a_scripts_stream_is_lazy_and_closes_once_however_it_ends() {
    let (engine, log) = logging_engine();
    let stream = |source: &str| {
        let text = format!("{source}.peek(log).onClose(() -> log(\"closed\"))");
        engine.eval::<Stream<i64>>(&text).unwrap()
    };
    drop(stream("Stream.of(1)"));
    assert_eq!(log.take(), ["closed"]);

    let mut endless = stream("Stream.of(1).flatMap(n -> Stream.iterate(n, m -> m + 1).onClose(() -> log(\"inner\")))");
    assert_eq!(endless.next().unwrap().unwrap(), 1);
    std::thread::spawn(move || assert_eq!(endless.next().unwrap().unwrap(), 2)).join().unwrap();
    assert_eq!(log.take(), ["1", "2", "inner", "closed"]);

    let mut short = stream("Stream.of(1)");
    assert_eq!(short.by_ref().count(), 1);
    assert_eq!(log.take(), ["1", "closed"]);
    short.close().unwrap();

    let mut failing = stream("Stream.of(1, 0, 2).map(n -> 1 / n)");
    assert_eq!(failing.by_ref().map(|item| item.is_ok()).collect::<Vec<_>>(), [true, false]);
    assert_eq!(log.take(), ["1", "closed"]);
    assert!(failing.next().is_none());
}

#[test]
fn closing_reports_a_handlers_failure() {
    let engine = Engine::new();
    let text = "Stream.of(1).onClose(() -> 1 / 0)";
    assert_eq!(
        engine.eval::<Stream>(text).unwrap().close().unwrap_err().exception_class(),
        Some("ArithmeticException")
    );
    assert!(engine.eval::<Stream<i64>>(text).unwrap().last().unwrap().is_err());
    assert!(engine.eval::<Vec<i64>>(text).is_err());
}

#[test]
fn a_dropped_iterator_closes_its_stream() {
    let (engine, log) = logging_engine();
    let mut session = engine.session();
    let iterator: Value =
        session.eval("Stream.of(1, 2).onClose(() -> log(\"closed\")).autoClose().iterator()").unwrap();
    assert_eq!(iterator.call_method::<i64>("next", ()).unwrap(), 1);
    drop(iterator);
    assert_eq!(log.take(), ["closed"]);
}

#[test]
fn streams_pass_through_host_functions_and_between_scripts() {
    let mut engine = Engine::new();
    engine.register_function("everyOther", |stream: Stream| Stream::new(stream.step_by(2)));
    assert_eq!(show(&engine, "everyOther(Stream.iterate(0, n -> n + 1)).limit(3).toList()"), "[0, 2, 4]");

    let pass: Function = engine.eval("s -> s.map(n -> -n)").unwrap();
    let first: Stream = engine.eval("int k() { return 3; } range(1, 3).map(n -> k() * n)").unwrap();
    let second: Stream<i64> = pass.call((Stream::new(first),)).unwrap();
    assert_eq!(second.collect::<Result<Vec<_>>>().unwrap(), [-3, -6]);

    let mut begun: Stream = engine.eval("[1, 2]").unwrap();
    begun.next();
    assert_eq!(pass.call::<()>((begun,)).unwrap_err().kind(), ErrorKind::Conversion);
}

/// The digits, in a source that takes no slice.
struct Digits(Log, bool);

impl Source for Digits {
    const NAME: &'static str = "digits";
    type Elements = std::ops::Range<i64>;

    fn characteristics(&self) -> Characteristics {
        Characteristics::ORDERED | Characteristics::SORTED | Characteristics::SIZED
    }

    fn open(self, slice: Slice) -> Result<Self::Elements, BoxError> {
        assert_eq!(slice, Slice::default());
        self.0.add("opened");
        if self.1 { Ok(0..10) } else { Err("no digits".into()) }
    }
}

#[test]
fn a_source_opens_late_and_once() {
    let (mut engine, log) = logging_engine();
    let opened = log.clone();
    engine.register_function("digits", move |works| Stream::deferred(Digits(opened.clone(), works)));
    assert_eq!(show(&engine, "digits(true).characteristics()"), "[SORTED, ORDERED, SIZED]");
    assert!(show(&engine, "digits(true).sorted().explain()").contains("elide-sorted"));
    assert!(log.take().is_empty());

    assert_eq!(show(&engine, "var s = digits(true).skip(7).limit(2); log(\"built\"); s.toList()"), "[7, 8]");
    assert_eq!(log.take(), ["built", "opened"]);
    assert_eq!(show(&engine, "digits(true).count()"), "10");
    assert_eq!(failure(&engine, "digits(false).toList()").to_string(), "RuntimeException: no digits");
    assert_eq!(log.take(), ["opened", "opened"]);
}
