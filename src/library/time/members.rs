//! The members that temporals of every kind have.

use super::field::Field;
use super::format::Formatter;
use super::temporal::{DATE, INSTANT, Kind, MONTH, MONTH_DAY, TIME, Temporal, WEEKDAY, YEAR};
use super::unit::Unit;
use super::zone::Offset;
use super::{LocalDate, unsupported};
use crate::library::declare::{Argument, members};
use crate::value::{Ctx, Result, Value};

/// Calls a function, or the one method of a script's class that implements the same interface.
pub fn call_on(cx: &mut Ctx, function: &Value, method: &str, temporal: &Value) -> Result<Value> {
    let args = std::slice::from_ref(temporal);
    if function.class().is_some() { cx.call_method(function, method, args) } else { cx.call(function, args) }
}

/// A temporal that stands for an adjuster sets the fields that it has.
fn adjust(cx: &mut Ctx, target: &Value, adjuster: &Value) -> Result<Value> {
    let this = Temporal::from_value(cx, target)?;
    if let Ok(offset) = Offset::from_value(cx, adjuster) {
        return Ok(this.with(Field::OffsetSeconds, offset.seconds().into())?.into());
    }
    let Ok(source) = Temporal::from_value(cx, adjuster) else { return call_on(cx, adjuster, "adjustInto", target) };
    let fields: &[Field] = match source.kind.parts() {
        _ if source.kind == this.kind => return Ok(adjuster.clone()),
        DATE => &[Field::EpochDay],
        TIME => &[Field::NanoOfDay],
        INSTANT => &[Field::InstantSeconds, Field::NanoOfSecond],
        YEAR => &[Field::Year],
        MONTH => &[Field::MonthOfYear],
        WEEKDAY => &[Field::DayOfWeek],
        _ if source.kind == Kind::YearMonth => &[Field::ProlepticMonth],
        _ if source.kind == Kind::MonthDay && this.has(MONTH_DAY) => {
            let day = source.local.date;
            return Ok(this.with_date(LocalDate::clamped(this.local.date.year(), day.month(), day.day())?)?.into());
        }
        _ if source.has(INSTANT) => &[Field::EpochDay, Field::NanoOfDay, Field::OffsetSeconds],
        _ => &[Field::EpochDay, Field::NanoOfDay],
    };
    Ok(fields.iter().try_fold(this, |adjusted, &field| adjusted.with(field, source.get(field)?))?.into())
}

members! {
    pub static READING;

    /// A field that fits an `int`.
    /// LocalDate.of(2031, 3, 9).get(ChronoField.DAY_OF_YEAR) => 68
    /// java TemporalAccessor: int get(TemporalField)
    Method get(_cx, this: Temporal, field: Field): Pure {
        let value = this.get(field)?;
        if !field.fits_an_int() {
            return Err(unsupported(format!("Invalid field '{field:?}' for get() method, use getLong() instead")));
        }
        value
    }

    /// Any field.
    /// LocalDate.of(1970, 1, 3).getLong(ChronoField.EPOCH_DAY) => 2
    /// java TemporalAccessor: long getLong(TemporalField)
    Method getLong(_cx, this: Temporal, field: Field): Pure { this.get(field)? }

    /// Whether it has a field, or can be moved by a unit.
    /// LocalDate.EPOCH.isSupported(ChronoField.HOUR_OF_DAY) => false
    /// java TemporalAccessor: boolean isSupported(TemporalField)
    /// java Temporal, LocalTime, Instant, OffsetDateTime, Year, YearMonth, ChronoLocalDate, ChronoLocalDateTime, ChronoZonedDateTime, LocalDate, LocalDateTime, ZonedDateTime: boolean isSupported(TemporalUnit)
    Method isSupported(cx, this: Temporal, field_or_unit: &Value): Pure {
        Field::from_value(cx, field_or_unit).is_ok_and(|field| this.supports(field))
            || Unit::from_value(cx, field_or_unit).is_ok_and(|unit| this.moves_by(unit))
    }

    /// What a function gives for it.
    /// LocalDate.of(2031, 3, 9).query(YearMonth::from) => 2031-03
    /// java TemporalAccessor: <R> R query(TemporalQuery<R>)
    Method query(cx, this: &Value, query: &Value): Pure { call_on(cx, query, "queryFrom", this)? }
}

members! {
    pub static MOVING;

    /// Later by a `Duration` or a `Period`.
    /// LocalDate.of(2031, 1, 31).plus(Period.ofMonths(1)) => 2031-02-28
    /// java Temporal: Temporal plus(TemporalAmount)
    /// java LocalTime: LocalTime plus(TemporalAmount)
    /// java Instant: Instant plus(TemporalAmount)
    /// java OffsetDateTime: OffsetDateTime plus(TemporalAmount)
    /// java Year: Year plus(TemporalAmount)
    /// java YearMonth: YearMonth plus(TemporalAmount)
    /// java ChronoLocalDate: ChronoLocalDate plus(TemporalAmount)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> plus(TemporalAmount)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> plus(TemporalAmount)
    /// java LocalDate: LocalDate plus(TemporalAmount)
    /// java LocalDateTime: LocalDateTime plus(TemporalAmount)
    /// java ZonedDateTime: ZonedDateTime plus(TemporalAmount)
    Method plus(_cx, this: &Temporal, amount: &Value): Pure { this.plus_amount(amount, 1)? }

    /// Later by so many of a unit.
    /// LocalDate.of(2031, 3, 9).plus(2, ChronoUnit.WEEKS) => 2031-03-23
    /// java Temporal: Temporal plus(long, TemporalUnit)
    /// java LocalTime: LocalTime plus(long, TemporalUnit)
    /// java Instant: Instant plus(long, TemporalUnit)
    /// java OffsetDateTime: OffsetDateTime plus(long, TemporalUnit)
    /// java Year: Year plus(long, TemporalUnit)
    /// java YearMonth: YearMonth plus(long, TemporalUnit)
    /// java ChronoLocalDate: ChronoLocalDate plus(long, TemporalUnit)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> plus(long, TemporalUnit)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> plus(long, TemporalUnit)
    /// java LocalDate: LocalDate plus(long, TemporalUnit)
    /// java LocalDateTime: LocalDateTime plus(long, TemporalUnit)
    /// java ZonedDateTime: ZonedDateTime plus(long, TemporalUnit)
    Method plus(_cx, this: &Temporal, amount: i64, unit: Unit): Pure { this.plus(amount, unit)? }

    /// Earlier by a `Duration` or a `Period`.
    /// LocalTime.NOON.minus(Duration.ofMinutes(5)) => 11:55
    /// java Temporal: Temporal minus(TemporalAmount)
    /// java LocalTime: LocalTime minus(TemporalAmount)
    /// java Instant: Instant minus(TemporalAmount)
    /// java OffsetDateTime: OffsetDateTime minus(TemporalAmount)
    /// java Year: Year minus(TemporalAmount)
    /// java YearMonth: YearMonth minus(TemporalAmount)
    /// java ChronoLocalDate: ChronoLocalDate minus(TemporalAmount)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> minus(TemporalAmount)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> minus(TemporalAmount)
    /// java LocalDate: LocalDate minus(TemporalAmount)
    /// java LocalDateTime: LocalDateTime minus(TemporalAmount)
    /// java ZonedDateTime: ZonedDateTime minus(TemporalAmount)
    Method minus(_cx, this: &Temporal, amount: &Value): Pure { this.plus_amount(amount, -1)? }

    /// Earlier by so many of a unit.
    /// Instant.EPOCH.minus(1, ChronoUnit.DAYS) => 1969-12-31T00:00:00Z
    /// java Temporal: Temporal minus(long, TemporalUnit)
    /// java LocalTime: LocalTime minus(long, TemporalUnit)
    /// java Instant: Instant minus(long, TemporalUnit)
    /// java OffsetDateTime: OffsetDateTime minus(long, TemporalUnit)
    /// java Year: Year minus(long, TemporalUnit)
    /// java YearMonth: YearMonth minus(long, TemporalUnit)
    /// java ChronoLocalDate: ChronoLocalDate minus(long, TemporalUnit)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> minus(long, TemporalUnit)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> minus(long, TemporalUnit)
    /// java LocalDate: LocalDate minus(long, TemporalUnit)
    /// java LocalDateTime: LocalDateTime minus(long, TemporalUnit)
    /// java ZonedDateTime: ZonedDateTime minus(long, TemporalUnit)
    Method minus(_cx, this: &Temporal, amount: i64, unit: Unit): Pure { this.plus(-i128::from(amount), unit)? }

    /// Moved by an adjuster, or given the fields of another temporal.
    /// LocalDate.of(2031, 3, 9).with(DayOfWeek.MONDAY) => 2031-03-03
    /// java Temporal: Temporal with(TemporalAdjuster)
    /// java LocalTime: LocalTime with(TemporalAdjuster)
    /// java Instant: Instant with(TemporalAdjuster)
    /// java OffsetDateTime: OffsetDateTime with(TemporalAdjuster)
    /// java Year: Year with(TemporalAdjuster)
    /// java YearMonth: YearMonth with(TemporalAdjuster)
    /// java ChronoLocalDate: ChronoLocalDate with(TemporalAdjuster)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> with(TemporalAdjuster)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> with(TemporalAdjuster)
    /// java LocalDate: LocalDate with(TemporalAdjuster)
    /// java LocalDateTime: LocalDateTime with(TemporalAdjuster)
    /// java ZonedDateTime: ZonedDateTime with(TemporalAdjuster)
    Method with(cx, this: &Value, adjuster: &Value): Pure { adjust(cx, this, adjuster)? }

    /// The same with one field changed.
    /// LocalDate.of(2031, 3, 9).with(ChronoField.DAY_OF_MONTH, 1) => 2031-03-01
    /// java Temporal: Temporal with(TemporalField, long)
    /// java LocalTime: LocalTime with(TemporalField, long)
    /// java Instant: Instant with(TemporalField, long)
    /// java OffsetDateTime: OffsetDateTime with(TemporalField, long)
    /// java Year: Year with(TemporalField, long)
    /// java YearMonth: YearMonth with(TemporalField, long)
    /// java ChronoLocalDate: ChronoLocalDate with(TemporalField, long)
    /// java ChronoLocalDateTime: ChronoLocalDateTime<D> with(TemporalField, long)
    /// java ChronoZonedDateTime: ChronoZonedDateTime<D> with(TemporalField, long)
    /// java LocalDate: LocalDate with(TemporalField, long)
    /// java LocalDateTime: LocalDateTime with(TemporalField, long)
    /// java ZonedDateTime: ZonedDateTime with(TemporalField, long)
    Method with(_cx, this: &Temporal, field: Field, value: i64): Pure { this.with(field, value)? }

    /// How many whole units lie from it to another.
    /// LocalTime.of(9, 0).until(LocalTime.NOON, ChronoUnit.MINUTES) => 180
    /// java Temporal: long until(Temporal, TemporalUnit)
    Method until(_cx, this: &Temporal, end: &Temporal, unit: Unit): Pure { this.until(end, unit)? }
}

members! {
    pub static ADJUSTING;

    /// The same as `temporal.with(this)`.
    /// TemporalAdjusters.firstDayOfYear().adjustInto(LocalDate.of(2031, 3, 9)) => 2031-01-01
    /// java TemporalAdjuster: Temporal adjustInto(Temporal)
    Method adjustInto(cx, this: &Value, temporal: &Value): Pure { adjust(cx, temporal, this)? }
}

members! {
    pub static QUERYING;

    /// The same as `temporal.query(this)`.
    /// TemporalQuery<Year> year = Year::from; year.queryFrom(LocalDate.EPOCH) => 1970
    /// java TemporalQuery: R queryFrom(TemporalAccessor)
    Method queryFrom(cx, this: &Value, temporal: &Value): Pure { cx.call(this, std::slice::from_ref(temporal))? }
}

members! {
    pub static AMOUNT;

    /// The same as `temporal.plus(this)`.
    /// Period.ofDays(2).addTo(LocalDate.EPOCH) => 1970-01-03
    /// java TemporalAmount: Temporal addTo(Temporal)
    Method addTo(_cx, this: &Value, temporal: &Temporal): Pure { temporal.plus_amount(this, 1)? }

    /// The same as `temporal.minus(this)`.
    /// Period.ofDays(1).subtractFrom(LocalDate.EPOCH) => 1969-12-31
    /// java TemporalAmount: Temporal subtractFrom(Temporal)
    Method subtractFrom(_cx, this: &Value, temporal: &Temporal): Pure { temporal.plus_amount(this, -1)? }
}

members! {
    pub static ORDER;

    /// Whether it is earlier than another of its class.
    /// LocalDate.of(2031, 3, 9).isBefore(LocalDate.of(2031, 4, 1)) => true
    /// java LocalDate: boolean isBefore(ChronoLocalDate)
    /// java LocalTime: boolean isBefore(LocalTime)
    /// java LocalDateTime: boolean isBefore(ChronoLocalDateTime<?>)
    /// java Instant: boolean isBefore(Instant)
    /// java ZonedDateTime: boolean isBefore(ChronoZonedDateTime<?>)
    /// java OffsetDateTime: boolean isBefore(OffsetDateTime)
    /// java Year: boolean isBefore(Year)
    /// java YearMonth: boolean isBefore(YearMonth)
    /// java MonthDay: boolean isBefore(MonthDay)
    /// java ChronoLocalDate: boolean isBefore(ChronoLocalDate)
    /// java ChronoLocalDateTime: boolean isBefore(ChronoLocalDateTime<?>)
    /// java ChronoZonedDateTime: boolean isBefore(ChronoZonedDateTime<?>)
    Method isBefore(_cx, this: &Temporal, other: &Value): Pure { this.time_order(other)?.is_lt() }

    /// Whether it is later than another of its class.
    /// LocalTime.NOON.isAfter(LocalTime.of(9, 0)) => true
    /// java LocalDate: boolean isAfter(ChronoLocalDate)
    /// java LocalTime: boolean isAfter(LocalTime)
    /// java LocalDateTime: boolean isAfter(ChronoLocalDateTime<?>)
    /// java Instant: boolean isAfter(Instant)
    /// java ZonedDateTime: boolean isAfter(ChronoZonedDateTime<?>)
    /// java OffsetDateTime: boolean isAfter(OffsetDateTime)
    /// java Year: boolean isAfter(Year)
    /// java YearMonth: boolean isAfter(YearMonth)
    /// java MonthDay: boolean isAfter(MonthDay)
    /// java ChronoLocalDate: boolean isAfter(ChronoLocalDate)
    /// java ChronoLocalDateTime: boolean isAfter(ChronoLocalDateTime<?>)
    /// java ChronoZonedDateTime: boolean isAfter(ChronoZonedDateTime<?>)
    Method isAfter(_cx, this: &Temporal, other: &Value): Pure { this.time_order(other)?.is_gt() }
}

members! {
    pub static IS_EQUAL;

    /// Whether it is neither earlier nor later than another. Their zones may differ.
    /// LocalDate.of(1970, 1, 1).isEqual(LocalDate.EPOCH) => true
    /// java LocalDate: boolean isEqual(ChronoLocalDate)
    /// java LocalDateTime: boolean isEqual(ChronoLocalDateTime<?>)
    /// java ZonedDateTime: boolean isEqual(ChronoZonedDateTime<?>)
    /// java OffsetDateTime: boolean isEqual(OffsetDateTime)
    /// java ChronoLocalDate: boolean isEqual(ChronoLocalDate)
    /// java ChronoLocalDateTime: boolean isEqual(ChronoLocalDateTime<?>)
    /// java ChronoZonedDateTime: boolean isEqual(ChronoZonedDateTime<?>)
    Method isEqual(_cx, this: &Temporal, other: &Value): Pure { this.time_order(other)?.is_eq() }
}

members! {
    pub static FORMAT;

    /// As text, in a formatter's pattern.
    /// LocalDate.of(2031, 3, 9).format(DateTimeFormatter.ofPattern("d MMM yyyy")) => 9 Mar 2031
    /// java LocalDate, LocalTime, LocalDateTime, ZonedDateTime, OffsetDateTime, Year, YearMonth, MonthDay: String format(DateTimeFormatter)
    /// java ChronoLocalDate: String format(DateTimeFormatter)
    /// java ChronoLocalDateTime: String format(DateTimeFormatter)
    /// java ChronoZonedDateTime: String format(DateTimeFormatter)
    Method format(cx, this: &Temporal, formatter: &Formatter): Pure { formatter.format(cx, this)? }
}
