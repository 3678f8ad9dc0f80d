//! Scripts that try to get round the limits on steps and memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use leat::{HostType, Members};

use super::{check, engine};

#[test]
fn endless_work_meets_the_step_limit() {
    let scripts = [
        "Stream.generate(() -> 1).skip(Long.MAX_VALUE).findFirst()",
        "LongStream.range(0, Long.MAX_VALUE).filter(n -> n < 0).count()",
        "LongStream.range(0, Long.MAX_VALUE).parallel().anyMatch(n -> n < 0)",
        "range(0, 5000).map(n -> { for (;;) if (n < 0) return n; }).sum()",
        "new Random(1).ints().sum()",
        "var x = [1]; for (var i = 0; i < 99; i++) x = [x, x]; x.hashCode()",
        "var x = n -> true; for (var i = 0; i < 99; i++) x = x.and(x); x.test(1)",
        "var x = naturalOrder(); for (var i = 0; i < 99; i++) x = x.thenComparing(x); x.compare(1, 1)",
        "var set = new HashSet(); for (var i = 0; i < 5000; i++) set.add([i, -31 * i]);",
        "var a = \"a\".repeat(1_000_000); for (var i = 0; i < 100; i++) a.compareTo(a);",
        "void f() { try { f(); } finally { f(); } } f()",
    ];
    check(engine().set_max_steps(50_000), scripts.map(|script| (script, "StepLimit")));
}

#[test]
fn close_handlers_cannot_keep_a_halted_script_alive() {
    let scripts = [
        "void f() { try (var r = () -> f()) { f(); } } f()",
        "class R implements AutoCloseable { void close() { try (var a = new R(); var b = new R()) {} } } new R().close()",
        "void f() { Stream.of(1).onClose(() -> f()).onClose(() -> f()).close(); } f()",
        "void f() { Stream.of(1).onComplete(e -> f()).onComplete(e -> f()).count(); } f()",
        "void f() { Stream.of(1).onComplete(e -> { f(); f(); }).iterator(); } for (;;) f();",
        "void f() { try (var r = () -> range(0, 2).parallel().forEach(n -> f())) { f(); } } f()",
    ];
    check(engine().set_max_steps(50_000), scripts.map(|script| (script, "StepLimit")));
}

#[test]
fn a_resource_of_the_hosts_is_closed_after_the_scripts_handlers_have_used_up_their_time() {
    struct Counted(Arc<AtomicU32>);

    impl HostType for Counted {
        const NAME: &str = "Counted";

        fn describe(members: &mut Members<Self>) {
            members.method("close", |counted: &Counted| _ = counted.0.fetch_add(1, Relaxed));
        }
    }

    let (mut engine, closed) = (engine(), Arc::new(AtomicU32::new(0)));
    let counter = closed.clone();
    engine.set_max_steps(50_000).register_function("open", move || Counted(counter.clone()));
    let script = "
        var s = Stream.empty();
        for (var i = 0; i < 1000; i++) { var r = open(); s = Stream.concat(s, Stream.empty().onClose(r::close)); }
        void f(n) { try (var r = open(); var endless = () -> { for (;;) {} }) { if (n > 1) f(n - 1); } }
        try (s) { f(1000); }";
    check(&engine, [(script, "StepLimit")]);
    assert_eq!(closed.load(Relaxed), 2000);

    let listed = "try (var all = Resources.open(range(0, 1000), n -> n % 2 == 0 ? open() : n)) { for (;;) {} }";
    check(&engine, [(listed, "StepLimit")]);
    assert_eq!(closed.load(Relaxed), 2500);
}

#[test]
fn waiting_meets_the_time_limit() {
    let scripts = [
        "Thread.sleep(Long.MAX_VALUE)",
        "var lock = new Object(); range(0, 100).parallel().forEach(n -> { synchronized (lock) { for (;;) {} } })",
        "var map = new ConcurrentHashMap(); range(0, 100).parallel().forEach(n -> map.compute(1, (k, v) -> { for (;;) {} }))",
    ];
    check(engine().set_timeout(Duration::from_millis(50)), scripts.map(|script| (script, "Timeout")));
}

/// Each value takes 50 kB at least, so a hundred are well past the limit.
#[test]
fn all_that_a_script_keeps_counts_as_memory() {
    let captures = Vec::from_iter((0..4000).map(|number| format!("v{number}"))).join(", ");
    let declarations = format!(
        "var text = \"a\".repeat(50_000); var list = range(0, 4000).toList();
        var groups = Pattern.compile(\"()\".repeat(300));
        var plan() {{ var s = Stream.of(1, 2); for (var i = 0; i < 1000; i++) s = s.skip(0).distinct(); return s; }}
        var parts() {{ var s = Stream.empty(); for (var i = 0; i < 500; i++) s = Stream.concat(s, range(0, 1)); return s; }}
        var started(iterator) {{ iterator.hasNext(); return iterator; }}
        var closure({captures}) {{ return () -> [{captures}]; }}"
    );
    let closure = format!("closure({})", vec!["1"; 4000].join(", "));
    let script = |value| {
        let declarations = if value == closure { &declarations } else { declarations.rsplit_once('\n').unwrap().0 };
        (format!("{declarations} var all = []; while (all.size() < 100) all.add({value}); 0"), "MemoryLimit")
    };
    let values = super::lines(include_str!("heavy.txt")).chain([closure.as_str()]);
    let engine = engine().set_max_memory(2 << 20).clone();
    check(&engine, [(script("1").0, "0")]);
    check(&engine, values.map(script));
}

#[test]
fn a_large_copy_is_noticed_at_once() {
    let script = "
        var list = new ArrayList(range(0, 20_000).toList()); var all = [];
        while (all.size() < 20) { all.add(Stream.of(list.toArray())); list.set(0, 1); }";
    check(engine().set_max_memory(2 << 20), [(script, "MemoryLimit")]);
}
