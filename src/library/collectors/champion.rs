//! Choosing the least or the greatest element from batches, whose keys have been taken already.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::pipeline::{Batch, Column, Intake, Need, Use};
use crate::value::{Borrowed, Callable, Ctx, Effects, Order, Value, Word};

/// The keys of the best element so far.
#[derive(Clone, Default)]
pub struct Champion {
    /// Empty, or one for each key of the order that has an extractor. They hold no other value.
    keys: SmallVec<[Value; 2]>,
    /// The stretch of batches in which they were taken. Script code may have changed them since.
    stretch: u64,
    bar: Option<Bar>,
}

/// What a lane's first key must reach for the lane to have a chance.
#[derive(Clone, Copy)]
struct Bar {
    key: i64,
    /// All ones if the least key wins. Flipping the bits of every key turns that into a search for the greatest.
    flip: i64,
}

impl Champion {
    pub fn intake(order: &Order) -> Option<Intake> {
        let may_be_pure = order.keys.iter().flat_map(|key| &key.comparator).all(Callable::looks_pure);
        let mut extractors = order.keys.iter().rev().flat_map(|key| &key.extractor);
        extractors.try_fold(Intake::new(Need::Values).filter(|_| may_be_pure)?, |intake, it| intake.after(Use::Key, it))
    }

    /// To be called when the best element may change in another way.
    #[inline]
    pub fn forget(&mut self) {
        self.stretch = 0;
    }

    /// Makes a lane the `best` if that compares to it as `loses`.
    #[inline(always)]
    pub fn challenge(
        &mut self,
        cx: &mut Ctx,
        rule: (&Order, Ordering),
        best: &mut Option<Value>,
        batch: &Batch,
        lane: usize,
    ) -> Option<()> {
        // Most lanes lose by their first key.
        if let (Some(Bar { key, flip }), Some(Column::Words(word, words))) = (self.bar, batch.keys.first())
            && self.stretch == batch.stretch
            && word.key(words[lane]) ^ flip < key
        {
            return Some(());
        }
        self.challenge_fully(cx, rule, best, batch, lane)
    }

    #[inline(never)]
    fn challenge_fully(
        &mut self,
        cx: &mut Ctx,
        (order, loses): (&Order, Ordering),
        best: &mut Option<Value>,
        batch: &Batch,
        lane: usize,
    ) -> Option<()> {
        if best.as_ref().map_or(Some(loses), |best| self.compare(cx, order, best, batch, lane))? == loses {
            *best = Some(batch.values.value(lane));
            self.remember(batch.keys.iter().map(|keys| keys.value(lane)).collect(), batch);
        }
        self.bar = self.first_key(order, batch).map(|key| {
            let flip = -i64::from(loses.is_gt() != order.keys[0].reversed);
            Bar { key: key ^ flip, flip }
        });
        Some(())
    }

    /// The [`Word::key`] of the best element's first key, if that orders it among the lanes.
    fn first_key(&self, order: &Order, batch: &Batch) -> Option<i64> {
        let (key, Column::Words(word, _)) = (order.keys.first()?, batch.keys.first()?) else { return None };
        let is_plain = key.extractor.is_some() && key.comparator.is_none() && (!key.widens || *word == Word::Double);
        word.bits(self.keys.first().filter(|_| is_plain)?).map(|bits| word.key(bits))
    }

    /// A key that is an object is not kept past the call, since the cycle collector would not see it.
    fn remember(&mut self, keys: SmallVec<[Value; 2]>, batch: &Batch) {
        let is_kept = keys.iter().all(|key| Borrowed::Value(key).is_inert());
        (self.keys, self.stretch) = if is_kept { (keys, batch.stretch) } else { Default::default() };
    }

    #[inline]
    fn compare(&mut self, cx: &mut Ctx, order: &Order, best: &Value, batch: &Batch, lane: usize) -> Option<Ordering> {
        if batch.keys.is_empty() {
            return batch.values.with(lane, |other| order.compare_without_effects(cx, best, other, Effects::Reads));
        }
        let mut taken = SmallVec::new();
        if self.stretch != batch.stretch {
            let extractors = order.keys.iter().flat_map(|key| &key.extractor);
            let keys = extractors.map(|it| it.call_without_effects(cx, std::slice::from_ref(best), Effects::Reads));
            taken = keys.collect::<Option<_>>()?;
            self.remember(taken.clone(), batch);
        }
        let mut extracted = if taken.is_empty() { &self.keys } else { &taken }.iter().zip(batch.keys);
        for key in &order.keys {
            let (own, others) = if key.extractor.is_some() { extracted.next()? } else { (best, &batch.values) };
            let ordering = others.with(lane, |other| key.compare_without_effects(cx, own, other, Effects::Reads))?;
            if ordering.is_ne() {
                return Some(ordering);
            }
        }
        Some(Ordering::Equal)
    }
}
