//! `Arrays`, and the methods of an array itself.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::ARRAY_AS_LIST;
use super::collection::stream;
use crate::library::collections::array::{self, Slice};
use crate::library::collections::collection::Collection;
use crate::library::collections::errors::{illegal, outside_array};
use crate::library::collections::list::{Flavor, List};
use crate::library::collections::source::kind_of;
use crate::library::collections::storage::Cells;
use crate::library::declare::{Argument, members};
use crate::library::functions::order_of;
use crate::library::streams::{Stream, spliterator};
use crate::pipeline::{Flags, Source};
use crate::value::{Array, Callable, Ctx, ElementType, Error, NativeClass, Result, Value};

pub static ARRAY: NativeClass =
    NativeClass::new("Array", "A fixed number of elements of one type. `length` is that number.", &[], &[OWN])
        .declared_as("leat final class Array<T>");
pub static ARRAYS: NativeClass =
    NativeClass::new("java.util.Arrays", "Algorithms on arrays.", &[], &[STATICS]).declared_as("final class Arrays");

members! {
    static OWN;

    /// A new array with the same elements.
    /// int[] xs = {1}; xs.clone()[0] = 2; xs[0] => 1
    /// java Array: T[] clone()
    Method clone(cx, this: &Arc<Array>): Reads { array::copy(cx, this, 0, this.len() as i64)? }

    /// The same as `Arrays.stream`.
    /// new int[] {1, 2}.stream().sum() => 3
    /// leat Array: Stream<T> stream()
    Method stream(cx, this: &Value): Reads { stream(cx, "stream", this)? }
}

members! {
    static STATICS;

    /// A list of fixed length. Given an array of objects, it is a view of that array.
    /// Arrays.asList(1, 2) => [1, 2]
    /// java Arrays: <T> List<T> asList(T...)
    Static asList(_cx, elements: &[Value]): Reads {
        let cells = match elements {
            [Value::Array(array)] if let Some(sequence) = array.sequence() => Cells::Sequence(sequence.clone()),
            _ => Cells::sequence(elements.to_vec().into()),
        };
        Collection::list(&ARRAY_AS_LIST, List::over(Flavor::Array, cells))
    }

    /// A stream of an array, or of the part from one index up to another.
    /// Arrays.stream(new int[] {1, 2, 3}, 1, 3).sum() => 5
    /// java Arrays: <T> Stream<T> stream(T[])
    /// java Arrays: DoubleStream stream(double[])
    /// java Arrays: IntStream stream(int[])
    /// java Arrays: LongStream stream(long[])
    /// java Arrays: <T> Stream<T> stream(T[], int, int)
    /// java Arrays: DoubleStream stream(double[], int, int)
    /// java Arrays: IntStream stream(int[], int, int)
    /// java Arrays: LongStream stream(long[], int, int)
    /// leat Arrays: Stream<Character> stream(char[])
    /// leat Arrays: Stream<Boolean> stream(boolean[])
    /// leat Arrays: Stream<Byte> stream(byte[])
    /// leat Arrays: Stream<Short> stream(short[])
    /// leat Arrays: DoubleStream stream(float[])
    /// leat Arrays: <T> Stream<T> stream(T[], int)
    /// leat Arrays: IntStream stream(int[], int)
    /// leat Arrays: LongStream stream(long[], int)
    /// leat Arrays: DoubleStream stream(double[], int)
    Static stream(cx, array: &Arc<Array>, from: Option<i64>, to: Option<i64>): Reads {
        Stream::new(cx, "Arrays.stream", kind_of(array), source(array, from, to)?, Flags::FIXED)
    }

    /// A spliterator over an array, or over the part from one index up to another.
    /// Arrays.spliterator(new int[3]).estimateSize() => 3
    /// java Arrays: <T> Spliterator<T> spliterator(T[])
    /// java Arrays: Spliterator.OfDouble spliterator(double[])
    /// java Arrays: Spliterator.OfInt spliterator(int[])
    /// java Arrays: Spliterator.OfLong spliterator(long[])
    /// java Arrays: <T> Spliterator<T> spliterator(T[], int, int)
    /// java Arrays: Spliterator.OfDouble spliterator(double[], int, int)
    /// java Arrays: Spliterator.OfInt spliterator(int[], int, int)
    /// java Arrays: Spliterator.OfLong spliterator(long[], int, int)
    Static spliterator(_cx, array: &Arc<Array>, from: Option<i64>, to: Option<i64>): Reads {
        spliterator(source(array, from, to)?, Flags::FIXED, kind_of(array))
    }

    /// The elements as text.
    /// Arrays.toString(new int[2]) => [0, 0]
    /// java Arrays: String toString(Object[])
    /// java Arrays: String toString(boolean[])
    /// java Arrays: String toString(byte[])
    /// java Arrays: String toString(char[])
    /// java Arrays: String toString(double[])
    /// java Arrays: String toString(float[])
    /// java Arrays: String toString(int[])
    /// java Arrays: String toString(long[])
    /// java Arrays: String toString(short[])
    Static toString(cx, array: &Value): Reads { array::show(cx, array, false)? }

    /// The elements as text, those of inner arrays too.
    /// Arrays.deepToString(new int[2][1]) => [[0], [0]]
    /// java Arrays: String deepToString(Object[])
    Static deepToString(cx, array: &Value): Reads { array::show(cx, array, true)? }

    /// A hash of the elements.
    /// Arrays.hashCode(new int[] {1, 2}) => 994
    /// java Arrays: int hashCode(Object[])
    /// java Arrays: int hashCode(boolean[])
    /// java Arrays: int hashCode(byte[])
    /// java Arrays: int hashCode(char[])
    /// java Arrays: int hashCode(double[])
    /// java Arrays: int hashCode(float[])
    /// java Arrays: int hashCode(int[])
    /// java Arrays: int hashCode(long[])
    /// java Arrays: int hashCode(short[])
    Static hashCode(cx, array: &Value): Reads { array::hash_code(cx, array, false)? }

    /// A hash of the elements, those of inner arrays too.
    /// Arrays.deepHashCode(new int[][] {{1, 2}}) => 1025
    /// java Arrays: int deepHashCode(Object[])
    Static deepHashCode(cx, array: &Value): Reads { array::hash_code(cx, array, true)? }

    /// Whether two arrays have equal elements. Each may be followed by two indexes, and both by a comparator.
    /// Arrays.equals(new int[] {1}, new int[] {1}) => true
    /// java Arrays: boolean equals(Object[], Object[])
    /// java Arrays: boolean equals(boolean[], boolean[])
    /// java Arrays: boolean equals(byte[], byte[])
    /// java Arrays: boolean equals(char[], char[])
    /// java Arrays: boolean equals(double[], double[])
    /// java Arrays: boolean equals(float[], float[])
    /// java Arrays: boolean equals(int[], int[])
    /// java Arrays: boolean equals(long[], long[])
    /// java Arrays: boolean equals(short[], short[])
    /// java Arrays: <T> boolean equals(T[], T[], Comparator<? super T>)
    /// java Arrays: boolean equals(Object[], int, int, Object[], int, int)
    /// java Arrays: boolean equals(boolean[], int, int, boolean[], int, int)
    /// java Arrays: boolean equals(byte[], int, int, byte[], int, int)
    /// java Arrays: boolean equals(char[], int, int, char[], int, int)
    /// java Arrays: boolean equals(double[], int, int, double[], int, int)
    /// java Arrays: boolean equals(float[], int, int, float[], int, int)
    /// java Arrays: boolean equals(int[], int, int, int[], int, int)
    /// java Arrays: boolean equals(long[], int, int, long[], int, int)
    /// java Arrays: boolean equals(short[], int, int, short[], int, int)
    /// java Arrays: <T> boolean equals(T[], int, int, T[], int, int, Comparator<? super T>)
    Static equals(cx, first: &Value, rest: &[Value]): Reads {
        match rest {
            [second, ..] if first.is_null() || second.is_null() => first.is_null() && second.is_null(),
            _ => mismatch(cx, first, rest)?.is_none(),
        }
    }

    /// Whether two arrays have equal elements, those of inner arrays too.
    /// Arrays.deepEquals(new int[1][1], new int[1][1]) => true
    /// java Arrays: boolean deepEquals(Object[], Object[])
    Static deepEquals(cx, first: &Value, second: &Value): Reads { array::deep_equals(cx, first, second)? }

    /// The first index at which two arrays differ, or -1. It takes the arguments of `equals`.
    /// Arrays.mismatch(new int[] {1, 2}, new int[] {1, 3}) => 1
    /// java Arrays: int mismatch(Object[], Object[])
    /// java Arrays: int mismatch(boolean[], boolean[])
    /// java Arrays: int mismatch(byte[], byte[])
    /// java Arrays: int mismatch(char[], char[])
    /// java Arrays: int mismatch(double[], double[])
    /// java Arrays: int mismatch(float[], float[])
    /// java Arrays: int mismatch(int[], int[])
    /// java Arrays: int mismatch(long[], long[])
    /// java Arrays: int mismatch(short[], short[])
    /// java Arrays: <T> int mismatch(T[], T[], Comparator<? super T>)
    /// java Arrays: int mismatch(Object[], int, int, Object[], int, int)
    /// java Arrays: int mismatch(boolean[], int, int, boolean[], int, int)
    /// java Arrays: int mismatch(byte[], int, int, byte[], int, int)
    /// java Arrays: int mismatch(char[], int, int, char[], int, int)
    /// java Arrays: int mismatch(double[], int, int, double[], int, int)
    /// java Arrays: int mismatch(float[], int, int, float[], int, int)
    /// java Arrays: int mismatch(int[], int, int, int[], int, int)
    /// java Arrays: int mismatch(long[], int, int, long[], int, int)
    /// java Arrays: int mismatch(short[], int, int, short[], int, int)
    /// java Arrays: <T> int mismatch(T[], int, int, T[], int, int, Comparator<? super T>)
    Static mismatch(cx, first: &Value, rest: &[Value]): Reads { super::index_or_minus_one(mismatch(cx, first, rest)?) }

    /// Compares two arrays as a dictionary would. It takes the arguments of `equals`.
    /// Arrays.compare(new int[] {1, 2}, new int[] {1, 3}) => -1
    /// java Arrays: <T extends Comparable<? super T>> int compare(T[], T[])
    /// java Arrays: int compare(boolean[], boolean[])
    /// java Arrays: int compare(byte[], byte[])
    /// java Arrays: int compare(char[], char[])
    /// java Arrays: int compare(double[], double[])
    /// java Arrays: int compare(float[], float[])
    /// java Arrays: int compare(int[], int[])
    /// java Arrays: int compare(long[], long[])
    /// java Arrays: int compare(short[], short[])
    /// java Arrays: <T> int compare(T[], T[], Comparator<? super T>)
    /// java Arrays: <T extends Comparable<? super T>> int compare(T[], int, int, T[], int, int)
    /// java Arrays: int compare(boolean[], int, int, boolean[], int, int)
    /// java Arrays: int compare(byte[], int, int, byte[], int, int)
    /// java Arrays: int compare(char[], int, int, char[], int, int)
    /// java Arrays: int compare(double[], int, int, double[], int, int)
    /// java Arrays: int compare(float[], int, int, float[], int, int)
    /// java Arrays: int compare(int[], int, int, int[], int, int)
    /// java Arrays: int compare(long[], int, int, long[], int, int)
    /// java Arrays: int compare(short[], int, int, short[], int, int)
    /// java Arrays: <T> int compare(T[], int, int, T[], int, int, Comparator<? super T>)
    Static compare(cx, first: &Value, rest: &[Value]): Reads {
        compare(cx, first, rest, |cx, a, b| match (a, b) {
            (Value::Null, _) | (_, Value::Null) => Ok(b.is_null().cmp(&a.is_null()) as i64),
            _ => cx.compare_to(a, b),
        })?
    }

    /// Like `compare`, with negative integers above all others.
    /// Arrays.compareUnsigned(new int[] {-1}, new int[] {1}) => 1
    /// java Arrays: int compareUnsigned(byte[], byte[])
    /// java Arrays: int compareUnsigned(int[], int[])
    /// java Arrays: int compareUnsigned(long[], long[])
    /// java Arrays: int compareUnsigned(short[], short[])
    /// java Arrays: int compareUnsigned(byte[], int, int, byte[], int, int)
    /// java Arrays: int compareUnsigned(int[], int, int, int[], int, int)
    /// java Arrays: int compareUnsigned(long[], int, int, long[], int, int)
    /// java Arrays: int compareUnsigned(short[], int, int, short[], int, int)
    Static compareUnsigned(cx, first: &Value, rest: &[Value]): Reads {
        compare(cx, first, rest, |_, a, b| Ok((a.to_int()? as u64).cmp(&(b.to_int()? as u64)) as i64))?
    }

    /// A copy of a new length, cut short or padded with zeros or nulls.
    /// Arrays.toString(Arrays.copyOf(new int[] {1}, 2)) => [1, 0]
    /// java Arrays: <T> T[] copyOf(T[], int)
    /// java Arrays: boolean[] copyOf(boolean[], int)
    /// java Arrays: byte[] copyOf(byte[], int)
    /// java Arrays: char[] copyOf(char[], int)
    /// java Arrays: double[] copyOf(double[], int)
    /// java Arrays: float[] copyOf(float[], int)
    /// java Arrays: int[] copyOf(int[], int)
    /// java Arrays: long[] copyOf(long[], int)
    /// java Arrays: short[] copyOf(short[], int)
    /// java Arrays: <T, U> T[] copyOf(U[], int, Class<? extends T[]>)
    Static copyOf(cx, array: &Arc<Array>, length: i64, _class: Option<&Value>): Reads {
        array::copy(cx, array, 0, length)?
    }

    /// A copy of the part from one index up to another, which may lie past the end.
    /// Arrays.toString(Arrays.copyOfRange(new int[] {1, 2, 3}, 1, 3)) => [2, 3]
    /// java Arrays: <T> T[] copyOfRange(T[], int, int)
    /// java Arrays: boolean[] copyOfRange(boolean[], int, int)
    /// java Arrays: byte[] copyOfRange(byte[], int, int)
    /// java Arrays: char[] copyOfRange(char[], int, int)
    /// java Arrays: double[] copyOfRange(double[], int, int)
    /// java Arrays: float[] copyOfRange(float[], int, int)
    /// java Arrays: int[] copyOfRange(int[], int, int)
    /// java Arrays: long[] copyOfRange(long[], int, int)
    /// java Arrays: short[] copyOfRange(short[], int, int)
    /// java Arrays: <T, U> T[] copyOfRange(U[], int, int, Class<? extends T[]>)
    Static copyOfRange(cx, array: &Arc<Array>, from: i64, to: i64, _class: Option<&Value>): Reads {
        if from > to {
            return Err(illegal(format!("{from} > {to}")));
        }
        array::copy(cx, array, Slice::new(array, from, from)?.range.start, to - from)?
    }

    /// Sets every element to a value. Two indexes may come before it.
    /// var xs = new int[2]; Arrays.fill(xs, 7); Arrays.toString(xs) => [7, 7]
    /// java Arrays: void fill(Object[], Object)
    /// java Arrays: void fill(boolean[], boolean)
    /// java Arrays: void fill(byte[], byte)
    /// java Arrays: void fill(char[], char)
    /// java Arrays: void fill(double[], double)
    /// java Arrays: void fill(float[], float)
    /// java Arrays: void fill(int[], int)
    /// java Arrays: void fill(long[], long)
    /// java Arrays: void fill(short[], short)
    /// java Arrays: void fill(Object[], int, int, Object)
    /// java Arrays: void fill(boolean[], int, int, boolean)
    /// java Arrays: void fill(byte[], int, int, byte)
    /// java Arrays: void fill(char[], int, int, char)
    /// java Arrays: void fill(double[], int, int, double)
    /// java Arrays: void fill(float[], int, int, float)
    /// java Arrays: void fill(int[], int, int, int)
    /// java Arrays: void fill(long[], int, int, long)
    /// java Arrays: void fill(short[], int, int, short)
    Static fill(cx, array: &Value, rest: &[Value]): Writes {
        let (slice, [value]) = Slice::parse(cx, array, rest, 1)? else { return Err(wrong_arguments()) };
        slice.range.clone().try_for_each(|index| cx.tick().and_then(|()| slice.array.set(index as i64, value)))?
    }

    /// Sets every element to a function of its index.
    /// var xs = new int[3]; Arrays.setAll(xs, i -> i * i); Arrays.toString(xs) => [0, 1, 4]
    /// java Arrays: <T> void setAll(T[], IntFunction<? extends T>)
    /// java Arrays: void setAll(double[], IntToDoubleFunction)
    /// java Arrays: void setAll(int[], IntUnaryOperator)
    /// java Arrays: void setAll(long[], IntToLongFunction)
    Static setAll(cx, array: &Arc<Array>, generator: Callable): Writes { set_all(cx, array, &generator)? }

    /// The same as `setAll`.
    /// var xs = new int[3]; Arrays.parallelSetAll(xs, i -> i * i); Arrays.toString(xs) => [0, 1, 4]
    /// java Arrays: <T> void parallelSetAll(T[], IntFunction<? extends T>)
    /// java Arrays: void parallelSetAll(double[], IntToDoubleFunction)
    /// java Arrays: void parallelSetAll(int[], IntUnaryOperator)
    /// java Arrays: void parallelSetAll(long[], IntToLongFunction)
    Static parallelSetAll(cx, array: &Arc<Array>, generator: Callable): Writes { set_all(cx, array, &generator)? }

    /// Replaces each element by the running total that a function makes. Two indexes may come before it.
    /// int[] xs = {1, 2, 3}; Arrays.parallelPrefix(xs, Integer::sum); Arrays.toString(xs) => [1, 3, 6]
    /// java Arrays: <T> void parallelPrefix(T[], BinaryOperator<T>)
    /// java Arrays: void parallelPrefix(double[], DoubleBinaryOperator)
    /// java Arrays: void parallelPrefix(int[], IntBinaryOperator)
    /// java Arrays: void parallelPrefix(long[], LongBinaryOperator)
    /// java Arrays: <T> void parallelPrefix(T[], int, int, BinaryOperator<T>)
    /// java Arrays: void parallelPrefix(double[], int, int, DoubleBinaryOperator)
    /// java Arrays: void parallelPrefix(int[], int, int, IntBinaryOperator)
    /// java Arrays: void parallelPrefix(long[], int, int, LongBinaryOperator)
    Static parallelPrefix(cx, array: &Value, rest: &[Value]): Writes {
        let (Slice { array, range }, [combine]) = Slice::parse(cx, array, rest, 1)? else {
            return Err(wrong_arguments());
        };
        let combine = Callable::new(combine)?;
        for index in range.start as i64 + 1..range.end as i64 {
            cx.tick()?;
            array.set(index, &combine.call(cx, &[array.get(index - 1)?, array.get(index)?])?)?;
        }
    }

    /// Sorts an array, or the part between two indexes, in natural order or by a comparator that comes last.
    /// int[] xs = {3, 1, 2}; Arrays.sort(xs); Arrays.toString(xs) => [1, 2, 3]
    /// java Arrays: void sort(Object[])
    /// java Arrays: void sort(byte[])
    /// java Arrays: void sort(char[])
    /// java Arrays: void sort(double[])
    /// java Arrays: void sort(float[])
    /// java Arrays: void sort(int[])
    /// java Arrays: void sort(long[])
    /// java Arrays: void sort(short[])
    /// java Arrays: <T> void sort(T[], Comparator<? super T>)
    /// java Arrays: void sort(Object[], int, int)
    /// java Arrays: void sort(byte[], int, int)
    /// java Arrays: void sort(char[], int, int)
    /// java Arrays: void sort(double[], int, int)
    /// java Arrays: void sort(float[], int, int)
    /// java Arrays: void sort(int[], int, int)
    /// java Arrays: void sort(long[], int, int)
    /// java Arrays: void sort(short[], int, int)
    /// java Arrays: <T> void sort(T[], int, int, Comparator<? super T>)
    /// leat Arrays: void sort(int[], Comparator<? super Integer>)
    /// leat Arrays: void sort(long[], Comparator<? super Long>)
    /// leat Arrays: void sort(double[], Comparator<? super Double>)
    /// leat Arrays: void sort(char[], Comparator<? super Character>)
    Static sort(cx, array: &Value, rest: &[Value]): Writes { sort(cx, array, rest)? }

    /// The same as `sort`.
    /// int[] xs = {3, 1, 2}; Arrays.parallelSort(xs); Arrays.toString(xs) => [1, 2, 3]
    /// java Arrays: <T extends Comparable<? super T>> void parallelSort(T[])
    /// java Arrays: void parallelSort(byte[])
    /// java Arrays: void parallelSort(char[])
    /// java Arrays: void parallelSort(double[])
    /// java Arrays: void parallelSort(float[])
    /// java Arrays: void parallelSort(int[])
    /// java Arrays: void parallelSort(long[])
    /// java Arrays: void parallelSort(short[])
    /// java Arrays: <T> void parallelSort(T[], Comparator<? super T>)
    /// java Arrays: <T extends Comparable<? super T>> void parallelSort(T[], int, int)
    /// java Arrays: void parallelSort(byte[], int, int)
    /// java Arrays: void parallelSort(char[], int, int)
    /// java Arrays: void parallelSort(double[], int, int)
    /// java Arrays: void parallelSort(float[], int, int)
    /// java Arrays: void parallelSort(int[], int, int)
    /// java Arrays: void parallelSort(long[], int, int)
    /// java Arrays: void parallelSort(short[], int, int)
    /// java Arrays: <T> void parallelSort(T[], int, int, Comparator<? super T>)
    Static parallelSort(cx, array: &Value, rest: &[Value]): Writes { sort(cx, array, rest)? }

    /// Like `Collections.binarySearch`. Two indexes may come before the key, and a comparator after it.
    /// Arrays.binarySearch(new int[] {10, 20, 30}, 20) => 1
    /// java Arrays: int binarySearch(Object[], Object)
    /// java Arrays: int binarySearch(byte[], byte)
    /// java Arrays: int binarySearch(char[], char)
    /// java Arrays: int binarySearch(double[], double)
    /// java Arrays: int binarySearch(float[], float)
    /// java Arrays: int binarySearch(int[], int)
    /// java Arrays: int binarySearch(long[], long)
    /// java Arrays: int binarySearch(short[], short)
    /// java Arrays: <T> int binarySearch(T[], T, Comparator<? super T>)
    /// java Arrays: int binarySearch(Object[], int, int, Object)
    /// java Arrays: int binarySearch(byte[], int, int, byte)
    /// java Arrays: int binarySearch(char[], int, int, char)
    /// java Arrays: int binarySearch(double[], int, int, double)
    /// java Arrays: int binarySearch(float[], int, int, float)
    /// java Arrays: int binarySearch(int[], int, int, int)
    /// java Arrays: int binarySearch(long[], int, int, long)
    /// java Arrays: int binarySearch(short[], int, int, short)
    /// java Arrays: <T> int binarySearch(T[], int, int, T, Comparator<? super T>)
    Static binarySearch(cx, array: &Value, rest: &[Value]): Reads {
        let (Slice { array, range }, [key, rest @ ..]) = Slice::parse(cx, array, rest, 1)? else {
            return Err(wrong_arguments());
        };
        let key = if let ElementType::Primitive(of) = array.element { of.convert(key)? } else { key.clone() };
        binary_search(cx, range, &key, at_most_one(rest)?, |index| array.get(index))?
    }
}

pub fn binary_search(
    cx: &mut Ctx,
    mut range: Range<usize>,
    key: &Value,
    comparator: Option<&Value>,
    element: impl Fn(i64) -> Result<Value>,
) -> Result<i64> {
    let order = order_of(comparator.unwrap_or(&Value::Null))?;
    while !range.is_empty() {
        // Of two middles Java takes the lower, which shows in the answer when elements are equal.
        let middle = range.start.midpoint(range.end - 1);
        match order.compare(cx, &element(middle as i64)?, key)? {
            Ordering::Less => range.start = middle + 1,
            Ordering::Equal => return Ok(middle as i64),
            Ordering::Greater => range.end = middle,
        }
    }
    Ok(-1 - range.start as i64)
}

fn source(array: &Arc<Array>, from: Option<i64>, to: Option<i64>) -> Result<Source> {
    let (from, to) = (from.unwrap_or(0), to.unwrap_or(array.len() as i64));
    if from > to {
        return Err(outside_array(format!("origin({from}) > fence({to})")));
    }
    Ok(Source::array(array, Slice::new(array, from, to)?.range))
}

fn sort(cx: &mut Ctx, array: &Value, rest: &[Value]) -> Result<()> {
    let (slice, rest) = Slice::parse(cx, array, rest, 0)?;
    let order = order_of(at_most_one(rest)?.unwrap_or(&Value::Null))?;
    slice.sort(cx, &order)
}

fn set_all(cx: &mut Ctx, array: &Array, generator: &Callable) -> Result<()> {
    (0..array.len() as i64).try_for_each(|index| {
        cx.tick()?;
        array.set(index, &generator.apply(cx, &index.into())?)
    })
}

/// The arguments of `equals`, `mismatch` and `compare`.
fn two_slices<'a>(cx: &mut Ctx, first: &'a Value, rest: &'a [Value]) -> Result<([Slice<'a>; 2], Option<Callable>)> {
    let (first, [second, rest @ ..]) = Slice::parse(cx, first, rest, 1)? else { return Err(wrong_arguments()) };
    let (second, rest) = Slice::parse(cx, second, rest, 0)?;
    Ok(([first, second], at_most_one(rest)?.map(|comparator| Callable::from_value(cx, comparator)).transpose()?))
}

fn mismatch(cx: &mut Ctx, first: &Value, rest: &[Value]) -> Result<Option<usize>> {
    let ([first, second], comparator) = two_slices(cx, first, rest)?;
    let difference = first.difference(cx, &second, |cx, a, b| match &comparator {
        Some(comparator) => comparator.apply2(cx, a, b)?.to_int(),
        None => Ok(i64::from(!cx.equals(a, b)?)),
    })?;
    Ok(difference.map(|(index, _)| index))
}

fn compare(
    cx: &mut Ctx,
    first: &Value,
    rest: &[Value],
    natural: fn(&mut Ctx, &Value, &Value) -> Result<i64>,
) -> Result<i64> {
    if let [second, ..] = rest
        && (first.is_null() || second.is_null())
    {
        return Ok(second.is_null().cmp(&first.is_null()) as i64);
    }
    let ([first, second], comparator) = two_slices(cx, first, rest)?;
    let difference = first.difference(cx, &second, |cx, a, b| match &comparator {
        Some(comparator) => comparator.apply2(cx, a, b)?.to_int(),
        None => natural(cx, a, b),
    })?;
    Ok(difference.map_or(0, |(_, by)| by))
}

fn at_most_one(rest: &[Value]) -> Result<Option<&Value>> {
    if rest.len() > 1 { Err(wrong_arguments()) } else { Ok(rest.first()) }
}

fn wrong_arguments() -> Error {
    illegal("wrong number of arguments").help("an array may be followed by two indexes, `from` and `to`")
}
