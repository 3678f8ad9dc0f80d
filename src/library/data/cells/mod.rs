//! What the text of a cell means: numbers, booleans, dates and times as people write them.

mod number;
mod stamp;

pub use number::{Mark, Number, plain_double, plain_integer};
pub use stamp::{DateOrder, Stamp};

use super::report::{Finding, named, quoted};
use crate::value::Value;

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Integer,
    Double,
    Decimal,
    Boolean,
    Date,
    Time,
    DateTime,
    Instant,
}

/// How a column writes its numbers and dates. Where that is not known, a cell must have only one reading.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Notation {
    pub decimal: Option<Mark>,
    pub dates: Option<DateOrder>,
}

/// Why a cell has no value of its column's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    Misfit,
    Ambiguous,
}

/// All that decides how a cell is read.
#[derive(Clone, Copy)]
pub struct CellType {
    pub kind: Kind,
    pub notation: Notation,
    /// Whether the script chose the kind. Then `007` is a number and `yes` a boolean, although that loses the spelling.
    pub is_declared: bool,
}

impl Kind {
    pub const NAMES: &[(&str, Kind)] = &[
        ("text", Kind::Text),
        ("integer", Kind::Integer),
        ("double", Kind::Double),
        ("decimal", Kind::Decimal),
        ("boolean", Kind::Boolean),
        ("date", Kind::Date),
        ("time", Kind::Time),
        ("datetime", Kind::DateTime),
        ("instant", Kind::Instant),
    ];

    pub fn name(self) -> &'static str {
        Kind::NAMES.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }

    /// `an integer`, `a date`.
    pub fn with_article(self) -> String {
        format!("{} {}", if matches!(self, Kind::Integer | Kind::Instant) { "an" } else { "a" }, self.name())
    }

    pub fn is_number(self) -> bool {
        matches!(self, Kind::Integer | Kind::Double | Kind::Decimal)
    }

    pub fn has_date(self) -> bool {
        matches!(self, Kind::Date | Kind::DateTime | Kind::Instant)
    }
}

impl Notation {
    /// What one cell proves about its column.
    pub fn shown_by(text: &str) -> Notation {
        Notation { decimal: Mark::shown_by(text), dates: Stamp::scan(text).and_then(|stamp| stamp.order()) }
    }
}

impl CellType {
    /// The value of a cell that is not empty.
    #[inline]
    pub fn parse(self, text: &str) -> Result<Value, Problem> {
        let plain = match (self.kind, self.notation.decimal) {
            (Kind::Integer, _) => plain_integer(text.as_bytes()).map(Value::Int),
            (Kind::Double, Some(mark)) => plain_double(text.as_bytes(), mark).map(Value::Double),
            _ => None,
        };
        plain.map_or_else(|| self.parse_any(text), Ok)
    }

    fn parse_any(self, text: &str) -> Result<Value, Problem> {
        let value = match (self.kind, text.trim()) {
            (Kind::Text, _) => Some(text.into()),
            (Kind::Boolean, text) => boolean(text, self.is_declared).map(Value::Bool),
            (Kind::Double, text) if let Some(double) = unbounded(text) => Some(Value::Double(double)),
            (Kind::Integer | Kind::Double | Kind::Decimal, text) => {
                let number = Number::read(text, self.notation.decimal, self.is_declared)?;
                match self.kind {
                    Kind::Integer => number.integer(self.is_declared).map(Value::Int),
                    Kind::Double => number.double(self.is_declared).map(Value::Double),
                    _ => number.decimal().map(Value::from),
                }
            }
            (kind, text)
                if self.is_declared
                    && let Some(stamp) = Stamp::of_number(text) =>
            {
                return stamp.value(kind, None);
            }
            (kind, text) => return Stamp::scan(text).ok_or(Problem::Misfit)?.value(kind, self.notation.dates),
        };
        value.ok_or(Problem::Misfit)
    }

    /// Both readings of an ambiguous cell, and the option that chooses.
    #[cold]
    pub fn ambiguity(self, text: &str, column: &str) -> Finding {
        let cell = format!("{} in the column {}", quoted(text), named(column));
        if self.kind.is_number() {
            let [point, comma] = [Mark::Point, Mark::Comma].map(|mark| {
                Number::scan(text.trim(), mark).map(|number| number.plain().to_owned()).unwrap_or_default()
            });
            let cause = format!("{cell} may be {point} (with a decimal point) or {comma} (with a decimal comma)");
            return Finding::new(
                cause,
                "choose with the option Map.of(\"decimal\", \".\") or Map.of(\"decimal\", \",\")",
            );
        }
        let [day, month] = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|order| Stamp::scan(text.trim()).and_then(|stamp| stamp.spelled_out(order)).unwrap_or_default());
        Finding::new(
            format!("{cell} may be {day} (day first) or {month} (month first)"),
            "choose with the option Map.of(\"dates\", \"day-first\") or Map.of(\"dates\", \"month-first\")",
        )
    }
}

pub fn boolean(text: &str, is_declared: bool) -> Option<bool> {
    const WORDS: [[&str; 2]; 5] = [["false", "true"], ["no", "yes"], ["0", "1"], ["n", "y"], ["f", "t"]];
    let known = &WORDS[..if is_declared { WORDS.len() } else { 1 }];
    known.iter().find_map(|pair| pair.iter().position(|word| word.eq_ignore_ascii_case(text))).map(|at| at == 1)
}

/// `NaN` and the infinities, as Java, Python and R write them.
pub fn unbounded(text: &str) -> Option<f64> {
    let is_word = text.len() <= "+infinity".len() && text.ends_with(|last: char| last.is_ascii_alphabetic());
    is_word.then(|| text.parse().ok()).flatten()
}
