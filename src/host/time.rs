//! Rust's time types as Java's.

use std::time::{Duration, SystemTime};

use super::convert::sealed::Fit;
use super::convert::{mismatch, too_large};
use super::{FromValue, IntoValue, Result, Value};
use crate::library::time;

fn nanos_of(duration: Duration) -> i128 {
    duration.as_nanos().cast_signed()
}

/// `None` below zero.
fn duration_of(nanos: i128) -> Option<Duration> {
    const SECOND: i128 = 1_000_000_000;
    Some(Duration::new(nanos.div_euclid(SECOND).try_into().ok()?, nanos.rem_euclid(SECOND) as u32))
}

/// An `Instant`.
impl IntoValue for SystemTime {
    fn given_type() -> String {
        "Instant".into()
    }

    fn into_value(self) -> Result<Value> {
        let nanos = self.duration_since(SystemTime::UNIX_EPOCH).map_or_else(|it| -nanos_of(it.duration()), nanos_of);
        let instant = time::Instant::of_epoch_nanos(nanos).map_err(|_| too_large(format!("{self:?}"), "an Instant"))?;
        Ok(Value::made(|| instant))
    }
}

impl FromValue for SystemTime {
    fn wanted_type() -> String {
        Self::given_type()
    }

    fn fit(value: &Value) -> Fit {
        Fit::exact_if(time::Instant::of_value(&value.inner).is_some())
    }

    fn from_value(value: Value) -> Result<SystemTime> {
        let instant = time::Instant::of_value(&value.inner).ok_or_else(|| mismatch("Instant", &value))?;
        let time = match instant.epoch_nanos() {
            nanos @ 0.. => duration_of(nanos).and_then(|after| SystemTime::UNIX_EPOCH.checked_add(after)),
            nanos => duration_of(-nanos).and_then(|before| SystemTime::UNIX_EPOCH.checked_sub(before)),
        };
        time.ok_or_else(|| too_large(instant, "SystemTime"))
    }
}

impl IntoValue for Duration {
    fn given_type() -> String {
        "Duration".into()
    }

    fn into_value(self) -> Result<Value> {
        let duration = time::Duration::new(nanos_of(self));
        let duration = duration.map_err(|_| too_large(format!("{self:?}"), "a script's Duration"))?;
        Ok(Value::made(|| duration))
    }
}

impl FromValue for Duration {
    fn wanted_type() -> String {
        Self::given_type()
    }

    fn fit(value: &Value) -> Fit {
        Fit::exact_if(value.inner.native::<time::Duration>().is_some())
    }

    fn from_value(value: Value) -> Result<Duration> {
        let duration = value.inner.native::<time::Duration>().ok_or_else(|| mismatch("Duration", &value))?;
        duration_of(duration.nanos()).ok_or_else(|| too_large(&value, "Rust's Duration"))
    }
}
