//! Static types, and what is known of the library's.

mod display;
pub mod hosted;
mod inference;
pub mod library;
mod parse;
mod relations;
mod written;

use std::sync::Arc;

pub(super) use inference::Inference;
pub(super) use relations::{Fit, widens};
pub(super) use written::{erased_name, is_library_root, is_package_name, is_spliterator_base};

use super::declarations::ClassId;
pub use crate::syntax::ast::Primitive;
use crate::value::{Class, NativeClass};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Type {
    /// Only the running script knows. It fits everything, and is never a mistake.
    #[default]
    Dynamic,
    /// Nothing has said yet, as for the elements of `new ArrayList<>()`. It fits everything too, but yields to any other.
    Unknown,
    Void,
    Null,
    Primitive(Primitive),
    /// With its type arguments. A raw type has none.
    Class(ClassRef, Arc<[Type]>),
    Array(Arc<Type>),
    Parameter(ParameterId),
    /// `? extends T`, as a type argument.
    Extends(Arc<Type>),
    /// `? super T`, as a type argument.
    Super(Arc<Type>),
    /// `A & B`.
    Intersection(Arc<[Type]>),
    /// A function of no interface: its parameters, and last its result.
    Function(Arc<[Type]>),
    /// A type argument of the call that is being resolved. It never leaves that call.
    Variable(usize),
    /// In a signature of the library or the host, a name that the library lacks.
    Foreign(Arc<str>),
}

/// A class that a name stands for.
#[derive(Clone, Copy)]
pub enum ClassRef {
    Script(ClassId),
    Native(&'static NativeClass),
    Exception(&'static Arc<Class>),
}

/// A script's type parameters are numbered through the whole script, and the library's within their class or method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterId {
    Script(u32),
    OfClass(u32),
    OfMethod(u32),
}

#[derive(Clone, Debug)]
pub struct TypeParameter {
    pub id: ParameterId,
    pub bound: Type,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub type_parameters: Vec<TypeParameter>,
    /// The last of a variadic one is an array.
    pub parameters: Vec<Type>,
    pub is_variadic: bool,
    pub result: Type,
    pub throws: Vec<Type>,
}

/// What stands before the body of a class.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub parameters: Vec<TypeParameter>,
    /// Every supertype but `Object`, in terms of the parameters: classes, and then the more specific interfaces.
    pub ancestors: Vec<Type>,
    pub is_interface: bool,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_enum: bool,
    /// The abstract method that a library's functional interface declares.
    pub function: Option<(&'static str, Signature)>,
}

/// A type with more parts than this loses its arguments, so that no chain of calls can make one grow without end.
const MOST_PARTS: usize = 100;

impl Type {
    pub const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
    pub const INT: Type = Type::Primitive(Primitive::Int);

    pub fn of(class: ClassRef) -> Type {
        Type::Class(class, Arc::default())
    }

    pub fn script(class: ClassId) -> Type {
        Type::of(ClassRef::Script(class))
    }

    /// A class of the library, by the name that scripts write.
    pub fn named(name: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
        library::class(name).map_or(Type::Dynamic, |class| Type::Class(class, arguments.into_iter().collect()))
    }

    pub fn string() -> Type {
        Type::of(ClassRef::Native(&crate::library::text::STRING))
    }

    pub fn object() -> Type {
        Type::of(ClassRef::Native(&crate::library::lang::OBJECT))
    }

    pub fn array(self) -> Type {
        Type::Array(Arc::new(self))
    }

    /// Whether nothing is known of it.
    pub fn is_open(&self) -> bool {
        matches!(self, Type::Dynamic | Type::Unknown)
    }

    pub fn class(&self) -> Option<ClassRef> {
        if let Type::Class(class, _) = self { Some(*class) } else { None }
    }

    pub fn script_class(&self) -> Option<ClassId> {
        if let Type::Class(ClassRef::Script(class), _) = self { Some(*class) } else { None }
    }

    /// Whether it is this very class of the library, given by its simple name.
    pub fn is(&self, name: &str) -> bool {
        self.class().and_then(ClassRef::library_name) == Some(name)
    }

    /// A type argument, without its wildcard.
    pub fn argument(&self, position: usize) -> Type {
        match self {
            Type::Class(_, arguments) => arguments.get(position).map_or(Type::Dynamic, |it| it.bare().clone()),
            _ => Type::Dynamic,
        }
    }

    /// The bound of a wildcard, or any other type as it is.
    pub fn bare(&self) -> &Type {
        match self {
            Type::Extends(bound) | Type::Super(bound) => bound,
            other => other,
        }
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let Type::Primitive(primitive) = self { Some(*primitive) } else { None }
    }

    /// The primitive type that it is or wraps.
    pub fn unboxed(&self) -> Option<Primitive> {
        match self {
            Type::Primitive(primitive) => Some(*primitive),
            Type::Class(ClassRef::Native(class), _) => {
                let name = class.name.strip_prefix("java.lang.")?;
                PRIMITIVES.iter().find(|(.., boxed)| *boxed == name).map(|(primitive, ..)| *primitive)
            }
            _ => None,
        }
    }

    pub fn boxed(&self) -> Type {
        self.primitive().map_or_else(|| self.clone(), |primitive| Type::named(PRIMITIVES[primitive as usize].2, []))
    }

    fn parts(&self) -> &[Type] {
        match self {
            Type::Class(_, parts) | Type::Intersection(parts) | Type::Function(parts) => parts,
            Type::Array(part) | Type::Extends(part) | Type::Super(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    /// Whether it or any part of it passes the test.
    pub fn mentions(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.mentions(test))
    }

    /// Replaces the parts for which `replace` gives a type. A wildcard stays one only as a type argument.
    pub fn map(&self, replace: &impl Fn(&Type) -> Option<Type>) -> Type {
        match self.map_argument(replace) {
            Type::Extends(bound) | Type::Super(bound) => Arc::unwrap_or_clone(bound),
            other => other,
        }
    }

    fn map_argument(&self, replace: &impl Fn(&Type) -> Option<Type>) -> Type {
        let all = |parts: &[Type]| parts.iter().map(|part| part.map(replace)).collect();
        replace(self).unwrap_or_else(|| match self {
            Type::Class(class, arguments) if !arguments.is_empty() => {
                Type::Class(*class, arguments.iter().map(|it| it.map_argument(replace)).collect())
            }
            Type::Array(element) => element.map(replace).array(),
            Type::Extends(bound) => Type::Extends(bound.map(replace).into()),
            Type::Super(bound) => Type::Super(bound.map(replace).into()),
            Type::Intersection(parts) => Type::Intersection(all(parts)),
            Type::Function(parts) => Type::Function(all(parts)),
            other => other.clone(),
        })
    }

    /// Puts arguments in the place of parameters. Those of a raw type are dynamic.
    pub fn substitute(&self, parameters: &[TypeParameter], arguments: &[Type]) -> Type {
        if parameters.is_empty() {
            return self.clone();
        }
        self.map(&|part| argument_for(part, parameters, arguments)).bounded()
    }

    /// The type itself, unless it has grown too large.
    pub fn bounded(self) -> Type {
        fn fits(ty: &Type, room: &mut usize) -> bool {
            room.checked_sub(1).is_some_and(|left| {
                *room = left;
                ty.parts().iter().all(|part| fits(part, room))
            })
        }
        if fits(&self, &mut { MOST_PARTS }) { self } else { self.class().map_or(Type::Dynamic, Type::of) }
    }
}

/// What a part of a type stands for, if it is one of these parameters.
pub(in crate::analyze) fn argument_for(part: &Type, parameters: &[TypeParameter], arguments: &[Type]) -> Option<Type> {
    let Type::Parameter(id) = part else { return None };
    let position = parameters.iter().position(|parameter| parameter.id == *id)?;
    Some(arguments.get(position).cloned().unwrap_or_default())
}

/// In the order of [`Primitive`], each with its name and its wrapper's.
const PRIMITIVES: [(Primitive, &str, &str); 8] = [
    (Primitive::Boolean, "boolean", "Boolean"),
    (Primitive::Byte, "byte", "Byte"),
    (Primitive::Short, "short", "Short"),
    (Primitive::Char, "char", "Character"),
    (Primitive::Int, "int", "Integer"),
    (Primitive::Long, "long", "Long"),
    (Primitive::Float, "float", "Float"),
    (Primitive::Double, "double", "Double"),
];

pub fn primitive_name(primitive: Primitive) -> &'static str {
    PRIMITIVES[primitive as usize].1
}

impl Signature {
    pub fn accepts(&self, count: usize) -> bool {
        count == self.parameters.len() || self.is_variadic && count + 1 >= self.parameters.len()
    }

    pub fn map(&self, replace: &impl Fn(&Type) -> Option<Type>) -> Signature {
        let all = |types: &[Type]| types.iter().map(|it| it.map(replace).bounded()).collect();
        let bounded = |it: &TypeParameter| TypeParameter { id: it.id, bound: it.bound.map(replace).bounded() };
        Signature {
            type_parameters: self.type_parameters.iter().map(bounded).collect(),
            parameters: all(&self.parameters),
            is_variadic: self.is_variadic,
            result: self.result.map(replace).bounded(),
            throws: all(&self.throws),
        }
    }
}

impl ClassRef {
    fn address(self) -> usize {
        match self {
            ClassRef::Script(class) => class as usize * 2 + 1,
            ClassRef::Native(class) => std::ptr::from_ref(class).addr(),
            ClassRef::Exception(class) => Arc::as_ptr(class).addr(),
        }
    }

    /// The simple name of a class of the library.
    pub fn library_name(self) -> Option<&'static str> {
        match self {
            ClassRef::Script(_) => None,
            ClassRef::Native(class) => Some(class.simple_name()),
            ClassRef::Exception(class) => Some(&class.simple_name),
        }
    }
}

impl PartialEq for ClassRef {
    fn eq(&self, other: &ClassRef) -> bool {
        self.address() == other.address()
    }
}

impl std::fmt::Debug for ClassRef {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            ClassRef::Script(class) => write!(out, "class {class}"),
            _ => out.write_str(self.library_name().unwrap_or_default()),
        }
    }
}
