//! The way back into a machine for script code that pushes elements: a gatherer, `mapMulti`, a spliterator.
//!
//! The script may keep its `downstream` for ever, so that cannot borrow the machine. The machine moves into the port
//! for the length of the call instead, and a push at any other time finds the port empty.

use std::sync::Arc;

use parking_lot::Mutex;

use super::machine::{Machine, Sink};
use super::step::Action;
use crate::pipeline::{Downstream, Feed, Gathering, Source};
use crate::value::{Ctx, Error, Result, Value};

pub struct Port {
    /// The step that pushed elements enter.
    entry: usize,
    /// Whether it drops what is pushed after a short circuit. A gatherer's port does, and that of `mapMulti` does not.
    is_guarded: bool,
    machine: Mutex<Option<Machine>>,
}

impl Port {
    pub fn new(entry: usize, is_guarded: bool) -> Port {
        Port { entry, is_guarded, machine: Mutex::new(None) }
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
        let is_dropped = self.is_guarded && machine.stopper(self.entry).is_some();
        let pushed = cx.tick().and_then(|()| match &mut machine.held {
            Some(held) => {
                held.push(element.clone());
                Ok(())
            }
            None if is_dropped => Ok(()),
            None => machine.push(cx, self.entry, element),
        });
        let outcome = match pushed {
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
    ///
    /// A push cannot pause, so under an iterator it would run a later `flatMap`'s inner stream whole. There, what the
    /// call pushes is held back and returned, to be read as a source.
    pub(super) fn gather(
        &mut self,
        cx: &mut Ctx,
        at: usize,
        call: impl FnOnce(&mut Ctx, &mut dyn Gathering) -> Result<bool>,
    ) -> Result<Option<Source>> {
        let holds = matches!(self.sink, Sink::Queue(..))
            && self.path_from(at).any(|step| matches!(step.action, Action::FlatMap(..)));
        let Action::Gather(slot, port) = &mut self.steps[at].action else { return Ok(None) };
        let Some(mut gathering) = slot.take() else { return Ok(None) };
        self.held = holds.then(Box::default);
        let wants_more = port.clone().lend(cx, self, |cx| call(cx, &mut *gathering));
        if let Action::Gather(slot, _) = &mut self.steps[at].action {
            *slot = Some(gathering);
        }
        let held = self.held.take().map(|held| Source::items(*held));
        if !wants_more? {
            self.stop(at);
        }
        Ok(held)
    }

    /// Reads a feed that pushes its elements to the step `entry`. `false` means that it has ended.
    pub(super) fn read_pushed(&mut self, cx: &mut Ctx, feed: &mut dyn Feed, entry: usize) -> Result<bool> {
        let port = Arc::new(Port::new(entry, false));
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
