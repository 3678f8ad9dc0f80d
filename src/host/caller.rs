//! Host code that a script has called: it must not unwind into the script, and stays within the script's limits.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::memory_account::Given;
use super::run::Run;
use super::{Error, Result};
use crate::cycles;
use crate::limits::{Budget, Halt};
use crate::value::{self, Ctx};

/// Whose code a thread is running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Host,
    Script,
    /// The host's, on behalf of a script.
    Callee,
}

/// The script that has called the host code now running.
#[derive(Clone)]
pub struct Caller {
    pub budget: Arc<Budget>,
    pub depth: u32,
    pub is_closing: bool,
    ample_stack: Range<usize>,
}

thread_local! {
    static SIDE: Cell<Side> = const { Cell::new(Side::Host) };
    static CALLER: RefCell<Option<Caller>> = const { RefCell::new(None) };
}

impl Side {
    #[inline]
    pub fn now() -> Side {
        SIDE.get()
    }

    /// Puts the thread on this side for as long as the result is kept.
    #[inline]
    pub fn enter(self) -> impl Drop {
        struct Restore(Side);

        impl Drop for Restore {
            #[inline]
            fn drop(&mut self) {
                SIDE.set(self.0);
            }
        }

        Restore(SIDE.replace(self))
    }
}

impl Caller {
    /// Makes a context go on from where the caller is.
    pub fn pass_on(&self, cx: &mut Ctx) {
        (cx.depth, cx.ample_stack) = (self.depth, self.ample_stack.clone());
        cx.set_closing(self.is_closing);
    }

    /// Runs `body` as if the calling script, if there is one, were closing: even past a limit.
    pub fn closing<T>(body: impl FnOnce() -> T) -> T {
        match Caller::now() {
            Some(caller) => Caller { is_closing: true, ..caller }.call(body),
            None => body(),
        }
    }

    fn call<T>(self, host_code: impl FnOnce() -> T) -> T {
        struct Restore(Option<Caller>);

        impl Drop for Restore {
            fn drop(&mut self) {
                _ = CALLER.try_with(|caller| caller.replace(self.0.take()));
            }
        }

        let _restore = Restore(CALLER.try_with(|current| current.replace(Some(self))).ok().flatten());
        let _side = Side::Callee.enter();
        host_code()
    }

    #[inline]
    pub fn now() -> Option<Caller> {
        if Side::now() == Side::Callee { CALLER.try_with(|caller| caller.borrow().clone()).ok()? } else { None }
    }
}

/// Runs host code for a script. Its error becomes an exception, and its panic a halt.
pub fn call_host<T>(cx: &mut Ctx, host_code: impl FnOnce() -> Result<T>) -> value::Result<T> {
    let given = Given::start();
    let outcome = as_callee(cx, || shielded(host_code));
    given.settle(|| Run::of(cx).map(|run| run.account.clone()));
    let outcome = outcome.map_err(|message| value::Error::from(Halt::HostPanic).help(message))?;
    // Host code may take any time, so the clock and the cancel handle are looked at after each call.
    if outcome.is_err() || cx.budget.is_interrupted() { cx.poll() } else { cx.tick() }?;
    outcome.map_err(Error::into_thrown)
}

/// Runs host code. If it calls back into a script, that counts against the limits of `cx`.
pub fn as_callee<T>(cx: &mut Ctx, host_code: impl FnOnce() -> T) -> T {
    // A run that the host starts would take them for its own.
    cycles::report(cx.services.collector.as_deref());
    let (budget, ample_stack) = (cx.budget.clone(), cx.ample_stack.clone());
    Caller { budget, depth: cx.depth, is_closing: cx.is_closing(), ample_stack }.call(host_code)
}

/// Runs host code, and gives the message of its panic.
pub fn shielded<T>(host_code: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(host_code)).map_err(|panic| {
        let formatted = || panic.downcast_ref::<String>().map(String::as_str);
        panic.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("the panic has no message").into()
    })
}
