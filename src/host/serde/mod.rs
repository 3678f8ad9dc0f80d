//! Converting any type that serde knows.

mod read;
mod variants;
mod write;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::containers::copying;
use super::{FromValue, IntoValue, Result, Value};

/// Converts what it wraps through serde.
///
/// A struct becomes a record, a sequence or tuple a list, and `None` becomes `null`. An enum's unit variant becomes its
/// name, a struct variant a record of that name, and any other a map from its name to its content. The way back also
/// takes objects and maps for structs, and a script's enum constants for unit variants.
///
/// A field that serde skips reads as `null`. A map whose keys are all strings, such as a JSON object or a struct with
/// a flattened field, can be read like a record: `e.user.name`, with `null` for a key that it lacks. Patterns can name
/// the variants of a [registered enum](crate::Engine::register_enum). An error starts with the path of the part that
/// does not fit: `items[2].price: invalid type`.
///
/// ```
/// use leat::{Engine, Function, Serde};
///
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// struct Order { id: u32, cents: i64 }
///
/// let dearest: Function = Engine::new().eval("orders -> orders.maxBy(order -> order.cents)")?;
/// let orders = [Order { id: 1, cents: 250 }, Order { id: 2, cents: 990 }];
/// let Serde(found) = dearest.call::<Serde<Option<Order>>>((Serde(&orders),))?;
/// assert_eq!(found, Some(Order { id: 2, cents: 990 }));
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoValue for Serde<T> {
    fn into_value(self) -> Result<Value> {
        Value::try_made(|| self.0.serialize(write::Writer))
    }
}

impl<T: DeserializeOwned> FromValue for Serde<T> {
    fn from_value(value: Value) -> Result<Self> {
        copying(&value, || T::deserialize(read::Reader::new(value.clone()))).map(Serde)
    }
}
