//! Watching one input of a session, as the REPL does.

use std::sync::{Arc, Mutex};

use leat::inspect::{Explainer, Look, Tracer};
use leat::{Engine, RunOptions};

#[test]
fn only_the_watched_input_is_seen() {
    let (mut engine, printed) = (Engine::new(), Arc::new(Mutex::new(String::new())));
    let sink = printed.clone();
    let mut session = engine.on_print(move |text| sink.lock().unwrap().push_str(text)).session();
    session.eval::<()>("var out = System.out; var doubled = Stream.of(21).map(x -> x * 2);").unwrap();

    let (tracer, explainer) = (Tracer::default(), Explainer::default());
    let traced = session.prepare("traced", "doubled.forEach(out::println)").unwrap();
    session.enter(&RunOptions::new().trace(&tracer), |cx| traced.run(cx, &[])).unwrap();
    session.eval_with_options::<()>("print(range(0, 3).sum())", &RunOptions::new().explain(&explainer)).unwrap();
    session.eval::<()>("Stream.of(7).forEach(out::println);").unwrap();

    assert_eq!(*printed.lock().unwrap(), "3\n7\n");
    let (table, report) = (tracer.trace().table(Look::default()), explainer.report(Look::default()));
    assert!(table.contains("Stream.of(21).map(x -> x * 2).forEach(out::println)") && table.contains("│ 42"), "{table}");
    assert!(report.contains("range -> sum"), "{report}");
    assert!(!table.contains("Pipeline 2") && !report.contains("Pipeline 2"));
}

#[test]
fn a_trace_neither_takes_the_output_of_other_runs_nor_stops_them() {
    let (mut engine, printed) = (Engine::new(), Arc::new(Mutex::new(String::new())));
    let sink = printed.clone();
    let other = engine.on_print(move |text| sink.lock().unwrap().push_str(text)).compile(r#"print("other")"#).unwrap();
    engine.register_function("other", move || other.run::<()>());
    let (script, tracer) =
        (engine.compile(r#"print("own"); other(); Stream.iterate(0, n -> n).count()"#), Tracer::default());
    let mut reading: leat::Stream<i64> = engine.eval("Stream.of(1, 2)").unwrap();
    assert_eq!(reading.next().unwrap().unwrap(), 1);

    assert!(script.unwrap().show(&RunOptions::new().trace(&tracer)).is_err() && tracer.has_stopped_script());
    assert_eq!((&*tracer.trace().output, &**printed.lock().unwrap()), ("own\n", "other\n"));
    assert_eq!(reading.next().unwrap().unwrap(), 2);
}

#[test]
fn a_value_is_shown_as_the_repl_shows_it() {
    let show = |text| Engine::new().compile(text).unwrap().show(&RunOptions::new()).unwrap();
    assert_eq!(
        [show("new int[] {1}"), show("null"), show("var a = 1;")],
        [Some("[1]".into()), Some("null".into()), None]
    );
}
