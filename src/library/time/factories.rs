//! The static members that make temporals.

use super::clock::now;
use super::enums::Month;
use super::field::Field;
use super::format::Formatter;
use super::temporal::{Kind, Temporal};
use super::zone::{Offset, Zone};
use super::{Instant, LocalDate, LocalDateTime, LocalTime, SECOND};
use crate::library::declare::{Argument, members};
use crate::library::text::Text;
use crate::value::{Ctx, Result, Value};

/// Each row gives a group of members, a kind, its class, and how that class prints 2031-03-09T08:30Z.
macro_rules! common_factories {
    ($($group:ident $kind:ident $class:literal $text:literal;)*) => {$(
        members! {
            pub static $group;

            /// The present one, by the machine's clock, in a `ZoneId`, or by a `Clock`.
            #[doc = concat!($class, ".now(Clock.fixed(Instant.parse(\"2031-03-09T08:30:00Z\"), ZoneOffset.UTC)) => ", $text)]
            #[doc = concat!("java ", $class, ": ", $class, " now()")]
            #[doc = concat!("java ", $class, ": ", $class, " now(ZoneId)")]
            #[doc = concat!("java ", $class, ": ", $class, " now(Clock)")]
            Static now(cx, source: Option<&Value>) { now(cx, Kind::$kind, source)? }

            /// The one that is part of another temporal.
            #[doc = concat!($class, ".from(ZonedDateTime.parse(\"2031-03-09T08:30Z\")) => ", $text)]
            #[doc = concat!("java ", $class, ": ", $class, " from(TemporalAccessor)")]
            Static from(_cx, temporal: Temporal): Pure { temporal.convert(Kind::$kind)? }

            /// The one that a text spells, as it prints or in a formatter's pattern.
            #[doc = concat!($class, ".parse(\"", $text, "\") => ", $text)]
            #[doc = concat!("java ", $class, ": ", $class, " parse(CharSequence)")]
            #[doc = concat!("java ", $class, ": ", $class, " parse(CharSequence, DateTimeFormatter)")]
            Static parse(cx, text: Text, formatter: Option<&Formatter>): Reads {
                formatter.unwrap_or_else(|| Formatter::standard(Kind::$kind)).parse_as(cx, &text, Kind::$kind)?
            }
        }
    )*};
}

common_factories! {
    DATE Date "LocalDate" "2031-03-09";
    TIME Time "LocalTime" "08:30";
    DATE_TIME DateTime "LocalDateTime" "2031-03-09T08:30";
    ZONED Zoned "ZonedDateTime" "2031-03-09T08:30Z";
    OFFSET Offset "OffsetDateTime" "2031-03-09T08:30Z";
    YEAR Year "Year" "2031";
    YEAR_MONTH YearMonth "YearMonth" "2031-03";
    MONTH_DAY MonthDay "MonthDay" "--03-09";
}

members! {
    pub static OF_DATE;

    /// The first day of 1970.
    /// LocalDate.EPOCH => 1970-01-01
    /// java LocalDate: LocalDate EPOCH
    Constant EPOCH(_cx): Pure { LocalDate::EPOCH }

    /// The earliest date.
    /// LocalDate.MIN => -999999999-01-01
    /// java LocalDate: LocalDate MIN
    Constant MIN(_cx): Pure { LocalDate::MIN }

    /// The latest date.
    /// LocalDate.MAX => +999999999-12-31
    /// java LocalDate: LocalDate MAX
    Constant MAX(_cx): Pure { LocalDate::MAX }

    /// A date. The month is a number from 1, or a `Month`.
    /// LocalDate.of(2031, Month.MARCH, 9) => 2031-03-09
    /// java LocalDate: LocalDate of(int, Month, int)
    /// java LocalDate: LocalDate of(int, int, int)
    Static of(cx, year: i64, month: &Value, day: i64): Pure { LocalDate::new(year, Month::number_of(cx, month)?, day)? }

    /// The date of a day of a year, from 1.
    /// LocalDate.ofYearDay(2031, 68) => 2031-03-09
    /// java LocalDate: LocalDate ofYearDay(int, int)
    Static ofYearDay(_cx, year: i64, day: i64): Pure { LocalDate::of_year_day(year, day)? }

    /// The date so many days after the start of 1970.
    /// LocalDate.ofEpochDay(365) => 1971-01-01
    /// java LocalDate: LocalDate ofEpochDay(long)
    Static ofEpochDay(_cx, day: i64): Pure { LocalDate::of_epoch_day(day)? }

    /// The date of an instant in a zone.
    /// LocalDate.ofInstant(Instant.EPOCH, ZoneId.of("America/Lima")) => 1969-12-31
    /// java LocalDate: LocalDate ofInstant(Instant, ZoneId)
    Static ofInstant(_cx, instant: Instant, zone: &Zone): Pure { Temporal::at_moment(Kind::Date, instant.epoch_nanos(), zone)? }
}

members! {
    pub static OF_TIME;

    /// The start of the day.
    /// LocalTime.MIDNIGHT => 00:00
    /// java LocalTime: LocalTime MIDNIGHT
    Constant MIDNIGHT(_cx): Pure { LocalTime::MIDNIGHT }

    /// The middle of the day.
    /// LocalTime.NOON => 12:00
    /// java LocalTime: LocalTime NOON
    Constant NOON(_cx): Pure { LocalTime::NOON }

    /// The earliest time.
    /// LocalTime.MIN => 00:00
    /// java LocalTime: LocalTime MIN
    Constant MIN(_cx): Pure { LocalTime::MIDNIGHT }

    /// The latest time.
    /// LocalTime.MAX => 23:59:59.999999999
    /// java LocalTime: LocalTime MAX
    Constant MAX(_cx): Pure { LocalTime::MAX }

    /// A time of day.
    /// LocalTime.of(8, 30) => 08:30
    /// java LocalTime: LocalTime of(int, int)
    /// java LocalTime: LocalTime of(int, int, int)
    /// java LocalTime: LocalTime of(int, int, int, int)
    Static of(_cx, hour: i64, minute: i64, second: Option<i64>, nano: Option<i64>): Pure {
        LocalTime::new(hour, minute, second.unwrap_or(0), nano.unwrap_or(0))?
    }

    /// The time so many seconds after midnight.
    /// LocalTime.ofSecondOfDay(3661) => 01:01:01
    /// java LocalTime: LocalTime ofSecondOfDay(long)
    Static ofSecondOfDay(_cx, second: i64): Pure { LocalTime::wrapping(Field::SecondOfDay.check(second)? * SECOND) }

    /// The time so many nanoseconds after midnight.
    /// LocalTime.ofNanoOfDay(1000) => 00:00:00.000001
    /// java LocalTime: LocalTime ofNanoOfDay(long)
    Static ofNanoOfDay(_cx, nano: i64): Pure { LocalTime::wrapping(Field::NanoOfDay.check(nano)?) }

    /// The time of an instant in a zone.
    /// LocalTime.ofInstant(Instant.EPOCH, ZoneId.of("America/Lima")) => 19:00
    /// java LocalTime: LocalTime ofInstant(Instant, ZoneId)
    Static ofInstant(_cx, instant: Instant, zone: &Zone): Pure { Temporal::at_moment(Kind::Time, instant.epoch_nanos(), zone)? }
}

members! {
    pub static OF_DATE_TIME;

    /// The earliest one.
    /// LocalDateTime.MIN => -999999999-01-01T00:00
    /// java LocalDateTime: LocalDateTime MIN
    Constant MIN(_cx): Pure { LocalDateTime::from(LocalDate::MIN) }

    /// The latest one.
    /// LocalDateTime.MAX => +999999999-12-31T23:59:59.999999999
    /// java LocalDateTime: LocalDateTime MAX
    Constant MAX(_cx): Pure { LocalDateTime::new(LocalDate::MAX, LocalTime::MAX) }

    /// A date at a time.
    /// LocalDateTime.of(LocalDate.EPOCH, LocalTime.NOON) => 1970-01-01T12:00
    /// java LocalDateTime: LocalDateTime of(LocalDate, LocalTime)
    Static of(_cx, date: LocalDate, time: LocalTime): Pure { LocalDateTime::new(date, time) }

    /// A date at a time, from their parts. The month is a number from 1, or a `Month`.
    /// LocalDateTime.of(2031, 3, 9, 8, 30) => 2031-03-09T08:30
    /// java LocalDateTime: LocalDateTime of(int, Month, int, int, int)
    /// java LocalDateTime: LocalDateTime of(int, Month, int, int, int, int)
    /// java LocalDateTime: LocalDateTime of(int, Month, int, int, int, int, int)
    /// java LocalDateTime: LocalDateTime of(int, int, int, int, int)
    /// java LocalDateTime: LocalDateTime of(int, int, int, int, int, int)
    /// java LocalDateTime: LocalDateTime of(int, int, int, int, int, int, int)
    Static of(cx, year: i64, month: &Value, day: i64, hour: i64, minute: i64, second: Option<i64>, nano: Option<i64>): Pure {
        let date = LocalDate::new(year, Month::number_of(cx, month)?, day)?;
        LocalDateTime::new(date, LocalTime::new(hour, minute, second.unwrap_or(0), nano.unwrap_or(0))?)
    }

    /// The date and time of an instant in a zone.
    /// LocalDateTime.ofInstant(Instant.EPOCH, ZoneId.of("Asia/Tokyo")) => 1970-01-01T09:00
    /// java LocalDateTime: LocalDateTime ofInstant(Instant, ZoneId)
    Static ofInstant(_cx, instant: Instant, zone: &Zone): Pure { Temporal::at_moment(Kind::DateTime, instant.epoch_nanos(), zone)? }

    /// The date and time so many seconds after the start of 1970, at an offset.
    /// LocalDateTime.ofEpochSecond(60, 0, ZoneOffset.UTC) => 1970-01-01T00:01
    /// java LocalDateTime: LocalDateTime ofEpochSecond(long, int, ZoneOffset)
    Static ofEpochSecond(_cx, second: i64, nano: i64, offset: Offset): Pure {
        let instant = Instant::new(second, Field::NanoOfSecond.check(nano)?)?;
        Temporal::at_moment(Kind::DateTime, instant.epoch_nanos(), &offset.into())?
    }
}

members! {
    pub static INSTANT;

    /// The start of 1970 in UTC.
    /// Instant.EPOCH => 1970-01-01T00:00:00Z
    /// java Instant: Instant EPOCH
    Constant EPOCH(_cx): Pure { Instant::EPOCH }

    /// The earliest instant.
    /// Instant.MIN => -1000000000-01-01T00:00:00Z
    /// java Instant: Instant MIN
    Constant MIN(_cx): Pure { Instant::MIN }

    /// The latest instant.
    /// Instant.MAX => +1000000000-12-31T23:59:59.999999999Z
    /// java Instant: Instant MAX
    Constant MAX(_cx): Pure { Instant::MAX }

    /// The present moment, by the machine's clock or by a `Clock`.
    /// Instant.now().isAfter(Instant.EPOCH) => true
    /// java Instant: Instant now()
    /// java Instant: Instant now(Clock)
    Static now(cx, clock: Option<&Value>) { now(cx, Kind::Instant, clock)? }

    /// The instant of a temporal that has a zone.
    /// Instant.from(ZonedDateTime.parse("2031-03-09T08:30+01:00")) => 2031-03-09T07:30:00Z
    /// java Instant: Instant from(TemporalAccessor)
    Static from(_cx, temporal: Temporal): Pure { temporal.convert(Kind::Instant)? }

    /// The instant that a text spells, with its seconds and its offset.
    /// Instant.parse("2031-03-09T08:30:00+01:00") => 2031-03-09T07:30:00Z
    /// java Instant: Instant parse(CharSequence)
    Static parse(cx, text: Text): Reads { Formatter::standard(Kind::Instant).parse_as(cx, &text, Kind::Instant)? }

    /// The instant so many seconds and nanoseconds after the start of 1970.
    /// Instant.ofEpochSecond(60) => 1970-01-01T00:01:00Z
    /// java Instant: Instant ofEpochSecond(long)
    /// java Instant: Instant ofEpochSecond(long, long)
    Static ofEpochSecond(_cx, second: i64, nanos: Option<i64>): Pure { Instant::new(second, nanos.unwrap_or(0))? }

    /// The instant so many milliseconds after the start of 1970.
    /// Instant.ofEpochMilli(1500) => 1970-01-01T00:00:01.500Z
    /// java Instant: Instant ofEpochMilli(long)
    Static ofEpochMilli(_cx, millis: i64): Pure { Instant::of_epoch_nanos(i128::from(millis) * 1_000_000)? }
}

fn from_parts(cx: &mut Ctx, kind: Kind, parts: [i64; 7], zone: &Value) -> Result<Temporal> {
    let [year, month, day, hour, minute, second, nano] = parts;
    let local = LocalDateTime::new(LocalDate::new(year, month, day)?, LocalTime::new(hour, minute, second, nano)?);
    Temporal::zoned(kind, local, Argument::from_value(cx, zone)?, None)
}

members! {
    pub static OF_ZONED;

    /// A local date and time in a zone. One that the clocks skip is moved on.
    /// ZonedDateTime.of(LocalDateTime.of(2021, 3, 28, 2, 30), ZoneId.of("Europe/Paris")) => 2021-03-28T03:30+02:00[Europe/Paris]
    /// java ZonedDateTime: ZonedDateTime of(LocalDateTime, ZoneId)
    Static of(_cx, local: LocalDateTime, zone: &Zone): Pure { Temporal::zoned(Kind::Zoned, local, zone, None)? }

    /// A date at a time in a zone.
    /// ZonedDateTime.of(LocalDate.EPOCH, LocalTime.NOON, ZoneId.of("UTC")) => 1970-01-01T12:00Z[UTC]
    /// java ZonedDateTime: ZonedDateTime of(LocalDate, LocalTime, ZoneId)
    Static of(_cx, date: LocalDate, time: LocalTime, zone: &Zone): Pure {
        Temporal::zoned(Kind::Zoned, LocalDateTime::new(date, time), zone, None)?
    }

    /// The same, from the parts.
    /// ZonedDateTime.of(2031, 3, 9, 8, 30, 0, 0, ZoneOffset.UTC) => 2031-03-09T08:30Z
    /// java ZonedDateTime: ZonedDateTime of(int, int, int, int, int, int, int, ZoneId)
    Static of(cx, year: i64, month: i64, day: i64, hour: i64, minute: i64, second: i64, nano: i64, zone: &Value): Pure {
        from_parts(cx, Kind::Zoned, [year, month, day, hour, minute, second, nano], zone)?
    }

    /// An instant in a zone.
    /// ZonedDateTime.ofInstant(Instant.EPOCH, ZoneId.of("Asia/Tokyo")) => 1970-01-01T09:00+09:00[Asia/Tokyo]
    /// java ZonedDateTime: ZonedDateTime ofInstant(Instant, ZoneId)
    Static ofInstant(_cx, instant: Instant, zone: &Zone): Pure { Temporal::at_moment(Kind::Zoned, instant.epoch_nanos(), zone)? }
}

members! {
    pub static OF_OFFSET;

    /// The earliest one.
    /// OffsetDateTime.MIN => -999999999-01-01T00:00+18:00
    /// java OffsetDateTime: OffsetDateTime MIN
    Constant MIN(_cx): Pure { Temporal::zoned(Kind::Offset, LocalDate::MIN.into(), &Offset::new(64_800)?.into(), None)? }

    /// The latest one.
    /// OffsetDateTime.MAX => +999999999-12-31T23:59:59.999999999-18:00
    /// java OffsetDateTime: OffsetDateTime MAX
    Constant MAX(_cx): Pure {
        Temporal::zoned(Kind::Offset, LocalDateTime::new(LocalDate::MAX, LocalTime::MAX), &Offset::new(-64_800)?.into(), None)?
    }

    /// A local date and time at an offset.
    /// OffsetDateTime.of(LocalDateTime.of(2031, 3, 9, 8, 30), ZoneOffset.ofHours(2)) => 2031-03-09T08:30+02:00
    /// java OffsetDateTime: OffsetDateTime of(LocalDateTime, ZoneOffset)
    Static of(_cx, local: LocalDateTime, offset: Offset): Pure { Temporal::zoned(Kind::Offset, local, &offset.into(), None)? }

    /// A date at a time at an offset.
    /// OffsetDateTime.of(LocalDate.EPOCH, LocalTime.NOON, ZoneOffset.UTC) => 1970-01-01T12:00Z
    /// java OffsetDateTime: OffsetDateTime of(LocalDate, LocalTime, ZoneOffset)
    Static of(_cx, date: LocalDate, time: LocalTime, offset: Offset): Pure {
        Temporal::zoned(Kind::Offset, LocalDateTime::new(date, time), &offset.into(), None)?
    }

    /// The same, from the parts.
    /// OffsetDateTime.of(2031, 3, 9, 8, 30, 0, 0, ZoneOffset.UTC) => 2031-03-09T08:30Z
    /// java OffsetDateTime: OffsetDateTime of(int, int, int, int, int, int, int, ZoneOffset)
    Static of(cx, year: i64, month: i64, day: i64, hour: i64, minute: i64, second: i64, nano: i64, offset: &Value): Pure {
        from_parts(cx, Kind::Offset, [year, month, day, hour, minute, second, nano], offset)?
    }

    /// An instant at the offset that a zone has then.
    /// OffsetDateTime.ofInstant(Instant.EPOCH, ZoneId.of("Asia/Tokyo")) => 1970-01-01T09:00+09:00
    /// java OffsetDateTime: OffsetDateTime ofInstant(Instant, ZoneId)
    Static ofInstant(_cx, instant: Instant, zone: &Zone): Pure { Temporal::at_moment(Kind::Offset, instant.epoch_nanos(), zone)? }
}
