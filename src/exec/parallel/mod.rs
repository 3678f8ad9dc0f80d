//! Running a plan on several threads, with the result that one thread would give.
//!
//! Stateless stages run on chunks of the source, a wave of chunks at a time. Their outputs are taken in encounter
//! order: merged if they are accumulators, or else read by a machine that runs the stateful stages. What comes out of
//! those is cut into chunks again.
//!
//! In the Java dialect the last stateless stages and the terminal operation run as a [`tree`].

mod halves;
mod sort;
mod tree;
mod wave;

use halves::Part;
use wave::Waves;

use super::machine::{Machine, Sink};
use super::observer::Tap;
use super::{Settings, run_in_sequence};
use crate::pipeline::{Flags, Goal, Op, Place, Plan, Source, Stage, Terminal};
use crate::source::Dialect;
use crate::value::{Ctx, Items, Result, Value};

/// How often a plan is gathered and cut up again. Past that, the rest of it runs on one thread.
const MOST_SEGMENTS: usize = 16;

/// The most elements that are gathered after a stateful stage only so that they can be split as a tree.
const MOST_GATHERED: u64 = 1 << 20;

/// The longest source that is searched as a tree. That starts in the middle, which is slow if the answer comes early.
const MOST_SEARCHED: u64 = 1 << 14;

/// A pipeline inside a parallel one runs on its worker alone, so that no worker waits for another. Java splits its
/// source even for one thread.
pub fn is_possible(cx: &Ctx) -> bool {
    !cx.is_worker() && (cx.dialect == Dialect::Java || cx.services.get::<Settings>().and_then(Settings::pool).is_some())
}

pub fn run(cx: &mut Ctx, mut plan: Plan, terminal: Terminal, probe: Tap) -> Result<Value> {
    // Nothing that comes before `limit(0)` may run, not even a sort.
    let reads_nothing = plan.stages.iter().any(|stage| matches!(stage.op, Op::Limit(0)));
    let as_tree = cx.dialect == Dialect::Java && !terminal.goal.may_short_circuit() && terminal.goal != Goal::InOrder;
    if as_tree && probe.is_none() {
        drop_idle_distinct(&mut plan);
    }
    for _ in 0..if reads_nothing { 0 } else { MOST_SEGMENTS } {
        let stateless = plan.stages.iter().take_while(|stage| stage.op.is_stateless()).count();
        let barrier = plan.stages.iter().position(is_barrier);
        let may_stop = plan.stages.iter().take(barrier.unwrap_or(usize::MAX)).any(|stage| stage.op.may_short_circuit())
            || barrier.is_none() && terminal.goal.may_short_circuit();
        // Reading ahead of a short circuit must not hang on an element that is never needed.
        if may_stop && matches!(plan.source, Source::Concat(_)) {
            break;
        }
        if stateless == plan.stages.len() && terminal.goal != Goal::InOrder {
            if (as_tree || is_short_search(cx, &mut plan)?)
                && let Some(part) = take_whole(cx, &mut plan, probe)?
            {
                return tree::reduce(cx, plan.origin, part, plan.stages, terminal, probe);
            }
            return Waves::new(cx, plan, may_stop, probe)?.reduce(cx, terminal);
        }
        let last_stateful = plan.stages.iter().rposition(|stage| !stage.op.is_stateless());
        let ends_in_set = last_stateful.is_some_and(|at| {
            matches!(plan.stages[at].op, Op::Distinct | Op::DistinctAdjacent)
                && !plan.flags_before(at).has(Flags::DISTINCT)
        });
        // `distinct` holds all its elements anyway.
        let gathers = as_tree && (ends_in_set || is_short(cx, &mut plan)?);
        let is_bounded = |stage: &&Stage| !may_stop || !matches!(stage.op, Op::FlatMap(..) | Op::Gather(_));
        let apart = plan.stages[..stateless].iter().take_while(is_bounded).count();
        plan = run_ahead(cx, plan, apart, may_stop, probe)?;

        // The stages that must now see the elements in order: up to a barrier, or up to the last stateful one.
        let barrier = plan.stages.iter().position(is_barrier);
        let in_order = barrier.or_else(|| Some(plan.stages.iter().rposition(|stage| !stage.op.is_stateless())? + 1));
        let Some(in_order) = in_order else { break };
        let later = plan.stages.split_off(in_order);
        if barrier.is_some() {
            plan = sort::run(cx, plan, later, probe)?;
        } else if gathers {
            let (items, outcome) = gather(cx, plan, probe);
            outcome?;
            let part = if ends_in_set { Part::linked(items) } else { Part::whole(cx, Source::items(items), true)? };
            return tree::reduce(cx, Place::RELAY, part, later, terminal, probe);
        } else if terminal.goal.may_short_circuit() || terminal.goal == Goal::InOrder || is_light(&later, terminal) {
            plan.stages.extend(later);
            break;
        } else {
            return reduce_relayed(cx, plan, later, terminal, probe);
        }
    }
    run_in_sequence(cx, plan, terminal, probe)
}

/// The JDK splits the source itself where `distinct` has nothing to do, so the tree must be that even under `--no-opt`.
fn drop_idle_distinct(plan: &mut Plan) {
    let mut flags = plan.source_flags;
    plan.stages.retain(|stage| {
        let is_idle = matches!(stage.op, Op::Distinct) && flags.has(Flags::DISTINCT);
        flags = stage.flags(flags);
        !is_idle
    });
}

/// Takes the source out of a plan, if it can be split as a tree.
fn take_whole(cx: &mut Ctx, plan: &mut Plan, probe: Tap) -> Result<Option<Part>> {
    let source = match &plan.source {
        Source::Feed(feed) if feed.pushes() => return Ok(None),
        Source::Concat(parts) if parts.size.is_none_or(|size| size > MOST_GATHERED) => return Ok(None),
        Source::Concat(_) => {
            let (stages, bare) = (std::mem::take(&mut plan.stages), relay(Source::default(), Vec::new()));
            let (items, outcome) = gather(cx, std::mem::replace(plan, bare), probe);
            plan.stages = stages;
            outcome.map(|()| Source::items(items))?
        }
        _ => std::mem::take(&mut plan.source),
    };
    Part::whole(cx, source, plan.source_flags.has(Flags::SIZED)).map(Some)
}

/// Whether the plan's source or a limit shows that it has few elements.
fn is_short(cx: &mut Ctx, plan: &mut Plan) -> Result<bool> {
    let is_limited = plan.stages.iter().any(|stage| matches!(stage.op, Op::Limit(..=MOST_GATHERED)));
    let is_sized = plan.source.is_indexed() || plan.source_flags.has(Flags::SIZED);
    Ok(is_limited || is_sized && plan.source.size(cx)?.is_some_and(|size| size <= MOST_GATHERED))
}

/// Whether a search in the Java dialect may read all of this plan, at little cost and with no risk of never ending.
fn is_short_search(cx: &mut Ctx, plan: &mut Plan) -> Result<bool> {
    let multiplies = plan.stages.iter().any(|stage| matches!(stage.op, Op::FlatMap(..) | Op::Gather(_)));
    let is_sized = plan.source.is_indexed() || plan.source_flags.has(Flags::SIZED);
    let may_be = cx.dialect == Dialect::Java && is_sized && !multiplies;
    Ok(may_be && plan.source.size(cx)?.is_some_and(|size| size <= MOST_SEARCHED))
}

fn is_barrier(stage: &Stage) -> bool {
    matches!(stage.op, Op::Sorted(_) | Op::TopK(..))
}

/// Whether the end of a plan does too little to be worth cutting the elements into chunks again.
fn is_light(stages: &[Stage], terminal: Terminal) -> bool {
    stages.iter().all(|stage| stage.op.is_inert()) && matches!(terminal.goal, Goal::Count | Goal::OrderFree)
}

/// Moves the first `count` stages into the source, which then computes them in parallel ahead of its reader.
fn run_ahead(cx: &mut Ctx, mut plan: Plan, count: usize, may_stop: bool, probe: Tap) -> Result<Plan> {
    // Most duplicates can be dropped within their chunk.
    let thins = !may_stop && probe.is_none() && plan.stages.get(count).is_some_and(|it| matches!(it.op, Op::Distinct));
    if !thins && plan.stages[..count].iter().all(|stage| stage.op.is_inert()) {
        return Ok(plan);
    }
    let later = plan.stages.split_off(count);
    plan.stages.extend(later.first().filter(|_| thins).cloned());
    Ok(relay(Source::feed(Waves::new(cx, plan, may_stop, probe)?), later))
}

/// Runs `plan` on one thread at a time, and the stateless stages after it on chunks of its output.
fn reduce_relayed(cx: &mut Ctx, plan: Plan, later: Vec<Stage>, terminal: Terminal, probe: Tap) -> Result<Value> {
    let machine = Machine::paused(cx, plan, probe.cloned())?;
    Waves::over(machine, later, probe).reduce(cx, terminal)
}

/// All the elements of a plan.
fn gather(cx: &mut Ctx, plan: Plan, probe: Tap) -> (Items, Result<()>) {
    let mut machine = Machine::new(Sink::Buffer(Items::default()), Place::RELAY);
    let outcome = machine.run(cx, plan, probe);
    (if let Sink::Buffer(items) = machine.into_sink() { items } else { Items::default() }, outcome)
}

fn relay(source: Source, stages: Vec<Stage>) -> Plan {
    Plan { stages, ..Plan::new(Place::RELAY, source, Flags::ORDERED) }
}
