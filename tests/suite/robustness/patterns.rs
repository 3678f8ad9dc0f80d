//! Regular expressions obey the limits, and are linear where they can be.

use std::time::Duration;

use super::{check, engine};

const ENDLESS: [&str; 4] = [
    r#"var text = new Random(1).ints(1000, 0, 2).mapToObj(i -> i == 0 ? "a" : "b").joining().repeat(1000);
       Pattern.compile("[ab]*a[ab]{10000}c").matcher(text).find()"#,
    r#""a".repeat(60).matches("(a+)+\\1b")"#,
    r#"("a".repeat(300_000) + "x").matches("(.(?=.*x))*x")"#,
    r#""a".repeat(300_000).split("(?<=b.*)")"#,
];

#[test]
fn a_search_meets_the_step_limit_and_the_time_limit() {
    check(engine().set_max_steps(100_000), ENDLESS.map(|script| (script, "StepLimit")));
    check(engine().set_timeout(Duration::from_millis(50)), ENDLESS.map(|script| (script, "Timeout")));
}

#[test]
fn patterns_and_their_searches_count_as_memory() {
    let scripts = [
        r#"Pattern.compile("\\p{L}".repeat(5000))"#,
        r#"range(0, 300).mapToObj(n -> Pattern.compile("\\p{L}".repeat(20) + n)).toList()"#,
        r#""ab".repeat(200_000).matches("(a|b)*\\1")"#,
    ];
    check(engine().set_max_memory(2 << 20), scripts.map(|script| (script, "MemoryLimit")));
}

#[test]
fn a_counted_repetition_is_not_written_out() {
    let cases = [
        (r#"range(0, 300).mapToObj(n -> Pattern.compile("(?:a{1000}){" + (200 + n) + "}")).toList().size()"#, "300"),
        (r#""a".repeat(200_000).matches("(?:a{1000}){200}")"#, "true"),
        (r#"Pattern.compile("((a{1000}){1000}){1000}").matcher("a").find()"#, "false"),
        (r#"Pattern.compile("(".repeat(5000))"#, "PatternSyntaxException"),
    ];
    check(engine().set_max_memory(2 << 20).set_max_steps(100_000), cases);
}

#[test]
fn a_possessive_repetition_never_goes_back_into_a_turn() {
    check(&engine(), [(r#""aba".matches("(?:a|ab){2}+")"#, "false"), (r#""aba".matches("(?>(?:a|ab){2})")"#, "true")]);
}

/// Plain backtracking would take many times the steps that these are given.
#[test]
fn searches_that_need_no_backtracking_are_linear() {
    let cases = [
        (r#""a".repeat(20_000).matches("(a+)+b")"#, "false"),
        (r#""a".repeat(20_000).matches("^.*a.*a.*a.*b$")"#, "false"),
        (r#"("a".repeat(20_000) + " ab@").replaceAll("\\b\\w+@", "").length()"#, "20001"),
        (r#""ab".repeat(50_000).matches("(a|b)*")"#, "true"),
        (r#""a".repeat(5000).matches("(?=(a|aa)+b).*")"#, "false"),
        (r#"var m = Pattern.compile("(.*)(.*)(.*)x").matcher("éx" + "a".repeat(20_000)); m.find(); m.group(1)"#, "é"),
        (
            r#"var m = Pattern.compile("(?:(a)|(b))*c").matcher("ab".repeat(10_000) + "c"); m.find(); m.start(1)"#,
            "19998",
        ),
        (r#"Pattern.compile("^(\\w+\\s?)*$").matcher("word ".repeat(30) + "!").find()"#, "false"),
    ];
    check(engine().set_max_memory(2 << 20).set_max_steps(200_000), cases);
}
