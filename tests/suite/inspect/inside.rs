//! What the trace shows of collectors, reductions and gatherers.

use insta::assert_snapshot;

use super::{STAFF, shown};

fn table(script: &str) -> String {
    shown(&["trace"], script)
}

#[test]
fn a_reduction_shows_what_it_holds() {
    assert_snapshot!(table(
        "Stream.of(1, 2, 3).reduce(10, Integer::sum);
         IntStream.of(4, 5).average();
         Stream.of(1, 2, 3).anyMatch(n -> n > 1);"
    ));
}

#[test]
fn groups_fill_through_nested_collectors() {
    assert_snapshot!(table(&format!(
        "{STAFF} staff.stream().collect(groupingBy(Employee::dept));
         staff.stream().collect(groupingBy(Employee::dept, TreeMap::new,
             partitioningBy(e -> e.salary() > 100, mapping(Employee::name, joining(\"+\")))));
         staff.stream().collect(groupingBy(Employee::dept, filtering(e -> e.salary() > 90, counting())));
         Stream.of(1, 2).collect(teeing(flatMapping(n -> Stream.of(n, -n), toSet()), counting(), (a, b) -> b));
         print(\"done\")"
    )));
}

#[test]
fn a_key_that_comes_twice_is_merged_or_refused() {
    assert_snapshot!(table(&format!(
        "{STAFF} staff.stream().collect(toMap(Employee::dept, Employee::salary, Integer::sum));
         staff.stream().collect(toMap(Employee::dept, Employee::salary, Math::max, TreeMap::new));
         try {{ staff.stream().collect(toMap(Employee::dept, Employee::name)); }} catch (Exception e) {{}}"
    )));
}

#[test]
fn a_custom_collector_shows_each_of_its_functions() {
    assert_snapshot!(table(
        "Stream.of(1, 2).collect(Collector.of(ArrayList::new, List::add, (a, b) -> a, list -> list.size()));
         Stream.of(1, 2).collect(StringBuilder::new, StringBuilder::append, StringBuilder::append);"
    ));
}

#[test]
fn a_gatherer_shows_its_state() {
    assert_snapshot!(table(
        "Stream.of(1, 2, 3).gather(windowSliding(2)).toList();
         Stream.of(1, 1, 2).gather(Gatherer.ofSequential(() -> new HashSet<>(),
             (seen, n, out) -> !seen.add(n) || out.push(n))).toList();"
    ));
}

#[test]
fn a_collector_that_a_stage_drives_is_not_taken_for_the_terminal_operation() {
    let table = table(
        "var byLength = groupingBy(String::length); var map = byLength.supplier().get();
         Stream.of(\"a\").peek(s -> byLength.accumulator().accept(map, s)).toList();",
    );
    assert!(!table.contains("key") && !table.contains("so far"), "{table}");
}

#[test]
fn differences_from_java_are_named() {
    let table = shown(
        &["trace", "--threads", "2"],
        "Stream.of(3, 1, 2).sorted().limit(1).toList();
         var seen = new ArrayList<Integer>(); range(0, 2).parallel().forEach(n -> seen.add(n));
         var safe = new AtomicInteger(); range(0, 2).parallel().forEach(n -> safe.addAndGet(n));",
    );
    let remarks: Vec<_> = table.lines().filter(|line| line.starts_with("  ≠") && !line.contains("chunks")).collect();
    assert!(
        matches!(remarks[..], [rule, race] if rule.contains("Java sorts all") && race.contains("`seen`")),
        "{table}"
    );
}

#[test]
fn a_parallel_run_that_is_not_as_in_java_says_so() {
    let remarks = |code: &str| {
        let table = shown(&["trace", "--java", "--threads", "2"], &format!("Stream.of(1, 2, 3, 4).parallel(){code};"));
        table.lines().filter(|line| line.starts_with("  ≠")).collect::<Vec<_>>().join("\n")
    };
    assert!(remarks(".forEachOrdered(n -> {})").contains("leat runs this on one thread"));
    assert!(remarks(".findAny()").contains("findAny gives the same element in every run"));
    assert_eq!(remarks(".anyMatch(n -> n > 3)"), "");
    let steps = "() -> new int[1], (sum, n, out) -> true";
    let combined = remarks(&format!(".gather(Gatherer.of({steps}, (a, b) -> a, (sum, out) -> {{}})).toList()"));
    assert!(combined.contains("one state of the gatherer"), "{combined}");
    assert!(!remarks(&format!(".gather(Gatherer.ofSequential({steps})).toList()")).contains("gatherer"));
}

#[test]
fn a_short_search_in_the_java_dialect_starts_in_the_middle() {
    let search = |code: &str| {
        let code = format!("IntStream.rangeClosed(1, 8).parallel().filter(n -> n % 2 == 0).{code}.getAsInt()");
        shown(&["trace", "--java", "--threads", "1"], &code)
    };
    let (any, first) = (search("findAny()"), search("findFirst()"));
    assert!(any.contains("findAny gives OptionalInt[6]") && any.contains("├─ 4 elements"), "{any}");
    assert!(first.contains("findFirst gives OptionalInt[2]") && !first.contains('≠'), "{first}");
}

#[test]
fn a_table_that_may_fold_no_more_ends() {
    let table = table("range(0, 100_000).filter(n -> n % 7000 == 6999).sum();");
    assert_eq!(table.matches("✗ dropped").count(), 2, "{table}");
    assert!(table.contains("6999 ─→ ✓") && table.contains("cut off here"), "{table}");
}
