//! The `roundabout-` lints: several calls that do the work of one.

use crate::inspect::lint::Lint;
use crate::inspect::lint::facts::{Analysis, Call, Chain, Fact};
use crate::inspect::lint::survey::Role;
use crate::source::Span;
use crate::syntax::ast::BinaryOperator;

pub fn check(analysis: &Analysis, lints: &mut Vec<Lint>) {
    for chain in &analysis.chains {
        lints.extend(counted_matches(analysis, chain));
        for start in 0..chain.calls.len() {
            let calls = &chain.calls[start..];
            lints.extend(
                [found_match, first_of_sorted, collected_count, counted_collection]
                    .iter()
                    .find_map(|rule| rule(analysis, calls)),
            );
        }
    }
}

fn lint(name: &'static str, span: Span, direct: String, reason: &'static str) -> Option<Lint> {
    let method = direct.split('(').next().unwrap_or_default();
    let message = format!("`{method}` does this directly");
    Some(Lint { name, span, message, reason, rewrite: format!("write `{direct}`"), related: None })
}

/// `filter(p).findFirst().isPresent()`
fn found_match(analysis: &Analysis, calls: &[Call]) -> Option<Lint> {
    let [filter, Call { name: "findFirst" | "findAny", .. }, test @ Call { name: "isPresent" | "isEmpty", .. }, ..] =
        calls
    else {
        return None;
    };
    let direct = as_match(analysis, filter, test.name == "isPresent")?;
    lint("roundabout-match", filter.span.to(test.span), direct, "the element that this finds is never used")
}

/// `filter(p).count() > 0`
fn counted_matches(analysis: &Analysis, chain: &Chain) -> Option<Lint> {
    let Role::Compared { operator, number, whole } = chain.site.role else { return None };
    let [.., filter, count @ Call { name: "count", .. }] = chain.calls.as_slice() else { return None };
    let is_any = match (operator, number) {
        (BinaryOperator::Greater | BinaryOperator::NotEqual, 0) | (BinaryOperator::GreaterOrEqual, 1) => true,
        (BinaryOperator::Equal | BinaryOperator::LessOrEqual, 0) | (BinaryOperator::Less, 1) => false,
        _ => return None,
    };
    let span = if whole.end > count.span.end { filter.span.to(whole) } else { whole };
    let reason = "counting tests every element, though the first match settles the answer";
    lint("roundabout-match", span, as_match(analysis, filter, is_any)?, reason)
}

fn as_match(analysis: &Analysis, filter: &Call, is_any: bool) -> Option<String> {
    let ("filter", [test], Some(_)) = (filter.name, filter.arguments, filter.on_stream()) else { return None };
    Some(format!("{}({})", if is_any { "anyMatch" } else { "noneMatch" }, analysis.survey.quote(test.span)))
}

/// `sorted().findFirst()`
fn first_of_sorted(analysis: &Analysis, calls: &[Call]) -> Option<Lint> {
    let [sort @ Call { name: "sorted" | "sortedBy", .. }, find @ Call { name: "findFirst", .. }, ..] = calls else {
        return None;
    };
    let (flow, _) = sort.on_stream().filter(|(flow, _)| flow.endless_source.is_none())?;
    let order = match sort.arguments {
        [order] => analysis.survey.quote(order.span),
        _ if flow.is_boxed => "Comparator.naturalOrder()",
        _ => "",
    };
    let direct = format!("{}({order})", if sort.name == "sorted" { "min" } else { "minBy" });
    lint("roundabout-min", sort.span.to(find.span), direct, "sorting holds and orders every element, to use only one")
}

/// `collect(counting())`
fn collected_count(analysis: &Analysis, calls: &[Call]) -> Option<Lint> {
    let [collect @ Call { name: "collect", arguments: [collector], .. }, ..] = calls else { return None };
    // `count()` might skip the `peek`.
    collect.on_stream().filter(|(flow, _)| flow.last_peek.is_none())?;
    let is_counting = match analysis.chain_of(collector)?.calls.as_slice() {
        [Call { receiver: Fact::Class("Collectors"), name: "counting", .. }] => true,
        [Call { receiver: Fact::Script, name: "counting", .. }] => !analysis.survey.functions.contains_key("counting"),
        _ => false,
    };
    let reason = "a collector visits every element, even when the size is known";
    lint("roundabout-count", collect.span, is_counting.then(|| "count()".into())?, reason)
}

/// `list.stream().count()`
fn counted_collection(_: &Analysis, calls: &[Call]) -> Option<Lint> {
    let [
        stream @ Call { name: "stream", receiver: Fact::Collection { .. }, .. },
        count @ Call { name: "count", .. },
        ..,
    ] = calls
    else {
        return None;
    };
    lint("roundabout-size", stream.span.to(count.span), "size()".into(), "a collection already knows its size")
}
