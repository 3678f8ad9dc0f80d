//! Rewrites a plan just before it runs, one named rule to a file. No script can tell that a rule has fired, except
//! for those that Java has too, which stay on when optimization is off.

mod count_from_size;
mod distinct_adjacent;
mod drop_sort;
mod elide_distinct;
mod elide_sorted;
mod fuse;
mod outline;
mod slice_source;
mod top_k;

pub use count_from_size::count_from_size;
pub use outline::{Batching, Handling, Line, Outline};

use crate::pipeline::{Flags, Goal, Op, Place, Plan, Source, Stage};

pub struct Rule {
    pub name: &'static str,
    /// Why the rewrite is right, in one line.
    pub reason: &'static str,
}

/// A rule that fired, and the call that it fired on.
#[derive(Clone, Copy)]
pub struct Firing {
    pub rule: &'static Rule,
    pub place: Place,
}

/// One pass of the rules over one plan.
pub struct Pass<'a> {
    /// What the terminal operation needs, if there is one yet.
    pub goal: Option<Goal>,
    pub enabled: bool,
    /// Where to list the rules that fire, if anyone is watching.
    pub fired: Option<&'a mut Vec<Firing>>,
}

impl Pass<'_> {
    /// Applies every rule but `count-from-size`, which replaces the whole run.
    #[inline]
    pub fn optimize(&mut self, plan: &mut Plan) {
        if plan.stages.iter().any(|stage| !stage.op.is_stateless()) {
            self.rewrite_stateful(plan);
        }
        if self.enabled && plan.stages.len() > 1 {
            fuse::apply(plan, self);
        }
    }

    fn rewrite_stateful(&mut self, plan: &mut Plan) {
        elide_sorted::apply(plan, self);
        elide_distinct::apply(plan, self);
        distinct_adjacent::apply(plan, self);
        if self.enabled {
            drop_sort::apply(plan, self);
            top_k::apply(plan, self);
            slice_source::apply(plan, self);
        }
    }

    fn fire(&mut self, rule: &'static Rule, place: Place) {
        if let Some(fired) = &mut self.fired {
            fired.push(Firing { rule, place });
        }
    }

    /// The flags that rules may start from. With optimization off, only a feed's own declaration is acted on: it may
    /// be false, and Java trusts it, so both modes must.
    fn trusted(&self, plan: &Plan) -> Flags {
        if self.enabled || matches!(plan.source, Source::Feed(_)) { plan.source_flags } else { Flags::NONE }
    }

    /// The trusted flags after `op`.
    fn trusted_after(&self, op: &Op, input: Flags) -> Flags {
        if self.enabled { op.flags(input) } else { op.flags(input).only(input) }
    }
}

/// Whether only inert stages stand in `stages`.
fn all_inert(stages: &[Stage]) -> bool {
    stages.iter().all(|stage| stage.op.is_inert())
}
