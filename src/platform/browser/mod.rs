//! A browser's JavaScript engine, through `wasm-bindgen`.

pub mod fs;
mod pool;

use std::cell::Cell;
use std::time::{Duration, SystemTime};

pub use pool::{Pool, worker_number};
use wasm_bindgen::prelude::wasm_bindgen;
pub use web_time::Instant;

/// These give the closest double, as the JDK's nearly always do. Those of `std` are often one off on this target.
pub mod math {
    pub use pxfm::{
        f_cos as cos, f_exp as exp, f_log as ln, f_log10 as log10, f_pow as powf, f_sin as sin, f_tan as tan,
    };
}

/// How much of the stack in linear memory calls go through between two calls of [`is_stack_full`].
pub const STACK_SLICE: usize = 8 << 10;

/// The calls that fit on any browser's stack, and so need not pay for asking.
const SHALLOW: u32 = 24;

// Each argument takes a word of the stack, so this asks for 128 KB.
#[wasm_bindgen(inline_js = "
const words = Array(2048).fill(0);
function descend(levels) {
  words[0] = levels - 1;
  return levels === 0 ? 0 : descend.apply(null, words) + 1;
}
export function hasStack() {
  try { return descend(8) === 8; } catch { return false; }
}")]
extern "C" {
    #[wasm_bindgen(js_name = hasStack)]
    fn has_stack() -> bool;
}

/// Whether the browser's own call stack is nearly used up. WebAssembly can neither see nor grow that stack, and does
/// not survive its overflow. JavaScript does survive it, so a function of that tries whether there is room.
pub fn is_stack_full(depth: u32) -> bool {
    thread_local! {
        /// The depths and addresses at which there was room. Asking is slow, and a recursion asks at the same few.
        static ROOMY: [Cell<(u32, usize)>; 64] = const { [const { Cell::new((0, 0)) }; 64] };
    }
    let here = (depth, std::ptr::from_ref(&depth).addr());
    depth > SHALLOW
        && ROOMY.with(|roomy| {
            let known = &roomy[(here.1 / 16 + depth as usize) % roomy.len()];
            if known.get() != here && has_stack() {
                known.set(here);
            }
            known.get() != here
        })
}

pub fn now() -> SystemTime {
    SystemTime::UNIX_EPOCH + web_time::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Spins, because only a page that is served with special headers may block.
pub fn sleep(length: Duration) {
    let start = Instant::now();
    while start.elapsed() < length {}
}

pub fn random_word() -> u64 {
    super::secure_word().unwrap_or_else(|| web_time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as u64)
}
