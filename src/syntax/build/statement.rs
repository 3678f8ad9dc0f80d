//! Blocks and simple statements.

use super::control::{for_loop, if_ladder, switch, try_statement};
use super::declaration::declaration;
use super::expression::expression;
use super::node::{Built, Node, Parts};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Block, Function, Member, Statement, StatementKind};
use crate::syntax::grammar::Rule;
use crate::syntax::with_stack;

pub fn block(node: Node) -> Built<Block> {
    let span = node.span;
    Ok(Block { statements: statements(node.parts())?, span })
}

pub fn statements(parts: Parts) -> Built<Vec<Statement>> {
    let mut statements = parts.each(statement)?;
    statements.retain(|statement| !matches!(statement.kind, StatementKind::Empty));
    Ok(statements)
}

pub fn statement(node: Node) -> Built<Statement> {
    let start = node.span;
    let kind = with_stack(|| match node.rule {
        Rule::block => block(node).map(StatementKind::Block),
        Rule::declaration | Rule::for_variables => local_declaration(node),
        Rule::if_statement => if_ladder(node),
        Rule::for_statement => for_loop(node),
        Rule::switch => Ok(StatementKind::Switch(Box::new(switch(node)?))),
        Rule::try_statement => try_statement(node),
        _ => simple_statement(node),
    })?;
    Ok(Statement { span: last_span(&kind).map_or(start, |last| start.to(last)), kind })
}

fn simple_statement(node: Node) -> Built<StatementKind> {
    let rule = node.rule;
    let mut parts = node.parts();
    Ok(match rule {
        Rule::empty_statement => StatementKind::Empty,
        Rule::return_statement => StatementKind::Return(parts.next().map(expression).transpose()?),
        Rule::yield_statement => StatementKind::Yield(expression(parts.required()?)?),
        Rule::throw_statement => StatementKind::Throw(expression(parts.required()?)?),
        Rule::break_statement => StatementKind::Break(parts.next().map(Node::name)),
        Rule::continue_statement => StatementKind::Continue(parts.next().map(Node::name)),
        Rule::this_call => StatementKind::ThisCall(parts.required()?.each(expression)?),
        Rule::super_call => StatementKind::SuperCall(parts.required()?.each(expression)?),
        Rule::labelled_statement => {
            StatementKind::Labelled { label: parts.required()?.name(), body: body(&mut parts)? }
        }
        Rule::while_statement => {
            StatementKind::While { condition: expression(parts.required()?)?, body: body(&mut parts)? }
        }
        Rule::do_statement => {
            StatementKind::DoWhile { body: body(&mut parts)?, condition: expression(parts.required()?)? }
        }
        Rule::assert_statement => StatementKind::Assert {
            condition: expression(parts.required()?)?,
            message: parts.next().map(expression).transpose()?.map(Box::new),
        },
        Rule::synchronized_statement => {
            StatementKind::Synchronized { lock: expression(parts.required()?)?, body: block(parts.required()?)? }
        }
        _ => StatementKind::Expression(expression(parts.required()?)?),
    })
}

fn body(parts: &mut Parts) -> Built<Box<Statement>> {
    statement(parts.required()?).map(Box::new)
}

fn local_declaration(node: Node) -> Built<StatementKind> {
    let span = node.span;
    match declaration(node)? {
        Member::Fields(variables) => Ok(StatementKind::Variables(variables)),
        Member::Type(declared) => Ok(StatementKind::Type(Box::new(declared))),
        Member::Method(function @ Function { body: Some(_), .. }) => Ok(StatementKind::Function(Box::new(function))),
        _ => Err(Diagnostic::new("a function needs a body")
            .label(span, "this declares a function")
            .help("put `{ ... }` in place of the `;`; if this is meant as a call, a `;` is missing before it")),
    }
}

/// The last part of a statement whose own node runs on over the white space after it.
fn last_span(kind: &StatementKind) -> Option<Span> {
    Some(match kind {
        StatementKind::If { otherwise: Some(body), .. }
        | StatementKind::While { body, .. }
        | StatementKind::Labelled { body, .. } => body.span,
        StatementKind::If { arms, .. } => arms.last()?.body.span,
        StatementKind::For(header) => header.body.span,
        StatementKind::ForEach(header) => header.body.span,
        StatementKind::Try(attempt) => {
            let last_catch = attempt.catches.last().map(|catch| &catch.body);
            attempt.finally.as_ref().or(last_catch).unwrap_or(&attempt.body).span
        }
        _ => return None,
    })
}
