//! Labels for records, narrow tables, folded rows, and what happens past the last row.

use insta::assert_snapshot;
use serde_json::Value as Json;

use super::{STAFF, shown};

fn table(script: &str) -> String {
    shown(&["trace"], script)
}

fn labels(script: &str) -> Vec<String> {
    let trace: Json = serde_json::from_str(&shown(&["trace", "--json"], script)).unwrap();
    trace["legend"].as_array().unwrap().iter().map(|entry| entry["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_record_shows_the_fields_that_each_stage_reads() {
    assert_snapshot!(table(&format!(
        "{STAFF} Predicate<Employee> builds = e -> e.dept().equals(\"Eng\");
         staff.stream().filter(builds).filter(Employee::isSenior).max(comparing(e -> e.salary()));"
    )));
}

#[test]
fn labels_tell_records_apart() {
    let of = |declaration: &str, elements: &str| labels(&format!("{declaration} Stream.of({elements}).toList();"));
    assert_eq!(of("record P(int x, int y) {}", "new P(1, 2), new P(1, 3)"), ["(1, 2)", "(1, 3)"]);
    let sales = r#"new S("EU", "Ann", 2024), new S("EU", "Ann", 2025), new S("EU", "Bo", 2024)"#;
    assert_eq!(of("record S(String zone, String who, int year) {}", sales), ["Ann/2024", "Ann/2025", "Bo"]);
    let orders = "new O(1.5, 100200300, true), new O(1.5, 100200301, true)";
    assert_eq!(of("record O(double sum, int id, boolean paid) {}", orders), ["id=100200300", "id=100200301"]);
    let long = r#"new T("a very long title, part 1"), new T("a very long title, part 2")"#;
    assert_eq!(of("record T(String text) {}", long), ["a very long t…#1", "a very long t…#2"]);
    let pets = "class Pet { String name; Pet(String name) { this.name = name; } } record Tag(String name) {}";
    assert_eq!(of(pets, r#"new Pet("Rex"), new Tag("Rex")"#), ["Rex", "Tag(Rex)"]);
}

#[test]
fn eight_stages_fit_eighty_columns() {
    let table = table(
        r#"Stream.of("apple", "fig", "banana", "cherry").filter(s -> s.length() > 3).map(String::toUpperCase).distinct()
               .peek(s -> print(s)).sorted().map(String::length).takeWhile(n -> n < 9).skip(1).forEach(n -> print(n));"#,
    );
    assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
    assert_snapshot!(table);
}

#[test]
fn dropped_elements_fold_into_one_row() {
    assert_snapshot!(table(
        "range(1, 300).filter(n -> n % 97 == 0).toList();
         range(0, 12).map(n -> n / 2).distinct().filter(n -> n > 4).toList();
         range(0, 5).peek(n -> print(n)).filter(n -> false).toList();"
    ));
}

#[test]
fn the_echoed_code_keeps_calls_that_add_no_stage() {
    let script = r#"List.of(1).stream().parallel().map(n -> n).onClose(() -> print("(")).sequential().toList();"#;
    let echoed = r#"stream().parallel().map(n -> n).onClose(() -> print("(")).sequential()"#;
    assert!(table(script).contains(echoed), "{}", table(script));
}

#[test]
fn a_full_table_changes_no_result_and_counts_what_it_misses() {
    for (script, missed) in [
        ("range(0, 5000).map(n -> n * 3).filter(n -> n % 2 == 0).sum()", Some("4,997 more elements")),
        ("Stream.iterate(1, n -> n + 1).limit(5000).reduce(0, Integer::sum)", Some("4,998 more elements")),
        (
            "new TreeSet<>(range(0, 500).toList()).stream().map(n -> -n).sorted().skip(400).findFirst()",
            Some("497 more"),
        ),
        ("range(0, 500).boxed().collect(groupingBy(n -> n % 3, summingInt(n -> n)))", Some("497 more elements")),
        ("range(0, 70).flatMap(n -> range(0, n).sorted()).skip(9).limit(2000).sum()", None),
        ("range(0, 70).boxed().gather(windowFixed(4)).flatMap(List::stream).mapToInt(n -> n).sum()", None),
        ("Stream.concat(range(0, 90).boxed(), Stream.of(7)).filter(n -> range(0, n).sum() > 9).count()", None),
        ("range(0, 5000).parallel().map(n -> -n).sorted().map(n -> n % 7).distinct().sum()", None),
        ("var sum = 0; for (var n : range(0, 99).flatMap(n -> range(0, n))) sum += n; sum", None),
    ] {
        let table = shown(&["trace", "--rows", "3", "--threads", "2"], script);
        assert!(table.ends_with(&format!("│ {}", shown(&[], script))), "{table}");
        assert!(
            table.contains(&format!("cut off here{}", missed.map_or(String::new(), |it| format!(": {it}")))),
            "{table}"
        );
    }
}

#[test]
fn json_keeps_every_field_of_the_first_release() {
    fn assert_within(released: &Json, now: &Json) {
        match (released, now) {
            (Json::Object(fields), _) => fields.iter().for_each(|(name, value)| assert_within(value, &now[name])),
            (Json::Array(items), Json::Array(same)) if items.len() == same.len() => {
                items.iter().zip(same).for_each(|(item, same)| assert_within(item, same));
            }
            _ => assert_eq!(released, now),
        }
    }
    let now = shown(&["trace", "--json"], "range(1, 3).sorted().findFirst();");
    let [released, now] = [include_str!("released-trace.json"), &now].map(|it| serde_json::from_str(it).unwrap());
    assert_within(&released, &now);
}
