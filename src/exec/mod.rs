//! Runs plans: pushed to a terminal operation, pulled by an iterator, or in chunks on several threads.

mod batch;
mod distinct;
mod events;
mod frame;
mod machine;
mod note;
mod observer;
mod parallel;
mod port;
mod prepare;
mod pull;
mod settings;
mod short;
mod sorting;
mod step;
mod unseen;
mod word_set;
mod word_sort;

pub use batch::{LEAST as FEWEST_BATCHED, unfold};
pub use frame::source_changed;
pub use note::{Duty, Note, note};
pub use observer::{Event, Observer, Probe};
pub use pull::Puller;
pub use settings::Settings;
pub use step::{as_element, blame};

use machine::Machine;
use prepare::Prepared;

use crate::pipeline::{Plan, Terminal};
use crate::value::{Ctx, Result, Value};

/// Runs a plan to its terminal operation's result.
#[inline]
pub fn run(cx: &mut Ctx, mut plan: Plan, terminal: Terminal) -> Result<Value> {
    if short::can_run(cx, &mut plan, &terminal) {
        return cx.nested(|cx| short::run(cx, &mut plan, &terminal));
    }
    run_by_machine(cx, plan, terminal)
}

fn run_by_machine(cx: &mut Ctx, plan: Plan, terminal: Terminal) -> Result<Value> {
    let lifecycle = plan.lifecycle.clone();
    let outcome = cx.nested(|cx| {
        let Prepared { mut plan, probe, count } = prepare::prepare(cx, plan, Some(&terminal))?;
        let outcome = match count {
            Some(count) => Ok(cx.dialect.long(i64::try_from(count).unwrap_or(i64::MAX))),
            None if lifecycle.is_parallel() && plan.source.events().is_none() && parallel::is_possible(cx) => {
                parallel::run(cx, plan, terminal, probe.as_ref())
            }
            None => run_in_sequence(cx, plan, terminal, probe.as_ref()),
        };
        if let Some(probe) = probe {
            probe.record(cx, Event::Ended(outcome.as_ref()));
        }
        outcome
    });
    lifecycle.complete(cx, outcome)
}

fn run_in_sequence(cx: &mut Ctx, plan: Plan, terminal: Terminal, probe: observer::Tap) -> Result<Value> {
    let mut machine = Machine::ending_in(cx, terminal, &plan)?;
    machine.run(cx, plan, probe)?;
    machine.into_sink().finish(cx)
}
