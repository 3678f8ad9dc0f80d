//! Tracing a loop. A round is traced again and again until it is known which variables change from one to the next.

use std::collections::BTreeSet;

use super::Trace;
use super::flow::{Exits, Flow, Slot};
use crate::formula::{ALL, Loop, NONE, Term, Traced};

impl Trace<'_, '_> {
    /// `round` ends with the lanes that go round again. All lanes leave the loop by its exits.
    pub(super) fn repeat(&mut self, round: &dyn Fn(&mut Self) -> Traced<()>) -> Traced<()> {
        let Some(mut entry) = self.flow.clone() else { return Ok(()) };
        let mut carried = BTreeSet::new();
        loop {
            self.follow(Some(entry.clone()));
            let mut rounds = self.tracer.begin_loop();
            let mut first = Flow { mask: ALL, values: entry.values.clone() };
            for (_, value) in first.values.iter_mut().filter(|(slot, _)| carried.contains(*slot)) {
                if let Some(Term::Word(_, id)) = value {
                    *id = self.tracer.variable(&rounds, *id);
                }
            }
            let outer = (std::mem::replace(&mut self.entered, self.tracer.mask), std::mem::take(&mut self.exits));
            self.follow(Some(first.clone()));
            let traced = round(self);
            let (again, mut exits) = (self.flow.take(), std::mem::replace(&mut self.exits, outer.1));
            self.entered = outer.0;
            let Some(again) = again.filter(|_| traced.is_ok()) else {
                // It never goes round.
                self.tracer.cancel_loop(rounds);
                self.follow(Some(entry));
                return round(self)
                    .inspect(|()| _ = self.attempt(|_| Err::<(), _>("has a variable of no fixed type".into())));
            };
            if !settles(&mut entry, &first, &again, &mut carried) {
                self.tracer.cancel_loop(rounds);
                continue;
            }
            let mask = self.tracer.and(rounds.running, again.mask);
            for (slot, before) in &first.values {
                if let (Some(Term::Word(_, variable)), Some(Some(Term::Word(_, next)))) =
                    (before, again.values.get(slot))
                {
                    self.tracer.assign(&mut rounds, *variable, mask, *next);
                }
            }
            self.keep_results(&mut rounds, &entry, &mut exits);
            self.tracer.end_loop(rounds, mask);
            for (exit, flow) in exits {
                self.flow = Some(flow);
                self.jump(exit);
            }
            return Ok(());
        }
    }

    /// Puts what each lane has as it leaves in variables, which later rounds do not change.
    fn keep_results(&mut self, rounds: &mut Loop, entry: &Flow, exits: &mut Exits) {
        let is_only = exits.len() == 1;
        for exit in exits.values_mut() {
            let leaves = self.tracer.and(rounds.running, exit.mask);
            let mut keep = |id| {
                if self.tracer.outlives(id, rounds) {
                    return id;
                }
                let variable = self.tracer.variable(rounds, NONE);
                self.tracer.assign(rounds, variable, leaves, id);
                variable
            };
            // What the loop has declared is out of scope after it.
            exit.values.retain(|slot, _| {
                !matches!(slot, Slot::Held(_) | Slot::Position(_)) || entry.values.contains_key(slot)
            });
            for (slot, value) in &mut exit.values {
                match value {
                    Some(Term::Word(_, id)) => *id = keep(*id),
                    Some(term) if matches!(entry.values.get(slot), Some(Some(before)) if before.is(term)) => {}
                    _ => *value = None,
                }
            }
            exit.mask = if is_only { entry.mask } else { self.tracer.flag(rounds, leaves) };
        }
    }
}

/// Notes the words that a round has changed, and forgets the other values that it has. Says whether all were known.
fn settles(entry: &mut Flow, first: &Flow, again: &Flow, carried: &mut BTreeSet<Slot>) -> bool {
    let mut is_settled = true;
    for (slot, before) in &first.values {
        match (before, again.values.get(slot).and_then(Option::as_ref)) {
            (None, _) => {}
            (Some(before), Some(after)) if before.is(after) => {}
            (Some(Term::Word(word, _)), Some(Term::Word(same, _))) if word == same => {
                is_settled &= !carried.insert(*slot)
            }
            _ => {
                entry.values.insert(*slot, None);
                is_settled = false;
            }
        }
    }
    is_settled
}
