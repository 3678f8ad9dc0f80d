//! Functions that run on unboxed words give what the interpreter gives.

use leat::Engine;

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
fn results_and_failures_are_those_of_the_interpreter() {
    for optimize in [true, false] {
        let mut engine = Engine::new();
        engine.set_optimize(optimize);
        let mut session = engine.session();
        session.eval::<()>(FUNCTIONS).unwrap();
        for (call, expected) in CALLS {
            assert_eq!(session.eval::<String>(&format!("show(() -> {call})")).unwrap(), *expected, "{call}");
        }
    }
}

#[test]
fn a_redefined_function_takes_effect_in_its_callers() {
    let mut session = Engine::new().session();
    session.eval::<()>("int step(int n) { return n + 1; } int twice(int n) { return step(step(n)); }").unwrap();
    assert_eq!(session.eval::<i64>("twice(1)").unwrap(), 3);
    session.eval::<()>("int step(int n) { return n * 10; }").unwrap();
    assert_eq!(session.eval::<i64>("twice(1)").unwrap(), 100);
}
