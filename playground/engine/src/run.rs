//! One run of a script. What it prints goes to the page at once.

use std::sync::Once;
use std::time::Duration;

use leat::inspect::{Bounds, Explainer, Look, Tracer};
use leat::{Error, ErrorKind, RunOptions};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::report::report;
use crate::{MAX_MEMORY, Script, editor, print};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    script: Script,
    milliseconds: u64,
    watch: Option<Watch>,
    /// After how many elements a trace gives up on a stream that seems endless.
    stop_after: Option<u64>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum Watch {
    Trace,
    Plan,
}

pub fn run(Request { script, milliseconds, watch, stop_after }: &Request) -> Json {
    reserve_memory();
    let compiled = match script.engine(Duration::from_millis(*milliseconds)).compile(&script.text) {
        Ok(compiled) => compiled,
        Err(error) => return json!({ "failure": failure(&error, &script.text) }),
    };
    let (tracer, explainer) =
        (Tracer::new(Bounds { stop_after: *stop_after, ..Bounds::default() }), Explainer::default());
    let options = RunOptions::new()
        .on_print(|text| print("out", text))
        .on_print_error(|text| print("err", text))
        .on_warning(|warning| print("warning", &Json::from(report(&warning)).to_string()));
    let outcome = compiled.show(&match watch {
        Some(Watch::Trace) => options.trace(&tracer),
        Some(Watch::Plan) => options.explain(&explainer),
        None => options,
    });
    json!({
        "value": outcome.as_ref().ok(),
        "failure": outcome.as_ref().err().filter(|it| it.kind() != ErrorKind::Exit(0)).map(|it| failure(it, &script.text)),
        "trace": (*watch == Some(Watch::Trace)).then(|| tracer.trace().json()),
        "plan": (*watch == Some(Watch::Plan)).then(|| explainer.report(Look { color: false, width: 100 })),
    })
}

/// The allocator asks for 64 KB at a time, and each request takes a browser longer than the last. It keeps what it has
/// once been given, and pages that are never touched cost nothing.
fn reserve_memory() {
    static RESERVED: Once = Once::new();
    RESERVED.call_once(|| {
        let mut room = Vec::<u8>::new();
        _ = room.try_reserve_exact(MAX_MEMORY + MAX_MEMORY / 4);
        std::hint::black_box(room);
    });
}

fn failure(error: &Error, text: &str) -> Json {
    let kind = match error.kind() {
        ErrorKind::Compile => "compile",
        ErrorKind::MemoryLimit => "memory",
        ErrorKind::Timeout => "time",
        _ => "other",
    };
    let range = error.range().filter(|_| error.source_name() == Some("script"));
    json!({ "kind": kind, "report": report(error), "range": range.map(|range| editor::units(text, range)) })
}
