//! `ChronoField` and `IsoFields`: reading and changing one part of a temporal.

use std::fmt::Write;

use super::classes::TEMPORAL_FIELD;
use super::temporal::{DATE, INSTANT, Kind, MONTH, MONTH_DAY, TIME, Temporal, WEEKDAY, YEAR, ZONE};
use super::zone::Offset;
use super::{HOUR, LocalDate, LocalTime, MINUTE, SECOND, invalid, unsupported};
use crate::library::declare::{Argument, members};
use crate::library::lang::{ENUM, library_enum};
use crate::value::{Ctx, Native, NativeClass, Result, Value};

pub static CHRONO_FIELD: NativeClass = NativeClass::new(
    "java.time.temporal.ChronoField",
    "A part of a date or a time, for `get` and `with`.",
    &[&ENUM, &TEMPORAL_FIELD],
    &[CONSTANTS],
)
.declared_as("enum ChronoField implements TemporalField");
pub static ISO_FIELDS: NativeClass =
    NativeClass::new("java.time.temporal.IsoFields", "Quarters and the weeks of ISO 8601.", &[], &[ISO_MEMBERS])
        .declared_as("final class IsoFields");

/// Each row gives a field as it prints, what it needs, its least and greatest value, and its name in `ChronoField`.
macro_rules! fields {
    ($($field:ident $needs:expr, $range:expr $(, $name:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Field {
            $($field),*
        }

        impl Field {
            pub const ALL: &[Field] = &[$(Field::$field),*];

            fn facts(self) -> (super::temporal::Parts, std::ops::RangeInclusive<i64>) {
                match self {
                    $(Field::$field => ($needs, $range)),*
                }
            }
        }

        library_enum! {
            static FIELDS, CONSTANTS for CHRONO_FIELD as "ChronoField", shown by |ordinal| format!("{:?}", Field::ALL[ordinal]);
            "A field.": $($($name)?)*;
        }
    };
}

fields! {
    NanoOfSecond TIME, 0..=SECOND - 1, NANO_OF_SECOND;
    NanoOfDay TIME, 0..=86_400 * SECOND - 1, NANO_OF_DAY;
    MicroOfSecond TIME, 0..=999_999, MICRO_OF_SECOND;
    MicroOfDay TIME, 0..=86_399_999_999, MICRO_OF_DAY;
    MilliOfSecond TIME, 0..=999, MILLI_OF_SECOND;
    MilliOfDay TIME, 0..=86_399_999, MILLI_OF_DAY;
    SecondOfMinute TIME, 0..=59, SECOND_OF_MINUTE;
    SecondOfDay TIME, 0..=86_399, SECOND_OF_DAY;
    MinuteOfHour TIME, 0..=59, MINUTE_OF_HOUR;
    MinuteOfDay TIME, 0..=1439, MINUTE_OF_DAY;
    HourOfAmPm TIME, 0..=11, HOUR_OF_AMPM;
    ClockHourOfAmPm TIME, 1..=12, CLOCK_HOUR_OF_AMPM;
    HourOfDay TIME, 0..=23, HOUR_OF_DAY;
    ClockHourOfDay TIME, 1..=24, CLOCK_HOUR_OF_DAY;
    AmPmOfDay TIME, 0..=1, AMPM_OF_DAY;
    DayOfWeek WEEKDAY, 1..=7, DAY_OF_WEEK;
    AlignedDayOfWeekInMonth DATE, 1..=7, ALIGNED_DAY_OF_WEEK_IN_MONTH;
    AlignedDayOfWeekInYear DATE, 1..=7, ALIGNED_DAY_OF_WEEK_IN_YEAR;
    DayOfMonth MONTH_DAY, 1..=31, DAY_OF_MONTH;
    DayOfYear DATE, 1..=366, DAY_OF_YEAR;
    EpochDay DATE, -365_243_219_162..=365_241_780_471, EPOCH_DAY;
    AlignedWeekOfMonth DATE, 1..=5, ALIGNED_WEEK_OF_MONTH;
    AlignedWeekOfYear DATE, 1..=53, ALIGNED_WEEK_OF_YEAR;
    MonthOfYear MONTH, 1..=12, MONTH_OF_YEAR;
    ProlepticMonth YEAR | MONTH, -11_999_999_988..=11_999_999_999, PROLEPTIC_MONTH;
    YearOfEra YEAR, 1..=1_000_000_000, YEAR_OF_ERA;
    Year YEAR, -999_999_999..=999_999_999, YEAR;
    Era YEAR, 0..=1, ERA;
    InstantSeconds INSTANT, -31_557_014_167_219_200..=31_556_889_864_403_199, INSTANT_SECONDS;
    OffsetSeconds ZONE, -64_800..=64_800, OFFSET_SECONDS;
    QuarterOfYear MONTH, 1..=4;
    WeekOfWeekBasedYear DATE, 1..=53;
    WeekBasedYear DATE, -999_999_999..=999_999_999;
    // Patterns count weeks as in the United States, from Sunday.
    LocalDayOfWeek WEEKDAY, 1..=7;
    LocalWeekOfMonth DATE, 0..=6;
    LocalWeek DATE, 1..=53;
    LocalWeekBasedYear DATE, -999_999_999..=999_999_999;
}

const SUNDAY: i64 = 7;

impl Field {
    pub fn check(self, value: i64) -> Result<i64> {
        let (_, range) = self.facts();
        if range.contains(&value) {
            return Ok(value);
        }
        let lesser_end = match self {
            Field::DayOfMonth => "28/",
            Field::DayOfYear => "365/",
            Field::AlignedWeekOfMonth => "4/",
            Field::YearOfEra => "999999999/",
            _ => "",
        };
        let (start, end) = range.into_inner();
        Err(invalid(format!("Invalid value for {self:?} (valid values {start} - {lesser_end}{end}): {value}")))
    }

    /// The nanoseconds that a field of the time of day counts.
    fn step(self) -> Option<i64> {
        use Field::*;
        Some(match self {
            NanoOfSecond | NanoOfDay => 1,
            MicroOfSecond | MicroOfDay => 1_000,
            MilliOfSecond | MilliOfDay => 1_000_000,
            SecondOfMinute | SecondOfDay => SECOND,
            MinuteOfHour | MinuteOfDay => MINUTE,
            HourOfAmPm | ClockHourOfAmPm | HourOfDay | ClockHourOfDay => HOUR,
            AmPmOfDay => 12 * HOUR,
            _ => return None,
        })
    }

    /// How many values a field of the time of day goes through.
    fn cycle(self) -> i64 {
        let (_, range) = self.facts();
        range.end() - range.start() + 1
    }

    pub fn fits_an_int(self) -> bool {
        i32::try_from(*self.facts().1.end()).is_ok()
    }
}

impl Temporal {
    pub(super) fn supports(&self, field: Field) -> bool {
        let is_fraction = matches!(field, Field::NanoOfSecond | Field::MicroOfSecond | Field::MilliOfSecond);
        self.has(field.facts().0) || is_fraction && self.has(INSTANT)
    }

    pub(super) fn get(&self, field: Field) -> Result<i64> {
        if !self.supports(field) {
            return Err(unsupported(format!("Unsupported field: {field:?}")));
        }
        let date = self.local.date;
        if let Some(step) = field.step() {
            let least = *field.facts().1.start();
            return Ok((self.local.time.nano_of_day() / step - least).rem_euclid(field.cycle()) + least);
        }
        Ok(match field {
            Field::DayOfWeek => date.weekday(),
            Field::AlignedDayOfWeekInMonth => (date.day() - 1) % 7 + 1,
            Field::AlignedDayOfWeekInYear => (date.day_of_year() - 1) % 7 + 1,
            Field::DayOfMonth => date.day(),
            Field::DayOfYear => date.day_of_year(),
            Field::EpochDay => date.epoch_day(),
            Field::AlignedWeekOfMonth => (date.day() - 1) / 7 + 1,
            Field::AlignedWeekOfYear => (date.day_of_year() - 1) / 7 + 1,
            Field::MonthOfYear => date.month(),
            Field::ProlepticMonth => date.proleptic_month(),
            Field::YearOfEra => date.year().max(1 - date.year()),
            Field::Era => (date.year() >= 1).into(),
            Field::InstantSeconds => self.epoch_second(),
            Field::OffsetSeconds => self.offset.seconds().into(),
            Field::QuarterOfYear => (date.month() + 2) / 3,
            Field::WeekOfWeekBasedYear => date.week(1, 4).1,
            Field::WeekBasedYear => date.week(1, 4).0,
            Field::LocalDayOfWeek => date.weekday() % 7 + 1,
            Field::LocalWeekOfMonth => (date.day() + 12 - date.weekday() % 7) / 7,
            Field::LocalWeek => date.week(SUNDAY, 1).1,
            Field::LocalWeekBasedYear => date.week(SUNDAY, 1).0,
            _ => date.year(),
        })
    }

    pub(super) fn with(&self, field: Field, value: i64) -> Result<Temporal> {
        let (date, nanos, old) = (self.local.date, self.local.time.nano_of_day(), self.get(field)?);
        let change = field.check(value)? - old;
        if let Some(step) = field.step() {
            let finer = if step < SECOND { nanos % step } else { 0 };
            return self
                .with_time(LocalTime::wrapping(nanos - finer + (value % field.cycle() - old % field.cycle()) * step));
        }
        let in_year = |year| LocalDate::clamped(year, date.month(), date.day());
        self.with_date(match field {
            Field::DayOfMonth => LocalDate::new(date.year(), date.month(), value)?,
            Field::DayOfYear => LocalDate::of_year_day(date.year(), value)?,
            Field::MonthOfYear | Field::ProlepticMonth => date.plus_months(change)?,
            Field::QuarterOfYear => date.plus_months(3 * change)?,
            Field::Year => in_year(value)?,
            Field::YearOfEra => in_year(if date.year() >= 1 { value } else { 1 - value })?,
            Field::Era => in_year(if change == 0 { date.year() } else { 1 - date.year() })?,
            Field::AlignedWeekOfMonth | Field::AlignedWeekOfYear | Field::WeekOfWeekBasedYear => {
                date.plus_days(7 * change)?
            }
            Field::WeekBasedYear => {
                let (start, weeks) = (LocalDate::new(value, 1, 4)?, LocalDate::new(value, 12, 28)?.week(1, 4).1);
                start.plus_days(7 * (date.week(1, 4).1.min(weeks) - 1) + date.weekday() - start.weekday())?
            }
            Field::InstantSeconds => {
                return Temporal::at_moment(
                    self.kind,
                    self.moment() + i128::from(change) * i128::from(SECOND),
                    &self.zone,
                );
            }
            Field::OffsetSeconds => {
                let offset = Offset::new(value)?;
                let zone = if self.kind == Kind::Offset { &offset.into() } else { &self.zone };
                return Temporal::zoned(self.kind, self.local, zone, Some(offset));
            }
            _ => date.plus_days(change)?,
        })
    }
}

/// The fields of `IsoFields`, which are not constants of `ChronoField`.
struct IsoField(Field);

impl Native for IsoField {
    fn class(&self) -> &'static NativeClass {
        &TEMPORAL_FIELD
    }

    fn identity(&self) -> usize {
        std::ptr::from_ref(&ISO_FIELDS).addr() + self.0 as usize
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        _ = write!(out, "{:?}", self.0);
        Ok(())
    }
}

impl Argument<'_> for Field {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        value.native::<IsoField>().map_or_else(|| Ok(Field::ALL[FIELDS.ordinal_of(value)?]), |field| Ok(field.0))
    }
}

members! {
    static ISO_MEMBERS;

    /// The quarter, from 1.
    /// LocalDate.of(2031, 5, 9).get(IsoFields.QUARTER_OF_YEAR) => 2
    /// java IsoFields: TemporalField QUARTER_OF_YEAR
    Constant QUARTER_OF_YEAR(_cx): Pure { IsoField(Field::QuarterOfYear) }

    /// The number of the week. The first week of a year holds its first Thursday.
    /// LocalDate.of(2031, 5, 9).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) => 19
    /// java IsoFields: TemporalField WEEK_OF_WEEK_BASED_YEAR
    Constant WEEK_OF_WEEK_BASED_YEAR(_cx): Pure { IsoField(Field::WeekOfWeekBasedYear) }

    /// The year that holds the Thursday of the week.
    /// LocalDate.of(2030, 12, 31).get(IsoFields.WEEK_BASED_YEAR) => 2031
    /// java IsoFields: TemporalField WEEK_BASED_YEAR
    Constant WEEK_BASED_YEAR(_cx): Pure { IsoField(Field::WeekBasedYear) }
}
