//! One walk over the tree, which lists what the rules look at.

mod expressions;
mod statements;
mod walker;

use std::collections::{HashMap, HashSet};

use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Expression, Name, Script, Type};

pub fn survey<'a>(script: &'a Script, text: &'a str) -> Survey<'a> {
    let mut walker = walker::Walker::new(text);
    walker.script(script);
    walker.finish()
}

#[derive(Default)]
pub struct Survey<'a> {
    pub text: &'a str,
    /// Each comes after those inside it.
    pub sites: Vec<Site<'a>>,
    pub variables: Vec<Variable<'a>>,
    pub changes: Vec<Change>,
    /// The script's functions and methods, with their return types. They hide the library's.
    pub functions: HashMap<&'a str, Vec<Option<&'a Type>>>,
    pub types: HashSet<&'a str>,
    /// Where `break`, `return`, `yield` and the aborts stand.
    pub jumps: Offsets,
    /// Where `throw` and `System.exit` stand.
    pub aborts: Offsets,
}

impl Survey<'_> {
    /// The code at a span, if it is short enough to quote in a message.
    pub fn quote(&self, span: Span) -> &str {
        const LONGEST: usize = 60;
        let code = self.text.get(span.start as usize..span.end as usize);
        code.filter(|code| code.len() <= LONGEST && !code.contains(char::is_control)).unwrap_or("...")
    }
}

/// A name, call, chain, list or `new`.
pub struct Site<'a> {
    pub expression: &'a Expression,
    /// The variable that it is, or that its chain starts with.
    pub variable: Option<VariableId>,
    pub role: Role,
    pub context: Context,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Discarded,
    Initializes(VariableId),
    /// It is the variable on the left of an assignment.
    Assigned,
    /// It is the head of a chain.
    Receiver,
    /// A for-each loop runs over it.
    Iterated,
    /// It is compared with a number, as if it stood on the left.
    Compared {
        operator: BinaryOperator,
        number: i64,
        whole: Span,
    },
    /// It is passed, returned, stored or closed by a `try`.
    HandedOn,
}

/// Where code stands in the flow of control.
#[derive(Clone, Copy)]
pub struct Context {
    /// The innermost branch, loop or function. What stands directly in a region has run before anything later in it.
    pub region: Span,
    pub is_loop: bool,
    /// The innermost function or lambda.
    pub function: Span,
    /// Whether a `catch` is waiting for it.
    pub is_caught: bool,
    pub is_synchronized: bool,
}

pub type VariableId = usize;

pub struct Variable<'a> {
    pub name: &'a Name,
    pub declared_type: Option<&'a Type>,
    /// The function or lambda that declares it.
    pub function: Span,
    pub reads: usize,
    pub is_reassigned: bool,
    /// Whether code that the survey cannot follow may assign it.
    pub is_assigned_elsewhere: bool,
    /// Whether such code may read it, as a `try` does to close it.
    pub is_read_elsewhere: bool,
}

/// An update such as `n++`, `total[0] += x` or `box.sum = box.sum + x`, which writes the same place each time.
pub struct Change {
    pub variable: VariableId,
    pub span: Span,
    pub context: Context,
}

/// Places in the text, sorted once the walk is over.
#[derive(Default)]
pub struct Offsets(Vec<u32>);

impl Offsets {
    pub fn any_within(&self, span: Span) -> bool {
        self.0.get(self.0.partition_point(|&offset| offset < span.start)).is_some_and(|&offset| offset < span.end)
    }
}

pub fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
