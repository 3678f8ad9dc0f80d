//! `Collector`: a reduction as a script's value.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::Reduction;
use super::scripted::Scripted;
use crate::cycles::holds;
use crate::library::declare::{Argument, Returned, Varargs, members};
use crate::library::is_instance;
use crate::value::{Callable, Ctx, Error, Function, Native, NativeClass, Result, Value};

pub static COLLECTOR: NativeClass =
    NativeClass::new("java.util.stream.Collector", "A way to reduce elements to one result.", &[], &[MEMBERS])
        .declared_as("interface Collector<T, A, R>");

/// How many collectors one may be built from. That bounds the native stack, and the work done for one element.
const MOST_PARTS: usize = 256;

#[derive(Clone)]
pub struct CollectorValue {
    pub reduction: Arc<dyn Reduction>,
    parts: usize,
}

members! {
    static MEMBERS;

    /// A collector from its steps. After the combiner come a finisher, if one is needed, and any characteristics.
    /// Stream.of(1, 2).collect(Collector.of(StringBuilder::new, StringBuilder::append, StringBuilder::append, StringBuilder::reverse)) => 21
    /// java Collector: <T, R> Collector<T, R, R> of(Supplier<R>, BiConsumer<R, T>, BinaryOperator<R>, Collector.Characteristics...)
    /// java Collector: <T, A, R> Collector<T, A, R> of(Supplier<A>, BiConsumer<A, T>, BinaryOperator<A>, Function<A, R>, Collector.Characteristics...)
    Static of(cx, supplier: Callable, accumulator: Callable, combiner: Callable, rest: &[Value]): Reads {
        let mut rest = rest;
        let finisher = rest.first().and_then(|first| Callable::new(first).ok());
        if finisher.is_some() {
            rest.split_off_first();
        }
        let mut characteristics = Characteristics::of(&Varargs::take(cx, &mut rest)?)?;
        if finisher.is_none() {
            characteristics = characteristics.with(Characteristics::IDENTITY_FINISH);
        }
        CollectorValue::new(Scripted::new(supplier, accumulator, combiner, finisher, characteristics))
    }

    /// The function that makes an empty container.
    /// Collectors.toList().supplier().get() => []
    /// java Collector: Supplier<A> supplier()
    Method supplier(_cx, this: &CollectorValue): Pure { this.step(0, |cx, reduction, _| reduction.supply(cx)) }

    /// The function that adds an element to a container.
    /// Collector raw = Collectors.toList(); var list = new ArrayList<>(); raw.accumulator().accept(list, 2); list => [2]
    /// java Collector: BiConsumer<A, T> accumulator()
    Method accumulator(_cx, this: &CollectorValue): Pure {
        this.step(2, |cx, reduction, args| reduction.accumulate(cx, &args[0], &args[1]).map(|()| ().into_value(cx)))
    }

    /// The function that merges two containers.
    /// var adding = Collector.<Integer, Integer>of(() -> 0, (sum, n) -> {}, Integer::sum); adding.combiner().apply(1, 2) => 3
    /// java Collector: BinaryOperator<A> combiner()
    Method combiner(_cx, this: &CollectorValue): Pure {
        this.step(2, |cx, reduction, args| reduction.combine(cx, &args[0], &args[1]))
    }

    /// The function that turns a container into the result.
    /// Collector raw = Collectors.counting(); raw.finisher().apply(raw.supplier().get()) => 0
    /// java Collector: Function<A, R> finisher()
    Method finisher(_cx, this: &CollectorValue): Pure {
        this.step(1, |cx, reduction, args| reduction.complete(cx, &args[0]))
    }

    /// The set of what the collector promises.
    /// Collectors.toSet().characteristics() => [UNORDERED, IDENTITY_FINISH]
    /// java Collector: Set<Collector.Characteristics> characteristics()
    Method characteristics(cx, this: &CollectorValue): Pure { this.reduction.characteristics().to_set(cx)? }
}

impl CollectorValue {
    pub fn new(reduction: impl Reduction + 'static) -> Self {
        CollectorValue { reduction: Arc::new(reduction), parts: 1 }
    }

    /// A built-in collector, or an object of a script's own class.
    pub fn of(cx: &mut Ctx, value: &Value) -> Result<Self> {
        match value.native::<CollectorValue>() {
            Some(collector) => Ok(collector.clone()),
            None if is_instance(value, &COLLECTOR) => Ok(CollectorValue::new(Scripted::of_object(cx, value)?)),
            None => Err(Error::wrong_type("Collector", value).help("pass a collector, such as `Collectors.toList()`")),
        }
    }

    /// A collector that `build` makes round others.
    pub fn around<const COUNT: usize, R: Reduction + 'static>(
        inner: [CollectorValue; COUNT],
        build: impl FnOnce([Arc<dyn Reduction>; COUNT]) -> R,
    ) -> Result<Self> {
        let parts = 1 + inner.iter().map(|collector| collector.parts).sum::<usize>();
        if parts > MOST_PARTS {
            let message = format!("a collector cannot be built from more than {MOST_PARTS} others");
            return Err(Error::new("StackOverflowError", message));
        }
        Ok(CollectorValue { reduction: Arc::new(build(inner.map(|collector| collector.reduction))), parts })
    }

    fn step(&self, count: usize, run: fn(&mut Ctx, &dyn Reduction, &[Value]) -> Result<Value>) -> Function {
        Function::holding(self.reduction.clone(), count, move |reduction, cx, args| run(cx, &**reduction, args))
    }
}

/// A parameter that takes any collector.
impl Argument<'_> for CollectorValue {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        CollectorValue::of(cx, value)
    }
}

impl Native for CollectorValue {
    holds!(reduction);

    fn class(&self) -> &'static NativeClass {
        &COLLECTOR
    }
}
