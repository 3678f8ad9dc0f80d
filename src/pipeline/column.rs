//! One value for each lane of a batch.

use std::sync::Arc;

use crate::value::{Borrowed, Class, Record, Value, Word};
use crate::vector;

#[derive(Clone, Copy)]
pub enum Column<'a> {
    Absent,
    Sum(i128),
    Words(Word, &'a [i64]),
    Objects(&'a [Borrowed<'a>]),
    Records(&'a Records<'a>),
}

/// New records that nothing has seen yet. Each read of a lane makes one, so a lane may be kept only once.
pub struct Records<'a> {
    pub class: Arc<Class>,
    pub fields: &'a [Column<'a>],
}

impl Records<'_> {
    #[inline(never)]
    fn make(&self, lane: usize) -> Record {
        Record::new(self.class.clone(), self.fields.iter().map(|field| field.value(lane)))
    }
}

impl Column<'_> {
    /// Calls `take` on what is in a lane, or on `null` if values were not needed.
    #[inline(always)]
    pub fn borrow<T>(&self, lane: usize, take: impl FnOnce(Borrowed) -> T) -> T {
        // A word has nothing to drop.
        let (boxed, made);
        take(match self {
            Column::Words(word, words) => {
                boxed = std::mem::ManuallyDrop::new(word.value(words[lane]));
                Borrowed::Value(&boxed)
            }
            Column::Objects(objects) => objects[lane],
            Column::Records(records) => {
                made = Value::Record(records.make(lane));
                Borrowed::Value(&made)
            }
            Column::Absent | Column::Sum(_) => Borrowed::null(),
        })
    }

    #[inline(always)]
    pub fn with<T>(&self, lane: usize, take: impl FnOnce(&Value) -> T) -> T {
        self.borrow(lane, |object| object.with(take))
    }

    #[inline(always)]
    pub fn value(&self, lane: usize) -> Value {
        match self {
            Column::Words(word, words) => word.value(words[lane]),
            Column::Objects(objects) => objects[lane].to_value(),
            Column::Records(records) => Value::Record(records.make(lane)),
            Column::Absent | Column::Sum(_) => Value::Null,
        }
    }

    /// The least and the greatest of numbers, as `Math.min` and `Math.max` find them.
    pub fn extremes(&self) -> Option<[Value; 2]> {
        let Column::Words(word, words) = *self else { return None };
        let keys = words.iter().map(|bits| word.key(*bits));
        let (least, greatest) = match word {
            Word::Double => keys.fold((i64::MAX, i64::MIN), |(low, high), key| (low.min(key), high.max(key))),
            _ => vector::extremes(words),
        };
        let [least, greatest] = [least, greatest].map(|key| word.value(word.unkey(key)));
        let is_nan = matches!(greatest, Value::Double(double) if double.is_nan());
        (!words.is_empty()).then(|| [if is_nan { greatest.clone() } else { least }, greatest])
    }

    pub fn append_to(&self, len: usize, values: &mut Vec<Value>) {
        match *self {
            Column::Words(word, words) => values.extend(words.iter().map(|bits| word.value(*bits))),
            Column::Objects(objects) => values.extend(objects.iter().map(|object| object.to_value())),
            Column::Records(_) => values.extend((0..len).map(|lane| self.value(lane))),
            Column::Absent | Column::Sum(_) => {}
        }
    }
}
