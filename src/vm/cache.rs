//! What one place in the code has found for the classes of receiver that it has seen.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, Weak};

use crate::library::{class_of, text};
use crate::value::{Class, Ctx, Effects, Member, NativeClass, Result, Value, Word};

/// Past this many classes, a place looks its target up each time.
const MOST_ENTRIES: usize = 8;

/// Entries are only ever added, so threads read them without a lock.
pub(super) struct InlineCache<T>(OnceLock<Entry<T>>);

struct Entry<T> {
    class: usize,
    count: usize,
    target: T,
    /// Keeps the address of a script's class from being reused. A strong reference would make a cycle.
    _reserved: Option<Weak<Class>>,
    next: Box<InlineCache<T>>,
}

impl<T> Default for InlineCache<T> {
    fn default() -> Self {
        InlineCache(OnceLock::new())
    }
}

impl<T: Copy> InlineCache<T> {
    /// The target for this receiver and number of arguments. `find` must fail for `null`.
    #[inline(always)]
    pub fn get(&self, receiver: &Value, count: usize, find: impl FnOnce() -> Result<T>) -> Result<T> {
        let class = class_address(receiver);
        match self.0.get() {
            Some(entry) if entry.class == class && entry.count == count => Ok(entry.target),
            _ => self.search(receiver, count, find),
        }
    }

    #[inline(never)]
    fn search(&self, receiver: &Value, count: usize, find: impl FnOnce() -> Result<T>) -> Result<T> {
        let (class, mut cache) = (class_address(receiver), self);
        for _ in 0..MOST_ENTRIES {
            match cache.0.get() {
                Some(entry) if entry.class == class && entry.count == count => return Ok(entry.target),
                Some(entry) => cache = &entry.next,
                None => {
                    let (target, _reserved) = (find()?, receiver.script_class().map(Arc::downgrade));
                    _ = cache.0.set(Entry { class, count, target, _reserved, next: Box::default() });
                    return Ok(target);
                }
            }
        }
        find()
    }
}

#[inline(always)]
fn class_address(value: &Value) -> usize {
    match value.script_class() {
        // Odd for a function, which has other methods than a wrapper of the same interface.
        Some(class) => Arc::as_ptr(class).addr() | usize::from(matches!(value, Value::Function(_))),
        None if value.is_null() => 0,
        None => std::ptr::from_ref(class_of(value)).addr(),
    }
}

/// The field that one place in the code stands for in the first class that it has met: the class's id, and in the low
/// bits the field's position. The interpreter's loop can use that with no call.
#[derive(Default)]
pub(super) struct KnownField(AtomicU64);

impl KnownField {
    const POSITION_BITS: u32 = 16;

    #[inline]
    pub fn learn(&self, object: &Value, position: usize) {
        if self.0.load(Relaxed) == 0
            && let Some(class) = object.class().filter(|class| class.id != 0)
            && let Ok(position) = u16::try_from(position)
        {
            self.0.store(class.id << Self::POSITION_BITS | u64::from(position), Relaxed);
        }
    }

    #[inline(always)]
    fn position(&self, class: &Class) -> Option<usize> {
        let known = self.0.load(Relaxed);
        (known >> Self::POSITION_BITS == class.id && known != 0).then_some(usize::from(known as u16))
    }

    /// The field, if it holds a number or a boolean.
    #[inline(always)]
    pub fn word(&self, cx: &Ctx, object: &Value) -> Option<(Word, i64)> {
        match object {
            Value::Record(record) => Word::of(record.fields().get(self.position(&record.class)?)?),
            Value::Object(object) if cx.allows(Effects::Reads) => object.word(self.position(&object.class)?),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn read(&self, cx: &Ctx, object: &Value) -> Option<Value> {
        match object {
            Value::Record(record) => Some(record.fields().get(self.position(&record.class)?)?.clone().moved()),
            Value::Object(object) if cx.allows(Effects::Reads) => Some(object.get(self.position(&object.class)?)),
            _ => None,
        }
    }

    /// Stores a number in the place of one of its type.
    #[inline(always)]
    pub fn write(&self, object: &Value, value: &Value) -> Option<()> {
        let Value::Object(object) = object else { return None };
        object.set_alike(self.position(&object.class)?, value)
    }
}

/// The library's member that one place in the code calls on strings, or on the first class of the library's that it meets.
#[derive(Default)]
pub(super) struct KnownMember(OnceLock<(&'static NativeClass, &'static Member)>);

impl KnownMember {
    #[inline]
    pub fn learn(&self, receiver: &Value, member: &'static Member) {
        if let (None, Some(class)) = (self.0.get(), native_class(receiver)) {
            _ = self.0.set((class, member));
        }
    }

    #[inline(always)]
    pub fn of(&self, receiver: &Value) -> Option<&'static Member> {
        let (class, member) = *self.0.get()?;
        std::ptr::eq(class, native_class(receiver)?).then_some(member)
    }
}

#[inline(always)]
fn native_class(value: &Value) -> Option<&'static NativeClass> {
    match value {
        Value::Native(handle) => Some(handle.class),
        Value::Str(_) => Some(&text::STRING),
        _ => None,
    }
}
