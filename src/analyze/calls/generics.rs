//! Where Java is stricter about type arguments than [`Analyzer::fit`] is. Inferred types may be a little off, so these
//! checks look only at types that the script has written.

use super::{Arguments, Site};
use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, error};
use crate::syntax::ast::{self, Literal};

impl Analyzer<'_> {
    /// The type of a variable or of a `new`, if the script writes that.
    fn written_type_of(&self, id: ExpressionId) -> Option<&Type> {
        match self.tree[id].kind {
            ExpressionKind::Variable(variable) => self.tree[variable].is_typed.then_some(&self.tree[variable].ty),
            _ => self.typed_creations.contains(&id).then_some(&self.tree[id].ty),
        }
    }

    /// A `List<Integer>` is no `List<Number>`. `to` is a type that the script has written.
    pub(in crate::analyze) fn require_same_arguments(&mut self, id: ExpressionId, to: &Type) {
        let (Some(from), Type::Class(class, wanted), true) = (self.written_type_of(id), to, self.is_java()) else {
            return;
        };
        let Some(Type::Class(_, own)) = self.known.as_class(from, *class) else { return };
        let differ = |(own, wanted): &(&Type, &Type)| own.class().zip(wanted.class()).is_some_and(|(a, b)| a != b);
        if let Some((own, wanted)) = own.iter().zip(wanted.iter()).find(differ).filter(|_| self.fit(from, to).is_some())
        {
            let message = format!("{} is not {}", self.known.a(from), self.known.a(to));
            let wildcard = if self.is_subtype(own, wanted) { "extends" } else { "super" };
            let help =
                format!("type arguments must be the same; `? {wildcard} {}` takes both", self.known.show(wanted));
            self.refuse(error(message, self.tree[id].span, "used here").help(help));
        }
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
        let Some(ty @ Type::Class(class, arguments)) = self.written_type_of(receiver) else { return false };
        let is_collection = class.library_name().is_some() && self.known.as_named(ty, "Collection").is_some();
        is_collection && matches!(arguments[..], [Type::Extends(_) | Type::Unknown])
    }

    /// The name of a comparator's factory, if it is called with neither arguments nor type arguments.
    fn untyped_comparator(&self, receiver: ExpressionId) -> Option<&'static str> {
        let ExpressionKind::Call(call) = &self.tree[receiver].kind else { return None };
        let is_untyped = call.arguments.is_empty() && self.tree[receiver].ty.mentions(&|it| *it == Type::Unknown);
        Some(call.member?.name).filter(|name| is_untyped && matches!(*name, "comparingByKey" | "comparingByValue"))
    }
}

/// What a wanted comparator compares, if all of that is known.
fn compared(wanted: &Type) -> Option<&Type> {
    let Type::Class(_, arguments) = wanted else { return None };
    let element = arguments.first().filter(|_| wanted.is("Comparator"))?.bare();
    let is_vague = element.mentions(&|it| it.is_open() || it.is("Object"));
    matches!(element, Type::Class(_, parts) if !parts.is_empty() && !is_vague).then_some(element)
}

fn passes_null(site: &Site) -> bool {
    let is_null = |it: &ast::Expression| matches!(it.kind, ast::ExpressionKind::Literal(Literal::Null));
    !matches!(site.arguments, Arguments::Written([.., last]) if !is_null(last))
}
