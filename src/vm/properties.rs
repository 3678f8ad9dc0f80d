//! What the compiler asks of an instruction.

use super::bytecode::{Address, Block, Callee, Instruction, Register, Test};
use crate::value::Effects;

impl Instruction {
    /// The register that it writes.
    pub fn destination(&mut self) -> Option<&mut Register> {
        match self {
            Instruction::Move { to, .. }
            | Instruction::Unary { to, .. }
            | Instruction::Binary { to, .. }
            | Instruction::AddInts { to, .. }
            | Instruction::SubtractInts { to, .. }
            | Instruction::MultiplyInts { to, .. }
            | Instruction::RemainderInts { to, .. }
            | Instruction::OnInts { to, .. }
            | Instruction::OnLongs { to, .. }
            | Instruction::OnDoubles { to, .. }
            | Instruction::AddConstant { to, .. }
            | Instruction::SubtractConstant { to, .. }
            | Instruction::OnIntAndConstant { to, .. }
            | Instruction::OnLongAndConstant { to, .. }
            | Instruction::Step { to, .. }
            | Instruction::Append { to, .. }
            | Instruction::Enter { to, .. }
            | Instruction::Compare { to, .. }
            | Instruction::Convert { to, .. }
            | Instruction::Concatenate { to, .. }
            | Instruction::Stringify { to, .. }
            | Instruction::Call { to, .. }
            | Instruction::GetGlobal { to, .. }
            | Instruction::NewCell { to, .. }
            | Instruction::GetCell { to, .. }
            | Instruction::GetField { to, .. }
            | Instruction::GetIndex { to, .. }
            | Instruction::Closure { to, .. }
            | Instruction::OwnFunction { to }
            | Instruction::NamedFunction { to, .. }
            | Instruction::NewObject { to, .. }
            | Instruction::NewRecord { to, .. }
            | Instruction::NewArray { to, .. }
            | Instruction::ClassObject { to, .. }
            | Instruction::Adopt { to, .. }
            | Instruction::InstanceOf { to, .. } => Some(to),
            _ => None,
        }
    }

    /// The address that it may go on at.
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Instruction::Jump { target }
            | Instruction::Loop { target, .. }
            | Instruction::JumpIf { target, .. }
            | Instruction::Branch { target, .. }
            | Instruction::BranchInts { target, .. }
            | Instruction::BranchConstant { target, .. }
            | Instruction::Leave { target, .. }
            | Instruction::Block { end: target, .. } => Some(target),
            _ => None,
        }
    }

    /// For a branch out of a loop, the instruction that goes back to `target` instead of staying.
    pub fn looping(&self, target: Address, is_numeric: bool) -> Option<Instruction> {
        let opposite = |test: Test| Test::new(test.comparison, !test.when);
        match *self {
            Instruction::BranchInts { test, left, right, .. } => {
                Some(Instruction::LoopInts { test: opposite(test), left, right, target, is_numeric })
            }
            Instruction::BranchConstant { test, left, right, .. } => {
                Some(Instruction::LoopConstant { test: opposite(test), left, right, target, is_numeric })
            }
            _ => None,
        }
    }

    /// Whether it runs faster where many registers follow the routine's own.
    pub fn wants_room(&self) -> bool {
        use Instruction::{Enter, Loop, LoopConstant, LoopInts};
        matches!(
            self,
            Enter { .. }
                | Loop { is_numeric: true, .. }
                | LoopInts { is_numeric: true, .. }
                | LoopConstant { is_numeric: true, .. }
        )
    }

    /// What it may do, apart from what it calls. Reading a field is checked as it happens, since a record's never changes.
    pub fn effects(&self) -> Effects {
        match self {
            Instruction::Block { kind, .. } if matches!(**kind, Block::Using(_) | Block::Synchronized) => Effects::Any,
            Instruction::SetGlobal { .. }
            | Instruction::SetCell { .. }
            | Instruction::SetField(_)
            | Instruction::SetIndex { .. } => Effects::Writes,
            Instruction::GetGlobal { .. }
            | Instruction::GetCell { .. }
            | Instruction::GetIndex { .. }
            | Instruction::Block { .. } => Effects::Reads,
            _ => Effects::Pure,
        }
    }

    /// Whether it uses the running program's tables.
    pub fn needs_instance(&self) -> bool {
        match self {
            Instruction::Call { call, .. } | Instruction::ReturnCall { call } => {
                matches!(call.callee, Callee::Function(_))
            }
            Instruction::Block { kind, .. } => matches!(**kind, Block::Synchronized),
            Instruction::Enter { .. }
            | Instruction::GetGlobal { .. }
            | Instruction::SetGlobal { .. }
            | Instruction::Initialize { .. }
            | Instruction::NamedFunction { .. }
            | Instruction::NewObject { .. }
            | Instruction::NewRecord { .. }
            | Instruction::ClassObject { .. }
            | Instruction::Adopt { .. } => true,
            _ => false,
        }
    }
}
