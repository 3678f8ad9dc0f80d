//! The values that one running routine can see.

use super::bytecode::{Address, Operand, Operands, Register};
use super::{Instance, Routine};
use crate::source::Span;
use crate::value::{Ctx, Function, Result, Value};

pub(super) struct Frame<'a> {
    pub routine: &'a Routine,
    pub values: Values<'a>,
    /// The registers after its own, for the routines that it calls.
    pub spare: &'a mut [Value],
    instance: Option<&'a Instance>,
    pub function: Option<&'a Function>,
    /// Set when a block ends other than by returning: how many blocks are left, and where to.
    pub leaving: Option<(u32, Address)>,
    /// Whether a `finally` may still read the registers after a `return`.
    pub has_blocks: bool,
}

/// What a call brings besides its arguments.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub instance: Option<&'a Instance>,
    pub function: Option<&'a Function>,
    pub captures: &'a [Value],
}

/// The compiler makes every operand lie within its bank.
pub(super) struct Values<'a> {
    pub registers: &'a mut [Value],
    /// Arguments, captures and constants.
    inputs: [&'a [Value]; 3],
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn new(
        cx: &Ctx,
        routine: &'a Routine,
        around: Surroundings<'a>,
        args: &'a [Value],
        registers: &'a mut [Value],
        spare: &'a mut [Value],
    ) -> Self {
        let Surroundings { instance, function, captures } = around;
        let values = Values { registers, inputs: [args, captures, routine.constants.for_thread(cx)] };
        Frame { routine, values, spare, instance, function, leaving: None, has_blocks: false }
    }

    #[inline(always)]
    pub fn instance(&self) -> Result<&'a Instance> {
        self.instance.ok_or_else(super::instance::foreign_function)
    }

    /// Where the instruction before `next` is written.
    #[inline(always)]
    pub fn span_before(&self, next: usize) -> Span {
        self.routine.spans.get(next.wrapping_sub(1)).copied().unwrap_or(Span::NONE)
    }
}

impl<'a> Values<'a> {
    /// The values of a routine that uses no registers.
    #[inline(always)]
    pub fn of_inputs(inputs: [&'a [Value]; 3]) -> Self {
        Values { registers: &mut [], inputs }
    }

    #[inline(always)]
    fn bank(&self, operand: Operand) -> &[Value] {
        operand.bank_number().checked_sub(1).map_or(self.registers, |input| self.inputs[input])
    }

    #[inline(always)]
    pub fn get(&self, operand: Operand) -> &Value {
        &self.bank(operand)[operand.index()]
    }

    #[inline(always)]
    pub fn copy(&self, operand: Operand) -> Value {
        match self.get(operand) {
            Value::Int(int) => Value::Int(*int),
            other => other.clone().moved(),
        }
    }

    #[inline(always)]
    pub fn slice(&self, operands: Operands) -> &[Value] {
        &self.bank(operands.first)[operands.first.index()..][..operands.count as usize]
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: Value) {
        self.registers[register as usize].assign(value);
    }
}
