//! Which library classes a value belongs to, and so which methods it has.

use super::{collections, functions, lang, numbers, streams, text};
use crate::source::Dialect;
use crate::value::{ClassKind, Member, NativeClass, Role, Value};

/// The nearest library class. For a script's object that is `Object`, `Record`, `Enum` or `Throwable`.
#[inline]
pub fn class_of(value: &Value) -> &'static NativeClass {
    match value {
        Value::Null => &lang::OBJECT,
        Value::Bool(_) => &numbers::BOOLEAN,
        Value::Int(_) => &numbers::INTEGER,
        Value::Double(_) => &numbers::DOUBLE,
        Value::Long(_) => &numbers::LONG,
        Value::Float(_) => &numbers::FLOAT,
        Value::Char(_) => &text::CHARACTER,
        Value::Str(_) => &text::STRING,
        Value::Array(_) => &collections::ARRAY,
        Value::Function(_) => &functions::LAMBDA,
        Value::Record(_) => &lang::RECORD,
        Value::Object(object) => match object.class.kind {
            ClassKind::Enum => &lang::ENUM,
            ClassKind::Exception => &lang::THROWABLE,
            _ => &lang::OBJECT,
        },
        Value::Native(handle) => handle.class,
    }
}

/// The library classes whose methods a value has, in the order they are searched.
pub fn classes_of(value: &Value) -> impl Iterator<Item = &'static NativeClass> {
    let declared = value.class().into_iter().flat_map(|class| class.native_supertypes.iter().copied());
    declared.chain([class_of(value), &lang::OBJECT])
}

/// The library method that `receiver.name(...)` calls with `count` arguments.
pub fn find_method(receiver: &Value, name: &str, count: usize) -> Option<&'static Member> {
    classes_of(receiver).find_map(|class| class.find(Role::Method, name, count))
}

/// The stream operation that a collection or an array lacks. It is run on [`streams::stream_of`] the receiver.
pub fn find_stream_method(receiver: &Value, name: &str, count: usize) -> Option<&'static Member> {
    let streams = matches!(receiver, Value::Array(_)) || is_instance(receiver, &collections::COLLECTION);
    streams.then(|| streams::STREAM.find(Role::Method, name, count)).flatten()
}

/// [`is_instance`] in either dialect.
pub fn is_instance_in(dialect: Dialect, value: &Value, class: &NativeClass) -> bool {
    match (dialect, value) {
        (Dialect::Java, Value::Int(_)) if value.is_long() => numbers::LONG.is_a(class) || lang::OBJECT.is_a(class),
        (Dialect::Java, Value::Int(_) | Value::Double(_)) => classes_of(value).any(|own| own.is_a(class)),
        _ => is_instance(value, class),
    }
}

/// `value instanceof class`, where an `Integer` is also a `Long` and a `Double` a `Float`, as in the leat dialect.
/// A function is an instance of every functional interface.
pub fn is_instance(value: &Value, class: &NativeClass) -> bool {
    match value {
        Value::Null => false,
        Value::Function(_) if class.is_a(&functions::ANY_FUNCTION) => true,
        Value::Int(_) if std::ptr::eq(class, &numbers::LONG) => true,
        Value::Double(_) if std::ptr::eq(class, &numbers::FLOAT) => true,
        _ => classes_of(value).any(|own| own.is_a(class)),
    }
}
