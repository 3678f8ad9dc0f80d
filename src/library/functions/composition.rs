//! Making functions from functions: `andThen`, `compose`, `and`, `or`, `negate`, and the interfaces' statics.

use std::any::Any;
use std::sync::Arc;

use super::derived::{like_first, taking};
use crate::formula::{Term, Traceable, Traced, Tracer, UNTRACED, offer};
use crate::library::declare::{Argument, Returned, members};
use crate::source::Span;
use crate::value::Word;
use crate::value::arithmetic::Unary;
use crate::value::{Callable, Code, Ctx, Error, Function, Result, Value};

members! {
    pub static MEMBERS;

    /// Passes this function's result to the next. After a consumer, the next one gets the same arguments.
    /// Function<Integer, Integer> twice = n -> 2 * n; twice.andThen(n -> n + 1).apply(5) => 11
    /// java Function: <V> Function<T, V> andThen(Function<? super R, ? extends V>)
    /// java BiFunction: <V> BiFunction<T, U, V> andThen(Function<? super R, ? extends V>)
    /// java IntUnaryOperator: IntUnaryOperator andThen(IntUnaryOperator)
    /// java LongUnaryOperator: LongUnaryOperator andThen(LongUnaryOperator)
    /// java DoubleUnaryOperator: DoubleUnaryOperator andThen(DoubleUnaryOperator)
    /// leat AnyFunction: dynamic andThen(dynamic)
    Method andThen(_cx, this: Callable, after: Callable): Pure { Chain::of(this, after, false) }

    /// Passes the other function's result to this one.
    /// Function<Integer, Integer> twice = n -> 2 * n; twice.compose(String::length).apply("abc") => 6
    /// java Function: <V> Function<V, R> compose(Function<? super V, ? extends T>)
    /// java IntUnaryOperator: IntUnaryOperator compose(IntUnaryOperator)
    /// java LongUnaryOperator: LongUnaryOperator compose(LongUnaryOperator)
    /// java DoubleUnaryOperator: DoubleUnaryOperator compose(DoubleUnaryOperator)
    /// leat AnyFunction: dynamic compose(dynamic)
    Method compose(_cx, this: Callable, before: Callable): Pure {
        like_first([before, this], |cx, [before, this], args| {
            let between = cx.call(before, args)?;
            cx.call(this, &[between])
        }, |tracer, [before, this], args| tracer.call(before, args).and_then(|between| tracer.call(this, &[between])))
    }

    /// True where both predicates are. The second is asked only if it must be.
    /// IntPredicate even = n -> n % 2 == 0; even.and(n -> n > 2).test(2) => false
    /// java Predicate: Predicate<T> and(Predicate<? super T>)
    /// java BiPredicate: BiPredicate<T, U> and(BiPredicate<? super T, ? super U>)
    /// java IntPredicate: IntPredicate and(IntPredicate)
    /// java LongPredicate: LongPredicate and(LongPredicate)
    /// java DoublePredicate: DoublePredicate and(DoublePredicate)
    /// leat AnyFunction: dynamic and(dynamic)
    Method and(_cx, this: Callable, other: Callable): Pure {
        like_first(
            [this, other],
            |cx, [a, b], args| Ok((holds(cx, a, args)? && holds(cx, b, args)?).into()),
            |tracer, parts, args| trace_until(tracer, parts, args, false),
        )
    }

    /// True where either predicate is. The second is asked only if it must be.
    /// IntPredicate even = n -> n % 2 == 0; even.or(n -> n > 2).test(3) => true
    /// java Predicate: Predicate<T> or(Predicate<? super T>)
    /// java BiPredicate: BiPredicate<T, U> or(BiPredicate<? super T, ? super U>)
    /// java IntPredicate: IntPredicate or(IntPredicate)
    /// java LongPredicate: LongPredicate or(LongPredicate)
    /// java DoublePredicate: DoublePredicate or(DoublePredicate)
    /// leat AnyFunction: dynamic or(dynamic)
    Method or(_cx, this: Callable, other: Callable): Pure {
        like_first(
            [this, other],
            |cx, [a, b], args| Ok((holds(cx, a, args)? || holds(cx, b, args)?).into()),
            |tracer, parts, args| trace_until(tracer, parts, args, true),
        )
    }

    /// The opposite predicate.
    /// IntPredicate even = n -> n % 2 == 0; even.negate().test(3) => true
    /// java Predicate: Predicate<T> negate()
    /// java BiPredicate: BiPredicate<T, U> negate()
    /// java IntPredicate: IntPredicate negate()
    /// java LongPredicate: LongPredicate negate()
    /// java DoublePredicate: DoublePredicate negate()
    /// leat AnyFunction: dynamic negate()
    Method negate(_cx, this: Callable): Pure { negation(this) }
}

members! {
    pub static OF_CONSUMERS;

    /// Passes the arguments to this consumer and then to the next.
    /// var stats = new IntSummaryStatistics(); stats.andThen(stats).accept(4); stats.getSum() => 8
    /// java Consumer: Consumer<T> andThen(Consumer<? super T>)
    /// java BiConsumer: BiConsumer<T, U> andThen(BiConsumer<? super T, ? super U>)
    /// java IntConsumer: IntConsumer andThen(IntConsumer)
    /// java LongConsumer: LongConsumer andThen(LongConsumer)
    /// java DoubleConsumer: DoubleConsumer andThen(DoubleConsumer)
    Method andThen(_cx, this: Callable, after: Callable): Pure { Chain::of(this, after, true) }
}

members! {
    pub static IDENTITY;

    /// The function that returns its argument.
    /// Function.identity().apply("a") => a
    /// java Function: <T> Function<T, T> identity()
    /// java IntUnaryOperator: IntUnaryOperator identity()
    /// java LongUnaryOperator: LongUnaryOperator identity()
    /// java DoubleUnaryOperator: DoubleUnaryOperator identity()
    /// java UnaryOperator: <T> UnaryOperator<T> identity()
    Static identity(_cx): Pure { Function::new(Arc::new(Identity), []) }
}

members! {
    pub static OF_PREDICATES;

    /// The opposite predicate.
    /// Stream.of("a", "").filter(Predicate.not(String::isEmpty)).toList() => [a]
    /// java Predicate: <T> Predicate<T> not(Predicate<? super T>)
    Static not(_cx, predicate: Callable): Pure { negation(predicate) }

    /// True for what equals the target.
    /// Predicate.isEqual("a").test("a") => true
    /// java Predicate: <T> Predicate<T> isEqual(Object)
    Static isEqual(_cx, target: &Value): Pure {
        taking(1, [target.clone()], |cx, [target], args| cx.equals(target, &args[0]).map(Value::Bool))
    }
}

members! {
    pub static CHOOSING;

    /// Picks the lesser of two values, or the first of equal ones.
    /// BinaryOperator.minBy(Integer::compare).apply(2, 1) => 1
    /// java BinaryOperator: <T> BinaryOperator<T> minBy(Comparator<? super T>)
    Static minBy(_cx, comparator: Callable): Pure {
        taking(2, [comparator.into()], |cx, [comparator], pair| {
            Ok(pair[usize::from(cx.call(comparator, pair)?.to_int()? > 0)].clone())
        })
    }

    /// Picks the greater of two values, or the first of equal ones.
    /// BinaryOperator.maxBy(Integer::compare).apply(2, 1) => 2
    /// java BinaryOperator: <T> BinaryOperator<T> maxBy(Comparator<? super T>)
    Static maxBy(_cx, comparator: Callable): Pure {
        taking(2, [comparator.into()], |cx, [comparator], pair| {
            Ok(pair[usize::from(cx.call(comparator, pair)?.to_int()? < 0)].clone())
        })
    }
}

fn holds(cx: &mut Ctx, predicate: &Value, args: &[Value]) -> Result<bool> {
    cx.call(predicate, args)?.to_bool()
}

fn negation(predicate: Callable) -> Function {
    like_first(
        [predicate],
        |cx, [predicate], args| Ok((!holds(cx, predicate, args)?).into()),
        |tracer, [predicate], args| tracer.call(predicate, args).and_then(|holds| tracer.unary(Unary::Not, &holds)),
    )
}

/// The second predicate is asked only where the first does not give `decisive`.
fn trace_until(tracer: &mut Tracer, [a, b]: &[Term; 2], args: &[Term], decisive: bool) -> Traced {
    let first = tracer.call(a, args).and_then(|holds| tracer.boolean(&holds))?;
    let is_open = if decisive { tracer.not(first) } else { first };
    tracer.mask = tracer.and(tracer.mask, is_open);
    let second = tracer.call(b, args).and_then(|holds| tracer.boolean(&holds))?;
    Ok(Term::Word(Word::Bool, if decisive { tracer.or(first, second) } else { tracer.and(first, second) }))
}

struct Identity;

impl Code for Identity {
    fn call(&self, cx: &mut Ctx, _: &Function, args: &[Value]) -> Result<Value> {
        match args {
            [only] => Ok(only.into_value(cx)),
            _ => Err(Error::wrong_count(1, args.len())),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        count == 1
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for Identity {
    fn trace(&self, _: &mut Tracer, _: &[Term], args: &[Term]) -> Traced {
        if let [only] = args { Ok(only.clone()) } else { Err(UNTRACED.into()) }
    }
}

/// The code of `first.andThen(second)`, which means one thing for a function and another for a consumer.
///
/// A lambda does not know which it is. It counts as a consumer if it returns nothing, if the second could not take its
/// result, or if the chain is used as a consumer.
#[derive(Clone, Copy)]
struct Chain {
    consumes: bool,
    counts: [bool; 4],
    span: Span,
}

impl Chain {
    fn of(first: Callable, second: Callable, consumes: bool) -> Function {
        let chain = Chain {
            consumes: consumes || !second.accepts(1),
            counts: std::array::from_fn(|count| first.accepts(count)),
            span: first.span(),
        };
        Function::new(Arc::new(chain), [first.into(), second.into()])
    }
}

impl Code for Chain {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        match function.captures() {
            [first, second] if !self.consumes => cx.nested(|cx| {
                cx.returned_void = false;
                match cx.call(first, args)? {
                    Value::Null if cx.returned_void => consume(cx, second, args).map(|()| ().into_value(cx)),
                    result => cx.call(second, &[result]),
                }
            }),
            parts => consume_all(cx, parts, args).map(|()| ().into_value(cx)),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        self.counts.get(count) == Some(&true)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn formula(&self) -> Option<&'static dyn Any> {
        offer::<Self>()
    }
}

impl Traceable for Chain {
    fn trace(&self, tracer: &mut Tracer, captures: &[Term], args: &[Term]) -> Traced {
        let ([first, second], false) = (captures, self.consumes) else { return Err(UNTRACED.into()) };
        tracer.nested(|tracer| match tracer.call(first, args)? {
            // A `null` may be the result of a void method.
            result if result.sample().is_some_and(|sample| !sample.is_null()) => tracer.call(second, &[result]),
            _ => Err(UNTRACED.into()),
        })
    }
}

/// A parameter that takes a consumer, as that of `forEach` does. That settles what an `andThen` in it meant.
pub struct Action(pub Callable);

impl Action {
    pub fn new(function: Callable) -> Action {
        Action(match function.function().and_then(|chained| Some((chained.code_as::<Chain>()?, chained.captures()))) {
            Some((chain, parts)) => Function::new(Arc::new(Chain { consumes: true, ..*chain }), parts.to_vec()).into(),
            None => function,
        })
    }
}

impl Argument<'_> for Action {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Callable::new(value).map(Action::new)
    }
}

impl std::ops::Deref for Action {
    type Target = Callable;

    fn deref(&self) -> &Callable {
        &self.0
    }
}

/// `consumer.accept(args)`.
pub fn consume(cx: &mut Ctx, consumer: &Value, args: &[Value]) -> Result<()> {
    match consumer {
        Value::Function(chained) if chained.code_as::<Chain>().is_some() => consume_all(cx, chained.captures(), args),
        _ => cx.call(consumer, args).map(drop),
    }
}

fn consume_all(cx: &mut Ctx, consumers: &[Value], args: &[Value]) -> Result<()> {
    cx.nested(|cx| consumers.iter().try_for_each(|consumer| consume(cx, consumer, args)))
}
