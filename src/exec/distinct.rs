//! The memory of `distinct`.

use hashbrown::HashTable;

use super::word_set::WordSet;
use crate::cycles::{Traverse, Visitor};
use crate::memory::{Weight, release};
use crate::value::{Borrowed, Ctx, Effects, Result, Value, Word, hash_text};

#[derive(Default)]
pub struct Seen {
    /// Whether equal numbers and strings are known to be neighbours.
    pub is_sorted: bool,
    /// The type and the key of the last element, if that was a word.
    pub last_word: Option<(Word, i64)>,
    pub last: Option<Value>,
    /// The keys of the words of each type.
    words: Vec<WordSet>,
    table: HashTable<(u64, Value)>,
    weight: Weight,
}

impl Seen {
    pub fn sorted() -> Seen {
        let mut seen = Seen::default();
        seen.is_sorted = true;
        seen
    }

    pub fn words(&mut self, word: Word) -> &mut WordSet {
        if self.words.len() <= word as usize {
            self.words.resize_with(word as usize + 1, WordSet::default);
        }
        &mut self.words[word as usize]
    }

    /// Remembers `element`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        if let Some((word, bits)) = Word::of(element) {
            let key = word.key(bits);
            return Ok(match self.is_sorted {
                true => self.last_word.replace((word, key)) != Some((word, key)),
                false => self.words(word).insert(key),
            });
        }
        if self.is_sorted && element.identity().is_none() {
            let is_new = self.last.as_ref().is_none_or(|last| element.plain_equals(last) != Some(true));
            if is_new {
                self.last = Some(element.clone());
            }
            return Ok(is_new);
        }
        let hash = cx.hash(element)?;
        for (known_hash, known) in self.table.iter_hash(hash) {
            if *known_hash == hash && cx.equals(element, known)? {
                return Ok(false);
            }
            cx.tick()?;
        }
        self.add(hash, element.clone());
        Ok(true)
    }

    #[inline]
    fn add(&mut self, hash: u64, element: Value) {
        self.table.insert_unique(hash, (hash, element), |(hash, _)| *hash);
        self.weight.set(self.table.allocation_size());
    }

    /// Remembers `element` if that takes no effect, and gives it if it is new.
    #[inline]
    pub fn insert_without_effects(&mut self, cx: &mut Ctx, element: Borrowed) -> Option<Option<Value>> {
        if let Some(hash) = element.text().filter(|_| !self.is_sorted).map(hash_text) {
            let is_it = |(own, known): &(u64, Value)| *own == hash && element.plain_equals(known) == Some(true);
            let new = self.table.find(hash, is_it).is_none().then(|| element.to_value());
            return Some(new.inspect(|new| self.add(hash, new.clone())));
        }
        element.with(|it| cx.speculate(Effects::Reads, |cx| Ok(self.insert(cx, it)?.then(|| it.clone()))))
    }

    /// Forgets an element that [`Seen::insert_without_effects`] has given, unless it was only kept as the last.
    pub fn remove(&mut self, cx: &mut Ctx, element: &Value) {
        if let Some((word, bits)) = Word::of(element) {
            if !self.is_sorted {
                self.words(word).remove(word.key(bits));
            }
        } else if let Some(hash) = cx.speculate(Effects::Reads, |cx| cx.hash(element))
            && let Ok(entry) = self.table.find_entry(hash, |(_, known)| element.plain_equals(known) == Some(true))
        {
            entry.remove();
        }
    }
}

impl Drop for Seen {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.table));
    }
}

impl Traverse for Seen {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.last);
        visitor.visit_all(self.table.iter().map(|(_, element)| element));
    }
}
