//! The names that a type, a package or a scope has to offer.

use super::held::{alias_of, is_name};
use crate::analyze::types::{ClassRef, Signature, Type, library};
use crate::analyze::{ClassId, Declarations, Environment, GroupId, Surroundings, UNPREFIXED, Visible};
use crate::library::{class_named, classes, collections, functions, lang, streams};
use crate::source::Dialect;
use crate::syntax::ast::Modifiers;
use crate::value::{ClassKind, Member, NativeClass, Role, Value, exception};

const KEYWORDS: &str = "abstract assert boolean break byte case catch char class continue default double else enum \
    extends false final finally float for if implements import instanceof int interface long new null private \
    protected public record return short static super switch this throw throws true try var void while yield";

/// One thing that a word could become.
#[derive(Clone)]
#[non_exhaustive]
pub struct Offer {
    /// The name alone.
    pub name: String,
    /// What it names.
    pub kind: OfferKind,
    /// What is written after the name: `()` if no overload has parameters, `(` if one has, and `"]` after a key.
    pub brackets: &'static str,
    /// A method's first overload, as help shows it: `substring(begin, [end])`.
    pub signature: String,
    /// The library's declarations of it, nearest first, each with the class on which it was found.
    #[doc(hidden)]
    pub members: Vec<(&'static NativeClass, &'static Member)>,
}

/// What an [`Offer`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum OfferKind {
    Variable,
    Field,
    Method,
    Class { has_constructor: bool },
    Package,
    Keyword,
}

impl Offer {
    fn new(name: &str, kind: OfferKind) -> Offer {
        Offer { name: name.to_owned(), kind, brackets: "", signature: String::new(), members: Vec::new() }
    }

    fn method(name: &str, has_parameters: bool, signature: String) -> Offer {
        Offer { brackets: if has_parameters { "(" } else { "()" }, signature, ..Offer::new(name, OfferKind::Method) }
    }

    /// What takes the place of the word.
    pub fn text(&self) -> String {
        format!("{}{}", self.name, self.brackets)
    }

    /// A sentence about it, if the library or the host has one.
    pub fn help(&self) -> Option<&'static str> {
        let of_class = || matches!(self.kind, OfferKind::Class { .. }).then(|| class_named(&self.name)).flatten();
        let of_member = self.members.first().map(|(_, member)| member.help());
        of_member.or_else(|| Some(of_class()?.help)).filter(|help| !help.is_empty())
    }
}

impl std::fmt::Debug for Offer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} ({:?})", self.text(), self.kind)
    }
}

/// Whether a script writes this class by its simple name alone. The others are nested, or only group methods.
pub fn is_top_level(class: &NativeClass) -> bool {
    !class.name.contains('$') && !matches!(class.name, "AnyFunction" | "Array" | "Globals" | "Lambda")
}

/// Gathers the offers that start with what has been typed.
pub(super) struct Offers<'a> {
    known: &'a Declarations,
    environment: &'a Environment,
    surroundings: &'a Surroundings,
    typed: &'a str,
    found: Vec<Offer>,
}

impl<'a> Offers<'a> {
    pub fn new(
        known: &'a Declarations,
        environment: &'a Environment,
        surroundings: &'a Surroundings,
        typed: &'a str,
    ) -> Self {
        Offers { known, environment, surroundings, typed, found: Vec::new() }
    }

    /// Case is ignored only if nothing starts with the very letters.
    pub fn finish(mut self) -> Vec<Offer> {
        if self.found.iter().any(|offer| offer.name.starts_with(self.typed)) {
            self.found.retain(|offer| offer.name.starts_with(self.typed));
        }
        self.found.sort_by(|a, b| (&a.name, a.kind).cmp(&(&b.name, b.kind)));
        self.found.dedup_by(|later, first| {
            let is_same = (&later.name, later.kind) == (&first.name, first.kind);
            if is_same {
                first.brackets = first.brackets.min(later.brackets);
                first.members.append(&mut later.members);
            }
            is_same
        });
        self.found
    }

    fn is_java(&self) -> bool {
        self.environment.dialect == Dialect::Java
    }

    fn is_wanted(&self, name: &str) -> bool {
        let mut own = name.chars().flat_map(char::to_lowercase);
        self.typed.chars().flat_map(char::to_lowercase).all(|typed| own.next() == Some(typed))
    }

    fn add(&mut self, offer: Offer) {
        if self.is_wanted(&offer.name) {
            self.found.push(offer);
        }
    }

    fn can_see(&self, owner: ClassId, modifiers: Modifiers) -> bool {
        !modifiers.is_private || self.surroundings.nest.is_none_or(|it| it == Some(self.known.class(owner).outermost))
    }

    pub fn add_visible(&mut self, visible: &Visible) {
        visible.variables.iter().for_each(|name| self.add(Offer::new(name, OfferKind::Variable)));
        visible.functions.iter().for_each(|group| self.add_group(*group));
        visible.instances.iter().for_each(|ty| self.add_instance(ty));
        visible.statics.iter().for_each(|(class, name)| self.add_statics(*class, name.as_deref()));
        for (name, class) in &visible.types {
            match class {
                Some(class) => self.add_class(name, *class),
                None => self.add(Offer::new(name, OfferKind::Class { has_constructor: false })),
            }
        }
        for (name, value) in &self.environment.values {
            self.add(match value {
                Value::Function(function) => {
                    let declared = self.environment.signatures(name).next().unwrap_or_default();
                    let has_parameters = (1..=6).any(|count| function.code.accepts(count));
                    Offer::method(name, has_parameters, self.known.show_call(name, &declared))
                }
                _ => Offer::new(name, OfferKind::Variable),
            });
        }
        if !self.is_java() {
            UNPREFIXED.iter().for_each(|class| self.add_library(class, Role::Static));
        }
        for class in classes().filter(|class| is_top_level(class)).chain(self.environment.classes.iter().copied()) {
            self.add_class(class.simple_name(), ClassRef::Native(class));
        }
        exception::names().for_each(|name| self.add(Offer::new(name, OfferKind::Class { has_constructor: true })));
        KEYWORDS.split(' ').for_each(|word| self.add(Offer::new(word, OfferKind::Keyword)));
    }

    /// The fields and methods of a value.
    pub fn add_instance(&mut self, ty: &Type) {
        match ty.bare() {
            Type::Dynamic | Type::Unknown | Type::Void | Type::Null => return,
            Type::Primitive(_) if self.is_java() => return,
            Type::Array(_) => {
                self.add(Offer::new("length", OfferKind::Field));
                self.add(Offer::method("clone", false, "clone()".to_owned()));
                self.add_library(&collections::ARRAY, Role::Method);
            }
            Type::Function(parts) if !self.is_java() => {
                self.add(Offer::method("apply", parts.len() > 1, String::new()));
                self.add_library(&functions::ANY_FUNCTION, Role::Method);
            }
            _ => {}
        }
        for class in self.known.supertypes(ty).iter().filter_map(Type::class) {
            match class {
                ClassRef::Script(class) => self.add_declared(class),
                ClassRef::Native(native) => {
                    self.add_library(native, Role::Method);
                    if let Some((name, Signature { parameters, .. })) = &library::header(class).function {
                        self.add(Offer::method(name, !parameters.is_empty(), String::new()));
                    }
                }
                ClassRef::Exception(_) => {}
            }
        }
        self.add_library(&lang::OBJECT, Role::Method);
        for name in self.environment.operations.keys().filter(|_| self.known.has_stream_operations(ty)) {
            for signature in self.environment.operation(name) {
                self.add(Offer::method(name, !signature.parameters.is_empty(), self.known.show_call(name, &signature)));
            }
        }
        if !self.is_java() && (matches!(ty.bare(), Type::Array(_)) || self.known.as_named(ty, "Collection").is_some()) {
            // A collection's own method hides the stream's, with its brackets.
            let own = self.found.len();
            self.add_library(&streams::STREAM, Role::Method);
            let borrowed = self.found.split_off(own);
            let is_new = |offer: &Offer| self.found.iter().all(|it| it.name != offer.name);
            let borrowed: Vec<_> = borrowed.into_iter().filter(is_new).collect();
            self.found.extend(borrowed);
        }
    }

    fn add_declared(&mut self, class: ClassId) {
        let info = self.known.class(class);
        info.methods.values().for_each(|group| self.add_group(*group));
        for field in info.fields.iter().filter(|field| !field.name.starts_with('$') && is_name(&field.name)) {
            if info.kind == ClassKind::Record {
                self.add(Offer::method(&field.name, false, format!("{}()", field.name)));
            } else if self.can_see(class, field.modifiers) {
                self.add(Offer::new(&field.name, OfferKind::Field));
            }
        }
    }

    /// The columns of a row, as they are written in a string.
    pub fn add_keys(&mut self, ty: &Type) {
        let row = ty.bare().script_class().filter(|_| self.known.as_named(ty, "Row").is_some());
        let fields = row.map_or(&[][..], |class| &self.known.class(class).fields);
        let aliases: Vec<_> = fields.iter().filter_map(|field| alias_of(&field.name)).collect();
        for field in fields.iter().filter(|field| !aliases.iter().any(|alias| *alias == *field.name)) {
            // A file's text must not act on the terminal.
            if !field.name.contains(char::is_control) {
                let written = field.name.replace('\\', "\\\\").replace('"', "\\\"");
                self.add(Offer { brackets: "\"]", ..Offer::new(&written, OfferKind::Field) });
            }
        }
    }

    /// The static members and the nested types of a class: all, or those of one name.
    pub fn add_statics(&mut self, class: ClassRef, only: Option<&str>) {
        let others = std::mem::take(&mut self.found);
        match class {
            ClassRef::Script(class) => {
                for (owner, info) in self.known.lineage(class).map(|it| (it, self.known.class(it))) {
                    info.static_methods.values().for_each(|group| self.add_group(*group));
                    info.types.iter().for_each(|(name, nested)| self.add_class(name, ClassRef::Script(*nested)));
                    for (name, global) in &info.statics {
                        if self.can_see(owner, self.known.global(*global).modifiers) {
                            self.add(Offer::new(name, OfferKind::Field));
                        }
                    }
                }
            }
            ClassRef::Native(class) => {
                self.add_library(class, Role::Static);
                self.add_library(class, Role::Constant);
                let is_nested = |it: &&NativeClass| it.name.rsplit_once('$').is_some_and(|it| it.0 == class.name);
                classes().filter(is_nested).for_each(|it| self.add_class(it.simple_name(), ClassRef::Native(it)));
            }
            ClassRef::Exception(_) => {}
        }
        let own = std::mem::replace(&mut self.found, others);
        self.found.extend(own.into_iter().filter(|offer| only.is_none_or(|only| offer.name == only)));
    }

    /// What can follow `Type::`.
    pub fn add_references(&mut self, ty: &Type) {
        self.add_instance(ty);
        ty.class().into_iter().for_each(|class| self.add_statics(class, None));
        if ty.class().map_or(matches!(ty, Type::Array(_)), |class| self.has_constructor(class)) {
            self.add(Offer::new("new", OfferKind::Keyword));
        }
    }

    /// The constants of an enum.
    pub fn add_constants(&mut self, class: ClassRef) {
        match class {
            ClassRef::Script(class) => {
                self.known.class(class).constants.iter().for_each(|name| self.add(Offer::new(name, OfferKind::Field)))
            }
            ClassRef::Native(class) => self.add_library(class, Role::Constant),
            ClassRef::Exception(_) => {}
        }
    }

    /// The library's classes and packages within a package.
    pub fn add_package(&mut self, package: &str) {
        let natives = classes().filter(|class| is_top_level(class)).map(|it| (it.name, ClassRef::Native(it)));
        let exceptions =
            exception::names().filter_map(exception::class_named).map(|it| (it.name.as_str(), ClassRef::Exception(it)));
        for (name, class) in natives.chain(exceptions) {
            let Some(rest) = name.strip_prefix(package).and_then(|rest| rest.strip_prefix('.')) else { continue };
            match rest.split_once('.') {
                Some((inner, _)) => self.add(Offer::new(inner, OfferKind::Package)),
                None => self.add_class(rest, class),
            }
        }
    }

    fn add_class(&mut self, name: &str, class: ClassRef) {
        let is_absent = matches!(class, ClassRef::Native(class) if self.is_java() && !library::is_java(class));
        if self.is_wanted(name) && !is_absent {
            self.add(Offer::new(name, OfferKind::Class { has_constructor: self.has_constructor(class) }));
        }
    }

    fn has_constructor(&self, class: ClassRef) -> bool {
        match class {
            ClassRef::Script(class) => self.known.class(class).kind != ClassKind::Enum,
            ClassRef::Native(class) => {
                library::lines(class, Role::Constructor, "new").iter().any(|line| line.is_java || !self.is_java())
            }
            ClassRef::Exception(_) => true,
        }
    }

    fn add_group(&mut self, group: GroupId) {
        for function in self.known.overloads(group).iter().map(|it| self.known.function(*it)) {
            if function.class.is_none_or(|class| self.can_see(class, function.modifiers)) {
                let has_parameters = !function.signature.parameters.is_empty();
                self.add(Offer::method(&function.name, has_parameters, function.shown.clone()));
            }
        }
    }

    /// Classes share declarations, so it is the signatures that say which members this one has.
    fn add_library(&mut self, class: &'static NativeClass, role: Role) {
        let mut names: Vec<_> = class.all_members().iter().filter(|it| it.role == role).map(|it| it.name).collect();
        names.retain(|name| self.is_wanted(name));
        names.sort_unstable();
        names.dedup();
        for line in names.into_iter().flat_map(|name| library::lines(class, role, name)) {
            // Java does not inherit the static methods of an interface.
            let is_lent = role == Role::Static
                && line.owner != ClassRef::Native(class)
                && library::header(line.owner).is_interface;
            if self.is_java() && (!line.is_java || is_lent) {
                continue;
            }
            let offer = match role {
                Role::Constant => Offer::new(line.member.name, OfferKind::Field),
                _ if line.is_hosts => {
                    let (name, signature) = (line.member.name, &line.signature);
                    Offer::method(name, !signature.parameters.is_empty(), self.known.show_call(name, signature))
                }
                _ => Offer::method(line.member.name, !line.signature.parameters.is_empty(), line.member.signature()),
            };
            self.found.push(Offer { members: vec![(class, line.member)], ..offer });
        }
    }
}
