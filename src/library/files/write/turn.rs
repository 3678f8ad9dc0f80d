//! The lock of a sink that several runs share, which never holds one of them past its limits.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use parking_lot::{Mutex, ReentrantMutex};

use crate::value::{Ctx, Result};

#[derive(Default)]
pub struct Turn {
    lock: ReentrantMutex<()>,
    /// What could not wait for the lock, and is left to its holder.
    errands: Mutex<Vec<Box<dyn FnOnce() + Send>>>,
    has_errands: AtomicBool,
}

impl Turn {
    /// Runs `action` under the lock, and looks at the limits while it waits.
    #[inline]
    pub fn take<T>(&self, cx: &mut Ctx, action: impl FnOnce() -> Result<T>) -> Result<T> {
        let held = loop {
            match self.lock.try_lock().or_else(|| self.lock.try_lock_for(Duration::from_millis(2))) {
                Some(held) => break held,
                None => cx.poll()?,
            }
        };
        self.run_errands();
        let outcome = action();
        drop(held);
        self.run_errands();
        outcome
    }

    /// For a destructor, which knows no limits and so must not wait.
    pub fn take_or_leave(&self, errand: impl FnOnce() + Send + 'static) {
        self.errands.lock().push(Box::new(errand));
        self.has_errands.store(true, SeqCst);
        self.run_errands();
    }

    #[inline]
    fn run_errands(&self) {
        while self.has_errands.load(SeqCst)
            && let Some(_held) = self.lock.try_lock()
        {
            self.has_errands.store(false, SeqCst);
            let errands = std::mem::take(&mut *self.errands.lock());
            errands.into_iter().for_each(|errand| errand());
        }
    }
}
