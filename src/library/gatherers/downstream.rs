//! `Gatherer.Downstream`: the rest of a pipeline as a script's value.

use std::sync::Arc;

use crate::cycles::holds;
use crate::library::declare::members;
use crate::pipeline::Downstream;
use crate::value::{Ctx, Effects, Error, Native, NativeClass, Result, Value};

pub static DOWNSTREAM: NativeClass = NativeClass::new(
    "java.util.stream.Gatherer$Downstream",
    "The stages after a gatherer, to which it hands its elements.",
    &[],
    &[MEMBERS],
)
.declared_as("interface Gatherer.Downstream<T>\nboolean push(T)");

members! {
    static MEMBERS;

    /// Runs an element through the later stages. False means that they want no more.
    /// Stream.of(1, 2).gather(Gatherer.of((state, n, out) -> out.push(-n))).toList() => [-1, -2]
    /// java Gatherer.Downstream: boolean push(T)
    Method push(cx, this: &Value, element: &Value) { cx.call(this, std::slice::from_ref(element))? }

    /// Whether the later stages are known to want no more.
    /// Stream.of(1).gather(Gatherer.of((state, n, out) -> out.push(out.isRejecting()))).toList() => [false]
    /// java Gatherer.Downstream: boolean isRejecting()
    Method isRejecting(_cx, this: &Value) { is_rejecting(this) }
}

pub struct DownstreamValue(pub Arc<dyn Downstream>);

/// A script's own downstream is never known to reject.
pub fn is_rejecting(downstream: &Value) -> bool {
    downstream.native::<DownstreamValue>().is_some_and(|downstream| downstream.0.is_rejecting())
}

impl Native for DownstreamValue {
    holds!(0);

    fn class(&self) -> &'static NativeClass {
        &DOWNSTREAM
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        cx.admit(Effects::Any)?;
        match args {
            [element] => self.0.push(cx, element).map(Value::Bool),
            _ => Err(Error::wrong_count(1, args.len())),
        }
    }
}
