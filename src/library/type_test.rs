//! Types as the running code knows them: for `instanceof`, casts, `catch` and the choice of an overload.

use std::sync::Arc;

use super::{class_of, is_instance_in};
use crate::source::Dialect;
use crate::value::{Class, ElementType, Error, NativeClass, Primitive, Result, Value};

#[derive(Clone)]
pub enum TypeTest {
    /// `Object`, a type parameter, or no type at all.
    Any,
    Primitive(Primitive),
    /// `parameters` is the count of a functional interface's method.
    Native {
        class: &'static NativeClass,
        parameters: Option<usize>,
    },
    Exception(&'static Arc<Class>),
    Script {
        id: u64,
        name: String,
        supertypes: usize,
        parameters: Option<usize>,
    },
    Array(ElementType),
}

impl TypeTest {
    /// `value instanceof type`.
    pub fn matches(&self, dialect: Dialect, value: &Value) -> bool {
        match (self, value) {
            (_, Value::Null) => false,
            (TypeTest::Any, _) => true,
            (TypeTest::Primitive(primitive), _) => primitive.holds(value),
            (TypeTest::Native { class, .. }, _) => is_instance_in(dialect, value, class),
            (TypeTest::Exception(class), _) => value.class().is_some_and(|own| own.is_a(class)),
            (TypeTest::Script { id, parameters, .. }, _) => match (value.script_class(), value) {
                (Some(class), _) => class.id == *id || class.supertypes.iter().any(|supertype| supertype.id == *id),
                (None, Value::Function(function)) => parameters.is_some_and(|count| function.accepts(count)),
                (None, _) => false,
            },
            (TypeTest::Array(ElementType::Named(name)), Value::Array(array)) if &**name == "Object" => {
                array.sequence().is_some()
            }
            (TypeTest::Array(element), Value::Array(array)) => array.element == *element,
            (TypeTest::Array(_), _) => false,
        }
    }

    /// Like [`TypeTest::matches`], but it lets through what only static types could rule out.
    fn admits(&self, dialect: Dialect, value: &Value) -> bool {
        match (self, value) {
            (TypeTest::Primitive(_), _) => self.matches(dialect, value),
            (_, Value::Null) | (TypeTest::Script { parameters: Some(_), .. }, Value::Function(_)) => true,
            (TypeTest::Array(ElementType::Named(_)), Value::Array(array)) => array.sequence().is_some(),
            (TypeTest::Native { class, .. }, Value::Function(_))
                if ["Iterable", "AutoCloseable", "Closeable", "Comparable"].contains(&class.simple_name()) =>
            {
                true
            }
            _ => self.matches(dialect, value),
        }
    }

    pub fn check_cast(&self, dialect: Dialect, value: &Value) -> Result<()> {
        // What `toArray()` gives is an `Object[]`, whatever it holds.
        let narrows = matches!((self, value), (TypeTest::Array(wanted), Value::Array(array))
            if array.element.name() == "Object" && wanted.name() != "Object");
        if self.admits(dialect, value) && !narrows {
            return Ok(());
        }
        let name = match self {
            TypeTest::Any => "Object".to_owned(),
            TypeTest::Primitive(primitive) => primitive.name().to_owned(),
            TypeTest::Native { class, .. } => class.name.to_owned(),
            TypeTest::Exception(class) => class.name.clone(),
            TypeTest::Script { name, .. } => name.clone(),
            TypeTest::Array(element) => format!("{}[]", element.name()),
        };
        let own = match value.class() {
            Some(class) => class.name.clone(),
            None if let Value::Array(_) = value => value.type_name().to_string(),
            None => class_of(value).name.to_owned(),
        };
        let mut message = format!("class {own} cannot be cast to class {name}");
        if own.starts_with("java.") && name.starts_with("java.") {
            message += &format!(" ({own} and {name} are in module java.base of loader 'bootstrap')");
        }
        Err(Error::new("ClassCastException", message))
    }

    /// How badly an argument fits a parameter of this type, or `None` if not at all. As in Java, widening a primitive
    /// comes before boxing it, and a subtype before its supertype.
    pub fn distance(&self, dialect: Dialect, value: &Value) -> Option<usize> {
        const REFERENCE: usize = 100;
        let specific = |supertypes: usize| REFERENCE - supertypes.min(REFERENCE / 2);
        if let TypeTest::Primitive(primitive) = self {
            return primitive_distance(value, *primitive);
        }
        self.admits(dialect, value).then(|| match (self, value) {
            (TypeTest::Any, _) => REFERENCE + 1,
            (TypeTest::Native { parameters: Some(count), .. }, Value::Function(function))
                if !function.accepts(*count) =>
            {
                2 * REFERENCE
            }
            (TypeTest::Native { class, .. }, _) => specific(height(class)),
            (TypeTest::Exception(class), _) => specific(class.supertypes.len()),
            _ if !value.is_null() && !self.matches(dialect, value) => REFERENCE,
            (TypeTest::Script { supertypes, .. }, _) => specific(*supertypes + 1),
            (TypeTest::Array(element), _) if element.name() == "Object" => specific(1),
            _ => specific(2),
        })
    }
}

fn primitive_distance(value: &Value, primitive: Primitive) -> Option<usize> {
    match (value, primitive) {
        (Value::Int(int), Primitive::Int) if i32::try_from(*int).is_err() => Some(4),
        (Value::Int(_), Primitive::Byte | Primitive::Short) => Some(200),
        (Value::Int(_) | Value::Char(_), Primitive::Int) => Some(1),
        (Value::Int(_) | Value::Char(_), Primitive::Long | Primitive::JavaLong) => Some(2),
        (Value::Int(_) | Value::Char(_) | Value::Long(_), Primitive::Float) => Some(4),
        (Value::Int(_) | Value::Char(_) | Value::Long(_) | Value::Float(_), Primitive::Double) => Some(5),
        _ => primitive.holds(value).then_some(0),
    }
}

fn height(class: &NativeClass) -> usize {
    class.supertypes.iter().map(|supertype| height(supertype) + 1).max().unwrap_or(0)
}
