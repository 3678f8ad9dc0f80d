//! `Period`.

use std::fmt::Write;

use super::classes::TEMPORAL_AMOUNT;
use super::unit::Unit;
use super::{LocalDate, unsupported};
use crate::library::declare::members;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static PERIOD: NativeClass =
    NativeClass::new("java.time.Period", "Years, months and days of the calendar.", &[&TEMPORAL_AMOUNT], &[MEMBERS])
        .declared_as("final class Period implements TemporalAmount, Serializable");

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Period {
    pub years: i32,
    pub months: i32,
    pub days: i32,
}

impl Period {
    fn new(parts: [impl Into<i128>; 3]) -> Result<Period> {
        let [years, months, days] = parts
            .map(|part| i32::try_from(part.into()).map_err(|_| Error::new("ArithmeticException", "integer overflow")));
        Ok(Period { years: years?, months: months?, days: days? })
    }

    pub fn between(start: LocalDate, end: LocalDate) -> Result<Period> {
        let (mut months, mut days) = (end.proleptic_month() - start.proleptic_month(), end.day() - start.day());
        if months > 0 && days < 0 {
            months -= 1;
            days = end.epoch_day() - start.plus_months(months)?.epoch_day();
        } else if months < 0 && days > 0 {
            (months, days) = (months + 1, days - end.month_length());
        }
        Period::new([months / 12, months % 12, days])
    }

    fn parts(self) -> [i64; 3] {
        [self.years, self.months, self.days].map(i64::from)
    }

    pub fn total_months(self) -> i64 {
        i64::from(self.years) * 12 + i64::from(self.months)
    }

    fn plus(self, parts: [i64; 3], times: i64) -> Result<Period> {
        Period::new([0, 1, 2].map(|at| i128::from(self.parts()[at]) + i128::from(parts[at]) * i128::from(times)))
    }

    fn parse(text: &str) -> Option<Period> {
        let upper = text.to_ascii_uppercase();
        let amounts = upper.strip_prefix(['-', '+']).unwrap_or(&upper).strip_prefix('P').filter(|it| !it.is_empty())?;
        let [years, months, weeks, days] = read_amounts(amounts, ['Y', 'M', 'W', 'D'])?;
        let parts = [years, months, weeks.checked_mul(7)?.checked_add(days)?];
        Period::default().plus(parts, if text.starts_with('-') { -1 } else { 1 }).ok()
    }
}

/// Reads a text such as `1Y-3D`, in which each letter may follow a number, in their order.
pub fn read_amounts<const COUNT: usize>(mut text: &str, letters: [char; COUNT]) -> Option<[i64; COUNT]> {
    let mut amounts = [0; COUNT];
    for (amount, letter) in amounts.iter_mut().zip(letters) {
        if let Some((number, rest)) = text.split_once(letter) {
            (*amount, text) = (number.parse().ok()?, rest);
        }
    }
    text.is_empty().then_some(amounts)
}

impl Native for Period {
    fn class(&self) -> &'static NativeClass {
        &PERIOD
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(if *self == Period::default() { "P0D" } else { "P" });
        for (amount, letter) in self.parts().into_iter().zip(['Y', 'M', 'D']).filter(|(amount, _)| *amount != 0) {
            _ = write!(out, "{amount}{letter}");
        }
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, _: &mut Ctx) -> Result<i32> {
        Ok(self.years.wrapping_add(self.months.rotate_left(8)).wrapping_add(self.days.rotate_left(16)))
    }
}

members! {
    static MEMBERS;

    /// No time.
    /// Period.ZERO => P0D
    /// java Period: Period ZERO
    Constant ZERO(_cx): Pure { Period::default() }

    /// So many years, months and days.
    /// Period.of(1, 2, 3) => P1Y2M3D
    /// java Period: Period of(int, int, int)
    Static of(_cx, years: i64, months: i64, days: i64): Pure { Period::new([years, months, days])? }

    /// So many weeks, as days.
    /// Period.ofWeeks(2) => P14D
    /// java Period: Period ofWeeks(int)
    Static ofWeeks(_cx, weeks: i64): Pure { Period::default().plus([0, 0, 7], weeks)? }

    /// The whole years, months and days from one date to another.
    /// Period.between(LocalDate.of(1990, 5, 15), LocalDate.of(2031, 3, 9)) => P40Y9M22D
    /// java Period: Period between(LocalDate, LocalDate)
    Static between(_cx, start: LocalDate, end: LocalDate): Pure { Period::between(start, end)? }

    /// The period that a text in the form of ISO 8601 spells.
    /// Period.parse("P1Y2W").getDays() => 14
    /// java Period: Period parse(CharSequence)
    Static parse(_cx, text: &str): Pure {
        Period::parse(text).ok_or_else(|| Error::new("DateTimeParseException", "Text cannot be parsed to a Period"))?
    }

    /// So many years.
    /// Period.ofYears(2) => P2Y
    /// java Period: Period ofYears(int)
    Static ofYears(_cx, years: i64): Pure { Period::new([years, 0, 0])? }

    /// Its years, apart from its other parts.
    /// Period.of(1, 2, 3).getYears() => 1
    /// java Period: int getYears()
    Method getYears(_cx, this: &Period): Pure { this.years }

    /// The same with other years.
    /// Period.ofYears(2).withYears(5) => P5Y
    /// java Period: Period withYears(int)
    Method withYears(_cx, this: &Period, years: i64): Pure { Period::new([years, this.months.into(), this.days.into()])? }

    /// The same with more years.
    /// Period.ofYears(2).plusYears(1) => P3Y
    /// java Period: Period plusYears(long)
    Method plusYears(_cx, this: &Period, years: i64): Pure { this.plus([years, 0, 0], 1)? }

    /// The same with fewer years.
    /// Period.ofYears(2).minusYears(1) => P1Y
    /// java Period: Period minusYears(long)
    Method minusYears(_cx, this: &Period, years: i64): Pure { this.plus([years, 0, 0], -1)? }

    /// So many months.
    /// Period.ofMonths(2) => P2M
    /// java Period: Period ofMonths(int)
    Static ofMonths(_cx, months: i64): Pure { Period::new([0, months, 0])? }

    /// Its months, apart from its other parts.
    /// Period.of(1, 2, 3).getMonths() => 2
    /// java Period: int getMonths()
    Method getMonths(_cx, this: &Period): Pure { this.months }

    /// The same with other months.
    /// Period.ofMonths(2).withMonths(5) => P5M
    /// java Period: Period withMonths(int)
    Method withMonths(_cx, this: &Period, months: i64): Pure { Period::new([this.years.into(), months, this.days.into()])? }

    /// The same with more months.
    /// Period.ofMonths(2).plusMonths(1) => P3M
    /// java Period: Period plusMonths(long)
    Method plusMonths(_cx, this: &Period, months: i64): Pure { this.plus([0, months, 0], 1)? }

    /// The same with fewer months.
    /// Period.ofMonths(2).minusMonths(1) => P1M
    /// java Period: Period minusMonths(long)
    Method minusMonths(_cx, this: &Period, months: i64): Pure { this.plus([0, months, 0], -1)? }

    /// So many days.
    /// Period.ofDays(2) => P2D
    /// java Period: Period ofDays(int)
    Static ofDays(_cx, days: i64): Pure { Period::new([0, 0, days])? }

    /// Its days, apart from its other parts.
    /// Period.of(1, 2, 3).getDays() => 3
    /// java Period: int getDays()
    Method getDays(_cx, this: &Period): Pure { this.days }

    /// The same with other days.
    /// Period.ofDays(2).withDays(5) => P5D
    /// java Period: Period withDays(int)
    Method withDays(_cx, this: &Period, days: i64): Pure { Period::new([this.years.into(), this.months.into(), days])? }

    /// The same with more days.
    /// Period.ofDays(2).plusDays(1) => P3D
    /// java Period: Period plusDays(long)
    Method plusDays(_cx, this: &Period, days: i64): Pure { this.plus([0, 0, days], 1)? }

    /// The same with fewer days.
    /// Period.ofDays(2).minusDays(1) => P1D
    /// java Period: Period minusDays(long)
    Method minusDays(_cx, this: &Period, days: i64): Pure { this.plus([0, 0, days], -1)? }

    /// Its `YEARS`, `MONTHS` or `DAYS`.
    /// Period.of(1, 2, 3).get(ChronoUnit.DAYS) => 3
    /// java Period: long get(TemporalUnit)
    Method get(_cx, this: &Period, unit: Unit): Pure {
        match unit {
            Unit::Years => this.years,
            Unit::Months => this.months,
            Unit::Days => this.days,
            _ => return Err(unsupported(format!("Unsupported unit: {unit:?}"))),
        }
    }

    /// The sum, part by part.
    /// Period.ofMonths(11).plus(Period.ofMonths(2)) => P13M
    /// java Period: Period plus(TemporalAmount)
    Method plus(_cx, this: &Period, other: &Period): Pure { this.plus(other.parts(), 1)? }

    /// The difference, part by part.
    /// Period.ofYears(1).minus(Period.ofDays(2)) => P1Y-2D
    /// java Period: Period minus(TemporalAmount)
    Method minus(_cx, this: &Period, other: &Period): Pure { this.plus(other.parts(), -1)? }

    /// Each part times a factor.
    /// Period.of(1, 2, 3).multipliedBy(2) => P2Y4M6D
    /// java Period: Period multipliedBy(int)
    Method multipliedBy(_cx, this: &Period, factor: i64): Pure { Period::default().plus(this.parts(), factor)? }

    /// Each part with the other sign.
    /// Period.ofDays(2).negated() => P-2D
    /// java Period: Period negated()
    Method negated(_cx, this: &Period): Pure { Period::default().plus(this.parts(), -1)? }

    /// The same with each twelve months as a year.
    /// Period.ofMonths(13).normalized() => P1Y1M
    /// java Period: Period normalized()
    Method normalized(_cx, this: &Period): Pure {
        Period::new([this.total_months() / 12, this.total_months() % 12, this.days.into()])?
    }

    /// Its years and months, as months.
    /// Period.of(1, 2, 3).toTotalMonths() => 14
    /// java Period: long toTotalMonths()
    Method toTotalMonths(_cx, this: &Period): Pure { this.total_months() }

    /// Whether every part is zero.
    /// Period.ofDays(0).isZero() => true
    /// java Period: boolean isZero()
    Method isZero(_cx, this: &Period): Pure { *this == Period::default() }

    /// Whether any part is below zero.
    /// Period.of(1, 0, -1).isNegative() => true
    /// java Period: boolean isNegative()
    Method isNegative(_cx, this: &Period): Pure { this.parts().iter().any(|part| *part < 0) }
}
