//! Loops.

use super::Compiler;
use crate::analyze::tree::{ForEach, Loop, Statement};
use crate::source::Span;
use crate::vm::bytecode::{Block, Instruction, Operand, Register};

impl Compiler<'_> {
    /// Compiles a loop statement. Reading a global takes a lock, so those that cannot change are read once, before it.
    pub fn with_steady_globals(&mut self, statement: &Statement, write: impl FnOnce(&mut Self)) {
        let outer = self.body.scope.globals.len();
        for variable in if self.body.loops == 0 { self.steady_globals(statement) } else { Vec::new() } {
            let value = self.read_variable(variable, Span::NONE);
            self.body.holds_objects = true;
            self.body.scope.globals.push((variable, value));
        }
        write(self);
        self.body.scope.globals.truncate(outer);
    }

    /// A simple condition is tested again at the bottom, so that a round takes one jump.
    pub fn repeat(&mut self, whole: &Loop, span: Span) {
        let span = whole.condition.map_or(span, |condition| self.tree[condition].span);
        let is_repeated = whole.condition.is_some_and(|condition| self.is_small_comparison(condition));
        let test = |compiler: &mut Self| whole.condition.map(|it| compiler.branch(it, false)).unwrap_or_default();
        self.body.loops += 1;
        let mut target = self.body.label();
        let mut exits = if whole.tests_first { test(self) } else { Vec::new() };
        if is_repeated {
            target = self.body.label();
        }
        self.block(whole.body);
        whole.updates.iter().for_each(|update| self.effect(*update));
        let (before_test, last_label) = (self.body.instructions.len(), self.body.last_label);
        let last = if is_repeated || !whole.tests_first { test(self) } else { Vec::new() };
        match self.body.last().filter(|_| is_repeated).and_then(|branch| Some((branch.looping(target)?, branch))) {
            Some((looping, branch)) => {
                *branch = looping;
                let is_inlined = self.body.inlined.last().is_some_and(|it| it.instructions.end >= before_test);
                if before_test + 1 == self.body.instructions.len() && (last_label as usize) < before_test && !is_inlined
                {
                    self.shorten_count();
                }
            }
            None => {
                self.body.emit(Instruction::Loop { target }, span);
                exits.extend(last);
            }
        }
        self.body.loops -= 1;
        self.body.land(exits);
    }

    /// Puts a `Count` before the last two instructions, if they add to a counter and test it.
    fn shorten_count(&mut self) {
        if let [.., step, test] = &self.body.instructions[..]
            && let Some(count) = Instruction::counting(step, test)
        {
            let at = self.body.instructions.len() - 2;
            self.body.instructions.insert(at, count);
            self.body.spans.insert(at, Span::NONE);
        }
    }

    pub fn for_each(&mut self, for_each: &ForEach) {
        let (mark, span) = (self.body.top, self.tree[for_each.iterable].span);
        let iterable = self.expression(for_each.iterable).operand;
        // The loop has taken the iterable by the time it writes the first element.
        self.body.top = mark;
        let element = self.body.allocate();
        let start =
            self.body.emit(Instruction::Block { kind: Box::new(Block::ForEach { iterable, element }), end: 0 }, span);
        self.in_rounds(element, |compiler| {
            let (value, variable) = (Operand::register(element), for_each.element.variable);
            if let Some((primitive, conversion)) = for_each.element.conversion {
                let span = compiler.tree[variable].span.unwrap_or(span);
                compiler.body.emit(Instruction::Convert { to: element, conversion, primitive, value }, span);
            }
            compiler.bind(variable, value);
            compiler.block(for_each.body);
        });
        self.body.land([start]);
    }

    /// Compiles the block that runs for each element.
    pub fn in_rounds(&mut self, element: Register, write: impl FnOnce(&mut Self)) {
        let target = self.body.label();
        (self.body.blocks, self.body.loops) = (self.body.blocks + 1, self.body.loops + 1);
        write(self);
        (self.body.blocks, self.body.loops) = (self.body.blocks - 1, self.body.loops - 1);
        self.body.emit(Instruction::Next { to: element, target }, Span::NONE);
    }
}
