//! Which stages of a plan take the batch path, for its outline.

use super::LEAST;
use super::kernel::Kernel;
use super::route::Route;
use super::source::{Elements, Storage};
use crate::exec::Settings;
use crate::formula::Inputs;
use crate::optimize::Batching;
use crate::pipeline::{Intake, Plan, Source};
use crate::value::{Ctx, Value};

/// A verdict for each stage of an optimized plan, and then one for its terminal operation. `intake` is `None` if there
/// is none. It runs no script code.
pub fn explain(cx: &mut Ctx, plan: &Plan, intake: Option<Option<Intake>>) -> Vec<Batching> {
    let count = plan.stages.len() + usize::from(intake.is_some());
    let rows = if let Source::Feed(feed) = &plan.source { feed.next_rows() } else { None };
    let is_indexed = rows.is_some() || plan.source.is_indexed();
    let mut source = rows.or_else(|| plan.source.duplicate()).unwrap_or_default();
    let size = source.size(cx).ok().flatten().unwrap_or(0);
    let storage = Storage::of(&source.split_front(size).unwrap_or_default());
    let elements = storage.as_ref().map(|(storage, next)| Elements { storage, next: *next });
    let (mut verdicts, mut obstacle) = (Vec::new(), "an earlier stage takes one element at a time");
    let mut start = match &elements {
        _ if !Settings::optimizes(cx) => Err("optimization is off"),
        _ if matches!(plan.source, Source::Concat(_)) => Err("each part of a concat decides for itself"),
        _ if let Source::Feed(feed) = &plan.source
            && let Some(sample) = feed.sample(cx) =>
        {
            Ok((sample, false))
        }
        Some(elements) if size >= LEAST => Ok((elements.first(), elements.is_boxed())),
        Some(_) if is_indexed => Err("the source is too short to gain"),
        _ => Err("the source gives one element at a time"),
    }
    .map_err(|reason| obstacle = reason)
    .ok();

    // Each sort ends a route, and begins the next.
    while let Some((sample, is_boxed)) = start.filter(|_| verdicts.len() < count) {
        let mut route = Route::new(&sample, &Value::Null, is_boxed);
        route.elements = elements.filter(|_| verdicts.is_empty());
        let mut stages = plan.stages.iter().enumerate().skip(verdicts.len());
        if stages.all(|(at, stage)| route.add_stage(at, stage)) {
            route.end(plan.stages.len(), intake.as_ref().and_then(Option::as_ref));
        }
        let (kernel, sorted) = Kernel::trace(cx, &route, &mut Inputs::new());
        let step_of = |link: usize| route.steps[link].clamp(verdicts.len(), count);
        let refusal = kernel.refusal.map(|(link, reason)| (step_of(link.max(1)), reason));
        // Only an indexed source or a sort can run ahead of script code.
        let is_fed = verdicts.is_empty() && !is_indexed;
        let program = kernel.program.filter(|program| !is_fed || program.exit.need.is_some());
        let batched = program.map_or(verdicts.len(), |it| step_of(it.exit.link) + usize::from(it.exit.need.is_some()));
        verdicts.resize(batched.min(count), Batching::Batched);
        if let Some((refused, reason)) = refusal {
            verdicts.resize(refused, Batching::Single("it cannot run ahead of a later stage".into()));
            verdicts.push(Batching::Single(format!("it {reason}")));
        }
        start = sorted.map(|sample| (sample, true));
    }
    verdicts.resize(count, Batching::Single(obstacle.into()));
    verdicts
}
