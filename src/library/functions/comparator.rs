//! `Comparator`. What it builds is an [`Order`], whose keys a sort can see.

use super::ANY_FUNCTION;
use super::derived::taking;
use crate::library::declare::{NonNull, members};
use crate::value::{Callable, Ctx, Error, NativeClass, Order, OrderKey, Result, Value};

pub static COMPARATOR: NativeClass =
    NativeClass::new("java.util.Comparator", "A function that orders two values.", &[&ANY_FUNCTION], &[STATICS])
        .declared_as("interface Comparator<T>\nint compare(T, T)");

/// The order of a comparator, or the natural one for `null`.
pub fn order_of(comparator: &Value) -> Result<Order> {
    if !comparator.is_null() {
        let function = Callable::new(comparator).map_err(|_| Error::wrong_type("Comparator", comparator))?;
        if !function.accepts(2) {
            return Err(Error::new("IllegalArgumentException", "a comparator must take two arguments")
                .help("to order by a key, pass `Comparator.comparing(key)`"));
        }
    }
    Order::of(comparator)
}

members! {
    static STATICS;

    /// The elements' own order.
    /// Stream.of(2, 1).min(Comparator.naturalOrder()) => Optional[1]
    /// java Comparator: <T extends Comparable<? super T>> Comparator<T> naturalOrder()
    Static naturalOrder(_cx): Pure { Order { keys: vec![OrderKey::default()] } }

    /// The opposite of the elements' own order.
    /// Stream.of(1, 2).sorted(Comparator.reverseOrder()).toList() => [2, 1]
    /// java Comparator: <T extends Comparable<? super T>> Comparator<T> reverseOrder()
    Static reverseOrder(_cx): Pure { Order::default().reversed() }

    /// Orders by a key, in the keys' natural order or by a comparator of keys.
    /// Stream.of("bb", "c").sorted(Comparator.comparing(String::length)).toList() => [c, bb]
    /// java Comparator: <T, U extends Comparable<? super U>> Comparator<T> comparing(Function<? super T, ? extends U>)
    /// java Comparator: <T, U> Comparator<T> comparing(Function<? super T, ? extends U>, Comparator<? super U>)
    Static comparing(_cx, key: Callable, comparator: Option<NonNull>): Pure { by_key(key, comparator)? }

    /// Orders by an integer key.
    /// Stream.of("bb", "c").max(Comparator.comparingInt(String::length)) => Optional[bb]
    /// java Comparator: <T> Comparator<T> comparingInt(ToIntFunction<? super T>)
    Static comparingInt(_cx, key: Callable): Pure { Order::by(key) }

    /// Orders by an integer key.
    /// Stream.of(-3, 2).max(Comparator.comparingLong(Math::abs)) => Optional[-3]
    /// java Comparator: <T> Comparator<T> comparingLong(ToLongFunction<? super T>)
    Static comparingLong(_cx, key: Callable): Pure { Order::by(key) }

    /// Orders by a key that is widened to a double.
    /// Stream.of(2.0, 1.5).min(Comparator.comparingDouble(n -> n)) => Optional[1.5]
    /// java Comparator: <T> Comparator<T> comparingDouble(ToDoubleFunction<? super T>)
    Static comparingDouble(_cx, key: Callable): Pure { by_double(key) }

    /// Puts null first, and orders the rest by the comparator.
    /// Stream.of("a", null).sorted(Comparator.nullsFirst(Comparator.naturalOrder())).toList() => [null, a]
    /// java Comparator: <T> Comparator<T> nullsFirst(Comparator<? super T>)
    Static nullsFirst(_cx, comparator: &Value): Pure {
        order_of(comparator)?;
        taking(2, [comparator.clone()], |cx, [comparator], pair| with_nulls(cx, comparator, pair, -1))
    }

    /// Puts null last, and orders the rest by the comparator.
    /// Stream.of(null, "a").sorted(Comparator.nullsLast(Comparator.naturalOrder())).toList() => [a, null]
    /// java Comparator: <T> Comparator<T> nullsLast(Comparator<? super T>)
    Static nullsLast(_cx, comparator: &Value): Pure {
        order_of(comparator)?;
        taking(2, [comparator.clone()], |cx, [comparator], pair| with_nulls(cx, comparator, pair, 1))
    }
}

members! {
    pub static METHODS;

    /// The opposite order.
    /// Stream.of("c", "bb").sorted(Comparator.comparing(String::length).reversed()).toList() => [bb, c]
    /// java Comparator: Comparator<T> reversed()
    /// leat AnyFunction: Comparator<dynamic> reversed()
    Method reversed(_cx, this: &Value): Pure { order_of(this)?.reversed() }

    /// Settles ties by a comparator, by a key, or by a key and a comparator of keys.
    /// Stream.of("b", "a").sorted(Comparator.comparing(String::length).thenComparing(s -> s)).toList() => [a, b]
    /// java Comparator: <U extends Comparable<? super U>> Comparator<T> thenComparing(Function<? super T, ? extends U>)
    /// java Comparator: Comparator<T> thenComparing(Comparator<? super T>)
    /// java Comparator: <U> Comparator<T> thenComparing(Function<? super T, ? extends U>, Comparator<? super U>)
    /// leat AnyFunction: Comparator<dynamic> thenComparing(dynamic)
    /// leat AnyFunction: Comparator<dynamic> thenComparing(dynamic, dynamic)
    Method thenComparing(_cx, this: &Value, next: Callable, comparator: Option<NonNull>): Pure {
        let is_key = comparator.is_some() || next.accepts(1);
        let next = if is_key { by_key(next, comparator)? } else { order_of(next.value())? };
        followed_by(this, next)?
    }

    /// Settles ties by an integer key.
    /// Comparator.comparing(String::isEmpty).thenComparingInt(String::length).compare("ab", "a") => 1
    /// java Comparator: Comparator<T> thenComparingInt(ToIntFunction<? super T>)
    /// leat AnyFunction: Comparator<dynamic> thenComparingInt(ToIntFunction<dynamic>)
    Method thenComparingInt(_cx, this: &Value, key: Callable): Pure { followed_by(this, Order::by(key))? }

    /// Settles ties by an integer key.
    /// Comparator.comparing((Integer n) -> n % 2).thenComparingLong(n -> -n).compare(1, 3) => 1
    /// java Comparator: Comparator<T> thenComparingLong(ToLongFunction<? super T>)
    /// leat AnyFunction: Comparator<dynamic> thenComparingLong(ToLongFunction<dynamic>)
    Method thenComparingLong(_cx, this: &Value, key: Callable): Pure { followed_by(this, Order::by(key))? }

    /// Settles ties by a key that is widened to a double.
    /// Comparator.comparing((Integer n) -> n % 2).thenComparingDouble(Math::sqrt).compare(1, 3) => -1
    /// java Comparator: Comparator<T> thenComparingDouble(ToDoubleFunction<? super T>)
    /// leat AnyFunction: Comparator<dynamic> thenComparingDouble(ToDoubleFunction<dynamic>)
    Method thenComparingDouble(_cx, this: &Value, key: Callable): Pure { followed_by(this, by_double(key))? }
}

fn by_key(extractor: Callable, comparator: Option<NonNull>) -> Result<Order> {
    let Some(NonNull(comparator)) = comparator else { return Ok(Order::by(extractor)) };
    let key = match &order_of(comparator)?.keys[..] {
        [only] if only.extractor.is_none() => only.clone(),
        _ => OrderKey { comparator: Some(Callable::new(comparator)?), ..OrderKey::default() },
    };
    Ok(Order { keys: vec![OrderKey { extractor: Some(extractor), ..key }] })
}

fn by_double(extractor: Callable) -> Order {
    Order { keys: vec![OrderKey { extractor: Some(extractor), widens: true, ..OrderKey::default() }] }
}

fn followed_by(first: &Value, next: Order) -> Result<Order> {
    // Keys are copied, so a chain that a loop builds is nested once it grows long.
    const MOST_KEYS: usize = 16;
    let bounded = |order: Order| {
        if order.keys.len() <= MOST_KEYS {
            return Ok(order);
        }
        let comparator = Some(Callable::new(&order.into())?);
        Ok::<_, Error>(Order { keys: vec![OrderKey { comparator, ..OrderKey::default() }] })
    };
    Ok(bounded(order_of(first)?)?.then(bounded(next)?))
}

/// `null_side` is the result for a null against any other value.
fn with_nulls(cx: &mut Ctx, comparator: &Value, pair: &[Value], null_side: i64) -> Result<Value> {
    match pair {
        [Value::Null, Value::Null] => Ok(Value::Int(0)),
        [Value::Null, _] => Ok(Value::Int(null_side)),
        [_, Value::Null] => Ok(Value::Int(-null_side)),
        _ if comparator.is_null() => Ok(Value::Int(0)),
        _ => cx.call(comparator, pair),
    }
}
