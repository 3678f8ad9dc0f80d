//! The integration tests, as one binary so that they link once.

mod batches;
mod calls;
mod check;
mod closing;
mod collections;
mod command_line;
mod conformance;
mod data;
mod dialect;
mod docs;
mod embedding;
mod files;
mod inspect;
mod layers;
mod library;
mod programs;
mod released;
mod repl;
mod robustness;
#[cfg(unix)]
mod signals;
mod sorting;
mod support;
mod syntax;
#[cfg(unix)]
mod terminal;
