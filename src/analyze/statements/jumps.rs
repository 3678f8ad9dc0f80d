//! `break`, `continue`, `yield` and `return`.

use arcstr::ArcStr;

use crate::analyze::flow::Flow;
use crate::analyze::functions::Returns;
use crate::analyze::tree::{BlockId, BodyKind, ExpressionId, Label, StatementKind};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, Result, error};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Expression, Name};

/// A statement that is being read, and what jumps to its end.
pub struct Target {
    kind: TargetKind,
    pub label: Label,
    /// What is known at those jumps.
    flow: Flow,
    is_used: bool,
    pub values: Vec<ExpressionId>,
}

#[derive(PartialEq)]
pub enum TargetKind {
    Named(ArcStr),
    /// A whole loop or `switch` statement.
    Breakable,
    LoopBody,
    /// With the type that its values should have.
    SwitchExpression(Type),
}

impl Analyzer<'_> {
    pub(in crate::analyze) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// Reads statements that may jump to their own end.
    pub(super) fn target(&mut self, kind: TargetKind, analyze: impl FnOnce(&mut Self)) -> (Target, BlockId) {
        let label = self.new_label();
        let unused = |kind| Target { kind, label, flow: Flow::dead(), is_used: false, values: Vec::new() };
        self.open.targets.push(unused(kind));
        let block = self.block(analyze);
        let mut target = self.open.targets.pop().unwrap_or_else(|| unused(TargetKind::Breakable));
        self.open.flow.join(std::mem::take(&mut target.flow));
        (target, block)
    }

    pub(super) fn labelled(&mut self, kind: TargetKind, span: Span, analyze: impl FnOnce(&mut Self)) {
        let (target, block) = self.target(kind, analyze);
        if target.is_used {
            self.emit(StatementKind::Labelled(target.label, block), span);
        } else {
            self.open.statements.append(&mut self.tree[block]);
        }
    }

    pub(super) fn break_statement(&mut self, label: Option<&Name>, span: Span) -> Result<()> {
        let target = match label {
            Some(label) => Some(self.named(label)?),
            None => self.innermost(&TargetKind::Breakable),
        };
        let outside = || self.in_lambda(error("`break` is outside any loop or switch", span, "nothing to leave"));
        let label = self.jump_to(target.ok_or_else(outside)?);
        self.emit(StatementKind::Jump(label), span);
        Ok(())
    }

    pub(super) fn continue_statement(&mut self, label: Option<&Name>, span: Span) -> Result<()> {
        let targets = &self.open.targets;
        let target = match label {
            Some(label) => (self.named(label)?..targets.len()).find(|at| targets[*at].kind == TargetKind::LoopBody),
            None => self.innermost(&TargetKind::LoopBody),
        };
        let outside = || self.in_lambda(error("`continue` is outside any loop", span, "nothing to continue"));
        let label = self.jump_to(target.ok_or_else(outside)?);
        self.emit(StatementKind::Jump(label), span);
        Ok(())
    }

    fn in_lambda(&self, diagnostic: Diagnostic) -> Diagnostic {
        const HELP: &str =
            "a lambda is not a loop: `return` skips one element, and `takeWhile` or `findFirst` stops a stream";
        if self.tree[self.open.id].kind == BodyKind::Lambda { diagnostic.help(HELP) } else { diagnostic }
    }

    pub(super) fn yield_statement(&mut self, value: &Expression) -> Result<()> {
        let found = self.open.targets.iter().enumerate().rev().find_map(|(at, target)| match &target.kind {
            TargetKind::SwitchExpression(hint) => Some((at, hint.clone())),
            _ => None,
        });
        let outside = || error("`yield` is outside any switch expression", value.span, "nothing takes this");
        let (target, hint) = found.ok_or_else(outside)?;
        let (span, value) = (value.span, self.expression(value, &hint));
        self.open.targets[target].values.push(value);
        let label = self.jump_to(target);
        self.emit(StatementKind::Yield(label, value), span);
        Ok(())
    }

    fn named(&self, label: &Name) -> Result<usize> {
        let unknown =
            || error(format!("unknown label `{}`", label.text), label.span, "no statement around this has it");
        self.innermost(&TargetKind::Named(label.text.clone())).ok_or_else(unknown)
    }

    pub(super) fn innermost(&self, kind: &TargetKind) -> Option<usize> {
        self.open.targets.iter().rposition(|target| target.kind == *kind)
    }

    pub(super) fn jump_to(&mut self, target: usize) -> Label {
        let target = &mut self.open.targets[target];
        target.is_used = true;
        target.flow.join(std::mem::replace(&mut self.open.flow, Flow::dead()));
        target.label
    }

    pub(in crate::analyze) fn return_statement(&mut self, value: Option<&Expression>, span: Span) -> Result<()> {
        let value = match (self.open.returns.clone(), value) {
            (Returns::Constructed(_), Some(value)) => {
                return Err(error("a constructor cannot return a value", value.span, "returned here"));
            }
            (Returns::Constructed(class), None) => Some(self.constructed(class, span)),
            (Returns::Anything, Some(value)) => Some(self.expression(value, &Type::Dynamic)),
            (Returns::Wanted(hint), Some(value)) => Some(self.expression(value, &hint)),
            (Returns::Declared(Type::Void), Some(value)) => {
                let unwanted = error("a `void` method returns no value", value.span, "returned here");
                self.mistake(unwanted.help("declare the type that it returns in place of `void`"));
                Some(self.expression(value, &Type::Dynamic))
            }
            (Returns::Declared(result), Some(value)) => {
                let id = self.expression(value, &result);
                self.require_same_arguments(id, &result);
                self.store(id, &result, value.span);
                Some(id)
            }
            (returns, None) => {
                if let Returns::Declared(result) = returns
                    && result != Type::Void
                {
                    self.mistake(error(
                        format!("this method must return {}", self.known.a(&result)),
                        span,
                        "has no value",
                    ));
                }
                self.open.ends_empty.get_or_insert(span);
                None
            }
        };
        self.open.results.extend(value);
        self.emit(StatementKind::Return(value), span);
        self.open.flow = Flow::dead();
        Ok(())
    }
}
