//! Calls of instance methods. The receiver's class decides what runs, unless nothing can override the method.

use super::{Arguments, Candidate, Resolved, Site, Target};
use crate::analyze::tree::{Callee, ExpressionId, ExpressionKind, MethodName, StatementKind};
use crate::analyze::types::{ClassRef, Primitive, Signature, Type};
use crate::analyze::{Analyzer, ClassId, FunctionId, Result, error, no_such_call};
use crate::library::{collections, functions, intrinsics};
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::value::{self, ClassKind, Conversion, Role};

impl Analyzer<'_> {
    pub(in crate::analyze) fn call_method(&mut self, receiver: ExpressionId, site: &Site) -> ExpressionId {
        let (ty, name, count) = (self.ty(receiver), site.name.text.as_str(), site.arguments.len());
        // Any other argument may be of a type that Java lets through with a warning.
        let objects = self.holder_of_objects(receiver).filter(|_| passes_only_lambdas(site));
        let mut candidates = self.methods(objects.as_ref().unwrap_or(&ty), name, count);
        if self.is_java() {
            self.check_receiver(receiver, site);
        }
        if candidates.is_empty() {
            let mut classes = self.known.upper_classes(&ty).into_iter().filter_map(|it| it.class());
            if let Some(class) =
                classes.find(|class| self.has_static_method(*class, name, count) && self.lacks_method(*class, name))
            {
                return self.call_through_instance(receiver, class, site);
            }
            candidates = self.borrowed_methods(&ty, name, count);
        }
        if candidates.is_empty() {
            candidates = self.host_operations(&ty, name, count);
        }
        let is_primitive = ty.primitive().is_some() || ty == Type::Null;
        let is_refused = self.is_java() && (is_primitive || !candidates.iter().any(|it| it.is_java));
        if (candidates.is_empty() || is_refused) && self.wants_mistakes() && !self.may_have_any_method(&ty) {
            self.mistake(self.unknown_method(receiver, site.name, count));
            candidates.clear();
        }
        let is_generic = candidates.iter().any(|it| !it.signature.type_parameters.is_empty());
        let resolved = self.resolve(candidates, site);
        let is_found = resolved.target.is_some();
        let call = self.method_call(receiver, resolved, site);
        if self.is_java() && is_found {
            self.note_result(call, receiver, is_generic, site);
        }
        call
    }

    /// Whether no value of a class has an instance method of this name, whatever its subclass.
    fn lacks_method(&self, class: ClassRef, name: &str) -> bool {
        self.is_java() || self.method_counts(class, name) == 0
    }

    /// Whether the type says too little to call a method of it unknown.
    pub(in crate::analyze) fn may_have_any_method(&self, ty: &Type) -> bool {
        let is_vague = ty.is("Object") || matches!(ty.bare(), Type::Parameter(_) | Type::Function(_));
        self.known.is_partly_known(ty) || is_vague && !self.is_java()
    }

    /// What the leat dialect adds: a collection has a stream's operations, and every function those of all.
    pub(super) fn borrowed_methods(&self, ty: &Type, name: &str, count: usize) -> Vec<Candidate> {
        let mut found = Vec::new();
        if matches!(ty.bare(), Type::Array(_)) || self.known.as_named(ty, "Collection").is_some() {
            let element = self.element_of(ty).unwrap_or_default().boxed();
            found = self.methods(&Type::named("Stream", [element]), name, count);
        } else if self.wanted_function(ty).is_some() {
            self.add_lines(&mut found, &functions::ANY_FUNCTION, Role::Method, name, count, ty);
        }
        found.into_iter().map(|it| Candidate { is_java: false, ..it }).collect()
    }

    fn host_operations(&self, ty: &Type, name: &str, count: usize) -> Vec<Candidate> {
        let mut found: Vec<_> = self.environment.operation(name).filter(|it| it.accepts(count)).collect();
        if found.is_empty() || !self.known.has_stream_operations(ty) {
            return Vec::new();
        } else if !self.has_host_types() {
            found = vec![Signature { parameters: vec![Type::Dynamic; count], ..Signature::default() }];
        }
        found.iter().map(|signature| self.candidate(Target::Other, signature, None)).collect()
    }

    /// `value.name(...)` for a static method. The value is computed and dropped.
    fn call_through_instance(&mut self, receiver: ExpressionId, class: ClassRef, site: &Site) -> ExpressionId {
        if self.known.header(class).is_interface {
            let (name, owner) = (&site.name.text, self.simple_name(class));
            let misplaced =
                error(format!("`{name}` is a static method of an interface"), site.name.span, "called on a value");
            self.not_java(misplaced.help(format!("write `{owner}.{name}(...)`")));
        }
        let made = self.call_static(class, site);
        let (call, label) = (self.recover_call(made, site), self.new_label());
        let block = self.block(|analyzer| {
            analyzer.emit(StatementKind::Expression(receiver), site.span);
            analyzer.emit(StatementKind::Yield(label, call), site.span);
        });
        self.add(ExpressionKind::Yielding(label, block), self.ty(call), site.span)
    }

    /// `name(...)` or `this.name(...)` within a class, whose static and instance methods overload each other.
    pub(super) fn call_own(&mut self, class: ClassId, before: Span, site: &Site) -> ExpressionId {
        let (name, count) = (site.name.text.as_str(), site.arguments.len());
        let Some(group) = self.find_static_method(ClassRef::Script(class), name, count) else {
            let this = self.this(class, before);
            return self.call_method(this, site);
        };
        let mut candidates = self.statics(ClassRef::Script(class), name, count);
        candidates.extend(self.methods(&self.own_type(class), name, count));
        let resolved = self.resolve(candidates, site);
        match resolved.target {
            Some(Target::Function(id)) if self.known.function(id).modifiers.is_static => {
                self.static_call(group, resolved, site)
            }
            None => self.static_call(group, resolved, site),
            Some(_) => {
                let this = self.this(class, before);
                self.method_call(this, resolved, site)
            }
        }
    }

    fn method_call(&mut self, mut receiver: ExpressionId, resolved: Resolved, site: &Site) -> ExpressionId {
        let mut method = MethodName { name: site.name.text.clone(), chosen: resolved.chosen, ..MethodName::default() };
        // The object's class may have overloads that its static type lacks, and Java never chooses those.
        if self.is_java()
            && resolved.arguments.iter().all(|it| !self.tree[*it].ty.is_open())
            && !resolved.arguments.is_empty()
        {
            match resolved.target {
                Some(Target::Function(id)) => method.chosen = Some(self.known.first_id(id)),
                Some(Target::Native(_)) => method.is_of_library = true,
                _ => {}
            }
        }
        if let ("remove", [argument]) = (method.name.as_str(), &resolved.arguments[..]) {
            method.removes_element = self.removes_element(receiver, *argument, resolved.parameters.first());
        }
        if let Some(Target::Function(id)) = resolved.target {
            self.check_method_access(id, site.name);
            let is_this = matches!(self.tree[receiver].kind, ExpressionKind::This(_));
            if self.is_direct(id, is_this, resolved.chosen.is_some()) {
                if !is_this {
                    receiver = self.add(ExpressionKind::NotNull(receiver), self.ty(receiver), site.span);
                }
                let callee = Callee::Function(self.known.function(id).group, resolved.chosen);
                return self.call_node(
                    callee,
                    [vec![receiver], resolved.arguments].concat(),
                    resolved.result,
                    site.span,
                );
            }
        } else if resolved.target.is_some()
            && (self.is_overloaded_function(receiver, site) || self.is_file_filter(receiver, site))
        {
            return self.call_node(Callee::Value(receiver), resolved.arguments, resolved.result, site.span);
        } else if !self.is_java() && functions::FUNCTIONAL_METHODS.contains(&method.name.as_str()) {
            self.widen_to_doubles(&resolved);
        }
        self.library_call(Callee::Method(method), Some(receiver), resolved, site)
    }

    /// Whether it names the library's method that a function implements, which the script's interface overloads.
    fn is_overloaded_function(&self, receiver: ExpressionId, site: &Site) -> bool {
        self.tree[receiver].ty.script_class().is_some_and(|class| {
            matches!(self.known.abstract_function(ClassRef::Script(class)), Some((name, ClassRef::Native(_), _)) if name == site.name.text)
                && self.known.lineage(class).any(|it| self.known.class(it).methods.contains_key(&site.name.text))
        })
    }

    /// Whether it is a filter's `accept`, which gives a result where that of every other function gives none.
    fn is_file_filter(&self, receiver: ExpressionId, site: &Site) -> bool {
        let is = |class| self.known.as_named(&self.tree[receiver].ty, class).is_some();
        site.name.text == "accept" && (is("FileFilter") || is("FilenameFilter"))
    }

    /// Whether this very method runs, whatever the receiver's class. In the leat dialect a variable may hold anything,
    /// so only `this` is sure to have it.
    fn is_direct(&self, id: FunctionId, is_this: bool, is_chosen: bool) -> bool {
        let function = self.known.function(id);
        let Some(class) = function.class.map(|class| self.known.class(class)) else { return false };
        let is_final = class.kind == ClassKind::Record || class.modifiers.is_final;
        let is_inherited = || {
            class
                .header
                .ancestors
                .iter()
                .filter_map(Type::script_class)
                .any(|it| self.known.class(it).methods.contains_key(&function.name))
        };
        let has_rivals = !is_chosen
            && self.known.overloads(function.group).iter().any(|it| !self.known.function(*it).modifiers.is_private);
        (is_this || self.is_java())
            && (function.modifiers.is_private && !has_rivals || is_this && is_final && (is_chosen || !is_inherited()))
    }

    /// Whether `list.remove(argument)` takes out an element, and not what is at an index. The leat dialect goes by
    /// what is written: a variable that is declared `Integer`, a cast to it, or `valueOf`.
    fn removes_element(&mut self, list: ExpressionId, argument: ExpressionId, parameter: Option<&Type>) -> bool {
        let ty = self.ty(argument);
        let is_object = !ty.is_open() && parameter.unwrap_or(&ty).primitive().is_none();
        if self.is_java() || ty.class().is_none() {
            return is_object && self.is_java();
        }
        let is_written = match &self.tree[argument].kind {
            ExpressionKind::Cast(..) => true,
            ExpressionKind::Call(call) => match call.callee {
                Callee::Native(member) => member.name == "valueOf",
                Callee::Function(group, _) => {
                    self.known.overloads(group).iter().all(|it| self.known.function(*it).is_typed)
                }
                _ => false,
            },
            kind => self.is_declared_place(kind),
        };
        if !is_written && ty.is("Integer") && self.known.as_named(&self.tree[list].ty, "List").is_some() {
            let message = "the leat dialect takes this as an index, where Java removes the element";
            self.differs(message, self.tree[argument].span, "an `Integer`");
        }
        is_written
    }

    /// A `DoubleUnaryOperator` is given doubles even in the leat dialect, which converts no other argument.
    fn widen_to_doubles(&mut self, resolved: &Resolved) {
        for (id, parameter) in resolved.arguments.iter().zip(&resolved.parameters) {
            if parameter.primitive() == Some(Primitive::Double) && self.tree[*id].ty != *parameter {
                self.convert(
                    *id,
                    value::Primitive::Double,
                    Conversion::Inferred,
                    parameter.clone(),
                    self.tree[*id].span,
                );
            }
        }
    }

    /// `super.name(...)`, or `Face.super.name(...)`.
    pub(super) fn call_inherited(
        &mut self,
        class: ClassId,
        face: Option<ClassRef>,
        before: Span,
        site: &Site,
    ) -> Result<ExpressionId> {
        let (name, count) = (site.name.text.as_str(), site.arguments.len());
        let above = face.or(self.known.class(class).superclass);
        if let Some(above) =
            above.filter(|it| self.has_static_method(*it, name, count) && self.lacks_instance(*it, name, count))
        {
            return self.call_static(above, site);
        }
        let ty = above.and_then(|it| self.known.as_class(&self.own_type(class), it)).unwrap_or_else(Type::object);
        let mut candidates = self.methods(&ty, name, count);
        candidates.retain(|it| !matches!(it.target, Target::Function(id) if self.known.function(id).is_abstract));
        let natives = self.library_classes(above.unwrap_or(ClassRef::Script(class)));
        let native = intrinsics::inherited(name, count)
            .or_else(|| natives.iter().find_map(|it| it.find(Role::Method, name, count)));
        let declared =
            candidates.iter().find_map(|it| if let Target::Function(id) = it.target { Some(id) } else { None });
        let fallback =
            declared.map(|id| Callee::Function(self.known.function(id).group, None)).or(native.map(Callee::Native));
        let fallback = fallback.ok_or_else(|| no_such_call("`super`", site.name, count, &[]))?;
        let (this, resolved) = (self.this(class, before), self.resolve(candidates, site));
        // No receiver's class tells a list's two `remove`s apart here, so types do in both dialects.
        let is_removal = name == "remove" && count == 1 && self.known.as_named(&ty, "List").is_some();
        let callee = match (resolved.target, native) {
            (Some(Target::Function(id)), _) => Callee::Function(self.known.function(id).group, resolved.chosen),
            (Some(_), _) if is_removal && resolved.parameters[0].primitive().is_none() => {
                Callee::Native(&collections::REMOVE_ELEMENT)
            }
            (Some(_), Some(member)) => Callee::Native(member),
            _ => fallback,
        };
        Ok(self.library_call(callee, Some(this), resolved, site))
    }

    fn lacks_instance(&self, class: ClassRef, name: &str, count: usize) -> bool {
        self.method_counts(class, name) >> (count + 1).min(31) & 1 == 0
    }

    pub(super) fn check_method_access(&mut self, id: FunctionId, name: &Name) {
        if let Some(class) = self.known.function(id).class {
            self.check_access(class, self.known.function(id).modifiers, name);
        }
    }
}

fn passes_only_lambdas(site: &Site) -> bool {
    let is_lambda = |it: &ast::Expression| matches!(it.kind, ast::ExpressionKind::Lambda(_));
    matches!(site.arguments, Arguments::Written(all @ [_, ..]) if all.iter().all(is_lambda))
}
