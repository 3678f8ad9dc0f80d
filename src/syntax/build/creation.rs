//! `new`, and array initialisers.

use super::expression::expression;
use super::node::{Built, Node};
use super::type_declaration::members;
use super::types::{shared_copy, type_name};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expression, ExpressionKind, New, Type};
use crate::syntax::grammar::Rule;
use crate::syntax::with_stack;

pub fn creation(node: Node) -> Built<Expression> {
    let mut span = node.span;
    let mut parts = node.parts();
    parts.optional(Rule::type_arguments);
    let mut created = type_name(parts.required()?)?;
    let next = parts.required()?;
    span = span.to(next.span);
    let misfit = |message, help| Err(Diagnostic::new(message).label(span, "created here").help(help));
    let kind = match (next.rule, created.dimensions) {
        (Rule::arguments, 0) if created.simple_name().is_some() => {
            let arguments = next.each(expression)?;
            let body = parts.next().inspect(|body| span = span.to(body.span));
            let body = body.map(|body| members(body.parts(), None)).transpose()?;
            ExpressionKind::New(Box::new(New { class: created, arguments, body }))
        }
        (Rule::array_initializer, 1..) => initializer(next, Some(&created))?.kind,
        (Rule::array_length, 0) => {
            let mut lengths = Vec::new();
            for part in std::iter::once(next).chain(parts) {
                span = span.to(part.span);
                created.dimensions += 1;
                lengths.extend(part.parts().next().map(expression).transpose()?);
            }
            ExpressionKind::NewArray { array_type: Box::new(created), lengths }
        }
        (Rule::array_initializer, _) => {
            return misfit(
                "missing `()` or `[]`",
                "write `new Type() { ... }` for an object, or `new Type[] { ... }` for an array",
            );
        }
        _ => return misfit("malformed array creation", "write `new int[3]`, `new int[3][]` or `new int[] {1, 2, 3}`"),
    };
    Ok(Expression { kind, span })
}

/// The `new Inner()` of `outer.new Inner()`.
pub fn object(node: Node) -> Built<(New, Span)> {
    let Expression { kind, span } = creation(node)?;
    match kind {
        ExpressionKind::New(new) => Ok((*new, span)),
        _ => Err(Diagnostic::new("an array has no enclosing object").label(span, "remove what comes before `new`")),
    }
}

/// The first value of a variable or an element: an expression, or `{ ... }`, which takes the type that is declared.
pub fn initializer(node: Node, declared: Option<&Type>) -> Built<Expression> {
    if node.rule != Rule::array_initializer {
        return expression(node);
    }
    let span = node.span;
    let element_type = match declared {
        Some(single) if single.dimensions == 0 => {
            return Err(Diagnostic::new("only an array can be initialised with `{ ... }`")
                .label(span, "these are an array's elements")
                .label(single.span, "this type needs another `[]`")
                .help("for a list, write `List.of(1, 2)` or `[1, 2]`"));
        }
        Some(array) => Some(Type { dimensions: array.dimensions - 1, ..shared_copy(array) }),
        None => None,
    };
    let elements = with_stack(|| node.each(|element| initializer(element, element_type.as_ref())))?;
    Ok(Expression { kind: ExpressionKind::Array { array_type: declared.cloned().map(Box::new), elements }, span })
}
