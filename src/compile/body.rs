//! The routine that is being written: its instructions, registers and constants.
//!
//! Registers are a stack. An expression that starts with the top at `mark` leaves its value in a variable, argument,
//! capture or constant, or else in the register `mark`.

use arcstr::ArcStr;
use foldhash::HashMap;

use super::declarations::VariableId;
use super::statements::JumpTarget;
use super::types::Declared;
use crate::source::Span;
use crate::value::{ElementType, Value};
use crate::vm::bytecode::{Address, Bank, Call, Callee, Index, Instruction, Operand, Operands, Register};
use crate::vm::{Home, Parameter, Routine};

#[derive(Default)]
pub struct Body {
    pub kind: BodyKind,
    pub number: usize,
    pub returns: Returns,
    /// Whether it is the top-level code, or a lambda written directly in that.
    pub is_top_level: bool,
    /// Where the variables are that it has declared or captured.
    pub holdings: HashMap<VariableId, Operand>,
    /// What a lambda captures, in order.
    pub captures: Vec<VariableId>,
    /// In a record's canonical constructor, the variables that become its fields.
    pub record_fields: Vec<(ArcStr, VariableId)>,
    /// How many variables its patterns have bound. They outlive their expressions, so they have the lowest registers.
    pub bindings: u32,
    /// How many blocks are open.
    pub blocks: u32,
    pub jump_targets: Vec<JumpTarget>,
    /// The first free register.
    pub top: Register,
    registers: Register,
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    constants: Vec<Value>,
    /// The last address that a jump goes to.
    last_label: Address,
}

/// This decides how it reaches the variables around it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum BodyKind {
    /// It reaches none: the top-level code, a top-level function, a static method.
    #[default]
    Static,
    /// With the variable that it initializes.
    Lambda(Option<VariableId>),
    LocalFunction(Index),
    Method(Index),
}

#[derive(Clone, Copy, Default)]
pub enum Returns {
    #[default]
    Anything,
    Declared(Declared),
    /// It is a constructor of this class.
    Constructed(Index),
}

impl Body {
    pub fn new(kind: BodyKind, number: usize, bindings: u32) -> Body {
        Body { kind, number, top: bindings, registers: bindings, ..Body::default() }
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

    pub fn call(&mut self, mark: Register, callee: Callee, arguments: Operands, span: Span) -> Operand {
        self.produce(mark, span, |to| Instruction::Call { to, call: Box::new(Call { callee, arguments }) })
    }

    /// Puts `value` in the register `to`. The registers from `mark` on are not read again.
    pub fn store(&mut self, to: Register, value: Operand, mark: Register) {
        let is_jumped_to = self.last_label as usize == self.instructions.len();
        let last = self.instructions.last_mut().and_then(Instruction::destination).filter(|_| !is_jumped_to);
        match (value.as_register(), last) {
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

    pub fn replace(&mut self, address: Address, instruction: Instruction) {
        self.instructions[address as usize] = instruction;
    }

    pub fn finish(
        self,
        signature: String,
        span: Span,
        parameters: Vec<Parameter>,
        variadic: Option<ElementType>,
        home: Home,
    ) -> Routine {
        Routine {
            unboxed: Default::default(),
            kernels: Default::default(),
            signature,
            span,
            parameters: parameters.into(),
            variadic,
            registers: self.registers as usize,
            home: self.instructions.iter().any(Instruction::needs_instance).then_some(home),
            instructions: self.instructions.into(),
            spans: self.spans.into(),
            constants: self.constants.into(),
        }
    }
}
