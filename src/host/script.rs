//! A compiled script, and the variables that it shares with its host.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::engine::Setup;
use super::run::Run;
use super::{Engine, Error, FromValue, Function, IntoValue, Result, Value};
use crate::analyze::{Exposure, Job};
use crate::compile;
use crate::source::Sources;

/// A script that is ready to run, any number of times and on any thread. Each run starts afresh.
///
/// ```
/// use leat::{Engine, Variables};
///
/// let script = Engine::new().compile_with("price", "var net = price * count; net * 2", &["price", "count"])?;
/// let mut variables = Variables::new();
/// variables.set("price", 3)?.set("count", 4)?;
/// assert_eq!(script.run_with::<i64>(&mut variables)?, 24);
/// assert_eq!(variables.get::<i64>("net")?, 12);
/// # Ok::<(), leat::Error>(())
/// ```
pub struct Script {
    code: compile::Script,
    inputs: Vec<String>,
    setup: Arc<Setup>,
    sources: Sources,
    /// An ended run that nothing else holds, kept to make the next one cheap.
    spare: Mutex<Option<Arc<Run>>>,
}

impl Script {
    pub(super) fn compile(engine: &Engine, name: &str, text: &str, inputs: Option<&[&str]>) -> Result<Script> {
        let exposure = if inputs.is_some() { Exposure::Kept } else { Exposure::Private };
        let inputs: Vec<String> = inputs.unwrap_or_default().iter().map(|name| (*name).into()).collect();
        let mut sources = Sources::default();
        let build = |job: Job| compile::Script::build(job.with_inputs(&inputs)).map(|(code, _)| code);
        let code = engine.0.compile(&mut sources, (name, text), exposure, build)?;
        Ok(Script { code, inputs, setup: engine.0.clone(), sources, spare: Mutex::new(None) })
    }

    /// Runs the script, and gives the value of its final expression. Ask for `()` to ignore that.
    pub fn run<T: FromValue>(&self) -> Result<T> {
        self.run_with(&mut Variables::new())
    }

    /// Runs the script with the inputs that [`Engine::compile_with`] named. Afterwards `variables` holds them and every
    /// other top-level variable, as the script left them.
    pub fn run_with<T: FromValue>(&self, variables: &mut Variables) -> Result<T> {
        let run = self.start();
        let result = self.execute(&run, variables);
        if result.is_ok() && self.code.variable_names().next().is_some() {
            let instance = run.instance();
            for name in self.code.variable_names() {
                let left = self.code.variable(&instance, name).unwrap_or_default();
                // A string has no use for its run, which can then end.
                variables
                    .put(name, if left.identity().is_some() { Value::of(left, &run) } else { Value::unowned(left) });
            }
        }
        if Arc::strong_count(&run) == 1 {
            run.end();
            *self.spare.lock() = Some(run);
        }
        result
    }

    /// Runs the script once, and gives one of the functions that it declares.
    ///
    /// ```
    /// let script = leat::Engine::new().compile("int limit = 10; boolean isSmall(int n) { return n < limit; }")?;
    /// assert!(script.function("isSmall")?.call::<bool>((3,))?);
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn function(&self, name: &str) -> Result<Function> {
        let run = self.start();
        let function =
            run.account.count(|| self.code.function(name)).ok_or_else(|| Error::not_found("function", name))?;
        self.execute::<()>(&run, &Variables::new())?;
        Function::from_value(Value::of(function, &run))
    }

    fn start(&self) -> Arc<Run> {
        let spare = self.spare.lock().take();
        spare.unwrap_or_else(|| Run::new(self.setup.clone(), self.code.instantiate(), self.sources.clone()))
    }

    fn execute<T: FromValue>(&self, run: &Arc<Run>, variables: &Variables) -> Result<T> {
        let input = |name: &String| Ok(variables.value(name)?.inner.clone());
        let inputs = self.inputs.iter().map(input).collect::<Result<smallvec::SmallVec<[_; 4]>>>()?;
        run.enter(|cx| Ok(Value::of(self.code.run(cx, &inputs)?, run).read_in(cx)))?
    }

    /// Compiles a script for the command line.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn named(engine: &Engine, name: &str, text: &str) -> Result<Script> {
        Script::compile(engine, name, text, None)
    }

    /// What `leat check` reports about a script that can run: its type mistakes and lints, and then the notes on what
    /// Java would do otherwise.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn check(engine: &Engine, name: &str, text: &str) -> Result<(Vec<Error>, Vec<Error>)> {
        use crate::analyze::{Declarations, Severity};
        let mut sources = Sources::default();
        let build = |job: Job| {
            let mut known = Declarations::default();
            let analysis = Job { is_checking: true, ..job }.run(&mut known);
            let lints = crate::inspect::lint::check_tree(&analysis.tree, &known, text);
            compile::Script::link(analysis, known).map(|(_, problems)| (problems, lints))
        };
        let (problems, lints) = engine.0.compile(&mut sources, (name, text), Exposure::Private, build)?;
        let (notes, mistakes): (Vec<_>, _) = problems.into_iter().partition(|it| it.severity == Severity::Difference);
        let mistakes = mistakes.into_iter().map(|it| Error::mistake(it.diagnostic, &sources));
        let lints = lints.iter().map(|it| Error::warning(it.to_diagnostic(), &sources));
        let notes = notes.into_iter().map(|it| Error::warning(it.diagnostic, &sources));
        Ok((mistakes.chain(lints).collect(), notes.collect()))
    }

    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Runs the script, hands its value to `show` unless it has none, and ends the run.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn run_and_show(
        &self,
        show: impl FnOnce(&mut crate::value::Ctx, &crate::value::Value) -> crate::value::Result<()>,
    ) -> Result<()> {
        let run = self.start();
        let result = run.enter(|cx| {
            let value = self.code.run(cx, &[])?;
            if crate::library::system::is_void(cx, &value) { Ok(()) } else { show(cx, &value) }
        });
        let flushed = run.flush();
        run.end();
        result.and(flushed).and(run.flush())
    }
}

impl std::fmt::Debug for Script {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Script").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}

/// Values by name, passed to and from [`Script::run_with`].
#[derive(Clone, Debug, Default)]
pub struct Variables(BTreeMap<String, Value>);

impl Variables {
    /// No variables.
    pub fn new() -> Variables {
        Variables::default()
    }

    /// Sets a variable. It fails if the value cannot be converted, as a `u64` above `i64::MAX` cannot.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<&mut Variables> {
        self.put(name, value.into_value()?);
        Ok(self)
    }

    /// Reads a variable.
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T> {
        self.value(name)?.to()
    }

    fn value(&self, name: &str) -> Result<&Value> {
        self.0.get(name).ok_or_else(|| Error::not_found("variable", name))
    }

    fn put(&mut self, name: &str, value: Value) {
        match self.0.get_mut(name) {
            Some(known) => *known = value,
            None => drop(self.0.insert(name.into(), value)),
        }
    }
}
