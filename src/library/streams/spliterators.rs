//! `Spliterators` and `StreamSupport`: spliterators from other things, and streams from spliterators.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;

use super::Stream;
use super::spliterator::{SPLIT_SIZE, SPLITERATOR, Spliterator, flags_of, sized, unsized_bits};
use crate::cycles::{Traverse, Visitor, holds};
use crate::library::collections::{iterator, source_of};
use crate::library::declare::{NonNull, members};
use crate::pipeline::{Downstream, Feed, Flags, Kind, Source};
use crate::value::{Array, Callable, Ctx, Cursor, Error, Function, Items, NativeClass, Result, Value, cursor_over};

pub static SPLITERATORS: NativeClass =
    NativeClass::new("java.util.Spliterators", "Makes spliterators, and iterators from them.", &[], &[FACTORIES])
        .declared_as("final class Spliterators");

pub static ABSTRACT_SPLITERATOR: NativeClass = NativeClass::new(
    "java.util.Spliterators$AbstractSpliterator",
    "A base class that leaves only `tryAdvance` to write. Its constructor takes a size and characteristics.",
    &[&SPLITERATOR],
    &[INHERITED],
)
.declared_as("abstract class Spliterators.AbstractSpliterator<T> implements Spliterator<T>");

pub static STREAM_SUPPORT: NativeClass =
    NativeClass::new("java.util.stream.StreamSupport", "Makes streams from spliterators.", &[], &[STREAMS])
        .declared_as("final class StreamSupport");

members! {
    static FACTORIES;

    /// A spliterator over a collection or an array.
    /// Spliterators.spliterator(List.of(1, 2), Spliterator.ORDERED).estimateSize() => 2
    /// java Spliterators: <T> Spliterator<T> spliterator(Collection<? extends T>, int)
    /// java Spliterators: <T> Spliterator<T> spliterator(Object[], int)
    /// java Spliterators: Spliterator.OfDouble spliterator(double[], int)
    /// java Spliterators: Spliterator.OfInt spliterator(int[], int)
    /// java Spliterators: Spliterator.OfLong spliterator(long[], int)
    Static spliterator(cx, elements: &Value, characteristics: i64) {
        let (source, _, kind) = source_of(cx, elements)?.ok_or_else(|| Error::wrong_type("Collection", elements))?;
        Spliterator::new(source, sized(characteristics), kind)
    }

    /// A spliterator over an iterator that has this many elements.
    /// Spliterators.spliterator(List.of(1, 2).iterator(), 2, 0).getExactSizeIfKnown() => 2
    /// java Spliterators: <T> Spliterator<T> spliterator(Iterator<? extends T>, long, int)
    /// java Spliterators: Spliterator.OfDouble spliterator(PrimitiveIterator.OfDouble, long, int)
    /// java Spliterators: Spliterator.OfInt spliterator(PrimitiveIterator.OfInt, long, int)
    /// java Spliterators: Spliterator.OfLong spliterator(PrimitiveIterator.OfLong, long, int)
    Static spliterator(_cx, iterator: NonNull, size: i64, characteristics: i64) {
        let feed = Counted { cursor: Ctx::follow(iterator.0.clone()), size: u64::try_from(size).ok() };
        Spliterator::new(Source::feed(feed), sized(characteristics), Kind::Object)
    }

    /// A spliterator over part of an array.
    /// Spliterators.spliterator(new int[] {1, 2, 3}, 1, 3, 0).estimateSize() => 2
    /// java Spliterators: <T> Spliterator<T> spliterator(Object[], int, int, int)
    /// java Spliterators: Spliterator.OfDouble spliterator(double[], int, int, int)
    /// java Spliterators: Spliterator.OfInt spliterator(int[], int, int, int)
    /// java Spliterators: Spliterator.OfLong spliterator(long[], int, int, int)
    Static spliterator(cx, array: &Arc<Array>, from: i64, to: i64, characteristics: i64) {
        if from < 0 || from > to || to > array.len() as i64 {
            let message = format!("range [{from}, {to}) out of bounds for length {}", array.len());
            return Err(Error::new("ArrayIndexOutOfBoundsException", message));
        }
        let kind = source_of(cx, &Value::Array(array.clone()))?.map_or(Kind::Object, |(.., kind)| kind);
        Spliterator::new(Source::array(array, from as usize..to as usize), sized(characteristics), kind)
    }

    /// A spliterator over an iterator.
    /// Spliterators.spliteratorUnknownSize(List.of(1).iterator(), 0).getExactSizeIfKnown() => -1
    /// java Spliterators: <T> Spliterator<T> spliteratorUnknownSize(Iterator<? extends T>, int)
    /// java Spliterators: Spliterator.OfDouble spliteratorUnknownSize(PrimitiveIterator.OfDouble, int)
    /// java Spliterators: Spliterator.OfInt spliteratorUnknownSize(PrimitiveIterator.OfInt, int)
    /// java Spliterators: Spliterator.OfLong spliteratorUnknownSize(PrimitiveIterator.OfLong, int)
    Static spliteratorUnknownSize(_cx, iterator: NonNull, characteristics: i64) {
        Spliterator::new(Source::feed(Ctx::follow(iterator.0.clone())), unsized_bits(characteristics), Kind::Object)
    }

    /// A spliterator with no elements.
    /// Spliterators.emptySpliterator().estimateSize() => 0
    /// java Spliterators: <T> Spliterator<T> emptySpliterator()
    Static emptySpliterator(_cx): Pure { empty(Kind::Object) }

    /// A spliterator with no ints.
    /// Spliterators.emptyIntSpliterator().estimateSize() => 0
    /// java Spliterators: Spliterator.OfInt emptyIntSpliterator()
    Static emptyIntSpliterator(_cx): Pure { empty(Kind::Int) }

    /// A spliterator with no longs.
    /// Spliterators.emptyLongSpliterator().estimateSize() => 0
    /// java Spliterators: Spliterator.OfLong emptyLongSpliterator()
    Static emptyLongSpliterator(_cx): Pure { empty(Kind::Long) }

    /// A spliterator with no doubles.
    /// Spliterators.emptyDoubleSpliterator().estimateSize() => 0
    /// java Spliterators: Spliterator.OfDouble emptyDoubleSpliterator()
    Static emptyDoubleSpliterator(_cx): Pure { empty(Kind::Double) }

    /// An iterator over what a spliterator has left.
    /// Spliterators.iterator(List.of(7).spliterator()).next() => 7
    /// java Spliterators: <T> Iterator<T> iterator(Spliterator<? extends T>)
    /// java Spliterators: PrimitiveIterator.OfDouble iterator(Spliterator.OfDouble)
    /// java Spliterators: PrimitiveIterator.OfInt iterator(Spliterator.OfInt)
    /// java Spliterators: PrimitiveIterator.OfLong iterator(Spliterator.OfLong)
    Static iterator(_cx, spliterator: NonNull) {
        let reader = Reader::new(Some(spliterator.0.clone()), None, Kind::Object);
        // A primitive iterator has every method of the plain one, so it serves a script's spliterator too.
        let kind = spliterator.0.native::<Spliterator>().map_or(Kind::Int, |native| native.kind);
        iterator(cursor_over(reader, Reader::next), kind)
    }
}

members! {
    static INHERITED;

    /// The size given to the constructor.
    /// new Spliterators.AbstractSpliterator<String>(3, 0) { public boolean tryAdvance(Consumer<? super String> action) { return false; } }.estimateSize() => 3
    /// java Spliterators.AbstractSpliterator: long estimateSize()
    Method estimateSize(_cx, this: &Value) { hidden_field(this, "$size")? }

    /// The characteristics given to the constructor.
    /// new Spliterators.AbstractSpliterator<String>(3, 16) { public boolean tryAdvance(Consumer<? super String> action) { return false; } }.characteristics() => 16
    /// java Spliterators.AbstractSpliterator: int characteristics()
    Method characteristics(_cx, this: &Value) {
        let bits = hidden_field(this, "$flags")?;
        if Flags::from_bits(bits).has(Flags::SIZED) { sized(bits) } else { bits }
    }

    /// Reads a run of elements ahead, and hands them over to a new spliterator.
    /// new Spliterators.AbstractSpliterator<String>(3, 0) { public boolean tryAdvance(Consumer<? super String> action) { return false; } }.trySplit() == null => true
    /// java Spliterators.AbstractSpliterator: Spliterator<T> trySplit()
    Method trySplit(cx, this: &Value) {
        let (mut reader, mut items) = (Reader::new(Some(this.clone()), None, Kind::Object), Items::default());
        while (items.len() < SPLIT_SIZE || !reader.waiting.lock().is_empty())
            && let Some(element) = reader.next(cx)?
        {
            cx.tick()?;
            items.push(element);
        }
        let bits = sized(hidden_field(this, "$flags")?);
        (!items.is_empty()).then(|| Spliterator::new(Source::items(items), bits, Kind::Object))
    }
}

macro_rules! stream_makers {
    ($($name:ident: $kind:expr, $result:literal, $source:literal;)*) => {
        members! {
            static STREAMS;
            $(
                /// A stream over a spliterator, whose declared characteristics it trusts.
                /// StreamSupport.stream(List.of(1, 2).spliterator(), false).toList() => [1, 2]
                #[doc = concat!("java StreamSupport: ", $result, " ", stringify!($name), "(", $source, ", boolean)")]
                Static $name(cx, spliterator: NonNull, parallel: bool) {
                    over(cx, concat!("StreamSupport.", stringify!($name)), $kind, spliterator.0, parallel)?
                }

                /// A stream over the spliterator that the supplier gives when the terminal operation starts.
                /// StreamSupport.intStream(() -> IntStream.range(0, 3).spliterator(), Spliterator.ORDERED, false).sum() => 3
                #[doc = concat!(
                    "java StreamSupport: ", $result, " ", stringify!($name), "(Supplier<? extends ", $source, ">, int, boolean)"
                )]
                Static $name(cx, supplier: Callable, characteristics: i64, parallel: bool) {
                    let source = Source::feed(Reader::new(None, Some(supplier), $kind));
                    let name = concat!("StreamSupport.", stringify!($name));
                    let stream = Stream::new(cx, name, $kind, source, Flags::from_bits(characteristics));
                    stream.lifecycle.set_parallel(parallel);
                    stream
                }
            )*
        }
    };
}

stream_makers! {
    stream: Kind::Object, "<T> Stream<T>", "Spliterator<T>";
    intStream: Kind::Int, "IntStream", "Spliterator.OfInt";
    longStream: Kind::Long, "LongStream", "Spliterator.OfLong";
    doubleStream: Kind::Double, "DoubleStream", "Spliterator.OfDouble";
}

fn empty(kind: Kind) -> Spliterator {
    Spliterator::new(Source::default(), sized(0), kind)
}

fn hidden_field(this: &Value, name: &str) -> Result<i64> {
    match this {
        Value::Object(object) if let Some(index) = object.class.field_index(name) => object.get(index).to_int(),
        _ => Err(Error::wrong_type("AbstractSpliterator", this)),
    }
}

fn over(cx: &mut Ctx, name: &'static str, kind: Kind, spliterator: &Value, parallel: bool) -> Result<Stream> {
    let mut flags = flags_of(cx, spliterator)?;
    if flags.has(Flags::SORTED) && !cx.call_method(spliterator, "getComparator", &[])?.is_null() {
        flags = flags.without(Flags::SORTED);
    }
    let stream = Stream::new(cx, name, kind, Source::feed(Reader::new(Some(spliterator.clone()), None, kind)), flags);
    stream.lifecycle.set_parallel(parallel);
    Ok(stream)
}

/// An iterator whose size the script has declared.
struct Counted {
    cursor: Box<dyn Cursor>,
    size: Option<u64>,
}

impl Feed for Counted {
    holds!(cursor);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        Feed::next(&mut self.cursor, cx)
    }

    fn size(&mut self, _cx: &mut Ctx) -> Result<Option<u64>> {
        Ok(self.size)
    }
}

/// Reads any spliterator, the library's or a script's.
struct Reader {
    spliterator: Option<Value>,
    supplier: Option<Callable>,
    kind: Kind,
    /// What a script's `tryAdvance` has handed over and nobody has taken yet.
    waiting: Arc<Mutex<VecDeque<Value>>>,
    /// In a parallel run: the size down to which it is split, and the parts still to come, last first.
    pieces: Option<(i64, Items)>,
}

impl Reader {
    fn new(spliterator: Option<Value>, supplier: Option<Callable>, kind: Kind) -> Reader {
        Reader { spliterator, supplier, kind, waiting: Arc::default(), pieces: None }
    }

    fn spliterator(&mut self, cx: &mut Ctx) -> Result<Value> {
        if let Some(supplier) = self.supplier.take() {
            self.spliterator = Some(supplier.call(cx, &[])?);
        }
        Ok(self.spliterator.clone().into())
    }

    /// Calls a method of the spliterator with an action that gives each element to `take`.
    fn hand_over(
        &mut self,
        cx: &mut Ctx,
        method: &str,
        take: impl Fn(&mut Ctx, Value) -> Result<()> + Send + Sync + 'static,
    ) -> Result<Value> {
        let (spliterator, kind) = (self.spliterator(cx)?, self.kind);
        let action = Function::native(1, move |cx, args| {
            take(cx, kind.convert(cx.dialect, args[0].clone())?).map(|()| Value::Null)
        });
        cx.call_method(&spliterator, method, &[action.into()])
    }
}

impl Feed for Reader {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        if let Some(native) = self.spliterator(cx)?.native::<Spliterator>() {
            return native.next(cx)?.map(|element| self.kind.convert(cx.dialect, element)).transpose();
        }
        let mut has_more = true;
        while has_more && self.waiting.lock().is_empty() {
            let waiting = self.waiting.clone();
            let keep = move |cx: &mut Ctx, element| {
                let mut waiting = waiting.lock();
                waiting.push_back(element);
                cx.reserve(waiting.len() * size_of::<Value>())
            };
            has_more = self.hand_over(cx, "tryAdvance", keep)?.to_bool()?;
        }
        Ok(self.waiting.lock().pop_front())
    }

    fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        let spliterator = self.spliterator(cx)?;
        Ok(u64::try_from(cx.call_method(&spliterator, "getExactSizeIfKnown", &[])?.to_int()?).ok())
    }

    fn pushes(&self) -> bool {
        self.spliterator.as_ref().is_none_or(|spliterator| spliterator.native::<Spliterator>().is_none())
    }

    fn push_next(&mut self, cx: &mut Ctx, downstream: &Arc<dyn Downstream>) -> Result<bool> {
        let downstream = downstream.clone();
        self.hand_over(cx, "tryAdvance", move |cx, element| downstream.push(cx, &element).map(drop))?.to_bool()
    }

    fn next_piece(&mut self, cx: &mut Ctx) -> Result<Option<Source>> {
        const PIECES: i64 = 8;
        let size_of = |cx: &mut Ctx, part: &Value| cx.call_method(part, "estimateSize", &[])?.to_int();
        if self.pieces.is_none() {
            let whole = self.spliterator(cx)?;
            self.pieces = Some(((size_of(cx, &whole)? / PIECES).max(1), vec![whole].into()));
        }
        let Some((small, later)) = &mut self.pieces else { return Ok(None) };
        let Some(mut piece) = later.edit(Vec::pop) else { return Ok(None) };
        while size_of(cx, &piece)? > *small
            && let front = cx.call_method(&piece, "trySplit", &[])?
            && !front.is_null()
        {
            later.push(std::mem::replace(&mut piece, front));
        }
        Ok(Some(Source::feed(Reader::new(Some(piece), None, self.kind))))
    }

    fn push_rest(&mut self, cx: &mut Ctx, downstream: &Arc<dyn Downstream>) -> Result<()> {
        let downstream = downstream.clone();
        self.hand_over(cx, "forEachRemaining", move |cx, element| downstream.push(cx, &element).map(drop)).map(drop)
    }
}

impl Traverse for Reader {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(&self.spliterator);
        visitor.visit(&self.supplier);
        visitor.visit(&self.waiting);
        self.pieces.iter().for_each(|(_, pieces)| visitor.visit(pieces));
    }
}
