//! Finding the members of a class, inherited ones too.

use crate::analyze::tree::ExpressionId;
use crate::analyze::types::{ClassRef, Type};
use crate::analyze::{Analyzer, ClassId, ClassInfo, GlobalId, GroupId, error, modules};
use crate::library::{functions, lang};
use crate::source::Span;
use crate::syntax::ast::{Modifiers, Name};
use crate::value::{ClassKind, Member, NativeClass, Role};

pub struct FoundField {
    pub owner: ClassId,
    pub modifiers: Modifiers,
    /// How many fields of its name it hides.
    pub occurrence: usize,
    pub ty: Type,
    pub is_primitive: bool,
}

impl Analyzer<'_> {
    /// The type of `this` in a class.
    pub(in crate::analyze) fn own_type(&self, class: ClassId) -> Type {
        let parameters = self.known.class(class).header.parameters.iter();
        Type::Class(ClassRef::Script(class), parameters.map(|it| Type::Parameter(it.id)).collect())
    }

    pub(in crate::analyze) fn simple_name(&self, class: ClassRef) -> &str {
        match class {
            ClassRef::Script(class) => &self.known.class(class).simple_name,
            _ => class.library_name().unwrap_or_default(),
        }
    }

    pub(in crate::analyze) fn find_field(&self, ty: &Type, name: &str) -> Option<FoundField> {
        let own = |class: ClassId| Some((class, self.known.class(class).fields.iter().rfind(|it| it.name == name)?));
        let class = self.known.upper_classes(ty).iter().find_map(Type::script_class)?;
        let (owner, field) = self.known.lineage(class).find_map(own)?;
        let named = self.known.lineage(owner).flat_map(|it| &self.known.class(it).fields).filter(|it| it.name == name);
        let Type::Class(_, arguments) = self.known.as_class(ty, ClassRef::Script(owner))? else { return None };
        Some(FoundField {
            owner,
            modifiers: field.modifiers,
            occurrence: named.count() - 1,
            ty: field.ty.substitute(&self.known.class(owner).header.parameters, &arguments),
            is_primitive: field.primitive.is_some(),
        })
    }

    /// Whether the name, without a prefix, is that of an instance field in a class.
    pub(in crate::analyze) fn inherits_field(&self, class: ClassId, name: &str) -> bool {
        let nearest = self.known.lineage(class).find_map(|owner| {
            let info = self.known.class(owner);
            let field = info.fields.iter().find(|it| it.name == name);
            let is_inherited = field.map(|it| owner == class || !it.modifiers.is_private || !self.is_java());
            is_inherited.or(info.statics.contains_key(name).then_some(false))
        });
        nearest == Some(true)
    }

    /// Whether the code that is being read may use the private members of a class.
    pub(in crate::analyze) fn is_nestmate(&self, owner: ClassId) -> bool {
        let outermost = |class: ClassId| self.known.class(class).outermost;
        self.units.is_one_nest || self.current_class().map(outermost) == Some(outermost(owner))
    }

    pub(in crate::analyze) fn check_access(&mut self, owner: ClassId, modifiers: Modifiers, name: &Name) {
        if modifiers.is_private && !self.is_nestmate(owner) {
            let message = format!("`{}` is private to `{}`", name.text, self.known.class(owner).simple_name);
            self.not_java(error(message, name.span, "used here").help("go through a method that is not private"));
        } else if self.is_hidden_by_package(owner, modifiers) {
            let message = format!("`{}` is not public in `{}`", name.text, self.known.class(owner).name);
            self.not_java(error(message, name.span, "used from another package").help("declare it `public`"));
        }
    }

    pub(in crate::analyze) fn check_static_access(&mut self, class: ClassRef, name: &Name) {
        let ClassRef::Script(class) = class else { return };
        let own = |owner: ClassId| Some((owner, *self.known.class(owner).statics.get(&name.text)?));
        let found = self.known.lineage(class).find_map(own);
        if let Some((owner, global)) = found {
            self.check_access(owner, self.known.global(global).modifiers, name);
        }
    }

    /// Whether a member without an access modifier is used from outside its package.
    pub(in crate::analyze) fn is_hidden_by_package(&self, owner: ClassId, modifiers: Modifiers) -> bool {
        let info = self.known.class(owner);
        if modifiers.is_public || modifiers.is_protected || modifiers.is_private || info.header.is_interface {
            return false;
        }
        let name = &self.known.class(info.outermost).name;
        let package = name.rsplit_once('.').map(|(package, _)| package).filter(|_| !modules::holds(name));
        package.is_some_and(|package| package != self.unit().package)
    }

    pub(in crate::analyze) fn check_field_assignment(&mut self, object: ExpressionId, name: &str, span: Span) {
        let ty = self.ty(object);
        match self.find_field(&ty, name) {
            Some(field) if self.known.class(field.owner).kind == ClassKind::Record => {
                self.mistake(error("a record never changes", span, "assigned here").help("create a new one"));
            }
            Some(field) if field.modifiers.is_final && !self.open.is_initializer => {
                self.not_java(error(format!("`{name}` is final"), span, "assigned here"));
            }
            Some(field) if field.modifiers.is_final => _ = self.open.assigned_finals.insert(name.into()),
            None if matches!(ty, Type::Array(_)) => {
                self.mistake(error("an array's length never changes", span, "assigned here"))
            }
            None if let Some(ClassRef::Native(class)) = ty.class().filter(|_| self.has_host_types())
                && class.find(Role::Method, name, 0).is_some_and(|it| it.type_lines().any(|line| line.is_hosts))
                && class.find(Role::Method, &crate::value::setter_name(name), 1).is_none() =>
            {
                self.mistake(error(format!("the field `{name}` cannot be assigned"), span, "assigned here"))
            }
            _ => {}
        }
    }

    /// The script's classes whose members a class has.
    fn script_classes(&self, class: ClassRef) -> impl Iterator<Item = &ClassInfo> {
        let class = if let ClassRef::Script(class) = class { Some(class) } else { None };
        class.into_iter().flat_map(|class| self.known.lineage(class)).map(|class| self.known.class(class))
    }

    /// The library's classes whose members a class has.
    pub(in crate::analyze) fn library_classes(&self, class: ClassRef) -> Vec<&'static NativeClass> {
        match class {
            ClassRef::Native(class) => vec![class, &lang::OBJECT],
            ClassRef::Exception(_) => vec![&lang::THROWABLE, &lang::OBJECT],
            ClassRef::Script(class) => self.known.library_ancestors(class).chain([&lang::OBJECT]).collect(),
        }
    }

    fn library_members(&self, class: ClassRef, role: Role) -> impl Iterator<Item = &'static Member> + use<> {
        self.library_classes(class)
            .into_iter()
            .flat_map(NativeClass::all_members)
            .filter(move |member| member.role == role)
    }

    pub(in crate::analyze) fn find_static(&self, class: ClassRef, name: &str) -> Option<GlobalId> {
        self.script_classes(class).find_map(|class| class.statics.get(name).copied())
    }

    pub(in crate::analyze) fn find_constant(
        &self,
        class: ClassRef,
        name: &str,
    ) -> Option<(&'static NativeClass, &'static Member)> {
        self.library_classes(class).into_iter().find_map(|class| Some((class, class.find(Role::Constant, name, 0)?)))
    }

    pub(in crate::analyze) fn has_static_field(&self, class: ClassRef, name: &str) -> bool {
        self.find_static(class, name).is_some() || self.find_constant(class, name).is_some()
    }

    pub(in crate::analyze) fn static_field_names(&self, class: ClassRef) -> Vec<&str> {
        let declared = self.script_classes(class).flat_map(|class| class.statics.keys().chain(class.types.keys()));
        let mut names: Vec<_> = declared.map(|name| name.as_str()).collect();
        names.extend(self.library_members(class, Role::Constant).map(|member| member.name));
        names
    }

    pub(in crate::analyze) fn find_static_method(&self, class: ClassRef, name: &str, count: usize) -> Option<GroupId> {
        let mut groups = self.script_classes(class).filter_map(|class| class.static_methods.get(name).copied());
        groups.find(|group| self.known.accepts(*group, count))
    }

    pub(in crate::analyze) fn has_static_method(&self, class: ClassRef, name: &str, count: usize) -> bool {
        match class {
            ClassRef::Native(class) => class.find(Role::Static, name, count).is_some(),
            _ => self.find_static_method(class, name, count).is_some(),
        }
    }

    /// The counts of arguments that a static method takes, a bit for each.
    pub(in crate::analyze) fn static_counts(&self, class: ClassRef, name: &str) -> u32 {
        let ClassRef::Native(_) = class else { return counts(|count| self.has_static_method(class, name, count)) };
        let members = self.library_members(class, Role::Static).filter(|it| it.name == name);
        members.fold(0, |all, member| all | counts(|count| member.accepts(count)))
    }

    /// The counts of arguments that an instance method takes, its receiver included, a bit for each.
    pub(in crate::analyze) fn method_counts(&self, class: ClassRef, name: &str) -> u32 {
        let mut all = 0;
        for class in self.script_classes(class) {
            if let Some(group) = class.methods.get(name) {
                all |= counts(|count| self.known.accepts(*group, count));
            }
            all |= u32::from(class.kind == ClassKind::Record && class.fields.iter().any(|field| field.name == name));
        }
        let is_class = matches!(class, ClassRef::Script(_)) && !self.known.header(class).is_interface;
        for native in self.library_classes(class) {
            let function = self.known.header(ClassRef::Native(native)).function.as_ref();
            all |= function.filter(|(own, _)| *own == name).map_or(0, |(_, it)| counts(|count| it.accepts(count)));
            // Every functional interface answers to the methods of all, but a class has only those of its own.
            let is_borrowed =
                is_class && native.is_a(&functions::ANY_FUNCTION) && functions::FUNCTIONAL_METHODS.contains(&name);
            let members = native
                .all_members()
                .into_iter()
                .filter(|it| !is_borrowed && it.role == Role::Method && it.name == name);
            all = members.fold(all, |all, member| all | counts(|count| member.accepts(count)));
        }
        all << 1
    }

    pub(in crate::analyze) fn static_signatures(&self, class: ClassRef) -> Vec<(&str, String)> {
        let declared = self.script_classes(class).flat_map(|class| class.static_methods.values());
        let mut signatures: Vec<_> = declared.flat_map(|group| self.known.signatures(*group)).collect();
        if let ClassRef::Native(_) = class {
            signatures
                .extend(self.library_members(class, Role::Static).map(|member| (member.name, member.signature())));
        }
        signatures
    }

    pub(in crate::analyze) fn method_signatures(&self, class: ClassRef) -> Vec<(&str, String)> {
        let mut signatures = Vec::new();
        for class in self.script_classes(class) {
            signatures.extend(class.methods.values().flat_map(|group| self.known.signatures(*group)));
            if class.kind == ClassKind::Record {
                signatures.extend(class.fields.iter().map(|field| (field.name.as_str(), format!("{}()", field.name))));
            }
        }
        signatures.extend(self.library_members(class, Role::Method).map(|member| (member.name, member.signature())));
        signatures
    }
}

/// A bit for each count of arguments that is accepted. The last bit stands for all higher counts too.
pub fn counts(accepts: impl Fn(usize) -> bool) -> u32 {
    (0..32).filter(|count| accepts(*count)).fold(0, |all, count| all | 1 << count)
}
