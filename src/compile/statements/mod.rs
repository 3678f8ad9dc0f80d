//! Statements.

mod exceptions;
mod jumps;
mod loops;
mod switch;

pub use jumps::JumpTarget;

use super::declarations::Scope;
use super::{Compiler, Result, with_stack};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, ExpressionKind, IfArm, Statement, StatementKind, UnaryOperator};
use crate::vm::bytecode::{Address, Block, Instruction};
use jumps::TargetKind;

impl Compiler<'_> {
    /// Compiles statements in the current scope.
    pub fn statements(&mut self, statements: &[Statement]) -> Result<()> {
        self.hoist(statements)?;
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    /// Declares the types and functions among these statements, so that each can be used before its declaration.
    pub fn hoist(&mut self, statements: &[Statement]) -> Result<()> {
        let types = statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Type(declaration) => Some(&**declaration),
            _ => None,
        });
        self.declare_types(&types.collect::<Vec<_>>())?;
        for statement in statements {
            if let StatementKind::Function(function) = &statement.kind {
                self.declare_function(function);
            }
        }
        Ok(())
    }

    pub fn statement(&mut self, statement: &Statement) -> Result<()> {
        let span = statement.span;
        with_stack(|| match &statement.kind {
            StatementKind::Empty => Ok(()),
            StatementKind::Expression(expression) => self.effect(expression),
            StatementKind::Variables(declaration) => declaration.variables.iter().try_for_each(|variable| {
                self.variable_declaration(&variable.name, variable.declared_type.as_ref(), variable.value.as_ref())
                    .map(drop)
            }),
            StatementKind::Function(function) => self.define_function(function),
            StatementKind::Type(declaration) => self.define_type(declaration),
            StatementKind::Block(block) => self.scoped(|compiler| compiler.statements(&block.statements)),
            StatementKind::If { arms, otherwise } => self.if_statement(arms, otherwise.as_deref()),
            StatementKind::While { condition, body } => self.for_loop(&[], Some(condition), &[], body, span),
            StatementKind::DoWhile { body, condition } => self.do_while(body, condition),
            StatementKind::For(it) => {
                self.for_loop(&it.initializers, it.condition.as_ref(), &it.updates, &it.body, span)
            }
            StatementKind::ForEach(for_each) => self.for_each(for_each),
            StatementKind::Switch(switch) => self.switch_statement(switch, span),
            StatementKind::Break(label) => self.break_statement(label.as_ref(), span),
            StatementKind::Continue(label) => self.continue_statement(label.as_ref(), span),
            StatementKind::Return(Some(value)) => self.return_value(value),
            StatementKind::Return(None) => self.return_nothing(span),
            StatementKind::Yield(value) => self.yield_statement(value),
            StatementKind::Throw(exception) => self.scoped(|compiler| {
                let exception = compiler.expression(exception)?.operand;
                compiler.body.emit(Instruction::Throw { exception }, span);
                Ok(())
            }),
            StatementKind::Try(attempt) => self.try_statement(attempt, span),
            StatementKind::Labelled { label, body } => {
                self.breakable(TargetKind::Labelled(label.text.clone()), |compiler| compiler.nested_statement(body))
            }
            // Java runs with assertions off. Their names are still checked.
            StatementKind::Assert { condition, message } => self.scoped(|compiler| {
                let skip = compiler.body.jump();
                [condition].into_iter().chain(message.as_deref()).try_for_each(|it| compiler.effect(it))?;
                compiler.body.land([skip]);
                Ok(())
            }),
            StatementKind::Synchronized { lock, body } => {
                self.effect(lock)?;
                self.synchronized(&body.statements, span)
            }
            StatementKind::ThisCall(arguments) => self.this_call(arguments, span),
            StatementKind::SuperCall(arguments) => self.super_call(arguments, span),
        })
    }

    /// Runs `compile` in a new scope, and frees the registers that it took.
    pub fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.body.top;
        self.known.scopes.push(Scope::default());
        let result = compile(self);
        self.known.scopes.pop();
        self.body.top = mark;
        result
    }

    /// The body of an `if` or a loop.
    fn nested_statement(&mut self, statement: &Statement) -> Result<()> {
        self.scoped(|compiler| compiler.statements(std::slice::from_ref(statement)))
    }

    fn if_statement(&mut self, arms: &[IfArm], otherwise: Option<&Statement>) -> Result<()> {
        let mut ends = Vec::new();
        for (position, arm) in arms.iter().enumerate() {
            let skips = self.when(&arm.condition, |compiler| compiler.nested_statement(&arm.body))?;
            if position + 1 < arms.len() || otherwise.is_some() {
                ends.push(self.body.jump());
            }
            self.body.land(skips);
        }
        otherwise.map_or(Ok(()), |otherwise| self.nested_statement(otherwise))?;
        self.body.land(ends);
        Ok(())
    }

    /// Compiles code that runs if a condition holds, with the condition's pattern variables. Gives the jumps past it.
    pub fn when(&mut self, condition: &Expression, then: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<Address>> {
        let compile = |compiler: &mut Self| {
            let skips = compiler.branch(condition, false)?;
            then(compiler).map(|()| skips)
        };
        if binds_when_false(condition) { compile(self) } else { self.scoped(compile) }
    }

    pub fn synchronized(&mut self, statements: &[Statement], span: Span) -> Result<()> {
        let start = self.open_block(Block::Synchronized, span);
        self.scoped(|compiler| compiler.statements(statements))?;
        self.close_block(start);
        Ok(())
    }

    fn open_block(&mut self, kind: Block, span: Span) -> Address {
        self.body.blocks += 1;
        self.body.emit(Instruction::Block { kind: Box::new(kind), end: 0 }, span)
    }

    fn close_block(&mut self, start: Address) {
        self.body.emit(Instruction::EndBlock, Span::NONE);
        self.body.blocks -= 1;
        self.body.land([start]);
    }
}

/// Whether the variables of its patterns are meant for the code after the `if` or the loop, as with `!(x instanceof T t)`.
fn binds_when_false(condition: &Expression) -> bool {
    match &condition.kind {
        ExpressionKind::Binary { rest, .. } => rest.first().is_some_and(|it| it.operator == BinaryOperator::Or),
        kind => matches!(kind, ExpressionKind::Unary { operator: UnaryOperator::Not, .. }),
    }
}
