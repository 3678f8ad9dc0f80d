//! The walk over expressions.

use super::walker::Walker;
use super::{Change, Role, Site, VariableId};
use crate::source::Span;
use crate::syntax::ast::{
    BinaryOperator, Expression, ExpressionKind, LambdaBody, Link, LinkKind, Literal, New, Operation, Pattern,
};
use crate::syntax::with_stack;

impl<'a> Walker<'a> {
    pub fn value(&mut self, expression: &'a Expression) {
        self.expression(expression, Role::HandedOn);
    }

    pub fn values(&mut self, expressions: &'a [Expression]) {
        expressions.iter().for_each(|expression| self.value(expression));
    }

    /// Walks an expression that may be skipped, such as the right side of `&&`.
    pub fn operand(&mut self, expression: &'a Expression, may_be_skipped: bool) {
        let context = self.context;
        if may_be_skipped {
            (self.context.region, self.context.is_loop) = (expression.span, false);
        }
        self.value(expression);
        self.context = context;
    }

    pub fn expression(&mut self, expression: &'a Expression, role: Role) {
        let span = expression.span;
        let mut variable = None;
        let is_site = with_stack(|| {
            match &expression.kind {
                ExpressionKind::Name(_) => variable = self.head(expression),
                ExpressionKind::Call { arguments, .. } | ExpressionKind::List(arguments) => self.values(arguments),
                ExpressionKind::Chain { head, links } => variable = self.chain(head, links, span),
                ExpressionKind::New(new) => self.creation(new, span),
                _ => {
                    self.parts(expression);
                    return false;
                }
            }
            true
        });
        if is_site {
            self.survey.sites.push(Site { expression, variable, role, context: self.context });
        }
    }

    /// Walks inside an expression that is no site itself.
    fn parts(&mut self, expression: &'a Expression) {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Unary { operand: value, .. } | ExpressionKind::Cast { value, .. } => self.value(value),
            ExpressionKind::PreStep { target, .. } => self.assignment(target, None, span),
            ExpressionKind::Assign { target, operator, value } => {
                self.value(value);
                self.assignment(target, operator.is_none().then_some(value), span);
            }
            ExpressionKind::Binary { first, rest } => self.binary(first, rest, span),
            ExpressionKind::InstanceOf { value, pattern } => {
                self.value(value);
                self.pattern(pattern);
            }
            ExpressionKind::Conditional { arms, otherwise } => {
                for (index, arm) in arms.iter().enumerate() {
                    self.operand(&arm.condition, index > 0);
                    self.operand(&arm.value, true);
                }
                self.operand(otherwise, true);
            }
            ExpressionKind::Lambda(lambda) => self.in_function(span, |walker| {
                walker.declare_parameters(&lambda.parameters);
                match &lambda.body {
                    LambdaBody::Expression(value) => walker.value(value),
                    LambdaBody::Block(block) => walker.statements(&block.statements),
                }
            }),
            ExpressionKind::Switch(switch) => self.switch(switch, Role::HandedOn),
            ExpressionKind::NewArray { lengths: values, .. } | ExpressionKind::Array { elements: values, .. } => {
                self.values(values);
            }
            _ => {}
        }
    }

    pub fn pattern(&mut self, pattern: &'a Pattern) {
        if let Some(name) = &pattern.binding {
            self.declare(name, pattern.tested_type.as_ref());
        }
        pattern.components.iter().flatten().for_each(|component| self.pattern(component));
    }

    /// Walks the start of a chain, and gives the variable that it is.
    fn head(&mut self, head: &'a Expression) -> Option<VariableId> {
        let ExpressionKind::Name(name) = &head.kind else {
            self.expression(head, Role::Receiver);
            return None;
        };
        let variable = self.resolve(name);
        match variable {
            Some(id) => self.survey.variables[id].reads += 1,
            None => drop(self.loose_reads.insert(&name.text)),
        }
        variable
    }

    fn chain(&mut self, head: &'a Expression, links: &'a [Link], span: Span) -> Option<VariableId> {
        let variable = self.head(head);
        for link in links {
            match &link.kind {
                LinkKind::Field(name) => drop(self.loose_reads.insert(&name.text)),
                LinkKind::Call { name, arguments, .. } => {
                    if name.text == "exit" {
                        self.survey.aborts.0.push(link.span.start);
                    }
                    self.values(arguments);
                }
                LinkKind::Invoke(arguments) => self.values(arguments),
                LinkKind::Index(index) => self.value(index),
                LinkKind::New(new) => self.creation(new, link.span),
                LinkKind::MethodReference(_) | LinkKind::PostStep(_) => {}
            }
        }
        if let [place @ .., Link { kind: LinkKind::PostStep(_), .. }] = links {
            self.note_change(variable, place, span);
        }
        variable
    }

    fn creation(&mut self, new: &'a New, span: Span) {
        self.values(&new.arguments);
        new.body.iter().for_each(|members| self.in_function(span, |walker| walker.members(members)));
    }

    fn binary(&mut self, first: &'a Expression, rest: &'a [Operation], whole: Span) {
        if let [Operation { operator, operand, .. }] = rest {
            let comparison = match (&first.kind, &operand.kind) {
                (_, &ExpressionKind::Literal(Literal::Integer(number) | Literal::Long(number))) => {
                    Some((first, *operator, number))
                }
                (&ExpressionKind::Literal(Literal::Integer(number) | Literal::Long(number)), _) => {
                    Some((operand, mirrored(*operator), number))
                }
                _ => None,
            };
            if let Some((value, operator, number)) = comparison {
                return self.expression(value, Role::Compared { operator, number, whole });
            }
        }
        self.value(first);
        for operation in rest {
            self.operand(&operation.operand, matches!(operation.operator, BinaryOperator::And | BinaryOperator::Or));
        }
    }

    /// `stored` is the right side of a plain `=`.
    fn assignment(&mut self, target: &'a Expression, stored: Option<&Expression>, span: Span) {
        let (variable, place) = match &target.kind {
            ExpressionKind::Chain { head, links } => {
                if let Some(Link { kind: LinkKind::Field(name), .. }) = links.last() {
                    self.loose_writes.insert(&name.text);
                }
                (self.chain(head, links, target.span), links.as_slice())
            }
            ExpressionKind::Name(name) => {
                let variable = self.resolve(name);
                match variable.map(|id| &mut self.survey.variables[id]) {
                    Some(assigned) => {
                        assigned.is_reassigned = true;
                        assigned.is_assigned_elsewhere |= assigned.function != self.context.function;
                    }
                    None => drop(self.loose_writes.insert(&name.text)),
                }
                self.survey.sites.push(Site {
                    expression: target,
                    variable,
                    role: Role::Assigned,
                    context: self.context,
                });
                (variable, [].as_slice())
            }
            _ => return,
        };
        // Raising a flag gives the same result in any order.
        if !stored.is_some_and(is_literal) {
            self.note_change(variable, place, span);
        }
    }

    fn note_change(&mut self, variable: Option<VariableId>, place: &[Link], span: Span) {
        let is_fixed = place.iter().all(|link| match &link.kind {
            LinkKind::Field(_) => true,
            LinkKind::Index(index) => is_literal(index),
            _ => false,
        });
        if let Some(variable) = variable.filter(|_| is_fixed) {
            self.survey.changes.push(Change { variable, span, context: self.context });
        }
    }
}

fn is_literal(expression: &Expression) -> bool {
    matches!(expression.kind, ExpressionKind::Literal(_))
}

/// The comparison that means the same with its sides swapped.
fn mirrored(operator: BinaryOperator) -> BinaryOperator {
    match operator {
        BinaryOperator::Less => BinaryOperator::Greater,
        BinaryOperator::LessOrEqual => BinaryOperator::GreaterOrEqual,
        BinaryOperator::Greater => BinaryOperator::Less,
        BinaryOperator::GreaterOrEqual => BinaryOperator::LessOrEqual,
        other => other,
    }
}
