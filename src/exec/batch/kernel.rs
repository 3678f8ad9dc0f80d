//! Tracing a route into a kernel, and finding one that has been traced.

use std::sync::Arc;

use super::program::{Exit, Layout, Output, Program};
use super::route::{FUNCTIONS, Link, Route, SAMPLE, SO_FAR};
use super::source::Elements;
use crate::exec::Settings;
use crate::formula::{ALL, Formula, Id, Inputs, KernelCache, Op, Origin, Refusal, Term, Traced, Tracer, traceable};
use crate::pipeline::{Kind, Need, Use};
use crate::source::Dialect;
use crate::value::{Ctx, Primitive, Value, Word};

/// More levels of calls than any formula inlines.
const INLINED_DEPTH: u32 = 32;

pub struct Kernel {
    links: Box<[Link]>,
    dialect: Dialect,
    /// Which links begin a step.
    boundaries: u64,
    /// Only its inputs are left.
    pub formula: Formula,
    /// `None` records that the route cannot take the batch path.
    pub program: Option<Program>,
    /// The link that could not be traced, and why.
    pub refusal: Option<(usize, Refusal)>,
}

thread_local! {
    /// For the routes that have no lambda to keep their kernel.
    static UNOWNED: KernelCache = KernelCache::default();
}

impl Kernel {
    /// The kernel for a route. The values of its inputs are put in `inputs`.
    pub fn of(cx: &mut Ctx, route: &Route, inputs: &mut Inputs) -> Arc<Kernel> {
        let mut find = |cache: &KernelCache| {
            let boundaries = boundaries(route);
            let known = cache.find(|kernel: &Kernel| {
                *kernel.links == *route.links
                    && (kernel.dialect, kernel.boundaries) == (cx.dialect, boundaries)
                    && kernel.formula.bind(cx, &route.given, inputs)
            });
            known.unwrap_or_else(|| {
                let kernel = Arc::new(Kernel::trace(cx, route, inputs).0);
                cache.add(kernel.clone());
                kernel
            })
        };
        let owner = route.given[FUNCTIONS..].iter().find_map(|value| match value {
            Value::Function(function) => traceable(&*function.code)?.kernels(),
            _ => None,
        });
        match owner {
            Some(cache) => find(cache),
            None => UNOWNED.try_with(&mut find).unwrap_or_else(|_| find(&KernelCache::default())),
        }
    }

    pub fn can_run(&self, cx: &Ctx) -> bool {
        // Near the limit, the calls that the formula inlines would overflow the stack.
        let is_deep = cx.depth.saturating_add(INLINED_DEPTH + self.formula.recursion) > cx.budget.limits.depth;
        let observer = || cx.services.get::<Settings>()?.observer.as_ref();
        let is_watched = || observer().is_some_and(|observer| observer.wants_all_inner_streams());
        !(is_deep || self.formula.has_streams && is_watched())
    }

    /// Also gives a value like those that reach the route's end.
    pub fn trace(cx: &mut Ctx, route: &Route, inputs: &mut Inputs) -> (Kernel, Option<Value>) {
        let dialect = cx.dialect;
        let mut walk = RouteTracer::new(Tracer::new(cx, &route.given));
        walk.tracer.next_rows = route.elements.and_then(Elements::next_rows);
        let (program, refusal) = match walk.whole(route) {
            Ok(program) => (Some(program), None),
            Err(reason) => {
                let refused = walk.link;
                walk.tracer.restart();
                walk = RouteTracer::new(walk.tracer);
                (walk.prefix(route, refused), Some((refused, reason)))
            }
        };
        let sample = walk.element.sample().filter(|_| refusal.is_none());
        *inputs = walk.tracer.values;
        let formula = Formula { nodes: Vec::new(), ..walk.tracer.formula };
        let (links, boundaries) = (route.links[..].into(), boundaries(route));
        (Kernel { links, dialect, boundaries, formula, program, refusal }, sample)
    }
}

fn boundaries(route: &Route) -> u64 {
    route.steps.windows(2).fold(0, |bits, pair| bits << 1 | u64::from(pair[0] != pair[1]))
}

/// An element on its way along a route.
struct RouteTracer<'a> {
    tracer: Tracer<'a>,
    element: Term,
    keys: Vec<Term>,
    /// What a reduction gives, with the type of that.
    folded: Option<(Word, Id)>,
    link: usize,
    functions: usize,
    /// Whether a stage keeps state or has an inner stream.
    is_stateful: bool,
}

impl<'a> RouteTracer<'a> {
    fn new(tracer: Tracer<'a>) -> Self {
        let element = Term::Word(Word::Bool, ALL);
        RouteTracer {
            tracer,
            element,
            keys: Vec::new(),
            folded: None,
            link: 0,
            functions: FUNCTIONS,
            is_stateful: false,
        }
    }

    fn whole(&mut self, route: &Route) -> Traced<Program> {
        for (index, link) in route.links.iter().enumerate() {
            self.link = index;
            match *link {
                Link::End(need) => return self.finish(need),
                link => self.take(route, link)?,
            }
        }
        Err("has no end".into())
    }

    /// The maps and filters before the link that was `refused`, if their results can be handed on one at a time.
    fn prefix(&mut self, route: &Route, refused: usize) -> Option<Program> {
        let is_plain = |link: &&Link| matches!(link, Link::Source(_) | Link::Map(_) | Link::Filter | Link::Convert(_));
        let plain = route.links[..refused].iter().take_while(is_plain).count();
        let end = route.steps.iter().position(|step| *step == route.steps[plain])?;
        // A batch would be abandoned at each inner stream.
        if route.links[end..].iter().any(|link| matches!(link, Link::FlatMap(_) | Link::Closed(true))) {
            return None;
        }
        route.links[..end].iter().try_for_each(|link| self.take(route, *link)).ok()?;
        if self.functions == FUNCTIONS || self.tracer.loads_mutable {
            return None;
        }
        let (word, column) = self.tracer.column(&self.element).ok()?;
        let (outputs, layouts) = (vec![Output { word, column }], vec![Layout::Plain]);
        let exit = Exit { link: end, need: None, mask: self.tracer.mask, outputs, layouts, key_count: 0 };
        Program::compile(&self.tracer.formula.nodes, exit, None).ok()
    }

    fn take(&mut self, route: &Route, link: Link) -> Traced<()> {
        match link {
            Link::Source(is_boxed) => {
                self.tracer.input(Origin::Given(SAMPLE), false)?;
                self.element = match Word::of(route.given[SAMPLE]).filter(|_| !is_boxed) {
                    Some((word, _)) => {
                        let id = self.tracer.node(Op::Element, &[]);
                        self.tracer.checked_word(word, id)
                    }
                    None => {
                        let later = route.elements.into_iter().flat_map(Elements::upcoming).skip(1);
                        self.tracer.boxed_element(std::iter::once(route.given[SAMPLE].clone()).chain(later))
                    }
                };
            }
            Link::Map(kind) => self.element = self.call().and_then(|mapped| self.convert(mapped, kind))?,
            Link::Intake(Use::Map) => self.element = self.call()?,
            Link::Intake(Use::Key) => self.call().map(|key| self.keys.push(key))?,
            Link::Intake(Use::Side) => self.test().map(|side| self.keys.push(Term::Word(Word::Bool, side)))?,
            Link::Intake(Use::Supply) => {
                let supplier = self.function()?;
                if !self.tracer.supplies_new_object(&supplier) {
                    return Err("fills a container that other code may see".into());
                }
            }
            Link::Intake(Use::Fold(kind)) => self.fold(kind, Some(self.element.clone()))?,
            Link::Next(kind, is_tested) => {
                self.fold(kind, None)?;
                if is_tested {
                    let has_ended = self.test().map(|goes_on| self.tracer.not(goes_on))?;
                    self.tracer.fail_if(has_ended);
                }
            }
            Link::Filter | Link::Intake(Use::Keep(_)) => {
                let holds = self.test()?;
                let kept = if link == Link::Intake(Use::Keep(false)) { self.tracer.not(holds) } else { holds };
                self.tracer.mask = self.tracer.and(self.tracer.mask, kept);
            }
            Link::Convert(kind) => self.element = self.convert(self.element.clone(), kind)?,
            Link::FlatMap(_) if self.is_stateful => return Err("follows a stateful stage or an inner stream".into()),
            Link::FlatMap(kind) => {
                let inner = match self.call()? {
                    stream @ Term::Stream(_) => Ok(stream),
                    other => self.tracer.by_class(&other, |tracer, list| tracer.stream_over(list, None)),
                };
                let Ok(Term::Stream(inner)) = inner else { return Err("gives no stream that can be inlined".into()) };
                self.element = self.tracer.expand(&inner).and_then(|element| self.convert(element, kind))?;
                self.is_stateful = true;
            }
            Link::Skip | Link::Limit => self.stateful_stage(ALL, Some(Word::Bool)),
            Link::TakeWhile | Link::DropWhile => {
                self.test().map(|holds| self.stateful_stage(holds, Some(Word::Bool)))?
            }
            Link::Distinct => self.tracer.column(&self.element).map(|(word, id)| self.stateful_stage(id, word))?,
            Link::End(_) | Link::Closed(_) => return Err("takes one element at a time".into()),
        }
        Ok(())
    }

    fn function(&mut self) -> Traced {
        self.functions += 1;
        self.tracer.input(Origin::Given(self.functions - 1), false)
    }

    fn call(&mut self) -> Traced {
        let function = self.function()?;
        self.tracer.call(&function, std::slice::from_ref(&self.element))
    }

    fn test(&mut self) -> Traced<Id> {
        self.call().and_then(|result| self.tracer.boolean(&result))
    }

    fn convert(&mut self, term: Term, kind: Kind) -> Traced {
        let primitive = kind.primitive().map(|primitive| self.tracer.cx.dialect.primitive(primitive));
        primitive.map_or(Ok(term.clone()), |primitive| self.tracer.convert(&term, primitive))
    }

    fn stateful_stage(&mut self, subject: Id, word: Option<Word>) {
        self.tracer.mask = self.tracer.unique(Op::Stateful(self.link, word), &[subject, self.tracer.mask]);
        self.is_stateful = true;
    }

    fn fold(&mut self, kind: Kind, element: Option<Term>) -> Traced<()> {
        let so_far = self.tracer.input(Origin::Given(SO_FAR), false)?;
        let word = so_far.word().or(self.element.word()).ok_or("folds objects")?;
        let (function, accumulated) = (self.function()?, Term::Word(word, self.tracer.unique(Op::Accumulated, &[])));
        let result =
            self.tracer.call(&function, &std::iter::once(accumulated).chain(element.clone()).collect::<Vec<_>>())?;
        match self.convert(result, kind)? {
            Term::Word(same, id) if same == word => self.folded = Some((word, id)),
            _ => return Err("changes the type of the result".into()),
        }
        if let (None, Some((word, id))) = (element, self.folded) {
            self.element = Term::Word(word, id);
        }
        Ok(())
    }

    fn finish(&mut self, need: Need) -> Traced<Program> {
        let values = match need {
            Need::Count => None,
            Need::Sum(Kind::Object) | Need::Numbers(Kind::Object) => {
                let number = self.tracer.loaded(&self.element);
                let primitive =
                    if number.word() == Some(Word::Double) { Primitive::Double } else { self.tracer.long() };
                Some(self.tracer.convert(&number, primitive)?)
            }
            Need::Sum(kind) | Need::Numbers(kind) => Some(self.convert(self.element.clone(), kind)?),
            Need::First | Need::Values => Some(self.element.clone()),
        };
        let terms = self.keys.iter().chain(&values);
        let columns = terms.map(|term| self.tracer.column(term)).collect::<Traced<Vec<_>>>()?;
        let (mut outputs, mut layouts) = (Vec::new(), Vec::new());
        for (word, id) in columns.iter().copied() {
            let is_sole = columns.iter().filter(|(_, other)| *other == id).count() == 1;
            let (layout, parts) = match self.tracer.unseen_record(id).filter(|_| is_sole) {
                Some((class, fields)) => (Layout::Records(class, fields.len()), fields),
                None => (Layout::Plain, vec![(word, id)]),
            };
            layouts.push(layout);
            outputs.extend(parts.into_iter().map(|(word, column)| Output { word, column }));
        }
        let exit = Exit {
            link: self.link,
            need: Some(need),
            mask: self.tracer.mask,
            outputs,
            layouts,
            key_count: self.keys.len(),
        };
        Program::compile(&self.tracer.formula.nodes, exit, self.folded)
    }
}
