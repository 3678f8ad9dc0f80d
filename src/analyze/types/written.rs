//! What the types that a script writes stand for.

use std::sync::Arc;

use super::{ClassRef, ParameterId, Primitive, Type, TypeParameter, library, primitive_name};
use crate::analyze::declarations::ParameterInfo;
use crate::analyze::scopes::Scope;
use crate::analyze::{Analyzer, Result, error, unsupported};
use crate::library::{TypeTest, class_named, classes, lang};
use crate::source::{Diagnostic, Span, suggest};
use crate::syntax::ast::{self, Name, TypeKind};
use crate::syntax::with_stack;
use crate::value::{self, ElementType, NativeClass, exception};

impl Analyzer<'_> {
    /// The type of a declaration. One that is unknown is dynamic.
    pub(in crate::analyze) fn declared(&mut self, written: Option<&ast::Type>) -> Type {
        written.map_or(Type::Dynamic, |written| self.written_type(written).bounded())
    }

    fn written_type(&mut self, written: &ast::Type) -> Type {
        let base = with_stack(|| match &written.kind {
            TypeKind::Primitive(primitive) => Type::Primitive(*primitive),
            TypeKind::Void => Type::Void,
            TypeKind::Wildcard { bound: None, .. } => Type::Unknown,
            TypeKind::Wildcard { bound: Some(bound), is_super } => {
                let bound = Arc::new(self.written_type(bound).bounded());
                if *is_super { Type::Super(bound) } else { Type::Extends(bound) }
            }
            TypeKind::Named { path, .. }
                if let [name] = &path[..]
                    && let Some(parameter) = self.type_parameter(&name.text) =>
            {
                Type::Parameter(parameter)
            }
            TypeKind::Named { path, arguments } => match self.find_qualified_type(path) {
                Some(class) => {
                    self.check_argument_count(class, path, arguments.len(), written.span);
                    Type::Class(class, self.type_arguments(arguments).into())
                }
                None => self.report_unknown_type(path, written.span),
            },
        });
        if written.dimensions > 255 { Type::Dynamic } else { (0..written.dimensions).fold(base, |it, _| it.array()) }
    }

    fn check_argument_count(&mut self, class: ClassRef, path: &[Name], given: usize, span: Span) {
        let wanted = self.known.header(class).parameters.len();
        // In `Outer<T>.Inner` the arguments are the outer class's.
        let is_plain = path.len() == 1 || class.library_name().is_some();
        if given > 0 && wanted > 0 && given != wanted && is_plain {
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{}` takes {wanted} type argument{plural}", self.simple_name(class));
            self.not_java(error(message, span, format!("this has {given}")));
        }
    }

    pub(in crate::analyze) fn type_arguments(&mut self, written: &[ast::Type]) -> Vec<Type> {
        let argument = |written: &ast::Type| match self.written_type(written).bounded() {
            primitive @ Type::Primitive(_) => {
                let (own, boxed) = (self.known.show(&primitive), self.known.show(&primitive.boxed()));
                let refusal = error(format!("a type argument cannot be `{own}`"), written.span, "a primitive type");
                self.not_java(refusal.help(format!("write `{boxed}`")));
                primitive.boxed()
            }
            other => other,
        };
        written.iter().map(argument).collect()
    }

    /// A variable may have a type of the JDK that leat lacks, such as `Appendable`, unless that one is refused by name.
    fn report_unknown_type(&mut self, path: &[Name], span: Span) -> Type {
        let names: Vec<_> = path.iter().map(|name| name.text.as_str()).collect();
        if self.wants_advice() && self.absent_import(&path[0]).is_none() {
            let is_close = |known: &&str| {
                known.eq_ignore_ascii_case(names[0]) || names[0].len() > 3 && strsim::osa_distance(known, names[0]) == 1
            };
            let is_misspelt =
                || self.visible_type_names().iter().filter(|it| it.len().abs_diff(names[0].len()) < 2).any(is_close);
            if names.len() == 1 && names[0].len() < 100 && (is_package_name(names[0]) || is_misspelt()) {
                self.mistake(self.unknown_type_path(path, span));
            } else if names.len() == 1 && self.knows_every_type() {
                self.units.undeclared.push(path[0].clone());
            }
        }
        if let Some(refusal) = unsupported::refusal(&names, span) {
            self.not_java(refusal);
        }
        Type::Dynamic
    }

    /// Numbers the parameters, whose bounds are still to be read.
    pub(in crate::analyze) fn new_type_parameters(&mut self, written: &[ast::TypeParameter]) -> Vec<TypeParameter> {
        let number = |written: &ast::TypeParameter| {
            self.known.parameters.push(ParameterInfo { name: written.name.text.clone(), bound: Type::Unknown });
            TypeParameter { id: ParameterId::Script(self.known.parameters.len() as u32 - 1), bound: Type::Unknown }
        };
        written.iter().map(number).collect()
    }

    /// Reads the bounds of parameters that are in scope.
    pub(in crate::analyze) fn read_bounds(&mut self, parameters: &mut [TypeParameter], written: &[ast::TypeParameter]) {
        for (parameter, written) in parameters.iter_mut().zip(written) {
            let mut bounds: Vec<_> = written.bounds.iter().map(|bound| self.declared(Some(bound))).collect();
            parameter.bound = match bounds.len() {
                0 | 1 => bounds.pop().unwrap_or(Type::Unknown),
                _ => Type::Intersection(bounds.into()).bounded(),
            };
            if let ParameterId::Script(id) = parameter.id {
                self.known.parameters[id as usize].bound = parameter.bound.clone();
            }
        }
    }

    /// Runs `analyze` with type parameters in scope.
    pub(in crate::analyze) fn generic<T>(
        &mut self,
        parameters: &[TypeParameter],
        analyze: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if parameters.is_empty() {
            return analyze(self);
        }
        let named = |it: &TypeParameter| Some((self.known.parameter(it.id)?.name.clone(), it.id));
        self.within(Scope { parameters: parameters.iter().filter_map(named).collect(), ..Scope::default() }, analyze)
    }

    pub(in crate::analyze) fn type_parameter(&self, name: &str) -> Option<ParameterId> {
        self.scopes.iter().rev().find_map(|scope| scope.parameters.get(name).copied())
    }

    /// What values of a primitive type are stored as in this dialect.
    pub(in crate::analyze) fn stored(&self, primitive: Primitive) -> value::Primitive {
        self.tree.stored(primitive)
    }

    /// The type that an array type has after indexing it `depth` times.
    pub(in crate::analyze) fn element_type(&self, array: &ast::Type, depth: usize) -> ElementType {
        match (&array.kind, array.dimensions.saturating_sub(depth)) {
            (TypeKind::Primitive(written), 0) => ElementType::Primitive(self.stored(*written)),
            (TypeKind::Primitive(written), dimensions) => {
                ElementType::Named((self.stored(*written).name().to_owned() + &"[]".repeat(dimensions)).into())
            }
            (kind, dimensions) => ElementType::Named(erased_name(kind, dimensions).into()),
        }
    }

    /// The test for a type, or `None` if it is unknown.
    pub(in crate::analyze) fn find_type_test(&mut self, written: &ast::Type) -> Option<TypeTest> {
        if written.dimensions > 0 {
            let is_erased = written.dimensions == 1 && self.type_parameter(&erased_name(&written.kind, 0)).is_some();
            let element = if is_erased { ElementType::Named("Object".into()) } else { self.element_type(written, 1) };
            return Some(TypeTest::Array(element));
        }
        match written.primitive() {
            Some(primitive) => Some(TypeTest::Primitive(self.stored(primitive))),
            None => self.find_written_class(written).map(|class| self.class_test(class)),
        }
    }

    pub(in crate::analyze) fn class_test(&self, class: ClassRef) -> TypeTest {
        let parameters = self.known.abstract_function(class).map(|(.., signature)| signature.parameters.len());
        match class {
            ClassRef::Native(class) if std::ptr::eq(class, &lang::OBJECT) => TypeTest::Any,
            ClassRef::Native(class) => TypeTest::Native { class, parameters },
            ClassRef::Exception(class) => TypeTest::Exception(class),
            ClassRef::Script(class) => {
                let (id, name) = (self.known.class(class).id, self.known.class(class).name.clone());
                TypeTest::Script { id, name, supertypes: self.known.lineage(class).count(), parameters }
            }
        }
    }

    pub(in crate::analyze) fn type_test(&mut self, written: &ast::Type) -> Result<TypeTest> {
        self.find_type_test(written).ok_or_else(|| self.unknown_type(written))
    }

    pub(in crate::analyze) fn written_class(&mut self, written: &ast::Type) -> Result<ClassRef> {
        self.find_written_class(written).ok_or_else(|| self.unknown_type(written))
    }

    fn find_written_class(&mut self, written: &ast::Type) -> Option<ClassRef> {
        if let TypeKind::Named { path, .. } = &written.kind { self.find_qualified_type(path) } else { None }
    }

    /// `List`, `Map.Entry`, `java.util.Map.Entry` or `shop.Dish`.
    pub(in crate::analyze) fn find_qualified_type(&mut self, path: &[Name]) -> Option<ClassRef> {
        self.note_path(path, true);
        let first = path.first()?;
        if let Some(class) = self.find_type(&first.text) {
            self.require_import(first, class);
            return path[1..].iter().try_fold(class, |outer, name| self.nested_type(outer, &name.text));
        }
        let (package, classes) = path.split_at(path.iter().take_while(|it| is_package_name(&it.text)).count());
        if !is_library_root(&first.text)
            && path.len() > 1
            && let Some(class) = self.class_at(path)
        {
            return Some(class);
        }
        let (outermost, nested) = classes.split_first()?;
        let outermost = match is_library_root(&first.text) {
            true => library::class(&outermost.text)
                .filter(|it| is_in(*it, package))
                .or_else(|| self.written_class_named(&outermost.text, Some(&path[..=package.len()]))),
            false => self.find_type(&outermost.text),
        };
        nested.iter().try_fold(outermost?, |outer, name| self.nested_type(outer, &name.text))
    }

    pub(in crate::analyze) fn find_type(&mut self, name: &str) -> Option<ClassRef> {
        if self.type_parameter(name).is_some() {
            return None;
        }
        let declared = self.scopes.iter().rev().find_map(|scope| match scope.class {
            Some(class) => self.nested_type(ClassRef::Script(class), name),
            None => scope.types.get(name).copied().map(ClassRef::Script),
        });
        let own = declared.or_else(|| self.unit().types.get(name).copied().map(ClassRef::Script));
        own.or_else(|| self.imported_type(name))
            .or_else(|| self.modules_with(name).find_map(|module| self.nested_type(module, name)))
            .or_else(|| self.environment.class(name))
            .or_else(|| self.neighbour(name))
            .or_else(|| {
                let imported = self.import_of(name).map(|import| import.path.clone());
                self.written_class_named(name, imported.as_deref())
            })
    }

    pub(in crate::analyze) fn nested_type(&self, outer: ClassRef, name: &str) -> Option<ClassRef> {
        match outer {
            ClassRef::Script(outer) => {
                let own = self.known.lineage(outer).find_map(|class| self.known.class(class).types.get(name).copied());
                let mut library = self.known.class(outer).header.ancestors.iter().filter_map(Type::class);
                own.map(ClassRef::Script).or_else(|| {
                    library.find_map(|it| matches!(it, ClassRef::Native(_)).then(|| self.nested_type(it, name))?)
                })
            }
            ClassRef::Native(outer) => {
                // The primitive forms differ only in their static types.
                let name = if is_spliterator_base(name) { "AbstractSpliterator" } else { name };
                let own = class_named(&format!("{}${name}", outer.name.rsplit('.').next()?)).map(ClassRef::Native);
                own.or_else(|| {
                    outer.supertypes.iter().find_map(|above| self.nested_type(ClassRef::Native(above), name))
                })
            }
            ClassRef::Exception(_) => None,
        }
    }

    pub(in crate::analyze) fn visible_type_names(&self) -> Vec<&str> {
        let nested = self.scopes.iter().filter_map(|scope| scope.class).map(|class| &self.known.class(class).types);
        let declared = self.scopes.iter().map(|scope| &scope.types).chain(nested).chain([&self.unit().types]);
        let library = classes().chain(self.environment.classes.iter().copied()).map(NativeClass::simple_name);
        let mut names: Vec<&str> = library.chain(exception::names()).collect();
        names.extend(declared.flat_map(|types| types.keys()).map(|name| name.as_str()));
        names
    }

    pub(in crate::analyze) fn unknown_type(&self, written: &ast::Type) -> Diagnostic {
        match &written.kind {
            TypeKind::Named { path, .. } => self.unknown_type_path(path, written.span),
            _ => error("a class is needed here", written.span, "not a class"),
        }
    }

    pub(in crate::analyze) fn unknown_type_path(&self, path: &[Name], span: Span) -> Diagnostic {
        let names: Vec<_> = path.iter().map(|name| name.text.as_str()).collect();
        unsupported::refusal(&names, span).or_else(|| self.absent_import(path.first()?)).unwrap_or_else(|| Diagnostic {
            help: names
                .last()
                .filter(|_| self.wants_advice())
                .and_then(|last| suggest(last, self.visible_type_names().into_iter().filter(|known| known != last))),
            ..error(format!("unknown type `{}`", names.join(".")), span, "not declared, and not in the library")
        })
    }
}

/// `AbstractSpliterator` and its primitive forms.
pub(in crate::analyze) fn is_spliterator_base(name: &str) -> bool {
    let kind = name.strip_prefix("Abstract").and_then(|rest| rest.strip_suffix("Spliterator"));
    matches!(kind, Some("" | "Int" | "Long" | "Double"))
}

fn is_in(class: ClassRef, package: &[Name]) -> bool {
    let name = match class {
        ClassRef::Native(class) => class.name,
        ClassRef::Exception(class) => &class.name,
        ClassRef::Script(_) => "",
    };
    name.rsplit_once('.').is_some_and(|(own, _)| own.split('.').eq(package.iter().map(|part| part.text.as_str())))
}

pub fn is_library_root(name: &str) -> bool {
    matches!(name, "java" | "javax")
}

pub fn is_package_name(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}

/// A type's simple name, without type arguments.
pub fn erased_name(kind: &TypeKind, dimensions: usize) -> String {
    let base = match kind {
        TypeKind::Primitive(written) => primitive_name(*written),
        TypeKind::Named { path, .. } => path.last().map_or("Object", |name| &name.text),
        TypeKind::Void => "void",
        TypeKind::Wildcard { .. } => "Object",
    };
    base.to_owned() + &"[]".repeat(dimensions)
}
