//! `Class`: a type as a value, from `getClass()` or `X.class`.

use std::sync::Arc;

use super::{ENUM, LibraryEnum, OBJECT, RECORD, THROWABLE};
use crate::library::declare::members;
use crate::library::{class_of, is_instance_in};
use crate::source::Dialect;
use crate::value::{
    Class, ClassKind, Ctx, ElementType, Error, Native, NativeClass, Primitive, Result, Role, Value, array_class_name,
    exception, hash_text,
};

pub static CLASS: NativeClass = NativeClass::new("java.lang.Class", "A type as a value.", &[], &[MEMBERS])
    .declared_as("final class Class<T> implements Serializable");

#[derive(Clone)]
pub enum ClassValue {
    /// A script's class, or an exception class.
    Script(Arc<Class>),
    Native(&'static NativeClass),
    Primitive(Primitive),
    Array(ElementType),
}

members! {
    static MEMBERS;

    /// The name with its package.
    /// String.class.getName() => java.lang.String
    /// java Class: String getName()
    Method getName(_cx, class: &ClassValue): Pure { class.name() }

    /// The name alone.
    /// new IOException().getClass().getSimpleName() => IOException
    /// java Class: String getSimpleName()
    Method getSimpleName(_cx, class: &ClassValue): Pure { class.simple_name() }

    /// Like `getName`, but an array is named as it is written.
    /// new int[0].getClass().getTypeName() => int[]
    /// java Class: String getTypeName()
    Method getTypeName(_cx, class: &ClassValue): Pure { class.type_name_in_source() }

    /// The name as an import would give it.
    /// Map.Entry.class.getCanonicalName() => java.util.Map.Entry
    /// java Class: String getCanonicalName()
    Method getCanonicalName(_cx, class: &ClassValue): Pure { class.type_name_in_source().replace('$', ".") }

    /// The name of the package.
    /// List.class.getPackageName() => java.util
    /// java Class: String getPackageName()
    Method getPackageName(_cx, class: &ClassValue): Pure {
        let name = class.type_name_in_source();
        let unnamed = if matches!(class, ClassValue::Script(_)) { "" } else { "java.lang" };
        name.rsplit_once('.').map_or(unnamed, |(package, _)| package).to_owned()
    }

    /// Whether the value is of this class, as `instanceof` tests.
    /// Stream.<Object>of(1, "a").filter(String.class::isInstance).toList() => [a]
    /// java Class: boolean isInstance(Object)
    Method isInstance(cx, class: &ClassValue, value: &Value): Pure { class.has_instance(cx.dialect, value) }

    /// The value, if it is null or of this class.
    /// String.class.cast("a") => a
    /// java Class: T cast(Object)
    Method cast(cx, class: &ClassValue, value: &Value): Pure {
        if !value.is_null() && !class.has_instance(cx.dialect, value) {
            let message = format!("Cannot cast {} to {}", ClassValue::of(value).name(), class.name());
            return Err(Error::new("ClassCastException", message));
        }
        value
    }

    /// Whether the other class is this one or lies below it.
    /// Exception.class.isAssignableFrom(IOException.class) => true
    /// java Class: boolean isAssignableFrom(Class<?>)
    Method isAssignableFrom(_cx, class: &ClassValue, other: &ClassValue): Pure { other.is_a(class) }

    /// Whether it is an array type.
    /// new int[0].getClass().isArray() => true
    /// java Class: boolean isArray()
    Method isArray(_cx, class: &ClassValue): Pure { matches!(class, ClassValue::Array(_)) }

    /// Whether it is a primitive type.
    /// String.class.isPrimitive() => false
    /// java Class: boolean isPrimitive()
    Method isPrimitive(_cx, class: &ClassValue): Pure { matches!(class, ClassValue::Primitive(_)) }

    /// Whether it is an enum.
    /// enum Size { SMALL } Size.class.isEnum() => true
    /// java Class: boolean isEnum()
    Method isEnum(_cx, class: &ClassValue): Pure { class.kind() == Some(ClassKind::Enum) }

    /// An enum's constants, or null for any other class.
    /// enum Size { SMALL } Size.class.getEnumConstants()[0] => SMALL
    /// java Class: T[] getEnumConstants()
    Method getEnumConstants(cx, class: &ClassValue): Pure { class.enum_constants(cx)? }

    /// Whether it is a record.
    /// record Point(int x) {} Point.class.isRecord() => true
    /// java Class: boolean isRecord()
    Method isRecord(_cx, class: &ClassValue): Pure { class.kind() == Some(ClassKind::Record) }
}

impl ClassValue {
    pub fn of(value: &Value) -> ClassValue {
        match (value, value.class()) {
            (_, Some(class)) => ClassValue::of_class(class),
            (Value::Array(array), _) => ClassValue::Array(array.element.clone()),
            _ => ClassValue::Native(class_of(value)),
        }
    }

    pub fn of_class(class: &Arc<Class>) -> ClassValue {
        LibraryEnum::class_of(class).map_or_else(|| ClassValue::Script(class.clone()), ClassValue::Native)
    }

    /// An array of the constants, if it is an enum.
    pub fn enum_constants(&self, cx: &mut Ctx) -> Result<Option<Value>> {
        match self {
            ClassValue::Script(class) => class.hooks.constants.as_ref().map(|values| values.call(cx, &[])),
            ClassValue::Native(class) if class.is_a(&ENUM) => {
                class.find(Role::Static, "values", 0).map(|values| (values.run)(cx, &[]))
            }
            _ => None,
        }
        .transpose()
    }

    pub fn name(&self) -> String {
        match self {
            ClassValue::Script(class) => class.name.clone(),
            ClassValue::Native(class) => class.name.to_owned(),
            ClassValue::Primitive(primitive) => primitive.name().to_owned(),
            ClassValue::Array(element) => array_class_name(element),
        }
    }

    fn simple_name(&self) -> String {
        match self {
            ClassValue::Script(class) => class.simple_name.clone(),
            ClassValue::Native(class) => class.simple_name().to_owned(),
            _ => self.type_name_in_source(),
        }
    }

    fn type_name_in_source(&self) -> String {
        match self {
            ClassValue::Array(element) => format!("{}[]", element.name()),
            _ => self.name(),
        }
    }

    fn kind(&self) -> Option<ClassKind> {
        match self {
            ClassValue::Script(class) => Some(class.kind),
            ClassValue::Native(class) if class.is_a(&ENUM) && !std::ptr::eq(*class, &ENUM) => Some(ClassKind::Enum),
            _ => None,
        }
    }

    fn has_instance(&self, dialect: Dialect, value: &Value) -> bool {
        match (self, value) {
            (ClassValue::Native(class), _) => is_instance_in(dialect, value, class),
            (ClassValue::Script(class), Value::Function(function)) => {
                function.interface.as_ref().is_some_and(|interface| interface.is_a(class))
            }
            _ => ClassValue::of(value).is_a(self),
        }
    }

    fn is_a(&self, other: &ClassValue) -> bool {
        match (self, other) {
            (ClassValue::Primitive(_), _) => self.identity() == other.identity(),
            (_, ClassValue::Native(other)) if std::ptr::eq(*other, &OBJECT) => true,
            (ClassValue::Native(class), ClassValue::Native(other)) => class.is_a(other),
            (ClassValue::Script(class), ClassValue::Script(other)) => class.is_a(other),
            (ClassValue::Script(class), ClassValue::Native(other)) => {
                let implied = match class.kind {
                    ClassKind::Record => &RECORD,
                    ClassKind::Enum => &ENUM,
                    ClassKind::Exception => &THROWABLE,
                    ClassKind::Plain | ClassKind::Interface => &OBJECT,
                };
                implied.is_a(other) || class.native_supertypes.iter().any(|supertype| supertype.is_a(other))
            }
            (ClassValue::Array(ElementType::Named(_)), ClassValue::Array(other)) if other.name() == "Object" => true,
            _ => self.identity() == other.identity(),
        }
    }
}

impl Native for ClassValue {
    fn class(&self) -> &'static NativeClass {
        &CLASS
    }

    fn identity(&self) -> usize {
        match self {
            ClassValue::Script(class) => Arc::as_ptr(class).addr(),
            ClassValue::Native(class) if std::ptr::eq(*class, &THROWABLE) => {
                exception::class_named("Throwable").map_or(0, |class| Arc::as_ptr(class).addr())
            }
            ClassValue::Native(class) if std::ptr::eq(*class, &crate::library::numbers::LONG) => {
                ClassValue::of(&Value::Int(0)).identity()
            }
            ClassValue::Native(class) => std::ptr::from_ref(*class).addr(),
            // These have no address. An odd number cannot be taken for one.
            ClassValue::Primitive(_) | ClassValue::Array(_) => hash_text(&self.name()) as usize | 1,
        }
    }

    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(match self {
            ClassValue::Primitive(_) => "",
            _ if self.kind() == Some(ClassKind::Interface) => "interface ",
            _ => "class ",
        });
        out.push_str(&self.name());
        Ok(())
    }
}
