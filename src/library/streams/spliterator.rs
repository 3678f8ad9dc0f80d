//! `Spliterator`: a source in a script's hands.

use parking_lot::Mutex;

use crate::cycles::holds;
use crate::library::declare::members;
use crate::library::functions::Action;
use crate::memory::release;
use crate::pipeline::{Flags, Kind, SUBSIZED, Source};
use crate::value::{Ctx, Error, Items, Native, NativeClass, Result, Value};

/// How many elements a spliterator that cannot be indexed hands over when it is split.
pub const SPLIT_SIZE: usize = 1024;

pub static SPLITERATOR: NativeClass = NativeClass::new(
    "java.util.Spliterator",
    "A source of elements that can be split, and that knows its characteristics.",
    &[],
    &[MEMBERS, CONSTANTS],
)
.declared_as("interface Spliterator<T>");
pub static OF_INT: NativeClass =
    NativeClass::new("java.util.Spliterator$OfInt", "A spliterator of ints.", &[&SPLITERATOR], &[])
        .declared_as("interface Spliterator.OfInt extends Spliterator<Integer>");
pub static OF_LONG: NativeClass =
    NativeClass::new("java.util.Spliterator$OfLong", "A spliterator of longs.", &[&SPLITERATOR], &[])
        .declared_as("interface Spliterator.OfLong extends Spliterator<Long>");
pub static OF_DOUBLE: NativeClass =
    NativeClass::new("java.util.Spliterator$OfDouble", "A spliterator of doubles.", &[&SPLITERATOR], &[])
        .declared_as("interface Spliterator.OfDouble extends Spliterator<Double>");

members! {
    static MEMBERS;

    /// Calls the action on the next element, and says whether there was one.
    /// List.of().spliterator().tryAdvance(x -> IO.println(x)) => false
    /// java Spliterator: boolean tryAdvance(Consumer<? super T>)
    /// java Spliterator.OfInt: boolean tryAdvance(IntConsumer)
    /// java Spliterator.OfLong: boolean tryAdvance(LongConsumer)
    /// java Spliterator.OfDouble: boolean tryAdvance(DoubleConsumer)
    Method tryAdvance(cx, this: &Spliterator, action: Action) {
        this.next(cx)?.map(|element| action.apply(cx, &element)).transpose()?.is_some()
    }

    /// Calls the action on each element that is left.
    /// var seen = new ArrayList<>(); List.of(1, 2).spliterator().forEachRemaining(seen::add); seen => [1, 2]
    /// java Spliterator: void forEachRemaining(Consumer<? super T>)
    /// java Spliterator.OfInt: void forEachRemaining(IntConsumer)
    /// java Spliterator.OfLong: void forEachRemaining(LongConsumer)
    /// java Spliterator.OfDouble: void forEachRemaining(DoubleConsumer)
    Method forEachRemaining(cx, this: &Value, action: Action) {
        while cx.call_method(this, "tryAdvance", std::slice::from_ref(action.value()))?.to_bool()? {}
    }

    /// Hands the front part over to a new spliterator, or gives null.
    /// List.of(1, 2, 3, 4).spliterator().trySplit().estimateSize() => 2
    /// java Spliterator: Spliterator<T> trySplit()
    /// java Spliterator.OfInt: Spliterator.OfInt trySplit()
    /// java Spliterator.OfLong: Spliterator.OfLong trySplit()
    /// java Spliterator.OfDouble: Spliterator.OfDouble trySplit()
    Method trySplit(cx, this: &Spliterator) { this.with_source(cx, |cx, source| split(cx, source, this))? }

    /// How many elements are left, or `Long.MAX_VALUE` if that is not known.
    /// List.of(1, 2).spliterator().estimateSize() => 2
    /// java Spliterator: long estimateSize()
    Method estimateSize(cx, this: &Spliterator) { this.size(cx)?.unwrap_or(u64::MAX) }

    /// How many elements are left if it is SIZED, or else -1.
    /// Stream.of(1).filter(n -> true).spliterator().getExactSizeIfKnown() => -1
    /// java Spliterator: long getExactSizeIfKnown()
    Method getExactSizeIfKnown(cx, this: &Value) {
        if flags_of(cx, this)?.has(Flags::SIZED) { cx.call_method(this, "estimateSize", &[])? } else { Value::Int(-1) }
    }

    /// Its characteristics, as bits.
    /// Stream.generate(() -> 1).spliterator().characteristics() & Spliterator.ORDERED => 0
    /// java Spliterator: int characteristics()
    Method characteristics(_cx, this: &Spliterator) { this.bits }

    /// Whether it has all of these characteristics.
    /// IntStream.range(0, 3).spliterator().hasCharacteristics(Spliterator.SORTED) => true
    /// java Spliterator: boolean hasCharacteristics(int)
    Method hasCharacteristics(cx, this: &Value, bits: i64) {
        cx.call_method(this, "characteristics", &[])?.to_int()? & bits == bits
    }

    /// Null, which stands for the natural order, if it is SORTED.
    /// IntStream.range(0, 3).spliterator().getComparator() == null => true
    /// java Spliterator: Comparator<? super T> getComparator()
    Method getComparator(_cx, this: &Value) {
        this.native::<Spliterator>()
            .filter(|this| Flags::from_bits(this.bits).has(Flags::SORTED))
            .map(|_| Value::Null)
            .ok_or_else(|| Error::bare("IllegalStateException").help("only a SORTED spliterator has a comparator"))?
    }
}

members! {
    static CONSTANTS;

    /// No two elements are equal.
    /// Spliterator.DISTINCT => 1
    /// java Spliterator: int DISTINCT
    Constant DISTINCT(_cx): Pure { Flags::DISTINCT.bit() }

    /// The elements come in sorted order.
    /// Spliterator.SORTED => 4
    /// java Spliterator: int SORTED
    Constant SORTED(_cx): Pure { Flags::SORTED.bit() }

    /// The order of the elements has a meaning.
    /// Spliterator.ORDERED => 16
    /// java Spliterator: int ORDERED
    Constant ORDERED(_cx): Pure { Flags::ORDERED.bit() }

    /// The number of elements is known.
    /// Spliterator.SIZED => 64
    /// java Spliterator: int SIZED
    Constant SIZED(_cx): Pure { Flags::SIZED.bit() }

    /// No element is null.
    /// Spliterator.NONNULL => 256
    /// java Spliterator: int NONNULL
    Constant NONNULL(_cx): Pure { Flags::NONNULL.bit() }

    /// The source cannot change.
    /// Spliterator.IMMUTABLE => 1024
    /// java Spliterator: int IMMUTABLE
    Constant IMMUTABLE(_cx): Pure { Flags::IMMUTABLE.bit() }

    /// The source may change while it is read.
    /// Spliterator.CONCURRENT => 4096
    /// java Spliterator: int CONCURRENT
    Constant CONCURRENT(_cx): Pure { Flags::CONCURRENT.bit() }

    /// Its parts are SIZED too.
    /// Spliterator.SUBSIZED => 16384
    /// java Spliterator: int SUBSIZED
    Constant SUBSIZED(_cx): Pure { SUBSIZED }
}

pub struct Spliterator {
    /// Taken out while it is read, since that may run script code.
    source: Mutex<Option<Source>>,
    bits: i64,
    pub kind: Kind,
}

/// A spliterator over an indexed source or a feed.
pub fn spliterator(source: Source, flags: Flags, kind: Kind) -> Value {
    Value::tracked(Spliterator::new(source, flags.bits(), kind))
}

/// These characteristics, for a source whose size is known.
pub fn sized(bits: i64) -> i64 {
    if bits & Flags::CONCURRENT.bit() == 0 { bits | Flags::SIZED.bit() | SUBSIZED } else { bits }
}

pub fn unsized_bits(bits: i64) -> i64 {
    bits & !(Flags::SIZED.bit() | SUBSIZED)
}

/// The flags that any spliterator declares.
pub fn flags_of(cx: &mut Ctx, spliterator: &Value) -> Result<Flags> {
    Ok(Flags::from_bits(cx.call_method(spliterator, "characteristics", &[])?.to_int()?))
}

impl Spliterator {
    pub fn new(source: Source, bits: i64, kind: Kind) -> Spliterator {
        Spliterator { source: Mutex::new(Some(source)), bits, kind }
    }

    pub fn next(&self, cx: &mut Ctx) -> Result<Option<Value>> {
        self.with_source(cx, |cx, source| source.next(cx))
    }

    pub fn size(&self, cx: &mut Ctx) -> Result<Option<u64>> {
        let is_sized = Flags::from_bits(self.bits).has(Flags::SIZED);
        self.with_source(cx, |cx, source| if is_sized || source.is_indexed() { source.size(cx) } else { Ok(None) })
    }

    pub fn with_source<T>(&self, cx: &mut Ctx, read: impl FnOnce(&mut Ctx, &mut Source) -> Result<T>) -> Result<T> {
        let taken = self.source.lock().take();
        let mut source =
            taken.ok_or_else(|| Error::new("IllegalStateException", "this spliterator is already in use"))?;
        let result = cx.nested(|cx| read(cx, &mut source));
        *self.source.lock() = Some(source);
        result
    }
}

fn split(cx: &mut Ctx, source: &mut Source, whole: &Spliterator) -> Result<Option<Spliterator>> {
    let front = if source.is_indexed() {
        source.size(cx)?.map(|size| size / 2).filter(|half| *half > 0).and_then(|half| source.split_front(half))
    } else {
        let mut items = Items::default();
        while items.len() < SPLIT_SIZE
            && let Some(element) = source.next(cx)?
        {
            cx.tick()?;
            items.push(element);
        }
        (!items.is_empty()).then(|| Source::items(items))
    };
    Ok(front.map(|front| Spliterator::new(front, sized(whole.bits), whole.kind)))
}

impl Native for Spliterator {
    holds!(source);

    fn class(&self) -> &'static NativeClass {
        match self.kind {
            Kind::Object => &SPLITERATOR,
            Kind::Int => &OF_INT,
            Kind::Long => &OF_LONG,
            Kind::Double => &OF_DOUBLE,
        }
    }
}

impl Drop for Spliterator {
    fn drop(&mut self) {
        release(self.source.get_mut().take());
    }
}
