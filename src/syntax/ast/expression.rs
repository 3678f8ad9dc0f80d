//! Expressions.

use arcstr::ArcStr;

use super::{Block, Member, Name, Parameter, Pattern, Switch, Type};
use crate::source::Span;

/// Parentheses have no node of their own: they only widen the span of what they hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpressionKind {
    Literal(Literal),
    /// A variable, or the start of a class or package name: `java.util.List.of()` is a chain on the name `java`.
    Name(Name),
    /// `this`, or `Outer.this`.
    This(Option<Name>),
    /// `super`, or `Face.super`. Always the head of a chain.
    Super(Option<Name>),
    /// A type that could not be read as a name, before `::`: `int[]::new`, `ArrayList<String>::new`.
    Type(Box<Type>),
    /// `X.class`.
    ClassLiteral(Box<Type>),
    /// `f(1, 2)`, with no receiver.
    Call {
        name: Name,
        arguments: Vec<Expression>,
    },
    /// `head.a.b(c)[d]::e`. There is at least one link.
    Chain {
        head: Box<Expression>,
        links: Vec<Link>,
    },
    /// `-x`. A minus directly before a number is part of the literal instead.
    Unary {
        operator: UnaryOperator,
        operand: Box<Expression>,
    },
    /// `++x` or `--x`.
    PreStep {
        step: Step,
        target: Box<Expression>,
    },
    /// `a + b - c`: one or more operators of the same precedence, applied from the left.
    Binary {
        first: Box<Expression>,
        rest: Vec<Operation>,
    },
    InstanceOf {
        value: Box<Expression>,
        pattern: Box<Pattern>,
    },
    /// `a ? b : c ? d : e`. There is at least one arm.
    Conditional {
        arms: Vec<ConditionalArm>,
        otherwise: Box<Expression>,
    },
    /// `a = b`, or `a += b` with an operator. The target is a name, or a chain that ends in a field or an index.
    Assign {
        target: Box<Expression>,
        operator: Option<BinaryOperator>,
        value: Box<Expression>,
    },
    /// `(T) x`, or `(T & U) x` with more than one type.
    Cast {
        types: Vec<Type>,
        value: Box<Expression>,
    },
    Lambda(Box<Lambda>),
    Switch(Box<Switch>),
    New(Box<New>),
    /// `new int[2][3][]`. The type is that of the whole array, and there is at least one length.
    NewArray {
        array_type: Box<Type>,
        lengths: Vec<Expression>,
    },
    /// `new int[] {1, 2}`, or `{1, 2}` in a declaration or in another array.
    /// The type is that of the whole array, worked out for the bare forms too; it is absent for `var a = {1, 2}`.
    Array {
        array_type: Option<Box<Type>>,
        elements: Vec<Expression>,
    },
    /// `[1, 2, 3]`.
    List(Vec<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    /// Without `L`, though it may need 64 bits. As in Java, `0xFFFFFFFF` is -1 and `0xFFFFFFFFL` is not.
    Integer(i64),
    Long(i64),
    Double(f64),
    /// With `f`. It keeps all its digits, since `float` is `double` in the leat dialect.
    Float(f64),
    Char(char),
    /// A string or a text block, with its escapes and indentation worked out.
    String(ArcStr),
}

/// One step of a chain. Its span starts at the `.`, `[`, `(`, `::` or operator.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub kind: LinkKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LinkKind {
    /// `.name`
    Field(Name),
    /// `.name(arguments)`, or `.<T>name(arguments)`
    Call { name: Name, type_arguments: Vec<Type>, arguments: Vec<Expression> },
    /// `(arguments)` on a function value, as in the second call of `adder(1)(2)`
    Invoke(Vec<Expression>),
    /// `[index]`
    Index(Expression),
    /// `::name`; the name is `new` for a constructor
    MethodReference(Name),
    /// `.new Inner(arguments)`
    New(Box<New>),
    /// `++` or `--`
    PostStep(Step),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Increment,
    Decrement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Negate,
    Not,
    Complement,
}

/// An operator and its right operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    pub operator: BinaryOperator,
    pub operator_span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ConditionalArm {
    pub condition: Expression,
    pub value: Expression,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    pub parameters: Vec<Parameter>,
    pub body: LambdaBody,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LambdaBody {
    Expression(Expression),
    Block(Block),
}

/// `new T(arguments)`.
#[derive(Clone, Debug, PartialEq)]
pub struct New {
    pub class: Type,
    pub arguments: Vec<Expression>,
    /// The members of an anonymous class.
    pub body: Option<Vec<Member>>,
}
