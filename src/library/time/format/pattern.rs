//! Reading the patterns of `DateTimeFormatter`, such as `dd MMM yyyy`.

use crate::library::time::enums::{DAY_NAMES, MONTH_NAMES, TextStyle};
use crate::library::time::field::Field;
use crate::value::{Error, Result};

/// How deeply optional parts may nest.
const MOST_DEPTH: usize = 32;

#[derive(Clone)]
pub enum Item {
    Literal(String),
    /// A number with at least and at most so many digits.
    Number(Field, usize, usize, Sign),
    /// The last two digits of a year, which is read as one from 2000 on.
    ShortYear(Field),
    /// The first so many digits of the fraction of a second.
    Fraction(usize),
    /// The fraction of a second with its point, if it is not zero. It is written in groups of so many digits.
    PointedFraction(usize),
    Name(Field, TextStyle),
    /// An offset in the form that so many `X` have, and the text for zero.
    Offset(usize, &'static str),
    /// `GMT+8`, or in full `GMT+08:00`.
    GmtOffset(bool),
    ZoneId,
    /// A zone's id, unless that is an offset.
    Region,
    /// A zone's abbreviation, or its name in full.
    ZoneName(bool),
    /// An item that spaces widen.
    Padded(usize, Box<Item>),
    Optional(Vec<Item>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Never,
    IfNegative,
    /// Also a plus, if the number has more than its least digits.
    IfLong,
}

/// The name of a field's value, in English.
pub fn name_of(field: Field, value: i64, style: TextStyle) -> &'static str {
    let [full, short, narrow] = match (field, value) {
        (Field::MonthOfYear, _) => return style.cut(MONTH_NAMES[value as usize - 1]),
        (Field::DayOfWeek, _) => return style.cut(DAY_NAMES[value as usize - 1]),
        (Field::AmPmOfDay, 0) => ["AM"; 3],
        (Field::AmPmOfDay, _) => ["PM"; 3],
        (Field::Era, 0) => ["Before Christ", "BC", "B"],
        (Field::Era, _) => ["Anno Domini", "AD", "A"],
        (_, 1) => ["1st quarter", "Q1", "1"],
        (_, 2) => ["2nd quarter", "Q2", "2"],
        (_, 3) => ["3rd quarter", "Q3", "3"],
        _ => ["4th quarter", "Q4", "4"],
    };
    [full, short, narrow][style as usize]
}

fn illegal(message: impl AsRef<str>) -> Error {
    Error::new("IllegalArgumentException", message)
}

/// The library's own patterns may use the characters that Java reserves: `{` and `}` for a pointed fraction in groups
/// of one and of three, and `#` for a region.
pub fn parse(pattern: &str, is_own: bool) -> Result<Vec<Item>> {
    let (mut items, mut outer, mut padding) = (Vec::new(), Vec::<Vec<Item>>::new(), 0);
    let mut chars = pattern.chars().peekable();
    while let Some(char) = chars.next() {
        let item = match char {
            'a'..='z' | 'A'..='Z' => {
                let count = 1 + std::iter::from_fn(|| chars.next_if_eq(&char)).count();
                if char != 'p' {
                    letter(char, count)?
                } else if chars.peek().is_some_and(char::is_ascii_alphabetic) {
                    padding = count;
                    continue;
                } else {
                    return Err(illegal(format!("Pad letter 'p' must be followed by valid pad pattern: {pattern}")));
                }
            }
            '\'' => {
                let unclosed = || illegal(format!("Pattern ends with an incomplete string literal: {pattern}"));
                let mut text = String::new();
                while let char = chars.next().ok_or_else(unclosed)?
                    && (char != '\'' || chars.next_if_eq(&'\'').is_some())
                {
                    text.push(char);
                }
                Item::Literal(if text.is_empty() { "'".to_owned() } else { text })
            }
            '[' if outer.len() == MOST_DEPTH => return Err(illegal("Pattern has too many nested optional sections")),
            '[' => {
                outer.push(std::mem::take(&mut items));
                continue;
            }
            ']' => {
                let enclosing =
                    outer.pop().ok_or_else(|| illegal("Pattern invalid as it contains ] without previous ["))?;
                Item::Optional(std::mem::replace(&mut items, enclosing))
            }
            '{' if is_own => Item::PointedFraction(1),
            '}' if is_own => Item::PointedFraction(3),
            '#' if is_own => Item::Region,
            '{' | '}' | '#' => return Err(illegal(format!("Pattern includes reserved character: '{char}'"))),
            _ => Item::Literal(char.into()),
        };
        items.push(if padding > 0 { Item::Padded(std::mem::take(&mut padding), Box::new(item)) } else { item });
    }
    while let Some(enclosing) = outer.pop() {
        let unclosed = std::mem::replace(&mut items, enclosing);
        items.push(Item::Optional(unclosed));
    }
    Ok(items)
}

fn letter(letter: char, count: usize) -> Result<Item> {
    const ANY: usize = 19;
    let number = |field| match count {
        1 => Item::Number(field, 1, ANY, Sign::IfNegative),
        _ => Item::Number(field, count, count, Sign::Never),
    };
    let year = |field| match count {
        2 => Item::ShortYear(field),
        _ => Item::Number(field, count, ANY, if count < 4 { Sign::IfNegative } else { Sign::IfLong }),
    };
    let name = |field| Item::Name(field, [TextStyle::Short, TextStyle::Full, TextStyle::Narrow][count.max(3) - 3]);
    Ok(match (letter, count) {
        ('u', ..=ANY) => year(Field::Year),
        ('y', ..=ANY) => year(Field::YearOfEra),
        ('Y', ..=ANY) => year(Field::LocalWeekBasedYear),
        ('M' | 'L', ..=2) => number(Field::MonthOfYear),
        ('M' | 'L', ..=5) => name(Field::MonthOfYear),
        ('Q' | 'q', ..=2) => number(Field::QuarterOfYear),
        ('Q' | 'q', ..=5) => name(Field::QuarterOfYear),
        ('e', ..=2) | ('c', 1) => number(Field::LocalDayOfWeek),
        ('E' | 'e', ..=5) | ('c', 3..=5) => name(Field::DayOfWeek),
        ('G', ..=5) => name(Field::Era),
        ('a', 1) => name(Field::AmPmOfDay),
        ('d', ..=2) => number(Field::DayOfMonth),
        ('D', 2) => Item::Number(Field::DayOfYear, 2, 3, Sign::Never),
        ('D', ..=3) => number(Field::DayOfYear),
        ('F', 1) => number(Field::AlignedWeekOfMonth),
        ('w', ..=2) => number(Field::LocalWeek),
        ('W', 1) => number(Field::LocalWeekOfMonth),
        ('H', ..=2) => number(Field::HourOfDay),
        ('h', ..=2) => number(Field::ClockHourOfAmPm),
        ('K', ..=2) => number(Field::HourOfAmPm),
        ('k', ..=2) => number(Field::ClockHourOfDay),
        ('m', ..=2) => number(Field::MinuteOfHour),
        ('s', ..=2) => number(Field::SecondOfMinute),
        ('S', ..=9) => Item::Fraction(count),
        ('n', ..=ANY) => Item::Number(Field::NanoOfSecond, count, ANY, Sign::Never),
        ('N', ..=ANY) => Item::Number(Field::NanoOfDay, count, ANY, Sign::Never),
        ('A', ..=ANY) => Item::Number(Field::MilliOfDay, count, ANY, Sign::Never),
        ('V', 2) => Item::ZoneId,
        ('V', _) => return Err(illegal("Pattern letter count must be 2: V")),
        ('z', ..=4) => Item::ZoneName(count == 4),
        ('O', 1 | 4) | ('Z', 4) => Item::GmtOffset(count == 4),
        ('O', _) => return Err(illegal("Pattern letter count must be 1 or 4: O")),
        ('Z', ..=3) => Item::Offset(2, "+0000"),
        ('X', ..=5) | ('Z', 5) => Item::Offset(count, "Z"),
        ('x', ..=5) => Item::Offset(count, ["+00", "+0000", "+00:00", "+0000", "+00:00"][count - 1]),
        _ if "uyYMLQqecEGadDFwWHhKkmsSnNAzZXx".contains(letter) => {
            return Err(illegal(format!("Too many pattern letters: {letter}")));
        }
        _ => return Err(illegal(format!("Unknown pattern letter: {letter}"))),
    })
}
