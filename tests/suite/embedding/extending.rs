//! What a host adds to the language: modules, assignable fields, overloads and stream operations.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use leat::{Dialect, Engine, ErrorKind, HostType, Members, RunOptions, Stream, Value};

use super::{Log, failure, show};

fn with_modules(dialect: Dialect) -> (Engine, Log) {
    let (mut engine, log) = (Engine::new(), Log::default());
    let asked = log.clone();
    engine.set_dialect(dialect).set_modules(move |name| {
        asked.add(name);
        Ok(Some(
            match name {
                "rules.common" => {
                    "import rules.tax.*; final int LIMIT = 100; List<String> seen = new ArrayList<>();
                record Period(int days) {} enum Size { SMALL, LARGE }
                int gross(int net) { seen.add(\"gross\"); return net + tax(net); }"
                }
                "rules.tax" => "import rules.common.*;\nint tax(int net) { return LIMIT / net; }",
                "rules.nosy" => "int peek() {\n return new Own().n + hidden; }",
                "rules.broken" => "int f() {\n\n return 1 +; }",
                "rules.busy" => "System.out.println(1);",
                "rules.locked" => return Err("it is locked".into()),
                _ => return Ok(None),
            }
            .into(),
        ))
    });
    (engine, log)
}

#[test]
fn modules_declare_functions_classes_and_variables() {
    for dialect in [Dialect::Leat, Dialect::Java] {
        let (engine, asked) = with_modules(dialect);
        let cases = [
            ("import rules.common.*; gross(50) + LIMIT + \" \" + seen", "152 [gross]"),
            (
                "import rules.common.*; import rules.tax.*; new Period(tax(20)) + \" \" + Size.LARGE + seen",
                "Period[days=5] LARGE[]",
            ),
            ("import rules.common.gross; Stream.of(10).map(n -> gross(n)).toList()", "[20]"),
            (
                "import rules.common.Period; import static rules.common.Size.*; new Period(1).days() + SMALL.name()",
                "1SMALL",
            ),
            ("import rules.common.*; int gross(int n) { return 0; } gross(1)", "0"),
            ("import java.util.*; enum E { A } import static E.*; A", "A"),
        ];
        for (script, expected) in cases {
            assert_eq!(format!("{:?}", engine.check(script)), "[]");
            assert_eq!(show(&engine, script), expected, "{dialect:?} {script}");
        }
        let mut session = engine.session();
        session.eval::<()>("import rules.common.*; nothing").unwrap_err();
        session.eval::<()>("import rules.common.*; gross(1);").unwrap();
        assert_eq!(session.eval::<i64>("gross(1); seen.size()").unwrap(), 2);
        assert_eq!(engine.complete("import rules.common.*; gros", 27).offers[0].text(), "gross(");
        assert_eq!(asked.take(), ["rules.common", "rules.tax"]);
    }
}

#[test]
fn an_error_in_a_module_is_shown_in_its_own_text() {
    let (engine, _) = with_modules(Dialect::Leat);
    let cases = [
        ("import rules.tax.*; tax(0)", "rules.tax", 2, "by zero"),
        ("import rules.broken.*;", "rules.broken", 3, "expected"),
        ("import rules.nosy.*; class Own { int n; } var hidden = 1;", "rules.nosy", 2, "Own"),
        ("import rules.busy.*;", "rules.busy", 1, "only declarations"),
        ("\nimport rules.locked.*;", "script", 2, "it is locked"),
        ("import rules.comon.*;", "script", 1, "no module `rules.comon`"),
        ("import rules.tax.levy; levy", "script", 1, "has no `levy`"),
        ("import rules.common.gross; LIMIT", "script", 1, "LIMIT"),
    ];
    for (script, source, line, message) in cases {
        let error = failure(&engine, script);
        assert_eq!((error.source_name(), error.line()), (Some(source), Some(line)), "{error:?}");
        assert!(error.to_string().contains(message), "{error:?}");
    }
    assert_eq!(engine.check("import rules.broken.*;")[0].source_name(), Some("rules.broken"));
}

#[test]
fn a_script_compiles_only_what_it_reaches_of_a_module() {
    let spare = (0..2000).map(|n| format!("int spare{n}(int n) {{ return n * {n} + Math.abs(n - 1); }}\n"));
    let large =
        format!("import shapes.*; int area(int n) {{ return of(new Square(n)); }}\n{}", spare.collect::<String>());
    let shapes =
        "sealed interface Shape {} record Square(int side) implements Shape {} record Dot() implements Shape {}
        int greeted = greet(); int greet() { print(\"hello\"); return 1; }
        int of(Shape shape) { return shape instanceof Square it ? it.side() * it.side() : 0; }";
    let (mut engine, log) = (Engine::new(), Log::default());
    let printed = log.clone();
    engine.on_print(move |text| printed.add(text.trim_end()));
    engine.set_modules(move |name| Ok(Some(if name == "large" { large.clone() } else { shapes.into() })));
    let mut small = engine.clone();
    small.set_max_memory(1 << 20);
    let script = "import large.*; area(3) + spare7(1)";
    assert_eq!(failure(&small, script).kind(), ErrorKind::MemoryLimit);
    assert_eq!([show(&engine, script), show(&small, script)], ["16", "16"]);
    assert_eq!(log.take(), ["hello", "hello"]);
    let mut session = engine.session();
    session.eval::<()>("import large.*;").unwrap();
    assert_eq!(session.eval::<i64>("spare9(1)").unwrap(), 9);
}

#[test]
fn an_error_in_what_no_script_reaches_is_reported_each_time() {
    let (engine, _) = with_modules(Dialect::Leat);
    for _ in 0..2 {
        assert_eq!(failure(&engine, "import rules.nosy.*; 1").source_name(), Some("rules.nosy"));
    }
}

#[test]
fn modules_come_from_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("rules")).unwrap();
    std::fs::write(folder.path().join("rules/text.leat"), "var MARK = \"!\"; var shout(s) { return s + MARK; }")
        .unwrap();
    let mut engine = Engine::new();
    assert_eq!(
        show(engine.set_module_folder(folder.path()), "import rules.text.*; [\"a\"].map(shout).toList()"),
        "[a!]"
    );
    assert_eq!(failure(&engine, "import rules.*;").kind(), ErrorKind::Compile);
}

#[derive(Default)]
struct Cart(AtomicI64);

impl HostType for Cart {
    const NAME: &'static str = "Cart";

    fn describe(members: &mut Members<Self>) {
        members.assignable_field("discount", |cart| cart.0.load(Relaxed), |cart, cents| cart.0.store(cents, Relaxed));
        members.field("total", |_| 10);
    }
}

#[test]
fn only_assignable_fields_can_be_assigned() {
    let mut engine = Engine::new();
    let run = |engine: &Engine, text| {
        engine.compile(text)?.run_with_options::<i64>(&RunOptions::new().variable("cart", Cart::default()))
    };
    for dialect in [Dialect::Leat, Dialect::Java] {
        engine.declare::<Cart>("cart").set_dialect(dialect);
        let sound = "cart.discount = 5; cart.discount += 2; cart.discount++; cart.discount";
        assert_eq!((run(&engine, sound).unwrap(), engine.check(sound).len()), (8, 0));
        for (text, class) in
            [("cart.total = 1", "UnsupportedOperationException"), ("cart.discount = \"a\"", "ClassCastException")]
        {
            assert_eq!((run(&engine, text).unwrap_err().exception_class(), engine.check(text).len()), (Some(class), 1));
        }
    }
}

#[test]
fn the_overload_that_fits_best_is_called() {
    let mut engine = Engine::new();
    engine
        .register_overload("f", |_: Value| "any")
        .register_overload("f", |_: f64| "double")
        .register_overload("f", |_: u8| "byte")
        .register_overload("f", |_: String| "text")
        .register_overload("f", |_: Vec<i64>| "list")
        .register_overload("f", |_: i64, _: Option<bool>| "two");
    let calls = r#"[f(1), f(1.0), f("a"), f(range(0, 2)), f(true), f(1, null)]"#;
    assert_eq!(show(&engine, calls), "[byte, double, text, list, any, two]");
    assert_eq!((format!("{:?}", engine.check(calls)), engine.check("f()").len()), ("[]".into(), 1));
    assert_eq!(show(engine.register_function("f", |_: Value| "only"), "f(1)"), "only");
}

#[test]
fn a_stream_operation_is_lazy_and_closes_what_it_reads() {
    let (mut engine, log) = super::logging_engine();
    engine.register_stream_operation("every", |all: Stream, nth: usize| Stream::new(all.step_by(nth)));
    engine.register_stream_operation("middle", |all: Vec<i64>| all[all.len() / 2]);
    for dialect in [Dialect::Leat, Dialect::Java] {
        let text = r#"Stream.iterate(0, n -> n + 1).onClose(() -> log("closed")).every(5).limit(3).middle() + List.of(7).middle()"#;
        assert_eq!(show(engine.set_dialect(dialect), text), "12");
        assert_eq!((log.take(), format!("{:?}", engine.check(text))), (vec!["closed".to_owned()], "[]".into()));
        assert_eq!(engine.check(r#"Stream.of(1).every("a").toList(); "a".middle()"#).len(), 2);
    }
    assert_eq!(engine.complete("IntStream.of(1).eve", 19).offers[0].text(), "every(");
}
