//! The hash table behind grouping, `distinct`, and the hash maps and sets.

use hashbrown::HashTable;

use crate::cycles::{Traverse, holds};
use crate::memory::{Weight, release};
use crate::value::{Ctx, Result, Value};

/// Values by key, in insertion order. Keys follow `equals` and `hashCode`, a script's own too.
///
/// An entry's index is the number of entries that were added before it.
#[derive(Clone)]
pub struct Table<V: 'static> {
    pub(super) rows: Vec<Row<V>>,
    pub(super) indexes: HashTable<usize>,
    weight: Weight,
}

#[derive(Clone)]
pub struct Row<V> {
    pub(super) hash: u64,
    pub(super) key: Value,
    pub(super) value: V,
}

/// What [`Table::find`] learnt about a key.
#[derive(Clone, Copy)]
pub enum Lookup {
    Found(usize),
    /// Where the key belongs: its hash, for [`Table::push`], or in a tree its rank.
    Vacant(u64),
}

impl Lookup {
    #[inline]
    pub fn found(self) -> Option<usize> {
        if let Lookup::Found(index) = self { Some(index) } else { None }
    }
}

impl<V> Table<V> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Value, &V)> + DoubleEndedIterator {
        self.rows.iter().map(|row| (&row.key, &row.value))
    }

    #[inline]
    pub fn find(&self, cx: &mut Ctx, key: &Value) -> Result<Lookup> {
        let hash = cx.hash(key)?;
        let mut failure = None;
        let found = self.indexes.find(hash, |&index| {
            let row = &self.rows[index];
            row.hash == hash
                && key.plain_equals(&row.key).unwrap_or_else(|| {
                    cx.equals(key, &row.key).unwrap_or_else(|error| {
                        failure = Some(error);
                        true
                    })
                })
        });
        match failure {
            None => Ok(found.map_or(Lookup::Vacant(hash), |&index| Lookup::Found(index))),
            Some(error) => Err(error),
        }
    }

    /// Adds a key that [`Table::find`] did not find, and returns its index.
    #[inline]
    pub fn push(&mut self, hash: u64, key: Value, value: V) -> usize {
        let index = self.rows.len();
        self.rows.push(Row { hash, key, value });
        self.register(hash, index);
        index
    }

    /// The value of `key`, which `make` supplies if there is none yet.
    #[inline]
    pub fn entry(&mut self, cx: &mut Ctx, key: &Value, make: impl FnOnce(&mut Ctx) -> Result<V>) -> Result<&mut V> {
        let index = match self.find(cx, key)? {
            Lookup::Found(index) => index,
            Lookup::Vacant(hash) => self.push(hash, key.clone(), make(cx)?),
        };
        Ok(self.value_mut(index))
    }

    /// The value at an index that this table gave out.
    #[inline]
    pub fn value_mut(&mut self, index: usize) -> &mut V {
        &mut self.rows[index].value
    }

    /// The same keys with other values. Nothing is hashed again.
    pub fn map_values<W, E>(mut self, mut convert: impl FnMut(V) -> Result<W, E>) -> Result<Table<W>, E> {
        let mut table = Table::default();
        table.indexes = std::mem::take(&mut self.indexes);
        table.rows.reserve_exact(self.len());
        for Row { hash, key, value } in std::mem::take(&mut self.rows) {
            table.rows.push(Row { hash, key, value: convert(value)? });
        }
        table.weigh();
        Ok(table)
    }

    /// Makes the row at `index` findable.
    #[inline]
    pub(super) fn register(&mut self, hash: u64, index: usize) {
        self.indexes.insert_unique(hash, index, |&index| self.rows[index].hash);
        self.weigh();
    }

    #[inline]
    fn weigh(&mut self) {
        self.weight.set(self.rows.capacity() * (size_of::<Row<V>>() + 2 * size_of::<usize>()));
    }
}

impl Table<()> {
    /// Adds a key, and tells whether it is new.
    #[inline]
    pub fn add(&mut self, cx: &mut Ctx, key: &Value) -> Result<bool> {
        let Lookup::Vacant(hash) = self.find(cx, key)? else { return Ok(false) };
        self.push(hash, key.clone(), ());
        Ok(true)
    }
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Table { rows: Vec::new(), indexes: HashTable::new(), weight: Weight::default() }
    }
}

impl<V> IntoIterator for Table<V> {
    type Item = (Value, V);
    type IntoIter = std::iter::Map<std::vec::IntoIter<Row<V>>, fn(Row<V>) -> (Value, V)>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(&mut self.rows).into_iter().map(|row| (row.key, row.value))
    }
}

impl<V> Drop for Table<V> {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.rows));
    }
}

impl<V: Traverse> Traverse for Table<V> {
    holds!(rows);
}

impl<V: Traverse> Traverse for Row<V> {
    holds!(key, value);
}
