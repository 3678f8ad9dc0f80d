//! Scripts at the limits parse, and those past them are refused, on a small stack.

use leat::internal::syntax::limits::{MAX_CHAIN, MAX_NESTING, MAX_SOURCE_BYTES};

use super::parse;

/// What opens a level, what stands innermost, and what closes a level.
const NESTS: [[&str; 3]; 19] = [
    ["(", "1", ")"],
    ["f(", "1", ")"],
    ["[", "1", "]"],
    ["a[", "1", "]"],
    ["{", "", "}"],
    ["x -> ", "1", ""],
    ["a.f((x) -> ", "1", ")"],
    ["!", "a", ""],
    ["(int) ", "a", ""],
    ["(A) ", "a", ""],
    ["a = ", "1", ""],
    ["a ? ", "1", " : 2"],
    ["if (a) ", ";", ""],
    ["for (;;) ", ";", ""],
    ["do ", ";", " while (a);"],
    ["a: ", ";", ""],
    ["class A { ", "", "}"],
    ["try { ", "", "} finally { }"],
    ["a || b && c | d ^ e & f == g < h << i + j * !(", "1", ").f()"],
];

/// Parses, checks and drops a script on a 2 MiB thread, and gives the message if it is refused.
fn refusal(text: String) -> Option<String> {
    let work =
        move || parse(&text).map(|script| leat::internal::lint::check(&script, &text)).err().map(|error| error.message);
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

fn nest([open, middle, close]: [&str; 3], depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
fn nesting_up_to_the_limit_parses() {
    for shape in NESTS {
        assert_eq!(refusal(nest(shape, MAX_NESTING)), None, "{shape:?}");
    }
    assert_eq!(refusal(nest(["List<", "T", ">"], MAX_NESTING) + " a;"), None);
}

#[test]
fn deeper_nesting_is_refused() {
    for shape in NESTS.into_iter().chain([["List<", "T", ">"]]) {
        let message = refusal(nest(shape, 2 * MAX_NESTING));
        assert_eq!(message.as_deref(), Some("the code is nested too deeply: the limit is 256 levels"), "{shape:?}");
    }
}

#[test]
fn a_huge_nest_is_refused_before_its_end_is_read() {
    let message = refusal("a = ".repeat(MAX_SOURCE_BYTES / 8) + "\"unterminated");
    assert_eq!(message.as_deref(), Some("the code is nested too deeply: the limit is 256 levels"));
}

/// The mistake at the start would be reported first, if the grammar had to read its way to the nest.
#[test]
fn a_late_nest_is_refused_without_parsing_what_comes_before() {
    let before = format!("f(1 2); class A {{ void f() {{ {}", "f(\"a statement\");".repeat(20_000));
    for shape in NESTS {
        let message = refusal(format!("{before}{}", nest(shape, 2 * MAX_NESTING)));
        assert_eq!(message.as_deref(), Some("the code is nested too deeply: the limit is 256 levels"), "{shape:?}");
    }
}

/// A grammar that tried any of these twice at each level would never finish.
#[test]
fn unclosed_and_invalid_nests_fail_without_backtracking() {
    for [open, _, close] in NESTS {
        assert!(refusal(nest([open, "?", close], MAX_NESTING)).is_some(), "{open}");
        assert!(refusal(nest([open, "1 +", ""], MAX_NESTING)).is_some(), "{open}");
    }
}

#[test]
fn chains_have_a_limit() {
    for (link, items) in [(".f()", "calls"), ("[0]", "calls"), (" + 1", "operators"), (" ? 1 : a", "operators")] {
        assert_eq!(refusal(format!("a{}", link.repeat(MAX_CHAIN))), None, "{link}");
        let message = format!("the chain is too long: the limit is 10000 {items}");
        assert_eq!(refusal(format!("a{}", link.repeat(2 * MAX_CHAIN))), Some(message));
    }
}

#[test]
fn lists_and_ladders_are_not_nests_or_chains() {
    assert_eq!(refusal(format!("[{}]", "-1, ".repeat(2 * MAX_CHAIN))), None);
    assert_eq!(refusal(format!("{};", "if (a) f(); else ".repeat(8 * MAX_NESTING))), None);
    assert_eq!(refusal("if (a.b) { }".repeat(MAX_CHAIN + 100)), None);
}

#[test]
fn a_long_type_is_not_copied_whole_for_each_variable() {
    let text = format!("A<{}B> {}a;", "B, ".repeat(200), "a, ".repeat(200));
    assert!(format!("{:?}", parse(&text).unwrap()).len() < 200 * text.len());
}

#[test]
fn source_size_has_a_limit() {
    let script = |size: usize| format!("/*{}*/ 1", " ".repeat(size - 6));
    assert_eq!(refusal(script(MAX_SOURCE_BYTES)), None);
    assert_eq!(refusal(script(MAX_SOURCE_BYTES + 1)).as_deref(), Some("the script is too large: the limit is 16 MB"));
}
