//! A compiled script, and the variables that it shares with its host.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::engine::Setup;
use super::run::Run;
use super::stream::watch;
use super::{Engine, Error, FromValue, Function, IntoValue, Result, RunOptions, Value};
use crate::analyze::{Declarations, Exposure, Job};
use crate::compile;
use crate::source::Sources;
use crate::value;

type Inputs = smallvec::SmallVec<[value::Value; 4]>;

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
    inputs: Vec<Input>,
    setup: Arc<Setup>,
    sources: Sources,
    /// An ended run that nothing else holds, kept to make the next one cheap.
    spare: Mutex<Option<Arc<Run>>>,
}

/// A variable whose value the host passes to each run.
#[derive(Debug)]
struct Input {
    name: String,
    /// One that the engine declares and the script does not use needs no value.
    is_needed: bool,
}

impl Script {
    pub(super) fn compile(engine: &Engine, name: &str, text: &str, named: Option<&[&str]>) -> Result<Script> {
        let exposure = if named.is_some() { Exposure::Kept } else { Exposure::Private };
        let (named, mut sources) = (named.unwrap_or_default(), Sources::default());
        let names = engine.0.inputs(named);
        let build = |job: Job| {
            let (mut known, budget) = (Declarations::default(), job.budget);
            let analysis = job.with_inputs(&names).run(&mut known);
            let used = analysis.tree.used_parameters();
            compile::Script::link(analysis, known, budget).map(|(code, _)| (code, used))
        };
        let (code, used) = engine.0.compile((&mut sources, &engine.0.terms()), (name, text), exposure, build)?;
        let input = |(at, name)| Input { name, is_needed: at < named.len() || used[at] };
        let inputs = names.into_iter().enumerate().map(input).collect();
        Ok(Script { code, inputs, setup: engine.0.clone(), sources, spare: Mutex::new(None) })
    }

    /// Runs the script, and gives the value of its final expression. Ask for `()` to ignore that.
    ///
    /// # Errors
    /// [`Exception`](crate::ErrorKind::Exception) if the script throws, the kind of a limit that it passes,
    /// [`Conversion`](crate::ErrorKind::Conversion) if its value is no `T`, and
    /// [`NotFound`](crate::ErrorKind::NotFound) if it needs a variable that has been given no value.
    pub fn run<T: FromValue>(&self) -> Result<T> {
        self.run_with(&mut Variables::new())
    }

    /// Runs the script with the inputs that [`Engine::compile_with`] named. Afterwards `variables` holds them and every
    /// other top-level variable, as the script left them.
    ///
    /// # Errors
    /// Those of [`Script::run`].
    pub fn run_with<T: FromValue>(&self, variables: &mut Variables) -> Result<T> {
        let (inputs, run) = (self.inputs(|name| variables.0.get(name))?, self.start());
        let result = self.execute(&run, inputs);
        if result.is_ok() && self.code.variable_names().next().is_some() {
            let instance = run.instance();
            let is_unused = |name: &str| self.inputs.iter().any(|input| !input.is_needed && input.name == name);
            for name in self.code.variable_names().filter(|name| !is_unused(name)) {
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

    /// Runs the script with limits, a cancel token, variables or output of its own.
    ///
    /// # Errors
    /// Those of [`Script::run`].
    pub fn run_with_options<T: FromValue>(&self, options: &RunOptions) -> Result<T> {
        let inputs = self.inputs_from(options)?;
        self.execute(&self.start_with(options), inputs)
    }

    /// Runs the script once, and gives one of the functions that it declares. The variables that the engine declares
    /// are `null` until [a call](Function::call_with_options) sets them.
    ///
    /// ```
    /// let script = leat::Engine::new().compile("int limit = 10; boolean isSmall(int n) { return n < limit; }")?;
    /// assert!(script.function("isSmall")?.call::<bool>((3,))?);
    /// # Ok::<(), leat::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotFound`](crate::ErrorKind::NotFound) if there is no such function, and those of [`Script::run`].
    pub fn function(&self, name: &str) -> Result<Function> {
        let run = self.start();
        let function =
            run.account.count(|| self.code.function(name)).ok_or_else(|| Error::not_found("function", name))?;
        let (null, declared) = (Value::default(), &self.setup.environment.variables);
        self.execute::<()>(&run, self.inputs(|name| declared.iter().any(|it| it == name).then_some(&null))?)?;
        Function::from_value(Value::of(function, &run))
    }

    fn start(&self) -> Arc<Run> {
        let spare = self.spare.lock().take();
        spare.unwrap_or_else(|| self.start_with(&RunOptions::new()))
    }

    fn start_with(&self, options: &RunOptions) -> Arc<Run> {
        Run::of_script(self.setup.clone(), &self.code, &self.sources, options)
    }

    fn inputs<'a>(&self, find: impl Fn(&str) -> Option<&'a Value>) -> Result<Inputs> {
        let value = |Input { name, is_needed }: &Input| match find(name) {
            None if *is_needed => Err(Error::not_found("variable", name)),
            found => Ok(found.map(|value| value.inner.clone()).unwrap_or_default()),
        };
        self.inputs.iter().map(value).collect()
    }

    fn inputs_from(&self, options: &RunOptions) -> Result<Inputs> {
        options.variables().try_for_each(|variable| variable.map(drop))?;
        self.inputs(|name| options.variables().flatten().find(|(own, _)| *own == name).map(|(_, value)| value))
    }

    fn execute<T: FromValue>(&self, run: &Arc<Run>, inputs: Inputs) -> Result<T> {
        run.enter(|cx| {
            let value = self.run_code(cx, run, &inputs)?;
            Ok(Value::of(value, run).read_in(cx))
        })?
    }

    #[inline]
    fn run_code(&self, cx: &mut value::Ctx, run: &Run, inputs: &Inputs) -> value::Result<value::Value> {
        run.check_token()?;
        inputs.iter().for_each(|input| watch(cx, input));
        self.code.run(cx, inputs)
    }

    /// Compiles a script whose errors call it by `name`, and whose variables the host does not read.
    #[cfg(feature = "inspect")]
    #[doc(hidden)]
    pub fn named(engine: &Engine, name: &str, text: &str) -> Result<Script> {
        Script::compile(engine, name, text, None)
    }

    /// Runs the script, hands its value to `show` unless it has none, and ends the run.
    #[cfg(feature = "inspect")]
    #[doc(hidden)]
    pub fn run_and_show<T>(
        &self,
        options: &RunOptions,
        show: impl FnOnce(&mut value::Ctx, &value::Value) -> value::Result<T>,
    ) -> Result<Option<T>> {
        let (inputs, run) = (self.inputs_from(options)?, self.start_with(options));
        let result = run.enter(|cx| {
            let value = self.run_code(cx, &run, &inputs)?;
            if crate::library::system::is_void(cx, &value) { Ok(None) } else { show(cx, &value).map(Some) }
        });
        let flushed = run.flush();
        run.end();
        result.and_then(|shown| flushed.and(run.flush()).map(|()| shown))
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

    /// Sets a variable.
    ///
    /// # Errors
    /// [`Conversion`](crate::ErrorKind::Conversion) if the value cannot be converted, as a `u64` above `i64::MAX` cannot.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<&mut Variables> {
        self.put(name, value.into_value()?);
        Ok(self)
    }

    /// Reads a variable.
    ///
    /// # Errors
    /// [`NotFound`](crate::ErrorKind::NotFound) if there is none of this name, and those of [`FromValue::from_value`].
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
