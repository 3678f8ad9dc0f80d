//! A run takes only its share of threads, stack and descriptors, and never holds another past its limits.

use std::sync::mpsc::channel;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;
use std::time::Duration;

use leat::{Engine, ErrorKind, Function};

use super::{failure, show};

/// The most threads, apart from the caller's, that are in `note()` at once.
fn threads_of(engine: &mut Engine, script: &str) -> usize {
    let (counts, caller) = (Arc::new(Mutex::new((0, 0))), thread::current().id());
    let noted = counts.clone();
    let count = move |change: isize| {
        let (now, most) = &mut *noted.lock().unwrap();
        *now += if thread::current().id() == caller { 0 } else { change };
        *most = *now.max(most);
    };
    engine.register_function("callBack", |f: Function| f.call::<()>(())).register_function("note", move || {
        count(1);
        thread::sleep(Duration::from_millis(20));
        count(-1);
    });
    let spread =
        "void spread(f) { range(0, 8).gather(mapConcurrent(8, n -> { note(); f.run(); return n; })).toList(); }";
    engine.eval::<()>(&format!("{spread} {script}")).unwrap();
    counts.lock().unwrap().1 as usize
}

#[test]
fn map_concurrent_starts_no_more_threads_than_it_may() {
    let (flat, nested) = ("spread(() -> {})", "spread(() -> callBack(() -> spread(() -> {})))");
    assert!((2..=8).contains(&threads_of(&mut Engine::new(), flat)));
    assert_eq!(threads_of(Engine::new().set_threads(1), flat), 0);
    assert!((1..=3).contains(&threads_of(Engine::new().set_threads(1).set_max_threads(3), flat)));
    assert!((1..=5).contains(&threads_of(Engine::new().set_max_threads(5), nested)));
}

#[test]
fn the_pool_obeys_the_thread_limit_too() {
    let parallel = "range(0, 32).boxed().toList().parallelStream().forEach(n -> note())";
    assert_eq!(threads_of(Engine::new().set_threads(4).set_max_threads(0), parallel), 0);
    assert!(threads_of(Engine::new().set_threads(4).set_max_threads(1), parallel) <= 1);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.csv"), format!("n\n{}", "1\n".repeat(600_000))).unwrap();
    let mut engine = Engine::new();
    engine.set_threads(4).set_max_threads(0).set_working_folder(&folder).unwrap().allow_read(&folder).unwrap();
    assert_eq!(show(&engine, r#"csv("a.csv").mapToLong(r -> r.n).sum()"#), "600000");
}

#[test]
fn stacks_count_as_memory() {
    let mut engine = Engine::new();
    engine.set_max_memory(1 << 20).register_function("callBack", |f: Function| f.call::<()>(()));
    for call in ["down([n]);", "callBack(() -> down(n));"] {
        assert_eq!(failure(&engine, &format!("void down(n) {{ {call} }} down(0)")).kind(), ErrorKind::MemoryLimit);
    }
    let shallow =
        "var down(n) { return n == 0 ? [] : down(n - 1); } range(0, 2000).mapToObj(n -> down(30)).forEach(x -> {}); 1";
    assert_eq!(show(&engine, shallow), "1");
}

#[test]
fn a_run_opens_no_more_files_than_it_may() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), "text").unwrap();
    let mut engine = Engine::new();
    engine.set_max_open_files(10).on_warning(drop).set_working_folder(&folder).unwrap().allow_write(&folder).unwrap();
    for open in ["lines(\"a\")", "new FileReader(\"a\")", "new PrintWriter(\"b\")", "new Scanner(Path.of(\"a\"))"] {
        let hoard =
            format!("var all = []; try {{ while (true) all.add({open}); }} catch (IOException e) {{ all.add(e); }}");
        let shown = show(&engine, &format!("{hoard} all.size() - 1 + \" \" + all.getLast().getMessage()"));
        assert!(shown.starts_with("10 ") && shown.contains("Too many open files: the limit is 10"), "{shown}");

        let closed = format!("var all = []; for (int i = 0; i < 50; i++) try (var f = {open}) {{ all.add(f); }} 1");
        let in_cycles = format!("for (int i = 0; i < 50; i++) {{ var xs = [{open}]; xs.add(xs); }} 1");
        assert_eq!([closed, in_cycles].map(|script| show(&engine, &script)), ["1", "1"]);
    }
}

/// Runs `second` while `first` is stuck in host code on this many threads, which are let go only afterwards.
fn while_stuck(threads: usize, first: &'static str, second: &'static str) -> Result<String, ErrorKind> {
    let (mut engine, gate) = (Engine::new(), Arc::new(Barrier::new(threads + 1)));
    let wait = |gate: Arc<Barrier>| move || (0..2).for_each(|_| _ = gate.wait());
    let (in_print, in_function) = (wait(gate.clone()), wait(gate.clone()));
    engine.set_threads(threads).register_function("stick", in_function);
    engine.on_print(move |text| text.starts_with("stick").then(&in_print).unwrap_or_default());
    let (mut hurried, (sender, receiver)) = (engine.clone(), channel());
    let stuck = thread::spawn(move || engine.eval::<()>(first));
    gate.wait();
    thread::spawn(move || sender.send(hurried.set_timeout(Duration::from_secs(1)).eval::<String>(second)));
    let outcome = receiver.recv_timeout(Duration::from_secs(30));
    gate.wait();
    stuck.join().unwrap().unwrap();
    outcome.expect("the second run waits for the first").map_err(|error| error.kind())
}

#[test]
fn a_run_does_not_wait_for_a_pool_that_another_has() {
    let sum = "\"\" + range(0, 100).parallel().boxed().map(n -> n + 1).reduce(0, Integer::sum)";
    assert_eq!(while_stuck(3, "range(0, 3).parallel().forEach(n -> stick())", sum), Ok("5050".into()));
}

#[test]
fn waiting_for_the_console_meets_the_time_limit() {
    for second in
        ["print(1); \"\"", "System.err.printf(\"a\"); \"\"", "new PrintWriter(System.out, true).println(1); \"\""]
    {
        assert_eq!(while_stuck(1, "print(\"stick\")", second), Err(ErrorKind::Timeout), "{second}");
    }
    assert_eq!(while_stuck(1, "print(\"stick\")", "Thread.sleep(1); \"awake\""), Ok("awake".into()));
}

#[test]
fn a_dropped_writer_leaves_its_text_to_the_run_that_has_the_console() {
    let (mut engine, gate) = (Engine::new(), Arc::new(Barrier::new(2)));
    let (printed, receiver) = channel();
    let stuck = gate.clone();
    engine.on_print(move |text| {
        printed.send(text.to_owned()).unwrap();
        (0..2).filter(|_| text == "first\n").for_each(|_| _ = stuck.wait());
    });
    let mut session = engine.session();
    session.eval::<()>("var out = new PrintWriter(System.out); out.print(\"second\");").unwrap();
    thread::scope(|scope| {
        scope.spawn(|| engine.eval::<()>("print(\"first\")").unwrap());
        gate.wait();
        drop(session);
        gate.wait();
    });
    assert_eq!(Vec::from_iter(receiver.try_iter()), ["first\n", "second"]);
}
