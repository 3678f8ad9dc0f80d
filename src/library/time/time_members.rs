//! The members that read and move a time of day or an instant.

use super::duration::Duration;
use super::field::Field;
use super::temporal::Temporal;
use super::to_long;
use super::unit::Unit;
use crate::library::declare::members;

members! {
    pub static CLOCK;

    /// The hour, from 0 to 23.
    /// LocalTime.of(8, 30, 15).getHour() => 8
    /// java LocalTime, LocalDateTime, ZonedDateTime, OffsetDateTime: int getHour()
    Method getHour(_cx, this: &Temporal): Pure { this.get(Field::HourOfDay)? }

    /// The minute.
    /// LocalTime.of(8, 30, 15).getMinute() => 30
    /// java LocalTime, LocalDateTime, ZonedDateTime, OffsetDateTime: int getMinute()
    Method getMinute(_cx, this: &Temporal): Pure { this.get(Field::MinuteOfHour)? }

    /// The second.
    /// LocalTime.of(8, 30, 15).getSecond() => 15
    /// java LocalTime, LocalDateTime, ZonedDateTime, OffsetDateTime: int getSecond()
    Method getSecond(_cx, this: &Temporal): Pure { this.get(Field::SecondOfMinute)? }

    /// The same in another hour.
    /// LocalTime.of(8, 30, 15).withHour(20) => 20:30:15
    /// java LocalTime: LocalTime withHour(int)
    /// java LocalDateTime: LocalDateTime withHour(int)
    /// java ZonedDateTime: ZonedDateTime withHour(int)
    /// java OffsetDateTime: OffsetDateTime withHour(int)
    Method withHour(_cx, this: &Temporal, hour: i64): Pure { this.with(Field::HourOfDay, hour)? }

    /// The same in another minute.
    /// LocalTime.of(8, 30, 15).withMinute(0) => 08:00:15
    /// java LocalTime: LocalTime withMinute(int)
    /// java LocalDateTime: LocalDateTime withMinute(int)
    /// java ZonedDateTime: ZonedDateTime withMinute(int)
    /// java OffsetDateTime: OffsetDateTime withMinute(int)
    Method withMinute(_cx, this: &Temporal, minute: i64): Pure { this.with(Field::MinuteOfHour, minute)? }

    /// The same in another second.
    /// LocalTime.of(8, 30, 15).withSecond(0) => 08:30
    /// java LocalTime: LocalTime withSecond(int)
    /// java LocalDateTime: LocalDateTime withSecond(int)
    /// java ZonedDateTime: ZonedDateTime withSecond(int)
    /// java OffsetDateTime: OffsetDateTime withSecond(int)
    Method withSecond(_cx, this: &Temporal, second: i64): Pure { this.with(Field::SecondOfMinute, second)? }

    /// The same with another fraction of a second.
    /// LocalTime.of(8, 30, 15).withNano(1000) => 08:30:15.000001
    /// java LocalTime: LocalTime withNano(int)
    /// java LocalDateTime: LocalDateTime withNano(int)
    /// java ZonedDateTime: ZonedDateTime withNano(int)
    /// java OffsetDateTime: OffsetDateTime withNano(int)
    Method withNano(_cx, this: &Temporal, nano: i64): Pure { this.with(Field::NanoOfSecond, nano)? }

    /// Later by so many hours.
    /// LocalTime.of(8, 30, 15).plusHours(1) => 09:30:15
    /// java LocalTime: LocalTime plusHours(long)
    /// java LocalDateTime: LocalDateTime plusHours(long)
    /// java ZonedDateTime: ZonedDateTime plusHours(long)
    /// java OffsetDateTime: OffsetDateTime plusHours(long)
    Method plusHours(_cx, this: &Temporal, hours: i64): Pure { this.plus(hours, Unit::Hours)? }

    /// Earlier by so many hours.
    /// LocalTime.of(8, 30, 15).minusHours(1) => 07:30:15
    /// java LocalTime: LocalTime minusHours(long)
    /// java LocalDateTime: LocalDateTime minusHours(long)
    /// java ZonedDateTime: ZonedDateTime minusHours(long)
    /// java OffsetDateTime: OffsetDateTime minusHours(long)
    Method minusHours(_cx, this: &Temporal, hours: i64): Pure { this.plus(-i128::from(hours), Unit::Hours)? }

    /// Later by so many minutes.
    /// LocalTime.of(8, 30, 15).plusMinutes(1) => 08:31:15
    /// java LocalTime: LocalTime plusMinutes(long)
    /// java LocalDateTime: LocalDateTime plusMinutes(long)
    /// java ZonedDateTime: ZonedDateTime plusMinutes(long)
    /// java OffsetDateTime: OffsetDateTime plusMinutes(long)
    Method plusMinutes(_cx, this: &Temporal, minutes: i64): Pure { this.plus(minutes, Unit::Minutes)? }

    /// Earlier by so many minutes.
    /// LocalTime.of(8, 30, 15).minusMinutes(1) => 08:29:15
    /// java LocalTime: LocalTime minusMinutes(long)
    /// java LocalDateTime: LocalDateTime minusMinutes(long)
    /// java ZonedDateTime: ZonedDateTime minusMinutes(long)
    /// java OffsetDateTime: OffsetDateTime minusMinutes(long)
    Method minusMinutes(_cx, this: &Temporal, minutes: i64): Pure { this.plus(-i128::from(minutes), Unit::Minutes)? }
}

members! {
    pub static SECONDS;

    /// The nanoseconds after the second.
    /// LocalTime.of(8, 30, 15).getNano() => 0
    /// java LocalTime, LocalDateTime, Instant, ZonedDateTime, OffsetDateTime: int getNano()
    Method getNano(_cx, this: &Temporal): Pure { this.get(Field::NanoOfSecond)? }

    /// Later by so many seconds.
    /// LocalTime.of(8, 30, 15).plusSeconds(1) => 08:30:16
    /// java LocalTime: LocalTime plusSeconds(long)
    /// java LocalDateTime: LocalDateTime plusSeconds(long)
    /// java Instant: Instant plusSeconds(long)
    /// java ZonedDateTime: ZonedDateTime plusSeconds(long)
    /// java OffsetDateTime: OffsetDateTime plusSeconds(long)
    Method plusSeconds(_cx, this: &Temporal, seconds: i64): Pure { this.plus(seconds, Unit::Seconds)? }

    /// Earlier by so many seconds.
    /// LocalTime.of(8, 30, 15).minusSeconds(1) => 08:30:14
    /// java LocalTime: LocalTime minusSeconds(long)
    /// java LocalDateTime: LocalDateTime minusSeconds(long)
    /// java Instant: Instant minusSeconds(long)
    /// java ZonedDateTime: ZonedDateTime minusSeconds(long)
    /// java OffsetDateTime: OffsetDateTime minusSeconds(long)
    Method minusSeconds(_cx, this: &Temporal, seconds: i64): Pure { this.plus(-i128::from(seconds), Unit::Seconds)? }

    /// Later by so many nanoseconds.
    /// LocalTime.of(8, 30, 15).plusNanos(1) => 08:30:15.000000001
    /// java LocalTime: LocalTime plusNanos(long)
    /// java LocalDateTime: LocalDateTime plusNanos(long)
    /// java Instant: Instant plusNanos(long)
    /// java ZonedDateTime: ZonedDateTime plusNanos(long)
    /// java OffsetDateTime: OffsetDateTime plusNanos(long)
    Method plusNanos(_cx, this: &Temporal, nanos: i64): Pure { this.plus(nanos, Unit::Nanos)? }

    /// Earlier by so many nanoseconds.
    /// LocalTime.of(8, 30, 15).minusNanos(1) => 08:30:14.999999999
    /// java LocalTime: LocalTime minusNanos(long)
    /// java LocalDateTime: LocalDateTime minusNanos(long)
    /// java Instant: Instant minusNanos(long)
    /// java ZonedDateTime: ZonedDateTime minusNanos(long)
    /// java OffsetDateTime: OffsetDateTime minusNanos(long)
    Method minusNanos(_cx, this: &Temporal, nanos: i64): Pure { this.plus(-i128::from(nanos), Unit::Nanos)? }

    /// Without the parts that are smaller than a unit, which is a day at most.
    /// LocalTime.of(8, 30, 15).truncatedTo(ChronoUnit.HOURS) => 08:00
    /// java LocalTime: LocalTime truncatedTo(TemporalUnit)
    /// java LocalDateTime: LocalDateTime truncatedTo(TemporalUnit)
    /// java Instant: Instant truncatedTo(TemporalUnit)
    /// java ZonedDateTime: ZonedDateTime truncatedTo(TemporalUnit)
    /// java OffsetDateTime: OffsetDateTime truncatedTo(TemporalUnit)
    Method truncatedTo(_cx, this: &Temporal, unit: Unit): Pure { this.truncated(unit)? }
}

members! {
    pub static INSTANT;

    /// Seconds since the start of 1970.
    /// Instant.ofEpochMilli(1500).getEpochSecond() => 1
    /// java Instant: long getEpochSecond()
    Method getEpochSecond(_cx, this: &Temporal): Pure { this.get(Field::InstantSeconds)? }

    /// Milliseconds since the start of 1970.
    /// Instant.ofEpochSecond(2).toEpochMilli() => 2000
    /// java Instant: long toEpochMilli()
    Method toEpochMilli(_cx, this: &Temporal): Pure { to_long(this.moment().div_euclid(1_000_000))? }

    /// The time from it to another instant.
    /// Instant.EPOCH.until(Instant.ofEpochSecond(90)) => PT1M30S
    /// java Instant: Duration until(Instant)
    Method until(_cx, this: &Temporal, end: &Temporal): Pure { Duration::new(this.nanos_until(end, Unit::Seconds)?)? }

    /// Later by so many milliseconds.
    /// Instant.EPOCH.plusMillis(1) => 1970-01-01T00:00:00.001Z
    /// java Instant: Instant plusMillis(long)
    Method plusMillis(_cx, this: &Temporal, millis: i64): Pure { this.plus(millis, Unit::Millis)? }

    /// Earlier by so many milliseconds.
    /// Instant.EPOCH.minusMillis(1) => 1969-12-31T23:59:59.999Z
    /// java Instant: Instant minusMillis(long)
    Method minusMillis(_cx, this: &Temporal, millis: i64): Pure { this.plus(-i128::from(millis), Unit::Millis)? }
}
