//! Gatherers, and `mapMulti`, which runs as one.

mod built_in;
mod composite;
mod concurrent;
mod downstream;
mod interface;
mod map_multi;
mod scripted;
mod steps;

pub use built_in::GATHERERS;
pub use downstream::DOWNSTREAM;
pub use interface::gatherer_of;
pub use map_multi::map_multi;

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] =
    &[&GATHERERS, &interface::GATHERER, &interface::INTEGRATOR, &interface::GREEDY, &DOWNSTREAM];
