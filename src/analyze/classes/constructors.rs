//! Constructors. A class's takes the new object first; a record's makes the record last. Both return it.

use crate::analyze::calls::{Arguments, Site};
use crate::analyze::functions::Returns;
use crate::analyze::tree::{BodyKind, Callee, ExpressionId, ExpressionKind, StatementKind, VariableId};
use crate::analyze::types::{ClassRef, Inference, Type};
use crate::analyze::{Analyzer, ClassId, ClassInfo, FunctionId, Result, error};
use crate::library::{collections, intrinsics};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Member, Name, Statement, TypeDeclarationKind};
use crate::value::ClassKind;

impl Analyzer<'_> {
    pub(super) fn define_constructors(&mut self, class: ClassId, kind: &TypeDeclarationKind, members: &[Member]) {
        let ClassInfo { constructors, span, .. } = *self.known.class(class);
        let (mut compact, blanks): (&[Statement], _) = (&[], super::rules::blank_finals(members));
        for member in members {
            match member {
                Member::Constructor(ast::Function { name, parameters, body, .. }) => {
                    let statements = body.as_ref().map_or(&[][..], |body| &body.statements);
                    if let Some(id) = self.declared_at(constructors, parameters, name.span) {
                        self.define_constructor(class, id, parameters, statements, false, &blanks);
                    }
                }
                Member::CompactConstructor { body, .. } => compact = &body.statements,
                _ => {}
            }
        }
        let implicit = if let TypeDeclarationKind::Record(components) = kind { &components[..] } else { &[] };
        if let Some(id) = self.declared_at(constructors, implicit, span) {
            self.define_constructor(class, id, implicit, compact, true, &blanks);
        }
    }

    /// With `is_implicit`, the parameters are not written, and a record's become its fields. `blanks`
    /// are the final fields that only a constructor can give a value.
    fn define_constructor(
        &mut self,
        class: ClassId,
        id: FunctionId,
        parameters: &[ast::Parameter],
        statements: &[Statement],
        is_implicit: bool,
        blanks: &[&Name],
    ) {
        let (info, span) = (self.known.class(class), self.known.function(id).span);
        let (is_record, is_anonymous) = (info.kind == ClassKind::Record, info.simple_name.is_empty());
        let delegates = statements
            .iter()
            .any(|it| matches!(it.kind, ast::StatementKind::ThisCall(_) | ast::StatementKind::SuperCall(_)));
        self.define(id, if is_record { BodyKind::Static } else { BodyKind::Method(class) }, parameters, |analyzer| {
            (analyzer.open.returns, analyzer.open.is_initializer) = (Returns::Constructed(class), true);
            analyzer.initialize(class, span);
            if is_record && delegates {
                let (record, null) = (
                    analyzer.hidden_variable(analyzer.own_type(class)),
                    analyzer.constant(None::<bool>, Type::Null, span),
                );
                analyzer.emit(StatementKind::Declare(record, null), span);
                analyzer.open.record = Some(record);
            } else if is_record {
                analyzer.declare_record_fields(class, is_implicit.then_some(parameters));
            } else if is_anonymous {
                // `new` has run the superclass's constructor, with its own arguments.
                analyzer.initialize_instance(class, span);
            } else if !delegates {
                analyzer.super_call(&[], span).unwrap_or_else(|refusal| analyzer.refuse(refusal));
            }
            analyzer.statements(statements);
            if !is_record && !statements.iter().any(|it| matches!(it.kind, ast::StatementKind::ThisCall(_))) {
                analyzer.require_assigned(blanks, (!is_implicit).then_some(span));
            }
            let made = analyzer.constructed(class, span);
            analyzer.emit(StatementKind::Return(Some(made)), span);
        });
    }

    /// The variables of the open body's parameters.
    pub(super) fn own_parameters(&self, parameters: &[ast::Parameter]) -> Vec<VariableId> {
        parameters.iter().filter_map(|it| self.scopes.last()?.variables.get(&it.name.text).copied()).collect()
    }

    fn declare_record_fields(&mut self, class: ClassId, parameters: Option<&[ast::Parameter]>) {
        let given = parameters.map(|it| self.own_parameters(it)).unwrap_or_default();
        for (position, field) in self.known.class(class).fields.clone().into_iter().enumerate() {
            let id = given.get(position).copied().unwrap_or_else(|| {
                let id = self.hidden_variable(field.ty.clone());
                (self.tree[id].name, self.tree[id].is_typed) = (field.name.clone(), true);
                let default = self.constant(field.primitive.map(|it| it.value(0)), field.ty, Span::NONE);
                self.emit(StatementKind::Declare(id, default), Span::NONE);
                id
            });
            self.open.record_fields.push((field.name, id));
        }
    }

    /// What a constructor returns.
    pub(in crate::analyze) fn constructed(&mut self, class: ClassId, span: Span) -> ExpressionId {
        if self.known.class(class).kind != ClassKind::Record || self.open.record.is_some() {
            return self.this(class, span);
        }
        let fields = self.open.record_fields.clone().into_iter().map(|(_, id)| self.variable(id, span)).collect();
        self.add(ExpressionKind::Record(class, fields), self.own_type(class), span)
    }

    /// `this(arguments);`
    pub(in crate::analyze) fn this_call(&mut self, arguments: &[Expression], span: Span) -> Result<()> {
        let (class, name) = (self.class_under_construction(span)?, Name { text: "this".into(), span });
        let (site, ty) = (Site::new(&name, Arguments::Written(arguments), &Type::Void, span), self.own_type(class));
        let call = match self.open.record {
            Some(record) => {
                let (place, value) = (self.variable(record, span), self.call_constructor(&ty, None, &site)?);
                self.tree[record].is_assigned = true;
                let conversion = crate::value::Conversion::Assign;
                self.add(ExpressionKind::Assign { place, value, conversion, gives_old: false }, ty, span)
            }
            None => {
                let this = self.this(class, span);
                self.call_constructor(&ty, Some(this), &site)?
            }
        };
        self.emit(StatementKind::Expression(call), span);
        Ok(())
    }

    /// `super(arguments);`, and then the initializers of the fields.
    pub(in crate::analyze) fn super_call(&mut self, arguments: &[Expression], span: Span) -> Result<()> {
        let (class, name) = (self.class_under_construction(span)?, Name { text: "super".into(), span });
        if self.known.class(class).kind == ClassKind::Record {
            return Err(error("a record's constructor cannot call `super`", span, "called here"));
        }
        let this = self.this(class, span);
        let call = self.call_super(class, this, &Site::new(&name, Arguments::Written(arguments), &Type::Void, span))?;
        if call != this {
            self.emit(StatementKind::Expression(call), span);
        }
        self.initialize_instance(class, span);
        Ok(())
    }

    /// Runs the constructor of the superclass of `class` on `object`, and gives the object.
    fn call_super(&mut self, class: ClassId, object: ExpressionId, site: &Site) -> Result<ExpressionId> {
        let initialize = match self.known.class(class).superclass {
            Some(parent @ ClassRef::Script(_)) => {
                let ty = self.known.as_class(&self.own_type(class), parent).unwrap_or_else(|| Type::of(parent));
                return self.call_constructor(&ty, Some(object), site);
            }
            Some(above @ ClassRef::Native(parent)) if collections::is_extensible(parent) => {
                if self.known.header(above).is_abstract {
                    return Ok(object);
                }
                let ty = self.known.as_class(&self.own_type(class), above).unwrap_or_else(|| Type::of(above));
                let base = self.construct_native(parent, &ty, site)?;
                if let ExpressionKind::Call(call) = &self.tree[base].kind
                    && let (Some(constructor), &[source]) = (call.member, &call.arguments[..])
                    && self.known.as_named(&ty, "Set").is_some()
                {
                    let fill = self.constant(intrinsics::set_filler(constructor), Type::Dynamic, site.span);
                    return Ok(self.call_node(
                        Callee::Value(fill),
                        vec![object, source],
                        Type::script(class),
                        site.span,
                    ));
                }
                return Ok(self.intrinsic(&intrinsics::SET_BASE, vec![object, base], Type::script(class), site.span));
            }
            Some(ClassRef::Exception(_)) => &intrinsics::INITIALIZE_EXCEPTION,
            Some(ClassRef::Native(_)) if site.arguments.len() == intrinsics::SPLITERATOR_FIELDS.len() => {
                &intrinsics::INITIALIZE_SPLITERATOR
            }
            Some(ClassRef::Native(_)) => {
                let message = "`AbstractSpliterator` needs an estimated size and characteristics";
                return Err(error(message, site.span, "pass both to `super`"));
            }
            None if let Arguments::Written([first, ..]) = site.arguments => {
                return Err(error("there is no superclass to take these arguments", first.span, "passed here"));
            }
            None => return Ok(object),
        };
        let arguments = [vec![object], self.plain_arguments(site)].concat();
        Ok(self.intrinsic(initialize, arguments, Type::script(class), site.span))
    }

    fn initialize_instance(&mut self, class: ClassId, span: Span) {
        if let Some(id) = self.known.class(class).instance_initializer {
            let this = vec![self.this(class, span)];
            let call = self.call_node(Callee::Function(self.known.function(id).group, None), this, Type::Void, span);
            self.emit(StatementKind::Expression(call), span);
        }
    }

    fn class_under_construction(&self, span: Span) -> Result<ClassId> {
        match self.open.returns {
            Returns::Constructed(class) => Ok(class),
            _ => Err(error("only a constructor can call `this(...)` or `super(...)`", span, "called here")),
        }
    }

    /// `new Base(arguments) { members }`, or an enum constant with a body. `prepare` runs before the constructors.
    pub(in crate::analyze) fn anonymous_object(
        &mut self,
        base: &Type,
        members: &[Member],
        site: &Site,
        prepare: impl FnOnce(&mut Self, ExpressionId) -> ExpressionId,
    ) -> Result<ExpressionId> {
        let (outer, span) = (self.current_class(), site.span);
        let prefix = outer.map_or_else(String::new, |outer| self.known.class(outer).name.clone());
        let number = self.known.anonymous_classes.entry(prefix.clone()).or_default();
        *number += 1;
        let info = ClassInfo { name: format!("{prefix}${number}"), span, may_capture: true, ..ClassInfo::default() };
        let base = self.with_wanted_arguments(base, site.hint);
        let (class, based) = self.declaring(|analyzer| {
            let class = analyzer.new_class(info, outer, members);
            let based = analyzer.base_anonymous(class, base, span);
            analyzer.add_primitive_spliterator(class, &site.name.text, span);
            analyzer.find_nested_supertypes(class, members);
            analyzer.declare_members(class, &TypeDeclarationKind::Class, members);
            (class, based)
        });
        based?;
        self.define_class(class, &TypeDeclarationKind::Class, members);
        let object = self.allocate(class, None, span);
        let object = prepare(self, object);
        let object = self.call_super(class, object, site)?;
        let own = Callee::Function(self.known.class(class).constructors, None);
        Ok(self.call_node(own, vec![object], Type::script(class), span))
    }

    /// The type arguments that `<>` stands for, as far as the wanted type tells them.
    fn with_wanted_arguments(&self, base: &Type, hint: &Type) -> Type {
        let Type::Class(class, arguments) = base else { return base.clone() };
        let count = self.known.header(*class).parameters.len();
        if !arguments.is_empty() {
            return base.clone();
        }
        let (mut inference, pattern) =
            (Inference::new(vec![Type::Unknown; count]), Type::Class(*class, (0..count).map(Type::Variable).collect()));
        inference.want(self, &pattern, hint);
        inference.solve(self, &pattern)
    }
}
