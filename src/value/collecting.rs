//! The part that values and runs play in collecting cycles.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Callable, Ctx, Value};
use crate::cycles::{self, Outcome, Traverse, Visitor, empty_by_default};
use crate::memory;

impl Value {
    /// Whether it could be part of a cycle, now or later.
    #[inline]
    fn may_be_cyclic(&self) -> bool {
        match self {
            Value::Array(array) => array.sequence().is_some(),
            Value::Record(record) => !record.fields().iter().all(Value::is_flat),
            other => !other.is_flat(),
        }
    }

    /// Tells the collector that it is being stored in a container that may be older than itself.
    #[inline]
    pub fn track(&self) {
        if !self.is_flat() {
            self.track_shared();
        }
    }

    /// A value for an object whose state takes in values in too many ways to track each, as an iterator's does.
    pub fn tracked(object: impl Into<Value>) -> Value {
        let value = object.into();
        value.track();
        value
    }

    /// [`Value::track`] for a container that takes in many values. It is the container that is remembered.
    #[inline]
    pub fn track_holder<T: Traverse + Send + Sync + 'static>(&self, container: &Arc<T>) {
        if !self.is_flat() && Arc::weak_count(container) == 0 && self.may_be_cyclic() {
            cycles::track(container);
        }
    }

    #[inline]
    fn is_flat(&self) -> bool {
        self.is_plain() || matches!(self, Value::Str(_))
    }

    #[inline(never)]
    fn track_shared(&self) {
        match self {
            Value::Object(object) => cycles::track(object),
            Value::Native(handle) => cycles::track(handle),
            Value::Function(function) => cycles::track(function),
            Value::Array(array) if self.may_be_cyclic() => cycles::track(array),
            Value::Record(record) if self.may_be_cyclic() => {
                // A cycle through a record goes on through something that it holds, so those stand in for it.
                let mut waiting = SmallVec::<[_; 4]>::from_elem(record, 1);
                while let Some(record) = waiting.pop() {
                    for field in if record.mark_tracked() { record.fields() } else { &[] } {
                        if let Value::Record(inner) = field { waiting.push(inner) } else { field.track() }
                    }
                }
            }
            _ => {}
        }
    }
}

impl Traverse for Value {
    #[inline]
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Value::Object(object) => visitor.visit(object),
            Value::Native(handle) => visitor.visit(handle),
            Value::Function(function) => visitor.visit(function),
            Value::Array(array) if self.may_be_cyclic() => visitor.visit(array),
            Value::Record(record) if self.may_be_cyclic() => visitor.visit(record),
            _ => {}
        }
    }
}

empty_by_default!([] Value);

impl Traverse for Callable {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self.value());
    }
}

impl Ctx {
    /// Collects if the run has grown enough since it last did, or is past its memory limit.
    #[inline]
    pub fn collect_cycles_if_due(&mut self) {
        let Some(collector) = &self.services.collector else { return };
        let held = self.budget.memory();
        // What waits to be closed is about to be freed.
        let is_due = collector.is_due(held) && (!memory::has_deferred() || collector.is_due(held / 2));
        if is_due || collector.has_candidates() && !self.budget.has_room(0) {
            self.collect_cycles();
        }
    }

    /// Collects now, and plans the next time. It takes a step for every few values that it looks at.
    #[cold]
    pub fn collect_cycles(&mut self) {
        const VALUES_PER_STEP: usize = 16;
        self.report();
        let before = self.budget.memory();
        let Some(outcome) = self.free_cycles() else { return };
        self.fuel -= (outcome.work / VALUES_PER_STEP) as i64;
        self.report();
        if let Some(collector) = self.services.collector.as_ref().filter(|_| !outcome.awaits_handlers) {
            collector.plan(before, self.budget.memory());
        }
        cycles::pay_for_unowned(before.saturating_sub(self.budget.memory()) / 16);
    }

    /// Frees the run's garbage cycles, unless it has been halted: the little time left is for close handlers.
    pub fn free_cycles(&self) -> Option<Outcome> {
        let collector = self.services.collector.as_deref().filter(|_| !self.budget.is_in_grace())?;
        cycles::report(Some(collector));
        Some(collector.collect(&|| self.budget.is_interrupted()))
    }
}
