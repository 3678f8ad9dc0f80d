//! The methods of the four optional classes.

use super::Optional;
use crate::library::declare::{Held, members};
use crate::library::functions::Action;
use crate::library::streams::Stream;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Callable, Error, Result, Value, exception};

members! {
    pub static SHARED;

    /// Whether there is a value.
    /// Optional.of(1).isPresent() => true
    /// java Optional, OptionalInt, OptionalLong, OptionalDouble: boolean isPresent()
    Method isPresent(_cx, this: &Optional): Pure { this.value.is_some() }

    /// Whether there is no value.
    /// Optional.empty().isEmpty() => true
    /// java Optional, OptionalInt, OptionalLong, OptionalDouble: boolean isEmpty()
    Method isEmpty(_cx, this: &Optional): Pure { this.value.is_none() }

    /// Passes the value, if there is one, to the action.
    /// var seen = new ArrayList<>(); Optional.of(1).ifPresent(seen::add); seen => [1]
    /// java Optional: void ifPresent(Consumer<? super T>)
    /// java OptionalInt: void ifPresent(IntConsumer)
    /// java OptionalLong: void ifPresent(LongConsumer)
    /// java OptionalDouble: void ifPresent(DoubleConsumer)
    Method ifPresent(cx, this: &Optional, action: &Value): Pure {
        if let Some(value) = &this.value {
            Action::new(Callable::new(action)?).apply(cx, value)?;
        }
    }

    /// Passes the value to the action, or runs the other action if there is none.
    /// var seen = new ArrayList<>(); Optional.empty().ifPresentOrElse(seen::add, () -> seen.add("none")); seen => [none]
    /// java Optional: void ifPresentOrElse(Consumer<? super T>, Runnable)
    /// java OptionalInt: void ifPresentOrElse(IntConsumer, Runnable)
    /// java OptionalLong: void ifPresentOrElse(LongConsumer, Runnable)
    /// java OptionalDouble: void ifPresentOrElse(DoubleConsumer, Runnable)
    Method ifPresentOrElse(cx, this: &Optional, action: &Value, otherwise: &Value): Pure {
        match &this.value {
            Some(value) => Action::new(Callable::new(action)?).apply(cx, value)?,
            None => cx.call(otherwise, &[])?,
        };
    }

    /// The value, or else the fallback.
    /// IntStream.empty().average().orElse(0) => 0.0
    /// java Optional: T orElse(T)
    /// java OptionalInt: int orElse(int)
    /// java OptionalLong: long orElse(long)
    /// java OptionalDouble: double orElse(double)
    Method orElse(cx, this: &Optional, fallback: &Value): Pure {
        this.kind.convert(cx.dialect, this.value.as_ref().unwrap_or(fallback).clone())?
    }

    /// The value, or else what the supplier gives.
    /// Optional.empty().orElseGet(() -> "none") => none
    /// java Optional: T orElseGet(Supplier<? extends T>)
    /// java OptionalInt: int orElseGet(IntSupplier)
    /// java OptionalLong: long orElseGet(LongSupplier)
    /// java OptionalDouble: double orElseGet(DoubleSupplier)
    Method orElseGet(cx, this: &Optional, supplier: &Value): Pure {
        this.value.clone().map_or_else(|| this.kind.convert(cx.dialect, cx.call(supplier, &[])?), Ok)?
    }

    /// The value. Without one it throws what the supplier gives, or a `NoSuchElementException`.
    /// Optional.of(1).orElseThrow(IllegalStateException::new) => 1
    /// java Optional: T orElseThrow()
    /// java Optional: <X extends Throwable> T orElseThrow(Supplier<? extends X>) throws X
    /// java OptionalInt: int orElseThrow()
    /// java OptionalInt: <X extends Throwable> int orElseThrow(Supplier<? extends X>) throws X
    /// java OptionalLong: long orElseThrow()
    /// java OptionalLong: <X extends Throwable> long orElseThrow(Supplier<? extends X>) throws X
    /// java OptionalDouble: double orElseThrow()
    /// java OptionalDouble: <X extends Throwable> double orElseThrow(Supplier<? extends X>) throws X
    Method orElseThrow(cx, this: &Optional, supplier: Option<&Value>): Pure {
        if let (None, Some(supplier)) = (&this.value, supplier) {
            let thrown = cx.call(supplier, &[])?;
            exception::as_exception(&thrown).ok_or_else(|| Error::wrong_type("Throwable", &thrown))?;
            return Err(Error::thrown(thrown));
        }
        this.get()?
    }

    /// A stream of the value, or an empty one.
    /// Optional.of(1).stream().toList() => [1]
    /// java Optional: Stream<T> stream()
    /// java OptionalInt: IntStream stream()
    /// java OptionalLong: LongStream stream()
    /// java OptionalDouble: DoubleStream stream()
    Method stream(cx, this: &Optional): Pure {
        let flags = if this.value.is_some() { Flags::FIXED } else { Flags::SIZED };
        Stream::new(cx, "stream", this.kind, Source::values(this.value.as_slice()), flags)
    }
}

members! {
    pub static OF_OBJECT;

    /// No value.
    /// Optional.empty() => Optional.empty
    /// java Optional: <T> Optional<T> empty()
    Static empty(_cx): Pure { Optional::empty(Kind::Object) }

    /// The value, which must not be null.
    /// Optional.of("a") => Optional[a]
    /// java Optional: <T> Optional<T> of(T)
    Static of(_cx, value: &Value): Pure {
        if value.is_null() {
            return Err(Error::null().help("`Optional.ofNullable` takes a value that may be null"));
        }
        Optional::of(Kind::Object, value)
    }

    /// The value, or none for null.
    /// Optional.ofNullable(null) => Optional.empty
    /// java Optional: <T> Optional<T> ofNullable(T)
    Static ofNullable(_cx, value: &Value): Pure { Optional::of_nullable(value.clone()) }

    /// The value. Without one it throws a `NoSuchElementException`.
    /// Optional.of(1).get() => 1
    /// java Optional: T get()
    Method get(_cx, this: &Optional): Pure { this.get()? }

    /// The value if it passes the test, or else none.
    /// Optional.of(1).filter(n -> n > 1) => Optional.empty
    /// java Optional: Optional<T> filter(Predicate<? super T>)
    Method filter(cx, this: Held<Optional>, predicate: Callable): Pure {
        match &(*this).value {
            Some(value) if !predicate.test(cx, value)? => Optional::empty(Kind::Object).into(),
            _ => this.value.clone(),
        }
    }

    /// The function's result for the value. A null result is no value.
    /// Optional.of("ab").map(String::length) => Optional[2]
    /// java Optional: <U> Optional<U> map(Function<? super T, ? extends U>)
    Method map(cx, this: &Optional, mapper: Callable): Pure {
        Optional::of_nullable(this.value.as_ref().map_or(Ok(Value::Null), |value| mapper.apply(cx, value))?)
    }

    /// The `Optional` that the function returns for the value.
    /// Optional.of("ab").flatMap(s -> s.chars().boxed().findFirst()) => Optional[97]
    /// java Optional: <U> Optional<U> flatMap(Function<? super T, ? extends Optional<? extends U>>)
    Method flatMap(cx, this: &Optional, mapper: Callable): Pure {
        match &this.value {
            Some(value) => checked(mapper.apply(cx, value)?)?,
            None => Optional::empty(Kind::Object).into(),
        }
    }

    /// This if it has a value, or else the `Optional` that the supplier gives.
    /// Optional.empty().or(() -> Optional.of(2)) => Optional[2]
    /// java Optional: Optional<T> or(Supplier<? extends Optional<? extends T>>)
    Method or(cx, this: Held<Optional>, supplier: Callable): Pure {
        if (*this).value.is_some() { this.value.clone() } else { checked(supplier.call(cx, &[])?)? }
    }
}

members! {
    pub static OF_INT;

    /// No value.
    /// OptionalInt.empty() => OptionalInt.empty
    /// java OptionalInt: OptionalInt empty()
    Static empty(_cx): Pure { Optional::empty(Kind::Int) }

    /// The value.
    /// OptionalInt.of(1) => OptionalInt[1]
    /// java OptionalInt: OptionalInt of(int)
    Static of(_cx, value: i64): Pure { Optional::of(Kind::Int, value) }

    /// The value. Without one it throws a `NoSuchElementException`.
    /// IntStream.of(1, 2).max().getAsInt() => 2
    /// java OptionalInt: int getAsInt()
    Method getAsInt(_cx, this: &Optional): Pure { this.get()? }
}

members! {
    pub static OF_LONG;

    /// No value.
    /// OptionalLong.empty() => OptionalLong.empty
    /// java OptionalLong: OptionalLong empty()
    Static empty(_cx): Pure { Optional::empty(Kind::Long) }

    /// The value.
    /// OptionalLong.of(1) => OptionalLong[1]
    /// java OptionalLong: OptionalLong of(long)
    Static of(_cx, value: i64): Pure { Optional::of(Kind::Long, value) }

    /// The value. Without one it throws a `NoSuchElementException`.
    /// LongStream.of(1, 2).max().getAsLong() => 2
    /// java OptionalLong: long getAsLong()
    Method getAsLong(_cx, this: &Optional): Pure { this.get()? }
}

members! {
    pub static OF_DOUBLE;

    /// No value.
    /// OptionalDouble.empty() => OptionalDouble.empty
    /// java OptionalDouble: OptionalDouble empty()
    Static empty(_cx): Pure { Optional::empty(Kind::Double) }

    /// The value.
    /// OptionalDouble.of(1) => OptionalDouble[1.0]
    /// java OptionalDouble: OptionalDouble of(double)
    Static of(_cx, value: f64): Pure { Optional::of(Kind::Double, value) }

    /// The value. Without one it throws a `NoSuchElementException`.
    /// IntStream.of(1, 2).average().getAsDouble() => 1.5
    /// java OptionalDouble: double getAsDouble()
    Method getAsDouble(_cx, this: &Optional): Pure { this.get()? }
}

/// What a function returned, if it is an `Optional`.
fn checked(result: Value) -> Result<Value> {
    if result.native::<Optional>().is_some() { Ok(result) } else { Err(Error::wrong_type("Optional", &result)) }
}
