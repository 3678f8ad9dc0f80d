//! Measures leat as a library, beside Rhai with its default features and mlua with Lua 5.4. Prints Markdown tables, and
//! exits 1 if a target is missed.

mod calls;
mod memory;
mod orders;
mod stopping;

use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints a table, and tells whether its targets were met.
type Measurement = fn() -> Result<bool>;

const MEASUREMENTS: [(&str, Measurement); 7] = [
    ("memory", memory::rounds),
    ("engines", calls::engines),
    ("calls", calls::predicates),
    ("requests", calls::requests),
    ("session", calls::session),
    ("orders", orders::queries),
    ("stopping", stopping::latency),
];

fn main() -> Result<ExitCode> {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if chosen.iter().any(|name| MEASUREMENTS.iter().all(|(known, _)| known != name)) {
        return Err("usage: embedding [memory] [engines] [calls] [requests] [session] [orders] [stopping]".into());
    }
    let mut all_met = true;
    for (name, measure) in MEASUREMENTS {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            all_met &= measure()?;
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n| --- |{}", columns.join(" | "), " --: |".repeat(columns.len() - 1));
}

fn verdict(target: &str, is_met: bool) -> bool {
    println!("\n{target}: {}.", if is_met { "met" } else { "MISSED" });
    is_met
}
