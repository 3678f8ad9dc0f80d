//! The memory of `distinct`.

use hashbrown::HashTable;

use crate::value::{Ctx, Result, Value, Weight, release};

#[derive(Default)]
pub struct Seen {
    /// Whether equal numbers and strings are known to be neighbours.
    is_sorted: bool,
    last: Option<Value>,
    table: HashTable<(u64, Value)>,
    weight: Weight,
}

impl Seen {
    pub fn sorted() -> Seen {
        let mut seen = Seen::default();
        seen.is_sorted = true;
        seen
    }

    /// Remembers `element`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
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
