//! The abstract methods: each calls the function, and converts the result to the type in its name.

use crate::library::declare::members;
use crate::value::Value;

members! {
    pub static MEMBERS;

    /// Calls the function.
    /// Function<Integer, Integer> twice = n -> 2 * n; twice.apply(4) => 8
    /// java Function: R apply(T)
    /// java BiFunction: R apply(T, U)
    /// java IntFunction: R apply(int)
    /// java LongFunction: R apply(long)
    /// java DoubleFunction: R apply(double)
    /// leat AnyFunction: dynamic apply(dynamic...)
    Method apply(cx, this: &Value, arguments: &[Value]): Pure { cx.call(this, arguments)? }

    /// Calls the function for an integer.
    /// ToIntFunction<String> code = s -> s.charAt(0); code.applyAsInt("a") => 97
    /// java IntUnaryOperator: int applyAsInt(int)
    /// java IntBinaryOperator: int applyAsInt(int, int)
    /// java ToIntFunction: int applyAsInt(T)
    /// java ToIntBiFunction: int applyAsInt(T, U)
    /// java LongToIntFunction: int applyAsInt(long)
    /// java DoubleToIntFunction: int applyAsInt(double)
    /// leat AnyFunction: int applyAsInt(dynamic...)
    Method applyAsInt(cx, this: &Value, arguments: &[Value]): Pure { cx.call(this, arguments)?.to_int()? }

    /// Calls the function for an integer.
    /// LongBinaryOperator add = Long::sum; add.applyAsLong(1, 2) => 3
    /// java IntToLongFunction: long applyAsLong(int)
    /// java LongUnaryOperator: long applyAsLong(long)
    /// java LongBinaryOperator: long applyAsLong(long, long)
    /// java ToLongFunction: long applyAsLong(T)
    /// java ToLongBiFunction: long applyAsLong(T, U)
    /// java DoubleToLongFunction: long applyAsLong(double)
    /// leat AnyFunction: long applyAsLong(dynamic...)
    Method applyAsLong(cx, this: &Value, arguments: &[Value]): Pure { cx.call(this, arguments)?.to_int()? }

    /// Calls the function for a double.
    /// ToDoubleFunction<String> size = String::length; size.applyAsDouble("ab") => 2.0
    /// java IntToDoubleFunction: double applyAsDouble(int)
    /// java LongToDoubleFunction: double applyAsDouble(long)
    /// java DoubleUnaryOperator: double applyAsDouble(double)
    /// java DoubleBinaryOperator: double applyAsDouble(double, double)
    /// java ToDoubleFunction: double applyAsDouble(T)
    /// java ToDoubleBiFunction: double applyAsDouble(T, U)
    /// leat AnyFunction: double applyAsDouble(dynamic...)
    Method applyAsDouble(cx, this: &Value, arguments: &[Value]): Pure { cx.call(this, arguments)?.to_double()? }

    /// Calls the predicate.
    /// Predicate<String> blank = String::isBlank; blank.test(" ") => true
    /// java Predicate: boolean test(T)
    /// java BiPredicate: boolean test(T, U)
    /// java IntPredicate: boolean test(int)
    /// java LongPredicate: boolean test(long)
    /// java DoublePredicate: boolean test(double)
    /// leat AnyFunction: boolean test(dynamic...)
    Method test(cx, this: &Value, arguments: &[Value]): Pure { cx.call(this, arguments)?.to_bool()? }

    /// Calls the consumer, and drops its result.
    /// var seen = new ArrayList<>(); Consumer<String> keep = seen::add; keep.accept("a"); seen => [a]
    /// java Consumer: void accept(T)
    /// java BiConsumer: void accept(T, U)
    /// java IntConsumer: void accept(int)
    /// java ObjIntConsumer: void accept(T, int)
    /// java LongConsumer: void accept(long)
    /// java ObjLongConsumer: void accept(T, long)
    /// java DoubleConsumer: void accept(double)
    /// java ObjDoubleConsumer: void accept(T, double)
    /// leat AnyFunction: void accept(dynamic...)
    Method accept(cx, this: &Value, arguments: &[Value]): Pure { super::composition::consume(cx, this, arguments)? }

    /// Calls the comparator: negative, zero or positive, as `a` comes before, with or after `b`.
    /// Comparator.<Integer>reverseOrder().compare(1, 2) => 1
    /// java Comparator: int compare(T, T)
    /// leat AnyFunction: int compare(dynamic, dynamic)
    Method compare(cx, this: &Value, a: &Value, b: &Value): Pure { cx.call(this, &[a.clone(), b.clone()])?.to_int()? }

    /// Calls the supplier.
    /// Supplier<String> word = () -> "a"; word.get() => a
    /// java Supplier: T get()
    /// leat AnyFunction: dynamic get()
    Method get(cx, this: &Value): Pure { cx.call(this, &[])? }

    /// Calls the supplier for an integer.
    /// IntSupplier one = () -> 1; one.getAsInt() => 1
    /// java IntSupplier: int getAsInt()
    /// leat AnyFunction: int getAsInt()
    Method getAsInt(cx, this: &Value): Pure { cx.call(this, &[])?.to_int()? }

    /// Calls the supplier for an integer.
    /// LongSupplier one = () -> 1; one.getAsLong() => 1
    /// java LongSupplier: long getAsLong()
    /// leat AnyFunction: long getAsLong()
    Method getAsLong(cx, this: &Value): Pure { cx.call(this, &[])?.to_int()? }

    /// Calls the supplier for a double.
    /// DoubleSupplier one = () -> 1; one.getAsDouble() => 1.0
    /// java DoubleSupplier: double getAsDouble()
    /// leat AnyFunction: double getAsDouble()
    Method getAsDouble(cx, this: &Value): Pure { cx.call(this, &[])?.to_double()? }

    /// Calls the supplier for a boolean.
    /// BooleanSupplier yes = () -> true; yes.getAsBoolean() => true
    /// java BooleanSupplier: boolean getAsBoolean()
    /// leat AnyFunction: boolean getAsBoolean()
    Method getAsBoolean(cx, this: &Value): Pure { cx.call(this, &[])?.to_bool()? }

    /// Calls the action, and drops its result.
    /// var seen = new ArrayList<>(); Runnable note = () -> seen.add(1); note.run(); seen => [1]
    /// java Runnable: void run()
    /// leat AnyFunction: void run()
    Method run(cx, this: &Value): Pure { cx.call(this, &[])?; }

    /// Calls the task.
    /// Callable<Integer> task = () -> 7; task.call() => 7
    /// java Callable: V call() throws Exception
    /// leat AnyFunction: dynamic call()
    Method call(cx, this: &Value): Pure { cx.call(this, &[])? }

    /// Calls a gatherer's integrator. False means that it wants no more elements.
    /// Gatherer.Integrator<Void, Integer, Integer> pass = (state, n, out) -> out.push(n); pass.integrate(null, 3, n -> n < 3) => false
    /// java Gatherer.Integrator: boolean integrate(A, T, Gatherer.Downstream<? super R>)
    /// leat AnyFunction: boolean integrate(dynamic, dynamic, dynamic)
    Method integrate(cx, this: &Value, state: &Value, element: &Value, downstream: &Value): Pure {
        cx.call(this, &[state.clone(), element.clone(), downstream.clone()])?.to_bool()?
    }
}

members! {
    pub static AS_ITERABLE;

    /// Calls a function that stands for an `Iterable`.
    /// Iterable<Integer> once = Stream.of(5)::iterator; once.iterator().next() => 5
    /// leat Lambda: Iterator<dynamic> iterator()
    Method iterator(cx, this: &Value): Pure { cx.call(this, &[])? }
}
