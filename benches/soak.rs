//! Runs mixed requests from eight threads on one engine, as a long-lived host would, and prints a Markdown table.
//!
//! `cargo bench --bench soak [-- REQUESTS]`, on Linux. It fails if a request ends in the wrong way, if memory, threads or
//! descriptors grow, or if more than one stop in a thousand is late.

use std::fs;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use leat::{Engine, ErrorKind};

const THREADS: usize = 8;
const ROUNDS: usize = 10;
const TIMEOUT: Duration = Duration::from_millis(5);
const BETWEEN_CANCELS: Duration = Duration::from_millis(100);
const LATE: Duration = Duration::from_millis(50);

/// How much the process may grow after the first round, while the allocator's arenas settle.
const SETTLING_MEGABYTES: f64 = 16.0;

/// How a request should end. A cancel stops every run of the engine, so any request may end that way too.
#[derive(Clone, Copy)]
enum End {
    Value,
    Failure(ErrorKind),
}

const TIMES_OUT: End = End::Failure(ErrorKind::Timeout);

/// Each request with its share of a hundred.
const REQUESTS: &[(usize, End, &str)] = &[
    (20, End::Value, "range(0, 200).boxed().groupingBy(n -> n % 7, counting()).size()"),
    (10, End::Value, "range(0, 2000).parallel().mapToObj(n -> \"x\" + n).filter(s -> s.endsWith(\"7\")).count()"),
    (5, End::Value, "range(0, 4).gather(mapConcurrent(4, n -> n * n)).toList()"),
    (5, End::Value, "print((\"id\" + System.nanoTime()).replaceAll(\"[0-4]+|\" + System.nanoTime(), \"-\"))"),
    (
        10,
        End::Value,
        "class Node { Node parent; List children = []; byte[] load = new byte[50_000]; }
         var parent = new Node(); var child = new Node(); child.parent = parent; parent.children.add(child); 0",
    ),
    (
        10,
        End::Value,
        "int down(load) { Function f = null; f = n -> n == 0 ? load.length() : f.apply(n - 1); return f.apply(3); }
         down(\"x\".repeat(50_000))",
    ),
    (10, End::Value, "Files.lines(Path.of(\"in.txt\")).findFirst(); new FileWriter(\"out.txt\").write(\"left open\")"),
    (10, End::Value, "var ring = [Files.newBufferedReader(Path.of(\"in.txt\"))]; ring.add(ring); 0"),
    (5, End::Failure(ErrorKind::Exception), "var ring = [lines(\"in.txt\")]; ring.add(ring); ring.get(5)"),
    (1, End::Failure(ErrorKind::MemoryLimit), "var ring = []; ring.add(ring); for (;;) ring.add(new byte[500_000]);"),
    (2, TIMES_OUT, "try (var in = lines(\"in.txt\")) { for (;;) {} }"),
    (2, TIMES_OUT, "for (;;) { var ring = [lines(\"in.txt\")]; ring.add(ring); }"),
    (2, TIMES_OUT, "\"a\".repeat(60).matches(\"(a+)+\\\\1b\")"),
    (2, TIMES_OUT, "LongStream.range(0, Long.MAX_VALUE).parallel().anyMatch(n -> n < 0)"),
    (2, TIMES_OUT, "range(0, 4).gather(mapConcurrent(4, n -> { Thread.sleep(60_000); return n; })).toList()"),
    (2, TIMES_OUT, "void down(n) { while (n == 200) {} down(n + 1); } down(0)"),
    (1, End::Failure(ErrorKind::Cancelled), "var ring = [lines(\"in.txt\")]; ring.add(ring); for (;;) {}"),
    (1, End::Failure(ErrorKind::Cancelled), "try (var in = lines(\"in.txt\")) { Thread.sleep(60_000); }"),
];

struct Host {
    engine: Engine,
    /// A clone with a time limit, which shares the engine's pool, console and cancel handle.
    hurried: Engine,
    cancels: Mutex<Vec<Instant>>,
    /// How long after its deadline or its cancel each stopped run came back.
    delays: Mutex<Vec<Duration>>,
}

impl Host {
    fn new(folder: &std::path::Path) -> std::io::Result<Host> {
        fs::write(folder.join("in.txt"), "a line\n".repeat(100))?;
        let mut engine = Engine::new();
        engine.set_max_memory(4 << 20).on_print(|_| ()).on_warning(drop);
        engine.set_working_folder(folder)?.allow_write(folder)?;
        let hurried = engine.clone().set_timeout(TIMEOUT).clone();
        Ok(Host { engine, hurried, cancels: Mutex::default(), delays: Mutex::default() })
    }

    fn run_round(&self, requests: usize) {
        let mut mix = Vec::from_iter(REQUESTS.iter().flat_map(|request| vec![request; request.0]));
        fastrand::Rng::with_seed(1).shuffle(&mut mix);
        let next = AtomicUsize::new(0);
        let work = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|number| *number < requests);
            numbers.map(|number| mix[number % mix.len()]).for_each(|(_, end, text)| self.serve(*end, text));
        };
        thread::scope(|scope| {
            let workers = Vec::from_iter((0..THREADS).map(|_| scope.spawn(work)));
            while !workers.iter().all(|worker| worker.is_finished()) {
                thread::sleep(BETWEEN_CANCELS);
                let mut cancels = self.cancels.lock().unwrap();
                cancels.push(Instant::now());
                self.engine.cancel_handle().cancel();
            }
            workers.into_iter().for_each(|worker| worker.join().unwrap());
        });
    }

    fn serve(&self, end: End, text: &str) {
        let engine = if matches!(end, End::Failure(ErrorKind::Timeout)) { &self.hurried } else { &self.engine };
        let script = match engine.compile(text) {
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Timeout) => return,
            compiled => compiled.unwrap(),
        };
        let start = Instant::now();
        let outcome = script.run::<()>();
        let back = Instant::now();
        let due = match (outcome.as_ref().map_err(leat::Error::kind), end) {
            (Err(ErrorKind::Cancelled), _) => {
                let cancels = self.cancels.lock().unwrap();
                cancels.iter().rev().take_while(|cancel| **cancel >= start).last().copied().unwrap_or(start)
            }
            (Err(ErrorKind::Timeout), End::Failure(ErrorKind::Timeout)) => start + TIMEOUT,
            (Ok(()), End::Value) => return,
            (Err(kind), End::Failure(expected)) if kind == expected => return,
            _ => panic!("{text}\ngave {outcome:?}"),
        };
        self.delays.lock().unwrap().push(back.saturating_duration_since(due));
    }
}

/// What the process holds between two rounds.
struct Usage {
    megabytes: f64,
    threads: usize,
    descriptors: usize,
}

impl Usage {
    fn now() -> Usage {
        let status = fs::read_to_string("/proc/self/status").expect("the soak reads Linux's /proc");
        let number = |label| status.split_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
        let (kilobytes, threads): (usize, usize) = (number("VmRSS:"), number("Threads:"));
        let descriptors = fs::read_dir("/proc/self/fd").unwrap().count();
        Usage { megabytes: kilobytes as f64 / 1024.0, threads, descriptors }
    }

    fn has_outgrown(&self, first: &Usage) -> bool {
        self.megabytes > first.megabytes + SETTLING_MEGABYTES
            || self.threads > first.threads
            || self.descriptors > first.descriptors
    }
}

fn main() -> ExitCode {
    let requests = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(100_000) / ROUNDS;
    let folder = tempfile::tempdir().unwrap();
    let host = Host::new(folder.path()).unwrap();

    println!("| Requests | Resident MB | Threads | Descriptors |\n|--:|--:|--:|--:|");
    let usages = Vec::from_iter((1..=ROUNDS).map(|round| {
        host.run_round(requests);
        // The system lists a thread for a moment after it has been joined.
        thread::sleep(Duration::from_millis(50));
        let usage = Usage::now();
        println!("| {} | {:.1} | {} | {} |", round * requests, usage.megabytes, usage.threads, usage.descriptors);
        usage
    }));

    let mut delays = host.delays.into_inner().unwrap();
    delays.sort();
    let within = |share: f64| delays[((delays.len() as f64 * share).ceil() as usize).saturating_sub(1)];
    let [median, most, worst] = [0.5, 0.999, 1.0].map(within);
    println!(
        "\n{} stops: half came within {median:.1?}, 99.9% within {most:.1?}, all within {worst:.1?}",
        delays.len()
    );

    let has_grown = usages.iter().any(|usage| usage.has_outgrown(&usages[0]));
    for (_, fault) in [(has_grown, "the process grew"), (most > LATE, "stops were late")].iter().filter(|it| it.0) {
        eprintln!("failed: {fault}");
    }
    ExitCode::from(u8::from(has_grown || most > LATE))
}
