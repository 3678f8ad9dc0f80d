//! Statements.

use super::Compiler;
use super::body::Target;
use crate::analyze::tree::{
    BlockId, BodyId, Case, ExpressionId, ExpressionKind, ForEach, Label, Loop, Statement, StatementKind, Try,
};
use crate::source::Span;
use crate::syntax::with_stack;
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
            StatementKind::Loop(whole) => self.repeat(whole, span),
            StatementKind::ForEach(for_each) => self.for_each(for_each),
            StatementKind::Switch(cases) => self.switch(cases, span),
            StatementKind::Labelled(label, block) => self.labelled(*label, *block, 0),
            StatementKind::Jump(label) => self.jump_out(*label),
            StatementKind::Yield(label, value) => {
                let value = self.expression(*value).operand;
                if let Some(to) = self.body.targets.get(label).map(|target| target.result) {
                    self.body.store(to, value, mark);
                }
                self.jump_out(*label);
            }
            StatementKind::Return(Some(value)) => self.return_value(*value),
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
            if position + 1 < arms.len() || otherwise.is_some() {
                ends.push(self.body.jump());
            }
            self.body.land(skips);
        }
        otherwise.into_iter().for_each(|block| self.block(block));
        self.body.land(ends);
    }

    /// A simple condition is tested again at the bottom, so that a round takes one jump.
    fn repeat(&mut self, whole: &Loop, span: Span) {
        let span = whole.condition.map_or(span, |condition| self.tree[condition].span);
        let is_repeated = whole.condition.is_some_and(|condition| self.is_small_comparison(condition));
        let test = |compiler: &mut Self| whole.condition.map(|it| compiler.branch(it, false)).unwrap_or_default();
        let mut target = self.body.label();
        let mut exits = if whole.tests_first { test(self) } else { Vec::new() };
        if is_repeated {
            target = self.body.label();
        }
        self.block(whole.body);
        whole.updates.iter().for_each(|update| self.effect(*update));
        let last = if is_repeated || !whole.tests_first { test(self) } else { Vec::new() };
        let is_numeric = self.body.instructions[target as usize..].iter().all(|it| it.is_numeric(None));
        match self
            .body
            .last()
            .filter(|_| is_repeated)
            .and_then(|branch| Some((branch.looping(target, is_numeric)?, branch)))
        {
            Some((looping, branch)) => *branch = looping,
            None => {
                self.body.emit(Instruction::Loop { target, is_numeric }, span);
                exits.extend(last);
            }
        }
        self.body.land(exits);
    }

    fn for_each(&mut self, for_each: &ForEach) {
        let (mark, span) = (self.body.top, self.tree[for_each.iterable].span);
        let iterable = self.expression(for_each.iterable).operand;
        // The loop has taken the iterable by the time it writes the first element.
        self.body.top = mark;
        let element = self.body.allocate();
        self.in_block(Block::ForEach { iterable, element }, span, |compiler| {
            let (value, variable) = (Operand::register(element), for_each.element.variable);
            if let Some((primitive, conversion)) = for_each.element.conversion {
                let span = compiler.tree[variable].span.unwrap_or(span);
                compiler.body.emit(Instruction::Convert { to: element, conversion, primitive, value }, span);
            }
            compiler.bind(variable, value);
            compiler.block(for_each.body);
        });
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
            self.body.emit(Instruction::Loop { target, is_numeric: false }, span);
        }
        self.body.land(falls_through);
    }

    /// Compiles statements that the code within may jump to the end of.
    pub fn labelled(&mut self, label: Label, block: BlockId, result: Register) {
        self.body.targets.insert(label, Target { blocks: self.body.blocks, result, jumps: Vec::new() });
        self.block(block);
        let target = self.body.targets.remove(&label);
        self.body.land(target.into_iter().flat_map(|target| target.jumps));
    }

    fn jump_out(&mut self, label: Label) {
        let jump = match self.body.targets.get(&label).map_or(0, |target| self.body.blocks - target.blocks) {
            0 => self.body.jump(),
            blocks => self.body.emit(Instruction::Leave { blocks, target: 0 }, Span::NONE),
        };
        self.body.targets.entry(label).and_modify(|target| target.jumps.push(jump));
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
        let value = self.expression(id).operand;
        let may_be_void = matches!(self.tree[self.tree.unconverted(id)].kind, ExpressionKind::Call(_));
        let is_outside_blocks = self.body.blocks == 0;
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
            self.body.land(skips);
        }
        with_stack(|| give(self, otherwise));
    }

    fn give(&mut self, value: Operand, may_be_void: bool, span: Span) {
        // A `finally` may still read the register.
        match value.as_register().filter(|_| self.body.blocks == 0) {
            Some(value) => self.body.emit(Instruction::ReturnRegister { value, may_be_void }, span),
            None => self.body.emit(Instruction::Return { value, may_be_void }, span),
        };
    }

    fn try_statement(&mut self, attempt: &Try, span: Span) {
        let start = self.body.instructions.len();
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
