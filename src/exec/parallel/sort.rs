//! `sorted` in a parallel plan.

use parking_lot::Mutex;

use super::wave::in_parallel;
use super::{gather, relay};
use crate::exec::Event;
use crate::exec::observer::Tap;
use crate::pipeline::{Op, Plan, Source, Stage};
use crate::sort::{sort_by_comparing, sort_by_keys};
use crate::value::{Ctx, Order, Result, Value};

/// Fewer elements than this are sorted by one thread.
const SHORT: usize = 4096;

/// Runs `plan` and the barrier that `later` begins with. Gives the plan for the stages after that.
pub fn run(cx: &mut Ctx, mut plan: Plan, mut later: Vec<Stage>, probe: Tap) -> Result<Plan> {
    let barrier = later.remove(0);
    let Op::Sorted(order) = &barrier.op else {
        plan.stages.push(barrier);
        let (items, outcome) = gather(cx, plan, probe);
        return outcome.map(|()| relay(Source::items(items), later));
    };
    let (mut items, outcome) = gather(cx, plan, probe);
    outcome?;
    sort_pieces(cx, &mut items, order).map_err(|error| error.at(barrier.place.span))?;
    probe.iter().for_each(|probe| probe.record(cx, Event::Released(&barrier.place, items.len() as u64)));
    Ok(Plan { origin: barrier.place, ..relay(Source::items(items), later) })
}

/// Where elements must be compared, sorts the quarters apart. The sort of the whole then only merges.
fn sort_pieces(cx: &mut Ctx, items: &mut [Value], order: &Order) -> Result<()> {
    if sort_by_keys(cx, items, order) {
        return Ok(());
    }
    if items.len() >= SHORT {
        let pieces: Vec<_> = halves(items).into_iter().flat_map(halves).collect();
        let (count, pieces) = (pieces.len(), Mutex::new(pieces.into_iter()));
        let take = |_: &mut Ctx| pieces.lock().next();
        let outcomes = in_parallel(cx, count, take, |cx, _, piece| sort_by_comparing(cx, piece, order), Result::is_err);
        outcomes.into_iter().collect::<Result<()>>()?;
    }
    sort_by_comparing(cx, items, order)
}

fn halves(items: &mut [Value]) -> [&mut [Value]; 2] {
    items.split_at_mut(items.len() / 2).into()
}
