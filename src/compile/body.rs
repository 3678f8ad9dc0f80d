//! The routine that is being written: its instructions, registers and constants.
//!
//! Registers are a stack. An expression that starts with the top at `mark` leaves its value in a variable, argument,
//! capture or constant, or else in the register `mark`.

use std::sync::Arc;

use foldhash::HashMap;

use crate::analyze::tree::{BodyId, Captured, ExpressionId, Label, VariableId};
use crate::source::Span;
use crate::value::{Code, Value};
use crate::vm::bytecode::{Address, Arguments, Bank, Call, Callee, Instruction, Operand, Operands, Register};
use crate::vm::{Inlined, InlinedCall};

#[derive(Default)]
pub struct Body {
    pub id: BodyId,
    pub scope: Scope,
    /// What the places of the assignments that are being compiled hold, innermost last.
    pub current: Vec<super::expressions::Held>,
    /// How many blocks are open.
    pub blocks: u32,
    /// How many loops are open.
    pub loops: u32,
    /// How many functions and methods are being inlined within each other.
    pub inlined_calls: u8,
    /// The same, with the lambdas of fused chains: the levels of calls that the code would be in if nothing were inlined.
    pub levels: u8,
    /// How many nodes it has taken in from other functions.
    pub growth: usize,
    pub inlined: Vec<Inlined>,
    /// Whether it has inlined a named function. Another script is then refused it, just as if it called that function.
    pub names_function: bool,
    /// Where a `return` goes while a body is being inlined.
    pub exit: Option<Target>,
    /// The site of the call whose result is about to be returned.
    pub returned_call: Option<Span>,
    /// The expressions that have their values already.
    pub evaluated: Vec<(ExpressionId, Operand)>,
    /// The first free register.
    pub top: Register,
    pub registers: Register,
    pub instructions: Vec<Instruction>,
    pub spans: Vec<Span>,
    pub constants: Vec<Value>,
    /// The code of the lambdas and method references in it.
    pub functions: Vec<(ExpressionId, Arc<dyn Code>)>,
    /// Whether a register may come to hold anything but a number or a boolean.
    pub holds_objects: bool,
    /// The last address that a jump goes to.
    pub last_label: Address,
}

/// What the names in one function stand for.
#[derive(Default)]
pub struct Scope {
    /// Where the variables are that it has declared or captured, or their cells.
    pub holdings: HashMap<Captured, Operand>,
    /// The globals that have been read ahead of the open loops.
    pub globals: Vec<(VariableId, Operand)>,
    pub targets: HashMap<Label, Target>,
    /// The registers before this one are those of the code that it is inlined in.
    pub first_register: Register,
}

/// A statement that is being compiled, and the jumps that wait for its end.
pub struct Target {
    /// How many blocks are open where the jumps land.
    pub blocks: u32,
    /// Where a `yield` leaves its value.
    pub result: Register,
    pub jumps: Vec<Address>,
}

impl Body {
    pub fn new(id: BodyId) -> Body {
        Body { id, ..Body::default() }
    }

    pub fn emit(&mut self, instruction: Instruction, span: Span) -> Address {
        self.instructions.push(instruction);
        self.spans.push(span);
        self.instructions.len() as Address - 1
    }

    pub fn allocate(&mut self) -> Register {
        self.top += 1;
        self.registers = self.registers.max(self.top);
        self.top - 1
    }

    /// Frees the registers from `mark` on, and emits an instruction that writes the first of them.
    pub fn produce(
        &mut self,
        mark: Register,
        span: Span,
        instruction: impl FnOnce(Register) -> Instruction,
    ) -> Operand {
        self.top = mark;
        let to = self.allocate();
        self.emit(instruction(to), span);
        Operand::register(to)
    }

    pub fn call(&mut self, mark: Register, callee: Callee, arguments: Arguments, span: Span) -> Operand {
        let call = Box::new(Call { callee, arguments, site: span, levels: self.levels });
        self.produce(mark, span, |to| Instruction::Call { to, call })
    }

    /// Says that the instructions from `start` on are those of an inlined call.
    pub fn mark_inlined(&mut self, start: usize, stands_for: InlinedCall) {
        self.inlined.push(Inlined { instructions: start..self.instructions.len(), stands_for });
    }

    /// Turns a branch that skips only a `break`, `continue` or inlined `return` into one that goes there itself. Tells
    /// whether these `skips` were such a branch.
    pub fn absorb_jump(&mut self, skips: &[Address]) -> bool {
        let &[branch] = skips else { return false };
        let jump = branch + 1;
        let is_alone = jump as usize + 1 == self.instructions.len() && self.last_label <= branch;
        let mut waiting =
            self.exit.iter_mut().chain(self.scope.targets.values_mut()).filter_map(|it| it.jumps.last_mut());
        if is_alone
            && matches!(self.instructions[jump as usize], Instruction::Jump { .. })
            && let Some(waiting) = waiting.find(|it| **it == jump)
            && self.instructions[branch as usize].invert()
        {
            *waiting = branch;
            return self.take_back(jump);
        }
        false
    }

    /// Removes a jump, if it is the last instruction and so would go to the next. Tells whether it was.
    pub fn take_back(&mut self, jump: Address) -> bool {
        let is_last =
            jump as usize + 1 == self.instructions.len() && matches!(self.last(), Some(Instruction::Jump { .. }));
        if is_last {
            self.instructions.pop();
            self.spans.pop();
        }
        is_last
    }

    /// The last instruction, unless a jump goes past it.
    pub fn last(&mut self) -> Option<&mut Instruction> {
        let is_jumped_past = self.last_label as usize == self.instructions.len();
        self.instructions.last_mut().filter(|_| !is_jumped_past)
    }

    /// Puts `value` in the register `to`. The registers from `mark` on are not read again.
    pub fn store(&mut self, to: Register, value: Operand, mark: Register) {
        match (value.as_register(), self.last().and_then(Instruction::destination)) {
            (Some(from), _) if from == to => {}
            (Some(from), Some(last)) if from >= mark && from == *last => *last = to,
            _ => _ = self.emit(Instruction::Move { to, value }, Span::NONE),
        }
    }

    /// Puts `value` in the register `mark`, and frees those after it.
    pub fn push(&mut self, value: Operand, mark: Register) -> Operand {
        self.store(mark, value, mark);
        self.top = mark;
        Operand::register(self.allocate())
    }

    /// Copies `value` to a new register.
    pub fn push_copy(&mut self, value: Operand) -> Operand {
        self.push(value, self.top)
    }

    /// The registers from `mark` to the top.
    pub fn since(&self, mark: Register) -> Operands {
        if self.top == mark {
            Operands::NONE
        } else {
            Operands { first: Operand::register(mark), count: self.top - mark }
        }
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Operand {
        self.constants.push(value.into());
        Operand::new(Bank::Constant, self.constants.len() as u32 - 1)
    }

    pub fn constant_value(&self, operand: Operand) -> Option<&Value> {
        self.constants.get(operand.index()).filter(|_| operand.bank() == Bank::Constant)
    }

    /// The address of the next instruction, for a jump to go to.
    pub fn label(&mut self) -> Address {
        self.last_label = self.instructions.len() as Address;
        self.last_label
    }

    /// A jump whose target [`Body::land`] fills in.
    pub fn jump(&mut self) -> Address {
        self.emit(Instruction::Jump { target: 0 }, Span::NONE)
    }

    /// Makes these jumps go to the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        for jump in jumps {
            let here = self.label();
            if let Some(target) = self.instructions[jump as usize].target() {
                *target = here;
            }
        }
    }
}
