//! Calls give the same whether or not they are inlined. A script inlines its functions, and a session does not.

use leat::Engine;
use miette::Diagnostic;

const FUNCTIONS: &str = r#"
static final long MODULUS = 1_000_003;
long scale = 2;
int ackermann(int m, int n) { return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1)); }
boolean isEven(long n) { if (n == 0) return true; return isOdd(n - 1); }
boolean isOdd(long n) { return n != 0 && isEven(n - 1); }
long factorial(int n) { if (n < 0) throw new IllegalArgumentException("n = " + n); return n < 2 ? 1 : n * factorial(n - 1); }
long power(long base, int n) { long all = 1; for (; n > 0; n >>= 1) { if ((n & 1) == 1) all = all * base % MODULUS; base = base * base % MODULUS; } return all * scale; }
double root(double x) { double guess = 1; for (int i = 0; i < 9; i++) guess = (guess + x / guess) / 2; return x != x ? -1 : guess; }
int shares(int n, int parts) { int sum = 0; while (n-- > 0) sum += Math.max(n / parts, (int) (n * 1.5)) + (int) (n << 31); return sum; }
long depth(long n) { return n == 0 ? 0 : 1 + depth(n - 1); }
String show(Supplier<Object> call) { try { return "" + call.get(); } catch (Throwable e) { return e.toString(); } }
"#;

const CALLS: &[(&str, &str)] = &[
    ("ackermann(2, 3)", "9"),
    ("isEven(101) + \" \" + isOdd(101)", "false true"),
    ("factorial(20)", "2432902008176640000"),
    ("factorial(21)", "java.lang.ArithmeticException: integer overflow"),
    ("factorial(-1)", "java.lang.IllegalArgumentException: n = -1"),
    ("power(2, 20)", "97146"),
    ("{ scale = 3; return power(2, 10); }", "3072"),
    ("root(16.0) + \" \" + root(9) + \" \" + root(Double.NaN)", "4.0 3.0 -1.0"),
    ("shares(3, 2)", "-2147483644"),
    ("shares(3, 0)", "java.lang.ArithmeticException: / by zero"),
    ("depth(9_000)", "9000"),
    ("depth(20_000)", "java.lang.StackOverflowError"),
];

#[test]
fn results_and_failures_are_the_same_inlined_or_not() {
    let engine = Engine::new();
    let mut session = engine.session();
    session.eval::<()>(FUNCTIONS).unwrap();
    for (call, expected) in CALLS {
        let code = format!("show(() -> {call})");
        assert_eq!(session.eval::<String>(&code).unwrap(), *expected, "{call}");
        assert_eq!(engine.eval::<String>(&format!("{FUNCTIONS}{code}")).unwrap(), *expected, "{call}");
    }
}

#[test]
fn an_inlined_method_is_that_of_the_object() {
    let script = r#"
        interface Shape { double area(); default boolean isLarge() { return area() > 5; } }
        record Square(double side) implements Shape { public double area() { return side * side; } }
        class Strip implements Shape { int length = 2; public double area() { return length++; } }
        class Twice extends Strip { public double area() { return 2 * super.area(); } }
        String all(List<Shape> shapes) {
            String seen = "";
            for (Shape shape : shapes) seen += shape.area() + " " + shape.isLarge() + "; ";
            return seen;
        }
        all(List.of(new Square(3), new Strip(), new Twice(), (Shape) () -> 1.0))
    "#;
    assert_eq!(Engine::new().eval::<String>(script).unwrap(), "9.0 true; 2.0 false; 4.0 true; 1.0 false; ");
}

#[test]
fn an_inlined_function_leaves_its_caller_s_variables_alone() {
    let script = "int twice(int n) { n *= 2; return n; } int same(int n) { return n; }
        String run() { int a = 3; int b = twice(a) + same(a++) * 10 + same(a); return a + \" \" + b; } run()";
    assert_eq!(Engine::new().eval::<String>(script).unwrap(), "4 40");
}

#[test]
fn an_error_in_inlined_code_names_its_callers() {
    let script = "int ratio(int n) { return 6 / n; }
        int outer(int n) { for (int k : List.of(n)) n = ratio(k) + 1; return n; }
        int run() { return List.of(1, 0).stream().mapToInt(n -> outer(n)).sum(); } run()";
    let labels = |error: leat::Error| {
        Vec::from_iter(error.labels().unwrap().map(|it| (it.offset(), it.label().map(str::to_owned))))
    };
    let mut plain = Engine::new();
    plain.set_optimize(false);
    let expected = labels(plain.session().eval::<i64>(script).unwrap_err());
    assert_eq!(expected.iter().filter(|(_, text)| text.as_deref() == Some("called from here")).count(), 2);
    assert_eq!(labels(Engine::new().eval::<i64>(script).unwrap_err()), expected);
}

#[test]
fn a_for_each_loop_sees_changes_to_its_list() {
    let run = |body: &str| {
        let script = format!("var xs = new ArrayList<>(range(0, 40).toList()); int sum = 0;
            try {{ for (int x : xs) {{ sum += x; {body} }} }} catch (ConcurrentModificationException e) {{ sum = -sum; }} sum");
        Engine::new().eval::<i64>(&script).unwrap()
    };
    assert_eq!(run(""), 780);
    assert_eq!(run("if (x == 2) xs.set(3, 1003);"), 1780);
    assert_eq!(run("if (x == 20) xs.add(1);"), -210);
    assert_eq!(run("if (x == 38) xs.remove(0);"), 741);
}

#[test]
fn a_redefined_function_takes_effect_in_its_callers() {
    let mut session = Engine::new().session();
    session.eval::<()>("int step(int n) { return n + 1; } int twice(int n) { return step(step(n)); }").unwrap();
    assert_eq!(session.eval::<i64>("twice(1)").unwrap(), 3);
    session.eval::<()>("int step(int n) { return n * 10; }").unwrap();
    assert_eq!(session.eval::<i64>("twice(1)").unwrap(), 100);
}

#[test]
fn java_never_chooses_an_overload_that_the_static_type_lacks() {
    let script = r#"
        class A { String f(Object o) { return "object"; } }
        class B extends A { String f(String o) { return "string"; } }
        class P { boolean equals(P other) { return true; } }
        class Q { boolean equals(Q other) { return true; } public boolean equals(Object other) { return false; } }
        enum E { X, Y; int compareTo(String text) { return 42; } }
        String run() {
            A a = new B();
            Object p = new P(), q = new Q();
            return a.f("x") + " " + new B().f("x") + " " + new P().equals(p) + " " + p.equals(new P()) + " "
                + new P().equals(new P()) + " " + q.equals(new Q()) + " " + E.X.compareTo(E.Y);
        }
        run()
    "#;
    let mut engine = Engine::new();
    engine.set_dialect(leat::Dialect::Java);
    assert_eq!(engine.eval::<String>(script).unwrap(), "object string false false true false -1");
}

#[test]
fn a_fused_chain_reads_its_source_after_the_supplier_has_run() {
    for (collection, change, expected) in [("ArrayList", "clear()", "[]"), ("TreeSet", "add(7)", "[1, 2, 7]")] {
        let script = format!(
            "var all = new {collection}<>(List.of(1, 2));
            all.stream().collect(toCollection(() -> {{ all.{change}; return new ArrayList<>(); }})).toString()"
        );
        assert_eq!(Engine::new().eval::<String>(&script).unwrap(), expected);
    }
}
