//! Every limit holds everywhere, cannot be caught, closes host resources and leaves a session usable.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use leat::{Engine, ErrorKind, Function, Stream};

use super::{Log, failure, logging_engine};

/// Work that never ends, or not for hours, and holds little.
const ENDLESS: &[&str] = &[
    "while (true) {}",
    "Stream.iterate(0, n -> n ^ 1).forEach(n -> {});",
    "LongStream.range(0, 1L << 60).map(n -> n & 3).filter(n -> n > 1).sum();",
    "LongStream.range(0, 1L << 60).parallel().map(n -> n & 3).sum();",
    "range(0, 100_000).parallel().forEach(n -> { while (true) {} });",
    "Stream.generate(Math::random).skip(1L << 60).findFirst();",
    "Stream.generate(() -> 1).distinct().limit(2).toList();",
    "Stream.generate(() -> 1).flatMap(n -> Stream.empty()).iterator().hasNext();",
    "[2, 1].sorted((a, b) -> { while (true) {} }).toList();",
    "var xs = new Random(1).ints(2000).toArray(); while (true) Arrays.sort(xs.clone());",
    "Object tree = 1; for (int i = 0; i < 60; i++) tree = [tree, tree]; tree.hashCode();",
    "var text = \"ab\".repeat(2000); while (true) text.matches(\"(a|b)*c\");",
    "var text = \"a\".repeat(4); while (true) text.replaceAll(\"(a+)+\\\\1b\", \"\");",
    r#"while (true) try { "a".repeat(40).matches("(a+)+\\1b"); } catch (StackOverflowError e) {}"#,
    "naturals().filter(n -> n < 0).findFirst();",
    "naturals().parallel().anyMatch(n -> n < 0);",
    "callBack(() -> { while (true) {} });",
    "repeat(() -> 1);",
    "while (true) ignoreFailure(() -> { while (true) {} });",
    "drain(Stream.generate(() -> 1).filter(n -> n < 0));",
    "while (true) try { while (true) {} } catch (Throwable e) {} finally { continue; }",
    "try (var s = Stream.of(1).onClose(() -> { while (true) {} })) { while (true) {} }",
    "class R implements AutoCloseable { public void close() { try (var a = new R(); var b = new R()) {} } } new R().close();",
];

const WAITING: &[&str] = &[
    "Thread.sleep(1L << 40);",
    "range(0, 100_000).parallel().forEach(n -> Thread.sleep(1L << 40));",
    "slowly().count();",
];

const GROWING: &[&str] = &[
    "Stream.generate(() -> 1).sorted().findFirst();",
    "IntStream.iterate(0, n -> n + 1).map(n -> -n).sorted().limit(3).sum();",
    "\"x\".repeat(1L << 40);",
    "var a = new long[1 << 30];",
    "var s = \"x\"; while (true) s += s;",
    "var b = new StringBuilder(); while (true) b.append(\"some text\");",
    "var xs = []; while (true) xs.add([1]);",
    "Object chain = null; while (true) chain = Optional.ofNullable(chain);",
    "LongStream.range(0, 1L << 30).map(n -> n + 1).toArray();",
    "LongStream.range(0, 1L << 30).parallel().boxed().collect(toSet());",
    "Stream.iterate(0, n -> n + 1).distinct().forEach(n -> {});",
    "Stream.generate(() -> \"some text\").collect(joining());",
    "\"x\".repeat(10_000).replaceAll(\"x\", \"y\".repeat(200_000));",
    "String.format(\"%2000000000d\", 1);",
    "naturals().groupingBy(n -> n);",
    "var texts = []; while (true) texts.add(hostText());",
    "var kept = []; repeat(() -> kept.add([1]));",
];

const DEEP: &[&str] = &[
    "class A { static int f(int n) { return f(n + 1) + 1; } } A.f(0);",
    "class A { static int f() { return Stream.of(1).map(n -> f()).sum(); } } A.f();",
    "class A { static void f() { callBack(() -> f()); } } A.f();",
    "class A { static void f() { f(); } } range(0, 100_000).parallel().forEach(n -> A.f());",
    "class A { public String toString() { return [this].toString(); } } new A().toString();",
];

fn engine() -> (Engine, Log) {
    let (mut engine, log) = logging_engine();
    engine
        .set_threads(3)
        .register_function("naturals", || Stream::new(0i64..))
        .register_function("slowly", || Stream::new((0i64..).inspect(|_| thread::sleep(Duration::from_millis(1)))))
        .register_function("hostText", || "x".repeat(100))
        .register_function("callBack", |f: Function| f.call::<()>(()))
        .register_function("ignoreFailure", |f: Function| f.call::<()>(()).is_ok())
        .register_function("repeat", |f: Function| (0..u64::MAX).try_for_each(|_| f.call::<()>(())))
        .register_function("drain", |mut stream: Stream| stream.try_for_each(|item| item.map(drop)));
    (engine, log)
}

/// Runs each script on a thread of its own, so that one which hangs is named.
fn assert_stopped(scripts: &[&str], kind: ErrorKind, limit: fn(&mut Engine) -> &mut Engine) {
    const PATIENCE: usize = 6000;
    let mut faults = Vec::new();
    for body in scripts {
        let (mut engine, log) = engine();
        let (mut session, (sender, receiver)) = (limit(&mut engine).session(), channel());
        let script = format!(
            "try (var r = open(\"r\")) {{ log(\"began\"); {body} }} catch (Throwable e) {{ log(e); }} finally {{ log(0); }}"
        );
        thread::spawn(move || {
            let stopped = session.eval::<()>(&script).map_err(|error| (error.kind(), error.to_string()));
            _ = sender.send((stopped, session));
        });
        let ended = (0..PATIENCE).find_map(|_| match receiver.recv_timeout(Duration::from_millis(5)) {
            Err(RecvTimeoutError::Timeout) => {
                if kind == ErrorKind::Cancelled && !log.0.lock().unwrap().is_empty() {
                    engine.cancel_handle().cancel();
                }
                None
            }
            ended => Some(ended.expect(body)),
        });
        match ended {
            Some((Err((found, _)), mut session)) if found == kind => {
                // A busy machine may use up the time before the script has begun.
                let log = log.take();
                if log != ["began", "closed r"] && !(kind == ErrorKind::Timeout && log.len() < 2 && log != ["began"]) {
                    faults.push(format!("{body}\n  logged {log:?}"));
                }
                assert_eq!(session.eval::<i64>("[1, 2].sum()").expect(body), 3);
            }
            Some((other, _)) => faults.push(format!("{body}\n  gave {other:?}")),
            None => faults.push(format!("{body}\n  did not stop")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn steps() {
    assert_stopped(ENDLESS, ErrorKind::StepLimit, |engine| engine.set_max_steps(20_000));
}

#[test]
fn time() {
    assert_stopped(&[ENDLESS, WAITING].concat(), ErrorKind::Timeout, |engine| {
        engine.set_timeout(Duration::from_millis(20))
    });
}

#[test]
fn cancel() {
    assert_stopped(&[ENDLESS, WAITING].concat(), ErrorKind::Cancelled, |engine| engine);
}

#[test]
fn memory() {
    assert_stopped(GROWING, ErrorKind::MemoryLimit, |engine| engine.set_max_memory(1 << 20));
}

#[test]
fn depth() {
    assert_stopped(DEEP, ErrorKind::DepthLimit, |engine| engine.set_max_depth(100));
}

#[test]
fn host_resources_close_even_with_no_time_for_it() {
    let (mut engine, log) = engine();
    let closed = log.clone();
    engine.set_max_steps(50_000).set_close_timeout(Duration::ZERO).register_function("rows", move || {
        let closed = closed.clone();
        Stream::new(0i64..).on_close(move || closed.add("closed rows"))
    });
    for (script, count) in [
        ("try (var all = Resources.open(range(0, 2000).boxed().toList(), n -> open(\"r\"))) { while (true) {} }", 2000),
        ("void f(int n) { try (var r = rows()) { if (n > 1) f(n - 1); while (true) {} } } f(2000);", 2000),
        ("try (var r = open(\"r\"); var s = rows().onClose(() -> { while (true) {} })) { while (true) {} }", 2),
        ("Stream.of(1).flatMap(n -> rows()).forEach(n -> {});", 1),
        ("for (var n : Stream.of(1).flatMap(m -> rows())) {}", 1),
        ("drain(rows());", 1),
    ] {
        assert_eq!(failure(&engine, script).kind(), ErrorKind::StepLimit, "{script}");
        assert_eq!(log.take().len(), count, "{script}");
    }
}

#[test]
fn limits_cover_what_the_host_does_with_a_result() {
    let (mut engine, log) = engine();
    engine.set_max_steps(20_000);
    let endless = "Stream.generate(() -> 1).onClose(() -> log(\"closed\"))";
    assert_eq!(engine.eval::<Vec<i64>>(endless).unwrap_err().kind(), ErrorKind::StepLimit);
    let many = "range(0, 100).mapToObj(n -> range(0, 1000)).toList()";
    assert_eq!(engine.eval::<Vec<Vec<i64>>>(many).unwrap_err().kind(), ErrorKind::StepLimit);

    let mut stream: Stream<i64> = engine.eval(&format!("{endless}.filter(n -> n < 0)")).unwrap();
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::StepLimit);
    assert_eq!(log.take(), ["closed", "closed"]);

    let count: Function = engine.eval("n -> range(0, n).filter(m -> m >= 0).count()").unwrap();
    assert_eq!(count.call::<i64>((1 << 30,)).unwrap_err().kind(), ErrorKind::StepLimit);
    assert!((0..50).all(|_| count.call::<i64>((2000,)).is_ok()));
}

#[test]
fn cancel_ends_a_stream_that_is_being_read_and_nothing_later() {
    let engine = Engine::new();
    let mut stream: Stream<i64> = engine.eval("Stream.generate(() -> 1)").unwrap();
    assert!(stream.next().unwrap().is_ok());
    engine.cancel_handle().cancel();
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(engine.eval::<i64>("range(0, 10_000).boxed().sum()").unwrap(), 49_995_000);
}

#[test]
fn a_script_that_another_engine_calls_obeys_both() {
    let nest = |outer: &mut Engine, inner: Engine| {
        outer.register_function("run", move |text: String| inner.eval::<()>(&text));
        outer.eval::<String>("try { run(\"while (true) {}\"); } catch (RuntimeException e) { return e.getMessage(); }")
    };
    let mut limited = Engine::new();
    limited.set_max_steps(5000);
    assert_eq!(nest(&mut Engine::new(), limited.clone()).unwrap(), "the script passed its step limit of 5000");
    assert_eq!(nest(&mut limited, Engine::new()).unwrap_err().kind(), ErrorKind::StepLimit);
}
