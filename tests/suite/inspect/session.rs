//! Watching one input of a session, as the REPL does.

use std::sync::{Arc, Mutex};

use leat::Engine;
use leat::internal::inspect::Bounds;
use leat::internal::inspect::{Explainer, Look, Tracer};

#[test]
fn only_the_watched_input_is_seen() {
    let (mut engine, printed) = (Engine::new(), Arc::new(Mutex::new(String::new())));
    let sink = printed.clone();
    let mut session = engine.on_print(move |text| sink.lock().unwrap().push_str(text)).session();
    session.eval::<()>("var out = System.out; var doubled = Stream.of(21).map(x -> x * 2);").unwrap();

    let (tracer, explainer) = (Tracer::new(Bounds::default()), Explainer::default());
    let traced = session.prepare("traced", "doubled.forEach(out::println)").unwrap();
    session.enter(|cx| tracer.watch(cx, |cx| traced.run(cx, &[]))).unwrap();
    let explained = session.prepare("explained", "print(range(0, 3).sum())").unwrap();
    session.enter(|cx| explainer.watch(cx, |cx| explained.run(cx, &[]))).unwrap();
    session.eval::<()>("Stream.of(7).forEach(out::println);").unwrap();

    assert_eq!(*printed.lock().unwrap(), "3\n7\n");
    let (sources, look) = (session.sources(), Look::default());
    let (table, report) = (tracer.trace(&sources).table(look), explainer.render(&sources, look));
    assert!(table.contains("Stream.of(21).map(x -> x * 2).forEach(out::println)") && table.contains("│ 42"), "{table}");
    assert!(report.contains("range -> sum"), "{report}");
    assert!(!table.contains("Pipeline 2") && !report.contains("Pipeline 2"));
}
