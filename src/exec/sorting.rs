//! The buffer of `sorted`, which can also keep just the first few.

use std::cmp::Ordering;

use crate::value::{Ctx, Items, Order, Result, Value, sort};

/// How many elements beyond twice the wanted number may wait before the worst are thrown away.
const SLACK: usize = 64;

pub struct SortBuffer {
    order: Order,
    items: Items,
    /// How many elements will be read, for as long as the others can be thrown away unseen.
    wanted: Option<usize>,
    /// The worst element still wanted, as of the last pruning.
    bar: Option<Value>,
}

impl SortBuffer {
    pub fn new(order: Order, wanted: Option<u64>) -> SortBuffer {
        let wanted = wanted.and_then(|wanted| usize::try_from(wanted).ok());
        SortBuffer { order, items: Items::default(), wanted, bar: None }
    }

    pub fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        // Anything but numbers or strings of one type compares through script code, or fails to.
        if self.wanted.is_some() && self.items.first().unwrap_or(element).plain_compare(element).is_none() {
            (self.wanted, self.bar) = (None, None);
        }
        if let Some(bar) = &self.bar
            && self.order.compare(cx, element, bar)? != Ordering::Less
        {
            return Ok(());
        }
        self.items.push(element.clone());
        if let Some(wanted) = self.wanted
            && self.items.len() >= wanted.saturating_mul(2).saturating_add(SLACK)
        {
            sort(cx, &mut self.items, &self.order)?;
            self.items.edit(|items| items.truncate(wanted.max(1)));
            self.bar = self.items.last().cloned();
        }
        Ok(())
    }

    pub fn take_sorted(&mut self, cx: &mut Ctx) -> Result<Items> {
        let mut items = std::mem::take(&mut self.items);
        sort(cx, &mut items, &self.order)?;
        Ok(items)
    }
}
