//! The members of `DateTimeFormatter`.

use super::Formatter;
use super::resolve::Strictness;
use crate::library::declare::members;
use crate::library::lang::{ENUM, library_enum};
use crate::library::text::{Locale, Text};
use crate::library::time::members::call_on;
use crate::library::time::temporal::{Kind, Temporal};
use crate::library::time::zone::Zone;
use crate::value::{NativeClass, Result, Value};

pub static DATE_TIME_FORMATTER: NativeClass = NativeClass::new(
    "java.time.format.DateTimeFormatter",
    "Writes and reads temporals by a pattern, in English.",
    &[],
    &[MEMBERS],
)
.declared_as("final class DateTimeFormatter");
pub static FORMAT_STYLE: NativeClass = NativeClass::new(
    "java.time.format.FormatStyle",
    "How long a localized date or time is.",
    &[&ENUM],
    &[STYLE_CONSTANTS],
)
.declared_as("enum FormatStyle");
pub static RESOLVER_STYLE: NativeClass = NativeClass::new(
    "java.time.format.ResolverStyle",
    "What reading does with a day that does not exist.",
    &[&ENUM],
    &[RESOLVER_CONSTANTS],
)
.declared_as("enum ResolverStyle");

library_enum! {
    static STYLES, STYLE_CONSTANTS for FORMAT_STYLE as "FormatStyle";
    "With the day of the week, and the name of the zone.": FULL;
    "With the name of the month, and the zone.": LONG;
    "With three letters of the month, and seconds.": MEDIUM;
    "In numbers alone.": SHORT;
}

library_enum! {
    static RESOLVERS, RESOLVER_CONSTANTS for RESOLVER_STYLE as "ResolverStyle";
    "It throws.": STRICT;
    "It takes the last day of the month.": SMART;
    "It counts on into the next month.": LENIENT;
}

fn date_pattern(style: &Value) -> Result<&'static str> {
    Ok(["EEEE, MMMM d, y", "MMMM d, y", "MMM d, y", "M/d/yy"][STYLES.ordinal_of(style)?])
}

fn time_pattern(style: &Value) -> Result<&'static str> {
    Ok(["h:mm:ss\u{202F}a zzzz", "h:mm:ss\u{202F}a z", "h:mm:ss\u{202F}a", "h:mm\u{202F}a"]
        [STYLES.ordinal_of(style)?])
}

members! {
    static MEMBERS;

    /// A date.
    /// DateTimeFormatter.ISO_LOCAL_DATE.format(LocalDate.EPOCH) => 1970-01-01
    /// java DateTimeFormatter: DateTimeFormatter ISO_LOCAL_DATE
    Constant ISO_LOCAL_DATE(_cx): Pure { Formatter::standard(Kind::Date).clone() }

    /// A time of day.
    /// DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.NOON) => 12:00:00
    /// java DateTimeFormatter: DateTimeFormatter ISO_LOCAL_TIME
    Constant ISO_LOCAL_TIME(_cx): Pure { Formatter::standard(Kind::Time).clone() }

    /// A date and a time.
    /// DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(LocalDate.EPOCH.atStartOfDay()) => 1970-01-01T00:00:00
    /// java DateTimeFormatter: DateTimeFormatter ISO_LOCAL_DATE_TIME
    Constant ISO_LOCAL_DATE_TIME(_cx): Pure { Formatter::standard(Kind::DateTime).clone() }

    /// A date, a time and an offset.
    /// DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo"))) => 1970-01-01T09:00:00+09:00
    /// java DateTimeFormatter: DateTimeFormatter ISO_OFFSET_DATE_TIME
    Constant ISO_OFFSET_DATE_TIME(_cx): Pure { Formatter::standard(Kind::Offset).clone() }

    /// A date, a time, an offset, and a region if there is one.
    /// DateTimeFormatter.ISO_ZONED_DATE_TIME.format(Instant.EPOCH.atZone(ZoneId.of("UTC"))) => 1970-01-01T00:00:00Z[UTC]
    /// java DateTimeFormatter: DateTimeFormatter ISO_ZONED_DATE_TIME
    Constant ISO_ZONED_DATE_TIME(_cx): Pure { Formatter::standard(Kind::Zoned).clone() }

    /// A moment in UTC.
    /// DateTimeFormatter.ISO_INSTANT.format(Instant.EPOCH) => 1970-01-01T00:00:00Z
    /// java DateTimeFormatter: DateTimeFormatter ISO_INSTANT
    Constant ISO_INSTANT(_cx): Pure { Formatter::standard(Kind::Instant).clone() }

    /// A date, and an offset if there is one.
    /// DateTimeFormatter.ISO_DATE.format(LocalDate.EPOCH) => 1970-01-01
    /// java DateTimeFormatter: DateTimeFormatter ISO_DATE
    Constant ISO_DATE(_cx): Pure { Formatter::iso("uuuu-MM-dd[XXXXX]") }

    /// A time, and an offset if there is one.
    /// DateTimeFormatter.ISO_TIME.format(LocalTime.NOON) => 12:00:00
    /// java DateTimeFormatter: DateTimeFormatter ISO_TIME
    Constant ISO_TIME(_cx): Pure { Formatter::iso("HH:mm[:ss{][XXXXX]") }

    /// A date and a time, and an offset and a region if there are any.
    /// DateTimeFormatter.ISO_DATE_TIME.format(LocalDate.EPOCH.atStartOfDay()) => 1970-01-01T00:00:00
    /// java DateTimeFormatter: DateTimeFormatter ISO_DATE_TIME
    Constant ISO_DATE_TIME(_cx): Pure { Formatter::iso("uuuu-MM-dd'T'HH:mm[:ss{][XXXXX['['#']']]") }

    /// A date and an offset.
    /// DateTimeFormatter.ISO_OFFSET_DATE.format(Instant.EPOCH.atZone(ZoneOffset.UTC)) => 1970-01-01Z
    /// java DateTimeFormatter: DateTimeFormatter ISO_OFFSET_DATE
    Constant ISO_OFFSET_DATE(_cx): Pure { Formatter::iso("uuuu-MM-ddXXXXX") }

    /// A time and an offset.
    /// DateTimeFormatter.ISO_OFFSET_TIME.format(Instant.EPOCH.atZone(ZoneOffset.UTC)) => 00:00:00Z
    /// java DateTimeFormatter: DateTimeFormatter ISO_OFFSET_TIME
    Constant ISO_OFFSET_TIME(_cx): Pure { Formatter::iso("HH:mm[:ss{]XXXXX") }

    /// A year and one of its days.
    /// DateTimeFormatter.ISO_ORDINAL_DATE.format(LocalDate.of(2031, 3, 9)) => 2031-068
    /// java DateTimeFormatter: DateTimeFormatter ISO_ORDINAL_DATE
    Constant ISO_ORDINAL_DATE(_cx): Pure { Formatter::iso("uuuu-DDD[XXXXX]") }

    /// A date without hyphens.
    /// DateTimeFormatter.BASIC_ISO_DATE.format(LocalDate.EPOCH) => 19700101
    /// java DateTimeFormatter: DateTimeFormatter BASIC_ISO_DATE
    Constant BASIC_ISO_DATE(_cx): Pure { Formatter::iso("uuuuMMdd[XXXX]") }

    /// The form of mail and HTTP headers.
    /// DateTimeFormatter.RFC_1123_DATE_TIME.format(Instant.EPOCH.atZone(ZoneOffset.UTC)) => Thu, 1 Jan 1970 00:00:00 GMT
    /// java DateTimeFormatter: DateTimeFormatter RFC_1123_DATE_TIME
    Constant RFC_1123_DATE_TIME(_cx): Pure {
        let mut formatter = Formatter::iso("[EEE, ]d MMM uuuu HH:mm[:ss] ");
        formatter.items.push(super::Item::Offset(2, "GMT"));
        Formatter { strictness: Strictness::Smart, ..formatter }
    }

    /// A formatter for Java's pattern letters, all but `B`, `g` and `v`. Quotes mark text, and brackets an optional part.
    /// LocalDateTime.of(2031, 3, 9, 20, 5).format(DateTimeFormatter.ofPattern("EEE d MMM, h:mm a")) => Sun 9 Mar, 8:05 PM
    /// java DateTimeFormatter: DateTimeFormatter ofPattern(String)
    /// java DateTimeFormatter: DateTimeFormatter ofPattern(String, Locale)
    Static ofPattern(cx, pattern: &str, _locale: Option<&Locale>): Pure { Formatter::of_pattern(cx, pattern)? }

    /// Dates as they are written in the United States.
    /// LocalDate.of(2031, 3, 9).format(DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG)) => March 9, 2031
    /// java DateTimeFormatter: DateTimeFormatter ofLocalizedDate(FormatStyle)
    Static ofLocalizedDate(cx, style: &Value): Pure { Formatter::of_pattern(cx, date_pattern(style)?)? }

    /// Times as they are written in the United States.
    /// LocalTime.of(20, 5).format(DateTimeFormatter.ofLocalizedTime(FormatStyle.SHORT)).startsWith("8:05") => true
    /// java DateTimeFormatter: DateTimeFormatter ofLocalizedTime(FormatStyle)
    Static ofLocalizedTime(cx, style: &Value): Pure { Formatter::of_pattern(cx, time_pattern(style)?)? }

    /// Dates with times as they are written in the United States.
    /// LocalDate.EPOCH.atTime(8, 5).format(DateTimeFormatter.ofLocalizedDateTime(FormatStyle.SHORT)).startsWith("1/1/70, 8:05") => true
    /// java DateTimeFormatter: DateTimeFormatter ofLocalizedDateTime(FormatStyle)
    /// java DateTimeFormatter: DateTimeFormatter ofLocalizedDateTime(FormatStyle, FormatStyle)
    Static ofLocalizedDateTime(cx, style: &Value, time_style: Option<&Value>): Pure {
        let joint = if STYLES.ordinal_of(style)? < 2 { " 'at' " } else { ", " };
        Formatter::of_pattern(cx, &[date_pattern(style)?, time_pattern(time_style.unwrap_or(style))?].join(joint))?
    }

    /// A temporal as text.
    /// DateTimeFormatter.ofPattern("MMMM").format(Month.MAY) => May
    /// java DateTimeFormatter: String format(TemporalAccessor)
    Method format(cx, this: &Formatter, temporal: Temporal): Pure { this.format(cx, &temporal)? }

    /// The fields that a text holds, or what a function makes of them.
    /// DateTimeFormatter.ofPattern("d/M/yyyy").parse("9/3/2031", LocalDate::from) => 2031-03-09
    /// java DateTimeFormatter: <T> T parse(CharSequence, TemporalQuery<T>)
    /// java DateTimeFormatter: TemporalAccessor parse(CharSequence)
    Method parse(cx, this: &Formatter, text: Text, query: Option<&Value>): Reads {
        this.parse(cx, &text, |cx, parsed| match (Value::from(parsed), query) {
            (parsed, Some(query)) => call_on(cx, query, "queryFrom", &parsed),
            (parsed, None) => Ok(parsed),
        })?
    }

    /// The same with a zone, in which it writes moments and reads texts that name none.
    /// DateTimeFormatter.ofPattern("HH:mm").withZone(ZoneId.of("Asia/Tokyo")).format(Instant.EPOCH) => 09:00
    /// java DateTimeFormatter: DateTimeFormatter withZone(ZoneId)
    Method withZone(cx, this: &Formatter, zone: &Value): Pure { Formatter { zone: zone.native::<Zone>().cloned(), ..this.copy(cx)? } }

    /// Its zone, or `null`.
    /// DateTimeFormatter.ISO_DATE.getZone() => null
    /// java DateTimeFormatter: ZoneId getZone()
    Method getZone(_cx, this: &Formatter): Pure { this.zone.clone() }

    /// The same, since every locale is English.
    /// DateTimeFormatter.ofPattern("MMM").withLocale(Locale.US).format(Month.MAY) => May
    /// java DateTimeFormatter: DateTimeFormatter withLocale(Locale)
    Method withLocale(cx, this: &Formatter, _locale: &Locale): Pure { this.copy(cx)? }

    /// The same with another way to read a day that does not exist.
    /// LocalDate.parse("2031-02-30", DateTimeFormatter.ISO_DATE.withResolverStyle(ResolverStyle.LENIENT)) => 2031-03-02
    /// java DateTimeFormatter: DateTimeFormatter withResolverStyle(ResolverStyle)
    Method withResolverStyle(cx, this: &Formatter, style: &Value): Pure {
        let strictness = [Strictness::Strict, Strictness::Smart, Strictness::Lenient][RESOLVERS.ordinal_of(style)?];
        Formatter { strictness, ..this.copy(cx)? }
    }
}
