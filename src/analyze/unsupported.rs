//! The parts of Java that leat refuses by name.

use super::error;
use crate::library::features;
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
            "Parameter",
            "RecordComponent",
            "NoSuchMethodException",
            "NoSuchFieldException",
            "IllegalAccessException",
            "InstantiationException",
            "InvocationTargetException",
        ],
    },
];

/// Single classes of the JDK that the library lacks, and what serves instead.
const ABSENT: &[(&str, &str)] = &[
    ("Dictionary", "use a `HashMap`"),
    ("AtomicReferenceArray", "use an array of `AtomicReference`"),
    ("StrictMath", "use `Math`"),
    ("ByteBuffer IntBuffer", "use an array"),
    ("DataInputStream DataOutputStream ObjectInputStream ObjectOutputStream", "write text, or a `byte[]`"),
    ("RandomAccessFile FileChannel", "use an `InputStream`, which can `skip`"),
    ("Deflater Inflater DeflaterOutputStream InflaterInputStream", "use the gzip or zip streams"),
    ("JarFile JarEntry", "a jar is a zip file: use `ZipFile`"),
    ("FileHandler LogManager LogRecord SimpleFormatter", "a `Logger` writes to standard error, in one format"),
    ("Formatter DecimalFormatSymbols Currency", "use `String.format`"),
    ("Collator", "compare with `String.CASE_INSENSITIVE_ORDER`"),
    ("Normalizer BreakIterator", "use `replaceAll` or `split` with a pattern"),
    ("HexFormat MessageDigest", "`String.format(\"%02x\", b)` shows a byte; a host can add other encodings"),
    ("StackWalker StackTraceElement", "exceptions hold no stack frames"),
    ("OffsetTime WeekFields DateTimeFormatterBuilder ValueRange", "the reference lists what there is of `java.time`"),
    ("FileSystems PathMatcher", "use `Path.of`; `Files.newDirectoryStream` takes a glob"),
    ("URL URI HttpClient Socket", "scripts have no network; a host can hand them a source"),
];

/// The refusal for a class that the library lacks, given by its simple or qualified name.
pub fn refusal(path: &[&str], span: Span) -> Option<Diagnostic> {
    let relevant = if path.first() == Some(&"java") {
        path
    } else {
        path.get(..1).filter(|it| it[0].starts_with(char::is_uppercase))?
    };
    if let Some(feature) = FEATURES.iter().find(|feature| relevant.iter().any(|name| feature.names.contains(name))) {
        return Some(error(feature.refusal, span, "used here").help(feature.advice));
    }
    relevant.iter().find_map(|name| {
        if let Some(feature) = features::missing_for(name) {
            let advice = format!("the host must turn on leat's cargo feature `{feature}`");
            return Some(error(format!("`{name}` is not in this build"), span, "used here").help(advice));
        }
        let (_, advice) = ABSENT.iter().find(|(names, _)| names.split(' ').any(|absent| absent == *name))?;
        Some(error(format!("`{name}` is not supported"), span, "used here").help(*advice))
    })
}

/// Each line is a package of the JDK, and then top-level classes of it that the library lacks.
const ABSENT_CLASSES: &str = include_str!("absent_classes.txt");

/// Whether every class of this package is either in the library or known to be absent.
pub fn is_surveyed(package: &str) -> bool {
    ABSENT_CLASSES.lines().any(|line| line.split(' ').next() == Some(package))
}

/// The whole name of a class of the JDK that the library lacks.
pub fn absent_class(name: &str) -> Option<String> {
    let mut lines = ABSENT_CLASSES.lines().filter_map(|line| line.split_once(' '));
    lines.find(|(_, names)| names.split(' ').any(|it| it == name)).map(|(package, _)| format!("{package}.{name}"))
}

/// The refusal for extending the class `base`.
pub fn inheritance(base: &str, span: Span) -> Diagnostic {
    const ADVICE: &str = "keep one in a field, or implement one of its interfaces";
    refusal(&[base], span)
        .unwrap_or_else(|| error(format!("extending `{base}` is not supported"), span, "extended here").help(ADVICE))
}

#[test]
fn the_library_has_none_of_the_absent_classes() {
    for name in ABSENT_CLASSES.lines().flat_map(|line| line.split(' ').skip(1)) {
        assert!(super::types::library::class(name).is_none() && !crate::library::written::is_public(name), "{name}");
    }
}
