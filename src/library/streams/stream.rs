//! The stream value: a plan that can be taken once.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::cycles::{Contents, Traverse, Visitor, holds};
use crate::exec::{self, Puller};
use crate::library::collections::source_of;
use crate::library::declare::Argument;
use crate::library::is_instance;
use crate::library::optional::Optional;
use crate::pipeline::{Collector, Flags, Goal, Kind, Lifecycle, Op, Place, Plan, Source, Terminal};
use crate::source::Span;
use crate::value::{Code, Ctx, Cursor, Error, Function, Native, NativeClass, Result, Value};

pub struct Stream {
    pub kind: Kind,
    pub lifecycle: Arc<Lifecycle>,
    /// The plan, or else the call that took it.
    plan: Mutex<Result<Plan, Span>>,
}

impl Stream {
    /// A new stream, made by the method `name` at the current call.
    #[inline(always)]
    pub fn new(cx: &Ctx, name: &'static str, kind: Kind, source: Source, flags: Flags) -> Stream {
        Stream::from_plan(Plan::new(place(cx, name, kind), source, flags))
    }

    #[inline(always)]
    pub fn from_plan(plan: Plan) -> Stream {
        Stream { kind: plan.end().kind, lifecycle: plan.lifecycle.clone(), plan: Mutex::new(Ok(plan)) }
    }

    /// Uses the stream up.
    #[inline(always)]
    pub fn take(&self, cx: &Ctx) -> Result<Plan> {
        let mut plan = self.plan.lock();
        self.check(&plan)?;
        std::mem::replace(&mut *plan, Err(cx.site)).map_err(|first_use| self.lifecycle.used_up(first_use))
    }

    /// Reads or changes the plan of a stream that is still usable. `look` must not run script code.
    pub fn with_plan<T>(&self, look: impl FnOnce(&mut Plan) -> T) -> Result<T> {
        let mut plan = self.plan.lock();
        self.check(&plan)?;
        plan.as_mut().map(look).map_err(|first_use| self.lifecycle.used_up(*first_use))
    }

    #[inline]
    fn check(&self, plan: &Result<Plan, Span>) -> Result<()> {
        match plan {
            Ok(_) if !self.lifecycle.is_closed() => Ok(()),
            Ok(_) => Err(self.lifecycle.used_up(Span::NONE)),
            Err(first_use) => Err(self.lifecycle.used_up(*first_use)),
        }
    }

    /// This stream with one more stage, whose elements are of `kind`.
    #[inline]
    pub(super) fn then_as(&self, cx: &Ctx, name: &'static str, op: Op, kind: Kind) -> Result<Stream> {
        let mut plan = self.take(cx)?;
        plan.push(op, place(cx, name, kind));
        Ok(Stream::from_plan(plan))
    }

    #[inline(always)]
    pub(super) fn then(&self, cx: &Ctx, name: &'static str, op: Op) -> Result<Stream> {
        self.then_as(cx, name, op, self.kind)
    }

    /// Runs the terminal operation `name`.
    #[inline]
    pub fn run(&self, cx: &mut Ctx, name: &'static str, goal: Goal, collector: &dyn Collector) -> Result<Value> {
        let plan = self.take(cx)?;
        let place = Place { index: plan.stages.len() as u32 + 1, ..place(cx, name, self.kind) };
        exec::run(cx, plan, Terminal { place, goal, collector })
    }

    /// Uses the stream up, to read it one element at a time.
    pub fn puller(&self, cx: &Ctx) -> Result<Puller> {
        Ok(Puller::new(cx, self.take(cx)?))
    }
}

impl Native for Stream {
    holds!(lifecycle, plan);

    fn class(&self) -> &'static NativeClass {
        match self.kind {
            Kind::Object => &super::STREAM,
            Kind::Int => &super::INT_STREAM,
            Kind::Long => &super::LONG_STREAM,
            Kind::Double => &super::DOUBLE_STREAM,
        }
    }

    fn cursor(self: Arc<Self>, cx: &mut Ctx) -> Result<Option<Box<dyn Cursor>>> {
        Ok(Some(Box::new(self.puller(cx)?)))
    }
}

#[inline]
pub(super) fn place(cx: &Ctx, name: &'static str, kind: Kind) -> Place {
    Place { name, span: cx.site, kind, index: 0 }
}

/// A stream over a collection, an array, an `Optional` or an `Iterable`. A stream is returned as it is.
pub fn stream_of(cx: &mut Ctx, value: &Value) -> Result<Value> {
    if value.native::<Stream>().is_some() {
        return Ok(value.clone());
    }
    Ok(Stream::from_plan(plan_of(cx, value)?.ok_or_else(|| Error::wrong_type("Stream", value))?).into())
}

/// Uses up a stream, or starts a plan on anything that has elements. `null` has none.
pub fn plan_of(cx: &mut Ctx, value: &Value) -> Result<Option<Plan>> {
    if let Some(stream) = value.native::<Stream>() {
        return stream.take(cx).map(Some);
    }
    let (source, flags, kind) = match (source_of(cx, value)?, value.native::<Optional>()) {
        (Some(found), _) => found,
        (_, Some(optional)) => (Source::values(optional.value.as_slice()), Flags::LISTED, optional.kind),
        _ => match value {
            Value::Null => return Ok(None),
            // A script's own stream is closed with the one that takes it in.
            Value::Object(_) | Value::Record(_) if is_instance(value, &super::BASE_STREAM) => {
                return adopted(cx, value).map(Some);
            }
            Value::Native(_) | Value::Object(_) | Value::Record(_) => {
                (Source::feed(cx.iterate(value)?), Flags::ORDERED, Kind::Object)
            }
            _ => {
                let help = "a stream, a collection, an array or an Optional is needed; for one value, use `map`";
                return Err(Error::wrong_type("Stream", value).help(help));
            }
        },
    };
    Ok(Some(Plan::new(place(cx, "stream", kind), source, flags)))
}

fn adopted(cx: &mut Ctx, own: &Value) -> Result<Plan> {
    let plan = Plan::new(place(cx, "stream", Kind::Object), Source::feed(cx.iterate(own)?), Flags::ORDERED);
    if own.class().is_none_or(|class| class.methods.get("close").is_none()) {
        return Ok(plan);
    }
    let close = Function::new(Arc::new(Close), [own.clone()]);
    let stream = cx.call_method(&Stream::from_plan(plan).into(), "onClose", &[close.into()])?;
    <&Stream>::from_value(cx, &stream)?.take(cx)
}

/// Closes what it has captured.
struct Close;

impl Code for Close {
    fn call(&self, cx: &mut Ctx, function: &Function, _: &[Value]) -> Result<Value> {
        cx.call_method(function.captures().first().unwrap_or(&Value::Null), "close", &[])
    }

    fn accepts(&self, count: usize) -> bool {
        count == 0
    }
}

impl Traverse for Result<Plan, Span> {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.iter().for_each(|plan| visitor.visit(plan));
    }
}

impl Contents for Result<Plan, Span> {
    fn take_all(&mut self) -> Box<dyn std::any::Any> {
        Box::new(std::mem::replace(self, Err(Span::NONE)))
    }
}
