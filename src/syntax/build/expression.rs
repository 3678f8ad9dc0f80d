//! Operators, lambdas and casts. The grammar gives operands and operators as a flat list.

use super::chain::{chain, literal_number, step};
use super::declaration::parameter;
use super::node::{Built, Node, Parts};
use super::statement::block;
use super::types::type_name;
use crate::source::Diagnostic;
use crate::syntax::ast::{
    BinaryOperator, ConditionalArm, Expression, ExpressionKind, Lambda, LambdaBody, Link, LinkKind, Operation,
    Parameter, Pattern, UnaryOperator,
};
use crate::syntax::grammar::Rule;
use crate::syntax::with_stack;

pub fn expression(node: Node) -> Built<Expression> {
    with_stack(|| {
        let mut parts = node.parts();
        let first = operation(&mut parts, 0)?;
        let value = conditional(first, &mut parts)?;
        match parts.next() {
            Some(node) => assignment(value, node),
            None => Ok(value),
        }
    })
}

fn assignment(target: Expression, node: Node) -> Built<Expression> {
    let mut parts = node.parts();
    let operator = parts.required()?.text.strip_suffix('=').and_then(BinaryOperator::from_symbol);
    check_target(&target)
        .map_err(|error| if operator.is_none() { error.help("to compare, write `==`") } else { error })?;
    let value = Box::new(expression(parts.required()?)?);
    let span = target.span.to(value.span);
    Ok(Expression { kind: ExpressionKind::Assign { target: Box::new(target), operator, value }, span })
}

fn check_target(target: &Expression) -> Built<()> {
    check_assignable(target, &[])
}

/// Refuses to change what `head` and its `links` denote, unless that is a variable, a field or an element.
pub fn check_assignable(head: &Expression, links: &[Link]) -> Built<()> {
    match (&head.kind, links.last()) {
        (_, Some(Link { kind: LinkKind::Field(_) | LinkKind::Index(_), .. })) | (ExpressionKind::Name(_), None) => {
            Ok(())
        }
        (ExpressionKind::Chain { head, links }, None) => check_assignable(head, links),
        (_, last) => Err(Diagnostic::new("only a variable, a field or an element can be assigned").label(
            head.span.to(last.map_or(head.span, |link| link.span)),
            "this is a value, not a place to store one",
        )),
    }
}

/// Takes the `? a : b` that come next. What follows a `:` is the condition of the next arm, if there is one.
fn conditional(mut last: Expression, parts: &mut Parts) -> Built<Expression> {
    let start = last.span;
    let mut arms = Vec::new();
    for choice in parts.repeated(Rule::choice) {
        let mut parts = choice.parts();
        arms.push(ConditionalArm { condition: last, value: expression(parts.required()?)? });
        last = operation(&mut parts, 0)?;
    }
    if arms.is_empty() {
        return Ok(last);
    }
    Ok(Expression { span: start.to(last.span), kind: ExpressionKind::Conditional { arms, otherwise: Box::new(last) } })
}

/// Takes operands for as long as the operators between them bind more tightly than `floor`.
fn operation(parts: &mut Parts, floor: usize) -> Built<Expression> {
    let mut value = operand(parts)?;
    let mut is_instance_test = false;
    while let Some(precedence) = next_precedence(parts).filter(|&precedence| precedence > floor) {
        if is_instance_test && precedence >= BinaryOperator::Less.precedence() {
            return Err(Diagnostic::new("this operator cannot follow `instanceof`")
                .label(parts.required()?.span, "its left side would be a boolean")
                .help("join tests with `&&` or `||`"));
        }
        let test = parts.optional(Rule::instance_test);
        is_instance_test = test.is_some();
        value = match test {
            Some(test) => instance_test(value, test)?,
            None => binary(value, precedence, parts)?,
        };
    }
    Ok(value)
}

fn next_operator(parts: &Parts) -> Option<BinaryOperator> {
    BinaryOperator::from_symbol(parts.peek().filter(|node| node.rule == Rule::binary_operator)?.text)
}

fn next_precedence(parts: &Parts) -> Option<usize> {
    let is_instance_test = parts.peek()?.rule == Rule::instance_test;
    Some(if is_instance_test { BinaryOperator::Less } else { next_operator(parts)? }.precedence())
}

fn binary(first: Expression, precedence: usize, parts: &mut Parts) -> Built<Expression> {
    let mut span = first.span;
    let mut rest = Vec::with_capacity(1);
    while let Some(operator) = next_operator(parts).filter(|operator| operator.precedence() == precedence) {
        let operator_span = parts.required()?.span;
        let operand = operation(parts, precedence)?;
        span = span.to(operand.span);
        rest.push(Operation { operator, operator_span, operand });
    }
    Ok(Expression { kind: ExpressionKind::Binary { first: Box::new(first), rest }, span })
}

fn instance_test(value: Expression, node: Node) -> Built<Expression> {
    let pattern = Box::new(pattern(node.parts().required()?)?);
    let span = value.span.to(pattern.span);
    Ok(Expression { kind: ExpressionKind::InstanceOf { value: Box::new(value), pattern }, span })
}

pub fn pattern(node: Node) -> Built<Pattern> {
    let mut parts = node.parts();
    super::declaration::modifiers(&mut parts);
    let written = type_name(parts.required()?)?;
    let mut pattern = Pattern { span: written.span, tested_type: None, binding: None, components: None };
    if let Some(last) = parts.next() {
        pattern.span = pattern.span.to(last.span);
        match last.rule {
            Rule::components => pattern.components = Some(with_stack(|| last.each(self::pattern))?),
            _ => pattern.binding = Some(last.name()),
        }
    }
    pattern.tested_type = Some(written).filter(|it| !matches!(it.simple_name(), Some("var" | "_")));
    Ok(pattern)
}

fn operand(parts: &mut Parts) -> Built<Expression> {
    let first = parts.required()?;
    match first.rule {
        Rule::lambda => lambda(first),
        Rule::unary => with_stack(|| unary(first)),
        Rule::cast => with_stack(|| cast(first)),
        _ => chain(first, parts),
    }
}

fn unary(node: Node) -> Built<Expression> {
    let mut parts = node.parts();
    let sign = parts.required()?;
    if sign.text == "-"
        && let Some(number) = parts.optional(Rule::number)
    {
        let literal = Expression { span: sign.span.to(number.span), kind: literal_number(&number, true)? };
        return super::chain::with_links(literal, &mut parts);
    }
    let operand = Box::new(operand(&mut parts)?);
    let span = sign.span.to(operand.span);
    let operator = match sign.text {
        "+" => UnaryOperator::Plus,
        "-" => UnaryOperator::Negate,
        "!" => UnaryOperator::Not,
        "~" => UnaryOperator::Complement,
        _ => {
            check_target(&operand)?;
            return Ok(Expression { kind: ExpressionKind::PreStep { step: step(&sign), target: operand }, span });
        }
    };
    Ok(Expression { kind: ExpressionKind::Unary { operator, operand }, span })
}

fn cast(node: Node) -> Built<Expression> {
    let start = node.span;
    let mut parts = node.parts();
    let types =
        parts.repeated(Rule::cast_type).map(|node| type_name(node.parts().required()?)).collect::<Built<_>>()?;
    let value = Box::new(operand(&mut parts)?);
    Ok(Expression { span: start.to(value.span), kind: ExpressionKind::Cast { types, value } })
}

fn lambda(node: Node) -> Built<Expression> {
    let start = node.span;
    let mut parts = node.parts();
    let parameters = parts.required()?.each(|node| match node.rule {
        Rule::name => Ok(Parameter { declared_type: None, name: node.name(), is_varargs: false, is_final: false }),
        _ => parameter(node),
    })?;
    let body = match parts.optional(Rule::block) {
        Some(node) => LambdaBody::Block(block(node)?),
        None => LambdaBody::Expression(expression(parts.required()?)?),
    };
    let span = start.to(match &body {
        LambdaBody::Block(block) => block.span,
        LambdaBody::Expression(value) => value.span,
    });
    Ok(Expression { kind: ExpressionKind::Lambda(Box::new(Lambda { parameters, body })), span })
}
