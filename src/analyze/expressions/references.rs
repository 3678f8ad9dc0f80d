//! Method references, and named functions as values.
//!
//! A reference runs with no code of its own, and lets values choose the method. To find its types it is also read as
//! the lambda that it stands for. That lambda takes its place where types choose otherwise, or convert something.

use super::Subject;
use super::creation::native_constructors;
use crate::analyze::calls::{Arguments, Candidate, Site};
use crate::analyze::captures::Captor;
use crate::analyze::classes::counts;
use crate::analyze::functions::Returns;
use crate::analyze::tree::{
    BodyId, BodyKind, Callee, ExpressionId, ExpressionKind, MethodName, Parameter, Reference, Statics, VariableId,
};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, GroupId, Result, error, no_such_call};
use crate::library::{TypeTest, classes, intrinsics};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::value::{ClassKind, Conversion, Member, Role};

/// A reference that has no interface yet.
pub struct Pending {
    owner: Owner,
    name: Name,
    /// The numbers of arguments that it takes, a bit for each.
    pub counts: u32,
}

/// What stands before the `::`.
#[derive(Clone)]
enum Owner {
    Type(Type),
    Array(Type),
    /// With the variable that keeps the value for the lambda.
    Value(ExpressionId, VariableId),
    Super(ClassId, Option<ClassRef>),
    Nothing(GroupId),
}

impl Analyzer<'_> {
    /// `subject::name`.
    pub(super) fn method_reference(&mut self, subject: Subject, name: &Name, span: Span) -> Result<ExpressionId> {
        // Java takes a boxed argument as it is before it thinks of unboxing it, so `list::remove` removes an element.
        let method =
            MethodName { name: name.text.clone(), removes_element: name.text == "remove", ..MethodName::default() };
        let any_method = |method| Reference::Class { statics: Statics::Native(Vec::new()), method, counts: !1 };
        let (kind, owner, counts) = match subject {
            Subject::Type(ty) if name.text == "new" => {
                let (kind, counts) = self.constructor_reference(&ty, span)?;
                (kind, Owner::Type(ty), counts)
            }
            Subject::Type(ty @ Type::Class(class, _)) => {
                let (reference, counts) = self.class_reference(class, method, name)?;
                (reference.into(), Owner::Type(ty), counts)
            }
            Subject::ArrayType(array) if name.text == "new" => {
                let create = intrinsics::array_constructor(self.element_type(&array, 1));
                (ExpressionKind::Constant(create), Owner::Array(self.declared(Some(&array))), 1 << 1)
            }
            Subject::ArrayType(array) => (any_method(method).into(), Owner::Type(self.declared(Some(&array))), !1),
            Subject::TypeParameter(ty) => (any_method(method).into(), Owner::Type(ty), !1),
            Subject::Script => return self.function_by_name(name)?.ok_or_else(|| self.unknown_name(name)),
            Subject::Super(class, face) => {
                (Reference::Bound(self.this(class, span), method).into(), Owner::Super(class, face), !0)
            }
            _ => {
                let value = self.load(subject, span)?;
                let ty = self.ty(value);
                let value = self.add(ExpressionKind::NotNull(value), ty.clone(), span);
                let known = counts(|count| count < 8 && !self.methods(&ty, &name.text, count).is_empty());
                if known == 0 && self.wants_mistakes() && !self.may_have_any_method(&ty) {
                    self.mistake(self.unknown_method(value, name, 0));
                }
                let owner = Owner::Value(value, self.hidden_variable(ty));
                (Reference::Bound(value, method).into(), owner, if known == 0 { !0 } else { known })
            }
        };
        Ok(self.pending(kind, Pending { owner, name: name.clone(), counts }, span))
    }

    fn pending(&mut self, kind: ExpressionKind, pending: Pending, span: Span) -> ExpressionId {
        let id = self.add(kind, Type::Dynamic, span);
        self.lambdas.references.insert(id, pending);
        id
    }

    /// A function or static method that is named without a call, as in `map(twice)`.
    pub(in crate::analyze) fn function_by_name(&mut self, name: &Name) -> Result<Option<ExpressionId>> {
        let local = self.scopes.iter().rev().find_map(|scope| scope.functions.get(&name.text));
        if let Some(&group) = local.or_else(|| self.unit().functions.get(&name.text)) {
            self.use_captor(Captor::Function(group), name.span);
            let pending = Pending {
                owner: Owner::Nothing(group),
                name: name.clone(),
                counts: counts(|it| self.known.accepts(group, it)),
            };
            return Ok(Some(self.pending(Reference::Function(group).into(), pending, name.span)));
        }
        // Any other unknown name that is also a library function, such as `lines`, is more likely a mistake.
        let owner =
            self.unprefixed_owner(&name.text).filter(|it| name.text == "print" || matches!(it, ClassRef::Script(_)));
        owner.map(|owner| self.method_reference(Subject::Type(Type::of(owner)), name, name.span)).transpose()
    }

    fn class_reference(&mut self, class: ClassRef, mut method: MethodName, name: &Name) -> Result<(Reference, u32)> {
        let text = name.text.as_str();
        let (mut counts, taken) = (self.method_counts(class, text), self.static_counts(class, text));
        let mut statics = Statics::Native(Vec::new());
        match class {
            ClassRef::Script(class) => {
                let mut lineage = self.known.lineage(class).map(|it| self.known.class(it));
                method.is_of_script = self.known.class(class).methods.contains_key(text);
                if let Some(&group) = lineage.find_map(|it| it.static_methods.get(text)) {
                    // `Type::toString` with a static `toString(Type)` can only mean that one.
                    counts &= !taken;
                    if counts == 0 {
                        return Ok((Reference::Function(group), taken));
                    }
                    statics = Statics::Script(group);
                }
            }
            ClassRef::Native(class) => {
                statics = Statics::Native(
                    class.all_members().into_iter().filter(|it| it.role == Role::Static && it.name == text).collect(),
                );
            }
            ClassRef::Exception(_) => {}
        }
        if taken == 0 && counts == 0 {
            let members = [self.static_signatures(class), self.method_signatures(class)].concat();
            let unknown = no_such_call(self.simple_name(class), name, 0, &members);
            // The library's interfaces do not declare all that their implementations have.
            let is_it = |member: &Member| member.role == Role::Method && member.name == text;
            if !matches!(class, ClassRef::Native(_)) || !classes().any(|class| class.own_members().any(is_it)) {
                return Err(unknown);
            }
            self.mistake(unknown);
            counts = !1;
        }
        Ok((Reference::Class { statics, method, counts }, counts | taken))
    }

    fn constructor_reference(&mut self, ty: &Type, span: Span) -> Result<(ExpressionKind, u32)> {
        Ok(match ty.class() {
            Some(ClassRef::Exception(class)) => {
                (ExpressionKind::Constant(intrinsics::exception_constructor(class)), 0b111)
            }
            Some(ClassRef::Native(class)) => {
                let members = native_constructors(class, span)?;
                let taken = counts(|count| members.iter().any(|it| it.accepts(count)));
                let method = MethodName { name: "new".into(), ..MethodName::default() };
                (Reference::Class { statics: Statics::Native(members), method, counts: 0 }.into(), taken)
            }
            Some(ClassRef::Script(class)) => {
                self.require_creatable(class, span)?;
                self.use_class(class, span);
                let info = self.known.class(class);
                let counts = counts(|count| self.known.accepts(info.constructors, count));
                let is_record = info.kind == ClassKind::Record;
                (
                    if is_record {
                        Reference::Function(info.constructors)
                    } else {
                        Reference::Constructor { class, counts }
                    }
                    .into(),
                    counts,
                )
            }
            None => return Err(error("a class is needed here", span, "not a class")),
        })
    }

    /// Reads a method reference as a lambda of the wanted type. Anything else is left alone.
    pub(in crate::analyze) fn aim(&mut self, id: ExpressionId, hint: &Type) {
        let Some(pending) = self.lambdas.references.get(&id).filter(|_| !self.lambdas.read.contains_key(&id)) else {
            return;
        };
        let (owner, name, span) = (pending.owner.clone(), pending.name.clone(), self.tree[id].span);
        let Some(wanted) = self.wanted_function(hint).filter(|it| self.takes_count(id, it.parameters.len())) else {
            if matches!(owner, Owner::Super(..)) {
                let untyped = error("a reference to a method of `super` needs an interface", span, "used here");
                self.refuse(untyped.help("write a lambda that calls it"));
            }
            return;
        };
        let mut types = wanted.parameters;
        let is_unbound = self.fill_parameters(&owner, &name, &mut types, span);
        let result = Some(wanted.result).filter(|it| *it != Type::Void).unwrap_or(Type::Unknown);
        let open = self.body(BodyKind::Lambda, Returns::Anything, span, |analyzer| {
            let arguments = types.iter().map(|ty| {
                let variable = analyzer.hidden_variable(ty.clone());
                analyzer.tree[analyzer.open.id].parameters.push(Parameter {
                    variable,
                    conversion: None,
                    declared: TypeTest::Any,
                });
                analyzer.variable(variable, span)
            });
            let arguments: Vec<_> = arguments.collect();
            let site = Site::new(&name, Arguments::Ready(&arguments[usize::from(is_unbound)..]), &result, span);
            let value = match owner {
                Owner::Type(_) if is_unbound => analyzer.call_method(arguments[0], &site),
                Owner::Type(ty) if name.text == "new" => {
                    let made = analyzer.construct(&ty, None, &site);
                    analyzer.recover(made, span)
                }
                Owner::Type(ty) => analyzer.call_member(Subject::Type(ty), span, &site),
                Owner::Array(ty) => analyzer.constant(None::<bool>, ty, span),
                Owner::Value(_, kept) => analyzer.call_member(Subject::Variable(kept, span), span, &site),
                Owner::Super(class, face) => analyzer.call_member(Subject::Super(class, face), span, &site),
                Owner::Nothing(group) => analyzer.call_group(group, &site),
            };
            analyzer.give(value);
        });
        self.keep_read(id, open, types, true);
    }

    /// Whether a method reference has a method for these arguments.
    pub(in crate::analyze) fn may_refer(&self, id: ExpressionId, given: &[Type]) -> bool {
        let Some(Pending { owner, name, .. }) = self.lambdas.references.get(&id) else { return true };
        let takes = |candidates: Vec<Candidate>, given: &[Type]| {
            let fits =
                |it: &Candidate, at: usize| it.parameter(at).is_none_or(|own| self.fit(&given[at], &own).is_some());
            candidates.iter().any(|it| (0..given.len()).all(|at| fits(it, at)))
        };
        match owner {
            Owner::Type(ty) if name.text == "new" => takes(self.constructors(ty, given.len()), given),
            Owner::Type(ty) => {
                ty.class().is_some_and(|class| takes(self.statics(class, &name.text, given.len()), given))
                    || given
                        .split_first()
                        .is_some_and(|(_, rest)| takes(self.methods(ty, &name.text, rest.len()), rest))
            }
            Owner::Value(value, _) => takes(self.methods(&self.tree[*value].ty, &name.text, given.len()), given),
            Owner::Nothing(group) => takes(self.overloads(*group, given.len()), given),
            Owner::Array(_) | Owner::Super(..) => true,
        }
    }

    /// Takes the types that are still unknown from the method, and says whether the first argument is its receiver.
    fn fill_parameters(&mut self, owner: &Owner, name: &Name, types: &mut [Type], span: Span) -> bool {
        let count = types.len();
        let (mut candidates, mut is_unbound) = match owner {
            Owner::Type(ty) if name.text == "new" => (self.constructors(ty, count), false),
            Owner::Type(ty) => {
                (ty.class().map_or_else(Vec::new, |class| self.statics(class, &name.text, count)), count > 0)
            }
            Owner::Value(value, _) => (self.methods(&self.ty(*value), &name.text, count), false),
            Owner::Nothing(group) => (self.overloads(*group, count), false),
            Owner::Array(_) | Owner::Super(..) => (Vec::new(), false),
        };
        if let (Owner::Type(ty), true) = (owner, is_unbound) {
            let methods = self.methods(ty, &name.text, count - 1);
            let takes_first =
                candidates.iter().any(|it| it.parameter(0).is_none_or(|own| self.fit(&types[0], &own).is_some()));
            self.check_ambiguity(ty, name, types, [&candidates, &methods], span);
            is_unbound = candidates.is_empty() || !methods.is_empty() && !takes_first;
            if is_unbound {
                candidates = methods;
                self.take_receiver(ty, &mut types[0], name, span);
            }
        }
        if let [only] = &candidates[..] {
            let unknown =
                types[usize::from(is_unbound)..].iter_mut().enumerate().filter(|(_, ty)| **ty == Type::Unknown);
            unknown.for_each(|(position, ty)| *ty = only.parameter(position).unwrap_or(Type::Unknown));
        }
        is_unbound
    }

    /// `Integer::toString` on an `Integer` could be the static method or the instance's.
    fn check_ambiguity(&mut self, owner: &Type, name: &Name, given: &[Type], found: [&[Candidate]; 2], span: Span) {
        let [given] = given else { return };
        let takes_it =
            |it: &Candidate| it.is_java && it.parameter(0).is_some_and(|own| self.fit(given, &own).is_some());
        let is_owner = given.class().is_some() && given.class() == owner.class();
        let [statics, methods] = found;
        if is_owner && owner.unboxed().is_some() && statics.iter().any(takes_it) && methods.iter().any(|it| it.is_java)
        {
            let message = format!("`{}::{}` could mean two methods", self.known.show(owner), name.text);
            let ambiguous = error(message, span, "a static one and an instance's both fit");
            self.not_java(ambiguous.help(format!("write `x -> x.{}()`", name.text)));
        }
    }

    /// `given` is the type of what `Owner::name` is called on. It keeps its type arguments if it fits.
    fn take_receiver(&mut self, owner: &Type, given: &mut Type, name: &Name, span: Span) {
        let unknown =
            |class| Type::Class(class, self.known.header(class).parameters.iter().map(|_| Type::Unknown).collect());
        let written = match owner {
            Type::Class(class, arguments) if arguments.is_empty() => unknown(*class),
            other => other.clone(),
        };
        let seen = owner.class().and_then(|class| self.known.as_class(given, class));
        // What is given may be only the bound of a type that this reference is to decide.
        let is_bound = !given.is("Object") && self.is_subtype(&written, given);
        if seen.is_none() && !is_bound && self.fit(given, &written).is_none() {
            let (own, wanted) = (self.known.a(given), self.known.show(owner));
            self.mistake(error(
                format!("`{wanted}::{}` cannot be called on {own}", name.text),
                span,
                format!("this is given {own}"),
            ));
        }
        *given = seen.unwrap_or(written);
    }

    /// Puts the lambda in the reference's place, unless the two do the same.
    pub(super) fn settle_reference(&mut self, id: ExpressionId, reference: Pending, body: BodyId) {
        let is_needed = match reference.owner {
            Owner::Array(_) => false,
            Owner::Super(..) => true,
            _ => self.tree.sole_result(body).is_some_and(|result| self.is_more_than_a_call(result)),
        };
        let (ty, span) = (self.ty(id), self.tree[id].span);
        match reference.owner {
            _ if !is_needed => {}
            Owner::Value(value, kept) => {
                self.tree[id].kind =
                    self.with_variable(kept, value, |it| it.add(ExpressionKind::Lambda(body), ty, span));
            }
            _ => self.tree[id].kind = ExpressionKind::Lambda(body),
        }
    }

    fn is_more_than_a_call(&self, result: ExpressionId) -> bool {
        let is_changed = |it: &ExpressionId| match self.tree[*it].kind {
            // A script's function converts its own arguments, and a box holds what its primitive does.
            ExpressionKind::Convert(_, _, inner) => {
                self.is_java() && self.unboxed(&self.tree[inner].ty) != self.tree[*it].ty.unboxed()
            }
            ExpressionKind::Array(..) => self.is_java(),
            _ => false,
        };
        match &self.tree[result].kind {
            ExpressionKind::Convert(_, Conversion::Result, _) => true,
            ExpressionKind::Convert(_, _, call) => is_changed(&result) || self.is_more_than_a_call(*call),
            ExpressionKind::Yielding(..) => true,
            ExpressionKind::Call(call) => {
                let is_chosen = match &call.callee {
                    Callee::Function(_, chosen) => chosen.is_some(),
                    Callee::Value(function) => matches!(self.tree[*function].kind, ExpressionKind::Variable(_)),
                    Callee::Method(method) => {
                        let is_index = |it: &ExpressionId| self.tree[*it].ty == Type::INT;
                        method.chosen.is_some()
                            || method.name == "remove"
                                && !method.removes_element
                                && call.arguments[1..].iter().any(is_index)
                    }
                    _ => false,
                };
                is_chosen || call.arguments.iter().any(is_changed)
            }
            _ => false,
        }
    }
}

impl From<Reference> for ExpressionKind {
    fn from(reference: Reference) -> ExpressionKind {
        ExpressionKind::Reference(Box::new(reference))
    }
}
