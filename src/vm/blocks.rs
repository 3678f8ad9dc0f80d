//! The blocks that have work to do however they end: for-each, `try`, resources and `synchronized`.

use super::bytecode::{Address, Block, Catch, Register};
use super::elements::Rounds;
use super::frame::Frame;
use crate::library::collections;
use crate::value::{Ctx, Result, Value};

/// How a block ended, short of an error.
pub(super) enum Flow {
    End,
    Leave { blocks: u32, target: Address },
    Return(Value),
}

impl Frame<'_> {
    /// Runs the block from `start` to `end`, and says where to go on. `None` ends the caller's own block too, or with a
    /// value in `returned` its routine.
    #[inline(never)]
    pub fn enter_block(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        block: &Block,
        [start, end]: [usize; 2],
        returned: &mut Value,
    ) -> Result<Option<usize>> {
        returned.assign(match self.run_block(cx, registers, block, start)? {
            Flow::End => return Ok(Some(end)),
            Flow::Leave { blocks: ..2, target } => return Ok(Some(target as usize)),
            Flow::Leave { blocks, target } => self.leave(blocks - 1, target),
            Flow::Return(value) => value,
        });
        Ok(None)
    }

    #[inline(always)]
    fn run_block(&self, cx: &mut Ctx, registers: &mut [Value], block: &Block, start: usize) -> Result<Flow> {
        cx.with_stack(|cx| match *block {
            Block::ForEach { iterable, element } => {
                let iterable = self.copy(registers, iterable);
                self.for_each(cx, registers, &iterable, element, start)
            }
            Block::Chain(ref chain) => self.run_chain(cx, registers, chain, start),
            Block::Using(resource) => {
                let resource = self.copy(registers, resource);
                let outcome = self.run_body(cx, registers, start);
                cx.end_try(outcome, &resource)
            }
            Block::Try { ref catches, finally } => self.run_try(cx, registers, start, catches, finally),
            Block::Synchronized => self.instance()?.exclusively(cx, |cx| self.run_body(cx, registers, start)),
        })
    }

    /// Notes why [`Frame::execute`] is about to return.
    #[inline]
    pub fn leave(&self, blocks: u32, target: Address) -> Value {
        self.leaving.set(Some((blocks, target)));
        Value::Null
    }

    #[inline]
    pub fn run_body(&self, cx: &mut Ctx, registers: &mut [Value], start: usize) -> Result<Flow> {
        let value = self.execute(cx, registers, start)?;
        Ok(match self.leaving.take() {
            None => Flow::Return(value.moved()),
            Some((0, _)) => Flow::End,
            Some((blocks, target)) => Flow::Leave { blocks, target },
        })
    }

    fn for_each(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        iterable: &Value,
        element: Register,
        start: usize,
    ) -> Result<Flow> {
        let rounds = Rounds { start, element, ..Rounds::default() };
        if let Value::Array(array) = iterable {
            return self.run_array(cx, registers, &rounds, array);
        } else if let Some(list) = collections::plain_list(iterable) {
            let (resizes, length) = (list.resizes(), list.len());
            // Like Java's iterator, it misses a change that makes the list end just where the loop is.
            let end = |index| match list.resizes() == resizes {
                true => Ok(length),
                false if index == list.len() => Ok(index),
                false => Err(collections::modified()),
            };
            return self.run_sequence(cx, registers, (&rounds, list), end);
        }
        let site = self.span_before(start);
        if site.is_shown() {
            cx.site = site;
        }
        let mut cursor = cx.iterate(iterable)?;
        match self.run_each(cx, registers, &rounds, |cx| cursor.next(cx)) {
            Ok(Flow::End) => Ok(Flow::End),
            outcome => cx.clean_up(outcome, |cx| cursor.stop(cx)),
        }
    }

    fn run_try(
        &self,
        cx: &mut Ctx,
        registers: &mut [Value],
        start: usize,
        catches: &[Catch],
        finally: Option<Address>,
    ) -> Result<Flow> {
        let mut outcome = self.run_body(cx, registers, start);
        if let Err(error) = &outcome
            && let Some(exception) = error.exception()
            && let Some(catch) =
                catches.iter().find(|catch| catch.types.iter().any(|test| test.matches(cx.dialect, exception)))
        {
            registers[catch.exception as usize].assign(exception.clone());
            outcome = self.run_body(cx, registers, catch.start as usize);
        }
        let is_halted = outcome.as_ref().is_err_and(|error| error.halt().is_some());
        match finally {
            Some(finally) if !is_halted => match self.run_body(cx, registers, finally as usize)? {
                Flow::End => outcome,
                left => Ok(left),
            },
            _ => outcome,
        }
    }
}
