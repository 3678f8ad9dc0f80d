//! Dates and times in their usual spellings.

use super::{Kind, Mark, Number, Problem, plain_integer};
use crate::library::time::{Instant, LocalDate, LocalDateTime, LocalTime};
use crate::value::Value;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::enum_variant_names)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

impl DateOrder {
    pub const NAMES: &[(&str, DateOrder)] = &[
        ("day-first", DateOrder::DayFirst),
        ("month-first", DateOrder::MonthFirst),
        ("year-first", DateOrder::YearFirst),
    ];

    pub fn name(self) -> &'static str {
        DateOrder::NAMES.iter().find(|(_, order)| *order == self).map_or("", |(name, _)| name)
    }
}

/// A date, a time or both, as it is written.
#[derive(Default)]
pub struct Stamp {
    date: Option<WrittenDate>,
    time: Option<LocalTime>,
    /// In seconds ahead of UTC.
    offset: Option<i64>,
}

enum WrittenDate {
    Plain(LocalDate),
    /// `03/04/2031`, with the order that its marks imply.
    Open([Part; 3], Option<DateOrder>),
}

/// A number, and how many digits it has.
#[derive(Clone, Copy)]
struct Part(i64, usize);

impl Stamp {
    pub fn scan(text: &str) -> Option<Stamp> {
        if !(4..=64).contains(&text.len()) {
            return None;
        }
        let mut rest = Rest(text.as_bytes());
        let mut stamp = Stamp { date: rest.attempt(Rest::date), ..Stamp::default() };
        if stamp.date.is_none() || rest.skip(b"T ,") {
            stamp.time = Some(rest.time()?);
            stamp.offset = stamp.date.as_ref().and_then(|_| rest.attempt(Rest::offset));
        }
        let is_real = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
        let is_real = stamp.date.is_none() || is_real.iter().any(|order| stamp.date_in(*order).is_some());
        (rest.0.is_empty() && is_real).then_some(stamp)
    }

    /// `20310314`, or a spreadsheet's count of days since 1900, whose fraction is the time.
    pub fn of_number(text: &str) -> Option<Stamp> {
        /// 1 January 1970.
        const EPOCH: i64 = 25_569;
        /// A day of 1927. A smaller number is more likely a year.
        const FIRST: f64 = 10_000.0;
        let (date, time) = match plain_integer(text.as_bytes()) {
            Some(digits) if text.len() == 8 => {
                (date_of(Part(digits / 10_000, 4), digits / 100 % 100, digits % 100)?, None)
            }
            _ => {
                let days = [Mark::Point, Mark::Comma].iter().find_map(|mark| Number::scan(text, *mark)?.double(true));
                let seconds = (days.filter(|days| (FIRST..100_000.0).contains(days))? * 86_400.0).round() as i64;
                let (day, second) = (seconds / 86_400 - EPOCH, seconds % 86_400);
                let time = LocalTime::new(second / 3600, second / 60 % 60, second % 60, 0).ok();
                (LocalDate::of_epoch_day(day).ok()?, time.filter(|_| second > 0))
            }
        };
        Some(Stamp { date: Some(WrittenDate::Plain(date)), time, offset: None })
    }

    pub fn kind(&self) -> Kind {
        match (&self.date, self.time, self.offset) {
            (None, ..) => Kind::Time,
            (_, None, _) => Kind::Date,
            (_, _, None) => Kind::DateTime,
            _ => Kind::Instant,
        }
    }

    /// The order in which alone it is a date.
    pub fn order(&self) -> Option<DateOrder> {
        let Some(WrittenDate::Open(_, None)) = self.date else { return None };
        match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| self.date_in(order)) {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub fn value(&self, kind: Kind, order: Option<DateOrder>) -> Result<Value, Problem> {
        let local = || Ok(LocalDateTime::new(self.date(order)?, self.time.unwrap_or(LocalTime::MIDNIGHT)));
        match (kind, self.kind()) {
            (Kind::Time, Kind::Time) => Ok(self.time.into()),
            (Kind::Date, Kind::Date) => self.date(order).map(Value::from),
            (Kind::DateTime, Kind::Date | Kind::DateTime) => local().map(Value::from),
            (Kind::Instant, Kind::Instant) => {
                let LocalDateTime { date, time } = local()?;
                let seconds = date.epoch_day() * 86_400 - self.offset.unwrap_or(0);
                Instant::new(seconds, time.nano_of_day()).map(Value::from).map_err(|_| Problem::Misfit)
            }
            _ => Err(Problem::Misfit),
        }
    }

    /// `3 April 2031`.
    pub fn spelled_out(&self, order: DateOrder) -> Option<String> {
        self.date_in(order).map(|date| format!("{} {} {}", date.day(), MONTHS[date.month() as usize - 1], date.year()))
    }

    fn date(&self, order: Option<DateOrder>) -> Result<LocalDate, Problem> {
        let implied = if let Some(WrittenDate::Open(_, implied)) = self.date { implied } else { None };
        let date = match order.or(implied) {
            Some(order) => self.date_in(order),
            None => match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| self.date_in(order)) {
                [Some(one), Some(other)] if one != other => return Err(Problem::Ambiguous),
                [one, other] => one.or(other),
            },
        };
        date.ok_or(Problem::Misfit)
    }

    fn date_in(&self, order: DateOrder) -> Option<LocalDate> {
        match (self.date.as_ref()?, order) {
            (WrittenDate::Plain(date), _) => Some(*date),
            (WrittenDate::Open([day, month, year], _), DateOrder::DayFirst)
            | (WrittenDate::Open([month, day, year], _), DateOrder::MonthFirst)
            | (WrittenDate::Open([year, month, day], _), DateOrder::YearFirst) => date_of(*year, month.0, day.0),
        }
    }
}

fn date_of(year: Part, month: i64, day: i64) -> Option<LocalDate> {
    let year = match year {
        Part(year, 4) => year,
        Part(year @ ..69, 2) => 2000 + year,
        Part(year, 2) => 1900 + year,
        _ => return None,
    };
    // Most wrong orders end here, without the cost of an exception.
    (month <= 12 && day <= 31).then(|| LocalDate::new(year, month, day).ok()).flatten()
}

/// The text that is still to be read.
#[derive(Clone, Copy)]
struct Rest<'a>(&'a [u8]);

impl Rest<'_> {
    /// Reads nothing unless `read` succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn one_of(&mut self, marks: &[u8]) -> Option<u8> {
        self.attempt(|rest| rest.0.split_off_first().copied().filter(|mark| marks.contains(mark)))
    }

    /// Passes over any of these marks, and tells whether there was one.
    fn skip(&mut self, marks: &[u8]) -> bool {
        std::iter::from_fn(|| self.one_of(marks)).count() > 0
    }

    fn number(&mut self, most_digits: usize) -> Option<Part> {
        let count = self.0.iter().take(most_digits).take_while(|byte| byte.is_ascii_digit()).count();
        let number = self.0.split_off(..count)?.iter().fold(0, |number, byte| number * 10 + i64::from(byte - b'0'));
        (count > 0).then_some(Part(number, count))
    }

    fn two_digits(&mut self) -> Option<i64> {
        self.number(2).filter(|part| part.1 == 2).map(|part| part.0)
    }

    /// The position of the next word among `words`, of which it may be the first three letters or more.
    fn word(&mut self, words: &[&str]) -> Option<usize> {
        self.attempt(|rest| {
            let word = rest.0.split_off(..rest.0.iter().take_while(|byte| byte.is_ascii_alphabetic()).count())?;
            let starts =
                |known: &str| known.as_bytes().get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
            words.iter().position(|known| word.len() >= known.len().min(3) && starts(known))
        })
    }

    fn date(&mut self) -> Option<WrittenDate> {
        const MARKS: &[u8] = b" -/.,";
        if !self.0.first()?.is_ascii_digit() && self.word(&WEEKDAYS).is_some() {
            self.skip(MARKS);
        }
        let Some(first) = self.number(4) else {
            let month = self.word(&MONTHS)? as i64 + 1;
            self.skip(MARKS);
            let day = self.number(2)?;
            self.word(&["st", "nd", "rd", "th"]);
            self.skip(MARKS).then_some(())?;
            return date_of(self.number(4)?, month, day.0).map(WrittenDate::Plain);
        };
        if let Some((mark, second, third)) = self.attempt(Rest::two_more_numbers) {
            // Versions and codes look like the forms with short parts.
            let is_full = third.1 == 4 || mark == b'/' || [first, second, third].iter().all(|part| part.1 == 2);
            return match first.1 {
                4 => date_of(first, second.0, third.0).filter(|_| third.1 <= 2).map(WrittenDate::Plain),
                1 | 2 if is_full => {
                    Some(WrittenDate::Open([first, second, third], (mark == b'.').then_some(DateOrder::DayFirst)))
                }
                _ => None,
            };
        }
        self.word(&["st", "nd", "rd", "th"]);
        self.skip(MARKS);
        let month = self.word(&MONTHS)? as i64 + 1;
        self.skip(MARKS);
        let last = self.number(4)?;
        if first.1 == 4 { date_of(first, month, last.0) } else { date_of(last, month, first.0) }.map(WrittenDate::Plain)
    }

    fn two_more_numbers(&mut self) -> Option<(u8, Part, Part)> {
        let (mark, second) = (self.one_of(b"-/.")?, self.number(2)?);
        self.one_of(&[mark])?;
        Some((mark, second, self.number(4)?))
    }

    fn time(&mut self) -> Option<LocalTime> {
        let mut hour = self.number(2)?.0;
        self.one_of(b":")?;
        let (minute, mut second, mut nano) = (self.two_digits()?, 0, 0);
        if self.one_of(b":").is_some() {
            second = self.two_digits()?;
            if self.one_of(b".,").is_some() {
                nano = self.number(9).map(|Part(fraction, digits)| fraction * 10i64.pow(9 - digits as u32))?;
            }
        }
        let half = self.attempt(|rest| {
            rest.skip(" \u{a0}\u{202f}".as_bytes());
            rest.word(&["AM", "PM"])
        });
        if let Some(half) = half {
            hour = (hour <= 12).then_some(hour % 12 + 12 * half as i64)?;
        }
        LocalTime::new(hour, minute, second, nano).ok()
    }

    fn offset(&mut self) -> Option<i64> {
        self.skip(b" ");
        if self.word(&["Z", "UTC", "GMT"]).is_some() && self.0.is_empty() {
            return Some(0);
        }
        let sign = if self.one_of(b"+-")? == b'+' { 1 } else { -1 };
        let hours = self.two_digits()?;
        let minutes = if self.one_of(b":").is_some() || !self.0.is_empty() { self.two_digits()? } else { 0 };
        (hours <= 18 && minutes < 60).then_some(sign * (hours * 3600 + minutes * 60))
    }
}
