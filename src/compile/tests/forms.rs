//! What leat has and Java lacks.

use super::check;

#[test]
fn a_script_has_a_value_or_is_void() {
    check(&[
        ("1 + 1", "2"),
        ("null", "null"),
        ("var x = 1;", "void"),
        ("print(1)", "void"),
        ("void f() {} f()", "void"),
        ("var f() { print(1); return null; } f()", "null"),
        ("var f = () -> print(1); f()", "void"),
        ("Map.of().get(1)", "null"),
        ("switch (2) { case 1 -> \"one\"; default -> \"many\"; }", "many"),
        ("switch (2) { case 2 -> { yield 4; } }", "4"),
        ("switch (2) { case 1 -> \"one\"; }", "void"),
    ]);
}

#[test]
fn lambdas_and_local_functions_share_the_variables_they_assign() {
    check(&[
        ("var counter() { var n = 0; return () -> ++n; } var a = counter(); a(); a() + \" \" + counter()()", "2 1"),
        ("var f(n) { var get = () -> n; n = 5; return get(); } f(1)", "5"),
        ("var f() { var sum = 0; void add(n) { sum += n; } [1, 2].forEach(add); add(4); return sum; } f()", "7"),
        ("var all = []; for (var x : [1, 2]) { x *= 10; all.add(() -> x); } all.map(f -> f()).toList()", "[10, 20]"),
        (
            "var f(k) { var even(n) { return n == k || odd(n - 1); } var odd(n) { return n != k && even(n - 1); } return even(7); } f(1)",
            "true",
        ),
        ("var f(k) { var sum = n -> n == 0 ? k : n + sum(n - 1); return sum(3); } f(100)", "106"),
        ("var f() { var g = List.of(n -> n == 0 ? 0 : 1 + g[0](n - 1)); return g[0](3); } f()", "3"),
        ("var f() { var n = 1; var o = new Object() { void up() { n++; } }; o.up(); return n; } f()", "2"),
        ("var total = 0; range(0, 4).forEach(n -> total += n); total", "6"),
    ]);
}

#[test]
fn names_need_no_types_or_prefixes() {
    check(&[
        ("var m = new HashMap(); m[\"a\"] = 1; m[\"a\"] += 2; var xs = [1]; xs[0]++; m + \" \" + xs", "{a=3} [2]"),
        ("var twice(n) { return 2 * n; } [1].map(twice).map(this::twice).toList()", "[4]"),
        ("var range = n -> -n; range(1)", "-1"),
        ("var joining = [\"a\", \"b\"].collect(joining(\"+\")); joining", "a+b"),
        ("var x = 1; var x = x + 1; String x = \"s\" + x; x", "s2"),
        ("var total = 0; total += 1.5; var d = 0.5; d = \"text\"; total + d", "1.5text"),
        ("var later() { return x; } var x = 3; later()", "3"),
        ("args.length", "0"),
    ]);
}

#[test]
fn integers_are_wide_and_checked() {
    let overflow = |what| {
        format!(
            "java.lang.ArithmeticException: integer overflow / {what} does not fit in 64 bits, and leat's integers do not wrap around"
        )
    };
    check(&[
        ("int n = Integer.MAX_VALUE; n++; n += n; n", "4294967296"),
        ("Long.MAX_VALUE + 1", &overflow("9223372036854775807 + 1")),
        ("Long.MIN_VALUE / -1", &overflow("-9223372036854775808 / -1")),
        ("-Long.MIN_VALUE", &overflow("-(-9223372036854775808)")),
        ("var n = Long.MAX_VALUE; n++", &overflow("9223372036854775807 + 1")),
        ("Long.MIN_VALUE % -1", "0"),
        ("(1 << 40) + \" \" + (1 << 64) + \" \" + (1 << -1)", "1099511627776 1 -9223372036854775808"),
        (
            "[\"a\" == \"A\".toLowerCase(), 97 == 'a', 1 == 1.0, [] == [], 0.0 / 0 != 0.0 / 0]",
            "[true, true, true, false, true]",
        ),
    ]);
}

#[test]
fn long_and_deep_scripts_fit_a_small_stack() {
    let nested = |open: &str, core: &str, close: &str, depth| open.repeat(depth) + core + &close.repeat(depth);
    let cases = [
        ("var x = 1; x".to_owned() + &" + x".repeat(10_000), "10001"),
        ("var x = \"\"; (\"\"".to_owned() + &" + x.trim()".repeat(10_000) + ").length()", "0"),
        ("\"a\"".to_owned() + &".trim()".repeat(10_000), "a"),
        ("var x = false; x".to_owned() + &" || x".repeat(10_000), "false"),
        (format!("[{}].size()", "1, ".repeat(100_000) + "1"), "100001"),
        ("var x = 1; ".to_owned() + &nested("(x + ", "x", ")", 250), "251"),
        ("var x = 7; ".to_owned() + &nested("(() -> ", "x", ")()", 120), "7"),
        ("var x = 0; ".to_owned() + &nested("try { ", "x++;", " } finally { x++; }", 120) + " x", "121"),
        ("var x = 7; ".to_owned() + &nested("new Object() { var f() { return ", "x", "; } }.f()", 60), "7"),
        ("int f(int n) { return n == 0 ? 0 : 1 + f(n - 1); } f(10_000)".to_owned(), "10000"),
        (
            "var f = x -> x; for (var i = 0; i < 100_000; i++) f = f::apply; f(1)".to_owned(),
            "java.lang.StackOverflowError",
        ),
    ];
    let run = move || check(&cases.each_ref().map(|(script, expected)| (script.as_str(), *expected)));
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

/// The inner loop hands over in the middle of a recursion or a round, and the outer loop must go on from there.
#[test]
fn numeric_code_goes_on_where_its_tags_or_limits_change() {
    check(&[
        (
            "int id(int n) { return n; } int other(int n) { return 100 + id(n); }
             int closes(int n) { try (AutoCloseable resource = () -> other(id(n))) { return n; } }
             int outer(int n) { return 1000 + closes(n) + id(n); } id(0) + outer(1) + outer(2)",
            "2006",
        ),
        ("long sum(int n) { return n == 0 ? 0 : n + sum(n - 1); } sum(5000)", "12502500"),
        ("var half(n) { return n == 0 ? 0.5 : 1 + half(n - 1); } half(300)", "300.5"),
        ("var text(n, s) { return n == 0 ? s : text(n - 1, s + n); } text(3, \"\") + text(2, 1)", "3214"),
        (
            "long power(int n) { return n == 0 ? 1 : 2 * power(n - 1); }
             try { power(70); } catch (ArithmeticException e) { return power(62); }",
            "4611686018427387904",
        ),
        (
            "boolean even(int n) { return n == 0 || odd(n - 1); } boolean odd(int n) { return n != 0 && even(n - 1); }
             even(1001) + \" \" + odd(1001)",
            "false true",
        ),
        (
            "int[] squares = new int[4]; int i = 0;
             try { while (true) { squares[i] = i * i; i++; } } catch (ArrayIndexOutOfBoundsException e) {}
             i + Arrays.toString(squares)",
            "4[0, 1, 4, 9]",
        ),
        (
            "int deep(int n) { return deep(n + 1) + 1; } try { deep(0); } catch (StackOverflowError e) { return 1; }",
            "1",
        ),
    ]);
}
