//! `Month`, `DayOfWeek` and `TextStyle`.

use super::civil::month_length;
use super::classes::TEMPORAL_ACCESSOR;
use super::field::Field;
use super::invalid;
use super::temporal::Temporal;
use crate::library::declare::{Argument, members};
use crate::library::lang::{ENUM, library_enum};
use crate::library::text::Locale;
use crate::value::{Ctx, NativeClass, Result, Value};

pub static MONTH: NativeClass = NativeClass::new(
    "java.time.Month",
    "A month of the year.",
    &[&ENUM, &TEMPORAL_ACCESSOR],
    &[MONTH_CONSTANTS, OF_MONTHS],
)
.declared_as("enum Month implements TemporalAccessor, TemporalAdjuster");
pub static DAY_OF_WEEK: NativeClass = NativeClass::new(
    "java.time.DayOfWeek",
    "A day of the week.",
    &[&ENUM, &TEMPORAL_ACCESSOR],
    &[DAY_CONSTANTS, OF_DAYS],
)
.declared_as("enum DayOfWeek implements TemporalAccessor, TemporalAdjuster");
pub static TEXT_STYLE: NativeClass =
    NativeClass::new("java.time.format.TextStyle", "How much of a name is written.", &[&ENUM], &[STYLE_CONSTANTS])
        .declared_as("enum TextStyle");

library_enum! {
    static MONTHS, MONTH_CONSTANTS for MONTH as "Month";
    "A month.": JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER;
}

library_enum! {
    static DAYS, DAY_CONSTANTS for DAY_OF_WEEK as "DayOfWeek";
    "A day.": MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY;
}

library_enum! {
    static STYLES, STYLE_CONSTANTS for TEXT_STYLE as "TextStyle";
    "The whole name.": FULL FULL_STANDALONE;
    "Three letters.": SHORT SHORT_STANDALONE;
    "One letter.": NARROW NARROW_STANDALONE;
}

pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const DAY_NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// From 1 for January.
#[derive(Clone, Copy)]
pub struct Month(pub i64);

/// From 1 for Monday.
#[derive(Clone, Copy)]
pub struct Weekday(pub i64);

#[derive(Clone, Copy, PartialEq)]
pub enum TextStyle {
    Full,
    Short,
    Narrow,
}

impl TextStyle {
    pub fn cut(self, name: &str) -> &str {
        match self {
            TextStyle::Full => name,
            TextStyle::Short => &name[..3],
            TextStyle::Narrow => &name[..1],
        }
    }
}

impl Month {
    /// The number of a month that is given as one, or as a constant.
    pub fn number_of(cx: &mut Ctx, value: &Value) -> Result<i64> {
        value.to_int().or_else(|_| Ok(Month::from_value(cx, value)?.0))
    }
}

impl Argument<'_> for Month {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Ok(Month(MONTHS.ordinal_of(value)? as i64 + 1))
    }
}

impl Argument<'_> for Weekday {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Ok(Weekday(DAYS.ordinal_of(value)? as i64 + 1))
    }
}

impl Argument<'_> for TextStyle {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        Ok([TextStyle::Full, TextStyle::Short, TextStyle::Narrow][STYLES.ordinal_of(value)? / 2])
    }
}

/// A number outside the year goes round it.
impl From<Month> for Value {
    fn from(month: Month) -> Value {
        MONTHS.constant((month.0 - 1).rem_euclid(12) as usize)
    }
}

/// A number outside the week goes round it.
impl From<Weekday> for Value {
    fn from(day: Weekday) -> Value {
        DAYS.constant((day.0 - 1).rem_euclid(7) as usize)
    }
}

fn checked(field: Field, number: i64) -> Result<i64> {
    field.check(number).map_err(|_| invalid(format!("Invalid value for {field:?}: {number}")))
}

members! {
    static OF_MONTHS;

    /// The month with a number from 1 to 12.
    /// Month.of(3) => MARCH
    /// java Month: Month of(int)
    Static of(_cx, number: i64): Pure { Month(checked(Field::MonthOfYear, number)?) }

    /// The month of a temporal.
    /// Month.from(LocalDate.of(2031, 3, 9)) => MARCH
    /// java Month: Month from(TemporalAccessor)
    Static from(_cx, temporal: Temporal): Pure { Month(temporal.get(Field::MonthOfYear).map_err(|_| temporal.lacks("Month"))?) }

    /// Its number, from 1.
    /// Month.MARCH.getValue() => 3
    /// java Month: int getValue()
    Method getValue(_cx, this: Month): Pure { this.0 }

    /// Its name in English.
    /// Month.MARCH.getDisplayName(TextStyle.SHORT, Locale.US) => Mar
    /// java Month: String getDisplayName(TextStyle, Locale)
    Method getDisplayName(_cx, this: Month, style: TextStyle, _locale: &Locale): Pure { style.cut(MONTH_NAMES[this.0 as usize - 1]) }

    /// A later month, round the year.
    /// Month.NOVEMBER.plus(3) => FEBRUARY
    /// java Month: Month plus(long)
    Method plus(_cx, this: Month, months: i64): Pure { Month(this.0 + months % 12) }

    /// An earlier month, round the year.
    /// Month.MARCH.minus(3) => DECEMBER
    /// java Month: Month minus(long)
    Method minus(_cx, this: Month, months: i64): Pure { Month(this.0 - months % 12) }

    /// How many days it has, in a leap year or in another.
    /// Month.FEBRUARY.length(true) => 29
    /// java Month: int length(boolean)
    Method length(_cx, this: Month, is_leap: bool): Pure { month_length(this.0, is_leap) }

    /// The fewest days that it can have.
    /// Month.FEBRUARY.minLength() => 28
    /// java Month: int minLength()
    Method minLength(_cx, this: Month): Pure { month_length(this.0, false) }

    /// The most days that it can have.
    /// Month.FEBRUARY.maxLength() => 29
    /// java Month: int maxLength()
    Method maxLength(_cx, this: Month): Pure { month_length(this.0, true) }

    /// The day of the year on which it starts, in a leap year or in another.
    /// Month.MARCH.firstDayOfYear(false) => 60
    /// java Month: int firstDayOfYear(boolean)
    Method firstDayOfYear(_cx, this: Month, is_leap: bool): Pure {
        1 + (1..this.0).map(|month| month_length(month, is_leap)).sum::<i64>()
    }

    /// The month that starts its quarter.
    /// Month.MAY.firstMonthOfQuarter() => APRIL
    /// java Month: Month firstMonthOfQuarter()
    Method firstMonthOfQuarter(_cx, this: Month): Pure { Month((this.0 - 1) / 3 * 3 + 1) }
}

members! {
    static OF_DAYS;

    /// The day with a number from 1, for Monday, to 7.
    /// DayOfWeek.of(7) => SUNDAY
    /// java DayOfWeek: DayOfWeek of(int)
    Static of(_cx, number: i64): Pure { Weekday(checked(Field::DayOfWeek, number)?) }

    /// The day of the week of a temporal.
    /// DayOfWeek.from(LocalDate.of(2031, 3, 9)) => SUNDAY
    /// java DayOfWeek: DayOfWeek from(TemporalAccessor)
    Static from(_cx, temporal: Temporal): Pure { Weekday(temporal.get(Field::DayOfWeek).map_err(|_| temporal.lacks("DayOfWeek"))?) }

    /// Its number, from 1 for Monday.
    /// DayOfWeek.FRIDAY.getValue() => 5
    /// java DayOfWeek: int getValue()
    Method getValue(_cx, this: Weekday): Pure { this.0 }

    /// Its name in English.
    /// DayOfWeek.FRIDAY.getDisplayName(TextStyle.FULL, Locale.US) => Friday
    /// java DayOfWeek: String getDisplayName(TextStyle, Locale)
    Method getDisplayName(_cx, this: Weekday, style: TextStyle, _locale: &Locale): Pure { style.cut(DAY_NAMES[this.0 as usize - 1]) }

    /// A later day, round the week.
    /// DayOfWeek.FRIDAY.plus(3) => MONDAY
    /// java DayOfWeek: DayOfWeek plus(long)
    Method plus(_cx, this: Weekday, days: i64): Pure { Weekday(this.0 + days % 7) }

    /// An earlier day, round the week.
    /// DayOfWeek.MONDAY.minus(1) => SUNDAY
    /// java DayOfWeek: DayOfWeek minus(long)
    Method minus(_cx, this: Weekday, days: i64): Pure { Weekday(this.0 - days % 7) }
}
