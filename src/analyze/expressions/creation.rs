//! `new`, for objects and arrays.

use crate::analyze::calls::{Arguments, Site, Target};
use crate::analyze::captures::Captor;
use crate::analyze::scopes::Scope;
use crate::analyze::tree::{BodyKind, Callee, ExpressionId, ExpressionKind, StatementKind};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, Result, error, no_such_call, unsupported};
use crate::library::{intrinsics, lang};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Name};
use crate::value::{ClassKind, ElementType, Member, NativeClass, Role};

impl Analyzer<'_> {
    /// `new T(arguments)`, or `outer.new T(arguments)`.
    pub(super) fn instantiate(
        &mut self,
        new: &ast::New,
        outer: Option<ExpressionId>,
        hint: &Type,
        span: Span,
    ) -> ExpressionId {
        let name = Name { text: new.class.simple_name().unwrap_or_default().into(), span: new.class.span };
        let site = Site::new(&name, Arguments::Written(&new.arguments), hint, span);
        let class = match outer {
            Some(outer) => self.inner_class(outer, new),
            None => self.written_class(&new.class).map(|_| self.declared(Some(&new.class))),
        };
        let made = class.and_then(|ty| match (ty.class(), new.body.as_deref()) {
            (_, None) => self.construct(&ty, outer, &site),
            (Some(ClassRef::Native(class)), Some([ast::Member::Initializer { is_static: false, body }]))
                if !std::ptr::eq(class, &lang::OBJECT) && native_constructors(class, span).is_ok() =>
            {
                self.construct(&ty, None, &site).map(|object| self.initialize_in_block(object, body, span))
            }
            (_, Some(members)) => self.anonymous_object(&ty, members, &site, |_, object| object),
        });
        if let (Ok(id), ast::TypeKind::Named { arguments, .. }) = (&made, &new.class.kind)
            && !arguments.is_empty()
        {
            self.exactly_typed.insert(*id);
        }
        self.recover_call(made, &site)
    }

    /// Where the type of `outer` is unknown, the class is found by its name alone.
    fn inner_class(&mut self, outer: ExpressionId, new: &ast::New) -> Result<Type> {
        let name = new.class.simple_name().unwrap_or_default();
        let own = self.tree[outer].ty.class().and_then(|class| self.nested_type(class, name));
        let any =
            || self.known.classes.iter().rev().find_map(|owner| owner.types.get(name).copied().map(ClassRef::Script));
        let absent =
            || error(format!("no class has an inner class `{name}` to create here"), new.class.span, "not declared");
        own.or_else(any).filter(|_| new.body.is_none()).map(Type::of).ok_or_else(absent)
    }

    /// `new ArrayList<>() {{ add(1); }}` overrides nothing, so it needs no class of its own.
    fn initialize_in_block(&mut self, object: ExpressionId, block: &ast::Block, span: Span) -> ExpressionId {
        let ty = self.ty(object);
        let variable = self.hidden_variable(ty.clone());
        let kind = self.with_variable(variable, object, |analyzer| {
            let scope = Scope { initialized: Some(variable), ..Scope::default() };
            analyzer.within(scope, |it| it.scoped(|it| it.statements(&block.statements)));
            analyzer.variable(variable, span)
        });
        self.add(kind, ty, span)
    }

    /// An expression that gives a new variable a value, and then gives what `rest` does.
    pub(super) fn with_variable(
        &mut self,
        variable: crate::analyze::tree::VariableId,
        value: ExpressionId,
        rest: impl FnOnce(&mut Self) -> ExpressionId,
    ) -> ExpressionKind {
        let (label, span) = (self.new_label(), self.tree[value].span);
        let block = self.block(|analyzer| {
            analyzer.emit(StatementKind::Declare(variable, value), span);
            let result = rest(analyzer);
            analyzer.emit(StatementKind::Yield(label, result), span);
        });
        ExpressionKind::Yielding(label, block)
    }

    /// Creates an instance of a class, whose type arguments are inferred unless `ty` has them.
    pub(in crate::analyze) fn construct(
        &mut self,
        ty: &Type,
        outer: Option<ExpressionId>,
        site: &Site,
    ) -> Result<ExpressionId> {
        if let Some(all) = self.finished_arguments(site, |it, count| !it.constructors(ty, count).is_empty()) {
            return self.construct(ty, outer, &site.with(&all));
        }
        match ty.class() {
            Some(ClassRef::Script(class)) => {
                self.require_creatable(class, site.span)?;
                if outer.is_none() {
                    self.require_outer_instance(class, site.span);
                }
                let is_record = self.known.class(class).kind == ClassKind::Record;
                let object = (!is_record).then(|| self.allocate(class, outer, site.span));
                self.call_constructor(ty, object, site)
            }
            Some(ClassRef::Exception(class)) => {
                let constructor = self.constant(intrinsics::exception_constructor(class), Type::Dynamic, site.span);
                let arguments = self.plain_arguments(site);
                Ok(self.call_node(Callee::Value(constructor), arguments, ty.clone(), site.span))
            }
            Some(ClassRef::Native(class)) => self.construct_native(class, ty, site),
            None => Err(error("a class is needed here", site.name.span, "not a class")),
        }
    }

    pub(in crate::analyze) fn construct_native(
        &mut self,
        class: &'static NativeClass,
        ty: &Type,
        site: &Site,
    ) -> Result<ExpressionId> {
        let (constructors, count) = (native_constructors(class, site.name.span)?, site.arguments.len());
        let Some(constructor) = constructors.iter().find(|constructor| constructor.accepts(count)) else {
            let name = Name { text: format!("new {}", class.simple_name()).into(), span: site.name.span };
            let signature = |it: &&Member| (name.text.as_str(), it.signature().replacen(it.name, &name.text, 1));
            return Err(no_such_call(
                class.simple_name(),
                &name,
                count,
                &Vec::from_iter(constructors.iter().map(signature)),
            ));
        };
        let resolved = self.resolve(self.constructors(ty, count), site);
        let id = self.library_call(Callee::Native(constructor), None, resolved, site);
        if self.tree[id].ty.is_open() {
            self.tree[id].ty = ty.clone();
        }
        Ok(id)
    }

    /// Runs a constructor of a script's class on `object`. A record's makes the record itself.
    pub(in crate::analyze) fn call_constructor(
        &mut self,
        ty: &Type,
        object: Option<ExpressionId>,
        site: &Site,
    ) -> Result<ExpressionId> {
        let Some(class) = ty.script_class() else {
            return Err(error("a class is needed here", site.span, "not a class"));
        };
        let (info, count) = (self.known.class(class), site.arguments.len());
        let (group, is_plain) = (info.constructors, info.is_plain_record && info.static_initializer.is_none());
        if !self.known.accepts(group, count) {
            let name = Name { text: info.simple_name.as_str().into(), span: site.span };
            return Err(no_such_call("the class", &name, count, &Vec::from_iter(self.known.signatures(group))));
        }
        let resolved = self.resolve(self.constructors(ty, count), site);
        let result = if resolved.result.is_open() { ty.clone() } else { resolved.result };
        if let Some(Target::Function(chosen)) = resolved.target {
            self.check_access(class, self.known.function(chosen).modifiers, site.name);
        }
        if is_plain {
            for (position, argument) in resolved.arguments.iter().enumerate() {
                let field = self.known.class(class).fields[position].clone();
                if let Some(primitive) = field.primitive.filter(|_| !self.is_java()) {
                    self.convert(*argument, primitive, crate::value::Conversion::Assign, field.ty, site.span);
                } else if let Some(interface) = self.adopting_interface(&field.ty) {
                    self.adopt(*argument, interface, &field.ty);
                }
            }
            return Ok(self.add(ExpressionKind::Record(class, resolved.arguments), result, site.span));
        }
        let arguments = object.into_iter().chain(resolved.arguments).collect();
        Ok(self.call_node(Callee::Function(group, resolved.chosen), arguments, result, site.span))
    }

    /// A new object, which holds the variables that its class captures.
    pub(in crate::analyze) fn allocate(
        &mut self,
        class: ClassId,
        outer: Option<ExpressionId>,
        span: Span,
    ) -> ExpressionId {
        if outer.is_none() {
            self.use_class(class, span);
        }
        self.add(ExpressionKind::Allocate { class, outer }, Type::script(class), span)
    }

    /// Java gives every inner class an outer instance, though leat keeps one only for a class that uses it.
    pub(super) fn require_outer_instance(&mut self, class: ClassId, span: Span) {
        let info = self.known.class(class);
        let bodies = std::iter::successors(Some(self.open.id), |it| self.tree[*it].parent);
        let kind = bodies.map(|it| self.tree[it].kind).find(|it| *it != BodyKind::Lambda);
        let is_static = kind == Some(BodyKind::Static) && !self.open.is_initializer;
        if info.may_capture && info.member_of.is_some() && is_static && self.current_class().is_some() {
            let message = format!("the inner class `{}` needs an instance of its outer class", info.simple_name);
            let help = format!("declare it as `static class {}`", info.simple_name);
            self.not_java(error(message, span, "static code has none").help(help));
        }
    }

    pub(super) fn use_class(&mut self, class: ClassId, span: Span) {
        let capturing: Vec<_> = self.known.lineage(class).filter(|it| self.known.class(*it).may_capture).collect();
        capturing.into_iter().for_each(|class| self.use_captor(Captor::Class(class), span));
    }

    pub(super) fn require_creatable(&self, class: ClassId, span: Span) -> Result<()> {
        let class = self.known.class(class);
        let refuse = |message: String| error(message, span, "cannot be created");
        match class.kind {
            ClassKind::Enum => Err(refuse(format!("the enum `{}` has only its constants", class.simple_name))),
            ClassKind::Interface => Err(refuse(format!("`{}` is an interface", class.simple_name))
                .help("write a lambda, or a class that implements it")),
            _ if class.header.is_abstract && self.is_java() => {
                Err(refuse(format!("`{}` is abstract", class.simple_name)).help("create one of its subclasses"))
            }
            _ => Ok(()),
        }
    }

    /// `new int[2][3]`.
    pub(super) fn sized_array(&mut self, written: &ast::Type, lengths: &[Expression], span: Span) -> ExpressionId {
        let dimensions = lengths.iter().enumerate().map(|(depth, length)| {
            let length = self.expression(length, &Type::Void);
            self.check(length, &Type::INT);
            (self.element_type(written, depth + 1), length)
        });
        let (dimensions, ty) = (dimensions.collect(), self.declared(Some(written)));
        self.check_generic_array(&ty, span);
        self.add(ExpressionKind::SizedArray(dimensions), ty, span)
    }

    fn check_generic_array(&mut self, mut ty: &Type, span: Span) {
        while let Type::Array(element) = ty {
            ty = element;
        }
        let is_generic = match ty {
            Type::Class(_, arguments) => arguments.iter().any(|it| *it != Type::Unknown),
            other => matches!(other, Type::Parameter(_)),
        };
        if is_generic {
            let generic =
                error(format!("Java cannot create an array of `{}`", self.known.show(ty)), span, "a generic type");
            self.not_java(generic.help("use a `List`"));
        }
    }

    /// `new int[] {1, 2}`.
    pub(super) fn array(&mut self, written: Option<&ast::Type>, elements: &[Expression], span: Span) -> ExpressionId {
        if written.is_none() {
            self.not_java(
                error("`{ ... }` needs an array type", span, "has none")
                    .help("write `new int[] { ... }`, with its type"),
            );
        }
        let ty = written.map_or(Type::Dynamic.array(), |written| self.declared(Some(written)));
        let wanted = self.element_of(&ty).unwrap_or_default();
        let elements = elements.iter().map(|element| {
            let id = self.expression(element, &wanted);
            self.assign_to(id, &wanted);
            id
        });
        let elements = elements.collect();
        let element =
            written.map_or_else(|| ElementType::Named("Object".into()), |written| self.element_type(written, 1));
        self.add(ExpressionKind::Array(element, elements), ty, span)
    }
}

pub fn native_constructors(class: &NativeClass, span: Span) -> Result<Vec<&'static Member>> {
    let constructors: Vec<_> = class.own_members().filter(|member| member.role == Role::Constructor).collect();
    if !constructors.is_empty() {
        return Ok(constructors);
    }
    let name = class.simple_name();
    let mut diagnostic = error(format!("`{name}` has no constructor"), span, "cannot be created with `new`");
    let factory = class.own_members().find(|it| it.role == Role::Static && it.name == "of");
    diagnostic.help = factory.map(|_| format!("use `{name}.of(...)`"));
    Err(unsupported::refusal(&[name], span).unwrap_or(diagnostic))
}
