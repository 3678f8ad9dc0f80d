//! Operands, and passes over them.

use super::Bounds;
use crate::vector::{fill, map_each, zip_each};

/// The words in a register.
#[derive(Clone, Copy)]
pub enum Lanes<'a> {
    Same(i64),
    Each(&'a [i64]),
}

impl Lanes<'_> {
    #[inline(always)]
    pub fn at(self, lane: usize) -> i64 {
        match self {
            Lanes::Same(word) => word,
            Lanes::Each(words) => words[lane],
        }
    }

    pub fn copy_to(self, out: &mut [i64]) {
        match self {
            Lanes::Same(word) => fill(out, word),
            Lanes::Each(words) => out.copy_from_slice(words),
        }
    }
}

/// Writes `operation` of each lane, and gives the `bounds` of that. If the operand is one number, so is the result.
#[inline]
pub fn map(out: &mut [i64], a: Lanes, bounds: Bounds, operation: impl Fn(i64) -> i64) -> Bounds {
    match a {
        Lanes::Same(a) => return Bounds::point(operation(a)),
        Lanes::Each(a) => map_each(out, a, operation),
    }
    bounds
}

/// Like [`map`], with two operands.
#[inline]
pub fn zip(out: &mut [i64], a: Lanes, b: Lanes, bounds: Bounds, operation: impl Fn(i64, i64) -> i64) -> Bounds {
    match (a, b) {
        (_, Lanes::Same(b)) => return map(out, a, bounds, move |a| operation(a, b)),
        (Lanes::Same(a), Lanes::Each(b)) => map_each(out, b, move |b| operation(a, b)),
        (Lanes::Each(a), Lanes::Each(b)) => zip_each(out, a, b, operation),
    }
    bounds
}
