//! Where Java is stricter about type arguments than [`Analyzer::fit`] is. Inferred types may be a little off, so these
//! checks look only at exact ones: those that the script has written, and what follows from them with no inference.

use super::{Arguments, Site};
use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, error};
use crate::source::Diagnostic;
use crate::syntax::ast::{self, Link, LinkKind, Literal};

impl Analyzer<'_> {
    fn exact_type(&self, id: ExpressionId) -> Option<&Type> {
        match self.tree[id].kind {
            ExpressionKind::Variable(variable) => self.tree[variable].is_typed.then_some(&self.tree[variable].ty),
            _ => self.exactly_typed.contains(&id).then_some(&self.tree[id].ty),
        }
    }

    /// What a stream, a collection or an optional holds, if that is a class and known exactly.
    fn exact_element(&self, id: ExpressionId) -> Option<Type> {
        let ty = self.exact_type(id)?;
        let holder = ["Stream", "Collection", "Optional"].iter().find_map(|it| self.known.as_named(ty, it))?;
        let Type::Class(_, arguments) = holder else { return None };
        arguments.first().filter(|it| it.class().is_some()).cloned()
    }

    /// Follows a call of an instance method. `is_generic` says that the method has type parameters of its own.
    pub(super) fn note_result(&mut self, call: ExpressionId, receiver: ExpressionId, is_generic: bool, site: &Site) {
        let (name, result, own) = (site.name.text.as_str(), self.ty(call), self.exact_type(receiver));
        let holds_objects = self.holder_of_objects(receiver).is_some();
        // A raw type erases the methods' own type parameters too.
        let is_raw = holds_objects && matches!(own, Some(Type::Class(_, arguments)) if arguments.is_empty());
        // In the middle of a chain, only the function says what `map` gives.
        let is_mapped = name == "map" && *site.hint == Type::Void && result.argument(0).script_class().is_some();
        let is_vague = result.mentions(&|it| it.is_open() || matches!(it, Type::Extends(_) | Type::Super(_)));
        let keeps_wildcards = holds_objects && !is_generic;
        if result.is_open() && (is_raw || keeps_wildcards) || is_raw && name == "collect" {
            self.tree[call].ty = Type::object();
        } else if let Some(class) = result.class().filter(|_| is_raw) {
            self.tree[call].ty = Type::of(class);
            self.exactly_typed.insert(call);
        } else if keeps_wildcards && matches!(&result, Type::Class(_, arguments) if !arguments.is_empty())
            || (own.is_some() && !is_generic || is_mapped && result.is("Stream")) && !is_vague
        {
            self.exactly_typed.insert(call);
        }
    }

    /// `List<Object>` for a raw `List` or a `List<?>`, whose elements Java takes for mere objects.
    pub(in crate::analyze) fn holder_of_objects(&self, id: ExpressionId) -> Option<Type> {
        let Type::Class(class @ ClassRef::Native(_), arguments) = self.exact_type(id)? else { return None };
        let parameters = &self.known.header(*class).parameters;
        let is_blank = parameters.iter().map(|it| &it.bound).chain(arguments.iter()).all(|it| *it == Type::Unknown);
        (self.is_java() && is_blank && !parameters.is_empty()).then(|| self.lambda_type(&Type::of(*class)))
    }

    /// The type that a lambda has in a variable of this type. A raw one takes and gives objects.
    pub(in crate::analyze) fn lambda_type(&self, declared: &Type) -> Type {
        match declared {
            Type::Class(class @ ClassRef::Native(_), arguments) if arguments.is_empty() && self.is_java() => {
                Type::Class(*class, self.known.header(*class).parameters.iter().map(|_| Type::object()).collect())
            }
            _ => declared.clone(),
        }
    }

    /// A `List<Integer>` is no `List<Number>`. `to` is a type that the script has written.
    pub(in crate::analyze) fn require_same_arguments(&mut self, id: ExpressionId, to: &Type) {
        if self.is_java() && self.fit(&self.tree[id].ty, to).is_some() {
            self.other_arguments(id, to)
                .or_else(|| self.collects_wider(id, to))
                .into_iter()
                .for_each(|it| self.refuse(it));
        }
    }

    fn other_arguments(&self, id: ExpressionId, to: &Type) -> Option<Diagnostic> {
        let from = self.exact_type(id)?;
        let seen = self.known.as_class(from, to.class()?)?;
        let (own, wanted) = first_difference(&seen, to)?;
        let help = match self.is_subtype(own, wanted) {
            true => format!("type arguments must be the same; `? extends {}` takes both", self.known.show(wanted)),
            false => self.cast_advice(wanted),
        };
        let message = format!("{} is not {}", self.known.a(from), self.known.a(to));
        Some(error(message, self.tree[id].span, "used here").help(help))
    }

    /// `collect(toList())` gives a list of the elements' type or of one above it, whatever a filter has let through.
    fn collects_wider(&self, id: ExpressionId, to: &Type) -> Option<Diagnostic> {
        let call_of = |id: ExpressionId| match &self.tree[id].kind {
            ExpressionKind::Call(call) => Some((call.member?.name, &call.arguments[..])),
            _ => None,
        };
        let ("collect", &[stream, collector]) = call_of(id)? else { return None };
        let ("toList" | "toSet" | "toUnmodifiableList" | "toUnmodifiableSet", []) = call_of(collector)? else {
            return None;
        };
        let (element, Type::Class(_, wanted)) = (self.exact_element(stream)?, to) else { return None };
        let wanted = wanted.first().filter(|it| it.class().is_some() && !self.is_subtype(&element, it))?;
        let message = format!("a stream of `{}` does not give {}", self.known.show(&element), self.known.a(to));
        Some(error(message, self.tree[id].span, "collected here").help(self.cast_advice(wanted)))
    }

    fn cast_advice(&self, wanted: &Type) -> String {
        let class = self.known.show(&wanted.class().map_or(Type::Dynamic, Type::of));
        format!("only a cast narrows a type, and a filter does not; in a stream, write `.map({class}.class::cast)`")
    }

    /// `Dog::bark`, passed to an operation of a `Stream<Animal>`.
    fn refers_to_subclass(&mut self, receiver: ExpressionId, site: &Site) -> Option<Diagnostic> {
        let Arguments::Written([argument]) = site.arguments else { return None };
        let ast::ExpressionKind::Chain { head, links } = &argument.kind else { return None };
        let (ast::ExpressionKind::Name(owner), [Link { kind: LinkKind::MethodReference(method), .. }]) =
            (&head.kind, &links[..])
        else {
            return None;
        };
        let takes_element = ["map", "filter", "forEach", "peek"].contains(&site.name.text.trim_end_matches("ToInt"));
        let element = self.exact_element(receiver).filter(|_| takes_element && method.text != "new")?;
        let class = self.find_type(&owner.text).filter(|it| self.static_counts(*it, &method.text) == 0)?;
        let is_below =
            self.known.as_class(&Type::of(class), element.class()?).is_some() && element.class() != Some(class);
        let message = format!("`{}::{}` cannot be called on {}", owner.text, method.text, self.known.a(&element));
        let is_type = owner.text.starts_with(char::is_uppercase) && matches!(self.find_variable(owner), Ok(None));
        (is_below && is_type)
            .then(|| error(message, argument.span, "used here").help(self.cast_advice(&Type::of(class))))
    }

    /// Refuses a call that Java cannot make on this receiver, although the method is there.
    pub(super) fn check_receiver(&mut self, receiver: ExpressionId, site: &Site) {
        let (name, span) = (site.name.text.as_str(), self.tree[receiver].span);
        if self.is_function(receiver) {
            let help = match name {
                "negate" => "write `Predicate.not(...)` around it",
                _ => "put it into a variable of a functional interface first",
            };
            self.refuse(error("a lambda or a method reference has no methods", span, "it has no type yet").help(help));
        } else if let Some(refusal) = self.refers_to_subclass(receiver, site) {
            self.refuse(refusal);
        } else if name == "add" && self.takes_no_elements(receiver) && !passes_null(site) {
            let message = format!("nothing can be added to {}", self.known.a(&self.tree[receiver].ty));
            let unknown = error(message, site.name.span, "the type of its elements is not known");
            self.refuse(unknown.help("declare it with that type, or with `? super`"));
        } else if let Some((factory, wanted)) = self.untyped_comparator(receiver).zip(compared(site.hint)) {
            let arguments = match wanted {
                Type::Class(_, parts) if wanted.is("Entry") => parts.iter().map(|it| self.known.show(it)).collect(),
                _ => vec![self.known.show(wanted)],
            };
            let message = format!("Java cannot tell what `{factory}()` compares when `.{name}` follows it");
            let help = format!("say so before its name: `.<{}>{factory}()`", arguments.join(", "));
            self.refuse(error(message, span, "nothing here gives it a type").help(help));
        }
    }

    fn takes_no_elements(&self, receiver: ExpressionId) -> bool {
        let Some(ty @ Type::Class(class, arguments)) = self.exact_type(receiver) else { return false };
        let is_collection = class.library_name().is_some() && self.known.as_named(ty, "Collection").is_some();
        is_collection && matches!(arguments[..], [Type::Extends(_) | Type::Unknown])
    }

    /// The name of a comparator's factory, if it is called with neither arguments nor type arguments.
    fn untyped_comparator(&self, receiver: ExpressionId) -> Option<&'static str> {
        let ExpressionKind::Call(call) = &self.tree[receiver].kind else { return None };
        let is_untyped = call.arguments.is_empty() && self.tree[receiver].ty.mentions(&|it| *it == Type::Unknown);
        let factories = ["comparingByKey", "comparingByValue", "naturalOrder", "reverseOrder"];
        // The `reverseOrder` of `Collections` has no bound, and so compares any objects.
        let is_bounded = call.member?.type_lines().any(|line| line.text.contains("Comparable"));
        Some(call.member?.name).filter(|name| is_untyped && is_bounded && factories.contains(name))
    }
}

/// The first type arguments that are different classes, in two types of one class.
fn first_difference<'t>(own: &'t Type, wanted: &'t Type) -> Option<(&'t Type, &'t Type)> {
    let (Type::Class(own_class, own_parts), Type::Class(class, parts)) = (own, wanted) else { return None };
    if own_class != class {
        return Some((own, wanted));
    }
    own_parts.iter().zip(parts.iter()).find_map(|(own, wanted)| first_difference(own, wanted))
}

/// What a wanted comparator compares, if all of that is known.
fn compared(wanted: &Type) -> Option<&Type> {
    let Type::Class(_, arguments) = wanted else { return None };
    let element = arguments.first().filter(|_| wanted.is("Comparator"))?.bare();
    let is_vague = element.mentions(&|it| it.is_open() || it.is("Object") || it.is("Comparable"));
    (element.class().is_some() && !is_vague).then_some(element)
}

fn passes_null(site: &Site) -> bool {
    let is_null = |it: &ast::Expression| matches!(it.kind, ast::ExpressionKind::Literal(Literal::Null));
    !matches!(site.arguments, Arguments::Written([.., last]) if !is_null(last))
}
