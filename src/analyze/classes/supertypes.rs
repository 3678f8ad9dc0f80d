//! `extends` and `implements`.

use super::MOST_SUPERTYPES;
use crate::analyze::types::{ClassRef, ParameterId, Type, TypeParameter, is_spliterator_base, library};
use crate::analyze::{Analyzer, ClassId, Result, error, unsupported};
use crate::library::{collections, lang, written};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Member, TypeDeclaration};
use crate::syntax::with_stack;
use crate::value::{ClassKind, NativeClass, Role};

/// Interfaces that have no methods, and so need no class.
const MARKERS: &[&str] = &["Serializable", "Cloneable", "RandomAccess"];

impl Analyzer<'_> {
    pub(in crate::analyze) fn find_supertypes(&mut self, class: ClassId, declaration: &TypeDeclaration) {
        let mut parameters = self.known.class(class).header.parameters.clone();
        self.units.unlinked.insert(class, Vec::new());
        self.generic(&parameters.clone(), |analyzer| {
            analyzer.read_bounds(&mut parameters, &declaration.type_parameters);
            analyzer.share_with_inner_classes(class, &parameters);
            analyzer.known.class_mut(class).header.parameters = parameters;
            if let Some(written) = &declaration.superclass {
                let base = analyzer.supertype(written).and_then(|base| analyzer.extend(class, base, written.span));
                base.unwrap_or_else(|refusal| analyzer.refuse_supertype(class, refusal));
                analyzer.add_primitive_spliterator(class, written.simple_name().unwrap_or_default(), written.span);
            }
            for written in &declaration.interfaces {
                let outcome = match analyzer.supertype(written) {
                    Err(_) if written.simple_name().is_some_and(|name| MARKERS.contains(&name)) => Ok(()),
                    found => found.and_then(|interface| analyzer.implement(class, interface, written.span)),
                };
                outcome.unwrap_or_else(|refusal| analyzer.refuse_supertype(class, refusal));
            }
        });
        self.find_nested_supertypes(class, &declaration.members);
    }

    fn refuse_supertype(&mut self, class: ClassId, refusal: Diagnostic) {
        self.units.lost_supertype.insert(class);
        self.refuse(refusal);
    }

    /// In `class Tree<T> { class Node { T value; } }`, a `Node` is typed without saying which `Tree` it belongs to, so
    /// the `value` of a `Tree<String>`'s node is a mere `T`. To raise no false alarm, such a `T` is made to fit everything.
    fn share_with_inner_classes(&mut self, class: ClassId, parameters: &[TypeParameter]) {
        if self.known.class(class).types.values().any(|inner| self.known.class(*inner).may_capture) {
            for parameter in parameters {
                if let ParameterId::Script(id) = parameter.id {
                    self.known.parameters[id as usize].bound =
                        Type::Intersection([parameter.bound.clone(), Type::Dynamic].into());
                }
            }
        }
    }

    fn supertype(&mut self, written: &ast::Type) -> Result<Type> {
        match self.written_class(written) {
            // A primitive form, imported by its own name.
            Err(_) if written.simple_name().is_some_and(is_spliterator_base) => {
                Ok(Type::named("AbstractSpliterator", []))
            }
            found => found.map(|_| self.declared(Some(written))),
        }
    }

    /// The library has only `AbstractSpliterator`. A class that extends `AbstractIntSpliterator` extends that one, and
    /// here gets `Spliterator.OfInt` as an interface. The same goes for `Long` and `Double`.
    pub(super) fn add_primitive_spliterator(&mut self, class: ClassId, base: &str, span: Span) {
        let kind = base.strip_prefix("Abstract").and_then(|rest| rest.strip_suffix("Spliterator"));
        if let Some(interface) = kind.and_then(|kind| library::class(&format!("Spliterator.Of{kind}"))) {
            self.add_supertype(class, Type::of(interface), span).unwrap_or_else(|refusal| self.refuse(refusal));
        }
    }

    pub(super) fn find_nested_supertypes(&mut self, class: ClassId, members: &[Member]) {
        self.inside(class, |analyzer| {
            analyzer
                .nested(class, members)
                .into_iter()
                .for_each(|(nested, written)| analyzer.find_supertypes(nested, written));
        });
    }

    /// `new Base() { ... }` does not say whether it extends or implements.
    pub(super) fn base_anonymous(&mut self, class: ClassId, base: Type, span: Span) -> Result<()> {
        self.units.unlinked.insert(class, Vec::new());
        match base.class() {
            Some(ClassRef::Native(native))
                if let Some(refusal) = unsupported::refusal(&[native.simple_name()], span) =>
            {
                Err(refusal)
            }
            Some(ClassRef::Script(script)) if self.known.class(script).header.is_interface => {
                self.implement(class, base, span)
            }
            Some(ClassRef::Script(script)) if self.known.class(script).kind == ClassKind::Enum => {
                (self.known.class_mut(class).kind, self.known.class_mut(class).superclass) =
                    (ClassKind::Enum, base.class());
                self.add_supertype(class, base, span)
            }
            Some(ClassRef::Native(native))
                if !is_spliterator_base(native.simple_name())
                    && written::source(native.simple_name()).is_none()
                    && native.own_members().all(|it| it.role != Role::Constructor) =>
            {
                self.implement(class, base, span)
            }
            _ => self.extend(class, base, span),
        }
    }

    fn extend(&mut self, class: ClassId, base: Type, span: Span) -> Result<()> {
        let name = self.known.show(&base.class().map_or(Type::Dynamic, Type::of));
        let refuse = |why: &str| error(format!("`{name}` {why}"), span, "cannot be extended");
        match base.class() {
            Some(above) if self.known.header(above).is_interface => {
                return Err(refuse("is an interface").help("write `implements`"));
            }
            Some(ClassRef::Script(above)) if self.known.class(above).kind == ClassKind::Record => {
                return Err(refuse("is a record"));
            }
            Some(ClassRef::Script(above)) if self.known.class(above).kind == ClassKind::Enum => {
                return Err(refuse("is an enum"));
            }
            Some(ClassRef::Script(above)) if self.known.class(above).modifiers.is_final => {
                self.not_java(refuse("is final"))
            }
            Some(ClassRef::Native(above)) if std::ptr::eq(above, &lang::OBJECT) => return Ok(()),
            Some(ClassRef::Native(above)) => match self.written_class_named(above.simple_name(), None) {
                // The class of the same name in `stdlib` has the methods, and itself extends this one.
                Some(twin) if twin != ClassRef::Script(class) => {
                    return self.extend(class, with_class(&base, twin), span);
                }
                None if !can_extend(above) => return Err(unsupported::inheritance(above.simple_name(), span)),
                _ => {}
            },
            _ => {}
        }
        self.known.class_mut(class).superclass = base.class();
        self.add_supertype(class, base, span)
    }

    fn implement(&mut self, class: ClassId, interface: Type, span: Span) -> Result<()> {
        let refusal =
            error(format!("`{}` is not an interface", self.known.show(&interface)), span, "cannot be implemented");
        match interface.class() {
            Some(above) if self.known.header(above).is_interface => {}
            Some(ClassRef::Native(_)) => self.not_java(refusal),
            _ => return Err(refusal),
        }
        if let Some(defaults) = self.defaults_of(class, &interface) {
            self.add_supertype(class, defaults, span)?;
        }
        self.add_supertype(class, interface, span)
    }

    /// `ListDefaults` for `List`: the interface in `stdlib` that has the default methods of a library interface. The
    /// library's own versions of those methods work only on its own objects, not on a script's.
    fn defaults_of(&mut self, class: ClassId, interface: &Type) -> Option<Type> {
        let Some(ClassRef::Native(native)) = interface.class() else { return None };
        written::defaults_for(native).find_map(|(name, above)| {
            let defaults = self.load_written(name).filter(|it| *it != ClassRef::Script(class))?;
            Some(with_class(&self.known.as_class(interface, ClassRef::Native(above))?, defaults))
        })
    }

    fn add_supertype(&mut self, class: ClassId, above: Type, span: Span) -> Result<()> {
        let info = self.known.class_mut(class);
        if info.supertypes.len() >= MOST_SUPERTYPES {
            return Err(too_many(span));
        }
        // The direct ones serve to find member types until all are known.
        info.header.ancestors.push(above.clone());
        info.supertypes.push(above);
        self.units.unlinked.entry(class).or_default().push(span);
        Ok(())
    }

    /// Gives each class whose supertypes have been read all its ancestors.
    pub(super) fn link_ancestors(&mut self) {
        while let Some(class) = self.units.unlinked.keys().next().copied() {
            self.link_class(class, &mut Default::default());
        }
    }

    fn link_class(&mut self, class: ClassId, below: &mut foldhash::HashSet<ClassId>) {
        let Some(spans) = self.units.unlinked.remove(&class) else { return };
        below.insert(class);
        let mut direct = Vec::new();
        for (above, span) in std::mem::take(&mut self.known.class_mut(class).supertypes).into_iter().zip(spans) {
            let Some(script) = above.script_class() else {
                direct.push(above);
                continue;
            };
            with_stack(|| self.link_class(script, below));
            if below.contains(&script) {
                let name = &self.known.class(class).simple_name;
                self.refuse(error(format!("`{name}` would be its own supertype"), span, "through this"));
            } else if self.known.lineage(script).count() + direct.len() > MOST_SUPERTYPES
                || self.is_halted(MOST_SUPERTYPES)
            {
                self.refuse(too_many(span));
            } else {
                self.known.class_mut(script).subclasses.push(class);
                direct.push(above);
            }
        }
        below.remove(&class);
        let implied = match self.known.class(class).kind {
            ClassKind::Enum => Some(Type::named("Enum", [Type::script(class)])),
            ClassKind::Record => Some(Type::named("Record", [])),
            _ => None,
        };
        let all: Vec<_> = direct.iter().cloned().chain(implied).collect();
        let mut ancestors = library::all_ancestors(&all, |above| self.known.header(above));
        if ancestors.iter().filter_map(Type::script_class).count() > MOST_SUPERTYPES {
            self.refuse(error(too_many(Span::NONE).message, self.known.class(class).span, "this one has more"));
            ancestors.clear();
        }
        let info = self.known.class_mut(class);
        if ancestors.iter().any(|it| matches!(it.class(), Some(ClassRef::Exception(_)))) {
            info.kind = ClassKind::Exception;
        }
        info.superclass = info.superclass.filter(|above| direct.iter().any(|it| it.class() == Some(*above)));
        (info.supertypes, info.header.ancestors) = (direct, ancestors);
    }
}

fn can_extend(class: &NativeClass) -> bool {
    let has_constructor = class.own_members().any(|it| it.role == Role::Constructor);
    is_spliterator_base(class.simple_name()) || collections::is_extensible(class) && has_constructor
}

/// `class` with the type arguments of `ty`.
fn with_class(ty: &Type, class: ClassRef) -> Type {
    if let Type::Class(_, arguments) = ty { Type::Class(class, arguments.clone()) } else { Type::of(class) }
}

fn too_many(span: Span) -> Diagnostic {
    error(format!("a type may have at most {MOST_SUPERTYPES} supertypes"), span, "this brings too many")
}
