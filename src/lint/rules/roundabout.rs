//! The `roundabout-` lints: several calls that do the work of one.

use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::lint::Lint;
use crate::lint::calls::{Call, Forward, plain};
use crate::lint::facts::{Fact, Facts};
use crate::source::Span;
use crate::value::arithmetic::{Comparison, Unary};

/// Each is given the last call of its form.
const FORMS: [fn(&Facts, &Call) -> Option<Lint>; 5] =
    [found_match, first_of_sorted, collected_count, counted_collection, added_one_by_one];

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    lints.extend(facts.expressions().filter_map(|id| counted_matches(facts, id).or_else(|| negated_match(facts, id))));
    lints.extend(facts.calls().filter_map(|call| FORMS.iter().find_map(|form| form(facts, &call))));
}

fn lint(name: &'static str, span: Span, direct: String, reason: &'static str) -> Option<Lint> {
    let method = direct.split('(').next().unwrap_or_default();
    let message = format!("`{method}` does this directly");
    Some(Lint { name, span, message, reason, rewrite: format!("write `{direct}`"), related: None })
}

/// `filter(p).findFirst().isPresent()`
fn found_match(facts: &Facts, test: &Call) -> Option<Lint> {
    let find = facts.before(test).filter(|_| matches!(test.name, "isPresent" | "isEmpty"))?;
    let filter = facts.before(&find).filter(|_| matches!(find.name, "findFirst" | "findAny"))?;
    let direct = as_match(facts, &filter, test.name == "isPresent")?;
    lint("roundabout-match", filter.span.to(test.span), direct, "the element that this finds is never used")
}

/// `filter(p).count() > 0`
fn counted_matches(facts: &Facts, id: ExpressionId) -> Option<Lint> {
    use Comparison::*;
    let ExpressionKind::Compare(comparison, left, right) = facts.tree[id].kind else { return None };
    let number = |id| match &facts.tree[plain(facts.tree, id)].kind {
        ExpressionKind::Constant(value) => value.to_int().ok(),
        _ => None,
    };
    let (count, is_any) = match (number(left), comparison, number(right)) {
        (_, Greater | NotEqual, Some(0)) | (_, GreaterOrEqual, Some(1)) => (left, true),
        (_, Equal | LessOrEqual, Some(0)) | (_, Less, Some(1)) => (left, false),
        (Some(0), Less | NotEqual, _) | (Some(1), LessOrEqual, _) => (right, true),
        (Some(0), Equal | GreaterOrEqual, _) | (Some(1), Greater, _) => (right, false),
        _ => return None,
    };
    let filter = facts.before(&facts.call(count).filter(|call| call.name == "count")?)?;
    let span = if count == left { filter.span.to(facts.tree[id].span) } else { facts.tree[id].span };
    let reason = "counting tests every element, though the first match settles the answer";
    lint("roundabout-match", span, as_match(facts, &filter, is_any)?, reason)
}

/// `!stream.anyMatch(p)`
fn negated_match(facts: &Facts, id: ExpressionId) -> Option<Lint> {
    let ExpressionKind::Unary(Unary::Not, operand) = facts.tree[id].kind else { return None };
    let call = facts.call(operand).filter(|call| facts.on_stream(call).is_some())?;
    let (opposite, test) = match (call.name, call.arguments) {
        ("anyMatch", &[test]) => ("noneMatch", test),
        ("noneMatch", &[test]) => ("anyMatch", test),
        _ => return None,
    };
    let direct = format!("{opposite}({})", facts.code(test));
    let found = lint("roundabout-match", call.span, direct, "the `!` that turns this around is easy to miss")?;
    let not = Span { end: facts.tree[id].span.start + 1, ..facts.tree[id].span };
    Some(Lint { related: Some((not, "leave this out")), ..found })
}

fn as_match(facts: &Facts, filter: &Call, is_any: bool) -> Option<String> {
    let ("filter", &[test], Some(_)) = (filter.name, filter.arguments, facts.on_stream(filter)) else { return None };
    Some(format!("{}({})", if is_any { "anyMatch" } else { "noneMatch" }, facts.code(test)))
}

/// `sorted().findFirst()`
fn first_of_sorted(facts: &Facts, find: &Call) -> Option<Lint> {
    let sort = facts.before(find).filter(|it| find.name == "findFirst" && matches!(it.name, "sorted" | "sortedBy"))?;
    facts.on_stream(&sort).filter(|(flow, _)| flow.endless_source.is_none())?;
    let order = match sort.arguments {
        [order] => facts.code(*order),
        _ if facts.tree[sort.id].ty.is("Stream") => "Comparator.naturalOrder()",
        _ => "",
    };
    let direct = format!("{}({order})", if sort.name == "sorted" { "min" } else { "minBy" });
    lint("roundabout-min", sort.span.to(find.span), direct, "sorting holds and orders every element, to use only one")
}

/// `collect(counting())`
fn collected_count(facts: &Facts, collect: &Call) -> Option<Lint> {
    let ("collect", &[collector]) = (collect.name, collect.arguments) else { return None };
    // `count()` might skip the `peek`.
    facts.on_stream(collect).filter(|(flow, _)| flow.last_peek.is_none())?;
    facts.call(collector).filter(|it| it.name == "counting" && it.is_of("Collectors"))?;
    let reason = "a collector visits every element, even when the size is known";
    lint("roundabout-count", collect.span, "count()".into(), reason)
}

/// `list.stream().count()`
fn counted_collection(facts: &Facts, count: &Call) -> Option<Lint> {
    let stream = facts.before(count).filter(|it| count.name == "count" && it.name == "stream")?;
    stream.receiver.filter(|it| matches!(facts.of(*it), Fact::Collection { .. }))?;
    lint("roundabout-size", stream.span.to(count.span), "size()".into(), "a collection already knows its size")
}

/// `forEach(list::add)`. In parallel it is a race, which has a lint of its own.
fn added_one_by_one(facts: &Facts, each: &Call) -> Option<Lint> {
    let ("forEach", &[function]) = (each.name, each.arguments) else { return None };
    facts.on_stream(each).filter(|(flow, _)| !flow.is_parallel && flow.endless_source.is_none())?;
    let target = Forward::of(facts.tree, function).filter(|it| it.name == "add")?.receiver?;
    let is = |class| facts.known.as_named(&facts.tree[target].ty, class).is_some();
    // A queue may hand each element to another thread as it comes.
    let collect = if is("List") { "toList()" } else { is("Set").then_some("collect(Collectors.toSet())")? };
    let (holder, stream) = (&facts.usage.holders[facts.holder(target)?], &facts.tree[each.receiver?]);
    // The stages, or a `catch`, may look at what has been added so far.
    if holder.is_read_within(stream.span) || facts.use_of(each.id).context.is_caught {
        return None;
    }
    let boxed = if stream.ty.is("Stream") { "" } else { "boxed()." };
    Some(Lint {
        name: "roundabout-collect",
        span: each.span,
        message: "the stream can collect its own elements".into(),
        reason: "filling a collection from a lambda is a side effect, which goes wrong once the stream is parallel",
        rewrite: format!(
            "end with `{boxed}{collect}`, and pass that to `{}.addAll` to keep what is there",
            holder.name
        ),
        related: None,
    })
}
