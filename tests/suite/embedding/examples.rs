//! The three hosts in `examples/`.
#![expect(dead_code, reason = "each has a `main`")]

#[path = "../../../examples/events.rs"]
mod events;
#[path = "../../../examples/queries.rs"]
mod queries;
#[path = "../../../examples/rules.rs"]
mod rules;

use super::Log;

#[test]
fn saved_queries_are_checked_and_served() {
    let sum = |city: i64| {
        (0..3000).filter(|n| n % 3 == city && n % 4 > 0 && n % 1000 >= 500).map(|n| n % 1000 * 10).sum::<i64>()
    };
    let expected = [
        Ok(format!("{{Graz={}, Linz={}, Wien={}}}", sum(0), sum(1), sum(2))),
        Err("script:1:22: error: Order has no field `cnets`; did you mean `cents`?".into()),
        Err("UnsupportedOperationException".into()),
        Ok("1970-01-01T00:49:59Z".into()),
    ];
    assert_eq!(queries::answers(3000), expected);
}

#[test]
fn rules_set_a_discount() {
    let log = Log::default();
    let said = log.clone();
    assert_eq!(rules::apply(move |text| said.add(text)).unwrap(), 350);
    assert_eq!(log.take(), ["refused: script:1:10: error: Cart has no field `contry`\n", "tea week\n"]);
}

#[test]
fn bad_events_are_skipped() {
    let log = Log::default();
    let skipped = log.clone();
    let logins = events::logins(events::subscribe(), move |error| skipped.add(error.to_string())).unwrap();
    assert_eq!(logins.map(Result::unwrap).collect::<Vec<_>>(), ["Ada from Graz", "Bo from Linz"]);
    assert_eq!(log.take().len(), 2);
}
