//! The parts of a source, and where the JDK's spliterators would split them.

use std::ops::Range;
use std::sync::Arc;

use crate::pipeline::{Source, Spread};
use crate::value::{Ctx, Items, Result};

/// How many more elements each split reads from a source that can only be read in order.
const BATCH_GROWTH: u64 = 1 << 10;
const LARGEST_BATCH: u64 = 1 << 25;
/// A range of this many integers or more gives up only an eighth at a time.
const LONG_RANGE: u64 = 1 << 24;
const UNKNOWN: u64 = i64::MAX as u64;

pub struct Part {
    /// The number of elements as the JDK estimates it. That is [`UNKNOWN`] for a source of unknown size, and a share of
    /// that for the parts that are read from it.
    pub estimate: u64,
    elements: Elements,
}

enum Elements {
    /// An indexed source, and the number of its elements.
    Indexed(Source, u64),
    Slots(Arc<Spread>, Range<usize>),
    /// A feed, and how many elements the last split read from it.
    Read(Source, u64),
}

impl Part {
    pub fn whole(cx: &mut Ctx, mut source: Source, is_sized: bool) -> Result<Part> {
        if source.is_indexed() {
            let count = source.size(cx)?.unwrap_or(0);
            return Ok(Part { estimate: count, elements: Elements::Indexed(source, count) });
        }
        if let Source::Feed(feed) = &mut source
            && let Some(spread) = feed.spread(cx)?
        {
            let (estimate, slots) = (spread.items.len() as u64, 0..spread.slot_count);
            return Ok(Part { estimate, elements: Elements::Slots(Arc::new(spread), slots) });
        }
        let size = if is_sized { source.size(cx)? } else { None };
        Ok(Part { estimate: size.unwrap_or(UNKNOWN), elements: Elements::Read(source, 0) })
    }

    /// These elements, as a linked set of them would be split.
    pub fn linked(items: Items) -> Part {
        Part { estimate: items.len() as u64, elements: Elements::Read(Source::items(items), 0) }
    }

    /// Whether a split reads elements into memory.
    pub fn is_read(&self) -> bool {
        matches!(self.elements, Elements::Read(..))
    }

    /// The number of its elements, if that is known.
    pub fn size(&self) -> Option<u64> {
        match &self.elements {
            Elements::Indexed(_, count) => Some(*count),
            Elements::Slots(spread, slots) => Some(indexes(spread, slots).len() as u64),
            Elements::Read(..) => (self.estimate != UNKNOWN).then_some(self.estimate),
        }
    }

    /// Takes off the earlier half, if there is one.
    pub fn split(&mut self, cx: &mut Ctx) -> Result<Option<Part>> {
        let estimate = self.estimate;
        let (front, estimates) = match &mut self.elements {
            Elements::Indexed(_, ..2) => return Ok(None),
            Elements::Indexed(source, count) => {
                let taken = *count / if *count >= LONG_RANGE && matches!(source, Source::Range { .. }) { 8 } else { 2 };
                let share = if estimate == *count { taken } else { estimate / 2 };
                *count -= taken;
                (Elements::Indexed(source.split_front(taken).unwrap_or_default(), taken), (share, estimate - share))
            }
            Elements::Slots(_, slots) if slots.len() < 2 => return Ok(None),
            Elements::Slots(spread, slots) => {
                let middle = slots.start.midpoint(slots.end);
                let (lower, higher) = (slots.start..middle, middle..slots.end);
                let (front, back) = if spread.is_backward { (higher, lower) } else { (lower, higher) };
                *slots = back;
                (Elements::Slots(spread.clone(), front), (estimate / 2, estimate / 2))
            }
            Elements::Read(source, batch) => {
                *batch = (*batch + BATCH_GROWTH).min(LARGEST_BATCH);
                let items = read(cx, source, estimate.min(*batch))?;
                let count @ 1.. = items.len() as u64 else { return Ok(None) };
                let estimates = if estimate == UNKNOWN { (UNKNOWN / 2, UNKNOWN) } else { (count, estimate - count) };
                (Elements::Indexed(Source::items(items), count), estimates)
            }
        };
        self.estimate = estimates.1;
        Ok(Some(Part { estimate: estimates.0, elements: front }))
    }

    pub fn into_source(self) -> Source {
        match self.elements {
            Elements::Indexed(source, _) | Elements::Read(source, _) => source,
            Elements::Slots(spread, slots) => Source::Items(spread.items.clone(), indexes(&spread, &slots)),
        }
    }
}

/// Where the elements of these slots stand among all.
fn indexes(spread: &Spread, slots: &Range<usize>) -> Range<usize> {
    let index = |slot| spread.slots.partition_point(|own| *own < slot);
    index(slots.start)..index(slots.end)
}

/// Up to `most` elements. A source that has ended is left empty, so that it is not asked again.
fn read(cx: &mut Ctx, source: &mut Source, most: u64) -> Result<Items> {
    let mut items = Items::default();
    while (items.len() as u64) < most {
        cx.tick()?;
        let Some(element) = source.next(cx)? else {
            *source = Source::default();
            break;
        };
        items.push(element);
    }
    Ok(items)
}
