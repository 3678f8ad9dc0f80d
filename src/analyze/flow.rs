//! What is known at one point of a body: whether it can be reached, and which variables may have no value yet.

use smallvec::SmallVec;

use super::tree::VariableId;

/// Further variables without a first value are taken to have one.
const MOST_BLANKS: usize = 64;

#[derive(Clone, Default)]
pub struct Flow {
    pub is_dead: bool,
    blanks: SmallVec<[Blank; 2]>,
}

#[derive(Clone, Copy)]
struct Blank {
    variable: VariableId,
    may_be_assigned: bool,
    may_be_blank: bool,
}

impl Flow {
    pub fn dead() -> Flow {
        Flow { is_dead: true, blanks: SmallVec::new() }
    }

    pub fn declare_blank(&mut self, variable: VariableId) {
        self.blanks.retain(|it| it.may_be_blank);
        if self.blanks.len() < MOST_BLANKS {
            self.blanks.push(Blank { variable, may_be_assigned: false, may_be_blank: true });
        }
    }

    pub fn may_be_blank(&self, variable: VariableId) -> bool {
        !self.is_dead && self.blanks.iter().any(|it| it.variable == variable && it.may_be_blank)
    }

    pub fn is_first_assignment(&self, variable: VariableId) -> bool {
        self.is_dead
            || self.blanks.len() >= MOST_BLANKS
            || self.blanks.iter().any(|it| it.variable == variable && !it.may_be_assigned)
    }

    pub fn assign(&mut self, variable: VariableId) {
        for blank in self.blanks.iter_mut().filter(|it| it.variable == variable) {
            (blank.may_be_assigned, blank.may_be_blank) = (true, false);
        }
    }

    /// What is known where this path meets another.
    pub fn join(&mut self, other: Flow) {
        if self.is_dead {
            *self = other;
        } else if !other.is_dead {
            for blank in &mut self.blanks {
                blank.may_be_assigned |= other.blanks.iter().all(|it| it.variable != blank.variable);
            }
            for theirs in other.blanks {
                match self.blanks.iter_mut().find(|it| it.variable == theirs.variable) {
                    Some(own) => {
                        own.may_be_assigned |= theirs.may_be_assigned;
                        own.may_be_blank |= theirs.may_be_blank;
                    }
                    None => self.blanks.push(Blank { may_be_assigned: true, ..theirs }),
                }
            }
            self.blanks.retain(|it| it.may_be_blank);
            self.blanks.truncate(MOST_BLANKS);
        }
    }

    /// Goes on through a `finally` block, after which `last` holds.
    pub fn then(&mut self, last: &Flow) {
        self.is_dead |= last.is_dead;
        self.blanks.retain(|it| last.may_be_blank(it.variable));
    }
}
