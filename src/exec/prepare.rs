//! What happens to every plan before its first element: a deferred source opens, rules fire, the observer looks.

use std::sync::Arc;

use super::{Probe, Settings, batch};
use crate::optimize::{Outline, Pass, count_from_size};
use crate::pipeline::{Op, Plan, Source, Stage, Terminal};
use crate::source::Span;
use crate::value::{Ctx, Error, Result};

pub struct Prepared {
    pub plan: Plan,
    pub probe: Option<Arc<dyn Probe>>,
    /// The answer to `count()`, if nothing needs to run.
    pub count: Option<u64>,
}

#[inline]
pub fn prepare(cx: &mut Ctx, plan: Plan, terminal: Option<&Terminal>) -> Result<Prepared> {
    prepare_within(cx, plan, terminal, None)
}

/// `outer` is the `flatMap` or `concat` call that runs this plan.
#[inline]
pub fn prepare_within(
    cx: &mut Ctx,
    mut plan: Plan,
    terminal: Option<&Terminal>,
    outer: Option<Span>,
) -> Result<Prepared> {
    if plan.lifecycle.is_closed() {
        return Err(plan.lifecycle.used_up(Span::NONE));
    }
    if matches!(plan.source, Source::Deferred(..)) {
        open_deferred(cx, &mut plan)?;
    }
    let settings = cx.services.get::<Settings>();
    let enabled = settings.is_none_or(|settings| settings.optimize);
    let mut watched = settings
        .and_then(|settings| settings.observer_of(&plan, terminal.map(|it| &it.place)).cloned())
        .map(|observer| (observer, Outline::before(&plan, terminal.map(|it| it.place)), plan.source.duplicate()));

    let fired = watched.as_mut().map(|(_, outline, _)| &mut outline.fired);
    let mut pass = Pass { goal: terminal.map(|terminal| terminal.goal), enabled, fired };
    let count = match terminal {
        Some(terminal) => count_from_size(cx, &mut plan, &mut pass, terminal.place)?,
        None => None,
    };
    pass.optimize(&mut plan);

    let probe = watched.and_then(|(observer, mut outline, elements)| {
        (outline.outer, outline.notes) = (outer, plan.source.notes(cx));
        outline.after(&plan);
        outline.batching = batch::explain(cx, &plan, terminal.map(|terminal| terminal.collector.intake()));
        observer.begin(cx, outline, elements)
    });
    Ok(Prepared { plan, probe, count })
}

/// Puts the supplier's stream in front of the plan's own stages.
fn open_deferred(cx: &mut Ctx, plan: &mut Plan) -> Result<()> {
    while let Source::Deferred(supplier, open) = &plan.source {
        cx.tick()?;
        let supplied = supplier.call(cx, &[])?;
        let inner = open(cx, &supplied)?.ok_or_else(|| Error::null().help("`Stream.defer` was supplied null"))?;
        plan.lifecycle.adopt(&inner.lifecycle);
        let boxing = (inner.end().kind != plan.origin.kind).then_some(Stage { op: Op::Convert, place: plan.origin });
        let own = std::mem::replace(&mut plan.stages, inner.stages);
        (plan.source, plan.origin, plan.source_flags) = (inner.source, inner.origin, inner.source_flags);
        boxing.into_iter().chain(own).for_each(|stage| plan.push(stage.op, stage.place));
    }
    Ok(())
}
