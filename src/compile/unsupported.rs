//! The parts of Java that leat refuses by name.

use super::error;
use crate::source::{Diagnostic, Span};

struct Feature {
    refusal: &'static str,
    advice: &'static str,
    /// The classes, and the last names of the packages, that belong to it.
    names: &'static [&'static str],
}

const THREADS: Feature = Feature {
    refusal: "threads and executors are not supported",
    advice: "`parallel()` runs a stream on several threads",
    names: &[
        "Thread",
        "ThreadLocal",
        "Executor",
        "Executors",
        "ExecutorService",
        "ScheduledExecutorService",
        "ForkJoinPool",
        "ForkJoinTask",
        "RecursiveTask",
        "Future",
        "CompletableFuture",
        "CountDownLatch",
        "CyclicBarrier",
        "Semaphore",
        "locks",
        "Lock",
        "ReentrantLock",
    ],
};

const FEATURES: &[Feature] = &[
    THREADS,
    Feature {
        refusal: "`java.time` and other dates are not supported",
        advice: "keep a date as a string or a record; `System.nanoTime()` measures time",
        names: &[
            "time",
            "LocalDate",
            "LocalDateTime",
            "LocalTime",
            "ZonedDateTime",
            "ZoneId",
            "Instant",
            "Duration",
            "Period",
            "Year",
            "YearMonth",
            "Month",
            "DayOfWeek",
            "DateTimeFormatter",
            "ChronoUnit",
            "Date",
            "Calendar",
            "SimpleDateFormat",
        ],
    },
    Feature {
        refusal: "`BigDecimal` and `BigInteger` are not supported",
        advice: "integers have 64 bits and throw on overflow; keep money as a number of cents",
        names: &["math", "BigDecimal", "BigInteger", "RoundingMode", "MathContext"],
    },
    Feature {
        refusal: "reflection is not supported",
        advice: "a `Class` has only its names, `isInstance` and `cast`",
        names: &[
            "reflect",
            "invoke",
            "Method",
            "Field",
            "Constructor",
            "Modifier",
            "Proxy",
            "MethodHandles",
            "ClassLoader",
        ],
    },
];

/// The refusal for a class that the library lacks, given by its simple or qualified name.
pub fn refusal(path: &[&str], span: Span) -> Option<Diagnostic> {
    let relevant = if path.first() == Some(&"java") {
        path
    } else {
        path.get(..1).filter(|it| it[0].starts_with(char::is_uppercase))?
    };
    let feature = FEATURES.iter().find(|feature| relevant.iter().any(|name| feature.names.contains(name)))?;
    Some(error(feature.refusal, span, "used here").help(feature.advice))
}

/// The refusal for extending the class `base`.
pub fn inheritance(base: &str, span: Span) -> Diagnostic {
    const ADVICE: &str = "implement an interface, which may have default methods; \
        `extends` works for interfaces, exceptions and `Spliterators.AbstractSpliterator`";
    refusal(&[base], span)
        .unwrap_or_else(|| error("class inheritance is not supported", span, "extended here").help(ADVICE))
}
