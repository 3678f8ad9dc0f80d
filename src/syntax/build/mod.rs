//! Builds the syntax tree from pest's nodes, once they are known to hold no error rule.

mod chain;
mod control;
mod creation;
mod declaration;
mod expression;
mod node;
mod statement;
mod type_declaration;
mod types;

use pest::iterators::Pairs;

use super::ast::{Import, Script};
use super::grammar::Rule;
use crate::source::{SourceId, Span};
use node::{Built, Node, Parts};

pub(super) fn script(nodes: Pairs<Rule>, source: SourceId) -> Built<Script> {
    let mut script = Script { package: Vec::new(), imports: Vec::new(), statements: Vec::new() };
    for node in Parts::new(nodes, Span { source, start: 0, end: 0 }) {
        match node.rule {
            Rule::package => script.package = node.parts().map(Node::name).collect(),
            Rule::import => script.imports.push(import(node)),
            Rule::empty_statement => {}
            _ => script.statements.push(statement::statement(node)?),
        }
    }
    Ok(script)
}

fn import(node: Node) -> Import {
    let span = node.span;
    let mut parts = node.parts();
    let is_static = declaration::modifiers(&mut parts).is_static;
    let is_module = parts.optional(Rule::module_word).is_some();
    let path = parts.repeated(Rule::name).map(Node::name).collect();
    Import { path, is_static, is_wildcard: is_module || parts.optional(Rule::star).is_some(), span }
}
