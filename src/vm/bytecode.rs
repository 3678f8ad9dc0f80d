//! The instructions. Each reads [`Operand`]s and writes at most one register, named `to`.

use std::sync::Arc;

pub use super::operand::{Bank, Operand, Operands, Register};
use super::{FieldSite, MethodSite, TypeTest};
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::value::{Code, ElementType, Member, Primitive};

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
    /// Jumps if the condition equals `when`.
    JumpIf {
        condition: Operand,
        when: bool,
        target: Address,
    },
    /// Jumps if the result of the comparison equals `when`.
    Branch {
        comparison: Comparison,
        left: Operand,
        right: Operand,
        when: bool,
        target: Address,
    },
    Call {
        to: Register,
        call: Box<Call>,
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
        function: Index,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// As `=` converts.
    Assign,
    /// As `+=` converts: like `Assign`, but a double is cut to an integer.
    Compound,
    Cast,
    /// For a `var` that started as this type: like `Assign`, but a value that does not convert stays as it is.
    Inferred,
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Operands,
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
    pub function: Index,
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

impl Instruction {
    /// The register that it writes.
    pub fn destination(&mut self) -> Option<&mut Register> {
        match self {
            Instruction::Move { to, .. }
            | Instruction::Unary { to, .. }
            | Instruction::Binary { to, .. }
            | Instruction::Compare { to, .. }
            | Instruction::Convert { to, .. }
            | Instruction::Concatenate { to, .. }
            | Instruction::Stringify { to, .. }
            | Instruction::Call { to, .. }
            | Instruction::GetGlobal { to, .. }
            | Instruction::NewCell { to, .. }
            | Instruction::GetCell { to, .. }
            | Instruction::GetField { to, .. }
            | Instruction::GetIndex { to, .. }
            | Instruction::Closure { to, .. }
            | Instruction::OwnFunction { to }
            | Instruction::NamedFunction { to, .. }
            | Instruction::NewObject { to, .. }
            | Instruction::NewRecord { to, .. }
            | Instruction::NewArray { to, .. }
            | Instruction::ClassObject { to, .. }
            | Instruction::Adopt { to, .. }
            | Instruction::InstanceOf { to, .. } => Some(to),
            _ => None,
        }
    }

    /// The address that it may go on at.
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Instruction::Jump { target }
            | Instruction::Loop { target }
            | Instruction::JumpIf { target, .. }
            | Instruction::Branch { target, .. }
            | Instruction::Leave { target, .. }
            | Instruction::Block { end: target, .. } => Some(target),
            _ => None,
        }
    }

    /// Whether it uses the running program's tables.
    pub fn needs_instance(&self) -> bool {
        match self {
            Instruction::Call { call, .. } => matches!(call.callee, Callee::Function(_)),
            Instruction::Block { kind, .. } => matches!(**kind, Block::Synchronized),
            Instruction::GetGlobal { .. }
            | Instruction::SetGlobal { .. }
            | Instruction::Initialize { .. }
            | Instruction::NamedFunction { .. }
            | Instruction::NewObject { .. }
            | Instruction::NewRecord { .. }
            | Instruction::ClassObject { .. }
            | Instruction::Adopt { .. } => true,
            _ => false,
        }
    }
}
