//! What the Java dialect does that the recorded cases cannot show: it depends on the threads, or on the host.

use std::sync::{Arc, Mutex};

use leat::internal::exec::{Event, Observer, Probe, Settings};
use leat::internal::optimize::Outline;
use leat::internal::pipeline::{Contents, Source};
use leat::internal::value::Ctx;
use leat::{Dialect, Engine};

fn engine(dialect: Dialect, threads: usize) -> Engine {
    let mut engine = Engine::new();
    engine.set_dialect(dialect).set_threads(threads);
    engine
}

/// The expected trees are JDK 25's, with a common pool of one thread and of three.
#[test]
fn a_parallel_reduction_has_the_jdks_tree() {
    let trees = [
        ("IntStream.range(0, 10).boxed()", "((01 (2 34)) (56 (7 89)))", "(((0 1) (2 (3 4))) ((5 6) (7 (8 9))))"),
        ("Stream.iterate(0, n -> n < 10, n -> n + 1)", "((01234 (56 789)) )", "((((0 1) (2 34)) ((5 6) (7 89))) )"),
        ("new HashSet<>(List.of(1, 2, 3, 9, 14)).stream()", "((123 ) (9 14))", "((123 ) (9 14))"),
        ("Stream.of(3, 1, 3, 2).distinct()", "((3 (1 2)) )", "((3 (1 2)) )"),
    ];
    for (source, few, more) in trees {
        let script = format!(r#"{source}.parallel().reduce("", (a, b) -> a + b, (a, b) -> "(" + a + " " + b + ")")"#);
        for (threads, tree) in [(1, few), (2, few), (4, more)] {
            assert_eq!(engine(Dialect::Java, threads).eval::<String>(&script).unwrap(), tree, "{source} on {threads}");
        }
    }
}

#[test]
fn for_each_is_out_of_order_even_on_one_thread() {
    let script = "var seen = new ArrayList<Integer>(); IntStream.range(0, 10).parallel().forEach(seen::add); seen";
    let mut seen: Vec<i64> = engine(Dialect::Java, 1).eval(script).unwrap();
    assert!(!seen.is_sorted(), "{seen:?}");
    seen.sort_unstable();
    assert_eq!(seen, Vec::from_iter(0..10));
}

#[test]
fn a_long_source_is_split_without_being_held() {
    let mut engine = engine(Dialect::Java, 2);
    engine.set_max_memory(4 << 20);
    let script = "IntStream.iterate(0, n -> n < 600_000, n -> n + 1).parallel().filter(n -> n % 2 == 0).count()";
    assert_eq!(engine.eval::<i64>(script).unwrap(), 300_000);
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl Observer for Log {
    fn begin(&self, _: &mut Ctx, _: Outline, _: Option<Source>) -> Option<Arc<dyn Probe>> {
        Some(Arc::new(self.clone()))
    }
}

impl Probe for Log {
    fn record(&self, _: &mut Ctx, event: Event) {
        self.0.lock().unwrap().push(match event {
            Event::Split { whole, part, size } => format!("split {part} of {whole}: {}", size.unwrap()),
            Event::Leaf { part, result: Contents::Value(result) } => format!("leaf {part}: {result:?}"),
            Event::Combined { whole, left, right, result: Contents::Value(result) } => {
                format!("{left}+{right}={whole}: {result:?}")
            }
            _ => return,
        });
    }
}

#[test]
fn an_observer_sees_splits_leaves_and_combinations() {
    let events = |dialect| {
        let (mut engine, log) = (engine(dialect, 2), Log::default());
        engine.change_service(|settings: &mut Settings| settings.observer = Some(Arc::new(log.clone())));
        assert_eq!(engine.eval::<i64>("IntStream.of(1, 2, 4).parallel().sum()").unwrap(), 7);
        let mut events = log.0.lock().unwrap().clone();
        events.sort();
        events.join(", ")
    };
    assert_eq!(
        events(Dialect::Java),
        "1+2=0: 7, 3+4=2: 6, leaf 1: 1, leaf 3: 2, leaf 4: 4, \
         split 1 of 0: 1, split 2 of 0: 2, split 3 of 2: 1, split 4 of 2: 1"
    );
    assert_eq!(
        events(Dialect::Leat),
        "0+3=0: 7, 1+2=0: 3, leaf 1: 1, leaf 2: 2, leaf 3: 4, split 1 of 0: 1, split 2 of 0: 1, split 3 of 0: 1"
    );
}

#[test]
fn a_hosts_large_integer_is_a_long() {
    let mut engine = engine(Dialect::Java, 1);
    engine.register_function("large", || 1i64 << 40);
    assert_eq!(engine.eval::<i64>("large() * 2").unwrap(), 1 << 41);
    assert!(engine.eval::<bool>(r#"Long.valueOf("1099511627776").equals(large())"#).unwrap());
    assert_eq!(engine.eval::<f32>(r#"Float.valueOf("0.1")"#).unwrap(), 0.1);
    assert_eq!(engine.eval::<Vec<u8>>("LongStream.of(1, 2).boxed().toList()").unwrap(), [1, 2]);
}

#[test]
fn keys_without_a_hash_code_of_their_own_come_in_a_repeatable_order() {
    let script = "enum Size { S, M, L } \
        Stream.of(Size.L, Size.S, Size.M).collect(Collectors.groupingBy(size -> size)).keySet().toString()";
    assert_eq!(engine(Dialect::Java, 1).eval::<String>(script).unwrap(), "[S, M, L]");
}
