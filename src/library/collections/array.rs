//! Copying, comparing, printing and sorting arrays.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::errors::{illegal, outside_array};
use crate::library::declare::Argument;
use crate::sort::sort;
use crate::value::{Array, Ctx, ElementType, Items, Order, Primitive, Result, Value};

/// Part of an array.
pub struct Slice<'a> {
    pub array: &'a Array,
    pub range: Range<usize>,
}

impl<'a> Slice<'a> {
    pub fn new(array: &'a Array, from: i64, to: i64) -> Result<Self> {
        let outside = |index| outside_array(format!("Array index out of range: {index}"));
        if from > to {
            Err(illegal(format!("fromIndex({from}) > toIndex({to})")))
        } else if from < 0 {
            Err(outside(from))
        } else if to > array.len() as i64 {
            Err(outside(to))
        } else {
            Ok(Slice { array, range: from as usize..to as usize })
        }
    }

    /// An array argument, with the two indexes that start `rest` if `needed` more arguments follow them.
    pub fn parse(cx: &mut Ctx, array: &'a Value, rest: &'a [Value], needed: usize) -> Result<(Self, &'a [Value])> {
        let array = <&Arc<Array>>::from_value(cx, array)?;
        match rest {
            [from, to, rest @ ..] if rest.len() >= needed => {
                Ok((Slice::new(array, from.to_int()?, to.to_int()?)?, rest))
            }
            _ => Ok((Slice { array, range: 0..array.len() }, rest)),
        }
    }

    /// The first offset at which two slices differ, and by how much. Where one ends, that is by their lengths.
    pub fn difference(
        &self,
        cx: &mut Ctx,
        other: &Slice,
        mut compare: impl FnMut(&mut Ctx, &Value, &Value) -> Result<i64>,
    ) -> Result<Option<(usize, i64)>> {
        for (offset, (own, theirs)) in self.range.clone().zip(other.range.clone()).enumerate() {
            cx.tick()?;
            match compare(cx, &self.array.get(own as i64)?, &other.array.get(theirs as i64)?)? {
                0 => {}
                by => return Ok(Some((offset, by))),
            }
        }
        let (own, theirs) = (self.range.len(), other.range.len());
        Ok((own != theirs).then(|| (own.min(theirs), own as i64 - theirs as i64)))
    }

    pub fn sort(&self, cx: &mut Ctx, order: &Order) -> Result<()> {
        cx.reserve(self.range.len() * size_of::<Value>())?;
        if let (Some((of, words)), true) = (self.array.words(), order.is_natural()) {
            let words = &words[self.range.clone()];
            let mut keys: Vec<i64> = words.iter().map(|word| word.load(Relaxed)).collect();
            let is_real = matches!(of, Primitive::Double | Primitive::Float);
            if is_real {
                // Without its sign, every NaN sorts last.
                let unsigned_nan =
                    |bits: i64| if f64::from_bits(bits as u64).is_nan() { bits & i64::MAX } else { bits };
                keys.iter_mut().for_each(|bits| *bits = sortable(unsigned_nan(*bits)));
            }
            sort_keys(cx, &mut keys)?;
            for (word, key) in words.iter().zip(keys) {
                word.store(if is_real { sortable(key) } else { key }, Relaxed);
            }
            return Ok(());
        }
        let indexes = self.range.start as i64..self.range.end as i64;
        let mut items: Items = indexes.clone().map(|index| self.array.get(index)).collect::<Result<_>>()?;
        sort(cx, &mut items, order)?;
        indexes.zip(items.iter()).try_for_each(|(index, item)| self.array.set(index, item))
    }
}

/// Maps a double's bits to an integer of the same order, and back.
fn sortable(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

/// Splits a long run at its median first, so that the limits are looked at on the way.
fn sort_keys(cx: &mut Ctx, keys: &mut [i64]) -> Result<()> {
    const PIECE: usize = 1 << 19;
    cx.spend(keys.len())?;
    if keys.len() <= PIECE {
        keys.sort_unstable();
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable(keys.len() / 2);
    sort_keys(cx, lower)?;
    sort_keys(cx, upper)
}

/// A new array of `length` elements that starts with those of `array` from `from` on.
pub fn copy(cx: &mut Ctx, array: &Array, from: usize, length: i64) -> Result<Array> {
    let copy = Array::new(cx, array.element.clone(), length)?;
    if let (Some((_, source)), Some((_, target))) = (array.words(), copy.words()) {
        target.iter().zip(source.iter().skip(from)).for_each(|(to, word)| to.store(word.load(Relaxed), Relaxed));
        return Ok(copy);
    }
    for (to, index) in (0..length).zip(from..array.len()) {
        cx.tick()?;
        copy.set(to, &array.get(index as i64)?)?;
    }
    Ok(copy)
}

/// `count` times the same value, within the limits.
pub fn repeat(cx: &mut Ctx, value: &Value, count: i64) -> Result<Items> {
    let array = Array::new(cx, ElementType::Named("Object".into()), count)?;
    let mut values = array.sequence().map(|all| all.edit(std::mem::take)).unwrap_or_default();
    values.fill(value.clone());
    Ok(values.into())
}

pub fn show(cx: &mut Ctx, array: &Value, deep: bool) -> Result<String> {
    if array.is_null() {
        return Ok("null".to_owned());
    }
    let (array, mut out) = (Argument::from_value(cx, array)?, String::new());
    write(cx, &mut out, array, deep, &mut foldhash::HashSet::default()).map(|()| out)
}

/// `open` holds the arrays that this one lies within.
fn write(
    cx: &mut Ctx,
    out: &mut String,
    array: &Arc<Array>,
    deep: bool,
    open: &mut foldhash::HashSet<usize>,
) -> Result<()> {
    let identity = Arc::as_ptr(array).addr();
    if deep && !open.insert(identity) {
        out.push_str("[...]");
        return Ok(());
    }
    out.push('[');
    for index in 0..array.len() as i64 {
        cx.tick()?;
        out.push_str(if index == 0 { "" } else { ", " });
        match &array.get(index)? {
            Value::Array(inner) if deep => {
                cx.reserve(out.len())?;
                cx.nested(|cx| write(cx, out, inner, deep, open))?;
            }
            element => cx.write(out, element)?,
        }
    }
    out.push(']');
    open.remove(&identity);
    Ok(())
}

pub fn hash_code(cx: &mut Ctx, array: &Value, deep: bool) -> Result<i32> {
    if array.is_null() {
        return Ok(0);
    }
    let array = <&Arc<Array>>::from_value(cx, array)?;
    (0..array.len() as i64).try_fold(1i32, |hash, index| {
        cx.tick()?;
        let element = array.get(index)?;
        let own = match element {
            Value::Array(_) if deep => cx.nested(|cx| hash_code(cx, &element, deep))?,
            _ => cx.hash_code(&element)?,
        };
        Ok(hash.wrapping_mul(31).wrapping_add(own))
    })
}

/// `equals`, but for arrays by their elements.
pub fn deep_equals(cx: &mut Ctx, first: &Value, second: &Value) -> Result<bool> {
    let (Value::Array(a), Value::Array(b)) = (first, second) else { return cx.equals(first, second) };
    if Arc::ptr_eq(a, b) {
        return Ok(true);
    }
    let [a, b] = [a, b].map(|array| Slice { array, range: 0..array.len() });
    let difference = cx.nested(|cx| a.difference(cx, &b, |cx, a, b| Ok(i64::from(!deep_equals(cx, a, b)?))))?;
    Ok(difference.is_none())
}
