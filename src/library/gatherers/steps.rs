//! A native gatherer taken apart into Java's steps, for a script that drives or wraps it.

use std::sync::Arc;

use parking_lot::Mutex;

use super::downstream::is_rejecting;
use super::scripted::Scripted;
use crate::cycles::holds;
use crate::library::declare::{Argument, Returned};
use crate::library::lang::OBJECT;
use crate::pipeline::{Downstream, Gatherer, Gathering};
use crate::value::{Ctx, Error, Function, Native, NativeClass, Result, Slot, Value};

pub fn steps_of(gatherer: Arc<dyn Gatherer>) -> Scripted {
    let initializer = Function::holding(gatherer, 0, |gatherer, cx, _| {
        let relay = Arc::new(Relay::default());
        Ok(Value::tracked(State { gathering: Mutex::new(Some(gatherer.start(cx, relay.clone())?)), relay }))
    });
    let integrator = Function::native(3, |cx, args| {
        <&State>::from_value(cx, &args[0])?.run(&args[2], |it| it.integrate(cx, &args[1])).map(Value::Bool)
    });
    let finisher = Function::native(2, |cx, args| {
        <&State>::from_value(cx, &args[0])?.run(&args[1], |it| it.finish(cx)).map(|()| ().into_value(cx))
    });
    Scripted::sequential(Some(initializer.into()), integrator.into(), Some(finisher.into()))
}

struct State {
    /// Out of its place while it runs, so that no lock is held over script code.
    gathering: Mutex<Option<Box<dyn Gathering>>>,
    relay: Arc<Relay>,
}

impl State {
    fn run<T>(&self, downstream: &Value, step: impl FnOnce(&mut dyn Gathering) -> Result<T>) -> Result<T> {
        self.relay.0.set(downstream.clone());
        let outcome = lend(&self.gathering, step);
        self.relay.0.set(Value::Null);
        outcome
    }
}

/// Runs a step of a gathering that script code might reach again meanwhile.
pub fn lend<T>(
    place: &Mutex<Option<Box<dyn Gathering>>>,
    step: impl FnOnce(&mut dyn Gathering) -> Result<T>,
) -> Result<T> {
    let taken = place.lock().take();
    let mut gathering = taken.ok_or_else(|| Error::new("IllegalStateException", "this gatherer is already running"))?;
    let outcome = step(&mut *gathering);
    *place.lock() = Some(gathering);
    outcome
}

impl Native for State {
    holds!(gathering);

    fn class(&self) -> &'static NativeClass {
        &OBJECT
    }
}

/// Leads to the downstream that the script passed to the step now running.
#[derive(Default)]
struct Relay(Slot);

impl Downstream for Relay {
    fn push(&self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        cx.call_method(&self.0.get(), "push", std::slice::from_ref(element))?.to_bool()
    }

    fn is_rejecting(&self) -> bool {
        is_rejecting(&self.0.get())
    }
}
