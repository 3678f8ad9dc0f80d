//! How long after a deadline or a cancel the host has control again. That includes freeing what the script held.

use std::thread;
use std::time::{Duration, Instant};

use leat::{Engine, ErrorKind, RunOptions, Stream};

use crate::{Result, heading, verdict};

const TARGET: Duration = Duration::from_millis(50);
/// When each script is stopped. They differ, to catch it in different phases.
const DELAYS: [u64; 3] = [30, 110, 260];

const SCRIPTS: &[(&str, &str)] = &[
    ("loop", "while (true) {}"),
    ("recursion", "int f(int n) { return n == 0 ? 1 : f(n - 1) + f(n - 1); } f(60)"),
    ("batches", "LongStream.range(0, 1L << 60).map(n -> n & 3).sum()"),
    ("workers", "LongStream.range(0, 1L << 60).parallel().mapToObj(n -> \"\" + n).filter(String::isEmpty).count()"),
    ("endless sort", "Stream.generate(() -> 1).sorted().findFirst()"),
    ("numeric sort", "while (true) new Random(1).longs(5_000_000).sorted().toArray();"),
    ("array sort", "var a = new Random(1).longs(3_000_000).toArray(); while (true) Arrays.sort(a.clone());"),
    (
        "string sort",
        "var xs = new Random(1).ints(300_000).mapToObj(n -> \"\" + n).toList(); while (true) xs.sorted().toList();",
    ),
    ("growing set", "Stream.iterate(0, n -> n + 1).collect(toSet())"),
    ("long strings", "while (true) \"ab\".repeat(5_000_000).toUpperCase().replace(\"A\", \"cc\").hashCode();"),
    ("regex", "var text = \"ab\".repeat(5_000_000); while (true) text.matches(\"(a|b)*c\");"),
    ("backtracking regex", "while (true) try { \"a\".repeat(40).matches(\"(a+)+\\\\1b\"); } catch (Throwable e) {}"),
    ("deep equality", "Object a = 1, b = 1; for (int i = 0; i < 60; i++) { a = [a, a]; b = [b, b]; } a.equals(b)"),
    ("sleep", "Thread.sleep(1_000_000)"),
    ("slow host iterator", "slowly().count()"),
    ("endless close handler", "try (var s = Stream.of(1).onClose(() -> { while (true) {} })) { while (true) {} }"),
];

pub fn latency() -> Result<bool> {
    heading("Stopping a script: the worst of three, in ms", &["Script", "Deadline", "Cancel"]);
    let mut worst = Duration::ZERO;
    for (name, script) in SCRIPTS {
        let (mut deadline, mut cancel) = (Duration::ZERO, Duration::ZERO);
        for delay in DELAYS.map(Duration::from_millis) {
            deadline = deadline.max(past_deadline(script, delay)?);
            cancel = cancel.max(past_cancel(script, delay)?);
        }
        println!("| {name} | {:.1} | {:.1} |", deadline.as_secs_f64() * 1e3, cancel.as_secs_f64() * 1e3);
        worst = worst.max(deadline).max(cancel);
    }
    Ok(verdict(&format!("The worst is {worst:.1?}; the target is {TARGET:?}"), worst <= TARGET))
}

fn past_deadline(text: &str, delay: Duration) -> Result<Duration> {
    // A limit on the engine would cover compiling too.
    let (script, options) = (engine().compile(text)?, RunOptions::new().timeout(delay));
    let deadline = Instant::now() + delay;
    Ok(stopped_at(&script, &options, ErrorKind::Timeout)? - deadline)
}

fn past_cancel(text: &str, delay: Duration) -> Result<Duration> {
    let engine = engine();
    let (script, handle) = (engine.compile(text)?, engine.cancel_handle());
    let canceller = thread::spawn(move || {
        thread::sleep(delay);
        let now = Instant::now();
        handle.cancel();
        now
    });
    Ok(stopped_at(&script, &RunOptions::new(), ErrorKind::Cancelled)?
        - canceller.join().map_err(|_| "the canceller panicked")?)
}

fn stopped_at(script: &leat::Script, options: &RunOptions, expected: ErrorKind) -> Result<Instant> {
    match script.run_with_options::<()>(options) {
        Err(error) if error.kind() == expected => Ok(Instant::now()),
        other => Err(format!("expected {expected:?}, found {other:?}").into()),
    }
}

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.register_function("slowly", || Stream::new((0i64..).inspect(|_| thread::sleep(Duration::from_millis(5)))));
    engine
}
