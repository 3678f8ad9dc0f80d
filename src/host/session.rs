//! A series of inputs that keeps its state.

use std::sync::Arc;

use super::run::Run;
use super::{Arguments, Engine, Error, FromValue, Function, IntoValue, Result, Value};
use crate::analyze::Exposure;
use crate::compile;
use crate::source::Sources;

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
    declared: compile::Session,
    run: Arc<Run>,
    inputs: usize,
}

impl Session {
    pub(super) fn new(engine: &Engine) -> Session {
        let declared = compile::Session::default();
        Session { run: Run::new(engine.0.clone(), declared.instance(), Sources::default()), declared, inputs: 0 }
    }

    /// Runs the next input, and gives the value of its final expression. After an error the session is still usable.
    pub fn eval<T: FromValue>(&mut self, text: &str) -> Result<T> {
        self.inputs += 1;
        let (name, run) = (format!("input {}", self.inputs), self.run.clone());
        // The constants of the code are the session's memory, since its variables may come to hold them.
        let code = run.account.count(|| self.compile(name, text))?;
        let result = run.enter(|cx| Ok(Value::of(code.run(cx, &[])?, &run).read_in(cx)));
        run.account.count(|| drop(code));
        run.warn();
        result?
    }

    /// Declares a variable, or gives it a new value.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<&mut Session> {
        let Session { declared, run, .. } = self;
        run.enter(|_| {
            let set = value.into_value().map(|value| declared.set(name, value.into_inner()));
            run.extend(declared.instance(), None);
            Ok(set)
        })??;
        Ok(self)
    }

    /// Reads a variable.
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T> {
        Value::of(self.declared.get(name).ok_or_else(|| Error::not_found("variable", name))?, &self.run).read()
    }

    /// Calls a function, or a variable that holds one.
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

    fn compile(&mut self, name: String, text: &str) -> Result<compile::Script> {
        let mut sources = self.run.sources();
        let code =
            self.run.setup.compile(&mut sources, (&name, text), Exposure::Session, |job| self.declared.build(job))?;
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
        self.compile(name.into(), text)
    }

    /// Runs code in the session, then flushes its output and delivers its warnings.
    pub fn enter<T>(&self, body: impl FnOnce(&mut crate::value::Ctx) -> crate::value::Result<T>) -> Result<T> {
        let result = self.run.enter(body);
        let flushed = self.run.flush();
        self.run.warn();
        result.and_then(|value| flushed.map(|()| value))
    }

    /// The static type of an input's value, if it ends in an expression. Nothing runs, and nothing is declared.
    pub fn type_of(&self, name: &str, text: &str) -> Result<Option<String>> {
        use crate::analyze::{Job, Severity};
        self.run.setup.compile(&mut self.run.sources(), (name, text), Exposure::Session, |job| {
            let mut known = self.declared.declarations().clone();
            let analysis = Job { is_checking: true, ..job }.run(&mut known);
            let problems = analysis.problems.into_iter().filter(|it| it.severity != Severity::Difference);
            match (analysis.halt, Vec::from_iter(problems.map(|it| it.diagnostic))) {
                (Some(halt), _) => Err(compile::Failure::Halted(halt)),
                (None, none) if none.is_empty() => Ok(analysis.tree.result_type().map(|ty| known.show(ty))),
                (None, problems) => Err(compile::Failure::Refused(problems)),
            }
        })
    }

    pub fn environment(&self) -> &crate::analyze::Environment {
        &self.run.setup.environment
    }

    /// Declares a variable that holds the value of an expression of this type.
    pub fn declare(&mut self, name: &str, value: crate::value::Value, ty: crate::analyze::types::Type) {
        self.declared.set_as(name, value, ty);
        self.run.extend(self.declared.instance(), None);
    }

    pub fn declared(&self) -> &compile::Session {
        &self.declared
    }

    pub fn sources(&self) -> Sources {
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
