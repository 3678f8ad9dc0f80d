//! Calls: what a name or a receiver offers, which of those the arguments choose, and the node that results.

mod candidates;
mod generics;
mod methods;
mod ranking;
mod resolution;

pub use candidates::{Candidate, Target};
pub use resolution::Resolved;

use super::captures::Captor;
use super::expressions::Subject;
use super::names::Called;
use super::tree::{Call, Callee, ExpressionId, ExpressionKind};
use super::types::{ClassRef, Primitive, Type};
use super::{Analyzer, GroupId, Result, error, no_such_call};
use crate::library::omitted;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expression, Name};
use crate::value::{Conversion, Member, Role, Value};

/// One call in the text, apart from its receiver.
pub struct Site<'a> {
    pub name: &'a Name,
    pub arguments: Arguments<'a>,
    pub type_arguments: Vec<Type>,
    /// The type that its result should have.
    pub hint: &'a Type,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Arguments<'a> {
    Written(&'a [Expression]),
    /// Those that a method reference hands on.
    Ready(&'a [ExpressionId]),
}

impl<'a> Site<'a> {
    pub fn new(name: &'a Name, arguments: Arguments<'a>, hint: &'a Type, span: Span) -> Self {
        Site { name, arguments, type_arguments: Vec::new(), hint, span }
    }

    /// The same call with other arguments.
    pub fn with(&self, arguments: &'a [Expression]) -> Self {
        Site { arguments: Arguments::Written(arguments), type_arguments: self.type_arguments.clone(), ..*self }
    }
}

impl Arguments<'_> {
    pub fn len(self) -> usize {
        match self {
            Arguments::Written(written) => written.len(),
            Arguments::Ready(ready) => ready.len(),
        }
    }
}

impl Analyzer<'_> {
    /// `name(arguments)`.
    pub(super) fn call(&mut self, site: &Site) -> ExpressionId {
        self.note_name(site.name);
        if let Some(all) = self.finished_arguments(site, |it, count| it.find_called(site.name, count).is_ok()) {
            return self.call(&site.with(&all));
        }
        let made = self.find_called(site.name, site.arguments.len()).and_then(|called| match called {
            Called::Function(group) => {
                self.use_captor(Captor::Function(group), site.span);
                Ok(self.call_group(group, site))
            }
            Called::Method(class) => Ok(self.call_own(class, site.span, site)),
            Called::Initialized(id) => Ok(self.call_member(Subject::Variable(id, site.name.span), site.span, site)),
            Called::Static(class) => self.call_static(class, site),
            Called::Host(function) => Ok(self.call_host(function, site)),
            Called::Variable => {
                let variable = self.name(site.name, false)?;
                let callee = self.load(variable, site.name.span)?;
                Ok(self.invoke(callee, site))
            }
        });
        self.recover_call(made, site)
    }

    /// `subject.name(arguments)`. `before` is where the subject stands.
    pub(super) fn call_member(&mut self, subject: Subject, before: Span, site: &Site) -> ExpressionId {
        if let Some(all) = self.finished_arguments(site, |it, count| it.has_member(&subject, &site.name.text, count)) {
            return self.call_member(subject, before, &site.with(&all));
        }
        let made = match subject {
            Subject::Type(Type::Class(class, _)) => self.call_static(class, site),
            Subject::Script => Ok(self.call(site)),
            Subject::This(class) => Ok(self.call_own(class, before, site)),
            Subject::Super(class, face) => self.call_inherited(class, face, before, site),
            _ => self.load(subject, before).map(|receiver| self.call_method(receiver, site)),
        };
        self.recover_call(made, site)
    }

    /// Whether `subject.name(...)` takes this many arguments in this dialect.
    fn has_member(&self, subject: &Subject, name: &str, count: usize) -> bool {
        let of_value = |ty: &Type| [self.methods(ty, name, count), self.borrowed_methods(ty, name, count)].concat();
        let candidates = match subject {
            Subject::Type(Type::Class(class, _)) => self.statics(*class, name, count),
            Subject::Value(id) => of_value(&self.tree[*id].ty),
            Subject::Variable(id, _) => of_value(&self.tree[*id].ty),
            Subject::This(class) | Subject::Super(class, _) => of_value(&self.own_type(*class)),
            _ => Vec::new(),
        };
        candidates.iter().any(|it| it.is_java || !self.is_java())
    }

    /// The call, or an invalid node in its place. The arguments of one that is refused are still read.
    pub(super) fn recover_call(&mut self, made: Result<ExpressionId>, site: &Site) -> ExpressionId {
        if made.is_err() {
            self.plain_arguments(site);
        }
        self.recover(made, site.span)
    }

    /// The arguments of a call of which no types are known.
    pub(super) fn plain_arguments(&mut self, site: &Site) -> Vec<ExpressionId> {
        match site.arguments {
            Arguments::Written(written) => written.iter().map(|it| self.expression(it, &Type::Dynamic)).collect(),
            Arguments::Ready(ready) => ready.to_vec(),
        }
    }

    pub(super) fn call_group(&mut self, group: GroupId, site: &Site) -> ExpressionId {
        let resolved = self.resolve(self.overloads(group, site.arguments.len()), site);
        self.call_node(Callee::Function(group, resolved.chosen), resolved.arguments, resolved.result, site.span)
    }

    fn call_static(&mut self, class: ClassRef, site: &Site) -> Result<ExpressionId> {
        let (name, count) = (site.name.text.as_str(), site.arguments.len());
        if let ClassRef::Native(native) = class
            && let Some(member) = native.find(Role::Static, name, count)
        {
            let resolved = self.resolve(self.statics(class, name, count), site);
            return Ok(self.library_call(Callee::Native(member), None, resolved, site));
        }
        let group = self.find_static_method(class, name, count);
        let group = group.ok_or_else(|| self.unknown_static_method(class, site.name, count))?;
        let resolved = self.resolve(self.statics(class, name, count), site);
        Ok(self.static_call(group, resolved, site))
    }

    /// A call of the static method that was resolved, which may be one that the class of `group` inherits.
    fn static_call(&mut self, mut group: GroupId, resolved: Resolved, site: &Site) -> ExpressionId {
        if let Some(Target::Function(id)) = resolved.target {
            group = self.known.function(id).group;
            self.check_method_access(id, site.name);
        }
        self.call_node(Callee::Function(group, resolved.chosen), resolved.arguments, resolved.result, site.span)
    }

    fn unknown_static_method(&self, class: ClassRef, name: &Name, count: usize) -> Diagnostic {
        let owner = self.simple_name(class);
        if let (ClassRef::Native(_), Some(reason)) = (class, omitted::reason(owner, &name.text)) {
            return error(format!("`{owner}.{}` is not supported", name.text), name.span, "called here").help(reason);
        }
        let statics = self.static_signatures(class);
        let diagnostic = no_such_call(owner, name, count, &statics);
        if statics.iter().all(|(own, _)| *own != name.text) && self.method_counts(class, &name.text) != 0 {
            let message = format!("`{}` is not a static method of {owner}", name.text);
            return Diagnostic { message, ..diagnostic.help("call it on a value of that class") };
        }
        diagnostic
    }

    fn call_host(&mut self, function: Value, site: &Site) -> ExpressionId {
        let callee = self.constant(function, Type::Dynamic, site.name.span);
        let (name, count) = (site.name.text.as_str(), site.arguments.len());
        let declared = self.has_host_types().then(|| self.environment.signatures(name));
        let declared: Vec<_> = declared.into_iter().flatten().collect();
        let accepting = declared.iter().filter(|it| it.accepts(count));
        let candidates: Vec<_> = accepting.map(|it| self.candidate(Target::Other, it, None)).collect();
        if candidates.is_empty() && !declared.is_empty() {
            let overloads: Vec<_> = declared.iter().map(|it| (name, self.known.show_call(name, it))).collect();
            self.mistake(no_such_call("the host", site.name, count, &overloads));
        }
        let resolved = self.resolve(candidates, site);
        self.note_effects(crate::value::Effects::Any);
        self.call_node(Callee::Value(callee), resolved.arguments, resolved.result, site.span)
    }

    /// Calls a function value.
    pub(super) fn invoke(&mut self, callee: ExpressionId, site: &Site) -> ExpressionId {
        let (ty, count) = (self.ty(callee), site.arguments.len());
        let method = self.known.function_of(&ty).map_or("apply", |(name, _)| name);
        let direct = error("Java cannot call a variable as a function", site.span, "called here");
        self.not_java(direct.help(format!("write `.{method}(...)`")));
        let signature = self.wanted_function(&ty);
        match &signature {
            Some(own) if !own.accepts(count) => {
                let plural = if own.parameters.len() == 1 { "" } else { "s" };
                let message = format!("this function takes {} argument{plural}, not {count}", own.parameters.len());
                self.mistake(error(message, site.span, "called here"));
            }
            None if ty.unboxed().is_some() || ty.is("String") => {
                self.mistake(error(format!("{} is not a function", self.known.a(&ty)), site.span, "called here"));
            }
            _ => {}
        }
        let candidate = signature.filter(|it| it.accepts(count)).map(|it| self.candidate(Target::Other, &it, None));
        let resolved = self.resolve(Vec::from_iter(candidate), site);
        self.call_node(Callee::Value(callee), resolved.arguments, resolved.result, site.span)
    }

    /// A call of the library. Its members choose among overloads by the tags of their arguments, so where no
    /// argument shows that the result is a `long` or a `float`, it is given that tag here.
    pub(super) fn library_call(
        &mut self,
        callee: Callee,
        receiver: Option<ExpressionId>,
        resolved: Resolved,
        site: &Site,
    ) -> ExpressionId {
        let arguments: Vec<_> = receiver.into_iter().chain(resolved.arguments).collect();
        let result = resolved.result;
        let is_shown = arguments.iter().any(|it| self.tree[*it].ty.unboxed() == result.primitive());
        let id = self.call_node(callee, arguments, result.clone(), site.span);
        if let (Some(Target::Native(member)), ExpressionKind::Call(call)) = (resolved.target, &mut self.tree[id].kind) {
            call.member = call.member.or(Some(member));
            self.note_effects(member.effects);
            if let Some(wide @ (Primitive::Long | Primitive::Float)) = result.primitive()
                && self.is_java()
                && !is_shown
            {
                self.convert(id, self.stored(wide), Conversion::Result, result, site.span);
            }
        }
        id
    }

    pub(super) fn call_node(
        &mut self,
        callee: Callee,
        arguments: Vec<ExpressionId>,
        ty: Type,
        span: Span,
    ) -> ExpressionId {
        let member = if let Callee::Native(member) = callee { Some(member) } else { None };
        self.note_effects(member.map(|it| it.effects).unwrap_or_default());
        self.add(ExpressionKind::Call(Box::new(Call { callee, arguments, member, site: span })), ty, span)
    }

    pub(super) fn intrinsic(
        &mut self,
        member: &'static Member,
        arguments: Vec<ExpressionId>,
        ty: Type,
        span: Span,
    ) -> ExpressionId {
        self.call_node(Callee::Native(member), arguments, ty, span)
    }
}
