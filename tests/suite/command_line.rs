//! The `leat` command: its arguments, exit codes, limits and error reports.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{Outcome, leat};

/// Runs `leat ARGUMENTS` in a folder where `script.leat` holds `script`.
fn with_script(script: &str, arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script.leat"), script).unwrap();
    leat(folder.path(), arguments, "")
}

fn run(arguments: &[&str]) -> Outcome {
    with_script("", arguments)
}

#[test]
fn only_eval_prints_the_value() {
    for (code, printed) in
        [("1 + 2", "3\n"), ("-1", "-1\n"), ("print(1)", "1\n"), ("null", "null\n"), ("var a = 1;", "")]
    {
        let outcome = run(&["-e", code]);
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(0), printed), "{code}");
    }
    assert_eq!(run(&["-e", "new int[][] {{1}, {2}}"]).stdout, "[[1], [2]]\n");
    assert_eq!(with_script("print(1); 2", &["run", "script.leat"]).stdout, "1\n");
}

#[test]
fn a_failing_script_exits_with_1() {
    for arguments in [["-e", "1 +"], ["-e", "nope"], ["-e", "1 / 0"], ["run", "missing.leat"], ["run", "."]] {
        let outcome = run(&arguments);
        assert!(outcome.code == Some(1) && outcome.stdout.is_empty() && outcome.stderr.contains('×'), "{outcome:?}");
    }
    assert_eq!(run(&["-e", "System.exit(7)"]).code, Some(7));
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    for line in
        ["--nope", "run", "-e", "check", "completions", "--threads 0 -e 1", "--timeout x -e 1", "--max-memory 0"]
    {
        let outcome = run(&line.split(' ').collect::<Vec<_>>());
        assert!(outcome.code == Some(2) && outcome.stderr.starts_with("error: "), "{line}: {outcome:?}");
    }
}

#[test]
fn a_script_gets_the_words_after_it() {
    let script = "#!/usr/bin/env leat\nprint(args.toList());";
    for start in [&["script.leat"][..], &["run", "script.leat"], &["--no-opt", "run", "script.leat"]] {
        for words in [&["a b", "-x"][..], &["--help", "run"], &["--no-opt"], &["check", "-e", "1"]] {
            let outcome = with_script(script, &[start, words].concat());
            assert_eq!(outcome.stdout, format!("[{}]\n", words.join(", ")), "{start:?}: {}", outcome.stderr);
        }
    }
    assert_eq!(run(&["-e", "args", "a", "b"]).stdout, "[a, b]\n");
}

#[test]
fn a_dash_reads_the_script_from_standard_input() {
    assert_eq!(leat(tempfile::tempdir().unwrap().path(), &["run", "-", "a"], "print(args[0])").stdout, "a\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leat"));
    command.args(["--timeout", "20", "-e", "Stream.iterate(1, n -> n + 1).forEach(System.out::println)"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first.as_str(), output.status.code(), output.stderr), ("1", Some(0), Vec::new()));
}

#[test]
fn a_limit_stops_the_script_and_closes_its_resources() {
    for (setting, terminal, message) in [
        (["--timeout", "0.5"], "count()", "time limit of 500ms"),
        (["--max-memory", "5"], "sorted().toList()", "memory limit of 5 MB"),
    ] {
        let code = format!(
            "try (var s = Stream.generate(() -> 1).onClose(() -> print(\"closed\"))) {{ s.{terminal}; }} \
             catch (Throwable any) {{ print(\"caught\"); }}"
        );
        let outcome = run(&[setting[0], setting[1], "-e", &code]);
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), "closed\n"));
        assert!(outcome.stderr.contains(message), "{outcome:?}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_closes_resources_and_exits_with_130() {
    let home = tempfile::tempdir().unwrap();
    let code = "try (var out = Files.newBufferedWriter(Path.of(\"out.txt\"))) { \
        out.write(\"kept\"); print(6 * 7); Stream.generate(() -> 1).count(); }";
    let mut terminal = crate::terminal::Terminal::start(home.path(), &["-e", code], &[]);
    assert_eq!(terminal.wait_for("42").press(crate::terminal::CTRL_C).finish(), Some(130));
    assert!(terminal.text().contains("was stopped") && !terminal.text().contains("never closed"));
    assert_eq!(fs::read_to_string(home.path().join("out.txt")).unwrap(), "kept");
}

#[test]
fn a_timeout_ends_one_long_regex_attempt() {
    let outcome = run(&["--timeout", "0.5", "-e", r#"("a".repeat(300_000) + "x").matches("(.(?=.*x))*x")"#]);
    assert!(outcome.stderr.contains("time limit"), "{outcome:?}");
    let quoted = r#"("a,\"b,c\",".repeat(300) + "d").split(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", 3)[1]"#;
    assert_eq!(run(&["-e", quoted]).stdout, "\"b,c\"\n");
}

#[test]
fn check_reports_without_running() {
    let clean = with_script("print(1);", &["check", "script.leat"]);
    assert_eq!((clean.code, clean.stdout + &clean.stderr), (Some(0), String::new()));
    let roundabout = with_script("print([1].stream().count());", &["check", "script.leat"]);
    assert!(roundabout.code == Some(1) && roundabout.stdout.contains("script.leat:1"), "{roundabout:?}");
    let broken = run(&["check", "-e", "nope"]);
    assert!(broken.code == Some(1) && broken.stderr.contains("unknown name"), "{broken:?}");
}

#[test]
fn completions_name_the_commands_and_settings() {
    for shell in ["bash", "zsh", "fish"] {
        let Outcome { code, stdout, .. } = run(&["completions", shell]);
        assert!(code == Some(0) && stdout.contains("explain") && stdout.contains("deny-leaks"), "{shell}");
    }
}

#[test]
fn an_error_far_along_a_line_is_shown_in_a_window() {
    for fault in ["nope", "1 / 0", "1 +* 2"] {
        let outcome = with_script(&format!("var s = \"{}\"; {fault}", "é".repeat(100_000)), &["script.leat"]);
        assert_eq!(outcome.code, Some(1));
        assert!(outcome.stderr.contains(fault) && outcome.stderr.contains("script.leat:1:1000"), "{outcome:?}");
        assert!(outcome.stderr.len() < 2000);
    }
}

#[test]
fn errors_tell_a_learner_what_to_do() {
    let scripts = [
        "var a = 1\nvar b = 2;",
        "print(Stream.of(1, 2).count();",
        "print(\"never printed\");\nvar total = 1;\nprint(totl);",
        "Stream.of(1).fitler(n -> n > 0);",
        "\"text\".substring(1, 2, 3);",
        "var s = Stream.of(1);\ns.count();\ns.toList();",
        "class Dice extends Random {}",
        "var pool = new ForkJoinPool(2);",
        "Stream.of(2, 0)\n    .map(n -> 6 / n)\n    .toList();",
    ];
    let reports = scripts.map(|script| {
        let outcome = with_script(script, &["script.leat"]);
        assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), ""), "{script}");
        outcome.stderr
    });
    insta::assert_snapshot!(reports.join("\n"));
}
