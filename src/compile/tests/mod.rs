//! Tests of what the JDK cannot record: leat's own forms, its messages, its limits and the interface for hosts.

mod forms;
mod hosting;
mod messages;

use std::sync::Arc;

use super::{Options, Script};
use crate::analyze::Environment;
use crate::limits::{Budget, Limits};
use crate::source::{Diagnostic, SourceId};
use crate::syntax::ast;
use crate::value::{Cause, Ctx};
use crate::vm::Instance;

fn parse(text: &str) -> ast::Script {
    crate::syntax::parse(text, SourceId(0)).unwrap()
}

fn compile(text: &str) -> Result<Script, Diagnostic> {
    Script::compile(&parse(text), &Environment::default(), &Options::default())
}

fn context(instance: Arc<Instance>, limits: Limits) -> Ctx {
    Ctx::new(instance, Arc::default(), Arc::new(Budget::new(limits, Arc::default(), 0)))
}

/// The script's value as text, `void`, or what stopped it.
fn run(script: &Script, limits: Limits) -> String {
    let cx = &mut context(script.instantiate(), limits);
    match script.run(cx, &[]) {
        Ok(value) if value.is_null() && cx.returned_void => "void".to_owned(),
        Ok(value) => cx.show(&value).unwrap().to_string(),
        Err(error) => match &error.cause {
            Cause::Thrown(exception) => with_help(&cx.show(exception).unwrap(), &error.help),
            Cause::Halted(halt) => format!("{halt:?}"),
        },
    }
}

fn outcome(text: &str) -> String {
    compile(text).map_or_else(|error| with_help(&error.message, &error.help), |script| run(&script, Limits::default()))
}

fn with_help(message: &str, help: &Option<String>) -> String {
    help.as_ref().map_or_else(|| message.to_owned(), |help| format!("{message} / {help}"))
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let differs = |(script, expected): &(&str, &str)| {
        let found = outcome(script);
        (found != *expected).then(|| format!("{script:.200}\n  expected {expected}\n     found {found}"))
    };
    let differences: Vec<_> = cases.iter().filter_map(differs).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
