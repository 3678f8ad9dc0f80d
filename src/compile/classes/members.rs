//! Finding the members of a class, inherited ones too.

use super::ClassInfo;
use crate::compile::declarations::VariableId;
use crate::compile::facts::Captor;
use crate::compile::names::Called;
use crate::compile::types::{Declared, NamedType};
use crate::compile::{Compiler, Result, error};
use crate::library::{functions, lang};
use crate::source::Span;
use crate::value::{ClassKind, Member, NativeClass, Role};
use crate::vm::bytecode::Index;

/// How many script classes and interfaces one may have above it.
pub const MOST_SUPERTYPES: usize = 256;
/// How many instance fields one class may declare. Each use of a name searches them all.
const MOST_FIELDS: usize = 1000;

impl Compiler<'_> {
    /// The class and then the script's types above it, nearest first.
    pub fn lineage(&self, class: Index) -> Vec<Index> {
        let (mut lineage, mut visited) = (vec![class], 0);
        while let Some(class) = lineage.get(visited).filter(|_| lineage.len() <= MOST_SUPERTYPES + 1) {
            let class = self.class(*class);
            for above in class.parent.iter().chain(&class.interfaces) {
                if !lineage.contains(above) {
                    lineage.push(*above);
                }
            }
            visited += 1;
        }
        lineage
    }

    /// Refuses a class that would make the search for names slow.
    pub(super) fn check_size(&self, class: Index, span: Span) -> Result<()> {
        let (most, what) = if self.lineage(class).len() > MOST_SUPERTYPES + 1 {
            (MOST_SUPERTYPES, "supertypes")
        } else if self.class(class).fields.len() > MOST_FIELDS {
            (MOST_FIELDS, "fields")
        } else {
            return Ok(());
        };
        Err(error(format!("a type may have at most {most} {what}"), span, "this one has more"))
    }

    pub fn find_member<T>(&self, class: Index, find: impl Fn(&ClassInfo) -> Option<T>) -> Option<T> {
        self.lineage(class).into_iter().find_map(|class| find(self.class(class)))
    }

    pub fn find_field(&self, class: Index, name: &str) -> Option<Declared> {
        self.find_member(class, |class| {
            class.fields.iter().find(|(field, _)| field == name).map(|(_, declared)| *declared)
        })
    }

    /// The script's classes whose members a type has.
    fn script_classes(&self, named: NamedType) -> Vec<&ClassInfo> {
        match named {
            NamedType::Script(class) => self.lineage(class).into_iter().map(|class| self.class(class)).collect(),
            _ => Vec::new(),
        }
    }

    /// The library's classes whose members a type has.
    pub fn library_classes(&self, named: NamedType) -> Vec<&'static NativeClass> {
        let own = self.script_classes(named);
        let base = match named {
            NamedType::Native(class) => Some(class),
            NamedType::Exception(_) => Some(&lang::THROWABLE),
            NamedType::Script(_) if own.iter().any(|class| class.exception.is_some()) => Some(&lang::THROWABLE),
            NamedType::Script(class) if self.class(class).kind == ClassKind::Enum => Some(&lang::ENUM),
            NamedType::Script(_) => None,
        };
        own.iter()
            .flat_map(|class| class.native_interfaces.iter().copied())
            .chain(base)
            .chain([&lang::OBJECT])
            .collect()
    }

    pub fn find_static(&self, named: NamedType, name: &str) -> Option<VariableId> {
        self.script_classes(named).iter().find_map(|class| class.statics.get(name).copied())
    }

    pub fn find_constant(&self, named: NamedType, name: &str) -> Option<(&'static NativeClass, &'static Member)> {
        self.library_classes(named).into_iter().find_map(|class| Some((class, class.find(Role::Constant, name, 0)?)))
    }

    pub fn has_static_field(&self, named: NamedType, name: &str) -> bool {
        self.find_static(named, name).is_some() || self.find_constant(named, name).is_some()
    }

    pub fn static_field_names(&self, named: NamedType) -> Vec<&str> {
        let declared =
            self.script_classes(named).into_iter().flat_map(|class| class.statics.keys().chain(class.types.keys()));
        let mut names: Vec<_> = declared.map(|name| name.as_str()).collect();
        names.extend(self.library_members(named, Role::Constant).map(|member| member.name));
        names
    }

    pub fn static_method(&self, named: NamedType, name: &str, count: usize) -> Option<Called> {
        match named {
            NamedType::Native(class) => class.find(Role::Static, name, count).map(Called::Native),
            _ => {
                let mut methods =
                    self.script_classes(named).into_iter().filter_map(|class| class.static_methods.get(name).copied());
                methods.find(|method| self.known.function(*method).accepts(count)).map(Called::Function)
            }
        }
    }

    /// The counts of arguments that an instance method takes, its receiver included, a bit for each.
    pub fn method_counts(&self, named: NamedType, name: &str) -> u32 {
        let mut all = 0;
        for class in self.script_classes(named) {
            if let Some(method) = class.methods.get(name) {
                all |= counts(|count| self.known.function(*method).accepts(count));
            }
            all |= u32::from(class.kind == ClassKind::Record && class.fields.iter().any(|(field, _)| field == name));
        }
        for member in self.library_members(named, Role::Method).filter(|member| member.name == name) {
            all |= counts(|count| member.accepts(count));
        }
        let is_functional = || self.library_classes(named).iter().any(|class| class.is_a(&functions::ANY_FUNCTION));
        let is_interface = !matches!(named, NamedType::Script(class) if self.class(class).kind != ClassKind::Interface);
        if all == 0 && is_interface && functions::FUNCTIONAL_METHODS.contains(&name) && is_functional() {
            all = u32::MAX;
        }
        all << 1
    }

    pub fn static_signatures(&self, named: NamedType) -> Vec<(&str, String)> {
        let declared = self.script_classes(named).into_iter().flat_map(|class| &class.static_methods);
        let mut signatures: Vec<_> =
            declared.flat_map(|(name, method)| self.known.function(*method).signatures(name)).collect();
        if let NamedType::Native(_) = named {
            signatures
                .extend(self.library_members(named, Role::Static).map(|member| (member.name, member.signature())));
        }
        signatures
    }

    pub fn method_signatures(&self, named: NamedType) -> Vec<(&str, String)> {
        let mut signatures = Vec::new();
        for class in self.script_classes(named) {
            signatures
                .extend(class.methods.iter().flat_map(|(name, method)| self.known.function(*method).signatures(name)));
            if class.kind == ClassKind::Record {
                signatures.extend(class.fields.iter().map(|(name, _)| (name.as_str(), format!("{name}()"))));
            }
        }
        signatures.extend(self.library_members(named, Role::Method).map(|member| (member.name, member.signature())));
        signatures
    }

    fn library_members(&self, named: NamedType, role: Role) -> impl Iterator<Item = &'static Member> {
        self.library_classes(named)
            .into_iter()
            .flat_map(NativeClass::all_members)
            .filter(move |member| member.role == role)
    }

    /// The name and parameter count of each abstract method that the script's interfaces above a class have.
    pub(super) fn abstract_methods(&self, class: Index) -> Vec<(&str, usize)> {
        let mut found = Vec::new();
        let mut seen = foldhash::HashSet::from_iter([("equals", 1), ("hashCode", 0), ("toString", 0)]);
        for above in
            self.script_classes(NamedType::Script(class)).into_iter().filter(|it| it.kind == ClassKind::Interface)
        {
            for (name, method) in &above.methods {
                for overload in &self.known.function(*method).overloads {
                    let key = (name.as_str(), overload.types.len());
                    found.extend(Some(key).filter(|key| seen.insert(*key) && overload.is_abstract));
                }
            }
        }
        found
    }

    /// If a function can implement this type, how many parameters it has.
    pub fn functional_parameters(&self, class: Index) -> Option<usize> {
        let extends_function = || self.library_classes(NamedType::Script(class)).len() > 1;
        match *self.abstract_methods(class) {
            _ if self.class(class).kind != ClassKind::Interface => None,
            [(_, count)] => Some(count),
            [] if extends_function() => Some(1),
            _ => None,
        }
    }

    /// The variables that an instance keeps.
    pub fn captured_by(&self, class: Index) -> Vec<VariableId> {
        self.lineage(class).into_iter().flat_map(|class| self.facts.captures(Captor::Class(class))).copied().collect()
    }
}

/// A bit for each count of arguments that is accepted. The last bit stands for all higher counts too.
pub fn counts(accepts: impl Fn(usize) -> bool) -> u32 {
    (0..32).filter(|count| accepts(*count)).fold(0, |all, count| all | 1 << count)
}
