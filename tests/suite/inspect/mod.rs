//! `leat explain`, `leat trace` and `leat learn`.

mod complete;
mod explain;
mod inside;
mod learn;
mod material;
mod parallel;
mod readable;
mod session;
mod trace;

use std::path::Path;

use crate::support::{Outcome, leat};

const STAFF: &str = r#"record Employee(String name, String dept, int salary) { boolean isSenior() { return salary > 110; } }
    var staff = List.of(new Employee("Ann", "Eng", 120), new Employee("Bo", "Ops", 80), new Employee("Cy", "Eng", 100));
"#;

/// Runs `leat ARGUMENTS` where `data/` holds the sample files.
fn run(arguments: &[&str], input: &str) -> Outcome {
    leat(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance"), arguments, input)
}

/// What `leat COMMAND -e SCRIPT` prints. It must succeed.
fn shown(command: &[&str], script: &str) -> String {
    let outcome = run(&[command, &["-e", script]].concat(), "");
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    outcome.stdout
}
