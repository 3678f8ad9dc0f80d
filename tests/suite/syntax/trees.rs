//! The trees that valid scripts give.

use leat::internal::syntax::ast::{Expression, ExpressionKind, Literal, StatementKind};

use super::{corpus, parse};

/// The tree without its spans. Parentheses leave no node, so they can spell out the expected grouping.
fn shape(text: &str) -> String {
    let tree = format!("{:#?}", parse(text).unwrap_or_else(|error| panic!("{text}: {error:?}")));
    tree.lines().map(str::trim).filter(|line| !line.starts_with("start:") && !line.starts_with("end:")).collect()
}

fn literal(text: &str) -> Literal {
    match parse(text).unwrap().statements.remove(0).kind {
        StatementKind::Expression(Expression { kind: ExpressionKind::Literal(literal), .. }) => literal,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn every_case_and_workload_parses() {
    let scripts = corpus::scripts();
    let failures: Vec<_> = scripts.iter().filter_map(|(name, text)| Some((name, parse(text).err()?))).collect();
    assert!(scripts.len() > 100 && failures.is_empty(), "{failures:#?}");
}

#[test]
fn operators_group_as_in_java() {
    for (written, grouped) in [
        (
            "a || b && c | d ^ e & f == g < h << i + j * k",
            "a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * k)))))))))",
        ),
        ("a * b + c >> d > e != f & g", "((((a * b) + c) >> d) > e != f) & g"),
        ("a = b += c ? d : e", "a = (b += (c ? d : e))"),
        ("a ? b : x -> x + 1", "a ? b : (x -> (x + 1))"),
        ("-a.b() * !c", "(-(a.b())) * (!c)"),
        ("a+++b", "(a++) + b"),
        ("(a) - b", "a - b"),
        ("(int) -b + c", "((int) (-b)) + c"),
        ("(A) b.c()", "(A) (b.c())"),
        ("f(a < b, c > d)", "f((a < b), (c > d))"),
        ("a + b instanceof C c && d", "((a + b) instanceof C c) && d"),
        ("int a[] = {1}", "int[] a = new int[] {1};"),
        ("a /* b */ . // c\n d ( )", "a.d()"),
    ] {
        assert_eq!(shape(written), shape(grouped), "{written}");
    }
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [("0xFFFFFFFF", -1), ("0b101", 5), ("017", 15)] {
        assert_eq!(literal(text), Literal::Integer(value), "{text}");
    }
    for (text, value) in [("1_000L", 1000), ("0xFFFFFFFFL", 0xFFFF_FFFF), ("-9223372036854775808L", i64::MIN)] {
        assert_eq!(literal(text), Literal::Long(value), "{text}");
    }
    assert_eq!(literal(".5f"), Literal::Float(0.5));
    for (text, value) in [("1.", 1.0), (".5", 0.5), ("2e3", 2000.0), ("1d", 1.0), ("0x1.8p1", 3.0), ("09.5", 9.5)] {
        assert_eq!(literal(text), Literal::Double(value), "{text}");
    }
    assert_eq!(literal(r"'\''"), Literal::Char('\''));
    assert_eq!(literal(r#""\t\101\u00e9\uD83D\uDE00\\""#), Literal::String("\tAé😀\\".into()));
    let block = "\"\"\"\r\n    a  \r\n      \"b\"\\s\r\n    c\\\r\n    d\r\n    \"\"\"";
    assert_eq!(literal(block), Literal::String("a\n  \"b\" \ncd\n".into()));
}

#[test]
fn rarer_java_parses() {
    for text in [
        "#!/usr/bin/env leat\npackage a.b; import static a.B.*; import module java.base;",
        "sealed interface A permits B, C { } non-sealed class B implements A { }",
        "@interface A { int b() default 1; String[] c() default {}; } @A(b = 2, c = {\")\"}) class D { }",
        "enum A { B(1) { int f() { return 2; } }, C,; A(int... n) { } }",
        "<T extends A & Comparable<? super T>> T f(final T a, List<int[]>... b) throws X, Y { return a; }",
        "f(int[]::new, ArrayList<Map<A, B>>::new, A.<B>c(), int.class, A[].class, A.super::b, a.new B());",
        "var a = (Runnable & Serializable) () -> { }; int record = 1, var = 2, when = 3, sealed = 4, module = 5;",
        "var a = switch (b) { case null, default -> 1; case A c when c.d() > 0 -> { yield (2); } };",
        "outer: for (int i = 0, j = 1; ; i++, j--) { continue outer; }",
        "try (a; var b = c();) { } catch (final A | B _) { }",
        "double doubled = 1, π = 3, e\u{301} = 2; int format = 1, iffy = 2, newer = 3; newer++; doubled--; format = iffy;",
    ] {
        assert_eq!(parse(text).err(), None, "{text}");
    }
}
