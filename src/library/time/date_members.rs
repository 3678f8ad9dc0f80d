//! The members that read and move a date.

use super::LocalDate;
use super::civil::is_leap;
use super::enums::{Month, Weekday};
use super::field::Field;
use super::period::Period;
use super::temporal::{ANY_YEAR, Kind, Temporal};
use super::unit::Unit;
use crate::library::declare::members;
use crate::library::streams::Stream;
use crate::pipeline::{self, Feed, Flags, Source};
use crate::value::{Ctx, Error, Result, Value};

members! {
    pub static YEAR;

    /// The year.
    /// LocalDate.of(2031, 3, 9).getYear() => 2031
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime, YearMonth: int getYear()
    Method getYear(_cx, this: &Temporal): Pure { this.get(Field::Year)? }

    /// The same in another year.
    /// LocalDate.of(2031, 3, 9).withYear(2000) => 2000-03-09
    /// java LocalDate: LocalDate withYear(int)
    /// java LocalDateTime: LocalDateTime withYear(int)
    /// java ZonedDateTime: ZonedDateTime withYear(int)
    /// java OffsetDateTime: OffsetDateTime withYear(int)
    /// java YearMonth: YearMonth withYear(int)
    Method withYear(_cx, this: &Temporal, year: i64): Pure { this.with(Field::Year, year)? }
}

members! {
    pub static PLUS_YEARS;

    /// Later by so many years. A day that the month lacks becomes its last.
    /// LocalDate.of(2031, 3, 9).plusYears(1) => 2032-03-09
    /// java LocalDate: LocalDate plusYears(long)
    /// java LocalDateTime: LocalDateTime plusYears(long)
    /// java ZonedDateTime: ZonedDateTime plusYears(long)
    /// java OffsetDateTime: OffsetDateTime plusYears(long)
    /// java Year: Year plusYears(long)
    /// java YearMonth: YearMonth plusYears(long)
    Method plusYears(_cx, this: &Temporal, years: i64): Pure { this.plus(years, Unit::Years)? }

    /// Earlier by so many years.
    /// LocalDate.of(2031, 3, 9).minusYears(1) => 2030-03-09
    /// java LocalDate: LocalDate minusYears(long)
    /// java LocalDateTime: LocalDateTime minusYears(long)
    /// java ZonedDateTime: ZonedDateTime minusYears(long)
    /// java OffsetDateTime: OffsetDateTime minusYears(long)
    /// java Year: Year minusYears(long)
    /// java YearMonth: YearMonth minusYears(long)
    Method minusYears(_cx, this: &Temporal, years: i64): Pure { this.plus(-i128::from(years), Unit::Years)? }
}

members! {
    pub static MONTH;

    /// The month.
    /// LocalDate.of(2031, 3, 9).getMonth() => MARCH
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime, YearMonth, MonthDay: Month getMonth()
    Method getMonth(_cx, this: &Temporal): Pure { Month(this.get(Field::MonthOfYear)?) }

    /// The number of the month, from 1.
    /// LocalDate.of(2031, 3, 9).getMonthValue() => 3
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime, YearMonth, MonthDay: int getMonthValue()
    Method getMonthValue(_cx, this: &Temporal): Pure { this.get(Field::MonthOfYear)? }

    /// The same in another month.
    /// LocalDate.of(2031, 3, 9).withMonth(12) => 2031-12-09
    /// java LocalDate: LocalDate withMonth(int)
    /// java LocalDateTime: LocalDateTime withMonth(int)
    /// java ZonedDateTime: ZonedDateTime withMonth(int)
    /// java OffsetDateTime: OffsetDateTime withMonth(int)
    /// java YearMonth: YearMonth withMonth(int)
    /// java MonthDay: MonthDay withMonth(int)
    Method withMonth(_cx, this: &Temporal, month: i64): Pure { this.with(Field::MonthOfYear, month)? }
}

members! {
    pub static PLUS_MONTHS;

    /// Later by so many months. A day that the month lacks becomes its last.
    /// LocalDate.of(2031, 3, 9).plusMonths(1) => 2031-04-09
    /// java LocalDate: LocalDate plusMonths(long)
    /// java LocalDateTime: LocalDateTime plusMonths(long)
    /// java ZonedDateTime: ZonedDateTime plusMonths(long)
    /// java OffsetDateTime: OffsetDateTime plusMonths(long)
    /// java YearMonth: YearMonth plusMonths(long)
    Method plusMonths(_cx, this: &Temporal, months: i64): Pure { this.plus(months, Unit::Months)? }

    /// Earlier by so many months.
    /// LocalDate.of(2031, 3, 9).minusMonths(1) => 2031-02-09
    /// java LocalDate: LocalDate minusMonths(long)
    /// java LocalDateTime: LocalDateTime minusMonths(long)
    /// java ZonedDateTime: ZonedDateTime minusMonths(long)
    /// java OffsetDateTime: OffsetDateTime minusMonths(long)
    /// java YearMonth: YearMonth minusMonths(long)
    Method minusMonths(_cx, this: &Temporal, months: i64): Pure { this.plus(-i128::from(months), Unit::Months)? }
}

members! {
    pub static DAY_OF_MONTH;

    /// The day of the month.
    /// LocalDate.of(2031, 3, 9).getDayOfMonth() => 9
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime, MonthDay: int getDayOfMonth()
    Method getDayOfMonth(_cx, this: &Temporal): Pure { this.get(Field::DayOfMonth)? }

    /// The same on another day of its month.
    /// LocalDate.of(2031, 3, 9).withDayOfMonth(1) => 2031-03-01
    /// java LocalDate: LocalDate withDayOfMonth(int)
    /// java LocalDateTime: LocalDateTime withDayOfMonth(int)
    /// java ZonedDateTime: ZonedDateTime withDayOfMonth(int)
    /// java OffsetDateTime: OffsetDateTime withDayOfMonth(int)
    /// java MonthDay: MonthDay withDayOfMonth(int)
    Method withDayOfMonth(_cx, this: &Temporal, day: i64): Pure { this.with(Field::DayOfMonth, day)? }
}

members! {
    pub static DAY;

    /// The day of the week.
    /// LocalDate.of(2031, 3, 9).getDayOfWeek() => SUNDAY
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime: DayOfWeek getDayOfWeek()
    Method getDayOfWeek(_cx, this: &Temporal): Pure { Weekday(this.get(Field::DayOfWeek)?) }

    /// The day of the year, from 1.
    /// LocalDate.of(2031, 3, 9).getDayOfYear() => 68
    /// java LocalDate, LocalDateTime, ZonedDateTime, OffsetDateTime: int getDayOfYear()
    Method getDayOfYear(_cx, this: &Temporal): Pure { this.get(Field::DayOfYear)? }

    /// The same on another day of its year.
    /// LocalDate.of(2031, 3, 9).withDayOfYear(32) => 2031-02-01
    /// java LocalDate: LocalDate withDayOfYear(int)
    /// java LocalDateTime: LocalDateTime withDayOfYear(int)
    /// java ZonedDateTime: ZonedDateTime withDayOfYear(int)
    /// java OffsetDateTime: OffsetDateTime withDayOfYear(int)
    Method withDayOfYear(_cx, this: &Temporal, day: i64): Pure { this.with(Field::DayOfYear, day)? }
}

members! {
    pub static PLUS_DAYS;

    /// Later by so many days.
    /// LocalDate.of(2031, 3, 9).plusDays(1) => 2031-03-10
    /// java LocalDate: LocalDate plusDays(long)
    /// java LocalDateTime: LocalDateTime plusDays(long)
    /// java ZonedDateTime: ZonedDateTime plusDays(long)
    /// java OffsetDateTime: OffsetDateTime plusDays(long)
    Method plusDays(_cx, this: &Temporal, days: i64): Pure { this.plus(days, Unit::Days)? }

    /// Earlier by so many days.
    /// LocalDate.of(2031, 3, 9).minusDays(1) => 2031-03-08
    /// java LocalDate: LocalDate minusDays(long)
    /// java LocalDateTime: LocalDateTime minusDays(long)
    /// java ZonedDateTime: ZonedDateTime minusDays(long)
    /// java OffsetDateTime: OffsetDateTime minusDays(long)
    Method minusDays(_cx, this: &Temporal, days: i64): Pure { this.plus(-i128::from(days), Unit::Days)? }

    /// Later by so many weeks.
    /// LocalDate.of(2031, 3, 9).plusWeeks(1) => 2031-03-16
    /// java LocalDate: LocalDate plusWeeks(long)
    /// java LocalDateTime: LocalDateTime plusWeeks(long)
    /// java ZonedDateTime: ZonedDateTime plusWeeks(long)
    /// java OffsetDateTime: OffsetDateTime plusWeeks(long)
    Method plusWeeks(_cx, this: &Temporal, weeks: i64): Pure { this.plus(weeks, Unit::Weeks)? }

    /// Earlier by so many weeks.
    /// LocalDate.of(2031, 3, 9).minusWeeks(1) => 2031-03-02
    /// java LocalDate: LocalDate minusWeeks(long)
    /// java LocalDateTime: LocalDateTime minusWeeks(long)
    /// java ZonedDateTime: ZonedDateTime minusWeeks(long)
    /// java OffsetDateTime: OffsetDateTime minusWeeks(long)
    Method minusWeeks(_cx, this: &Temporal, weeks: i64): Pure { this.plus(-i128::from(weeks), Unit::Weeks)? }
}

members! {
    pub static LENGTHS;

    /// Whether its year has a February 29.
    /// LocalDate.of(2032, 1, 1).isLeapYear() => true
    /// java LocalDate, YearMonth: boolean isLeapYear()
    /// java ChronoLocalDate: boolean isLeapYear()
    Method isLeapYear(_cx, this: &Temporal): Pure { is_leap(this.local.date.year()) }

    /// How many days its month has.
    /// YearMonth.of(2031, 2).lengthOfMonth() => 28
    /// java LocalDate, YearMonth: int lengthOfMonth()
    /// java ChronoLocalDate: int lengthOfMonth()
    Method lengthOfMonth(_cx, this: &Temporal): Pure { this.local.date.month_length() }

    /// How many days its year has.
    /// LocalDate.of(2032, 1, 1).lengthOfYear() => 366
    /// java LocalDate, YearMonth: int lengthOfYear()
    /// java ChronoLocalDate: int lengthOfYear()
    Method lengthOfYear(_cx, this: &Temporal): Pure { this.local.date.year_length() }
}

/// The dates that are whole steps from a start. Each is counted from there, so a 31st comes back after February.
struct Dates {
    start: LocalDate,
    step: Period,
    indexes: std::ops::Range<i64>,
}

impl Dates {
    fn stream(cx: &Ctx, start: LocalDate, end: LocalDate, step: Period) -> Result<Stream> {
        let (months, days, span) = (step.total_months(), i64::from(step.days), end.epoch_day() - start.epoch_day());
        let direction = (months.signum() + days.signum()).signum();
        let fault = match direction {
            0 if days == 0 => Some("step is zero".to_owned()),
            0 => Some("period months and days are of opposite sign".to_owned()),
            _ if span * direction < 0 => Some(format!("{end} {} {start}", if direction < 0 { '>' } else { '<' })),
            _ => None,
        };
        if let Some(fault) = fault {
            return Err(Error::new("IllegalArgumentException", fault));
        }
        let mut dates = Dates { start, step, indexes: 0..0 };
        let mean_step = months as f64 * 30.436_875 + days as f64;
        let mut count = ((span as f64 / mean_step) as i64 - 2).max(0);
        while dates.at(count).is_ok_and(|date| end.cmp(&date) as i64 == direction) {
            count += 1;
        }
        dates.indexes.end = count;
        Ok(Stream::new(cx, "datesUntil", pipeline::Kind::Object, Source::feed(dates), Flags::LISTED))
    }

    fn at(&self, index: i64) -> Result<LocalDate> {
        let times = |amount: i64| i128::from(amount) * i128::from(index);
        self.start.plus_months(times(self.step.total_months()))?.plus_days(times(self.step.days.into()))
    }
}

impl Feed for Dates {
    fn next(&mut self, _: &mut Ctx) -> Result<Option<Value>> {
        self.indexes.next().map(|index| self.at(index).map(Value::from)).transpose()
    }

    fn size(&mut self, _: &mut Ctx) -> Result<Option<u64>> {
        Ok(Some(self.indexes.end.abs_diff(self.indexes.start)))
    }
}

members! {
    pub static RANGES;

    /// The whole years, months and days from it to another date.
    /// LocalDate.of(2031, 3, 9).until(LocalDate.of(2032, 5, 10)) => P1Y2M1D
    /// java LocalDate: Period until(ChronoLocalDate)
    Method until(_cx, this: LocalDate, end: LocalDate): Pure { Period::between(this, end)? }

    /// A stream of the dates from it up to but not including another, a day or a `Period` apart.
    /// LocalDate.of(2031, 2, 27).datesUntil(LocalDate.of(2031, 3, 2)).toList() => [2031-02-27, 2031-02-28, 2031-03-01]
    /// java LocalDate: Stream<LocalDate> datesUntil(LocalDate)
    /// java LocalDate: Stream<LocalDate> datesUntil(LocalDate, Period)
    Method datesUntil(cx, this: LocalDate, end: LocalDate, step: Option<&Period>): Pure {
        Dates::stream(cx, this, end, step.copied().unwrap_or(Period { days: 1, ..Period::default() }))?
    }
}

members! {
    pub static YEAR_ALONE;

    /// The least year.
    /// Year.MIN_VALUE => -999999999
    /// java Year: int MIN_VALUE
    Constant MIN_VALUE(_cx): Pure { LocalDate::MIN.year() }

    /// The greatest year.
    /// Year.MAX_VALUE => 999999999
    /// java Year: int MAX_VALUE
    Constant MAX_VALUE(_cx): Pure { LocalDate::MAX.year() }

    /// The year with a number.
    /// Year.of(2031) => 2031
    /// java Year: Year of(int)
    Static of(_cx, year: i64): Pure { Temporal::plain(Kind::Year, LocalDate::new(year, 1, 1)?.into()) }

    /// Whether the year with a number has a February 29.
    /// Year.isLeap(2100) => false
    /// java Year: boolean isLeap(long)
    Static isLeap(_cx, year: i64): Pure { is_leap(year) }

    /// Whether it has a February 29.
    /// Year.of(2032).isLeap() => true
    /// java Year: boolean isLeap()
    Method isLeap(_cx, this: &Temporal): Pure { is_leap(this.local.date.year()) }

    /// Its number.
    /// Year.of(2031).getValue() => 2031
    /// java Year: int getValue()
    Method getValue(_cx, this: &Temporal): Pure { this.local.date.year() }

    /// How many days it has.
    /// Year.of(2031).length() => 365
    /// java Year: int length()
    Method length(_cx, this: &Temporal): Pure { this.local.date.year_length() }

    /// The date of one of its days, from 1.
    /// Year.of(2031).atDay(32) => 2031-02-01
    /// java Year: LocalDate atDay(int)
    Method atDay(_cx, this: &Temporal, day: i64): Pure { LocalDate::of_year_day(this.local.date.year(), day)? }

    /// One of its months, given as a number or a `Month`.
    /// Year.of(2031).atMonth(3) => 2031-03
    /// java Year: YearMonth atMonth(Month)
    /// java Year: YearMonth atMonth(int)
    Method atMonth(cx, this: &Temporal, month: &Value): Pure {
        Temporal::plain(Kind::YearMonth, LocalDate::new(this.local.date.year(), Month::number_of(cx, month)?, 1)?.into())
    }

    /// The date of a `MonthDay` in it.
    /// Year.of(2031).atMonthDay(MonthDay.of(2, 29)) => 2031-02-28
    /// java Year: LocalDate atMonthDay(MonthDay)
    Method atMonthDay(_cx, this: &Temporal, day: &Temporal): Pure {
        LocalDate::clamped(this.local.date.year(), day.get(Field::MonthOfYear)?, day.get(Field::DayOfMonth)?)?
    }
}

members! {
    pub static YEAR_AND_MONTH;

    /// A month of a year, given as a number or a `Month`.
    /// YearMonth.of(2031, Month.MARCH) => 2031-03
    /// java YearMonth: YearMonth of(int, Month)
    /// java YearMonth: YearMonth of(int, int)
    Static of(cx, year: i64, month: &Value): Pure {
        Temporal::plain(Kind::YearMonth, LocalDate::new(year, Month::number_of(cx, month)?, 1)?.into())
    }

    /// The date of one of its days.
    /// YearMonth.of(2031, 3).atDay(9) => 2031-03-09
    /// java YearMonth: LocalDate atDay(int)
    Method atDay(_cx, this: &Temporal, day: i64): Pure { LocalDate::new(this.local.date.year(), this.local.date.month(), day)? }

    /// The date of its last day.
    /// YearMonth.of(2031, 2).atEndOfMonth() => 2031-02-28
    /// java YearMonth: LocalDate atEndOfMonth()
    Method atEndOfMonth(_cx, this: &Temporal): Pure { LocalDate::clamped(this.local.date.year(), this.local.date.month(), 31)? }

    /// Whether it has such a day.
    /// YearMonth.of(2031, 2).isValidDay(29) => false
    /// java YearMonth: boolean isValidDay(int)
    Method isValidDay(_cx, this: &Temporal, day: i64): Pure { (1..=this.local.date.month_length()).contains(&day) }
}

members! {
    pub static MONTH_AND_DAY;

    /// A day of a month, which is given as a number or a `Month`.
    /// MonthDay.of(3, 9) => --03-09
    /// java MonthDay: MonthDay of(Month, int)
    /// java MonthDay: MonthDay of(int, int)
    Static of(cx, month: &Value, day: i64): Pure {
        let date = LocalDate::clamped(ANY_YEAR, Month::number_of(cx, month)?, day)?;
        if date.day() != day {
            let month = cx.show(&Month(date.month()).into())?;
            return Err(super::invalid(format!("Illegal value for DayOfMonth field, value {day} is not valid for month {month}")));
        }
        Temporal::plain(Kind::MonthDay, date.into())
    }

    /// Its date in a year. February 29 may become the 28th.
    /// MonthDay.of(2, 29).atYear(2031) => 2031-02-28
    /// java MonthDay: LocalDate atYear(int)
    Method atYear(_cx, this: &Temporal, year: i64): Pure { LocalDate::clamped(year, this.local.date.month(), this.local.date.day())? }

    /// Whether a year has this day.
    /// MonthDay.of(2, 29).isValidYear(2031) => false
    /// java MonthDay: boolean isValidYear(int)
    Method isValidYear(_cx, this: &Temporal, year: i64): Pure { LocalDate::new(year, this.local.date.month(), this.local.date.day()).is_ok() }
}
