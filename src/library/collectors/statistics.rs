//! `IntSummaryStatistics` and its two siblings, and the collector that makes them.

use parking_lot::Mutex;

use super::characteristics::Characteristics;
use super::reduction::{Known, Reduction};
use super::summary::Summary;
use crate::library::declare::{Argument, Returned, members};
use crate::library::functions::{DOUBLE_CONSUMER, INT_CONSUMER, LONG_CONSUMER};
use crate::library::text;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Kind, Need, same_kind};
use crate::value::{Ctx, Effects, Error, Native, NativeClass, Result, Value};

pub static INT_STATISTICS: NativeClass = NativeClass::new(
    "java.util.IntSummaryStatistics",
    "The count, sum, least, average and greatest of ints.",
    &[&INT_CONSUMER],
    &[NEW_INT, MEMBERS],
)
.declared_as("class IntSummaryStatistics implements IntConsumer");
pub static LONG_STATISTICS: NativeClass = NativeClass::new(
    "java.util.LongSummaryStatistics",
    "The count, sum, least, average and greatest of longs.",
    &[&LONG_CONSUMER, &INT_CONSUMER],
    &[NEW_LONG, MEMBERS],
)
.declared_as("class LongSummaryStatistics implements LongConsumer, IntConsumer");
pub static DOUBLE_STATISTICS: NativeClass = NativeClass::new(
    "java.util.DoubleSummaryStatistics",
    "The count, sum, least, average and greatest of doubles.",
    &[&DOUBLE_CONSUMER],
    &[NEW_DOUBLE, MEMBERS],
)
.declared_as("class DoubleSummaryStatistics implements DoubleConsumer");

members! {
    static MEMBERS;

    /// Takes in one number.
    /// var stats = new IntSummaryStatistics(); stats.accept(4); stats.getMax() => 4
    /// java IntSummaryStatistics, LongSummaryStatistics: void accept(int)
    /// java DoubleSummaryStatistics: void accept(double)
    /// java LongSummaryStatistics: void accept(long)
    Method accept(_cx, this: &Statistics, number: &Value): Writes { this.accept(number)? }

    /// Takes in all that the other has seen.
    /// var stats = new IntSummaryStatistics(); stats.combine(IntStream.range(0, 4).summaryStatistics()); stats.getSum() => 6
    /// java IntSummaryStatistics: void combine(IntSummaryStatistics)
    /// java DoubleSummaryStatistics: void combine(DoubleSummaryStatistics)
    /// java LongSummaryStatistics: void combine(LongSummaryStatistics)
    Method combine(_cx, this: &Statistics, other: &Statistics): Writes { this.combine(other) }

    /// How many numbers there were.
    /// IntStream.range(0, 4).summaryStatistics().getCount() => 4
    /// java IntSummaryStatistics, DoubleSummaryStatistics, LongSummaryStatistics: long getCount()
    Method getCount(cx, this: &Statistics): Reads { cx.dialect.long(this.summary().total.count) }

    /// The sum.
    /// IntStream.range(0, 4).summaryStatistics().getSum() => 6
    /// java IntSummaryStatistics, LongSummaryStatistics: long getSum()
    /// java DoubleSummaryStatistics: double getSum()
    Method getSum(_cx, this: &Statistics): Reads { this.summary().total.sum()? }

    /// The least number. With none, it is the greatest that the type has.
    /// IntStream.range(2, 4).summaryStatistics().getMin() => 2
    /// java IntSummaryStatistics: int getMin()
    /// java DoubleSummaryStatistics: double getMin()
    /// java LongSummaryStatistics: long getMin()
    Method getMin(_cx, this: &Statistics): Reads { this.summary().extremes().0 }

    /// The greatest number. With none, it is the least that the type has.
    /// IntStream.range(2, 4).summaryStatistics().getMax() => 3
    /// java IntSummaryStatistics: int getMax()
    /// java DoubleSummaryStatistics: double getMax()
    /// java LongSummaryStatistics: long getMax()
    Method getMax(_cx, this: &Statistics): Reads { this.summary().extremes().1 }

    /// The mean, or zero for no numbers.
    /// IntStream.range(2, 4).summaryStatistics().getAverage() => 2.5
    /// java IntSummaryStatistics, DoubleSummaryStatistics, LongSummaryStatistics: double getAverage()
    Method getAverage(_cx, this: &Statistics): Reads { this.summary().total.average().unwrap_or(0.0) }
}

macro_rules! constructors {
    ($group:ident, $kind:expr, $class:literal, $numbers:literal, $empty_example:literal, $given_example:literal) => {
        members! {
            static $group;

            /// Statistics of no numbers yet.
            #[doc = $empty_example]
            #[doc = concat!("java ", $class, ": new()")]
            Constructor new(cx): Pure { Statistics::new(Summary::new(cx.dialect, $kind)) }

            /// Statistics that start from these figures.
            #[doc = $given_example]
            #[doc = concat!("java ", $class, ": new(long, ", $numbers, ") throws IllegalArgumentException")]
            Constructor new(cx, count: i64, min: &Value, max: &Value, sum: &Value): Pure {
                Statistics::new(Summary::given(cx.dialect, $kind, count, [min, max], sum)?)
            }
        }
    };
}

constructors!(
    NEW_INT,
    Kind::Int,
    "IntSummaryStatistics",
    "int, int, long",
    "new IntSummaryStatistics().getMin() => 2147483647",
    "new IntSummaryStatistics(2, 1, 4, 5).getAverage() => 2.5"
);
constructors!(
    NEW_LONG,
    Kind::Long,
    "LongSummaryStatistics",
    "long, long, long",
    "new LongSummaryStatistics().getCount() => 0",
    "new LongSummaryStatistics(2, 1, 4, 5).getAverage() => 2.5"
);
constructors!(
    NEW_DOUBLE,
    Kind::Double,
    "DoubleSummaryStatistics",
    "double, double, double",
    "new DoubleSummaryStatistics().getMin() => Infinity",
    "new DoubleSummaryStatistics(2, 1, 4, 5).getMax() => 4.0"
);

/// With [`Kind::Object`], the statistics are of ints unless a double is among the elements.
pub struct Summarizing(pub Kind);

impl Collector for Summarizing {
    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Summary::new(cx.dialect, self.0)))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Numbers(self.0))
    }
}

impl Reduction for Summarizing {
    fn characteristics(&self) -> Characteristics {
        Characteristics::IDENTITY_FINISH
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        Ok(Statistics::new(Summary::new(cx.dialect, self.0)).into())
    }

    fn accumulate(&self, cx: &mut Ctx, container: &Value, element: &Value) -> Result<()> {
        <&Statistics>::from_value(cx, container)?.accept(element)
    }

    fn accumulate_lane(&self, cx: &mut Ctx, container: &Value, batch: &Batch, lane: usize, _: Known) -> Option<()> {
        batch.values.with(lane, |number| self.accumulate(cx, container, number).ok())
    }

    fn combine(&self, cx: &mut Ctx, container: &Value, later: &Value) -> Result<Value> {
        <&Statistics>::from_value(cx, container)?.combine(Argument::from_value(cx, later)?);
        Ok(container.clone())
    }
}

struct Statistics(Mutex<Summary>);

impl Statistics {
    fn new(summary: Summary) -> Self {
        Statistics(Mutex::new(summary))
    }

    fn summary(&self) -> Summary {
        *self.0.lock()
    }

    fn accept(&self, number: &Value) -> Result<()> {
        // Refusing an object asks for its class, which takes its lock. So that is left to a copy.
        if let Value::Native(_) = number { self.summary().accept(number) } else { self.0.lock().accept(number) }
    }

    fn combine(&self, other: &Statistics) {
        let other = other.summary();
        self.0.lock().combine(&other);
    }
}

impl Native for Statistics {
    fn class(&self) -> &'static NativeClass {
        match self.summary() {
            summary if summary.total.has_doubles() => &DOUBLE_STATISTICS,
            summary if summary.kind == Kind::Long => &LONG_STATISTICS,
            _ => &INT_STATISTICS,
        }
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        let summary = self.summary();
        let (total, (min, max)) = (summary.total, summary.extremes());
        let layout = match total.has_doubles() {
            true => "{count=%d, sum=%f, min=%f, average=%f, max=%f}",
            false => "{count=%d, sum=%d, min=%d, average=%f, max=%d}",
        };
        let figures = [total.count.into(), total.sum()?, min, total.average().unwrap_or(0.0).into(), max];
        out.push_str(self.class().simple_name());
        out.push_str(&text::format(cx, layout, &figures)?);
        Ok(())
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        cx.admit(Effects::Writes)?;
        match args {
            [number] => self.accept(number).map(|()| ().into_value(cx)),
            _ => Err(Error::wrong_count(1, args.len())),
        }
    }
}

impl Accumulator for Summary {
    fn contents(&self) -> Contents {
        let ((min, max), sum) = (self.extremes(), self.total.sum().unwrap_or_default());
        let figures = [("count", self.total.count.into()), ("sum", sum), ("min", min), ("max", max)];
        Contents::Parts(figures.map(|(name, figure)| (name, Contents::Value(figure))).into())
    }

    fn add(&mut self, _cx: &mut Ctx, element: &Value) -> Result<()> {
        self.accept(element)
    }

    fn add_batch(&mut self, _cx: &mut Ctx, batch: &Batch) -> usize {
        self.accept_batch(batch);
        batch.len
    }

    fn merge(&mut self, _cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        self.combine(&*same_kind::<Self>(later)?);
        Ok(())
    }

    fn finish(self: Box<Self>, _cx: &mut Ctx) -> Result<Value> {
        Ok(Statistics::new(*self).into())
    }
}
