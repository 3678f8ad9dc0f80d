//! Folding a run of dropped elements into one row, so that a selective filter leaves rows for what passes.

use super::recorder::{Recorder, Table};
use super::{Kind, Step};
use crate::inspect::text::counted;

/// After the first dropped element, which keeps its row, so many must follow before they fold.
const FEWEST: u64 = 3;
/// How many elements a table may fold for each row that it may have. Each costs a few microseconds to watch.
pub const FOLDS_PER_ROW: usize = 200;

/// Elements that were dropped one after another.
pub struct Drops {
    /// The steps of all but the first.
    steps: std::ops::Range<usize>,
    chunk: Option<usize>,
    /// The second element.
    first: String,
    /// The column of each stage that dropped some, and how many.
    by: Vec<(usize, u64)>,
}

impl Recorder {
    /// Called when the walk whose steps begin at `start` has ended in a drop.
    pub fn fold_drop(&mut self, table: usize, start: usize) {
        let earlier = self.tables[table].drops.take();
        let own = self.steps.get(start..).unwrap_or_default();
        let (Some(first), Some(last)) = (own.first(), own.last()) else { return };
        let is_plain = |step: &Step| {
            use Kind::*;
            step.walk == last.walk && matches!(step.kind, Pull | Release | Emit | Resume | Pass | Change | Drop)
        };
        let Some(column) = last.column.filter(|_| own.iter().all(is_plain)) else { return };
        let (label, chunk, end) = (first.label.clone().unwrap_or_default(), last.chunk, self.steps.len());
        let Some(mut drops) = earlier.filter(|drops| drops.steps.end == start && drops.chunk == chunk) else {
            self.tables[table].drops = Some(Drops { steps: end..end, chunk, first: String::new(), by: Vec::new() });
            return;
        };
        if drops.by.is_empty() {
            drops.first.clone_from(&label);
        }
        match drops.by.iter_mut().find(|(known, _)| *known == column) {
            Some((_, count)) => *count += 1,
            None => drops.by.push((column, 1)),
        }
        let count: u64 = drops.by.iter().map(|(_, count)| count).sum();
        if count >= FEWEST {
            self.replace_rows(table, &drops, count, &label);
        }
        drops.steps.end = self.steps.len();
        self.tables[table].drops = Some(drops);
    }

    /// Puts one row in place of those that `drops` has so far. `last` is the latest of its `count` elements.
    fn replace_rows(&mut self, table: usize, drops: &Drops, count: u64, last: &str) {
        let text = format!("{}, from {} to {last}", self.describe_drops(table, &drops.by, count), drops.first);
        self.steps.truncate(drops.steps.start);
        let step = self.push(Kind::Drops, Some(table), text);
        (step.column, step.count) = (Some(drops.by[0].0), Some(count));

        // At first each element had a row. From then on there are two: the folded row, and the latest element's.
        let replaced = if count == FEWEST { FEWEST as usize } else { 2 };
        let Table { room, folds_left, .. } = &mut self.tables[table];
        *folds_left = folds_left.saturating_sub(1);
        // A table that may fold no more ends here, as its other rows would show only more of the same.
        room.rows = if *folds_left == 0 { 0 } else { room.rows + replaced - 1 };
    }

    fn describe_drops(&self, table: usize, by: &[(usize, u64)], count: u64) -> String {
        let (label, all) =
            (|column: usize| &self.tables[table].board.columns[column].label, counted(count, "more element"));
        if let [(only, _)] = by {
            return format!("{} drops {all}", label(*only));
        }
        let shares: Vec<_> = by.iter().map(|(column, count)| format!("{count} by {}", label(*column))).collect();
        format!("{all} are dropped ({})", shares.join(", "))
    }
}
