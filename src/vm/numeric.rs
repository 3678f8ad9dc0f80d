//! The interpreter's inner loop, for loops and recursions that only compute with numbers.
//!
//! It runs the same instructions on the same registers, but calls nothing, so all that it keeps stays in the
//! processor's registers. It stops before the first instruction that needs more, and the outer loop goes on from there.

use super::Routine;
use super::arithmetic::on_ints;
use super::bytecode::{Bank, Index, Instruction, Operand, Register};
use super::calls::ITSELF;
use crate::value::arithmetic::Operator::{self, Add, Multiply, Remainder, Subtract};
use crate::value::{Conversion, Ctx, Primitive, Value};

/// So many registers can be indexed by a byte, with no check.
pub const WINDOW: usize = 256;

type Window = [Value; WINDOW];

/// Where a routine is: its next instruction, and its first register in the file.
#[derive(Clone, Copy)]
pub struct Position {
    pub next: usize,
    pub base: usize,
}

impl Instruction {
    /// Whether the inner loop can run it, in the function that has this id.
    pub fn is_numeric(&self, own: Option<Index>) -> bool {
        let is_near = |operand: &Operand| matches!(operand.bank(), Bank::Register | Bank::Constant);
        match self {
            Instruction::AddInts { .. }
            | Instruction::SubtractInts { .. }
            | Instruction::MultiplyInts { .. }
            | Instruction::RemainderInts { .. }
            | Instruction::OnInts { .. }
            | Instruction::OnLongs { .. }
            | Instruction::OnDoubles { .. }
            | Instruction::AddConstant { .. }
            | Instruction::SubtractConstant { .. }
            | Instruction::OnIntAndConstant { .. }
            | Instruction::OnLongAndConstant { .. }
            | Instruction::Step { .. }
            | Instruction::Jump { .. }
            | Instruction::Loop { .. }
            | Instruction::BranchInts { .. }
            | Instruction::BranchConstant { .. }
            | Instruction::LoopInts { .. }
            | Instruction::LoopConstant { .. }
            | Instruction::ReturnRegister { .. }
            | Instruction::Return { .. }
            | Instruction::ReturnVoid => true,
            Instruction::Move { value, .. } | Instruction::Convert { value, .. } => is_near(value),
            Instruction::JumpIf { condition, .. } => is_near(condition),
            Instruction::GetIndex { target, key, .. } => is_near(target) && is_near(key),
            Instruction::SetIndex { target, key, value, .. } => [target, key, value].into_iter().all(is_near),
            Instruction::Enter { function, is_converted, .. } => own == Some(*function) && *is_converted,
            _ => false,
        }
    }
}

/// What all the calls of one recursion share.
struct Run<'a> {
    cx: &'a mut Ctx,
    routine: &'a Routine,
    /// The id through which the routine calls itself.
    own: Index,
    /// The depth that no call may reach.
    deepest: u32,
    /// How many calls could follow the first.
    first_room: u32,
    /// Where the innermost call has stopped.
    stop: Position,
}

/// How one call has ended.
enum Outcome {
    Int(i64),
    Long(i64),
    Stopped,
}

/// Runs from `at`, and leaves it where it has stopped. The calls that are under way then are the outer loop's to end.
#[inline(always)]
pub fn run<const JAVA: bool>(cx: &mut Ctx, routine: &Routine, own: Index, file: &mut [Value], at: &mut Position) {
    let deepest = cx.budget.limits.depth.min(cx.callers.len() as u32);
    let first_room = deepest.saturating_sub(cx.depth);
    let mut run = Run { cx, routine, own, deepest, first_room, stop: *at };
    if file.len() >= at.base + WINDOW {
        call::<JAVA>(&mut run, &mut file[at.base..], &routine.instructions[at.next..], first_room);
        *at = run.stop;
    }
}

/// Each call takes a register more, so a file has room for no more of them than the native stack has.
#[inline(never)]
fn call<const JAVA: bool>(run: &mut Run, file: &mut [Value], code: &[Instruction], room: u32) -> Outcome {
    let length = file.len();
    let Some(mut window) = file.first_chunk_mut::<WINDOW>() else { return Outcome::Stopped };
    let mut code = code.iter();
    while let Some(instruction) = code.next() {
        let routine = run.routine;
        macro_rules! need {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break,
                }
            };
        }
        macro_rules! go_if {
            ($test:expr, $target:expr) => {
                if $test {
                    // The hint keeps this a branch, which the processor predicts.
                    std::hint::cold_path();
                    code = routine.instructions.get($target as usize..).unwrap_or_default().iter();
                }
            };
        }
        macro_rules! tick {
            () => {
                need!((run.cx.fuel > 0).then_some(()));
                run.cx.fuel -= 1;
            };
        }
        match *instruction {
            Instruction::AddInts { to, left, right } => need!(ints::<JAVA>(window, Add, to, left, int(window, right))),
            Instruction::SubtractInts { to, left, right } => {
                need!(ints::<JAVA>(window, Subtract, to, left, int(window, right)))
            }
            Instruction::MultiplyInts { to, left, right } => {
                need!(ints::<JAVA>(window, Multiply, to, left, int(window, right)))
            }
            Instruction::RemainderInts { to, left, right } => {
                need!(ints::<JAVA>(window, Remainder, to, left, int(window, right)))
            }
            Instruction::OnInts { to, operator, left, right } => {
                need!(ints::<JAVA>(window, operator, to, left, int(window, right)))
            }
            Instruction::AddConstant { to, left, right } => need!(ints::<JAVA>(window, Add, to, left, Some(right))),
            Instruction::SubtractConstant { to, left, right } => {
                need!(ints::<JAVA>(window, Subtract, to, left, Some(right)))
            }
            Instruction::OnIntAndConstant { to, operator, left, right } => {
                need!(ints::<JAVA>(window, operator, to, left, Some(right)))
            }
            Instruction::OnLongs { to, operator, left, right } if JAVA => {
                need!(longs(window, operator, to, left, whole::<JAVA>(window, right)))
            }
            Instruction::OnLongAndConstant { to, operator, left, right } if JAVA => {
                need!(longs(window, operator, to, left, Some(right)))
            }
            Instruction::OnDoubles { to, operator, left, right } => need!(doubles(window, operator, to, left, right)),
            Instruction::Step { to, value, by } => need!(match get(window, value) {
                Value::Long(_) if JAVA => longs(window, Add, to, value, Some(by)),
                _ => ints::<JAVA>(window, Add, to, value, Some(by)),
            }),
            Instruction::Move { to, value } => {
                need!(operand(window, routine, value).and_then(plain).and_then(|it| put(window, to, it)))
            }
            Instruction::Convert { to, conversion, primitive, value } => {
                need!(
                    operand(window, routine, value)
                        .and_then(|it| convert(it, primitive, conversion))
                        .and_then(|it| put(window, to, it))
                );
            }
            Instruction::GetIndex { to, target, key } => {
                let Some((Value::Array(array), &Value::Int(index))) =
                    operand(window, routine, target).zip(operand(window, routine, key))
                else {
                    break;
                };
                need!(array.get_plain(index).and_then(|it| put(window, to, it)));
            }
            Instruction::SetIndex { target, key, value, .. } => {
                let Some((Value::Array(array), &Value::Int(index))) =
                    operand(window, routine, target).zip(operand(window, routine, key))
                else {
                    break;
                };
                need!(operand(window, routine, value).and_then(|it| array.set_plain(index, it)));
            }
            Instruction::Jump { target } => go_if!(true, target),
            Instruction::Loop { target, .. } => {
                tick!();
                go_if!(true, target);
            }
            Instruction::JumpIf { condition, when, target } => {
                let Some(&Value::Bool(holds)) = operand(window, routine, condition) else { break };
                go_if!(holds == when, target);
            }
            Instruction::BranchInts { ref test, left, right, target } => {
                go_if!(test.on_ints(need!(whole::<JAVA>(window, left)), need!(whole::<JAVA>(window, right))), target);
            }
            Instruction::BranchConstant { ref test, left, right, target } => {
                go_if!(test.on_ints(need!(whole::<JAVA>(window, left)), right), target)
            }
            Instruction::LoopInts { ref test, left, right, target, .. } => {
                let goes_round = test.on_ints(need!(whole::<JAVA>(window, left)), need!(whole::<JAVA>(window, right)));
                tick!();
                go_if!(goes_round, target);
            }
            Instruction::LoopConstant { ref test, left, right, target, .. } => {
                let goes_round = test.on_ints(need!(whole::<JAVA>(window, left)), right);
                tick!();
                go_if!(goes_round, target);
            }
            Instruction::Enter { to, first, function, is_converted: true, next, .. } if function == run.own => {
                need!(
                    (room > 0 && first > 0 && get(window, to).is_plain() && first as usize + WINDOW <= length)
                        .then_some(())
                );
                tick!();
                let outcome = call::<JAVA>(run, &mut file[first as usize..], &routine.instructions, room - 1);
                let Some(own) = file.first_chunk_mut() else { return Outcome::Stopped };
                window = own;
                match outcome {
                    Outcome::Int(int) => put(window, to, Value::Int(int)),
                    Outcome::Long(long) => put(window, to, Value::Long(long)),
                    Outcome::Stopped => return run.hand_over(room, [ITSELF, next, first, to]),
                };
            }
            Instruction::ReturnRegister { value, .. } => {
                return need!(run.result::<JAVA>(window, get(window, value), room));
            }
            Instruction::Return { value, .. } => {
                return need!(operand(window, routine, value).and_then(|it| run.result::<JAVA>(window, it, room)));
            }
            _ => break,
        }
    }
    run.stop.next = run.routine.instructions.len() - code.len() - 1;
    Outcome::Stopped
}

impl Run<'_> {
    /// The first call returns through the outer loop, as does one that has something to drop.
    #[inline(always)]
    fn result<const JAVA: bool>(&self, window: &Window, value: &Value, room: u32) -> Option<Outcome> {
        let cleared = self.routine.cleared;
        (room < self.first_room && (cleared == 0 || window[..cleared.min(WINDOW)].iter().all(Value::is_plain)))
            .then_some(())?;
        match *value {
            Value::Int(int) => Some(Outcome::Int(int)),
            Value::Long(long) if JAVA => Some(Outcome::Long(long)),
            _ => None,
        }
    }

    /// Makes a call that has stopped one that the outer loop has entered.
    #[cold]
    fn hand_over(&mut self, room: u32, caller: [u32; 4]) -> Outcome {
        self.cx.callers[(self.deepest - room) as usize] = caller;
        self.cx.depth += 1;
        self.stop.base += caller[2] as usize;
        Outcome::Stopped
    }
}

#[inline(always)]
fn get(window: &Window, register: Register) -> &Value {
    &window[usize::from(register as u8)]
}

/// `None` if the register owns something.
#[inline(always)]
fn put(window: &mut Window, register: Register, value: Value) -> Option<()> {
    let (register, value) = (&mut window[usize::from(register as u8)], std::mem::ManuallyDrop::new(value));
    register
        .is_plain()
        .then(|| std::mem::forget(std::mem::replace(register, std::mem::ManuallyDrop::into_inner(value))))
}

#[inline(always)]
fn operand<'a>(window: &'a Window, routine: &'a Routine, operand: Operand) -> Option<&'a Value> {
    match operand.as_register() {
        Some(register) => Some(get(window, register)),
        None => routine.constants.get(operand.index()).filter(|_| operand.bank_number() == Bank::Constant as usize),
    }
}

#[inline(always)]
fn plain(value: &Value) -> Option<Value> {
    match *value {
        Value::Int(int) => Some(Value::Int(int)),
        Value::Long(long) => Some(Value::Long(long)),
        Value::Double(double) => Some(Value::Double(double)),
        Value::Bool(holds) => Some(Value::Bool(holds)),
        _ => None,
    }
}

#[inline(always)]
fn int(window: &Window, register: Register) -> Option<i64> {
    whole::<false>(window, register)
}

#[inline(always)]
fn whole<const JAVA: bool>(window: &Window, register: Register) -> Option<i64> {
    match *get(window, register) {
        Value::Int(int) => Some(int),
        Value::Long(long) if JAVA => Some(long),
        _ => None,
    }
}

#[inline(always)]
fn ints<const JAVA: bool>(
    window: &mut Window,
    operator: Operator,
    to: Register,
    left: Register,
    right: Option<i64>,
) -> Option<()> {
    put(window, to, Value::Int(on_ints::<JAVA>(operator, int(window, left)?, right?)?))
}

#[inline(always)]
fn longs(window: &mut Window, operator: Operator, to: Register, left: Register, right: Option<i64>) -> Option<()> {
    put(window, to, Value::Long(operator.wrapping_long(whole::<true>(window, left)?, right?)?))
}

#[inline(always)]
fn doubles(window: &mut Window, operator: Operator, to: Register, left: Register, right: Register) -> Option<()> {
    match (get(window, left), get(window, right)) {
        // A remainder would call the system's library.
        (&Value::Double(a), &Value::Double(b)) if operator != Remainder => {
            put(window, to, Value::Double(operator.on_doubles(a, b)?))
        }
        _ => None,
    }
}

/// The common conversions between numbers.
#[inline(always)]
pub fn convert(value: &Value, to: Primitive, conversion: Conversion) -> Option<Value> {
    Some(match (to, value) {
        (Primitive::Int, &(Value::Int(int) | Value::Long(int))) if conversion == Conversion::Cast => {
            Value::Int(i64::from(int as i32))
        }
        (Primitive::Int | Primitive::Long, &Value::Int(int)) => Value::Int(int),
        (Primitive::JavaLong, &(Value::Int(long) | Value::Long(long))) => Value::Long(long),
        (Primitive::Double, &Value::Int(int)) => Value::Double(int as f64),
        (Primitive::Double, &Value::Double(double)) => Value::Double(double),
        (Primitive::Boolean, &Value::Bool(holds)) => Value::Bool(holds),
        _ => return None,
    })
}
