//! The modules that a host supplies.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::caller::shielded;
use super::compilation::{is_file, read_script};
use super::{BoxError, Engine};
use crate::analyze::{self, Modules};
use crate::limits::Budget;
use crate::source::{Diagnostic, Source, SourceId, Sources};
use crate::syntax;

type Resolve = dyn Fn(&str) -> Result<Option<String>, BoxError> + Send + Sync;
type Parsed = Result<Arc<analyze::Module>, Diagnostic>;

pub(super) struct Resolver {
    resolve: Box<Resolve>,
    found: Mutex<(BTreeMap<String, Module>, Sources)>,
}

#[derive(Clone)]
struct Module {
    id: SourceId,
    parsed: Arc<OnceLock<Parsed>>,
}

impl Engine {
    /// Lets scripts import modules. For `import rules.common.*;`, `resolve` is given `rules.common`, and gives the text
    /// of that module if there is one.
    ///
    /// A module declares functions, classes and variables, and may import others. Each run has its own copy of the
    /// variables. The engine and its clones read, parse and check a module once, so to read them anew, call this again.
    /// After that, a script compiles only the declarations that it reaches.
    ///
    /// ```
    /// let mut engine = leat::Engine::new();
    /// engine.set_modules(|name| Ok((name == "rules.common").then(|| "int twice(int n) { return 2 * n; }".into())));
    /// assert_eq!(engine.eval::<i64>("import rules.common.*; twice(21)")?, 42);
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn set_modules(
        &mut self,
        resolve: impl Fn(&str) -> Result<Option<String>, BoxError> + Send + Sync + 'static,
    ) -> &mut Engine {
        let (resolver, setup) =
            (Arc::new(Resolver { resolve: Box::new(resolve), found: Mutex::default() }), self.setup());
        (setup.environment.modules, setup.modules) = (Some(resolver.clone() as _), Some(resolver));
        self
    }

    /// Like [`Engine::set_modules`], with `rules.common` in the file `rules/common.leat` of this folder. It grants
    /// scripts no other access to that.
    pub fn set_module_folder(&mut self, folder: impl Into<PathBuf>) -> &mut Engine {
        let folder = folder.into();
        self.set_modules(move |name| {
            let path = folder.join(name.split('.').collect::<PathBuf>()).with_extension("leat");
            Ok(is_file(&path).then(|| read_script(&path)).transpose()?)
        })
    }
}

impl Resolver {
    /// Lets messages about a script show the text of its modules.
    pub fn share_with(&self, sources: &mut Sources) {
        sources.share_modules(&self.found.lock().1);
    }

    /// Asks the host for a module's text.
    fn read(&self, name: &str) -> Option<Result<Module, Diagnostic>> {
        // No lock is held meanwhile, since the host may take long or compile something itself.
        let text = match shielded(|| (self.resolve)(name).map_err(|error| error.to_string())).flatten() {
            Ok(text) => text?,
            Err(reason) => return Some(Err(Diagnostic::new(format!("cannot read the module `{name}`: {reason}")))),
        };
        let (modules, sources) = &mut *self.found.lock();
        let add = || Module { id: sources.add_module(Source { name: name.into(), text }), parsed: Arc::default() };
        Some(Ok(modules.entry(name.into()).or_insert_with(add).clone()))
    }
}

impl Modules for Resolver {
    fn find(
        &self,
        name: &str,
        budget: Option<&Arc<Budget>>,
    ) -> Option<Result<(Arc<analyze::Module>, bool), Diagnostic>> {
        let known = self.found.lock().0.get(name).cloned();
        let Module { id, parsed } = match known.map(Ok).or_else(|| self.read(name))? {
            Ok(module) => module,
            Err(refusal) => return Some(Err(refusal)),
        };
        if let Some(parsed) = parsed.get() {
            return Some(parsed.clone().map(|module| (module, false)));
        }
        let source = self.found.lock().1.get(id)?.clone();
        let script = match budget {
            Some(budget) => syntax::parse_within(&source.text, id, budget.meter()),
            None => syntax::parse(&source.text, id),
        };
        let module = script.and_then(|script| analyze::Module::new(name, script, &source.text, id)).map(Arc::new);
        // What has stopped this script need not stop the next.
        let is_stopped = budget.is_some_and(|it| it.check().is_err());
        Some(if is_stopped { module } else { parsed.get_or_init(|| module).clone() }.map(|module| (module, true)))
    }
}
