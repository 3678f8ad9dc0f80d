//! The way back into a machine for script code that pushes elements: a gatherer, `mapMulti`, a spliterator.
//!
//! The script may keep its `downstream` for ever, so that cannot borrow the machine. The machine moves into the port
//! for the length of the call instead, and a push at any other time finds the port empty.

use std::sync::Arc;

use parking_lot::Mutex;

use super::machine::{Machine, Sink};
use super::step::Action;
use crate::pipeline::{Downstream, Feed, Gathering};
use crate::value::{Ctx, Error, Result, Value};

pub struct Port {
    /// The step that pushed elements enter.
    entry: usize,
    machine: Mutex<Option<Machine>>,
}

impl Port {
    pub fn new(entry: usize) -> Port {
        Port { entry, machine: Mutex::new(None) }
    }

    /// Runs `call` while this port holds the machine.
    fn lend<T>(&self, cx: &mut Ctx, machine: &mut Machine, call: impl FnOnce(&mut Ctx) -> Result<T>) -> Result<T> {
        *self.machine.lock() = Some(std::mem::take(machine));
        let outcome = cx.nested(call);
        // Only a push from another thread can still have the machine, and that thread has no way to keep it.
        *machine = loop {
            match self.machine.lock().take() {
                Some(returned) => break returned,
                None => std::thread::yield_now(),
            }
        };
        machine.attention = machine.stops > 0 || machine.singles == 0 || matches!(machine.sink, Sink::Queue(..));
        outcome
    }
}

impl Downstream for Port {
    fn push(&self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        let taken = self.machine.lock().take();
        let mut machine = taken.ok_or_else(|| {
            Error::new("IllegalStateException", "an element was pushed outside the call that may push it")
        })?;
        let depth = machine.frames.len();
        let outcome = match cx.tick().and_then(|()| machine.push(cx, self.entry, element)) {
            Ok(()) => machine.drive(cx, depth),
            failure => machine.unwind(cx, depth, failure),
        };
        let is_wanted = machine.stopper(self.entry).is_none();
        *self.machine.lock() = Some(machine);
        outcome.map(|()| is_wanted)
    }

    fn is_rejecting(&self) -> bool {
        self.machine.lock().as_ref().is_none_or(|machine| machine.stopper(self.entry).is_some())
    }
}

impl Machine {
    /// Calls the gathering of the step `at`, and stops the step if the call returns `false`.
    pub(super) fn gather(
        &mut self,
        cx: &mut Ctx,
        at: usize,
        call: impl FnOnce(&mut Ctx, &mut dyn Gathering) -> Result<bool>,
    ) -> Result<()> {
        let Action::Gather(slot, port) = &mut self.steps[at].action else { return Ok(()) };
        let Some(mut gathering) = slot.take() else { return Ok(()) };
        let wants_more = port.clone().lend(cx, self, |cx| call(cx, &mut *gathering));
        if let Action::Gather(slot, _) = &mut self.steps[at].action {
            *slot = Some(gathering);
        }
        if !wants_more? {
            self.stop(at);
        }
        Ok(())
    }

    /// Reads a feed that pushes its elements to the step `entry`. `false` means that it has ended.
    pub(super) fn read_pushed(&mut self, cx: &mut Ctx, feed: &mut dyn Feed, entry: usize) -> Result<bool> {
        let port = Arc::new(Port::new(entry));
        let downstream: Arc<dyn Downstream> = port.clone();
        if !self.may_stop {
            return port.lend(cx, self, |cx| feed.push_rest(cx, &downstream)).map(|()| false);
        }
        while !self.attention {
            if !port.lend(cx, self, |cx| feed.push_next(cx, &downstream))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
