//! Runs a program's instructions, each in one pass over all lanes.
//!
//! Every register knows [`Bounds`] for its lanes, masked out or not. They prove most arithmetic free of overflow, so
//! that it needs no check for each lane, and where they are one number the lanes are not even stored.

mod bounds;
mod calls;
mod division;
mod equality;
mod fold;
mod heap;
mod integer;
mod lanes;
mod loops;
mod objects;
mod real;
mod registers;
mod selection;
mod text;

use std::ops::Range;

pub use bounds::Bounds;
pub use fold::Fold;
pub use heap::{Heap, Store, Surroundings};
pub use lanes::Lanes;
pub use registers::{LANES, Piece, Registers};

use objects::Pass;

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
    pub elements: Elements<'a>,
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
        heap: &mut Heap,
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
                    heap.check_size()?;
                    if self.repeat(loops.last_mut()?, shared, args[0], environment.cx)? {
                        next = start + 1;
                    } else {
                        self.leave_loop(loops.pop()?, shared);
                    }
                }
                Op::Variable(_) => self.begin_variable(*to, args[0]),
                _ => self.compute(op, *to, args, environment, heap)?,
            }
        }
        Some(())
    }

    fn compute(
        &mut self,
        op: &Op,
        to: usize,
        args: &[usize],
        environment: &mut Environment,
        heap: &mut Heap,
    ) -> Option<()> {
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
            Op::CheckInt => return integer::fits_int(file, args).then_some(()),
            Op::Box(word) => heap.boxed(*word, file.get(args[0]), out),
            Op::Unbox(word) => heap.unboxed(*word, Pass { file, args, out })?,
            Op::ClassId => heap.class_ids(Pass { file, args, out })?,
            Op::Is(test) => heap.test(test, Pass { file, args, out })?,
            Op::Field(class, index, word) => heap.field(class, *index, *word, Pass { file, args, out })?,
            Op::Named(name, word) => heap.named(name, *word, Pass { file, args, out })?,
            Op::Open(shape) => heap.open_each(shape, Pass { file, args, out })?,
            Op::CodePoints => heap.code_points(Pass { file, args, out })?,
            Op::Length => heap.length(Pass { file, args, out })?,
            Op::Index(word) => heap.index(*word, Pass { file, args, out })?,
            Op::Inner(word) => heap.inner(*word, Pass { file, args, out })?,
            Op::StringArray => heap.string_array(Pass { file, args, out })?,
            Op::Apply(application) => calls::apply(environment.cx, heap, application, Pass { file, args, out })?,
            Op::Function(function) => real::call(function.0, file, args, out),
            Op::Fail => return (file.count(args[0]) == 0).then_some(()),
            Op::Stateful(link, word) => {
                let (stages, steps, links) = environment.stages.as_mut()?;
                file.get(args[1]).copy_to(out);
                let (at, subject) = (links[*link], file.get(args[0]));
                match word {
                    Some(word) => stages.apply(steps, at, *word, subject, out)?,
                    None => stages.drop_seen_objects(environment.cx, steps, at, heap, subject, out)?,
                }
                if vector::count(out) == out.len() { Bounds::point(-1) } else { Bounds::MASK }
            }
            _ => return None,
        };
        self.close(to, bounds);
        Some(())
    }
}
