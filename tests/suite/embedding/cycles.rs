//! Values that hold each other are freed, and nothing that can still be reached is touched.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use leat::{Engine, ErrorKind, Function, HostType, Members, Value};

use super::{failure, logging_engine, show};

struct Token;

impl HostType for Token {
    const NAME: &'static str = "Token";

    fn describe(_: &mut Members<Self>) {}
}

/// An engine whose `token()` gives an object, and that object, whose count shows whether a script still holds it.
fn engine_with_token() -> (Engine, Arc<Token>) {
    let (mut engine, token) = (Engine::new(), Arc::new(Token));
    let handed = Arc::downgrade(&token);
    engine.register_function("token", move || handed.upgrade());
    (engine, token)
}

const DECLARATIONS: &str = "
    class Box { Object link; Object load; Object get() { return link; } }
    record Pair(Object first, Object second) {}
    var with(container, change) { change.accept(container); return container; }";

/// Each makes a cycle through `b`, a `Box`, when it is stored in `b.link`.
const LINKS: &[&str] = &[
    "b",
    "() -> b",
    "b::get",
    "new Pair(1, b)",
    "new Object[] {b}",
    "new Object() { Object held = b; }",
    "new RuntimeException() { Object held = b; }",
    "[b]",
    "List.of(b).subList(0, 1).reversed()",
    "new ArrayDeque([b])",
    "new PriorityQueue((x, y) -> b.hashCode())",
    "Set.of(b)",
    "Map.of(1, b).values()",
    "new TreeMap(Map.of(1, b)).headMap(5)",
    "new TreeSet(Comparator.comparing(x -> b.hashCode()))",
    "new ConcurrentHashMap(Map.of(b, 1))",
    "Map.entry(1, b)",
    "new HashMap(Map.of(1, b)).entrySet().iterator().next()",
    "Optional.of(b)",
    "new AtomicReference(b)",
    "[b].iterator()",
    "[b].listIterator()",
    "[b].spliterator()",
    "Collections.enumeration([b])",
    "Comparator.comparing(x -> b).reversed()",
    "Function.identity().andThen(x -> b)",
    "Stream.builder().add(b)",
    "Stream.of(b)",
    "Set.of(b).stream()",
    "Stream.generate(() -> b)",
    "Stream.iterate(b, x -> x)",
    "Stream.concat(Stream.of(1), Stream.of(1).map(x -> b))",
    "Stream.of(1).onClose(() -> b)",
    "Stream.of(1).onComplete(failure -> b)",
    "Stream.of(1).onComplete(failure -> b).iterator()",
    "Stream.of(1).gather(Gatherers.scan(() -> b, (x, y) -> x))",
    "with(Stream.of(1, 2).map(x -> b).distinct().iterator(), Iterator::hasNext)",
    "with(Stream.of(1, 2).mapMulti((x, out) -> out.accept(b)).iterator(), Iterator::hasNext)",
    "with(Stream.of(1).flatMap(x -> Stream.of(b, b).onClose(() -> b.get())).iterator(), Iterator::hasNext)",
    "groupingBy(x -> 1, mapping(x -> b, toList()))",
    "teeing(toMap(x -> 1, x -> b), counting(), (x, y) -> x).accumulator()",
    "reducing(b, (x, y) -> x).supplier().get()",
    "Gatherer.ofSequential(() -> b, (state, x, out) -> true)",
];

/// Each closes a cycle that holds `load`, by another kind of store.
const STORES: &[&str] = &[
    "var xs = [load]; xs.add(xs);",
    "var xs = [load, 0]; xs[1] = xs;",
    "var xs = [load]; xs.addAll([xs]);",
    "var xs = [load]; xs.replaceAll(x -> [x, xs]);",
    "var xs = new LinkedList([load]); xs.addFirst(xs);",
    "var xs = new Object[] {load, 0}; xs[1] = xs;",
    "var xs = new Object[2]; Arrays.fill(xs, new Pair(load, xs));",
    "var xs = new Object[1]; System.arraycopy(new Object[] {new Pair(load, xs)}, 0, xs, 0, 1);",
    "var map = new HashMap(); map.put(load, map);",
    "var map = new TreeMap(); map.computeIfAbsent(1, key -> [load, map]);",
    "var map = new HashMap(); map.put(load, 0); for (var entry : map.entrySet()) entry.setValue(map);",
    "var map = new HashMap(); map.put(load, 0); map.replaceAll((key, value) -> map);",
    "var set = new HashSet(); set.add(() -> [load, set]);",
    "var atomic = new AtomicReference(); atomic.updateAndGet(old -> [load, atomic]);",
    "var builder = Stream.builder(); builder.add(load).add(builder);",
    "var stream = Stream.of(load); stream.onClose(() -> stream);",
    "Function step = null; step = n -> n == 0 ? load : step.apply(n - 1); step.apply(3);",
    "var first = new RuntimeException() { Object held = load; }; first.addSuppressed(new Exception(first));",
    "var xs = [new Box()]; xs.forEach(b -> { b.load = load; b.link = xs; });",
    "range(0, 64).parallel().forEach(n -> { var b = new Box(); b.load = load; b.link = b; });",
    "var head = new Box(); var last = head; head.load = load;
     for (int i = 0; i < 20_000; i++) { var next = new Box(); last.link = [next]; last = next; } last.link = head;",
];

fn makers() -> impl Iterator<Item = String> {
    let linked = LINKS.iter().map(|link| format!("var b = new Box(); b.load = load; b.link = {link};"));
    linked.chain(STORES.iter().map(|store| (*store).to_owned()))
}

#[test]
fn cycles_are_freed_when_their_run_ends() {
    let leaks = makers().filter(|maker| {
        let (engine, token) = engine_with_token();
        engine.eval::<()>(&format!("{DECLARATIONS} void make(load) {{ {maker} }} make(token());")).expect(maker);
        Arc::strong_count(&token) > 1
    });
    assert_eq!(Vec::from_iter(leaks), [""; 0]);
}

#[test]
fn cycles_are_freed_before_the_memory_limit_is_declared() {
    let mut engine = Engine::new();
    engine.set_max_memory(8 << 20).set_threads(2);
    let stopped = makers().filter(|maker| !maker.contains("20_000")).filter(|maker| {
        let rounds = "for (int i = 0; i < 100; i++) make(\"x\".repeat(200_000));";
        engine.eval::<()>(&format!("{DECLARATIONS} void make(load) {{ {maker} }} {rounds}")).is_err()
    });
    assert_eq!(Vec::from_iter(stopped), [""; 0]);

    let kept = "var all = []; while (true) { var xs = [\"x\".repeat(1000)]; xs.add(xs); all.add(xs); }";
    assert_eq!(failure(&engine, kept).kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_session_without_a_limit_stays_small_over_many_short_calls() {
    let mut session = Engine::new().session();
    session.eval::<()>("void make() { var xs = [new byte[10_000]]; xs.add(xs); }").unwrap();
    (0..10_000).for_each(|_| session.call::<()>("make", ()).unwrap());
    assert!(session.memory() < 20 << 20, "{}", session.memory());
}

#[test]
fn what_the_host_or_another_script_holds_is_left_whole() {
    let (engine, token) = engine_with_token();
    let ring: Value = engine.eval("var ring = [token(), 7]; ring.add([ring]); ring").unwrap();
    let mut session = engine.session();
    session.set("ring", ring).unwrap();
    assert_eq!(session.eval::<i64>("ring[2][0][2][0][1]").unwrap(), 7);

    // The cycle has outlived the run that made it, so later runs take turns to look at it.
    drop(session);
    assert!((0..200_000).any(|_| engine.eval::<()>("").is_ok() && Arc::strong_count(&token) == 1));
}

#[test]
fn a_close_handler_finds_its_cycle_whole() {
    let (engine, log) = logging_engine();
    let script = "
        class Reader {
            List names = [\"a\"];
            Iterator rows = Stream.of(1).flatMap(n -> Stream.of(1, 2).onClose(() -> log(names))).iterator();
        }
        new Reader().rows.next()";
    assert_eq!(show(&engine, script), "1");
    assert_eq!(log.take(), ["[a]"]);
}

#[test]
fn a_ring_that_one_thread_walks_survives_the_collections_of_another() {
    let script = "
        record Hop(Object to) {}
        class Node { Hop next; }
        Node ring() { var a = new Node(); var b = new Node(); a.next = new Hop(b); b.next = new Hop(a); return a; }
        void walk() { var at = ring(); for (int i = 0; i < 20_000; i++) at = at.next.to(); }
        void litter() { var xs = [new byte[20_000]]; xs.add(xs); }
        [() -> walk(), () -> litter()]";
    let functions: Vec<Function> = Engine::new().set_max_memory(200_000).eval(script).unwrap();
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Relaxed) {
                drop(functions[1].call::<()>(()))
            }
        });
        let walked = (0..20).try_for_each(|_| functions[0].call::<()>(()));
        is_done.store(true, Relaxed);
        walked.unwrap();
    });
}
