//! A series of inputs that keeps its state.

use std::sync::Arc;

use super::options::Terms;
use super::run::Run;
use super::stream::watch;
use super::{Arguments, Engine, Error, FromValue, Function, IntoValue, Result, RunOptions, Value};
use crate::analyze::Exposure;
use crate::compile;

/// Inputs that see, and may declare again, the variables, functions and types of earlier ones.
///
/// ```
/// let mut session = leat::Engine::new().session();
/// session.set("rate", 3)?;
/// session.eval::<()>("var scale(n) { return n * rate; }")?;
/// assert_eq!(session.call::<i64>("scale", (7,))?, 21);
/// # Ok::<(), leat::Error>(())
/// ```
pub struct Session {
    pub(super) declared: compile::Session,
    pub(super) run: Arc<Run>,
    inputs: usize,
}

impl Session {
    pub(super) fn new(engine: &Engine) -> Session {
        let declared = compile::Session::default();
        Session { run: Run::of_session(engine.0.clone(), declared.instance()), declared, inputs: 0 }
    }

    /// Runs the next input, and gives the value of its final expression. After an error the session is still usable.
    ///
    /// # Errors
    /// Those of [`Engine::eval`].
    pub fn eval<T: FromValue>(&mut self, text: &str) -> Result<T> {
        self.eval_in(text, None)
    }

    /// Like [`Session::eval`], with limits, a cancel token or output of its own. The variables of the options are
    /// [set](Session::set) first, and stay.
    ///
    /// # Errors
    /// Those of [`Engine::eval`].
    pub fn eval_with_options<T: FromValue>(&mut self, text: &str, options: &RunOptions) -> Result<T> {
        for variable in options.variables() {
            variable.and_then(|(name, value)| self.set(name, value).map(drop))?;
        }
        self.eval_in(text, Some(options))
    }

    fn eval_in<T: FromValue>(&mut self, text: &str, options: Option<&RunOptions>) -> Result<T> {
        self.inputs += 1;
        let (name, account) = (format!("input {}", self.inputs), self.run.account.clone());
        let terms = options.unwrap_or(&RunOptions::new()).terms(&self.run.terms);
        // The constants of the code are the session's memory, since its variables may come to hold them.
        let code = account.count(|| self.compile(name, text, &terms))?;
        let run = options.map_or_else(|| self.run.clone(), |options| self.run.part(options, None));
        let result = run.enter(|cx| {
            run.check_token()?;
            Ok(Value::of(code.run(cx, &[])?, &run).read_in(cx))
        });
        account.count(|| drop(code));
        run.warn();
        result?
    }

    /// Declares a variable, or gives it a new value.
    ///
    /// # Errors
    /// Those of [`IntoValue::into_value`].
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<&mut Session> {
        let Session { declared, run, .. } = self;
        run.enter(|cx| {
            let value = value.into_value().map(Value::into_inner).inspect(|value| watch(cx, value));
            let set = value.map(|value| declared.set(name, value));
            run.extend(declared.instance(), None);
            Ok(set)
        })??;
        Ok(self)
    }

    /// Reads a variable.
    ///
    /// # Errors
    /// [`NotFound`](crate::ErrorKind::NotFound) if there is none of this name, and those of [`FromValue::from_value`].
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T> {
        Value::of(self.declared.get(name).ok_or_else(|| Error::not_found("variable", name))?, &self.run).read()
    }

    /// Calls a function, or a variable that holds one.
    ///
    /// # Errors
    /// [`NotFound`](crate::ErrorKind::NotFound) if there is none of this name, and those of [`Function::call`].
    pub fn call<T: FromValue>(&self, name: &str, arguments: impl Arguments) -> Result<T> {
        let found = self.run.account.count(|| self.declared.function(name)).or_else(|| self.declared.get(name));
        let function = Value::of(found.ok_or_else(|| Error::not_found("function", name))?, &self.run);
        let result = Function::from_value(function)?.call(arguments);
        self.run.warn();
        result
    }

    /// The bytes that its values hold, as [`Engine::set_max_memory`] counts them.
    pub fn memory(&self) -> usize {
        self.run.account.bytes()
    }

    fn compile(&mut self, name: String, text: &str, terms: &Terms) -> Result<compile::Script> {
        let mut sources = self.run.sources();
        let code = self
            .run
            .setup
            .compile((&mut sources, terms), (&name, text), Exposure::Session, |job| self.declared.build(job))?;
        self.run.extend(self.declared.instance(), Some(sources));
        Ok(code)
    }
}

/// What the REPL needs beyond the public interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
impl Session {
    /// Compiles an input and adds its declarations. Run it through [`Session::enter`].
    pub fn prepare(&mut self, name: &str, text: &str) -> Result<compile::Script> {
        self.compile(name.into(), text, &self.run.setup.terms())
    }

    /// Runs code in the session, then flushes its output and delivers its warnings.
    pub fn enter<T>(
        &self,
        options: &RunOptions,
        body: impl FnOnce(&mut crate::value::Ctx) -> crate::value::Result<T>,
    ) -> Result<T> {
        // An earlier input may have kept `System.out`.
        let console = self.run.setup.services.get();
        let diversion = options.watcher.as_ref().zip(console).and_then(|(watcher, console)| watcher.divert(console));
        let part = self.run.part(options, None);
        let result = part.enter(body);
        drop(diversion);
        let flushed = self.run.flush();
        drop(part);
        result.and_then(|value| flushed.map(|()| value))
    }

    /// Declares a variable that holds the value of an expression of this type.
    pub fn declare(&mut self, name: &str, value: crate::value::Value, ty: crate::analyze::types::Type) {
        self.declared.set_as(name, value, ty);
        self.run.extend(self.declared.instance(), None);
    }

    pub fn declared(&self) -> &compile::Session {
        &self.declared
    }

    pub fn sources(&self) -> crate::source::Sources {
        self.run.sources()
    }

    pub fn leaks(&self) -> &crate::library::files::Leaks {
        &self.run.leaks
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Session").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}
