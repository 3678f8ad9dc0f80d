//! `break`, `continue`, `yield` and `return`.

use arcstr::ArcStr;

use crate::compile::body::Returns;
use crate::compile::{Compiler, Result, error, with_stack};
use crate::source::Span;
use crate::syntax::ast::{Expression, ExpressionKind, Link, LinkKind, Name};
use crate::vm::bytecode::{Address, Conversion, Instruction, Register};

/// A statement that is being compiled, and the jumps that wait for its end.
pub struct JumpTarget {
    kind: TargetKind,
    /// How many blocks are open where the jumps land.
    blocks: u32,
    jumps: Vec<Address>,
}

#[derive(PartialEq)]
pub enum TargetKind {
    Labelled(ArcStr),
    /// A whole loop or `switch` statement.
    Breakable,
    LoopBody,
    /// With the register for its value.
    SwitchExpression(Register),
}

impl Compiler<'_> {
    /// Compiles a statement that the code within may jump to the end of.
    pub(super) fn breakable(&mut self, kind: TargetKind, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.body.jump_targets.push(JumpTarget { kind, blocks: self.body.blocks, jumps: Vec::new() });
        compile(self)?;
        let target = self.body.jump_targets.pop();
        self.body.land(target.into_iter().flat_map(|target| target.jumps));
        Ok(())
    }

    pub(super) fn break_statement(&mut self, label: Option<&Name>, span: Span) -> Result<()> {
        let target = match label {
            Some(label) => Some(self.labelled(label)?),
            None => self.innermost(&TargetKind::Breakable),
        };
        self.jump_out(target.ok_or_else(|| error("`break` is outside any loop or switch", span, "nothing to leave"))?);
        Ok(())
    }

    pub(super) fn continue_statement(&mut self, label: Option<&Name>, span: Span) -> Result<()> {
        let target = match label {
            Some(label) => (self.labelled(label)?..self.body.jump_targets.len())
                .find(|at| self.body.jump_targets[*at].kind == TargetKind::LoopBody),
            None => self.innermost(&TargetKind::LoopBody),
        };
        self.jump_out(target.ok_or_else(|| error("`continue` is outside any loop", span, "nothing to continue"))?);
        Ok(())
    }

    pub(super) fn yield_statement(&mut self, value: &Expression) -> Result<()> {
        let found = self.body.jump_targets.iter().enumerate().rev().find_map(|(at, target)| match target.kind {
            TargetKind::SwitchExpression(to) => Some((at, to)),
            _ => None,
        });
        let (target, to) =
            found.ok_or_else(|| error("`yield` is outside any switch expression", value.span, "nothing takes this"))?;
        let mark = self.body.top;
        let value = self.expression(value)?.operand;
        self.body.store(to, value, mark);
        self.body.top = mark;
        self.jump_out(target);
        Ok(())
    }

    fn labelled(&self, label: &Name) -> Result<usize> {
        let target = self.innermost(&TargetKind::Labelled(label.text.clone()));
        target.ok_or_else(|| {
            error(format!("unknown label `{}`", label.text), label.span, "no statement around this has it")
        })
    }

    fn innermost(&self, kind: &TargetKind) -> Option<usize> {
        self.body.jump_targets.iter().rposition(|target| target.kind == *kind)
    }

    fn jump_out(&mut self, target: usize) {
        let jump = match self.body.blocks - self.body.jump_targets[target].blocks {
            0 => self.body.jump(),
            blocks => self.body.emit(Instruction::Leave { blocks, target: 0 }, Span::NONE),
        };
        self.body.jump_targets[target].jumps.push(jump);
    }

    pub fn return_value(&mut self, value: &Expression) -> Result<()> {
        let (mark, span) = (self.body.top, value.span);
        if let ExpressionKind::Conditional { arms, otherwise } = &value.kind {
            for arm in arms {
                let skips = self.when(&arm.condition, |compiler| with_stack(|| compiler.return_value(&arm.value)))?;
                self.body.land(skips);
            }
            return with_stack(|| self.return_value(otherwise));
        }
        let may_be_void = match &value.kind {
            ExpressionKind::Chain { links, .. } => {
                matches!(links.last(), Some(Link { kind: LinkKind::Call { .. } | LinkKind::Invoke(_), .. }))
            }
            kind => matches!(kind, ExpressionKind::Call { .. }),
        };
        if let Returns::Declared(declared) = self.body.returns {
            self.expect_elements(value, declared);
        }
        let result = self.expression(value)?;
        let value = match self.body.returns {
            Returns::Anything => result.operand,
            Returns::Declared(declared) => self.coerce(result, declared, Conversion::Assign, span)?,
            Returns::Constructed(_) => return Err(error("a constructor cannot return a value", span, "returned here")),
        };
        self.body.emit(Instruction::Return { value, may_be_void }, span);
        self.body.top = mark;
        Ok(())
    }

    /// `return;`, or the end of a routine.
    pub fn return_nothing(&mut self, span: Span) -> Result<()> {
        let mark = self.body.top;
        let instruction = match self.body.returns {
            Returns::Constructed(class) => {
                Instruction::Return { value: self.constructed(class, span)?, may_be_void: false }
            }
            _ => Instruction::ReturnVoid,
        };
        self.body.emit(instruction, span);
        self.body.top = mark;
        Ok(())
    }
}
