//! The little that the compiler makes of written types.

use std::sync::Arc;

use super::{Compiler, Result, error, unsupported};
use crate::library::{class_named, classes, functions, lang};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Name, TypeKind};
use crate::value::{Class, ClassKind, ElementType, NativeClass, Primitive, exception};
use crate::vm::bytecode::{Conversion, Index, Instruction, Operand};
use crate::vm::{TypeTest, missing};

/// What a declared type does to the values that pass through it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Declared {
    #[default]
    Any,
    Primitive(Primitive),
    /// A `var` that starts as a double or a character. It converts integers as Java would, and takes anything else.
    Inferred(Primitive),
    /// A script's class, whose static members can be reached through an instance.
    Class(Index),
    /// `Integer`, `Character` or `Object`, which a list's `remove` takes as an element.
    Boxed,
    /// A script's interface, whose methods a function gains.
    Interface(Index),
    /// `DoubleUnaryOperator` or one of its kin, whose arguments are converted.
    TakesDoubles,
    /// A library class such as `List`, whose last type argument is this functional interface of the script.
    HoldsInterface(Index),
    /// The same, for an interface that is `TakesDoubles`.
    HoldsTakesDoubles,
}

/// Where an expression's value is, and what is known of its type.
#[derive(Clone, Copy)]
pub struct Typed {
    pub operand: Operand,
    pub declared: Declared,
}

/// A class that a name stands for.
#[derive(Clone, Copy)]
pub enum NamedType {
    Script(Index),
    Native(&'static NativeClass),
    Exception(&'static Arc<Class>),
}

impl Declared {
    pub fn primitive(self) -> Option<Primitive> {
        match self {
            Declared::Primitive(primitive) => Some(primitive),
            _ => None,
        }
    }

    /// What is known of a value that is one or the other.
    pub fn common(self, other: Declared) -> Declared {
        if self.stores_like(other) { self } else { Declared::Any }
    }

    fn stores_like(self, other: Declared) -> bool {
        let is_integer = |it| matches!(it, Declared::Primitive(Primitive::Int | Primitive::Long));
        self == other || is_integer(self) && is_integer(other)
    }
}

impl From<Operand> for Typed {
    fn from(operand: Operand) -> Typed {
        Typed { operand, declared: Declared::Any }
    }
}

impl Compiler<'_> {
    /// Runs `compile` with type parameters in scope.
    pub fn generic<T>(&mut self, parameters: &[Name], compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.known.type_parameters.len();
        self.known.type_parameters.extend(parameters.iter().map(|name| name.text.clone()));
        let result = compile(self);
        self.known.type_parameters.truncate(outer);
        result
    }

    pub fn is_type_parameter(&self, name: &str) -> bool {
        self.known.type_parameters.iter().any(|parameter| parameter == name)
    }

    /// An unknown type is no error here: it may be a type parameter.
    pub fn declared(&self, written: Option<&ast::Type>) -> Declared {
        let Some(written) = written.filter(|written| written.dimensions == 0) else { return Declared::Any };
        match (&written.kind, self.find_written_type(written)) {
            (TypeKind::Primitive(written), _) => Declared::Primitive(primitive(*written)),
            (_, Some(NamedType::Script(class))) if self.class(class).kind == ClassKind::Interface => {
                Declared::Interface(class)
            }
            (_, Some(NamedType::Script(class))) => Declared::Class(class),
            (_, Some(NamedType::Native(class))) => match class.simple_name() {
                "Integer" | "Long" | "Short" | "Byte" | "Character" | "Number" | "Object" => Declared::Boxed,
                name if name.starts_with("Double") && class.is_a(&functions::ANY_FUNCTION) => Declared::TakesDoubles,
                _ => self.holding(written),
            },
            _ => Declared::Any,
        }
    }

    fn holding(&self, written: &ast::Type) -> Declared {
        let TypeKind::Named { arguments, .. } = &written.kind else { return Declared::Any };
        match super::with_stack(|| self.declared(arguments.last())) {
            Declared::Interface(interface) => Declared::HoldsInterface(interface),
            Declared::TakesDoubles => Declared::HoldsTakesDoubles,
            _ => Declared::Any,
        }
    }

    /// Converts a value for a variable, parameter or result of a declared type.
    pub fn coerce(&mut self, value: Typed, declared: Declared, conversion: Conversion, span: Span) -> Result<Operand> {
        let (mark, known, value) = (self.body.top, value.declared, value.operand);
        Ok(match declared {
            Declared::Primitive(primitive)
                if let Some(constant) = self.body.constant_value(value)
                    && let Ok(converted) = crate::vm::convert(constant, primitive, conversion) =>
            {
                self.body.constant(converted)
            }
            // A double stays one under `+=`. A character becomes an integer only there.
            Declared::Inferred(primitive) if (primitive == Primitive::Char) == (conversion == Conversion::Compound) => {
                self.body.produce(mark, span, |to| Instruction::Convert {
                    to,
                    conversion: Conversion::Inferred,
                    primitive,
                    value,
                })
            }
            _ if known.stores_like(declared)
                && (conversion != Conversion::Cast || declared != Declared::Primitive(Primitive::Int)) =>
            {
                value
            }
            Declared::Primitive(primitive) => {
                self.body.produce(mark, span, |to| Instruction::Convert { to, conversion, primitive, value })
            }
            Declared::Interface(interface) if self.functional_parameters(interface).is_some() => {
                self.body.produce(mark, span, |to| Instruction::Adopt { to, value, interface })
            }
            _ => value,
        })
    }

    /// The test for a type, or `None` if it is unknown.
    pub fn find_type_test(&self, written: &ast::Type) -> Option<TypeTest> {
        if written.dimensions > 0 {
            let is_erased = written.dimensions == 1 && self.is_type_parameter(&erased_name(&written.kind, 0));
            return Some(TypeTest::Array(if is_erased {
                ElementType::Named("Object".into())
            } else {
                element_type(written, 1)
            }));
        }
        if let Some(written) = written.primitive() {
            return Some(TypeTest::Primitive(primitive(written)));
        }
        Some(match self.find_written_type(written)? {
            NamedType::Native(class) if std::ptr::eq(class, &lang::OBJECT) => TypeTest::Any,
            NamedType::Native(class) => TypeTest::Native(class),
            NamedType::Exception(class) => TypeTest::Exception(class),
            NamedType::Script(class) => TypeTest::Script {
                id: self.class(class).id,
                name: self.class(class).name.clone(),
                supertypes: self.lineage(class).len(),
                parameters: self.functional_parameters(class),
            },
        })
    }

    pub fn type_test(&self, written: &ast::Type) -> Result<TypeTest> {
        self.find_type_test(written).ok_or_else(|| self.unknown_type(written))
    }

    pub fn named_type(&self, written: &ast::Type) -> Result<NamedType> {
        self.find_written_type(written).ok_or_else(|| self.unknown_type(written))
    }

    fn find_written_type(&self, written: &ast::Type) -> Option<NamedType> {
        match &written.kind {
            TypeKind::Named { path, .. } => self.find_qualified_type(path),
            _ => None,
        }
    }

    /// `List`, `Map.Entry` or `java.util.Map.Entry`.
    pub fn find_qualified_type(&self, path: &[Name]) -> Option<NamedType> {
        let is_package = |name: &&Name| is_package_name(&name.text) && self.find_type(&name.text).is_none();
        let (package, classes) = path.split_at(path.iter().take_while(is_package).count());
        let (outermost, nested) = classes.split_first()?;
        let outermost = match package.first() {
            Some(root) if is_library_root(&root.text) => {
                library_type(&outermost.text).filter(|found| is_in(*found, package))
            }
            _ => self.find_type(&outermost.text),
        };
        nested.iter().try_fold(outermost?, |outer, name| self.nested_type(outer, &name.text))
    }

    pub fn find_type(&self, name: &str) -> Option<NamedType> {
        if self.is_type_parameter(name) {
            return None;
        }
        let declared = self.known.visible_scopes().find_map(|scope| match scope.class {
            Some(class) => self.nested_type(NamedType::Script(class), name),
            None => scope.types.get(name).copied().map(NamedType::Script),
        });
        let hosted = || {
            self.environment
                .classes
                .iter()
                .find(|class| class.simple_name() == name)
                .map(|class| NamedType::Native(class))
        };
        declared.or_else(|| self.imported_type(name)).or_else(hosted).or_else(|| library_type(name))
    }

    /// One of the script's own nested types, after `import shop.Dish.Type;` or `import static shop.Dish.*;`.
    fn imported_type(&self, name: &str) -> Option<NamedType> {
        self.known.imports.iter().find_map(|import| {
            let path = import.path.iter().map(|part| part.text.as_str()).chain(import.is_wildcard.then_some(name));
            let mut classes = path.skip_while(|part| is_package_name(part));
            let outermost = NamedType::Script(*self.known.top_level.types.get(classes.next()?)?);
            let is_named = classes.clone().last() == Some(name);
            classes.try_fold(outermost, |outer, nested| self.nested_type(outer, nested)).filter(|_| is_named)
        })
    }

    pub fn nested_type(&self, outer: NamedType, name: &str) -> Option<NamedType> {
        match outer {
            NamedType::Script(outer) => {
                self.find_member(outer, |class| class.types.get(name).copied()).map(NamedType::Script)
            }
            NamedType::Native(outer) => {
                // The primitive forms differ only in their static types.
                let is_primitive_base =
                    ["Int", "Long", "Double"].iter().any(|it| name == format!("Abstract{it}Spliterator"));
                let name = if is_primitive_base { "AbstractSpliterator" } else { name };
                let own = class_named(&format!("{}${name}", outer.name.rsplit('.').next()?)).map(NamedType::Native);
                own.or_else(|| {
                    outer.supertypes.iter().find_map(|above| self.nested_type(NamedType::Native(above), name))
                })
            }
            NamedType::Exception(_) => None,
        }
    }

    pub fn type_name(&self, named: NamedType) -> &str {
        match named {
            NamedType::Script(class) => &self.class(class).simple_name,
            NamedType::Native(class) => class.simple_name(),
            NamedType::Exception(class) => &class.simple_name,
        }
    }

    pub fn visible_type_names(&self) -> Vec<&str> {
        let nested = self.known.visible_scopes().filter_map(|scope| scope.class).map(|class| &self.class(class).types);
        let declared =
            self.known.visible_scopes().map(|scope| &scope.types).chain(nested).flat_map(|types| types.keys());
        let mut names: Vec<&str> = classes()
            .chain(self.environment.classes.iter().copied())
            .map(NativeClass::simple_name)
            .chain(exception::names())
            .collect();
        names.extend(declared.map(|name| name.as_str()));
        names
    }

    fn unknown_type(&self, written: &ast::Type) -> Diagnostic {
        match &written.kind {
            TypeKind::Named { path, .. } => self.unknown_type_path(path, written.span),
            _ => error("a class is needed here", written.span, "not a class"),
        }
    }

    pub fn unknown_type_path(&self, path: &[Name], span: Span) -> Diagnostic {
        let names: Vec<_> = path.iter().map(|name| name.text.as_str()).collect();
        unsupported::refusal(&names, span).or_else(|| self.absent_import(path.first()?)).unwrap_or_else(|| Diagnostic {
            help: names.last().and_then(|last| {
                missing::suggest(last, self.visible_type_names().into_iter().filter(|known| known != last))
            }),
            ..error(format!("unknown type `{}`", names.join(".")), span, "not declared, and not in the library")
        })
    }
}

pub fn library_type(name: &str) -> Option<NamedType> {
    exception::class_named(name).map(NamedType::Exception).or_else(|| class_named(name).map(NamedType::Native))
}

fn is_in(library_type: NamedType, package: &[Name]) -> bool {
    let name = match library_type {
        NamedType::Native(class) => class.name,
        NamedType::Exception(class) => &class.name,
        NamedType::Script(_) => "",
    };
    name.rsplit_once('.').is_some_and(|(own, _)| own.split('.').eq(package.iter().map(|part| part.text.as_str())))
}

pub fn is_library_root(name: &str) -> bool {
    matches!(name, "java" | "javax")
}

pub fn is_package_name(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}

pub fn primitive(written: ast::Primitive) -> Primitive {
    match written {
        ast::Primitive::Boolean => Primitive::Boolean,
        ast::Primitive::Byte => Primitive::Byte,
        ast::Primitive::Short => Primitive::Short,
        ast::Primitive::Char => Primitive::Char,
        ast::Primitive::Int => Primitive::Int,
        ast::Primitive::Long => Primitive::Long,
        ast::Primitive::Float | ast::Primitive::Double => Primitive::Double,
    }
}

/// The type that an array type has after indexing it `depth` times.
pub fn element_type(array: &ast::Type, depth: usize) -> ElementType {
    match (&array.kind, array.dimensions.saturating_sub(depth)) {
        (TypeKind::Primitive(written), 0) => ElementType::Primitive(primitive(*written)),
        (_, dimensions) => ElementType::Named(erased_name(&array.kind, dimensions).into()),
    }
}

/// A type's simple name, without type arguments.
pub fn erased_name(kind: &TypeKind, dimensions: usize) -> String {
    let base = match kind {
        TypeKind::Primitive(written) => primitive(*written).name(),
        TypeKind::Named { path, .. } => path.last().map_or("Object", |name| &name.text),
        TypeKind::Void => "void",
        TypeKind::Wildcard(_) => "Object",
    };
    base.to_owned() + &"[]".repeat(dimensions)
}
