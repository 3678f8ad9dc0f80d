//! `if`, `for`, `switch` and `try`.

use super::declaration::{modifiers, parameter};
use super::expression::{expression, pattern};
use super::node::{Built, Node};
use super::statement::{block, statement, statements};
use super::types::declared_type;
use crate::source::Diagnostic;
use crate::syntax::ast::{
    Case, CaseBody, CaseLabel, Catch, For, ForEach, IfArm, Parameter, Resource, Statement, StatementKind, Switch, Try,
};
use crate::syntax::grammar::Rule;

pub fn if_ladder(node: Node) -> Built<StatementKind> {
    let mut parts = node.parts();
    let arms = parts.repeated(Rule::if_arm).map(if_arm).collect::<Built<_>>()?;
    Ok(StatementKind::If { arms, otherwise: parts.next().map(statement).transpose()?.map(Box::new) })
}

fn if_arm(node: Node) -> Built<IfArm> {
    let mut parts = node.parts();
    Ok(IfArm { condition: expression(parts.required()?)?, body: statement(parts.required()?)? })
}

pub fn for_loop(node: Node) -> Built<StatementKind> {
    let mut parts = node.parts();
    let mut header = parts.required()?.parts();
    if let Some(variable) = header.optional(Rule::parameter) {
        let Parameter { declared_type, name, .. } = parameter(variable)?;
        let iterable = expression(header.required()?)?;
        let body = statement(parts.required()?)?;
        return Ok(StatementKind::ForEach(Box::new(ForEach { declared_type, name, iterable, body })));
    }
    let initializers = match header.optional(Rule::for_expressions) {
        Some(list) => list.each(|node| {
            expression(node).map(|value| Statement { span: value.span, kind: StatementKind::Expression(value) })
        })?,
        None => header.repeated(Rule::for_variables).map(statement).collect::<Built<_>>()?,
    };
    let condition = header.optional(Rule::expression).map(expression).transpose()?;
    let updates = header.required()?.each(expression)?;
    Ok(StatementKind::For(Box::new(For { initializers, condition, updates, body: statement(parts.required()?)? })))
}

pub fn switch(node: Node) -> Built<Switch> {
    let mut parts = node.parts();
    let subject = expression(parts.required()?)?;
    let cases = parts.each(case)?;
    let has_arrow = |case: &Case| matches!(case.body, CaseBody::Arrow(_));
    if let Some([earlier, later]) = cases.array_windows().find(|[a, b]| has_arrow(a) != has_arrow(b)) {
        return Err(Diagnostic::new("a switch cannot mix `->` and `:`")
            .label(later.span, "this case uses one")
            .label(earlier.span, "and this case the other"));
    }
    Ok(Switch { subject, cases })
}

fn case(node: Node) -> Built<Case> {
    let mut parts = node.parts();
    let list = parts.required()?;
    let mut span = list.span;
    span.end = span.start + list.text.trim_end().len() as u32;
    let labels = list.each(|label| match label.rule {
        Rule::default_label => Ok(CaseLabel::Default),
        Rule::pattern => pattern(label).map(CaseLabel::Pattern),
        _ => expression(label).map(CaseLabel::Constant),
    })?;
    let guard = parts.optional(Rule::case_guard).map(|guard| expression(guard.parts().required()?)).transpose()?;
    let body = match parts.optional(Rule::arrow_body) {
        Some(body) => CaseBody::Arrow(statement(body.parts().required()?)?),
        None => CaseBody::Statements(statements(parts.required()?.parts())?),
    };
    Ok(Case { labels, guard, body, span })
}

pub fn try_statement(node: Node) -> Built<StatementKind> {
    let mut parts = node.parts();
    Ok(StatementKind::Try(Box::new(Try {
        resources: parts.optional(Rule::resources).map(|list| list.each(resource)).transpose()?.unwrap_or_default(),
        body: block(parts.required()?)?,
        catches: parts.repeated(Rule::catch_clause).map(catch).collect::<Built<_>>()?,
        finally: parts.next().map(block).transpose()?,
    })))
}

fn resource(node: Node) -> Built<Resource> {
    let start = node.span;
    let mut parts = node.parts();
    let variable = parts.optional(Rule::parameter).map(parameter).transpose()?;
    let (declared_type, name) = variable.map(|variable| (variable.declared_type, variable.name)).unzip();
    let value = expression(parts.required()?)?;
    Ok(Resource { declared_type: declared_type.flatten(), name, span: start.to(value.span), value })
}

fn catch(node: Node) -> Built<Catch> {
    let mut parts = node.parts();
    modifiers(&mut parts);
    let types: Vec<_> = parts.repeated(Rule::type_name).map(declared_type).collect::<Built<_>>()?;
    let name = parts.required()?.name();
    // Taken as a variable, a lone `IOException` would quietly catch everything.
    if types.is_empty() && name.text.starts_with(char::is_uppercase) {
        return Err(Diagnostic::new("the caught exception needs a name")
            .label(name.span, "add a name after this type")
            .help(format!("write `catch ({} e)`", name.text)));
    }
    Ok(Catch { types: types.into_iter().flatten().collect(), name, body: block(parts.required()?)? })
}
