//! Checking a script against what the host declares.

use std::collections::BTreeMap;
use std::sync::Arc;

use leat::{Dialect, Engine, HostType, Members, Problem, RunOptions, Severity};

struct Cart;

/// It has the name of one of the library's classes.
struct Period;

impl HostType for Cart {
    const NAME: &'static str = "Cart";

    fn describe(members: &mut Members<Self>) {
        members.field("total", |_| 9.5).help("The price of all items.");
        members.field("periods", |_| vec![Period]);
        members.method("has", |_: &Cart, _: String| "name").method("has", |_: &Cart, _: i64| "number");
    }
}

impl HostType for Period {
    const NAME: &'static str = "Period";

    fn describe(members: &mut Members<Self>) {
        members.field("weeks", |_| 2);
    }
}

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.declare::<Cart>("cart").declare::<BTreeMap<String, Vec<i64>>>("stock").declare_as("tags", "Stream<String>");
    engine.register_function("rate", |_: String, _: f64| 0.2).register_function("weigh", |_: Arc<Cart>| 3);
    engine
}

#[test]
fn mistakes_against_the_hosts_types_are_found() {
    let cases = [
        ("cart.totl > 5", "totl"),
        ("cart.periods.get(0).days", "days"),
        ("cart.periods().stream().map(p -> p.weks()).toList()", "weks"),
        ("rate(5, 1)", "5"),
        (r#"rate("a")"#, "rate"),
        ("weigh(stock)", "stock"),
        (r#"rate("a", 1).length()"#, "length"),
        (r#"stock.get("a").get(0).trim()"#, "trim"),
        ("tags.map(tag -> tag.size()).toList()", "size"),
        ("/* é */ nothing", "nothing"),
    ];
    for dialect in [Dialect::Leat, Dialect::Java] {
        for (text, place) in cases {
            let problems = engine().set_dialect(dialect).check(text);
            let found: Vec<_> = problems.iter().map(|it| (&text[it.range()], it.severity())).collect();
            assert_eq!(found, [(place, Severity::Error)], "{dialect:?} {text}: {problems:?}");
        }
        let sound = r#"rate("a", cart.total) + weigh(cart) + cart.periods.get(0).weeks + cart.has(1) + cart.has("a")"#;
        assert_eq!(format!("{:?}", engine().set_dialect(dialect).check(sound)), "[]");
    }
}

#[test]
fn every_problem_is_listed_with_its_place() {
    let text = "var s = Stream.of(1); s.count(); s.count();\n\"é\" + cart.totl + missing";
    let problems = engine().check(text);
    let found: Vec<_> = problems.iter().map(|it| (it.line(), it.severity(), it.lint())).collect();
    assert_eq!(
        found,
        [(1, Severity::Warning, Some("stream-reused")), (2, Severity::Error, None), (2, Severity::Error, None)]
    );
    assert_eq!(problems[1].to_string(), "script:2:12: error: Cart has no field `totl`");
    assert_eq!(problems[1].help(), Some("did you mean `total`?"));
    assert_eq!(engine().check("1 +").iter().map(Problem::severity).collect::<Vec<_>>(), [Severity::Error]);
}

#[test]
fn a_syntax_error_hides_only_the_rest_of_its_statement() {
    // Each text, with the line and a part of the message of each problem.
    let cases: [(&str, &[(usize, &str)]); 10] = [
        ("for (int i = 0, i < 3; i++) { print(i); }\ncart.totl", &[(1, "`;`"), (2, "totl")]),
        (
            "var a = 1\nvar b = cart.totl\nvar c = ;\na + b + c + d",
            &[(1, "`;`"), (2, "totl"), (2, "`;`"), (3, "expression"), (4, "`d`")],
        ),
        ("cart.totl;\nrate(\"é\" 1,\n 2);\nweigh(1)", &[(1, "totl"), (2, "`"), (4, "Cart")]),
        ("var s = \"open;\ns + cart.totl", &[(1, "unterminated"), (2, "totl")]),
        ("tags.map(t => t);\n09 + 1;\ncart.totl", &[(1, "`->`"), (2, "malformed number"), (3, "totl")]),
        ("List<String names = List.of();\nnames.size() + cart.totl", &[(1, "`>`"), (2, "totl")]),
        ("print(1; // a note\nvar s = Stream.of(1); s.count(); s.count();", &[(1, "`)`"), (2, "`s`")]),
        ("class A { int f() { return 1;\n int g() { return 2; } }\nnew A().g()", &[(3, "found `new`")]),
        ("1 +;\n/* open", &[(2, "unterminated")]),
        ("rate(rate(rate(", &[(1, "")]),
    ];
    for (text, expected) in cases {
        let problems = engine().check(text);
        let fits =
            |(found, (line, part)): (&Problem, &(usize, &str))| found.line() == *line && found.message().contains(part);
        assert!(problems.len() == expected.len() && problems.iter().zip(expected).all(fits), "{text}\n{problems:#?}");
        assert!(problems.iter().all(|it| it.message().contains("totl") == (&text[it.range()] == "totl")), "{text}");
    }
}

#[test]
fn a_text_with_a_piece_cut_out_gets_the_error_that_compiling_gives() {
    let whole = "record P(int x) {}\nvar é = [\"ü\", 'c']; // note\nfor (var p : é) { print(é.map(it -> { return 0x1F; }).toList()); }";
    let places: Vec<_> = whole.char_indices().map(|(at, _)| at).collect();
    for cut in places.windows(2).chain(places.windows(9)) {
        let text = format!("{}{}", &whole[..cut[0]], &whole[cut[cut.len() - 1]..]);
        let problems = engine().check(&text);
        assert!(
            problems.iter().all(|it| text.get(it.range()).is_some() && !it.message().contains('$')),
            "{text}\n{problems:?}"
        );
        if let Err(error) = engine().compile(&text) {
            assert!(problems.iter().any(|it| Some(it.range()) == error.range()), "{text}\n{error}\n{problems:?}");
        }
    }
}

#[test]
fn an_error_gives_its_column_and_range() {
    let text = "var zero = 0;\n\"é\" + 1 / zero";
    let error = Engine::new().eval::<()>(text).unwrap_err();
    assert!(text[error.range().unwrap()].contains('/'));
    let before = text[..error.range().unwrap().start].lines().last().unwrap();
    assert_eq!((error.line(), error.column()), (Some(2), Some(before.chars().count() + 1)));
}

#[test]
fn declared_types_do_not_change_what_a_script_does() {
    let script = engine().compile(r#"var x = rate("a", 1); x = 1; x + " " + cart.has(1) + " " + cart.has("a")"#);
    assert_eq!(
        script.unwrap().run_with_options::<String>(&RunOptions::new().variable("cart", Cart)).unwrap(),
        "1 number name"
    );
}

#[test]
fn completion_and_help_know_the_hosts_types() {
    let offers = |text: &str| Vec::from_iter(engine().complete(text, text.len()).offers.iter().map(|it| it.text()));
    assert_eq!(
        [offers("cart.tot"), offers("cart.periods.get(0).we"), offers("weig")],
        [["total()"], ["weeks()"], ["weigh("]]
    );
    let total = engine().describe("cart.total", 7).unwrap();
    assert_eq!((total.type_name.as_deref(), total.help), (Some("double"), Some("The price of all items.")));
    assert_eq!(engine().describe("rate(", 0).unwrap().signature.as_deref(), Some("rate(String, double)"));
}
