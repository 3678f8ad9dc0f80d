//! Statements.

use super::Compiler;
use super::body::Target;
use crate::analyze::tree::{BlockId, BodyId, Case, ExpressionId, ExpressionKind, Label, Statement, StatementKind, Try};
use crate::source::Span;
use crate::syntax::with_stack;
use crate::value::Value;
use crate::vm::bytecode::{Address, Block, Catch, Instruction, Operand, Register};

impl Compiler<'_> {
    /// Compiles statements, and frees the registers of their variables.
    pub fn block(&mut self, block: BlockId) {
        let mark = self.body.top;
        self.statements(block);
        self.body.top = mark;
    }

    fn statements(&mut self, block: BlockId) {
        for statement in &self.tree[block] {
            if self.is_halted() {
                return;
            }
            with_stack(|| self.statement(statement));
            if block == self.tree[BodyId::TOP_LEVEL].statements && self.body.top < self.body.registers {
                // What is left in a free register would keep a file open until the script ends.
                self.body.emit(Instruction::Release { from: self.body.top }, Span::NONE);
            }
        }
    }

    pub fn statement(&mut self, statement: &Statement) {
        let (mark, span) = (self.body.top, statement.span);
        match &statement.kind {
            StatementKind::Declare(variable, value) => return self.declare(*variable, *value, span),
            StatementKind::Expression(value) => self.effect(*value),
            StatementKind::Block(block) => self.block(*block),
            StatementKind::If(arms, otherwise) => self.if_statement(arms, *otherwise),
            StatementKind::Loop(whole) => self.with_steady_globals(statement, |it| it.repeat(whole, span)),
            StatementKind::ForEach(for_each) => self.with_steady_globals(statement, |it| it.for_each(for_each)),
            StatementKind::Switch(cases) => self.switch(cases, span),
            StatementKind::Labelled(label, block) => self.labelled(*label, *block, 0),
            StatementKind::Jump(label) => self.jump_out(*label),
            StatementKind::Yield(label, value) => {
                let value = self.expression(*value).operand;
                if let Some(to) = self.body.scope.targets.get(label).map(|target| target.result) {
                    self.body.store(to, value, mark);
                }
                self.jump_out(*label);
            }
            StatementKind::Return(Some(value)) => self.return_value(*value),
            StatementKind::Return(None) if self.body.exit.is_some() => {
                let null = self.body.constant(Value::Null);
                self.give(null, false, span);
            }
            StatementKind::Return(None) => _ = self.body.emit(Instruction::ReturnVoid, span),
            StatementKind::Throw(exception) => {
                let exception = self.expression(*exception).operand;
                self.body.emit(Instruction::Throw { exception }, span);
            }
            StatementKind::Try(attempt) => self.try_statement(attempt, span),
            StatementKind::Using(resource, block) => {
                let resource = self.expression(*resource).operand;
                self.in_block(Block::Using(resource), span, |compiler| compiler.block(*block));
            }
            StatementKind::Synchronized(block) => self.in_block(Block::Synchronized, span, |it| it.block(*block)),
            StatementKind::Initialize(class) => self.initialize(*class, span),
        }
        self.body.top = mark;
    }

    fn if_statement(&mut self, arms: &[(ExpressionId, BlockId)], otherwise: Option<BlockId>) {
        let mut ends = Vec::new();
        for (position, (condition, block)) in arms.iter().enumerate() {
            let skips = self.branch(*condition, false);
            self.block(*block);
            if self.body.absorb_jump(&skips) {
                continue;
            } else if position + 1 < arms.len() || otherwise.is_some() {
                ends.push(self.body.jump());
            }
            self.body.land(skips);
        }
        otherwise.into_iter().for_each(|block| self.block(block));
        self.body.land(ends);
    }

    /// A variable that one case declares is in scope in the later ones.
    fn switch(&mut self, cases: &[Case], span: Span) {
        let (mut misses, mut falls_through, mut default) = (Vec::new(), None, None);
        for case in cases {
            self.body.land(misses);
            misses = case.condition.map_or_else(Vec::new, |condition| self.branch(condition, false));
            misses.extend(case.condition.is_none().then(|| self.body.jump()));
            self.body.land(falls_through.take());
            if case.is_default {
                default = Some(self.body.label());
            }
            self.statements(case.body);
            falls_through = Some(self.body.jump());
        }
        self.body.land(misses);
        if let Some(target) = default {
            self.body.emit(Instruction::Loop { target }, span);
        }
        self.body.land(falls_through);
    }

    /// Compiles statements that the code within may jump to the end of.
    pub fn labelled(&mut self, label: Label, block: BlockId, result: Register) {
        self.body.scope.targets.insert(label, Target { blocks: self.body.blocks, result, jumps: Vec::new() });
        self.block(block);
        let target = self.body.scope.targets.remove(&label);
        self.body.land(target.into_iter().flat_map(|target| target.jumps));
    }

    fn jump_out(&mut self, label: Label) {
        let jump = self.jump_to_level(self.body.scope.targets.get(&label).map_or(self.body.blocks, |it| it.blocks));
        self.body.scope.targets.entry(label).and_modify(|target| target.jumps.push(jump));
    }

    /// A jump to a place where so many blocks are open.
    fn jump_to_level(&mut self, blocks: u32) -> Address {
        match self.body.blocks - blocks {
            0 => self.body.jump(),
            blocks => self.body.emit(Instruction::Leave { blocks, target: 0 }, Span::NONE),
        }
    }

    pub fn return_value(&mut self, id: ExpressionId) {
        let (mark, span) = (self.body.top, self.tree[id].span);
        match &self.tree[id].kind {
            ExpressionKind::Conditional(arms, otherwise) => {
                return self.return_either(arms, *otherwise, |it, arm| it.return_value(arm));
            }
            &ExpressionKind::Convert(primitive, conversion, inner)
                if let ExpressionKind::Conditional(arms, otherwise) = &self.tree[inner].kind =>
            {
                return self.return_either(arms, *otherwise, |compiler, arm| {
                    let value = compiler.expression(arm);
                    let value = compiler.convert(value, primitive, conversion, mark, span).operand;
                    compiler.give(value, false, span);
                });
            }
            _ => {}
        }
        let call = if let ExpressionKind::Call(call) = &self.tree[self.tree.unconverted(id)].kind {
            Some(call.site)
        } else {
            None
        };
        self.body.returned_call = call.filter(|_| self.body.exit.is_none()).or(self.body.returned_call);
        let (value, may_be_void) = (self.expression(id).operand, call.is_some());
        let is_outside_blocks = self.body.blocks == 0 && self.body.exit.is_none();
        match self.body.last() {
            Some(last)
                if is_outside_blocks
                    && may_be_void
                    && matches!(*last, Instruction::Call { to, .. } if Some(to) == value.as_register()) =>
            {
                if let Instruction::Call { call, .. } = std::mem::replace(last, Instruction::ReturnVoid) {
                    *last = Instruction::ReturnCall { call };
                }
            }
            _ => self.give(value, may_be_void, span),
        }
    }

    fn return_either(
        &mut self,
        arms: &[(ExpressionId, ExpressionId)],
        otherwise: ExpressionId,
        give: impl Fn(&mut Self, ExpressionId),
    ) {
        let mark = self.body.top;
        for (condition, value) in arms {
            let skips = self.branch(*condition, false);
            with_stack(|| give(self, *value));
            self.body.top = mark;
            if !self.body.absorb_jump(&skips) {
                self.body.land(skips);
            }
        }
        with_stack(|| give(self, otherwise));
    }

    fn give(&mut self, value: Operand, may_be_void: bool, span: Span) {
        if let Some(Target { blocks, result, .. }) = self.body.exit {
            self.body.store(result, value, result);
            let jump = self.jump_to_level(blocks);
            self.body.exit.iter_mut().for_each(|exit| exit.jumps.push(jump));
            return;
        }
        // A `finally` may still read the register.
        match value.as_register().filter(|_| self.body.blocks == 0) {
            Some(value) => self.body.emit(Instruction::ReturnRegister { value, may_be_void }, span),
            None => self.body.emit(Instruction::Return { value, may_be_void }, span),
        };
    }

    fn try_statement(&mut self, attempt: &Try, span: Span) {
        let start = self.body.instructions.len();
        // Any kind of block can keep the place of the `Try`, which needs the addresses of its handlers.
        self.in_block(Block::Synchronized, span, |compiler| {
            compiler.block(attempt.body);
            let catches = attempt.catches.iter().map(|catch| {
                compiler.body.emit(Instruction::EndBlock, span);
                let (start, exception) = (compiler.body.label(), compiler.body.allocate());
                compiler.bind(catch.variable, Operand::register(exception));
                compiler.block(catch.body);
                compiler.body.top = exception;
                Catch { types: catch.tests.as_slice().into(), exception, start }
            });
            let catches = catches.collect();
            let finally = attempt.finally.map(|block| -> Address {
                compiler.body.emit(Instruction::EndBlock, span);
                (compiler.body.label(), compiler.block(block)).0
            });
            compiler.body.instructions[start] =
                Instruction::Block { kind: Box::new(Block::Try { catches, finally }), end: 0 };
        });
    }

    fn in_block(&mut self, kind: Block, span: Span, compile: impl FnOnce(&mut Self)) {
        let start = self.body.emit(Instruction::Block { kind: Box::new(kind), end: 0 }, span);
        self.body.blocks += 1;
        compile(self);
        self.body.blocks -= 1;
        self.body.emit(Instruction::EndBlock, Span::NONE);
        self.body.land([start]);
    }
}
