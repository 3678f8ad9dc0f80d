//! A stage while it runs: its operation together with its state.

use std::sync::Arc;

use super::Probe;
use super::distinct::Seen;
use super::observer::Post;
use super::port::Port;
use super::sorting::SortBuffer;
use crate::cycles::{Traverse, Visitor};
use crate::pipeline::{Gathering, Op, Opener, Place, Stage};
use crate::value::{Callable, Ctx, Error, Result, Value};

pub struct Step {
    pub action: Action,
    pub place: Place,
    /// Whether it wants no more elements.
    pub stopped: bool,
}

pub enum Action {
    Map(Callable),
    Filter(Callable),
    Peek(Callable),
    /// Maps or filters in a row.
    Fused(Vec<Stage>),
    FlatMap(Callable, Opener),
    /// The gathering is out of its step while it is being called.
    Gather(Option<Box<dyn Gathering>>, Arc<Port>),
    Distinct(Box<Seen>),
    Sort(Box<SortBuffer>),
    /// How many more may pass.
    Limit(u64),
    /// How many more to drop.
    Skip(u64),
    TakeWhile(Callable),
    DropWhile(Callable),
    /// Converts to the kind of the step's place.
    Convert,
    Pass,
    /// Reports what passes the step's place.
    Probe(Arc<dyn Probe>, Post),
    /// The end of an inner stream's steps: on to a step of the stream outside it.
    Jump(usize),
    Sink,
}

impl Step {
    pub fn new(action: Action, place: Place) -> Step {
        Step { stopped: matches!(action, Action::Limit(0)), action, place }
    }

    /// Starts a stage whose elements go on to the step at `next`.
    #[inline(always)]
    pub fn start(cx: &mut Ctx, stage: Stage, next: usize) -> Result<Step> {
        let action = match stage.op {
            Op::Map(function) => Action::Map(function),
            Op::Filter(function) => Action::Filter(function),
            Op::Peek(function) => Action::Peek(function),
            Op::Fused(parts) => Action::Fused(parts),
            Op::FlatMap(function, open) => Action::FlatMap(function, open),
            Op::Gather(gatherer) => {
                let port = Arc::new(Port::new(next, !gatherer.is_stateless()));
                Action::Gather(Some(gatherer.start(cx, port.clone())?), port)
            }
            Op::Distinct => Action::Distinct(Box::default()),
            Op::DistinctAdjacent => Action::Distinct(Box::new(Seen::sorted())),
            Op::Sorted(order) => Action::Sort(Box::new(SortBuffer::new(order, None))),
            Op::TopK(order, count) => Action::Sort(Box::new(SortBuffer::new(order, Some(count)))),
            Op::Limit(count) => Action::Limit(count),
            Op::Skip(count) => Action::Skip(count),
            Op::TakeWhile(function) => Action::TakeWhile(function),
            Op::DropWhile(function) => Action::DropWhile(function),
            Op::Convert | Op::Round => Action::Convert,
            Op::Unordered => Action::Pass,
        };
        Ok(Step::new(action, stage.place))
    }
}

/// Runs an element through fused maps or filters. `None` means that it was filtered out.
pub fn run_fused(cx: &mut Ctx, parts: &[Stage], element: &Value) -> Result<Option<Value>> {
    let mut mapped = None;
    for Stage { op, place } in parts {
        let element = mapped.as_ref().unwrap_or(element);
        match op {
            Op::Map(function) => mapped = Some(map(cx, function, place, element)?.moved()),
            Op::Filter(function) if !test(cx, function, place, element)? => return Ok(None),
            _ => {}
        }
    }
    Ok(mapped.or_else(|| Some(element.clone())))
}

#[inline(always)]
pub fn map(cx: &mut Ctx, function: &Callable, place: &Place, element: &Value) -> Result<Value> {
    let mapped = function.apply(cx, element).map_err(|error| blame(error, place, element))?;
    as_element(cx, mapped, place, element)
}

/// What the `map` at `place` has given for `element`, converted to the kind of its stream.
#[inline(always)]
pub fn as_element(cx: &Ctx, mapped: Value, place: &Place, element: &Value) -> Result<Value> {
    let is_null = mapped.is_null();
    place.kind.convert(cx.dialect, mapped).map_err(|error| {
        let help = match is_null {
            true => format!("the function gave null for {}; filter such elements out first", element.sketch()),
            false => "this stream holds numbers of one kind; `mapToObj`, `mapToDouble` and `boxed` change that".into(),
        };
        blame(error.help(help), place, element)
    })
}

#[inline(always)]
pub fn test(cx: &mut Ctx, function: &Callable, place: &Place, element: &Value) -> Result<bool> {
    function.test(cx, element).map_err(|error| blame(error, place, element))
}

/// Adds the stage and the element to a failure.
#[cold]
pub fn blame(error: Error, place: &Place, element: &Value) -> Error {
    if error.exception().is_none() || !place.span.is_shown() {
        return error;
    }
    error.at(place.span).label(place.span, format!("in `{}`, on the element {}", place.name, element.sketch()))
}

impl Traverse for Step {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match &self.action {
            Action::Map(function)
            | Action::Filter(function)
            | Action::Peek(function)
            | Action::FlatMap(function, _)
            | Action::TakeWhile(function)
            | Action::DropWhile(function) => visitor.visit(function),
            Action::Fused(stages) => visitor.visit(stages),
            Action::Gather(gathering, _) => visitor.visit(gathering),
            Action::Distinct(seen) => visitor.visit(seen),
            Action::Sort(buffer) => visitor.visit(buffer),
            _ => {}
        }
    }
}
