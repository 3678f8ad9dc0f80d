//! The library's own enums.

use std::sync::Arc;

use super::ENUM;
use crate::value::{Array, Class, ClassKind, Error, Function, Hooks, NativeClass, Object, Result, Value};

/// Declares a [`LibraryEnum`], and a group of members with its constants, `values` and `valueOf`.
///
/// ```text
/// library_enum! {
///     static DAYS, CONSTANTS for DAY_OF_WEEK as "DayOfWeek";
///     "A working day.": MONDAY TUESDAY;
///     "A day off.": SUNDAY;
/// }
/// ```
///
/// `shown by |ordinal| text` after the class's name gives constants that do not print as their names.
macro_rules! library_enum {
    (
        $visibility:vis static $constants:ident, $group:ident for $class:ident as $written:literal
        $(, shown by $show:expr)?;
        $($help:literal: $($name:ident)*;)*
    ) => {
        $visibility static $constants: std::sync::LazyLock<$crate::library::lang::LibraryEnum> =
            std::sync::LazyLock::new(|| {
                let show: &[fn(usize) -> String] = &[$($show)?];
                $crate::library::lang::LibraryEnum::new(&$class, &[$($(stringify!($name)),*),*], show.first().copied())
            });

        $crate::library::declare::members! {
            $visibility static $group;

            $($(
                #[doc = $help]
                #[doc = concat!($written, ".", stringify!($name), ".name() => ", stringify!($name))]
                #[doc = concat!("java ", $written, ": ", $written, " ", stringify!($name))]
                Constant $name(_cx): Pure { $constants.value_of(stringify!($name))? }
            )*)*

            /// An array of all the constants, in order.
            #[doc = concat!($written, ".values()[0].ordinal() => 0")]
            #[doc = concat!("java ", $written, ": ", $written, "[] values()")]
            Static values(_cx): Pure { $constants.values() }

            /// The constant with this name.
            #[doc = concat!($written, ".valueOf(", $written, ".values()[0].name()).ordinal() => 0")]
            #[doc = concat!("java ", $written, ": ", $written, " valueOf(String)")]
            Static valueOf(_cx, name: &str): Pure { $constants.value_of(name)? }
        }
    };
}

pub(crate) use library_enum;

/// The constants of a library enum. They print, compare and `switch` as a script's do.
pub struct LibraryEnum {
    class: &'static NativeClass,
    names: &'static [&'static str],
    constants: Vec<Value>,
}

impl LibraryEnum {
    pub fn new(class: &'static NativeClass, names: &'static [&'static str], show: Option<fn(usize) -> String>) -> Self {
        let to_string = show.map(|show| {
            Arc::new(Function::native(1, move |_, args| match &args[0] {
                Value::Object(constant) => Ok(show(constant.get(Object::ENUM_ORDINAL).to_int()? as usize).into()),
                other => Err(Error::wrong_type("Enum", other)),
            }))
        });
        let shared = Arc::new(Class {
            name: class.name.to_owned(),
            simple_name: class.simple_name().to_owned(),
            kind: ClassKind::Enum,
            fields: vec![("$name".into(), None), ("$ordinal".into(), None)],
            native_supertypes: vec![class],
            methods: to_string.iter().map(|method| ("toString".into(), method.clone())).collect(),
            hooks: Hooks { to_string, ..Hooks::default() },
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

    /// The library's class of a constant's class, if that is one of these.
    pub fn class_of(class: &Class) -> Option<&'static NativeClass> {
        class.native_supertypes.first().copied().filter(|native| native.name == class.name && native.is_a(&ENUM))
    }

    pub fn constants(&self) -> &[Value] {
        &self.constants
    }

    pub fn constant(&self, ordinal: usize) -> Value {
        self.constants.get(ordinal).into()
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
