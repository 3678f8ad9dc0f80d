//! From a script's text to a job for the analyzer, under the engine's limits and with the files beside the script.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::engine::Setup;
use super::options::Terms;
use super::{Error, Result};
use crate::analyze::{Exposure, Job, Neighbours};
use crate::compile::Failure;
use crate::library::files::{self, Access, Need, io_reason};
use crate::limits::{Budget, Limits};
use crate::platform::fs;
use crate::source::{Diagnostic, Source, Sources};
use crate::syntax::{self, ast};

/// What compiling may take under any memory limit, so that one which suits a script's values suits its text too.
const LEAST_MEMORY: usize = 16 << 20;

impl Setup {
    /// The `named` inputs, and then the other variables that the engine declares.
    pub(super) fn inputs(&self, named: &[&str]) -> Vec<String> {
        let declared = self.environment.variables.iter().map(String::as_str);
        named.iter().copied().chain(declared.filter(|it| !named.contains(it))).map(str::to_owned).collect()
    }

    /// The budget for compiling one script.
    pub(super) fn budget(&self, terms: &Terms) -> Arc<Budget> {
        let limits = Limits { memory: terms.limits.memory.map(|most| most.max(LEAST_MEMORY)), ..terms.limits };
        Arc::new(Budget::new(limits, self.cancellations.clone(), 0).obeying(terms.token.clone()))
    }

    /// Parses a script, and hands `finish` the job of analyzing it. Every text that is read is added to `sources`.
    pub(super) fn compile<T>(
        &self,
        (sources, terms): (&mut Sources, &Terms),
        (name, text): (&str, &str),
        exposure: Exposure,
        finish: impl FnOnce(Job) -> Result<T, Failure>,
    ) -> Result<T> {
        let (budget, id) = (self.budget(terms), sources.add(Source { name: name.into(), text: text.into() }));
        let script = syntax::parse_within(text, id, budget.meter()).map_err(Failure::from);
        let outcome =
            script.and_then(|script| self.analyze((sources, &budget), (name, text), &script, exposure, finish));
        self.conclude(outcome, sources, &budget)
    }

    /// The part of [`Setup::compile`] that follows parsing.
    pub(super) fn analyze<T>(
        &self,
        (sources, budget): (&mut Sources, &Arc<Budget>),
        (name, text): (&str, &str),
        script: &ast::Script,
        exposure: Exposure,
        finish: impl FnOnce(Job) -> T,
    ) -> T {
        let mut files = Files::beside(Path::new(name), script, self, (sources, budget));
        let neighbours = files.as_mut().map(|it| it as &mut dyn Neighbours);
        finish(Job {
            text: Some(text),
            neighbours,
            budget: Some(budget),
            ..Job::new(script, &self.environment, exposure)
        })
    }

    /// The end of [`Setup::compile`].
    pub(super) fn conclude<T>(
        &self,
        outcome: Result<T, Failure>,
        sources: &mut Sources,
        budget: &Arc<Budget>,
    ) -> Result<T> {
        self.modules.iter().for_each(|modules| modules.share_with(sources));
        // A parser that is stopped gives a refusal.
        outcome.map_err(|failure| {
            Error::compile(budget.check().map_or_else(Failure::Halted, |()| failure), budget, sources)
        })
    }
}

pub(super) fn is_file(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file())
}

/// The text of a file, or why it has none.
pub(super) fn read_script(path: &Path) -> Result<String, String> {
    fs::File::open(path).and_then(files::read_script).map_err(|error| io_reason(&error))
}

/// The tree of files that holds a script. Only what the host has granted is read.
struct Files<'a> {
    folder: PathBuf,
    package: String,
    /// The folder of the unnamed package, if the script stands where its package says.
    root: Option<PathBuf>,
    /// The script's own, and then `java`.
    extensions: Vec<String>,
    access: &'a Access,
    sources: &'a mut Sources,
    budget: &'a Arc<Budget>,
}

impl<'a> Files<'a> {
    /// `None` for a script whose name is not that of a file.
    fn beside(
        path: &Path,
        script: &ast::Script,
        setup: &'a Setup,
        (sources, budget): (&'a mut Sources, &'a Arc<Budget>),
    ) -> Option<Files<'a>> {
        let extension = path.extension()?.to_str().filter(|it| matches!(*it, "java" | "leat"))?;
        let (folder, access) = (path.parent()?.to_owned(), setup.services.get::<Access>()?);
        let names: Vec<_> = script.package.iter().map(|name| name.text.as_str()).collect();
        let real = access.admit(&folder.join("."), Need::Read).ok().and_then(|it| fs::canonicalize(it).ok());
        let is_in_place = real.is_some_and(|real| real.ends_with(names.iter().collect::<PathBuf>()));
        let up = |folder: PathBuf, name: &&str| {
            if folder.ends_with(name) { folder.with_file_name("") } else { folder.join("..") }
        };
        let root = is_in_place.then(|| names.iter().rev().fold(folder.clone(), up));
        let mut extensions = vec![extension.to_owned(), "java".to_owned()];
        extensions.dedup();
        Some(Files { folder, package: names.join("."), root, extensions, access, sources, budget })
    }

    fn read(&mut self, path: &Path) -> Option<Result<ast::Script, Diagnostic>> {
        let real = self.access.admit(path, Need::Read).ok().filter(|real| is_file(real))?;
        let (name, text) = (path.display().to_string(), read_script(&real));
        Some(match text {
            Ok(text) => {
                syntax::parse_within(&text, self.sources.add(Source { name, text: text.clone() }), self.budget.meter())
            }
            Err(reason) => Err(Diagnostic::new(format!("cannot read {name}: {reason}"))),
        })
    }
}

impl Neighbours for Files<'_> {
    fn find(&mut self, package: &str, class: &str) -> Option<Result<ast::Script, Diagnostic>> {
        let folder = match package == self.package {
            true => self.folder.clone(),
            false => self.root.as_ref()?.join(package.split('.').collect::<PathBuf>()),
        };
        self.extensions.clone().iter().find_map(|extension| self.read(&folder.join(format!("{class}.{extension}"))))
    }
}
