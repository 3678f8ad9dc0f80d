//! What takes the batch path, and what is said of that which does not.

use std::sync::{Arc, Mutex};

use leat::internal::exec::{Observer, Probe};
use leat::internal::optimize::{Batching, Outline};
use leat::internal::pipeline::Source;
use leat::internal::value::Ctx;
use leat::{Dialect, Engine};

use super::{PRELUDE, Runner};

/// Keeps the verdicts on the first plan to run.
#[derive(Default)]
struct Verdicts(Mutex<Option<Vec<Batching>>>);

impl Observer for Verdicts {
    fn begin(&self, _: &mut Ctx, outline: Outline, _: Option<Source>) -> Option<Arc<dyn Probe>> {
        self.0.lock().unwrap().get_or_insert(outline.batching);
        None
    }
}

fn verdicts_of(dialect: Dialect, pipelines: &[&str]) -> Vec<Vec<Batching>> {
    let verdicts = Arc::new(Verdicts::default());
    let mut runner = Runner::new(dialect, true, Some(verdicts.clone()));
    let first_plan = |code: &&str| {
        verdicts.0.lock().unwrap().take();
        runner.run(code).result.unwrap();
        verdicts.0.lock().unwrap().take().unwrap()
    };
    pipelines.iter().map(first_plan).collect()
}

const BATCHED: &[&str] = &[
    "Arrays.stream(small).filter(x -> x % 2 == 0 && x > shared).map(x -> x > 9 ? x * x : -x).sum()",
    "Arrays.stream(reals).map(Math::sqrt).map(x -> Math.sin(x) + (int) x).summaryStatistics()",
    "range(0, 600).map(i -> { long y = small[i] + grid[i & 1][0]; if (y < 0) y = pick(y); return y; }).max()",
    "range(0, 600).filter(n -> isPrime(n)).map(n -> gcd(n - 1, 60) + euclid(n, 90) + pairs(n) + checked(n)).toArray()",
    "range(2, 600).filter(n -> IntStream.range(2, n).noneMatch(d -> n % d == 0)).count()",
    "orders.stream().filter(o -> o.id() < 800 && o.size() != Size.SMALL).mapToLong(Order::total).average()",
    "orders.stream().limit(800).collect(groupingBy(Order::region, summingLong(o -> o.part().weight())))",
    "boxes.stream().skip(3).dropWhile(x -> x < 0).takeWhile(x -> x != 5).distinct().limit(900).toList()",
    "Stream.iterate(1, x -> x < 5000, x -> x + x / 9 + 1).map(x -> x * 2).toList()",
    "new Random(3).doubles(600).filter(x -> x < 0.5).count()",
    "boxes.stream().collect(partitioningBy(x -> x > 0, counting()))",
    "Arrays.stream(small).sorted().distinct().reduce(0, (a, b) -> (a * 31 + b) % 1009)",
    "Arrays.stream(small).flatMap(a -> Arrays.stream(grid[3]).map(b -> a * b)).anyMatch(x -> x == 100_000)",
];

const BATCHED_JAVA: &[&str] = &[
    "IntStream.range(0, 600).map(x -> x * 1_000_000_007 >>> 3).asLongStream().map(x -> x << 4).sum()",
    "rows.stream().limit(600).map(Pair::parse).filter(p -> p.count() > 9).collect(groupingBy(Pair::name, averagingInt(Pair::count)))",
    r#"rows.stream().flatMap(r -> Arrays.stream(r.split("[ ,]+"))).map(String::toUpperCase).distinct().collect(joining("/"))"#,
    r#"texts.stream().map(t -> Optional.ofNullable(t).map(String::strip).orElse("-")).collect(toMap(t -> t, t -> 1, Integer::sum))"#,
    r#"texts.stream().filter(Objects::nonNull).filter(t -> !known.contains(t)).mapToInt(t -> ranks.getOrDefault(t, 0)).sum()"#,
    "baskets.stream().flatMap(b -> b.tags().stream()).collect(groupingBy(String::length, TreeMap::new, toSet()))",
    "baskets.stream().limit(900).max(Comparator.comparingDouble(Basket::total))",
    "orders.stream().limit(800).collect(groupingBy(o -> word(o.size()), groupingBy(Order::region, maxBy(Comparator.comparing(Order::id)))))",
    "figures.stream().map(f -> describe(f)).collect(toCollection(TreeSet::new))",
    "rows.stream().map(r -> new Badge(r, r.length())).filter(b -> b.weight > 20).map(b -> b.size).map(Label::new).toList()",
    "amounts.entrySet().stream().filter(e -> e.getKey().isEmpty()).mapToLong(Map.Entry::getValue).sum()",
    "rows.stream().flatMap(r -> tagsByRow.getOrDefault(r, Collections.emptyList()).stream()).count()",
];

#[test]
fn pure_pipelines_are_batched_from_end_to_end() {
    let in_leat = BATCHED.iter().zip(verdicts_of(Dialect::Leat, BATCHED));
    let in_both = [Dialect::Leat, Dialect::Java].map(|it| BATCHED_JAVA.iter().zip(verdicts_of(it, BATCHED_JAVA)));
    for (code, verdicts) in in_leat.chain(in_both.into_iter().flatten()) {
        assert!(!verdicts.is_empty() && verdicts.iter().all(|it| *it == Batching::Batched), "{code}: {verdicts:?}");
    }
}

/// A call counts as a step, and a batch makes none.
#[test]
fn batches_call_no_lambda_but_count_their_elements() {
    let within = |steps, optimize| {
        let mut engine = Engine::new();
        engine.set_optimize(optimize).set_max_steps(steps);
        engine.eval::<i64>("range(0, 100_000).map(x -> x + 1).filter(x -> x % 2 == 0).count()").ok()
    };
    assert_eq!([within(150_000, true), within(150_000, false), within(50_000, true)], [Some(50_000), None, None]);
}

#[test]
fn batches_read_maps_and_run_constructors_without_a_call() {
    let setup = "class Tag { int size; Tag(int size) { this.size = size; } } \
                 var map = range(0, 3_000).boxed().collect(toMap(n -> n, n -> n % 7));";
    let pipeline = "map.entrySet().stream().map(e -> new Tag(e.getValue())).filter(t -> t.size == 6).count()";
    let within = |steps, optimize| {
        let mut engine = Engine::new();
        engine.set_optimize(optimize).set_max_steps(steps);
        let mut session = engine.session();
        session.eval::<()>(setup).unwrap();
        session.eval::<i64>(&format!("{pipeline} + {pipeline} + {pipeline}")).ok()
    };
    assert_eq!([within(15_000, true), within(15_000, false)], [Some(3 * 428), None]);
}

#[test]
fn a_stage_that_is_not_batched_has_a_reason() {
    let cases = [
        ("range(0, 5).map(x -> x + 1).sum()", "the source is too short to gain"),
        ("Stream.generate(() -> 1).limit(99).toList()", "the source gives one element at a time"),
        ("range(0, 99).map(x -> shared += x).sum()", "it assigns a shared variable"),
        ("range(0, 99).map(x -> random.nextInt(9)).sum()", "it calls `nextInt`"),
        ("range(0, 99).mapToObj(x -> new long[] { x }).toList().size()", "it makes an object"),
        ("range(0, 99).map(x -> triangle(x)).sum()", "it is recursive"),
        ("range(0, 99).map(x -> small[x]).forEach(x -> small[x & 1] += 0)", "it cannot run ahead of a later stage"),
    ];
    for ((code, reason), verdicts) in cases.iter().zip(verdicts_of(Dialect::Leat, &cases.map(|(code, _)| code))) {
        assert_eq!(verdicts[0], Batching::Single((*reason).into()), "{code}");
    }
}

#[test]
fn a_kernel_follows_what_its_lambda_reads() {
    let mut session = Engine::new().session();
    session.eval::<()>(PRELUDE).unwrap();
    session
        .eval::<()>(
            "var k = 2; var f(x) { return x; } var run() { return range(0, 100).boxed().map(x -> f(x) * k).sum(); }",
        )
        .unwrap();
    let mut after = |change: &str| session.eval::<String>(&format!("{change}; \"\" + run()")).unwrap();
    assert_eq!([after("k = 2"), after("k = 3"), after("k = 0.5")], ["9900", "14850", "2475.0"]);
    assert_eq!(after("var f(x) { return 1; }"), "50.0");
}

#[test]
fn a_lane_that_is_never_reached_may_loop_for_ever() {
    let script =
        "long settle(long n) { while (n == 60) {} return n; } range(0, 999).map(n -> settle(n)).anyMatch(n -> n == 50)";
    assert!(Engine::new().eval::<bool>(script).unwrap());
}

#[test]
fn a_short_inner_stream_goes_on_where_batches_left_it() {
    let script = "range(0, 400).flatMap(n -> range(0, 3).map(k -> loud(n * 3 + k + 1 == 600 ? 3 : 0) * 0 + 1)).sum()";
    assert_eq!(Runner::new(Dialect::Leat, true, None).run(script).result.unwrap(), "[1200]");
}

#[test]
fn a_batch_holds_little_however_large_its_strings_are() {
    let mut engine = Engine::new();
    engine.set_max_memory(2 << 20);
    let script =
        r#"range(0, 2_000).mapToObj(n -> "ab".repeat(10_000 + n) + n).mapToInt(String::length).max().getAsInt()"#;
    assert_eq!(engine.eval::<i64>(script).unwrap(), 24_002);
}

#[test]
fn an_object_stays_one_when_a_batch_fails_in_its_inner_stream() {
    let inner = "IntStream.range(0, 600).mapToObj(i -> loud(i == 599 ? 3 : 0) < 0 ? null : it)";
    let made = ["new Account(x)", "new Part(x, 0)", "List.of(new Account(x)).getFirst()", "new StringBuilder()"]
        .map(|made| format!("IntStream.range(0, 20).mapToObj(x -> {made})"));
    let sources = made.into_iter().chain(["amounts.entrySet().stream().filter(e -> e.getValue() > 960)".into()]);
    let mut runner = Runner::new(Dialect::Leat, true, None);
    for source in sources {
        let code = format!(
            "Stream.of({source}.flatMap(it -> {inner}).toList())
                .allMatch(all -> !all.isEmpty() && range(0, all.size()).allMatch(i -> all.get(i) == all.get(i - i % 600)))"
        );
        assert_eq!(runner.run(&code).result.unwrap(), "[true]", "{source}");
    }
}

#[test]
fn an_entry_that_is_kept_twice_is_one_object() {
    let code = "amounts.entrySet().stream().map(e -> Map.entry(e, e)).toList().stream().allMatch(p -> p.getKey() == p.getValue())";
    assert_eq!(Runner::new(Dialect::Leat, true, None).run(code).result.unwrap(), "[true]");
}
