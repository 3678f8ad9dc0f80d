//! `BitSet`.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use parking_lot::Mutex;

use crate::library::declare::members;
use crate::library::files::{array_of_bytes, bytes_of};
use crate::library::streams::Stream;
use crate::memory::Weight;
use crate::pipeline::{Feed, Flags, Kind, Source};
use crate::value::{Array, Ctx, Error, Native, NativeClass, Primitive, Result, Value};

pub static BIT_SET: NativeClass =
    NativeClass::new("java.util.BitSet", "A set of small numbers, with one bit for each.", &[], &[MEMBERS])
        .declared_as("class BitSet implements Cloneable, Serializable");

/// How many words one step may go through.
const WORDS_IN_A_STEP: usize = 64;

struct BitSet(Mutex<Words>);

#[derive(Default)]
struct Words {
    /// The last is not zero.
    words: Vec<u64>,
    /// How many words Java would have room for, which `size` shows.
    room: usize,
    weight: Weight,
}

impl Words {
    fn get(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    fn length(&self) -> usize {
        self.words.last().map_or(0, |last| 64 * self.words.len() - last.leading_zeros() as usize)
    }

    fn grow(&mut self, cx: &mut Ctx, count: usize) -> Result<()> {
        if count > self.words.capacity() {
            cx.reserve(8 * count.max(2 * self.words.capacity()))?;
        }
        if count > self.words.len() {
            cx.spend((count - self.words.len()) / WORDS_IN_A_STEP)?;
            self.words.resize(count, 0);
            self.weight.set(8 * self.words.capacity());
            self.room = if count > self.room { count.max(2 * self.room) } else { self.room };
        }
        Ok(())
    }

    fn trim(&mut self) {
        self.words.truncate(self.words.iter().rposition(|word| *word != 0).map_or(0, |last| last + 1));
    }

    /// Replaces each word that the range touches with `change(word, the range's bits in it)`.
    #[inline]
    fn change(&mut self, cx: &mut Ctx, mut range: Range<usize>, change: impl Fn(u64, u64) -> u64) -> Result<()> {
        if change(0, 1) == 0 {
            range.end = range.end.min(self.length());
        }
        if range.is_empty() {
            return Ok(());
        }
        let (first, last) = (range.start / 64, (range.end - 1) / 64);
        cx.spend((last - first) / WORDS_IN_A_STEP)?;
        self.grow(cx, last + 1)?;
        for at in first..=last {
            let from_start = if at == first { u64::MAX << (range.start % 64) } else { u64::MAX };
            let to_end = if at == last { u64::MAX >> (63 - (range.end - 1) % 64) } else { u64::MAX };
            self.words[at] = change(self.words[at], from_start & to_end);
        }
        self.trim();
        Ok(())
    }

    /// The first index from `start` on whose bit is as `wanted`.
    fn next(&self, cx: &mut Ctx, start: usize, wanted: bool) -> Result<Option<usize>> {
        let (mut at, mut mask) = (start / 64, u64::MAX << (start % 64));
        while at < self.words.len() && self.matches(at, wanted) & mask == 0 {
            (at, mask) = (at + 1, u64::MAX);
        }
        cx.spend((at - start / 64) / WORDS_IN_A_STEP)?;
        let found = self.matches(at, wanted) & mask;
        Ok((found != 0).then(|| 64 * at + found.trailing_zeros() as usize))
    }

    fn previous(&self, cx: &mut Ctx, start: i64, wanted: bool) -> Result<i64> {
        if start < -1 {
            return Err(outside(format!("fromIndex < -1: {start}")));
        }
        let start = if wanted { start.min(self.length() as i64 - 1) } else { start };
        let Ok(start) = usize::try_from(start) else { return Ok(-1) };
        let (mut at, mut mask) = (start / 64, u64::MAX >> (63 - start % 64));
        while at > 0 && self.matches(at, wanted) & mask == 0 {
            (at, mask) = (at - 1, u64::MAX);
        }
        cx.spend((start / 64 - at) / WORDS_IN_A_STEP)?;
        Ok((64 * at + 63) as i64 - i64::from((self.matches(at, wanted) & mask).leading_zeros()))
    }

    /// The bits of a word that are as `wanted`.
    fn matches(&self, at: usize, wanted: bool) -> u64 {
        let word = self.words.get(at).copied().unwrap_or(0);
        if wanted { word } else { !word }
    }
}

impl BitSet {
    fn of(words: Vec<u64>) -> BitSet {
        let mut words = Words { weight: Weight::new(8 * words.capacity()), words, room: 0 };
        words.trim();
        words.room = words.words.len();
        BitSet(Mutex::new(words))
    }

    /// A copy, so that two sets are never locked together.
    fn words(&self, cx: &mut Ctx) -> Result<Vec<u64>> {
        let count = self.0.lock().words.len();
        cx.spend(count / WORDS_IN_A_STEP)?;
        cx.reserve(8 * count).map(|()| self.0.lock().words.clone())
    }

    fn combine(&self, cx: &mut Ctx, other: &BitSet, combine: fn(u64, u64) -> u64) -> Result<()> {
        let (others, mut own) = (other.words(cx)?, self.0.lock());
        cx.spend(own.words.len() / WORDS_IN_A_STEP)?;
        if combine(0, 1) != 0 {
            own.grow(cx, others.len())?;
        }
        for (word, other) in own.words.iter_mut().zip(others.into_iter().chain(std::iter::repeat(0))) {
            *word = combine(*word, other);
        }
        own.trim();
        Ok(())
    }

    fn set(&self, cx: &mut Ctx, range: Range<usize>, value: bool) -> Result<()> {
        self.0.lock().change(cx, range, |word, bits| if value { word | bits } else { word & !bits })
    }

    fn count_from(&self, cx: &mut Ctx, start: usize) -> Result<u64> {
        let own = self.0.lock();
        let rest = own.words.get(start / 64..).unwrap_or_default();
        cx.spend(rest.len() / WORDS_IN_A_STEP)?;
        let before = rest.first().map_or(0, |first| (first & !(u64::MAX << (start % 64))).count_ones());
        Ok(rest.iter().map(|word| u64::from(word.count_ones())).sum::<u64>() - u64::from(before))
    }
}

impl Native for BitSet {
    fn class(&self) -> &'static NativeClass {
        &BIT_SET
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        let count = self.count_from(cx, 0)? as usize;
        cx.reserve(count.saturating_mul(8))?;
        let (own, mut start) = (self.0.lock(), 0);
        out.push('{');
        while let Some(index) = own.next(cx, start, true)? {
            cx.tick()?;
            _ = write!(out, "{}{index}", if start == 0 { "" } else { ", " });
            start = index + 1;
        }
        out.push('}');
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        other.native::<BitSet>().map_or(Ok(false), |other| Ok(other.words(cx)? == self.0.lock().words))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        let hash = (1..).zip(self.words(cx)?).fold(1234, |hash, (place, word)| hash ^ word.wrapping_mul(place));
        Ok((hash ^ hash >> 32) as i32)
    }
}

/// The indexes of the bits that are set, from `start` on.
struct Indexes {
    set: Arc<BitSet>,
    start: usize,
}

impl Feed for Indexes {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let found = self.set.0.lock().next(cx, self.start, true)?;
        Ok(found.inspect(|index| self.start = index + 1).map(Value::from))
    }

    fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        self.set.count_from(cx, self.start).map(Some)
    }
}

fn outside(message: String) -> Error {
    Error::new("IndexOutOfBoundsException", message)
}

#[inline]
fn index(name: &str, index: i64) -> Result<usize> {
    match index {
        0..=0x7FFF_FFFF => Ok(index as usize),
        ..0 => Err(outside(format!("{name} < 0: {index}"))),
        _ => Err(outside(format!("{name} does not fit an int: {index}"))),
    }
}

/// One index, or those from the first up to the second.
#[inline]
fn range(from: i64, to: Option<i64>) -> Result<Range<usize>> {
    let Some(to) = to else { return index("bitIndex", from).map(|index| index..index + 1) };
    let range = index("fromIndex", from)?..index("toIndex", to)?;
    if from > to { Err(outside(format!("fromIndex: {from} > toIndex: {to}"))) } else { Ok(range) }
}

members! {
    static MEMBERS;

    /// An empty set. It grows as needed, so the number of bits only changes `size`.
    /// new BitSet(100) => {}
    /// java BitSet: new()
    /// java BitSet: new(int)
    Constructor new(_cx, bits: Option<i64>): Pure {
        let bits = bits.unwrap_or(64);
        let bits = u32::try_from(bits).map_err(|_| Error::new("NegativeArraySizeException", format!("nbits < 0: {bits}")))?;
        BitSet(Mutex::new(Words { room: bits.div_ceil(64) as usize, ..Words::default() }))
    }

    /// The bits of a `long[]` or a `byte[]`, lowest first.
    /// BitSet.valueOf(new long[] {5}) => {0, 2}
    /// java BitSet: BitSet valueOf(long[])
    /// java BitSet: BitSet valueOf(byte[])
    Static valueOf(cx, array: &Arc<Array>): Reads {
        BitSet::of(if array.primitive() == Some(Primitive::Byte) {
            let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, byte| word << 8 | u64::from(*byte));
            bytes_of(cx, array)?.chunks(8).map(word).collect()
        } else {
            array.snapshot(cx)?.iter().map(|word| cx.tick().and(word.to_int()).map(i64::cast_unsigned)).collect::<Result<_>>()?
        })
    }

    /// Whether a bit is set.
    /// BitSet.valueOf(new long[] {5}).get(2) => true
    /// java BitSet: boolean get(int)
    Method get(_cx, this: &BitSet, bit: i64): Reads { this.0.lock().get(index("bitIndex", bit)?) }

    /// A new set of the bits in a range, moved down to start at zero.
    /// BitSet.valueOf(new long[] {0b1101}).get(1, 4) => {1, 2}
    /// java BitSet: BitSet get(int, int)
    Method get(cx, this: &BitSet, from: i64, to: i64): Reads {
        let (range, words) = (range(from, Some(to))?, this.words(cx)?);
        let (rest, shift) = (words.get(range.start / 64..).unwrap_or_default(), range.start % 64);
        let pair = |at: usize| u128::from(rest.get(at + 1).copied().unwrap_or(0)) << 64 | u128::from(rest[at]);
        let part = BitSet::of((0..rest.len().min(range.len().div_ceil(64))).map(|at| (pair(at) >> shift) as u64).collect());
        part.set(cx, range.len()..usize::MAX, false).map(|()| part)?
    }

    /// Sets one bit, or those from the first index up to the second. A last argument of `false` clears them.
    /// var bits = new BitSet(); bits.set(1); bits.set(4, 6); bits => {1, 4, 5}
    /// java BitSet: void set(int)
    /// java BitSet: void set(int, boolean)
    /// java BitSet: void set(int, int)
    /// java BitSet: void set(int, int, boolean)
    Method set(cx, this: &BitSet, from: i64, to: Option<&Value>, value: Option<bool>): Writes {
        match to {
            Some(Value::Bool(value)) => this.set(cx, range(from, None)?, *value)?,
            _ => this.set(cx, range(from, to.map(Value::to_int).transpose()?)?, value != Some(false))?,
        }
    }

    /// Clears all bits, one bit, or a range.
    /// var bits = BitSet.valueOf(new long[] {7}); bits.clear(1); bits => {0, 2}
    /// java BitSet: void clear()
    /// java BitSet: void clear(int)
    /// java BitSet: void clear(int, int)
    Method clear(cx, this: &BitSet, from: Option<i64>, to: Option<i64>): Writes {
        this.set(cx, from.map_or(Ok(0..usize::MAX), |from| range(from, to))?, false)?
    }

    /// Turns over one bit, or a range.
    /// var bits = BitSet.valueOf(new long[] {1}); bits.flip(0, 3); bits => {1, 2}
    /// java BitSet: void flip(int)
    /// java BitSet: void flip(int, int)
    Method flip(cx, this: &BitSet, from: i64, to: Option<i64>): Writes {
        this.0.lock().change(cx, range(from, to)?, |word, bits| word ^ bits)?
    }

    /// Keeps the bits that the other set has too.
    /// var bits = BitSet.valueOf(new long[] {3}); bits.and(BitSet.valueOf(new long[] {6})); bits => {1}
    /// java BitSet: void and(BitSet)
    Method and(cx, this: &BitSet, other: &BitSet): Writes { this.combine(cx, other, |a, b| a & b)? }

    /// Adds the bits of the other set.
    /// var bits = BitSet.valueOf(new long[] {3}); bits.or(BitSet.valueOf(new long[] {6})); bits => {0, 1, 2}
    /// java BitSet: void or(BitSet)
    Method or(cx, this: &BitSet, other: &BitSet): Writes { this.combine(cx, other, |a, b| a | b)? }

    /// Turns over the bits of the other set.
    /// var bits = BitSet.valueOf(new long[] {3}); bits.xor(BitSet.valueOf(new long[] {6})); bits => {0, 2}
    /// java BitSet: void xor(BitSet)
    Method xor(cx, this: &BitSet, other: &BitSet): Writes { this.combine(cx, other, |a, b| a ^ b)? }

    /// Clears the bits of the other set.
    /// var bits = BitSet.valueOf(new long[] {3}); bits.andNot(BitSet.valueOf(new long[] {6})); bits => {0}
    /// java BitSet: void andNot(BitSet)
    Method andNot(cx, this: &BitSet, other: &BitSet): Writes { this.combine(cx, other, |a, b| a & !b)? }

    /// Whether the two sets share a bit.
    /// BitSet.valueOf(new long[] {3}).intersects(BitSet.valueOf(new long[] {6})) => true
    /// java BitSet: boolean intersects(BitSet)
    Method intersects(cx, this: &BitSet, other: &BitSet): Reads {
        other.words(cx)?.iter().zip(&this.0.lock().words).any(|(a, b)| a & b != 0)
    }

    /// How many bits are set.
    /// BitSet.valueOf(new long[] {5}).cardinality() => 2
    /// java BitSet: int cardinality()
    Method cardinality(cx, this: &BitSet): Reads { this.count_from(cx, 0)? }

    /// One more than the highest index that is set.
    /// BitSet.valueOf(new long[] {5}).length() => 3
    /// java BitSet: int length()
    Method length(_cx, this: &BitSet): Reads { this.0.lock().length() }

    /// How many bits it has room for.
    /// new BitSet(100).size() => 128
    /// java BitSet: int size()
    Method size(_cx, this: &BitSet): Reads { 64 * this.0.lock().room }

    /// Whether no bit is set.
    /// new BitSet().isEmpty() => true
    /// java BitSet: boolean isEmpty()
    Method isEmpty(_cx, this: &BitSet): Reads { this.0.lock().words.is_empty() }

    /// The first set bit from an index on, or -1.
    /// BitSet.valueOf(new long[] {5}).nextSetBit(1) => 2
    /// java BitSet: int nextSetBit(int)
    Method nextSetBit(cx, this: &BitSet, from: i64): Reads {
        this.0.lock().next(cx, index("fromIndex", from)?, true)?.map_or(-1, |index| index as i64)
    }

    /// The first clear bit from an index on.
    /// BitSet.valueOf(new long[] {5}).nextClearBit(2) => 3
    /// java BitSet: int nextClearBit(int)
    Method nextClearBit(cx, this: &BitSet, from: i64): Reads { this.0.lock().next(cx, index("fromIndex", from)?, false)? }

    /// The last set bit up to and including an index, or -1.
    /// BitSet.valueOf(new long[] {5}).previousSetBit(1) => 0
    /// java BitSet: int previousSetBit(int)
    Method previousSetBit(cx, this: &BitSet, from: i64): Reads { this.0.lock().previous(cx, from, true)? }

    /// The last clear bit up to and including an index, or -1.
    /// BitSet.valueOf(new long[] {5}).previousClearBit(2) => 1
    /// java BitSet: int previousClearBit(int)
    Method previousClearBit(cx, this: &BitSet, from: i64): Reads { this.0.lock().previous(cx, from, false)? }

    /// The indexes of the set bits, in order.
    /// BitSet.valueOf(new long[] {5}).stream().sum() => 2
    /// java BitSet: IntStream stream()
    Method stream(cx, set: Arc<BitSet>) {
        Stream::new(cx, "stream", Kind::Int, Source::feed(Indexes { set, start: 0 }), Flags::ALL.with(Flags::UNEVEN))
    }

    /// The bits as words of 64, lowest first.
    /// BitSet.valueOf(new byte[] {0, 1}).toLongArray()[0] => 256
    /// java BitSet: long[] toLongArray()
    Method toLongArray(cx, this: &BitSet): Reads {
        Array::of_bits(cx.dialect.primitive(Primitive::Long), this.words(cx)?.into_iter().map(u64::cast_signed).collect())
    }

    /// The bits as bytes, lowest first.
    /// BitSet.valueOf(new long[] {256}).toByteArray().length => 2
    /// java BitSet: byte[] toByteArray()
    Method toByteArray(cx, this: &BitSet): Reads {
        let bytes = Vec::from_iter(this.words(cx)?.into_iter().flat_map(u64::to_le_bytes));
        array_of_bytes(cx, &bytes[..bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)])?
    }

    /// A copy.
    /// BitSet.valueOf(new long[] {5}).clone() => {0, 2}
    /// java BitSet: Object clone()
    Method clone(cx, this: &BitSet): Reads { BitSet::of(this.words(cx)?) }
}
