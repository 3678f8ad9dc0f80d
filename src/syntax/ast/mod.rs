//! The syntax tree, as plain data.
//!
//! Whatever may be long without being deep is a flat vector: postfix chains, operators of one precedence, `else if`
//! and `?:` ladders. A walk that recurses on the rest goes no deeper than the nesting limit allows. Annotations
//! have no effect on a script, and are left out.

mod declaration;
mod expression;
mod statement;

use arcstr::ArcStr;

pub use declaration::*;
pub use expression::*;
pub use statement::*;

use crate::source::Span;

/// A whole file, `-e` argument or REPL input.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// The names after `package`.
    pub package: Vec<Name>,
    pub imports: Vec<Import>,
    pub statements: Vec<Statement>,
}

/// `import a.b.C;`, `import static a.b.C.m;`, `import a.b.*;` or `import module a.b;` (a wildcard).
#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// The names before any `.*`.
    pub path: Vec<Name>,
    pub is_static: bool,
    pub is_wildcard: bool,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: ArcStr,
    pub span: Span,
}

/// A type as written. Where `var` or nothing stands for a type, the tree has `None`.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    /// The number of `[]`, counting those after a variable's name and the `...` of varargs.
    pub dimensions: usize,
    pub span: Span,
}

impl Type {
    /// The primitive type that this is, unless it is an array.
    pub fn primitive(&self) -> Option<Primitive> {
        match self.kind {
            TypeKind::Primitive(primitive) if self.dimensions == 0 => Some(primitive),
            _ => None,
        }
    }

    /// The last name of a class type, unless it is an array: `Entry` for `Map.Entry<K, V>`.
    pub fn simple_name(&self) -> Option<&str> {
        match &self.kind {
            TypeKind::Named { path, .. } if self.dimensions == 0 => path.last().map(|name| name.text.as_str()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    Primitive(Primitive),
    Void,
    /// `java.util.Map.Entry<K, V>`. The arguments are those of the last name; `<>` has none.
    Named {
        path: Vec<Name>,
        arguments: Vec<Type>,
    },
    /// `?`, `? extends T` or `? super T`, as a type argument.
    Wildcard {
        bound: Option<Box<Type>>,
        is_super: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}
