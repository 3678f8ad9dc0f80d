//! Finds out what a script means: one pass from the syntax tree to a [typed tree](tree).
//!
//! The pass never stops at a problem. What it refuses becomes an invalid node, and what it cannot infer is dynamic, so
//! one run reports all that is wrong, and the rest of the tree still serves lints and completion.

mod advice;
mod calls;
mod captures;
mod classes;
mod cursor;
mod declarations;
mod expressions;
mod flow;
mod functions;
mod modules;
mod names;
mod scopes;
mod statements;
#[cfg(test)]
mod tests;
mod top_level;
pub mod tree;
pub mod types;
mod units;
mod unsupported;
mod variables;

use std::sync::Arc;

use foldhash::HashMap;

pub use cursor::{Qualifier, Surroundings, Visible};
pub use declarations::{
    Checkpoint, ClassId, ClassInfo, Declarations, FunctionId, FunctionInfo, GlobalId, GroupId, Unit, unique_id,
};
pub use modules::{Module, Modules};
pub use names::UNPREFIXED;
use tree::{Expression, ExpressionId, ExpressionKind, Tree};
use types::Type;
pub use units::Neighbours;

use crate::library::Variant;
use crate::limits::{Budget, Halt};
use crate::source::{Diagnostic, Dialect, Span, explain_call};
use crate::syntax::ast::{self, Name};
use crate::value::{NativeClass, Value};

/// What a host adds to the library.
#[derive(Clone, Default)]
pub struct Environment {
    /// Functions and constants by name. A script's own names win.
    pub values: HashMap<String, Value>,
    /// The variables that the host passes to every script that names them.
    pub variables: Vec<String>,
    /// The type of each variable or constant as Java writes it, and a line for each signature of a function.
    pub types: HashMap<String, String>,
    /// The stream operations by name, with a line for each signature. The stream is its first parameter.
    pub operations: HashMap<String, String>,
    pub classes: Vec<&'static NativeClass>,
    /// The variants of the host's enums, which patterns may name.
    pub variants: Vec<Variant>,
    pub modules: Option<Arc<dyn Modules>>,
    pub dialect: Dialect,
}

/// One analysis, and what it starts from.
pub struct Job<'a> {
    pub script: &'a ast::Script,
    /// What it was parsed from. With that, the parts of modules that it does not reach can be passed over.
    pub text: Option<&'a str>,
    pub environment: &'a Environment,
    /// The variables whose values are the arguments of the top-level code.
    pub inputs: &'a [String],
    pub exposure: Exposure,
    pub neighbours: Option<&'a mut dyn Neighbours>,
    pub budget: Option<&'a Arc<Budget>>,
    /// Whether to report what does not keep the script from running.
    pub is_checking: bool,
    /// The name whose [`Surroundings`] are wanted, in a text that is being typed.
    pub cursor: Option<Span>,
}

/// Who else sees the top-level variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exposure {
    Private,
    /// The host reads them after the run.
    Kept,
    /// Later inputs read and assign them.
    Session,
}

pub struct Analysis {
    pub tree: Tree,
    /// In the order in which they stand in the text.
    pub problems: Vec<Problem>,
    /// The limit that cut the analysis short.
    pub halt: Option<Halt>,
    pub surroundings: Option<Surroundings>,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The script cannot run. In the Java dialect, every mistake is of this kind.
    Refusal,
    /// The types do not fit. In the leat dialect, a run meets that only if it gets there.
    Mistake,
    /// Valid Java that means something else in the leat dialect.
    Difference,
}

/// Later problems of one severity are left out.
const MOST_PROBLEMS: usize = 50;

type Result<T> = std::result::Result<T, Diagnostic>;

struct Analyzer<'a> {
    environment: &'a Environment,
    exposure: Exposure,
    budget: Option<&'a Arc<Budget>>,
    is_checking: bool,
    cursor: Option<Span>,
    surroundings: Option<Surroundings>,
    known: &'a mut Declarations,
    tree: Tree,
    problems: Vec<Problem>,
    halt: Option<Halt>,
    /// Counts the nodes so far, to look at the budget now and then.
    work: usize,
    /// The weight of the declarations that the budget knows of.
    charged: usize,
    /// The scopes within the top level of the file, innermost last.
    scopes: Vec<scopes::Scope>,
    /// The body that is being read.
    open: functions::Open,
    variables: variables::Variables,
    captures: captures::Captures,
    units: units::Units<'a>,
    lambdas: expressions::Lambdas,
    /// The calls and `new` expressions whose type arguments are surely those that `javac` finds.
    exactly_typed: foldhash::HashSet<ExpressionId>,
    labels: u32,
}

impl<'a> Job<'a> {
    /// For a script that stands alone, under no limits.
    pub fn new(script: &'a ast::Script, environment: &'a Environment, exposure: Exposure) -> Self {
        Job {
            script,
            text: None,
            environment,
            inputs: &[],
            exposure,
            neighbours: None,
            budget: None,
            is_checking: false,
            cursor: None,
        }
    }

    pub fn with_inputs<'b>(self, inputs: &'b [String]) -> Job<'b>
    where
        'a: 'b,
    {
        let Job { script, text, environment, exposure, neighbours, budget, is_checking, cursor, .. } = self;
        let neighbours = neighbours.map(|it| it as &mut dyn Neighbours);
        Job { script, text, environment, inputs, exposure, neighbours, budget, is_checking, cursor }
    }

    /// Adds the script's declarations to `known`. To take them back, see [`Declarations::checkpoint`].
    pub fn run(self, known: &mut Declarations) -> Analysis {
        let Job { script, text, environment, inputs, exposure, neighbours, budget, is_checking, cursor } = self;
        let units = units::Units::new(neighbours.map(|it| &mut *it as &mut dyn Neighbours), known);
        let mut analyzer = Analyzer {
            environment,
            exposure,
            budget,
            is_checking,
            cursor,
            surroundings: None,
            charged: known.weight(),
            known,
            tree: Tree { dialect: environment.dialect, ..Tree::default() },
            problems: Vec::new(),
            halt: None,
            work: 0,
            scopes: Vec::new(),
            open: functions::Open::default(),
            variables: Default::default(),
            captures: Default::default(),
            units,
            lambdas: Default::default(),
            exactly_typed: Default::default(),
            labels: 0,
        };
        let read_whole = analyzer.script(script, text, inputs);
        analyzer.halt = analyzer.halt.or_else(|| budget?.charge(analyzer.take_growth()).err());
        let Analyzer { tree, mut problems, halt, surroundings, .. } = analyzer;
        problems.sort_by_key(|it| it.diagnostic.labels.first().map(|label| (label.span.source.0, label.span.start)));
        let analysis = Analysis { tree, problems, halt, surroundings };
        if analysis.halt.is_none() && analysis.refusals().next().is_none() && cursor.is_none() {
            read_whole.iter().for_each(|module| module.note_sound(environment.dialect));
        }
        analysis
    }
}

impl Analysis {
    /// The problems that keep the script from running.
    pub fn refusals(&self) -> impl Iterator<Item = &Diagnostic> {
        self.problems.iter().filter(|it| it.severity == Severity::Refusal).map(|it| &it.diagnostic)
    }
}

impl Analyzer<'_> {
    fn is_java(&self) -> bool {
        self.tree.dialect == Dialect::Java
    }

    fn add(&mut self, kind: ExpressionKind, ty: Type, span: Span) -> ExpressionId {
        self.tree.expressions.push(Expression { kind, ty, span });
        ExpressionId(self.tree.expressions.len() as u32 - 1)
    }

    fn constant(&mut self, value: impl Into<Value>, ty: Type, span: Span) -> ExpressionId {
        self.add(ExpressionKind::Constant(value.into()), ty, span)
    }

    fn ty(&self, id: ExpressionId) -> Type {
        self.tree[id].ty.clone()
    }

    /// Counts work, and says whether a limit has ended the analysis.
    fn is_halted(&mut self, work: usize) -> bool {
        const BETWEEN_LOOKS: usize = 1024;
        let before = self.work / BETWEEN_LOOKS;
        self.work += work;
        if let Some(budget) = self.budget.filter(|_| self.halt.is_none() && self.work / BETWEEN_LOOKS > before) {
            self.halt = budget.charge(self.take_growth()).err();
        }
        self.halt.is_some()
    }

    /// What the functions and classes since the last call come to, beyond the tokens that declare them.
    fn take_growth(&mut self) -> usize {
        let now = self.known.weight();
        now.saturating_sub(std::mem::replace(&mut self.charged, now))
    }

    fn report(&mut self, severity: Severity, diagnostic: Diagnostic) {
        let place = |diagnostic: &Diagnostic| diagnostic.labels.first().map(|label| label.span);
        // Both operands of one operator are often wrong in the same way.
        const NEAR: u32 = 24;
        let is_near = |a: Span, b: Span| a.source == b.source && a.end.abs_diff(b.start) < NEAR;
        let is_repeated = |earlier: &Problem| match (place(&earlier.diagnostic), place(&diagnostic)) {
            (Some(a), Some(b)) => a == b || earlier.diagnostic.message == diagnostic.message && is_near(a, b),
            (a, b) => a == b,
        };
        let mut alike = self.problems.iter().filter(|it| it.severity == severity);
        if alike.clone().count() < MOST_PROBLEMS && !alike.any(is_repeated) {
            self.problems.push(Problem { severity, diagnostic });
        }
    }

    fn refuse(&mut self, diagnostic: Diagnostic) {
        self.report(Severity::Refusal, diagnostic);
    }

    /// The expression, or an invalid one in its place.
    fn recover(&mut self, outcome: Result<ExpressionId>, span: Span) -> ExpressionId {
        outcome.unwrap_or_else(|diagnostic| {
            self.refuse(diagnostic);
            self.add(ExpressionKind::Invalid, Type::Dynamic, span)
        })
    }

    /// Whether a mistake would be reported, and so is worth the search for good advice.
    fn wants_mistakes(&self) -> bool {
        (self.is_java() || self.is_checking) && self.wants_advice()
    }

    fn wants_advice(&self) -> bool {
        self.problems.len() < MOST_PROBLEMS && self.cursor.is_none()
    }

    /// Something that is wrong in both dialects, though only the Java dialect refuses it.
    fn mistake(&mut self, diagnostic: Diagnostic) {
        if self.is_java() {
            self.refuse(diagnostic);
        } else if self.is_checking {
            self.report(Severity::Mistake, diagnostic);
        }
    }

    /// Something that only the leat dialect allows.
    fn not_java(&mut self, diagnostic: Diagnostic) {
        if self.is_java() {
            self.refuse(diagnostic);
        }
    }

    fn differs(&mut self, message: &str, span: Span, label: &str) {
        if !self.is_java() && self.is_checking && span.is_shown() {
            self.report(Severity::Difference, error(message, span, label).help("`--java` runs it as Java would"));
        }
    }
}

fn error(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).label(span, label)
}

/// The error for a call that fits none of `members`, given by name and signature.
fn no_such_call(owner: &str, name: &Name, count: usize, members: &[(&str, String)]) -> Diagnostic {
    let (message, help) = explain_call(owner, &name.text, count, members);
    Diagnostic { help, ..error(message, name.span, "called here") }
}
