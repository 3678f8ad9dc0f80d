//! Which methods override which, and which abstract ones a class leaves open.

use crate::analyze::types::{ClassRef, Signature, Type};
use crate::analyze::{Analyzer, ClassId, FunctionId, error};
use crate::value::{ClassKind, Role};

impl Analyzer<'_> {
    /// Finishes the classes whose members have been declared since the last call, each after those above it.
    pub(super) fn complete_classes(&mut self) {
        let mut classes: Vec<_> = (self.units.completed as ClassId..self.known.classes.len() as ClassId).collect();
        self.units.completed = self.known.classes.len();
        classes.sort_by_key(|class| self.known.class(*class).header.ancestors.len());
        for class in classes {
            let own = self.own_methods(class);
            for id in &own {
                self.known.functions[*id as usize].overrides = self.overridden(class, *id);
            }
            self.known.class_mut(class).abstract_methods = self.open_methods(class, &own);
            self.require_complete(class);
        }
    }

    /// In the order of their declaration.
    fn own_methods(&self, class: ClassId) -> Vec<FunctionId> {
        let mut own: Vec<_> =
            self.known.class(class).methods.values().flat_map(|it| self.known.overloads(*it)).copied().collect();
        own.sort_unstable();
        own
    }

    /// The methods of this name at and above a class, nearest first.
    fn methods_named(&self, class: ClassId, name: &str) -> Vec<FunctionId> {
        let groups = self.known.lineage(class).filter_map(|it| self.known.class(it).methods.get(name));
        groups.flat_map(|group| self.known.overloads(*group).iter().take(256)).copied().collect()
    }

    fn overridden(&mut self, class: ClassId, id: FunctionId) -> Vec<FunctionId> {
        if self.known.lineage(class).nth(1).is_none() {
            return Vec::new();
        }
        let mut above = self.methods_named(class, &self.known.function(id).name);
        if self.is_halted(above.len()) {
            return Vec::new();
        }
        above.retain(|far| {
            let function = self.known.function(*far);
            function.class != Some(class) && !function.modifiers.is_private && self.matches(class, id, *far)
        });
        above
    }

    /// Whether two methods have the same parameters in `class`. One that is not written matches any.
    fn matches(&self, class: ClassId, near: FunctionId, far: FunctionId) -> bool {
        let (own, other) = (self.erased_parameters(class, near), self.erased_parameters(class, far));
        let (near, far) = (&self.known.function(near).written, &self.known.function(far).written);
        let is_same =
            |at: usize| near[at].is_empty() || near[at] == far[at] || own[at] == other[at] && own[at] != Type::Dynamic;
        near.len() == far.len() && (0..near.len()).all(is_same)
    }

    fn erased_parameters(&self, class: ClassId, id: FunctionId) -> Vec<Type> {
        let function = self.known.function(id);
        let owner = function.class.map(ClassRef::Script);
        let seen = owner.and_then(|owner| self.known.as_class(&self.own_type(class), owner));
        let erase = |part: &Type| match part {
            Type::Array(_) | Type::Primitive(_) => None,
            _ => Some(self.known.upper_classes(part).first().and_then(Type::class).map_or_else(Type::object, Type::of)),
        };
        let erased = |parameter: &Type| match &seen {
            _ if parameter.is_open() => Type::Dynamic,
            Some(Type::Class(owner, arguments)) => {
                parameter.substitute(&self.known.header(*owner).parameters, arguments).map(&erase)
            }
            _ => parameter.map(&erase),
        };
        function.signature.parameters.iter().map(erased).collect()
    }

    fn open_methods(&mut self, class: ClassId, own: &[FunctionId]) -> Vec<FunctionId> {
        let info = self.known.class(class);
        let inherited =
            info.supertypes.iter().filter_map(Type::script_class).flat_map(|it| self.known.abstract_methods(it));
        let mut open: Vec<_> =
            own.iter().filter(|it| self.known.function(**it).is_abstract).chain(inherited).copied().collect();
        if self.is_halted(open.len()) {
            return Vec::new();
        }
        let mut seen = foldhash::HashSet::default();
        open.retain(|id| seen.insert(*id) && !self.is_covered(class, *id));
        open
    }

    /// Whether something else in a class takes the place of an abstract method.
    fn is_covered(&self, class: ClassId, id: FunctionId) -> bool {
        let (info, function) = (self.known.class(class), self.known.function(id));
        let (name, count) = (function.name.as_str(), function.written.len());
        let all = self.methods_named(class, name);
        let is_nearer =
            |other: &FunctionId| all.iter().position(|it| it == other) < all.iter().position(|it| *it == id);
        let takes_over = |other: &FunctionId| {
            is_nearer(other) || !self.known.function(*other).is_abstract && !function.overrides.contains(other)
        };
        let is_object = matches!((name, count), ("equals", 1) | ("hashCode" | "toString", 0));
        let bases = self.library_classes(ClassRef::Script(class));
        let mut bases = bases.iter().filter(|it| !self.known.header(ClassRef::Native(it)).is_interface);
        is_object
            || all.iter().any(|other| *other != id && self.matches(class, *other, id) && takes_over(other))
            || info.kind == ClassKind::Record && count == 0 && info.fields.iter().any(|it| it.name == name)
            || !info.header.is_interface && bases.any(|it| it.find(Role::Method, name, count).is_some())
    }

    fn require_complete(&mut self, class: ClassId) {
        let info = self.known.class(class);
        if info.header.is_interface || info.header.is_abstract || info.header.is_enum {
            return;
        }
        let declared = info.abstract_methods.first().map(|it| self.known.function(*it).shown.clone());
        let has_base = info.kind == ClassKind::Exception
            || self
                .known
                .library_ancestors(class)
                .any(|it| !self.known.header(ClassRef::Native(it)).is_interface && it.simple_name() != "Record");
        let is_defined = |name: &str| {
            self.implements_by_type(class, &self.methods_named(class, name))
                || info.fields.iter().any(|it| it.name == name)
        };
        let library = self
            .known
            .library_ancestors(class)
            .filter_map(|it| self.known.abstract_function(ClassRef::Native(it)))
            .find(|(name, ..)| !has_base && self.is_java() && !is_defined(name));
        let with_parameters = |(name, owner, signature): (&str, ClassRef, &Signature)| {
            let seen = self.known.as_class(&self.own_type(class), owner).unwrap_or_default();
            let arguments = if let Type::Class(_, arguments) = &seen { &arguments[..] } else { &[] };
            let shown = |it: &Type| match it.substitute(&self.known.header(owner).parameters, arguments) {
                open if open.is_open() => "Object".to_owned(),
                known => self.known.show(&known),
            };
            format!("{name}({})", Vec::from_iter(signature.parameters.iter().map(shown)).join(", "))
        };
        if let Some(method) = declared.or_else(|| library.map(with_parameters)) {
            let message = format!("`{}` does not define `{method}`", self.known.class_name(ClassRef::Script(class)));
            self.mistake(
                error(message, info.span, "this class is not abstract")
                    .help("add the method, with the same parameters"),
            );
        }
    }
}
