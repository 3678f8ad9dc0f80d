//! What the compiler asks of an instruction.

use super::bytecode::{Address, Block, Callee, Instruction, Register, Small, Test};
use crate::value::Effects;
use crate::value::arithmetic::Operator::Add;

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
            | Instruction::AddLongs { to, .. }
            | Instruction::OnLongs { to, .. }
            | Instruction::GetElement { to, .. }
            | Instruction::OnDoubles { to, .. }
            | Instruction::AddConstant { to, .. }
            | Instruction::SubtractConstant { to, .. }
            | Instruction::RemainderConstant { to, .. }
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
            | Instruction::CallGetter { to, .. }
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
            | Instruction::JumpUnlessClass { target, .. }
            | Instruction::Branch { target, .. }
            | Instruction::BranchInts { target, .. }
            | Instruction::BranchConstant { target, .. }
            | Instruction::Leave { target, .. }
            | Instruction::Block { end: target, .. } => Some(target),
            _ => None,
        }
    }

    /// Makes a branch jump where it did not. Tells whether it is one.
    pub fn invert(&mut self) -> bool {
        match self {
            Instruction::JumpIf { when, .. } => *when = !*when,
            Instruction::Branch { test, .. }
            | Instruction::BranchInts { test, .. }
            | Instruction::BranchConstant { test, .. } => *test = Test::new(test.comparison, !test.when),
            _ => return false,
        }
        true
    }

    /// For a branch out of a loop, the instruction that goes back to `target` instead of staying.
    pub fn looping(&self, target: Address) -> Option<Instruction> {
        let opposite = |test: Test| Test::new(test.comparison, !test.when);
        match *self {
            Instruction::BranchInts { test, left, right, .. } => {
                Some(Instruction::LoopInts { test: opposite(test), left, right, target })
            }
            Instruction::BranchConstant { test, left, right, .. } => {
                Some(Instruction::LoopConstant { test: opposite(test), left, right, target })
            }
            _ => None,
        }
    }

    /// The shortcut for these two, if the first adds to a counter and the second loops on that.
    pub fn counting(step: &Instruction, test: &Instruction) -> Option<Instruction> {
        let (to, from, step) = match *step {
            Instruction::Step { to, value: left, by: right }
            | Instruction::AddConstant { to, left, right }
            | Instruction::OnLongAndConstant { to, operator: Add, left, right } => (to, left, Small::constant(right)?),
            Instruction::SubtractConstant { to, left, right } => (to, left, Small::constant(right.checked_neg()?)?),
            Instruction::AddInts { to, left, right } | Instruction::AddLongs { to, left, right } => {
                (to, left, Small::register(right)?)
            }
            _ => return None,
        };
        let (test, counter, bound, target) = match *test {
            Instruction::LoopInts { test, left, right, target } if left != right => {
                (test, left, Small::register(right)?, target)
            }
            Instruction::LoopConstant { test, left, right, target } => (test, left, Small::constant(right)?, target),
            _ => return None,
        };
        (to == counter && from == counter).then_some(Instruction::Count { test, counter, step, bound, target })
    }

    /// Whether the routine is better run in a long file of registers, which the functions that it calls can share.
    pub fn wants_room(&self) -> bool {
        use Instruction::{Enter, Loop, LoopConstant, LoopInts};
        matches!(self, Enter { .. } | Loop { .. } | LoopInts { .. } | LoopConstant { .. })
    }

    /// What it may do, apart from what it calls. Reading a field is checked as it happens, since a record's never changes.
    pub fn effects(&self) -> Effects {
        match self {
            Instruction::Block { kind, .. } if matches!(**kind, Block::Using(_) | Block::Synchronized) => Effects::Any,
            Instruction::SetGlobal { .. }
            | Instruction::SetCell { .. }
            | Instruction::SetField(_)
            | Instruction::SetIndex { .. }
            | Instruction::SetElement { .. } => Effects::Writes,
            Instruction::GetGlobal { .. }
            | Instruction::GetCell { .. }
            | Instruction::GetIndex { .. }
            | Instruction::GetElement { .. }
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
