//! Statements.

use super::{Expression, Function, Name, Type, TypeDeclaration, Variables};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// A lone `;`. Blocks and scripts leave these out.
    Empty,
    /// Any expression; the last statement of a script gives its value.
    Expression(Expression),
    Variables(Variables),
    /// A named function, at top level or in a block.
    Function(Box<Function>),
    Type(Box<TypeDeclaration>),
    Block(Block),
    /// `if (a) b; else if (c) d; else e;`. There is at least one arm.
    If {
        arms: Vec<IfArm>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Expression,
        body: Box<Statement>,
    },
    DoWhile {
        body: Box<Statement>,
        condition: Expression,
    },
    For(Box<For>),
    ForEach(Box<ForEach>),
    /// A `switch` where a statement starts. As the last statement of a script it may be meant as a value.
    Switch(Box<Switch>),
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(Option<Expression>),
    Yield(Expression),
    Throw(Expression),
    Try(Box<Try>),
    Labelled {
        label: Name,
        body: Box<Statement>,
    },
    Assert {
        condition: Expression,
        message: Option<Box<Expression>>,
    },
    Synchronized {
        lock: Expression,
        body: Block,
    },
    /// `this(arguments);`
    ThisCall(Vec<Expression>),
    /// `super(arguments);`
    SuperCall(Vec<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct IfArm {
    pub condition: Expression,
    pub body: Statement,
}

#[derive(Clone, Debug, PartialEq)]
pub struct For {
    /// One declaration, or any number of expression statements.
    pub initializers: Vec<Statement>,
    pub condition: Option<Expression>,
    pub updates: Vec<Expression>,
    pub body: Statement,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForEach {
    pub declared_type: Option<Type>,
    pub name: Name,
    pub iterable: Expression,
    pub body: Statement,
}

/// A `switch`, as a statement or as an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Switch {
    pub subject: Expression,
    pub cases: Vec<Case>,
}

/// `case a, b when guard -> ...`, or `case a: ...`. Stacked labels are cases with no statements.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub labels: Vec<CaseLabel>,
    pub guard: Option<Expression>,
    pub body: CaseBody,
    /// From `case` or `default` to the end of the last label.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CaseLabel {
    /// A constant, `null`, or the name of an enum constant.
    Constant(Expression),
    Pattern(Pattern),
    Default,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CaseBody {
    /// After `->`: an expression statement (the value, in a switch expression), a block or a `throw`.
    Arrow(Statement),
    /// After `:`. These fall through.
    Statements(Vec<Statement>),
}

/// `String s` or `Point(int x, _)`, after `instanceof` or `case`.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// Absent for `var x` and `_`, which match any component.
    pub tested_type: Option<Type>,
    pub binding: Option<Name>,
    /// Those of a record pattern.
    pub components: Option<Vec<Pattern>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

/// `var name = value` in a `try`, or a `value` alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub declared_type: Option<Type>,
    pub name: Option<Name>,
    pub value: Expression,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Catch {
    /// Empty for `catch (e)` and `catch (var e)`, which catch everything.
    pub types: Vec<Type>,
    pub name: Name,
    pub body: Block,
}
