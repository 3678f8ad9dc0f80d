//! The intermediate operations.

use super::{Stream, plan_of};
use crate::library::declare::{Held, NonNull, members};
use crate::library::functions::{Action, order_of};
use crate::library::gatherers::{gatherer_of, map_multi};
use crate::pipeline::{Kind, Op};
use crate::value::{Callable, Ctx, Error, Function, Order, Result};

members! {
    pub static MEMBERS;

    /// Keeps the elements that pass the test.
    /// Stream.of(1, 2, 3).filter(n -> n > 1).toList() => [2, 3]
    /// java Stream: Stream<T> filter(Predicate<? super T>)
    /// java IntStream: IntStream filter(IntPredicate)
    /// java LongStream: LongStream filter(LongPredicate)
    /// java DoubleStream: DoubleStream filter(DoublePredicate)
    Method filter(cx, stream: &Stream, predicate: Callable) { stream.then(cx, "filter", Op::Filter(predicate))? }

    /// Replaces each element with the function's result.
    /// Stream.of("a", "bc").map(String::length).toList() => [1, 2]
    /// java Stream: <R> Stream<R> map(Function<? super T, ? extends R>)
    /// java IntStream: IntStream map(IntUnaryOperator)
    /// java LongStream: LongStream map(LongUnaryOperator)
    /// java DoubleStream: DoubleStream map(DoubleUnaryOperator)
    Method map(cx, stream: &Stream, mapper: Callable) { stream.then(cx, "map", Op::Map(mapper))? }

    /// Maps to an `IntStream`.
    /// Stream.of("a", "bc").mapToInt(String::length).max() => OptionalInt[2]
    /// java Stream: IntStream mapToInt(ToIntFunction<? super T>)
    /// java LongStream: IntStream mapToInt(LongToIntFunction)
    /// java DoubleStream: IntStream mapToInt(DoubleToIntFunction)
    /// leat IntStream: IntStream mapToInt(IntUnaryOperator)
    Method mapToInt(cx, stream: &Stream, mapper: Callable) { stream.then_as(cx, "mapToInt", Op::Map(mapper), Kind::Int)? }

    /// Maps to a `LongStream`.
    /// Stream.of(2, 3).mapToLong(n -> n * n).max() => OptionalLong[9]
    /// java Stream: LongStream mapToLong(ToLongFunction<? super T>)
    /// java IntStream: LongStream mapToLong(IntToLongFunction)
    /// java DoubleStream: LongStream mapToLong(DoubleToLongFunction)
    /// leat LongStream: LongStream mapToLong(LongUnaryOperator)
    Method mapToLong(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "mapToLong", Op::Map(mapper), Kind::Long)?
    }

    /// Maps to a `DoubleStream`.
    /// Stream.of("a", "bc").mapToDouble(String::length).sum() => 3.0
    /// java Stream: DoubleStream mapToDouble(ToDoubleFunction<? super T>)
    /// java IntStream: DoubleStream mapToDouble(IntToDoubleFunction)
    /// java LongStream: DoubleStream mapToDouble(LongToDoubleFunction)
    /// leat DoubleStream: DoubleStream mapToDouble(DoubleUnaryOperator)
    Method mapToDouble(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "mapToDouble", Op::Map(mapper), Kind::Double)?
    }

    /// Maps to a `Stream` of any values.
    /// IntStream.range(1, 3).mapToObj(n -> "#" + n).toList() => [#1, #2]
    /// java IntStream: <U> Stream<U> mapToObj(IntFunction<? extends U>)
    /// java LongStream: <U> Stream<U> mapToObj(LongFunction<? extends U>)
    /// java DoubleStream: <U> Stream<U> mapToObj(DoubleFunction<? extends U>)
    /// leat Stream: <R> Stream<R> mapToObj(Function<? super T, ? extends R>)
    Method mapToObj(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "mapToObj", Op::Map(mapper), Kind::Object)?
    }

    /// Replaces each element with those of a stream, collection, array or `Optional`, and closes each inner stream.
    /// Stream.of("a b", "c").flatMap(line -> Arrays.stream(line.split(" "))).toList() => [a, b, c]
    /// java Stream: <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>>)
    /// java IntStream: IntStream flatMap(IntFunction<? extends IntStream>)
    /// java LongStream: LongStream flatMap(LongFunction<? extends LongStream>)
    /// java DoubleStream: DoubleStream flatMap(DoubleFunction<? extends DoubleStream>)
    /// leat Stream: <R> Stream<R> flatMap(Function<? super T, ? extends Iterable<? extends R>>)
    /// leat Stream: <R> Stream<R> flatMap(Function<? super T, ? extends R[]>)
    /// leat Stream: <R> Stream<R> flatMap(Function<? super T, ? extends Optional<? extends R>>)
    /// leat Stream: <R> Stream<R> flatMap(Function<? super T, ? extends BaseStream<? extends R, ?>>)
    /// leat Stream: Stream<Integer> flatMap(Function<? super T, int[]>)
    /// leat Stream: Stream<Long> flatMap(Function<? super T, long[]>)
    /// leat Stream: Stream<Double> flatMap(Function<? super T, double[]>)
    /// leat Stream: Stream<Character> flatMap(Function<? super T, char[]>)
    /// leat IntStream: IntStream flatMap(IntFunction<?>)
    /// leat LongStream: LongStream flatMap(LongFunction<?>)
    /// leat DoubleStream: DoubleStream flatMap(DoubleFunction<?>)
    Method flatMap(cx, stream: &Stream, mapper: Callable) { stream.then(cx, "flatMap", Op::FlatMap(mapper, plan_of))? }

    /// `flatMap` to an `IntStream`.
    /// Stream.of("ab").flatMapToInt(String::chars).boxed().toList() => [97, 98]
    /// java Stream: IntStream flatMapToInt(Function<? super T, ? extends IntStream>)
    /// leat BaseStream: IntStream flatMapToInt(Function<? super T, ?>)
    Method flatMapToInt(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "flatMapToInt", Op::FlatMap(mapper, plan_of), Kind::Int)?
    }

    /// `flatMap` to a `LongStream`.
    /// Stream.of(2, 3).flatMapToLong(n -> LongStream.range(0, n)).sum() => 4
    /// java Stream: LongStream flatMapToLong(Function<? super T, ? extends LongStream>)
    /// leat BaseStream: LongStream flatMapToLong(Function<? super T, ?>)
    Method flatMapToLong(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "flatMapToLong", Op::FlatMap(mapper, plan_of), Kind::Long)?
    }

    /// `flatMap` to a `DoubleStream`.
    /// Stream.of(2).flatMapToDouble(n -> DoubleStream.of(n, 0.5)).sum() => 2.5
    /// java Stream: DoubleStream flatMapToDouble(Function<? super T, ? extends DoubleStream>)
    /// leat BaseStream: DoubleStream flatMapToDouble(Function<? super T, ?>)
    Method flatMapToDouble(cx, stream: &Stream, mapper: Callable) {
        stream.then_as(cx, "flatMapToDouble", Op::FlatMap(mapper, plan_of), Kind::Double)?
    }

    /// Replaces each element with whatever the function hands to the consumer that it is given.
    /// Stream.of(1, 2).mapMulti((n, out) -> { out.accept(n); out.accept(-n); }).toList() => [1, -1, 2, -2]
    /// java Stream: <R> Stream<R> mapMulti(BiConsumer<? super T, ? super Consumer<R>>)
    /// java IntStream: IntStream mapMulti(IntStream.IntMapMultiConsumer)
    /// java LongStream: LongStream mapMulti(LongStream.LongMapMultiConsumer)
    /// java DoubleStream: DoubleStream mapMulti(DoubleStream.DoubleMapMultiConsumer)
    Method mapMulti(cx, stream: &Stream, mapper: Callable) { multi(cx, stream, "mapMulti", mapper, stream.kind)? }

    /// `mapMulti` to an `IntStream`.
    /// Stream.of("ab").mapMultiToInt((text, out) -> text.chars().forEach(out)).sum() => 195
    /// java Stream: IntStream mapMultiToInt(BiConsumer<? super T, ? super IntConsumer>)
    /// leat BaseStream: IntStream mapMultiToInt(BiConsumer<? super T, ? super IntConsumer>)
    Method mapMultiToInt(cx, stream: &Stream, mapper: Callable) { multi(cx, stream, "mapMultiToInt", mapper, Kind::Int)? }

    /// `mapMulti` to a `LongStream`.
    /// Stream.of(7).mapMultiToLong((n, out) -> out.accept(n)).max() => OptionalLong[7]
    /// java Stream: LongStream mapMultiToLong(BiConsumer<? super T, ? super LongConsumer>)
    /// leat BaseStream: LongStream mapMultiToLong(BiConsumer<? super T, ? super LongConsumer>)
    Method mapMultiToLong(cx, stream: &Stream, mapper: Callable) {
        multi(cx, stream, "mapMultiToLong", mapper, Kind::Long)?
    }

    /// `mapMulti` to a `DoubleStream`.
    /// Stream.of(7).mapMultiToDouble((n, out) -> out.accept(n)).sum() => 7.0
    /// java Stream: DoubleStream mapMultiToDouble(BiConsumer<? super T, ? super DoubleConsumer>)
    /// leat BaseStream: DoubleStream mapMultiToDouble(BiConsumer<? super T, ? super DoubleConsumer>)
    Method mapMultiToDouble(cx, stream: &Stream, mapper: Callable) {
        multi(cx, stream, "mapMultiToDouble", mapper, Kind::Double)?
    }

    /// Runs the elements through a gatherer.
    /// Stream.of(1, 2, 3).gather(Gatherers.windowFixed(2)).toList() => [[1, 2], [3]]
    /// java Stream: <R> Stream<R> gather(Gatherer<? super T, ?, R>)
    /// leat BaseStream: <R> Stream<R> gather(Gatherer<? super T, ?, R>)
    Method gather(cx, stream: &Stream, gatherer: NonNull) {
        let gatherer = gatherer_of(cx, gatherer.0)?;
        stream.then_as(cx, "gather", Op::Gather(gatherer), Kind::Object)?
    }

    /// Calls the action on each element as it passes. `count()` may skip it.
    /// var seen = new ArrayList<>(); Stream.of(1, 2, 3).peek(seen::add).findFirst(); seen => [1]
    /// java Stream: Stream<T> peek(Consumer<? super T>)
    /// java IntStream: IntStream peek(IntConsumer)
    /// java LongStream: LongStream peek(LongConsumer)
    /// java DoubleStream: DoubleStream peek(DoubleConsumer)
    Method peek(cx, stream: &Stream, action: Action) { stream.then(cx, "peek", Op::Peek(action.0))? }

    /// Keeps the first of elements that are equal.
    /// Stream.of(2, 1, 2).distinct().toList() => [2, 1]
    /// java Stream: Stream<T> distinct()
    /// java IntStream: IntStream distinct()
    /// java LongStream: LongStream distinct()
    /// java DoubleStream: DoubleStream distinct()
    Method distinct(cx, stream: &Stream) { stream.then(cx, "distinct", Op::Distinct)? }

    /// Sorts, keeping ties in order. It holds every element back until the source has ended.
    /// Stream.of("bb", "c", "a").sorted(Comparator.comparing(String::length)).toList() => [c, a, bb]
    /// java Stream: Stream<T> sorted()
    /// java Stream: Stream<T> sorted(Comparator<? super T>)
    /// java IntStream: IntStream sorted()
    /// java LongStream: LongStream sorted()
    /// java DoubleStream: DoubleStream sorted()
    /// leat BaseStream: S sorted(Comparator<? super T>)
    Method sorted(cx, stream: &Stream, comparator: Option<Callable>) {
        let order = match comparator {
            // With a key, even `naturalOrder()` is a comparator's order, which does not make a stream SORTED.
            Some(comparator) => order_of(comparator.value())?.reversed().reversed(),
            None => Order::default(),
        };
        stream.then(cx, "sorted", Op::Sorted(order))?
    }

    /// Keeps the first elements, and then stops the source.
    /// Stream.iterate(1, n -> n + 1).limit(2).toList() => [1, 2]
    /// java Stream: Stream<T> limit(long)
    /// java IntStream: IntStream limit(long)
    /// java LongStream: LongStream limit(long)
    /// java DoubleStream: DoubleStream limit(long)
    Method limit(cx, stream: &Stream, count: i64) { stream.then(cx, "limit", Op::Limit(not_negative(count)?))? }

    /// Drops the first elements.
    /// Stream.of(1, 2, 3).skip(2).toList() => [3]
    /// java Stream: Stream<T> skip(long)
    /// java IntStream: IntStream skip(long)
    /// java LongStream: LongStream skip(long)
    /// java DoubleStream: DoubleStream skip(long)
    Method skip(cx, stream: &Stream, count: i64) { stream.then(cx, "skip", Op::Skip(not_negative(count)?))? }

    /// Keeps elements until one fails the test, and then stops the source.
    /// Stream.of(1, 5, 2).takeWhile(n -> n < 3).toList() => [1]
    /// java Stream: Stream<T> takeWhile(Predicate<? super T>)
    /// java IntStream: IntStream takeWhile(IntPredicate)
    /// java LongStream: LongStream takeWhile(LongPredicate)
    /// java DoubleStream: DoubleStream takeWhile(DoublePredicate)
    Method takeWhile(cx, stream: &Stream, predicate: Callable) {
        stream.then(cx, "takeWhile", Op::TakeWhile(predicate))?
    }

    /// Drops elements until one fails the test.
    /// Stream.of(1, 5, 2).dropWhile(n -> n < 3).toList() => [5, 2]
    /// java Stream: Stream<T> dropWhile(Predicate<? super T>)
    /// java IntStream: IntStream dropWhile(IntPredicate)
    /// java LongStream: LongStream dropWhile(LongPredicate)
    /// java DoubleStream: DoubleStream dropWhile(DoublePredicate)
    Method dropWhile(cx, stream: &Stream, predicate: Callable) {
        stream.then(cx, "dropWhile", Op::DropWhile(predicate))?
    }

    /// The same numbers as a `Stream`.
    /// IntStream.range(0, 2).boxed().findFirst() => Optional[0]
    /// java IntStream: Stream<Integer> boxed()
    /// java LongStream: Stream<Long> boxed()
    /// java DoubleStream: Stream<Double> boxed()
    /// leat Stream: Stream<T> boxed()
    Method boxed(cx, stream: &Stream) { stream.then_as(cx, "boxed", Op::Convert, Kind::Object)? }

    /// The same numbers as a `LongStream`.
    /// IntStream.range(0, 2).asLongStream().max() => OptionalLong[1]
    /// java IntStream: LongStream asLongStream()
    /// leat Stream, LongStream, DoubleStream: LongStream asLongStream()
    Method asLongStream(cx, stream: &Stream) { widen(cx, stream, "asLongStream", Kind::Long)? }

    /// The same numbers as a `DoubleStream`.
    /// IntStream.range(0, 2).asDoubleStream().boxed().toList() => [0.0, 1.0]
    /// java IntStream, LongStream: DoubleStream asDoubleStream()
    /// leat Stream, DoubleStream: DoubleStream asDoubleStream()
    Method asDoubleStream(cx, stream: &Stream) { widen(cx, stream, "asDoubleStream", Kind::Double)? }

    /// Gives up the ORDERED characteristic. The elements still come in order.
    /// Stream.of(1).unordered().spliterator().hasCharacteristics(Spliterator.ORDERED) => false
    /// java BaseStream: S unordered()
    Method unordered(cx, stream: &Stream) { stream.then(cx, "unordered", Op::Unordered)? }

    /// Makes the whole pipeline parallel.
    /// IntStream.range(0, 100).parallel().sum() => 4950
    /// java BaseStream: S parallel()
    Method parallel(_cx, stream: Held<Stream>) {
        stream.lifecycle.set_parallel(true);
        stream.value
    }

    /// Makes the whole pipeline sequential.
    /// IntStream.range(0, 9).parallel().sequential().isParallel() => false
    /// java BaseStream: S sequential()
    Method sequential(_cx, stream: Held<Stream>) {
        stream.lifecycle.set_parallel(false);
        stream.value
    }

    /// Whether the terminal operation would run in parallel.
    /// List.of(1).parallelStream().isParallel() => true
    /// java BaseStream: boolean isParallel()
    Method isParallel(_cx, stream: &Stream) { stream.lifecycle.is_parallel() }
}

fn multi(cx: &Ctx, stream: &Stream, name: &'static str, mapper: Callable, kind: Kind) -> Result<Stream> {
    stream.then_as(cx, name, Op::Gather(map_multi(mapper, kind)), kind)
}

fn widen(cx: &Ctx, stream: &Stream, name: &'static str, kind: Kind) -> Result<Stream> {
    let op = match (stream.kind, kind) {
        (Kind::Long, Kind::Double) => Op::Round,
        (Kind::Int | Kind::Long, _) | (Kind::Double, Kind::Double) => Op::Convert,
        // This conversion can fail, which an inert stage must not.
        _ => Op::Map(Function::native(1, |_, args| Ok(args[0].clone())).into()),
    };
    stream.then_as(cx, name, op, kind)
}

fn not_negative(count: i64) -> Result<u64> {
    u64::try_from(count)
        .map_err(|_| Error::new("IllegalArgumentException", count.to_string()).help("the count cannot be negative"))
}
