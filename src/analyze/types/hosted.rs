//! The types that a host declares, as text.
//!
//! They serve checking and completion alone. A script is compiled without them, so they never change what it does.

use std::any::TypeId;

use parking_lot::RwLock;

use super::parse::Reader;
use super::{ClassRef, PRIMITIVES, Signature, Type};
use crate::analyze::{Declarations, Environment};
use crate::value::NativeClass;

type MakeClass = fn() -> &'static NativeClass;

static CLASSES: RwLock<Vec<(TypeId, MakeClass)>> = RwLock::new(Vec::new());

/// A name for a host's class in such text. No other class has it, whatever scripts call them.
pub fn name_for(id: TypeId, class: MakeClass) -> String {
    let mut classes = CLASSES.write();
    let known = classes.iter().position(|(known, _)| *known == id);
    let position = known.unwrap_or(classes.len());
    classes.extend(known.is_none().then_some((id, class)));
    format!("${position}")
}

/// The class that [`name_for`] has named so.
pub(super) fn class(name: &str) -> Option<ClassRef> {
    let position: usize = name.strip_prefix('$')?.parse().ok()?;
    let (_, class) = *CLASSES.read().get(position)?;
    Some(ClassRef::Native(class()))
}

/// The text of a type, as it stands among type arguments.
pub fn boxed(ty: String) -> String {
    PRIMITIVES.iter().find(|(_, name, _)| *name == ty).map_or(ty, |(.., wrapper)| (*wrapper).to_owned())
}

impl Declarations {
    /// Whether a value of this type has the stream operations of the host.
    pub fn has_stream_operations(&self, ty: &Type) -> bool {
        matches!(ty.bare(), Type::Array(_))
            || ["BaseStream", "Collection"].iter().any(|it| self.as_named(ty, it).is_some())
    }
}

impl Environment {
    /// The declared type of a variable or a constant.
    pub fn type_of(&self, name: &str) -> Option<Type> {
        Some(Reader::new(self.types.get(name)?).ty().map(&|part| self.resolved(part)))
    }

    /// Those of a function's overloads.
    pub fn signatures(&self, name: &str) -> impl Iterator<Item = Signature> + use<'_> {
        let lines = self.types.get(name).into_iter().flat_map(|text| text.lines());
        lines.filter(|line| line.ends_with(')')).map(|line| Reader::new(line).signature().1)
    }

    /// Those of a stream operation, without the stream.
    pub fn operation(&self, name: &str) -> impl Iterator<Item = Signature> + use<'_> {
        let lines = self.operations.get(name).into_iter().flat_map(|text| text.lines());
        lines.map(|line| Reader::new(line).signature().1).filter_map(|signature| {
            Some(Signature { parameters: signature.parameters.split_first()?.1.to_vec(), ..signature })
        })
    }

    pub(in crate::analyze) fn class(&self, name: &str) -> Option<ClassRef> {
        self.classes.iter().find(|class| class.simple_name() == name).map(|class| ClassRef::Native(class))
    }

    /// What a name that the library lacks stands for.
    pub(in crate::analyze) fn resolved(&self, part: &Type) -> Option<Type> {
        let Type::Foreign(name) = part else { return None };
        Some(self.class(name).map_or(Type::Dynamic, Type::of))
    }
}
