//! Where instructions find their inputs.

use crate::value::Value;

pub type Register = u32;

/// A place to read a value from, without copying it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand(pub(super) u32);

/// Only registers change while a routine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    Register,
    Argument,
    Capture,
    Constant,
}

impl Operand {
    pub const fn new(bank: Bank, index: u32) -> Operand {
        Operand(index << 2 | bank as u32)
    }

    pub const fn register(register: Register) -> Operand {
        Operand::new(Bank::Register, register)
    }

    #[inline(always)]
    pub fn bank(self) -> Bank {
        match self.0 & 3 {
            0 => Bank::Register,
            1 => Bank::Argument,
            2 => Bank::Capture,
            _ => Bank::Constant,
        }
    }

    /// The number of its bank, which unlike a match on that takes no jump to use.
    #[inline(always)]
    pub(super) fn bank_number(self) -> usize {
        self.0 as usize & 3
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    pub fn as_register(self) -> Option<Register> {
        (self.bank_number() == Bank::Register as usize).then_some(self.0 >> 2)
    }
}

/// Neighbours in one bank.
#[derive(Clone, Copy)]
pub struct Operands {
    pub first: Operand,
    pub count: u32,
}

impl Operands {
    pub const NONE: Operands = Operands { first: Operand::new(Bank::Constant, 0), count: 0 };

    pub fn one(first: Operand) -> Operands {
        Operands { first, count: 1 }
    }

    pub fn each(self) -> impl Iterator<Item = Operand> {
        (0..self.count).map(move |step| Operand::new(self.first.bank(), self.first.index() as u32 + step))
    }
}

/// A register, or an integer that fits in the instruction.
#[derive(Clone, Copy)]
pub struct Small(i32);

impl Small {
    pub fn register(register: Register) -> Option<Small> {
        i32::try_from(register).ok()?.checked_mul(2).map(Small)
    }

    pub fn constant(int: i64) -> Option<Small> {
        i32::try_from(int).ok()?.checked_mul(2).map(|twice| Small(twice + 1))
    }

    /// `None` if the register holds no integer.
    #[inline(always)]
    pub(super) fn get(self, registers: &[Value]) -> Option<i64> {
        if self.0 & 1 == 1 {
            return Some((self.0 >> 1).into());
        }
        if let Value::Int(int) | Value::Long(int) = registers.get(self.0 as usize >> 1)? { Some(*int) } else { None }
    }
}
