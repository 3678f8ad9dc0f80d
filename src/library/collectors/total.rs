//! The running count and sum behind sums, averages and statistics.

use crate::pipeline::{Batch, Column, Kind};
use crate::source::Dialect;
use crate::value::Word;
use crate::value::{Error, Result, Value};
use crate::vector;

/// Integers add up in 128 bits and only the result must fit in 64, so an overflow does not depend on their order.
#[derive(Clone, Copy)]
pub struct Total {
    kind: Kind,
    pub dialect: Dialect,
    pub count: i64,
    ints: i128,
    /// Present for [`Kind::Double`], and for [`Kind::Object`] once a double has come.
    doubles: Option<CompensatedSum>,
}

impl Total {
    pub fn new(dialect: Dialect, kind: Kind) -> Self {
        Total { kind, dialect, count: 0, ints: 0, doubles: (kind == Kind::Double).then(CompensatedSum::default) }
    }

    #[inline]
    pub fn of_ints(dialect: Dialect, kind: Kind, ints: i128) -> Self {
        Total { kind, dialect, count: 0, ints, doubles: None }
    }

    #[inline]
    pub fn add(&mut self, number: &Value) -> Result<()> {
        match (self.kind, number) {
            (Kind::Double, _) | (Kind::Object, Value::Double(_)) => {
                self.doubles.get_or_insert_default().add(number.to_double()?);
            }
            _ => self.ints = self.ints.wrapping_add(number.to_int()?.into()),
        }
        self.count = self.count.wrapping_add(1);
        Ok(())
    }

    /// Takes a number that is of its kind.
    #[inline]
    pub fn add_lane(&mut self, batch: &Batch, lane: usize) -> Option<()> {
        match batch.values {
            Column::Words(Word::Double, words) => {
                self.doubles.get_or_insert_default().add(f64::from_bits(words[lane] as u64))
            }
            Column::Words(_, ints) => self.ints = self.ints.wrapping_add(ints[lane].into()),
            _ => return None,
        }
        self.count = self.count.wrapping_add(1);
        Some(())
    }

    /// Takes numbers that are of its kind. Doubles are added in order, so that they round as they do one at a time.
    pub fn add_batch(&mut self, batch: &Batch) {
        match batch.values {
            Column::Words(Word::Double, words) => {
                let mut sum = self.doubles.unwrap_or_default();
                words.iter().for_each(|bits| sum.add(f64::from_bits(*bits as u64)));
                self.doubles = Some(sum);
            }
            Column::Words(_, ints) => self.ints = self.ints.wrapping_add(vector::sum(ints, None)),
            Column::Sum(sum) => self.ints = self.ints.wrapping_add(sum),
            Column::Absent | Column::Objects(_) | Column::Records(_) => {}
        }
        self.count = self.count.wrapping_add(batch.len as i64);
    }

    pub fn merge(&mut self, later: &Total) {
        self.count = self.count.wrapping_add(later.count);
        self.ints = self.ints.saturating_add(later.ints);
        if let Some(later) = later.doubles {
            self.doubles.get_or_insert_default().merge(later);
        }
    }

    pub fn has_doubles(&self) -> bool {
        self.doubles.is_some()
    }

    /// The sum as an element of its kind.
    pub fn narrow_sum(&self) -> Result<Value> {
        if (self.dialect, self.kind) == (Dialect::Java, Kind::Int) { Ok((self.ints as i32).into()) } else { self.sum() }
    }

    /// The sum as a `long` or a `double`.
    pub fn sum(&self) -> Result<Value> {
        if self.has_doubles() {
            return Ok(Value::Double(self.as_double()));
        }
        i64::try_from(self.wrapped()).map(|sum| self.dialect.long(sum)).map_err(|_| {
            Error::new("ArithmeticException", "long overflow").help("the sum does not fit in 64 bits; sum doubles")
        })
    }

    pub fn average(&self) -> Option<f64> {
        (self.count > 0).then(|| self.as_double() / self.count as f64)
    }

    fn as_double(&self) -> f64 {
        self.doubles.unwrap_or_default().value() + self.wrapped() as f64
    }

    /// Java adds integers up in a `long`, which wraps.
    fn wrapped(&self) -> i128 {
        if self.dialect == Dialect::Java { (self.ints as i64).into() } else { self.ints }
    }
}

/// Kahan's summation, which carries the rounding error of each addition into the next.
#[derive(Clone, Copy, Default)]
struct CompensatedSum {
    sum: f64,
    /// How much too large `sum` is.
    excess: f64,
    /// The plain sum, which stays infinite where the correction makes a NaN.
    plain: f64,
}

impl CompensatedSum {
    #[inline]
    fn add(&mut self, number: f64) {
        self.plain += number;
        self.add_corrected(number);
    }

    #[inline]
    fn add_corrected(&mut self, number: f64) {
        let corrected = number - self.excess;
        let sum = self.sum + corrected;
        self.excess = (sum - self.sum) - corrected;
        self.sum = sum;
    }

    fn merge(&mut self, later: CompensatedSum) {
        self.plain += later.plain;
        self.add_corrected(later.sum);
        self.add_corrected(-later.excess);
    }

    fn value(self) -> f64 {
        let corrected = self.sum - self.excess;
        if corrected.is_nan() && self.plain.is_infinite() { self.plain } else { corrected }
    }
}
