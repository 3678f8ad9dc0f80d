//! What every enum constant can do, and the library's own enums.

use std::sync::Arc;

use super::{COMPARABLE, ClassValue};
use crate::library::declare::{Argument, members};
use crate::value::{Array, Class, ClassKind, Ctx, Error, NativeClass, Object, Result, Value};

pub static ENUM: NativeClass =
    NativeClass::new("java.lang.Enum", "One of a fixed list of named constants.", &[&COMPARABLE], &[MEMBERS])
        .declared_as("abstract class Enum<E extends Enum<E>> implements Comparable<E>, Serializable");

members! {
    static MEMBERS;

    /// The constant of an enum that has this name.
    /// enum Size { SMALL } Enum.valueOf(Size.class, "SMALL") => SMALL
    /// java Enum: <T extends Enum<T>> T valueOf(Class<T>, String)
    Static valueOf(cx, class: &ClassValue, name: &str): Pure { named(cx, class, name)? }

    /// The constant's name as it is declared.
    /// enum Size { SMALL, LARGE } Size.LARGE.name() => LARGE
    /// java Enum: String name()
    Method name(_cx, this: &Value): Pure { constant(this)?.get(Object::ENUM_NAME) }

    /// The constant's position, from 0.
    /// enum Size { SMALL, LARGE } Size.LARGE.ordinal() => 1
    /// java Enum: int ordinal()
    Method ordinal(_cx, this: &Value): Pure { constant(this)?.get(Object::ENUM_ORDINAL) }

    /// The enum that declares the constant.
    /// enum Size { SMALL } Size.SMALL.getDeclaringClass().getSimpleName() => Size
    /// java Enum: Class<E> getDeclaringClass()
    Method getDeclaringClass(_cx, this: &Value): Pure {
        let class = &constant(this)?.class;
        let declaring = class.supertypes.iter().rfind(|supertype| supertype.kind == ClassKind::Enum);
        ClassValue::Script(declaring.unwrap_or(class).clone())
    }
}

fn named(cx: &mut Ctx, class: &ClassValue, name: &str) -> Result<Value> {
    let refusal = |message: String| Error::new("IllegalArgumentException", message);
    let (class, constants) = match class {
        ClassValue::Script(class) if let Some(values) = &class.hooks.constants => (class, values.call(cx, &[])?),
        _ => return Err(refusal("the class is not an enum".to_owned())),
    };
    for candidate in <&Arc<Array>>::from_value(cx, &constants)?.snapshot(cx)?.iter() {
        if matches!(constant(candidate)?.get(Object::ENUM_NAME), Value::Str(own) if &*own == name) {
            return Ok(candidate.clone());
        }
    }
    Err(refusal(format!("No enum constant {}.{name}", class.name.replace('$', "."))))
}

fn constant(value: &Value) -> Result<&Object> {
    match value {
        Value::Object(object) if object.class.kind == ClassKind::Enum => Ok(object),
        _ => Err(Error::wrong_type("Enum", value)),
    }
}

/// The constants of a library enum. They print, compare and `switch` as a script's do.
pub struct LibraryEnum {
    class: &'static NativeClass,
    names: &'static [&'static str],
    constants: Vec<Value>,
}

impl LibraryEnum {
    pub fn new(class: &'static NativeClass, names: &'static [&'static str]) -> Self {
        let shared = Arc::new(Class {
            name: class.name.to_owned(),
            simple_name: class.simple_name().to_owned(),
            kind: ClassKind::Enum,
            fields: vec![("$name".into(), None), ("$ordinal".into(), None)],
            native_supertypes: vec![class],
            ..Class::default()
        });
        let constants = names.iter().enumerate().map(|(ordinal, name)| {
            let constant = Object::new(shared.clone());
            constant.set(Object::ENUM_NAME, (*name).into());
            constant.set(Object::ENUM_ORDINAL, ordinal.into());
            constant.into()
        });
        LibraryEnum { class, names, constants: constants.collect() }
    }

    pub fn constants(&self) -> &[Value] {
        &self.constants
    }

    pub fn values(&self) -> Array {
        Array::of_objects(self.class.simple_name(), self.constants.clone().into())
    }

    pub fn value_of(&self, name: &str) -> Result<Value> {
        let found = self.names.iter().zip(&self.constants).find(|(known, _)| **known == name);
        found.map(|(_, constant)| constant.clone()).ok_or_else(|| {
            let class = self.class.name.replace('$', ".");
            Error::new("IllegalArgumentException", format!("No enum constant {class}.{name}"))
        })
    }

    pub fn ordinal_of(&self, value: &Value) -> Result<usize> {
        let found = self.constants.iter().position(|constant| constant.identity() == value.identity());
        found.ok_or_else(|| Error::wrong_type(self.class.simple_name(), value))
    }
}
