//! Turns a syntax tree into bytecode.
//!
//! Where a variable lives depends on code that comes after its declaration: whether it is assigned, captured or used by
//! a named function. The compiler has no separate analysis for that. It compiles with the [`facts`] it has, notes
//! new ones on the way, and starts again if any of them would have changed the code. Two passes are usual.

mod body;
mod classes;
mod declarations;
mod expressions;
mod facts;
mod functions;
mod names;
mod script;
mod scripted;
mod session;
mod statements;
#[cfg(test)]
mod tests;
mod top_level;
mod types;
mod unsupported;
mod variables;

pub use names::UNPREFIXED;
pub use script::{Environment, Options, Script};
pub use session::Session;

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Name;
use crate::syntax::with_stack;
use crate::vm::Home;

type Result<T> = std::result::Result<T, Diagnostic>;

/// The state of one pass over a script.
struct Compiler<'a> {
    environment: &'a Environment,
    home: Home,
    exposure: facts::Exposure,
    facts: &'a mut facts::Facts,
    known: declarations::Declarations,
    /// The routine that is being written.
    body: body::Body,
    /// How many routines have been started, which gives each a number that is the same in every pass.
    bodies: usize,
    /// The interface that each of the lambdas ahead, by its place, is known to implement.
    expected: foldhash::HashMap<Span, types::Declared>,
}

fn error(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(message).label(span, label)
}

/// The error for a call that fits none of `members`, given by name and signature.
fn no_such_call(owner: &str, name: &Name, count: usize, members: &[(&str, String)]) -> Diagnostic {
    let (message, help) = crate::vm::missing::explain_call(owner, &name.text, count, members);
    Diagnostic { help, ..error(message, name.span, "called here") }
}
