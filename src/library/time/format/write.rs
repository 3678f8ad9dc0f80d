//! Writing a temporal by a pattern.

use std::fmt::Write;

use super::pattern::{self, Item, Sign, name_of};
use super::zone_names;
use crate::library::declare::Argument;
use crate::library::time::field::Field;
use crate::library::time::temporal::{Kind, Temporal, ZONE};
use crate::library::time::zone::Zone;
use crate::library::time::{LocalTime, invalid};
use crate::value::{Ctx, Result, Value};

pub fn write(cx: &mut Ctx, out: &mut String, items: &[Item], temporal: &Temporal) -> Result<()> {
    cx.reserve(2 * out.len() + 32 * items.len())?;
    cx.spend(items.len())?;
    items.iter().try_for_each(|item| write_item(cx, out, item, temporal))
}

fn write_item(cx: &mut Ctx, out: &mut String, item: &Item, temporal: &Temporal) -> Result<()> {
    let zone = |is_there: bool, wanted: &str| {
        let refusal = || invalid(format!("Unable to extract {wanted} from temporal {temporal}"));
        Some(&temporal.zone).filter(|_| is_there).ok_or_else(refusal)
    };
    let has_zone = temporal.has(ZONE) && temporal.kind != Kind::Offset;
    let start = out.len();
    match item {
        Item::Literal(text) => out.push_str(text),
        Item::Number(field, least, _, sign) => {
            let value = temporal.get(*field)?;
            let digits = format!("{:0least$}", value.unsigned_abs());
            let plus = if *sign == Sign::IfLong && digits.len() > *least { "+" } else { "" };
            out.extend([if value < 0 { "-" } else { plus }, &digits]);
        }
        Item::ShortYear(field) => _ = write!(out, "{:02}", temporal.get(*field)?.abs() % 100),
        Item::Fraction(count) => out.push_str(&format!("{:09}", temporal.get(Field::NanoOfSecond)?)[..*count]),
        Item::PointedFraction(group) => {
            let fraction = LocalTime::wrapping(temporal.get(Field::NanoOfSecond)?).fraction();
            out.push_str(if *group == 1 { fraction.trim_end_matches('0') } else { &fraction });
        }
        Item::Name(field, style) => out.push_str(name_of(*field, temporal.get(*field)?, *style)),
        Item::Offset(form, zero) => match temporal.get(Field::OffsetSeconds)? {
            0 => out.push_str(zero),
            offset => write_offset(out, offset, 2, (*form > 1).into(), *form > 3, *form % 2 == 1 && *form > 1),
        },
        Item::GmtOffset(is_full) => {
            let offset = temporal.get(Field::OffsetSeconds)?;
            out.push_str("GMT");
            if offset != 0 {
                write_offset(out, offset, 1 + usize::from(*is_full), (*is_full).into(), true, true);
            }
        }
        Item::ZoneId => _ = write!(out, "{}", zone(has_zone, "ZoneId")?),
        Item::Region => _ = write!(out, "{}", zone(matches!(temporal.zone, Zone::Region(_)), "a region")?),
        Item::ZoneName(is_full) => {
            out.push_str(&zone_names::name(zone(has_zone, "ZoneId")?, temporal.moment(), *is_full))
        }
        Item::Padded(width, item) => {
            write_item(cx, out, item, temporal)?;
            let length = out[start..].chars().count();
            let refusal =
                || invalid(format!("Cannot print as output of {length} characters exceeds pad width of {width}"));
            out.insert_str(start, &" ".repeat(width.checked_sub(length).ok_or_else(refusal)?));
        }
        Item::Optional(items) => match write(cx, out, items, temporal) {
            Err(error) if error.is("DateTimeException") => out.truncate(start),
            outcome => outcome?,
        },
    }
    Ok(())
}

/// The minutes are written if they are not zero, or if `least_parts` is 1. So are the seconds, if they may be.
fn write_offset(
    out: &mut String,
    offset: i64,
    hour_digits: usize,
    least_parts: usize,
    has_seconds: bool,
    has_colons: bool,
) {
    let size = offset.abs();
    let parts = [size / 60 % 60, if has_seconds { size % 60 } else { 0 }];
    _ = write!(out, "{}{:0hour_digits$}", if offset < 0 { '-' } else { '+' }, size / 3600);
    for part in &parts[..parts.iter().rposition(|part| *part != 0).map_or(least_parts, |last| last + 1)] {
        _ = write!(out, "{}{part:02}", if has_colons { ":" } else { "" });
    }
}

/// Writes what `%t` and a letter give in `String.format`. The value is a temporal, or milliseconds since 1970.
/// `None` means that it is neither, or lacks a field.
pub fn write_conversion(cx: &mut Ctx, letter: char, value: &Value) -> Result<Option<String>> {
    // `Date` and `Calendar` are written in leat.
    let is_date = value.class().is_some_and(|class| class.methods.get("toInstant").is_some());
    let value = &if is_date {
        let instant = cx.call_method(value, "toInstant", &[])?;
        cx.call_method(&instant, "toEpochMilli", &[])?
    } else {
        value.clone()
    };
    let temporal = match value.to_int() {
        Ok(millis) => Temporal::at_moment(Kind::Zoned, i128::from(millis) * 1_000_000, &Zone::system(cx)),
        Err(_) => Temporal::from_value(cx, value),
    };
    let Ok(temporal) = temporal else { return Ok(None) };
    let pattern = match letter {
        'C' => return Ok(temporal.get(Field::YearOfEra).ok().map(|year| format!("{:02}", year / 100))),
        's' => return Ok(temporal.get(Field::InstantSeconds).ok().map(|second| second.to_string())),
        'Q' => {
            return Ok(temporal
                .supports(Field::InstantSeconds)
                .then(|| temporal.moment().div_euclid(1_000_000).to_string()));
        }
        'H' => "HH",
        'I' => "hh",
        'k' => "H",
        'l' => "h",
        'M' => "mm",
        'S' => "ss",
        'L' => "SSS",
        'N' => "SSSSSSSSS",
        'p' => "a",
        'z' => "xx",
        'Z' => "z",
        'B' => "MMMM",
        'b' | 'h' => "MMM",
        'A' => "EEEE",
        'a' => "EEE",
        'Y' => "yyyy",
        'y' => "yy",
        'j' => "DDD",
        'm' => "MM",
        'd' => "dd",
        'e' => "d",
        'R' => "HH:mm",
        'T' => "HH:mm:ss",
        'r' => "hh:mm:ss a",
        'D' => "MM/dd/yy",
        'F' => "uuuu-MM-dd",
        _ => "EEE MMM dd HH:mm:ss z yyyy",
    };
    let mut out = String::new();
    match write(cx, &mut out, &pattern::parse(pattern, true)?, &temporal) {
        Err(error) if error.is("DateTimeException") => Ok(None),
        outcome => outcome.map(|()| Some(if letter == 'p' { out.to_lowercase() } else { out })),
    }
}
