//! What Java asks of a method that overrides another: it must keep what that one promises its callers.

use crate::analyze::calls::{Candidate, Target};
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, FunctionId, error};
use crate::library::omitted;
use crate::source::{Span, suggest};
use crate::syntax::ast::Modifiers;
use crate::value::ClassKind;

/// The JDK's methods that are there to be overridden, and that the library's list of public ones lacks or misjudges.
const PROTECTED: &[&str] = &["clone", "finalize", "removeEldestEntry", "removeRange", "rehash"];

/// Whether a method has the parameters of one above it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    No,
    /// Type variables or unknown types leave it open.
    Maybe,
    Yes,
}

impl Analyzer<'_> {
    /// `heading` reaches from the annotations to the name.
    pub(super) fn check_method(&mut self, class: ClassId, id: FunctionId, heading: Span) {
        if !self.is_java() {
            return;
        }
        let (info, method) = (self.known.class(class), self.known.function(id));
        let Modifiers { is_default, is_static, is_private, is_abstract, is_override, .. } = method.modifiers;
        let (name, span, is_interface) = (method.name.clone(), method.span, info.header.is_interface);
        let is_accessor = info.kind == ClassKind::Record && info.fields.iter().any(|it| it.name == name);
        if !method.is_abstract && (is_abstract || is_interface && !is_default && !is_static && !is_private) {
            let help =
                if is_abstract { "remove `abstract`, or the body" } else { "mark it `default`, or remove the body" };
            return self.refuse(error("an abstract method cannot have a body", span, "declared here").help(help));
        }
        if PROTECTED.contains(&name.as_str()) || is_accessor {
            return;
        }
        let above = self.namesakes_above(class, id);
        let overrides = |(far, fit): &(Candidate, Match)| {
            *fit != Match::No
                && !matches!(far.target, Target::Function(far) if self.known.function(far).overloads_library)
        };
        self.known.functions[id as usize].overloads_library =
            above.iter().any(|(far, _)| matches!(far.target, Target::Native(_))) && !above.iter().any(overrides);
        if is_override && (is_static || above.iter().all(|(_, fit)| *fit == Match::No)) {
            return self.refuse_override(class, id, above.first().map(|(it, _)| it), heading);
        }
        for (far, _) in above.iter().filter(|(_, fit)| *fit == Match::Yes) {
            if let Some((message, help)) = self.broken_promise(class, id, far) {
                return self.refuse(error(message, span, "declared here").help(help));
            }
        }
    }

    /// Whether any method of a class could be the one that the library's interface asks for under this name.
    pub(super) fn implements_by_type(&self, class: ClassId, methods: &[FunctionId]) -> bool {
        methods.iter().any(|id| {
            let above = self.namesakes_above(class, *id);
            above.is_empty() || above.iter().any(|(_, fit)| *fit != Match::No)
        })
    }

    /// The inherited instance methods with the name and the number of parameters of one in `class`.
    fn namesakes_above(&self, class: ClassId, id: FunctionId) -> Vec<(Candidate, Match)> {
        let (info, method) = (self.known.class(class), self.known.function(id));
        let implied = info.header.ancestors.iter().filter(|it| it.is("Enum") || it.is("Record"));
        let supertypes = info.supertypes.iter().chain(implied).map(|it| self.without_raw_type(it));
        let all =
            supertypes.chain([Type::object()]).flat_map(|it| self.methods(&it, &method.name, method.written.len()));
        let is_inherited = |it: &Candidate| match it.target {
            Target::Function(far) => !self.known.function(far).modifiers.is_private,
            _ => it.is_java,
        };
        let with_match = |far: Candidate| {
            let (own, other) = (&method.signature.parameters, &far.signature.parameters);
            let fit = own.iter().zip(other).map(|(own, other)| parameter_match(own, other)).min().unwrap_or(Match::Yes);
            // The type arguments of an anonymous class may be inferred ones, which can be a little off.
            let fit = if info.simple_name.is_empty() { fit.max(Match::Maybe) } else { fit };
            let fit = if own.len() == other.len() { fit } else { Match::No };
            (far, fit)
        };
        all.filter(is_inherited).map(with_match).collect()
    }

    /// A raw `Comparable` or `Comparator` compares objects.
    fn without_raw_type(&self, ty: &Type) -> Type {
        match ty {
            Type::Class(class, arguments) if arguments.is_empty() && (ty.is("Comparable") || ty.is("Comparator")) => {
                Type::Class(*class, [Type::object()].into())
            }
            _ => ty.clone(),
        }
    }

    fn refuse_override(&mut self, class: ClassId, id: FunctionId, namesake: Option<&Candidate>, heading: Span) {
        let (info, method) = (self.known.class(class), self.known.function(id));
        let above = info.header.ancestors.iter().filter_map(Type::class).chain(Type::object().class());
        let is_omitted = |it: ClassRef| it.library_name().is_some_and(|it| omitted::reason(it, &method.name).is_some());
        let has_lost_supertype = self.known.lineage(class).any(|it| self.units.lost_supertype.contains(&it));
        if has_lost_supertype || above.clone().any(is_omitted) || !self.wants_advice() {
            return;
        }
        let help = match namesake {
            _ if method.modifiers.is_static => Some("a static method cannot override another".to_owned()),
            Some(far) => {
                let parameters: Vec<_> = far.signature.parameters.iter().map(|it| self.known.show(it)).collect();
                Some(format!("the inherited method is `{}({})`", method.name, parameters.join(", ")))
            }
            None => {
                let names = above.flat_map(|it| self.method_signatures(it)).map(|(name, _)| name);
                suggest(&method.name, names.filter(|it| *it != method.name))
            }
        };
        let mut refusal = error(format!("`{}` overrides nothing", method.shown), heading, "marked `@Override`");
        refusal.help = help;
        self.refuse(refusal);
    }

    /// What is wrong with a method that overrides `far`, and how to mend it.
    fn broken_promise(&self, class: ClassId, id: FunctionId, far: &Candidate) -> Option<(String, String)> {
        let near = self.known.function(id);
        let (name, own, wanted) = (&near.name, &near.signature.result, &far.signature.result);
        let declared = if let Target::Function(far) = far.target { Some(self.known.function(far)) } else { None };
        let needed = declared.map_or(PUBLIC, |it| self.access(it.class, it.modifiers));
        let is_allowed = |thrown: &&Type| {
            !self.is_checked(thrown)
                || far.signature.throws.iter().any(|it| it.class().is_none() || self.is_subtype(thrown, it))
        };
        let is_plain = |ty: &Type| matches!(ty, Type::Primitive(_) | Type::Void | Type::Class(..));
        let erased = |ty: &Type| ty.class().map_or_else(|| ty.clone(), Type::of);
        Some(if near.modifiers.is_static {
            (format!("the static `{name}` cannot hide an instance method"), "remove `static`, or rename it".to_owned())
        } else if declared.is_some_and(|it| it.modifiers.is_final) {
            (format!("the inherited `{name}` is final"), "a final method cannot be overridden".to_owned())
        } else if self.access(Some(class), near.modifiers) < needed {
            let word = ["private", "visible in its package", "protected", "public"][needed];
            (format!("`{name}` must be {word}"), format!("the method that it overrides is {word}"))
        } else if near.modifiers.is_default && matches!(name.as_str(), "toString" | "equals" | "hashCode") {
            (format!("an interface cannot have a default `{name}`"), "define it in the classes".to_owned())
        } else if is_plain(own) && is_plain(wanted) && !self.is_subtype(&erased(own), &erased(wanted)) {
            (
                format!("`{name}` must return {}", self.shown_result(wanted)),
                "the method that it overrides does".to_owned(),
            )
        } else {
            let thrown = self.known.show(near.signature.throws.iter().find(|it| !is_allowed(it))?);
            let help = "the method that it overrides does not; catch it, and throw a `RuntimeException`";
            (format!("`{name}` cannot throw the checked `{thrown}`"), help.to_owned())
        })
    }

    fn shown_result(&self, ty: &Type) -> String {
        if *ty == Type::Void { "nothing".to_owned() } else { self.known.a(ty) }
    }

    /// From 0 for a private member to [`PUBLIC`].
    fn access(&self, class: Option<ClassId>, modifiers: Modifiers) -> usize {
        match modifiers {
            Modifiers { is_private: true, .. } => 0,
            _ if modifiers.is_public || class.is_some_and(|it| self.known.class(it).header.is_interface) => PUBLIC,
            _ => 1 + usize::from(modifiers.is_protected),
        }
    }
}

const PUBLIC: usize = 3;

fn parameter_match(own: &Type, other: &Type) -> Match {
    match (own.bare(), other.bare()) {
        (own, other) if own == other && !own.is_open() => Match::Yes,
        (Type::Array(own), Type::Array(other)) => parameter_match(own, other),
        (Type::Class(own, _), Type::Class(other, _)) if own == other => Match::Yes,
        (
            Type::Class(..) | Type::Primitive(_) | Type::Array(_),
            Type::Class(..) | Type::Primitive(_) | Type::Array(_),
        ) => Match::No,
        _ => Match::Maybe,
    }
}
