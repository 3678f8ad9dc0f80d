//! What one running routine can see besides its registers.

use std::cell::Cell;

use super::bytecode::{Address, Operand, Operands};
use super::elements::Elements;
use super::{Instance, Routine};
use crate::source::Span;
use crate::value::{Ctx, Function, Result, Value};

/// The registers are passed beside it: the routine's own, and after those some for the routines that it calls.
pub(super) struct Frame<'a> {
    pub routine: &'a Routine,
    /// Arguments, captures and constants. The compiler makes every operand lie within its bank.
    inputs: [&'a [Value]; 3],
    pub instance: Option<&'a Instance>,
    pub function: Option<&'a Function>,
    /// Those of the innermost for-each loop or fused chain.
    pub elements: Option<&'a Elements<'a>>,
    /// Set when a block ends other than by returning: how many blocks are left, and where to.
    pub leaving: Cell<Option<(u32, Address)>>,
}

/// What a call brings besides its arguments.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub instance: Option<&'a Instance>,
    pub function: Option<&'a Function>,
    pub captures: &'a [Value],
}

impl<'a> Surroundings<'a> {
    #[inline(always)]
    pub fn of(instance: &'a Instance, captures: &'a [Value]) -> Self {
        Surroundings { instance: Some(instance), function: None, captures }
    }
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn new(cx: &Ctx, routine: &'a Routine, around: Surroundings<'a>, args: &'a [Value]) -> Self {
        let Surroundings { instance, function, captures } = around;
        Frame {
            routine,
            inputs: [args, captures, routine.constants.for_thread(cx)],
            instance,
            function,
            elements: None,
            leaving: Cell::new(None),
        }
    }

    #[inline(always)]
    pub fn with_elements<'b>(&'b self, elements: &'b Elements<'b>) -> Frame<'b> {
        let Frame { routine, inputs, instance, function, .. } = *self;
        Frame { routine, inputs, instance, function, elements: Some(elements), leaving: Cell::new(None) }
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

    #[inline(always)]
    fn bank<'r>(&'r self, registers: &'r [Value], operand: Operand) -> &'r [Value] {
        operand.bank_number().checked_sub(1).map_or(registers, |input| self.inputs[input])
    }

    #[inline(always)]
    pub fn get<'r>(&'r self, registers: &'r [Value], operand: Operand) -> &'r Value {
        &self.bank(registers, operand)[operand.index()]
    }

    #[inline(always)]
    pub fn copy(&self, registers: &[Value], operand: Operand) -> Value {
        self.get(registers, operand).copied()
    }

    #[inline(always)]
    pub fn slice<'r>(&'r self, registers: &'r [Value], operands: Operands) -> &'r [Value] {
        &self.bank(registers, operands.first)[operands.first.index()..][..operands.count as usize]
    }
}
