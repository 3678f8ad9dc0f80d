//! `:save` and `:load`.

use std::fs;

use crate::support::leat;

/// Saves a session, and checks that `leat run` and `:load` print the `=>` lines that it did.
#[track_caller]
fn assert_replays(session: &str, expected: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str], input: &str| leat(folder.path(), arguments, input);
    let live = run(&["--timeout", "1"], &format!("{session}\n:save s.leat\n"));
    let script = fs::read_to_string(folder.path().join("s.leat")).unwrap();
    let (ran, loaded) = (run(&["run", "s.leat"], ""), run(&[], ":load s.leat\n:save again.leat\n"));
    assert_eq!((ran.code, loaded.code), (Some(0), Some(0)), "{script}{}", ran.stderr);
    for outcome in [live, ran, loaded, run(&["run", "again.leat"], "")] {
        let printed: Vec<_> = outcome.stdout.lines().filter_map(|line| line.strip_prefix("=>")).collect();
        assert_eq!(printed, expected, "{script}{}", outcome.stderr);
    }
}

#[test]
fn results_and_continuations_replay() {
    let session = r#"1 + 2 // three
range(0, $1)
.map(x -> x * 2)
.forEach(x -> {})
.sum()
var s = Stream.of(1, 2)
.skip(1)
.toList();
switch ($1) { case 3 -> "yes"; default -> "no"; }
print("=>" + $4 + s + $5)"#;
    assert_replays(session, &["6[2]yes"]);
}

#[test]
fn redefined_variables_and_functions_replay() {
    let session = r#"int x = 1
int f(int n) { return n == 0 ? x : f(n - 1); }
String f(String text) { return text; }
void show() { print("=>" + f(2) + f("!")); }
show()
double f(int other) { return other * x; }
show()
var x = 5
void show(String... all) { print("=>" + all.length); }
void show(String... all) { print("=>" + all[1]); }
show("a", "b")"#;
    assert_replays(session, &["1!", "2.0!", "b"]);
}

#[test]
fn redefined_types_replay() {
    let session = r#"record P(int x) { static P one() { return new P(1); } }
enum Size { S }
int width(P p) { return p.x(); }
var old = Stream.of(1).map(P::new).toList()
print("=>" + width(P.one()) + Size.S)
record P(int x, int y) {}
enum Size { M }
int width(P p) { return p.y(); }
print("=>" + old + new P(1, 2) + width(new P(1, 2)) + Size.values()[0])"#;
    assert_replays(session, &["1S", "[P[x=1]]P[x=1, y=2]2M"]);
}

#[test]
fn failed_inputs_keep_their_effects_and_stopped_ones_are_left_out() {
    let session = r#"var seen = []
unknown + 1
Stream.of(1, 0).forEach(n -> seen.add(6 / n))
int[] a = {1}; int b = a[1], c = 2; int twice(int n) { return 2 * n; }
long total = LongStream.iterate(0, n -> n).map(n ->
    n).sum();
print("=>" + seen + twice(a[0]) + b + c + total)"#;
    assert_replays(session, &["[6]2000"]);
}

#[test]
fn programs_replay() {
    let program =
        |text| format!("package demo; class Main {{ public static void main(String[] a) {{ print(\"=>{text}\"); }} }}");
    assert_replays(&format!("import java.util.*\n{}\n{}", program(1), program(2)), &["1", "2"]);
}

#[test]
fn numbers_go_on_after_a_load() {
    let folder = tempfile::tempdir().unwrap();
    leat(folder.path(), &[], "5\n6\n:save \"my session.leat\"\n");
    let outcome = leat(folder.path(), &[], ":load my session.leat\n$1 + $2\n");
    assert!(outcome.stdout.ends_with("\n$3 = 11\n"), "{outcome:?}");
}

#[test]
fn a_file_is_replaced_only_on_request_or_when_nothing_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let (file, run) = (folder.path().join("s.leat"), |input: &str| leat(folder.path(), &[], input));
    let holds = |text: &str| fs::read_to_string(&file).unwrap().contains(text);
    assert!(run("11\n:save s.leat\n22\n:save s.leat\n").code == Some(0) && holds("11") && holds("22"));
    assert!(run("33\n:save s.leat\n").stderr.contains("exists already") && holds("22"));
    assert!(run(":save! s.leat\n").stderr.contains("nothing to save") && holds("22"));
    assert!(run("44\n:save! s.leat\n:reset\n55\n:save s.leat\n").code == Some(1) && holds("44"));
    let edit = "66\n:save! s.leat\nFiles.writeString(Path.of(\"s.leat\"), \"edited\")\n:save s.leat\n";
    assert!(run(edit).code == Some(1) && holds("edited"));
    assert!(run("1\n:save missing/s.leat\n").stderr.contains("cannot write \"missing/s.leat\""));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
