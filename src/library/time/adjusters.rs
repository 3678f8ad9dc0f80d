//! `TemporalAdjusters`. An adjuster is a function, which `with` calls.

use super::LocalDate;
use super::enums::Weekday;
use super::field::Field;
use super::temporal::{Kind, Temporal};
use super::unit::Unit;
use crate::library::declare::{Argument, members};
use crate::value::{Callable, Function, NativeClass, Result};

pub static TEMPORAL_ADJUSTERS: NativeClass = NativeClass::new(
    "java.time.temporal.TemporalAdjusters",
    "Common ways to move a date, for `with`.",
    &[],
    &[MEMBERS],
)
.declared_as("final class TemporalAdjusters");

fn adjuster(adjust: impl Fn(&Temporal) -> Result<Temporal> + Send + Sync + 'static) -> Function {
    Function::native(1, move |cx, args| Ok(adjust(Argument::from_value(cx, &args[0])?)?.into()))
}

/// The nearest such day in a direction of 1 or -1, at least so many days away.
fn nearest(from: &Temporal, day: Weekday, direction: i64, least: i64) -> Result<Temporal> {
    let distance = (direction * (day.0 - from.get(Field::DayOfWeek)?) - least).rem_euclid(7) + least;
    from.plus(direction * distance, Unit::Days)
}

fn last_of_month(from: &Temporal) -> Result<Temporal> {
    from.with(Field::DayOfMonth, from.local.date.month_length())
}

fn in_month(ordinal: i64, day: Weekday) -> Function {
    adjuster(move |from| match i128::from(ordinal) {
        ordinal @ 0.. => nearest(&from.with(Field::DayOfMonth, 1)?, day, 1, 0)?.plus(ordinal - 1, Unit::Weeks),
        ordinal => nearest(&last_of_month(from)?, day, -1, 0)?.plus(ordinal + 1, Unit::Weeks),
    })
}

members! {
    static MEMBERS;

    /// Moves to the first day of the month.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.firstDayOfMonth()) => 2031-03-01
    /// java TemporalAdjusters: TemporalAdjuster firstDayOfMonth()
    Static firstDayOfMonth(_cx): Pure { adjuster(|from| from.with(Field::DayOfMonth, 1)) }

    /// Moves to the last day of the month.
    /// LocalDate.of(2031, 2, 9).with(TemporalAdjusters.lastDayOfMonth()) => 2031-02-28
    /// java TemporalAdjusters: TemporalAdjuster lastDayOfMonth()
    Static lastDayOfMonth(_cx): Pure { adjuster(last_of_month) }

    /// Moves to the first day of the next month.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.firstDayOfNextMonth()) => 2031-04-01
    /// java TemporalAdjusters: TemporalAdjuster firstDayOfNextMonth()
    Static firstDayOfNextMonth(_cx): Pure { adjuster(|from| from.with(Field::DayOfMonth, 1)?.plus(1, Unit::Months)) }

    /// Moves to the first day of the year.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.firstDayOfYear()) => 2031-01-01
    /// java TemporalAdjusters: TemporalAdjuster firstDayOfYear()
    Static firstDayOfYear(_cx): Pure { adjuster(|from| from.with(Field::DayOfYear, 1)) }

    /// Moves to the last day of the year.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.lastDayOfYear()) => 2031-12-31
    /// java TemporalAdjusters: TemporalAdjuster lastDayOfYear()
    Static lastDayOfYear(_cx): Pure { adjuster(|from| from.with(Field::DayOfYear, from.local.date.year_length())) }

    /// Moves to the first day of the next year.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.firstDayOfNextYear()) => 2032-01-01
    /// java TemporalAdjusters: TemporalAdjuster firstDayOfNextYear()
    Static firstDayOfNextYear(_cx): Pure { adjuster(|from| from.with(Field::DayOfYear, 1)?.plus(1, Unit::Years)) }

    /// Moves to the first such day of the month.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.firstInMonth(DayOfWeek.MONDAY)) => 2031-03-03
    /// java TemporalAdjusters: TemporalAdjuster firstInMonth(DayOfWeek)
    Static firstInMonth(_cx, day: Weekday): Pure { in_month(1, day) }

    /// Moves to the last such day of the month.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.lastInMonth(DayOfWeek.FRIDAY)) => 2031-03-28
    /// java TemporalAdjusters: TemporalAdjuster lastInMonth(DayOfWeek)
    Static lastInMonth(_cx, day: Weekday): Pure { in_month(-1, day) }

    /// Moves to the first, second or later such day of the month. A negative ordinal counts from its end.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.dayOfWeekInMonth(2, DayOfWeek.TUESDAY)) => 2031-03-11
    /// java TemporalAdjusters: TemporalAdjuster dayOfWeekInMonth(int, DayOfWeek)
    Static dayOfWeekInMonth(_cx, ordinal: i64, day: Weekday): Pure { in_month(ordinal, day) }

    /// Moves on to the next such day.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.next(DayOfWeek.SUNDAY)) => 2031-03-16
    /// java TemporalAdjusters: TemporalAdjuster next(DayOfWeek)
    Static next(_cx, day: Weekday): Pure { adjuster(move |from| nearest(from, day, 1, 1)) }

    /// Moves on to the next such day, unless it is one.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.nextOrSame(DayOfWeek.SUNDAY)) => 2031-03-09
    /// java TemporalAdjusters: TemporalAdjuster nextOrSame(DayOfWeek)
    Static nextOrSame(_cx, day: Weekday): Pure { adjuster(move |from| nearest(from, day, 1, 0)) }

    /// Moves back to the last such day.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.previous(DayOfWeek.SUNDAY)) => 2031-03-02
    /// java TemporalAdjusters: TemporalAdjuster previous(DayOfWeek)
    Static previous(_cx, day: Weekday): Pure { adjuster(move |from| nearest(from, day, -1, 1)) }

    /// Moves back to the last such day, unless it is one.
    /// LocalDate.of(2031, 3, 9).with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY)) => 2031-03-03
    /// java TemporalAdjusters: TemporalAdjuster previousOrSame(DayOfWeek)
    Static previousOrSame(_cx, day: Weekday): Pure { adjuster(move |from| nearest(from, day, -1, 0)) }

    /// Moves the date as a function of dates says.
    /// LocalDateTime.of(2031, 3, 9, 8, 0).with(TemporalAdjusters.ofDateAdjuster(d -> d.plusDays(2))) => 2031-03-11T08:00
    /// java TemporalAdjusters: TemporalAdjuster ofDateAdjuster(UnaryOperator<LocalDate>)
    Static ofDateAdjuster(_cx, adjust: Callable): Pure {
        Function::native(1, move |cx, args| {
            let from = <&Temporal>::from_value(cx, &args[0])?;
            let date = adjust.apply(cx, &from.convert(Kind::Date)?.into())?;
            Ok(from.with_date(LocalDate::from_value(cx, &date)?)?.into())
        })
    }
}
