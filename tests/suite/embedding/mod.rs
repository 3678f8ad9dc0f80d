//! The library as a Rust host uses it.

mod checking;
mod compiling;
mod cycles;
mod events;
mod examples;
mod extending;
mod host_code;
mod limits;
mod memory;
mod options;
mod permissions;
mod running;
mod serde_values;
mod shared;
mod sharing;
mod sqlite;
mod streams;
mod values;

use std::sync::{Arc, Mutex};

use leat::{Engine, Error, HostType, Members, Value};

/// What the host has seen happen, in order.
#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    fn add(&self, entry: impl Into<String>) {
        self.0.lock().unwrap().push(entry.into());
    }

    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

struct Resource {
    name: String,
    log: Log,
}

impl HostType for Resource {
    const NAME: &'static str = "Resource";

    fn describe(members: &mut Members<Self>) {
        members.method("close", |resource: &Resource| resource.log.add(format!("closed {}", resource.name)));
    }
}

/// An engine with `log(text)`, and `open(name)` for a resource that logs its closing.
fn logging_engine() -> (Engine, Log) {
    let (mut engine, log) = (Engine::new(), Log::default());
    let (for_log, for_open) = (log.clone(), log.clone());
    engine.register_function("log", move |text: Value| for_log.add(text.to_string()));
    engine.register_function("open", move |name| Resource { name, log: for_open.clone() });
    (engine, log)
}

#[track_caller]
fn show(engine: &Engine, script: &str) -> String {
    engine.eval::<Value>(script).unwrap().to_string()
}

#[track_caller]
fn failure(engine: &Engine, script: &str) -> Error {
    engine.eval::<Value>(script).expect_err(script)
}
