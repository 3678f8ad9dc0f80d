//! What to say about a method or field that is not there.

use super::cache::script_class;
use super::{Overloads, Routine};
use crate::library::{class_named, classes_of, collections, is_instance, lang, omitted, streams};
use crate::source::{Span, nearest};
use crate::value::{ClassKind, Error, Function, Role, Value};

/// The message and help for a call that fits no member. `members` gives the name and signature of each.
pub fn explain_call(owner: &str, name: &str, count: usize, members: &[(&str, String)]) -> (String, Option<String>) {
    let mut signatures: Vec<_> =
        members.iter().filter(|(own, _)| *own == name).map(|(_, it)| format!("`{it}`")).collect();
    signatures.sort();
    signatures.dedup();
    if signatures.is_empty() {
        let names = || members.iter().map(|(name, _)| *name);
        // A record's accessor has no `get`.
        let accessor = names().find(|own| name.strip_prefix("get").is_some_and(|rest| rest.eq_ignore_ascii_case(own)));
        let help = accessor.map(|own| format!("did you mean `{own}`?")).or_else(|| suggest(name, names()));
        return (format!("{owner} has no method `{name}`"), help);
    }
    let plural = if count == 1 { "" } else { "s" };
    (format!("`{name}` does not take {count} argument{plural}"), Some(format!("{owner} has {}", signatures.join(", "))))
}

pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}

#[cold]
pub(super) fn method(receiver: &Value, name: &str, count: usize) -> Error {
    if receiver.is_null() {
        return Error::null().label(Span::NONE, format!("`{name}` is called on null"));
    }
    let left_out = classes_of(receiver).find_map(|class| Some((class, omitted::reason(class.simple_name(), name)?)));
    if let Some((class, reason)) = left_out {
        return Error::new("NoSuchMethodError", format!("`{}.{name}` is not supported", class.simple_name()))
            .help(reason);
    }
    let (message, help) = explain_call(&receiver.type_name(), name, count, &methods_of(receiver));
    let mut error = Error::new("NoSuchMethodError", message);
    let is_class = receiver.native::<lang::ClassValue>().is_some();
    error.help =
        usual_mistake(receiver, name).or(help).or_else(|| is_class.then(|| "reflection is not supported".to_owned()));
    error
}

/// Advice for a method that learners expect of the wrong class.
fn usual_mistake(receiver: &Value, name: &str) -> Option<String> {
    let is = |class: &str| class_named(class).is_some_and(|class| is_instance(receiver, class));
    let is_stream_operation = streams::STREAM.all_members().iter().any(|it| it.name == name) || name == "stream";
    let has_it = methods_of(receiver).iter().any(|(own, _)| *own == name);
    let advice = match name {
        _ if has_it => return None,
        "size" | "length" if is("BaseStream") => "`count()` counts a stream; `toList()` makes it a list",
        "get" | "add" | "contains" | "isEmpty" if is("BaseStream") => {
            "a stream stores nothing; `toList()` makes it a list"
        }
        "size" | "length" if is("Array") => "write `length`, without parentheses",
        "length" if is("Collection") => "write `size()`",
        _ if is_stream_operation && is("Map") => "stream its `entrySet()`, `keySet()` or `values()`",
        _ if is_stream_operation && is("String") => "stream its `chars()` or `lines()`, or `split` it first",
        _ if is("Optional") && suggest(name, methods_of(receiver).iter().map(|it| it.0)).is_none() => {
            "take the value out first, with `orElse` or `get`, or work on it with `map`"
        }
        _ => return None,
    };
    Some(advice.to_owned())
}

#[cold]
pub(super) fn field(object: &Value, name: &str) -> Error {
    if object.is_null() {
        return Error::null().label(Span::NONE, format!("`{name}` is a field of null"));
    }
    let mut error = Error::new("NoSuchFieldError", format!("{} has no field `{name}`", object.type_name()));
    error.help = if methods_of(object).iter().any(|(method, _)| *method == name) {
        Some(format!("it is a method: write `{name}()`"))
    } else {
        suggest(name, fields_of(object))
    };
    error
}

fn fields_of(object: &Value) -> impl Iterator<Item = &str> {
    let stored = object.class().into_iter().flat_map(|class| &class.fields).map(|(name, _)| &**name);
    stored.filter(|name| !name.starts_with('$')).chain(matches!(object, Value::Array(_)).then_some("length"))
}

/// The name and signature of every method that a value has.
pub fn methods_of(receiver: &Value) -> Vec<(&str, String)> {
    let mut methods = Vec::new();
    if let Some(class) = script_class(receiver) {
        for (name, method) in class.methods.iter() {
            methods.extend(signatures(method).into_iter().map(|signature| (&**name, signature)));
        }
        if class.kind == ClassKind::Record {
            methods.extend(fields_of(receiver).map(|name| (name, format!("{name}()"))));
        }
    }
    let streams = matches!(receiver, Value::Array(_)) || is_instance(receiver, &collections::COLLECTION);
    let members = classes_of(receiver).chain(streams.then_some(&streams::STREAM)).flat_map(|class| class.all_members());
    methods
        .extend(members.filter(|member| member.role == Role::Method).map(|member| (member.name, member.signature())));
    methods
}

fn signatures(method: &Function) -> Vec<String> {
    match method.code_as::<Overloads>() {
        Some(overloads) => overloads.routines.iter().map(|routine| routine.signature.clone()).collect(),
        None => Vec::from_iter(method.code_as::<Routine>().map(|routine| routine.signature.clone())),
    }
}
