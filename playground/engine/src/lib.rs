//! The playground's engine: leat's public interface, behind requests and answers in JSON. `src/protocol.ts` has their types.

mod course;
mod editor;
mod markdown;
mod report;
mod run;

use std::time::Duration;

use leat::{Dialect, Engine};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

const MAX_MEMORY: usize = 256 << 20;
/// The caller and one simulated worker, which is what `leat learn` has, and so what the lessons describe.
const THREADS: usize = 2;

#[wasm_bindgen]
extern "C" {
    /// The worker provides it. The stream is `out`, `err`, `panic`, or `warning` with a report in JSON.
    #[wasm_bindgen(js_name = leatPrint)]
    fn print(stream: &str, text: &str);
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Request {
    Check { script: Script },
    Complete { script: Script, at: usize },
    Describe { script: Script, at: usize },
    Run(run::Request),
    Course { files: course::Files },
    Judge { files: course::Files, unit: usize, answer: String },
    Compare { predicted: String, output: String },
    View,
}

#[derive(Deserialize)]
struct Script {
    text: String,
    dialect: String,
}

impl Script {
    fn engine(&self, time: Duration) -> Engine {
        let mut engine = limited_engine(time);
        engine.set_dialect(if self.dialect == "java" { Dialect::Java } else { Dialect::Leat });
        engine.allow_all_files().allow_exit().set_stdin(std::io::empty()).set_close_timeout(Duration::from_secs(1));
        engine
    }
}

fn limited_engine(time: Duration) -> Engine {
    let mut engine = Engine::new();
    engine.set_max_memory(MAX_MEMORY).set_timeout(time).set_threads(THREADS);
    engine
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| print("panic", &panic.to_string())));
}

/// Answers one request.
///
/// # Errors
/// If the request is not understood, or the course that it names cannot be read.
#[wasm_bindgen]
pub fn ask(request: &str) -> Result<String, JsError> {
    let answer: Json = match serde_json::from_str(request)? {
        Request::Check { script } => editor::check(&script),
        Request::Complete { script, at } => editor::complete(&script, at),
        Request::Describe { script, at } => editor::describe(&script, at),
        Request::Run(request) => run::run(&request),
        Request::Course { files } => course::outline(&course::read(&files)?),
        Request::Judge { files, unit, answer } => course::judge(&course::read(&files)?, unit, &answer)?,
        Request::Compare { predicted, output } => {
            json!(leat::inspect::course::Prediction::difference(&predicted, &output))
        }
        Request::View => json!({ "script": leat::inspect::VIEW_SCRIPT, "style": leat::inspect::VIEW_STYLE }),
    };
    Ok(answer.to_string())
}

/// Makes a file that scripts can read.
///
/// # Errors
/// If there is no room for it.
#[wasm_bindgen(js_name = writeFile)]
pub fn write_file(path: &str, bytes: Vec<u8>) -> Result<(), JsError> {
    Ok(leat::browser::write_file(path, bytes)?)
}

#[wasm_bindgen(js_name = clearFiles)]
pub fn clear_files() {
    leat::browser::clear_files();
}
