//! `java.time`, in the ISO calendar and in English.
//!
//! One type, [`Temporal`], stands behind every class that names a day or a moment, so that a method such as `plusDays`
//! is written once. Other code makes and reads these values through the plain types of `civil`.

mod adjusters;
mod arithmetic;
mod civil;
mod classes;
mod clock;
mod conversions;
mod date_members;
mod duration;
mod enums;
mod factories;
mod field;
mod format;
mod members;
mod period;
mod temporal;
mod time_members;
mod unit;
mod zone;

pub use civil::{Instant, LocalDate, LocalDateTime, LocalTime};
pub use classes::CLASSES;
pub use duration::Duration;
pub use format::write_conversion;
pub use members::{ADJUSTING, QUERYING};

use crate::value::Error;

/// Lengths in nanoseconds.
const SECOND: i64 = 1_000_000_000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

fn invalid(message: impl AsRef<str>) -> Error {
    Error::new("DateTimeException", message)
}

fn unsupported(message: impl AsRef<str>) -> Error {
    Error::new("UnsupportedTemporalTypeException", message)
}

fn to_long(wide: i128) -> crate::value::Result<i64> {
    i64::try_from(wide).map_err(|_| Error::new("ArithmeticException", "long overflow"))
}

fn hash_long(long: i64) -> i32 {
    (long ^ long >> 32) as i32
}
