//! The classes that a cargo feature adds, so that a build without it can say what is missing.

/// Each feature, whether this build has it, and the simple names of its classes.
const FEATURES: &[(&str, bool, &str)] = &[
    ("big-numbers", cfg!(feature = "big-numbers"), "BigInteger BigDecimal MathContext"),
    ("data", cfg!(feature = "data"), "Json Row"),
    (
        "zip",
        cfg!(feature = "zip"),
        "ZipFile ZipEntry ZipInputStream ZipOutputStream GZIPInputStream GZIPOutputStream CRC32",
    ),
    (
        "time",
        cfg!(feature = "time"),
        "LocalDate LocalTime LocalDateTime Instant ZonedDateTime OffsetDateTime Year YearMonth MonthDay Month DayOfWeek \
         Duration Period ZoneId ZoneOffset ZoneRules Clock ChronoUnit ChronoField IsoFields TemporalAdjusters \
         DateTimeFormatter FormatStyle ResolverStyle TextStyle TemporalAccessor Temporal TemporalAdjuster TemporalQuery \
         TemporalAmount TemporalUnit TemporalField ChronoLocalDate ChronoLocalDateTime ChronoZonedDateTime \
         Date Calendar GregorianCalendar TimeZone DateFormat SimpleDateFormat",
    ),
];

/// The cargo feature that a class of this simple name needs, if this build lacks that feature.
pub fn missing_for(class: &str) -> Option<&'static str> {
    FEATURES.iter().find(|(_, is_on, names)| !is_on && names.split(' ').any(|name| name == class)).map(|row| row.0)
}

#[test]
fn the_lists_name_the_classes_of_each_feature() {
    let listed = || FEATURES.iter().filter(|(_, is_on, _)| *is_on).flat_map(|(_, _, names)| names.split(' '));
    assert_eq!(listed().find(|name| super::class_named(name).is_none() && !super::written::is_public(name)), None);
    let is_optional =
        |name: &str| ["java.time.", "java.math.Big", "java.util.zip."].iter().any(|it| name.starts_with(it));
    let optional = super::classes().filter(|class| is_optional(class.name)).map(|class| class.simple_name());
    assert_eq!(Vec::from_iter(optional.filter(|name| listed().all(|known| known != *name))), [""; 0]);
}
