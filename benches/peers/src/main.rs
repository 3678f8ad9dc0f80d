//! Times one workload in Rhai or in plain Rust, and prints its answer and the nanoseconds of the fastest call.

mod native;
mod random;
mod scripted;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A workload whose data is ready. Each call computes the answer anew.
type Workload = Box<dyn FnMut() -> Result<i64>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (workload, seconds) = match arguments.as_slice() {
        [engine, file, seconds] if engine == "rhai" => (scripted::load(file.into())?, seconds),
        [engine, name, seconds] if engine == "rust" => (native::load(name)?, seconds),
        [engine] if engine == "names" => {
            native::WORKLOADS.iter().for_each(|(name, _)| println!("{name}"));
            return Ok(());
        }
        _ => return Err("usage: leat-peers rhai FILE SECONDS | rust NAME SECONDS | names".into()),
    };
    let (answer, fastest) = measure(workload, Duration::try_from_secs_f64(seconds.parse()?)?)?;
    println!("{answer} {}", fastest.as_nanos());
    Ok(())
}

fn measure(mut workload: Workload, period: Duration) -> Result<(i64, Duration)> {
    let answer = workload()?;
    let (began, mut calls, mut fastest) = (Instant::now(), 0, Duration::MAX);
    while calls < 3 || began.elapsed() < period {
        let start = Instant::now();
        if black_box(&mut workload)()? != answer {
            return Err("the answer changed".into());
        }
        fastest = fastest.min(start.elapsed());
        calls += 1;
    }
    Ok((answer, fastest))
}
