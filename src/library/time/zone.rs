//! `ZoneId` and `ZoneOffset`.

use std::fmt::{self, Write};
use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::{self, AmbiguousOffset, TimeZone};

use super::civil::CYCLE_DAYS;
use super::temporal::{Temporal, ZONE};
use super::{Instant, LocalDateTime, SECOND, invalid};
use crate::library::collections::{Table, new_set};
use crate::library::declare::{Argument, members};
use crate::library::lang::COMPARABLE;
use crate::library::system::Permissions;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static ZONE_ID: NativeClass =
    NativeClass::new("java.time.ZoneId", "A time zone: a region with its rules, or a fixed offset.", &[], &[MEMBERS])
        .declared_as("abstract class ZoneId implements Serializable");
pub static ZONE_OFFSET: NativeClass = NativeClass::new(
    "java.time.ZoneOffset",
    "A fixed distance from UTC.",
    &[&ZONE_ID, &COMPARABLE],
    &[OFFSETS],
)
.declared_as(
    "final class ZoneOffset extends ZoneId implements TemporalAccessor, TemporalAdjuster, Comparable<ZoneOffset>",
);
pub static ZONE_RULES: NativeClass =
    NativeClass::new("java.time.zone.ZoneRules", "The offsets that a zone has had and will have.", &[], &[RULES])
        .declared_as("final class ZoneRules implements Serializable");

/// Seconds east of Greenwich.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offset(i32);

#[derive(Clone)]
pub enum Zone {
    Fixed(Offset),
    Region(Arc<(String, TimeZone)>),
}

struct ZoneRules(Zone);

impl Offset {
    pub const UTC: Offset = Offset(0);

    pub fn new(seconds: i64) -> Result<Offset> {
        let fits = (-64_800..=64_800).contains(&seconds);
        fits.then_some(Offset(seconds as i32))
            .ok_or_else(|| invalid("Zone offset not in valid range: -18:00 to +18:00"))
    }

    fn of_parts(hours: i64, minutes: i64, seconds: i64) -> Result<Offset> {
        for (name, value, most) in [("hours", hours, 18), ("minutes", minutes, 59), ("seconds", seconds, 59)] {
            if !(-most..=most).contains(&value) {
                let fault = format!("value {value} is not in the range -{most} to {most}");
                return Err(invalid(format!("Zone offset {name} not in valid range: {fault}")));
            }
        }
        match (hours.signum(), minutes.min(seconds) < 0, minutes.max(seconds) > 0) {
            (1, true, _) => Err(invalid("Zone offset minutes and seconds must be positive because hours is positive")),
            (-1, _, true) => Err(invalid("Zone offset minutes and seconds must be negative because hours is negative")),
            (_, true, true) => Err(invalid("Zone offset minutes and seconds must have the same sign")),
            _ => Offset::new(hours * 3600 + minutes * 60 + seconds),
        }
    }

    /// `Z`, `+5`, `+05`, `+0530`, `+05:30`, or either of the last two with seconds.
    fn parse(id: &str) -> Result<Offset> {
        let refusal = |fault: &str| invalid(format!("Invalid ID for ZoneOffset, {fault}: {id}"));
        let places: &[_] = match id.len() {
            1 if id == "Z" => return Ok(Offset::UTC),
            2 => &[(1, 2)],
            3 => &[(1, 3)],
            5 => &[(1, 3), (3, 5)],
            6 => &[(1, 3), (4, 6)],
            7 => &[(1, 3), (3, 5), (5, 7)],
            9 => &[(1, 3), (4, 6), (7, 9)],
            _ => return Err(refusal("invalid format")),
        };
        let mut parts = [0; 3];
        for (part, &(start, end)) in parts.iter_mut().zip(places) {
            if matches!(id.len(), 6 | 9) && start > 1 && id.as_bytes()[start - 1] != b':' {
                return Err(refusal("colon not found when expected"));
            }
            let digits = id.get(start..end).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
            *part =
                digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| refusal("non numeric characters found"))?;
        }
        match id.as_bytes()[0] {
            b'+' => Offset::of_parts(parts[0], parts[1], parts[2]),
            b'-' => Offset::of_parts(-parts[0], -parts[1], -parts[2]),
            _ => Err(refusal("plus/minus not found when expected")),
        }
    }

    pub fn seconds(self) -> i32 {
        self.0
    }

    pub fn nanos(self) -> i128 {
        i128::from(self.0) * i128::from(SECOND)
    }
}

/// A moment within `jiff`'s years that has the same rules as this one.
fn timestamp(epoch_nanos: i128) -> Timestamp {
    const CYCLE: i64 = CYCLE_DAYS * 86_400;
    let second = (epoch_nanos.div_euclid(SECOND.into()) as i64).max(-10 * CYCLE);
    Timestamp::from_second(if second > 10 * CYCLE { second % CYCLE + 10 * CYCLE } else { second }).unwrap_or_default()
}

impl Zone {
    pub const UTC: Zone = Zone::Fixed(Offset::UTC);

    /// `ZoneId.of`.
    pub fn named(id: &str) -> Result<Zone> {
        let region = |id: String, rules| Ok(Zone::Region(Arc::new((id, rules))));
        if id.len() <= 1 || id.starts_with(['+', '-']) {
            return Offset::parse(id).map(Zone::Fixed);
        }
        match ["UTC", "GMT", "UT"].into_iter().find_map(|prefix| Some((prefix, id.strip_prefix(prefix)?))) {
            Some((prefix, "")) => return region(prefix.to_owned(), TimeZone::UTC),
            Some((prefix, rest)) if rest.starts_with(['+', '-']) => {
                let offset =
                    Offset::parse(rest).map_err(|_| invalid(format!("Invalid ID for offset-based ZoneId: {id}")))?;
                let rules = tz::Offset::from_seconds(offset.0).map_or(TimeZone::UTC, TimeZone::fixed);
                return region(
                    if offset == Offset::UTC { prefix.to_owned() } else { format!("{prefix}{offset}") },
                    rules,
                );
            }
            _ => {}
        }
        if !id.starts_with(|char: char| char.is_ascii_alphabetic()) || !id.chars().all(Zone::may_hold) {
            return Err(invalid(format!("Invalid ID for region-based ZoneId, invalid format: {id}")));
        }
        // The database ignores case, and Java does not.
        match TimeZone::get(id).ok().filter(|rules| rules.iana_name() == Some(id) && is_known_to_java(id)) {
            Some(rules) => region(id.to_owned(), rules),
            None => Err(Error::new("ZoneRulesException", format!("Unknown time-zone ID: {id}"))),
        }
    }

    /// Whether the name of a region may hold this character.
    pub fn may_hold(char: char) -> bool {
        char.is_ascii_alphanumeric() || "/~._+-".contains(char)
    }

    /// The machine's zone, if scripts may read the environment, and otherwise UTC.
    pub fn system(cx: &Ctx) -> Zone {
        let own =
            cx.services.get::<Permissions>().filter(|it| it.environment).and_then(|_| TimeZone::try_system().ok());
        let rules = own.unwrap_or(TimeZone::UTC);
        Zone::Region(Arc::new((rules.iana_name().unwrap_or("SystemDefault").to_owned(), rules)))
    }

    pub fn offset_at(&self, epoch_nanos: i128) -> Offset {
        match self {
            Zone::Fixed(offset) => *offset,
            Zone::Region(region) => Offset(region.1.to_offset(timestamp(epoch_nanos)).seconds()),
        }
    }

    /// The offsets before and after the change of clocks that a local time falls into. Without one they are the same.
    pub fn offsets_around(&self, local: LocalDateTime) -> (Offset, Offset) {
        let region = match self {
            Zone::Fixed(offset) => return (*offset, *offset),
            Zone::Region(region) => region,
        };
        match region.1.to_ambiguous_timestamp(TimeZone::UTC.to_datetime(timestamp(local.nanos()))).offset() {
            AmbiguousOffset::Unambiguous { offset } => (Offset(offset.seconds()), Offset(offset.seconds())),
            AmbiguousOffset::Gap { before, after } | AmbiguousOffset::Fold { before, after } => {
                (Offset(before.seconds()), Offset(after.seconds()))
            }
        }
    }

    /// The database's abbreviation at a moment, such as `CEST`, or else the zone's id.
    pub fn abbreviation(&self, epoch_nanos: i128) -> String {
        let Zone::Region(region) = self else { return self.to_string() };
        let info = region.1.to_offset_info(timestamp(epoch_nanos));
        let is_named = region.0.contains('/') && info.abbreviation().starts_with(char::is_alphabetic);
        if is_named { info.abbreviation() } else { &region.0 }.to_owned()
    }

    fn is_fixed(&self) -> bool {
        let Zone::Region(region) = self else { return true };
        region.1.following(Timestamp::MIN).next().is_none()
    }
}

fn is_known_to_java(id: &str) -> bool {
    !matches!(id, "EST" | "HST" | "MST" | "ROC" | "GMT+0" | "GMT-0" | "Factory")
}

impl From<Offset> for Zone {
    fn from(offset: Offset) -> Zone {
        Zone::Fixed(offset)
    }
}

impl From<Offset> for Value {
    fn from(offset: Offset) -> Value {
        Zone::Fixed(offset).into()
    }
}

impl Argument<'_> for Offset {
    fn from_value(_: &mut Ctx, value: &Value) -> Result<Self> {
        if let Some(Zone::Fixed(offset)) = value.native() {
            Ok(*offset)
        } else {
            Err(Error::wrong_type("ZoneOffset", value))
        }
    }
}

impl PartialEq for Zone {
    fn eq(&self, other: &Zone) -> bool {
        match (self, other) {
            (Zone::Fixed(own), Zone::Fixed(other)) => own == other,
            (Zone::Region(own), Zone::Region(other)) => own.0 == other.0,
            _ => false,
        }
    }
}

impl fmt::Display for Offset {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { '-' } else { '+' }, self.0.abs());
        match size % 60 {
            _ if size == 0 => out.write_char('Z'),
            0 => write!(out, "{sign}{:02}:{:02}", size / 3600, size / 60 % 60),
            seconds => write!(out, "{sign}{:02}:{:02}:{seconds:02}", size / 3600, size / 60 % 60),
        }
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Zone::Fixed(offset) => offset.fmt(out),
            Zone::Region(region) => out.write_str(&region.0),
        }
    }
}

impl Native for Zone {
    fn class(&self) -> &'static NativeClass {
        if let Zone::Fixed(_) = self { &ZONE_OFFSET } else { &ZONE_ID }
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        _ = write!(out, "{self}");
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        if let Zone::Fixed(offset) = self { Ok(offset.0) } else { cx.hash_code(&self.to_string().into()) }
    }

    fn compare(&self, _: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(match (self, other.native()) {
            (Zone::Fixed(own), Some(Zone::Fixed(other))) => Some((other.0 - own.0).into()),
            _ => None,
        })
    }
}

impl Native for ZoneRules {
    fn class(&self) -> &'static NativeClass {
        &ZONE_RULES
    }
}

fn zoned(temporal: &Temporal, wanted: &str) -> Result<()> {
    if temporal.has(ZONE) { Ok(()) } else { Err(temporal.lacks(wanted)) }
}

members! {
    static MEMBERS;

    /// The zone of a region, or of an offset such as `+02:00`.
    /// ZoneId.of("Europe/Paris") => Europe/Paris
    /// java ZoneId: ZoneId of(String)
    Static of(_cx, id: &str): Pure { Zone::named(id)? }

    /// The machine's zone. It is UTC unless the host lets scripts read the environment.
    /// ZoneId.systemDefault() != null => true
    /// java ZoneId: ZoneId systemDefault()
    Static systemDefault(cx) { Zone::system(cx) }

    /// The zone of a temporal.
    /// ZoneId.from(Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo"))) => Asia/Tokyo
    /// java ZoneId: ZoneId from(TemporalAccessor)
    Static from(_cx, temporal: Temporal): Pure { zoned(&temporal, "ZoneId").map(|()| temporal.zone)? }

    /// A set of the names of all regions.
    /// ZoneId.getAvailableZoneIds().contains("Africa/Lagos") => true
    /// java ZoneId: Set<String> getAvailableZoneIds()
    Static getAvailableZoneIds(cx): Reads {
        let mut ids = Table::default();
        for id in tz::db().available().filter(|id| is_known_to_java(id.as_str())) {
            cx.tick()?;
            ids.add(cx, &id.as_str().into())?;
        }
        new_set(ids)
    }

    /// Its name.
    /// ZoneOffset.ofHours(2).getId() => +02:00
    /// java ZoneId: String getId()
    Method getId(_cx, this: &Zone): Pure { this.to_string() }

    /// Its rules.
    /// ZoneId.of("Asia/Tokyo").getRules().getOffset(Instant.EPOCH) => +09:00
    /// java ZoneId: ZoneRules getRules()
    Method getRules(_cx, this: &Zone): Pure { ZoneRules(this.clone()) }

    /// Its offset if that never changes, and otherwise the zone itself.
    /// ZoneId.of("UTC").normalized() => Z
    /// java ZoneId: ZoneId normalized()
    Method normalized(_cx, this: &Zone): Pure { if this.is_fixed() { this.offset_at(0).into() } else { this.clone() } }
}

members! {
    static OFFSETS;

    /// No offset.
    /// ZoneOffset.UTC => Z
    /// java ZoneOffset: ZoneOffset UTC
    Constant UTC(_cx): Pure { Offset::UTC }

    /// The least offset.
    /// ZoneOffset.MIN => -18:00
    /// java ZoneOffset: ZoneOffset MIN
    Constant MIN(_cx): Pure { Offset(-64_800) }

    /// The greatest offset.
    /// ZoneOffset.MAX => +18:00
    /// java ZoneOffset: ZoneOffset MAX
    Constant MAX(_cx): Pure { Offset(64_800) }

    /// The offset that a text names.
    /// ZoneOffset.of("+0530") => +05:30
    /// java ZoneOffset: ZoneOffset of(String)
    Static of(_cx, id: &str): Pure { Offset::parse(id)? }

    /// An offset of whole hours.
    /// ZoneOffset.ofHours(-5) => -05:00
    /// java ZoneOffset: ZoneOffset ofHours(int)
    Static ofHours(_cx, hours: i64): Pure { Offset::of_parts(hours, 0, 0)? }

    /// An offset of hours and minutes, which have the same sign.
    /// ZoneOffset.ofHoursMinutes(5, 45) => +05:45
    /// java ZoneOffset: ZoneOffset ofHoursMinutes(int, int)
    Static ofHoursMinutes(_cx, hours: i64, minutes: i64): Pure { Offset::of_parts(hours, minutes, 0)? }

    /// An offset with seconds too.
    /// ZoneOffset.ofHoursMinutesSeconds(0, 9, 21) => +00:09:21
    /// java ZoneOffset: ZoneOffset ofHoursMinutesSeconds(int, int, int)
    Static ofHoursMinutesSeconds(_cx, hours: i64, minutes: i64, seconds: i64): Pure { Offset::of_parts(hours, minutes, seconds)? }

    /// An offset of so many seconds.
    /// ZoneOffset.ofTotalSeconds(3600) => +01:00
    /// java ZoneOffset: ZoneOffset ofTotalSeconds(int)
    Static ofTotalSeconds(_cx, seconds: i64): Pure { Offset::new(seconds)? }

    /// The offset of a temporal.
    /// ZoneOffset.from(Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo"))) => +09:00
    /// java ZoneOffset: ZoneOffset from(TemporalAccessor)
    Static from(_cx, temporal: Temporal): Pure { zoned(&temporal, "ZoneOffset").map(|()| temporal.offset)? }

    /// Its seconds.
    /// ZoneOffset.ofHours(2).getTotalSeconds() => 7200
    /// java ZoneOffset: int getTotalSeconds()
    Method getTotalSeconds(_cx, this: Offset): Pure { this.0 }
}

members! {
    static RULES;

    /// The offset at an `Instant`, or at a `LocalDateTime`.
    /// ZoneId.of("Europe/Paris").getRules().getOffset(LocalDateTime.of(2021, 7, 1, 0, 0)) => +02:00
    /// java ZoneRules: ZoneOffset getOffset(Instant)
    /// java ZoneRules: ZoneOffset getOffset(LocalDateTime)
    Method getOffset(cx, this: &ZoneRules, when: &Value): Pure {
        match LocalDateTime::of_value(when) {
            Some(local) => this.0.offsets_around(local).0,
            None => this.0.offset_at(Instant::from_value(cx, when)?.epoch_nanos()),
        }
    }

    /// Whether summer time holds at an instant.
    /// ZoneId.of("Europe/Paris").getRules().isDaylightSavings(Instant.parse("2021-07-01T00:00:00Z")) => true
    /// java ZoneRules: boolean isDaylightSavings(Instant)
    Method isDaylightSavings(_cx, this: &ZoneRules, instant: Instant): Pure {
        matches!(&this.0, Zone::Region(region) if region.1.to_offset_info(timestamp(instant.epoch_nanos())).dst().is_dst())
    }

    /// Whether the offset never changes.
    /// ZoneId.of("Europe/Paris").getRules().isFixedOffset() => false
    /// java ZoneRules: boolean isFixedOffset()
    Method isFixedOffset(_cx, this: &ZoneRules): Pure { this.0.is_fixed() }
}
