//! Data that many runs share: frozen values, and the host's structs in place.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use leat::inspect::{Explainer, Look};
use leat::{Dialect, Engine, ErrorKind, Field, Function, HostType, Members, Ref, RunOptions, Serde, Value};

#[derive(HostType, Debug)]
#[leat(members = Order::more)]
struct Order {
    id: u64,
    /// Where it goes.
    city: String,
    #[leat(rename = "unitPrice")]
    unit_price: f64,
    coupon: Option<&'static str>,
    status: Status,
    buyer: Buyer,
    lines: Vec<Line>,
    tags: Vec<String>,
    placed: SystemTime,
    #[leat(serde)]
    position: (i32, i32),
    #[leat(skip)]
    secret: bool,
}

#[derive(HostType, Debug)]
struct Buyer {
    name: Box<str>,
}

#[derive(HostType, Debug)]
struct Line {
    count: i32,
    wait: Option<Duration>,
}

#[derive(Field, Debug)]
enum Status {
    Open,
    #[leat(rename = "PAID")]
    Paid,
}

impl Order {
    fn more(members: &mut Members<Order>) {
        members.field("isSecret", |order| order.secret);
    }
}

fn orders(count: u64) -> Arc<[Order]> {
    let order = |id: u64| Order {
        id,
        city: ["Graz", "Linz", "Wien"][id as usize % 3].into(),
        unit_price: id as f64 / 2.0,
        coupon: id.is_multiple_of(5).then_some("FIVE"),
        status: if id.is_multiple_of(2) { Status::Paid } else { Status::Open },
        buyer: Buyer { name: format!("b{}", id % 4).into() },
        lines: (0..id % 3).map(|count| Line { count: count as i32, wait: Some(Duration::from_secs(90)) }).collect(),
        tags: vec!["new".into()],
        placed: SystemTime::UNIX_EPOCH + Duration::from_secs(id * 86_400),
        position: (1, 2),
        secret: id == 1,
    };
    (0..count).map(order).collect()
}

fn ask(engine: &Engine, data: &Value, query: &str) -> String {
    let query: Function = engine.eval(&format!("data -> {query}")).unwrap();
    query.call::<Value>((data,)).map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn structs_are_read_in_place_however_a_pipeline_runs() {
    let cases = [
        ("data.size() + \" \" + data.get(7).city + data.getLast().id()", "600 Linz599"),
        ("data.stream().filter(o -> o.status.equals(\"PAID\")).mapToLong(o -> o.id).sum()", "89700"),
        ("data.stream().mapToDouble(Order::unitPrice).max().getAsDouble()", "299.5"),
        ("data.stream().filter(o -> o.coupon != null).map(o -> o.coupon()).distinct().toList()", "[FIVE]"),
        (
            "new TreeMap<>(data.stream().collect(Collectors.groupingBy(Order::city, Collectors.counting())))",
            "{Graz=200, Linz=200, Wien=200}",
        ),
        (
            "data.stream().map(o -> o.buyer).distinct().toList()",
            "[Buyer[name=b0], Buyer[name=b1], Buyer[name=b2], Buyer[name=b3]]",
        ),
        (
            "data.parallelStream().flatMap(o -> o.lines.stream()).mapToInt(l -> l.count + (int) l.wait.toMinutes()).sum()",
            "800",
        ),
        ("data.parallelStream().filter(o -> o.tags.contains(\"new\") && o.position.get(1) == 2).count()", "600"),
        ("data.stream().filter(o -> o.isSecret).map(o -> o.placed).toList()", "[1970-01-02T00:00:00Z]"),
        (
            "data.stream().sorted(Comparator.comparing(Order::city).reversed()).limit(2).map(o -> o.id).toList()",
            "[2, 5]",
        ),
        ("data.subList(100, 200).stream().skip(10).mapToLong(o -> o.id).min().getAsLong()", "110"),
        ("data.stream().filter(o -> o.id > 9 && \"FIVE\".equals(o.coupon) || o.city.equals(\"Lunz\")).count()", "118"),
        ("data.stream().filter(o -> o.id % 2 == 0 && !o.city.equals(\"Linz\") && !o.city.equals(\"\")).count()", "200"),
        ("data.reversed().stream().findFirst().get().id", "599"),
        ("data.stream().filter(o -> o.secret).count()", "NoSuchFieldError: Order has no field `secret`"),
        ("data.get(0).id = 5", "UnsupportedOperationException: the field `id` of Order cannot be assigned"),
        ("data.removeIf(o -> true)", "UnsupportedOperationException"),
    ];
    let data = Value::new(orders(600)).unwrap();
    for (dialect, optimize) in [(Dialect::Leat, true), (Dialect::Leat, false), (Dialect::Java, true)] {
        let mut engine = Engine::new();
        engine.set_dialect(dialect).set_optimize(optimize).set_threads(3).register_type::<Order>();
        for (query, expected) in cases {
            assert_eq!(ask(&engine, &data, query), expected, "{dialect:?} {optimize} {query}");
        }
    }
}

#[test]
fn components_feed_batches_and_are_checked() {
    let mut engine = Engine::new();
    engine.declare::<Arc<[Order]>>("orders").register_type::<Order>();
    let query = r#"orders.filter(o -> o.status == "PAID" && o.unitPrice() > 1).groupingBy(Order::city, summingLong(o -> o.id))"#;
    let (explainer, script) = (Explainer::default(), engine.compile(query).unwrap());
    let options = RunOptions::new().variable("orders", orders(20_000)).max_memory(1 << 20).explain(&explainer);
    assert_eq!(script.run_with_options::<BTreeMap<String, i64>>(&options).unwrap().len(), 3);
    let report = explainer.report(Look::default());
    assert!(report.contains("batches") && !report.contains("one at a time"), "{report}");

    assert_eq!(format!("{:?}", engine.check(query)), "[]");
    let problems = engine.check("orders.map(o -> o.buyer.nme + o.lines[0].wait.toMins()).toList(); orders[0].id = 1");
    assert_eq!(problems.len(), 3, "{problems:?}");
    assert_eq!(engine.describe("orders[0].city", 12).unwrap().help, Some("Where it goes."));
}

#[test]
fn structs_come_back_as_references_and_go_out_as_data() {
    let (engine, all) = (Engine::new(), orders(3));
    let last: Function = engine.eval("all -> all.getLast()").unwrap();
    assert!(std::ptr::eq(&*last.call::<Ref<Order>>((all.clone(),)).unwrap(), &all[2]));
    assert!(last.call::<Arc<Order>>((all.clone(),)).unwrap_err().to_string().contains("Ref<Order>"));

    let data = Value::new(all).unwrap();
    assert_eq!(ask(&engine, &data, "Json.write(data[1].buyer)"), r#"{"name":"b1"}"#);
    let buyer: Function = engine.eval("all -> all[1].buyer").unwrap();
    assert_eq!(buyer.call::<Serde<BTreeMap<String, String>>>((&data,)).unwrap().0["name"], "b1");

    let (same, early): (Function, _) = (engine.eval("x -> x").unwrap(), SystemTime::UNIX_EPOCH - Duration::new(1, 5));
    assert_eq!(same.call::<SystemTime>((early,)).unwrap(), early);
    assert_eq!(same.call::<Value>((Duration::MAX,)).unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(engine.eval::<Duration>("Duration.ofSeconds(-1)").unwrap_err().kind(), ErrorKind::Conversion);
}

const NESTED: &str = r#"record Box(items) {} enum Size { S }
    Map.of("list", [3, 1], "set", new TreeSet<>([2, 1]), "map", new HashMap<>(Map.of("k", [1])), "array", new int[] {1},
        "box", new Box([1]), "optional", Optional.of([1]), "sorted", new TreeMap<>(Map.of(1, 2)), "queue", new ArrayDeque<>([1]),
        "rest", [Size.S, LocalDate.of(2020, 1, 1), Row.of("a", [1]), Map.entry(1, [1])])"#;

#[test]
fn no_script_changes_any_part_of_a_frozen_value() {
    let engine = Engine::new();
    let frozen = engine.eval::<Value>(NESTED).unwrap().frozen().unwrap();
    let before = frozen.to_string();
    let changes = r#"clear() | put("a", 1) | keySet().clear() | values().removeIf(x -> true) | computeIfAbsent("z", k -> 1)
        | entrySet().iterator().next().setValue(1) | replaceAll((k, v) -> 1) | merge("list", 1, (a, b) -> a) | pollFirstEntry()
        | putFirst("a", 1) | reversed().clear() | get("list").sort(null) | get("list").subList(0, 1).clear() | get("list")[0] = 5
        | get("set").pollFirst() | get("set").headSet(2).clear() | get("map").get("k").add(2) | get("array")[0] = 2
        | get("box").items.add(1) | get("optional").get().add(1) | get("sorted").descendingMap().clear()
        | get("queue").removeFirst() | get("rest")[2].a.add(1) | get("rest")[3].getValue().add(1)"#;
    for change in changes.split('|').map(str::trim) {
        assert!(
            ask(&engine, &frozen, &format!("data.{change}")).starts_with("UnsupportedOperationException"),
            "{change}"
        );
    }
    assert_eq!(frozen.to_string(), before);
    let reading =
        r#"data["set"].first() + data["list"].sorted().toList()[1] + data["sorted"].floorKey(9) + data["map"]["k"][0]"#;
    assert_eq!(ask(&engine, &frozen, reading), "6");
}

#[test]
fn no_method_of_a_frozen_map_or_set_changes_it() {
    let engine = Engine::new();
    for made in [
        "new HashMap<>(Map.of(1, 2))",
        "new TreeMap<>(Map.of(1, 2))",
        "new HashSet<>([1])",
        "new TreeSet<>([1])",
        "[1, 2]",
    ] {
        let frozen = engine.eval::<Value>(made).unwrap().frozen().unwrap();
        let (before, mut session) = (frozen.to_string(), engine.session());
        session.set("it", &frozen).unwrap();
        for (owner, first) in [("it", ""), ("Collections", "it")] {
            for offer in session.complete(&format!("{owner}."), usize::MAX).offers {
                for rest in
                    ["", "1", "0, 1", "1, 2, 3", "[1]", "Map.of(1, 5)", "x -> true", "(a, b) -> 7", "1, (a, b) -> 7"]
                {
                    let arguments = [first, rest].join(if first.is_empty() || rest.is_empty() { "" } else { ", " });
                    drop(session.eval::<()>(&format!("{owner}.{}({arguments});", offer.name)));
                }
            }
        }
        assert_eq!(frozen.to_string(), before);
    }
}

#[test]
fn what_has_state_of_its_own_cannot_be_frozen() {
    let refused = [
        "[x -> x]",
        "Stream.of(1)",
        "new StringBuilder()",
        "class A {} new A()",
        "new TreeSet<>(reverseOrder())",
        "var a = []; a.add(a); a",
    ];
    for text in refused {
        assert_eq!(
            Engine::new().eval::<Value>(text).unwrap().frozen().unwrap_err().kind(),
            ErrorKind::Conversion,
            "{text}"
        );
    }
    let doubling = "var a = [1]; for (int i = 0; i < 90; i++) a = [a, a]; a";
    Engine::new().eval::<Value>(doubling).unwrap().frozen().unwrap();
}

#[test]
fn a_frozen_value_is_charged_to_no_run() {
    let words = || Value::new(Vec::from_iter((0..50_000).map(|n| n.to_string()))).unwrap();
    let size: Function = Engine::new().set_max_memory(1 << 18).eval("all -> all.size()").unwrap();
    let frozen = words().frozen().unwrap();
    assert_eq!(size.call::<i64>((&frozen,)).unwrap(), 50_000);
    let mut session = Engine::new().session();
    assert!(session.set("all", &frozen).unwrap().memory() < 1000);
    assert!(session.set("copy", words()).unwrap().memory() > 1 << 20);
}
