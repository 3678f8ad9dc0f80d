//! The arithmetic of `AtomicInteger`, `AtomicLong` and `LongAdder`.

use super::atomic::{Atomic, LONG_ADDER};
use crate::library::declare::members;
use crate::value::Value;

members! {
    pub static COUNTER;

    /// Adds one, and returns the new value.
    /// new AtomicInteger(3).incrementAndGet() => 4
    /// java AtomicInteger: int incrementAndGet()
    /// java AtomicLong: long incrementAndGet()
    Method incrementAndGet(_cx, this: &Atomic): Writes { this.add(1)?.1 }

    /// Adds one, and returns the old value.
    /// new AtomicInteger(3).getAndIncrement() => 3
    /// java AtomicInteger: int getAndIncrement()
    /// java AtomicLong: long getAndIncrement()
    Method getAndIncrement(_cx, this: &Atomic): Writes { this.add(1)?.0 }

    /// Subtracts one, and returns the new value.
    /// new AtomicInteger(3).decrementAndGet() => 2
    /// java AtomicInteger: int decrementAndGet()
    /// java AtomicLong: long decrementAndGet()
    Method decrementAndGet(_cx, this: &Atomic): Writes { this.add(-1)?.1 }

    /// Subtracts one, and returns the old value.
    /// new AtomicInteger(3).getAndDecrement() => 3
    /// java AtomicInteger: int getAndDecrement()
    /// java AtomicLong: long getAndDecrement()
    Method getAndDecrement(_cx, this: &Atomic): Writes { this.add(-1)?.0 }

    /// Adds an amount, and returns the new value.
    /// new AtomicInteger(3).addAndGet(5) => 8
    /// java AtomicInteger: int addAndGet(int)
    /// java AtomicLong: long addAndGet(long)
    Method addAndGet(_cx, this: &Atomic, amount: i64): Writes { this.add(amount)?.1 }

    /// Adds an amount, and returns the old value.
    /// new AtomicInteger(3).getAndAdd(5) => 3
    /// java AtomicInteger: int getAndAdd(int)
    /// java AtomicLong: long getAndAdd(long)
    Method getAndAdd(_cx, this: &Atomic, amount: i64): Writes { this.add(amount)?.0 }
}

members! {
    pub static LONG_ADDER_MEMBERS;

    /// A sum that starts at zero.
    /// new LongAdder() => 0
    /// java LongAdder: new()
    Constructor new(cx): Pure { Atomic::integer(cx, &LONG_ADDER, 0) }

    /// Adds an amount.
    /// var total = new LongAdder(); total.add(5); total => 5
    /// java LongAdder: void add(long)
    Method add(_cx, this: &Atomic, amount: i64): Writes { this.add(amount)?; }

    /// Adds one.
    /// var total = new LongAdder(); total.increment(); total => 1
    /// java LongAdder: void increment()
    Method increment(_cx, this: &Atomic): Writes { this.add(1)?; }

    /// Subtracts one.
    /// var total = new LongAdder(); total.decrement(); total => -1
    /// java LongAdder: void decrement()
    Method decrement(_cx, this: &Atomic): Writes { this.add(-1)?; }

    /// The sum so far.
    /// var total = new LongAdder(); total.add(5); total.sum() => 5
    /// java LongAdder: long sum()
    Method sum(_cx, this: &Atomic): Reads { this.get() }

    /// Goes back to zero.
    /// var total = new LongAdder(); total.add(5); total.reset(); total => 0
    /// java LongAdder: void reset()
    Method reset(_cx, this: &Atomic): Writes { this.replace(&Value::Int(0))?; }

    /// Goes back to zero, and returns the sum it had.
    /// var total = new LongAdder(); total.add(5); total.sumThenReset() => 5
    /// java LongAdder: long sumThenReset()
    Method sumThenReset(_cx, this: &Atomic): Writes { this.replace(&Value::Int(0))? }
}
