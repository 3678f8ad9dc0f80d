//! What serde's attributes and enums become in a script.

use std::collections::BTreeMap;

use leat::{Dialect, Engine, Function, Serde, Value};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug, PartialEq, Default)]
struct Item {
    price: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Line {
    id: i64,
    #[serde(flatten)]
    item: Item,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
enum Payment {
    Cash,
    Card { last: String },
    Gift(i64),
    Split(i64, i64),
    Error(String),
}

fn function(text: &str) -> Function {
    Engine::new().eval(text).unwrap()
}

#[test]
fn skipped_and_flattened_fields_are_read_as_fields() {
    let (item, line) = (Item::default(), Line { id: 7, item: Item::default() });
    let read = function(r#"it -> it.price + " " + it.price() + " " + it.tags"#);
    assert_eq!(read.call::<String>((Serde(&item),)).unwrap(), "0 0 null");
    assert_eq!(read.call::<String>((Serde(&line),)).unwrap(), "0 0 null");
    assert_eq!(function("x -> x").call::<Serde<Item>>((Serde(&item),)).unwrap().0, item);
    assert_eq!(function("x -> x").call::<Serde<Line>>((Serde(&line),)).unwrap().0, line);
}

#[test]
fn a_json_object_has_fields_and_is_still_a_map() {
    let event = Value::new(Serde(serde_json::json!({"user": {"name": "Ada", "size": 3}}))).unwrap();
    let read = function(r#"e -> [e.user.name, e["user"].size, e.user.size(), e.absent, e instanceof HashMap]"#);
    assert_eq!(read.call::<Value>((&event,)).unwrap().to_string(), "[Ada, 3, 2, null, true]");
    assert_eq!(read.call::<Value>((event.frozen().unwrap(),)).unwrap().to_string(), "[Ada, 3, 2, null, true]");
    assert_eq!(function(r#"e -> { e.put("n", 1); return e.n; }"#).call::<i64>((&event,)).unwrap(), 1);
}

#[test]
fn variants_are_tested_and_matched() {
    let text = r#"all -> all.stream().map(p -> switch (p) {
        case Cash() -> "cash";
        case Card(String last) when last.isEmpty() -> "blank";
        case Card card -> card.last;
        case Gift(var cents) -> "gift " + cents;
        case Split(var a, var b) -> "split " + (a + b);
        case Payment.Error(var why) -> why;
    } + (p instanceof Card ? "!" : "")).toList()"#;
    let card = |last: &str| Payment::Card { last: last.into() };
    let all =
        [Payment::Cash, card(""), card("42"), Payment::Gift(5), Payment::Split(1, 2), Payment::Error("no".into())];
    for dialect in [Dialect::Leat, Dialect::Java] {
        let mut engine = Engine::new();
        let describe: Function = engine.set_dialect(dialect).register_enum::<Payment>().unwrap().eval(text).unwrap();
        let described = describe.call::<Vec<String>>((Serde(&all),)).unwrap();
        assert_eq!(described, ["cash", "blank!", "42!", "gift 5", "split 3", "no"]);
        assert!(
            engine.compile("p -> p instanceof Gift(var a, var b)").is_err()
                && engine.compile("p -> p instanceof Crad").is_err()
        );
    }
    assert!(Engine::new().register_enum::<Item>().is_err());
}

#[test]
fn a_conversion_error_starts_with_its_path() {
    type Shop = BTreeMap<String, Vec<Item>>;
    let read = |text| Engine::new().eval::<Serde<Shop>>(text).unwrap_err().to_string();
    assert!(
        read(r#"Map.of("items", [Map.of("price", 1), Map.of("price", "a")])"#)
            .starts_with("items[1].price: invalid type")
    );
    assert_eq!(read(r#"Map.of("items", [Map.of()])"#), "items[0]: missing field `price`");
    let shop = Shop::from([("items".into(), vec![Item { price: u64::MAX, tags: Vec::new() }])]);
    assert!(Value::new(Serde(shop)).unwrap_err().to_string().starts_with("items[0].price: 1844"));
    assert!(Engine::new().eval::<Serde<(i64, i64)>>("[1, 2, 3]").is_err());
}
