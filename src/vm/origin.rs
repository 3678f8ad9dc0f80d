//! The typed tree that routines were compiled from. They keep it, since formulas are traced from it.

use foldhash::HashMap;

use crate::analyze::tree::{self, BodyKind, Captured, StatementKind, Tree};
use crate::analyze::{ClassId, Declarations, GlobalId, GroupId};

pub struct Origin {
    pub tree: Tree,
    captures: HashMap<GroupId, Vec<Captured>>,
    /// The globals that say whether the static initializers of the classes that it uses have run.
    states: HashMap<ClassId, GlobalId>,
}

impl Origin {
    pub fn new(tree: Tree, known: &Declarations) -> Origin {
        let captures = tree.bodies.iter().filter_map(|body| match body.kind {
            BodyKind::LocalFunction(group) => Some((group, body.captures.clone())),
            _ => None,
        });
        let read = tree
            .variables
            .iter()
            .filter_map(|it| if let tree::Origin::Static(class) = it.origin { Some(class) } else { None });
        let started = tree
            .blocks
            .iter()
            .flatten()
            .filter_map(|it| if let StatementKind::Initialize(class) = it.kind { Some(class) } else { None });
        let states = read.chain(started).filter_map(|class| Some((class, known.class(class).static_initializer?.0)));
        Origin { captures: captures.collect(), states: states.collect(), tree }
    }

    /// What each call of a local function hands to it.
    pub fn captures(&self, group: GroupId) -> &[Captured] {
        self.captures.get(&group).map_or(&[], Vec::as_slice)
    }

    pub fn state(&self, class: ClassId) -> Option<GlobalId> {
        self.states.get(&class).copied()
    }
}
