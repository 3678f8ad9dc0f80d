//! Where a function's code keeps what has been compiled for the pipelines that it is part of.

use std::any::Any;
use std::sync::Arc;

use parking_lot::Mutex;

/// Past this many, the oldest kernel makes room.
const MOST_KERNELS: usize = 8;

#[derive(Default)]
pub struct KernelCache(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl KernelCache {
    /// The newest kernel that `fits`, which must run no script code.
    pub fn find<T: Any + Send + Sync>(&self, mut fits: impl FnMut(&T) -> bool) -> Option<Arc<T>> {
        let kernels = self.0.lock();
        let found = kernels.iter().rev().find(|kernel| kernel.downcast_ref().is_some_and(&mut fits))?;
        found.clone().downcast().ok()
    }

    pub fn add<T: Any + Send + Sync>(&self, kernel: Arc<T>) {
        let mut kernels = self.0.lock();
        if kernels.len() == MOST_KERNELS {
            kernels.remove(0);
        }
        kernels.push(kernel);
    }
}
