//! `max(Integer::max)` and its relatives, which pass a function of two numbers where a comparator belongs.

use crate::lint::Lint;
use crate::lint::calls::{Forward, plain};
use crate::lint::facts::Facts;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let tree = facts.tree;
    for id in facts.expressions().filter(|id| tree[*id].ty.is("Comparator") && plain(tree, *id) == *id) {
        if let Some(forward @ Forward { name: "max" | "min" | "sum", .. }) = Forward::of(tree, id)
            && ["Integer", "Long", "Double", "Math"].iter().any(|class| forward.is_of(class))
        {
            lints.push(Lint {
                name: "not-a-comparator",
                span: tree[id].span,
                message: format!("`{}` is not a comparator", facts.code(id)),
                reason: "its result is read as an order, where any positive number means that the first is greater",
                rewrite: "write `Comparator.naturalOrder()`".into(),
                related: None,
            });
        }
    }
}
