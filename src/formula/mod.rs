//! What pure functions compute, as typed operations on columns of words.
//!
//! A [`Tracer`] follows a function through every branch, with [`Term`]s in place of values. Branches become masks, calls
//! are inlined, and objects are reached by [`Path`]s and never held. The formula assumes the types that it saw while it
//! was traced: [`Input`]s check them before a run, and each read checks them for its own element.

mod cache;
mod columns;
mod input;
mod loops;
mod objects;
mod operators;
mod path;
mod streams;
mod term;
mod traceable;
mod tracer;

use std::sync::Arc;

use smallvec::SmallVec;

pub use cache::KernelCache;
pub use columns::NextRows;
pub use input::{Input, Inputs, Origin, Shape};
pub use loops::Loop;
pub use path::{Path, PathStep, Recipe, Root};
pub use streams::{InnerStage, InnerStream};
pub use term::{Reference, Term};
pub use traceable::{Traceable, offer, traceable};
pub use tracer::{Refusal, Traced, Tracer, UNTRACED};

use crate::value::{Ctx, Primitive, Result, Value, Word};

#[derive(Default)]
pub struct Formula {
    /// In the order in which they are computed.
    pub nodes: Vec<Node>,
    pub inputs: Vec<Input>,
    /// Whether it stands in for streams that the traced code makes.
    pub has_streams: bool,
    /// How many levels of calls its loops may stand in for.
    pub recursion: u32,
}

/// The position of a node in its formula.
pub type Id = usize;

/// The constant zero, which is also the mask of no lanes.
pub const NONE: Id = 0;
/// The mask of all lanes.
pub const ALL: Id = 1;

#[derive(Clone, PartialEq)]
pub struct Node {
    pub op: Op,
    /// An operation that can fail takes, last, the mask of the lanes in which a failure counts.
    pub args: SmallVec<[Id; 3]>,
}

#[derive(Clone, PartialEq)]
pub enum Op {
    Constant(i64),
    /// The word that an input holds.
    Input(usize),
    /// The element of a range or a primitive array; for any other source, its position.
    Element,
    Integer(Integer),
    Real(Real),
    /// A test, and whether its result is negated.
    Test(Test, bool),
    /// Takes a mask, and what to give inside and outside it.
    Select,
    /// Cuts an integer down to the bits of a type.
    Narrow(Primitive),
    ToDouble,
    /// `(int)` of a double.
    ToInt,
    /// `(long)` of a double.
    ToLong,
    /// Takes a path's columns, and gives the word at its end.
    Load(Arc<Path>, Word),
    /// Fails unless the path leads to a value of this shape.
    Check(Arc<Path>, Shape),
    /// Takes the columns of a path to a cell, and gives the mask of the cells that match.
    Is(Arc<Path>, Pattern),
    Apply(Arc<Application>),
    /// Takes two doubles and a mask, and cannot fail.
    Function(RealFunction),
    Fail,
    /// A value that the loop at this node carries from round to round. Takes its first value.
    Variable(Id),
    Loop,
    /// Takes a variable and its value for the next round.
    Carry,
    /// Goes back to the loop at this node while its mask has a lane.
    Repeat(Id),
    /// The stateful stage of this number. Takes a word of this type and a mask, and gives the mask of what passes.
    Stateful(usize, Word),
    /// Takes a start, an end and a mask. Each lane becomes one for each integer in its range, which this gives.
    Expand,
    /// What a reduction has so far.
    Accumulated,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integer {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    /// `a & !b`.
    AndNot,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    Min,
    Max,
    BitCount,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Real {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
    Sqrt,
    Floor,
    Ceil,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Less,
    Equal,
    RealLess,
    RealLessOrEqual,
    RealEqual,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    Null,
    Word(Word),
    /// The text that this input holds.
    Text(usize),
}

pub type NativeCode = Arc<dyn Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync>;

/// A function without effects, of the library's or the host's, called for one lane at a time.
pub struct Application {
    pub run: NativeCode,
    /// Each takes its columns from the node's arguments, in turn.
    pub arguments: Vec<Recipe>,
    pub result: Word,
}

impl PartialEq for Application {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Copy)]
pub struct RealFunction(pub fn(f64, f64) -> f64);

impl PartialEq for RealFunction {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::fn_addr_eq(self.0, other.0)
    }
}

impl Node {
    /// Whether it must be computed even if nothing uses its result.
    pub fn has_effect(&self) -> bool {
        match self.op {
            Op::Integer(_) => self.args.len() == 3,
            Op::Load(..) | Op::Check(..) | Op::Apply(_) | Op::Fail => true,
            Op::Loop | Op::Repeat(_) | Op::Stateful(..) | Op::Expand => true,
            _ => false,
        }
    }
}
