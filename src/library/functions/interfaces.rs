//! The interfaces of `java.util.function`, with `Runnable` and `Callable`.

use super::composition::{CHOOSING, IDENTITY, OF_CONSUMERS, OF_PREDICATES};
use super::{ANY_FUNCTION, COMPARATOR, LAMBDA};
use crate::value::NativeClass;

/// Each row gives the name below `java.`, the help, the parent if it has one, the members that it adds, and its header.
macro_rules! interfaces {
    ($(
        $class:ident $name:literal $help:literal $(extends $parent:ident)? $(+ $members:ident)? as $header:literal;
    )*) => {
        pub const CLASSES: &[&NativeClass] = &[&ANY_FUNCTION, &LAMBDA, &COMPARATOR, $(&$class),*];

        $(pub static $class: NativeClass =
            NativeClass::new(concat!("java.", $name), $help, &[$(&$parent,)? &ANY_FUNCTION], &[$($members)?])
                .declared_as($header);)*
    };
}

interfaces! {
    RUNNABLE "lang.Runnable" "An action without arguments or a result."
        as "interface Runnable\nvoid run()";
    CALLABLE "util.concurrent.Callable" "A task that returns a value."
        as "interface Callable<V>\nV call() throws Exception";
    FUNCTION "util.function.Function" "Takes a value and returns one." + IDENTITY
        as "interface Function<T, R>\nR apply(T)";
    BI_FUNCTION "util.function.BiFunction" "Takes two values and returns one."
        as "interface BiFunction<T, U, R>\nR apply(T, U)";
    UNARY_OPERATOR "util.function.UnaryOperator" "Takes a value and returns one of its type." extends FUNCTION
        as "interface UnaryOperator<T> extends Function<T, T>";
    BINARY_OPERATOR "util.function.BinaryOperator" "Combines two values of one type." extends BI_FUNCTION + CHOOSING
        as "interface BinaryOperator<T> extends BiFunction<T, T, T>";
    PREDICATE "util.function.Predicate" "Tests a value." + OF_PREDICATES
        as "interface Predicate<T>\nboolean test(T)";
    BI_PREDICATE "util.function.BiPredicate" "Tests two values."
        as "interface BiPredicate<T, U>\nboolean test(T, U)";
    CONSUMER "util.function.Consumer" "Acts on a value." + OF_CONSUMERS
        as "interface Consumer<T>\nvoid accept(T)";
    BI_CONSUMER "util.function.BiConsumer" "Acts on two values." + OF_CONSUMERS
        as "interface BiConsumer<T, U>\nvoid accept(T, U)";
    SUPPLIER "util.function.Supplier" "Gives a value."
        as "interface Supplier<T>\nT get()";
    BOOLEAN_SUPPLIER "util.function.BooleanSupplier" "Gives a boolean."
        as "interface BooleanSupplier\nboolean getAsBoolean()";
    INT_FUNCTION "util.function.IntFunction" "Takes an int and returns a value."
        as "interface IntFunction<R>\nR apply(int)";
    INT_PREDICATE "util.function.IntPredicate" "Tests an int."
        as "interface IntPredicate\nboolean test(int)";
    INT_CONSUMER "util.function.IntConsumer" "Acts on an int." + OF_CONSUMERS
        as "interface IntConsumer\nvoid accept(int)";
    INT_SUPPLIER "util.function.IntSupplier" "Gives an int."
        as "interface IntSupplier\nint getAsInt()";
    INT_UNARY_OPERATOR "util.function.IntUnaryOperator" "Takes an int and returns one." + IDENTITY
        as "interface IntUnaryOperator\nint applyAsInt(int)";
    INT_BINARY_OPERATOR "util.function.IntBinaryOperator" "Combines two ints."
        as "interface IntBinaryOperator\nint applyAsInt(int, int)";
    INT_TO_LONG_FUNCTION "util.function.IntToLongFunction" "Takes an int and returns a long."
        as "interface IntToLongFunction\nlong applyAsLong(int)";
    INT_TO_DOUBLE_FUNCTION "util.function.IntToDoubleFunction" "Takes an int and returns a double."
        as "interface IntToDoubleFunction\ndouble applyAsDouble(int)";
    TO_INT_FUNCTION "util.function.ToIntFunction" "Takes a value and returns an int."
        as "interface ToIntFunction<T>\nint applyAsInt(T)";
    TO_INT_BI_FUNCTION "util.function.ToIntBiFunction" "Takes two values and returns an int."
        as "interface ToIntBiFunction<T, U>\nint applyAsInt(T, U)";
    OBJ_INT_CONSUMER "util.function.ObjIntConsumer" "Acts on a value and an int."
        as "interface ObjIntConsumer<T>\nvoid accept(T, int)";
    LONG_FUNCTION "util.function.LongFunction" "Takes a long and returns a value."
        as "interface LongFunction<R>\nR apply(long)";
    LONG_PREDICATE "util.function.LongPredicate" "Tests a long."
        as "interface LongPredicate\nboolean test(long)";
    LONG_CONSUMER "util.function.LongConsumer" "Acts on a long." + OF_CONSUMERS
        as "interface LongConsumer\nvoid accept(long)";
    LONG_SUPPLIER "util.function.LongSupplier" "Gives a long."
        as "interface LongSupplier\nlong getAsLong()";
    LONG_UNARY_OPERATOR "util.function.LongUnaryOperator" "Takes a long and returns one." + IDENTITY
        as "interface LongUnaryOperator\nlong applyAsLong(long)";
    LONG_BINARY_OPERATOR "util.function.LongBinaryOperator" "Combines two longs."
        as "interface LongBinaryOperator\nlong applyAsLong(long, long)";
    LONG_TO_INT_FUNCTION "util.function.LongToIntFunction" "Takes a long and returns an int."
        as "interface LongToIntFunction\nint applyAsInt(long)";
    LONG_TO_DOUBLE_FUNCTION "util.function.LongToDoubleFunction" "Takes a long and returns a double."
        as "interface LongToDoubleFunction\ndouble applyAsDouble(long)";
    TO_LONG_FUNCTION "util.function.ToLongFunction" "Takes a value and returns a long."
        as "interface ToLongFunction<T>\nlong applyAsLong(T)";
    TO_LONG_BI_FUNCTION "util.function.ToLongBiFunction" "Takes two values and returns a long."
        as "interface ToLongBiFunction<T, U>\nlong applyAsLong(T, U)";
    OBJ_LONG_CONSUMER "util.function.ObjLongConsumer" "Acts on a value and a long."
        as "interface ObjLongConsumer<T>\nvoid accept(T, long)";
    DOUBLE_FUNCTION "util.function.DoubleFunction" "Takes a double and returns a value."
        as "interface DoubleFunction<R>\nR apply(double)";
    DOUBLE_PREDICATE "util.function.DoublePredicate" "Tests a double."
        as "interface DoublePredicate\nboolean test(double)";
    DOUBLE_CONSUMER "util.function.DoubleConsumer" "Acts on a double." + OF_CONSUMERS
        as "interface DoubleConsumer\nvoid accept(double)";
    DOUBLE_SUPPLIER "util.function.DoubleSupplier" "Gives a double."
        as "interface DoubleSupplier\ndouble getAsDouble()";
    DOUBLE_UNARY_OPERATOR "util.function.DoubleUnaryOperator" "Takes a double and returns one." + IDENTITY
        as "interface DoubleUnaryOperator\ndouble applyAsDouble(double)";
    DOUBLE_BINARY_OPERATOR "util.function.DoubleBinaryOperator" "Combines two doubles."
        as "interface DoubleBinaryOperator\ndouble applyAsDouble(double, double)";
    DOUBLE_TO_INT_FUNCTION "util.function.DoubleToIntFunction" "Takes a double and returns an int."
        as "interface DoubleToIntFunction\nint applyAsInt(double)";
    DOUBLE_TO_LONG_FUNCTION "util.function.DoubleToLongFunction" "Takes a double and returns a long."
        as "interface DoubleToLongFunction\nlong applyAsLong(double)";
    TO_DOUBLE_FUNCTION "util.function.ToDoubleFunction" "Takes a value and returns a double."
        as "interface ToDoubleFunction<T>\ndouble applyAsDouble(T)";
    TO_DOUBLE_BI_FUNCTION "util.function.ToDoubleBiFunction" "Takes two values and returns a double."
        as "interface ToDoubleBiFunction<T, U>\ndouble applyAsDouble(T, U)";
    OBJ_DOUBLE_CONSUMER "util.function.ObjDoubleConsumer" "Acts on a value and a double."
        as "interface ObjDoubleConsumer<T>\nvoid accept(T, double)";
}
