//! No script makes leat panic, overflow the native stack, or go on past its limits.

mod classes;
mod depth;
mod limits;
mod members;
mod misuse;
mod patterns;
mod size;

use std::time::Duration;

use leat::{Engine, ErrorKind, Value};

/// An engine whose limits only a runaway reaches.
fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.set_max_memory(256 << 20).set_timeout(Duration::from_secs(120)).set_threads(2);
    engine.on_print(|_| ()).on_print_error(|_| ());
    engine
}

/// Runs a script on a 2 MiB thread. Gives its value, the class of its exception, or the limit that it passed.
fn outcome(engine: &Engine, script: &str) -> String {
    let run = || match engine.eval::<Value>(script) {
        Ok(value) => value.to_string(),
        Err(error) if error.kind() == ErrorKind::Compile => error.to_string(),
        Err(error) => error.exception_class().map_or_else(|| format!("{:?}", error.kind()), str::to_owned),
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

#[track_caller]
fn check<S: AsRef<str>>(engine: &Engine, cases: impl IntoIterator<Item = (S, &'static str)>) {
    let differs = |(script, expected): (S, &str)| {
        let script = script.as_ref();
        let end = &script[script.floor_char_boundary(script.len().saturating_sub(200))..];
        // Should the process die, `--nocapture` shows of what.
        println!("{end}");
        let found = outcome(engine, script);
        (found != expected).then(|| format!("{end}\n  expected {expected}\n     found {found:.300}"))
    };
    let differences: Vec<_> = cases.into_iter().filter_map(differs).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// The lines of a data file, without its comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with("//"))
}
