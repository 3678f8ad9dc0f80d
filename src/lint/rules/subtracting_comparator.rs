//! A comparator that subtracts, and so gives the wrong order when the difference overflows or is cut to an `int`.

use crate::analyze::tree::{BodyId, ExpressionId, ExpressionKind};
use crate::analyze::types::{Primitive, Type};
use crate::lint::Lint;
use crate::lint::calls::plain;
use crate::lint::facts::Facts;
use crate::value::arithmetic::Operator;

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let tree = facts.tree;
    let lambdas = facts.expressions().filter_map(|id| match tree[id].kind {
        ExpressionKind::Lambda(body) if tree[id].ty.is("Comparator") => Some(body),
        _ => None,
    });
    let methods = facts.usage.bodies.keys().copied().filter(|body| is_comparing_method(facts, *body));
    lints.extend(lambdas.chain(methods).filter_map(|body| subtraction(facts, tree.sole_result(body)?)));
}

fn is_comparing_method(facts: &Facts, body: BodyId) -> bool {
    let Some(function) = facts.tree[body].function.map(|it| facts.known.function(it)) else { return false };
    let interface = match function.name.as_str() {
        "compare" => "Comparator",
        "compareTo" => "Comparable",
        _ => return false,
    };
    function.class.is_some_and(|class| facts.known.library_ancestors(class).any(|it| it.simple_name() == interface))
}

fn subtraction(facts: &Facts, result: ExpressionId) -> Option<Lint> {
    let (tree, difference) = (facts.tree, plain(facts.tree, result));
    let ExpressionKind::Binary(Operator::Subtract, left, right) = tree[difference].kind else { return None };
    let is_cut = difference != result && tree[result].ty.primitive() == Some(Primitive::Int);
    let (class, reason) = match tree[difference].ty.primitive()? {
        Primitive::Int if is_small(facts, left) && is_small(facts, right) => return None,
        Primitive::Int => ("Integer", "the difference of a large positive and a large negative number overflows"),
        Primitive::Long => ("Long", "the difference may not fit the `int` that a comparator returns"),
        Primitive::Float | Primitive::Double if is_cut => {
            ("Double", "the cast drops the fraction, so numbers that are less than 1 apart count as equal")
        }
        _ => return None,
    };
    Some(Lint {
        name: "subtracting-comparator",
        span: tree[result].span,
        message: "subtracting is not a safe way to compare".into(),
        reason,
        rewrite: format!("write `{class}.compare({}, {})`", facts.code(left), facts.code(right)),
        related: None,
    })
}

/// Whether a number is never negative, or has at most 16 bits. The difference of two such cannot overflow.
fn is_small(facts: &Facts, number: ExpressionId) -> bool {
    let number = plain(facts.tree, number);
    let is_count = match (&facts.tree[number].kind, facts.call(number)) {
        (ExpressionKind::Field(array, _), _) => matches!(facts.tree[*array].ty, Type::Array(_)),
        (_, call) => call.is_some_and(|it| it.member.is_some() && matches!(it.name, "length" | "size" | "ordinal")),
    };
    is_count || matches!(facts.tree[number].ty.unboxed(), Some(Primitive::Byte | Primitive::Short | Primitive::Char))
}
