//! Long plans, large scripts and huge sizes.

use super::{check, engine};

#[test]
fn a_plan_may_have_100_000_stages() {
    let plan = |stages: &str, count: usize, end: &str| {
        format!("var s = Stream.of(1, 2); for (var i = 0; i < {count}; i++) s = {stages}; {end}")
    };
    let mixed = "s.map(n -> n + 1).filter(n -> n > 0).flatMap(n -> Stream.of(n)).limit(5).sorted()";
    let cases = [
        (plan(mixed, 20_000, "s.toList()"), "[20001, 20002]"),
        (plan(mixed, 20_000, "s.parallel().toList()"), "[20001, 20002]"),
        (plan(mixed, 20_000, "s.iterator().next()"), "20001"),
        (plan(mixed, 20_000, "s.explain().isEmpty()"), "false"),
        (plan("s.map(n -> n + 1)", 100_000, "s.sum()"), "200003"),
        (plan("Stream.concat(s, Stream.empty()).skip(0)", 50_000, "try (s) { s.toList(); } 0"), "0"),
        (plan("s.mapMulti((n, out) -> out.accept(n))", 100_000, "s.toList()"), "StackOverflowError"),
    ];
    check(&engine(), cases);
}

#[test]
fn a_chain_of_10_000_stream_operations_runs() {
    check(&engine(), [(format!("range(0, 3){}.sum()", ".map(n -> n + 1)".repeat(10_000)), "30003")]);
}

#[test]
fn what_would_take_quadratic_time_to_compile_is_refused() {
    let numbered = |count: usize, item: fn(usize) -> String| String::from_iter((0..count).map(item));
    let fields = |count| format!("class A {{ {} }} 0", numbered(count, |n| format!("int a{n};")));
    let line = |count| numbered(count, |n| format!("interface I{n} extends I{} {{}}", n + 1));
    let cases = [
        (fields(1000), "0"),
        (fields(1001), "a type may have at most 1000 fields"),
        (line(256) + "interface I256 {} 0", "0"),
        (line(257) + "interface I257 {}", "a type may have at most 256 supertypes"),
        ("import static java.lang.Math.*;".repeat(300) + "abs(-1)", "1"),
        (numbered(257, |n| format!("import static A.a{n};")), "a script may have at most 256 imports"),
    ];
    check(&engine(), cases);
    let error = engine().compile(&format!("var {0}a = 1; {0}b", "a".repeat(300_000))).err().unwrap();
    assert!(error.to_string().starts_with("unknown name"));
}

#[test]
fn huge_sizes_are_refused_or_ignored() {
    let cases = [
        ("new int[2_000_000_000]", "MemoryLimit"),
        ("new int[Long.MAX_VALUE]", "OutOfMemoryError"),
        ("new int[-1]", "NegativeArraySizeException"),
        ("new long[100_000][100_000]", "MemoryLimit"),
        ("Arrays.copyOf(new int[1], 2_000_000_000)", "MemoryLimit"),
        ("\"ab\".repeat(1_000_000_000)", "MemoryLimit"),
        ("\"%2000000000d\".formatted(1)", "MemoryLimit"),
        ("range(0, 2_000_000_000).toArray()", "MemoryLimit"),
        ("range(0, 2_000_000_000).parallel().toList()", "MemoryLimit"),
        ("new ArrayList(2_000_000_000).size() + new HashMap(2_000_000_000).size()", "0"),
        ("Stream.of(1).gather(windowSliding(2_000_000_000)).toList()", "[[1]]"),
        ("Pattern.compile(\"a\".repeat(600_000))", "PatternSyntaxException"),
    ];
    check(engine().set_max_memory(4 << 20), cases);
}

#[test]
fn an_error_at_column_100_000_is_reported_in_a_few_lines() {
    for (end, message) in [("1 / 0", "ArithmeticException"), ("1 +", "expected")] {
        let script = format!("/*{}*/ {end}", "é".repeat(100_000));
        let outcome = crate::support::leat(".".as_ref(), &["run", "-"], &script);
        assert_eq!(outcome.code, Some(1), "{:.1000}", outcome.stderr);
        assert!(outcome.stderr.contains(message) && outcome.stderr.len() < 2000, "{:.1000}", outcome.stderr);
    }
}
