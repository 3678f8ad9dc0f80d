//! Counting the memory that values hold, and freeing deep values without deep recursion.
//!
//! A library cannot replace its host's allocator, so values report their own size. They add to a counter of the
//! current thread, which costs no atomic operation; the running script moves it to its budget whenever it polls.

use std::any::Any;
use std::cell::{Cell, RefCell};

/// What the allocator and the reference counts add to a shared value, roughly.
pub const OVERHEAD: usize = 24;

/// How many values may be in the middle of being dropped before the next one waits its turn.
const MAX_DROP_DEPTH: u32 = 48;

/// After an allocation this large, the limits are looked at without waiting for the next poll.
const LARGE: usize = 16 << 10;

thread_local! {
    static ATTENTION: Cell<bool> = const { Cell::new(false) };
    static HAS_DEFERRED: Cell<bool> = const { Cell::new(false) };
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_WAITING: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

#[inline]
pub fn charge(bytes: usize) {
    UNREPORTED.set(UNREPORTED.get().wrapping_add_unsigned(bytes));
    note_work(bytes);
}

/// For work on so many bytes that takes no steps. If it is much, the next library call looks at the limits.
#[inline]
pub fn note_work(bytes: usize) {
    if bytes >= LARGE {
        set_attention(true);
    }
}

/// Whether this thread has allocated or worked much, or dropped something open, since its last library call.
#[inline]
pub fn needs_attention() -> bool {
    ATTENTION.get()
}

#[inline]
pub fn set_attention(is_needed: bool) {
    ATTENTION.set(is_needed);
}

/// Whether this thread has dropped something that waits to be closed, and will only then be freed.
#[inline]
pub fn has_deferred() -> bool {
    HAS_DEFERRED.get()
}

#[inline]
pub fn set_deferred(has_any: bool) {
    HAS_DEFERRED.set(has_any);
}

#[inline]
pub fn credit(bytes: usize) {
    UNREPORTED.set(UNREPORTED.get().wrapping_sub_unsigned(bytes));
}

/// The growth on this thread that no budget knows of yet.
#[inline]
pub fn unreported() -> isize {
    UNREPORTED.get()
}

/// The growth on this thread since the last call.
#[inline]
pub fn take_unreported() -> isize {
    UNREPORTED.replace(0)
}

/// The growth on this thread, set aside so that what a host does between runs is not charged to them.
pub struct Tally(isize);

impl Tally {
    #[inline]
    pub fn pause() -> Tally {
        Tally(take_unreported())
    }

    /// Takes up the count again, with `more` added. Gives the growth since the pause.
    #[inline]
    pub fn resume(self, more: isize) -> isize {
        UNREPORTED.replace(self.0.wrapping_add(more))
    }
}

/// Bytes that count against the memory limit for as long as this lives. Keep one beside anything a script can grow.
#[derive(Debug, Default)]
pub struct Weight(usize);

impl Weight {
    #[inline]
    pub fn new(bytes: usize) -> Self {
        charge(bytes);
        Weight(bytes)
    }

    /// [`Weight::new`] for what may come and go with every call, and so waits for the next poll to be looked at.
    #[inline]
    pub fn transient(bytes: usize) -> Self {
        UNREPORTED.set(UNREPORTED.get().wrapping_add_unsigned(bytes));
        Weight(bytes)
    }

    pub fn bytes(&self) -> usize {
        self.0
    }

    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.set(self.0.saturating_add(bytes));
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        match bytes.checked_sub(self.0) {
            Some(0) => {}
            Some(more) => charge(more),
            None => credit(self.0 - bytes),
        }
        self.0 = bytes;
    }
}

impl Clone for Weight {
    fn clone(&self) -> Self {
        Weight::new(self.0)
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        credit(self.0);
    }
}

/// Drops the contents of a container from its `Drop`, in bounded stack however deeply containers nest.
#[inline]
pub fn release<T: 'static>(contents: T) {
    let depth = DROP_DEPTH.get();
    if depth >= MAX_DROP_DEPTH {
        return postpone(Box::new(contents));
    }
    DROP_DEPTH.set(depth + 1);
    drop((contents, EndDrop));
}

/// [`release`] for a shared field that cannot be moved out. An [`EndDrop`] field must follow it.
#[inline]
pub fn begin_drop<T: Clone + 'static>(shared: &T) {
    let depth = DROP_DEPTH.get();
    if depth >= MAX_DROP_DEPTH {
        postpone(Box::new(shared.clone()));
    }
    DROP_DEPTH.set(depth + 1);
}

/// Marks the end of one level of dropping. The outermost one drops all that had to wait.
pub struct EndDrop;

impl Drop for EndDrop {
    #[inline]
    fn drop(&mut self) {
        let depth = DROP_DEPTH.get();
        if depth == 1 && ANY_WAITING.get() {
            drop_waiting();
        }
        DROP_DEPTH.set(depth - 1);
    }
}

#[cold]
fn postpone(contents: Box<dyn Any>) {
    let mut contents = Some(contents);
    if WAITING.try_with(|waiting| waiting.borrow_mut().extend(contents.take())).is_ok() {
        ANY_WAITING.set(true);
    }
    // The queue is gone only while the thread ends.
    stacker::maybe_grow(64 << 10, 1 << 20, || drop(contents));
}

#[cold]
fn drop_waiting() {
    while let Ok(Some(contents)) = WAITING.try_with(|waiting| waiting.borrow_mut().pop()) {
        drop(contents);
    }
    ANY_WAITING.set(false);
}
