//! `extends` and `implements`.

use super::declare::nested_types;
use super::members::MOST_SUPERTYPES;
use crate::compile::types::{NamedType, library_type};
use crate::compile::{Compiler, Result, error, unsupported};
use crate::library::lang;
use crate::source::Span;
use crate::syntax::ast::{Member, TypeDeclaration};
use crate::value::{ClassKind, Role};
use crate::vm::bytecode::Index;

/// Interfaces that have no methods, and so need no class.
const MARKERS: &[&str] = &["Serializable", "Cloneable", "RandomAccess"];

impl Compiler<'_> {
    pub(super) fn find_supertypes(&mut self, class: Index, declaration: &TypeDeclaration) -> Result<()> {
        if let Some(written) = &declaration.superclass {
            let name = written.simple_name().unwrap_or_default();
            let base = match self.named_type(written) {
                // A primitive form, imported by its own name.
                Err(_)
                    if is_spliterator_base(name)
                        && let Some(base) = library_type("AbstractSpliterator") =>
                {
                    base
                }
                Err(_) if !name.ends_with("Exception") => return Err(unsupported::inheritance(name, written.span)),
                named => named?,
            };
            self.extend(class, base, written.span)?;
        }
        for written in &declaration.interfaces {
            match self.named_type(written) {
                Err(_) if written.simple_name().is_some_and(|name| MARKERS.contains(&name)) => {}
                named => self.implement(class, named?, written.span)?,
            }
        }
        self.find_nested_supertypes(class, &declaration.members)
    }

    pub(super) fn find_nested_supertypes(&mut self, class: Index, members: &[Member]) -> Result<()> {
        self.inside(class, |compiler| {
            nested_types(members)
                .try_for_each(|nested| compiler.find_supertypes(compiler.nested(class, nested), nested))
        })
    }

    /// `new Base() { ... }` does not say whether it extends or implements.
    pub(super) fn base_anonymous(&mut self, class: Index, base: NamedType, span: Span) -> Result<()> {
        match base {
            NamedType::Native(base) if let Some(refusal) = unsupported::refusal(&[base.simple_name()], span) => {
                return Err(refusal);
            }
            NamedType::Script(base) if self.class(base).kind == ClassKind::Interface => {
                self.implement(class, NamedType::Script(base), span)?
            }
            NamedType::Script(base) if self.class(base).kind == ClassKind::Enum => {
                (self.class_mut(class).parent, self.class_mut(class).kind) = (Some(base), ClassKind::Enum);
            }
            NamedType::Native(native)
                if !is_abstract_spliterator(base) && native.own_members().all(|it| it.role != Role::Constructor) =>
            {
                self.implement(class, base, span)?;
            }
            _ => self.extend(class, base, span)?,
        }
        Ok(())
    }

    /// Whether a script's class may be extended is checked once all supertypes are known.
    fn extend(&mut self, class: Index, base: NamedType, span: Span) -> Result<()> {
        match base {
            NamedType::Exception(base) => self.class_mut(class).exception = Some(base),
            NamedType::Script(base) => {
                self.check_acyclic(class, base, span)?;
                self.class_mut(class).parent = Some(base);
            }
            NamedType::Native(base) if std::ptr::eq(base, &lang::OBJECT) => {}
            NamedType::Native(native) if is_abstract_spliterator(base) => {
                self.class_mut(class).is_abstract_spliterator = true;
                self.class_mut(class).native_interfaces.push(native);
            }
            NamedType::Native(base) => {
                return Err(unsupported::inheritance(base.simple_name(), span));
            }
        }
        Ok(())
    }

    fn implement(&mut self, class: Index, interface: NamedType, span: Span) -> Result<()> {
        match interface {
            NamedType::Native(interface) => self.class_mut(class).native_interfaces.push(interface),
            NamedType::Script(interface) if self.class(interface).kind == ClassKind::Interface => {
                self.check_acyclic(class, interface, span)?;
                self.class_mut(class).interfaces.push(interface);
            }
            _ => {
                return Err(error(
                    format!("`{}` is not an interface", self.type_name(interface)),
                    span,
                    "cannot be implemented",
                ));
            }
        }
        Ok(())
    }

    fn check_acyclic(&self, class: Index, above: Index, span: Span) -> Result<()> {
        let lineage = self.lineage(above);
        if lineage.contains(&class) {
            Err(error(format!("`{}` would be its own supertype", self.class(class).simple_name), span, "through this"))
        } else if lineage.len() + self.class(class).interfaces.len() >= MOST_SUPERTYPES {
            Err(error(format!("a type may have at most {MOST_SUPERTYPES} supertypes"), span, "this brings too many"))
        } else {
            Ok(())
        }
    }
}

fn is_abstract_spliterator(named: NamedType) -> bool {
    matches!(named, NamedType::Native(class) if is_spliterator_base(class.simple_name()))
}

/// `AbstractSpliterator` and its primitive forms.
fn is_spliterator_base(name: &str) -> bool {
    name.starts_with("Abstract") && name.ends_with("Spliterator")
}
