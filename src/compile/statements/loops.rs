//! Loops.

use super::jumps::TargetKind;
use crate::compile::{Compiler, Result};
use crate::source::Span;
use crate::syntax::ast::{Expression, ForEach, Statement};
use crate::vm::bytecode::{Block, Instruction};

impl Compiler<'_> {
    /// Also `while`.
    pub(super) fn for_loop(
        &mut self,
        initializers: &[Statement],
        condition: Option<&Expression>,
        updates: &[Expression],
        body: &Statement,
        span: Span,
    ) -> Result<()> {
        let compile = |compiler: &mut Self| {
            compiler.statements(initializers)?;
            let target = compiler.body.label();
            let exits = condition.map(|condition| compiler.branch(condition, false)).transpose()?;
            compiler.loop_body(body)?;
            updates.iter().try_for_each(|update| compiler.effect(update))?;
            compiler.body.emit(Instruction::Loop { target }, condition.map_or(span, |condition| condition.span));
            compiler.body.land(exits.unwrap_or_default());
            Ok(())
        };
        if initializers.is_empty() && condition.is_some_and(super::binds_when_false) {
            return self.breakable(TargetKind::Breakable, compile);
        }
        self.whole_loop(compile)
    }

    pub(super) fn do_while(&mut self, body: &Statement, condition: &Expression) -> Result<()> {
        self.whole_loop(|compiler| {
            let target = compiler.body.label();
            compiler.loop_body(body)?;
            let exits = compiler.branch(condition, false)?;
            compiler.body.emit(Instruction::Loop { target }, condition.span);
            compiler.body.land(exits);
            Ok(())
        })
    }

    pub(super) fn for_each(&mut self, for_each: &ForEach) -> Result<()> {
        self.whole_loop(|compiler| {
            let mark = compiler.body.top;
            let iterable = compiler.expression(&for_each.iterable)?.operand;
            // The loop has taken the iterable by the time it writes the first element.
            compiler.body.top = mark;
            let element = compiler.body.allocate();
            let start = compiler.open_block(Block::ForEach { iterable, element }, for_each.iterable.span);
            compiler.declare_in(element, &for_each.name, compiler.declared(for_each.declared_type.as_ref()))?;
            compiler.loop_body(&for_each.body)?;
            compiler.close_block(start);
            Ok(())
        })
    }

    fn whole_loop(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.scoped(|compiler| compiler.breakable(TargetKind::Breakable, compile))
    }

    fn loop_body(&mut self, body: &Statement) -> Result<()> {
        self.breakable(TargetKind::LoopBody, |compiler| compiler.nested_statement(body))
    }
}
