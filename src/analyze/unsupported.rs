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
    ("IdentityHashMap Properties Dictionary", "use a `HashMap`"),
    ("AtomicIntegerArray AtomicLongArray AtomicReferenceArray", "use an array of `AtomicInteger` or its kin"),
    ("StrictMath", "use `Math`"),
    ("CharBuffer ByteBuffer IntBuffer", "use an array; `new String(chars).chars()` streams a `char[]`"),
    ("DataInputStream DataOutputStream ObjectInputStream ObjectOutputStream", "write text, or a `byte[]`"),
    ("RandomAccessFile FileChannel", "use an `InputStream`, which can `skip`"),
    ("Deflater Inflater DeflaterOutputStream InflaterInputStream", "use the gzip or zip streams"),
    ("JarFile JarEntry", "a jar is a zip file: use `ZipFile`"),
    ("FileHandler LogManager LogRecord SimpleFormatter", "a `Logger` writes to standard error, in one format"),
    ("Formatter DecimalFormatSymbols Currency", "use `String.format`"),
    ("Collator", "compare with `String.CASE_INSENSITIVE_ORDER`"),
    ("Normalizer BreakIterator", "use `replaceAll` or `split` with a pattern"),
    ("Base64 HexFormat MessageDigest", "`String.format(\"%02x\", b)` shows a byte; a host can add other encodings"),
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

/// The refusal for extending the class `base`.
pub fn inheritance(base: &str, span: Span) -> Diagnostic {
    const ADVICE: &str = "keep one in a field, or implement one of its interfaces";
    refusal(&[base], span)
        .unwrap_or_else(|| error(format!("extending `{base}` is not supported"), span, "extended here").help(ADVICE))
}
