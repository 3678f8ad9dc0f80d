//! Reading the fields of a text by a pattern.

use super::pattern::{Item, Sign, name_of};
use super::zone_names;
use crate::library::time::field::Field;
use crate::library::time::zone::Zone;

/// What has been read, before it is checked and put together.
#[derive(Clone, Default)]
pub struct Fields {
    pub values: Vec<(Field, i64)>,
    pub zone: Option<Zone>,
}

impl Fields {
    pub fn get(&self, field: Field) -> Option<i64> {
        self.values.iter().find(|(known, _)| *known == field).map(|(_, value)| *value)
    }

    pub fn take(&mut self, field: Field) -> Option<i64> {
        self.values.iter().position(|(known, _)| *known == field).map(|at| self.values.remove(at).1)
    }
}

pub struct Reader<'a> {
    pub text: &'a str,
    pub at: usize,
    pub ignores_case: bool,
    pub fields: Fields,
}

/// A failure gives the byte at which the text does not fit.
type Outcome<T = ()> = Result<T, usize>;

/// The digits that an item always takes, if it is such a number.
fn fixed_width(item: &Item) -> Option<usize> {
    match item {
        Item::Number(_, least, most, Sign::Never) if least == most => Some(*least),
        Item::ShortYear(_) => Some(2),
        Item::Fraction(count) => Some(*count),
        _ => None,
    }
}

impl Reader<'_> {
    pub fn read(&mut self, items: &[Item]) -> Outcome {
        for (index, item) in items.iter().enumerate() {
            // In `yyyyMMdd` the year leaves four digits for the numbers that follow it.
            let reserved =
                if fixed_width(item).is_some() { 0 } else { items[index + 1..].iter().map_while(fixed_width).sum() };
            self.read_item(item, reserved)?;
        }
        Ok(())
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn skip(&mut self, wanted: &str) -> bool {
        let found = self.rest().get(..wanted.len());
        let is_there =
            found.is_some_and(|found| found == wanted || self.ignores_case && found.eq_ignore_ascii_case(wanted));
        self.at += if is_there { wanted.len() } else { 0 };
        is_there
    }

    /// Takes a run of digits, and gives their value and their count.
    fn digits(&mut self, least: usize, most: usize, reserved: usize) -> Outcome<(i64, usize)> {
        let there = self.rest().bytes().take(most + reserved).take_while(u8::is_ascii_digit).count();
        if there < least {
            return Err(self.at);
        }
        let count = there.saturating_sub(reserved).max(least);
        let value = self.rest()[..count]
            .bytes()
            .try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add((digit - b'0').into()));
        let value = value.ok_or(self.at)?;
        self.at += count;
        Ok((value, count))
    }

    fn read_item(&mut self, item: &Item, reserved: usize) -> Outcome {
        let start = self.at;
        let (field, value) = match item {
            Item::Literal(text) => return self.skip(text).then_some(()).ok_or(start),
            Item::Number(field, least, most, sign) => {
                let is_negative = *sign != Sign::Never && self.skip("-");
                let has_plus = *sign == Sign::IfLong && !is_negative && self.skip("+");
                let (size, count) = self.digits(*least, *most, reserved)?;
                if if is_negative { size == 0 } else { *sign == Sign::IfLong && has_plus != (count > *least) } {
                    return Err(start);
                }
                (*field, if is_negative { -size } else { size })
            }
            Item::ShortYear(field) => (*field, 2000 + self.digits(2, 2, 0)?.0),
            Item::Fraction(count) => (Field::NanoOfSecond, self.fraction(*count, *count)?),
            Item::PointedFraction(_) if self.skip(".") => (Field::NanoOfSecond, self.fraction(0, 9)?),
            Item::PointedFraction(_) => return Ok(()),
            Item::Name(field, style) => {
                let mut values = (0..=12).filter(|value| field.check(*value).is_ok());
                (*field, values.find(|value| self.skip(name_of(*field, *value, *style))).ok_or(start)?)
            }
            Item::Offset(form, zero) => {
                let colon = if *form % 2 == 1 && *form > 1 { ":" } else { "" };
                let offset = self.offset(2, colon, (*form > 1).into(), if *form > 3 { 2 } else { 1 });
                (Field::OffsetSeconds, offset.or_else(|| self.skip(zero).then_some(0)).ok_or(start)?)
            }
            Item::GmtOffset(is_full) if self.skip("GMT") => {
                (Field::OffsetSeconds, self.offset(1 + usize::from(*is_full), ":", (*is_full).into(), 2).unwrap_or(0))
            }
            Item::GmtOffset(_) => return Err(start),
            Item::ZoneId | Item::Region | Item::ZoneName(_) => {
                self.fields.zone = Some(self.zone(item).ok_or(start)?);
                return Ok(());
            }
            Item::Padded(width, item) => {
                while self.at - start < *width && self.skip(" ") {}
                return self.read_item(item, 0);
            }
            Item::Optional(items) => {
                let before = self.fields.clone();
                if self.read(items).is_err() {
                    (self.at, self.fields) = (start, before);
                }
                return Ok(());
            }
        };
        match self.fields.get(field) {
            Some(earlier) if earlier != value => return Err(start),
            Some(_) => {}
            None => self.fields.values.push((field, value)),
        }
        Ok(())
    }

    fn fraction(&mut self, least: usize, most: usize) -> Outcome<i64> {
        self.digits(least, most, 0).map(|(value, count)| value * 10i64.pow(9 - count as u32))
    }

    /// A sign and the hours, and then at least and at most so many of minutes and seconds.
    fn offset(&mut self, hour_digits: usize, colon: &str, least: usize, most: usize) -> Option<i64> {
        let start = self.at;
        let sign = [("+", 1), ("-", -1)].into_iter().find(|(sign, _)| self.skip(sign))?.1;
        let mut seconds = self.digits(hour_digits, 2, 0).ok().map(|(hours, _)| hours * 3600);
        for (index, length) in [60, 1].into_iter().enumerate().take(most) {
            let before = self.at;
            match self.skip(colon).then(|| self.digits(2, 2, 0)) {
                Some(Ok((part @ ..60, _))) => seconds = seconds.map(|seconds| seconds + part * length),
                _ => {
                    (self.at, seconds) = (before, seconds.filter(|_| index >= least));
                    break;
                }
            }
        }
        self.at = if seconds.is_some() { self.at } else { start };
        seconds.map(|seconds| sign * seconds)
    }

    fn zone(&mut self, item: &Item) -> Option<Zone> {
        const LONGEST: usize = 40;
        let rest = self.rest();
        let run = rest.bytes().take(LONGEST).take_while(|byte| Zone::may_hold((*byte).into()) || *byte == b':').count();
        let by_id = (1..=run).rev().find_map(|length| Some((Zone::named(&rest[..length]).ok()?, length)));
        let by_name = if let Item::ZoneName(is_full) = item { zone_names::read(rest, *is_full) } else { None };
        let (zone, length) = match by_name {
            Some((region, length)) if by_id.as_ref().is_none_or(|(_, other)| *other <= length) => {
                (Zone::named(region).ok()?, length)
            }
            _ => by_id?,
        };
        self.at += length;
        Some(zone)
    }
}
