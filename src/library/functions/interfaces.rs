//! The interfaces of `java.util.function`, with `Runnable` and `Callable`.

use super::composition::{CHOOSING, IDENTITY, OF_CONSUMERS, OF_PREDICATES};
use super::{ANY_FUNCTION, COMPARATOR, LAMBDA};
use crate::value::NativeClass;

/// Each row gives the name below `java.`, the help, the parent if it has one, and the members that it adds.
macro_rules! interfaces {
    ($($class:ident $name:literal $help:literal $(extends $parent:ident)? $(+ $members:ident)?;)*) => {
        pub const CLASSES: &[&NativeClass] = &[&ANY_FUNCTION, &LAMBDA, &COMPARATOR, $(&$class),*];

        $(pub static $class: NativeClass =
            NativeClass::new(concat!("java.", $name), $help, &[$(&$parent,)? &ANY_FUNCTION], &[$($members)?]);)*
    };
}

interfaces! {
    RUNNABLE "lang.Runnable" "An action without arguments or a result.";
    CALLABLE "util.concurrent.Callable" "A task that returns a value.";
    FUNCTION "util.function.Function" "Takes a value and returns one." + IDENTITY;
    BI_FUNCTION "util.function.BiFunction" "Takes two values and returns one.";
    UNARY_OPERATOR "util.function.UnaryOperator" "Takes a value and returns one of its type." extends FUNCTION;
    BINARY_OPERATOR "util.function.BinaryOperator" "Combines two values of one type." extends BI_FUNCTION + CHOOSING;
    PREDICATE "util.function.Predicate" "Tests a value." + OF_PREDICATES;
    BI_PREDICATE "util.function.BiPredicate" "Tests two values.";
    CONSUMER "util.function.Consumer" "Acts on a value." + OF_CONSUMERS;
    BI_CONSUMER "util.function.BiConsumer" "Acts on two values." + OF_CONSUMERS;
    SUPPLIER "util.function.Supplier" "Gives a value.";
    BOOLEAN_SUPPLIER "util.function.BooleanSupplier" "Gives a boolean.";
    INT_FUNCTION "util.function.IntFunction" "Takes an int and returns a value.";
    INT_PREDICATE "util.function.IntPredicate" "Tests an int.";
    INT_CONSUMER "util.function.IntConsumer" "Acts on an int." + OF_CONSUMERS;
    INT_SUPPLIER "util.function.IntSupplier" "Gives an int.";
    INT_UNARY_OPERATOR "util.function.IntUnaryOperator" "Takes an int and returns one." + IDENTITY;
    INT_BINARY_OPERATOR "util.function.IntBinaryOperator" "Combines two ints.";
    INT_TO_LONG_FUNCTION "util.function.IntToLongFunction" "Takes an int and returns a long.";
    INT_TO_DOUBLE_FUNCTION "util.function.IntToDoubleFunction" "Takes an int and returns a double.";
    TO_INT_FUNCTION "util.function.ToIntFunction" "Takes a value and returns an int.";
    TO_INT_BI_FUNCTION "util.function.ToIntBiFunction" "Takes two values and returns an int.";
    OBJ_INT_CONSUMER "util.function.ObjIntConsumer" "Acts on a value and an int.";
    LONG_FUNCTION "util.function.LongFunction" "Takes a long and returns a value.";
    LONG_PREDICATE "util.function.LongPredicate" "Tests a long.";
    LONG_CONSUMER "util.function.LongConsumer" "Acts on a long." + OF_CONSUMERS;
    LONG_SUPPLIER "util.function.LongSupplier" "Gives a long.";
    LONG_UNARY_OPERATOR "util.function.LongUnaryOperator" "Takes a long and returns one." + IDENTITY;
    LONG_BINARY_OPERATOR "util.function.LongBinaryOperator" "Combines two longs.";
    LONG_TO_INT_FUNCTION "util.function.LongToIntFunction" "Takes a long and returns an int.";
    LONG_TO_DOUBLE_FUNCTION "util.function.LongToDoubleFunction" "Takes a long and returns a double.";
    TO_LONG_FUNCTION "util.function.ToLongFunction" "Takes a value and returns a long.";
    TO_LONG_BI_FUNCTION "util.function.ToLongBiFunction" "Takes two values and returns a long.";
    OBJ_LONG_CONSUMER "util.function.ObjLongConsumer" "Acts on a value and a long.";
    DOUBLE_FUNCTION "util.function.DoubleFunction" "Takes a double and returns a value.";
    DOUBLE_PREDICATE "util.function.DoublePredicate" "Tests a double.";
    DOUBLE_CONSUMER "util.function.DoubleConsumer" "Acts on a double." + OF_CONSUMERS;
    DOUBLE_SUPPLIER "util.function.DoubleSupplier" "Gives a double.";
    DOUBLE_UNARY_OPERATOR "util.function.DoubleUnaryOperator" "Takes a double and returns one." + IDENTITY;
    DOUBLE_BINARY_OPERATOR "util.function.DoubleBinaryOperator" "Combines two doubles.";
    DOUBLE_TO_INT_FUNCTION "util.function.DoubleToIntFunction" "Takes a double and returns an int.";
    DOUBLE_TO_LONG_FUNCTION "util.function.DoubleToLongFunction" "Takes a double and returns a long.";
    TO_DOUBLE_FUNCTION "util.function.ToDoubleFunction" "Takes a value and returns a double.";
    TO_DOUBLE_BI_FUNCTION "util.function.ToDoubleBiFunction" "Takes two values and returns a double.";
    OBJ_DOUBLE_CONSUMER "util.function.ObjDoubleConsumer" "Acts on a value and a double.";
}
