//! Running on at full speed once a probe has seen all that it can show.
//!
//! The probes between the steps are taken out, which lets batches run. The probe still hears how many elements each
//! source gives, so that it can say what it missed and can stop a stream that has no end.

use super::batch::Pace;
use super::frame::Reading;
use super::machine::Machine;
use super::observer::Post;
use super::step::Action;
use super::{Event, Probe};
use crate::limits::Halt;
use crate::pipeline::{Feed, Source};
use crate::value::{Ctx, Result, Value};

/// How many more elements the probe's source may give. If there are none, the script is cancelled.
pub(super) fn allowance(probe: &dyn Probe) -> Result<u64> {
    Some(probe.allowance()).filter(|left| *left > 0).ok_or_else(|| Halt::Cancelled.into())
}

impl Machine {
    /// Takes out all probes, except those behind a barrier of the outermost stream that is still filling.
    #[cold]
    pub(super) fn remove_probes(&mut self, cx: &mut Ctx) {
        let Some(outermost) = self.frames.first() else { return };
        let inner = self.frames.get(1).map_or(self.steps.len(), |frame| frame.base);
        let is_barrier = |at: &usize| matches!(self.steps[*at].action, Action::Sort(_));
        let barrier = (outermost.entry..inner).find(is_barrier).unwrap_or(inner);
        for at in (outermost.entry..barrier).chain(inner..self.steps.len()) {
            let is_entry = self.frames.iter().any(|frame| frame.entry == at);
            match &mut self.steps[at].action {
                Action::Probe(_, post @ (Post::Start | Post::Count)) if is_entry => *post = Post::Count,
                action @ Action::Probe(..) => *action = Action::Pass,
                _ => {}
            }
        }
        self.frames.iter_mut().for_each(|frame| (frame.probe, frame.pace) = (None, Pace::default()));
        (cx.takes_notes, self.singles, self.attention) = (false, 0, true);
    }

    /// Reads a source whose probes are gone, and counts its elements in bulk where it can.
    #[cold]
    pub(super) fn read_unseen(&mut self, cx: &mut Ctx, source: &mut Source, reading: Reading) -> Result<bool> {
        let (at, place) = (reading.entry, self.steps[reading.entry].place);
        let probe = match (&self.steps[at].action, &*source) {
            // A feed that pushes cannot be paused, so the step counts each element.
            (_, Source::Feed(feed)) if feed.pushes() => None,
            (Action::Probe(probe, Post::Count), _) => Some(probe.clone()),
            _ => None,
        };
        let Some(probe) = probe else { return self.read(cx, source, reading) };
        let allowed = allowance(&*probe)?;
        let counter = std::mem::replace(&mut self.steps[at].action, Action::Pass);
        let (has_more, count) = if let Source::Feed(feed) = source {
            let pulled = |cx: &Ctx| cx.pulled + cx.budget.pulled();
            let (mut feed, before) = (Counted { feed: &mut **feed, given: 0, allowed }, pulled(cx));
            let has_more = self.read_counted(cx, &mut feed, reading);
            // A batch that a later stage stops is taken whole, though only some of it was pulled.
            (has_more, feed.given.min(pulled(cx) - before))
        } else {
            let size = |cx: &mut Ctx, source: &mut Source| source.size(cx).ok().flatten().unwrap_or(0);
            let before = size(cx, source);
            let has_more = self.read(cx, source, reading);
            (has_more, before.saturating_sub(size(cx, source)))
        };
        self.steps[at].action = counter;
        probe.record(cx, Event::Unseen(&place, count));
        has_more
    }

    /// Reads as [`Machine::read`] does, but pauses when the feed has given all that it may.
    fn read_counted(&mut self, cx: &mut Ctx, feed: &mut Counted, reading: Reading) -> Result<bool> {
        self.singles = self.offer_feed(cx, feed, reading)?;
        while !self.attention && feed.given < feed.allowed {
            let Some(element) = feed.next(cx)? else { return Ok(false) };
            self.pull(cx, reading, &element)?;
        }
        Ok(true)
    }
}

/// Counts what a feed gives. A step that counted would keep the stages after it out of batches.
struct Counted<'a> {
    feed: &'a mut dyn Feed,
    given: u64,
    allowed: u64,
}

impl Feed for Counted<'_> {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let element = self.feed.next(cx)?;
        self.given += u64::from(element.is_some());
        Ok(element)
    }

    fn preview(&mut self, cx: &mut Ctx, most: usize) -> Option<Source> {
        let has_room = self.allowed.saturating_sub(self.given) >= most as u64;
        if has_room { self.feed.preview(cx, most) } else { None }
    }

    fn pass(&mut self, count: usize) {
        self.given += count as u64;
        self.feed.pass(count);
    }
}
