//! Stable sorts: by keys taken once where no script can tell, and otherwise by comparing.

mod keyed;
mod merge;

use std::cmp::Ordering;

use crate::limits::Halt;
use crate::value::{Ctx, Effects, Items, Order, Result, Value};

/// Fewer elements than this are always compared.
const SHORT: usize = 12;

/// Sorts `values`. After a failure they are all still there, in some order.
pub fn sort(cx: &mut Ctx, values: &mut [Value], order: &Order) -> Result<()> {
    if sort_by_keys(cx, values, order) { Ok(()) } else { sort_by_comparing(cx, values, order) }
}

/// `false` means that the order's keys cannot be taken ahead, and that nothing has moved.
pub fn sort_by_keys(cx: &mut Ctx, values: &mut [Value], order: &Order) -> bool {
    let positions = (values.len() >= SHORT).then(|| keyed::arrange(cx, values, order, usize::MAX, Effects::Reads));
    let Some(positions) = positions.flatten() else { return false };
    let mut sorted: Vec<_> = positions.into_iter().map(|position| std::mem::take(&mut values[position])).collect();
    values.swap_with_slice(&mut sorted);
    true
}

pub fn sort_by_comparing(cx: &mut Ctx, values: &mut [Value], order: &Order) -> Result<()> {
    cx.reserve(size_of_val(values) / 2)?;
    merge::merge_sort(values, &mut Vec::new(), &mut |a, b| {
        cx.tick()?;
        Ok(order.compare(cx, a, b)? == Ordering::Less)
    })
}

/// Leaves the first `wanted` elements of the sort, and at least one. `false` means what it does for [`sort_by_keys`].
pub fn keep_first(cx: &mut Ctx, items: &mut Items, order: &Order, wanted: usize, reads: Effects) -> bool {
    let Some(positions) = keyed::arrange(cx, items, order, wanted.max(1), reads) else { return false };
    *items = positions.into_iter().map(|position| std::mem::take(&mut items[position])).collect();
    true
}

/// The same for an order whose comparisons have no effects and read nothing that can change. `false` means that one
/// does, or fails, and that nothing has moved.
pub fn keep_first_by_comparing(cx: &mut Ctx, items: &mut Items, order: &Order, wanted: usize) -> bool {
    let mut positions = Vec::from_iter(0..items.len());
    let sorted = merge::merge_sort(&mut positions, &mut Vec::new(), &mut |a, b| {
        cx.tick()?;
        let ordering = order.compare_without_effects(cx, &items[*a], &items[*b], Effects::Pure);
        ordering.map(Ordering::is_lt).ok_or_else(|| Halt::Abandoned.into())
    });
    if sorted.is_ok() {
        *items = positions.into_iter().take(wanted).map(|position| std::mem::take(&mut items[position])).collect();
    }
    sorted.is_ok()
}
