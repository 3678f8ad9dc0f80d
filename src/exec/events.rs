//! Reading a source of events: the stream goes on while that is quiet, and past an element that fails.

use super::frame::{FrameKind, Reading};
use super::machine::{Machine, Sink};
use super::step::Action;
use crate::pipeline::{EventFeed, Flags, Place, Plan, Source};
use crate::value::{Ctx, Error, Result};

impl Machine {
    /// As [`Machine::read`].
    pub(super) fn read_events(&mut self, cx: &mut Ctx, feed: &mut dyn EventFeed, reading: Reading) -> Result<bool> {
        while !self.attention {
            let is_busy = self.busy_steps(reading.entry).next().is_some();
            match (!is_busy || feed.is_ready(cx)).then(|| feed.next(cx)).transpose()? {
                Some(Some(element)) => self.pull(cx, reading, &element)?,
                _ if is_busy => self.pass_on(cx, reading.entry)?,
                _ => {
                    feed.end();
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The gatherers on the way from `at` to the sink that are at work.
    fn busy_steps(&self, at: usize) -> impl Iterator<Item = usize> {
        let is_busy = |at: &usize| matches!(&self.steps[*at].action, Action::Gather(Some(it), _) if it.is_busy());
        self.positions_from(at).filter(is_busy)
    }

    /// Lets them push what they have finished, and if they are still at work waits a moment.
    fn pass_on(&mut self, cx: &mut Ctx, entry: usize) -> Result<()> {
        for at in self.busy_steps(entry).collect::<Vec<_>>() {
            if let Some(held) = self.gather(cx, at, |cx, gathering| gathering.pass_on(cx))?
                && !matches!(&held, Source::Items(items, _) if items.is_empty())
            {
                return self.enter(cx, Plan::new(Place::RELAY, held, Flags::ORDERED), None, at + 1, FrameKind::Part);
            }
        }
        let has_work = !self.is_wanted_elsewhere() && self.busy_steps(entry).next().is_some();
        // A gatherer's call asks an iterator's machine to look up, even if it has pushed nothing.
        self.attention = self.is_wanted_elsewhere();
        if has_work { cx.pause() } else { Ok(()) }
    }

    /// Leaves the frames above `depth` after a failure, unless one of them reads events and skips the element.
    #[cold]
    pub(super) fn fail(&mut self, cx: &mut Ctx, depth: usize, failure: Error) -> Result<()> {
        let reader = (depth..self.frames.len()).rev().find(|at| self.frames[*at].source.events().is_some());
        let Some(reader) = reader else { return self.unwind(cx, depth, Err(failure)) };
        let Err(failure) = self.unwind(cx, reader + 1, Err(failure)) else { return Ok(()) };
        let skipped = match self.frames[reader].source.events() {
            Some(feed) if failure.exception().is_some() => feed.skip_failure(cx, failure),
            _ => Err(failure),
        };
        skipped.or_else(|failure| self.unwind(cx, depth, Err(failure)))
    }

    fn is_wanted_elsewhere(&self) -> bool {
        self.stops > 0 || matches!(&self.sink, Sink::Queue(queue, _) if !queue.is_empty())
    }
}
