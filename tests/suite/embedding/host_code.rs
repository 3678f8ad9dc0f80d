//! Host functions and types, their errors and their panics.

use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use leat::{Engine, Error, ErrorKind, Function, HostType, Members, Stream, Value};

use super::{failure, logging_engine, show};

#[test]
fn closures_take_typed_arguments() {
    let mut engine = Engine::new();
    engine
        .register_function("none", || ())
        .register_function("six", |a: u8, b: f64, c: bool, d: char, e: String, f: Option<Vec<i32>>| {
            format!("{a} {b} {c} {d} {e} {f:?}")
        })
        .register_pure_function("square", |n: i64| n * n);
    assert_eq!(show(&engine, "none()"), "null");
    assert_eq!(show(&engine, "six(1, 2, true, 'd', \"e\", [6])"), "1 2 true d e Some([6])");
    assert_eq!(show(&engine, "[1, 2].map(square).toList()"), "[1, 4]");
    assert_eq!(show(&engine, "range(0, 5000).parallel().map(n -> square(n)).sum()"), "41654167500");
    assert_eq!(show(&engine, "int square(int n) { return 0; } square(3)"), "0");
    assert_eq!(failure(&engine, "square(\"3\")").to_string(), "ClassCastException: expected Integer, found String");
    assert_eq!(failure(&engine, "square(1, 2)").exception_class(), Some("IllegalArgumentException"));
    assert_eq!(failure(&engine, "sqare(1)").kind(), ErrorKind::Compile);
}

#[test]
fn a_function_that_is_not_pure_is_called_just_as_written() {
    let (mut engine, log) = logging_engine();
    let seen = log.clone();
    engine.register_function("note", move |n: i64| {
        seen.add(n.to_string());
        n
    });
    assert_eq!(show(&engine, "range(0, 100_000).map(n -> note(n)).anyMatch(n -> n == 2)"), "true");
    assert_eq!(log.take(), ["0", "1", "2"]);
}

#[test]
fn a_pure_function_runs_in_batches_and_fails_in_its_place() {
    let (mut engine, log) = logging_engine();
    let seen = log.clone();
    engine.register_pure_function("parse", move |text: String| {
        seen.add(&text);
        text.parse::<i64>()
    });
    engine.register_pure_function("invert", |n: i64| 1000i64.checked_div(n).ok_or("zero"));
    assert_eq!(show(&engine, "range(0, 10_000).map(n -> n + parse(\"1\")).sum()"), "50005000");
    assert!(log.take().len() < 1000);

    assert_eq!(show(&engine, "range(-500, 500).filter(n -> n != 0).map(n -> invert(n)).sum()"), "-2");
    assert_eq!(
        failure(&engine, "range(-500, 500).map(n -> invert(n)).forEach(log)").to_string(),
        "RuntimeException: zero"
    );
    assert_eq!(log.take().len(), 500);
}

#[test]
fn a_hosts_error_is_an_exception_and_then_the_source() {
    let mut engine = Engine::new();
    engine.register_function("parse", |text: String| text.parse::<i64>());
    engine.register_function("raise", |class: String| Err::<(), _>(Error::exception(&class, "no")));
    let error = failure(&engine, "\n[\"1\", \"x\"].map(parse).toList()");
    assert_eq!(
        (error.to_string().as_str(), error.line()),
        ("RuntimeException: invalid digit found in string", Some(2))
    );
    assert!(std::error::Error::source(&error).unwrap().is::<ParseIntError>());

    let caught = "try { raise(\"NoSuchFileException\"); } catch (IOException e) { return e.getMessage(); }";
    assert_eq!(show(&engine, caught), "no");
    assert_eq!(failure(&engine, "raise(\"Unheard\")").exception_class(), Some("RuntimeException"));
}

#[test]
fn an_exception_passes_through_host_code_unchanged() {
    let mut engine = Engine::new();
    engine.register_function("twice", |f: Function, x: Value| f.call::<Value>((f.call::<Value>((x,))?,)));
    assert_eq!(show(&engine, "int k = 3; int scale(int n) { return k * n; } twice(n -> scale(n), 1)"), "9");
    let script = "class Mine extends Exception {} var mine = new Mine();
        try { twice(n -> { throw mine; }, 1); } catch (Mine e) { return e == mine; }";
    assert_eq!(show(&engine, script), "true");
    assert_eq!(
        failure(&engine, "var f(n) { return twice(m -> f(m), n); } f(1)").exception_class(),
        Some("StackOverflowError")
    );
}

struct Counter(AtomicI64);

impl HostType for Counter {
    const NAME: &'static str = "Counter";

    fn describe(members: &mut Members<Self>) {
        members
            .constructor(|| Counter(0.into()))
            .constructor(|start: i64| Counter(start.into()))
            .function("sum", |all: Vec<Arc<Counter>>| all.iter().map(|counter| counter.0.load(Relaxed)).sum::<i64>())
            .field("value", |counter| counter.0.load(Relaxed))
            .method("add", |counter: &Counter| _ = counter.0.fetch_add(1, Relaxed))
            .method("add", |counter: &Counter, step: i64| _ = counter.0.fetch_add(step, Relaxed))
            .method("toString", |counter: &Counter| format!("<{:?}>", counter.0));
    }
}

#[test]
fn host_types_have_constructors_methods_and_fields() {
    let mut engine = Engine::new();
    engine.register_type::<Counter>();
    for (script, expected) in [
        ("Counter c = new Counter(); c.add(); c.add(4); c.value + c.value()", "10"),
        ("[1, 2].map(Counter::new).toList()", "[<1>, <2>]"),
        ("[new Counter(3)].map(Counter::value).toList()", "[3]"),
        ("Counter.sum([new Counter(1), new Counter(2)])", "3"),
        ("[new Counter(), 1].map(x -> x instanceof Counter).toList()", "[true, false]"),
        ("var c = new Counter(); range(0, 5000).parallel().forEach(n -> c.add()); c", "<5000>"),
    ] {
        assert_eq!(show(&engine, script), expected, "{script}");
    }
    assert!(failure(&engine, "new Counter().ad()").to_string().contains("`ad`"));
    assert_eq!(failure(&Engine::new(), "new Counter()").kind(), ErrorKind::Compile);
}

#[test]
fn a_host_value_is_shared_and_released() {
    let counter = Arc::new(Counter(0.into()));
    let bump: Function = Engine::new().eval("(a, b) -> { a.add(); return a == b && a.equals(b) ? a : null; }").unwrap();
    let back: Arc<Counter> = bump.call((counter.clone(), counter.clone())).unwrap();
    assert!(Arc::ptr_eq(&back, &counter));
    assert_eq!((counter.0.load(Relaxed), Arc::strong_count(&counter)), (1, 2));
}

#[test]
fn host_resources_close_in_reverse() {
    let (engine, log) = logging_engine();
    failure(&engine, r#"try (var a = open("a"); var b = open("b")) { log(a instanceof AutoCloseable); 1 / 0; }"#);
    assert_eq!(log.take(), ["true", "closed b", "closed a"]);
}

#[test]
fn a_panic_ends_the_run_and_resources_close() {
    let (mut engine, log) = logging_engine();
    engine
        .set_threads(3)
        .register_function("boom", || -> i64 { panic!("boom") })
        .register_function("booms", || Stream::new((0..).map(|n: i64| if n < 3 { n } else { panic!("{}", "boom") })))
        .register_function("closing", || Stream::new([1]).on_close(|| panic!("boom")))
        .on_print(|_| panic!("boom"));
    let mut session = engine.session();
    for body in [
        "boom();",
        "booms().toList();",
        "try (var s = closing()) {}",
        "range(0, 100_000).parallel().map(n -> n == 90_000 ? boom() : n).sum();",
        "[2, 1].sorted((a, b) -> boom()).toList();",
        "print(1);",
        "System.out.println(1);",
    ] {
        let script = format!("try (var r = open(\"r\")) {{ {body} }} catch (Throwable e) {{ log(e); }}");
        let error = session.eval::<()>(&script).expect_err(body);
        assert_eq!(
            (error.kind(), error.to_string().as_str()),
            (ErrorKind::HostPanic, "the host panicked: boom"),
            "{body}"
        );
        assert_eq!(log.take(), ["closed r"], "{body}");
    }
    assert_eq!(session.eval::<i64>("range(0, 100_000).parallel().count()").unwrap(), 100_000);
}

#[test]
fn a_panic_in_a_destructor_reaches_the_host_and_spoils_nothing() {
    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("boom");
        }
    }

    impl HostType for Bomb {
        const NAME: &'static str = "Bomb";

        fn describe(_: &mut Members<Self>) {}
    }

    let mut engine = Engine::new();
    engine.register_function("bomb", || Bomb).set_max_depth(20);
    let text = "int dive(int n, boolean armed) { if (n > 0) return dive(n - 1, armed); if (armed) bomb(); return 1; }";
    let dive = engine.compile(text).unwrap().function("dive").unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| dive.call::<i64>((12, true)))).is_err());
    assert_eq!(dive.call::<i64>((12, false)).unwrap(), 1);
}
