//! `switch`, as a statement and as an expression. Its cases are tested in order.

use super::jumps::TargetKind;
use crate::compile::{Compiler, Result};
use crate::library::classes;
use crate::source::Span;
use crate::syntax::ast::{Case, CaseBody, CaseLabel, Expression, ExpressionKind, Literal, Name, StatementKind, Switch};
use crate::value::Role;
use crate::value::arithmetic::Comparison;
use crate::vm::bytecode::{Address, Callee, Instruction, Operand, Operands};
use crate::vm::intrinsics;

/// What becomes of the expression after a case's arrow.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Discarded,
    Yielded,
    Returned,
}

impl Compiler<'_> {
    pub(super) fn switch_statement(&mut self, switch: &Switch, span: Span) -> Result<()> {
        self.breakable(TargetKind::Breakable, |compiler| compiler.switch(switch, Use::Discarded, span))
    }

    pub fn switch_expression(&mut self, switch: &Switch, span: Span) -> Result<Operand> {
        let to = self.body.allocate();
        self.breakable(TargetKind::SwitchExpression(to), |compiler| compiler.switch(switch, Use::Yielded, span))?;
        Ok(Operand::register(to))
    }

    /// A `switch` that ends a script. It gives the script's value, if the case that runs has one.
    pub fn final_switch(&mut self, switch: &Switch, span: Span) -> Result<()> {
        let to = self.body.allocate();
        self.breakable(TargetKind::SwitchExpression(to), |compiler| {
            compiler.breakable(TargetKind::Breakable, |compiler| compiler.switch(switch, Use::Returned, span))?;
            compiler.return_nothing(span)
        })?;
        self.body.emit(Instruction::Return { value: Operand::register(to), may_be_void: false }, span);
        Ok(())
    }

    fn switch(&mut self, switch: &Switch, value_use: Use, span: Span) -> Result<()> {
        self.scoped(|compiler| {
            let subject = compiler.push_expression(&switch.subject)?.operand;
            if !switch.cases.iter().flat_map(|case| &case.labels).any(is_null) {
                compiler.body.emit(Instruction::CheckNotNull { value: subject }, switch.subject.span);
            }
            let (mut misses, mut falls_through, mut ends, mut default) = (Vec::new(), None, Vec::new(), None);
            for case in &switch.cases {
                compiler.body.land(misses);
                let mut compile = |compiler: &mut Self| {
                    let misses = compiler.case_test(case, subject)?;
                    compiler.body.land(falls_through.take());
                    if case.labels.contains(&CaseLabel::Default) {
                        default = Some(compiler.body.label());
                    }
                    compiler.case_body(&case.body, value_use).map(|()| misses)
                };
                let is_arrow = matches!(case.body, CaseBody::Arrow(_));
                misses = if is_arrow { compiler.scoped(compile)? } else { compile(compiler)? };
                let onwards = compiler.body.jump();
                if is_arrow { ends.push(onwards) } else { falls_through = Some(onwards) }
            }
            compiler.body.land(misses);
            if let Some(target) = default {
                compiler.body.emit(Instruction::Loop { target }, span);
            }
            compiler.body.land(ends.into_iter().chain(falls_through));
            if value_use == Use::Yielded {
                compiler.body.call(
                    compiler.body.top,
                    Callee::Native(&intrinsics::NO_MATCH),
                    Operands::one(subject),
                    span,
                );
            }
            Ok(())
        })
    }

    /// Gives the jumps that are taken if the case does not match.
    fn case_test(&mut self, case: &Case, subject: Operand) -> Result<Vec<Address>> {
        let (mark, mut hits) = (self.body.top, Vec::new());
        for label in &case.labels {
            match label {
                CaseLabel::Default => {}
                CaseLabel::Constant(constant) => self.constant_test(constant, subject, &mut hits)?,
                CaseLabel::Pattern(pattern) => {
                    let condition = self.pattern(subject, pattern)?;
                    hits.push(self.body.emit(Instruction::JumpIf { condition, when: true, target: 0 }, case.span));
                }
            }
            self.body.top = mark;
        }
        let mut misses = vec![self.body.jump()];
        self.body.land(hits);
        if let Some(guard) = &case.guard {
            misses.extend(self.branch(guard, false)?);
        }
        Ok(misses)
    }

    /// A bare name may be a constant in scope, or one of the subject's enum, whose class only the running code knows.
    fn constant_test(&mut self, constant: &Expression, subject: Operand, hits: &mut Vec<Address>) -> Result<()> {
        let mark = self.body.top;
        if let ExpressionKind::Name(name) = &constant.kind
            && self.is_enum_constant(name)
        {
            self.body.push_copy(subject);
            let text = self.body.constant(name.text.as_str());
            self.body.push_copy(text);
            let condition =
                self.body.call(mark, Callee::Native(&intrinsics::IS_CONSTANT), self.body.since(mark), name.span);
            hits.push(self.body.emit(Instruction::JumpIf { condition, when: true, target: 0 }, name.span));
            if self.find_variable(name)?.is_none() {
                return Ok(());
            }
        }
        let (comparison, right) = (Comparison::Equal, self.expression(constant)?.operand);
        hits.push(
            self.body
                .emit(Instruction::Branch { comparison, left: subject, right, when: true, target: 0 }, constant.span),
        );
        Ok(())
    }

    fn is_enum_constant(&self, name: &Name) -> bool {
        let mut native =
            classes().chain(self.environment.classes.iter().copied()).flat_map(|class| class.own_members());
        self.known.enum_constants.contains(&name.text)
            || native.any(|member| member.role == Role::Constant && member.name == name.text)
    }

    fn case_body(&mut self, body: &CaseBody, value_use: Use) -> Result<()> {
        match body {
            CaseBody::Statements(statements) => self.statements(statements),
            CaseBody::Arrow(statement) => match (&statement.kind, value_use) {
                (StatementKind::Expression(value), Use::Yielded) => self.yield_statement(value),
                (StatementKind::Expression(value), Use::Returned) => self.return_value(value),
                _ => self.statement(statement),
            },
        }
    }
}

fn is_null(label: &CaseLabel) -> bool {
    matches!(label, CaseLabel::Constant(Expression { kind: ExpressionKind::Literal(Literal::Null), .. }))
}
