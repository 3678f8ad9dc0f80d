//! A script's value in the host's hands.

use std::fmt;
use std::sync::Arc;

use super::caller::{Side, as_callee};
use super::memory_account::{Given, MemoryAccount};
use super::run::Run;
use super::{Arguments, FromValue, IntoValue, Number, Result};
use crate::value::{self, Array, Ctx};

/// Any value of a script. It is cheap to clone, and can be sent to other threads and passed back to scripts.
///
/// ```
/// let value: leat::Value = leat::Engine::new().eval("Map.of(\"a\", [1, 2])")?;
/// assert_eq!(value.to_string(), "{a=[1, 2]}");
/// assert_eq!(value.call_method::<Vec<i64>>("get", ("a",))?, [1, 2]);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Value {
    pub(super) inner: value::Value,
    home: Option<Home>,
}

/// Where its memory is counted. A number has no home, nor has what the host makes on behalf of a script.
#[derive(Clone)]
enum Home {
    Run(Arc<Run>),
    /// The host has made it.
    Own(Arc<MemoryAccount>),
}

impl Value {
    /// Converts a Rust value.
    ///
    /// # Errors
    /// Those of [`IntoValue::into_value`].
    pub fn new(value: impl IntoValue) -> Result<Value> {
        value.into_value()
    }

    /// A primitive array. The numbers are not boxed, so a stream over them can run in batches.
    ///
    /// ```
    /// let total: leat::Function = leat::Engine::new().eval("data -> data.filter(n -> n > 1).sum()")?;
    /// assert_eq!(total.call::<i64>((leat::Value::array(&[1, 2, 3]),))?, 5);
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn array<N: Number>(numbers: &[N]) -> Value {
        Value::made(|| Array::of_bits(N::PRIMITIVE.0, numbers.iter().map(|number| number.bits()).collect()))
    }

    /// Converts to a Rust type.
    ///
    /// # Errors
    /// Those of [`FromValue::from_value`].
    pub fn to<T: FromValue>(&self) -> Result<T> {
        self.clone().read()
    }

    /// Calls a method as a script would.
    ///
    /// # Errors
    /// Those of [`Function::call`](crate::Function::call). A method that is not there throws `NoSuchMethodError`.
    pub fn call_method<T: FromValue>(&self, name: &str, arguments: impl Arguments) -> Result<T> {
        self.derive(|cx| arguments.with_values(|args| cx.call_method(&self.inner, name, args)))
    }

    /// Whether this is `null`.
    pub fn is_null(&self) -> bool {
        self.inner.is_null()
    }

    /// The simple name of its class: `Integer`, `ArrayList`.
    pub fn type_name(&self) -> String {
        self.inner.type_name()
    }

    /// A value whose memory, if it has any, is in the count of this thread.
    #[inline]
    pub(super) fn unowned(inner: impl Into<value::Value>) -> Value {
        Value { inner: inner.into(), home: None }
    }

    /// A value that the host builds.
    #[inline]
    pub(super) fn made<T: Into<value::Value>>(make: impl FnOnce() -> T) -> Value {
        Value::try_made(|| Ok(Value::unowned(make()))).unwrap_or_default()
    }

    #[inline]
    pub(super) fn try_made(make: impl FnOnce() -> Result<Value>) -> Result<Value> {
        if Side::now() != Side::Host {
            return make();
        }
        let account = Arc::<MemoryAccount>::default();
        let inner = account.count(|| make().map(Value::into_inner))?;
        Ok(Value { home: (!inner.is_plain()).then_some(Home::Own(account)), inner })
    }

    /// A value that is charged to no run.
    pub(super) fn shared(make: impl FnOnce() -> Result<value::Value>) -> Result<Value> {
        let account = Arc::new(MemoryAccount::shared());
        Ok(Value { inner: account.count(make)?, home: Some(Home::Own(account)) })
    }

    #[inline]
    pub(super) fn of(inner: value::Value, run: &Arc<Run>) -> Value {
        Value { home: (!inner.is_plain()).then(|| Home::Run(run.clone())), inner }
    }

    /// An argument that a script passes to the host.
    #[inline]
    pub(super) fn passed(cx: &Ctx, inner: &value::Value) -> Value {
        Value { home: if inner.is_plain() { None } else { Run::of(cx).map(Home::Run) }, inner: inner.clone() }
    }

    /// Another value of the same home.
    #[inline]
    pub(super) fn sibling(&self, inner: value::Value) -> Value {
        // What a script's callee gets from one of the host's own values has been charged to that script.
        let is_kept = |home: &&Home| !inner.is_plain() && (matches!(home, Home::Run(_)) || Side::now() != Side::Callee);
        Value { home: self.home.as_ref().filter(is_kept).cloned(), inner }
    }

    #[inline]
    pub(super) fn run(&self) -> Option<&Arc<Run>> {
        if let Some(Home::Run(run)) = &self.home { Some(run) } else { None }
    }

    pub(super) fn own_account(&self) -> Option<&Arc<MemoryAccount>> {
        if let Some(Home::Own(account)) = &self.home { Some(account) } else { None }
    }

    /// Runs `body`, which changes it without running any script code.
    pub(super) fn count(&self, body: impl FnOnce()) {
        match self.own_account().or(self.run().map(|run| &run.account)) {
            Some(account) => account.count(body),
            None => body(),
        }
    }

    /// Runs `body` in its home.
    #[inline]
    pub(super) fn enter<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        match self.run() {
            Some(run) => run.enter(body),
            None => self.enter_homeless(body),
        }
    }

    #[inline(never)]
    fn enter_homeless<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        match self.own_account() {
            Some(account) if Side::now() != Side::Callee => account.count(|| Run::enter_neutral(body)),
            _ => Run::enter_neutral(body),
        }
    }

    /// Runs `body` in its home, and converts the result. The outer error of `body` is the host's own.
    #[inline]
    pub(super) fn derive<T: FromValue>(
        &self,
        body: impl FnOnce(&mut Ctx) -> Result<value::Result<value::Value>>,
    ) -> Result<T> {
        self.enter(|cx| match body(cx) {
            Ok(outcome) => Ok(self.sibling(outcome?).read_in(cx)),
            Err(error) => Ok(Err(error)),
        })?
    }

    /// Converts it under one set of limits, however many streams it holds.
    #[inline]
    pub(super) fn read<T: FromValue>(self) -> Result<T> {
        match self.run().filter(|_| self.inner.identity().is_some() && Side::now() != Side::Callee).cloned() {
            Some(run) => run.enter(|cx| Ok(self.read_in(cx)))?,
            None => T::from_value(self),
        }
    }

    /// Converts it as a part of the call that gave it.
    #[inline]
    pub(super) fn read_in<T: FromValue>(self, cx: &mut Ctx) -> Result<T> {
        if self.run().is_none() { T::from_value(self) } else { as_callee(cx, || T::from_value(self)) }
    }

    /// Gives it to the script, or to the larger value, whose memory this thread is counting.
    #[inline]
    pub(super) fn into_inner(mut self) -> value::Value {
        if self.home.is_none() { std::mem::take(&mut self.inner) } else { self.give() }
    }

    fn give(self) -> value::Value {
        self.own_account().inspect(|account| account.hand_over());
        let inner = self.inner.clone();
        Given::add(self);
        inner
    }

    fn release(&mut self) {
        let inner = std::mem::take(&mut self.inner);
        match &self.home {
            Some(Home::Run(run)) => run.release(inner),
            Some(Home::Own(account)) => account.count(|| drop(inner)),
            None => {}
        }
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if self.home.is_some() {
            self.release();
        }
    }
}

/// What `toString` gives, or a short description if that fails.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.enter(|cx| cx.show(&self.inner).map(|text| text.to_string()));
        out.pad(&shown.unwrap_or_else(|_| self.inner.sketch()))
    }
}

/// A short description, made without running any script code.
impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(out)
    }
}
