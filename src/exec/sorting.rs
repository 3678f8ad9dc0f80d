//! The buffer of `sorted`, which can also keep just the first few.

use super::word_sort::WordSort;
use crate::cycles::{Traverse, holds};
use crate::pipeline::{Batch, Column, Source};
use crate::sort::{keep_first, sort};
use crate::value::Word;
use crate::value::{Ctx, Effects, Items, Order, OrderKey, Result, Value};

/// How many elements beyond twice the wanted number may wait before the worst are thrown away.
const SLACK: usize = 256;

pub struct SortBuffer {
    order: Order,
    /// Takes the place of `items` while all elements are numbers of one type, in their own order or its reverse.
    words: Option<WordSort>,
    items: Items,
    /// How many elements will be read.
    wanted: Option<usize>,
    /// Whether the others can be thrown away unseen before the last has come.
    prunes: bool,
    /// How many elements it has been given.
    pub received: u64,
}

impl SortBuffer {
    pub fn new(order: Order, wanted: Option<u64>) -> SortBuffer {
        let wanted = wanted.and_then(|wanted| usize::try_from(wanted).ok());
        // A later element might tie with one that is gone, and then fail to give its second key.
        let prunes = order.keys.len() <= 1;
        SortBuffer { order, words: None, items: Items::default(), wanted, prunes, received: 0 }
    }

    pub fn add_batch(&mut self, cx: &mut Ctx, batch: Batch) -> Result<()> {
        match batch.values {
            Column::Words(word, words) if self.add_words(word, words) => Ok(()),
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
        self.items.push(element.clone());
        self.received += 1;
        if let Some(wanted) = self.wanted.filter(|_| self.prunes)
            && self.items.len() >= wanted.saturating_mul(2).saturating_add(SLACK)
        {
            self.prunes = keep_first(cx, &mut self.items, &self.order, wanted, Effects::Pure);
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
