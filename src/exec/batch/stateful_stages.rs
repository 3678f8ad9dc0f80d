//! The stateful stages on batches. Each narrows a mask, and what it does to its step can be taken back.

use super::eval::{Heap, Lanes};
use crate::exec::machine::Machine;
use crate::exec::step::{Action, Step};
use crate::exec::word_set::WordSet;
use crate::value::{Ctx, Value, Word};
use crate::vector::{count, fill, zip_each};

/// What the stateful stages have done in one batch.
#[derive(Default)]
pub struct StatefulStages {
    changes: Vec<(usize, Change)>,
}

enum Change {
    /// What a `skip` or a `limit` had left before.
    Count(u64),
    /// It wants no more after this many lanes.
    Stop(usize),
    /// A `dropWhile` is over.
    Open,
    /// A `distinct` has seen these for the first time.
    Seen(Word, Vec<i64>),
    /// What a `distinct` on sorted elements had seen last.
    Last(Option<(Word, i64)>),
    /// A `distinct` has seen these for the first time, and this is what it had seen last.
    SeenObjects(Vec<Value>, Option<(Word, i64)>, Option<Value>),
}

impl StatefulStages {
    /// Clears the lanes of `mask` that the step `at` drops.
    pub fn apply(&mut self, steps: &mut [Step], at: usize, word: Word, subject: Lanes, mask: &mut [i64]) -> Option<()> {
        let first_false = |mask: &[i64]| (0..mask.len()).find(|lane| mask[*lane] & !subject.at(*lane) != 0);
        let mut note = |change| self.changes.push((at, change));
        match &mut steps.get_mut(at)?.action {
            Action::Skip(0) => {}
            Action::Skip(left) => {
                note(Change::Count(*left));
                let end = take(left, mask);
                mask[..end].fill(0);
            }
            Action::Limit(left) => {
                note(Change::Count(*left));
                let end = take(left, mask);
                mask[end..].fill(0);
                if *left == 0 {
                    note(Change::Stop(end));
                }
            }
            Action::TakeWhile(_) => {
                if let Some(lane) = first_false(mask) {
                    mask[lane..].fill(0);
                    note(Change::Stop(lane + 1));
                }
            }
            Action::DropWhile(_) => {
                let lane = first_false(mask).inspect(|_| note(Change::Open)).unwrap_or(mask.len());
                mask[..lane].fill(0);
            }
            Action::Distinct(seen) if seen.is_sorted => {
                note(Change::Last(seen.last_word));
                drop_repeats(&mut seen.last_word, word, subject, mask);
            }
            Action::Distinct(seen) => {
                let added = match (word, subject) {
                    (Word::Int | Word::Long, Lanes::Each(ints)) => {
                        let known = seen.words(word).count_known(ints);
                        fill(&mut mask[..known], 0);
                        drop_seen(seen.words(word), ints[known..].iter().copied(), &mut mask[known..])
                    }
                    _ => {
                        drop_seen(seen.words(word), (0..).map(|lane| word.key(subject.at(lane))).take(mask.len()), mask)
                    }
                };
                note(Change::Seen(word, added));
            }
            _ => return None,
        }
        Some(())
    }

    /// Clears the lanes of `mask` whose objects the `distinct` at the step `at` has seen.
    pub fn drop_seen_objects(
        &mut self,
        cx: &mut Ctx,
        steps: &mut [Step],
        at: usize,
        heap: &mut Heap,
        handles: Lanes,
        mask: &mut [i64],
    ) -> Option<()> {
        let Action::Distinct(seen) = &mut steps.get_mut(at)?.action else { return None };
        let (mut added, last_word, last) = (Vec::new(), seen.last_word, seen.last.clone());
        let outcome = mask.iter_mut().enumerate().filter(|(_, passes)| **passes != 0).try_for_each(|(lane, passes)| {
            match seen.insert_without_effects(cx, heap.get(handles.at(lane)))? {
                Some(new) => {
                    heap.replace(handles.at(lane), &new);
                    added.push(new);
                }
                None => *passes = 0,
            }
            Some(())
        });
        self.changes.push((at, Change::SeenObjects(added, last_word, last)));
        outcome
    }

    pub fn undo(self, cx: &mut Ctx, steps: &mut [Step]) {
        for (at, change) in self.changes {
            match (&mut steps[at].action, change) {
                (Action::Skip(left) | Action::Limit(left), Change::Count(before)) => *left = before,
                (Action::Distinct(seen), Change::Last(before)) => seen.last_word = before,
                (Action::Distinct(seen), Change::Seen(word, added)) => {
                    added.into_iter().for_each(|key| seen.words(word).remove(key));
                }
                (Action::Distinct(seen), Change::SeenObjects(added, last_word, last)) => {
                    added.iter().for_each(|element| seen.remove(cx, element));
                    (seen.last_word, seen.last) = (last_word, last);
                }
                _ => {}
            }
        }
    }

    /// If the route has changed by it, gives how many of the batch's `len` lanes were needed.
    pub fn commit(self, machine: &mut Machine, len: usize) -> Option<usize> {
        let ends = self.changes.into_iter().filter_map(|(at, change)| match change {
            Change::Stop(needed) => {
                machine.stop(at);
                Some(needed)
            }
            Change::Open => {
                machine.steps[at].action = Action::Pass;
                Some(len)
            }
            _ => None,
        });
        ends.min()
    }
}

/// Counts lanes of the mask off `left`. Gives the end of the last one counted, or of the mask if that runs out first.
fn take(left: &mut u64, mask: &[i64]) -> usize {
    let passing = count(mask) as u64;
    if passing < *left {
        *left -= passing;
        return mask.len();
    }
    let mut ends = (0..mask.len()).filter(|lane| mask[*lane] != 0).map(|lane| lane + 1);
    std::mem::take(left).checked_sub(1).and_then(|last| ends.nth(last as usize)).unwrap_or(0)
}

/// Gives the keys that are new.
#[inline(never)]
fn drop_seen(set: &mut WordSet, keys: impl Iterator<Item = i64>, mask: &mut [i64]) -> Vec<i64> {
    let mut added = Vec::new();
    for (key, passes) in keys.zip(mask).filter(|(_, passes)| **passes != 0) {
        if set.insert(key) { added.push(key) } else { *passes = 0 }
    }
    added
}

fn drop_repeats(last: &mut Option<(Word, i64)>, word: Word, subject: Lanes, mask: &mut [i64]) {
    let Some(first) = mask.iter().position(|passes| *passes != 0) else { return };
    let mut previous = word.key(subject.at(first));
    mask[first] = -i64::from(*last != Some((word, previous)));
    if let (Word::Int | Word::Long, Lanes::Each(ints), 0) = (word, subject, first)
        && count(&mask[1..]) == mask.len() - 1
    {
        zip_each(&mut mask[1..], &ints[1..], ints, |int, before| -i64::from(int != before));
        *last = ints.last().map(|int| (word, *int));
        return;
    }
    for (lane, passes) in mask.iter_mut().enumerate().skip(first + 1) {
        let key = if *passes != 0 { word.key(subject.at(lane)) } else { previous };
        *passes = -i64::from(key != std::mem::replace(&mut previous, key));
    }
    *last = Some((word, previous));
}
