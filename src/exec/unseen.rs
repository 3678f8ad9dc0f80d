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
use crate::pipeline::Source;
use crate::value::{Ctx, Result};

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
        let allowed = allowance(&*probe)?.min(i64::MAX as u64);
        let size = |cx: &mut Ctx, source: &mut Source| source.is_indexed().then(|| source.size(cx).ok()?).flatten();
        let pulled = |cx: &Ctx| cx.pulled + cx.budget.pulled();
        let (before, pulled_before) = (size(cx, source), pulled(cx));
        // For a feed, a limit both counts the elements and pauses the reading in time.
        let stand_in = if before.is_some() { Action::Pass } else { Action::Limit(allowed) };
        let counter = std::mem::replace(&mut self.steps[at].action, stand_in);
        let has_more = self.read(cx, source, reading);
        let count = match std::mem::replace(&mut self.steps[at].action, counter) {
            // A batch that a later stage stops has passed the limit whole, though only some of it was pulled.
            Action::Limit(left) => (allowed - left).min(pulled(cx) - pulled_before),
            _ => before.unwrap_or(0).saturating_sub(size(cx, source).unwrap_or(0)),
        };
        self.stops -= usize::from(std::mem::take(&mut self.steps[at].stopped));
        probe.record(cx, Event::Unseen(&place, count));
        has_more
    }
}
