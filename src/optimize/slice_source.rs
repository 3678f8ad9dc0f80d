//! `skip` and `limit` straight after the source are applied to the source itself, if it is indexed or takes them over.
//!
//! Only inert stages may stand between, so nothing moves past a `filter`, or past a `map` that could have an effect.

use super::{Pass, Rule};
use crate::pipeline::{Op, Plan, Source};

pub static RULE: Rule = Rule { name: "slice-source", reason: "the source can skip and limit by itself" };

pub fn apply(plan: &mut Plan, pass: &mut Pass) {
    let is_slice = |op: &Op| matches!(op, Op::Skip(_) | Op::Limit(_));
    let leading = plan.stages.iter().take_while(|stage| is_slice(&stage.op) || stage.op.is_inert()).count();
    let (mut skip, mut limit) = (0u64, None::<u64>);
    for stage in &plan.stages[..leading] {
        match stage.op {
            Op::Skip(count) => (skip, limit) = (skip.saturating_add(count), limit.map(|it| it.saturating_sub(count))),
            Op::Limit(most) => limit = Some(limit.map_or(most, |limit| limit.min(most))),
            _ => {}
        }
    }
    if (skip, limit) == (0, None) || !slice(&mut plan.source, skip, limit) {
        return;
    }
    let removed: Vec<_> = plan.stages.extract_if(..leading, |stage| is_slice(&stage.op)).collect();
    removed.iter().for_each(|stage| pass.fire(&RULE, stage.place));
    // A list reports concurrent modification sooner under a short circuit, so it must still see one.
    if let (Source::Sequence(..), Some(limit)) = (&plan.source, limit)
        && let Some(mut stage) = removed.into_iter().rfind(|stage| matches!(stage.op, Op::Limit(_)))
    {
        stage.op = Op::Limit(limit);
        let at = plan.stages.partition_point(|other| other.place.index < stage.place.index);
        plan.stages.insert(at, stage);
    }
}

fn slice(source: &mut Source, skip: u64, limit: Option<u64>) -> bool {
    if let Source::Feed(feed) = source {
        return feed.takes_slice().then(|| feed.slice(skip, limit)).is_some();
    }
    let sliced = source.split_front(skip).is_some();
    if let Some(front) = limit.and_then(|limit| source.split_front(limit)) {
        *source = front;
    }
    sliced
}
