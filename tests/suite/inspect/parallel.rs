//! A parallel run as a tree.

use insta::assert_snapshot;
use serde_json::{Value as Json, json};

use super::{STAFF, shown};

/// The Java dialect splits a source even for one thread, which then takes the parts in a fixed order.
fn table(script: &str) -> String {
    shown(&["trace", "--java", "--threads", "1"], script)
}

fn pipeline(options: &[&str], script: &str) -> (Json, Vec<Json>) {
    let trace: Json = serde_json::from_str(&shown(&[&["trace", "--json"], options].concat(), script)).unwrap();
    (trace["pipelines"][0].clone(), trace["steps"].as_array().unwrap().clone())
}

fn of_kind(steps: &[Json], kind: &str, field: &str) -> Vec<Json> {
    steps.iter().filter(|step| step["kind"] == kind).map(|step| step[field].clone()).collect()
}

#[test]
fn a_false_identity_is_counted_in_every_leaf() {
    assert_snapshot!(table("Stream.of(1, 2, 3, 4).parallel().reduce(10, Integer::sum);"));
}

#[test]
fn for_each_is_out_of_order() {
    assert_snapshot!(table("IntStream.range(0, 10).parallel().forEach(System.out::println);"));
}

#[test]
fn collectors_fill_a_container_for_each_part() {
    assert_snapshot!(table(&format!(
        "{STAFF} staff.parallelStream().collect(Collectors.groupingBy(Employee::dept));
         Stream.of(\"a\", \"b\").parallel().collect(Collector.of(() -> new ArrayList<String>(), List::add,
             (left, right) -> {{ left.addAll(right); return left; }}, List::size));"
    )));
}

#[test]
fn the_leat_dialect_has_chunks_and_says_that_java_differs() {
    let (pipeline, steps) = pipeline(&["--threads", "2"], "Stream.of(1, 2, 3).parallel().reduce(10, Integer::sum);");
    let part = |whole: Json, size: Json, label| json!({ "whole": whole, "size": size, "label": label, "cut": false });
    let chunks = ["1", "2", "3"].map(|label| part(0.into(), 1.into(), label));
    assert_eq!(
        pipeline["parts"],
        Json::from_iter([part(Json::Null, Json::Null, "the source")].into_iter().chain(chunks))
    );
    assert_eq!(of_kind(&steps, "join", "text"), ["11 and 12 are combined into 23", "23 and 13 are combined into 36"]);
    assert!(of_kind(&steps, "differs", "text")[0].as_str().unwrap().contains("Java splits its source in halves"));
}

#[test]
fn a_part_is_named_by_its_own_elements_and_not_by_inner_ones() {
    let (pipeline, _) = pipeline(&["--java"], "Stream.of(1, 2).parallel().flatMap(n -> Stream.of(n, n)).count();");
    assert_eq!(pipeline["parts"][0]["label"], "1, 2");
}

#[test]
fn a_large_tree_is_cut_and_keeps_its_result() {
    let script = "IntStream.range(0, 4096).parallel().sum();";
    let (halved, steps) = pipeline(&["--java", "--threads", "33"], script);
    let parts = halved["parts"].as_array().unwrap();
    assert_eq!((parts.len(), parts.iter().filter(|part| part["cut"] == true).count()), (63, 32));
    assert_eq!(of_kind(&steps, "join", "value").last().unwrap(), "8386560");
    assert!(of_kind(&steps, "differs", "text").is_empty());

    let (chunked, _) =
        pipeline(&["--threads", "2"], "Stream.iterate(0, n -> n < 999, n -> n + 1).parallel().toList();");
    assert_eq!((chunked["parts"].as_array().unwrap().len(), &chunked["parts"][0]["cut"]), (33, &Json::Bool(true)));
}
