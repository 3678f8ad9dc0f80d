//! When a file is opened and closed, and how much of it is held.

use std::io::{Cursor, Read, repeat};

use leat::{Engine, ErrorKind, Value};

use super::{Desk, gzip};

#[test]
fn a_file_is_opened_at_the_terminal_operation() {
    let desk = Desk::new();
    desk.gives("var rows = csv(\"t\").map(r -> r.a); Files.writeString(\"t\", \"a\\n1\\n\"); rows.toList()", "[1]");
    desk.gives("json(\"missing\").map(r -> r.a); 1", "1");
}

#[test]
fn every_ending_closes_the_file() {
    let desk = Desk::with(format!("a,b\n{}", format!("1,{}\n", "x".repeat(500)).repeat(3000)));
    // A file that stayed open would be reported as a leak.
    desk.gives("var rows = csv(\"t\"); rows.findFirst().get().a", "1");
    desk.gives("var rows = csv(\"t\"); try { rows.forEach(r -> { throw new Error(); }); } catch (Error e) {} 1", "1");
    desk.gives("try (var rows = csv(\"t\")) { rows.iterator().next(); } 1", "1");
    desk.gives("for (var row : csv(\"t\")) break; 1", "1");
    desk.gives("Stream.of(\"t\", \"t\").flatMap(name -> csv(name).limit(2)).count()", "4");
}

#[test]
fn a_reader_is_read_from_where_it_stands_and_left_open() {
    Desk::with("skipped\na\n1\n")
        .gives("var all; try (var in = Files.newBufferedReader(\"t\")) { in.readLine(); all = [csv(in).toList(), in.read()]; } all", "[[{a=1}], -1]");
}

#[test]
fn standard_input_may_be_compressed() {
    let mut engine = Engine::new();
    engine.set_stdin(Cursor::new(gzip(b"a;b\n1;2\n")));
    assert_eq!(engine.eval::<Value>("csv(\"-\").toList()").unwrap().to_string(), "[{a=1, b=2}]");
}

#[test]
fn a_file_far_larger_than_the_memory_limit_is_read() {
    let mut desk = Desk::with(format!("a,b\n{}", format!("1,{}\n", "x".repeat(2000)).repeat(15_000)));
    desk.engine.set_max_memory(12 << 20);
    desk.gives("csv(\"t\").mapToInt(r -> r.a).sum()", "15000");
    assert_eq!(desk.engine.eval::<Value>("csv(\"t\").toList()").unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn limits_end_an_endless_input() {
    for (source, start, filler) in
        [("csv", "a\n1\n2\n", b'\n'), ("csv", "a\n\"", b'x'), ("json", "[1,", b' '), ("json", "\"", b'x')]
    {
        let mut engine = Engine::new();
        engine.set_stdin(start.as_bytes().chain(repeat(filler))).set_max_steps(80_000).set_max_memory(30 << 20);
        let kind = engine.eval::<Value>(&format!("{source}(\"-\").count()")).unwrap_err().kind();
        assert!(matches!(kind, ErrorKind::StepLimit | ErrorKind::MemoryLimit), "{source} {start:?}: {kind:?}");
    }
}

#[test]
fn files_need_the_hosts_grant() {
    let mut desk = Desk::with("a\n1\n");
    desk.engine = Engine::new();
    desk.engine.set_working_folder(desk.folder.path()).unwrap();
    for script in
        ["csv(\"t\").count()", "json(\"-\").count()", "range(0, 1).toCsv(\"t\")", "range(0, 1).toJson(\"new\")"]
    {
        desk.fails(script, &["the host"]);
    }
}
