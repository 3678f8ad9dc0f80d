//! Inputs, results and commands, without a terminal.

use std::fs;

use super::{answers, pipe};
use crate::support::leat;

#[test]
fn results_are_numbered_and_variables_are_named() {
    let shown = answers("1 + 2\n$1 * 2\nvar s = \"1\"\ns\ns = 'c'\nprint(7)\nnull\n");
    assert_eq!(shown, "$1 = 3\n$2 = 6\ns = \"1\"\ns = \"1\"\ns = 'c'\n7\n$3 = null\n");
}

#[test]
fn input_may_be_empty_or_saved_on_windows() {
    assert_eq!(answers(""), "");
    assert_eq!(answers("\u{feff}:vars\r\n\r\n1 +\r\n2\r\n4"), "nothing is declared\n$1 = 3\n$2 = 4\n");
}

#[test]
fn earlier_code_calls_a_redefined_function() {
    let shown = answers("int f() { return 1; }\nint g() {\nreturn f();\n}\nint f() { return 2; }\ng()\n");
    assert_eq!(shown, "declared f()\ndeclared g()\ndeclared f()\n$1 = 2\n");
}

#[test]
fn it_goes_on_after_errors_and_exits_with_1() {
    let outcome = pipe("nope\nint a = 1, b = a / 0;\n1 + )\na + b\n");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), "$1 = 1\n"));
    assert!(outcome.stderr.contains("unknown name `nope`") && outcome.stderr.contains("input 2:1"), "{outcome:?}");
}

#[test]
fn an_unfinished_statement_is_reported() {
    for rest in ["List.of(1,\n2", "/* open", ":time 1 +"] {
        let outcome = pipe(&format!("1\n{rest}\n"));
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), "$1 = 1\n"));
        assert!(outcome.stderr.contains("unfinished statement"), "{outcome:?}");
    }
}

#[test]
fn java_layout_holds_a_statement_together() {
    let chain = "long n = IntStream\n    // three\n    .range(0, 3)\n    .count();\n";
    assert_eq!(answers(&format!("{chain}if (n > 5) print(1);\nelse print(2);\n")), "n = 3\n2\n");
}

#[test]
fn a_program_runs_its_main() {
    let shown = answers("class Demo {\n  public static void main(String[] args) { print(args.length); }\n}\n");
    assert_eq!(shown, "declared class Demo\nrunning Demo.main(new String[0])\n0\n");
}

#[test]
fn declarations_may_use_later_ones() {
    let pair = "boolean even(n) { return n == 0 || odd(n - 1); }\n\nboolean odd(n) { return n != 0 && even(n - 1); }\n";
    assert_eq!(answers(&format!("{pair}even(4)\n")), "declared even(n)\ndeclared odd(n)\n$1 = true\n");
    let program =
        "class Demo { static void main() { print(new Pet(LEGS)); } }\nrecord Pet(int legs) {}\nint LEGS = 4;\n";
    assert!(answers(program).ends_with("\nPet[legs=4]\n"));
    let never = pipe("int f() { return typo; }\n");
    assert!(never.code == Some(1) && never.stderr.contains("unknown name `typo`"), "{never:?}");
}

#[test]
fn a_corrected_declaration_no_longer_waits() {
    let outcome = pipe("int f() { return typo; }\n0\nint f() { return 1; }\nvar typo = 2\nf()\n");
    assert!(outcome.stdout.ends_with("$2 = 1\n"), "{outcome:?}");
}

#[test]
fn a_stream_shows_its_plan_and_stays_unconsumed() {
    let shown = answers("Stream.of(2, 1).peek(x -> print(x)).sorted()\n$1.toList()\n$1\n");
    assert!(shown.starts_with("$1 = Stream, not run yet\n") && shown.contains("SORTED ORDERED SIZED"), "{shown}");
    assert!(shown.ends_with("\n2\n1\n$2 = [1, 2]\n$1 = Stream, used up\n"), "{shown}");
}

#[test]
fn a_dot_continues_the_value_without_running_it_again() {
    let shown = answers("var n = 0\n\"a\" + n++\n.toUpperCase()\n.length()\nn\n");
    assert_eq!(shown, "n = 0\n$1 = \"a0\"\n$2 = \"A0\"\n$3 = 2\nn = 1\n");
    assert_eq!(answers(".5 + 1\n"), "$1 = 1.5\n");
    assert!(pipe(".size()\n").stderr.contains("nothing to continue"));
}

#[test]
fn a_dot_builds_a_used_up_stream_again() {
    let shown = answers("range(0, 3)\n.skip(1)\n.forEach(x -> print(x))\n.sum()\n");
    assert!(shown.ends_with("1\n2\n$2 is used up, so it is built again: range(0, 3).skip(1)\n$3 = 3\n"), "{shown}");
}

#[test]
fn a_dot_continues_the_open_declaration_of_a_stream_alone() {
    assert!(answers("var r = Stream.of(1, 2)\n.skip(1)\n.toList();\n").ends_with("\nr = [2]\n"));
    assert_eq!(answers("var r = [1]\n.size();\nr\n"), "r = [1]\n$1 = 1\nr = [1]\n");
}

#[test]
fn values_are_cut_short_and_inert() {
    let shown = answers("\"é\".repeat(5000)\nList.of(\"\\u001b[2J\\n\")\n");
    let cut = format!("$1 = \"{}\"… (5,000 characters; print($1) shows all)\n", "é".repeat(1000));
    assert_eq!(shown, cut + "$2 = [\\u001b[2J\\n]\n");
}

#[test]
fn only_the_start_of_a_large_collection_is_turned_into_text() {
    let counting = "var n = 0; var item = new Object() { public String toString() { return \"\" + n++; } };";
    let shown = answers(&format!("{counting}\nCollections.nCopies(5000, item)\nn\n"));
    assert!(shown.ends_with(", 99, 100, … (5,000 elements; print($1) shows all)\nn = 101\n"), "{shown}");
    assert!(answers("new int[101]").ends_with("0, … (101 elements; print($1.toList()) shows all)\n"));
    assert!(answers("range(0, 200).boxed().collect(toMap(k -> k, k -> -k))").starts_with("$1 = {0=0, 1=-1, "));
}

#[test]
fn an_answer_starts_on_a_new_line() {
    assert_eq!(answers("System.out.print(\"a\")\n1\n"), "a\n$1 = 1\n");
}

#[test]
fn a_script_reads_the_lines_after_it() {
    assert_eq!(answers("new Scanner(System.in).nextLine()\nsome words\n2\n"), "$1 = \"some words\"\n$2 = 2\n");
}

#[test]
fn commands_take_either_sign_and_comments_are_not_commands() {
    assert_eq!(
        answers("// vars\n/* vars */\n/**\n:quit\n*/ 1\n/vars\n:v\n/exit\n2\n"),
        "$1 = 1\nint $1 = 1\nint $1 = 1\n"
    );
    assert_eq!(
        answers("var a = 1\n:reset\n:vars\n:quit\n2\n"),
        "a = 1\nthe session is empty again\nnothing is declared\n"
    );
}

#[test]
fn vars_shows_static_types() {
    let shown = answers(
        "var twice(n) { return n * 2; }\nvar w = List.of(\"a\")\nw.stream().findFirst()\nvar d = twice(2)\n:vars",
    );
    let listed = "List<String> w = [a]\nOptional<String> $1 = Optional[a]\ndynamic d = 4\ndynamic twice(n)\n";
    assert!(shown.ends_with(listed), "{shown}");
}

#[test]
fn type_runs_and_declares_nothing() {
    let input = "var n = 0\n:type var m = n++; Stream.of(m).collect(groupingBy(x -> \"\" + x))\n:type print(1)\n:vars\n\
        Stream.of(\"a\").toList()\n:type .getFirst()\n:type\n";
    assert_eq!(answers(input), "n = 0\nMap<String, List<Integer>>\nvoid\nint n = 0\n$1 = [a]\nString\nList<String>\n");
}

#[test]
fn a_wrong_command_says_what_would_be_right() {
    for (input, advice) in [
        (":hlep", "did you mean `:help`?"),
        (":res", "`:resources` or `:reset`"),
        (":xyzzy", "`:help` lists"),
        (":load", "write `:load FILE`"),
        (":vars x", "takes no argument"),
        (":type", "no expression yet"),
        (":type var a = 1", "only an expression has a type"),
        (":type \"a\".lenght()", "length"),
        (":trace", "no expression to run again"),
        (":doc fliter", "did you mean `:doc filter`?"),
        (":load missing.leat", "cannot read missing.leat"),
    ] {
        let outcome = pipe(input);
        assert!(outcome.code == Some(1) && outcome.stderr.contains(advice), "{input}: {outcome:?}");
    }
}

#[test]
fn help_and_the_manual_name_every_command() {
    let (help, manual) = (answers(":help"), include_str!("../../../docs/repl.md"));
    for name in "help doc explain trace time type vars resources load save reset quit".split(' ') {
        assert!(help.contains(&format!(":{name} ")) && manual.contains(&format!("`:{name}")), "{name}");
    }
}

#[test]
fn doc_describes_classes_and_methods() {
    assert!(answers(":doc takeWhile").starts_with("Stream.takeWhile("));
    assert!(answers(":doc String::split").starts_with("String.split("));
    assert!(answers(":doc Optional").contains(" orElseThrow"));
    assert!(answers("var xs = [1]\n:doc xs.get").contains("\nList.get(index)"));
}

#[test]
fn doc_shows_types_and_marks_what_java_lacks() {
    let sum = answers(":doc sum");
    assert!(sum.contains(" IntStream: int sum()\n") && sum.contains(" Stream: dynamic sum()  // leat only\n"), "{sum}");
    let filter = answers(":doc IntStream.filter");
    assert!(filter.contains("  IntStream filter(IntPredicate)\n") && !filter.contains("LongPredicate"), "{filter}");
    assert!(answers(":doc UnaryOperator").contains("interface UnaryOperator<T> extends Function<T, T>\n"));
    assert!(answers(":doc Resources").contains("AutoCloseable  // leat only\n"));
}

#[test]
fn explain_trace_and_time_run_the_code_once() {
    let code = "range(0, 9).peek(x -> n++).filter(x -> x > 0).findFirst()";
    for (command, expected) in [("explain", "stages"), ("trace", "never pulled"), ("time", "2 elements pulled")] {
        let shown = answers(&format!("var n = 0\n:{command} {code}\nn\n"));
        assert!(shown.contains(expected) && shown.ends_with("$1 = OptionalInt[1]\nn = 2\n"), "{shown}");
    }
}

#[test]
fn without_code_a_command_runs_the_whole_last_expression() {
    let shown = answers("range(0, 9)\n.limit(2)\n.sum()\n:time\n");
    assert!(shown.ends_with("2 elements pulled\n$4 = 1\n"), "{shown}");
}

#[test]
fn open_files_are_listed_and_leaks_can_be_denied() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.txt"), "a\n").unwrap();
    let closed = leat(folder.path(), &["--deny-leaks"], "lines(\"a.txt\")\n:resources\n$1.close()\n:resources\n");
    assert!(closed.stdout.ends_with("file stream \"a.txt\", opened at input 1:1\nnothing is open\n"), "{closed:?}");
    assert_eq!(closed.code, Some(0));
    for (arguments, code) in [(&[][..], 0), (&["--deny-leaks"], 1)] {
        let leaked = leat(folder.path(), arguments, "var s = lines(\"a.txt\")\n");
        assert!(leaked.code == Some(code) && leaked.stderr.contains("never closed"), "{leaked:?}");
    }
}

#[test]
fn limits_hold_for_each_input() {
    let folder = tempfile::tempdir().unwrap();
    for (setting, endless, message) in [
        (["--timeout", "0.5"], "while (true) {}", "time limit"),
        (["--max-memory", "5"], "Stream.generate(() -> 1).sorted().toList()", "memory limit"),
    ] {
        let outcome = leat(folder.path(), &setting, &format!("{endless}\nrange(0, 2000).sum()\n"));
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), "$1 = 1999000\n"));
        assert!(outcome.stderr.contains(message), "{outcome:?}");
    }
}

#[test]
fn the_optimizer_and_thread_settings_apply() {
    let folder = tempfile::tempdir().unwrap();
    let plan = "Stream.of(1).map(x -> x + 1).map(x -> x * 2)\n";
    assert!(answers(plan).contains("fuse-maps"));
    assert!(!leat(folder.path(), &["--no-opt"], plan).stdout.contains("rule"));
    let threads = "range(0, 20000).parallel().mapToObj(x -> Thread.currentThread().getName()).distinct().count()";
    assert_eq!(leat(folder.path(), &["--threads", "1"], threads).stdout, "$1 = 1\n");
}

#[test]
fn system_exit_ends_the_session() {
    let outcome = pipe("1\nSystem.exit(3)\n2\n");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(3), "$1 = 1\n"));
}

#[test]
fn each_dialect_keeps_a_session_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let input = "int n = 1;\n:java\nint n = 2;\n:save java.leat\n:leat\nn + 10\n:java\nn + 20\n:l java.leat\n";
    let shown = leat(folder.path(), &[], input).stdout;
    for line in ["now in the Java dialect; `:leat` goes back", "$1 = 11", "$1 = 22", "loaded java.leat"] {
        assert!(shown.contains(line), "{line} is not in {shown}");
    }
    assert!(std::fs::read_to_string(folder.path().join("java.leat")).unwrap().contains("--java"));
}
