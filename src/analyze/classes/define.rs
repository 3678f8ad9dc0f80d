//! Reading the methods and initializers of a class.

use crate::analyze::tree::{BodyKind, Callee, ExpressionId, ExpressionKind, StatementKind};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, FunctionId, GlobalId, error};
use crate::library::intrinsics;
use crate::source::Span;
use crate::syntax::ast::{self, Member, TypeDeclaration, TypeDeclarationKind};
use crate::value::Conversion;

impl Analyzer<'_> {
    pub(in crate::analyze) fn define_type(&mut self, declaration: &TypeDeclaration) {
        let types = self.scopes.last().map_or(&self.unit().types, |scope| &scope.types);
        let class = types.get(&declaration.name.text).filter(|it| self.known.class(**it).span == declaration.name.span);
        if let Some(&class) = class {
            self.check_type(class, declaration);
            self.define_class(class, &declaration.kind, &declaration.members);
        }
    }

    pub(super) fn define_class(&mut self, class: ClassId, kind: &TypeDeclarationKind, members: &[Member]) {
        self.inside(class, |analyzer| {
            for member in members {
                if let Member::Method(method) = member {
                    analyzer.define_method(class, method);
                }
            }
            for (nested, declaration) in analyzer.nested(class, members) {
                analyzer.check_type(nested, declaration);
                analyzer.define_class(nested, &declaration.kind, &declaration.members);
            }
            analyzer.define_constructors(class, kind, members);
            analyzer.define_instance_initializer(class, members);
            analyzer.define_static_initializer(class, kind, members);
        });
    }

    fn define_method(&mut self, class: ClassId, method: &ast::Function) {
        let (is_static, span) = (method.modifiers.is_static, method.name.span);
        let group = self.method_group(class, &method.name.text, is_static);
        let Some(id) = self.declared_at(group, &method.parameters, span) else { return };
        self.require_result_type(method);
        self.check_method(class, id, Span { start: method.span.start, ..span });
        self.define(
            id,
            if is_static { BodyKind::Static } else { BodyKind::Method(class) },
            &method.parameters,
            |analyzer| {
                let Some(body) = &method.body else { return analyzer.define_abstract(class, id, method) };
                if is_static {
                    analyzer.initialize(class, span);
                }
                match method.modifiers.is_synchronized {
                    true => analyzer.synchronized(&body.statements, span),
                    false => analyzer.statements(&body.statements),
                }
                analyzer.end_function(body.span);
            },
        );
    }

    /// Gives a method without a body one. In a class, that throws. In an interface, it runs only when a lambda stands for
    /// the interface: it calls that lambda, and converts the result to the method's result type.
    fn define_abstract(&mut self, class: ClassId, id: FunctionId, method: &ast::Function) {
        let (span, header) = (Span::NONE, &self.known.class(class).header);
        if !header.is_interface || method.modifiers.is_static {
            if !method.modifiers.is_abstract {
                self.not_java(error("this method needs a body", method.name.span, "it is not `abstract`"));
            }
            let name = vec![self.constant(method.name.text.as_str(), Type::string(), span)];
            let failure = self.intrinsic(&intrinsics::ABSTRACT, name, Type::Void, span);
            return self.emit(StatementKind::Expression(failure), span);
        }
        let this = vec![self.this(class, span)];
        let function = self.intrinsic(&intrinsics::UNWRAP, this, Type::Unknown, span);
        let arguments = self.own_parameters(&method.parameters).into_iter().map(|it| self.variable(it, span)).collect();
        let value = self.call_node(Callee::Value(function), arguments, Type::Unknown, span);
        let result = self.known.function(id).signature.result.clone();
        self.store(value, &result, span);
        self.emit(StatementKind::Return(Some(value)), span);
    }

    /// It returns `this`, so that it can follow a superclass's constructor in one expression.
    fn define_instance_initializer(&mut self, class: ClassId, members: &[Member]) {
        let Some(id) = self.known.class(class).instance_initializer else { return };
        self.define(id, BodyKind::Method(class), &[], |analyzer| {
            analyzer.initializers(class, members, false, |analyzer, name| {
                let field = analyzer.own_field(class, class, name).and_then(|field| analyzer.load(field, name.span));
                Some(analyzer.recover(field, name.span))
            });
            let this = analyzer.this(class, Span::NONE);
            analyzer.emit(StatementKind::Return(Some(this)), Span::NONE);
        });
    }

    fn define_static_initializer(&mut self, class: ClassId, kind: &TypeDeclarationKind, members: &[Member]) {
        let Some((_, id)) = self.known.class(class).static_initializer else { return };
        if let TypeDeclarationKind::Enum(_) = kind {
            self.define_enum_methods(class);
        }
        self.define(id, BodyKind::Static, &[], |analyzer| {
            analyzer.open.is_initializer = true;
            if let Some(ClassRef::Script(parent)) = analyzer.known.class(class).superclass {
                analyzer.initialize(parent, Span::NONE);
            }
            let mut statics: Vec<_> = analyzer.known.class(class).statics.values().copied().collect();
            statics.sort_unstable();
            for global in statics {
                let info = analyzer.known.global(global);
                if let (Some(primitive), None) = (info.ty.primitive(), &info.constant) {
                    let default = analyzer.constant(analyzer.stored(primitive).value(0), info.ty.clone(), Span::NONE);
                    analyzer.set_static(global, default);
                }
            }
            if let TypeDeclarationKind::Enum(constants) = kind {
                analyzer.create_constants(class, constants);
            }
            analyzer.initializers(class, members, true, |analyzer, name| {
                let global = *analyzer.known.class(class).statics.get(&name.text)?;
                let variable =
                    analyzer.known.global(global).constant.is_none().then(|| analyzer.variable_of(global))?;
                Some(analyzer.variable(variable, name.span))
            });
        });
    }

    pub(super) fn set_static(&mut self, global: GlobalId, value: ExpressionId) {
        let variable = self.variable_of(global);
        let place = self.variable(variable, Span::NONE);
        self.set(place, value, Span::NONE);
    }

    fn set(&mut self, place: ExpressionId, value: ExpressionId, span: Span) {
        let assignment = self.assignment(place, value, Conversion::Assign, false, span);
        let assignment = self.recover(assignment, span);
        self.emit(StatementKind::Expression(assignment), span);
    }

    /// The static or the instance initializers of fields, and the blocks between them, in order.
    fn initializers(
        &mut self,
        class: ClassId,
        members: &[Member],
        of_statics: bool,
        place: impl Fn(&mut Self, &ast::Name) -> Option<ExpressionId>,
    ) {
        self.open.is_initializer = true;
        let is_interface = self.known.class(class).header.is_interface;
        for member in members {
            match member {
                Member::Initializer { is_static, body } if *is_static == of_statics => {
                    let block = self.scoped_block(&body.statements);
                    self.emit(StatementKind::Block(block), body.span);
                }
                Member::Fields(fields) if (fields.modifiers.is_static || is_interface) == of_statics => {
                    for (field, written) in fields.variables.iter().filter_map(|it| Some((it, it.value.as_ref()?))) {
                        let Some(place) = place(self, &field.name) else { continue };
                        let ty = self.ty(place);
                        let value = self.scoped(|analyzer| analyzer.expression(written, &ty));
                        self.store(value, &ty, written.span);
                        if !matches!(self.tree[place].kind, ExpressionKind::Invalid) {
                            self.set(place, value, field.name.span);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Runs the static initializers of a class and of those that it extends, if they have not run yet.
    pub(super) fn initialize(&mut self, class: ClassId, span: Span) {
        let parent = |it: &ClassId| {
            if let Some(ClassRef::Script(parent)) = self.known.class(*it).superclass { Some(parent) } else { None }
        };
        let nearest =
            std::iter::successors(Some(class), parent).find(|it| self.known.class(*it).static_initializer.is_some());
        if let Some(class) = nearest {
            self.emit(StatementKind::Initialize(class), span);
        }
    }
}
