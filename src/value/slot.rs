//! A variable that several threads may read and write.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU64};

use parking_lot::Mutex;

use super::Value;
use crate::cycles::{Traverse, Visitor};

const EMPTY: u8 = 0;
const INT: u8 = 1;
const DOUBLE: u8 = 2;
const BOOL: u8 = 3;
const LONG: u8 = 4;
const FLOAT: u8 = 5;
const LOCKED: u8 = 6;

/// A global, a field or a captured variable that is assigned.
///
/// While it has held numbers or booleans of one type only, it takes no lock. `state` only moves forward, from empty
/// to one type to locked, so `bits` is never read as a type other than the one it was written as.
#[derive(Default)]
pub struct Slot {
    state: AtomicU8,
    bits: AtomicU64,
    value: Mutex<Value>,
}

impl Slot {
    pub fn new(value: Value) -> Self {
        let (state, bits) = if value.is_null() { (EMPTY, 0) } else { split(&value) };
        Slot { state: state.into(), bits: bits.into(), value: Mutex::new(value) }
    }

    #[inline(always)]
    pub fn get(&self) -> Value {
        match self.state.load(Acquire) {
            INT => Value::Int(self.bits.load(Relaxed) as i64),
            DOUBLE => Value::Double(f64::from_bits(self.bits.load(Relaxed))),
            BOOL => Value::Bool(self.bits.load(Relaxed) != 0),
            LONG => Value::Long(self.bits.load(Relaxed) as i64),
            FLOAT => Value::Float(f32::from_bits(self.bits.load(Relaxed) as u32)),
            _ => self.value.lock().clone(),
        }
        .moved()
    }

    #[inline]
    pub fn set(&self, value: Value) {
        let (state, bits) = split(&value);
        if state != LOCKED && state == self.state.load(Relaxed) {
            self.bits.store(bits, Relaxed);
        } else {
            drop(self.replace_locked(value, state, bits));
        }
    }

    /// Returns the old value so that it is dropped after the lock is.
    fn replace_locked(&self, value: Value, state: u8, bits: u64) -> Value {
        let mut held = self.value.lock();
        let old_state = self.state.load(Relaxed);
        if old_state == EMPTY || old_state == state {
            self.bits.store(bits, Relaxed);
            self.state.store(state, Release);
        } else {
            self.state.store(LOCKED, Release);
        }
        std::mem::replace(&mut held, value.moved())
    }
}

#[inline]
fn split(value: &Value) -> (u8, u64) {
    match value {
        Value::Int(int) => (INT, *int as u64),
        Value::Double(double) => (DOUBLE, double.to_bits()),
        Value::Bool(bool) => (BOOL, u64::from(*bool)),
        Value::Long(long) => (LONG, *long as u64),
        Value::Float(float) => (FLOAT, float.to_bits().into()),
        _ => (LOCKED, 0),
    }
}

impl Traverse for Slot {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        if self.state.load(Acquire) == LOCKED {
            visitor.visit(&self.value);
        }
    }
}
