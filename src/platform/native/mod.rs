//! An operating system, as `std` and rayon give it.

mod pool;

use std::hash::{BuildHasher, RandomState};
pub use std::thread::sleep;
pub use std::time::Instant;
use std::time::SystemTime;

pub use pool::{Pool, worker_number};

pub mod fs {
    pub use std::env::{current_dir, temp_dir};
    pub use std::fs::*;
    pub use std::path::absolute;
}

/// The system's functions, which nearly always give the closest double, as the JDK's do.
pub mod math {
    macro_rules! functions {
        ($($name:ident($($argument:ident),*)),*) => {
            $(#[inline] pub fn $name($($argument: f64),*) -> f64 { f64::$name($($argument),*) })*
        };
    }
    functions!(exp(x), ln(x), log10(x), powf(base, power), sin(x), cos(x), tan(x));
}

/// How much native stack calls go through before it is counted as memory.
pub const STACK_SLICE: usize = 64 << 10;

pub fn now() -> SystemTime {
    SystemTime::now()
}

/// A word that differs from call to call and from run to run. It is cheap, and not fit for secrets.
pub fn random_word() -> u64 {
    RandomState::new().hash_one(())
}

/// Never, since `stacker` grows the stack.
#[inline(always)]
pub fn is_stack_full(_depth: u32) -> bool {
    false
}
