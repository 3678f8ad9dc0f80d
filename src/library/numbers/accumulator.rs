//! `LongAccumulator`, `DoubleAccumulator` and `DoubleAdder`: a number that parallel workers fold others into.

use std::sync::atomic::{AtomicI64, Ordering::SeqCst};

use super::NUMBER;
use crate::cycles::holds;
use crate::library::declare::members;
use crate::value::{Callable, Ctx, Native, NativeClass, Primitive, Result, Value};

pub static LONG_ACCUMULATOR: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.LongAccumulator",
    "A `long` that parallel workers fold numbers into.",
    &[&NUMBER],
    &[NEW_LONG, FOLDING],
)
.declared_as("class LongAccumulator extends Number");
pub static DOUBLE_ACCUMULATOR: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.DoubleAccumulator",
    "A double that parallel workers fold numbers into.",
    &[&NUMBER],
    &[NEW_DOUBLE, FOLDING],
)
.declared_as("class DoubleAccumulator extends Number");
pub static DOUBLE_ADDER: NativeClass = NativeClass::new(
    "java.util.concurrent.atomic.DoubleAdder",
    "A sum of doubles that parallel workers may add to.",
    &[&NUMBER],
    &[ADDING],
)
.declared_as("class DoubleAdder extends Number");

pub struct Accumulator {
    of: Primitive,
    /// Without one, it adds.
    function: Option<Callable>,
    /// These two are words as [`Primitive::bits`] makes them.
    identity: i64,
    total: AtomicI64,
}

impl Accumulator {
    fn new(of: Primitive, function: Option<Callable>, identity: &Value) -> Result<Accumulator> {
        of.bits(identity).map(|identity| Accumulator { of, function, identity, total: identity.into() })
    }

    pub fn get(&self) -> Value {
        self.of.value(self.total.load(SeqCst))
    }

    fn reset(&self) -> Value {
        self.of.value(self.total.swap(self.identity, SeqCst))
    }

    /// Tries again until no other thread gets in between.
    fn fold(&self, cx: &mut Ctx, number: &Value) -> Result<()> {
        let number = self.of.value(self.of.bits(number)?);
        loop {
            cx.tick()?;
            let old = self.total.load(SeqCst);
            let new = match &self.function {
                Some(function) => function.apply2(cx, &self.of.value(old), &number)?,
                None => (self.of.value(old).to_double()? + number.to_double()?).into(),
            };
            if self.total.compare_exchange(old, self.of.bits(&new)?, SeqCst, SeqCst).is_ok() {
                return Ok(());
            }
        }
    }
}

impl Native for Accumulator {
    holds!(function);

    fn class(&self) -> &'static NativeClass {
        match (&self.function, self.of) {
            (None, _) => &DOUBLE_ADDER,
            (_, Primitive::Double) => &DOUBLE_ACCUMULATOR,
            _ => &LONG_ACCUMULATOR,
        }
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        cx.write(out, &self.get())
    }
}

members! {
    static NEW_LONG;

    /// One that starts at the identity of its function.
    /// new LongAccumulator(Math::max, 7) => 7
    /// java LongAccumulator: new(LongBinaryOperator, long)
    Constructor new(cx, function: Callable, identity: &Value): Pure {
        Accumulator::new(cx.dialect.primitive(Primitive::Long), Some(function), identity)?
    }
}

members! {
    static NEW_DOUBLE;

    /// One that starts at the identity of its function.
    /// new DoubleAccumulator((a, b) -> a * b, 1) => 1.0
    /// java DoubleAccumulator: new(DoubleBinaryOperator, double)
    Constructor new(_cx, function: Callable, identity: &Value): Pure {
        Accumulator::new(Primitive::Double, Some(function), identity)?
    }
}

members! {
    static FOLDING;

    /// Replaces the value with `function(value, number)`.
    /// var most = new LongAccumulator(Math::max, 0); most.accumulate(5); most => 5
    /// java LongAccumulator: void accumulate(long)
    /// java DoubleAccumulator: void accumulate(double)
    Method accumulate(cx, this: &Accumulator, number: &Value): Writes { this.fold(cx, number)? }

    /// The value so far.
    /// new LongAccumulator(Long::sum, 3).get() => 3
    /// java LongAccumulator: long get()
    /// java DoubleAccumulator: double get()
    Method get(_cx, this: &Accumulator): Reads { this.get() }

    /// Goes back to the identity.
    /// var most = new LongAccumulator(Math::max, 0); most.accumulate(5); most.reset(); most => 0
    /// java LongAccumulator, DoubleAccumulator: void reset()
    Method reset(_cx, this: &Accumulator): Writes { this.reset(); }

    /// Goes back to the identity, and returns the value it had.
    /// var most = new LongAccumulator(Math::max, 0); most.accumulate(5); most.getThenReset() => 5
    /// java LongAccumulator: long getThenReset()
    /// java DoubleAccumulator: double getThenReset()
    Method getThenReset(_cx, this: &Accumulator): Writes { this.reset() }
}

members! {
    static ADDING;

    /// A sum that starts at zero.
    /// new DoubleAdder() => 0.0
    /// java DoubleAdder: new()
    Constructor new(_cx): Pure { Accumulator::new(Primitive::Double, None, &Value::Double(0.0))? }

    /// Adds an amount.
    /// var total = new DoubleAdder(); total.add(1.5); total => 1.5
    /// java DoubleAdder: void add(double)
    Method add(cx, this: &Accumulator, amount: &Value): Writes { this.fold(cx, amount)? }

    /// The sum so far.
    /// var total = new DoubleAdder(); total.add(2); total.sum() => 2.0
    /// java DoubleAdder: double sum()
    Method sum(_cx, this: &Accumulator): Reads { this.get() }

    /// Goes back to zero.
    /// var total = new DoubleAdder(); total.add(2); total.reset(); total => 0.0
    /// java DoubleAdder: void reset()
    Method reset(_cx, this: &Accumulator): Writes { this.reset(); }

    /// Goes back to zero, and returns the sum it had.
    /// var total = new DoubleAdder(); total.add(2); total.sumThenReset() => 2.0
    /// java DoubleAdder: double sumThenReset()
    Method sumThenReset(_cx, this: &Accumulator): Writes { this.reset() }
}
