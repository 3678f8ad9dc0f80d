//! The atomic variables, and what they all can do.

use std::sync::atomic::{AtomicI64, Ordering::SeqCst};

use parking_lot::Mutex;

use super::Width;
use super::counter::{COUNTER, LONG_ADDER_MEMBERS};
use super::number::NUMBER;
use crate::cycles::Visitor;
use crate::library::declare::members;
use crate::value::{Callable, Ctx, Error, Native, NativeClass, Result, Value};

pub static ATOMIC_INTEGER: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.AtomicInteger",
    "An integer that parallel workers may change.",
    &[&NUMBER],
    &[NEW_INTEGER, COUNTER, ACCESS, UPDATES],
)
.declared_as("class AtomicInteger extends Number");
pub static ATOMIC_LONG: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.AtomicLong",
    "A `long` that parallel workers may change.",
    &[&NUMBER],
    &[NEW_LONG, COUNTER, ACCESS, UPDATES],
)
.declared_as("class AtomicLong extends Number");
pub static ATOMIC_BOOLEAN: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.AtomicBoolean",
    "A boolean that parallel workers may change.",
    &[],
    &[NEW_BOOLEAN, ACCESS],
)
.declared_as("class AtomicBoolean implements Serializable");
pub static ATOMIC_REFERENCE: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.AtomicReference",
    "A variable of any type that parallel workers may change.",
    &[],
    &[NEW_REFERENCE, ACCESS, UPDATES],
)
.declared_as("class AtomicReference<V> implements Serializable");
pub static LONG_ADDER: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.LongAdder",
    "A sum that parallel workers may add to.",
    &[&NUMBER],
    &[LONG_ADDER_MEMBERS],
)
.declared_as("class LongAdder extends Number");

pub struct Atomic {
    class: &'static NativeClass,
    cell: Cell,
}

enum Cell {
    /// Only the bits of the width count, so an `int` may carry into the others.
    Integer(AtomicI64, Width),
    Any(Mutex<Value>),
}

impl Atomic {
    pub fn integer(cx: &Ctx, class: &'static NativeClass, initial: i64) -> Atomic {
        let width = Width::named(cx.dialect, !std::ptr::eq(class, &ATOMIC_INTEGER));
        Atomic { class, cell: Cell::Integer(initial.into(), width) }
    }

    fn any(class: &'static NativeClass, initial: Value) -> Atomic {
        Atomic { class, cell: Cell::Any(Mutex::new(initial)) }
    }

    pub fn get(&self) -> Value {
        match &self.cell {
            Cell::Integer(cell, width) => width.value(cell.load(SeqCst)),
            Cell::Any(cell) => cell.lock().clone(),
        }
    }

    /// Returns the old value.
    pub fn replace(&self, new: &Value) -> Result<Value> {
        new.track();
        Ok(match &self.cell {
            Cell::Integer(cell, width) => width.value(cell.swap(new.to_int()?, SeqCst)),
            Cell::Any(cell) => std::mem::replace(&mut cell.lock(), new.clone()),
        })
    }

    /// Returns the old value and the new. An overflow that throws changes nothing.
    #[inline]
    pub fn add(&self, amount: i64) -> Result<(Value, Value)> {
        let Cell::Integer(cell, width) = &self.cell else { return Err(Error::wrong_type("Integer", &self.get())) };
        let old = match width {
            Width::Checked => {
                cell.fetch_update(SeqCst, SeqCst, |old| old.checked_add(amount)).map_err(|_| width.overflow(""))?
            }
            Width::Int | Width::Long => cell.fetch_add(amount, SeqCst),
        };
        Ok((width.value(old), width.value(old.wrapping_add(amount))))
    }

    /// Stores `new` if the value is `expected`. Returns whether it was, and the value that was found.
    fn exchange(&self, expected: &Value, new: &Value) -> Result<(bool, Value)> {
        Ok(match &self.cell {
            Cell::Integer(cell, width) => {
                let (expected, new) = (width.value(expected.to_int()?), new.to_int()?);
                let is_expected = |found| width.value(found).plain_equals(&expected) == Some(true);
                match cell.fetch_update(SeqCst, SeqCst, |found| is_expected(found).then_some(new)) {
                    Ok(found) => (true, width.value(found)),
                    Err(found) => (false, width.value(found)),
                }
            }
            Cell::Any(cell) => {
                new.track();
                let mut value = cell.lock();
                let same = value.plain_equals(expected) == Some(true);
                (same, if same { std::mem::replace(&mut *value, new.clone()) } else { value.clone() })
            }
        })
    }

    /// Calls `change` on the value and any `operand` until no other thread gets in between. Returns old and new.
    fn update(&self, cx: &mut Ctx, change: &Callable, operand: Option<&Value>) -> Result<(Value, Value)> {
        loop {
            cx.tick()?;
            let old = self.get();
            let mut new = match operand {
                Some(operand) => change.apply2(cx, &old, operand)?,
                None => change.apply(cx, &old)?,
            };
            if let Cell::Integer(_, width) = self.cell {
                new = width.value(new.to_int()?);
            }
            if self.exchange(&old, &new)?.0 {
                return Ok((old, new));
            }
        }
    }
}

impl Native for Atomic {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        if let Cell::Any(cell) = &self.cell {
            visitor.visit(cell);
        }
    }

    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        cx.write(out, &self.get())
    }
}

members! {
    static NEW_INTEGER;

    /// A counter that starts at this value, or at zero.
    /// new AtomicInteger() => 0
    /// java AtomicInteger: new()
    /// java AtomicInteger: new(int)
    Constructor new(cx, initial: Option<i64>): Pure { Atomic::integer(cx, &ATOMIC_INTEGER, initial.unwrap_or(0)) }
}

members! {
    static NEW_LONG;

    /// A counter that starts at this value, or at zero.
    /// new AtomicLong(5) => 5
    /// java AtomicLong: new()
    /// java AtomicLong: new(long)
    Constructor new(cx, initial: Option<i64>): Pure { Atomic::integer(cx, &ATOMIC_LONG, initial.unwrap_or(0)) }
}

members! {
    static NEW_BOOLEAN;

    /// A flag that starts with this value, or false.
    /// new AtomicBoolean() => false
    /// java AtomicBoolean: new()
    /// java AtomicBoolean: new(boolean)
    Constructor new(_cx, initial: Option<bool>): Pure { Atomic::any(&ATOMIC_BOOLEAN, initial.unwrap_or(false).into()) }
}

members! {
    static NEW_REFERENCE;

    /// A variable that starts with this value, or `null`.
    /// new AtomicReference<>("a") => a
    /// java AtomicReference: new()
    /// java AtomicReference: new(V)
    Constructor new(_cx, initial: Option<&Value>): Pure { Atomic::any(&ATOMIC_REFERENCE, initial.into()) }
}

members! {
    static UPDATES;

    /// Replaces the value with `change(value)`, and returns the new one.
    /// new AtomicInteger(3).updateAndGet(n -> n * 2) => 6
    /// java AtomicReference: V updateAndGet(UnaryOperator<V>)
    /// java AtomicInteger: int updateAndGet(IntUnaryOperator)
    /// java AtomicLong: long updateAndGet(LongUnaryOperator)
    Method updateAndGet(cx, this: &Atomic, change: Callable): Writes { this.update(cx, &change, None)?.1 }

    /// Replaces the value with `change(value)`, and returns the old one.
    /// new AtomicInteger(3).getAndUpdate(n -> n * 2) => 3
    /// java AtomicReference: V getAndUpdate(UnaryOperator<V>)
    /// java AtomicInteger: int getAndUpdate(IntUnaryOperator)
    /// java AtomicLong: long getAndUpdate(LongUnaryOperator)
    Method getAndUpdate(cx, this: &Atomic, change: Callable): Writes { this.update(cx, &change, None)?.0 }

    /// Replaces the value with `combine(value, x)`, and returns the new one.
    /// new AtomicInteger(3).accumulateAndGet(8, Math::max) => 8
    /// java AtomicReference: V accumulateAndGet(V, BinaryOperator<V>)
    /// java AtomicInteger: int accumulateAndGet(int, IntBinaryOperator)
    /// java AtomicLong: long accumulateAndGet(long, LongBinaryOperator)
    Method accumulateAndGet(cx, this: &Atomic, x: &Value, combine: Callable): Writes {
        this.update(cx, &combine, Some(x))?.1
    }

    /// Replaces the value with `combine(value, x)`, and returns the old one.
    /// new AtomicInteger(3).getAndAccumulate(8, Math::max) => 3
    /// java AtomicReference: V getAndAccumulate(V, BinaryOperator<V>)
    /// java AtomicInteger: int getAndAccumulate(int, IntBinaryOperator)
    /// java AtomicLong: long getAndAccumulate(long, LongBinaryOperator)
    Method getAndAccumulate(cx, this: &Atomic, x: &Value, combine: Callable): Writes {
        this.update(cx, &combine, Some(x))?.0
    }
}

/// Declares the basic operations, each under all of Java's names for it. Those differ only in asking for a weaker
/// memory order, which the strongest satisfies.
macro_rules! access {
    ($($get:ident)*; $($set:ident)*; $($compare_and_set:ident)*; $($compare_and_exchange:ident)*) => {
        members! {
            static ACCESS;

            /// Stores a value, and returns the old one.
            /// new AtomicBoolean(true).getAndSet(false) => true
            /// java AtomicBoolean: boolean getAndSet(boolean)
            /// java AtomicReference: V getAndSet(V)
            /// java AtomicInteger: int getAndSet(int)
            /// java AtomicLong: long getAndSet(long)
            Method getAndSet(_cx, this: &Atomic, value: &Value): Writes { this.replace(value)? }

            $(
                /// The value.
                /// new AtomicInteger(3).get() => 3
                #[doc = concat!("java AtomicInteger: int ", stringify!($get), "()")]
                #[doc = concat!("java AtomicLong: long ", stringify!($get), "()")]
                #[doc = concat!("java AtomicBoolean: boolean ", stringify!($get), "()")]
                #[doc = concat!("java AtomicReference: V ", stringify!($get), "()")]
                Method $get(_cx, this: &Atomic): Reads { this.get() }
            )*
            $(
                /// Stores a value.
                /// var n = new AtomicInteger(); n.set(4); n => 4
                #[doc = concat!("java AtomicInteger: void ", stringify!($set), "(int)")]
                #[doc = concat!("java AtomicLong: void ", stringify!($set), "(long)")]
                #[doc = concat!("java AtomicBoolean: void ", stringify!($set), "(boolean)")]
                #[doc = concat!("java AtomicReference: void ", stringify!($set), "(V)")]
                Method $set(_cx, this: &Atomic, value: &Value): Writes { this.replace(value)?; }
            )*
            $(
                /// Stores a value if the present one is `==` to the expected one, and tells whether it did.
                /// new AtomicInteger(3).compareAndSet(3, 4) => true
                #[doc = concat!("java AtomicInteger: boolean ", stringify!($compare_and_set), "(int, int)")]
                #[doc = concat!("java AtomicLong: boolean ", stringify!($compare_and_set), "(long, long)")]
                #[doc = concat!("java AtomicBoolean: boolean ", stringify!($compare_and_set), "(boolean, boolean)")]
                #[doc = concat!("java AtomicReference: boolean ", stringify!($compare_and_set), "(V, V)")]
                Method $compare_and_set(_cx, this: &Atomic, expected: &Value, value: &Value): Writes {
                    this.exchange(expected, value)?.0
                }
            )*
            $(
                /// As `compareAndSet`, but returns the value that it found.
                /// new AtomicInteger(3).compareAndExchange(9, 4) => 3
                #[doc = concat!("java AtomicInteger: int ", stringify!($compare_and_exchange), "(int, int)")]
                #[doc = concat!("java AtomicLong: long ", stringify!($compare_and_exchange), "(long, long)")]
                #[doc = concat!(
                    "java AtomicBoolean: boolean ", stringify!($compare_and_exchange), "(boolean, boolean)"
                )]
                #[doc = concat!("java AtomicReference: V ", stringify!($compare_and_exchange), "(V, V)")]
                Method $compare_and_exchange(_cx, this: &Atomic, expected: &Value, value: &Value): Writes {
                    this.exchange(expected, value)?.1
                }
            )*
        }
    };
}

access! {
    get getAcquire getOpaque getPlain;
    set lazySet setOpaque setPlain setRelease;
    compareAndSet weakCompareAndSet weakCompareAndSetAcquire weakCompareAndSetPlain weakCompareAndSetRelease
        weakCompareAndSetVolatile;
    compareAndExchange compareAndExchangeAcquire compareAndExchangeRelease
}
