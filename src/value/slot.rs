//! A variable that several threads may read and write.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI64, AtomicU8};

use once_cell::race::OnceBox;
use parking_lot::Mutex;

use super::{ClassKind, Value, Word};
use crate::cycles::{Traverse, Visitor};

const EMPTY: u8 = 0;
const INT: u8 = 1;
const DOUBLE: u8 = 2;
const BOOL: u8 = 3;
const LONG: u8 = 4;
const CHAR: u8 = 5;
const LOCKED: u8 = 6;

/// The longest string that a slot may keep after it has been given another value.
const LONGEST_LEAF: usize = 256;

/// A global, a field or a captured variable that is assigned.
pub struct Slot(Storage);

enum Storage {
    /// While it has held words of one type only, it takes no lock. `state` only moves forward, from empty to one type to
    /// locked, so `bits` is never read as a type other than the one it was written as.
    Any { state: AtomicU8, bits: AtomicI64, value: Mutex<Value> },
    /// `first` never changes, so it can be borrowed. `later` takes its place once it is there.
    Leaf { first: OnceLock<Value>, later: OnceBox<Mutex<Value>> },
}

impl Default for Slot {
    #[inline]
    fn default() -> Self {
        Slot::new(Value::Null)
    }
}

impl Slot {
    #[inline]
    pub fn new(value: Value) -> Self {
        let (state, bits) = if value.is_null() { (EMPTY, 0) } else { split(&value) };
        Slot(Storage::Any { state: state.into(), bits: bits.into(), value: Mutex::new(value) })
    }

    /// A slot that will likely be given one string or enum constant, and no other. Reading that takes no lock.
    #[inline]
    pub fn leaf(value: Value) -> Self {
        let first = match value {
            Value::Null => OnceLock::new(),
            _ if is_leaf(&value) => value.into(),
            _ => return Slot::new(value),
        };
        Slot(Storage::Leaf { first, later: OnceBox::new() })
    }

    /// What it holds, if that is a word that takes no lock.
    #[inline(always)]
    pub fn word(&self) -> Option<(Word, i64)> {
        let Storage::Any { state, bits, .. } = &self.0 else { return None };
        let word = match state.load(Acquire) {
            INT => Word::Int,
            DOUBLE => Word::Double,
            BOOL => Word::Bool,
            LONG => Word::Long,
            CHAR => Word::Char,
            _ => return None,
        };
        Some((word, bits.load(Relaxed)))
    }

    /// What it holds, if that is a word of this type that takes no lock.
    #[inline(always)]
    pub fn bits(&self, word: Word) -> Option<i64> {
        let Storage::Any { state, bits, .. } = &self.0 else { return None };
        (state.load(Acquire) == state_of(word)).then(|| bits.load(Relaxed))
    }

    /// What it holds, if that can be borrowed.
    #[inline(always)]
    pub fn peek(&self) -> Option<&Value> {
        match &self.0 {
            Storage::Leaf { first, later } if later.get().is_none() => Some(first.get().unwrap_or(&Value::Null)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn get(&self) -> Value {
        match &self.0 {
            _ if let Some((word, bits)) = self.word() => word.value(bits),
            Storage::Any { value, .. } => {
                // Another thread may have given it its first word since then, and a later one without the lock.
                let held = value.lock();
                self.word().map_or_else(|| held.clone(), |(word, bits)| word.value(bits))
            }
            Storage::Leaf { first, later } => later.get().map_or_else(|| first.get().into(), |it| it.lock().clone()),
        }
        .moved()
    }

    #[inline]
    pub fn set(&self, value: Value) {
        if self.set_alike(&value).is_none() {
            drop(self.replace(value));
        }
    }

    /// Stores a word in the place of one of its type.
    #[inline(always)]
    pub fn set_alike(&self, value: &Value) -> Option<()> {
        let (Storage::Any { state, bits, .. }, (new_state, new_bits)) = (&self.0, split(value)) else { return None };
        (new_state != LOCKED && new_state == state.load(Relaxed)).then(|| bits.store(new_bits, Relaxed))
    }

    /// Returns the old value so that it is dropped after the lock is.
    fn replace(&self, new: Value) -> Value {
        match &self.0 {
            Storage::Any { state, bits, value } => {
                let (mut held, (new_state, new_bits)) = (value.lock(), split(&new));
                let old_state = state.load(Relaxed);
                if old_state == EMPTY || old_state == new_state {
                    bits.store(new_bits, Relaxed);
                    state.store(new_state, Release);
                } else {
                    state.store(LOCKED, Release);
                }
                std::mem::replace(&mut held, new.moved())
            }
            Storage::Leaf { first, later } => {
                let is_fresh = later.get().is_none() && first.get().is_none();
                let refused = match &new {
                    Value::Null if is_fresh => None,
                    _ if is_fresh && is_leaf(&new) => first.set(new).err(),
                    _ => Some(new),
                };
                let later = || later.get_or_init(|| Box::new(Mutex::new(first.get().into())));
                refused.map(|new| std::mem::replace(&mut *later().lock(), new)).into()
            }
        }
    }
}

#[inline]
fn is_leaf(value: &Value) -> bool {
    match value {
        Value::Str(text) => text.len() <= LONGEST_LEAF,
        _ => value.class().is_some_and(|class| class.kind == ClassKind::Enum),
    }
}

#[inline(always)]
fn split(value: &Value) -> (u8, i64) {
    Word::of(value).map_or((LOCKED, 0), |(word, bits)| (state_of(word), bits))
}

#[inline(always)]
fn state_of(word: Word) -> u8 {
    match word {
        Word::Int => INT,
        Word::Double => DOUBLE,
        Word::Bool => BOOL,
        Word::Long => LONG,
        Word::Char => CHAR,
    }
}

impl Traverse for Slot {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match &self.0 {
            Storage::Any { state, value, .. } if state.load(Acquire) == LOCKED => visitor.visit(value),
            Storage::Any { .. } => {}
            Storage::Leaf { first, later } => {
                first.get().into_iter().for_each(|first| visitor.visit(first));
                later.get().into_iter().for_each(|later| visitor.visit(later));
            }
        }
    }
}
