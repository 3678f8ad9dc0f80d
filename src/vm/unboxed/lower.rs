//! Follows every path through a function and those that it calls, to find the type of each register at each place.

use std::sync::Arc;

use super::select::Selection;
use super::{Op, Program};
use crate::exec::Settings;
use crate::value::Word;
use crate::value::{Ctx, Primitive};
use crate::vm::bytecode::{Bank, Callee, Index, Instruction, Operand};
use crate::vm::{Instance, Routine};

const MOST_FUNCTIONS: usize = 16;
const MOST_INSTRUCTIONS: usize = 512;
/// The arguments and registers of a function. Twice as many, and a few more, must fit in a frame.
const MOST_SLOTS: usize = 120;

/// The type that each slot is known to hold.
pub(super) type Types = Vec<Option<Word>>;

/// A function whose parameters are all declared as numbers or booleans.
pub(super) struct Signature<'a> {
    pub routine: &'a Arc<Routine>,
    pub parameters: Vec<Word>,
    pub result: Word,
}

#[cold]
pub(super) fn program(cx: &mut Ctx, instance: &Instance, index: Index, count: usize) -> Option<Box<Program>> {
    let entry = Signature::of(instance, index, count)?;
    let repeats = |instruction: &Instruction| match instruction {
        Instruction::Call { call, .. } => matches!(call.callee, Callee::Function(_)),
        other => matches!(other, Instruction::Loop { .. }),
    };
    if !entry.routine.instructions.iter().any(repeats) || !Settings::optimizes(cx) {
        return None;
    }
    let (mut called, mut functions, mut starts, mut ops) = (vec![(index, count)], Vec::new(), Vec::new(), Vec::new());
    while let Some(&(index, count)) = called.get(functions.len()) {
        let signature = Signature::of(instance, index, count).filter(|_| functions.len() < MOST_FUNCTIONS)?;
        functions.push((index, Arc::downgrade(signature.routine)));
        starts.push(ops.len() as u32);
        append(&mut ops, lower(cx, instance, &signature, &mut called)?);
    }
    for op in &mut ops {
        if let Op::Call { target, .. } = op {
            *target = starts[*target as usize];
        }
    }
    Some(Box::new(Program { ops, functions, result: entry.result, failures: 0.into() }))
}

/// The operations for each instruction. A call's target is a position in `called`.
fn lower(cx: &mut Ctx, instance: &Instance, own: &Signature, called: &mut Vec<(Index, usize)>) -> Option<Vec<Vec<Op>>> {
    let length = own.routine.instructions.len();
    let mut lowered: Vec<Vec<Op>> = (0..length).map(|_| Vec::new()).collect();
    let mut known: Vec<Option<Types>> = vec![None; length];
    let registers = std::iter::repeat_n(None, own.routine.registers);
    let mut waiting = vec![(0, own.parameters.iter().copied().map(Some).chain(registers).collect::<Types>())];
    while let Some((address, mut types)) = waiting.pop() {
        if let Some(earlier) = known.get(address)? {
            types = earlier.iter().zip(types).map(|(earlier, now)| now.filter(|_| now == *earlier)).collect();
            if types == *earlier {
                continue;
            }
        }
        known[address] = Some(types.clone());
        let mut selection = Selection { cx, instance, own, called, types, ops: Vec::new() };
        if selection.select(&own.routine.instructions[address]).is_none() {
            throws(&own.routine.instructions[address..]).then(|| selection.ops = vec![Op::Fail])?;
        }
        let Selection { types, mut ops, .. } = selection;
        waiting.extend(ops.last_mut().and_then(target).map(|target| (*target as usize, types.clone())));
        if !matches!(ops.last(), Some(Op::Jump { .. } | Op::Loop { .. } | Op::Return { .. } | Op::Fail)) {
            waiting.push((address + 1, types));
        }
        lowered[address] = ops;
    }
    Some(lowered)
}

/// Whether these instructions go straight on to a `throw`.
fn throws(instructions: &[Instruction]) -> bool {
    use Instruction::{Block, Branch, Jump, JumpIf, Loop, Return, ReturnVoid, Throw};
    let turns = |it: &&Instruction| {
        matches!(it, Jump { .. } | Loop { .. } | JumpIf { .. } | Branch { .. } | Block { .. })
            || matches!(it, Return { .. } | ReturnVoid | Throw { .. })
    };
    matches!(instructions.iter().find(turns), Some(Throw { .. }))
}

/// Adds a function's operations, with its jumps aimed at their new places.
fn append(ops: &mut Vec<Op>, lowered: Vec<Vec<Op>>) {
    let (start, mut places) = (ops.len(), Vec::new());
    for selected in lowered {
        places.push(ops.len() as u32);
        ops.extend(selected);
    }
    for at in start..ops.len() {
        target(&mut ops[at]).into_iter().for_each(|target| *target = places[*target as usize]);
        if let Op::Jump { target } = ops[at]
            && let Some(&Op::Return { from }) = ops.get(target as usize)
        {
            ops[at] = Op::Return { from };
        }
    }
}

fn target(op: &mut Op) -> Option<&mut u32> {
    match op {
        Op::Branch { target, .. } | Op::BranchConstant { target, .. } | Op::RealBranch { target, .. } => Some(target),
        Op::Jump { target } | Op::Loop { target } => Some(target),
        _ => None,
    }
}

impl<'a> Signature<'a> {
    pub fn of(instance: &'a Instance, index: Index, count: usize) -> Option<Self> {
        let [routine] = &*instance.function(index).routines else { return None };
        let is_small = routine.instructions.len() <= MOST_INSTRUCTIONS && count + routine.registers <= MOST_SLOTS;
        if !is_small || routine.variadic.is_some() || routine.parameters.len() != count {
            return None;
        }
        let parameters = routine.parameters.iter().map(|it| word_of(it.primitive?)).collect::<Option<_>>()?;
        Some(Signature { routine, parameters, result: likely_result(routine) })
    }
}

/// The types whose values are stored as they are.
pub(super) fn word_of(primitive: Primitive) -> Option<Word> {
    match primitive {
        Primitive::Int | Primitive::Long => Some(Word::Int),
        Primitive::Double => Some(Word::Double),
        Primitive::Boolean => Some(Word::Bool),
        _ => None,
    }
}

/// A guess, which a recursive call needs before it is known. Each `return` is then held to it.
fn likely_result(routine: &Routine) -> Word {
    let written = |value: Operand| match value.bank() {
        Bank::Constant => Word::of(&routine.constants[value.index()]).map(|(word, _)| word),
        _ => None,
    };
    let hint = |pair: &[Instruction]| match *pair {
        [_, Instruction::Return { value, .. }] if value.as_register().is_none() => written(value),
        [Instruction::Convert { primitive, .. }, Instruction::Return { .. }] => word_of(primitive),
        [Instruction::Compare { .. }, Instruction::Return { .. }] => Some(Word::Bool),
        [Instruction::Move { value, .. }, Instruction::Return { .. }] => written(value),
        _ => None,
    };
    let takes_doubles = routine.parameters.iter().any(|it| it.primitive == Some(Primitive::Double));
    routine.instructions.windows(2).find_map(hint).unwrap_or(if takes_doubles { Word::Double } else { Word::Int })
}
