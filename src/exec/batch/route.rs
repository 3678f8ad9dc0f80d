//! The steps that an element would take from a source, as far as batches could follow.

use smallvec::SmallVec;

use super::source::Elements;
use crate::exec::machine::{Machine, Sink};
use crate::exec::step::Action;
use crate::pipeline::{Intake, Kind, Need, Op, Stage, Use};
use crate::value::{Callable, Value};

/// A longer route is cut off here.
const MOST_LINKS: usize = 48;

pub struct Route<'a> {
    pub links: SmallVec<[Link; 12]>,
    /// The step that each link belongs to.
    pub steps: SmallVec<[usize; 12]>,
    /// The first element, a reduction's result so far, and the function of each link that has one.
    pub given: SmallVec<[&'a Value; 12]>,
    /// The source, if it is indexed. Its next elements are the samples.
    pub elements: Option<Elements<'a>>,
}

/// Where [`Route::given`] has what.
pub const SAMPLE: usize = 0;
pub const SO_FAR: usize = 1;
pub const FUNCTIONS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// The source, and whether its elements are boxed.
    Source(bool),
    Map(Kind),
    Filter,
    Convert(Kind),
    FlatMap(Kind),
    Skip,
    Limit,
    TakeWhile,
    DropWhile,
    Distinct,
    /// The function of `iterate`, and whether a test of its result follows.
    Next(Kind, bool),
    /// A function of the terminal operation.
    Intake(Use),
    /// A sink or a sort.
    End(Need),
    /// A step that takes one element at a time, and whether it can begin an inner stream or push.
    Closed(bool),
}

impl<'a> Route<'a> {
    pub fn new(sample: &'a Value, so_far: &'a Value, is_boxed: bool) -> Self {
        let mut route =
            Route { links: SmallVec::new(), steps: SmallVec::new(), given: SmallVec::new(), elements: None };
        route.given.extend([sample, so_far]);
        route.add(usize::MAX, Link::Source(is_boxed), None);
        route
    }

    /// The route of `iterate` from one element to the next.
    pub fn recurrence(last: &'a Value, link: Link, next: &'a Callable, goes_on: Option<&'a Callable>) -> Self {
        let mut route = Route::new(last, last, false);
        route.add(0, link, Some(next.value()));
        route.add(1, Link::End(Need::Count), goes_on.map(Callable::value));
        route
    }

    /// Adds the steps from `at` on.
    pub fn follow(&mut self, machine: &'a Machine, mut at: usize) {
        while let Some(step) = machine.steps.get(at) {
            let kind = step.place.kind;
            let goes_on = match &step.action {
                Action::Jump(to) => {
                    at = *to;
                    continue;
                }
                Action::Pass => true,
                Action::Map(function) => self.add(at, Link::Map(kind), Some(function.value())),
                Action::Filter(function) => self.add(at, Link::Filter, Some(function.value())),
                Action::Fused(parts) => parts.iter().all(|part| self.add_stage(at, part)),
                Action::Convert => self.add(at, Link::Convert(kind), None),
                Action::FlatMap(function, _) => self.add(at, Link::FlatMap(kind), Some(function.value())),
                Action::Skip(_) => self.add(at, Link::Skip, None),
                Action::Limit(_) => self.add(at, Link::Limit, None),
                Action::TakeWhile(function) => self.add(at, Link::TakeWhile, Some(function.value())),
                Action::DropWhile(function) => self.add(at, Link::DropWhile, Some(function.value())),
                Action::Distinct(_) => self.add(at, Link::Distinct, None),
                Action::Sort(_) => self.add(at, Link::End(Need::Values), None),
                Action::Sink if matches!(machine.sink, Sink::Buffer(_)) => self.add(at, Link::End(Need::Values), None),
                Action::Sink => self.end(at, machine.intake.as_deref()),
                Action::Peek(_) => self.add(at, Link::Closed(false), None),
                Action::Gather(..) | Action::Probe(..) => self.add(at, Link::Closed(true), None),
            };
            if !goes_on {
                return;
            }
            at += 1;
        }
    }

    /// Adds a stage as the step `at`. `false` means that the route has ended.
    pub fn add_stage(&mut self, at: usize, stage: &'a Stage) -> bool {
        let kind = stage.place.kind;
        let link = match &stage.op {
            Op::Unordered => return true,
            Op::Fused(parts) => return parts.iter().all(|part| self.add_stage(at, part)),
            Op::Peek(_) => return self.add(at, Link::Closed(false), None),
            Op::Gather(_) => Link::Closed(true),
            Op::Map(_) => Link::Map(kind),
            Op::Filter(_) => Link::Filter,
            Op::FlatMap(..) => Link::FlatMap(kind),
            Op::Convert | Op::Round => Link::Convert(kind),
            Op::Skip(_) => Link::Skip,
            Op::Limit(_) => Link::Limit,
            Op::TakeWhile(_) => Link::TakeWhile,
            Op::DropWhile(_) => Link::DropWhile,
            Op::Distinct | Op::DistinctAdjacent => Link::Distinct,
            Op::Sorted(_) | Op::TopK(..) => Link::End(Need::Values),
        };
        self.add(at, link, stage.op.function().map(|function| function.value()))
    }

    /// Adds the terminal operation.
    pub fn end(&mut self, at: usize, intake: Option<&'a Intake>) -> bool {
        let Some(Intake { functions, need }) = intake else { return self.add(at, Link::Closed(false), None) };
        functions.iter().all(|(used, function)| self.add(at, Link::Intake(*used), Some(function.value())))
            && self.add(at, Link::End(*need), None)
    }

    fn add(&mut self, at: usize, link: Link, function: Option<&'a Value>) -> bool {
        let link = if self.links.len() < MOST_LINKS { link } else { Link::Closed(true) };
        self.links.push(link);
        self.steps.push(at);
        self.given.extend(function);
        !matches!(link, Link::End(_) | Link::Closed(_))
    }
}
