//! Loops. All lanes go round together, and one that has left keeps its variables as they were.

use super::{ALL, Id, NONE, Op, Tracer};

/// A loop that is being traced.
pub struct Loop {
    /// The mask of the lanes that are in the current round.
    pub running: Id,
    start: Id,
    outer: Option<Id>,
    outer_mask: Id,
    visible: usize,
    carried: Vec<[Id; 2]>,
}

impl Tracer<'_> {
    /// Opens a loop for the current lanes.
    pub fn begin_loop(&mut self) -> Loop {
        let start = self.unique(Op::Loop, &[]);
        let running = self.unique(Op::Variable(start), &[self.mask]);
        let (outer, outer_mask) = (self.within.replace(start), std::mem::replace(&mut self.mask, running));
        Loop { running, start, outer, outer_mask, visible: self.visible.len(), carried: Vec::new() }
    }

    /// A variable whose first value was computed before the loop. Only variables can be read after it.
    pub fn variable(&mut self, of: &Loop, first: Id) -> Id {
        self.unique(Op::Variable(of.start), &[first])
    }

    /// Gives a variable, in the lanes of `mask`, a new value at the end of the round.
    pub fn assign(&mut self, of: &mut Loop, variable: Id, mask: Id, value: Id) {
        if value != variable {
            of.carried.push([variable, self.unique(Op::Select, &[mask, value, variable])]);
        }
    }

    /// A variable that gathers the lanes of `mask` from all rounds.
    pub fn flag(&mut self, of: &mut Loop, mask: Id) -> Id {
        let flag = self.variable(of, NONE);
        self.assign(of, flag, mask, ALL);
        flag
    }

    /// Closes a loop, which goes on for the lanes of `again`.
    pub fn end_loop(&mut self, ended: Loop, again: Id) {
        // The mask comes first, because it may be another variable as it is.
        for carried in std::iter::once(&[ended.running, again]).chain(&ended.carried) {
            self.unique(Op::Carry, carried);
        }
        self.unique(Op::Repeat(ended.start), &[ended.running]);
        self.leave(&ended);
    }

    /// Forgets a loop and all that was traced in it.
    pub fn cancel_loop(&mut self, cancelled: Loop) {
        self.formula.nodes.truncate(cancelled.start);
        self.leave(&cancelled);
    }

    fn leave(&mut self, left: &Loop) {
        self.visible.truncate(left.visible);
        (self.within, self.mask) = (left.outer, left.outer_mask);
    }

    /// Whether a node keeps its value after the loop.
    pub fn outlives(&self, id: Id, of: &Loop) -> bool {
        id < of.start || id != of.running && self.formula.nodes[id].op == Op::Variable(of.start)
    }
}
