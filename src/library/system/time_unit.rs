//! `TimeUnit`.

use std::time::Duration;

use super::thread::sleep;
use crate::library::declare::members;
use crate::library::lang::{ENUM, library_enum};
use crate::value::{NativeClass, Result, Value};

pub static TIME_UNIT: NativeClass = NativeClass::new(
    "java.util.concurrent.TimeUnit",
    "Converts lengths of time, and sleeps.",
    &[&ENUM],
    &[
        CONSTANTS,
        MEMBERS,
        #[cfg(feature = "time")]
        WITH_TIME,
    ],
)
.declared_as("enum TimeUnit");

const SECOND: i128 = 1_000_000_000;

/// Declares each unit from its name, the method that converts to it, and its length in nanoseconds.
macro_rules! units {
    ($($unit:ident $convert:ident $length:expr;)*) => {
        const LENGTHS: &[i128] = &[$($length),*];

        library_enum! {
            static UNITS, CONSTANTS for TIME_UNIT as "TimeUnit";
            "A unit of time.": $($unit)*;
        }

        members! {
            static MEMBERS;

            $(
                /// An amount of this unit in the named one, rounded toward zero.
                /// TimeUnit.SECONDS.toMillis(2) => 2000
                #[doc = concat!("java TimeUnit: long ", stringify!($convert), "(long)")]
                Method $convert(_cx, this: &Value, amount: i64): Pure { convert(amount, nanos_in(this)?, $length) }
            )*

            /// An amount of another unit in this one, rounded toward zero.
            /// TimeUnit.MINUTES.convert(150, TimeUnit.SECONDS) => 2
            /// java TimeUnit: long convert(long, TimeUnit)
            Method convert(_cx, this: &Value, amount: i64, unit: &Value): Pure {
                convert(amount, nanos_in(unit)?, nanos_in(this)?)
            }

            /// Waits, as `Thread.sleep` does.
            /// TimeUnit.MILLISECONDS.sleep(1); "awake" => awake
            /// java TimeUnit: void sleep(long) throws InterruptedException
            Method sleep(cx, this: &Value, amount: i64) {
                sleep(cx, Duration::from_nanos(convert(amount.max(0), nanos_in(this)?, 1).unsigned_abs()))?
            }
        }
    };
}

units! {
    NANOSECONDS toNanos 1;
    MICROSECONDS toMicros 1_000;
    MILLISECONDS toMillis 1_000_000;
    SECONDS toSeconds SECOND;
    MINUTES toMinutes 60 * SECOND;
    HOURS toHours 3_600 * SECOND;
    DAYS toDays 86_400 * SECOND;
}

#[cfg(feature = "time")]
members! {
    static WITH_TIME;

    /// A `Duration` in this unit, rounded toward zero.
    /// TimeUnit.MINUTES.convert(Duration.ofSeconds(150)) => 2
    /// java TimeUnit: long convert(Duration)
    Method convert(_cx, this: &Value, length: &crate::library::time::Duration): Pure { convert(1, length.nanos(), nanos_in(this)?) }

    /// The `ChronoUnit` of the same length.
    /// TimeUnit.MILLISECONDS.toChronoUnit() => Millis
    /// java TimeUnit: ChronoUnit toChronoUnit()
    Method toChronoUnit(cx, this: &Value): Pure {
        let name = ["NANOS", "MICROS", "MILLIS", "SECONDS", "MINUTES", "HOURS", "DAYS"][UNITS.ordinal_of(this)?];
        crate::library::read_constant(cx, "ChronoUnit", name)?
    }
}

pub fn nanos_in(unit: &Value) -> Result<i128> {
    Ok(LENGTHS[UNITS.ordinal_of(unit)?])
}

/// What is too large gives the nearest integer there is.
fn convert(amount: i64, from: i128, to: i128) -> i64 {
    (i128::from(amount) * from / to).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
