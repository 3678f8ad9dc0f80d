//! The rounds of a for-each loop or a fused chain. The interpreter takes elements that lie ready without leaving its loop.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::arithmetic::{empty, set_word};
use super::blocks::Flow;
use super::bytecode::Register;
use super::frame::Frame;
use crate::pipeline::Accumulator;
use crate::value::{Array, Ctx, Result, Sequence, Value, Word};

/// How many elements of a list are copied under one lock.
const RUN: usize = 16;

/// The elements that [`Instruction::Next`](super::bytecode::Instruction::Next) can take.
pub(super) struct Elements<'a> {
    taken: Cell<usize>,
    ready: Ready<'a>,
    pub rounds: &'a Rounds,
}

#[derive(Clone, Copy)]
pub(super) enum Ready<'a> {
    Nothing,
    /// Copies from a list, which hold for as long as it has had this many writes.
    Copies(&'a [Cell<Value>], &'a Sequence, u64),
    Fixed(&'a [Value]),
    Array(&'a Array),
    Range {
        start: i64,
        count: usize,
        are_longs: bool,
    },
}

/// What all the rounds of one loop share.
#[derive(Default)]
pub(super) struct Rounds {
    /// The first instruction of a round, and the register in which it finds its element.
    pub start: usize,
    pub element: Register,
    /// Whether the elements count as pulled from a stream's source.
    pub is_stream: bool,
    pub sum: Cell<i128>,
    pub sink: Option<RefCell<Box<dyn Accumulator>>>,
}

/// Room for copies of a list's elements. Only as much of it as has been used is dropped.
#[derive(Default)]
struct Copies {
    values: ManuallyDrop<[Value; RUN]>,
    used: usize,
}

impl Copies {
    #[inline(always)]
    fn clear(&mut self) {
        self.values.iter_mut().take(self.used).filter(|it| !it.is_plain()).for_each(empty);
    }
}

impl Drop for Copies {
    #[inline(always)]
    fn drop(&mut self) {
        self.clear();
    }
}

impl Elements<'_> {
    /// Puts the next one in a register.
    #[inline(always)]
    pub fn next(&self, registers: &mut [Value], to: Register) -> Option<()> {
        let at = self.taken.get();
        match self.ready {
            Ready::Copies(values, list, writes) if list.writes() == writes => take_into(values.get(at)?, registers, to),
            Ready::Fixed(values) => match *values.get(at)? {
                Value::Int(int) => set_word(registers, to, (Word::Int, int)),
                ref other => copy_into(other, &mut registers[to as usize]),
            },
            Ready::Range { start, count, are_longs } if at < count => {
                set_word(registers, to, (if are_longs { Word::Long } else { Word::Int }, start.wrapping_add(at as i64)))
            }
            Ready::Array(array) if at < array.len() => read_into(array, at, registers, to),
            _ => return None,
        }
        self.taken.set(at + 1);
        Some(())
    }
}

#[inline(always)]
fn take_into(copy: &Cell<Value>, registers: &mut [Value], to: Register) {
    #[inline(never)]
    fn assign(register: &mut Value, value: Value) {
        register.assign(value);
    }
    match (&mut registers[to as usize], ManuallyDrop::new(copy.take().moved())) {
        (Value::Int(old), new) if let Value::Int(new) = *new => *old = new,
        (register, new) => assign(register, ManuallyDrop::into_inner(new)),
    }
}

#[inline(never)]
fn copy_into(value: &Value, register: &mut Value) {
    register.assign(value.clone());
}

#[inline(never)]
fn read_into(array: &Array, at: usize, registers: &mut [Value], to: Register) {
    match array.word_at(at as i64) {
        Some(word) => set_word(registers, to, word),
        None => registers[to as usize].assign(array.get(at as i64).unwrap_or_default()),
    }
}

impl Frame<'_> {
    /// Runs a round for each element that is ready. Also gives how many have been taken.
    #[inline(always)]
    pub fn run_ready(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        rounds: &Rounds,
        ready: Ready,
    ) -> Result<(Flow, usize)> {
        let elements = Elements { taken: Cell::new(0), ready, rounds };
        let frame = self.with_elements(&elements);
        let mut flow = Ok(Flow::End);
        // The interpreter comes back here whenever it is time to look at the limits.
        while matches!(flow, Ok(Flow::End)) {
            let before = elements.taken.get();
            if elements.next(registers, rounds.element).is_none() {
                break;
            }
            flow = cx.tick().and_then(|()| frame.run_body(cx, registers, rounds.start));
            cx.pulled += if rounds.is_stream { (elements.taken.get() - before) as u64 } else { 0 };
        }
        Ok((flow?, elements.taken.get()))
    }

    /// Runs a round for each element of a list or an object array. Told how many have been read, `end` says where to stop.
    #[inline(always)]
    pub fn run_sequence(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        (rounds, list): (&Rounds, &Sequence),
        end: impl Fn(usize) -> Result<usize>,
    ) -> Result<Flow> {
        if let Some(values) = list.as_fixed() {
            return Ok(self.run_ready(cx, registers, rounds, Ready::Fixed(values))?.0);
        }
        let (mut index, first_writes, mut copies) = (0, list.writes(), Copies::default());
        loop {
            let (left, writes) = (end(index)?.saturating_sub(index), list.writes());
            if left == 0 {
                return Ok(Flow::End);
            }
            // A loop that writes to its own list would waste what was copied ahead.
            let count = left.min(if writes == first_writes { RUN } else { 1 });
            copies.clear();
            copies.used = count;
            list.copy_to(index, &mut copies.values[..count]);
            let ready = Ready::Copies(Cell::from_mut(&mut copies.values[..count]).as_slice_of_cells(), list, writes);
            match self.run_ready(cx, registers, rounds, ready)? {
                (Flow::End, 0) => cx.tick()?,
                (Flow::End, taken) => index += taken,
                (left, _) => return Ok(left),
            }
        }
    }

    pub fn run_array(&self, cx: &mut Ctx, registers: &mut [Value], rounds: &Rounds, array: &Array) -> Result<Flow> {
        match array.sequence() {
            Some(values) => self.run_sequence(cx, registers, (rounds, values), |_| Ok(values.len())),
            None => Ok(self.run_ready(cx, registers, rounds, Ready::Array(array))?.0),
        }
    }

    /// Runs a round for each element that `next` gives.
    pub fn run_each(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        rounds: &Rounds,
        mut next: impl FnMut(&mut Ctx) -> Result<Option<Value>>,
    ) -> Result<Flow> {
        let elements = Elements { taken: Cell::new(0), ready: Ready::Nothing, rounds };
        let frame = self.with_elements(&elements);
        while let Some(element) = next(cx)? {
            registers[rounds.element as usize].assign(element);
            cx.pulled += u64::from(rounds.is_stream);
            cx.tick()?;
            match frame.run_body(cx, registers, rounds.start)? {
                Flow::End => {}
                left => return Ok(left),
            }
        }
        Ok(Flow::End)
    }
}
