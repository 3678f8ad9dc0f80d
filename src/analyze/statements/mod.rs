//! Statements.

mod exceptions;
mod jumps;
mod loops;
mod switch;

pub use jumps::Target;
use jumps::TargetKind;

use super::flow::Flow;
use super::tree::{BlockId, ExpressionId, StatementKind};
use super::types::Type;
use super::units::types_among;
use super::{Analyzer, error};
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOperator, Expression, ExpressionKind, IfArm, LinkKind, UnaryOperator};
use crate::syntax::with_stack;
use crate::value::Effects;

impl Analyzer<'_> {
    /// Reads statements in the current scope.
    pub(super) fn statements(&mut self, statements: &[ast::Statement]) {
        self.hoist(statements);
        let mut was_dead = self.open.flow.is_dead;
        for statement in statements {
            if self.open.flow.is_dead && !std::mem::replace(&mut was_dead, true) {
                let dead = error("this statement can never run", statement.span, "nothing leads here");
                self.not_java(dead.help("remove it, or the jump before it"));
            }
            self.statement(statement);
        }
    }

    /// Declares the types and functions among these statements, so that each can be used before its declaration.
    pub(super) fn hoist(&mut self, statements: &[ast::Statement]) {
        let types = types_among(statements);
        if !types.is_empty() {
            self.declare_types(&types);
        }
        self.declare_functions(statements);
    }

    /// Reads the code in a function or a type. Any other statement is left alone.
    pub(super) fn define_declaration(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            ast::StatementKind::Function(function) => self.define_function(function),
            ast::StatementKind::Type(declaration) => self.define_type(declaration),
            _ => {}
        }
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement) {
        use ast::StatementKind as Written;
        let span = statement.span;
        if self.is_halted(1) {
            return;
        }
        let outcome = with_stack(|| {
            match &statement.kind {
                Written::Empty => {}
                Written::Expression(expression) => self.expression_statement(expression),
                Written::Variables(declaration) => self.variables_statement(declaration),
                Written::Function(_) | Written::Type(_) => self.define_declaration(statement),
                Written::Block(block) => {
                    let block = self.scoped_block(&block.statements);
                    self.emit(StatementKind::Block(block), span);
                }
                Written::If { arms, otherwise } => self.if_statement(arms, otherwise.as_deref(), span),
                Written::While { condition, body } => self.for_loop(&[], Some(condition), &[], body, span),
                Written::DoWhile { body, condition } => self.do_while(body, condition, span),
                Written::For(it) => self.for_loop(&it.initializers, it.condition.as_ref(), &it.updates, &it.body, span),
                Written::ForEach(for_each) => self.for_each(for_each, span),
                Written::Switch(switch) => self.switch_statement(switch, span),
                Written::Break(label) => return self.break_statement(label.as_ref(), span),
                Written::Continue(label) => return self.continue_statement(label.as_ref(), span),
                Written::Return(value) => return self.return_statement(value.as_ref(), span),
                Written::Yield(value) => return self.yield_statement(value),
                Written::Throw(exception) => self.throw_statement(exception, span),
                Written::Try(attempt) => self.try_statement(attempt, span),
                Written::Labelled { label, body } => self.labelled(TargetKind::Named(label.text.clone()), span, |it| {
                    it.scoped(|it| it.statements(std::slice::from_ref(body)));
                }),
                // Java runs with assertions off. Their names and types are still checked.
                Written::Assert { condition, message } => self.scoped(|analyzer| {
                    analyzer.condition(condition);
                    message.iter().for_each(|message| _ = analyzer.expression(message, &Type::Void));
                }),
                Written::Synchronized { lock, body } => {
                    let lock = self.expression(lock, &Type::Void);
                    self.emit(StatementKind::Expression(lock), span);
                    self.synchronized(&body.statements, span);
                }
                Written::ThisCall(arguments) => return self.this_call(arguments, span),
                Written::SuperCall(arguments) => return self.super_call(arguments, span),
            }
            Ok(())
        });
        outcome.unwrap_or_else(|diagnostic| self.refuse(diagnostic));
    }

    fn expression_statement(&mut self, expression: &Expression) {
        let value = self.expression(expression, &Type::Void);
        if !has_effect(expression) && !self.scopes.is_empty() {
            let unused = error("this is not a statement", expression.span, "its value is not used");
            self.not_java(unused.help("assign it, print it or return it"));
        }
        self.emit(StatementKind::Expression(value), expression.span);
    }

    fn variables_statement(&mut self, declaration: &ast::Variables) {
        let ast::Modifiers { is_static, is_private, is_protected, is_public, .. } = declaration.modifiers;
        if (is_static || is_private || is_protected || is_public) && !self.scopes.is_empty() {
            let local =
                error("a local variable can only be `final`", declaration.variables[0].name.span, "declared here");
            self.not_java(local.help("remove its other modifiers, or make it a field of the class"));
        }
        for (variable, ty) in declaration.variables.iter().zip(self.variable_types(declaration)) {
            self.variable_declaration(&variable.name, ty, variable.value.as_ref(), declaration.modifiers.is_final);
        }
    }

    /// The type of each variable. The parser keeps a long type whole only for the first.
    pub(super) fn variable_types(&mut self, declaration: &ast::Variables) -> Vec<Option<Type>> {
        let first = declaration.variables.first().and_then(|it| it.declared_type.as_ref());
        let base = first.map(|first| self.declared(Some(&ast::Type { dimensions: 0, ..first.clone() })));
        let with_dimensions = |written: &ast::Type, base: &Type| match written.dimensions {
            256.. => Type::Dynamic,
            dimensions => (0..dimensions).fold(base.clone(), |it, _| it.array()),
        };
        declaration
            .variables
            .iter()
            .map(|it| Some(with_dimensions(it.declared_type.as_ref()?, base.as_ref()?)))
            .collect()
    }

    pub(super) fn scoped_block(&mut self, statements: &[ast::Statement]) -> BlockId {
        self.block(|analyzer| analyzer.scoped(|analyzer| analyzer.statements(statements)))
    }

    fn if_statement(&mut self, arms: &[IfArm], otherwise: Option<&ast::Statement>, span: Span) {
        let mut after = Flow::dead();
        let mut branch = |analyzer: &mut Self, body: &ast::Statement| {
            let before = analyzer.open.flow.clone();
            let block = analyzer.scoped_block(std::slice::from_ref(body));
            after.join(std::mem::replace(&mut analyzer.open.flow, before));
            block
        };
        let arms = arms.iter().map(|arm| self.when(&arm.condition, |analyzer| branch(analyzer, &arm.body))).collect();
        let last = otherwise.map(|otherwise| branch(self, otherwise));
        if last.is_some() {
            self.open.flow = after
        } else {
            self.open.flow.join(after)
        }
        self.emit(StatementKind::If(arms, last), span);
    }

    /// Reads a condition, and then code that runs if it holds, with the condition's pattern variables.
    pub(super) fn when<T>(&mut self, condition: &Expression, then: impl FnOnce(&mut Self) -> T) -> (ExpressionId, T) {
        let analyze = |analyzer: &mut Self| (analyzer.condition(condition), then(analyzer));
        if binds_when_false(condition) { analyze(self) } else { self.scoped(analyze) }
    }

    pub(super) fn synchronized(&mut self, statements: &[ast::Statement], span: Span) {
        self.note_effects(Effects::Any);
        let block = self.scoped_block(statements);
        self.emit(StatementKind::Synchronized(block), span);
    }
}

/// Whether Java lets it stand as a statement.
pub fn has_effect(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Chain { links, .. } => links.last().is_some_and(|last| {
            !matches!(last.kind, LinkKind::Field(_) | LinkKind::Index(_) | LinkKind::MethodReference(_))
        }),
        ExpressionKind::Call { .. } | ExpressionKind::Assign { .. } => true,
        ExpressionKind::PreStep { .. } | ExpressionKind::New(_) => true,
        _ => false,
    }
}

/// Whether the variables of its patterns are meant for the code after the `if` or the loop, as with `!(x instanceof T t)`.
fn binds_when_false(condition: &Expression) -> bool {
    match &condition.kind {
        ExpressionKind::Binary { rest, .. } => rest.first().is_some_and(|it| it.operator == BinaryOperator::Or),
        kind => matches!(kind, ExpressionKind::Unary { operator: UnaryOperator::Not, .. }),
    }
}
