//! Classes, interfaces, records and enums.

use super::declaration::{Header, declaration, function, modifiers, parameters};
use super::expression::expression;
use super::node::{Built, Node, Parts};
use super::statement::block;
use super::types::{type_list, type_name, type_parameters};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{EnumConstant, Member, Modifiers, Name, TypeDeclaration, TypeDeclarationKind};
use crate::syntax::grammar::Rule;
use crate::syntax::with_stack;

pub fn type_declaration(node: Node, modifiers: Modifiers, span: Span) -> Built<TypeDeclaration> {
    let rule = node.rule;
    let mut parts = node.parts();
    let name = parts.required()?.name();
    let type_parameters = type_parameters(&mut parts)?;
    let components = parts.optional(Rule::parameters).map(parameters).transpose()?;
    let superclass = parts.optional(Rule::superclass).map(|node| type_name(node.parts().required()?)).transpose()?;
    let interfaces = type_list(parts.optional(Rule::implements).or_else(|| parts.optional(Rule::extends)))?;
    let permits = type_list(parts.optional(Rule::permits))?;
    let mut body = parts.required()?.parts();
    let kind = match rule {
        Rule::class_declaration => TypeDeclarationKind::Class,
        Rule::interface_declaration => TypeDeclarationKind::Interface,
        Rule::record_declaration => TypeDeclarationKind::Record(components.unwrap_or_default()),
        _ => TypeDeclarationKind::Enum(body.repeated(Rule::enum_constant).map(enum_constant).collect::<Built<_>>()?),
    };
    let members = members(body, Some(Owner { name: &name, is_record: rule == Rule::record_declaration }))?;
    Ok(TypeDeclaration { modifiers, kind, name, type_parameters, superclass, interfaces, permits, members, span })
}

fn enum_constant(node: Node) -> Built<EnumConstant> {
    let mut parts = node.parts();
    let name = parts.required()?.name();
    let mut constant = EnumConstant { span: name.span, name, arguments: Vec::new(), body: None };
    for part in parts {
        constant.span = constant.span.to(part.span);
        match part.rule {
            Rule::arguments => constant.arguments = part.each(expression)?,
            _ => constant.body = Some(members(part.parts(), None)?),
        }
    }
    Ok(constant)
}

/// The type that members belong to, unless it is anonymous.
#[derive(Clone, Copy)]
pub struct Owner<'n> {
    name: &'n Name,
    is_record: bool,
}

pub fn members(parts: Parts, owner: Option<Owner>) -> Built<Vec<Member>> {
    with_stack(|| {
        parts.each(|node| match node.rule {
            Rule::declaration => declaration(node),
            Rule::initializer_block => {
                let mut parts = node.parts();
                Ok(Member::Initializer { is_static: modifiers(&mut parts).is_static, body: block(parts.required()?)? })
            }
            _ => constructor(node, owner),
        })
    })
}

fn constructor(node: Node, owner: Option<Owner>) -> Built<Member> {
    let span = node.span;
    let mut parts = node.parts();
    let modifiers = modifiers(&mut parts);
    let type_parameters = type_parameters(&mut parts)?;
    let name = parts.required()?.name();
    let Some(owner) = owner.filter(|owner| owner.name.text == name.text) else {
        return Err(Diagnostic::new(format!("the method `{}` needs a return type", name.text))
            .label(name.span, "add a type, `void` or `var` before this")
            .help("only a constructor has none, and it is named after its class; a call belongs inside a method"));
    };
    if let Some(body) = parts.optional(Rule::block) {
        if !owner.is_record {
            return Err(Diagnostic::new("missing `()`")
                .label(name.span, "add the constructor's parameters after this")
                .help("only a record's constructor can leave them out"));
        }
        return Ok(Member::CompactConstructor { name, body: block(body)? });
    }
    let built = function(Header { modifiers, type_parameters, return_type: None, name, span }, parts.required()?)?;
    match built.body {
        Some(_) => Ok(Member::Constructor(built)),
        None => Err(Diagnostic::new("a constructor needs a body").label(span, "put `{ ... }` in place of the `;`")),
    }
}
