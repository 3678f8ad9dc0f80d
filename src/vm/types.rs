//! Types as the running code knows them: for `instanceof`, casts, `catch` and the choice of an overload.

use std::sync::Arc;

use super::bytecode::Conversion;
use super::cache::script_class;
use crate::library::{class_of, functions, is_instance};
use crate::value::{Class, ElementType, Error, NativeClass, Primitive, Result, Value};

#[derive(Clone)]
pub enum TypeTest {
    /// `Object`, a type parameter, or no type at all.
    Any,
    Primitive(Primitive),
    Native(&'static NativeClass),
    Exception(&'static Arc<Class>),
    /// `parameters` is the count of a functional interface's method.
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
    pub fn matches(&self, value: &Value) -> bool {
        match (self, value) {
            (_, Value::Null) => false,
            (TypeTest::Any, _) => true,
            (TypeTest::Primitive(primitive), _) => is_stored_as(value, *primitive),
            (TypeTest::Native(class), _) => is_instance(value, class),
            (TypeTest::Exception(class), _) => value.class().is_some_and(|own| own.is_a(class)),
            (TypeTest::Script { id, parameters, .. }, _) => match (script_class(value), value) {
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
    fn admits(&self, value: &Value) -> bool {
        match (self, value) {
            (TypeTest::Primitive(_), _) => self.matches(value),
            (_, Value::Null) | (TypeTest::Script { parameters: Some(_), .. }, Value::Function(_)) => true,
            (TypeTest::Array(ElementType::Named(_)), Value::Array(array)) => array.sequence().is_some(),
            (TypeTest::Native(class), Value::Function(_))
                if ["Iterable", "AutoCloseable", "Closeable", "Comparable"].contains(&class.simple_name()) =>
            {
                true
            }
            _ => self.matches(value),
        }
    }

    pub(super) fn check_cast(&self, value: &Value) -> Result<()> {
        // What `toArray()` gives is an `Object[]`, whatever it holds.
        let narrows = matches!((self, value), (TypeTest::Array(wanted), Value::Array(array))
            if array.element.name() == "Object" && wanted.name() != "Object");
        if self.admits(value) && !narrows {
            return Ok(());
        }
        let name = match self {
            TypeTest::Any => "Object".to_owned(),
            TypeTest::Primitive(primitive) => primitive.name().to_owned(),
            TypeTest::Native(class) => class.name.to_owned(),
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
    pub(super) fn distance(&self, value: &Value) -> Option<usize> {
        const REFERENCE: usize = 100;
        let specific = |supertypes: usize| REFERENCE - supertypes.min(REFERENCE / 2);
        if let TypeTest::Primitive(primitive) = self {
            return primitive_distance(value, *primitive);
        }
        self.admits(value).then(|| match (self, value) {
            (TypeTest::Any, _) => REFERENCE + 1,
            (TypeTest::Native(class), Value::Function(function)) if !function.accepts(parameters_of(class)) => {
                2 * REFERENCE
            }
            (TypeTest::Native(class), _) => specific(height(class)),
            (TypeTest::Exception(class), _) => specific(class.supertypes.len()),
            _ if !value.is_null() && !self.matches(value) => REFERENCE,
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
        (Value::Int(_) | Value::Char(_), Primitive::Long) => Some(2),
        (Value::Int(_) | Value::Char(_), Primitive::Double) => Some(5),
        _ => is_stored_as(value, primitive).then_some(0),
    }
}

fn height(class: &NativeClass) -> usize {
    class.supertypes.iter().map(|supertype| height(supertype) + 1).max().unwrap_or(0)
}

/// How many parameters the method of one of the library's functional interfaces has.
fn parameters_of(class: &NativeClass) -> usize {
    match class.simple_name() {
        name if name.contains("Bi") || name.starts_with("Obj") || class.is_a(&functions::COMPARATOR) => 2,
        name if name.ends_with("Supplier") || name.ends_with("able") => 0,
        _ => 1,
    }
}

/// Whether assigning the value to a variable of this type would leave it as it is.
#[inline(always)]
pub(super) fn is_stored_as(value: &Value, primitive: Primitive) -> bool {
    matches!(
        (value, primitive),
        (Value::Int(_), Primitive::Int | Primitive::Long)
            | (Value::Double(_), Primitive::Double)
            | (Value::Bool(_), Primitive::Boolean)
            | (Value::Char(_), Primitive::Char)
    )
}

/// Converts a value as an assignment or a cast does.
pub fn convert(value: &Value, primitive: Primitive, conversion: Conversion) -> Result<Value> {
    match (conversion, value) {
        (Conversion::Inferred, Value::Int(_) | Value::Char(_)) => primitive.convert(value),
        (Conversion::Inferred, _) => Ok(value.clone()),
        (Conversion::Cast, _) | (Conversion::Compound, Value::Double(_)) => primitive.cast(value),
        (_, Value::Double(_)) => {
            primitive.convert(value).map_err(|error| error.help("a cast such as `(int)` cuts a double to an integer"))
        }
        _ => primitive.convert(value),
    }
}
