//! `Collectors`: the static methods that build collectors.

use std::cmp::Ordering;
use std::sync::Arc;

use super::adapting::{Adapter, Adapting};
use super::collecting::{Collecting, Target};
use super::grouping::Grouping;
use super::interface::CollectorValue;
use super::joining::Joining;
use super::numeric::{AveragingOrZero, Counting, Summing};
use super::pairs::{Pairing, Rule};
use super::reducing::{Operator, Reducing};
use super::reduction::Reduction;
use super::statistics::Summarizing;
use super::to_map::{MapTarget, ToMap};
use crate::library::call_static;
use crate::library::declare::{NonNull, members};
use crate::library::functions::order_of;
use crate::pipeline::Kind;
use crate::value::{Callable, Function, NativeClass, Result, Value};

pub static COLLECTORS: NativeClass = NativeClass::new(
    "java.util.stream.Collectors",
    "Ready-made collectors. Their names need no prefix.",
    &[],
    &[CONTAINERS, NUMBERS, COMBINATIONS],
)
.declared_as("final class Collectors");

members! {
    static CONTAINERS;

    /// Collects into a list that can be changed.
    /// Stream.of(2, 1, 2).collect(Collectors.toList()) => [2, 1, 2]
    /// java Collectors: <T> Collector<T, ?, List<T>> toList()
    Static toList(_cx): Pure { collecting(Target::List) }

    /// Collects into a set that can be changed.
    /// Stream.of(1, 2, 1).collect(Collectors.toSet()) => [1, 2]
    /// java Collectors: <T> Collector<T, ?, Set<T>> toSet()
    Static toSet(_cx): Pure { collecting(Target::Set) }

    /// Collects into the collection that the supplier makes.
    /// Stream.of(2, 1, 2).collect(Collectors.toCollection(TreeSet::new)) => [1, 2]
    /// java Collectors: <T, C extends Collection<T>> Collector<T, ?, C> toCollection(Supplier<C>)
    Static toCollection(_cx, supplier: Callable): Pure { collecting(Target::Supplied(supplier)) }

    /// Collects into a list that cannot be changed and holds no null.
    /// Stream.of(2, 1).collect(Collectors.toUnmodifiableList()) => [2, 1]
    /// java Collectors: <T> Collector<T, ?, List<T>> toUnmodifiableList()
    Static toUnmodifiableList(_cx): Pure { frozen("List", collecting(Target::List))? }

    /// Collects into a set that cannot be changed and holds no null.
    /// Stream.of(2, 2).collect(Collectors.toUnmodifiableSet()) => [2]
    /// java Collectors: <T> Collector<T, ?, Set<T>> toUnmodifiableSet()
    Static toUnmodifiableSet(_cx): Pure { frozen("Set", collecting(Target::Set))? }

    /// Collects into a map. A key that comes twice is an error, unless a merger combines its values.
    /// Stream.of("a", "b", "cd").collect(Collectors.toMap(String::length, s -> s, String::concat)) => {1=ab, 2=cd}
    /// java Collectors: <T, K, U> Collector<T, ?, Map<K, U>> toMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>)
    /// java Collectors: <T, K, U> Collector<T, ?, Map<K, U>> toMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>, BinaryOperator<U>)
    /// java Collectors: <T, K, U, M extends Map<K, U>> Collector<T, ?, M> toMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>, BinaryOperator<U>, Supplier<M>)
    Static toMap(_cx, key: Callable, value: Callable, merger: Option<Callable>, supplier: Option<Callable>): Pure {
        CollectorValue::new(ToMap::new(key, value, merger, MapTarget { supplier, is_concurrent: false }))
    }

    /// Like `toMap`, into a `ConcurrentHashMap`.
    /// Stream.of("ab").collect(Collectors.toConcurrentMap(s -> s, String::length)) => {ab=2}
    /// java Collectors: <T, K, U> Collector<T, ?, ConcurrentMap<K, U>> toConcurrentMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>)
    /// java Collectors: <T, K, U> Collector<T, ?, ConcurrentMap<K, U>> toConcurrentMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>, BinaryOperator<U>)
    /// java Collectors: <T, K, U, M extends ConcurrentMap<K, U>> Collector<T, ?, M> toConcurrentMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>, BinaryOperator<U>, Supplier<M>)
    Static toConcurrentMap(
        _cx, key: Callable, value: Callable, merger: Option<Callable>, supplier: Option<Callable>
    ): Pure {
        CollectorValue::new(ToMap::new(key, value, merger, MapTarget { supplier, is_concurrent: true }))
    }

    /// Like `toMap`, into a map that cannot be changed and holds no null.
    /// Stream.of("ab").collect(Collectors.toUnmodifiableMap(s -> s, String::length)) => {ab=2}
    /// java Collectors: <T, K, U> Collector<T, ?, Map<K, U>> toUnmodifiableMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>)
    /// java Collectors: <T, K, U> Collector<T, ?, Map<K, U>> toUnmodifiableMap(Function<? super T, ? extends K>, Function<? super T, ? extends U>, BinaryOperator<U>)
    Static toUnmodifiableMap(_cx, key: Callable, value: Callable, merger: Option<Callable>): Pure {
        let target = MapTarget { supplier: None, is_concurrent: false };
        frozen("Map", CollectorValue::new(ToMap::new(key, value, merger, target)))?
    }

    /// Joins the elements into a string, with the delimiter between them.
    /// Stream.of("a", "b").collect(Collectors.joining("-")) => a-b
    /// java Collectors: Collector<CharSequence, ?, String> joining()
    /// java Collectors: Collector<CharSequence, ?, String> joining(CharSequence)
    /// leat Collectors: Collector<Object, ?, String> joining()
    /// leat Collectors: Collector<Object, ?, String> joining(Object)
    Static joining(cx, delimiter: Option<NonNull>): Reads {
        let delimiter = delimiter.map(|delimiter| cx.show(delimiter.0)).transpose()?.unwrap_or_default();
        CollectorValue::new(Joining { delimiter, ..Joining::default() })
    }

    /// Joins the elements into a string that has a prefix and a suffix.
    /// Stream.of("a", "b").collect(Collectors.joining(", ", "<", ">")) => <a, b>
    /// java Collectors: Collector<CharSequence, ?, String> joining(CharSequence, CharSequence, CharSequence)
    /// leat Collectors: Collector<Object, ?, String> joining(Object, Object, Object)
    Static joining(cx, delimiter: NonNull, prefix: NonNull, suffix: NonNull): Reads {
        let (delimiter, prefix, suffix) = (cx.show(delimiter.0)?, cx.show(prefix.0)?, cx.show(suffix.0)?);
        CollectorValue::new(Joining { delimiter, prefix, suffix })
    }
}

members! {
    static NUMBERS;

    /// Counts the elements.
    /// Stream.of("a", "b").collect(Collectors.counting()) => 2
    /// java Collectors: <T> Collector<T, ?, Long> counting()
    Static counting(_cx): Pure { CollectorValue::new(Counting) }

    /// Adds up an int for each element.
    /// Stream.of("a", "bc").collect(Collectors.summingInt(String::length)) => 3
    /// java Collectors: <T> Collector<T, ?, Integer> summingInt(ToIntFunction<? super T>)
    Static summingInt(_cx, number: Callable): Pure { mapped(number, Summing(Kind::Int))? }

    /// Adds up a long for each element.
    /// Stream.of("a", "bc").collect(Collectors.summingLong(String::length)) => 3
    /// java Collectors: <T> Collector<T, ?, Long> summingLong(ToLongFunction<? super T>)
    Static summingLong(_cx, number: Callable): Pure { mapped(number, Summing(Kind::Long))? }

    /// Adds up a double for each element, and corrects for rounding as it goes.
    /// Stream.of(0.1, 0.2, 0.3).collect(Collectors.summingDouble(x -> x)) => 0.6
    /// java Collectors: <T> Collector<T, ?, Double> summingDouble(ToDoubleFunction<? super T>)
    Static summingDouble(_cx, number: Callable): Pure { mapped(number, Summing(Kind::Double))? }

    /// The mean of an int for each element, or zero for no elements.
    /// Stream.of("a", "bc").collect(Collectors.averagingInt(String::length)) => 1.5
    /// java Collectors: <T> Collector<T, ?, Double> averagingInt(ToIntFunction<? super T>)
    Static averagingInt(_cx, number: Callable): Pure { mapped(number, AveragingOrZero(Kind::Int))? }

    /// The mean of a long for each element, or zero for no elements.
    /// Stream.of("a", "bc").collect(Collectors.averagingLong(String::length)) => 1.5
    /// java Collectors: <T> Collector<T, ?, Double> averagingLong(ToLongFunction<? super T>)
    Static averagingLong(_cx, number: Callable): Pure { mapped(number, AveragingOrZero(Kind::Long))? }

    /// The mean of a double for each element, or zero for no elements.
    /// Stream.of(1, 2).collect(Collectors.averagingDouble(n -> n / 2.0)) => 0.75
    /// java Collectors: <T> Collector<T, ?, Double> averagingDouble(ToDoubleFunction<? super T>)
    Static averagingDouble(_cx, number: Callable): Pure { mapped(number, AveragingOrZero(Kind::Double))? }

    /// The statistics of an int for each element.
    /// Stream.of("a", "bc").collect(Collectors.summarizingInt(String::length)).getMax() => 2
    /// java Collectors: <T> Collector<T, ?, IntSummaryStatistics> summarizingInt(ToIntFunction<? super T>)
    Static summarizingInt(_cx, number: Callable): Pure { mapped(number, Summarizing(Kind::Int))? }

    /// The statistics of a long for each element.
    /// Stream.of("a", "bc").collect(Collectors.summarizingLong(String::length)).getSum() => 3
    /// java Collectors: <T> Collector<T, ?, LongSummaryStatistics> summarizingLong(ToLongFunction<? super T>)
    Static summarizingLong(_cx, number: Callable): Pure { mapped(number, Summarizing(Kind::Long))? }

    /// The statistics of a double for each element.
    /// Stream.of("a", "bc").collect(Collectors.summarizingDouble(String::length)).getMin() => 1.0
    /// java Collectors: <T> Collector<T, ?, DoubleSummaryStatistics> summarizingDouble(ToDoubleFunction<? super T>)
    Static summarizingDouble(_cx, number: Callable): Pure { mapped(number, Summarizing(Kind::Double))? }

    /// The least element, or the first of equal ones, as an `Optional`.
    /// Stream.of("bc", "a").collect(Collectors.minBy(Comparator.comparing(String::length))) => Optional[a]
    /// java Collectors: <T> Collector<T, ?, Optional<T>> minBy(Comparator<? super T>)
    Static minBy(_cx, comparator: NonNull): Pure { best(comparator.0, Ordering::Greater)? }

    /// The greatest element, or the first of equal ones, as an `Optional`.
    /// Stream.of("bc", "a").collect(Collectors.maxBy(Comparator.comparing(String::length))) => Optional[bc]
    /// java Collectors: <T> Collector<T, ?, Optional<T>> maxBy(Comparator<? super T>)
    Static maxBy(_cx, comparator: NonNull): Pure { best(comparator.0, Ordering::Less)? }

    /// Combines the elements two at a time, into an `Optional`.
    /// Stream.of(2, 3).collect(Collectors.reducing((a, b) -> a * b)) => Optional[6]
    /// java Collectors: <T> Collector<T, ?, Optional<T>> reducing(BinaryOperator<T>)
    Static reducing(_cx, operator: Callable): Pure {
        CollectorValue::new(Reducing { identity: None, operator: Operator::Call(operator) })
    }

    /// Combines the elements two at a time, starting from the identity.
    /// Stream.of(2, 3).collect(Collectors.reducing(1, (a, b) -> a * b)) => 6
    /// java Collectors: <T> Collector<T, ?, T> reducing(T, BinaryOperator<T>)
    Static reducing(_cx, identity: &Value, operator: Callable): Pure {
        CollectorValue::new(folding(identity, operator))
    }

    /// Maps the elements, and combines them starting from the identity.
    /// Stream.of("a", "bc").collect(Collectors.reducing(0, String::length, Integer::sum)) => 3
    /// java Collectors: <T, U> Collector<T, ?, U> reducing(U, Function<? super T, ? extends U>, BinaryOperator<U>)
    Static reducing(_cx, identity: &Value, mapper: Callable, operator: Callable): Pure {
        mapped(mapper, folding(identity, operator))?
    }
}

members! {
    static COMBINATIONS;

    /// Sorts the elements into groups by key. Each group is a list, or what the downstream collector makes of it.
    /// Stream.of("a", "bc", "d").collect(Collectors.groupingBy(String::length, Collectors.counting())) => {1=2, 2=1}
    /// java Collectors: <T, K> Collector<T, ?, Map<K, List<T>>> groupingBy(Function<? super T, ? extends K>)
    /// java Collectors: <T, K, A, D> Collector<T, ?, Map<K, D>> groupingBy(Function<? super T, ? extends K>, Collector<? super T, A, D>)
    Static groupingBy(_cx, key: Callable, downstream: Option<CollectorValue>): Pure {
        grouping(key, MapTarget { supplier: None, is_concurrent: false }, downstream)?
    }

    /// Groups the elements into the map that the supplier makes.
    /// Stream.of("bc", "a").collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.toList())) => {1=[a], 2=[bc]}
    /// java Collectors: <T, K, D, A, M extends Map<K, D>> Collector<T, ?, M> groupingBy(Function<? super T, ? extends K>, Supplier<M>, Collector<? super T, A, D>)
    Static groupingBy(_cx, key: Callable, supplier: Callable, downstream: CollectorValue): Pure {
        grouping(key, MapTarget { supplier: Some(supplier), is_concurrent: false }, Some(downstream))?
    }

    /// Like `groupingBy`, into a `ConcurrentHashMap`.
    /// Stream.of("a", "b").collect(Collectors.groupingByConcurrent(String::length)) => {1=[a, b]}
    /// java Collectors: <T, K> Collector<T, ?, ConcurrentMap<K, List<T>>> groupingByConcurrent(Function<? super T, ? extends K>)
    /// java Collectors: <T, K, A, D> Collector<T, ?, ConcurrentMap<K, D>> groupingByConcurrent(Function<? super T, ? extends K>, Collector<? super T, A, D>)
    Static groupingByConcurrent(_cx, key: Callable, downstream: Option<CollectorValue>): Pure {
        grouping(key, MapTarget { supplier: None, is_concurrent: true }, downstream)?
    }

    /// Groups the elements into the concurrent map that the supplier makes.
    /// Stream.of("a").collect(Collectors.groupingByConcurrent(s -> s, ConcurrentHashMap::new, Collectors.counting())) => {a=1}
    /// java Collectors: <T, K, A, D, M extends ConcurrentMap<K, D>> Collector<T, ?, M> groupingByConcurrent(Function<? super T, ? extends K>, Supplier<M>, Collector<? super T, A, D>)
    Static groupingByConcurrent(_cx, key: Callable, supplier: Callable, downstream: CollectorValue): Pure {
        grouping(key, MapTarget { supplier: Some(supplier), is_concurrent: true }, Some(downstream))?
    }

    /// Splits the elements by a test. The map always has both keys.
    /// Stream.of(2, 4).collect(Collectors.partitioningBy(n -> n % 2 == 0)) => {false=[], true=[2, 4]}
    /// java Collectors: <T> Collector<T, ?, Map<Boolean, List<T>>> partitioningBy(Predicate<? super T>)
    /// java Collectors: <T, D, A> Collector<T, ?, Map<Boolean, D>> partitioningBy(Predicate<? super T>, Collector<? super T, A, D>)
    Static partitioningBy(_cx, predicate: Callable, downstream: Option<CollectorValue>): Pure {
        let side = downstream.unwrap_or_else(|| collecting(Target::List));
        CollectorValue::around([side.clone(), side], |sides| Pairing { rule: Rule::Partition(predicate), sides })?
    }

    /// Gives every element to two collectors, and merges their results.
    /// Stream.of(1, 5).collect(Collectors.teeing(Collectors.summingInt(n -> n), Collectors.counting(), (sum, count) -> sum / count)) => 3
    /// java Collectors: <T, R1, R2, R> Collector<T, ?, R> teeing(Collector<? super T, ?, R1>, Collector<? super T, ?, R2>, BiFunction<? super R1, ? super R2, R>)
    Static teeing(_cx, first: CollectorValue, second: CollectorValue, merger: Callable): Pure {
        CollectorValue::around([first, second], |sides| Pairing { rule: Rule::Tee(merger), sides })?
    }

    /// Maps each element before the downstream collector gets it.
    /// Stream.of("a", "bc").collect(Collectors.mapping(String::length, Collectors.toList())) => [1, 2]
    /// java Collectors: <T, U, A, R> Collector<T, ?, R> mapping(Function<? super T, ? extends U>, Collector<? super U, A, R>)
    Static mapping(_cx, mapper: Callable, downstream: CollectorValue): Pure {
        adapted(Adapter::Map(mapper), downstream)?
    }

    /// Gives the downstream collector only the elements that pass. A group that loses them all is still there.
    /// Stream.of(2, 1).collect(Collectors.groupingBy(n -> n % 2, Collectors.filtering(n -> n > 1, Collectors.toList()))) => {0=[2], 1=[]}
    /// java Collectors: <T, A, R> Collector<T, ?, R> filtering(Predicate<? super T>, Collector<? super T, A, R>)
    Static filtering(_cx, predicate: Callable, downstream: CollectorValue): Pure {
        adapted(Adapter::Filter(predicate), downstream)?
    }

    /// Gives the downstream collector the elements of a stream for each element, and closes that stream.
    /// Stream.of(1, 2).collect(Collectors.flatMapping(n -> Stream.of(n, -n), Collectors.toList())) => [1, -1, 2, -2]
    /// java Collectors: <T, U, A, R> Collector<T, ?, R> flatMapping(Function<? super T, ? extends Stream<? extends U>>, Collector<? super U, A, R>)
    /// leat Collectors: <T, U, A, R> Collector<T, ?, R> flatMapping(Function<? super T, ? extends Iterable<? extends U>>, Collector<? super U, A, R>)
    /// leat Collectors: <T, U, A, R> Collector<T, ?, R> flatMapping(Function<? super T, ? extends U[]>, Collector<? super U, A, R>)
    /// leat Collectors: <T, U, A, R> Collector<T, ?, R> flatMapping(Function<? super T, ? extends Optional<? extends U>>, Collector<? super U, A, R>)
    /// leat Collectors: <T, U, A, R> Collector<T, ?, R> flatMapping(Function<? super T, ? extends BaseStream<? extends U, ?>>, Collector<? super U, A, R>)
    Static flatMapping(_cx, mapper: Callable, downstream: CollectorValue): Pure {
        adapted(Adapter::FlatMap(mapper), downstream)?
    }

    /// Passes a collector's result through a function.
    /// Stream.of(1, 1, 2).collect(Collectors.collectingAndThen(Collectors.toSet(), Set::size)) => 2
    /// java Collectors: <T, A, R, RR> Collector<T, A, RR> collectingAndThen(Collector<T, A, R>, Function<R, RR>)
    Static collectingAndThen(_cx, downstream: CollectorValue, finisher: Callable): Pure {
        adapted(Adapter::Finish(finisher), downstream)?
    }
}

fn collecting(target: Target) -> CollectorValue {
    CollectorValue::new(Collecting::new(target))
}

fn adapted(adapter: Adapter, downstream: CollectorValue) -> Result<CollectorValue> {
    CollectorValue::around([downstream], |[downstream]| Adapting { adapter, downstream })
}

fn mapped(mapper: Callable, downstream: impl Reduction + 'static) -> Result<CollectorValue> {
    adapted(Adapter::Map(mapper), CollectorValue::new(downstream))
}

/// Ends with `class.copyOf`.
fn frozen(class: &'static str, downstream: CollectorValue) -> Result<CollectorValue> {
    let copy = Function::native(1, move |cx, args| call_static(cx, class, "copyOf", args));
    adapted(Adapter::Finish(copy.into()), downstream)
}

fn folding(identity: &Value, operator: Callable) -> Reducing {
    Reducing { identity: Some(identity.clone()), operator: Operator::Call(operator) }
}

fn best(comparator: &Value, worse: Ordering) -> Result<CollectorValue> {
    let operator = Operator::ReplaceIf(worse, Arc::new(order_of(comparator)?));
    Ok(CollectorValue::new(Reducing { identity: None, operator }))
}

fn grouping(key: Callable, target: MapTarget, downstream: Option<CollectorValue>) -> Result<CollectorValue> {
    let downstream = downstream.unwrap_or_else(|| collecting(Target::List));
    CollectorValue::around([downstream], |[downstream]| Grouping::new(key, target, downstream))
}
