//! What pure functions compute, as typed operations on columns of words.
//!
//! A [`Tracer`] follows a function through every branch, with [`Term`]s in place of values. Branches become masks, calls
//! are inlined, and an object is a handle: a word that stands for it while a batch runs. The formula assumes the types
//! that it saw while it was traced: [`Input`]s check them before a run, and each read checks them for its own element.

mod application;
mod cache;
mod columns;
mod construction;
mod input;
mod library;
mod lists;
mod loops;
mod objects;
mod operators;
mod streams;
mod term;
mod traceable;
mod tracer;

use std::sync::Arc;

use smallvec::SmallVec;

pub use application::{Access, Application, ClassOf, Gives, NativeCode, Shortcut};
pub use cache::KernelCache;
pub use columns::NextRows;
pub use construction::Unfinished;
pub use input::{Input, Inputs, Origin, Shape};
pub use library::{Separator, unknown};
pub use loops::Loop;
pub use streams::{InnerStage, InnerStream};
pub use term::{Parts, Reference, Term, samples_from};
pub use traceable::{Traceable, offer, traceable};
pub use tracer::{Refusal, Traced, Tracer, UNTRACED};

use crate::value::{Primitive, Str, Value, Word};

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
/// The handle of `null`, which is -1. The inputs' handles go down from there, and an element's is its position.
pub const NULL: Id = ALL;

fn handle_of_input(number: usize) -> i64 {
    -2 - number as i64
}

fn input_at(handle: i64) -> Option<usize> {
    usize::try_from((-2i64).checked_sub(handle)?).ok()
}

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
    /// The element of a range or a primitive array; for any other source, its handle.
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
    /// Fails unless an integer fits an `int`.
    CheckInt,
    /// The handle of a word.
    Box(Word),
    /// The word behind a handle, which must be of this type.
    Unbox(Word),
    /// Takes a handle, and gives the id of its class: zero for one of the library's, and -1 for `null`.
    ClassId,
    /// Takes a handle, and gives the mask of the lanes whose value passes.
    Is(ClassTest),
    /// A field of an instance of this class. Like the reads below, it gives words of one type, or else handles.
    Field(ClassOf, usize, Option<Word>),
    /// One of the [`Fields`](crate::value::Fields) of a row.
    Named(Str, Option<Word>),
    /// Takes the handle of an array or a list of this shape, and gives a list: the number of its elements' snapshot.
    Open(Shape),
    /// The list of a string's code points.
    CodePoints,
    /// Takes a list.
    Length,
    /// Takes a list and an index.
    Index(Option<Word>),
    /// Takes a list, and gives its elements at the integers that the `Expand` before it gives.
    Inner(Option<Word>),
    /// The handle of a new `String[]` with the elements of a list.
    StringArray,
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
    /// The stateful stage of this number. Takes a word of this type or a handle, and a mask. Gives the mask of what passes.
    Stateful(usize, Option<Word>),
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
    WrappingAdd,
    WrappingSubtract,
    WrappingMultiply,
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

#[derive(Clone)]
pub enum ClassTest {
    Shape(Shape),
    Other(Arc<dyn Fn(&Value) -> bool + Send + Sync>),
}

impl PartialEq for ClassTest {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (ClassTest::Shape(own), ClassTest::Shape(other)) if own == other)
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
        match &self.op {
            Op::Integer(_) => self.args.len() == 3,
            Op::Apply(application) => application.access != Access::Holds,
            Op::CheckInt | Op::Unbox(_) | Op::Field(..) | Op::Named(..) | Op::Fail => true,
            Op::Open(_) | Op::CodePoints | Op::Index(_) | Op::Inner(_) => true,
            Op::Loop | Op::Repeat(_) | Op::Stateful(..) | Op::Expand => true,
            _ => false,
        }
    }
}
