//! What a library call gives. A [sample](super::sample) tells, except where that depends on elements or arguments.

use std::rc::Rc;

use leat::internal::library::COLLECTORS;
use leat::internal::value::NativeClass;

use super::sample::Sample;
use super::shape::{Shape, is_collection};

pub struct Call<'a> {
    pub name: &'a str,
    pub has_arguments: bool,
    /// The first method that its arguments call, which for `collect` names the collector.
    pub first_call: Option<&'a str>,
    /// For a lambda or a method reference, the shape of what that gives.
    pub last_argument: Option<Shape>,
}

/// Methods of a collection, a map, an entry, an optional or an iterator that give one of its elements.
const GIVE_ELEMENT: &str = "get getFirst getLast getOrDefault getValue first last next peek poll pop \
    removeFirst removeLast orElse orElseGet orElseThrow";
/// Methods whose result has other elements than the receiver, and is not told by the last argument.
const CHANGE_ELEMENTS: &str = "gather groupRuns mapMulti groupingBy keySet";

pub fn result_of(receiver: &Shape, call: &Call) -> Option<Shape> {
    let overloads: Vec<_> = receiver.members().into_iter().filter(|(_, member)| member.name == call.name).collect();
    let fitting = overloads.iter().find(|(_, member)| member.accepts(0) != call.has_arguments);
    let &(class, member) = fitting.or(overloads.first())?;
    let is_listed = |names: &str| names.split_whitespace().any(|name| name == call.name);
    let is_static = matches!(receiver, Shape::Statics(_));
    if is_static && let Some(shape) = static_result(class, call) {
        return Some(shape);
    }
    if !is_static && is_listed(GIVE_ELEMENT) && !is_stream(class) && primitive_of(class).is_none() {
        return receiver.element();
    }
    let sample = match call.name {
        "getKey" | "firstKey" | "lastKey" => return None,
        "collect" => Sample::of(COLLECTORS.own_members().find(|it| Some(it.name) == call.first_call)?, "collect"),
        "consumeAndClose" | "foldLeft" | "apply" => return call.last_argument.clone(),
        name => Sample::of(member, name),
    }?;
    let Shape::Library(sampled, own_element) = &sample.result else { return Some(sample.result) };
    let element = match call.name {
        "of" | "ofNullable" | "asList" | "nCopies" | "generate" | "map" | "mapToObj" => call.last_argument.clone(),
        "flatMap" | "concat" | "copyOf" => call.last_argument.as_ref().and_then(Shape::element),
        "entrySet" => Shape::named("Entry", receiver.element()),
        _ if class.simple_name() == "String" => own_element.as_deref().cloned(),
        _ if is_listed(CHANGE_ELEMENTS) || call.name == "collect" && !is_collection(sampled) => None,
        _ => receiver.element(),
    };
    let class = match sample.receiver {
        // One declaration serves all four kinds of stream, and all four optionals.
        Some(Shape::Library(its, _)) if std::ptr::eq(its, *sampled) && !changes_kind(call.name) => class,
        _ if sampled.simple_name().starts_with("Optional") && is_stream(class) && call.name != "average" => {
            return Shape::named(&format!("Optional{}", primitive_of(class).unwrap_or_default()), element);
        }
        _ => sampled,
    };
    Some(Shape::Library(class, element.map(Rc::new)))
}

/// The static methods whose examples need files, or whose result depends on an argument's type.
fn static_result(class: &NativeClass, call: &Call) -> Option<Shape> {
    let holding = |class, element| Shape::named(class, Shape::named(element, None));
    match (class.simple_name(), call.name) {
        ("Files" | "Globals", "lines" | "stdin") => holding("Stream", "String"),
        ("Files", "list" | "walk" | "find") => holding("Stream", "Path"),
        ("Files", "readAllLines") => holding("List", "String"),
        ("Files", "readString") => Shape::named("String", None),
        ("Files", "newBufferedReader") => Shape::named("BufferedReader", None),
        ("Files", "newBufferedWriter") => Shape::named("BufferedWriter", None),
        ("Arrays", "stream") => {
            let element = call.last_argument.as_ref().and_then(Shape::element);
            let kind = match &element {
                Some(Shape::Library(class, _)) if class.simple_name() == "Integer" => "IntStream",
                Some(Shape::Library(class, _)) if class.simple_name() == "Double" => "DoubleStream",
                _ => "Stream",
            };
            Shape::named(kind, element)
        }
        (name, _) if is_stream(class) && call.name != "builder" => {
            let element = call.last_argument.clone().filter(|_| matches!(call.name, "of" | "generate" | "iterate"));
            Shape::named(name, element.or_else(|| call.last_argument.as_ref()?.element()))
        }
        _ => None,
    }
}

fn is_stream(class: &NativeClass) -> bool {
    class.name.starts_with("java.util.stream.") && class.name.ends_with("Stream")
}

/// `Int` for `IntStream` and `OptionalInt`, and so on.
fn primitive_of(class: &NativeClass) -> Option<&'static str> {
    let kind = class.simple_name().strip_suffix("Stream").or_else(|| class.simple_name().strip_prefix("Optional"));
    kind.filter(|kind| matches!(*kind, "Int" | "Long" | "Double"))
}

fn changes_kind(method: &str) -> bool {
    method == "boxed"
        || method.ends_with("Stream")
        || ["ToObj", "ToInt", "ToLong", "ToDouble"].iter().any(|it| method.ends_with(it))
}
