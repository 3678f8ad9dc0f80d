//! Whose memory is whose, when values cross the boundary.
//!
//! Values count themselves on the current thread. Whenever the host makes or drops one, that count is moved to a
//! account: its run's, or for a value that the host has made, its own until it is given to a script.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::Value;
use super::caller::Side;
use crate::memory::Tally;

#[derive(Default)]
pub struct MemoryAccount {
    bytes: AtomicIsize,
    /// The account that has taken this one over.
    heir: OnceLock<Arc<MemoryAccount>>,
    /// Whether its values belong to no run, whichever is given them.
    is_shared: bool,
}

thread_local! {
    /// What the host has given to the calls under way. Each is kept until its call ends, so that if the script has no
    /// further use for it, it is freed on its own account.
    static GIVEN: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
    static GIVEN_COUNT: Cell<usize> = const { Cell::new(0) };
}

impl MemoryAccount {
    pub fn shared() -> MemoryAccount {
        MemoryAccount { is_shared: true, ..MemoryAccount::default() }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        usize::try_from(self.bytes.load(Relaxed)).unwrap_or(0)
    }

    pub fn clear(&self) {
        self.bytes.store(0, Relaxed);
    }

    /// Runs `body`, and enters here what it allocates, frees and is given.
    #[inline]
    pub fn count<T>(self: &Arc<Self>, body: impl FnOnce() -> T) -> T {
        let (_side, outside, given) = (Side::Script.enter(), Tally::pause(), Given::start());
        let result = body();
        given.settle(|| Some(self.clone()));
        let growth = outside.resume(0);
        if growth != 0 {
            self.current().bytes.fetch_add(growth, Relaxed);
        }
        result
    }

    /// Moves its bytes to the count of this thread, whose account takes its place when [`Given::settle`] is called.
    pub fn hand_over(&self) {
        if !self.is_shared {
            Tally::pause().resume(self.bytes.swap(0, Relaxed));
        }
    }

    /// Does nothing if it has been taken over already.
    pub fn pass_to(&self, heir: &Arc<MemoryAccount>) {
        let heir = heir.current();
        if !self.is_shared && !std::ptr::eq(self, &**heir) {
            _ = self.heir.set(heir.clone());
        }
    }

    fn current(self: &Arc<Self>) -> &Arc<MemoryAccount> {
        let mut account = self;
        while let Some(heir) = account.heir.get() {
            account = heir;
        }
        account
    }
}

/// The values given from one moment on.
pub struct Given(usize);

impl Given {
    #[inline]
    pub fn start() -> Given {
        Given(GIVEN_COUNT.get())
    }

    pub fn add(value: Value) {
        _ = GIVEN.try_with(|given| {
            given.borrow_mut().push(value);
            GIVEN_COUNT.set(GIVEN_COUNT.get() + 1);
        });
    }

    /// Lets go of them. Those that the host made belong to the `receiver` from now on.
    #[inline]
    pub fn settle(self, receiver: impl FnOnce() -> Option<Arc<MemoryAccount>>) {
        if GIVEN_COUNT.get() > self.0 {
            self.settle_each(receiver());
        }
    }

    #[inline(never)]
    fn settle_each(self, receiver: Option<Arc<MemoryAccount>>) {
        while GIVEN_COUNT.get() > self.0 {
            GIVEN_COUNT.set(GIVEN_COUNT.get() - 1);
            let value = GIVEN.try_with(|given| given.borrow_mut().pop()).ok().flatten();
            if let (Some(own), Some(receiver)) = (value.as_ref().and_then(Value::own_account), &receiver) {
                own.pass_to(receiver);
            }
        }
    }
}
