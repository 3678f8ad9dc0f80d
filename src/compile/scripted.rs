//! The stream methods that are written in leat. Each is compiled when a script first calls it.

use std::sync::{LazyLock, OnceLock};

use super::Environment;
use super::declarations::Declarations;
use super::facts::{Exposure, Facts};
use super::top_level::Job;
use crate::library::streams::{SCRIPTED, Scripted};
use crate::source::{Diagnostic, SourceId};
use crate::value::Function;
use crate::vm::{Home, Instance};

#[derive(Default)]
struct Entry {
    instance: OnceLock<Instance>,
    function: OnceLock<Option<Function>>,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| SCRIPTED.iter().map(|_| Entry::default()).collect());

pub fn find(name: &str) -> Option<&'static Function> {
    let (scripted, entry) = SCRIPTED.iter().zip(&*ENTRIES).find(|(scripted, _)| scripted.name == name)?;
    entry.function.get_or_init(|| compile(scripted, &entry.instance).ok()).as_ref()
}

fn compile(scripted: &Scripted, instance: &'static OnceLock<Instance>) -> Result<Function, Diagnostic> {
    let tree = &crate::syntax::parse(scripted.source, SourceId::LIBRARY)?;
    let (environment, earlier, home) = (&Environment::default(), &Declarations::default(), Home::Library(instance));
    let known = Job { tree, environment, inputs: &[], exposure: Exposure::Private, home, earlier }
        .run(&mut Facts::default())?
        .known;
    let function = known.top_level.functions.get(scripted.name).ok_or_else(|| Diagnostic::new("it is not declared"))?;
    Ok(Function::new(instance.get_or_init(|| Instance::new(known.program(home))).function(*function).code(), []))
}

#[test]
fn every_scripted_method_compiles() {
    for (scripted, entry) in SCRIPTED.iter().zip(&*ENTRIES) {
        assert_eq!(compile(scripted, &entry.instance).err(), None, "{}", scripted.name);
    }
}
