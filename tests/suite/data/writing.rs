//! `toCsv` and `toJson`.

use std::fs;

use super::Desk;

#[track_caller]
fn writes(script: &str, file: &str, contents: &str) {
    let desk = Desk::new();
    assert!(desk.outcome(script).inspect_err(|error| eprintln!("{error}")).is_ok());
    assert_eq!(desk.read(file), contents);
}

#[test]
fn each_kind_of_result_has_its_columns() {
    writes(
        "record P(int x, String s) {} Stream.of(new P(1, null), new P(2, \"\")).toCsv(\"t\")",
        "t",
        "x,s\n1,\n2,\"\"\n",
    );
    writes("range(1, 3).toCsv(\"t\")", "t", "value\n1\n2\n");
    writes(
        "Stream.of(\"a\", \"bb\").groupingBy(String::length, counting()).toCsv(\"t\")",
        "t",
        "key,value\n1,1\n2,1\n",
    );
    writes("Stream.of(Map.of(\"a\", 1), Map.of(\"b\", 2)).toCsv(\"t\")", "t", "a,b\n1,\n,2\n");
    writes(
        "Stream.of(Row.of(\"a\", 1, \"b\", 2)).toCsv(\"t.tsv\", Map.of(\"columns\", [\"b\", \"a\"]))",
        "t.tsv",
        "b\ta\n2\t1\n",
    );
    writes("Stream.of(Row.of(\"a\", 1), 2).toJson(\"t\")", "t", "[\n{\"a\":1},\n2\n]\n");
    writes("Stream.empty().toJson(\"t\")", "t", "[]\n");
    writes("Map.of(\"a\", [1]).toJson(\"t\")", "t", "{\"a\":[1]}\n");
}

#[test]
fn a_formula_stays_text_and_is_read_back() {
    let (desk, cells) =
        (Desk::new(), r#"Stream.of("=1+1", "@x", "-2+3", "'=y", "it's", -5).map(it -> Row.of("=a", it))"#);
    desk.gives(&format!("{cells}.toCsv(\"t\")"), "null");
    assert_eq!(desk.read("t"), "'=a\n'=1+1\n'@x\n'-2+3\n''=y\nit's\n-5\n");
    desk.gives("csv(\"t\").map(r -> r[\"=a\"]).toList()", "[=1+1, @x, -2+3, '=y, it's, -5]");
    desk.gives(&format!("{cells}.limit(1).toCsv(\"t\", Map.of(\"raw\", true))"), "null");
    assert_eq!(desk.read("t"), "=a\n=1+1\n");
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let desk = Desk::with("old");
    for write in ["toCsv", "toJson"] {
        desk.fails(&format!("range(0, 30000).map(n -> 1 / (n - 29999)).{write}(\"t\")"), &["by zero"]);
        assert_eq!((&*desk.read("t"), fs::read_dir(desk.folder.path()).unwrap().count()), ("old", 1));
    }
}

#[test]
fn a_file_can_be_rewritten_from_itself() {
    let desk = Desk::with("a;b\n1;x\n2;y\n");
    desk.gives("csv(\"t\").filter(r -> r.a > 1).toCsv(\"t\")", "null");
    assert_eq!(desk.read("t"), "a,b\n2,y\n");
}

#[test]
fn a_name_that_ends_in_gz_is_compressed() {
    let desk = Desk::new();
    desk.gives("range(0, 20000).toJson(\"t.jsonl.gz\"); json(\"t.jsonl.gz\").count()", "20000");
    assert!(fs::read(desk.folder.path().join("t.jsonl.gz")).unwrap().starts_with(b"\x1F\x8B"));
}

#[test]
fn a_column_that_comes_too_late_for_the_header_is_an_error() {
    let script = "range(0, 2000).mapToObj(n -> Map.of(n < 1500 ? \"a\" : \"b\", n)).toCsv(\"t\")";
    Desk::new().fails(script, &["column `b`", "\"columns\""]);
}

#[test]
fn an_amount_has_no_exponent_and_a_listed_column_must_exist() {
    let desk = Desk::with("a\n12345678.50\n");
    desk.outcome("csv(\"t\").toCsv(\"out.csv\")").unwrap();
    assert_eq!(desk.read("out.csv"), "a\n12345678.5\n");
    desk.fails("csv(\"t\").toCsv(\"out.csv\", Map.of(\"columns\", [\"a\", \"typo\"]))", &["`typo`"]);
    assert_eq!(desk.read("out.csv"), "a\n12345678.5\n");
}
