//! A primary expression and the links that follow it.

use super::control::switch;
use super::creation::{creation, object};
use super::expression::{check_assignable, expression};
use super::node::{Built, Node, Parts};
use super::types::{type_arguments, type_name};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expression, ExpressionKind, Link, LinkKind, Literal, Name, Step, Type, TypeKind};
use crate::syntax::grammar::Rule;
use crate::syntax::literal;

pub fn chain(first: Node, parts: &mut Parts) -> Built<Expression> {
    let head = if first.rule == Rule::name
        && let Some(list) = parts.optional(Rule::arguments)
    {
        let span = first.span.to(list.span);
        Expression { kind: ExpressionKind::Call { name: first.name(), arguments: list.each(expression)? }, span }
    } else {
        primary(first)?
    };
    with_links(head, parts)
}

fn primary(node: Node) -> Built<Expression> {
    let span = node.span;
    let kind = match node.rule {
        Rule::name => ExpressionKind::Name(node.name()),
        Rule::number => literal_number(&node, false)?,
        Rule::string => ExpressionKind::Literal(Literal::String(literal::string(node.text, span)?)),
        Rule::text_block => ExpressionKind::Literal(Literal::String(literal::text_block(node.text, span)?)),
        Rule::character => ExpressionKind::Literal(Literal::Char(literal::character(node.text, span)?)),
        Rule::word_literal => ExpressionKind::Literal(node.text.parse().map_or(Literal::Null, Literal::Boolean)),
        Rule::parenthesized => expression(node.parts().required()?)?.kind,
        Rule::list => ExpressionKind::List(node.each(expression)?),
        Rule::this_word => ExpressionKind::This(None),
        Rule::super_word => ExpressionKind::Super(None),
        Rule::switch => ExpressionKind::Switch(Box::new(switch(node)?)),
        Rule::type_name => ExpressionKind::Type(Box::new(type_name(node)?)),
        Rule::new => return creation(node),
        _ => return node.unexpected(),
    };
    Ok(Expression { kind, span })
}

pub fn literal_number(node: &Node, is_negated: bool) -> Built<ExpressionKind> {
    literal::number(node.text, is_negated, node.span).map(ExpressionKind::Literal)
}

pub fn step(node: &Node) -> Step {
    if node.text == "++" { Step::Increment } else { Step::Decrement }
}

/// Takes the links that come next.
pub fn with_links(head: Expression, parts: &mut Parts) -> Built<Expression> {
    let mut chain = Chain { head, links: Vec::new() };
    while parts.peek().is_some_and(|node| is_link(node.rule)) {
        chain.extend(parts.required()?)?;
    }
    chain.finish()
}

fn is_link(rule: Rule) -> bool {
    matches!(rule, Rule::selection | Rule::arguments | Rule::index | Rule::reference | Rule::step | Rule::type_suffix)
}

struct Chain {
    head: Expression,
    links: Vec<Link>,
}

impl Chain {
    fn extend(&mut self, node: Node) -> Built<()> {
        let span = node.span;
        let kind = match node.rule {
            Rule::selection => return self.select(node),
            Rule::type_suffix => return self.add_type_suffix(node),
            Rule::arguments if matches!(self.links.last(), Some(Link { kind: LinkKind::MethodReference(_), .. })) => {
                return Err(Diagnostic::new("a method reference takes no arguments")
                    .label(span, "remove this")
                    .help("to pass arguments, write a lambda: `x -> x.method(argument)`"));
            }
            Rule::arguments => LinkKind::Invoke(node.each(expression)?),
            Rule::index => LinkKind::Index(expression(node.parts().required()?)?),
            Rule::reference => {
                let mut parts = node.parts();
                parts.optional(Rule::type_arguments);
                LinkKind::MethodReference(parts.required()?.name())
            }
            _ => {
                check_assignable(&self.head, &self.links)?;
                LinkKind::PostStep(step(&node))
            }
        };
        self.links.push(Link { kind, span });
        Ok(())
    }

    /// Takes what follows a `.`.
    fn select(&mut self, node: Node) -> Built<()> {
        let dot = node.span;
        let mut parts = node.parts();
        let type_arguments = parts.optional(Rule::type_arguments).map(type_arguments).transpose()?.unwrap_or_default();
        let member = parts.required()?;
        let (end, kind) = match (member.rule, parts.next()) {
            (Rule::name, None) => (member.span, LinkKind::Field(member.name())),
            (Rule::name, Some(list)) => {
                (list.span, LinkKind::Call { name: member.name(), type_arguments, arguments: list.each(expression)? })
            }
            (Rule::new, _) => {
                let (new, span) = object(member)?;
                (span, LinkKind::New(Box::new(new)))
            }
            _ => return self.qualify(member),
        };
        self.links.push(Link { kind, span: dot.to(end) });
        Ok(())
    }

    /// Takes the last word of `X.class`, `X.this` or `X.super`.
    fn qualify(&mut self, word: Node) -> Built<()> {
        let owner = self.take_type(word.span)?;
        let last_name = match &owner.kind {
            TypeKind::Named { path, .. } => path.last().cloned(),
            _ => None,
        };
        self.head.span = owner.span.to(word.span);
        self.head.kind = match word.rule {
            Rule::this_word => ExpressionKind::This(last_name),
            Rule::super_word => ExpressionKind::Super(last_name),
            _ => ExpressionKind::ClassLiteral(Box::new(owner)),
        };
        Ok(())
    }

    fn add_type_suffix(&mut self, node: Node) -> Built<()> {
        let mut whole = self.take_type(node.span)?;
        for part in node.parts() {
            whole.span = whole.span.to(part.span);
            match &mut whole.kind {
                TypeKind::Named { arguments, .. } if part.rule == Rule::type_arguments => {
                    *arguments = type_arguments(part)?;
                }
                _ => whole.dimensions += 1,
            }
        }
        self.head = Expression { span: whole.span, kind: ExpressionKind::Type(Box::new(whole)) };
        Ok(())
    }

    /// Reads the chain so far as a type, as what stands at `suffix` requires.
    fn take_type(&mut self, suffix: Span) -> Built<Type> {
        let span = self.span();
        let not_a_type =
            || Diagnostic::new("expected a type").label(span, "this is not a type").label(suffix, "but this needs one");
        let first = match &self.head.kind {
            ExpressionKind::Type(written) if self.links.is_empty() => return Ok((**written).clone()),
            ExpressionKind::Name(name) => Ok(name.clone()),
            _ => Err(not_a_type()),
        };
        let rest = self.links.drain(..).map(|link| match link.kind {
            LinkKind::Field(name) => Ok(name),
            _ => Err(not_a_type()),
        });
        let path = std::iter::once(first).chain(rest).collect::<Built<Vec<Name>>>()?;
        Ok(Type { kind: TypeKind::Named { path, arguments: Vec::new() }, dimensions: 0, span })
    }

    fn span(&self) -> Span {
        self.links.last().map_or(self.head.span, |last| self.head.span.to(last.span))
    }

    fn finish(self) -> Built<Expression> {
        let misused = |message| Err(Diagnostic::new(message).label(self.head.span, "this is not a value"));
        match (&self.head.kind, self.links.first().map(|link| &link.kind)) {
            (ExpressionKind::Super(_), None | Some(LinkKind::Invoke(_) | LinkKind::Index(_))) => {
                misused("`super` must be followed by a method or a field")
            }
            (ExpressionKind::Type(_), link) if !matches!(link, Some(LinkKind::MethodReference(_))) => {
                misused("a primitive or array type can only be followed by `.class` or `::`")
            }
            (_, None) => Ok(self.head),
            _ => {
                let span = self.span();
                Ok(Expression { kind: ExpressionKind::Chain { head: Box::new(self.head), links: self.links }, span })
            }
        }
    }
}
