//! Runs a program's instructions, each in one pass over all lanes.
//!
//! Every register knows [`Bounds`] for its lanes, masked out or not. They prove most arithmetic free of overflow, so
//! that it needs no check for each lane, and where they are one number the lanes are not even stored.

mod bounds;
mod columns;
mod division;
mod fold;
mod integer;
mod lanes;
mod loops;
mod objects;
mod real;
mod registers;

use std::ops::Range;

pub use bounds::Bounds;
pub use columns::fits;
pub use fold::Fold;
pub use lanes::Lanes;
pub use objects::Objects;
pub use registers::{LANES, Piece, Registers};

use super::program::Instruction;
use super::source::Elements;
use super::stateful_stages::StatefulStages;
use crate::exec::step::Step;
use crate::formula::Op;
use crate::value::Word;
use crate::value::{Ctx, Value};
use crate::vector;

/// What instructions read besides registers.
pub struct Environment<'a> {
    pub cx: &'a mut Ctx,
    pub inputs: &'a [Value],
    pub elements: &'a Elements,
    /// With the machine's steps, and the step of each link.
    pub stages: Option<(&'a mut StatefulStages, &'a mut [Step], &'a [usize])>,
}

impl Registers {
    /// `None` means that some lane would throw, or is not of the type that was traced.
    pub fn run(
        &mut self,
        instructions: &[Instruction],
        range: Range<usize>,
        environment: &mut Environment,
    ) -> Option<()> {
        let (mut next, mut loops) = (range.start, Vec::new());
        while let Some(Instruction { op, to, args }) = instructions[..range.end].get(next) {
            next += 1;
            match op {
                Op::Constant(bits) => self.set(*to, *bits),
                Op::Input(input) => self.set(*to, Word::of(environment.inputs.get(*input)?)?.1),
                Op::Loop => loops.push(self.enter_loop(args)),
                Op::Carry => self.carry(args[0], args[1]),
                Op::Repeat(start) => {
                    let shared = &instructions[*start].args;
                    if self.repeat(loops.last_mut()?, shared, args[0], environment.cx)? {
                        next = start + 1;
                    } else {
                        self.leave_loop(loops.pop()?, shared);
                    }
                }
                Op::Variable(_) => self.begin_variable(*to, args[0]),
                _ => self.compute(op, *to, args, environment)?,
            }
        }
        Some(())
    }

    fn compute(&mut self, op: &Op, to: usize, args: &[usize], environment: &mut Environment) -> Option<()> {
        let objects = Objects::new(environment.elements, environment.inputs);
        let (file, out) = self.open();
        let bounds = match op {
            Op::Element => environment.elements.fill(out),
            Op::Integer(op) => integer::compute(*op, file, args, out)?,
            Op::Real(op) => real::compute(*op, file.get(args[0]), file.get(args[1]), out),
            Op::Test(test, negated) => real::test(*test, *negated, file.get(args[0]), file.get(args[1]), out),
            Op::Select => integer::select(file, args, out),
            Op::Narrow(primitive) => integer::narrow(*primitive, file, args[0], out),
            Op::ToDouble => real::from_integer(file.get(args[0]), out),
            Op::ToInt => real::to_int(file.get(args[0]), out),
            Op::ToLong => real::to_long(file.get(args[0]), out),
            Op::Load(path, word) => objects.load(path, *word, file, args, out)?,
            Op::Check(path, shape) => return objects.check(path, shape, file, args),
            Op::Is(path, pattern) => objects.is(path, *pattern, file, args, out)?,
            Op::Apply(application) => objects.apply(environment.cx, application, file, args, out)?,
            Op::Function(function) => real::call(function.0, file, args, out),
            Op::Fail => return (file.count(args[0]) == 0).then_some(()),
            Op::Stateful(link, word) => {
                let (stages, steps, links) = environment.stages.as_mut()?;
                file.get(args[1]).copy_to(out);
                stages.apply(steps, links[*link], *word, file.get(args[0]), out)?;
                if vector::count(out) == out.len() { Bounds::point(-1) } else { Bounds::MASK }
            }
            _ => return None,
        };
        self.close(to, bounds);
        Some(())
    }
}
