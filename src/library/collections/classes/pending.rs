//! Stand-ins until the streams and functions areas provide these.

use crate::pipeline::{Flags, Kind, Source};
use crate::value::Value;

pub fn spliterator(_: Source, _: Flags, _: Kind) -> Value {
    Value::Null
}
