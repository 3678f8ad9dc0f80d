//! `:list`, `:edit`, `:drop` and `:history`.

use super::{answers, pipe};

/// What the last command of `input` answers.
fn last_answer(input: &str, command: &str) -> String {
    pipe(&format!("{input}{command}\n")).stdout[pipe(input).stdout.len()..].to_owned()
}

const SESSION: &str = "var x = 1\nint f(int n) {\n  return n + 1;\n}\nnope\nvar x = 2\nf(x)\n";

#[test]
fn list_shows_the_inputs_that_still_count() {
    let function = "   2 : int f(int n) {\n         return n + 1;\n       }\n";
    assert_eq!(last_answer(SESSION, ":list"), format!("{function}   3 : var x = 2\n   4 : f(x)\n"));
    assert_eq!(last_answer(SESSION, "/list f"), function);
    assert_eq!(last_answer(SESSION, ":list 1 $1"), "   1 : var x = 1\n   4 : f(x)\n");
    assert!(last_answer(SESSION, ":list -all").starts_with("   1 : var x = 1\n"));
    assert!(pipe(":list y\n").stderr.contains("no input has the name or number `y`"));
}

#[test]
fn history_has_commands_and_mistakes_too() {
    assert_eq!(last_answer("nope\n:vars\n", ":history"), "   1 : nope\n   2 : :vars\n   3 : :history\n");
}

#[test]
fn a_dropped_name_is_gone_until_it_is_declared_again() {
    let outcome = pipe(&format!("{SESSION}:drop x f\n:vars\nx + 1\nStream.of(1).map(n -> f(n))\n"));
    assert!(outcome.stdout.ends_with("dropped x\ndropped f\nint $1 = 3\n"), "{outcome:?}");
    assert!(outcome.stderr.contains("`x` has been dropped") && outcome.stderr.contains("`f` has been dropped"));

    let again =
        "var x = 1\n:drop 1\nStream.of(4, 5).reduce((x, y) -> x + y).get()\nList<Integer> x = List.of(7)\nx.size()\n";
    assert_eq!(answers(again), "x = 1\ndropped x\n$1 = 9\nx = [7]\n$2 = 1\n");
}

#[test]
fn dropping_a_variable_releases_its_file() {
    let outcome = pipe("Files.writeString(Path.of(\"a\"), \"\")\nvar s = lines(\"a\")\n:drop s\n:resources\n");
    assert!(outcome.stdout.ends_with("dropped s\nnothing is open\n"), "{outcome:?}");
}

#[test]
fn one_letter_still_names_the_commands_of_the_first_release() {
    assert_eq!(answers(":h\n:d sum\n:e 1\n"), answers(":help\n:doc sum\n:explain 1\n"));
}

#[test]
#[cfg(unix)]
fn edit_runs_what_the_editor_saves() {
    let edited = |editor: &str, input: &str| {
        crate::support::leat_with(tempfile::tempdir().unwrap().path(), &[], input, &[("VISUAL", editor)])
    };
    let replace =
        |from: &str, to: &str| format!("change() {{ sed 's/{from}/{to}/' \"$1\" > new && cat new > \"$1\"; }}; change");
    assert!(edited(&replace("+ 1", "* 50"), &format!("{SESSION}:edit f\nf(2)\n")).stdout.ends_with("$2 = 100\n"));
    assert!(edited(&replace("nope", "7"), "nope + 1\n:edit\n").stdout.ends_with("$1 = 8\n"));
    assert!(edited("true", "1\n:edit\n").stdout.ends_with("nothing is changed\n"));
    assert!(edited("false", "1\n:edit\n").stderr.contains("the editor \"false\" failed"));
}
