//! The abstract methods: each calls the function, and converts the result to the type in its name.

use crate::library::declare::members;
use crate::value::Value;

members! {
    pub static MEMBERS;

    /// Calls the function.
    /// Function<Integer, Integer> twice = n -> 2 * n; twice.apply(4) => 8
    Method apply(cx, this: &Value, arguments: &[Value]) { cx.call(this, arguments)? }

    /// Calls the function for an integer.
    /// ToIntFunction<String> code = s -> s.charAt(0); code.applyAsInt("a") => 97
    Method applyAsInt(cx, this: &Value, arguments: &[Value]) { cx.call(this, arguments)?.to_int()? }

    /// Calls the function for an integer.
    /// LongBinaryOperator add = Long::sum; add.applyAsLong(1, 2) => 3
    Method applyAsLong(cx, this: &Value, arguments: &[Value]) { cx.call(this, arguments)?.to_int()? }

    /// Calls the function for a double.
    /// ToDoubleFunction<String> size = String::length; size.applyAsDouble("ab") => 2.0
    Method applyAsDouble(cx, this: &Value, arguments: &[Value]) { cx.call(this, arguments)?.to_double()? }

    /// Calls the predicate.
    /// Predicate<String> blank = String::isBlank; blank.test(" ") => true
    Method test(cx, this: &Value, arguments: &[Value]) { cx.call(this, arguments)?.to_bool()? }

    /// Calls the consumer, and drops its result.
    /// var seen = []; Consumer<String> keep = seen::add; keep.accept("a"); seen => [a]
    Method accept(cx, this: &Value, arguments: &[Value]) { super::composition::consume(cx, this, arguments)? }

    /// Calls the comparator: negative, zero or positive, as `a` comes before, with or after `b`.
    /// Comparator.reverseOrder().compare(1, 2) => 1
    Method compare(cx, this: &Value, a: &Value, b: &Value) { cx.call(this, &[a.clone(), b.clone()])?.to_int()? }

    /// Calls the supplier.
    /// Supplier<String> word = () -> "a"; word.get() => a
    Method get(cx, this: &Value) { cx.call(this, &[])? }

    /// Calls the supplier for an integer.
    /// IntSupplier one = () -> 1; one.getAsInt() => 1
    Method getAsInt(cx, this: &Value) { cx.call(this, &[])?.to_int()? }

    /// Calls the supplier for an integer.
    /// LongSupplier one = () -> 1; one.getAsLong() => 1
    Method getAsLong(cx, this: &Value) { cx.call(this, &[])?.to_int()? }

    /// Calls the supplier for a double.
    /// DoubleSupplier one = () -> 1; one.getAsDouble() => 1.0
    Method getAsDouble(cx, this: &Value) { cx.call(this, &[])?.to_double()? }

    /// Calls the supplier for a boolean.
    /// BooleanSupplier yes = () -> true; yes.getAsBoolean() => true
    Method getAsBoolean(cx, this: &Value) { cx.call(this, &[])?.to_bool()? }

    /// Calls the action, and drops its result.
    /// var seen = []; Runnable note = () -> seen.add(1); note.run(); seen => [1]
    Method run(cx, this: &Value) { cx.call(this, &[])?; }

    /// Calls the task.
    /// Callable<Integer> task = () -> 7; task.call() => 7
    Method call(cx, this: &Value) { cx.call(this, &[])? }

    /// Calls a gatherer's integrator. False means that it wants no more elements.
    /// Gatherer.Integrator.of((state, n, out) -> out.push(n)).integrate(null, 3, n -> n < 3) => false
    Method integrate(cx, this: &Value, state: &Value, element: &Value, downstream: &Value) {
        cx.call(this, &[state.clone(), element.clone(), downstream.clone()])?.to_bool()?
    }
}

members! {
    pub static AS_ITERABLE;

    /// Calls a function that stands for an `Iterable`.
    /// Iterable<Integer> once = Stream.of(5)::iterator; once.iterator().next() => 5
    Method iterator(cx, this: &Value) { cx.call(this, &[])? }
}
