//! What the REPL asks about text that is still being typed.

use leat::internal::syntax::{TokenKind, is_unfinished, tokens};

#[test]
fn tokens_have_kinds() {
    use TokenKind::*;
    let found: Vec<_> =
        tokens("var é = a.record(1.5e-3, 'x') >>= # // note").map(|token| (token.kind, token.text)).collect();
    let kinds = [
        Keyword,
        Name,
        Operator,
        Name,
        Punctuation,
        Name,
        Open,
        Number,
        Punctuation,
        Char,
        Close,
        Operator,
        Unknown,
        Comment,
    ];
    let texts = ["var", "é", "=", "a", ".", "record", "(", "1.5e-3", ",", "'x'", ")", ">>=", "#", "// note"];
    assert_eq!(found, kinds.into_iter().zip(texts).collect::<Vec<_>>());
}

#[test]
fn an_unclosed_string_ends_with_its_line() {
    let found: Vec<_> = tokens("\"a\\\"b\nc").map(|token| (token.range(), token.is_closed)).collect();
    assert_eq!(found, [(0..5, false), (6..7, true)]);
}

#[test]
fn unfinished_input_waits_for_more() {
    let texts = [
        "f(",
        "[1,",
        "class A {",
        "class A",
        "1 +",
        "a.",
        "x ->",
        "var a =",
        "a ? b",
        "if (a)",
        "for (;;)",
        "try { }",
        "do { }",
        "/* a",
        "\"\"\"\na",
        "1 + // note",
        "void f()",
        "public",
        "@Override",
        "void f() { 1 1",
    ];
    assert_eq!(texts.into_iter().filter(|text| !is_unfinished(text)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn finished_or_hopeless_input_does_not() {
    let texts =
        ["", "// note", "1", "var a = 1", "f();", "if (a) b()", "class A { }", "f())", "(]", "\"a", "1 1", "f(\"(\")"];
    assert_eq!(texts.into_iter().filter(|text| is_unfinished(text)).collect::<Vec<_>>(), [""; 0]);
}
