//! What happens to files that a script never closes, or that are open when it is stopped.

use std::fs;

use tempfile::TempDir;

use crate::support::{self, Outcome};

fn run(flags: &[&str], script: &str) -> (Outcome, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.txt"), "a\nb\n").unwrap();
    fs::write(folder.path().join("test.leat"), script).unwrap();
    (support::leat(folder.path(), &[&["run"], flags, &["test.leat"]].concat(), ""), folder)
}

fn written(folder: &TempDir) -> String {
    fs::read_to_string(folder.path().join("out.txt")).unwrap()
}

#[test]
fn each_opening_line_gets_one_warning_with_its_count() {
    let script = "range(0, 3).forEach(i -> lines(\"in.txt\").count());\nnew FileReader(\"in.txt\").read();\n";
    let (outcome, _) = run(&[], script);
    assert_eq!((outcome.code, outcome.stderr.matches("never closed").count()), (Some(0), 2), "{}", outcome.stderr);
    for part in ["3 file streams", "test.leat:1", "flatMap", "1 reader", "test.leat:2", "try ("] {
        assert!(outcome.stderr.contains(part), "no {part:?} in {}", outcome.stderr);
    }
    assert_eq!(run(&["--deny-leaks"], script).0.code, Some(1));
}

#[test]
fn closed_files_and_streams_in_memory_never_warn() {
    let script = r#"
        Stream.of(1).onClose(() -> print("not run")).count();
        new BufferedReader(new StringReader("a")).lines().count();
        new Scanner("a").next();
        new BufferedWriter(new StringWriter()).write("a");
        stdin().count();
        Files.readAllLines("in.txt");
        Files.lines("in.txt", Stream::count);
        Files.walk(".").autoClose().count();
        Stream.of("in.txt").flatMap(Files::lines).findFirst();
        try (var scanner = new Scanner(new BufferedReader(new FileReader("in.txt")))) { scanner.next(); }
        try (var out = new PrintWriter(new BufferedWriter(new FileWriter("out.txt")))) { out.print(1); }
    "#;
    let (outcome, _) = run(&["--deny-leaks"], script);
    assert_eq!((outcome.code, &*outcome.stdout, &*outcome.stderr), (Some(0), "", ""));
}

#[test]
fn an_unclosed_writer_loses_nothing() {
    for script in [
        r#"Files.newBufferedWriter("out.txt").write("kept");"#,
        r#"var out = new PrintWriter(new BufferedWriter(new FileWriter("out.txt"))); out.print("kept"); System.exit(0);"#,
        r#"var cycle = [new FileWriter("out.txt")]; cycle.add(cycle); cycle[0].write("kept");"#,
        r#"var out = new FileWriter("out.txt"); out.write("kept"); throw new IllegalStateException();"#,
    ] {
        let (outcome, folder) = run(&[], script);
        assert_eq!(written(&folder), "kept", "{script}");
        assert!(outcome.stderr.contains("never closed"), "{script}\n{}", outcome.stderr);
    }
}

#[test]
fn a_halt_closes_each_resource_once() {
    for (flags, end) in [
        (&[][..], "System.exit(3);"),
        (&["--timeout", "0.2"], "while (true) {}"),
        (&["--timeout", "0.2"], "Thread.sleep(60_000);"),
        (&["--max-memory", "8"], "Stream.generate(() -> 1).sorted().count();"),
    ] {
        let script = format!(
            r#"try (var out = new FileWriter("out.txt"); var s = lines("in.txt").onClose(() -> out.write("outer"))) {{
                s.flatMap(l -> Stream.of(l).onClose(() -> out.write("inner "))).forEach(l -> {{ {end} }});
            }}"#
        );
        let (outcome, folder) = run(flags, &script);
        assert_eq!(written(&folder), "inner outer", "{end}");
        assert!(outcome.code.is_some_and(|code| code != 0) && !outcome.stderr.contains("never closed"), "{outcome:?}");
    }
}

#[cfg(unix)]
#[test]
fn five_thousand_unclosed_files_fit_in_64_descriptors() {
    let folder = tempfile::tempdir().unwrap();
    for index in 0..5000 {
        let parent = folder.path().join((index % 100).to_string());
        fs::create_dir_all(&parent).unwrap();
        fs::write(parent.join(index.to_string()), "one\ntwo\n").unwrap();
    }
    for mode in ["", ".parallel()"] {
        let script = format!(
            "Files.walk(\".\"){mode}.filter(Files::isRegularFile).map(Files::lines).mapToLong(Stream::count).sum()"
        );
        let output = std::process::Command::new("sh")
            .args(["-c", "ulimit -n 64 && exec \"$0\" --threads 4 -e \"$1\"", env!("CARGO_BIN_EXE_leat"), &script])
            .current_dir(&folder)
            .output()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(stdout, "10000\n", "{stderr}");
        assert!(stderr.contains("5001 file streams opened here were never closed"), "{stderr}");
        assert!(stderr.contains("opened 5000, the first"), "{stderr}");
    }
}
