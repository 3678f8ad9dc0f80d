//! What the SQLite example sends to its database.

#[path = "../../../examples/sqlite/orders.rs"]
mod orders;

use super::{Log, show};

/// The script's value, and the queries that it sent.
fn run(script: &str, optimize: bool) -> (String, Vec<String>) {
    let (log, sample) = (Log::default(), orders::sample().unwrap());
    let sent = log.clone();
    let mut engine = orders::engine(sample, move |sql, values| sent.add(format!("{sql} {values:?}")));
    (show(engine.set_optimize(optimize), script), log.take())
}

fn select(limit: i64, offset: i64) -> String {
    let sql = "SELECT id, cents FROM orders WHERE customer = ? ORDER BY id LIMIT ? OFFSET ?";
    format!("{sql} [Text(\"Ada\"), Integer({limit}), Integer({offset})]")
}

#[track_caller]
fn check(stages: &str, value: &str, queries: &[String]) {
    let script = format!("orders(\"Ada\").{stages}");
    assert_eq!(run(&script, true), (value.into(), queries.into()), "{script}");
    assert_eq!(run(&script, false).0, value, "{script}");
}

#[test]
fn skip_and_limit_become_offset_and_limit() {
    check("skip(20).limit(1).toList()", "[Order[id=41, cents=410]]", &[select(1, 20)]);
    check("limit(10).skip(7).skip(1).map(o -> o.id).toList()", "[17, 19]", &[select(2, 8)]);
    check("skip(100).limit(300).map(o -> o.id).sum()", "150000", &[select(256, 100), select(44, 356)]);
    check("skip(499).iterator().next().id", "999", &[select(256, 499)]);
    check("skip(Long.MAX_VALUE).skip(Long.MAX_VALUE).toList()", "[]", &[select(256, i64::MAX)]);
    check("limit(0).toList()", "[]", &[]);
}

#[test]
fn count_becomes_count() {
    let count = ["SELECT COUNT(*) FROM orders WHERE customer = ? [Text(\"Ada\")]".to_owned()];
    check("count()", "500", &count);
    check("map(o -> o.id).skip(490).limit(20).count()", "10", &count);
}

#[test]
fn nothing_moves_past_a_filter() {
    check("filter(o -> o.id > 10).skip(1).limit(1).map(o -> o.id).toList()", "[13]", &[select(256, 0)]);
    check("filter(o -> o.id > 10).count()", "495", &[select(256, 0), select(256, 256)]);
    check("skip(2).filter(o -> o.id > 10).limit(1).map(o -> o.id).toList()", "[11]", &[select(256, 2)]);
}

#[test]
fn a_scripts_text_is_only_ever_a_parameter() {
    let (value, queries) = run("orders(\"x' OR '1' = '1\").count()", true);
    assert_eq!(value, "0");
    assert_eq!(queries, ["SELECT COUNT(*) FROM orders WHERE customer = ? [Text(\"x' OR '1' = '1\")]"]);
}

#[test]
fn explain_shows_the_pushdown_and_sends_nothing() {
    let (plan, queries) = run("orders(\"Ada\").skip(20).limit(10).filter(o -> o.id > 0).limit(3).explain()", true);
    assert!(
        plan.contains("slice-source") && plan.contains("orders [skip(20), limit(10)] -> filter -> limit(3)"),
        "{plan}"
    );
    assert!(queries.is_empty());
}
