//! Declarations of variables, functions and types.

use super::{Block, Expression, Name, Type};
use crate::source::Span;

/// The modifiers that were written. Those that Java implies, as on an interface's fields, are not filled in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
    pub is_default: bool,
    pub is_synchronized: bool,
    pub is_public: bool,
    pub is_private: bool,
    pub is_protected: bool,
    pub is_sealed: bool,
    pub is_non_sealed: bool,
    /// `@Override`.
    pub is_override: bool,
    /// `@FunctionalInterface`.
    pub is_functional: bool,
}

/// `T`, or `T extends A & B`.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeParameter {
    pub name: Name,
    pub bounds: Vec<Type>,
}

/// `int a = 1, b[];`, as local variables or as fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Variables {
    pub modifiers: Modifiers,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub declared_type: Option<Type>,
    pub name: Name,
    pub value: Option<Expression>,
}

/// A named function, a method or a constructor.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub modifiers: Modifiers,
    pub type_parameters: Vec<TypeParameter>,
    /// Absent for `var` and for constructors.
    pub return_type: Option<Type>,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub throws: Vec<Type>,
    /// Absent for an abstract method.
    pub body: Option<Block>,
    pub span: Span,
}

/// A parameter of a function or a lambda, or a component of a record.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// For varargs, the type of the array: `int... xs` has `int[]`.
    pub declared_type: Option<Type>,
    pub name: Name,
    pub is_varargs: bool,
    pub is_final: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypeDeclaration {
    pub modifiers: Modifiers,
    pub kind: TypeDeclarationKind,
    pub name: Name,
    pub type_parameters: Vec<TypeParameter>,
    /// What a class extends.
    pub superclass: Option<Type>,
    /// What a class, record or enum implements, or what an interface extends.
    pub interfaces: Vec<Type>,
    pub permits: Vec<Type>,
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeDeclarationKind {
    Class,
    /// An interface, or an annotation type (`@interface`).
    Interface,
    Record(Vec<Parameter>),
    Enum(Vec<EnumConstant>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct EnumConstant {
    pub name: Name,
    pub arguments: Vec<Expression>,
    pub body: Option<Vec<Member>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Fields(Variables),
    Method(Function),
    /// Its name is that of the type, and it has a body.
    Constructor(Function),
    /// A record's `Name { ... }`.
    CompactConstructor {
        name: Name,
        body: Block,
    },
    Initializer {
        is_static: bool,
        body: Block,
    },
    Type(TypeDeclaration),
}
