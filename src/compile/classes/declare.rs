//! Making classes and their members known, before any of their code is compiled.

use arcstr::ArcStr;

use super::ClassInfo;
use crate::compile::declarations::Origin;
use crate::compile::expressions::literal_value;
use crate::compile::script::unique_id;
use crate::compile::types::{Declared, NamedType, erased_name};
use crate::compile::{Compiler, Result, error, with_stack};
use crate::source::Span;
use crate::syntax::ast::{self, ExpressionKind, Member, TypeDeclaration, TypeDeclarationKind, TypeKind};
use crate::value::{ClassKind, DeclaredType};
use crate::vm::bytecode::Index;

impl Compiler<'_> {
    pub fn declare_types(&mut self, declarations: &[&TypeDeclaration]) -> Result<()> {
        let mut classes = Vec::new();
        let first = self.known.classes.len() as Index;
        for declaration in declarations {
            let may_capture = !self.known.scopes.is_empty() && declaration.kind == TypeDeclarationKind::Class;
            let class = self.name_type(declaration, self.known.current_class(), may_capture)?;
            if self
                .known
                .scope()
                .types
                .insert(declaration.name.text.clone(), class)
                .is_some_and(|earlier| earlier >= first)
            {
                return Err(declared_twice(declaration));
            }
            classes.push((class, *declaration));
        }
        classes.iter().try_for_each(|(class, declaration)| self.find_supertypes(*class, declaration))?;
        classes.iter().try_for_each(|(class, declaration)| self.declare_body(*class, declaration))
    }

    fn declare_body(&mut self, class: Index, declaration: &TypeDeclaration) -> Result<()> {
        self.declare_members(class, &declaration.kind, &declaration.members)?;
        self.check_size(class, declaration.name.span)
    }

    /// Declares and compiles the class of `new Base() { members }`, or of an enum constant with a body.
    pub fn anonymous_class(&mut self, base: NamedType, members: &[Member], span: Span) -> Result<Index> {
        let outer = self.known.current_class().map_or_else(String::new, |outer| self.class(outer).name.clone());
        let number = self.known.anonymous_classes.entry(outer.clone()).or_default();
        *number += 1;
        let name = format!("{outer}${number}");
        let class = self.new_class(name, "", ClassKind::Plain, true, members)?;
        self.base_anonymous(class, base, span)?;
        self.find_nested_supertypes(class, members)?;
        self.declare_members(class, &TypeDeclarationKind::Class, members)?;
        self.check_size(class, span)?;
        self.define_class(class, &TypeDeclarationKind::Class, members, span)?;
        Ok(class)
    }

    fn name_type(&mut self, declaration: &TypeDeclaration, outer: Option<Index>, may_capture: bool) -> Result<Index> {
        let simple_name = &declaration.name.text;
        let name =
            outer.map_or_else(|| simple_name.to_string(), |outer| format!("{}${simple_name}", self.class(outer).name));
        let kind = match declaration.kind {
            TypeDeclarationKind::Class => ClassKind::Plain,
            TypeDeclarationKind::Interface => ClassKind::Interface,
            TypeDeclarationKind::Record(_) => ClassKind::Record,
            TypeDeclarationKind::Enum(_) => ClassKind::Enum,
        };
        let class = with_stack(|| self.new_class(name, simple_name, kind, may_capture, &declaration.members))?;
        self.class_mut(class).type_parameters = declaration.type_parameters.clone();
        Ok(class)
    }

    fn new_class(
        &mut self,
        name: String,
        simple_name: &str,
        kind: ClassKind,
        may_capture: bool,
        members: &[Member],
    ) -> Result<Index> {
        let class = self.known.classes.len() as Index;
        let this = self.new_variable(&ArcStr::from("this"), Declared::Any, Origin::Local);
        let (id, simple_name, constructor) = (unique_id(), simple_name.to_owned(), self.known.new_function());
        self.known.classes.push(ClassInfo {
            id,
            name,
            simple_name,
            kind,
            this,
            may_capture,
            constructor,
            ..ClassInfo::default()
        });
        for nested in nested_types(members) {
            let is_inner = nested.kind == TypeDeclarationKind::Class
                && !nested.modifiers.is_static
                && kind != ClassKind::Interface;
            let index = self.name_type(nested, Some(class), is_inner)?;
            self.class_mut(index).member_of = Some(class);
            if self.class_mut(class).types.insert(nested.name.text.clone(), index).is_some() {
                return Err(declared_twice(nested));
            }
        }
        Ok(class)
    }

    fn declare_members(&mut self, class: Index, kind: &TypeDeclarationKind, members: &[Member]) -> Result<()> {
        if self.find_member(class, |above| above.exception).is_some() {
            self.class_mut(class).kind = ClassKind::Exception;
        }
        self.inside(class, |compiler| {
            match kind {
                TypeDeclarationKind::Record(components) => compiler.declare_components(class, components),
                TypeDeclarationKind::Enum(constants) => compiler.declare_constants(class, constants),
                _ => {}
            }
            members.iter().try_for_each(|member| compiler.declare_member(class, member))
        })?;
        let ClassInfo { constructor, ref simple_name, .. } = *self.class(class);
        if self.known.function(constructor).overloads.is_empty() {
            self.declare_overload(constructor, &simple_name.clone(), &[]);
        }
        Ok(())
    }

    fn declare_components(&mut self, class: Index, components: &[ast::Parameter]) {
        let fields =
            components.iter().map(|it| (it.name.text.clone(), self.declared(it.declared_type.as_ref()))).collect();
        self.class_mut(class).fields = fields;
        self.class_mut(class).components =
            components.iter().map(|it| self.declared_type(it.declared_type.as_ref())).collect();
        self.declare_overload(self.class(class).constructor, &self.class(class).simple_name.clone(), components);
    }

    fn declared_type(&self, written: Option<&ast::Type>) -> DeclaredType {
        let Some(written) = written else { return DeclaredType::default() };
        let mut declared = DeclaredType { dimensions: written.dimensions, ..DeclaredType::default() };
        match &written.kind {
            TypeKind::Wildcard(bound) => return self.declared_type(bound.as_deref()),
            TypeKind::Named { path, .. } if path.len() == 1 && self.is_type_parameter(&path[0].text) => {
                return declared;
            }
            TypeKind::Named { path, arguments } => {
                declared.arguments = arguments.iter().map(|it| with_stack(|| self.declared_type(Some(it)))).collect();
                if let Some(NamedType::Script(class)) = self.find_qualified_type(path) {
                    declared.class = self.class(class).id;
                }
            }
            TypeKind::Primitive(_) | TypeKind::Void => {}
        }
        DeclaredType { name: erased_name(&written.kind, 0), ..declared }
    }

    fn declare_member(&mut self, class: Index, member: &Member) -> Result<()> {
        match member {
            Member::Fields(fields) => {
                fields.variables.iter().for_each(|field| self.declare_field(class, fields.modifiers, field))
            }
            Member::Method(method) => {
                let index = self.method_index(class, &method.name.text, method.modifiers.is_static);
                self.declare_method(index, method);
            }
            Member::Constructor(constructor) => self.declare_method(self.class(class).constructor, constructor),
            Member::CompactConstructor { .. } => {}
            Member::Initializer { is_static: true, .. } => self.need_static_initializer(class),
            Member::Initializer { is_static: false, .. } => self.need_instance_initializer(class),
            Member::Type(nested) => self.declare_body(self.nested(class, nested), nested)?,
        }
        Ok(())
    }

    fn declare_field(&mut self, class: Index, modifiers: ast::Modifiers, field: &ast::Variable) {
        let declared = self.declared(field.declared_type.as_ref());
        let is_interface = self.class(class).kind == ClassKind::Interface;
        if !modifiers.is_static && !is_interface {
            self.class_mut(class).fields.push((field.name.text.clone(), declared));
            if field.value.is_some() {
                self.need_instance_initializer(class);
            }
            return;
        }
        let id = self.declare_static(class, &field.name.text, declared);
        self.known.variables[id].constant = match field.value.as_ref().map(|value| &value.kind) {
            Some(ExpressionKind::Literal(literal)) if modifiers.is_final || is_interface => {
                let value = literal_value(literal);
                declared.primitive().map_or(Ok(value.clone()), |primitive| primitive.convert(&value)).ok()
            }
            _ => None,
        };
        if self.known.variables[id].constant.is_none() {
            self.need_static_initializer(class);
        }
    }

    pub(super) fn declare_static(&mut self, class: Index, name: &ArcStr, declared: Declared) -> usize {
        let id = self.new_variable(name, declared, Origin::Static(class));
        self.class_mut(class).statics.insert(name.clone(), id);
        id
    }

    /// The function that holds the overloads of a method. It is added if it is new.
    pub(super) fn method_index(&mut self, class: Index, name: &ArcStr, is_static: bool) -> Index {
        let unused = self.known.functions.len() as Index;
        let class = self.class_mut(class);
        let index = *if is_static { &mut class.static_methods } else { &mut class.methods }
            .entry(name.clone())
            .or_insert(unused);
        if index == unused { self.known.new_function() } else { index }
    }

    pub(super) fn need_static_initializer(&mut self, class: Index) {
        if self.class(class).static_initializer.is_none() {
            self.class_mut(class).static_initializer = Some((self.known.new_global(), self.known.new_function()));
        }
    }

    fn need_instance_initializer(&mut self, class: Index) {
        if self.class(class).instance_initializer.is_none() {
            self.class_mut(class).instance_initializer = Some(self.known.new_function());
        }
    }

    pub(super) fn nested(&self, class: Index, nested: &TypeDeclaration) -> Index {
        self.class(class).types[&nested.name.text]
    }
}

pub(super) fn nested_types(members: &[Member]) -> impl Iterator<Item = &TypeDeclaration> {
    members.iter().filter_map(|member| match member {
        Member::Type(nested) => Some(nested),
        _ => None,
    })
}

fn declared_twice(declaration: &TypeDeclaration) -> crate::source::Diagnostic {
    error(format!("the type `{}` is declared twice", declaration.name.text), declaration.name.span, "the second time")
}
