//! The loop that runs instructions.
//!
//! It holds only the short ways: numbers in registers, jumps, and calls of functions that own their arguments. All else
//! is a call out of it, so that what it keeps fits the processor's registers.

use super::arithmetic::{doubles, int_and_constant, ints, long_and_constant, longs, on_ints, set_number};
use super::blocks::Flow;
use super::bytecode::Instruction;
use super::calls::Caller;
use super::frame::Frame;
use super::numeric::{self, Position, WINDOW};
use crate::source::Dialect;
use crate::value::arithmetic::Operator::{Add, Multiply, Remainder, Subtract};
use crate::value::{Ctx, Result, Value};

impl Frame<'_> {
    /// Runs from `start` until the routine returns or a block is left.
    #[inline(always)]
    pub fn execute(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Value> {
        match cx.dialect {
            Dialect::Leat => self.interpret::<false>(cx, registers, start),
            Dialect::Java => self.interpret::<true>(cx, registers, start),
        }
    }

    #[inline(never)]
    fn run_numbers<const JAVA: bool>(&self, cx: &mut Ctx, file: &mut [Value], at: &mut Position) {
        let routine = self.routine();
        let is_current =
            |id: &u32| self.instance.and_then(|it| it.entry(*id)).is_some_and(|it| std::ptr::eq(it, routine));
        if routine.registers <= WINDOW {
            numeric::run::<JAVA>(
                cx,
                routine,
                routine.ids.first().copied().filter(is_current).unwrap_or(u32::MAX),
                file,
                at,
            );
        }
    }

    /// A function that is entered here has its registers from `base` on in `file`.
    #[inline(never)]
    fn interpret<const JAVA: bool>(&self, cx: &mut Ctx, file: &mut [Value], start: usize) -> Result<Value> {
        let (outermost, floor, mut base) = (self.routine(), cx.depth, 0);
        let (mut code, mut registers) = (outermost.instructions[start..].iter(), &mut *file);
        let error = 'run: loop {
            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(error) => break 'run error,
                    }
                };
            }
            macro_rules! go_to {
                ($target:expr) => {
                    code = self.routine().instructions[$target as usize..].iter()
                };
            }
            macro_rules! go_if {
                ($test:expr, $target:expr) => {
                    if attempt!($test) {
                        // The hint keeps this a branch, which the processor predicts.
                        std::hint::cold_path();
                        go_to!($target);
                    }
                };
            }
            macro_rules! run_numbers {
                ($next:expr) => {{
                    let mut at = Position { next: $next as usize, base };
                    self.run_numbers::<JAVA>(cx, file, &mut at);
                    (base, registers) = (at.base, &mut file[at.base..]);
                    go_to!(at.next);
                }};
            }
            macro_rules! go_round {
                ($test:expr, $target:expr, $is_numeric:expr) => {{
                    attempt!(cx.tick());
                    match attempt!($test) {
                        true if $is_numeric => run_numbers!($target),
                        true => go_to!($target),
                        false => {}
                    }
                    continue;
                }};
            }
            // Goes back to the caller of a function that was entered here, and gives the register for the result.
            macro_rules! resume {
                () => {{
                    let caller = self.leave_function(cx, registers, outermost, floor);
                    base -= caller.first as usize;
                    registers = &mut file[base..];
                    go_to!(caller.next);
                    caller.to as usize
                }};
            }
            let Some(instruction) = code.next() else { return Ok(Value::Null) };
            let result = match *instruction {
                Instruction::AddInts { to, left, right } => ints::<JAVA>(cx, registers, Add, [to, left, right]),
                Instruction::SubtractInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Subtract, [to, left, right])
                }
                Instruction::MultiplyInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Multiply, [to, left, right])
                }
                Instruction::RemainderInts { to, left, right } => {
                    ints::<JAVA>(cx, registers, Remainder, [to, left, right])
                }
                Instruction::OnInts { to, operator, left, right } => {
                    ints::<JAVA>(cx, registers, operator, [to, left, right])
                }
                Instruction::AddConstant { to, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, Add, [to, left], right)
                }
                Instruction::SubtractConstant { to, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, Subtract, [to, left], right)
                }
                Instruction::OnIntAndConstant { to, operator, left, right } => {
                    int_and_constant::<JAVA>(cx, registers, operator, [to, left], right)
                }
                Instruction::OnLongs { to, operator, left, right } => longs(cx, registers, operator, [to, left, right]),
                Instruction::OnLongAndConstant { to, operator, left, right } => {
                    long_and_constant(cx, registers, operator, [to, left], right)
                }
                Instruction::OnDoubles { to, operator, left, right } => {
                    doubles(cx, registers, operator, [to, left, right])
                }
                Instruction::Step { to, value, by } => match registers[value as usize] {
                    Value::Int(int) if let Some(int) = on_ints::<JAVA>(Add, int, by) => {
                        set_number!(registers[to] = Int(int));
                        continue;
                    }
                    _ => self.step(cx, registers, to, value, by),
                },
                Instruction::Move { to, value } => {
                    match *self.get(registers, value) {
                        Value::Int(int) => set_number!(registers[to] = Int(int)),
                        _ => self.copy_to(registers, to, value),
                    }
                    continue;
                }
                Instruction::Jump { target } => {
                    go_to!(target);
                    continue;
                }
                Instruction::Loop { target, is_numeric } => go_round!(Ok(true), target, is_numeric),
                Instruction::JumpIf { condition, when, target } => {
                    go_if!(self.get(registers, condition).to_bool().map(|holds| holds == when), target);
                    continue;
                }
                Instruction::Branch { ref test, left, right, target } => {
                    go_if!(test.on(self.get(registers, left), self.get(registers, right)), target);
                    continue;
                }
                Instruction::BranchInts { ref test, left, right, target } => {
                    go_if!(test.on(&registers[left as usize], &registers[right as usize]), target);
                    continue;
                }
                Instruction::BranchConstant { ref test, left, right, target } => {
                    go_if!(test.on_constant(&registers[left as usize], right), target);
                    continue;
                }
                Instruction::LoopInts { ref test, left, right, target, is_numeric } => {
                    go_round!(test.on(&registers[left as usize], &registers[right as usize]), target, is_numeric)
                }
                Instruction::LoopConstant { ref test, left, right, target, is_numeric } => {
                    go_round!(test.on_constant(&registers[left as usize], right), target, is_numeric)
                }
                Instruction::Enter { to, first, count, function, next, is_converted, .. } => {
                    let window = &registers[first as usize..];
                    let arguments = (!is_converted).then_some(count);
                    match self.enter_function(cx, window, function, arguments, Caller { function, next, first, to }) {
                        Some(callee) => {
                            base += first as usize;
                            if callee.is_numeric {
                                run_numbers!(0)
                            } else {
                                (code, registers) = (callee.instructions.iter(), &mut file[base..]);
                            }
                            continue;
                        }
                        None => self.enter_apart(cx, registers, instruction),
                    }
                }
                Instruction::ReturnRegister { value, may_be_void } => {
                    cx.returned_void &= may_be_void;
                    match registers[value as usize] {
                        Value::Int(int) if cx.depth > floor => {
                            let to = resume!();
                            set_number!(registers[to] = Int(int));
                        }
                        Value::Long(long) if JAVA && cx.depth > floor => {
                            let to = resume!();
                            set_number!(registers[to] = Long(long));
                        }
                        ref mut other if cx.depth == floor => return Ok(std::mem::take(other).moved()),
                        ref mut other => {
                            let (value, to) = (std::mem::take(other), resume!());
                            registers[to].assign(value);
                        }
                    }
                    continue;
                }
                Instruction::Return { .. }
                | Instruction::ReturnVoid
                | Instruction::ReturnCall { .. }
                | Instruction::Block { .. } => {
                    let value = match *instruction {
                        Instruction::ReturnCall { ref call } => attempt!(self.call(cx, registers, call)),
                        Instruction::Return { value, may_be_void } => {
                            cx.returned_void &= may_be_void;
                            self.copy(registers, value)
                        }
                        Instruction::Block { ref kind, end } => {
                            let start = self.routine().instructions.len() - code.len();
                            match attempt!(self.run_block(cx, registers, kind, start)) {
                                Flow::Return(value) => value,
                                Flow::Leave { blocks: blocks @ 2.., target } => {
                                    return Ok(self.leave(blocks - 1, target));
                                }
                                flow => {
                                    go_to!(if let Flow::Leave { target, .. } = flow { target } else { end });
                                    continue;
                                }
                            }
                        }
                        _ => {
                            cx.returned_void = true;
                            Value::Null
                        }
                    };
                    if cx.depth == floor {
                        return Ok(value.moved());
                    }
                    let to = resume!();
                    registers[to].assign(value);
                    continue;
                }
                Instruction::EndBlock => return Ok(self.leave(0, 0)),
                Instruction::Leave { blocks, target } => return Ok(self.leave(blocks, target)),
                Instruction::Call { to, ref call } => self.call_to(cx, registers, call, to),
                Instruction::Binary { .. } => self.binary::<JAVA>(cx, registers, instruction),
                Instruction::Compare { .. } => self.compare(registers, instruction),
                Instruction::Convert { .. } => self.convert(registers, instruction),
                Instruction::GetField { to, object, ref field } => self.get_field(cx, registers, field, [to, object.0]),
                Instruction::SetField(ref set) => self.set_field(cx, registers, set),
                Instruction::GetIndex { .. } => self.get_index(cx, registers, instruction),
                Instruction::SetIndex { .. } => self.set_index(cx, registers, instruction),
                Instruction::GetGlobal { .. }
                | Instruction::SetGlobal { .. }
                | Instruction::Initialize { .. }
                | Instruction::Unary { .. } => self.execute_small(cx, registers, instruction),
                Instruction::Append { .. }
                | Instruction::Concatenate { .. }
                | Instruction::Stringify { .. }
                | Instruction::Release { .. }
                | Instruction::Throw { .. }
                | Instruction::NewCell { .. }
                | Instruction::GetCell { .. }
                | Instruction::SetCell { .. }
                | Instruction::Closure { .. }
                | Instruction::OwnFunction { .. }
                | Instruction::NamedFunction { .. }
                | Instruction::NewObject { .. }
                | Instruction::NewRecord { .. }
                | Instruction::NewArray { .. }
                | Instruction::ClassObject { .. }
                | Instruction::Adopt { .. }
                | Instruction::InstanceOf { .. }
                | Instruction::CheckCast { .. }
                | Instruction::CheckNotNull { .. } => self.execute_rare(cx, registers, instruction),
            };
            attempt!(result);
        };
        Err(self.unwind(cx, &mut *file, (outermost, floor), base, code.len(), error))
    }
}
