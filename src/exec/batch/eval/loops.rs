//! Loops. As lanes leave, those still running are moved to the front and the batch is shortened, so that a few long
//! ones do not keep all the others going round.

use smallvec::SmallVec;

use super::lanes::Lanes;
use super::{Bounds, Registers};
use crate::value::Ctx;

/// A lane that the element machine would never reach may loop for ever. Past this, the batch fails.
const MOST_ROUNDS: usize = 1 << 15;
/// The same for all the lanes and loops of a batch together.
const MOST_WORK: usize = 1 << 24;
const POLL_INTERVAL: usize = 1 << 16;
/// A batch shorter than this costs as much as an empty one.
const SHORTEST: usize = 32;

/// What is needed to put the lanes back in order after a loop.
pub struct Running {
    len: usize,
    rounds: usize,
    /// Of each register that lives from round to round.
    bounds: SmallVec<[Bounds; 8]>,
    swaps: Vec<(u16, u16)>,
}

impl Registers {
    /// A variable's lanes are always stored, because those that have left keep their own values.
    pub(super) fn begin_variable(&mut self, variable: usize, first: usize) {
        let (file, out) = self.open();
        file.get(first).copy_to(out);
        self.keep(variable);
        self.columns[variable].bounds = Bounds::ANY;
    }

    pub(super) fn enter_loop(&self, shared: &[usize]) -> Running {
        let bounds = shared.iter().map(|register| self.bounds(*register)).collect();
        Running { len: self.len, rounds: 0, bounds, swaps: Vec::new() }
    }

    pub(super) fn carry(&mut self, variable: usize, next: usize) {
        let len = self.len;
        if let Ok([variable, next]) = self.columns.get_disjoint_mut([variable, next]) {
            let words = next.bounds.only().map_or(Lanes::Each(&next.words.0[..len]), Lanes::Same);
            words.copy_to(&mut variable.words.0[..len]);
            variable.bounds = next.bounds;
        }
    }

    /// Whether there is another round.
    pub(super) fn repeat(
        &mut self,
        running: &mut Running,
        shared: &[usize],
        mask: usize,
        cx: &mut Ctx,
    ) -> Option<bool> {
        let (count, before) = (self.count(mask), self.rounds);
        (running.rounds, self.rounds) = (running.rounds + 1, before + count);
        let polls = self.rounds / POLL_INTERVAL != before / POLL_INTERVAL;
        if running.rounds > MOST_ROUNDS || self.rounds > MOST_WORK || polls && cx.poll().is_err() {
            return None;
        }
        if let Lanes::Each(lanes) = self.get(mask)
            && (1..=lanes.len() / 2).contains(&count)
            && lanes.len() >= SHORTEST
        {
            // A whole number of vectors is faster than fewer lanes.
            let (done, len) = (running.swaps.len(), count.next_multiple_of(SHORTEST / 2));
            let idle = (0..len).filter(|lane| lanes[*lane] == 0);
            let stranded = (len..lanes.len()).filter(|lane| lanes[*lane] != 0);
            running.swaps.extend(idle.zip(stranded).map(|(front, back)| (front as u16, back as u16)));
            self.swap_lanes(shared, &running.bounds, running.swaps[done..].iter());
            self.len = len;
        }
        Some(count > 0)
    }

    pub(super) fn leave_loop(&mut self, running: Running, shared: &[usize]) {
        self.swap_lanes(shared, &running.bounds, running.swaps.iter().rev());
        self.len = running.len;
        for (register, bounds) in shared.iter().zip(running.bounds) {
            self.columns[*register].bounds = bounds;
        }
    }

    fn swap_lanes<'a>(
        &mut self,
        shared: &[usize],
        bounds: &[Bounds],
        swaps: impl Iterator<Item = &'a (u16, u16)> + Clone,
    ) {
        for (register, _) in shared.iter().zip(bounds).filter(|(_, bounds)| bounds.only().is_none()) {
            let column = &mut self.columns[*register];
            swaps.clone().for_each(|(front, back)| column.words.0.swap(usize::from(*front), usize::from(*back)));
        }
    }
}
