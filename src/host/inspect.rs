//! The ways into [`crate::inspect`].

use super::engine::Setup;
use super::{Engine, Error, ErrorKind, Result, RunOptions, Script, Session};
use crate::analyze::{Declarations, Environment, Exposure, Job, Severity};
use crate::compile;
use crate::inspect::complete::{complete, describe, learn_from_values};
use crate::inspect::course::{Failure, Outcome, Run, Runner};
use crate::inspect::{Bounds, Completion, Description, Tracer, show_value};
use crate::source::Dialect;
use crate::syntax::weight_of;

impl Setup {
    /// Whether a text is small enough to be read at each key: under the memory limit, and in a fraction of a second.
    fn admits(&self, text: &str) -> bool {
        const HEAVIEST: usize = 64 << 20;
        let weight = if text.len() < HEAVIEST / 64 { weight_of(text) } else { usize::MAX };
        weight <= HEAVIEST && self.budget(&self.terms()).has_room(weight)
    }
}

impl Engine {
    /// What the word at a byte position could become. The text may be unfinished, and none of it runs. One of more
    /// than about 100,000 tokens, or too large for the memory limit, gets no offers.
    pub fn complete(&self, text: &str, cursor: usize) -> Completion {
        let complete = || complete(text, cursor, &self.0.environment, &self.declarations());
        self.0
            .admits(text)
            .then(complete)
            .unwrap_or(Completion { start: text.floor_char_boundary(cursor), offers: Vec::new() })
    }

    /// The type of what stands at a byte position, and the help for it. The text may be unfinished, and none of it runs.
    ///
    /// ```
    /// let found = leat::Engine::new().describe(r#""mill leat".split(" ")"#, 14).unwrap();
    /// assert_eq!((found.range, found.type_name.unwrap()), (12..17, "String[]".to_owned()));
    /// assert!(found.help.is_some());
    /// ```
    pub fn describe(&self, text: &str, position: usize) -> Option<Description> {
        self.0.admits(text).then(|| describe(text, position, &self.0.environment, &self.declarations()))?
    }

    fn declarations(&self) -> Declarations {
        let (environment, mut known) = (&self.0.environment, Declarations::with_top_level());
        for name in &environment.variables {
            known.declare_variable(name, environment.type_of(name).unwrap_or_default(), false);
        }
        known
    }
}

impl Script {
    /// Runs the script, and gives its value as the REPL prints it: an array with its elements, and a stream as its plan.
    /// A script that ends in a statement has none.
    ///
    /// # Errors
    /// Those of [`Script::run`].
    pub fn show(&self, options: &RunOptions) -> Result<Option<String>> {
        self.run_and_show(options, |cx, value| Ok(show_value(cx, value)?.to_string()))
    }
}

impl Session {
    /// Like [`Engine::complete`], for the next input. It also looks at what the variables hold, and at the first row
    /// of a data file that the text names.
    pub fn complete(&self, text: &str, cursor: usize) -> Completion {
        self.complete_without(text, cursor, &mut std::iter::empty())
    }

    /// Like [`Engine::describe`], for the next input.
    pub fn describe(&self, text: &str, position: usize) -> Option<Description> {
        self.run.setup.admits(text).then(|| describe(text, position, self.environment(), &self.declarations()))?
    }

    /// The static type of an input's value, if it ends in an expression. Nothing runs, and nothing is declared.
    ///
    /// # Errors
    /// [`Compile`](ErrorKind::Compile) if the input is not valid, or its types do not fit.
    pub fn type_of(&self, text: &str) -> Result<Option<String>> {
        let overloads = self.declared.functions().into_iter().filter(|(name, _)| *name == text.trim());
        if let (Some(signatures), None) =
            (overloads.map(|it| it.1).reduce(|all, it| all + ", " + &it), self.declared.get(text.trim()))
        {
            return Ok(Some(signatures));
        }
        self.run.setup.compile((&mut self.run.sources(), &self.run.terms), ("input", text), Exposure::Session, |job| {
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

    /// [`Session::complete`], as if these names had never been declared.
    #[doc(hidden)]
    pub fn complete_without(&self, text: &str, cursor: usize, dropped: &mut dyn Iterator<Item = &str>) -> Completion {
        let (cursor, mut known) = (text.floor_char_boundary(cursor), self.declarations());
        if !self.run.setup.admits(text) {
            return Completion { start: cursor, offers: Vec::new() };
        }
        for name in dropped {
            let top_level = &mut known.units[0];
            top_level.variables.remove(name);
            top_level.functions.remove(name);
            top_level.types.remove(name);
        }
        let (typed, rest) = text.split_at(cursor);
        let before = self.with_files(typed, &mut known).unwrap_or_else(|| typed.to_owned());
        let found = complete(&format!("{before}{rest}"), before.len(), self.environment(), &known);
        Completion { start: cursor.saturating_sub(before.len() - found.start), ..found }
    }

    #[cfg(feature = "data")]
    fn with_files(&self, typed: &str, known: &mut Declarations) -> Option<String> {
        use crate::inspect::complete::learn_from_files;
        let value_of = |name: &str| self.declared.get(name);
        self.run.enter(|cx| Ok(learn_from_files(cx, typed, self.environment(), known, value_of))).ok()?
    }

    #[cfg(not(feature = "data"))]
    fn with_files(&self, _: &str, _: &mut Declarations) -> Option<String> {
        None
    }

    fn environment(&self) -> &Environment {
        &self.run.setup.environment
    }

    /// What has been declared, with all that the values and the host tell of its types.
    fn declarations(&self) -> Declarations {
        let (environment, mut known) = (self.environment(), self.declared.declarations().clone());
        for name in environment.variables.iter().filter(|name| self.declared.get(name).is_some()) {
            known.declare_variable(name, environment.type_of(name).unwrap_or_default(), false);
        }
        // If the session cannot be entered, the static types still serve.
        drop(self.run.enter(|cx| {
            learn_from_values(cx, &mut known, |name| self.declared.get(name));
            Ok(())
        }));
        known
    }
}

impl Runner for Engine {
    fn run(&self, dialect: Dialect, name: &str, text: &str) -> Result<Run, Failure> {
        let tracer = Tracer::new(Bounds { stop_after: Some(100_000), ..Bounds::default() });
        let failure = |error: Error| Failure {
            exception: error.exception_class().map(str::to_owned),
            is_endless: tracer.has_stopped_script()
                || matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::Timeout),
            report: Box::new(error),
        };
        let mut engine = self.clone();
        // An exercise has no use for the host's input.
        engine.set_dialect(dialect).set_service(crate::library::system::Console::new(std::io::sink(), std::io::sink()));
        let script = Script::named(&engine, name, text).map_err(failure)?;
        // The trace names a leak itself.
        let result = script.run_and_show(&RunOptions::new().trace(&tracer).on_warning(drop), Outcome::of);
        Ok(Run { result: result.map_err(failure), trace: tracer.trace() })
    }
}
