//! The members that turn one kind of temporal into another.

use super::temporal::{Kind, Temporal};
use super::zone::{Offset, Zone};
use super::{Instant, LocalDate, LocalDateTime, LocalTime, SECOND};
use crate::library::declare::members;
use crate::value::Result;

/// The same moment in a zone, or for a temporal that is no moment, the same local time.
fn place(this: &Temporal, kind: Kind, zone: &Zone) -> Result<Temporal> {
    match this.kind {
        Kind::DateTime => Temporal::zoned(kind, this.local, zone, None),
        _ => Temporal::at_moment(kind, this.moment(), zone),
    }
}

fn instant_at(local: LocalDateTime, offset: Offset) -> Result<Instant> {
    Instant::of_epoch_nanos(local.nanos() - offset.nanos())
}

members! {
    pub static DATE;

    /// This date at a time.
    /// LocalDate.of(2031, 3, 9).atTime(LocalTime.NOON) => 2031-03-09T12:00
    /// java LocalDate: LocalDateTime atTime(LocalTime)
    /// java ChronoLocalDate: ChronoLocalDateTime<?> atTime(LocalTime)
    Method atTime(_cx, this: LocalDate, time: LocalTime): Pure { LocalDateTime::new(this, time) }

    /// This date at a time, from its parts.
    /// LocalDate.of(2031, 3, 9).atTime(8, 30) => 2031-03-09T08:30
    /// java LocalDate: LocalDateTime atTime(int, int)
    /// java LocalDate: LocalDateTime atTime(int, int, int)
    /// java LocalDate: LocalDateTime atTime(int, int, int, int)
    Method atTime(_cx, this: LocalDate, hour: i64, minute: i64, second: Option<i64>, nano: Option<i64>): Pure {
        LocalDateTime::new(this, LocalTime::new(hour, minute, second.unwrap_or(0), nano.unwrap_or(0))?)
    }

    /// Its first moment, as a `LocalDateTime`, or with a zone as a `ZonedDateTime`.
    /// LocalDate.of(2031, 3, 9).atStartOfDay() => 2031-03-09T00:00
    /// java LocalDate: LocalDateTime atStartOfDay()
    /// java LocalDate: ZonedDateTime atStartOfDay(ZoneId)
    Method atStartOfDay(_cx, this: LocalDate, zone: Option<&Zone>): Pure {
        let start = LocalDateTime::from(this);
        zone.map_or(Ok(start.into()), |zone| Temporal::zoned(Kind::Zoned, start, zone, None))?
    }

    /// Days since the start of 1970.
    /// LocalDate.of(1971, 1, 1).toEpochDay() => 365
    /// java LocalDate: long toEpochDay()
    /// java ChronoLocalDate: long toEpochDay()
    Method toEpochDay(_cx, this: LocalDate): Pure { this.epoch_day() }

    /// Seconds since the start of 1970, for this date at a time and an offset.
    /// LocalDate.EPOCH.toEpochSecond(LocalTime.of(1, 0), ZoneOffset.UTC) => 3600
    /// java LocalDate: long toEpochSecond(LocalTime, ZoneOffset)
    Method toEpochSecond(_cx, this: LocalDate, time: LocalTime, offset: Offset): Pure {
        instant_at(LocalDateTime::new(this, time), offset)?.epoch_second()
    }
}

members! {
    pub static TIME;

    /// This time on a date.
    /// LocalTime.NOON.atDate(LocalDate.EPOCH) => 1970-01-01T12:00
    /// java LocalTime: LocalDateTime atDate(LocalDate)
    Method atDate(_cx, this: LocalTime, date: LocalDate): Pure { LocalDateTime::new(date, this) }

    /// Seconds since midnight.
    /// LocalTime.of(1, 0).toSecondOfDay() => 3600
    /// java LocalTime: int toSecondOfDay()
    Method toSecondOfDay(_cx, this: LocalTime): Pure { this.nano_of_day() / SECOND }

    /// Nanoseconds since midnight.
    /// LocalTime.of(0, 0, 1).toNanoOfDay() => 1000000000
    /// java LocalTime: long toNanoOfDay()
    Method toNanoOfDay(_cx, this: LocalTime): Pure { this.nano_of_day() }
}

members! {
    pub static LOCAL_PARTS;

    /// The date.
    /// LocalDateTime.of(2031, 3, 9, 8, 30).toLocalDate() => 2031-03-09
    /// java LocalDateTime, ZonedDateTime, OffsetDateTime: LocalDate toLocalDate()
    /// java ChronoLocalDateTime: D toLocalDate()
    /// java ChronoZonedDateTime: D toLocalDate()
    Method toLocalDate(_cx, this: &Temporal): Pure { this.local.date }

    /// The time of day.
    /// LocalDateTime.of(2031, 3, 9, 8, 30).toLocalTime() => 08:30
    /// java LocalDateTime, ZonedDateTime, OffsetDateTime: LocalTime toLocalTime()
    /// java ChronoLocalDateTime: LocalTime toLocalTime()
    /// java ChronoZonedDateTime: LocalTime toLocalTime()
    Method toLocalTime(_cx, this: &Temporal): Pure { this.local.time }
}

members! {
    pub static DATE_TIME;

    /// The instant that it is at an offset.
    /// LocalDateTime.of(2031, 3, 9, 8, 30).toInstant(ZoneOffset.ofHours(1)) => 2031-03-09T07:30:00Z
    /// java LocalDateTime: Instant toInstant(ZoneOffset)
    /// java ChronoLocalDateTime: Instant toInstant(ZoneOffset)
    Method toInstant(_cx, this: LocalDateTime, offset: Offset): Pure { instant_at(this, offset)? }

    /// Seconds since the start of 1970, at an offset.
    /// LocalDateTime.of(1970, 1, 1, 0, 1).toEpochSecond(ZoneOffset.UTC) => 60
    /// java LocalDateTime: long toEpochSecond(ZoneOffset)
    /// java ChronoLocalDateTime: long toEpochSecond(ZoneOffset)
    Method toEpochSecond(_cx, this: LocalDateTime, offset: Offset): Pure { instant_at(this, offset)?.epoch_second() }
}

members! {
    pub static PLACING;

    /// The same in a zone.
    /// Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo")) => 1970-01-01T09:00+09:00[Asia/Tokyo]
    /// java LocalDateTime, Instant: ZonedDateTime atZone(ZoneId)
    /// java ChronoLocalDateTime: ChronoZonedDateTime<D> atZone(ZoneId)
    Method atZone(_cx, this: &Temporal, zone: &Zone): Pure { place(this, Kind::Zoned, zone)? }

    /// The same at an offset.
    /// LocalDateTime.of(2031, 3, 9, 8, 30).atOffset(ZoneOffset.UTC) => 2031-03-09T08:30Z
    /// java LocalDateTime, Instant: OffsetDateTime atOffset(ZoneOffset)
    Method atOffset(_cx, this: &Temporal, offset: Offset): Pure { place(this, Kind::Offset, &offset.into())? }
}

members! {
    pub static MOMENT;

    /// The offset from UTC.
    /// Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo")).getOffset() => +09:00
    /// java ZonedDateTime, OffsetDateTime: ZoneOffset getOffset()
    /// java ChronoZonedDateTime: ZoneOffset getOffset()
    Method getOffset(_cx, this: &Temporal): Pure { this.offset }

    /// The date and time that its clocks show.
    /// ZonedDateTime.parse("2031-03-09T08:30+01:00").toLocalDateTime() => 2031-03-09T08:30
    /// java ZonedDateTime, OffsetDateTime: LocalDateTime toLocalDateTime()
    /// java ChronoZonedDateTime: ChronoLocalDateTime<D> toLocalDateTime()
    Method toLocalDateTime(_cx, this: &Temporal): Pure { this.local }

    /// Its moment.
    /// ZonedDateTime.parse("2031-03-09T08:30+01:00").toInstant() => 2031-03-09T07:30:00Z
    /// java ZonedDateTime, OffsetDateTime: Instant toInstant()
    /// java ChronoZonedDateTime: Instant toInstant()
    Method toInstant(_cx, this: &Temporal): Pure { this.convert(Kind::Instant)? }

    /// Seconds since the start of 1970.
    /// ZonedDateTime.parse("1970-01-01T01:01+01:00").toEpochSecond() => 60
    /// java ZonedDateTime, OffsetDateTime: long toEpochSecond()
    /// java ChronoZonedDateTime: long toEpochSecond()
    Method toEpochSecond(_cx, this: &Temporal): Pure { this.epoch_second() }
}

members! {
    pub static ZONED;

    /// The zone.
    /// Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo")).getZone() => Asia/Tokyo
    /// java ZonedDateTime: ZoneId getZone()
    /// java ChronoZonedDateTime: ZoneId getZone()
    Method getZone(_cx, this: &Temporal): Pure { this.zone.clone() }

    /// The same moment in another zone.
    /// ZonedDateTime.parse("2031-03-09T08:30Z").withZoneSameInstant(ZoneId.of("Asia/Tokyo")).getHour() => 17
    /// java ZonedDateTime: ZonedDateTime withZoneSameInstant(ZoneId)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> withZoneSameInstant(ZoneId)
    Method withZoneSameInstant(_cx, this: &Temporal, zone: &Zone): Pure { place(this, Kind::Zoned, zone)? }

    /// The same date and time in another zone.
    /// ZonedDateTime.parse("2031-03-09T08:30Z").withZoneSameLocal(ZoneId.of("Asia/Tokyo")).getHour() => 8
    /// java ZonedDateTime: ZonedDateTime withZoneSameLocal(ZoneId)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> withZoneSameLocal(ZoneId)
    Method withZoneSameLocal(_cx, this: &Temporal, zone: &Zone): Pure { Temporal::zoned(Kind::Zoned, this.local, zone, Some(this.offset))? }

    /// The same with its offset as its zone.
    /// Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo")).withFixedOffsetZone() => 1970-01-01T09:00+09:00
    /// java ZonedDateTime: ZonedDateTime withFixedOffsetZone()
    Method withFixedOffsetZone(_cx, this: &Temporal): Pure { place(this, Kind::Zoned, &this.offset.into())? }

    /// The first of the two, if the clocks show its time twice.
    /// LocalDateTime.of(2021, 10, 31, 2, 30).atZone(ZoneId.of("Europe/Paris")).withEarlierOffsetAtOverlap().getOffset() => +02:00
    /// java ZonedDateTime: ZonedDateTime withEarlierOffsetAtOverlap()
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> withEarlierOffsetAtOverlap()
    Method withEarlierOffsetAtOverlap(_cx, this: &Temporal): Pure { Temporal::zoned(Kind::Zoned, this.local, &this.zone, None)? }

    /// The second of the two, if the clocks show its time twice.
    /// LocalDateTime.of(2021, 10, 31, 2, 30).atZone(ZoneId.of("Europe/Paris")).withLaterOffsetAtOverlap().getOffset() => +01:00
    /// java ZonedDateTime: ZonedDateTime withLaterOffsetAtOverlap()
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> withLaterOffsetAtOverlap()
    Method withLaterOffsetAtOverlap(_cx, this: &Temporal): Pure {
        Temporal::zoned(Kind::Zoned, this.local, &this.zone, Some(this.zone.offsets_around(this.local).1))?
    }

    /// The same without its region.
    /// Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo")).toOffsetDateTime() => 1970-01-01T09:00+09:00
    /// java ZonedDateTime: OffsetDateTime toOffsetDateTime()
    Method toOffsetDateTime(_cx, this: &Temporal): Pure { this.convert(Kind::Offset)? }
}

members! {
    pub static OFFSET;

    /// The same moment at another offset.
    /// OffsetDateTime.parse("2031-03-09T08:30+01:00").withOffsetSameInstant(ZoneOffset.UTC) => 2031-03-09T07:30Z
    /// java OffsetDateTime: OffsetDateTime withOffsetSameInstant(ZoneOffset)
    Method withOffsetSameInstant(_cx, this: &Temporal, offset: Offset): Pure { place(this, Kind::Offset, &offset.into())? }

    /// The same date and time at another offset.
    /// OffsetDateTime.parse("2031-03-09T08:30+01:00").withOffsetSameLocal(ZoneOffset.UTC) => 2031-03-09T08:30Z
    /// java OffsetDateTime: OffsetDateTime withOffsetSameLocal(ZoneOffset)
    Method withOffsetSameLocal(_cx, this: &Temporal, offset: Offset): Pure { Temporal::zoned(Kind::Offset, this.local, &offset.into(), None)? }

    /// The same moment in a zone.
    /// OffsetDateTime.parse("2031-03-09T08:30Z").atZoneSameInstant(ZoneId.of("Asia/Tokyo")).getHour() => 17
    /// java OffsetDateTime: ZonedDateTime atZoneSameInstant(ZoneId)
    Method atZoneSameInstant(_cx, this: &Temporal, zone: &Zone): Pure { place(this, Kind::Zoned, zone)? }

    /// The same date and time in a zone.
    /// OffsetDateTime.parse("2031-03-09T08:30Z").atZoneSimilarLocal(ZoneId.of("Asia/Tokyo")).getHour() => 8
    /// java OffsetDateTime: ZonedDateTime atZoneSimilarLocal(ZoneId)
    Method atZoneSimilarLocal(_cx, this: &Temporal, zone: &Zone): Pure { Temporal::zoned(Kind::Zoned, this.local, zone, Some(this.offset))? }

    /// The same with its offset as its zone.
    /// OffsetDateTime.parse("2031-03-09T08:30Z").toZonedDateTime().getZone() => Z
    /// java OffsetDateTime: ZonedDateTime toZonedDateTime()
    Method toZonedDateTime(_cx, this: &Temporal): Pure { this.convert(Kind::Zoned)? }
}
