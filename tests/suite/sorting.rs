//! Sorts that take their keys once.

use leat::Engine;

#[test]
fn taking_keys_ahead_changes_no_result_effect_or_error() {
    let outcome: String = Engine::new().eval(include_str!("sorting.leat")).unwrap();
    assert_eq!(outcome, "true Optional[box-1]");
}

#[test]
fn the_first_few_take_little_memory_under_any_order_without_effects() {
    let orders = [
        "Comparator.comparing(Row::group).thenComparing(Row::id, Comparator.reverseOrder())",
        "(a, b) -> a.group() != b.group() ? a.group() - b.group() : b.id() - a.id()",
    ];
    for order in orders {
        let mut engine = Engine::new();
        engine.set_max_memory(4 << 20);
        let script = format!(
            "record Row(int id, int group) {{}} \
             range(0, 60_000).mapToObj(n -> new Row(n, n % 7)).sorted({order}).limit(2).map(Row::id).toList()"
        );
        assert_eq!(engine.eval::<Vec<i64>>(&script).unwrap(), [59_997, 59_990], "{order}");
    }
}
