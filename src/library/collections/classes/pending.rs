//! Stand-ins until the streams and functions areas provide these.

use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Ctx, Order, Result, Value};

pub fn order_of(_: &mut Ctx, comparator: &Value) -> Result<Order> {
    Order::of(comparator)
}

pub fn spliterator(_: Source, _: Flags, _: Kind) -> Value {
    Value::Null
}
