//! What a mistake is told.

use super::check;

#[test]
fn unknown_names_are_found_before_running() {
    check(&[
        ("var total = 1; if (false) totl++;", "unknown name `totl` / did you mean `total`?"),
        ("Strem.of(1)", "unknown name `Strem` / did you mean `Stream`?"),
        ("system.out.println(1)", "unknown name `system` / did you mean `System`?"),
        ("new ArayList()", "unknown type `ArayList` / did you mean `ArrayList`?"),
        ("groupBy(x -> x)", "unknown function `groupBy` / did you mean `groupingBy`?"),
        ("sqrt(2)", "unknown function `sqrt` / did you mean `Math.sqrt`?"),
        ("record P(x) {} P(1)", "unknown function `P` / write `new P(...)` to create one"),
        ("Math.sqr(2)", "Math has no method `sqr` / did you mean `sqrt`?"),
        ("Math.Pi", "Math has no static field `Pi` / did you mean `PI`?"),
        ("String::lenght", "String has no method `lenght` / did you mean `length`?"),
        ("String.length()", "`length` is not a static method of String / call it on a value of that class"),
        ("while (true) break out;", "unknown label `out`"),
        ("var f() { var x = x + 1; }", "`x` is used before it has a value"),
        (
            "class A { int n; static int f() { return n; } }",
            "there is no `this` in static code / make the member `static`, or create an instance with `new` and use that",
        ),
    ]);
}

#[test]
fn a_wrong_count_lists_the_signatures() {
    check(&[
        (
            "int f(int a) { return a; } var f(a, b) { return a; } f()",
            "`f` does not take 0 arguments / this scope has `f(a, b)`, `f(int a)`",
        ),
        ("record P(int x) {} new P(1, 2)", "`P` does not take 2 arguments / the class has `P(int x)`"),
        ("\"a\".length(1)", "java.lang.NoSuchMethodError: `length` does not take 1 argument / String has `length()`"),
        (
            "var f = x -> x; f(1, 2)",
            "java.lang.IllegalArgumentException: this function takes 1 argument, but is called with 2",
        ),
        (
            "void f(int a) {} void f(char a) {} f(\"s\")",
            "java.lang.NoSuchMethodError: no overload takes (String) / there are `f(int a)`, `f(char a)`",
        ),
    ]);
}

#[test]
fn a_missing_member_suggests_the_nearest() {
    check(&[
        (
            "Stream.of(1).fitler(x -> true)",
            "java.lang.NoSuchMethodError: Stream has no method `fitler` / did you mean `filter`?",
        ),
        (
            "[1].fitler(x -> true)",
            "java.lang.NoSuchMethodError: ArrayList has no method `fitler` / did you mean `filter`?",
        ),
        (
            "record P(name) {} new P(1).nmae()",
            "java.lang.NoSuchMethodError: P has no method `nmae` / did you mean `name`?",
        ),
        ("\"a\".length", "java.lang.NoSuchFieldError: String has no field `length` / it is a method: write `length()`"),
        (
            "record P(x) {} new P(1).x = 2",
            "java.lang.UnsupportedOperationException: the field `x` of P cannot be assigned",
        ),
        ("[1] + 1", "java.lang.ClassCastException: cannot apply `+` to ArrayList and Integer"),
    ]);
}

#[test]
fn unsupported_java_is_refused_by_name() {
    let cases = [
        ("class B extends StringBuilder {}", "extending `StringBuilder`"),
        ("new Thread(() -> {})", "threads"),
        ("new Thread() { void run() {} }", "threads"),
        ("Executors.newFixedThreadPool(2)", "threads"),
        ("java.lang.reflect.Array.getLength(1)", "reflection"),
        ("interface A extends B {} interface B extends A {}", "`B` would be its own supertype"),
    ];
    for (script, start) in cases {
        let message = super::compile(script).err().map(|error| error.message).unwrap_or_default();
        assert!(message.starts_with(start), "{script}: {message}");
    }
}
