//! The stream value: a plan that can be taken once.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::pipeline::{Flags, Kind, Lifecycle, Place, Plan, Source};
use crate::value::{Ctx, Native, NativeClass, Result, Value};

pub struct Stream {
    pub kind: Kind,
    pub lifecycle: Arc<Lifecycle>,
    pub plan: Mutex<Option<Plan>>,
}

impl Stream {
    /// A new stream, made by the method `name` at the current call.
    pub fn new(cx: &Ctx, name: &'static str, kind: Kind, source: Source, flags: Flags) -> Stream {
        let plan = Plan::new(Place { name, span: cx.site, kind, index: 0 }, source, flags);
        Stream { kind, lifecycle: plan.lifecycle.clone(), plan: Mutex::new(Some(plan)) }
    }
}

impl Native for Stream {
    fn class(&self) -> &'static NativeClass {
        &super::STREAM
    }
}

/// A stream over a collection or an array.
pub fn stream_of(cx: &mut Ctx, value: &Value) -> Result<Value> {
    cx.call_method(value, "stream", &[])
}
