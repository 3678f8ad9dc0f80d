//! The stream methods that are written in leat. Each is compiled when a script first calls it.

use std::sync::{LazyLock, OnceLock};

use super::Failure;
use super::link::Linked;
use crate::analyze::{Declarations, Environment, Exposure, Job};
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
    let (mut known, mut linked, home) = (Declarations::default(), Linked::default(), Home::Library(instance));
    let analysis = Job::new(tree, &Environment::default(), Exposure::Private).run(&mut known);
    Failure::of(&analysis).map_err(Failure::first)?;
    linked.add(analysis.tree, &known, Default::default(), home, None).map_err(super::Failure::first)?;
    let group = known.units[0].functions.get(scripted.name).ok_or_else(|| Diagnostic::new("it is not declared"))?;
    Ok(Function::new(instance.get_or_init(|| Instance::new(linked.program(&known, home))).function(*group).code(), []))
}

#[test]
fn every_scripted_method_compiles() {
    for (scripted, entry) in SCRIPTED.iter().zip(&*ENTRIES) {
        assert_eq!(compile(scripted, &entry.instance).err(), None, "{}", scripted.name);
    }
}
