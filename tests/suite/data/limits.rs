//! The stated limits on a file's shape.

use std::io::{Read, repeat};

use super::Desk;

#[test]
fn a_large_cell_is_read_and_an_endless_one_refused() {
    let mut desk = Desk::with(format!("a,b\n1,\"{}\"\n2,y\n", "line\n".repeat(600_000)));
    desk.gives("csv(\"t\").map(r -> r.b.length()).toList()", "[3000000, 1]");
    desk.engine.set_stdin("a,b\n1,2\n3,".as_bytes().chain(repeat(b'x')));
    desk.fails("csv(\"-\").count()", &["line 3", "longer than 64 MB"]);
}

#[test]
fn a_wide_table_is_read_and_a_wider_one_refused() {
    let table = |width: usize| {
        let names: Vec<_> = (0..width).map(|at| format!("c{at}")).collect();
        format!("{}\n{}\n", names.join(","), vec!["1"; width].join(","))
    };
    Desk::with(table(20_000)).gives("csv(\"t\").findFirst().get().c19999", "1");
    Desk::with(table(100_001)).fails("csv(\"t\").count()", &["line 1", "100000"]);
}

#[test]
fn deep_json_is_read_and_deeper_json_refused() {
    let nested = |depth: usize| format!("{}1{}", "{\"a\":".repeat(depth), "}".repeat(depth));
    Desk::with(nested(200)).gives("Json.write(json(\"t\").findFirst().get())", &nested(200));
    Desk::with(nested(100_000)).fails("json(\"t\").count()", &["line 1", "more than 200 deep"]);
    Desk::new().fails("Json.parse(\"[\".repeat(100000))", &["more than 200 deep"]);
}
