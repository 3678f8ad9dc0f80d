//! The figures that summary statistics keep.

use super::total::Total;
use crate::library::numbers::{max_double, min_double};
use crate::pipeline::{Batch, Kind};
use crate::source::Dialect;
use crate::value::{Error, Result, Value};

#[derive(Clone, Copy)]
pub struct Summary {
    pub kind: Kind,
    pub total: Total,
    /// The least and the greatest of each type. While there is none, the least is above the greatest.
    ints: (i64, i64),
    doubles: (f64, f64),
}

impl Summary {
    pub fn new(dialect: Dialect, kind: Kind) -> Self {
        Summary {
            kind,
            total: Total::new(dialect, kind),
            ints: (i64::MAX, i64::MIN),
            doubles: (f64::INFINITY, -f64::INFINITY),
        }
    }

    pub fn given(dialect: Dialect, kind: Kind, count: i64, [min, max]: [&Value; 2], sum: &Value) -> Result<Self> {
        let mut summary = Summary::new(dialect, kind);
        let nans = [min, max, sum].iter().filter(|it| matches!(it, Value::Double(double) if double.is_nan())).count();
        let complaint = match count {
            ..0 => "Negative count value",
            0 => return Ok(summary),
            _ if min.to_double()? > max.to_double()? => "Minimum greater than maximum",
            _ if matches!(nans, 1 | 2) => "Some, not all, of the minimum, maximum, or sum is NaN",
            _ => {
                summary.widen(min)?;
                summary.widen(max)?;
                summary.total.add(sum)?;
                summary.total.count = count;
                return Ok(summary);
            }
        };
        Err(Error::new("IllegalArgumentException", complaint))
    }

    #[inline]
    pub fn accept(&mut self, number: &Value) -> Result<()> {
        self.total.add(number)?;
        self.widen(number)
    }

    pub fn accept_batch(&mut self, batch: &Batch) {
        self.total.add_batch(batch);
        // They are numbers of its kind, so this cannot fail.
        batch.values.extremes().iter().flatten().for_each(|number| _ = self.widen(number));
    }

    #[inline]
    fn widen(&mut self, number: &Value) -> Result<()> {
        if self.total.has_doubles() {
            let double = number.to_double()?;
            self.doubles = (min_double(self.doubles.0, double), max_double(self.doubles.1, double));
        } else {
            let int = number.to_int()?;
            self.ints = (self.ints.0.min(int), self.ints.1.max(int));
        }
        Ok(())
    }

    pub fn combine(&mut self, other: &Summary) {
        self.total.merge(&other.total);
        self.ints = (self.ints.0.min(other.ints.0), self.ints.1.max(other.ints.1));
        self.doubles = (min_double(self.doubles.0, other.doubles.0), max_double(self.doubles.1, other.doubles.1));
    }

    pub fn extremes(&self) -> (Value, Value) {
        let ((least_int, greatest_int), (least, greatest)) = (self.ints, self.doubles);
        match (least_int <= greatest_int, self.total.has_doubles()) {
            (true, true) => {
                (min_double(least, least_int as f64).into(), max_double(greatest, greatest_int as f64).into())
            }
            (false, true) => (least.into(), greatest.into()),
            (false, false) if self.kind != Kind::Long => (i32::MAX.into(), i32::MIN.into()),
            (_, false) if self.kind == Kind::Long => {
                (self.total.dialect.long(least_int), self.total.dialect.long(greatest_int))
            }
            (_, false) => (least_int.into(), greatest_int.into()),
        }
    }
}
