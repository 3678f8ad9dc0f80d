//! The one type behind `LocalDate`, `Instant`, `ZonedDateTime` and their kin.

use std::fmt::{self, Write};

use super::civil::PaddedYear;
use super::enums::{Month, Weekday};
use super::field::Field;
use super::zone::{Offset, Zone};
use super::{Instant, LocalDate, LocalDateTime, LocalTime, SECOND, classes, hash_long, invalid};
use crate::library::declare::Argument;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Date,
    Time,
    DateTime,
    Instant,
    Zoned,
    Offset,
    Year,
    YearMonth,
    MonthDay,
    /// Whatever a formatter has read, or an enum constant stands for.
    Partial(Parts),
}

/// What a temporal knows, as a set of the bits below.
pub type Parts = u8;
pub const YEAR: Parts = 1;
pub const MONTH: Parts = 2;
pub const MONTH_DAY: Parts = 4;
pub const WEEKDAY: Parts = 8;
pub const TIME: Parts = 16;
pub const ZONE: Parts = 32;
pub const INSTANT: Parts = 64;
pub const DATE: Parts = YEAR | MONTH | MONTH_DAY | WEEKDAY;
pub const EVERYTHING: Parts = DATE | TIME | ZONE | INSTANT;

/// The year of a date that has none. It has a February 29, and its January starts on a Monday.
pub const ANY_YEAR: i64 = 1996;

impl Kind {
    pub fn parts(self) -> Parts {
        match self {
            Kind::Date => DATE,
            Kind::Time => TIME,
            Kind::DateTime => DATE | TIME,
            Kind::Instant => INSTANT,
            Kind::Zoned | Kind::Offset => EVERYTHING,
            Kind::Year => YEAR,
            Kind::YearMonth => YEAR | MONTH,
            Kind::MonthDay => MONTH | MONTH_DAY,
            Kind::Partial(parts) => parts,
        }
    }

    pub fn class(self) -> &'static NativeClass {
        match self {
            Kind::Date => &classes::LOCAL_DATE,
            Kind::Time => &classes::LOCAL_TIME,
            Kind::DateTime => &classes::LOCAL_DATE_TIME,
            Kind::Instant => &classes::INSTANT,
            Kind::Zoned => &classes::ZONED_DATE_TIME,
            Kind::Offset => &classes::OFFSET_DATE_TIME,
            Kind::Year => &classes::YEAR,
            Kind::YearMonth => &classes::YEAR_MONTH,
            Kind::MonthDay => &classes::MONTH_DAY,
            Kind::Partial(_) => &classes::TEMPORAL_ACCESSOR,
        }
    }
}

/// The parts that its kind lacks always hold the same filler, so equal values have equal fields.
#[derive(Clone, PartialEq)]
pub struct Temporal {
    pub(super) kind: Kind,
    /// What a calendar and a clock show in its zone.
    pub(super) local: LocalDateTime,
    pub(super) offset: Offset,
    pub(super) zone: Zone,
}

impl Temporal {
    /// One without a zone. What its kind lacks is dropped from `local`.
    pub(super) fn plain(kind: Kind, local: LocalDateTime) -> Temporal {
        let date = local.date;
        let day = |year, month, day| LocalDate::new(year, month, day).unwrap_or(date).into();
        let local = match kind {
            Kind::Date => LocalDateTime::new(date, LocalTime::MIDNIGHT),
            Kind::Time => LocalDateTime::new(LocalDate::EPOCH, local.time),
            Kind::Year => day(date.year(), 1, 1),
            Kind::YearMonth => day(date.year(), date.month(), 1),
            Kind::MonthDay => day(ANY_YEAR, date.month(), date.day()),
            _ => local,
        };
        Temporal { kind, local, offset: Offset::UTC, zone: Zone::UTC }
    }

    /// A local time in a zone. In an overlap it takes the `preferred` offset, or else the earlier; a gap moves it on.
    pub(super) fn zoned(kind: Kind, local: LocalDateTime, zone: &Zone, preferred: Option<Offset>) -> Result<Temporal> {
        let (before, after) = zone.offsets_around(local);
        let offset = if before < after || preferred == Some(after) { after } else { before };
        let gap = (after.nanos() - before.nanos()).max(0);
        let local = if gap == 0 { local } else { LocalDateTime::of_nanos(local.nanos() + gap)? };
        Ok(Temporal { kind, local, offset, zone: if kind == Kind::Offset { offset.into() } else { zone.clone() } })
    }

    /// What a moment is in a zone, as any kind.
    pub(super) fn at_moment(kind: Kind, epoch_nanos: i128, zone: &Zone) -> Result<Temporal> {
        if kind == Kind::Instant {
            return Instant::of_epoch_nanos(epoch_nanos).map(Temporal::from);
        }
        let offset = zone.offset_at(epoch_nanos);
        let local = LocalDateTime::of_nanos(epoch_nanos + offset.nanos())?;
        Ok(match kind {
            Kind::Zoned => Temporal { kind, local, offset, zone: zone.clone() },
            Kind::Offset => Temporal { kind, local, offset, zone: offset.into() },
            _ => Temporal::plain(kind, local),
        })
    }

    /// The same kind and zone, with another date and time.
    pub(super) fn with_local(&self, local: LocalDateTime) -> Result<Temporal> {
        match self.kind {
            Kind::Zoned | Kind::Offset => Temporal::zoned(self.kind, local, &self.zone, Some(self.offset)),
            kind => Ok(Temporal::plain(kind, local)),
        }
    }

    pub(super) fn with_date(&self, date: LocalDate) -> Result<Temporal> {
        self.with_local(LocalDateTime { date, ..self.local })
    }

    pub(super) fn with_time(&self, time: LocalTime) -> Result<Temporal> {
        self.with_local(LocalDateTime { time, ..self.local })
    }

    pub(super) fn has(&self, parts: Parts) -> bool {
        self.kind.parts() & parts == parts
    }

    /// Nanoseconds since the start of 1970. Without a zone it counts as in UTC.
    pub(super) fn moment(&self) -> i128 {
        self.local.nanos() - self.offset.nanos()
    }

    pub(super) fn epoch_second(&self) -> i64 {
        self.moment().div_euclid(SECOND.into()) as i64
    }

    /// `LocalDate.from` and its siblings.
    pub(super) fn convert(&self, kind: Kind) -> Result<Temporal> {
        match kind {
            _ if kind == self.kind => Ok(self.clone()),
            _ if !self.has(kind.parts()) => Err(self.lacks(kind.class().simple_name())),
            Kind::Instant | Kind::Zoned | Kind::Offset => Temporal::at_moment(kind, self.moment(), &self.zone),
            _ => Ok(Temporal::plain(kind, self.local)),
        }
    }

    pub(super) fn lacks(&self, wanted: &str) -> Error {
        let class = if let Kind::Partial(_) = self.kind { "java.time.format.Parsed" } else { self.class().name };
        invalid(format!("Unable to obtain {wanted} from TemporalAccessor: {self} of type {class}"))
    }

    /// Whether it is earlier or later than another of its class.
    pub(super) fn time_order(&self, other: &Value) -> Result<std::cmp::Ordering> {
        let sibling = other.native::<Temporal>().filter(|other| other.kind == self.kind);
        let other = sibling.ok_or_else(|| Error::wrong_type(self.class().simple_name(), other))?;
        Ok(if self.offset == other.offset { self.local.cmp(&other.local) } else { self.moment().cmp(&other.moment()) })
    }

    /// `compareTo` with Java's numbers, which are differences in some places.
    fn difference(&self, other: &Temporal) -> i64 {
        let (a, b) = (self.local, other.local);
        let first = |differences: &[i64]| differences.iter().copied().find(|it| *it != 0).unwrap_or(0);
        let (years, months) = (a.date.year() - b.date.year(), a.date.month() - b.date.month());
        let local = first(&[years, months, a.date.day() - b.date.day(), a.time.cmp(&b.time) as i64]);
        if !self.has(INSTANT) || self.kind == Kind::Offset && self.offset == other.offset {
            return local;
        }
        let seconds = self.epoch_second().cmp(&other.epoch_second()) as i64;
        let zones = if self.zone == other.zone { 0 } else { self.zone.to_string().cmp(&other.zone.to_string()) as i64 };
        first(&[seconds, a.time.nano() - b.time.nano(), local, zones])
    }

    fn write_partial(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let loose = [Field::Year, Field::MonthOfYear, Field::DayOfMonth, Field::DayOfWeek].into_iter();
        let loose = loose.filter(|_| !self.has(DATE)).chain([Field::InstantSeconds]);
        let fields = loose.filter_map(|field| Some(format!("{field:?}={}", self.get(field).ok()?)));
        write!(out, "{{{}}},ISO", Vec::from_iter(fields).join(", "))?;
        if self.has(ZONE) {
            write!(out, ",{}", self.zone)?;
        }
        match (self.has(DATE), self.has(TIME)) {
            (true, true) => write!(out, " resolved to {}", self.local),
            (true, false) => write!(out, " resolved to {}", self.local.date),
            (false, true) => write!(out, " resolved to {}", self.local.time),
            (false, false) => Ok(()),
        }
    }
}

impl From<LocalDate> for LocalDateTime {
    fn from(date: LocalDate) -> LocalDateTime {
        LocalDateTime::new(date, LocalTime::MIDNIGHT)
    }
}

/// A `TemporalAccessor`: any temporal, a `Month` or a `DayOfWeek`.
impl Argument<'_> for Temporal {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        let partial =
            |parts, month, day| Ok(Temporal::plain(Kind::Partial(parts), LocalDate::new(ANY_YEAR, month, day)?.into()));
        match value.native::<Temporal>() {
            Some(temporal) => Ok(temporal.clone()),
            None if let Ok(Month(month)) = Month::from_value(cx, value) => partial(MONTH, month, 1),
            None if let Ok(Weekday(day)) = Weekday::from_value(cx, value) => partial(WEEKDAY, 1, day),
            None => Err(Error::wrong_type("a date or a time", value)),
        }
    }
}

impl fmt::Display for Temporal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LocalDateTime { date, time } = self.local;
        match self.kind {
            Kind::Date => date.fmt(out),
            Kind::Time => time.fmt(out),
            Kind::DateTime => self.local.fmt(out),
            Kind::Instant => Instant(self.local).fmt(out),
            Kind::Zoned if self.zone != self.offset.into() => {
                write!(out, "{}{}[{}]", self.local, self.offset, self.zone)
            }
            Kind::Zoned | Kind::Offset => write!(out, "{}{}", self.local, self.offset),
            Kind::Year => date.year().fmt(out),
            Kind::YearMonth => write!(out, "{}-{:02}", PaddedYear(date.year()), date.month()),
            Kind::MonthDay => write!(out, "--{:02}-{:02}", date.month(), date.day()),
            Kind::Partial(_) => self.write_partial(out),
        }
    }
}

impl Native for Temporal {
    fn class(&self) -> &'static NativeClass {
        self.kind.class()
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        _ = write!(out, "{self}");
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        let LocalDateTime { date, time } = self.local;
        let (year, month, day) = (date.year() as i32, date.month() as i32, date.day() as i32);
        let of_date = year & !0x7FF ^ (year << 11).wrapping_add((month << 6) + day);
        let of_time = hash_long(time.nano_of_day());
        Ok(match self.kind {
            Kind::Time => of_time,
            Kind::Instant => hash_long(self.epoch_second()).wrapping_add((time.nano() as i32).wrapping_mul(51)),
            Kind::Year => year,
            Kind::YearMonth => year ^ month << 27,
            Kind::MonthDay => (month << 6) + day,
            Kind::Zoned => of_date ^ of_time ^ self.offset.seconds() ^ self.zone.hash_code(cx)?.rotate_left(3),
            _ => of_date ^ of_time ^ self.offset.seconds(),
        })
    }

    fn compare(&self, _: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native::<Temporal>().filter(|other| other.kind == self.kind).map(|other| self.difference(other)))
    }
}
