//! The temporal classes, each made of the groups of members that suit what it holds.

use super::{adjusters, clock, conversions, date_members as dates, duration, enums, factories, field, format, members};
use super::{period, time_members as times, unit, zone};
use crate::library::functions::ANY_FUNCTION;
use crate::library::lang::COMPARABLE;
use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[
    &LOCAL_DATE,
    &LOCAL_TIME,
    &LOCAL_DATE_TIME,
    &INSTANT,
    &ZONED_DATE_TIME,
    &OFFSET_DATE_TIME,
    &YEAR,
    &YEAR_MONTH,
    &MONTH_DAY,
    &enums::MONTH,
    &enums::DAY_OF_WEEK,
    &duration::DURATION,
    &period::PERIOD,
    &zone::ZONE_ID,
    &zone::ZONE_OFFSET,
    &zone::ZONE_RULES,
    &clock::CLOCK,
    &unit::CHRONO_UNIT,
    &field::CHRONO_FIELD,
    &field::ISO_FIELDS,
    &adjusters::TEMPORAL_ADJUSTERS,
    &format::DATE_TIME_FORMATTER,
    &format::FORMAT_STYLE,
    &format::RESOLVER_STYLE,
    &enums::TEXT_STYLE,
    &TEMPORAL_ACCESSOR,
    &TEMPORAL,
    &TEMPORAL_ADJUSTER,
    &TEMPORAL_QUERY,
    &TEMPORAL_AMOUNT,
    &TEMPORAL_UNIT,
    &TEMPORAL_FIELD,
    &CHRONO_LOCAL_DATE,
    &CHRONO_LOCAL_DATE_TIME,
    &CHRONO_ZONED_DATE_TIME,
];

/// Each row gives the name below `java.time.`, the help, the supertypes, the members and the header in Java.
macro_rules! classes {
    ($($class:ident $name:literal $help:literal [$($parent:ident)*] [$($members:path),*] $header:literal;)*) => {$(
        pub static $class: NativeClass =
            NativeClass::new(concat!("java.time.", $name), $help, &[$(&$parent),*], &[$($members),*]).declared_as($header);
    )*};
}

classes! {
    LOCAL_DATE "LocalDate" "A day of the calendar." [CHRONO_LOCAL_DATE] [
        factories::DATE, factories::OF_DATE, dates::YEAR, dates::PLUS_YEARS, dates::MONTH, dates::PLUS_MONTHS,
        dates::DAY_OF_MONTH, dates::DAY, dates::PLUS_DAYS, dates::LENGTHS, dates::RANGES, members::ORDER, members::IS_EQUAL,
        members::FORMAT, conversions::DATE
    ] "final class LocalDate implements Temporal, TemporalAdjuster, ChronoLocalDate, Serializable";
    LOCAL_TIME "LocalTime" "A time of day." [TEMPORAL COMPARABLE] [
        factories::TIME, factories::OF_TIME, times::CLOCK, times::SECONDS, members::ORDER, members::FORMAT, conversions::TIME
    ] "final class LocalTime implements Temporal, TemporalAdjuster, Comparable<LocalTime>, Serializable";
    LOCAL_DATE_TIME "LocalDateTime" "A date and a time, in no zone." [CHRONO_LOCAL_DATE_TIME] [
        factories::DATE_TIME, factories::OF_DATE_TIME, dates::YEAR, dates::PLUS_YEARS, dates::MONTH, dates::PLUS_MONTHS,
        dates::DAY_OF_MONTH, dates::DAY, dates::PLUS_DAYS, times::CLOCK, times::SECONDS, members::ORDER, members::IS_EQUAL,
        members::FORMAT, conversions::LOCAL_PARTS, conversions::DATE_TIME, conversions::PLACING
    ] "final class LocalDateTime implements Temporal, TemporalAdjuster, ChronoLocalDateTime<LocalDate>, Serializable";
    INSTANT "Instant" "A moment, the same all over the world." [TEMPORAL COMPARABLE] [
        factories::INSTANT, times::SECONDS, times::INSTANT, members::ORDER, conversions::PLACING
    ] "final class Instant implements Temporal, TemporalAdjuster, Comparable<Instant>, Serializable";
    ZONED_DATE_TIME "ZonedDateTime" "A date and a time in a zone." [CHRONO_ZONED_DATE_TIME] [
        factories::ZONED, factories::OF_ZONED, dates::YEAR, dates::PLUS_YEARS, dates::MONTH, dates::PLUS_MONTHS,
        dates::DAY_OF_MONTH, dates::DAY, dates::PLUS_DAYS, times::CLOCK, times::SECONDS, members::ORDER, members::IS_EQUAL,
        members::FORMAT, conversions::LOCAL_PARTS, conversions::MOMENT, conversions::ZONED
    ] "final class ZonedDateTime implements Temporal, ChronoZonedDateTime<LocalDate>, Serializable";
    OFFSET_DATE_TIME "OffsetDateTime" "A date and a time at a fixed offset from UTC." [TEMPORAL COMPARABLE] [
        factories::OFFSET, factories::OF_OFFSET, dates::YEAR, dates::PLUS_YEARS, dates::MONTH, dates::PLUS_MONTHS,
        dates::DAY_OF_MONTH, dates::DAY, dates::PLUS_DAYS, times::CLOCK, times::SECONDS, members::ORDER, members::IS_EQUAL,
        members::FORMAT, conversions::LOCAL_PARTS, conversions::MOMENT, conversions::OFFSET
    ] "final class OffsetDateTime implements Temporal, TemporalAdjuster, Comparable<OffsetDateTime>, Serializable";
    YEAR "Year" "A year of the calendar." [TEMPORAL COMPARABLE] [
        factories::YEAR, dates::YEAR_ALONE, dates::PLUS_YEARS, members::ORDER, members::FORMAT
    ] "final class Year implements Temporal, TemporalAdjuster, Comparable<Year>, Serializable";
    YEAR_MONTH "YearMonth" "A month of one year." [TEMPORAL COMPARABLE] [
        factories::YEAR_MONTH, dates::YEAR_AND_MONTH, dates::YEAR, dates::PLUS_YEARS, dates::MONTH, dates::PLUS_MONTHS,
        dates::LENGTHS, members::ORDER, members::FORMAT
    ] "final class YearMonth implements Temporal, TemporalAdjuster, Comparable<YearMonth>, Serializable";
    MONTH_DAY "MonthDay" "A day that comes every year, such as a birthday." [TEMPORAL_ACCESSOR COMPARABLE] [
        factories::MONTH_DAY, dates::MONTH_AND_DAY, dates::MONTH, dates::DAY_OF_MONTH, members::ORDER, members::FORMAT
    ] "final class MonthDay implements TemporalAccessor, TemporalAdjuster, Comparable<MonthDay>, Serializable";
    TEMPORAL_ACCESSOR "temporal.TemporalAccessor" "Anything that has fields of a date or a time." [] [members::READING, members::ADJUSTING]
        "interface TemporalAccessor";
    TEMPORAL "temporal.Temporal" "A date or a time that can be moved." [TEMPORAL_ACCESSOR] [members::MOVING]
        "interface Temporal extends TemporalAccessor";
    TEMPORAL_ADJUSTER "temporal.TemporalAdjuster" "A function that moves a temporal, for `with`." [ANY_FUNCTION] [members::ADJUSTING]
        "interface TemporalAdjuster\nTemporal adjustInto(Temporal)";
    TEMPORAL_QUERY "temporal.TemporalQuery" "A function that reads a temporal, for `query`." [ANY_FUNCTION] [members::QUERYING]
        "interface TemporalQuery<R>\nR queryFrom(TemporalAccessor)";
    TEMPORAL_AMOUNT "temporal.TemporalAmount" "A `Duration` or a `Period`." [] [members::AMOUNT] "interface TemporalAmount";
    TEMPORAL_UNIT "temporal.TemporalUnit" "A `ChronoUnit`." [] [
        unit::MEMBERS
    ] "interface TemporalUnit";
    TEMPORAL_FIELD "temporal.TemporalField" "A `ChronoField`, or one of `IsoFields`." [] [] "interface TemporalField";
    CHRONO_LOCAL_DATE "chrono.ChronoLocalDate" "A `LocalDate`." [TEMPORAL COMPARABLE] [
        members::ORDER, members::IS_EQUAL, members::FORMAT, dates::LENGTHS, conversions::DATE
    ] "interface ChronoLocalDate extends Temporal, TemporalAdjuster, Comparable<ChronoLocalDate>";
    CHRONO_LOCAL_DATE_TIME "chrono.ChronoLocalDateTime" "A `LocalDateTime`." [TEMPORAL COMPARABLE] [
        members::ORDER, members::IS_EQUAL, members::FORMAT, conversions::LOCAL_PARTS, conversions::DATE_TIME, conversions::PLACING
    ] "interface ChronoLocalDateTime<D extends ChronoLocalDate> extends Temporal, TemporalAdjuster, Comparable<ChronoLocalDateTime<?>>";
    CHRONO_ZONED_DATE_TIME "chrono.ChronoZonedDateTime" "A `ZonedDateTime`." [TEMPORAL COMPARABLE] [
        members::ORDER, members::IS_EQUAL, members::FORMAT, conversions::LOCAL_PARTS, conversions::MOMENT, conversions::ZONED
    ] "interface ChronoZonedDateTime<D extends ChronoLocalDate> extends Temporal, Comparable<ChronoZonedDateTime<?>>";
}
