//! Moving a temporal, and measuring from one to another.

use super::duration::Duration;
use super::period::Period;
use super::temporal::{DATE, INSTANT, Kind, MONTH, TIME, Temporal, YEAR};
use super::unit::Unit;
use super::{DAY, LocalDateTime, LocalTime, SECOND, to_long, unsupported};
use crate::value::{Error, Result, Value};

impl Temporal {
    pub(super) fn moves_by(&self, unit: Unit) -> bool {
        match unit {
            _ if self.kind == Kind::Instant => unit <= Unit::Days,
            _ if matches!(self.kind, Kind::Partial(_)) => false,
            _ if unit < Unit::Days => self.has(TIME),
            Unit::Days | Unit::Weeks => self.has(DATE),
            Unit::Months => self.has(YEAR | MONTH),
            _ => unit != Unit::Forever && self.has(YEAR),
        }
    }

    fn check_unit(&self, unit: Unit) -> Result<()> {
        if self.moves_by(unit) { Ok(()) } else { Err(unsupported(format!("Unsupported unit: {unit:?}"))) }
    }

    /// Units of the calendar keep the time on the clock, and shorter ones count the time that passes.
    pub(super) fn plus(&self, amount: impl Into<i128>, unit: Unit) -> Result<Temporal> {
        self.check_unit(unit)?;
        let (amount, date) = (amount.into(), self.local.date);
        match unit {
            _ if unit >= Unit::Months => self.with_date(date.plus_months(amount * unit.months())?),
            _ if unit >= Unit::Days && self.has(DATE) => {
                self.with_date(date.plus_days(amount * unit.nanos() / i128::from(DAY))?)
            }
            _ => {
                let moment = self.moment() + amount * unit.nanos();
                match self.kind {
                    Kind::Time => self.with_time(LocalTime::wrapping(moment)),
                    _ if self.has(INSTANT) => Temporal::at_moment(self.kind, moment, &self.zone),
                    _ => self.with_local(LocalDateTime::of_nanos(moment)?),
                }
            }
        }
    }

    /// Adds a `Duration` or a `Period`, times a sign.
    pub(super) fn plus_amount(&self, amount: &Value, sign: i128) -> Result<Temporal> {
        let steps: [(i128, Unit); 2] = match (amount.native::<Duration>(), amount.native::<Period>()) {
            (Some(duration), _) => [
                (duration.nanos() / i128::from(SECOND), Unit::Seconds),
                (duration.nanos() % i128::from(SECOND), Unit::Nanos),
            ],
            (_, Some(period)) if period.months == 0 => {
                [(period.years.into(), Unit::Years), (period.days.into(), Unit::Days)]
            }
            (_, Some(period)) => [(period.total_months().into(), Unit::Months), (period.days.into(), Unit::Days)],
            _ => return Err(Error::wrong_type("Duration or Period", amount)),
        };
        let mut steps = steps.into_iter().filter(|(amount, _)| *amount != 0);
        steps.try_fold(self.clone(), |moved, (amount, unit)| moved.plus(sign * amount, unit))
    }

    pub(super) fn nanos_until(&self, end: &Temporal, unit: Unit) -> Result<i128> {
        let end = end.convert(self.kind)?;
        self.check_unit(unit).map(|()| end.moment() - self.moment())
    }

    /// How many whole units lie between the two.
    pub(super) fn until(&self, end: &Temporal, unit: Unit) -> Result<i64> {
        let nanos = self.nanos_until(end, unit)?;
        if unit < Unit::Days || self.kind == Kind::Instant {
            return to_long(nanos / unit.nanos());
        }
        let (start, end) = (self.local, Temporal::at_moment(self.kind, self.moment() + nanos, &self.zone)?.local);
        if unit < Unit::Months {
            return to_long((end.nanos() - start.nanos()) / unit.nanos());
        }
        // The last day counts only once its time has come.
        let last = match end.date.cmp(&start.date) {
            order if order == start.time.cmp(&end.time) => end.date.plus_days(-(order as i64))?,
            _ => end.date,
        };
        let months =
            ((last.proleptic_month() - start.date.proleptic_month()) * 32 + last.day() - start.date.day()) / 32;
        to_long(i128::from(months) / unit.months())
    }

    pub(super) fn truncated(&self, unit: Unit) -> Result<Temporal> {
        if unit > Unit::Days {
            return Err(unsupported("Unit is too large to be used for truncation"));
        }
        let nanos = i128::from(self.local.time.nano_of_day());
        self.with_time(LocalTime::wrapping(nanos - nanos % unit.nanos()))
    }
}
