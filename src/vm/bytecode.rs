//! The instructions. Each reads [`Operand`]s and writes at most one register, named `to`.
//!
//! Those that are named for a type take their operands from registers and constants of their own. They look at the tags
//! all the same, and compute what the general instruction would if those differ.

use std::sync::Arc;

pub use super::operand::{Bank, Operand, Operands, Register, Small};
use super::{FieldSite, FusedChain, FusedStage, MethodSite};
use crate::library::TypeTest;
use crate::source::Span;
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::value::{Code, Conversion, ElementType, Member, Primitive};

/// The position of an instruction in its routine.
pub type Address = u32;
/// A position in one of the running program's tables: functions, classes or globals.
pub type Index = u32;

pub enum Instruction {
    Move {
        to: Register,
        value: Operand,
    },
    Unary {
        to: Register,
        operator: Unary,
        value: Operand,
    },
    Binary {
        to: Register,
        operator: Operator,
        left: Operand,
        right: Operand,
    },
    AddInts {
        to: Register,
        left: Register,
        right: Register,
    },
    SubtractInts {
        to: Register,
        left: Register,
        right: Register,
    },
    MultiplyInts {
        to: Register,
        left: Register,
        right: Register,
    },
    RemainderInts {
        to: Register,
        left: Register,
        right: Register,
    },
    OnInts {
        to: Register,
        operator: Operator,
        left: Register,
        right: Register,
    },
    AddLongs {
        to: Register,
        left: Register,
        right: Register,
    },
    OnLongs {
        to: Register,
        operator: Operator,
        left: Register,
        right: Register,
    },
    OnDoubles {
        to: Register,
        operator: Operator,
        left: Register,
        right: Register,
    },
    AddConstant {
        to: Register,
        left: Register,
        right: i64,
    },
    SubtractConstant {
        to: Register,
        left: Register,
        right: i64,
    },
    /// `%` by a constant of 32 bits, which takes two multiplications. `reciprocal` is 2^64 over it, rounded up.
    RemainderConstant {
        to: Register,
        left: Register,
        right: u32,
        reciprocal: u64,
    },
    OnIntAndConstant {
        to: Register,
        operator: Operator,
        left: Register,
        right: i64,
    },
    OnLongAndConstant {
        to: Register,
        operator: Operator,
        left: Register,
        right: i64,
    },
    /// `++` or `--`.
    Step {
        to: Register,
        value: Register,
        by: i64,
    },
    /// `+` on what is declared a `String`, which may be `null`.
    Append {
        to: Register,
        left: Operand,
        right: Operand,
    },
    Compare {
        to: Register,
        comparison: Comparison,
        left: Operand,
        right: Operand,
    },
    Convert {
        to: Register,
        conversion: Conversion,
        primitive: Primitive,
        value: Operand,
    },
    Concatenate {
        to: Register,
        parts: Operands,
    },
    /// Turns an object into its text, before a later part of a concatenation can change it.
    Stringify {
        to: Register,
        value: Operand,
    },

    /// Goes forward.
    Jump {
        target: Address,
    },
    /// Goes back, and counts a step.
    Loop {
        target: Address,
    },
    /// Goes back with the next element of the innermost loop, if one is ready. Otherwise it ends the block.
    Next {
        to: Register,
        target: Address,
    },
    /// Does the work of the two instructions that follow, which add to a counter and loop, if that is simple.
    Count {
        test: Test,
        counter: Register,
        step: Small,
        bound: Small,
        target: Address,
    },
    /// Guards the inlined method of the class that has this id.
    JumpUnlessClass {
        object: Operand,
        class: u64,
        target: Address,
    },
    /// Jumps if the condition equals `when`.
    JumpIf {
        condition: Operand,
        when: bool,
        target: Address,
    },
    Branch {
        test: Test,
        left: Operand,
        right: Operand,
        target: Address,
    },
    BranchInts {
        test: Test,
        left: Register,
        right: Register,
        target: Address,
    },
    BranchConstant {
        test: Test,
        left: Register,
        right: i64,
        target: Address,
    },
    /// These count a step, and go back if the test says so.
    LoopInts {
        test: Test,
        left: Register,
        right: Register,
        target: Address,
    },
    LoopConstant {
        test: Test,
        left: Register,
        right: i64,
        target: Address,
    },
    /// Calls a named function whose own registers begin at `first`, with its `count` arguments.
    Enter {
        to: Register,
        first: Register,
        count: u8,
        group: Index,
        /// The one overload that there was, or that types have chosen.
        function: Index,
        is_chosen: bool,
        /// Whether the arguments are known to be of its parameters' types.
        is_converted: bool,
        /// How many inlined calls lie around it. Each counts towards the depth limit.
        levels: u8,
    },
    /// Calls, and returns what that gives.
    ReturnCall {
        call: Box<Call>,
    },
    /// Like `Return`, but nothing reads the register again.
    ReturnRegister {
        value: Register,
        may_be_void: bool,
    },
    Call {
        to: Register,
        call: Box<Call>,
    },
    /// A `Call` of a script's method that takes no arguments, and may well be a getter.
    CallGetter {
        to: Register,
        call: Box<Call>,
    },
    /// What a fused `map` has given, as an element of its stream.
    Element {
        to: Register,
        value: Operand,
        stage: Box<FusedStage>,
    },
    /// Adds the same to the sum of a fused chain.
    Sum {
        value: Operand,
        stage: Box<FusedStage>,
    },
    /// Hands an element to the accumulator of a fused chain.
    Emit {
        element: Register,
    },
    /// With `may_be_void`, the value is that of the last call, and is void if that was.
    Return {
        value: Operand,
        may_be_void: bool,
    },
    ReturnVoid,
    /// Drops what the registers from this one on hold.
    Release {
        from: Register,
    },
    Throw {
        exception: Operand,
    },

    GetGlobal {
        to: Register,
        global: Index,
    },
    SetGlobal {
        global: Index,
        value: Operand,
    },
    /// Runs a class's static initializer, unless the global `state` says that it has started.
    Initialize {
        state: Index,
        group: Index,
    },
    /// Boxes a variable that is both captured and assigned.
    NewCell {
        to: Register,
        value: Operand,
    },
    GetCell {
        to: Register,
        cell: Operand,
    },
    SetCell {
        cell: Operand,
        value: Operand,
    },
    GetField {
        to: Register,
        object: Operand,
        field: Box<FieldSite>,
    },
    SetField(Box<SetField>),
    GetIndex {
        to: Register,
        target: Operand,
        key: Operand,
    },
    SetIndex {
        target: Operand,
        key: Operand,
        value: Operand,
        conversion: Conversion,
    },

    /// The same on registers, for what is likely an array. With `is_cut` the index is a long that is cast to an int.
    GetElement {
        to: Register,
        array: Register,
        index: Register,
        is_cut: bool,
    },
    SetElement {
        array: Register,
        index: Register,
        is_cut: bool,
        value: Operand,
        conversion: Conversion,
    },
    Closure {
        to: Register,
        closure: Box<Closure>,
    },
    /// The lambda that is running, for one that calls itself through the variable that it initializes.
    OwnFunction {
        to: Register,
    },
    /// A named function as a value.
    NamedFunction {
        to: Register,
        function: Box<NamedFunction>,
    },
    /// An object whose fields hold their defaults.
    NewObject {
        to: Register,
        class: Index,
    },
    NewRecord {
        to: Register,
        record: Box<NewRecord>,
    },
    NewArray {
        to: Register,
        array: Box<NewArray>,
    },
    ClassObject {
        to: Register,
        class: Index,
    },
    /// Gives a function the methods of a script's interface. Other values pass unchanged.
    Adopt {
        to: Register,
        value: Operand,
        interface: Index,
    },
    InstanceOf {
        to: Register,
        value: Operand,
        test: Box<TypeTest>,
    },
    CheckCast {
        value: Operand,
        test: Box<TypeTest>,
    },
    CheckNotNull {
        value: Operand,
    },

    /// Runs the block that follows, and goes on at `end`.
    Block {
        kind: Box<Block>,
        end: Address,
    },
    EndBlock,
    /// Jumps out of `blocks` blocks.
    Leave {
        blocks: u32,
        target: Address,
    },
}

const _: () = assert!(size_of::<Instruction>() <= 24);

/// A jump is taken if the result of the comparison equals `when`.
#[derive(Clone, Copy)]
pub struct Test {
    pub comparison: Comparison,
    pub when: bool,
    /// Whether it is taken for less, equal and greater operands, a bit for each.
    pub outcomes: u8,
}

impl Test {
    #[inline(always)]
    pub fn new(comparison: Comparison, when: bool) -> Test {
        Test { comparison, when, outcomes: if when { comparison as u8 } else { !(comparison as u8) } }
    }
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Arguments,
    pub site: Span,
    /// How many inlined calls lie around it.
    pub levels: u8,
}

pub const MOST_SCATTERED: usize = 4;

#[derive(Clone, Copy)]
pub enum Arguments {
    Adjacent(Operands),
    /// The first so many of these, which lie anywhere. Registers lend their values, so no reference is counted.
    Scattered([Operand; MOST_SCATTERED], u8),
}

pub enum Callee {
    /// A named function, a constructor, or a method that nothing overrides.
    Function(NamedFunction),
    /// A static member of a library class.
    Native(&'static Member),
    /// A method of the first argument.
    Method(MethodSite),
    Value(Operand),
}

pub struct NamedFunction {
    pub group: Index,
    /// The overload that types have chosen.
    pub chosen: Option<Index>,
    /// What a local function uses of the variables around it. Each call passes them along.
    pub captures: Operands,
}

pub struct Closure {
    pub code: Arc<dyn Code>,
    pub captures: Box<[Operand]>,
}

pub struct SetField {
    pub object: Operand,
    pub field: FieldSite,
    pub value: Operand,
    pub conversion: Conversion,
}

pub struct NewRecord {
    pub class: Index,
    pub fields: Operands,
}

pub enum NewArray {
    Of(ElementType, Operands),
    /// The element type and the length of each dimension, outermost first.
    Sized(Box<[ElementType]>, Operands),
}

pub enum Block {
    /// Runs once for each element.
    ForEach {
        iterable: Operand,
        element: Register,
    },
    Chain(FusedChain),
    /// Closes the resource, however the block ends.
    Using(Operand),
    Try {
        catches: Box<[Catch]>,
        finally: Option<Address>,
    },
    Synchronized,
}

pub struct Catch {
    pub types: Box<[TypeTest]>,
    pub exception: Register,
    pub start: Address,
}
