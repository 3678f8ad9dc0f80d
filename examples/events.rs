//! A consumer of JSON events: the channel may be quiet, an event may be bad, and lookups run side by side.

use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use leat::{Engine, Error, Events, Function, Serde, Stream};

const CONSUMER: &str = r#"events -> events
    .filter(e -> e.kind == "login")
    .gather(mapConcurrent(4, e -> e.user.name + " from " + locate(e.address)))"#;

const LINES: [&str; 5] = [
    r#"{"kind": "login", "user": {"name": "Ada"}, "address": 1}"#,
    r#"{"kind": "logout", "user": {"name": "Ada"}}"#,
    r#"{"kind": "login", "address": 2}"#,
    "not JSON",
    r#"{"kind": "login", "user": {"name": "Bo"}, "address": 2}"#,
];

/// Stands for a message queue.
pub fn subscribe() -> Receiver<&'static str> {
    let (sender, receiver) = channel();
    thread::spawn(move || LINES.iter().try_for_each(|line| sender.send(*line)));
    receiver
}

/// Stands for a slow service.
fn locate(address: i64) -> &'static str {
    thread::sleep(Duration::from_millis(20));
    if address == 1 { "Graz" } else { "Linz" }
}

pub fn logins(
    lines: Receiver<&'static str>,
    report: impl FnMut(Error) + Send + 'static,
) -> leat::Result<Stream<String>> {
    let mut engine = Engine::new();
    // The time limit is for the work on each result. Waiting for an event is no part of it.
    engine.register_function("locate", locate).set_timeout(Duration::from_secs(5)).set_max_memory(16 << 20);
    let consumer: Function = engine.eval(CONSUMER)?;
    let parsed = lines.into_iter().map(|line| serde_json::from_str::<serde_json::Value>(line).map(Serde));
    consumer.call((Events::new(parsed).skip_failures(report),))
}

fn main() -> leat::Result<()> {
    for login in logins(subscribe(), |error| eprintln!("skipped: {error}"))? {
        println!("{}", login?);
    }
    Ok(())
}
