//! The buffer of `sorted`, which can also keep just the first few.

use super::word_sort::WordSort;
use crate::cycles::{Traverse, holds};
use crate::pipeline::{Batch, Column, Source};
use crate::sort::{keep_first, keep_first_by_comparing, sort};
use crate::value::{Ctx, Effects, Items, Order, OrderKey, Result, Value, Word};

/// How many elements beyond twice the wanted number may wait before the worst are thrown away.
const SLACK: usize = 256;
/// The same before the first time, for an order that is not one key. Whether such an order fails, or what it gives if
/// it contradicts itself, depends on which elements meet. So a stream that is short enough to hold is sorted whole.
const FIRST_SLACK: usize = 1 << 14;

pub struct SortBuffer {
    order: Order,
    /// Takes the place of `items` while all elements are numbers of one type, in their own order or its reverse.
    words: Option<WordSort>,
    items: Items,
    /// How many elements will be read.
    wanted: Option<usize>,
    /// Whether the others can be thrown away unseen before the last has come.
    prunes: bool,
    /// Whether some have been. The first `wanted` items are in order then.
    has_pruned: bool,
    /// Whether the order is one key that is taken ahead.
    is_one_key: bool,
    /// How many elements it has been given.
    pub received: u64,
}

impl SortBuffer {
    pub fn new(order: Order, wanted: Option<u64>) -> SortBuffer {
        let wanted = wanted.and_then(|wanted| usize::try_from(wanted).ok());
        let is_one_key = wanted.is_some() && order.keys.len() <= 1 && order.plain_keys().is_some();
        let items = Items::default();
        SortBuffer { order, words: None, items, wanted, prunes: true, has_pruned: false, is_one_key, received: 0 }
    }

    pub fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> Result<()> {
        match batch.values {
            Column::Words(word, words) if self.add_words(word, words) => Ok(()),
            values @ Column::Objects(objects)
                if self.wanted.is_none()
                    && objects.iter().all(|it| it.value().and_then(Word::of).is_none())
                    && self.words.is_none() =>
            {
                self.items.edit(|items| values.append_to(batch.len, items));
                self.received += batch.len as u64;
                Ok(())
            }
            values => (0..batch.len).try_for_each(|lane| values.with(lane, |element| self.add(cx, element))),
        }
    }

    /// `false` means that they must be added boxed.
    fn add_words(&mut self, word: Word, words: &[i64]) -> bool {
        let is_plain = |key: &OrderKey| key.extractor.is_none() && key.comparator.is_none();
        if self.words.is_none() && self.items.is_empty() && self.order.keys.iter().all(is_plain) {
            self.words = WordSort::new(word, self.order.keys.first().is_some_and(|key| key.reversed), self.wanted);
        }
        let Some(sort) = self.words.as_mut().filter(|sort| sort.word == word) else { return false };
        sort.add(words);
        self.received += words.len() as u64;
        true
    }

    pub fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        if Word::of(element).is_some_and(|(word, bits)| self.add_words(word, &[bits])) {
            return Ok(());
        }
        if let Some(words) = self.words.take() {
            self.items = words.into_items();
        }
        self.received += 1;
        let Some(wanted) = self.wanted.filter(|_| self.prunes).map(|wanted| wanted.max(1)) else {
            self.items.push(element.clone());
            return Ok(());
        };
        if self.has_pruned && !self.is_one_key {
            let bar = &self.items[wanted - 1];
            match self.order.compare_without_effects(cx, element, bar, Effects::Pure) {
                Some(ordering) if ordering.is_ge() => return Ok(()),
                ordering => self.prunes = ordering.is_some(),
            }
        }
        self.items.push(element.clone());
        let slack = if self.is_one_key || self.has_pruned { SLACK } else { FIRST_SLACK };
        if self.prunes && self.items.len() >= wanted.saturating_mul(2).saturating_add(slack) {
            let (items, order) = (&mut self.items, &self.order);
            self.prunes = keep_first(cx, items, order, wanted, Effects::Pure)
                || !self.is_one_key && keep_first_by_comparing(cx, items, order, wanted);
            self.has_pruned = self.prunes;
        }
        Ok(())
    }

    pub fn take_sorted(&mut self, cx: &mut Ctx) -> Result<Source> {
        if let Some(words) = self.words.take() {
            return words.into_sorted(cx);
        }
        let mut items = std::mem::take(&mut self.items);
        if !self.wanted.is_some_and(|wanted| keep_first(cx, &mut items, &self.order, wanted, Effects::Reads)) {
            sort(cx, &mut items, &self.order)?;
        }
        Ok(Source::items(items))
    }
}

impl Traverse for SortBuffer {
    holds!(order, items);
}
