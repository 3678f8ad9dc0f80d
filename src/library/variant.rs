//! The variants of a host's enums, as they come through serde.

use super::collections::object_member;
use super::intrinsics::intrinsic;
use crate::value::{Ctx, Effects, Member, Result, Value};

#[derive(Clone, Copy)]
pub struct Variant {
    /// The name of its enum.
    pub of: &'static str,
    pub name: &'static str,
    pub kind: VariantKind,
}

#[derive(Clone, Copy)]
pub enum VariantKind {
    /// Its name, as a string.
    Unit,
    /// A map from its name to its content.
    Newtype,
    /// A map from its name to a list of so many.
    Tuple(usize),
    /// A record of its name.
    Struct(&'static [&'static str]),
}

/// Takes a value, a variant's name, and whether that is a unit.
pub static IS_VARIANT: Member = intrinsic("instanceof", &is_variant).with_effects(Effects::Reads);

fn is_variant(cx: &mut Ctx, args: &[Value]) -> Result<Value> {
    cx.admit(Effects::Reads)?;
    Ok(Value::Bool(match args {
        [Value::Str(text), Value::Str(name), Value::Bool(true)] => text == name,
        [value, Value::Str(name), Value::Bool(false)] => match value.class() {
            Some(class) => class.id == 0 && *class.simple_name == **name,
            None => object_member(value, name).is_some(),
        },
        _ => false,
    }))
}
