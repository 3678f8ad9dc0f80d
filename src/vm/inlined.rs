//! Where a routine holds the code of other functions, so that an error reads as if those had been called.

use std::ops::Range;

use super::FusedStage;
use super::calls::called_from;
use super::frame::Frame;
use crate::exec;
use crate::source::Span;
use crate::value::{Error, Value};

pub struct Inlined {
    pub instructions: Range<usize>,
    pub stands_for: InlinedCall,
}

#[derive(Clone, Copy)]
pub enum InlinedCall {
    Function(Span),
    Stage(FusedStage),
}

impl Frame<'_> {
    /// Gives the error of the instruction before `next` its place, and a label for each inlined call around that. Calls
    /// that begin before `start` enclose the running block, so they get their labels when the error leaves the block.
    #[cold]
    #[inline(never)]
    pub fn place(&self, error: Error, registers: &[Value], start: usize, next: usize) -> Error {
        let is_around =
            |it: &&Inlined| it.instructions.start >= start && it.instructions.contains(&next.wrapping_sub(1));
        let around = self.routine.inlined.iter().filter(is_around);
        around.fold(error.at(self.span_before(next)), |error, inlined| match inlined.stands_for {
            InlinedCall::Function(site) => called_from(error, site).at(site),
            InlinedCall::Stage(FusedStage { place, element }) => {
                exec::blame(error, &place, &registers[element as usize])
            }
        })
    }
}
