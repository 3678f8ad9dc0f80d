//! Joining two streams.

use std::collections::VecDeque;

use super::stream::place;
use super::{Stream, plan_of};
use crate::pipeline::{Flags, Kind, Op, Parts, Plan, Source};
use crate::value::{Ctx, Error, Result, Value};

pub fn concat(cx: &mut Ctx, name: &'static str, kind: Kind, first: &Value, second: &Value) -> Result<Stream> {
    let first = plan_of(cx, first)?.ok_or_else(Error::null)?;
    let second = plan_of(cx, second)?.ok_or_else(Error::null)?;
    join(cx, name, kind, [first, second])
}

pub fn join(cx: &mut Ctx, name: &'static str, kind: Kind, mut halves: [Plan; 2]) -> Result<Stream> {
    let origin = place(cx, name, kind);
    let mut whole = Plan::new(origin, Source::default(), Flags::FIXED.with(Flags::NONNULL).with(Flags::CONCURRENT));
    let mut size = Some(0u64);
    for half in &mut halves {
        if kind != Kind::Object && half.end().kind != kind {
            half.push(Op::Convert, origin);
        }
        let (both, own) = (whole.source_flags, half.spliterator_flags());
        whole.source_flags = both.only(own).with(both.with(own).only(Flags::UNEVEN));
        whole.lifecycle.adopt(&half.lifecycle);
        whole.lifecycle.set_parallel(whole.lifecycle.is_parallel() || half.lifecycle.is_parallel());
        size = size.zip(half.size(cx)?).and_then(|(sum, more)| sum.checked_add(more));
    }
    size = size.filter(|size| i64::try_from(*size).is_ok());
    if size.is_none() {
        whole.source_flags = whole.source_flags.without(Flags::SIZED);
    }

    // The shorter list of parts moves into the longer, so that a chain built in a loop stays flat and takes linear time.
    let [mut front, mut back] = halves.map(parts_of);
    if front.len() >= back.len() {
        front.append(&mut back);
    } else {
        front.drain(..).rev().for_each(|part| back.push_front(part));
        front = back;
    }
    whole.source = Source::Concat(Parts::new(front, size));
    Ok(Stream::from_plan(whole))
}

fn parts_of(mut plan: Plan) -> VecDeque<Plan> {
    match &mut plan.source {
        Source::Concat(parts) if plan.stages.is_empty() => std::mem::take(&mut parts.plans),
        _ => VecDeque::from([plan]),
    }
}
