//! `Duration`.

use std::fmt::Write;

use super::classes::TEMPORAL_AMOUNT;
use super::period::read_amounts;
use super::temporal::Temporal;
use super::unit::Unit;
use super::{DAY, HOUR, MINUTE, SECOND, hash_long, to_long, unsupported};
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static DURATION: NativeClass = NativeClass::new(
    "java.time.Duration",
    "An exact length of time, in which a day has 24 hours.",
    &[&TEMPORAL_AMOUNT, &COMPARABLE],
    &[MAKING, ARITHMETIC, READING],
)
.declared_as("final class Duration implements TemporalAmount, Comparable<Duration>, Serializable");

/// Nanoseconds. The whole seconds fit 64 bits.
#[derive(Clone, Copy, PartialEq)]
pub struct Duration(i128);

impl Duration {
    const ZERO: Duration = Duration(0);

    pub fn new(nanos: i128) -> Result<Duration> {
        to_long(nanos.div_euclid(SECOND.into())).map(|_| Duration(nanos))
    }

    pub fn nanos(self) -> i128 {
        self.0
    }

    /// Rounded down.
    fn seconds(self) -> i64 {
        self.0.div_euclid(SECOND.into()) as i64
    }

    /// What follows [`Duration::seconds`].
    fn nano(self) -> i64 {
        self.0.rem_euclid(SECOND.into()) as i64
    }

    fn plus(self, amount: impl Into<i128>, unit: Unit) -> Result<Duration> {
        if unit > Unit::Days {
            return Err(unsupported("Unit must not have an estimated duration"));
        }
        Duration::new(self.0 + amount.into() * unit.nanos())
    }

    fn minus(self, amount: i64, unit: Unit) -> Result<Duration> {
        self.plus(-i128::from(amount), unit)
    }

    /// For a length of a second or more, in nanoseconds.
    fn whole(self, length: i64) -> i64 {
        self.seconds() / (length / SECOND)
    }

    fn parse(text: &str) -> Option<Duration> {
        let upper = text.to_ascii_uppercase();
        let (date, time) = upper.split_once('T').map_or((&*upper, None), |(date, time)| (date, Some(time)));
        let days = date.strip_prefix(['-', '+']).unwrap_or(date).strip_prefix('P')?;
        if time.map_or(days.is_empty(), str::is_empty) {
            return None;
        }
        let (time, fraction) = match time.unwrap_or_default().split_once(['.', ',']) {
            Some((time, fraction)) => (format!("{time}S"), fraction.strip_suffix('S')?),
            None => (time.unwrap_or_default().to_owned(), ""),
        };
        let ([days], [hours, minutes, seconds]) = (read_amounts(days, ['D'])?, read_amounts(&time, ['H', 'M', 'S'])?);
        if fraction.len() > 9 || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let goes_back = time.rsplit(['H', 'M']).next()?.starts_with('-');
        let fraction = format!("{fraction:0<9}").parse::<i64>().ok()? * if goes_back { -1 } else { 1 };
        let parts = [(days, DAY), (hours, HOUR), (minutes, MINUTE), (seconds, SECOND), (fraction, 1)];
        let nanos: i128 = parts.iter().map(|&(amount, length)| i128::from(amount) * i128::from(length)).sum();
        Duration::new(if date.starts_with('-') { -nanos } else { nanos }).ok()
    }
}

impl Native for Duration {
    fn class(&self) -> &'static NativeClass {
        &DURATION
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str("PT");
        let [hour, minute, second] = [HOUR, MINUTE, SECOND].map(i128::from);
        for (amount, letter) in [(self.0 / hour, 'H'), (self.0 / minute % 60, 'M')] {
            if amount != 0 {
                _ = write!(out, "{amount}{letter}");
            }
        }
        let rest = self.0 % minute;
        if rest != 0 || self.0 == 0 {
            let fraction = format!(".{:09}", rest.abs() % second);
            let (sign, fraction) =
                (if rest < 0 { "-" } else { "" }, fraction.trim_end_matches('0').trim_end_matches('.'));
            _ = write!(out, "{sign}{}{fraction}S", rest.abs() / second);
        }
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, _: &mut Ctx) -> Result<i32> {
        Ok(hash_long(self.seconds()).wrapping_add((self.nano() as i32).wrapping_mul(51)))
    }

    fn compare(&self, _: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native::<Duration>().map(|other| match self.seconds().cmp(&other.seconds()) as i64 {
            0 => self.nano() - other.nano(),
            order => order,
        }))
    }
}

members! {
    static MAKING;

    /// No time.
    /// Duration.ZERO => PT0S
    /// java Duration: Duration ZERO
    Constant ZERO(_cx): Pure { Duration::ZERO }

    /// So many of a unit up to days.
    /// Duration.of(90, ChronoUnit.MINUTES) => PT1H30M
    /// java Duration: Duration of(long, TemporalUnit)
    Static of(_cx, amount: i64, unit: Unit): Pure { Duration::ZERO.plus(amount, unit)? }

    /// So many days.
    /// Duration.ofDays(2) => PT48H
    /// java Duration: Duration ofDays(long)
    Static ofDays(_cx, days: i64): Pure { Duration::ZERO.plus(days, Unit::Days)? }

    /// So many hours.
    /// Duration.ofHours(2) => PT2H
    /// java Duration: Duration ofHours(long)
    Static ofHours(_cx, hours: i64): Pure { Duration::ZERO.plus(hours, Unit::Hours)? }

    /// So many minutes.
    /// Duration.ofMinutes(75) => PT1H15M
    /// java Duration: Duration ofMinutes(long)
    Static ofMinutes(_cx, minutes: i64): Pure { Duration::ZERO.plus(minutes, Unit::Minutes)? }

    /// So many seconds and nanoseconds.
    /// Duration.ofSeconds(61) => PT1M1S
    /// java Duration: Duration ofSeconds(long)
    /// java Duration: Duration ofSeconds(long, long)
    Static ofSeconds(_cx, seconds: i64, nanos: Option<i64>): Pure { Duration(nanos.unwrap_or(0).into()).plus(seconds, Unit::Seconds)? }

    /// So many milliseconds.
    /// Duration.ofMillis(1500) => PT1.5S
    /// java Duration: Duration ofMillis(long)
    Static ofMillis(_cx, millis: i64): Pure { Duration::ZERO.plus(millis, Unit::Millis)? }

    /// So many nanoseconds.
    /// Duration.ofNanos(1000) => PT0.000001S
    /// java Duration: Duration ofNanos(long)
    Static ofNanos(_cx, nanos: i64): Pure { Duration(nanos.into()) }

    /// The time from one temporal to another. Both need a time of day.
    /// Duration.between(LocalTime.of(9, 0), LocalTime.of(17, 30)) => PT8H30M
    /// java Duration: Duration between(Temporal, Temporal)
    Static between(_cx, start: &Temporal, end: &Temporal): Pure { Duration::new(start.nanos_until(end, Unit::Seconds)?)? }

    /// The duration that a text in the form of ISO 8601 spells.
    /// Duration.parse("P1DT2H").toHours() => 26
    /// java Duration: Duration parse(CharSequence)
    Static parse(_cx, text: &str): Pure {
        Duration::parse(text).ok_or_else(|| Error::new("DateTimeParseException", "Text cannot be parsed to a Duration"))?
    }
}

members! {
    static ARITHMETIC;

    /// The sum.
    /// Duration.ofHours(1).plus(Duration.ofMinutes(5)) => PT1H5M
    /// java Duration: Duration plus(Duration)
    Method plus(_cx, this: &Duration, other: &Duration): Pure { Duration::new(this.0 + other.0)? }

    /// Longer by so many of a unit.
    /// Duration.ZERO.plus(3, ChronoUnit.HOURS) => PT3H
    /// java Duration: Duration plus(long, TemporalUnit)
    Method plus(_cx, this: &Duration, amount: i64, unit: Unit): Pure { this.plus(amount, unit)? }

    /// The difference.
    /// Duration.ofHours(1).minus(Duration.ofMinutes(5)) => PT55M
    /// java Duration: Duration minus(Duration)
    Method minus(_cx, this: &Duration, other: &Duration): Pure { Duration::new(this.0 - other.0)? }

    /// Shorter by so many of a unit.
    /// Duration.ZERO.minus(3, ChronoUnit.HOURS) => PT-3H
    /// java Duration: Duration minus(long, TemporalUnit)
    Method minus(_cx, this: &Duration, amount: i64, unit: Unit): Pure { this.minus(amount, unit)? }

    /// Longer by so many days.
    /// Duration.ZERO.plusDays(1) => PT24H
    /// java Duration: Duration plusDays(long)
    Method plusDays(_cx, this: &Duration, days: i64): Pure { this.plus(days, Unit::Days)? }

    /// Shorter by so many days.
    /// Duration.ZERO.minusDays(1) => PT-24H
    /// java Duration: Duration minusDays(long)
    Method minusDays(_cx, this: &Duration, days: i64): Pure { this.minus(days, Unit::Days)? }

    /// Longer by so many hours.
    /// Duration.ZERO.plusHours(1) => PT1H
    /// java Duration: Duration plusHours(long)
    Method plusHours(_cx, this: &Duration, hours: i64): Pure { this.plus(hours, Unit::Hours)? }

    /// Shorter by so many hours.
    /// Duration.ZERO.minusHours(1) => PT-1H
    /// java Duration: Duration minusHours(long)
    Method minusHours(_cx, this: &Duration, hours: i64): Pure { this.minus(hours, Unit::Hours)? }

    /// Longer by so many minutes.
    /// Duration.ZERO.plusMinutes(1) => PT1M
    /// java Duration: Duration plusMinutes(long)
    Method plusMinutes(_cx, this: &Duration, minutes: i64): Pure { this.plus(minutes, Unit::Minutes)? }

    /// Shorter by so many minutes.
    /// Duration.ZERO.minusMinutes(1) => PT-1M
    /// java Duration: Duration minusMinutes(long)
    Method minusMinutes(_cx, this: &Duration, minutes: i64): Pure { this.minus(minutes, Unit::Minutes)? }

    /// Longer by so many seconds.
    /// Duration.ZERO.plusSeconds(1) => PT1S
    /// java Duration: Duration plusSeconds(long)
    Method plusSeconds(_cx, this: &Duration, seconds: i64): Pure { this.plus(seconds, Unit::Seconds)? }

    /// Shorter by so many seconds.
    /// Duration.ZERO.minusSeconds(1) => PT-1S
    /// java Duration: Duration minusSeconds(long)
    Method minusSeconds(_cx, this: &Duration, seconds: i64): Pure { this.minus(seconds, Unit::Seconds)? }

    /// Longer by so many milliseconds.
    /// Duration.ZERO.plusMillis(1) => PT0.001S
    /// java Duration: Duration plusMillis(long)
    Method plusMillis(_cx, this: &Duration, millis: i64): Pure { this.plus(millis, Unit::Millis)? }

    /// Shorter by so many milliseconds.
    /// Duration.ZERO.minusMillis(1) => PT-0.001S
    /// java Duration: Duration minusMillis(long)
    Method minusMillis(_cx, this: &Duration, millis: i64): Pure { this.minus(millis, Unit::Millis)? }

    /// Longer by so many nanoseconds.
    /// Duration.ZERO.plusNanos(1) => PT0.000000001S
    /// java Duration: Duration plusNanos(long)
    Method plusNanos(_cx, this: &Duration, nanos: i64): Pure { this.plus(nanos, Unit::Nanos)? }

    /// Shorter by so many nanoseconds.
    /// Duration.ZERO.minusNanos(1) => PT-0.000000001S
    /// java Duration: Duration minusNanos(long)
    Method minusNanos(_cx, this: &Duration, nanos: i64): Pure { this.minus(nanos, Unit::Nanos)? }

    /// So many times as long.
    /// Duration.ofMinutes(45).multipliedBy(2) => PT1H30M
    /// java Duration: Duration multipliedBy(long)
    Method multipliedBy(_cx, this: &Duration, factor: i64): Pure {
        let nanos = this.0.saturating_mul(factor.into());
        Duration::new(nanos).map_err(|_| Error::new("ArithmeticException", format!("Exceeds capacity of Duration: {nanos}")))?
    }

    /// A share of it, or how often another duration fits into it.
    /// Duration.ofHours(1).dividedBy(4) => PT15M
    /// java Duration: Duration dividedBy(long)
    /// java Duration: long dividedBy(Duration)
    Method dividedBy(_cx, this: &Duration, divisor: &Value): Pure {
        let by_zero = |message| move || Error::new("ArithmeticException", message);
        match divisor.native::<Duration>() {
            Some(other) => Value::from(to_long(this.0.checked_div(other.0).ok_or_else(by_zero("Division by zero"))?)?),
            None => Duration::new(this.0.checked_div(divisor.to_int()?.into()).ok_or_else(by_zero("Cannot divide by zero"))?)?.into(),
        }
    }

    /// The same length in the other direction.
    /// Duration.ofHours(1).negated() => PT-1H
    /// java Duration: Duration negated()
    Method negated(_cx, this: &Duration): Pure { Duration::new(-this.0)? }

    /// The length without its sign.
    /// Duration.ofHours(-1).abs() => PT1H
    /// java Duration: Duration abs()
    Method abs(_cx, this: &Duration): Pure { Duration::new(this.0.abs())? }

    /// Without the parts that are smaller than a unit.
    /// Duration.ofSeconds(100).truncatedTo(ChronoUnit.MINUTES) => PT1M
    /// java Duration: Duration truncatedTo(TemporalUnit)
    Method truncatedTo(_cx, this: &Duration, unit: Unit): Pure {
        if unit > Unit::Days {
            return Err(unsupported("Unit is too large to be used for truncation"));
        }
        Duration(this.0 - this.0 % unit.nanos())
    }

    /// The same fraction, after other whole seconds.
    /// Duration.ofMillis(1500).withSeconds(7) => PT7.5S
    /// java Duration: Duration withSeconds(long)
    Method withSeconds(_cx, this: &Duration, seconds: i64): Pure { Duration(this.nano().into()).plus(seconds, Unit::Seconds)? }

    /// The same whole seconds, with another fraction.
    /// Duration.ofMillis(1500).withNanos(0) => PT1S
    /// java Duration: Duration withNanos(int)
    Method withNanos(_cx, this: &Duration, nanos: i64): Pure {
        this.plus(super::field::Field::NanoOfSecond.check(nanos)? - this.nano(), Unit::Nanos)?
    }
}

members! {
    static READING;

    /// Whether it has no length.
    /// Duration.ZERO.isZero() => true
    /// java Duration: boolean isZero()
    Method isZero(_cx, this: &Duration): Pure { this.0 == 0 }

    /// Whether it is below zero.
    /// Duration.ofHours(-1).isNegative() => true
    /// java Duration: boolean isNegative()
    Method isNegative(_cx, this: &Duration): Pure { this.0 < 0 }

    /// Whether it is above zero.
    /// Duration.ofHours(1).isPositive() => true
    /// java Duration: boolean isPositive()
    Method isPositive(_cx, this: &Duration): Pure { this.0 > 0 }

    /// Its whole seconds, rounded down.
    /// Duration.ofMillis(1500).getSeconds() => 1
    /// java Duration: long getSeconds()
    Method getSeconds(_cx, this: &Duration): Pure { this.seconds() }

    /// The nanoseconds after its whole seconds.
    /// Duration.ofMillis(1500).getNano() => 500000000
    /// java Duration: int getNano()
    Method getNano(_cx, this: &Duration): Pure { this.nano() }

    /// Its `SECONDS` or its `NANOS`.
    /// Duration.ofMinutes(1).get(ChronoUnit.SECONDS) => 60
    /// java Duration: long get(TemporalUnit)
    Method get(_cx, this: &Duration, unit: Unit): Pure {
        match unit {
            Unit::Seconds => this.seconds(),
            Unit::Nanos => this.nano(),
            _ => return Err(unsupported(format!("Unsupported unit: {unit:?}"))),
        }
    }

    /// Its whole days.
    /// Duration.ofHours(50).toDays() => 2
    /// java Duration: long toDays()
    Method toDays(_cx, this: &Duration): Pure { this.whole(DAY) }

    /// Its whole hours.
    /// Duration.ofMinutes(150).toHours() => 2
    /// java Duration: long toHours()
    Method toHours(_cx, this: &Duration): Pure { this.whole(HOUR) }

    /// Its whole minutes.
    /// Duration.ofHours(2).toMinutes() => 120
    /// java Duration: long toMinutes()
    Method toMinutes(_cx, this: &Duration): Pure { this.whole(MINUTE) }

    /// Its whole seconds.
    /// Duration.ofMinutes(2).toSeconds() => 120
    /// java Duration: long toSeconds()
    Method toSeconds(_cx, this: &Duration): Pure { this.seconds() }

    /// Its whole milliseconds.
    /// Duration.ofSeconds(2).toMillis() => 2000
    /// java Duration: long toMillis()
    Method toMillis(_cx, this: &Duration): Pure { to_long(this.0 / 1_000_000)? }

    /// Its nanoseconds.
    /// Duration.ofMillis(2).toNanos() => 2000000
    /// java Duration: long toNanos()
    Method toNanos(_cx, this: &Duration): Pure { to_long(this.0)? }

    /// The same as `toDays`.
    /// Duration.ofHours(50).toDaysPart() => 2
    /// java Duration: long toDaysPart()
    Method toDaysPart(_cx, this: &Duration): Pure { this.whole(DAY) }

    /// The hours after its whole days.
    /// Duration.ofHours(50).toHoursPart() => 2
    /// java Duration: int toHoursPart()
    Method toHoursPart(_cx, this: &Duration): Pure { this.whole(HOUR) % 24 }

    /// The minutes after its whole hours.
    /// Duration.ofMinutes(150).toMinutesPart() => 30
    /// java Duration: int toMinutesPart()
    Method toMinutesPart(_cx, this: &Duration): Pure { this.whole(MINUTE) % 60 }

    /// The seconds after its whole minutes.
    /// Duration.ofSeconds(150).toSecondsPart() => 30
    /// java Duration: int toSecondsPart()
    Method toSecondsPart(_cx, this: &Duration): Pure { this.seconds() % 60 }

    /// The milliseconds after its whole seconds.
    /// Duration.ofMillis(1500).toMillisPart() => 500
    /// java Duration: int toMillisPart()
    Method toMillisPart(_cx, this: &Duration): Pure { this.nano() / 1_000_000 }

    /// The same as `getNano`.
    /// Duration.ofNanos(7).toNanosPart() => 7
    /// java Duration: int toNanosPart()
    Method toNanosPart(_cx, this: &Duration): Pure { this.nano() }
}
