use insta::assert_snapshot;
use serde_json::Value as Json;

use super::{run, shown};
use crate::support::leat;

fn table(script: &str) -> String {
    shown(&["trace"], script)
}

fn steps(options: &[&str], script: &str) -> Vec<Json> {
    let trace: Json = serde_json::from_str(&shown(&[&["trace", "--json"], options].concat(), script)).unwrap();
    trace["steps"].as_array().unwrap().clone()
}

/// One field of each step of a kind.
fn fields(steps: &[Json], kind: &str, field: &str) -> Vec<String> {
    let text = |value: &Json| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    steps.iter().filter(|step| step["kind"] == kind).map(|step| text(&step[field])).collect()
}

#[test]
fn elements_pass_change_drop_and_wait() {
    assert_snapshot!(table(
        r#"Stream.of("fig", "pear", "kiwi", "date", "plum").filter(s -> s.length() == 4).map(String::toUpperCase)
               .limit(3).sorted().findFirst()"#
    ));
}

#[test]
fn output_stands_where_it_happened() {
    assert_snapshot!(table(
        r#"print("before");
           Stream.iterate(1, n -> { print("next"); return n + 1; }).limit(2).peek(n -> print("peek " + n))
               .map(n -> -n).forEach(n -> System.err.println("got " + n));
           for (var n : Stream.of(1, 2, 3)) { print(n); Stream.of(n).toList(); if (n == 2) break; }
           System.out.print("af"); System.out.print("ter");"#
    ));
}

#[test]
fn inner_streams_get_columns() {
    assert_snapshot!(table(
        r#"Stream.of("a b", "c d", "e").flatMap(s -> Arrays.stream(s.split(" ")).map(String::toUpperCase)).limit(3).toList();
           Stream.concat(Stream.of(1), Stream.of(2, 3)).gather(Gatherers.windowFixed(2)).toList();
           range(3, 5).filter(n -> range(2, n).noneMatch(d -> n % d == 0)).sum();"#
    ));
}

#[test]
fn skipped_stages_say_why() {
    assert_snapshot!(table(
        "Stream.of(1, 2).peek(x -> print(x)).count();
         range(0, 2).sorted().distinct().toList();
         range(0, 100).skip(10).limit(2).toList();"
    ));
}

#[test]
fn files_open_and_close() {
    assert_snapshot!(table(
        r#"try (var lines = Files.lines(Path.of("data/poem.txt"))) { lines.map(String::length).findFirst(); }
           Stream.of("data/crlf.txt").flatMap(name -> lines(name)).findFirst();
           lines("data/poem.txt");"#
    ));
}

#[test]
fn a_failure_is_placed_and_reported() {
    let script = r#"try (var s = Stream.of(1, 0, 2).onClose(() -> { throw new IllegalStateException("late"); })) {
        s.mapMulti((x, out) -> out.accept(x)).map(x -> 1 / x).toList();
    }"#;
    let outcome = run(&["trace", "-e", script], "");
    assert_eq!(outcome.code, Some(1));
    assert!(outcome.stderr.contains("ArithmeticException"), "{outcome:?}");
    assert_snapshot!(outcome.stdout);
}

#[test]
fn long_and_endless_runs_are_cut_off() {
    assert_snapshot!(shown(
        &["trace", "--rows", "3", "--stop-after", "500"],
        r#"range(0, 1000).map(x -> -x).peek(x -> print(x)).sorted().limit(2).toList();
           for (int n = 0; n < 10; n++) Stream.empty().toList();
           try (var s = Stream.iterate(1, x -> x + 1).onClose(() -> print("closed"))) { s.anyMatch(x -> x < 0); }
           print("never");"#
    ));
}

#[test]
fn an_endless_stream_is_stopped_wherever_it_runs() {
    for script in [
        "Stream.of(1).flatMap(x -> Stream.generate(() -> x)).count()",
        "Stream.generate(() -> 1).parallel().map(x -> x).count()",
        "for (var x : Stream.generate(() -> 1)) {}",
        "range(0, 99).filter(x -> x > 90 && Stream.generate(() -> 1).allMatch(y -> true)).count()",
    ] {
        let cuts = fields(&steps(&["--stop-after", "200", "--threads", "2"], script), "cut", "text");
        assert!(cuts.iter().any(|cut| cut.starts_with("no end in sight after 200 elements")), "{script}: {cuts:?}");
    }
}

#[test]
fn recording_runs_no_script_code() {
    let script = r#"
        int calls = 0;
        class Pet { String name = "Rex"; public String toString() { calls++; return name; } }
        record Box(Object content) { public String toString() { calls++; return "box"; } }
        var tree = new TreeMap<Integer, Object>((a, b) -> { calls++; return a - b; });
        tree.put(1, new Pet());
        var ring = new ArrayList<Object>();
        ring.add(ring);
        var values = List.of(List.of("a", 'b', 1.0), tree, Map.entry(1, new int[] {2}), Optional.of(new Box(new Pet())),
            Optional.empty(), ring, new StringBuilder("text"), Path.of("a"), new Object(),
            tree.headMap(5), new AtomicReference<>(new Pet()));
        calls = 0;
        values.stream().toList();
        print(calls);"#;
    let steps = steps(&[], script);
    assert_eq!(fields(&steps, "print", "text"), ["0\n"]);
    assert_snapshot!(fields(&steps, "pull", "value").join("\n"));
}

#[test]
fn parallel_steps_name_their_worker_and_chunk() {
    let script = "range(0, 4).parallel().map(x -> x / 2).map(x -> x).distinct().forEachOrdered(x -> print(x));";
    let steps = steps(&["--threads", "2"], script);
    let mut chunks: Vec<_> = fields(&steps, "pull", "value").into_iter().zip(fields(&steps, "pull", "chunk")).collect();
    chunks.sort();
    assert_eq!(chunks, ["0", "1", "2", "3"].map(|it| (it.to_owned(), it.to_owned())));
    assert!(fields(&steps, "pull", "worker").iter().all(|worker| worker == "main" || worker == "worker-1"));
    assert_eq!(fields(&steps, "resume", "value"), ["0", "0", "1", "1"]);
    assert_eq!(fields(&steps, "drop", "text"), ["distinct drops 0", "distinct drops 1"]);
}

#[test]
fn time_runs_down_in_every_column_of_a_parallel_run() {
    let script =
        "range(0, 8).parallel().filter(x -> { Thread.sleep(x == 0 ? 50 : 1); return true; }).forEach(x -> print(x));";
    let steps = steps(&["--threads", "2"], script);
    for kind in ["pull", "pass", "arrive", "print"] {
        let rows: Vec<u32> = fields(&steps, kind, "row").iter().map(|row| row.parse().unwrap()).collect();
        assert!(rows.len() == 8 && rows.is_sorted(), "{kind}: {rows:?}");
    }
}

#[test]
fn a_parallel_barrier_holds_each_element_once() {
    for ending in ["toList()", "limit(1).toList()"] {
        let steps = steps(&["--threads", "2"], &format!("range(0, 5).parallel().map(x -> -x).sorted().{ending};"));
        assert_eq!(fields(&steps, "hold", "value").len(), 5, "{ending}");
        // Chunks run in any order, but the first one has the smallest element.
        let released = fields(&steps, "release", "chunk").into_iter().zip(fields(&steps, "release", "value"));
        assert_eq!(released.min_by_key(|(chunk, _)| chunk.clone()).unwrap().1, "-4", "{ending}");
    }
}

#[test]
fn control_characters_are_inert() {
    let table = table("Stream.of(\"\\033[2J\\r\u{9b}\u{202e}\", \"\x07\").peek(s -> print(s)).toList()");
    assert!(!table.contains(|char: char| char != '\n' && char.is_control() || char == '\u{202e}'), "{table:?}");
    assert!(table.contains(r"│ \u001b[2J\r\u009b\u202e"), "{table}");
}

#[test]
fn json_has_columns_plans_and_steps() {
    assert_snapshot!(shown(&["trace", "--json"], "range(1, 3).sorted().findFirst();"));
}

#[test]
fn the_page_holds_data_as_text_and_the_script_runs_once() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"Stream.of("</script><b>").forEach(s -> Files.writeString(Path.of("log"), s, CREATE, APPEND));"#;
    let script = format!("import static java.nio.file.StandardOpenOption.*; {script}");
    let outcome = leat(folder.path(), &["trace", "--html", "out.html", "-e", &script], "");
    assert_eq!((outcome.code, &*outcome.stdout), (Some(0), "Wrote out.html\n"), "{outcome:?}");
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("log"), "</script><b>");
    let page = read("out.html");
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(page.contains(r"\u003c/script>\u003cb>"));
}

#[test]
fn a_page_that_cannot_be_written_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.leat"), "range(0, 2).sum();").unwrap();
    let outcome = leat(folder.path(), &["trace", "--html", "missing/out.html", "a.leat"], "");
    assert_eq!(outcome.code, Some(1));
    assert!(outcome.stdout.contains("sum gives 1") && outcome.stderr.contains("missing/out.html"), "{outcome:?}");

    assert_eq!(leat(folder.path(), &["trace", "--html", "./a.leat", "a.leat"], "").code, Some(2));
    assert_eq!(std::fs::read_to_string(folder.path().join("a.leat")).unwrap(), "range(0, 2).sum();");
}
