//! Sorts that take their keys once.

use leat::Engine;

#[test]
fn taking_keys_ahead_changes_no_result_effect_or_error() {
    let outcome: String = Engine::new().eval(include_str!("sorting.leat")).unwrap();
    assert_eq!(outcome, "true Optional[box-1]");
}
