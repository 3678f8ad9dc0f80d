//! Any script ends within its limits, on an engine that may touch no file.

#![no_main]

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use leat::{Engine, Value};
use libfuzzer_sys::{fuzz_crossover, fuzz_mutator, fuzz_target};
use peak_alloc::PeakAlloc;

const MEMORY: usize = 2 << 20;
/// What a run may really allocate: its limit is looked at only now and then, and compiling is not counted.
const MOST_ALLOCATED: usize = 32 * MEMORY;
const TIME: Duration = Duration::from_millis(100);
/// How long a run may really take, instrumented and on a busy machine.
const LONGEST: Duration = Duration::from_secs(10);

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    engine.set_max_steps(30_000).set_max_memory(MEMORY).set_timeout(TIME).set_threads(2);
    engine.on_print(|_| ()).on_print_error(|_| ()).on_warning(|warning| leat_fuzz::render(&warning));
    engine
});

fuzz_target!(|bytes: &[u8]| {
    let Ok(script) = ENGINE.compile(&String::from_utf8_lossy(bytes)) else { return };
    ALLOCATOR.reset_peak_usage();
    let (before, start) = (ALLOCATOR.current_usage(), Instant::now());
    match script.run::<Value>() {
        Ok(value) => drop(value.to_string()),
        Err(error) => leat_fuzz::render(&error),
    }
    let allocated = ALLOCATOR.peak_usage().saturating_sub(before);
    assert!(allocated < MOST_ALLOCATED, "{allocated} bytes escaped the memory limit");
    assert!(start.elapsed() < LONGEST, "the run went on for {:?}", start.elapsed());
});

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| { leat_fuzz::mutate(data, size, most, seed, 10) });

fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
    leat_fuzz::cross(first, second, out, seed)
});
