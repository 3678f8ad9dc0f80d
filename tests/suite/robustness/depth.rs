//! Deep recursion, and values that are deep or contain themselves.

use super::{check, engine, lines};

const OVERFLOW: &str = "var overflows(f) { try { f(); return false; } catch (StackOverflowError e) { return true; } }";

const WRAPPING: &str = r#"
    record Box(x) {}
    class Cell { Object x; Cell(x) { this.x = x; } }
    var suppressing(x) { var e = new Exception(); if (x instanceof Throwable) e.addSuppressed(x); return e; }
    var started(iterator) { iterator.hasNext(); return iterator; }
    var use(a, b) {
        var uses = [() -> a.toString(), () -> a.hashCode(), () -> a.equals(b), () -> Stream.of(a, b).distinct().toList()];
        uses.add(() -> Arrays.deepToString(new Object[] {a}) + Objects.deepEquals(a, b));
        uses.forEach(f -> overflows(f));
    }"#;

/// Stacks count as memory, and a call in a debug build takes tens of kilobytes.
const ROOM_FOR_STACKS: usize = 1 << 30;

#[test]
fn ten_thousand_calls_nest() {
    let scripts = lines(include_str!("recursion.txt")).take(5).map(|f| (format!("{f} f(10_000)"), "10000"));
    check(engine().set_max_memory(ROOM_FOR_STACKS), scripts);
}

#[test]
fn recursion_by_any_route_ends_in_an_error_that_can_be_caught() {
    let script = |f| format!("{f} {OVERFLOW} [overflows(() -> f(12_000)), f(2000)]");
    let scripts = lines(include_str!("recursion.txt")).map(|f| (script(f), "[true, 2000]"));
    check(engine().set_max_memory(ROOM_FOR_STACKS), scripts);
}

#[test]
fn values_100_000_deep_are_dropped() {
    let wrappers = Vec::from_iter(lines(include_str!("wrappers.txt")));
    let (mut script, levels) = (format!("{OVERFLOW} {WRAPPING} var x = 0;"), 100_000 / wrappers.len() + 1);
    for wrapper in wrappers {
        script += &format!("for (var i = 0; i < {levels}; i++) x = (x -> {wrapper})(x);");
    }
    check(&engine(), [(script + "x = 0", "0")]);
}

#[test]
fn values_deeper_than_the_call_limit_are_printed_compared_and_hashed_or_give_an_error() {
    let script = |wrapper| {
        format!(
            "{OVERFLOW} {WRAPPING}
            var deep() {{ var x = 0; for (var i = 0; i < 10_200; i++) x = (x -> {wrapper})(x); return x; }}
            use(deep(), deep()); 0"
        )
    };
    check(&engine(), lines(include_str!("wrappers.txt")).map(|wrapper| (script(wrapper), "0")));
}

#[test]
fn values_that_contain_themselves_are_printed_compared_and_hashed_or_give_an_error() {
    let wrappers = Vec::from_iter(lines(include_str!("wrappers.txt")).map(|wrapper| format!("x -> {wrapper}")));
    let script = format!(
        "{OVERFLOW} {WRAPPING}
        var ring(wrap) {{ var list = []; list.add(wrap(list)); return list; }}
        for (var wrap : [{}]) use(ring(wrap), ring(wrap));
        var a = new Exception(); var b = new Exception(a); a.initCause(b); a.addSuppressed(b); a.printStackTrace();
        throw a;",
        wrappers.join(", ")
    );
    check(&engine(), [(script, "Exception")]);
}

#[test]
fn what_is_composed_too_deeply_overflows_when_it_is_used() {
    let script = |(start, step, usage)| {
        (format!("var x = {start}; for (var i = 0; i < 200_000; i++) x = {step}; {usage}"), "StackOverflowError")
    };
    let compositions = [
        ("n -> n", "x.andThen(Function.identity())", "x(1)"),
        ("naturalOrder()", "nullsFirst(x)", "x.compare(1, 2)"),
        ("counting()", "mapping(n -> n, x)", "x"),
        ("windowFixed(1)", "x.andThen(x)", "x"),
    ];
    check(&engine(), compositions.map(script));
}
