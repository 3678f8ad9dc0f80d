//! JSON files and texts.

use super::{Desk, gzip, utf16};

const ALL: &str = "json(\"t\").toList()";

#[test]
fn lines_and_arrays_give_the_same_elements() {
    let lines = "{\"id\": 1, \"tags\": [\"a\"]}\n{\"id\": 2, \"at\": {\"x\": null}}\n";
    let array = format!("[\n  {}\n]", lines.trim_end().replace('\n', ",\n  "));
    let files = [
        lines.into(),
        lines.replace('\n', "\r\n\r\n").into(),
        lines.replace('\n', "").into(),
        lines.replace(", ", ",\n").into(),
        format!("\u{feff} {array}").into(),
        utf16(&format!("\u{feff}{array}"), u16::to_le_bytes),
        gzip(array.as_bytes()),
    ];
    for file in files {
        Desk::with(file).gives(ALL, "[{id=1, tags=[a]}, {id=2, at={x=null}}]");
    }
    Desk::with("[1, 2]\n[3]\n").gives(ALL, "[[1, 2], [3]]");
    Desk::with("[1, \"a\", null]").gives(ALL, "[1, a, null]");
    Desk::with("[1, 2]").gives("json(\"t\", Map.of(\"lines\", true)).toList()", "[[1, 2]]");
    Desk::with(" [ ] ").gives(ALL, "[]");
    Desk::with("").gives(ALL, "[]");
}

#[test]
fn integers_never_pass_through_a_double() {
    let text = "[9007199254740993,-9223372036854775808,123456789012345678901234567890,1.5,1e2]";
    Desk::with(text).gives(ALL, "[9007199254740993, -9223372036854775808, 123456789012345678901234567890, 1.5, 100.0]");
    let object = r#"{"n":0.10000000000000000001,"m":[123456789012345678901234567890]}"#;
    Desk::with(object).gives("Json.write(Json.parse(Files.readString(\"t\")))", object);
}

#[test]
fn escapes_are_read_in_keys_and_strings() {
    Desk::with(r#"{"caf\u00e9": "a\"b\\\n\ud83d\ude00"}"#).gives("json(\"t\").findFirst().get().café", "a\"b\\\n😀");
}

#[test]
fn a_key_that_only_some_objects_have_is_null_in_the_others() {
    let desk = Desk::with("{\"id\": 1}\n{\"id\": 2, \"note\": \"x\"}\n");
    desk.gives("json(\"t\").map(r -> r.note).toList()", "[null, x]");
    desk.fails("json(\"t\").map(r -> r.idd).toList()", &["no key `idd`", "its keys are id"]);
}

#[test]
fn a_mistake_is_reported_with_its_line_after_the_elements_before_it() {
    let desk = Desk::with("{\"id\": 1}\n\n{\"id\": 2,}\n{\"id\": 3}\n");
    desk.fails(ALL, &["t, line 3", "not valid JSON"]);
    desk.gives("json(\"t\").limit(1).toList()", "[{id=1}]");
    Desk::with("[{\"id\": 1},\n{\"id\": 2},\n").fails(ALL, &["closing bracket"]);
    Desk::with("{\"id\": 1}\n{\"id\": ").fails(ALL, &["line 2", "ends in the middle"]);
    desk.fails("Json.parse(\"[1]\\n2\")", &["line 2", "not valid JSON"]);
    desk.fails("Json.parse(\"\")", &["not valid JSON"]);
}

#[test]
fn any_value_can_be_written() {
    let desk = Desk::new();
    desk.gives(
        "record P(int x, Optional<String> s) {} enum E { A } \
         Json.write([new P(1, Optional.empty()), E.A, LocalDate.of(2031, 3, 4), new BigDecimal(\"1.50\"), 'c', 0.0 / 0, new int[] {1}])",
        r#"[{"x":1,"s":null},"A","2031-03-04",1.50,"c","NaN",[1]]"#,
    );
    desk.gives(
        "Json.write(Map.of(1, [\"\\\"\\u001b\"]), Map.of(\"indent\", 1))",
        "{\n \"1\": [\n  \"\\\"\\u001b\"\n ]\n}",
    );
    desk.fails("var list = new ArrayList<>(); list.add(list); Json.write(list)", &["contain itself"]);
}

/// The second object is read by the layout of the first, which `Json.parse` knows nothing of.
#[test]
fn an_object_like_the_one_before_is_checked_as_strictly() {
    let first = r#"{"id": 10, "name": "a long name", "price": -0.25, "tags": [1, "x"], "ok": true}"#;
    let (desk, mut random) = (Desk::new(), fastrand::Rng::with_seed(7));
    for _ in 0..400 {
        let (mut second, at) = (first.to_owned(), random.usize(1..first.len() - 1));
        let change = ["", "0", "7", ".", "-", "e3", "\"", "\\", "\\n", "\t", " ", ",", "é"][random.usize(..13)];
        second.replace_range(at..at + random.usize(..2), change);
        desk.write("t", format!("{first}\n{second}\n{first}\n"));
        desk.write("second", &second);
        let alone = desk.outcome("Json.parse(Files.readString(Path.of(\"second\")))");
        assert_eq!(desk.outcome("json(\"t\").toList().get(1)").ok(), alone.ok(), "{second}");
    }
}

#[test]
fn a_key_that_lies_further_in_is_not_null() {
    Desk::with(r#"{"data": [{"a": 1}]}"#).fails("json(\"t\").map(r -> r.a).toList()", &["`a`", "data"]);
    Desk::with("{\"in\": {\"a\": 1}}\n{\"a\": 2}").gives("json(\"t\").map(r -> r.a).toList()", "[null, 2]");
}
