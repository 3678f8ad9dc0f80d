//! Turns a typed tree into bytecode, and links it into a program.
//!
//! The tree has settled what everything means and where each variable lives, so each body is compiled once. Types only
//! choose the instructions: those check their operands' tags, and do what the general ones do when a tag differs.

mod body;
mod calls;
mod conditions;
mod expressions;
mod functions;
mod keys;
mod link;
mod operators;
mod places;
mod script;
mod scripted;
mod session;
mod statements;
#[cfg(test)]
mod tests;
mod variables;

use std::sync::Arc;

pub use script::{Failure, Globals, Options, Script};
pub use session::Session;

use crate::analyze::Declarations;
use crate::analyze::tree::Tree;
use crate::source::Diagnostic;
use crate::vm::{Home, Origin};

struct Compiler<'a> {
    tree: &'a Tree,
    /// The same tree, for the routines to keep.
    origin: &'a Arc<Origin>,
    known: &'a Declarations,
    home: Home,
    is_session: bool,
    /// The routine that is being written.
    body: body::Body,
    /// A local function or class is used before a variable that it needs. Only the order of the code shows that.
    refusal: Option<Diagnostic>,
}
