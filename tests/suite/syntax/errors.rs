//! What a syntax error says, and where it points.

use super::{corpus, parse, render};

fn reports(scripts: &[&str]) -> String {
    scripts.iter().map(|text| render(text, &parse(text).expect_err(text))).collect::<Vec<_>>().join("\n")
}

#[test]
fn missing_punctuation() {
    insta::assert_snapshot!(reports(&[
        "int a = 1\nint b = 2;",
        "print(a)\nprint(b);",
        "a = b\nc = d;",
        "count++\nprint(count);",
        "var total = sum\nList<String> names = List.of();",
        "int f() { return 1 }",
        "import java.util.*\nprint(1);",
        "print(list.stream().map(x -> x.size().toList());",
        "print(list.stream().map(x -> x * x).toList();\nprint(2);",
        "list.stream()\n    .filter(x -> x.isEmpty()\n    .count();",
        "print(f(1)));",
        "print(1 2);",
        "print(\"total: \" total);",
        "var xs = [1, 2;",
        "xs.forEach(x -> { print(x); );",
        "class A {\n    void f() {\n        print(1);\n}",
        "class A {\n    void f() {\n        print(1);\n\n    void g() {\n    }\n}",
        "void f() {\n    if (a) {\n        g();\n    h();\n}\nf();",
        "void f() {\n    g();\n\nf();",
        "void f() { } }",
        "if x > 1 { }",
        "for (int i = 0, i < 3, i++) { }",
        "var a = b ? 1;",
        "switch (a) { case 1 print(a); }",
        "var list = new ArrayList<>;",
        "List<String names = null;",
        "Map<String, List<Integer> m = null;",
    ]));
}

#[test]
fn misplaced_code() {
    insta::assert_snapshot!(reports(&[
        "var a = ;",
        "1 +",
        "list.stream().",
        "list.stream();\n    .count();",
        "print(1,);",
        "if (a) print(1); print(2); else print(3);",
        "try { }",
        "catch (Exception e) { }",
        "try { } catch (IOException) { }",
        "int class = 1;",
        "xs.map(int -> 1);",
        "class A { print(1); }",
        "class A { f() { } }",
        "class A { for (;;) { } }",
        "void f() { import java.util.List; }",
        "f() = 1;",
        "xs.map(x -> return x);",
        "print(a) print(b);",
        "xs.map(String::length());",
        "xs.map(String:length);",
        "int a = {1, 2};",
        "var a = new int[2] {1, 2};",
        "switch (a) { case 1 -> f(); case 2: g(); }",
        "void f(int... a, int b) { }",
    ]));
}

#[test]
fn malformed_tokens() {
    insta::assert_snapshot!(reports(&[
        "print(\"abc);",
        "print('abc');",
        "print('');",
        "/* note",
        "var s = \"\"\"\n  abc",
        "var s = \"\"\"abc\"\"\";",
        r#"s.split("\d+");"#,
        r#"print("\uD83D");"#,
        "print(09);",
        "print(12abc);",
        "print(9223372036854775808);",
        "print(1e999);",
        "print(“hi”);",
        "var a\u{200B} = 1;",
    ]));
}

#[test]
fn other_languages_and_unsupported_java() {
    insta::assert_snapshot!(reports(&[
        "xs.map(x => x + 1);",
        "a === b",
        "# note",
        "for (x in xs) { }",
        "if (a and b) { }",
        "print(2 ** 3);",
        "print \"hi\";",
        "module shop { requires java.sql; }",
    ]));
}

#[test]
fn damaged_scripts_give_a_tree_or_a_placed_error() {
    const PIECES: [&str; 20] = [
        "(", ")", "{", "}", "[", "]", "<", ">", ";", ",", ".", "::", "->", "\"", "'", "\\", "é", " new ", "@",
        "\u{2003}",
    ];
    let scripts = corpus::scripts();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let mut text = scripts[random.usize(..scripts.len())].1.clone();
        text.truncate(text.floor_char_boundary(400));
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.usize(..4));
        text.replace_range(start..end, PIECES[random.usize(..PIECES.len())]);
        match parse(&text) {
            Ok(script) => drop(leat::internal::lint::check(&script, &text)),
            Err(error) => {
                let is_placed = |label: &leat::internal::source::Label| {
                    text.get(label.span.start as usize..label.span.end as usize).is_some()
                };
                assert!(!error.labels.is_empty() && error.labels.iter().all(is_placed), "{text}\n{error:?}");
                assert!(!error.message.contains("not understood"), "{text}");
            }
        }
    }
}
