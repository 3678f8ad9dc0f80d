//! `Gatherer` and `Gatherer.Integrator`.

use std::sync::Arc;

use super::composite::Composite;
use super::scripted::{DEFAULTS, Scripted};
use super::steps::steps_of;
use crate::cycles::Visitor;
use crate::library::declare::members;
use crate::library::functions::ANY_FUNCTION;
use crate::library::is_instance;
use crate::pipeline::Gatherer;
use crate::value::{Callable, Ctx, Error, Native, NativeClass, Result, Value};

pub static GATHERER: NativeClass = NativeClass::new(
    "java.util.stream.Gatherer",
    "A stage of your own, which may keep state, push any number of elements and stop early.",
    &[],
    &[MEMBERS],
)
.declared_as("interface Gatherer<T, A, R>\nGatherer.Integrator<A, T, R> integrator()");
pub static INTEGRATOR: NativeClass = NativeClass::new(
    "java.util.stream.Gatherer$Integrator",
    "Takes a gatherer's state, an element and the downstream, and tells whether it wants more.",
    &[&ANY_FUNCTION],
    &[OF_INTEGRATORS],
)
.declared_as("interface Gatherer.Integrator<A, T, R>\nboolean integrate(A, T, Gatherer.Downstream<? super R>)");
pub static GREEDY: NativeClass = NativeClass::new(
    "java.util.stream.Gatherer$Integrator$Greedy",
    "An integrator that stops only when its downstream does.",
    &[&INTEGRATOR],
    &[],
)
.declared_as("interface Gatherer.Integrator.Greedy<A, T, R> extends Gatherer.Integrator<A, T, R>");

/// How many gatherers `andThen` may join. That bounds the native stack.
const MOST_PARTS: usize = 256;

/// The gatherer that a value stands for: a built-in one, or an object of a script's own class.
pub fn gatherer_of(cx: &mut Ctx, value: &Value) -> Result<Arc<dyn Gatherer>> {
    Ok(GathererValue::of(cx, value)?.gatherer())
}

#[derive(Clone)]
pub enum GathererValue {
    Scripted(Arc<Scripted>),
    /// With the number of gatherers that it is made of.
    Native(Arc<dyn Gatherer>, usize),
}

members! {
    static MEMBERS;

    /// A gatherer without state.
    /// Stream.of(1, 2).gather(Gatherer.of((none, n, out) -> out.push(n) && out.push(n))).toList() => [1, 1, 2, 2]
    /// java Gatherer: <T, R> Gatherer<T, Void, R> of(Gatherer.Integrator<Void, T, R>)
    /// java Gatherer: <T, R> Gatherer<T, Void, R> of(Gatherer.Integrator<Void, T, R>, BiConsumer<Void, Gatherer.Downstream<? super R>>)
    Static of(_cx, integrator: Callable, finisher: Option<Callable>): Pure {
        GathererValue::from(Scripted::stateless(integrator, finisher))
    }

    /// A gatherer whose states can be combined. leat gives all the elements to one state, in order.
    /// Stream.of(1).gather(Gatherer.of(ArrayList::new, (s, n, _) -> s.add(n), (a, b) -> a, (s, o) -> o.push(s))).toList() => [[1]]
    /// java Gatherer: <T, A, R> Gatherer<T, A, R> of(Supplier<A>, Gatherer.Integrator<A, T, R>, BinaryOperator<A>, BiConsumer<A, Gatherer.Downstream<? super R>>)
    Static of(_cx, initializer: Callable, integrator: Callable, combiner: Callable, finisher: Callable): Pure {
        GathererValue::from(Scripted { initializer, integrator, combiner, finisher })
    }

    /// A gatherer without state that takes its elements in order.
    /// Stream.of(1, 2).gather(Gatherer.ofSequential((none, n, out) -> out.push(n) && false)).toList() => [1]
    /// java Gatherer: <T, R> Gatherer<T, Void, R> ofSequential(Gatherer.Integrator<Void, T, R>)
    Static ofSequential(_cx, integrator: Callable): Pure {
        GathererValue::from(Scripted::sequential(None, integrator, None))
    }

    /// A gatherer from an initializer and an integrator, or from an integrator and a finisher.
    /// Stream.of(7, 7).gather(Gatherer.<Integer, int[], Integer>ofSequential(() -> new int[1], (at, n, out) -> out.push(n + at[0]++))).toList() => [7, 8]
    /// java Gatherer: <T, A, R> Gatherer<T, A, R> ofSequential(Supplier<A>, Gatherer.Integrator<A, T, R>)
    /// java Gatherer: <T, R> Gatherer<T, Void, R> ofSequential(Gatherer.Integrator<Void, T, R>, BiConsumer<Void, Gatherer.Downstream<? super R>>)
    Static ofSequential(_cx, first: Callable, second: Callable): Pure {
        GathererValue::from(match first.accepts(0) && second.accepts(3) {
            true => Scripted::sequential(Some(first), second, None),
            false => Scripted::sequential(None, first, Some(second)),
        })
    }

    /// A gatherer with state that takes its elements in order, and may push more at the end.
    /// Stream.of(1).gather(Gatherer.ofSequential(ArrayList::new, (s, n, _) -> s.add(n), (s, o) -> o.push(s))).toList() => [[1]]
    /// java Gatherer: <T, A, R> Gatherer<T, A, R> ofSequential(Supplier<A>, Gatherer.Integrator<A, T, R>, BiConsumer<A, Gatherer.Downstream<? super R>>)
    Static ofSequential(_cx, initializer: Callable, integrator: Callable, finisher: Callable): Pure {
        GathererValue::from(Scripted::sequential(Some(initializer), integrator, Some(finisher)))
    }

    /// The initializer of a gatherer without state.
    /// Gatherer.defaultInitializer().get() => null
    /// java Gatherer: <A> Supplier<A> defaultInitializer()
    Static defaultInitializer(_cx): Pure { DEFAULTS.initializer.clone() }

    /// The combiner of a sequential gatherer. It throws if it is called.
    /// Gatherers.windowFixed(2).combiner().equals(Gatherer.defaultCombiner()) => true
    /// java Gatherer: <A> BinaryOperator<A> defaultCombiner()
    Static defaultCombiner(_cx): Pure { DEFAULTS.combiner.clone() }

    /// The finisher that does nothing.
    /// Gatherer.of((none, n, out) -> true).finisher().equals(Gatherer.defaultFinisher()) => true
    /// java Gatherer: <A, R> BiConsumer<A, Gatherer.Downstream<? super R>> defaultFinisher()
    Static defaultFinisher(_cx): Pure { DEFAULTS.finisher.clone() }

    /// The function that makes the state.
    /// Gatherer.ofSequential(() -> 5, (state, n, out) -> true).initializer().get() => 5
    /// java Gatherer: Supplier<A> initializer()
    Method initializer(_cx, this: &Value): Pure { step(this, |steps| steps.initializer, &DEFAULTS.initializer) }

    /// The function that takes each element.
    /// Gatherer raw = Gatherers.windowFixed(1); var all = new ArrayList<>(); raw.integrator().integrate(raw.initializer().get(), 5, all::add); all => [[5]]
    /// java Gatherer: Gatherer.Integrator<A, T, R> integrator()
    Method integrator(_cx, this: &GathererValue): Pure { this.steps().integrator }

    /// The function that merges two states.
    /// Gatherer.of((none, n, out) -> true).combiner().apply(null, null) => null
    /// java Gatherer: BinaryOperator<A> combiner()
    Method combiner(_cx, this: &Value): Pure { step(this, |steps| steps.combiner, &DEFAULTS.combiner) }

    /// The function that runs after the last element.
    /// Gatherer raw = Gatherers.fold(() -> 0, Integer::sum); var all = new ArrayList<>(); Gatherer.Downstream<Object> out = all::add; raw.finisher().accept(raw.initializer().get(), out); all => [0]
    /// java Gatherer: BiConsumer<A, Gatherer.Downstream<? super R>> finisher()
    Method finisher(_cx, this: &Value): Pure { step(this, |steps| steps.finisher, &DEFAULTS.finisher) }

    /// This gatherer, with what it pushes going into the next.
    /// Stream.of(1, 2, 3).gather(Gatherers.scan(() -> 0, Integer::sum).andThen(Gatherers.windowFixed(2))).toList() => [[1, 3], [6]]
    /// java Gatherer: <RR> Gatherer<T, ?, RR> andThen(Gatherer<? super R, ?, ? extends RR>)
    Method andThen(cx, this: &Value, next: &Value): Pure {
        let (first, second) = (GathererValue::of(cx, this)?, GathererValue::of(cx, next)?);
        let parts = first.parts() + second.parts();
        if parts > MOST_PARTS {
            let message = format!("a gatherer cannot be built from more than {MOST_PARTS} others");
            return Err(Error::new("StackOverflowError", message).help("call `gather` once for each"));
        }
        GathererValue::Native(Arc::new(Composite { first: first.gatherer(), second: second.gatherer() }), parts)
    }
}

members! {
    static OF_INTEGRATORS;

    /// The function itself. Java needs this to give a lambda its type.
    /// Stream.of(1).gather(Gatherer.of(Gatherer.Integrator.of((none, n, out) -> out.push(-n)))).toList() => [-1]
    /// java Gatherer.Integrator: <A, T, R> Gatherer.Integrator<A, T, R> of(Gatherer.Integrator<A, T, R>)
    Static of(_cx, integrator: Callable): Pure { integrator }

    /// The function itself, which promises to stop only when its downstream does.
    /// Stream.of(1).gather(Gatherer.of(Gatherer.Integrator.ofGreedy((none, n, out) -> out.push(-n)))).toList() => [-1]
    /// java Gatherer.Integrator: <A, T, R> Gatherer.Integrator.Greedy<A, T, R> ofGreedy(Gatherer.Integrator.Greedy<A, T, R>)
    Static ofGreedy(_cx, integrator: Callable): Pure { integrator }
}

/// A step of a library gatherer, or the default for a script's class that leaves it out.
fn step(gatherer: &Value, pick: fn(Scripted) -> Callable, default: &Callable) -> Callable {
    gatherer.native::<GathererValue>().map_or_else(|| default.clone(), |gatherer| pick(gatherer.steps()))
}

impl GathererValue {
    pub fn new(gatherer: impl Gatherer + 'static) -> Self {
        GathererValue::Native(Arc::new(gatherer), 1)
    }

    fn of(cx: &mut Ctx, value: &Value) -> Result<Self> {
        match value {
            _ if let Some(gatherer) = value.native::<GathererValue>() => Ok(gatherer.clone()),
            // `integrator()` is the interface's one abstract method.
            Value::Function(function) if function.code.accepts(0) => {
                Ok(Scripted::sequential(None, Callable::new(&function.call(cx, &[])?)?, None).into())
            }
            _ if is_instance(value, &GATHERER) => Ok(Scripted::of_object(cx, value)?.into()),
            _ => Err(Error::wrong_type("Gatherer", value).help("make one with `Gatherer.of`, or see `Gatherers`")),
        }
    }

    fn gatherer(self) -> Arc<dyn Gatherer> {
        match self {
            GathererValue::Scripted(steps) => steps,
            GathererValue::Native(gatherer, _) => gatherer,
        }
    }

    fn steps(&self) -> Scripted {
        match self {
            GathererValue::Scripted(steps) => Scripted::clone(steps),
            GathererValue::Native(gatherer, _) => steps_of(gatherer.clone()),
        }
    }

    fn parts(&self) -> usize {
        match self {
            GathererValue::Scripted(_) => 1,
            GathererValue::Native(_, parts) => *parts,
        }
    }
}

impl From<Scripted> for GathererValue {
    fn from(steps: Scripted) -> Self {
        GathererValue::Scripted(Arc::new(steps))
    }
}

impl Native for GathererValue {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            GathererValue::Scripted(steps) => visitor.visit(steps),
            GathererValue::Native(gatherer, _) => visitor.visit(gatherer),
        }
    }

    fn class(&self) -> &'static NativeClass {
        &GATHERER
    }
}
