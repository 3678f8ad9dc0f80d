//! What the REPL needs to know about the code of an input.

use leat::internal::inspect::{fit, inert};
use leat::internal::source::Span;
use leat::internal::syntax::ast::{
    Expression, ExpressionKind, Function, Member, Script, Statement, StatementKind, Variable,
};
use leat::internal::syntax::{Token, TokenKind, tokens};

/// The tokens without the comments.
pub fn code_tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| token.kind != TokenKind::Comment)
}

pub fn ends_in_semicolon(text: &str) -> bool {
    code_tokens(text).last().is_some_and(|token| token.text == ";")
}

/// Code as a note quotes it.
pub fn one_line(code: &str) -> String {
    fit(&inert(&code.split_whitespace().collect::<Vec<_>>().join(" ")), 200)
}

pub fn text_of(text: &str, span: Span) -> &str {
    text.get(span.start as usize..span.end as usize).unwrap_or_default()
}

pub fn declared_in(statement: &Statement) -> &[Variable] {
    if let StatementKind::Variables(declaration) = &statement.kind { &declaration.variables } else { &[] }
}

/// The declaration of a primitive variable without its value, as in `int n;`.
pub fn primitive_default(text: &str, variable: &Variable) -> Option<String> {
    let written = variable.declared_type.as_ref().filter(|written| written.primitive().is_some())?;
    Some(format!("{} {};", text_of(text, written.span), variable.name.text))
}

/// The expression that an input ends in, or the value that it ends by storing.
pub fn last_expression(tree: &Script) -> Option<&Expression> {
    match &tree.statements.last()?.kind {
        StatementKind::Expression(Expression { kind: ExpressionKind::Assign { operator, value, .. }, .. }) => {
            operator.is_none().then_some(value)
        }
        StatementKind::Expression(expression) => Some(expression),
        StatementKind::Variables(declaration) => declaration.variables.last()?.value.as_ref(),
        _ => None,
    }
}

/// The variable that an input ends by reading, assigning or declaring.
pub fn named_variable(tree: &Script) -> Option<&str> {
    let expression = match &tree.statements.last()?.kind {
        StatementKind::Expression(Expression { kind: ExpressionKind::Assign { target, .. }, .. }) => target,
        StatementKind::Expression(expression) => expression,
        StatementKind::Variables(declaration) => return Some(&declaration.variables.last()?.name.text),
        _ => return None,
    };
    if let ExpressionKind::Name(name) = &expression.kind { Some(&name.text) } else { None }
}

/// The code that starts a program: an input of declarations alone, with a `main` among them.
pub fn call_of_main(tree: &Script) -> Option<String> {
    let call = |function: &Function| match (function.name.text.as_str(), function.parameters.len()) {
        ("main", 0) => Some("main()"),
        ("main", 1) => Some("main(new String[0])"),
        _ => None,
    };
    let mut found = None;
    for statement in &tree.statements {
        let here = match &statement.kind {
            StatementKind::Variables(_) => None,
            StatementKind::Function(function) => call(function).map(str::to_owned),
            StatementKind::Type(class) => class.members.iter().find_map(|member| match member {
                Member::Method(it) if it.modifiers.is_static => Some(format!("{}.{}", class.name.text, call(it)?)),
                Member::Method(it) if it.body.is_some() => Some(format!("new {}().{}", class.name.text, call(it)?)),
                _ => None,
            }),
            _ => return None,
        };
        found = found.or(here);
    }
    found
}
