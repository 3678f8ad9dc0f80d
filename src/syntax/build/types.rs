//! Types.

use super::node::{Built, Node, Parts};
use crate::syntax::ast::{Primitive, Type, TypeKind, TypeParameter};
use crate::syntax::grammar::Rule;
use crate::syntax::with_stack;

/// The type of a variable, parameter or result: none for `var`.
pub fn declared_type(node: Node) -> Built<Option<Type>> {
    let written = type_name(node)?;
    Ok((written.simple_name() != Some("var")).then_some(written))
}

pub fn type_name(node: Node) -> Built<Type> {
    let mut span = node.span;
    if node.rule == Rule::wildcard {
        let is_super = node.text.split_once('?').is_some_and(|(_, rest)| rest.trim_start().starts_with("super"));
        let bound = node.parts().next().map(type_name).transpose()?;
        span.end = bound.as_ref().map_or(span.end, |bound| bound.span.end);
        return Ok(Type { kind: TypeKind::Wildcard { bound: bound.map(Box::new), is_super }, dimensions: 0, span });
    }
    let (mut path, mut arguments, mut built_in, mut dimensions) = (Vec::new(), Vec::new(), None, 0);
    for part in node.parts() {
        span.end = part.span.end;
        match part.rule {
            Rule::primitive => built_in = Some(primitive(part.text)),
            Rule::type_arguments => arguments = type_arguments(part)?,
            Rule::dimension => dimensions += 1,
            _ => {
                arguments.clear();
                path.push(part.name());
            }
        }
    }
    Ok(Type { kind: built_in.unwrap_or(TypeKind::Named { path, arguments }), dimensions, span })
}

pub fn type_arguments(node: Node) -> Built<Vec<Type>> {
    with_stack(|| node.each(type_name))
}

/// The type parameters, if they come next.
pub fn type_parameters(parts: &mut Parts) -> Built<Vec<TypeParameter>> {
    let parameter = |node: Node| {
        let mut parts = node.parts();
        Ok(TypeParameter { name: parts.required()?.name(), bounds: parts.each(type_name)? })
    };
    parts.optional(Rule::type_parameters).map_or(Ok(Vec::new()), |list| list.each(parameter))
}

/// The types after `implements`, `permits` or `throws`, if that is written.
pub fn type_list(node: Option<Node>) -> Built<Vec<Type>> {
    node.map_or(Ok(Vec::new()), |list| list.each(type_name))
}

/// Adds the `[]` that come next, as in `int a[]`.
pub fn with_dimensions(base: Option<Type>, parts: &mut Parts) -> Option<Type> {
    let added = parts.repeated(Rule::dimension).count();
    base.map(|base| Type { dimensions: base.dimensions + added, ..base })
}

/// A copy for one more variable or inner array. One type can serve any number of those, so a long one is cut down to
/// its last names, which is all that is left once generics are erased.
pub fn shared_copy(original: &Type) -> Type {
    const LONGEST_KEPT_WHOLE: u32 = 32;
    const NAMES_KEPT: usize = 6;
    match &original.kind {
        TypeKind::Named { path, .. } if original.span.end - original.span.start > LONGEST_KEPT_WHOLE => {
            let path = path[path.len().saturating_sub(NAMES_KEPT)..].to_vec();
            Type { kind: TypeKind::Named { path, arguments: Vec::new() }, ..*original }
        }
        _ => original.clone(),
    }
}

fn primitive(word: &str) -> TypeKind {
    TypeKind::Primitive(match word {
        "boolean" => Primitive::Boolean,
        "byte" => Primitive::Byte,
        "short" => Primitive::Short,
        "char" => Primitive::Char,
        "int" => Primitive::Int,
        "long" => Primitive::Long,
        "float" => Primitive::Float,
        "double" => Primitive::Double,
        _ => return TypeKind::Void,
    })
}
