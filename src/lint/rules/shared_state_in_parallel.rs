//! A lambda in a parallel pipeline that changes, with no lock, something declared outside it.

use std::collections::HashSet;

use crate::analyze::tree::{BodyId, ExpressionId, ExpressionKind};
use crate::lint::Lint;
use crate::lint::calls::{Call, Forward, lambda, plain};
use crate::lint::facts::{Appetite, Fact, Facts, Operation};
use crate::lint::usage::HolderId;
use crate::source::Span;

const COMPUTE: &str = "compute the value with `sum()`, `count()` or `reduce(...)`, or use an `AtomicLong`";
const COLLECT: &str = "let the pipeline build the result, with `toList()` or `collect(...)`";

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let tree = facts.tree;
    let functions: Vec<_> = facts.calls().flat_map(|call| parallel_functions(facts, call)).collect();
    let bodies: HashSet<BodyId> = functions.iter().filter_map(|function| lambda(tree, *function)).collect();
    for id in facts.expressions() {
        let context = facts.use_of(id).context;
        if !bodies.contains(&context.body) || context.is_synchronized {
            continue;
        }
        let is_shared = |it: &HolderId| facts.usage.holders[*it].home.is_none_or(|home| home.body != context.body);
        if let Some(holder) = updated(facts, id).filter(is_shared) {
            lints.push(lint(facts, holder, tree[id].span, COMPUTE));
        } else if let Some(call) = Call::at(tree, id)
            && let Some(holder) = mutated(facts, call.receiver, call.name).filter(is_shared)
        {
            lints.push(lint(facts, holder, tree[id].span, COLLECT));
        }
    }
    for function in functions.into_iter().filter(|function| lambda(tree, *function).is_none()) {
        let holder = Forward::of(tree, function).and_then(|it| mutated(facts, it.receiver, it.name));
        lints.extend(holder.map(|holder| lint(facts, holder, tree[function].span, COLLECT)));
    }
}

fn lint(facts: &Facts, holder: HolderId, span: Span, rewrite: &str) -> Lint {
    let holder = &facts.usage.holders[holder];
    Lint {
        name: "shared-state-in-parallel",
        span,
        message: format!("several threads change `{}` at once", holder.name),
        reason: "a parallel pipeline runs this on many threads, so updates can be lost or come in any order",
        rewrite: rewrite.into(),
        related: Some((holder.span, "all the threads share this")),
    }
}

/// The arguments that several threads may call at once, in the pipeline that a call ends. Only the terminal operation
/// settles whether the stages before it run in parallel.
fn parallel_functions(facts: &Facts, last: Call) -> Vec<ExpressionId> {
    let Some((flow, Operation::Terminal(Appetite::All | Appetite::Some))) = facts.on_stream(&last) else {
        return Vec::new();
    };
    let is_stream = |call: &Call| matches!(facts.of(call.id), Fact::Stream(_));
    let calls = std::iter::successors(flow.is_parallel.then_some(last), |call| facts.before(call).filter(is_stream));
    calls.filter(|call| is_concurrent(facts, call)).flat_map(|call| call.arguments).copied().collect()
}

fn is_concurrent(facts: &Facts, call: &Call) -> bool {
    match facts.operation(call) {
        Some(operation) => operation != Operation::Setting && !matches!(call.name, "forEachOrdered" | "foldLeft"),
        None => call.name == "generate",
    }
}

/// What an update such as `n++`, `total[0] += x` or `box.sum = box.sum + x` changes. It writes the same place each time.
fn updated(facts: &Facts, id: ExpressionId) -> Option<HolderId> {
    let tree = facts.tree;
    let is_constant = |id| matches!(tree[plain(tree, id)].kind, ExpressionKind::Constant(_));
    let ExpressionKind::Assign { mut place, value, .. } = tree[id].kind else { return None };
    while facts.holder(place).is_none() {
        place = match tree[plain(tree, place)].kind {
            ExpressionKind::Field(object, _) => object,
            ExpressionKind::Index { target, key } if is_constant(key) => target,
            _ => return None,
        };
    }
    // Raising a flag gives the same result in any order.
    facts.holder(place).filter(|_| !is_constant(value))
}

/// The collection, map or builder without a lock that a method changes.
fn mutated(facts: &Facts, receiver: Option<ExpressionId>, method: &str) -> Option<HolderId> {
    let is_unsynchronized =
        matches!(facts.of(receiver?), Fact::Unsynchronized | Fact::Collection { is_unsynchronized: true, .. });
    facts.holder(receiver?).filter(|_| is_unsynchronized && is_mutator(method))
}

fn is_mutator(name: &str) -> bool {
    ["add", "put", "remove", "offer", "poll", "compute"].iter().any(|verb| name.starts_with(verb))
        || matches!(name, "push" | "pop" | "merge" | "append" | "insert" | "clear")
}
