//! What to say about a method or field that is not there.

use super::inherited::routines;
use crate::library::{class_named, classes_of, collections, is_instance, lang, omitted, streams, usual_mistake};
use crate::source::{Span, explain_call, suggest};
use crate::value::{ClassKind, Error, Role, Value};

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
    let methods = methods_of(receiver);
    let (message, help) = explain_call(&receiver.type_name(), name, count, &methods);
    let is = |class: &str| class_named(class).is_some_and(|class| is_instance(receiver, class));
    let mut error = Error::new("NoSuchMethodError", message);
    let is_class = receiver.native::<lang::ClassValue>().is_some();
    let column = receiver.fields().and_then(|row| row.peek(name)).map(|_| "read a column without parentheses");
    error.help = column
        .or_else(|| usual_mistake(&is, name, &methods))
        .map(str::to_owned)
        .or(help)
        .or_else(|| is_class.then(|| "reflection is not supported".to_owned()));
    error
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
    if let Some(class) = receiver.script_class() {
        for (name, method) in class.methods.iter() {
            methods.extend(routines(method).map(|routine| (&**name, routine.signature.clone())));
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
