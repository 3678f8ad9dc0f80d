//! `head.a.b(c)[d]`, whose first parts may name a package or a class.

use crate::analyze::calls::{Arguments, Site};
use crate::analyze::tree::{Callee, Captured, ExpressionId, ExpressionKind, FieldName, VariableId};
use crate::analyze::types::{ClassRef, Type, is_library_root};
use crate::analyze::{Analyzer, ClassId, Result, error};
use crate::source::{Diagnostic, Span, suggest};
use crate::syntax::ast::{self, Expression, Link, LinkKind, Name};
use crate::syntax::with_stack;
use crate::value::{ClassKind, Effects, Role};

/// What the part of a chain so far stands for.
pub enum Subject {
    Value(ExpressionId),
    /// It is not read until it is known not to be the target of an assignment.
    Variable(VariableId, Span),
    /// `this`, of this class.
    This(ClassId),
    /// `super`, in this class. With `Face.super`, the interface.
    Super(ClassId, Option<ClassRef>),
    /// `this` outside any class, through which a compact source file reaches its own members.
    Script,
    Type(Type),
    ArrayType(ast::Type),
    TypeParameter(Type),
    Package(Vec<Name>),
}

impl Analyzer<'_> {
    pub(super) fn subject(&mut self, expression: &Expression, hint: &Type, is_head: bool) -> Result<Subject> {
        match &expression.kind {
            ast::ExpressionKind::Name(name) => self.name(name, is_head),
            ast::ExpressionKind::Chain { head, links } => Ok(with_stack(|| self.chain(head, links, hint))),
            ast::ExpressionKind::This(None) => {
                let this = self.scopes.iter().rev().find_map(|scope| match scope.initialized {
                    Some(id) => Some(Subject::Variable(id, expression.span)),
                    None => scope.class.map(Subject::This),
                });
                Ok(this.unwrap_or(Subject::Script))
            }
            ast::ExpressionKind::This(Some(name)) => match self.find_type(&name.text) {
                Some(ClassRef::Script(class)) => Ok(Subject::This(class)),
                _ => Err(self.unknown_name(name)),
            },
            ast::ExpressionKind::Super(face) => {
                let outside = || error("there is no `super` outside a class", expression.span, "used here");
                let class = self.current_class().ok_or_else(outside)?;
                let face = face.as_ref().map(|name| self.find_type(&name.text).ok_or_else(|| self.unknown_name(name)));
                Ok(match face.transpose()? {
                    Some(ClassRef::Script(outer))
                        if self.enclosing_classes().any(|it| it == outer)
                            && !self.known.class(outer).header.is_interface =>
                    {
                        Subject::Super(outer, None)
                    }
                    face => Subject::Super(class, face),
                })
            }
            ast::ExpressionKind::Type(written) if written.dimensions > 0 => Ok(Subject::ArrayType((**written).clone())),
            ast::ExpressionKind::Type(written) => {
                self.written_class(written).map(|_| Subject::Type(self.declared(Some(written))))
            }
            _ => Ok(Subject::Value(self.expression(expression, hint))),
        }
    }

    fn chain(&mut self, head: &Expression, links: &[Link], hint: &Type) -> Subject {
        let is_qualifier = matches!(links.first(), Some(Link { kind: LinkKind::Field(_), .. }));
        let (mut outcome, mut so_far) = (self.subject(head, &Type::Void, is_qualifier), head.span);
        for (position, link) in links.iter().enumerate() {
            let subject = outcome.unwrap_or_else(|refusal| Subject::Value(self.recover(Err(refusal), so_far)));
            let (hint, whole) = (if position + 1 == links.len() { hint } else { &Type::Void }, head.span.to(link.span));
            if self.is_halted(1) {
                return subject;
            }
            outcome = self.link(subject, link, hint, so_far, whole);
            if let Ok(Subject::Value(id)) = outcome {
                self.tree[id].span = whole;
            }
            so_far = whole;
        }
        outcome.unwrap_or_else(|refusal| Subject::Value(self.recover(Err(refusal), so_far)))
    }

    /// `before` is where the subject stands, and `whole` where it stands with the link.
    fn link(&mut self, subject: Subject, link: &Link, hint: &Type, before: Span, whole: Span) -> Result<Subject> {
        if let LinkKind::Field(name) | LinkKind::Call { name, .. } | LinkKind::MethodReference(name) = &link.kind {
            self.note_member(&subject, name);
        }
        Ok(Subject::Value(match &link.kind {
            LinkKind::Field(name) => return self.field(subject, name, before),
            LinkKind::Call { name, type_arguments, arguments } => {
                let site = Site::new(name, Arguments::Written(arguments), hint, name.span.to(link.span));
                let site = Site { type_arguments: self.type_arguments(type_arguments), ..site };
                self.call_member(subject, before, &site)
            }
            LinkKind::Invoke(arguments) => {
                let (callee, name) =
                    (self.load_or_recover(subject, before), Name { text: "apply".into(), span: link.span });
                self.invoke(callee, &Site::new(&name, Arguments::Written(arguments), hint, link.span))
            }
            LinkKind::Index(key) => {
                let target = self.load_or_recover(subject, before);
                self.index(target, key, whole)
            }
            LinkKind::MethodReference(name) => self.method_reference(subject, name, whole)?,
            LinkKind::New(new) => {
                let outer = self.load_or_recover(subject, before);
                self.instantiate(new, Some(outer), hint, link.span)
            }
            LinkKind::PostStep(step) => self.step(subject, *step, true, whole)?,
        }))
    }

    /// The value of a subject.
    pub(in crate::analyze) fn load(&mut self, subject: Subject, span: Span) -> Result<ExpressionId> {
        let not_a_value = |what: String| Err(error(what, span, "a value is needed here"));
        match subject {
            Subject::Value(value) => Ok(value),
            Subject::Variable(id, span) => self.read_variable(id, span),
            Subject::This(class) | Subject::Super(class, _) => Ok(self.this(class, span)),
            Subject::Script => Err(error("`this` is not a value outside a class", span, "used here")),
            Subject::Type(ty) => not_a_value(format!("`{}` is a class, not a value", self.known.show(&ty))),
            Subject::ArrayType(_) | Subject::TypeParameter(_) => not_a_value("a type is not a value".to_owned()),
            Subject::Package(path) => Err(self.unknown_path(&path, span)),
        }
    }

    pub(in crate::analyze) fn load_or_recover(&mut self, subject: Subject, span: Span) -> ExpressionId {
        let value = self.load(subject, span);
        self.recover(value, span)
    }

    fn unknown_path(&mut self, path: &[Name], span: Span) -> Diagnostic {
        if is_library_root(&path[0].text) { self.unknown_type_path(path, span) } else { self.unknown_name(&path[0]) }
    }

    pub(in crate::analyze) fn this(&mut self, class: ClassId, span: Span) -> ExpressionId {
        if let Some(record) = self.open.record.filter(|it| self.tree[*it].ty.script_class() == Some(class)) {
            return self.variable(record, span);
        }
        self.reach(Captured::This(class), span);
        self.add(ExpressionKind::This(class), self.own_type(class), span)
    }

    fn field(&mut self, subject: Subject, name: &Name, before: Span) -> Result<Subject> {
        match subject {
            Subject::Package(mut path) => {
                path.push(name.clone());
                let is_own = !is_library_root(&path[0].text);
                let found = match path.split_last() {
                    Some((_, package)) if is_own => self.find_in_package(package, &name.text),
                    _ => self.find_qualified_type(&path),
                };
                match found {
                    Some(class) => Ok(Subject::Type(Type::of(class))),
                    None if is_own
                        && self.unit().types.contains_key(&name.text)
                        && self
                            .unit()
                            .package
                            .split('.')
                            .eq(path[..path.len() - 1].iter().map(|it| it.text.as_str())) =>
                    {
                        self.name(name, false)
                    }
                    None if self.may_be_package(&path) => Ok(Subject::Package(path)),
                    None => Err(self.unknown_path(&path, before.to(name.span))),
                }
            }
            Subject::Type(Type::Class(class, _)) => {
                let nested =
                    |analyzer: &Self| analyzer.nested_type(class, &name.text).map(|it| Subject::Type(Type::of(it)));
                self.check_static_access(class, name);
                self.static_field(class, name)
                    .or_else(|| nested(self))
                    .ok_or_else(|| self.unknown_static_field(class, name))
            }
            Subject::Script => match self.top_level_variable(&name.text) {
                Some(id) => Ok(Subject::Variable(id, name.span)),
                None => Err(self.unknown_name(name)),
            },
            Subject::This(class) | Subject::Super(class, _) => {
                let parent = self.known.lineage(class).nth(1).filter(|_| matches!(subject, Subject::Super(..)));
                let owner = parent.unwrap_or(class);
                match self
                    .static_field(ClassRef::Script(owner), name)
                    .filter(|_| !self.inherits_field(owner, &name.text))
                {
                    Some(field) => Ok(field),
                    None => self.own_field(class, owner, name),
                }
            }
            _ => {
                let object = self.load(subject, before)?;
                Ok(self.field_of(object, name))
            }
        }
    }

    fn field_of(&mut self, object: ExpressionId, name: &Name) -> Subject {
        let ty = self.ty(object);
        let mut field = FieldName { name: name.text.clone(), occurrence: None, is_exact: false, span: name.span };
        let classes: Vec<_> = self.known.upper_classes(&ty).iter().filter_map(Type::class).collect();
        let own = if let Some(found) = self.find_field(&ty, &name.text) {
            self.check_access(found.owner, found.modifiers, name);
            field.occurrence = Some(found.occurrence);
            found.ty
        } else if matches!(ty, Type::Array(_)) && name.text == "length" {
            Type::INT
        } else if let Some(shared) =
            classes.iter().filter(|it| matches!(it, ClassRef::Script(_))).find_map(|it| self.static_field(*it, name))
        {
            return shared;
        } else if let Some(ClassRef::Native(class)) =
            ty.class().filter(|it| matches!(it, ClassRef::Native(it) if !it.name.starts_with("java.")))
            && let Some(getter) = self.lines(class, Role::Method, &name.text).iter().find(|it| it.signature.accepts(0))
        {
            self.hosted(&getter.signature.result)
        } else {
            if self.wants_mistakes() && !self.known.is_partly_known(&ty) {
                self.mistake(self.unknown_field(object, name));
            }
            Type::Dynamic
        };
        self.note_field_read(&ty);
        Subject::Value(self.add(ExpressionKind::Field(object, Box::new(field)), own, name.span))
    }

    fn note_field_read(&mut self, object: &Type) {
        if object.script_class().is_some_and(|class| self.known.class(class).kind != ClassKind::Record) {
            self.note_effects(Effects::Reads);
        }
    }

    /// A field of the `this` of an enclosing class, as `owner` sees it, which is that class or its parent.
    pub(in crate::analyze) fn own_field(&mut self, class: ClassId, owner: ClassId, name: &Name) -> Result<Subject> {
        if let Some((_, id)) = self.open.record_fields.iter().find(|(field, _)| *field == name.text) {
            return Ok(Subject::Variable(*id, name.span));
        }
        let ty = self.known.as_class(&self.own_type(class), ClassRef::Script(owner)).unwrap_or_default();
        let Some(found) = self.find_field(&ty, &name.text) else {
            let class = self.known.class(class);
            let help = suggest(&name.text, class.fields.iter().map(|field| field.name.as_str()));
            return Err(Diagnostic {
                help,
                ..error(format!("{} has no field `{}`", class.name, name.text), name.span, "not declared")
            });
        };
        self.check_access(found.owner, found.modifiers, name);
        self.note_field_read(&ty);
        let field = FieldName {
            name: name.text.clone(),
            occurrence: Some(found.occurrence),
            is_exact: found.is_primitive,
            span: name.span,
        };
        let object = self.this(class, name.span);
        Ok(Subject::Value(self.add(ExpressionKind::Field(object, Box::new(field)), found.ty, name.span)))
    }

    pub(in crate::analyze) fn static_field(&mut self, class: ClassRef, name: &Name) -> Option<Subject> {
        if let Some(global) = self.find_static(class, &name.text) {
            return Some(Subject::Variable(self.variable_of(global), name.span));
        }
        let (class, member) = self.find_constant(class, &name.text)?;
        let lines = self.lines(class, Role::Constant, &name.text);
        let ty = lines.first().map_or(Type::Dynamic, |line| self.hosted(&line.signature.result));
        Some(Subject::Value(match ty.primitive().and_then(|primitive| self.library_number(member, primitive)) {
            Some(number) => self.constant(number, ty, name.span),
            None => self.call_node(Callee::Native(member), Vec::new(), ty, name.span),
        }))
    }

    fn unknown_static_field(&self, class: ClassRef, name: &Name) -> Diagnostic {
        let help = if self.static_counts(class, &name.text) != 0 {
            Some(format!("it is a method: write `{}(...)`", name.text))
        } else if class.library_name() == Some("Locale") {
            Some("only English locales are supported, such as `Locale.US`".to_owned())
        } else {
            suggest(&name.text, self.static_field_names(class))
        };
        let message = format!("{} has no static field `{}`", self.simple_name(class), name.text);
        Diagnostic { help, ..error(message, name.span, "not declared") }
    }

    fn index(&mut self, target: ExpressionId, key: &Expression, span: Span) -> ExpressionId {
        let ty = self.ty(target);
        let (key_type, element) = match (ty.bare(), self.known.as_named(&ty, "List"), self.known.as_named(&ty, "Map")) {
            (Type::Array(element), ..) => (Type::INT, (**element).clone()),
            (_, Some(list), _) => (Type::INT, list.argument(0)),
            (.., Some(map)) => (Type::Dynamic, map.argument(1)),
            _ => (Type::Dynamic, Type::Dynamic),
        };
        if !matches!(ty.bare(), Type::Array(_)) && !self.known.is_partly_known(&ty) {
            let unindexed = error(format!("{} is not an array", self.known.a(&ty)), span, "indexed here");
            match ty.is("String") {
                true => self.mistake(unindexed.help("write `.charAt(...)`")),
                false => self.not_java(unindexed.help("write `.get(...)`")),
            }
        }
        let key = self.expression(key, &Type::Void);
        self.check(key, &key_type);
        self.note_effects(Effects::Reads);
        self.add(ExpressionKind::Index { target, key }, element, span)
    }
}
