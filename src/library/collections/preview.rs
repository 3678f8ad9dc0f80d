//! The next entries of a map, as a source that batches can read.

use std::sync::Arc;

use super::collection::Part;
use super::entry::Entry;
use super::map::Map;
use crate::memory::Weight;
use crate::pipeline::Source;
use crate::value::{Cell, Columns, Items, Value, prefetch};

/// What a view shows of the entries at these positions. `None` means that the map has changed since `version`.
pub fn preview(map: &Map, version: u64, part: Part, positions: Vec<usize>) -> Option<Source> {
    let (count, _weight) = (positions.len(), Weight::new(size_of_val(&*positions)));
    let entries = Entries { map: map.clone(), version, positions, _weight };
    if part == Part::Entries {
        return Some(Source::Columns(Arc::new(entries), 0..count));
    }
    let mut values = Vec::with_capacity(count);
    entries.copy(part != Part::Values, 0..count, |value| values.push(value))?;
    Some(Source::items(Items::from(values)))
}

/// Entries with the columns `key` and `value`, so that a batch need not make them.
struct Entries {
    map: Map,
    version: u64,
    positions: Vec<usize>,
    _weight: Weight,
}

impl Entries {
    fn copy(&self, wants_keys: bool, rows: impl Iterator<Item = usize> + Clone, take: impl FnMut(Value)) -> Option<()> {
        let state = self.map.store.lock_at(self.version)?;
        let parts = rows
            .filter_map(|row| state.get(*self.positions.get(row)?))
            .map(|(key, value)| if wants_keys { key } else { value });
        prefetch(parts.clone());
        parts.cloned().for_each(take);
        Some(())
    }
}

impl Columns for Entries {
    fn row(&self, row: usize) -> Value {
        let at = self.positions.get(row).copied().unwrap_or(usize::MAX);
        let pair = self.map.store.lock().pair(at).unwrap_or_default();
        Entry::of(&self.map, at, self.version, pair).into()
    }

    fn read<'a>(&'a self, name: &str, rows: &[usize], cells: &mut Vec<Cell<'a>>) -> Option<()> {
        self.copy(name == "key", rows.iter().copied(), |value| cells.push(Cell::Value(value)))
    }

    /// Script code may put other values in the map.
    fn is_current(&self) -> bool {
        false
    }
}
