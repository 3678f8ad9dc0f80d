//! What Java asks of a type's declaration, though a run has no need of it. The leat dialect asks none of it.

use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, FunctionId, error};
use crate::source::Span;
use crate::syntax::ast::{Member, Name, TypeDeclaration};
use crate::value::ClassKind;

/// A class with more methods than this is not searched for clashes among them.
const MOST_COMPARED: usize = 128;

impl Analyzer<'_> {
    pub(super) fn check_type(&mut self, class: ClassId, declaration: &TypeDeclaration) {
        if !self.is_java() {
            return;
        }
        self.check_permits(class, declaration);
        self.check_sealed_supertypes(class);
        self.check_defaults(class);
        let info = self.known.class(class);
        let is_record = info.kind == ClassKind::Record;
        let has_none = info.abstract_methods.is_empty() && info.supertypes.is_empty();
        if info.modifiers.is_functional && (info.abstract_methods.len() > 1 && info.supertypes.is_empty() || has_none) {
            let message = format!("`{}` is not a functional interface", info.simple_name);
            let heading = Span { start: declaration.span.start, ..info.span };
            self.refuse(error(message, heading, "marked as one").help("it needs exactly one abstract method"));
        }
        for member in &declaration.members {
            if let Member::Fields(fields) = member
                && is_record
                && !fields.modifiers.is_static
            {
                let field =
                    error("a record has only the fields in its heading", fields.variables[0].name.span, "another");
                self.refuse(field.help("add it to the heading, or make it `static`"));
            }
        }
    }

    /// A sealed type's `permits` and its subtypes must name each other.
    fn check_permits(&mut self, class: ClassId, declaration: &TypeDeclaration) {
        let (name, mut permitted) = (&declaration.name.text, Vec::new());
        for written in declaration.permits.iter().take(super::MOST_SUPERTYPES) {
            let found = self.inside(class, |analyzer| analyzer.written_class(written));
            // In a session, a permitted class may come in a later input.
            let Ok(ClassRef::Script(below)) = found else { return };
            permitted.push(below);
            if !self.known.class(below).supertypes.iter().any(|it| it.script_class() == Some(class)) {
                let message = format!("`{}` is not directly below `{name}`", self.known.class(below).simple_name);
                let help = format!("let it implement or extend `{name}`, or take it out of `permits`");
                self.refuse(error(message, written.span, "permitted here").help(help));
            }
        }
        if permitted.is_empty() || permitted.len() < declaration.permits.len() {
            return;
        }
        for below in self.known.class(class).subclasses.clone().into_iter().filter(|it| !permitted.contains(it)) {
            let below = self.known.class(below);
            let message = format!("the sealed `{name}` does not permit `{}`", below.simple_name);
            self.refuse(
                error(message, below.span, "declared here").help(format!("add it to the `permits` of `{name}`")),
            );
        }
    }

    fn check_sealed_supertypes(&mut self, class: ClassId) {
        let info = self.known.class(class);
        let mut above = info.supertypes.iter().filter_map(Type::script_class).map(|it| self.known.class(it));
        let says_how = info.header.is_final || info.modifiers.is_sealed || info.modifiers.is_non_sealed;
        if let Some(sealed) = above.find(|it| it.modifiers.is_sealed).filter(|_| !says_how) {
            let message = format!("`{}` must be `final`, `sealed` or `non-sealed`", info.simple_name);
            self.refuse(error(message, info.span, format!("it is below the sealed `{}`", sealed.simple_name)));
        }
    }

    /// Where two interfaces bring the same default method, the class must say which it wants.
    fn check_defaults(&mut self, class: ClassId) {
        if self.known.class(class).supertypes.len() < 2 {
            return;
        }
        let groups = self.known.lineage(class).flat_map(|it| self.known.class(it).methods.values());
        let mut all: Vec<_> = groups.flat_map(|it| self.known.overloads(*it)).copied().take(MOST_COMPARED).collect();
        all.sort_unstable();
        let function = |id: &FunctionId| self.known.function(*id);
        let is_in_class =
            |id: &&FunctionId| function(id).class.is_some_and(|it| !self.known.class(it).header.is_interface);
        let is_settled = |id: &FunctionId| {
            let name = &function(id).name;
            all.iter().any(|it| function(it).overrides.contains(id))
                || all.iter().filter(is_in_class).any(|it| function(it).name == *name)
                || self
                    .library_classes(ClassRef::Script(class))
                    .iter()
                    .any(|it| it.all_members().iter().any(|it| it.name == name))
        };
        let is_plain = |id: &&FunctionId| {
            function(id).signature.parameters.iter().all(|it| it.class().is_some() || it.primitive().is_some())
        };
        let defaults: Vec<_> = all.iter().filter(|it| function(it).modifiers.is_default).filter(is_plain).collect();
        let clash = defaults.iter().enumerate().find_map(|(at, own)| {
            let is_same = |other: &&&FunctionId| {
                (&function(other).name, &function(other).written) == (&function(own).name, &function(own).written)
            };
            defaults[..at]
                .iter()
                .filter(is_same)
                .find(|other| !is_settled(own) && !is_settled(other))
                .map(|_| function(own))
        });
        if let Some(method) = clash.filter(|_| all.len() < MOST_COMPARED) {
            let (info, face) = (self.known.class(class), &self.known.class(method.class.unwrap_or(class)).simple_name);
            let message = format!("`{}` inherits two default methods `{}`", info.simple_name, method.shown);
            let help = format!("override it; `{face}.super.{}(...)` calls one of them", method.name);
            self.refuse(error(message, info.span, "declared here").help(help));
        }
    }

    /// Called at the end of a constructor, whose place is given if it is written out.
    pub(super) fn require_assigned(&mut self, blanks: &[&Name], constructor: Option<Span>) {
        let unassigned = blanks.iter().find(|it| !self.open.assigned_finals.contains(&it.text));
        if let Some(field) = unassigned.filter(|_| !self.open.flow.is_dead) {
            let label = if constructor.is_some() { "this constructor leaves it out" } else { "declared here" };
            let message = format!("the final field `{}` gets no value", field.text);
            let blank = error(message, constructor.unwrap_or(field.span), label);
            self.not_java(blank.help("assign it where it is declared, or in every constructor"));
        }
    }
}

/// The final instance fields that have no value of their own, unless an initializer block may give them one.
pub(super) fn blank_finals(members: &[Member]) -> Vec<&Name> {
    let mut blanks = Vec::new();
    for member in members {
        match member {
            Member::Initializer { is_static: false, .. } => return Vec::new(),
            Member::Fields(fields) if fields.modifiers.is_final && !fields.modifiers.is_static => {
                blanks.extend(fields.variables.iter().filter(|it| it.value.is_none()).map(|it| &it.name));
            }
            _ => {}
        }
    }
    blanks.truncate(super::MOST_FIELDS);
    blanks
}
