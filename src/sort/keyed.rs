//! Sorting by keys that are taken once, as words.
//!
//! The elements are ordered by their first key, and only those that tie need their second. Text is ordered in the same
//! way, seven bytes at a time. Nothing moves until all of that has succeeded, so at the first key that has effects,
//! fails, or is no number or text like the others, the work can be left to the sort that compares.

use std::ops::Range;

use crate::value::{
    ClassKind, Ctx, Effects, Object, Order, OrderKey, PREFETCH_RUN, Value, prefetch, prefetch_with_fields,
};

/// The longest run that is sorted with no look at the limits.
const PIECE: usize = 1 << 17;
/// How many bytes of text fit in a word beside their count.
const TEXT_BYTES: usize = 7;

/// The positions of the first `wanted` elements of the sort.
pub fn arrange(cx: &mut Ctx, values: &[Value], order: &Order, wanted: usize, reads: Effects) -> Option<Vec<usize>> {
    let keys = order.plain_keys()?;
    cx.reserve(2 * size_of_val(values)).ok()?;
    let mut ranks: Vec<_> = (0..values.len()).map(|position| Rank::new(0, position)).collect();
    let mut sorter = Sorter { cx, values, reads, texts: Vec::new() };
    let mut ties = vec![Tie { range: 0..values.len(), key: 0, offset: 0 }];
    while let Some(Tie { range, key, offset }) = ties.pop() {
        let (mut run, mut start) = (&mut ranks[range.clone()], range.start);
        let is_text = sorter.rank(run, &keys[key], offset)?;
        if wanted < range.end {
            // The rest need no order, but a key of theirs that the whole sort would fail on must still be found.
            let (needed, rest) = split_off_worst(run, wanted - start);
            keys[key + 1..].iter().try_for_each(|key| sorter.rank(rest, key, 0).map(drop))?;
            run = needed;
        }
        sort_ranks(sorter.cx, run)?;
        for tied in run.chunk_by(|a, b| a.word() == b.word()) {
            let range = start..start + tied.len();
            start = range.end;
            if tied.len() > 1 && is_text && has_more_text(tied[0].word() ^ flip(&keys[key])) {
                ties.push(Tie { range, key, offset: offset + TEXT_BYTES });
            } else if tied.len() > 1 && key + 1 < keys.len() {
                ties.push(Tie { range, key: key + 1, offset: 0 });
            }
        }
    }
    Some(ranks.iter().take(wanted).map(|rank| rank.position()).collect())
}

/// Neighbours that are equal in all that comes before this byte of this key.
struct Tie {
    range: Range<usize>,
    key: usize,
    offset: usize,
}

/// A key's word above its element's position, which keeps the sort stable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u128);

impl Rank {
    fn new(word: u64, position: usize) -> Rank {
        Rank(u128::from(word) << 64 | position as u128)
    }

    fn word(self) -> u64 {
        (self.0 >> 64) as u64
    }

    fn position(self) -> usize {
        self.0 as u64 as usize
    }
}

struct Sorter<'a> {
    cx: &'a mut Ctx,
    values: &'a [Value],
    reads: Effects,
    /// By position, the last key that was too long for one word.
    texts: Vec<Value>,
}

/// Keys compare as words only within one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Int,
    Long,
    Float,
    Double,
    Char,
    Bool,
    Text,
    Enum,
}

impl Sorter<'_> {
    /// Gives each rank the word of its element's key, and tells whether those are text.
    fn rank(&mut self, ranks: &mut [Rank], key: &OrderKey, offset: usize) -> Option<bool> {
        let (mut shared, is_scattered) = (None, ranks.len() < self.values.len());
        for at in 0..ranks.len() {
            if at % PREFETCH_RUN == 0 {
                let elements = ranks[at..].iter().take(PREFETCH_RUN).map(|rank| &self.values[rank.position()]);
                // The first key is taken in the order in which the elements were made, which is cheap.
                if is_scattered { prefetch_with_fields(elements) } else { prefetch(elements) }
            }
            let rank = &mut ranks[at];
            self.cx.tick().ok()?;
            let (position, element) = (rank.position(), &self.values[rank.position()]);
            let mut taken = None;
            let value = match &key.extractor {
                None => element,
                Some(_) if offset > 0 => &self.texts[position],
                Some(extractor) => taken.insert(extractor.apply_purely(self.cx, element, self.reads)?),
            };
            let (family, word) =
                if key.widens { (Family::Double, double_word(value.to_double().ok()?)) } else { word(value, offset)? };
            if *shared.get_or_insert(family) != family {
                return None;
            }
            if let Some(text) = taken.filter(|_| family == Family::Text && has_more_text(word)) {
                self.texts.resize(self.values.len(), Value::Null);
                self.texts[position] = text;
            }
            *rank = Rank::new(word ^ flip(key), position);
        }
        Some(shared == Some(Family::Text))
    }
}

fn flip(key: &OrderKey) -> u64 {
    if key.reversed { u64::MAX } else { 0 }
}

/// A word that orders as the value does, or as its text does from `offset` on.
#[inline]
fn word(value: &Value, offset: usize) -> Option<(Family, u64)> {
    Some(match value {
        Value::Int(int) => (Family::Int, (int ^ i64::MIN) as u64),
        Value::Double(double) => (Family::Double, double_word(*double)),
        Value::Long(long) => (Family::Long, (long ^ i64::MIN) as u64),
        Value::Float(float) => (Family::Float, double_word((*float).into())),
        Value::Char(code) => (Family::Char, u64::from(*code)),
        Value::Bool(bool) => (Family::Bool, u64::from(*bool)),
        Value::Str(text) => {
            let rest = text.as_bytes().get(offset..)?;
            let bytes = (0..TEXT_BYTES).fold(0, |word, at| word << 8 | u64::from(rest.get(at).copied().unwrap_or(0)));
            (Family::Text, bytes << 8 | rest.len().min(TEXT_BYTES + 1) as u64)
        }
        Value::Object(object) if object.class.kind == ClassKind::Enum && object.class.hooks.compare_to.is_none() => {
            (Family::Enum, object.get(Object::ENUM_ORDINAL).to_int().ok()? as u64)
        }
        _ => return None,
    })
}

fn has_more_text(word: u64) -> bool {
    usize::from(word as u8) > TEXT_BYTES
}

fn double_word(double: f64) -> u64 {
    match double.to_bits() {
        _ if double.is_nan() => u64::MAX,
        bits if double.is_sign_negative() => !bits,
        bits => bits | 1 << 63,
    }
}

/// The best `wanted` ranks with all that tie with them, and the rest.
fn split_off_worst(ranks: &mut [Rank], wanted: usize) -> (&mut [Rank], &mut [Rank]) {
    let (bar, mut needed) = (ranks.select_nth_unstable(wanted - 1).1.word(), wanted);
    for at in wanted..ranks.len() {
        if ranks[at].word() == bar {
            ranks.swap(needed, at);
            needed += 1;
        }
    }
    ranks.split_at_mut(needed)
}

fn sort_ranks(cx: &mut Ctx, ranks: &mut [Rank]) -> Option<()> {
    cx.spend(ranks.len()).ok()?;
    if ranks.len() <= PIECE || ranks.is_sorted() {
        ranks.sort_unstable();
        return Some(());
    }
    let (lower, _, upper) = ranks.select_nth_unstable(ranks.len() / 2);
    sort_ranks(cx, lower)?;
    sort_ranks(cx, upper)
}
