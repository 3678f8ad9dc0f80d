//! A script as the consumer of a host's events.

use std::sync::mpsc::channel;
use std::sync::{Arc, Barrier};
use std::thread;
use std::time::Duration;

use leat::{Engine, ErrorKind, Events, Function, RunOptions, Stream, Value};

use super::{Log, logging_engine};

fn slowly(count: i64) -> impl Iterator<Item = i64> + Send {
    (1..=count).inspect(|_| thread::sleep(Duration::from_millis(400)))
}

#[test]
fn waiting_for_an_event_is_left_out_of_the_time_limit() {
    let mut engine = Engine::new();
    let sum: Function = engine.set_timeout(Duration::from_millis(300)).eval("all -> all.sum()").unwrap();
    assert_eq!(sum.call::<i64>((Events::new(slowly(2)),)).unwrap(), 3);
    assert_eq!(sum.call::<i64>((Stream::new(slowly(2)),)).unwrap_err().kind(), ErrorKind::Timeout);
    let spin: Function = engine.eval("all -> all.forEach(n -> { while (true) {} })").unwrap();
    let events = Events::new(slowly(2)).skip_failures(|error| panic!("{error}"));
    assert_eq!(spin.call::<()>((events,)).unwrap_err().kind(), ErrorKind::Timeout);
}

#[test]
fn an_element_that_fails_is_reported_and_skipped() {
    let pipelines = [
        "all.map(n -> 12 / n)",
        "all.parallel().map(n -> 12 / n)",
        "all.flatMap(n -> Stream.of(n).onClose(() -> log(n)).map(m -> 12 / m))",
        "all.gather(mapConcurrent(3, n -> { Thread.sleep(2); return 12 / n; }))",
        "all.gather(mapConcurrent(3, n -> 12 / n)).flatMap(n -> [n])",
        "all.gather(mapConcurrent(3, n -> n)).map(n -> 12 / n)",
        "Stream.concat(all, Stream.empty()).map(n -> 12 / n)",
    ];
    for (pipeline, end) in pipelines.iter().flat_map(|pipeline| [(pipeline, ""), (pipeline, ".toList()")]) {
        let ((engine, closed), failures) = (logging_engine(), Log::default());
        let (function, report): (Function, _) =
            (engine.eval(&format!("all -> {pipeline}{end}")).unwrap(), failures.clone());
        let events = Events::new(["1", "0", "x", "3", "4", "0"].map(str::parse::<i64>));
        let events = events.skip_failures(move |error| report.add(error.exception_class().unwrap()));
        let results: Stream<i64> = function.call((events,)).unwrap();
        assert_eq!(results.map(Result::unwrap).collect::<Vec<_>>(), [12, 4, 3], "{pipeline}{end}");
        let mut failures = failures.take();
        failures.sort();
        assert_eq!(failures, ["ArithmeticException", "ArithmeticException", "RuntimeException"], "{pipeline}{end}");
        assert_eq!(closed.take().len(), if pipeline.contains("onClose") { 5 } else { 0 });
    }
}

#[test]
fn a_failure_is_skipped_only_on_request_and_only_if_it_is_an_events() {
    let divide: Function = Engine::new().eval("all -> all.map(n -> 1 / n).toList()").unwrap();
    assert!(divide.call::<()>((Events::new([0]),)).is_err());
    for text in ["all.sorted((a, b) -> 1 / 0).toList()", "all.gather(windowFixed(9)).map(w -> 1 / 0).toList()"] {
        let late: Function = Engine::new().eval(&format!("all -> {text}")).unwrap();
        assert_eq!(
            late.call::<()>((Events::new([1, 2]).skip_failures(drop),)).unwrap_err().kind(),
            ErrorKind::Exception
        );
    }
}

#[test]
fn map_concurrent_passes_a_result_on_while_the_channel_is_quiet() {
    let (mut engine, both) = (Engine::new(), Arc::new(Barrier::new(2)));
    engine.register_function("meet", move |n: i64| (n < 0).then(|| both.wait()).map_or(n, |_| 0));
    let function: Function =
        engine.eval("all -> all.gather(mapConcurrent(8, n -> { Thread.sleep(3); return meet(n); }))").unwrap();
    let (sender, receiver) = channel();
    let mut results: Stream<i64> = function.call((Events::new(receiver),)).unwrap();
    for n in 1..20 {
        sender.send(n).unwrap();
        assert_eq!(results.next().unwrap().unwrap(), n);
    }
    // These two wait for each other.
    sender.send(-1).and(sender.send(-2)).unwrap();
    drop(sender);
    assert_eq!(results.map(Result::unwrap).collect::<Vec<_>>(), [0, 0]);
}

#[test]
fn a_slow_call_holds_up_no_result_before_it_and_stops_with_the_stream() {
    let text = "Stream.of(1, 2, 3).gather(mapConcurrent(3, n -> { while (n > 1) {} return n; })).findFirst().get()";
    assert_eq!(Engine::new().eval::<i64>(text).unwrap(), 1);
}

#[test]
fn what_concurrent_calls_make_between_two_requests_is_counted() {
    let mut session = Engine::new().session();
    let text = r#"var kept = []; range(0, 20).boxed().gather(mapConcurrent(4, n -> { Thread.sleep(n % 4 * 3); return "x".repeat(100_000); })).map(kept::add)"#;
    let results: Stream = session.eval(text).unwrap();
    results.for_each(|_| thread::sleep(Duration::from_millis(10)));
    assert!((1_900_000..2_200_000).contains(&session.memory()), "{}", session.memory());
}

#[test]
fn a_hosts_stream_that_is_never_closed_gets_a_warning() {
    let (mut engine, warnings) = (Engine::new(), Log::default());
    let (seen, open) = (warnings.clone(), || Stream::new([1]).on_close(|| {}));
    engine
        .on_warning(move |warning| seen.add(format!("{warning:?}")))
        .register_function("open", open)
        .declare::<Stream>("given");
    let call = |text: &str| engine.eval::<Function>(text).inspect(|function| function.call::<()>((open(),)).unwrap());

    let _kept = call("all -> all.count()");
    engine
        .compile("given.toList()")
        .unwrap()
        .run_with_options::<()>(&RunOptions::new().variable("given", open()))
        .unwrap();
    engine.eval::<()>("\nopen();").unwrap();
    let (plain, placed) =
        ("1 host stream was never closed (Leak)", "script:2: 1 host stream opened here was never closed (Leak)");
    assert_eq!(warnings.take(), [plain, plain, placed]);

    drop(call("all -> { try (all) { return all.count(); } }"));
    engine.eval::<Stream>("open().map(n -> n)").unwrap().close().unwrap();
    engine.eval::<Value>("[1].flatMap(n -> open()).toList()").unwrap();
    assert_eq!(warnings.take(), [""; 0]);
}
