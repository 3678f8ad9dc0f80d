//! What only sorted maps and sets do: neighbours of a key, and views of a range.

use std::ops::Range;
use std::sync::Arc;

use super::Lookup;
use super::errors::illegal;
use super::map::Map;
use super::storage::{Guard, Pair, Sorting, Tree, retry};
use crate::cycles::{Traverse, holds};
use crate::value::{Ctx, Error, Order, Result, Value};

/// The lowest key and the highest, in the store's own order.
pub type Bounds = [Option<Bound>; 2];

#[derive(Clone)]
pub struct Bound {
    pub key: Value,
    pub inclusive: bool,
}

impl Bound {
    pub fn at(key: &Value, inclusive: bool) -> Option<Bound> {
        Some(Bound { key: key.clone(), inclusive })
    }
}

impl Map {
    /// The order in which this view shows its keys, if it is sorted.
    pub fn sorting(&self) -> Result<Option<Sorting>> {
        match &self.store.sorting {
            Some(sorting) if self.reversed => Sorting::of(&sorting.order.clone().reversed().into()).map(Some),
            sorting => Ok(sorting.clone()),
        }
    }

    /// The entry nearest to `key` that comes after it in this view, or before it.
    pub fn neighbour(&self, cx: &mut Ctx, key: &Value, after: bool, inclusive: bool) -> Result<Option<Pair>> {
        let (tree, ranks, _) = self.ranks(cx)?;
        let upward = after != self.reversed;
        let cut = self.cut(cx, &tree, key, upward != inclusive)?;
        let rank = if upward {
            (cut.max(ranks.start)..ranks.end).next()
        } else {
            (ranks.start..cut.min(ranks.end)).next_back()
        };
        Ok(rank.and_then(|rank| tree.get(rank).cloned()))
    }

    /// The view between two keys of this one.
    pub fn between(&self, cx: &mut Ctx, from: Option<Bound>, to: Option<Bound>) -> Result<Map> {
        let order = self.order()?;
        for (name, bound) in [("fromKey", &from), ("toKey", &to)] {
            if let Some(Bound { key, inclusive }) = bound {
                order.compare(cx, key, key)?;
                if !self.admits(cx, key, *inclusive)? {
                    return Err(illegal(format!("{name} out of range")));
                }
            }
        }
        let mut bounds = if self.reversed { [to, from] } else { [from, to] };
        if let [Some(low), Some(high)] = &bounds
            && order.compare(cx, &low.key, &high.key)?.is_gt()
        {
            return Err(illegal("fromKey > toKey"));
        }
        for (bound, inherited) in bounds.iter_mut().zip(self.bounds.iter().flat_map(|bounds| bounds.iter())) {
            *bound = bound.take().or_else(|| inherited.clone());
        }
        Ok(Map { bounds: Some(Arc::new(bounds)), ..self.clone() })
    }

    /// Whether `key` lies within the bounds. Unless `strictly`, so does an excluded bound itself.
    pub fn admits(&self, cx: &mut Ctx, key: &Value, strictly: bool) -> Result<bool> {
        for (side, bound) in self.bounds.iter().flat_map(|bounds| bounds.iter()).enumerate() {
            let Some(bound) = bound else { continue };
            let ordering = self.order()?.compare(cx, key, &bound.key)?;
            let outside = if side == 0 { ordering.is_lt() } else { ordering.is_gt() };
            if outside || ordering.is_eq() && strictly && !bound.inclusive {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The locked store, with the position of this view's lowest entry or its highest, and how many it has.
    pub fn start(&self, cx: &mut Ctx, highest: bool) -> Result<(Guard<'_>, usize, usize)> {
        if self.bounds.is_none() {
            let state = self.store.lock_arranged(cx)?;
            let (at, count) = (state.end(highest), state.len());
            return Ok((state, at, count));
        }
        retry(cx, |cx| {
            let (_, ranks, version) = self.ranks(cx)?;
            let at = if highest { ranks.end.wrapping_sub(1) } else { ranks.start };
            Ok(self.store.lock_at(version).map(|state| (state, at, ranks.len())))
        })
    }

    /// The tree as it is now, the ranks that this view shows, and the store's version.
    pub fn ranks(&self, cx: &mut Ctx) -> Result<(Arc<Tree>, Range<usize>, u64)> {
        let (tree, version) = self.store.tree().ok_or_else(not_sorted)?;
        let mut ranks = 0..tree.len();
        if let Some([low, high]) = self.bounds.as_deref() {
            if let Some(low) = low {
                ranks.start = self.cut(cx, &tree, &low.key, !low.inclusive)?;
            }
            if let Some(high) = high {
                ranks.end = self.cut(cx, &tree, &high.key, high.inclusive)?;
            }
        }
        Ok((tree, ranks, version))
    }

    /// How many keys are less than `key`, or with `past` not greater.
    fn cut(&self, cx: &mut Ctx, tree: &Tree, key: &Value, past: bool) -> Result<usize> {
        Ok(match tree.search(cx, self.order()?, key)? {
            Lookup::Found(rank) => rank + usize::from(past),
            Lookup::Vacant(rank) => rank as usize,
        })
    }

    fn order(&self) -> Result<&Order> {
        self.store.sorting.as_ref().map(|sorting| &sorting.order).ok_or_else(not_sorted)
    }
}

fn not_sorted() -> Error {
    Error::new("ClassCastException", "this collection is not sorted")
}

impl Traverse for Bound {
    holds!(key);
}
