//! The `needless-` lints: stages that cannot change the result.

use crate::analyze::tree::ExpressionKind;
use crate::analyze::types::{Primitive, Type};
use crate::lint::Lint;
use crate::lint::calls::{Call, lambda, parameter};
use crate::lint::facts::{Appetite, Fact, Facts, Flow, Operation, Purity};
use crate::source::{Dialect, Span};

pub fn check(facts: &Facts, lints: &mut Vec<Lint>) {
    let purity = Purity::new(facts);
    for call in facts.calls() {
        lints.extend(collected_and_streamed(facts, &call));
        // On a collection, a stage also starts the stream.
        if let Some(Fact::Stream(flow)) = call.receiver.map(|receiver| facts.of(receiver)) {
            lints.extend(identity(facts, &call));
            lints.extend(repeated_distinct(flow, &call));
            lints.extend(repeated_sort(facts, &call));
            // What an infinite source does to a barrier has a lint of its own.
            if flow.stuck_barrier.is_none() && matches!(facts.operation(&call), Some(Operation::Terminal(_))) {
                lints.extend(unseen_sort(facts, &purity, &call));
                lints.extend(unseen_distinct(facts, &purity, &call));
            }
        }
    }
}

fn lint(name: &'static str, span: Span, message: &str, reason: &'static str) -> Lint {
    Lint { name, span, message: message.into(), reason, rewrite: "leave it out".into(), related: None }
}

/// `map(x -> x)`
fn identity(facts: &Facts, map: &Call) -> Option<Lint> {
    let tree = facts.tree;
    let ("map", &[function]) = (map.name, map.arguments) else { return None };
    let is_identity = match lambda(tree, function) {
        Some(body) => tree.sole_result(body).is_some_and(|result| {
            matches!(tree[result].kind, ExpressionKind::Variable(_)) && parameter(tree, body, result).is_some()
        }),
        None => facts.call(function).is_some_and(|it| it.name == "identity" && it.member.is_some()),
    };
    // It is also a way to make a `Stream<Number>` of a `Stream<Integer>`.
    let (before, after) = (tree[map.receiver?].ty.argument(0), tree[map.id].ty.argument(0));
    let keeps_type = before == after || before.is_open() && after.is_open();
    (is_identity && keeps_type)
        .then(|| lint("needless-map", map.span, "this `map` changes nothing", "it gives each element back as it is"))
}

/// `collect(toList()).stream()`
fn collected_and_streamed(facts: &Facts, stream: &Call) -> Option<Lint> {
    let end = facts.before(stream).filter(|_| stream.name == "stream")?;
    // After a parallel pipeline, this is how the rest is made sequential.
    facts.on_stream(&end).filter(|(flow, _)| !flow.is_parallel)?;
    if !facts.tree[end.receiver?].ty.is("Stream") || !matches!(collector(facts, &end), "toList" | "toUnmodifiableList")
    {
        return None;
    }
    // A stream that is handed on may outlive the file that the list was read from.
    let is_end =
        |call: &Call| matches!(facts.operation(call), Some(Operation::Terminal(Appetite::All | Appetite::Some)));
    let rest = stream.span.to(facts.calls_from(*stream).find(is_end)?.span);
    // The list may be a copy, so that the rest of the pipeline can change the source.
    let source = facts.calls_up_to(end).last()?.receiver.and_then(|it| facts.holder(it));
    source.is_none_or(|it| !facts.usage.holders[it].is_read_within(rest)).then(|| Lint {
        rewrite: "leave both calls out, and go on with the same stream".into(),
        ..lint(
            "needless-list",
            end.span.to(stream.span),
            "this list is only streamed again",
            "it holds every element, and keeps later stages from stopping the source early",
        )
    })
}

/// `set.stream().distinct()`
fn repeated_distinct(flow: Flow, call: &Call) -> Option<Lint> {
    let reason = "its elements come from a set, a range or an earlier `distinct()`";
    (call.name == "distinct" && flow.is_distinct)
        .then(|| lint("needless-distinct", call.span, "this stream has no duplicates", reason))
}

/// `sorted().sorted()`
fn repeated_sort(facts: &Facts, call: &Call) -> Option<Lint> {
    let is_natural_sort = |call: &Call| call.name == "sorted" && call.arguments.is_empty();
    let earlier = facts.before(call).filter(|earlier| is_natural_sort(call) && is_natural_sort(earlier))?;
    matches!(facts.of(earlier.receiver?), Fact::Stream(_))
        .then(|| lint("needless-sort", call.span, "this stream is sorted already", "the stage before it sorts it"))
}

/// `sorted().count()`
fn unseen_sort(facts: &Facts, purity: &Purity, end: &Call) -> Option<Lint> {
    let element = element(facts, end);
    let ignores_order = match collector(facts, end) {
        "count" | "counting" | "anyMatch" | "allMatch" | "noneMatch" => true,
        // Doubles round differently in another order, and of equal objects the first is taken.
        "sum" | "average" | "min" | "max" => {
            matches!(element.primitive(), Some(Primitive::Int | Primitive::Long)) && end.arguments.is_empty()
        }
        // In the leat dialect a hash set keeps the order in which it was filled.
        "toSet" | "toUnmodifiableSet" => facts.tree.dialect == Dialect::Java,
        _ => false,
    };
    let sort = reaching(facts, purity, end, &["sorted", "sortedBy"]).filter(|_| ignores_order)?;
    Some(Lint {
        related: Some((end.span, "this does not depend on the order")),
        ..lint("needless-sort", sort.span, "this sort cannot change the result", "it holds and orders every element")
    })
}

/// `distinct().anyMatch(p)`
fn unseen_distinct(facts: &Facts, purity: &Purity, end: &Call) -> Option<Lint> {
    let distinct = reaching(facts, purity, end, &["distinct"])?;
    // A later function may tell apart two objects that are equal.
    let element = element(facts, &distinct);
    let is_plain = element.unboxed().is_some() || element.is("String");
    let ignores_duplicates = match collector(facts, end) {
        "toSet" | "toUnmodifiableSet" | "findFirst" | "findAny" => is_plain || facts.before(end)?.id == distinct.id,
        "anyMatch" | "allMatch" | "noneMatch" | "min" | "max" => is_plain,
        _ => false,
    };
    let (message, reason) = ("this `distinct` cannot change the result", "it keeps a set of the elements so far");
    ignores_duplicates.then(|| Lint {
        related: Some((end.span, "duplicates make no difference to this")),
        ..lint("needless-distinct", distinct.span, message, reason)
    })
}

/// A stage of one of these names, after which each element is handled on its own and without side effects.
fn reaching<'a>(facts: &Facts<'a>, purity: &Purity, end: &Call<'a>, names: &[&str]) -> Option<Call<'a>> {
    let is_pure = |call: &Call| call.arguments.iter().all(|function| purity.is_pure(*function));
    let is_elementwise = |call: &Call| {
        matches!(call.name, "filter" | "map" | "mapToObj" | "mapToInt" | "mapToLong" | "mapToDouble" | "boxed")
    };
    let stage = facts.calls_up_to(facts.before(end)?).find(|call| !(is_elementwise(call) && is_pure(call)))?;
    let is_on_stream = matches!(facts.of(stage.receiver?), Fact::Stream(_));
    (names.contains(&stage.name) && is_on_stream && (end.name == "collect" || is_pure(end))).then_some(stage)
}

/// The name of a terminal operation, or of the library's collector that it is given.
fn collector<'a>(facts: &Facts<'a>, end: &Call<'a>) -> &'a str {
    match (end.name, end.arguments) {
        ("collect", &[collector]) => facts.call(collector).filter(|it| it.is_of("Collectors")).map_or("", |it| it.name),
        _ => end.name,
    }
}

/// The type of the elements that an operation is given.
fn element(facts: &Facts, call: &Call) -> Type {
    match call.receiver.map(|receiver| &facts.tree[receiver].ty) {
        Some(ty) if ty.is("IntStream") => Type::INT,
        Some(ty) if ty.is("LongStream") => Type::Primitive(Primitive::Long),
        Some(ty) if ty.is("DoubleStream") => Type::Primitive(Primitive::Double),
        ty => ty.map_or(Type::Dynamic, |ty| ty.argument(0)),
    }
}
