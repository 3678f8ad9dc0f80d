//! What earlier passes have learnt about how variables are used.

use foldhash::HashMap;

use super::declarations::{Origin, VariableId};
use crate::vm::bytecode::Index;

#[derive(Clone, Default)]
pub struct Facts {
    uses: HashMap<VariableId, Uses>,
    captures: HashMap<Captor, Vec<VariableId>>,
    /// For each routine, how many variables its patterns bind.
    bindings: HashMap<usize, u32>,
    /// Whether this pass has written code that a later fact made wrong.
    pub is_stale: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub is_assigned: bool,
    pub is_captured: bool,
    /// Whether a named function or a class uses it. Only for a top-level variable.
    pub is_shared: bool,
}

/// Something that captures variables, and may be used before or within its own body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Captor {
    Function(Index),
    Class(Index),
}

/// Who else sees the top-level variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exposure {
    Private,
    /// The host reads them after the run.
    Kept,
    /// Later inputs read and assign them.
    Session,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// Never assigned: it stays where its value is, and is captured by copying.
    Plain,
    Register,
    /// Assigned and captured.
    Cell,
    /// `Plain` for the top-level code and its lambdas, with a copy in a global for all else.
    Published,
    Global,
}

impl Facts {
    pub fn storage(&self, variable: VariableId, origin: Origin, exposure: Exposure) -> Storage {
        let Uses { is_assigned, is_captured, is_shared } = self.uses.get(&variable).copied().unwrap_or_default();
        let is_shared = is_shared || exposure == Exposure::Kept;
        match origin {
            Origin::Static(_) => Storage::Global,
            Origin::TopLevel if exposure == Exposure::Session => Storage::Global,
            Origin::TopLevel if is_assigned && (is_captured || is_shared) => Storage::Global,
            Origin::TopLevel if is_shared => Storage::Published,
            _ if is_assigned && is_captured => Storage::Cell,
            _ if is_assigned => Storage::Register,
            _ => Storage::Plain,
        }
    }

    pub fn uses(&mut self, variable: VariableId) -> &mut Uses {
        self.uses.entry(variable).or_default()
    }

    pub fn captures(&self, captor: Captor) -> &[VariableId] {
        self.captures.get(&captor).map_or(&[], Vec::as_slice)
    }

    /// The position of a variable among those that `captor` captures.
    pub fn capture(&mut self, captor: Captor, variable: VariableId) -> u32 {
        let captures = self.captures.entry(captor).or_default();
        let position = captures.iter().position(|known| *known == variable).unwrap_or_else(|| {
            self.is_stale = true;
            captures.push(variable);
            captures.len() - 1
        });
        position as u32
    }

    pub fn bindings(&self, routine: usize) -> u32 {
        self.bindings.get(&routine).copied().unwrap_or(0)
    }

    pub fn need_bindings(&mut self, routine: usize, count: u32) {
        if count > self.bindings(routine) {
            self.bindings.insert(routine, count);
            self.is_stale = true;
        }
    }

    /// Keeps only what a later input of the session needs.
    pub fn end_input(&mut self) {
        self.uses.clear();
        self.bindings.clear();
    }
}
