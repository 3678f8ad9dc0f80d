//! Whether compiling and running scripts leaves anything behind.

use crate::{Result, heading, verdict};

const CHECKPOINTS: [i64; 4] = [1000, 10_000, 50_000, 100_000];
/// Less than 3 bytes a round, and so less than any one allocation.
const MOST_GROWTH_KB: u64 = 256;

pub fn rounds() -> Result<bool> {
    heading("Resident memory after compile-and-run rounds, in KB", &["Engine", "1,000", "10,000", "50,000", "100,000"]);
    let (leat, rhai) = (leat::Engine::new(), rhai::Engine::new());
    // Each round has names of its own, which would fill any table that kept them.
    let growth = watch("leat", |n| {
        Ok(leat.eval(&format!(
            "int fib{n}(int k) {{ return k < 2 ? k : fib{n}(k - 1) + fib{n}(k - 2); }}
             record Box{n}(int value) {{}}
             var adder(base) {{ var down(k) {{ return k == 0 ? base : down(k - 1); }} return k -> down(k) + k; }}
             Function<Integer, Integer> again = k -> k == 0 ? 0 : again.apply(k - 1);
             var add = adder({n});
             Stream.of(new Box{n}(fib{n}(5))).map(box -> add(box.value)).sum() + again.apply(2)"
        ))?)
    })?;
    watch("Rhai", |n| {
        Ok(rhai.eval(&format!(
            "fn fib{n}(k) {{ if k < 2 {{ k }} else {{ fib{n}(k - 1) + fib{n}(k - 2) }} }}
             let base = {n};
             let add = |k| base + k;
             add.call(fib{n}(5))"
        ))?)
    })?;
    Ok(verdict(&format!("leat grew by {growth} KB; the target is under {MOST_GROWTH_KB}"), growth < MOST_GROWTH_KB))
}

/// Prints a row, and gives the growth from the first checkpoint to the last.
fn watch(name: &str, round: impl Fn(i64) -> Result<i64>) -> Result<u64> {
    let mut sizes = Vec::new();
    for n in 1..=CHECKPOINTS[CHECKPOINTS.len() - 1] {
        if round(n)? != n + 5 {
            return Err(format!("{name} gives a wrong answer").into());
        }
        if CHECKPOINTS.contains(&n) {
            sizes.push(resident_kb()?);
        }
    }
    println!("| {name} |{}", sizes.iter().map(|size| format!(" {size} |")).collect::<String>());
    Ok(sizes[sizes.len() - 1].saturating_sub(sizes[0]))
}

fn resident_kb() -> Result<u64> {
    let status = std::fs::read_to_string("/proc/self/status").map_err(|_| "measuring memory needs Linux's /proc")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).ok_or("/proc has no VmRSS")?;
    Ok(line.trim().trim_end_matches(" kB").parse()?)
}
