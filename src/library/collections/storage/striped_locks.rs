//! What makes `merge` and `compute` atomic on a concurrent map.

use std::time::Duration;

use parking_lot::{ReentrantMutex, ReentrantMutexGuard};

use crate::value::{Ctx, Result};

const COUNT: usize = 32;
const POLL_INTERVAL: Duration = Duration::from_millis(5);
const TRIES: usize = 400;

/// Updates of one key take one lock, one at a time. Readers never wait.
///
/// A lock stays held while a script's function runs, and that function may wait for another worker. So a wait
/// obeys the limits, and after two seconds the update goes ahead without the lock rather than deadlock.
#[derive(Default)]
pub struct StripedLocks([ReentrantMutex<()>; COUNT]);

impl StripedLocks {
    pub fn enter(&self, cx: &mut Ctx, hash: u64) -> Result<Option<ReentrantMutexGuard<'_, ()>>> {
        let lock = &self.0[hash as usize % COUNT];
        for _ in 0..TRIES {
            if let Some(entered) = lock.try_lock_for(POLL_INTERVAL) {
                return Ok(Some(entered));
            }
            cx.poll()?;
        }
        Ok(None)
    }
}
