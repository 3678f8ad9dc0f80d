//! What the analyzer makes of valid Java, and of scripts that are built to make it slow.

use std::path::Path;

use super::tree::ExpressionKind;
use super::{Analysis, Declarations, Environment, Exposure, Job, Severity};
use crate::source::{Dialect, SourceId};
use crate::syntax::ast::Script;

fn analyze(text: &str, dialect: Dialect) -> (Analysis, Declarations) {
    analyze_parsed(&crate::syntax::parse(text, SourceId(0)).unwrap(), dialect)
}

fn analyze_parsed(script: &Script, dialect: Dialect) -> (Analysis, Declarations) {
    let mut known = Declarations::default();
    let environment = Environment { dialect, ..Environment::default() };
    (Job { is_checking: true, ..Job::new(script, &environment, Exposure::Private) }.run(&mut known), known)
}

/// The name and the script of each case that the JDK has recorded.
fn recorded_cases() -> Vec<(String, Script)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance/cases");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    let files = files.filter(|file| !file.file_name().to_string_lossy().starts_with("leat-"));
    let mut cases = Vec::new();
    for text in files.map(|file| format!("\n{}", std::fs::read_to_string(file.path()).unwrap())) {
        let all = text.split("\n=== ").filter_map(|case| case.split_once("\n--- output")?.0.split_once('\n'));
        cases.extend(all.map(|(name, script)| (name.to_owned(), crate::syntax::parse(script, SourceId(0)).unwrap())));
    }
    cases
}

#[test]
#[cfg(feature = "cli")]
fn valid_java_has_no_mistakes_and_few_dynamic_expressions() {
    let cases = recorded_cases();
    for dialect in [Dialect::Leat, Dialect::Java] {
        let (mut alarms, mut dynamic, mut all) = (Vec::new(), 0, 0);
        for (name, script) in &cases {
            let (analysis, _) = analyze_parsed(script, dialect);
            let mistakes = analysis.problems.iter().filter(|it| it.severity != Severity::Difference);
            alarms.extend(mistakes.map(|it| format!("{name}: {}", it.diagnostic.message)));
            let written = analysis.tree.expressions.iter().filter(|it| it.span.is_shown());
            all += written.clone().count();
            dynamic += written.filter(|it| it.ty.is_open()).count();
        }
        println!("{dialect:?}: {dynamic} of {all} expressions in {} cases are dynamic", cases.len());
        assert_eq!(alarms, Vec::<String>::new(), "{dialect:?}");
        assert!(dynamic * 50 < all, "{dialect:?}: {dynamic} of {all}");
    }
}

#[test]
fn types_are_inferred() {
    let people = "record Person(String name, int age) {} var people = List.of(new Person(\"Ada\", 36));";
    let cases = [
        ("people.stream().map(Person::age).findFirst()", "Optional<Integer>"),
        ("people.stream().mapToInt(p -> p.age()).average()", "OptionalDouble"),
        ("people.groupingBy(Person::age, mapping(p -> p.name(), toSet()))", "Map<Integer, Set<String>>"),
        ("people.stream().collect(groupingBy(p -> p.name(), TreeMap::new, counting()))", "TreeMap<String, Long>"),
        ("people.stream().collect(toMap(p -> p, p -> p.age() / 2.0)).entrySet()", "Set<Map.Entry<Person, Double>>"),
        ("people.stream().collect(collectingAndThen(toList(), all -> all.getFirst()))", "Person"),
        ("people.stream().flatMap(p -> p.name().lines()).toArray(String[]::new)", "String[]"),
        ("<T> T last(List<? extends T> all) { return all.getLast(); } last(people)", "Person"),
        ("var twice(int n) { return n * 2L; } twice(1)", "long"),
        ("var twice(n) { return n * 2; } twice(1)", "dynamic"),
        ("Arrays.stream(new int[] {1})", "IntStream"),
        ("[1, \"a\"]", "ArrayList<dynamic>"),
    ];
    for (script, expected) in cases {
        let (analysis, known) = analyze(&format!("{people} {script}"), Dialect::Leat);
        let tree = &analysis.tree;
        let last =
            tree.expressions.iter().filter(|it| it.span.is_shown() && matches!(it.kind, ExpressionKind::Call(_)));
        let last = last.max_by_key(|it| (it.span.end, u32::MAX - it.span.start)).unwrap();
        assert_eq!(known.show(&last.ty), expected, "{script}");
    }
}

#[test]
fn every_problem_is_reported_in_the_order_of_the_text() {
    let (analysis, _) = analyze("void f() { int n = \"a\"; }\nnothing();\nif (false) \"a\".lenght();", Dialect::Leat);
    let found: Vec<_> = analysis.problems.iter().map(|it| (it.severity, it.diagnostic.message.as_str())).collect();
    let expected = [
        (Severity::Mistake, "this is a `String`, not an `int`"),
        (Severity::Refusal, "unknown function `nothing`"),
        (Severity::Mistake, "String has no method `lenght`"),
    ];
    assert_eq!(found, expected);
}

/// Java would try each of these lambdas against every overload around it.
#[test]
fn nested_lambdas_are_read_once() {
    let overloads = "int f(IntUnaryOperator g) { return 1; } int f(Function<String, String> g) { return 2; }";
    let nested = (0..30).fold("1".to_owned(), |inner, depth| format!("f(x{depth} -> {inner})"));
    let (analysis, _) = analyze(&format!("{overloads} {nested}"), Dialect::Java);
    assert_eq!(analysis.tree.bodies.len(), 1 + 2 + 30);
}
