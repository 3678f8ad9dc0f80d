//! The memory of `distinct`.

use hashbrown::HashTable;

use super::word_set::WordSet;
use crate::cycles::{Traverse, Visitor};
use crate::memory::{Weight, release};
use crate::value::Word;
use crate::value::{Ctx, Result, Value};

#[derive(Default)]
pub struct Seen {
    /// Whether equal numbers and strings are known to be neighbours.
    pub is_sorted: bool,
    /// The type and the key of the last element, if that was a word.
    pub last_word: Option<(Word, i64)>,
    last: Option<Value>,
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
        self.table.insert_unique(hash, (hash, element.clone()), |(hash, _)| *hash);
        self.weight.set(self.table.allocation_size());
        Ok(true)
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
