//! Chooses the operations for one instruction, given the types of its operands.

use smallvec::SmallVec;

use super::lower::{Signature, Types, word_of};
use super::{Op, Slot};
use crate::value::Word;
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::value::{Ctx, Primitive, Value};
use crate::vm::bytecode::{Bank, Callee, Conversion, Index, Instruction, NamedFunction, Operand, Operands, Register};
use crate::vm::pure::is_pure_static;
use crate::vm::{Instance, convert};

pub(super) struct Selection<'a> {
    pub cx: &'a mut Ctx,
    pub instance: &'a Instance,
    pub own: &'a Signature<'a>,
    /// The functions met so far, each with its count of arguments.
    pub called: &'a mut Vec<(Index, usize)>,
    pub types: Types,
    pub ops: Vec<Op>,
}

#[derive(Clone, Copy)]
enum Input {
    Slot(Slot),
    Constant(i64),
}

impl Selection<'_> {
    pub fn select(&mut self, instruction: &Instruction) -> Option<()> {
        let (to, word) = match *instruction {
            Instruction::Move { to, value } => (to, self.copy(to, value)?),
            Instruction::Unary { to, operator, value } => match (operator, self.input(value)?) {
                (Unary::Increment | Unary::Decrement, (Word::Int, Input::Slot(left))) => {
                    let right = if operator == Unary::Increment { 1 } else { -1 };
                    self.ops.push(Op::AddConstant { to: self.slot(to), left, right });
                    (to, Word::Int)
                }
                _ => (to, self.boxed(self.slot(to), &[value], move |_, _, args| operator.apply(&args[0]).ok())?),
            },
            Instruction::Binary { to, operator, left, right } => (to, self.binary(to, operator, left, right)?),
            Instruction::Compare { to, comparison, left, right } => {
                (to, self.compare(self.slot(to), comparison, left, right)?)
            }
            Instruction::Convert { to, conversion, primitive, value } => {
                let cuts = conversion == Conversion::Cast && primitive == Primitive::Int;
                if !cuts && word_of(primitive) == Some(self.input(value)?.0) {
                    (to, self.copy(to, value)?)
                } else {
                    let slot = self.slot(to);
                    (to, self.boxed(slot, &[value], move |_, _, args| convert(&args[0], primitive, conversion).ok())?)
                }
            }
            Instruction::GetGlobal { to, global } => {
                (to, self.boxed(self.slot(to), &[], move |_, instance, _| Some(instance.global(global).get()))?)
            }
            Instruction::Call { to, ref call } => match call.callee {
                Callee::Function(ref named) => (to, self.call(to, named, call.arguments)?),
                Callee::Native(member) if is_pure_static(member) => {
                    let args = Vec::from_iter(call.arguments.each());
                    (to, self.boxed(self.slot(to), &args, move |cx, _, args| (member.run)(cx, args).ok())?)
                }
                _ => return None,
            },
            _ => return self.control(instruction),
        };
        let slot = self.slot(to);
        self.types[usize::from(slot)] = Some(word);
        Some(())
    }

    /// The instructions that write no register.
    fn control(&mut self, instruction: &Instruction) -> Option<()> {
        let is_false =
            |left, when, target| Op::BranchConstant { comparison: Comparison::Equal, when, left, right: 0, target };
        let op = match *instruction {
            Instruction::Jump { target } => Op::Jump { target },
            Instruction::Loop { target } => Op::Loop { target },
            Instruction::JumpIf { condition, when, target } => {
                is_false(self.load(condition, Word::Bool, 0)?, !when, target)
            }
            Instruction::Branch { comparison, left, right, when, target } => match self.input(right)? {
                (Word::Int, Input::Constant(right)) if let Some(left) = self.load(left, Word::Int, 0) => {
                    Op::BranchConstant { comparison, when, left, right, target }
                }
                _ if let Some((left, right)) = self.load_both(left, right, Word::Int) => {
                    Op::Branch { comparison, when, left, right, target }
                }
                _ if let Some((left, right)) = self.load_both(left, right, Word::Double) => {
                    Op::RealBranch { comparison, when, left, right, target }
                }
                _ => self
                    .compare(self.spare(0), comparison, left, right)
                    .map(|_| is_false(self.spare(0), !when, target))?,
            },
            Instruction::Return { value, .. } if self.input(value)?.0 == self.own.result => {
                Op::Return { from: self.load(value, self.own.result, 0)? }
            }
            Instruction::Initialize { state, .. } => {
                let has_run = move |_: &mut Ctx, instance: &Instance, _: &_| {
                    matches!(instance.global(state).get(), Value::Bool(true)).then_some(0)
                };
                Op::Boxed { to: self.spare(0), compute: Box::new(Box::new(has_run)) }
            }
            _ => return None,
        };
        self.ops.push(op);
        Some(())
    }

    fn copy(&mut self, to: Register, value: Operand) -> Option<Word> {
        let (to, (word, input)) = (self.slot(to), self.input(value)?);
        match input {
            Input::Slot(from) => self.ops.extend((from != to).then_some(Op::Move { to, from })),
            Input::Constant(word) => self.ops.push(Op::Constant { to, word }),
        }
        Some(word)
    }

    fn binary(&mut self, to: Register, operator: Operator, left: Operand, right: Operand) -> Option<Word> {
        let to = self.slot(to);
        let op = match (self.input(left)?.0, self.input(right)?) {
            (Word::Int, (Word::Int, Input::Constant(right))) => match (operator, self.load(left, Word::Int, 0)?) {
                (Operator::Add, left) => Op::AddConstant { to, left, right },
                (Operator::Subtract, left) => Op::AddConstant { to, left, right: right.checked_neg()? },
                (_, left) => Op::IntegerConstant { to, operator, left, right },
            },
            (Word::Int, (Word::Int, _)) => match (operator, self.load_both(left, right, Word::Int)?) {
                (Operator::Add, (left, right)) => Op::Add { to, left, right },
                (_, (left, right)) => Op::Integer { to, operator, left, right },
            },
            _ if let Some((left, right)) = self.load_both(left, right, Word::Double) => {
                self.ops.push(Op::Real { to, operator, left, right });
                return Some(Word::Double);
            }
            _ => return self.boxed(to, &[left, right], move |cx, _, args| operator.apply(cx, &args[0], &args[1]).ok()),
        };
        self.ops.push(op);
        Some(Word::Int)
    }

    fn compare(&mut self, to: Slot, comparison: Comparison, left: Operand, right: Operand) -> Option<Word> {
        self.boxed(to, &[left, right], move |_, _, args| comparison.apply(&args[0], &args[1]).ok().map(Value::Bool))
    }

    fn call(&mut self, to: Register, named: &NamedFunction, args: Operands) -> Option<Word> {
        let function = (named.function, args.count as usize);
        let callee = Signature::of(self.instance, function.0, function.1).filter(|_| named.captures.count == 0)?;
        let mut slots = Vec::new();
        for (argument, word) in args.each().zip(&callee.parameters) {
            slots.push((self.input(argument)?.0 == *word).then(|| self.load(argument, *word, 0))??);
        }
        slots.windows(2).all(|pair| pair[0] + 1 == pair[1]).then_some(())?;
        let target = self.called.iter().position(|known| *known == function).unwrap_or_else(|| {
            self.called.push(function);
            self.called.len() - 1
        });
        let (to, first, count) = (self.slot(to), slots.first().copied().unwrap_or(0), slots.len() as u8);
        self.ops.push(Op::Call { to, first, count, size: self.spare(2), target: target as u32 });
        Some(callee.result)
    }

    /// Adds a computation on boxed values. What it gives for ones shows the type that it must always give.
    fn boxed<F>(&mut self, to: Slot, operands: &[Operand], compute: F) -> Option<Word>
    where
        F: Fn(&mut Ctx, &Instance, &[Value]) -> Option<Value> + Send + Sync + 'static,
    {
        let inputs = operands.iter().map(|operand| self.input(*operand)).collect::<Option<Vec<_>>>()?;
        let values = move |read: &dyn Fn(Word, Slot) -> i64| {
            let mut values = SmallVec::<[Value; 3]>::new();
            for &(word, input) in &inputs {
                values.push(match input {
                    Input::Slot(slot) => word.value(read(word, slot)),
                    Input::Constant(bits) => word.value(bits),
                });
            }
            values
        };
        let ones = values(&|word, _| if word == Word::Double { 1f64.to_bits() as i64 } else { 1 });
        let (word, _) = Word::of(&compute(self.cx, self.instance, &ones)?)?;
        let run = move |cx: &mut Ctx, instance: &Instance, frame: &super::Frame| {
            word.bits(&compute(cx, instance, &values(&|_, slot| frame[usize::from(slot)]))?)
        };
        self.ops.push(Op::Boxed { to, compute: Box::new(Box::new(run)) });
        Some(word)
    }

    fn load_both(&mut self, left: Operand, right: Operand, word: Word) -> Option<(Slot, Slot)> {
        let length = self.ops.len();
        let both = self.load(left, word, 0).zip(self.load(right, word, 1));
        if both.is_none() {
            self.ops.truncate(length);
        }
        both
    }

    /// The slot of an operand of this type. A constant is put in a spare one, and is widened to a double if need be.
    fn load(&mut self, operand: Operand, wanted: Word, spare: u8) -> Option<Slot> {
        let word = match self.input(operand)? {
            (own, Input::Slot(slot)) => return (own == wanted).then_some(slot),
            (own, Input::Constant(word)) if own == wanted => word,
            (Word::Int, Input::Constant(int)) if wanted == Word::Double => (int as f64).to_bits() as i64,
            _ => return None,
        };
        self.ops.push(Op::Constant { to: self.spare(spare), word });
        Some(self.spare(spare))
    }

    fn input(&self, operand: Operand) -> Option<(Word, Input)> {
        let slot = match operand.bank() {
            Bank::Register => self.slot(operand.index() as Register),
            Bank::Argument => operand.index() as Slot,
            Bank::Capture => return None,
            Bank::Constant => {
                let (word, bits) = Word::of(&self.own.routine.constants[operand.index()])?;
                return Some((word, Input::Constant(bits)));
            }
        };
        Some((self.types[usize::from(slot)]?, Input::Slot(slot)))
    }

    fn slot(&self, register: Register) -> Slot {
        (self.own.parameters.len() + register as usize) as Slot
    }

    fn spare(&self, number: u8) -> Slot {
        self.types.len() as Slot + number
    }
}
