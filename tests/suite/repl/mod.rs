//! The REPL, through a pipe and on a terminal.

#[cfg(unix)]
mod completion;
#[cfg(unix)]
mod editing;
mod piped;
mod saving;
mod snippets;

use crate::support::{Outcome, leat};

/// Pipes `input` to the REPL, in an empty folder.
fn pipe(input: &str) -> Outcome {
    leat(tempfile::tempdir().unwrap().path(), &[], input)
}

/// What the REPL answers to input that does not fail.
#[track_caller]
fn answers(input: &str) -> String {
    let outcome = pipe(input);
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""), "{}", outcome.stdout);
    outcome.stdout
}
