//! The modules that a host supplies.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::Mutex;

use super::caller::shielded;
use super::compilation::read_script;
use super::{BoxError, Engine};
use crate::analyze::{Modules, as_module};
use crate::source::{Diagnostic, Source, Sources};
use crate::syntax::{self, ast};

type Resolve = dyn Fn(&str) -> Result<Option<String>, BoxError> + Send + Sync;
type Parsed = Result<Arc<ast::Script>, Diagnostic>;

pub(super) struct Resolver {
    resolve: Box<Resolve>,
    found: Mutex<(BTreeMap<String, Parsed>, Sources)>,
}

impl Engine {
    /// Lets scripts import modules. For `import rules.common.*;`, `resolve` is given `rules.common`, and gives the text
    /// of that module if there is one.
    ///
    /// A module declares functions, classes and variables, and may import others. Each run has its own copy of the
    /// variables. The engine and its clones read and parse a module once, so to read them anew, call this again.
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
            Ok(path.is_file().then(|| read_script(&path)).transpose()?)
        })
    }
}

impl Resolver {
    /// Lets messages about a script show the text of its modules.
    pub fn share_with(&self, sources: &mut Sources) {
        sources.share_modules(&self.found.lock().1);
    }
}

impl Modules for Resolver {
    fn find(&self, name: &str) -> Option<Parsed> {
        if let Some(known) = self.found.lock().0.get(name) {
            return Some(known.clone());
        }
        // No lock is held meanwhile, since the host may take long or compile something itself.
        let text = match shielded(|| (self.resolve)(name).map_err(|error| error.to_string())).flatten() {
            Ok(text) => text?,
            Err(reason) => return Some(Err(Diagnostic::new(format!("cannot read the module `{name}`: {reason}")))),
        };
        let id = self.found.lock().1.add_module(Source { name: name.into(), text: text.clone() });
        let parsed = syntax::parse(&text, id).and_then(|script| as_module(name, script, id)).map(Arc::new);
        Some(self.found.lock().0.entry(name.into()).or_insert(parsed).clone())
    }
}
