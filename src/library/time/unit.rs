//! `ChronoUnit`.

use super::classes::TEMPORAL_UNIT;
use super::duration::Duration;
use super::temporal::Temporal;
use super::{DAY, HOUR, MINUTE, SECOND};
use crate::library::declare::{Argument, members};
use crate::library::lang::{ENUM, library_enum};
use crate::value::{Ctx, NativeClass, Result, Value};

pub static CHRONO_UNIT: NativeClass =
    NativeClass::new("java.time.temporal.ChronoUnit", "A unit of time.", &[&ENUM, &TEMPORAL_UNIT], &[CONSTANTS])
        .declared_as("enum ChronoUnit implements TemporalUnit");

/// The mean length of a month.
const MONTH: i128 = 2_629_746 * SECOND as i128;

/// Each row gives a unit as it prints, its name, and its length in nanoseconds.
macro_rules! units {
    ($($unit:ident $name:ident $length:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Unit {
            $($unit),*
        }

        const ALL: &[(Unit, i128)] = &[$((Unit::$unit, $length as i128)),*];

        library_enum! {
            static UNITS, CONSTANTS for CHRONO_UNIT as "ChronoUnit", shown by |ordinal| format!("{:?}", ALL[ordinal].0);
            "A unit.": $($name)*;
        }
    };
}

units! {
    Nanos NANOS 1;
    Micros MICROS 1_000;
    Millis MILLIS 1_000_000;
    Seconds SECONDS SECOND;
    Minutes MINUTES MINUTE;
    Hours HOURS HOUR;
    HalfDays HALF_DAYS 12 * HOUR;
    Days DAYS DAY;
    Weeks WEEKS 7 * DAY;
    Months MONTHS MONTH;
    Years YEARS 12 * MONTH;
    Decades DECADES 120 * MONTH;
    Centuries CENTURIES 1_200 * MONTH;
    Millennia MILLENNIA 12_000 * MONTH;
    Eras ERAS 12_000_000_000 * MONTH;
    Forever FOREVER (1 << 63) * SECOND as i128 - 1;
}

impl Unit {
    pub fn nanos(self) -> i128 {
        ALL[self as usize].1
    }

    /// For a unit from months on.
    pub fn months(self) -> i128 {
        self.nanos() / MONTH
    }
}

impl Argument<'_> for Unit {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Ok(ALL[UNITS.ordinal_of(value)?].0)
    }
}

impl From<Unit> for Value {
    fn from(unit: Unit) -> Value {
        UNITS.constant(unit as usize)
    }
}

members! {
    pub static MEMBERS;

    /// How many whole units lie from one temporal to another.
    /// ChronoUnit.DAYS.between(LocalDate.of(2031, 2, 1), LocalDate.of(2031, 3, 1)) => 28
    /// java TemporalUnit: long between(Temporal, Temporal)
    Method between(_cx, this: Unit, start: &Temporal, end: &Temporal): Pure { start.until(end, this)? }

    /// A temporal moved by so many units.
    /// ChronoUnit.WEEKS.addTo(LocalDate.of(2031, 2, 1), 2) => 2031-02-15
    /// java TemporalUnit: <R extends Temporal> R addTo(R, long)
    Method addTo(_cx, this: Unit, temporal: &Temporal, amount: i64): Pure { temporal.plus(amount, this)? }

    /// Its length, which from days on is an estimate.
    /// ChronoUnit.HALF_DAYS.getDuration() => PT12H
    /// java TemporalUnit: Duration getDuration()
    Method getDuration(_cx, this: Unit): Pure { Duration::new(this.nanos())? }

    /// Whether its length may vary.
    /// ChronoUnit.DAYS.isDurationEstimated() => true
    /// java TemporalUnit: boolean isDurationEstimated()
    Method isDurationEstimated(_cx, this: Unit): Pure { this >= Unit::Days }

    /// Whether it is a unit of the calendar.
    /// ChronoUnit.DAYS.isDateBased() => true
    /// java TemporalUnit: boolean isDateBased()
    Method isDateBased(_cx, this: Unit): Pure { (Unit::Days..Unit::Forever).contains(&this) }

    /// Whether it is shorter than a day.
    /// ChronoUnit.HOURS.isTimeBased() => true
    /// java TemporalUnit: boolean isTimeBased()
    Method isTimeBased(_cx, this: Unit): Pure { this < Unit::Days }

    /// Whether a temporal can be moved by it.
    /// ChronoUnit.HOURS.isSupportedBy(LocalDate.EPOCH) => false
    /// java TemporalUnit: boolean isSupportedBy(Temporal)
    Method isSupportedBy(_cx, this: Unit, temporal: &Temporal): Pure { temporal.moves_by(this) }
}
