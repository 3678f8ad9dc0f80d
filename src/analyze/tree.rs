//! The typed tree: what a script means, with every name resolved and every conversion written out.
//!
//! Nodes live in tables and refer to each other by position, so a tree of any depth can be dropped, and a walk over all
//! expressions is a loop. In the leat dialect a type is only a hint, and each node says what happens to any value.

use std::ops::{Index, IndexMut};

use arcstr::ArcStr;

use super::declarations::{ClassId, FunctionId, GlobalId, GroupId};
use super::types::{self, Type};
use crate::library::TypeTest;
use crate::source::{Dialect, Span};
use crate::value::arithmetic::{Comparison, Operator, Unary};
use crate::value::{Conversion, Effects, ElementType, Member, Primitive, Value};

#[derive(Default)]
pub struct Tree {
    pub dialect: Dialect,
    pub expressions: Vec<Expression>,
    pub variables: Vec<Variable>,
    /// The first is the top-level code.
    pub bodies: Vec<Body>,
    pub blocks: Vec<Vec<Statement>>,
}

macro_rules! tables {
    ($($id:ident $table:ident $item:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl Index<$id> for Tree {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Tree {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0 as usize]
            }
        }
    )*};
}

tables! {
    ExpressionId expressions Expression;
    VariableId variables Variable;
    BodyId bodies Body;
    BlockId blocks Vec<Statement>;
}

impl Tree {
    /// For each parameter of the top-level code, whether any code names it.
    pub fn used_parameters(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.variables.len()];
        for expression in &self.expressions {
            if let ExpressionKind::Variable(id) = expression.kind {
                is_used[id.0 as usize] = true;
            }
        }
        self[BodyId::TOP_LEVEL].parameters.iter().map(|parameter| is_used[parameter.variable.0 as usize]).collect()
    }
}

impl BodyId {
    pub const TOP_LEVEL: BodyId = BodyId(0);
}

/// Names a statement or an expression that code within it may jump to the end of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExpressionKind {
    /// What was refused. A tree that has one is never compiled.
    Invalid,
    Constant(Value),
    Variable(VariableId),
    /// The instance of this class that the code runs within.
    This(ClassId),
    Field(ExpressionId, Box<FieldName>),
    Index {
        target: ExpressionId,
        key: ExpressionId,
    },
    /// `place` is a variable, a field or an index. With `gives_old`, as in `x++`, the result is what it held before.
    Assign {
        place: ExpressionId,
        value: ExpressionId,
        conversion: Conversion,
        gives_old: bool,
    },
    /// What the place of the innermost assignment holds: the `x` that `x += 1` reads.
    Current,
    Unary(Unary, ExpressionId),
    Binary(Operator, ExpressionId, ExpressionId),
    Compare(Comparison, ExpressionId, ExpressionId),
    /// `&&` or `||`: the first operand that equals `decisive` ends it.
    Logical {
        decisive: bool,
        operands: Vec<ExpressionId>,
    },
    Concatenate(Vec<ExpressionId>),
    /// Conditions with their values, and the value if none holds.
    Conditional(Vec<(ExpressionId, ExpressionId)>, ExpressionId),
    /// Statements that give a value by yielding to the label, as a `switch` expression does.
    Yielding(Label, BlockId),
    Convert(Primitive, Conversion, ExpressionId),
    /// Gives a function the methods of a script's interface. Other values pass unchanged.
    Adopt(ClassId, ExpressionId),
    /// A cast to a class. Without a test, nothing is checked.
    Cast(Option<Box<TypeTest>>, ExpressionId),
    NotNull(ExpressionId),
    InstanceOf(Box<TypeTest>, ExpressionId),
    /// Gives a pattern's variable its value, and is `true`.
    Bind(VariableId, ExpressionId),
    Call(Box<Call>),
    Lambda(BodyId),
    Reference(Box<Reference>),
    /// An object whose fields hold their defaults. `outer` is what stands before `.new`.
    Allocate {
        class: ClassId,
        outer: Option<ExpressionId>,
    },
    Record(ClassId, Vec<ExpressionId>),
    Array(ElementType, Vec<ExpressionId>),
    /// The element type and the length of each dimension, outermost first.
    SizedArray(Vec<(ElementType, ExpressionId)>),
    ClassObject(ClassId),
}

#[derive(Clone)]
pub struct FieldName {
    pub name: ArcStr,
    /// Which of the fields of this name it is, from the topmost class down. Without it, the lowest.
    pub occurrence: Option<usize>,
    /// Whether it is a field of `this` that is declared primitive, and so holds nothing else.
    pub is_exact: bool,
    pub span: Span,
}

#[derive(Clone)]
pub struct Call {
    pub callee: Callee,
    /// A method's receiver comes first.
    pub arguments: Vec<ExpressionId>,
    /// The library's member that the types say it runs.
    pub member: Option<&'static Member>,
    /// From the name to the closing parenthesis.
    pub site: Span,
}

#[derive(Clone)]
pub enum Callee {
    /// A named function, a static method, a constructor or a method of `super`. Unless types have chosen an overload,
    /// values do.
    Function(GroupId, Option<FunctionId>),
    Native(&'static Member),
    /// A method of the first argument.
    Method(MethodName),
    Value(ExpressionId),
}

#[derive(Clone, Default, PartialEq)]
pub struct MethodName {
    pub name: ArcStr,
    /// The script's overload that types have chosen. The receiver's class may override it.
    pub chosen: Option<FunctionId>,
    /// Whether types have chosen a method of the library's. A script's method that only overloads that must not run.
    pub is_of_library: bool,
    /// Whether a list's `remove` takes its argument as an element.
    pub removes_element: bool,
    /// Whether it is written as a script's method, as `Rule::and` is, which a function's own `and` must not hide.
    pub is_of_script: bool,
}

/// A function that is named and not written out. Each `counts` has a bit for each number of arguments that it takes.
#[derive(Clone)]
pub enum Reference {
    /// `twice`, or `Type::name` for a script's static method.
    Function(GroupId),
    /// `Type::name`: a static method that takes the arguments, or else a method of the first of them.
    Class {
        statics: Statics,
        method: MethodName,
        counts: u32,
    },
    /// `value::name`.
    Bound(ExpressionId, MethodName),
    Constructor {
        class: ClassId,
        counts: u32,
    },
}

#[derive(Clone)]
pub enum Statics {
    Native(Vec<&'static Member>),
    Script(GroupId),
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Expression(ExpressionId),
    Declare(VariableId, ExpressionId),
    Block(BlockId),
    If(Vec<(ExpressionId, BlockId)>, Option<BlockId>),
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    /// The first case that matches is entered, and runs on into the next unless it jumps.
    Switch(Vec<Case>),
    /// What a `Jump` or a `Yield` to the label goes to the end of.
    Labelled(Label, BlockId),
    /// `break` or `continue`.
    Jump(Label),
    Yield(Label, ExpressionId),
    Return(Option<ExpressionId>),
    Throw(ExpressionId),
    Try(Box<Try>),
    /// Closes the resource, however the block ends.
    Using(ExpressionId, BlockId),
    Synchronized(BlockId),
    /// Runs the class's static initializer, if it has one that has not started.
    Initialize(ClassId),
}

pub struct Loop {
    pub condition: Option<ExpressionId>,
    pub body: BlockId,
    pub updates: Vec<ExpressionId>,
    /// `false` for `do`.
    pub tests_first: bool,
}

pub struct ForEach {
    pub element: Parameter,
    pub iterable: ExpressionId,
    pub body: BlockId,
}

pub struct Case {
    /// Absent for a `default` that has no other label.
    pub condition: Option<ExpressionId>,
    pub is_default: bool,
    pub body: BlockId,
}

pub struct Try {
    pub body: BlockId,
    pub catches: Vec<Catch>,
    pub finally: Option<BlockId>,
}

pub struct Catch {
    pub tests: Vec<TypeTest>,
    pub variable: VariableId,
    pub body: BlockId,
}

/// The code of the top level, a lambda, a function, a method, a constructor or an initializer.
pub struct Body {
    pub kind: BodyKind,
    /// The body in whose text it stands.
    pub parent: Option<BodyId>,
    /// The overload that it defines.
    pub function: Option<FunctionId>,
    pub parameters: Vec<Parameter>,
    /// The element type of the last parameter, if that gathers any number of arguments.
    pub variadic: Option<ElementType>,
    pub statements: BlockId,
    /// What a lambda or a local function uses of the code around it.
    pub captures: Vec<Captured>,
    /// The variable through which a lambda calls itself.
    pub own_name: Option<VariableId>,
    /// The variables of its patterns, which outlive their expressions.
    pub bindings: Vec<VariableId>,
    /// What its own code and the library members that it names do.
    pub effects: Effects,
    pub span: Span,
}

impl Body {
    pub fn new(kind: BodyKind, parent: Option<BodyId>, statements: BlockId, span: Span) -> Body {
        let (function, parameters, variadic, captures, own_name, bindings, effects) = Default::default();
        Body { kind, parent, function, parameters, variadic, statements, captures, own_name, bindings, effects, span }
    }
}

/// This decides how a body reaches the variables around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BodyKind {
    /// It reaches none: the top-level code, a top-level function, a static method.
    #[default]
    Static,
    Lambda,
    LocalFunction(GroupId),
    /// It takes `this` before its parameters.
    Method(ClassId),
}

#[derive(Clone)]
pub struct Parameter {
    pub variable: VariableId,
    /// What is done to the value that it is given.
    pub conversion: Option<(Primitive, Conversion)>,
    /// Only the choice among overloads looks at this. For varargs it is the type of one element.
    pub declared: TypeTest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Captured {
    Variable(VariableId),
    This(ClassId),
}

#[derive(Clone, Default)]
pub struct Variable {
    pub name: ArcStr,
    /// Absent for one that no user has named.
    pub span: Option<Span>,
    pub ty: Type,
    /// Whether the type is written, and not inferred.
    pub is_typed: bool,
    pub origin: Origin,
    pub owner: BodyId,
    pub storage: Storage,
    /// Where a published or global variable is.
    pub global: Option<GlobalId>,
    /// What every value that it ever holds has been converted to.
    pub primitive: Option<Primitive>,
    /// Whether anything but its declaration gives it a value.
    pub is_assigned: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Local,
    TopLevel,
    Static(ClassId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// Never assigned: it stays where its value is, and is captured by copying.
    #[default]
    Plain,
    Register,
    /// Assigned and captured.
    Cell,
    /// `Plain` for the top-level code and its lambdas, with a copy in a global for all else.
    Published,
    Global,
}

impl Tree {
    /// What values of a primitive type are stored as in this dialect.
    pub fn stored(&self, primitive: types::Primitive) -> Primitive {
        match (primitive, self.dialect == Dialect::Java) {
            (types::Primitive::Boolean, _) => Primitive::Boolean,
            (types::Primitive::Byte, _) => Primitive::Byte,
            (types::Primitive::Short, _) => Primitive::Short,
            (types::Primitive::Char, _) => Primitive::Char,
            (types::Primitive::Int, _) => Primitive::Int,
            (types::Primitive::Long, true) => Primitive::JavaLong,
            (types::Primitive::Long, false) => Primitive::Long,
            (types::Primitive::Float, true) => Primitive::Float,
            (types::Primitive::Float | types::Primitive::Double, _) => Primitive::Double,
        }
    }

    /// Whether a body is the top-level code, or a lambda written directly in that.
    pub fn is_top_level(&self, mut body: BodyId) -> bool {
        while let (BodyKind::Lambda, Some(parent)) = (self[body].kind, self[body].parent) {
            body = parent;
        }
        body == BodyId::TOP_LEVEL
    }

    /// The global through which a body reaches a variable, if it does.
    pub fn global_for(&self, variable: VariableId, body: BodyId) -> Option<GlobalId> {
        let variable = &self[variable];
        variable.global.filter(|_| variable.storage == Storage::Global || !self.is_top_level(body))
    }

    /// The expression that a body does nothing but return.
    pub fn sole_result(&self, body: BodyId) -> Option<ExpressionId> {
        match self[self[body].statements][..] {
            [Statement { kind: StatementKind::Return(value), .. }] => value,
            _ => None,
        }
    }

    /// The type of the expression that the top-level code ends in.
    pub fn result_type(&self) -> Option<&Type> {
        match self[self[BodyId::TOP_LEVEL].statements].last()?.kind {
            StatementKind::Return(Some(value)) => Some(&self[value].ty),
            _ => None,
        }
    }

    /// The expression without the conversions and casts around it.
    pub fn unconverted(&self, mut id: ExpressionId) -> ExpressionId {
        while let ExpressionKind::Convert(_, _, inner)
        | ExpressionKind::Adopt(_, inner)
        | ExpressionKind::Cast(_, inner) = self[id].kind
        {
            id = inner;
        }
        id
    }

    /// The expressions directly within one, in the order in which they are evaluated. Statements and the bodies of
    /// lambdas are not entered.
    pub fn operands(&self, id: ExpressionId) -> Vec<ExpressionId> {
        use ExpressionKind::*;
        match &self[id].kind {
            Invalid | Constant(_) | Variable(_) | This(_) | Current | Lambda(_) | ClassObject(_) | Yielding(..) => {
                Vec::new()
            }
            Field(one, _) | Unary(_, one) | Convert(_, _, one) | Adopt(_, one) | Cast(_, one) => vec![*one],
            NotNull(one) | InstanceOf(_, one) | Bind(_, one) => vec![*one],
            Index { target: a, key: b } | Assign { place: a, value: b, .. } | Binary(_, a, b) | Compare(_, a, b) => {
                vec![*a, *b]
            }
            Logical { operands: all, .. } | Concatenate(all) | Record(_, all) | Array(_, all) => all.clone(),
            Conditional(arms, otherwise) => arms.iter().flat_map(|(a, b)| [*a, *b]).chain([*otherwise]).collect(),
            Call(call) => match call.callee {
                Callee::Value(callee) => [&[callee], &call.arguments[..]].concat(),
                _ => call.arguments.clone(),
            },
            Reference(reference) => match **reference {
                self::Reference::Bound(receiver, _) => vec![receiver],
                _ => Vec::new(),
            },
            Allocate { outer, .. } => Vec::from_iter(*outer),
            SizedArray(dimensions) => dimensions.iter().map(|(_, length)| *length).collect(),
        }
    }
}
