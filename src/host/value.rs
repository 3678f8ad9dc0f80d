//! A script's value in the host's hands.

use std::fmt;
use std::sync::Arc;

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
    /// The run that made it, unless it is a number or was made by the host.
    home: Option<Arc<Run>>,
}

impl Value {
    /// Converts a Rust value.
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
        Value::unowned(Array::of_bits(N::PRIMITIVE.0, numbers.iter().map(|number| number.bits()).collect()))
    }

    /// Converts to a Rust type.
    pub fn to<T: FromValue>(&self) -> Result<T> {
        T::from_value(self.clone())
    }

    /// Calls a method as a script would.
    pub fn call_method<T: FromValue>(&self, name: &str, arguments: impl Arguments) -> Result<T> {
        let result = self.enter(|cx| arguments.with_values(|args| cx.call_method(&self.inner, name, args)))?;
        T::from_value(self.sibling(result))
    }

    /// Whether this is `null`.
    pub fn is_null(&self) -> bool {
        self.inner.is_null()
    }

    /// The simple name of its class: `Integer`, `ArrayList`.
    pub fn type_name(&self) -> String {
        self.inner.type_name()
    }

    #[inline]
    pub(super) fn unowned(inner: impl Into<value::Value>) -> Value {
        Value { inner: inner.into(), home: None }
    }

    #[inline]
    pub(super) fn of(inner: value::Value, run: &Arc<Run>) -> Value {
        Value { home: is_shared(&inner).then(|| run.clone()), inner }
    }

    /// An argument that a script passes to the host.
    #[inline]
    pub(super) fn passed(cx: &Ctx, inner: &value::Value) -> Value {
        Value { home: inner.identity().and_then(|_| Run::of(cx)), inner: inner.clone() }
    }

    /// Another value of the same run.
    #[inline]
    pub(super) fn sibling(&self, inner: value::Value) -> Value {
        Value { home: self.home.as_ref().filter(|_| is_shared(&inner)).cloned(), inner }
    }

    #[inline]
    pub(super) fn run(&self) -> &Arc<Run> {
        self.home.as_ref().unwrap_or_else(|| Run::neutral())
    }

    #[inline]
    pub(super) fn enter<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> Result<T> {
        self.run().enter(body)
    }

    #[inline]
    pub(super) fn into_inner(mut self) -> value::Value {
        std::mem::take(&mut self.inner)
    }
}

#[inline]
fn is_shared(value: &value::Value) -> bool {
    use value::Value::{Bool, Char, Double, Int, Null};
    !matches!(value, Null | Bool(_) | Int(_) | Double(_) | Char(_))
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if let Some(run) = &self.home {
            run.release(std::mem::take(&mut self.inner));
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
