//! As much of an expression's type as completion needs.

use std::rc::Rc;
use std::sync::Arc;

use leat::internal::library::OBJECT;
use leat::internal::library::STREAM;
use leat::internal::library::{ARRAY, COLLECTION, MAP};
use leat::internal::library::{class_named, class_of, find_method};
use leat::internal::value::{Class, ClassKind, Ctx, Member, NativeClass, Role, Value};
use leat::internal::vm::methods_of;

use crate::repl::shell::Shell;

/// How many levels of elements within elements are looked at.
const DEEPEST: usize = 4;

#[derive(Clone)]
pub enum Shape {
    /// An instance of a library class, and the shape of its elements, or of a map's values, if that is known.
    Library(&'static NativeClass, Option<Rc<Shape>>),
    /// An instance of one of the session's types, and the instance itself if it exists.
    Object(Arc<Class>, Option<Value>),
    /// The name of a library class.
    Statics(&'static NativeClass),
    /// The name of one of the session's types.
    Type(Arc<Class>),
}

impl Shape {
    pub fn named(class: &str, element: Option<Shape>) -> Option<Shape> {
        Some(Shape::Library(class_named(class)?, element.map(Rc::new)))
    }

    pub fn of(cx: &mut Ctx, value: &Value) -> Option<Shape> {
        // With no depth left, any script code that a collection might turn to is refused, not run.
        let mut sealed = Ctx::new(cx.runtime.clone(), cx.services.clone(), cx.budget.clone());
        sealed.depth = cx.budget.limits.depth;
        Shape::within(&mut sealed, value, DEEPEST)
    }

    fn within(cx: &mut Ctx, value: &Value, depth: usize) -> Option<Shape> {
        if let Some(class) = value.class() {
            return Some(Shape::Object(class.clone(), Some(value.clone())));
        }
        let class = class_of(value);
        let elements = match class.is_a(&MAP) {
            true => find_method(value, "values", 0).and_then(|it| (it.run)(cx, std::slice::from_ref(value)).ok()),
            false => is_collection(class).then(|| value.clone()),
        };
        let first = elements.and_then(|elements| cx.iterate(&elements).ok()?.next(cx).ok()?);
        let element = first.and_then(|first| Shape::within(cx, &first, depth.checked_sub(1)?));
        (!value.is_null()).then(|| Shape::Library(class, element.map(Rc::new)))
    }

    pub fn element(&self) -> Option<Shape> {
        let Shape::Library(class, element) = self else { return None };
        match class.simple_name() {
            "IntStream" | "LongStream" | "OptionalInt" | "OptionalLong" => Shape::named("Integer", None),
            "DoubleStream" | "OptionalDouble" => Shape::named("Double", None),
            _ => element.as_deref().cloned(),
        }
    }

    /// An instance of the type that this names.
    pub fn instance(&self) -> Option<Shape> {
        match self {
            Shape::Statics(class) => Some(Shape::Library(class, None)),
            Shape::Type(class) => Some(Shape::Object(class.clone(), None)),
            _ => None,
        }
    }

    /// Its library members, nearest first, each with its class.
    pub fn members(&self) -> Vec<(&'static NativeClass, &'static Member)> {
        let classes = match self {
            Shape::Library(class, _) if is_collection(class) => vec![*class, &STREAM, &OBJECT],
            Shape::Library(class, _) => vec![*class, &OBJECT],
            Shape::Object(class, _) => class.native_supertypes.iter().copied().chain([&OBJECT]).collect(),
            Shape::Statics(class) => vec![*class],
            Shape::Type(_) => Vec::new(),
        };
        let fits = |member: &Member| match self {
            Shape::Statics(_) => matches!(member.role, Role::Static | Role::Constant),
            _ => member.role == Role::Method,
        };
        let members = classes.into_iter().flat_map(|class| class.all_members().into_iter().map(move |it| (class, it)));
        members.filter(|(_, member)| fits(member)).collect()
    }

    /// What can follow it after a dot.
    pub fn words(&self, shell: &Shell) -> Vec<String> {
        let mut words: Vec<_> = self.members().into_iter().map(|(_, member)| written(member)).collect();
        match self {
            Shape::Library(class, _) => words.extend(std::ptr::eq(*class, &ARRAY).then(|| "length".to_owned())),
            Shape::Object(class, value) => {
                let brackets = if class.kind == ClassKind::Record { "()" } else { "" };
                let fields = class.fields.iter().filter(|(name, _)| !name.starts_with('$'));
                words.extend(fields.map(|(name, _)| format!("{}{brackets}", &**name)));
                match value {
                    Some(value) => words.extend(methods_of(value).iter().map(|(name, it)| call(name, it))),
                    None => {
                        words.extend(class.methods.iter().map(|(name, _)| name).map(|name| format!("{}(", &**name)))
                    }
                }
            }
            Shape::Statics(_) => {}
            Shape::Type(class) => {
                let statics = shell.session.declared().statics(&class.simple_name);
                words.extend(statics.into_iter().map(|(name, signature)| call(name, &signature)));
                if class.kind == ClassKind::Enum {
                    words.extend(["values()", "valueOf("].map(str::to_owned));
                }
            }
        }
        words
    }
}

pub fn is_collection(class: &NativeClass) -> bool {
    class.is_a(&COLLECTION) || class.is_a(&ARRAY)
}

/// A member as completion writes it.
pub fn written(member: &Member) -> String {
    call(member.name, &member.signature())
}

/// A name, with `()` if the signature has no parameters and `(` if it has some.
pub fn call(name: &str, signature: &str) -> String {
    let brackets = ["()", "("].into_iter().find(|brackets| signature.contains(brackets));
    format!("{name}{}", brackets.unwrap_or_default())
}
