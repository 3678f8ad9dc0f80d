//! Putting the fields that have been read together.

use super::read::Fields;
use crate::library::time::field::Field;
use crate::library::time::temporal::{self, ANY_YEAR, DATE, EVERYTHING, Kind, TIME, Temporal, ZONE};
use crate::library::time::zone::Offset;
use crate::library::time::{LocalDate, LocalDateTime, LocalTime, invalid};
use crate::value::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Strictness {
    Strict,
    /// A day past the end of its month becomes the last one, and 24:00 is the next midnight.
    Smart,
    /// A month or a day that is too large counts on into the next.
    Lenient,
}

/// What the fields make. Those that fit nothing stay in `fields`.
pub fn resolve(fields: &mut Fields, strictness: Strictness) -> Result<Temporal> {
    let date = resolve_date(fields, strictness)?;
    let time = resolve_time(fields, strictness)?;
    let mut parts = date.map_or(0, |_| DATE) | time.map_or(0, |_| TIME);
    let mut local =
        LocalDateTime::new(date.unwrap_or(LocalDate::EPOCH), time.map_or(LocalTime::MIDNIGHT, |(time, _)| time));
    let whole = Temporal::plain(Kind::Partial(parts), local);
    for (field, stated) in &fields.values {
        if let Ok(derived) = whole.get(*field)
            && derived != *stated
        {
            let fault =
                format!("Field {field:?} {derived} differs from {field:?} {stated} derived from {}", local.date);
            return Err(invalid(format!("Conflict found: {fault}")));
        }
    }
    fields.values.retain(|(field, _)| !whole.supports(*field));
    if date.is_some() {
        local.date = local.date.plus_days(time.is_some_and(|(_, is_next_day)| is_next_day))?;
    } else {
        let loose = [Field::Year, Field::MonthOfYear, Field::DayOfMonth, Field::DayOfWeek];
        let [year, month, day, weekday] = loose.map(|field| fields.get(field));
        let bits = [(year, temporal::YEAR), (month, temporal::MONTH), (day, temporal::MONTH_DAY)];
        parts |= bits.iter().filter(|(value, _)| value.is_some()).fold(0, |parts, (_, bit)| parts | bit);
        let weekday = weekday.filter(|_| parts & DATE == 0).inspect(|_| parts |= temporal::WEEKDAY);
        local.date = LocalDate::new(year.unwrap_or(ANY_YEAR), month.unwrap_or(1), day.or(weekday).unwrap_or(1))?;
    }
    let offset = fields
        .get(Field::OffsetSeconds)
        .map(|seconds| Offset::new(Field::OffsetSeconds.check(seconds)?))
        .transpose()?;
    let Some(zone) = fields.zone.clone().or(offset.map(Into::into)) else {
        return Ok(Temporal::plain(Kind::Partial(parts), local));
    };
    if parts != DATE | TIME {
        return Ok(Temporal { kind: Kind::Partial(parts | ZONE), local, offset: offset.unwrap_or(Offset::UTC), zone });
    }
    let offset = offset.unwrap_or_else(|| zone.offsets_around(local).0);
    Ok(Temporal { kind: Kind::Partial(EVERYTHING), local, offset, zone })
}

fn resolve_date(fields: &mut Fields, strictness: Strictness) -> Result<Option<LocalDate>> {
    // Strictly, a year of an era says nothing without its era.
    if fields.get(Field::Year).is_none()
        && (strictness != Strictness::Strict || fields.get(Field::Era).is_some())
        && let Some(year) = fields.take(Field::YearOfEra)
    {
        let year = Field::YearOfEra.check(year)?;
        let year = if fields.take(Field::Era) == Some(0) { 1 - year } else { year };
        fields.values.push((Field::Year, year));
    }
    let parts = [Field::Year, Field::MonthOfYear, Field::DayOfMonth, Field::DayOfYear].map(|field| fields.get(field));
    let (date, used): (_, &[Field]) = match parts {
        [Some(year), Some(month), Some(day), _] => {
            let date = match strictness {
                Strictness::Strict => LocalDate::new(year, month, day),
                Strictness::Smart => LocalDate::clamped(year, month, day),
                Strictness::Lenient => LocalDate::new(year, 1, 1)?.plus_months(month - 1)?.plus_days(day - 1),
            };
            (date?, &[Field::Year, Field::MonthOfYear, Field::DayOfMonth])
        }
        [Some(year), _, _, Some(day)] => (LocalDate::of_year_day(year, day)?, &[Field::Year, Field::DayOfYear]),
        _ => return Ok(None),
    };
    fields.values.retain(|(field, _)| !used.contains(field));
    Ok(Some(date))
}

/// The time, and whether it is on the next day.
fn resolve_time(fields: &mut Fields, strictness: Strictness) -> Result<Option<(LocalTime, bool)>> {
    let is_strict = strictness == Strictness::Strict;
    for (clock, plain, cycle) in
        [(Field::ClockHourOfDay, Field::HourOfDay, 24), (Field::ClockHourOfAmPm, Field::HourOfAmPm, 12)]
    {
        if let Some(hour) = fields.take(clock) {
            fields.values.push((plain, if hour == 0 && !is_strict { 0 } else { clock.check(hour)? % cycle }));
        }
    }
    for (field, length) in [(Field::NanoOfDay, 1), (Field::MilliOfDay, 1_000_000)] {
        if let Some(amount) = fields.take(field) {
            return Ok(Some((LocalTime::wrapping(field.check(amount)? * length), false)));
        }
    }
    let hour = match [Field::HourOfDay, Field::HourOfAmPm, Field::AmPmOfDay].map(|field| fields.get(field)) {
        [Some(hour), ..] => hour,
        [_, Some(hour), Some(half)] => half * 12 + Field::HourOfAmPm.check(hour)?,
        _ => return Ok(None),
    };
    fields.take(Field::HourOfDay);
    let [minute, second, nano] =
        [Field::MinuteOfHour, Field::SecondOfMinute, Field::NanoOfSecond].map(|field| fields.take(field).unwrap_or(0));
    Field::MinuteOfHour.check(minute)?;
    let is_next_day = !is_strict && (hour, minute, second, nano) == (24, 0, 0, 0);
    Ok(Some((LocalTime::new(if is_next_day { 0 } else { hour }, minute, second, nano)?, is_next_day)))
}
