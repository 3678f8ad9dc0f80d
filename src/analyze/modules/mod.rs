//! The host's modules. One is read as a class whose members are all static, and importing it imports those.

mod module;

use std::sync::Arc;

use arcstr::ArcStr;
pub use module::Module;

use super::types::{ClassRef, is_library_root, is_package_name};
use super::units::dotted;
use super::{Analyzer, Exposure, Result, error};
use crate::limits::Budget;
use crate::syntax::ast::{Import, Name};
use crate::syntax::with_stack;

/// The package of those classes. No script can write it in an import, and it sees no class of the script's.
const PACKAGE: &str = "$modules";

/// Whether the class of this whole name stands for a module.
pub fn holds(class: &str) -> bool {
    class.starts_with(PACKAGE)
}

pub trait Modules: Send + Sync {
    /// The module of a name such as `rules.common`, and whether the budget has been charged for it, to parse it.
    fn find(&self, name: &str, budget: Option<&Arc<Budget>>) -> Option<Result<(Arc<Module>, bool)>>;
}

/// The part of an import that could name a module: `a.b` of `a.b.*`, `a.b.f` and `a.b.Size.*`.
fn module_path(import: &Import) -> &[Name] {
    let outer = &import.path[..import.path.len().saturating_sub(usize::from(!import.is_wildcard))];
    match &outer[..outer.iter().take_while(|name| is_package_name(&name.text)).count()] {
        [root, ..] if is_library_root(&root.text) => &[],
        path => path,
    }
}

impl Analyzer<'_> {
    /// Reads the modules that a script imports, and those that they import. Gives the ones that it has read whole.
    ///
    /// Once a module is known to have no errors, only what the script's `text` reaches is read. But a check lists all
    /// mistakes, and a later input or another file may reach more.
    pub(super) fn load_modules(&mut self, imports: &[Import], text: Option<&str>) -> Vec<Arc<Module>> {
        let mut found = Vec::new();
        self.find_modules(imports, &mut found);
        if found.is_empty() {
            return Vec::new();
        }
        let needs_all = self.is_checking || self.exposure == Exposure::Session || self.units.has_neighbours();
        let modules: Vec<_> = found.iter().map(|(module, _)| &**module).collect();
        let text = text.filter(|_| !needs_all && modules.iter().all(|it| it.is_sound(self.tree.dialect)));
        let parts = module::reached(&modules, text);
        self.declaring(|analyzer| {
            for ((script, weight), (_, is_charged)) in parts.into_iter().zip(&found) {
                // The analyzer soon meets a limit that this passes.
                _ = analyzer.budget.filter(|_| !is_charged).map(|budget| budget.charge(weight));
                analyzer.add_unit(script);
            }
        });
        found.into_iter().map(|(module, _)| module).filter(|_| text.is_none()).collect()
    }

    fn find_modules(&mut self, imports: &[Import], found: &mut Vec<(Arc<Module>, bool)>) {
        let Some(modules) = &self.environment.modules else { return };
        for import in imports {
            let name = dotted(module_path(import));
            let is_known = self.module(&name).is_some() || found.iter().any(|(module, _)| module.name() == name);
            if name.is_empty() || is_known || self.is_halted(1 + found.len()) {
                continue;
            }
            match modules.find(&name, self.budget) {
                Some(Ok((module, is_charged))) => {
                    found.push((module.clone(), is_charged));
                    with_stack(|| self.find_modules(module.imports(), found));
                }
                Some(Err(refusal)) if refusal.labels.is_empty() => {
                    self.refuse(refusal.label(import.span, "imported here"))
                }
                Some(Err(refusal)) => self.refuse(refusal),
                // It may be a package of files.
                None if self.units.has_neighbours() => {}
                None => {
                    let missing = error(format!("there is no module `{name}`"), import.span, "imported here");
                    let whole = format!("to import all of a module, write `import {}.*;`", dotted(&import.path));
                    self.refuse(if import.is_wildcard { missing } else { missing.help(whole) });
                }
            }
        }
    }

    /// One that has been read.
    pub(super) fn module(&self, name: &str) -> Option<ClassRef> {
        self.environment.modules.as_ref()?;
        self.known.packages.get(&(PACKAGE.to_owned(), ArcStr::from(name))).copied().map(ClassRef::Script)
    }

    /// The modules whose members the current file imports, each with the one name if it imports no more.
    pub(super) fn imported_modules(&self) -> impl Iterator<Item = (ClassRef, Option<&ArcStr>)> {
        self.unit().imports.iter().filter(|_| self.environment.modules.is_some()).filter_map(|import| {
            let (only, path) = match import.path.split_last() {
                Some((last, path)) if !import.is_wildcard => (Some(&last.text), path),
                _ => (None, &import.path[..]),
            };
            Some((self.module(&dotted(path))?, only))
        })
    }

    /// The modules that an import may bring this name from.
    pub(super) fn modules_with(&self, name: &str) -> impl Iterator<Item = ClassRef> {
        self.imported_modules().filter(move |(_, only)| only.is_none_or(|only| only == name)).map(|(module, _)| module)
    }
}
