//! Variables, functions and parameters.

use super::creation::initializer;
use super::node::{Built, Node, Parts};
use super::statement::block;
use super::type_declaration::type_declaration;
use super::types::{declared_type, shared_copy, type_list, type_parameters, with_dimensions};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Function, Member, Modifiers, Name, Parameter, Type, TypeParameter, Variable, Variables};
use crate::syntax::grammar::Rule;

/// Variables, a function or a type, which read the same in a class as in a block.
pub fn declaration(node: Node) -> Built<Member> {
    let span = node.span;
    let (is_override, is_functional) = (node.is_annotated("Override"), node.is_annotated("FunctionalInterface"));
    let mut parts = node.parts();
    let modifiers = Modifiers { is_override, is_functional, ..modifiers(&mut parts) };
    let type_parameters = type_parameters(&mut parts)?;
    let Some(written_type) = parts.optional(Rule::type_name) else {
        return type_declaration(parts.required()?, modifiers, span).map(Member::Type);
    };
    let (declared_type, name) = (declared_type(written_type)?, parts.required()?.name());
    match parts.optional(Rule::variables) {
        Some(list) => Ok(Member::Fields(Variables { modifiers, variables: variables(list, declared_type, name)? })),
        None => {
            let header = Header { modifiers, type_parameters, return_type: declared_type, name, span };
            function(header, parts.required()?).map(Member::Method)
        }
    }
}

/// Takes the modifiers that come next.
pub fn modifiers(parts: &mut Parts) -> Modifiers {
    let mut modifiers = Modifiers::default();
    for word in parts.repeated(Rule::modifier_word) {
        match word.text {
            "static" => modifiers.is_static = true,
            "final" => modifiers.is_final = true,
            "abstract" => modifiers.is_abstract = true,
            "default" => modifiers.is_default = true,
            "synchronized" => modifiers.is_synchronized = true,
            "public" => modifiers.is_public = true,
            "private" => modifiers.is_private = true,
            "protected" => modifiers.is_protected = true,
            "sealed" => modifiers.is_sealed = true,
            "non-sealed" => modifiers.is_non_sealed = true,
            _ => {}
        }
    }
    modifiers
}

fn variables(node: Node, shared_type: Option<Type>, first: Name) -> Built<Vec<Variable>> {
    let mut parts = node.parts();
    let mut variables = Vec::with_capacity(1);
    let mut next_name = Some(first);
    while let Some(name) = next_name {
        let mut rest = parts.required()?.parts();
        let base = if variables.is_empty() { shared_type.clone() } else { shared_type.as_ref().map(shared_copy) };
        let declared_type = with_dimensions(base, &mut rest);
        let value = rest.next().map(|value| initializer(value, declared_type.as_ref())).transpose()?;
        variables.push(Variable { declared_type, name, value });
        next_name = parts.next().map(Node::name);
    }
    Ok(variables)
}

/// What comes before a function's parameters.
pub struct Header {
    pub modifiers: Modifiers,
    pub type_parameters: Vec<TypeParameter>,
    pub return_type: Option<Type>,
    pub name: Name,
    /// Of the whole function.
    pub span: Span,
}

pub fn function(header: Header, node: Node) -> Built<Function> {
    let Header { modifiers, type_parameters, return_type, name, span } = header;
    let mut parts = node.parts();
    let parameters = parameters(parts.required()?)?;
    let return_type = with_dimensions(return_type, &mut parts);
    let throws = type_list(parts.optional(Rule::throws))?;
    let body = parts.next().map(block).transpose()?;
    Ok(Function { modifiers, type_parameters, return_type, name, parameters, throws, body, span })
}

pub fn parameters(node: Node) -> Built<Vec<Parameter>> {
    let parameters = node.each(parameter)?;
    match parameters.iter().rev().skip(1).find(|parameter| parameter.is_varargs) {
        Some(early) => Err(Diagnostic::new("only the last parameter can have `...`")
            .label(early.name.span, "move this parameter to the end")),
        None => Ok(parameters),
    }
}

pub fn parameter(node: Node) -> Built<Parameter> {
    let mut parts = node.parts();
    let is_final = modifiers(&mut parts).is_final;
    let mut written_type = parts.optional(Rule::type_name).map(declared_type).transpose()?.flatten();
    let is_varargs = parts.optional(Rule::ellipsis).is_some();
    if let Some(element) = &mut written_type {
        element.dimensions += usize::from(is_varargs);
    }
    let name = parts.required()?.name();
    Ok(Parameter { declared_type: with_dimensions(written_type, &mut parts), name, is_varargs, is_final })
}
