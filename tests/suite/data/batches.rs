//! Batches and threads change nothing that a script can see.

use std::fmt::Write;

use fastrand::Rng;

use super::Desk;
use crate::support;

const QUERIES: [&str; 16] = [
    "filter(r -> r.price > 50).groupingBy(r -> r.city, summingLong(r -> r.count))",
    "groupingBy(r -> r.city, averagingDouble(r -> r.price))",
    "groupingBy(r -> r.count % 3, counting())",
    "filter(r -> r.city == \"city 3\" && r[\"count\"] != 2).mapToDouble(r -> r.price * r.count).sum()",
    "filter(r -> \"city 1\".equals(r.city) || r.city.length() > 6).count()",
    "filter(r -> r.gap != null && r.gap < 5).mapToLong(r -> r.gap).sum()",
    "filter(r -> r.gap == null).map(r -> r.note).toSet()",
    "mapToLong(r -> r.gap).sum()",
    "map(r -> r.mixed / 2).toList().hashCode()",
    "filter(r -> r.mixed >= 3).mapToDouble(r -> -r.mixed).sum()",
    "mapToLong(r -> r.late).sum()",
    "map(r -> r.late).filter(it -> it instanceof String).toList()",
    "filter(r -> r.price > 99.8).toList()",
    "sortedBy(r -> -r.price).limit(3).toList()",
    "dropWhile(r -> r.id < 700).skip(5).findFirst()",
    "filter(r -> r.id > 900 && r.cuont > 0).count()",
];

/// Writes the same rows as `t.csv`, `t.jsonl` and `t.json`.
fn write_orders(desk: &Desk, rows: usize) {
    let (mut rng, mut csv, mut lines) =
        (Rng::with_seed(1), "id,city,count,price,gap,mixed,late,note\n".to_owned(), String::new());
    for id in 0..rows {
        let (city, count, price) = (rng.u32(..12), rng.u32(1..9), f64::from(rng.u32(..10_000)) / 100.0);
        let gap = if id > 100 && rng.u8(..9) == 0 { String::new() } else { rng.u8(..9).to_string() };
        let mixed = format!("{}{}", rng.u8(..9), if rng.bool() { ".5" } else { "" });
        let late = if id == rows - 20 { "\"soon\"" } else { "1" };
        // Line ends and braces inside a cell mislead the guess at where a piece may be cut.
        let note = rng.choice(["plain", "one\n2,city 0,1,1.0,1,1,1,x\n", "say \"hi\"", "},\n{\"id\": 0"]).unwrap();
        writeln!(csv, "{id},city {city},{count},{price:?},{gap},{mixed},{late},\"{}\"", note.replace('"', "\"\""))
            .unwrap();
        let gap = if gap.is_empty() { gap } else { format!("\"gap\": {gap}, ") };
        let start = format!(r#""id": {id}, "city": "city {city}", "count": {count}, "price": {price:?}"#);
        writeln!(lines, r#"{{{start}, {gap}"mixed": {mixed}, "late": {late}, "note": {note:?}}}"#).unwrap();
    }
    desk.write("t.csv", csv);
    desk.write("t.json", format!("[{}]", lines.trim_end().replace('\n', ",\n")));
    desk.write("t.jsonl", lines);
}

#[test]
fn batches_give_the_results_warnings_and_errors_of_single_rows() {
    let mut desk = Desk::new();
    write_orders(&desk, 1500);
    for script in
        ["csv(\"t.csv\")", "json(\"t.jsonl\")"].iter().flat_map(|it| QUERIES.map(|query| format!("{it}.{query}")))
    {
        let [batched, single] = [true, false].map(|optimize| {
            desk.engine.set_optimize(optimize);
            (desk.outcome(&script), desk.take_warnings())
        });
        assert_eq!(batched, single, "{script}");
    }
}

#[test]
fn a_file_of_many_pieces_gives_every_row_once_and_in_order() {
    const ROWS: usize = 50_000;
    let mut desk = Desk::new();
    write_orders(&desk, ROWS);
    for threads in [1, 3] {
        desk.engine.set_threads(threads);
        for source in ["csv(\"t.csv\")", "json(\"t.jsonl\")", "json(\"t.json\")"] {
            let ids = format!("Arrays.equals({source}.mapToInt(r -> r.id).toArray(), range(0, {ROWS}).toArray())");
            desk.gives(&ids, "true");
        }
    }
    let text = desk.read("t.csv");
    desk.write("t.csv", text.clone() + "1,2\n");
    desk.fails("csv(\"t.csv\").count()", &[&format!("t.csv, line {}:", text.lines().count() + 1)]);
}

#[test]
fn explain_names_the_columns_that_a_batched_query_reads() {
    let desk = Desk::new();
    write_orders(&desk, 200);
    for source in ["csv(\"t.csv\")", "json(\"t.jsonl\")"] {
        let shown =
            support::leat(desk.folder.path(), &["explain", "-e", &format!("{source}.{}", QUERIES[0])], "").stdout;
        let line = |title: &str| shown.lines().find_map(|line| line.trim().strip_prefix(title)).map(str::trim);
        assert_eq!(line("reads"), Some("city, count, price"), "{shown}");
        assert!(!shown.contains("one at a time"), "{shown}");
    }
}
