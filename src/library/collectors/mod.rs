//! Collectors and summary statistics.
//!
//! Each collector is a [`Collector`] that pipelines run natively, and a [`reduction::Reduction`] that scripts can
//! take apart into supplier, accumulator, combiner and finisher.

mod adapting;
mod champion;
mod characteristics;
mod collecting;
mod factories;
mod grouping;
mod interface;
mod joining;
mod numeric;
mod pairs;
mod reducing;
mod reduction;
mod scripted;
mod statistics;
mod summary;
mod to_map;
mod total;

use std::sync::Arc;

pub use champion::Champion;
pub use factories::COLLECTORS;
pub use numeric::{Averaging, Counting, Summing};
pub use reduction::contents_of_container;
pub use statistics::Summarizing;
pub use total::Total;

use crate::pipeline::Collector;
use crate::value::{Ctx, NativeClass, Result, Value};

pub const CLASSES: &[&NativeClass] = &[
    &COLLECTORS,
    &interface::COLLECTOR,
    &characteristics::CHARACTERISTICS,
    &statistics::INT_STATISTICS,
    &statistics::LONG_STATISTICS,
    &statistics::DOUBLE_STATISTICS,
];

/// The collector that a value stands for: a built-in one, or an object of a script's own class.
pub fn collector_of(cx: &mut Ctx, value: &Value) -> Result<Arc<dyn Collector>> {
    Ok(interface::CollectorValue::of(cx, value)?.reduction)
}
