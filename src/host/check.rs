//! Finding what is wrong with a script, without running it.

use std::fmt;
use std::ops::Range;

use super::{Engine, Error};
use crate::analyze::{self, Declarations, Exposure, Job};
use crate::compile::{self, Failure};
use crate::lint;
use crate::source::{Diagnostic, Source, Sources};
use crate::syntax::{self, Recovery, ast};

/// Something that is wrong with a script, or doubtful, and where. It prints as `script:1:6: error: message`.
#[derive(Clone)]
pub struct Problem {
    error: Error,
    severity: Severity,
    lint: Option<&'static str>,
}

/// How much a [`Problem`] matters. The worst is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Valid Java that means something else in the leat dialect.
    Note,
    /// A lint: the script runs, and likely does not do what was meant.
    Warning,
    /// The script does not compile, or its types do not fit.
    Error,
}

impl Engine {
    /// Every problem of a script, lints included, in the order of the text. Nothing runs.
    ///
    /// It knows the types of [declared variables](Engine::declare), and of the host's functions and members. It reads
    /// on after a syntax error, from the next statement, unless a brace is missing or left over. At most 50 errors of one
    /// kind are listed.
    ///
    /// ```
    /// let mut engine = leat::Engine::new();
    /// engine.declare::<Vec<String>>("names");
    /// let text = "names.stream().map(name -> name.lenght()).toList()";
    /// let problems = engine.check(text);
    /// assert_eq!(&text[problems[0].range()], "lenght");
    /// assert_eq!(problems[0].help(), Some("did you mean `length`?"));
    /// ```
    pub fn check(&self, text: &str) -> Vec<Problem> {
        self.check_with("script", text, &[])
    }

    /// Like [`Engine::check`], for a script that is meant for [`Engine::compile_with`].
    pub fn check_with(&self, name: &str, text: &str, inputs: &[&str]) -> Vec<Problem> {
        let exposure = if inputs.is_empty() { Exposure::Private } else { Exposure::Kept };
        let (inputs, mut sources) = (self.0.inputs(inputs), Sources::default());
        let (budget, id) =
            (self.0.budget(&self.0.terms()), sources.add(Source { name: name.into(), text: text.into() }));
        let mut examine = |script: &ast::Script, text: &str| {
            self.0.analyze((&mut sources, &budget), (name, text), script, exposure, |job| {
                findings(job.with_inputs(&inputs))
            })
        };
        let outcome = match syntax::parse_within(text, id, budget.meter()) {
            Ok(script) => examine(&script, text),
            Err(first) => match syntax::recover(text, id, budget.meter()) {
                Some(recovery) => findings_past_errors(recovery, examine),
                None => Err(first.into()),
            },
        };
        let found = match self.0.conclude(outcome, &mut sources, &budget) {
            Ok(found) => found,
            Err(error) => return vec![error.into()],
        };
        let problem = |Finding { diagnostic, severity, lint }| match severity {
            Severity::Error => Error::mistake(diagnostic, &sources).into(),
            _ => Problem { error: Error::warning(diagnostic, &sources), severity, lint },
        };
        let mut all: Vec<Problem> = found.into_iter().map(problem).collect();
        all.sort_by_cached_key(|it| (it.source_name().filter(|own| *own != name).map(str::to_owned), it.range().start));
        all
    }
}

/// A [`Problem`] that has yet to be given its lines of text.
struct Finding {
    diagnostic: Diagnostic,
    severity: Severity,
    lint: Option<&'static str>,
}

impl Finding {
    fn error(diagnostic: Diagnostic) -> Finding {
        Finding { diagnostic, severity: Severity::Error, lint: None }
    }
}

fn findings(job: Job) -> Result<Vec<Finding>, Failure> {
    let (mut known, budget, text) = (Declarations::default(), job.budget, job.text.unwrap_or_default());
    let mut analysis = Job { is_checking: true, ..job }.run(&mut known);
    analysis.halt.map_or(Ok(()), |halt| Err(Failure::Halted(halt)))?;
    let can_run = analysis.refusals().next().is_none();
    let problems = std::mem::take(&mut analysis.problems).into_iter().map(|problem| match problem.severity {
        analyze::Severity::Difference => Finding { severity: Severity::Note, ..Finding::error(problem.diagnostic) },
        _ => Finding::error(problem.diagnostic),
    });
    let lints = lint::check_tree(&analysis.tree, &known, text).into_iter();
    let lints =
        lints.map(|it| Finding { diagnostic: it.to_diagnostic(), severity: Severity::Warning, lint: Some(it.name) });
    let mut found: Vec<_> = problems.chain(lints).collect();
    // Only the order of the compiled code shows some refusals.
    match can_run.then(|| compile::Script::link(analysis, known, budget)) {
        Some(Err(halted @ Failure::Halted(_))) => return Err(halted),
        Some(Err(refused)) => found.push(Finding::error(refused.first())),
        _ => {}
    }
    Ok(found)
}

/// The syntax errors, and what `examine` finds in the rest of the script.
fn findings_past_errors(
    recovery: Recovery,
    examine: impl FnOnce(&ast::Script, &str) -> Result<Vec<Finding>, Failure>,
) -> Result<Vec<Finding>, Failure> {
    let others = recovery.script.as_ref().map(|script| examine(script, &recovery.repaired)).transpose()?;
    let relocate = |it: Finding| Some(Finding { diagnostic: recovery.relocate(it.diagnostic)?, ..it });
    let others: Vec<_> = others.into_iter().flatten().filter_map(relocate).collect();
    Ok(recovery.errors.into_iter().map(Finding::error).chain(others).collect())
}

impl Problem {
    /// Where it is, in bytes of the text that [`Problem::source_name`] names. One that has no place is at the start.
    pub fn range(&self) -> Range<usize> {
        self.error.range().unwrap_or(0..0)
    }

    /// The line where it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.error.line().unwrap_or(1)
    }

    /// The column where it starts, in characters and counted from 1.
    pub fn column(&self) -> usize {
        self.error.column().unwrap_or(1)
    }

    /// See [`Error::source_name`].
    pub fn source_name(&self) -> Option<&str> {
        self.error.source_name()
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        self.error.message()
    }

    /// What to write instead, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.error.advice()
    }

    /// The name of the lint that found it, such as `stream-reused`.
    pub fn lint(&self) -> Option<&'static str> {
        self.lint
    }

    /// The same, with the lines of the script and their labels, for miette to show.
    pub fn report(&self) -> &(dyn miette::Diagnostic + Send + Sync) {
        &self.error
    }
}

/// What stopped a run, or a warning that one gave, in the same form.
impl From<Error> for Problem {
    fn from(error: Error) -> Problem {
        let is_warning = miette::Diagnostic::severity(&error) == Some(miette::Severity::Warning);
        Problem { error, severity: if is_warning { Severity::Warning } else { Severity::Error }, lint: None }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.source_name() {
            write!(out, "{name}:{}:{}: ", self.line(), self.column())?;
        }
        write!(out, "{}: {}", self.severity, self.message())
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
