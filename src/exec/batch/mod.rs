//! Runs the steps of a machine on many elements at once, where no script can tell. `docs/batches.md` has the rules.
//!
//! The steps from a source to a sink or a sort are a [`route`]. Its functions are traced into one formula, which is
//! compiled to a [`program`] and kept as a [`kernel`]. A batch changes nothing until all of it has succeeded, so one
//! that fails is simply left to the element machine.

mod deliver;
mod eval;
mod expand;
mod explain;
mod feeds;
mod kernel;
mod program;
mod route;
mod run;
mod source;
mod stateful_stages;

pub use explain::explain;
pub use feeds::unfold;

use super::Settings;
use super::frame::Reading;
use super::machine::{Machine, Sink};
use crate::pipeline::{Op, Plan, Source};
use crate::value::{Ctx, Result};

/// Fewer elements than this do not repay the search for a kernel.
pub const LEAST: u64 = 16;
/// How many elements a stream that may stop early reads one at a time, before its first batch.
const SINGLES_FIRST: u64 = 6;
/// The length of its first batch. Each one after it is twice as long as the last.
const FIRST_OF_SEARCH: usize = 64;

/// When a source is next offered to the batch path.
#[derive(Clone, Copy, Default)]
pub struct Pace {
    /// Once no more than this many elements are left.
    resume_at: Option<u64>,
    /// How often in a row that came to nothing.
    failures: u32,
}

/// Whether any stream of this plan could be long enough.
#[inline]
pub fn may_apply(plan: &Plan) -> bool {
    let multiplies = |op: &Op| matches!(op, Op::FlatMap(..) | Op::Sorted(_) | Op::TopK(..));
    source::left(&plan.source) >= LEAST
        || matches!(plan.source, Source::Concat(_) | Source::Feed(_))
        || plan.stages.iter().any(|stage| multiplies(&stage.op))
}

impl Machine {
    /// Reads as much of the top frame's source in batches as it can. Gives how many elements to read singly then.
    #[inline]
    pub(in crate::exec) fn read_batches(&mut self, cx: &mut Ctx, source: &mut Source, reading: Reading) -> Result<u64> {
        match (source::left(source), source) {
            (_, Source::Feed(feed)) => self.offer_feed(cx, &mut **feed, reading),
            (..LEAST, _) => Ok(u64::MAX),
            (left, source) => self.offer(cx, source, reading, left),
        }
    }

    fn may_batch(&self, cx: &Ctx) -> bool {
        // An iterator's reader runs between any two elements.
        let is_pulled = matches!(self.sink, Sink::Queue(..));
        !is_pulled && self.frames.last().is_some_and(|frame| frame.probe.is_none()) && Settings::optimizes(cx)
    }

    fn offer(&mut self, cx: &mut Ctx, source: &mut Source, reading: Reading, left: u64) -> Result<u64> {
        let top = self.frames.len() - 1;
        let frame = &mut self.frames[top];
        let resume_at = *frame.pace.resume_at.get_or_insert(if self.may_stop { left - SINGLES_FIRST } else { left });
        if left > resume_at {
            return Ok(left - resume_at);
        }
        if !self.may_batch(cx) {
            self.frames[top].pace.resume_at = Some(0);
            return Ok(u64::MAX);
        }
        let singles = self.run_batches(cx, source, reading, true)?;
        let (pace, still_left) = (&mut self.frames[top].pace, source::left(source));
        pace.failures = if left - still_left > singles { 0 } else { pace.failures + 1 };
        let singles = singles.max(1) << pace.failures.saturating_sub(1).min(32);
        pace.resume_at = Some(still_left.saturating_sub(singles));
        Ok(singles)
    }
}
