//! Turns a typed tree into bytecode, and links it into a program.
//!
//! The tree has settled what everything means and where each variable lives, so nothing is compiled by trial. Types only
//! choose the instructions: those check their operands' tags, and do what the general ones do when a tag differs.

mod body;
mod calls;
mod chains;
mod conditions;
mod expressions;
mod functions;
mod inline;
mod keys;
mod link;
mod loops;
mod operators;
mod places;
mod script;
mod scripted;
mod session;
mod statements;
mod survey;
#[cfg(test)]
mod tests;
mod variables;

use std::sync::Arc;

use foldhash::HashMap;

pub use script::{Failure, Globals, Options, Script};
pub use session::Session;

use crate::analyze::tree::{BodyId, Tree};
use crate::analyze::{Declarations, FunctionId};
use crate::limits::{Budget, Halt};
use crate::source::Diagnostic;
use crate::vm::{Home, Origin, Routine};

struct Compiler<'a> {
    tree: &'a Tree,
    /// The same tree, for the routines to keep.
    origin: &'a Arc<Origin>,
    known: &'a Declarations,
    home: Home,
    is_session: bool,
    budget: Option<&'a Arc<Budget>>,
    /// Counts the statements so far, to look at the budget now and then.
    work: usize,
    halt: Option<Halt>,
    /// The bodies of the functions that this tree defines.
    bodies: HashMap<FunctionId, BodyId>,
    /// The lambdas that have been compiled. One within a fused chain is asked for twice.
    lambdas: HashMap<BodyId, Arc<Routine>>,
    /// The routine that is being written.
    body: body::Body,
    /// A local function or class is used before a variable that it needs. Only the order of the code shows that.
    refusal: Option<Diagnostic>,
}

impl Compiler<'_> {
    /// Counts a statement, and says whether a limit has ended the compilation.
    fn is_halted(&mut self) -> bool {
        const BETWEEN_LOOKS: usize = 256;
        self.work += 1;
        if self.halt.is_none() && self.work.is_multiple_of(BETWEEN_LOOKS) {
            self.halt = self.budget.and_then(|budget| budget.check().err());
        }
        self.halt.is_some()
    }
}
