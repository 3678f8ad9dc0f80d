//! The loop that runs unboxed operations.

use super::{Frame, Op};
use crate::value::Word;
use crate::value::{Ctx, Value};
use crate::vm::Instance;
use crate::vm::interpreter::jump;

/// The result of the function that `ops` begin with, or `None` at any failure or limit.
pub(super) fn run(cx: &mut Ctx, instance: &Instance, ops: &[Op], stack: &mut Vec<i64>, args: &[Value]) -> Option<i64> {
    let most_calls = cx.budget.limits.depth.checked_sub(cx.depth.checked_add(1)?)?;
    let (mut next, mut base, mut calls) = (0, 0, 0);
    let mut frame = frame_at(cx, stack, base)?;
    for (slot, argument) in frame.iter_mut().zip(args) {
        *slot = Word::of(argument)?.1;
    }
    cx.tick().ok()?;
    loop {
        let op = ops.get(next)?;
        next += 1;
        let int = |slot: u8| frame[usize::from(slot)];
        let double = |slot: u8| f64::from_bits(int(slot) as u64);
        let mut branch = |holds: bool, target| {
            if holds {
                jump(&mut next, target);
            }
        };
        match *op {
            Op::Move { to, from } => frame[usize::from(to)] = int(from),
            Op::Constant { to, word } => frame[usize::from(to)] = word,
            Op::Add { to, left, right } => frame[usize::from(to)] = int(left).checked_add(int(right))?,
            Op::AddConstant { to, left, right } => frame[usize::from(to)] = int(left).checked_add(right)?,
            Op::Integer { to, operator, left, right } => {
                frame[usize::from(to)] = operator.on_ints(int(left), int(right))?;
            }
            Op::IntegerConstant { to, operator, left, right } => {
                frame[usize::from(to)] = operator.on_ints(int(left), right)?;
            }
            Op::Real { to, operator, left, right } => {
                frame[usize::from(to)] = operator.on_doubles(double(left), double(right))?.to_bits() as i64;
            }
            Op::Boxed { to, ref compute } => frame[usize::from(to)] = compute(cx, instance, frame)?,
            Op::Branch { comparison, when, left, right, target } => {
                branch(comparison.on_ints(int(left), int(right)) == when, target);
            }
            Op::BranchConstant { comparison, when, left, right, target } => {
                branch(comparison.on_ints(int(left), right) == when, target);
            }
            Op::RealBranch { comparison, when, left, right, target } => {
                branch(comparison.on_doubles(double(left), double(right)) == when, target);
            }
            Op::Jump { target } => next = target as usize,
            Op::Loop { target } => {
                cx.tick().ok()?;
                next = target as usize;
            }
            Op::Call { first, count, size, target, .. } => {
                if calls == most_calls {
                    return None;
                }
                cx.tick().ok()?;
                for step in 0..count {
                    frame[usize::from(size.wrapping_add(step))] = frame[usize::from(first.wrapping_add(step))];
                }
                frame[usize::from(size.wrapping_sub(1))] = next as i64;
                (next, base, calls) = (target as usize, base + usize::from(size), calls + 1);
                frame = frame_at(cx, stack, base)?;
            }
            Op::Return { from } => {
                let result = int(from);
                if calls == 0 {
                    return Some(result);
                }
                next = *stack.get(base - 1)? as usize;
                let Op::Call { to, size, .. } = *ops.get(next - 1)? else { return None };
                (base, calls) = (base - usize::from(size), calls - 1);
                frame = stack.get_mut(base..)?.first_chunk_mut()?;
                frame[usize::from(to)] = result;
            }
            Op::Fail => return None,
        }
    }
}

#[inline(always)]
fn frame_at<'a>(cx: &mut Ctx, stack: &'a mut Vec<i64>, base: usize) -> Option<&'a mut Frame> {
    let end = base + size_of::<Frame>() / size_of::<i64>();
    if stack.len() < end {
        grow(cx, stack, 2 * end)?;
    }
    stack.get_mut(base..end)?.first_chunk_mut()
}

#[cold]
fn grow(cx: &mut Ctx, stack: &mut Vec<i64>, length: usize) -> Option<()> {
    cx.reserve(length * size_of::<i64>()).ok().map(|()| stack.resize(length, 0))
}
