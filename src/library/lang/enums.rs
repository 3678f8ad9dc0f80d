//! What every enum constant can do.

use std::sync::Arc;

use super::{COMPARABLE, ClassValue};
use crate::library::declare::{Argument, members};
use crate::value::{Array, ClassKind, Ctx, Error, NativeClass, Object, Result, Value};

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
        ClassValue::of_class(declaring.unwrap_or(class))
    }
}

fn named(cx: &mut Ctx, class: &ClassValue, name: &str) -> Result<Value> {
    let refusal = |message: String| Error::new("IllegalArgumentException", message);
    let constants = class.enum_constants(cx)?;
    let constants = constants.ok_or_else(|| refusal(format!("{} is not an enum class", class.name())))?;
    for candidate in <&Arc<Array>>::from_value(cx, &constants)?.snapshot(cx)?.iter() {
        if matches!(constant(candidate)?.get(Object::ENUM_NAME), Value::Str(own) if &*own == name) {
            return Ok(candidate.clone());
        }
    }
    Err(refusal(format!("No enum constant {}.{name}", class.name().replace('$', "."))))
}

fn constant(value: &Value) -> Result<&Object> {
    match value {
        Value::Object(object) if object.class.kind == ClassKind::Enum => Ok(object),
        _ => Err(Error::wrong_type("Enum", value)),
    }
}
