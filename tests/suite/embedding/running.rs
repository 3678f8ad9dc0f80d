//! Scripts, variables, functions, sessions and errors.

use std::thread;

use leat::{CancelHandle, Engine, Error, ErrorKind, Function, Script, Session, Stream, Value, Variables};
use miette::Diagnostic;

use super::{failure, logging_engine};

#[test]
fn everything_crosses_threads() {
    fn shared<T: Send + Sync + 'static>() {}
    fn reported<T: std::error::Error + Diagnostic + Clone>() {}
    shared::<(Engine, Script, Session, Variables, Value, Function, Stream<i64>, CancelHandle, Error)>();
    reported::<Error>();

    let script = Engine::new().compile_with("sum", "int total = range(0, n).sum(); total", &["n"]).unwrap();
    let function: Function =
        Engine::new().eval("var calls = new AtomicInteger(); () -> calls.incrementAndGet()").unwrap();
    thread::scope(|scope| {
        for n in 1..5 {
            let (script, function) = (&script, &function);
            scope.spawn(move || {
                for _ in 0..100 {
                    let total: i64 = script.run_with(Variables::new().set("n", n).unwrap()).unwrap();
                    assert_eq!(total, n * (n - 1) / 2);
                    function.call::<()>(()).unwrap();
                }
            });
        }
    });
    assert_eq!(function.call::<i64>(()).unwrap(), 401);
}

#[test]
fn each_run_starts_afresh() {
    let script =
        Engine::new().compile("class C { static int n; } int next() { return ++C.n; } next() + next()").unwrap();
    assert_eq!([script.run::<i64>().unwrap(), script.run().unwrap()], [3, 3]);

    let (first, second) = (script.function("next").unwrap(), script.function("next").unwrap());
    assert_eq!([first.call::<i64>(()).unwrap(), first.call(()).unwrap(), second.call(()).unwrap()], [3, 4, 3]);
    assert_eq!(script.function("last").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn variables_go_in_and_come_out() {
    let text = "count++; seen.add(name); var greeting = \"hi \" + name;";
    let script = Engine::new().compile_with("greet", text, &["count", "seen", "name"]).unwrap();
    let mut variables = Variables::new();
    variables.set("count", 0).unwrap().set("seen", Vec::<String>::new()).unwrap();
    assert_eq!(script.run_with::<()>(&mut variables).unwrap_err().to_string(), "there is no variable `name`");
    for name in ["Ada", "Bo"] {
        script.run_with::<()>(variables.set("name", name).unwrap()).unwrap();
    }
    assert_eq!(variables.get::<i64>("count").unwrap(), 2);
    assert_eq!(variables.get::<Vec<String>>("seen").unwrap(), ["Ada", "Bo"]);
    assert_eq!(variables.get::<String>("greeting").unwrap(), "hi Bo");
    assert_eq!(variables.get::<i64>("greeting").unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn a_function_outlives_its_engine_and_takes_every_form() {
    for (text, expected) in [
        ("int base = 10; text -> base + text.length()", 14),
        ("String::length", 4),
        ("int size(String s) { return s.length(); } int twice(String s) { return 2 * size(s); } s -> twice(s)", 8),
        ("new Function<String, Integer>() { public Integer apply(String s) { return s.indexOf('a'); } }", 2),
    ] {
        let function: Function = Engine::new().eval(text).unwrap();
        assert_eq!(function.call::<i64>(("leat",)).unwrap(), expected, "{text}");
        assert_eq!(function.call::<i64>(vec![Value::new("leat").unwrap()]).unwrap(), expected, "{text}");
    }
    let identity: Function = Engine::new().eval("x -> x").unwrap();
    assert_eq!(identity.call::<()>((1, 2)).unwrap_err().exception_class(), Some("IllegalArgumentException"));
    assert_eq!(identity.call::<()>((u64::MAX,)).unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn a_function_that_needs_its_script_is_refused_by_another() {
    let engine = Engine::new();
    let apply: Function = engine.eval("f -> f.apply(1)").unwrap();
    let plain: Function = engine.eval("n -> n + 1").unwrap();
    let bound: Function = engine.eval("int next(int n) { return n + 1; } n -> next(n)").unwrap();
    assert_eq!(apply.call::<i64>((&plain,)).unwrap(), 2);
    assert_eq!(apply.call::<i64>((&bound,)).unwrap_err().exception_class(), Some("IllegalStateException"));

    let mut engine = engine;
    engine.register_function("next", move |n: i64| bound.call::<i64>((n,)));
    assert_eq!(engine.eval::<i64>("next(1)").unwrap(), 2);
}

#[test]
fn a_session_keeps_its_state_through_errors() {
    let mut session = Engine::new().session();
    session.eval::<()>("record P(int x) {} var all = [new P(1)]; int total() { return all.map(P::x).sum(); }").unwrap();
    let total: Function = session.eval("() -> total()").unwrap();
    assert_eq!(session.eval::<()>("all.add(").unwrap_err().kind(), ErrorKind::Compile);
    assert_eq!(session.eval::<()>("all.add(new P(2)); 1 / 0").unwrap_err().kind(), ErrorKind::Exception);
    assert_eq!(session.set("more", u64::MAX).unwrap_err().kind(), ErrorKind::Conversion);
    session.set("more", 4).unwrap().eval::<()>("all.add(new P(more))").unwrap();

    assert_eq!(session.call::<i64>("total", ()).unwrap(), 7);
    assert_eq!(session.get::<i64>("more").unwrap(), 4);
    assert_eq!(session.get::<i64>("less").unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(session.call::<i64>("more", ()).unwrap_err().kind(), ErrorKind::Conversion);
    drop(session);
    assert_eq!(total.call::<i64>(()).unwrap(), 7);
}

#[test]
fn scripts_keep_the_settings_that_they_were_made_with() {
    let mut engine = Engine::new();
    let before = engine.register_function("answer", || 1).compile("answer()").unwrap();
    let after = engine.register_function("answer", || 2).compile("answer()").unwrap();
    assert_eq!([before.run::<i64>().unwrap(), after.run().unwrap()], [1, 2]);
}

#[test]
fn an_error_has_a_kind_a_place_and_a_cause() {
    let (engine, log) = logging_engine();
    let error = failure(&engine, "log(1);\nmissing + 1");
    assert_eq!((error.kind(), error.line()), (ErrorKind::Compile, Some(2)));
    assert!(log.take().is_empty());

    let error = failure(&engine, "\n\nthrow new IllegalStateException(\"outer\", new IOException(\"inner\"));");
    assert_eq!(format!("{error:?}"), "script:3: IllegalStateException: outer (Exception)");
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "caused by IOException: inner");
    assert!(error.source_code().is_some());
    assert_eq!(error.labels().unwrap().next().unwrap().label(), Some("thrown here"));
}
