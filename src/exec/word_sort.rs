//! Sorting numbers unboxed. Equal ones cannot be told apart, so the sort need not be stable.

use std::sync::Arc;

use crate::memory::Weight;
use crate::pipeline::Source;
use crate::value::Word;
use crate::value::{Array, Ctx, Items, Result};

/// Fewer keys than this are sorted by comparing them.
const SHORT: usize = 2048;
const DIGIT_BITS: u32 = 11;
/// Past this many digits, comparing is faster than counting.
const MOST_DIGITS: u32 = 4;
/// A piece of a long sort, after which the limits are checked.
const PIECE: usize = 1 << 20;
/// How many keys beyond twice the wanted number may wait before the worst are thrown away.
const SLACK: usize = 64;

pub struct WordSort {
    pub word: Word,
    /// All ones for a descending order, which turns the keys round.
    flip: i64,
    keys: Vec<i64>,
    /// How many of the first will be read.
    wanted: usize,
    /// No key above this is among them.
    bar: i64,
    weight: Weight,
}

impl WordSort {
    pub fn new(word: Word, is_descending: bool, wanted: Option<usize>) -> Option<WordSort> {
        let (flip, wanted) = (-i64::from(is_descending), wanted.unwrap_or(usize::MAX).max(1));
        (word != Word::Bool).then(|| WordSort {
            word,
            flip,
            keys: Vec::new(),
            wanted,
            bar: i64::MAX,
            weight: Weight::default(),
        })
    }

    pub fn add(&mut self, words: &[i64]) {
        let WordSort { word, flip, bar, .. } = *self;
        match word {
            Word::Double => self.keys.extend(words.iter().map(|bits| word.key(*bits) ^ flip).filter(|key| *key <= bar)),
            _ if bar == i64::MAX => self.keys.extend(words.iter().map(|int| int ^ flip)),
            _ => self.keys.extend(words.iter().map(|int| int ^ flip).filter(|key| *key <= bar)),
        }
        self.weight.set(self.keys.capacity() * size_of::<i64>());
        if self.keys.len() >= self.wanted.saturating_mul(2).saturating_add(SLACK) {
            self.bar = *self.keys.select_nth_unstable(self.wanted - 1).1;
            self.keys.truncate(self.wanted);
        }
    }

    /// What it holds, unsorted.
    pub fn into_items(self) -> Items {
        self.keys.iter().map(|key| self.word.value(self.word.unkey(key ^ self.flip))).collect()
    }

    pub fn into_sorted(self, cx: &mut Ctx) -> Result<Source> {
        let WordSort { word, flip, mut keys, .. } = self;
        sort(cx, &mut keys)?;
        keys.iter_mut().for_each(|key| *key = word.unkey(*key ^ flip));
        let range = 0..keys.len();
        Ok(Source::Array(Arc::new(Array::of_bits(word.primitive(), keys)), range))
    }
}

fn sort(cx: &mut Ctx, keys: &mut Vec<i64>) -> Result<()> {
    if keys.len() < SHORT || keys.is_sorted() {
        return sort_by_comparing(cx, keys);
    }
    let (low, high) = keys.iter().fold((i64::MAX, i64::MIN), |(low, high), key| (low.min(*key), high.max(*key)));
    let bits = u64::BITS - high.abs_diff(low).leading_zeros();
    let digits = bits.div_ceil(DIGIT_BITS);
    if digits > MOST_DIGITS {
        return sort_by_comparing(cx, keys);
    }
    cx.reserve(size_of_val(&keys[..]))?;
    let (mut sorted, width) = (vec![0; keys.len()], bits.div_ceil(digits));
    for shift in (0..digits).map(|digit| digit * width) {
        let digit =
            |key: i64| (key.wrapping_sub(low) as u64 >> shift) as usize & ((1 << width) - 1) & ((1 << DIGIT_BITS) - 1);
        let (mut places, mut next) = ([0usize; 1 << DIGIT_BITS], 0);
        keys.iter().for_each(|key| places[digit(*key)] += 1);
        places.iter_mut().for_each(|place| next += std::mem::replace(place, next));
        for piece in keys.chunks(PIECE) {
            for key in piece {
                let place = &mut places[digit(*key)];
                sorted[*place] = *key;
                *place += 1;
            }
            cx.spend(piece.len())?;
        }
        std::mem::swap(keys, &mut sorted);
    }
    Ok(())
}

fn sort_by_comparing(cx: &mut Ctx, keys: &mut [i64]) -> Result<()> {
    cx.spend(keys.len())?;
    if keys.len() <= PIECE || keys.is_sorted() {
        keys.sort_unstable();
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable(keys.len() / 2);
    sort_by_comparing(cx, lower)?;
    sort_by_comparing(cx, upper)
}
