//! The stream operations that a host adds.

use foldhash::HashMap;

use super::Stream;
use crate::library::collections::COLLECTION;
use crate::library::is_instance;
use crate::value::{Ctx, Value};

/// A service: by name, functions that take a stream first.
#[derive(Clone, Default)]
pub struct HostOperations(pub HashMap<String, Value>);

impl HostOperations {
    /// The function behind `receiver.name(...)` with `count` arguments. A collection or an array has it too.
    pub fn find(cx: &Ctx, receiver: &Value, name: &str, count: usize) -> Option<Value> {
        let operation = cx.services.get::<HostOperations>()?.0.get(name)?;
        let streams = receiver.native::<Stream>().is_some()
            || matches!(receiver, Value::Array(_))
            || is_instance(receiver, &COLLECTION);
        (streams && matches!(operation, Value::Function(it) if it.accepts(count + 1))).then(|| operation.clone())
    }
}
