//! What `leat check` says about type mistakes, and about Java that means something else in the leat dialect.

use std::path::Path;

use crate::support::{Outcome, leat};

fn run(arguments: &[&str]) -> Outcome {
    leat(tempfile::tempdir().unwrap().path(), arguments, "")
}

/// The message and the help of each error in a report.
fn errors(report: &str) -> Vec<&str> {
    let lines = report.lines().map(str::trim_start).skip_while(|line| !line.starts_with('×'));
    let errors = lines.take_while(|line| !line.starts_with('⚠'));
    errors.filter_map(|line| line.strip_prefix("× ").or(line.strip_prefix("help: "))).collect()
}

#[test]
fn a_type_mistake_comes_with_its_fix_in_both_dialects() {
    for (code, message, help) in [
        (
            r#"String s = Stream.of("a").findFirst();"#,
            "`findFirst()` gives an `Optional<String>`, not a `String`",
            "add `.orElse(...)`, or `.orElseThrow()` if there is always a value",
        ),
        (
            "Stream.of(1, 2).sorted((a, b) -> a > b).toList()",
            "a comparator returns a number, not a boolean",
            "write `a.compareTo(b)` or `Integer.compare(a, b)`: negative if `a` comes first, positive if `b` does",
        ),
        (
            r#"Stream.of("a").sorted(s -> s.length()).toList()"#,
            "a comparator takes 2 arguments",
            "to compare by a key, write `Comparator.comparing(...)`",
        ),
        (r#"if (false) "a".lenght();"#, "String has no method `lenght`", "did you mean `length`?"),
        ("List.of(1).length", "List has no field `length`", "write `size()`"),
        (
            r#"List<String> all = Stream.of("a").filter(s -> true);"#,
            "`filter()` gives a `Stream<String>`, not a `List<String>`",
            "end the stream with `.toList()`",
        ),
        (
            "List<Integer> all = IntStream.range(0, 3);",
            "`range()` gives an `IntStream`, not a `List<Integer>`",
            "end the stream with `.boxed().toList()`",
        ),
        (
            r#"Stream.of("a").filter(s -> s.length()).toList()"#,
            "a `Predicate` must return a `boolean` here, not an `int`",
            "compare it with something, as in `x > 0`",
        ),
        (
            "if (Stream.of(1).findAny()) { }",
            "`findAny()` gives an `Optional<Integer>`, not a `boolean`",
            "add `.isPresent()`",
        ),
        (
            r#"int n = "12";"#,
            "this is a `String`, not an `int`",
            "`Integer.parseInt(...)` reads a number from text, and `length()` counts its characters",
        ),
        (
            "record P(int x) { } Comparator.<P, P>comparing(p -> p)",
            "`comparing` needs a `Comparable`, and `P` is not one",
            "pass a comparator, or compare by a key that has an order",
        ),
    ] {
        let (checked, refused) = (run(&["check", "-e", code]), run(&["check", "--java", "-e", code]));
        assert_eq!((checked.code, errors(&checked.stdout)), (Some(1), vec![message, help]), "{code}");
        assert_eq!((refused.code, errors(&refused.stderr)), (Some(1), vec![message, help]), "{code}");
    }
}

#[test]
fn the_java_dialect_shows_the_java_way() {
    for (code, message, help) in [
        ("List.of(1).map(x -> x + 1)", "a `List` has no `map`", "write `.stream().map(...)`"),
        (
            "Stream.of(1).sum()",
            "a `Stream` has no `sum`",
            "make it a stream of numbers first, as in `.mapToInt(x -> x).sum()`",
        ),
        ("IntStream.range(0, 3).toList()", "an `IntStream` has no `toList`", "write `.boxed().toList()`"),
        ("print(1)", "unknown function `print`", "write `System.out.println(...)` or `IO.println(...)`"),
        (
            "void f() { int n = 0; Stream.of(1).forEach(x -> n++); }",
            "a lambda or an inner class cannot use `n`, because it changes",
            "copy it to a variable that does not change, or let the stream compute the result, as `sum` and `count` do",
        ),
        (
            r#"void f() { Stream.of(Path.of("a")).map(p -> Files.readString(p)).toList(); }"#,
            "a lambda cannot pass on the checked exception `IOException`",
            "catch it inside the lambda, and throw an `UncheckedIOException`",
        ),
    ] {
        let refused = run(&["check", "--java", "-e", code]);
        assert_eq!((refused.code, errors(&refused.stderr)), (Some(1), vec![message, help]), "{code}");
        assert_eq!(run(&["check", "-e", code]).code, Some(0), "{code}");
    }
}

#[test]
fn mistakes_and_lints_are_reported_together_and_stop_no_run() {
    let code = r#"if (false) { "a".lenght(); int n = "1"; } print([1].stream().count());"#;
    let checked = run(&["check", "-e", code]);
    for message in ["no method `lenght`", "not an `int`", "`size` does this directly"] {
        assert!(checked.stdout.contains(message), "{checked:?}");
    }
    assert_eq!(run(&["-e", code]).stdout, "1\n");
}

#[test]
fn a_note_on_the_dialects_does_not_fail_the_check() {
    for (code, note) in [
        ("float f = 0.1f;", "`float` is `double` in the leat dialect"),
        ("true ? 1 : 2.0", "these values keep their own types in the leat dialect"),
        (
            "var xs = new ArrayList<>(List.of(5, 6)); for (var x : List.of(1)) xs.remove(x);",
            "the leat dialect takes this as an index, where Java removes the element",
        ),
    ] {
        let (noted, java) = (run(&["check", "-e", code]), run(&["check", "--java", "-e", code]));
        assert!(noted.code == Some(0) && noted.stdout.contains(note), "{noted:?}");
        assert_eq!((java.code, java.stdout + &java.stderr), (Some(0), String::new()), "{code}");
    }
}

#[test]
fn lints_see_through_the_conversions_of_the_java_dialect() {
    for (code, message) in [
        ("Stream.of(1).filter(x -> x > 0).count() > 0", "`anyMatch` does this directly"),
        (
            "var out = new StringBuilder(); IntStream.range(0, 9).parallel().forEach(out::append);",
            "several threads change `out` at once",
        ),
        (
            "var out = new ArrayList<Long>(); LongStream.range(0, 9).forEach(out::add);",
            "the stream can collect its own elements",
        ),
        ("Stream.of(2, 1).sorted().collect(Collectors.toSet())", "this sort cannot change the result"),
    ] {
        let found = run(&["check", "--java", "-e", code]);
        assert!(found.code == Some(1) && found.stdout.contains(message), "{code}: {found:?}");
    }
}

#[test]
fn the_lessons_and_the_examples_have_no_type_errors() {
    let files = |folder: &str, extension: &str| {
        let all = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        let paths = all.map(|it| it.unwrap().path()).filter(|it| it.extension().is_some_and(|it| it == extension));
        Vec::from_iter(paths.map(|path| std::fs::read_to_string(path).unwrap()))
    };
    let first_block = |text: &str| text.split("```").nth(1).unwrap().split_once('\n').unwrap().1.to_owned();
    let solved = |text: &String| {
        let (start, solution) = (first_block(text), first_block(text.split_once("## Solution").unwrap().1));
        (!solution.trim_end().ends_with(['}', ';'])).then(|| start.replace("return ...", &format!("return {solution}")))
    };
    let mut scripts = files("examples", "leat");
    scripts.extend(files("lessons", "md").iter().map(|text| first_block(text)));
    scripts.extend(files("lessons/exercises", "md").iter().filter(|it| it.contains("return ...;")).filter_map(solved));
    assert!(scripts.len() > 40, "{}", scripts.len());
    for script in scripts {
        let report = run(&["check", "-e", &script]).stdout;
        assert_eq!(errors(&report), [""; 0], "{script}");
    }
}
