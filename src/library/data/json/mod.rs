//! Reading JSON. `jiter` checks each value and finds its members, which become values only when they are read.

mod file;
mod split;
mod template;
mod value;

pub use file::{open, parse};
pub use value::{JsonObject, JsonText};

/// How deeply arrays and objects may nest. It is `jiter`'s own limit.
pub const DEEPEST: usize = 200;
/// The most bytes that one element of a stream may have.
const LONGEST_ELEMENT: usize = 1 << 30;
