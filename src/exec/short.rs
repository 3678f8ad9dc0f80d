//! Maps and filters over a few elements, run straight from the plan. Setting up a machine would take longer.

use super::Settings;
use super::batch::LEAST;
use super::frame::source_changed;
use super::machine::{Machine, Sink};
use super::step::{self, Action, Step, blame};
use crate::pipeline::{Flags, Goal, Kind, Op, Place, Plan, Source, Stage, Terminal};
use crate::value::{Ctx, Result, Value};

/// Whether a plan is short, and needs no rule, observer, worker or close handler.
#[inline]
fn fits(cx: &mut Ctx, plan: &mut Plan, terminal: Option<&Place>) -> bool {
    plan.source.is_indexed()
        && plan.stages.iter().all(|stage| matches!(stage.op, Op::Map(_) | Op::Filter(_)))
        && !(plan.lifecycle.is_closed() || plan.lifecycle.is_parallel() || plan.lifecycle.has_duties())
        && matches!(plan.source.size(cx), Ok(Some(..LEAST)))
        && cx.services.get::<Settings>().is_none_or(|it| it.optimize && it.observer_of(plan, terminal).is_none())
}

#[inline]
pub fn can_run(cx: &mut Ctx, plan: &mut Plan, terminal: &Terminal) -> bool {
    !(terminal.goal == Goal::Count && plan.flags().has(Flags::SIZED)) && fits(cx, plan, Some(&terminal.place))
}

pub fn run(cx: &mut Ctx, plan: &mut Plan, terminal: &Terminal) -> Result<Value> {
    let (mut accumulator, may_stop) = (terminal.collector.start(cx)?, terminal.goal.may_short_circuit());
    read(cx, plan, may_stop, |cx, element| {
        accumulator.add(cx, element).map_err(|error| blame(error, &terminal.place, element))?;
        Ok(!(may_stop && accumulator.is_done()))
    })?;
    accumulator.finish(cx)
}

impl Machine {
    /// Whether the stream that the `flatMap` at `place` gave can be pushed to the step `then` without a frame.
    #[inline]
    pub(super) fn can_pour(&self, cx: &mut Ctx, inner: &mut Plan, place: &Place, then: usize) -> bool {
        let keeps_kind = place.kind == Kind::Object || place.kind == inner.end().kind;
        let may_pause = self.stops > 0 || matches!(self.sink, Sink::Queue(..));
        let begins_frames = |step: &Step| matches!(step.action, Action::FlatMap(..) | Action::Gather(..));
        keeps_kind
            && !may_pause
            && !self.resumes_inner
            && !self.is_probed()
            && !self.path_from(then).any(begins_frames)
            && fits(cx, inner, None)
    }

    pub(super) fn pour(&mut self, cx: &mut Ctx, inner: &mut Plan, then: usize) -> Result<()> {
        let outcome = read(cx, inner, self.may_stop, |cx, element| {
            self.push(cx, then, element)?;
            Ok(self.stopper(then).is_none())
        });
        cx.clean_up(outcome, |cx| inner.lifecycle.close(cx))
    }
}

/// Hands `take` what comes out of the stages, for as long as it wants more. A list is read as a machine reads it.
#[inline]
fn read(
    cx: &mut Ctx,
    Plan { source, stages, .. }: &mut Plan,
    may_stop: bool,
    mut take: impl FnMut(&mut Ctx, &Value) -> Result<bool>,
) -> Result<()> {
    let mut pull = |cx: &mut Ctx, element: &Value| {
        cx.pulled += 1;
        cx.tick()?;
        pass(cx, stages, element, &mut take)
    };
    match source {
        Source::Items(items, range) => {
            for element in items.get(range.clone()).unwrap_or_default() {
                if !pull(cx, element)? {
                    break;
                }
            }
        }
        Source::Sequence(sequence, range) => {
            let (writes, resizes, snapshot) = (sequence.writes(), sequence.resizes(), sequence.snapshot());
            for index in range.start..if range.end == usize::MAX { snapshot.len() } else { range.end } {
                let wants_more = match snapshot.get(index).filter(|_| sequence.writes() == writes) {
                    Some(element) => pull(cx, element)?,
                    None => pull(cx, &sequence.get(index).unwrap_or_default())?,
                };
                if !wants_more || may_stop && sequence.resizes() != resizes {
                    break;
                }
            }
            if sequence.resizes() != resizes {
                return Err(source_changed());
            }
        }
        _ => while source.next(cx)?.map_or(Ok(false), |element| pull(cx, &element.moved()))? {},
    }
    Ok(())
}

#[inline(always)]
fn pass(
    cx: &mut Ctx,
    stages: &[Stage],
    element: &Value,
    take: &mut impl FnMut(&mut Ctx, &Value) -> Result<bool>,
) -> Result<bool> {
    let (mut element, mut held) = (element, Value::Null);
    for Stage { op, place } in stages {
        match op {
            Op::Map(function) => {
                let mapped = step::map(cx, function, place, element)?;
                held.assign(mapped);
                element = &held;
            }
            Op::Filter(function) if !step::test(cx, function, place, element)? => return Ok(true),
            _ => {}
        }
    }
    take(cx, element)
}
