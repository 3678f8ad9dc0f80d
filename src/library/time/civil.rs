//! Dates, times of day and instants as plain Rust values. Each converts to a [`Value`], and back with `of_value`.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::enums::MONTH_NAMES;
use super::field::Field;
use super::temporal::{Kind, Temporal};
use super::{DAY, HOUR, MINUTE, SECOND, invalid, to_long};
use crate::value::{Result, Value};

/// The calendar repeats after 400 years. That lets `jiff`, whose years end at 9999, serve for all of Java's.
const CYCLE_YEARS: i64 = 400;
pub(super) const CYCLE_DAYS: i64 = 146_097;
const JIFF_EPOCH: Date = Date::constant(1970, 1, 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalDate {
    year: i32,
    month: u8,
    day: u8,
}

/// Nanoseconds since midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalTime(i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalDateTime {
    pub date: LocalDate,
    pub time: LocalTime,
}

/// A moment, kept as its date and time in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instant(pub(super) LocalDateTime);

pub(super) fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

pub(super) fn month_length(month: i64, is_leap: bool) -> i64 {
    match month {
        2 => 28 + i64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl LocalDate {
    pub const EPOCH: LocalDate = LocalDate { year: 1970, month: 1, day: 1 };
    pub const MIN: LocalDate = LocalDate { year: -999_999_999, month: 1, day: 1 };
    pub const MAX: LocalDate = LocalDate { year: 999_999_999, month: 12, day: 31 };

    /// `LocalDate.of`. A day that does not exist gives a `DateTimeException`.
    pub fn new(year: i64, month: i64, day: i64) -> Result<LocalDate> {
        let date = LocalDate::clamped(year, month, day)?;
        match (month, day) {
            _ if date.day() == day => Ok(date),
            (2, 29) => Err(invalid(format!("Invalid date 'February 29' as '{year}' is not a leap year"))),
            _ => Err(invalid(format!("Invalid date '{} {day}'", MONTH_NAMES[month as usize - 1].to_uppercase()))),
        }
    }

    /// A day past the end of its month becomes the last one.
    pub(super) fn clamped(year: i64, month: i64, day: i64) -> Result<LocalDate> {
        let (year, month) = (Field::Year.check(year)?, Field::MonthOfYear.check(month)?);
        let day = Field::DayOfMonth.check(day)?.min(month_length(month, is_leap(year)));
        Ok(LocalDate { year: year as i32, month: month as u8, day: day as u8 })
    }

    pub fn of_epoch_day(day: i64) -> Result<LocalDate> {
        Field::EpochDay.check(day).map(LocalDate::at)
    }

    /// For a day whose year fits 32 bits.
    pub(super) fn at(epoch_day: i64) -> LocalDate {
        let within = SignedDuration::from_hours(24 * epoch_day.rem_euclid(CYCLE_DAYS));
        let date = JIFF_EPOCH.checked_add(within).unwrap_or(JIFF_EPOCH);
        let year = i64::from(date.year()) + epoch_day.div_euclid(CYCLE_DAYS) * CYCLE_YEARS;
        LocalDate { year: year as i32, month: date.month() as u8, day: date.day() as u8 }
    }

    pub(super) fn of_year_day(year: i64, day: i64) -> Result<LocalDate> {
        let first = LocalDate::new(year, 1, 1)?;
        if Field::DayOfYear.check(day)? > first.year_length() {
            return Err(invalid(format!("Invalid date 'DayOfYear 366' as '{year}' is not a leap year")));
        }
        first.plus_days(day - 1)
    }

    pub fn year(self) -> i64 {
        self.year.into()
    }

    /// From 1.
    pub fn month(self) -> i64 {
        self.month.into()
    }

    /// The day of the month, from 1.
    pub fn day(self) -> i64 {
        self.day.into()
    }

    /// Days since the start of 1970.
    pub fn epoch_day(self) -> i64 {
        let year = self.year().rem_euclid(CYCLE_YEARS) as i16;
        let within = Date::new(year, self.month as i8, self.day as i8).unwrap_or(JIFF_EPOCH);
        within.duration_since(JIFF_EPOCH).as_hours() / 24 + self.year().div_euclid(CYCLE_YEARS) * CYCLE_DAYS
    }

    /// From 1 for Monday.
    pub(super) fn weekday(self) -> i64 {
        (self.epoch_day() + 3).rem_euclid(7) + 1
    }

    pub(super) fn day_of_year(self) -> i64 {
        (1..self.month()).map(|month| month_length(month, is_leap(self.year()))).sum::<i64>() + self.day()
    }

    /// Months since the start of the year 0.
    pub(super) fn proleptic_month(self) -> i64 {
        self.year() * 12 + self.month() - 1
    }

    pub(super) fn month_length(self) -> i64 {
        month_length(self.month(), is_leap(self.year()))
    }

    pub(super) fn year_length(self) -> i64 {
        365 + i64::from(is_leap(self.year()))
    }

    pub(super) fn plus_days(self, days: impl Into<i128>) -> Result<LocalDate> {
        LocalDate::of_epoch_day(to_long(i128::from(self.epoch_day()) + days.into())?)
    }

    pub(super) fn plus_months(self, months: impl Into<i128>) -> Result<LocalDate> {
        let month = i128::from(self.proleptic_month()) + months.into();
        LocalDate::clamped(to_long(month.div_euclid(12))?, month.rem_euclid(12) as i64 + 1, self.day())
    }

    /// The year that its week belongs to, and the number of that week. A week starts on `first_weekday`, and belongs
    /// to the year in which it has `least_days` or more.
    pub(super) fn week(self, first_weekday: i64, least_days: i64) -> (i64, i64) {
        let deciding =
            LocalDate::at(self.epoch_day() - (self.weekday() - first_weekday).rem_euclid(7) + 7 - least_days);
        (deciding.year(), (deciding.day_of_year() - 1) / 7 + 1)
    }
}

impl LocalTime {
    pub const MIDNIGHT: LocalTime = LocalTime(0);
    pub const NOON: LocalTime = LocalTime(DAY / 2);
    pub const MAX: LocalTime = LocalTime(DAY - 1);

    /// `LocalTime.of`. A part that is out of range gives a `DateTimeException`.
    pub fn new(hour: i64, minute: i64, second: i64, nano: i64) -> Result<LocalTime> {
        let minutes = Field::HourOfDay.check(hour)? * 60 + Field::MinuteOfHour.check(minute)?;
        Ok(LocalTime(
            minutes * MINUTE + Field::SecondOfMinute.check(second)? * SECOND + Field::NanoOfSecond.check(nano)?,
        ))
    }

    /// So many nanoseconds after a midnight, round the clock.
    pub(super) fn wrapping(nanos: impl Into<i128>) -> LocalTime {
        LocalTime(nanos.into().rem_euclid(DAY.into()) as i64)
    }

    pub fn nano_of_day(self) -> i64 {
        self.0
    }

    pub fn hour(self) -> i64 {
        self.0 / HOUR
    }

    pub fn minute(self) -> i64 {
        self.0 / MINUTE % 60
    }

    pub fn second(self) -> i64 {
        self.0 / SECOND % 60
    }

    pub fn nano(self) -> i64 {
        self.0 % SECOND
    }

    /// The fraction of a second with its point, in groups of three digits. It is empty for zero.
    pub(super) fn fraction(self) -> String {
        format!(".{:09}", self.nano()).trim_end_matches("000").trim_end_matches('.').to_owned()
    }
}

impl LocalDateTime {
    pub fn new(date: LocalDate, time: LocalTime) -> LocalDateTime {
        LocalDateTime { date, time }
    }

    /// Nanoseconds since the start of 1970, on the same clock.
    pub(super) fn nanos(self) -> i128 {
        i128::from(self.date.epoch_day()) * i128::from(DAY) + i128::from(self.time.0)
    }

    pub(super) fn of_nanos(nanos: i128) -> Result<LocalDateTime> {
        let date = LocalDate::of_epoch_day(to_long(nanos.div_euclid(DAY.into()))?)?;
        Ok(LocalDateTime { date, time: LocalTime::wrapping(nanos) })
    }
}

impl Instant {
    pub const EPOCH: Instant = Instant(LocalDateTime { date: LocalDate::EPOCH, time: LocalTime::MIDNIGHT });
    pub const MIN: Instant = Instant(LocalDateTime {
        date: LocalDate { year: -1_000_000_000, ..LocalDate::MIN },
        time: LocalTime::MIDNIGHT,
    });
    pub const MAX: Instant =
        Instant(LocalDateTime { date: LocalDate { year: 1_000_000_000, ..LocalDate::MAX }, time: LocalTime::MAX });

    /// `Instant.ofEpochSecond`. The nanoseconds may be negative, or more than a second.
    pub fn new(epoch_second: i64, nanos: i64) -> Result<Instant> {
        Instant::of_epoch_nanos(i128::from(epoch_second) * i128::from(SECOND) + i128::from(nanos))
    }

    pub fn of_epoch_nanos(nanos: i128) -> Result<Instant> {
        if !(-31_557_014_167_219_200..=31_556_889_864_403_199).contains(&to_long(nanos.div_euclid(SECOND.into()))?) {
            return Err(invalid("Instant exceeds minimum or maximum instant"));
        }
        Ok(Instant(LocalDateTime::new(LocalDate::at(nanos.div_euclid(DAY.into()) as i64), LocalTime::wrapping(nanos))))
    }

    pub fn epoch_nanos(self) -> i128 {
        self.0.nanos()
    }

    pub fn epoch_second(self) -> i64 {
        self.epoch_nanos().div_euclid(SECOND.into()) as i64
    }

    /// The nanoseconds after [`Instant::epoch_second`].
    pub fn nano(self) -> i64 {
        self.0.time.nano()
    }
}

pub(super) struct PaddedYear(pub i64);

impl fmt::Display for PaddedYear {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{:04}", if self.0 < 0 { "-" } else { "" }, self.0.abs())
    }
}

impl fmt::Display for LocalDate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plus = if self.year > 9999 { "+" } else { "" };
        write!(out, "{plus}{}-{:02}-{:02}", PaddedYear(self.year()), self.month, self.day)
    }
}

impl fmt::Display for LocalTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:02}:{:02}", self.hour(), self.minute())?;
        if self.0 % MINUTE == 0 { Ok(()) } else { write!(out, ":{:02}{}", self.second(), self.fraction()) }
    }
}

impl fmt::Display for LocalDateTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}T{}", self.date, self.time)
    }
}

impl fmt::Display for Instant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}Z", self.0, if self.0.time.0 % MINUTE == 0 { ":00" } else { "" })
    }
}

/// Each row gives a type, its kind, how to see it as a date and a time, and the way back.
macro_rules! conversions {
    ($($type:ident $kind:ident |$plain:ident| $parts:expr, |$local:ident| $back:expr;)*) => {$(
        impl $type {
            /// What a script's value holds, if it is of this class.
            pub fn of_value(value: &Value) -> Option<$type> {
                let $local = value.native::<Temporal>().filter(|temporal| temporal.kind == Kind::$kind)?.local;
                Some($back)
            }
        }

        impl From<$type> for Temporal {
            fn from($plain: $type) -> Temporal {
                Temporal::plain(Kind::$kind, $parts)
            }
        }

        impl From<$type> for Value {
            fn from(plain: $type) -> Value {
                Temporal::from(plain).into()
            }
        }

        impl crate::library::declare::Argument<'_> for $type {
            fn from_value(_: &mut crate::value::Ctx, value: &Value) -> Result<Self> {
                $type::of_value(value).ok_or_else(|| crate::value::Error::wrong_type(stringify!($type), value))
            }
        }
    )*};
}

conversions! {
    LocalDate Date |date| LocalDateTime::new(date, LocalTime::MIDNIGHT), |local| local.date;
    LocalTime Time |time| LocalDateTime::new(LocalDate::EPOCH, time), |local| local.time;
    LocalDateTime DateTime |both| both, |local| local;
    Instant Instant |instant| instant.0, |local| Instant(local);
}
