//! Finds mistakes in stream code without running it.
//!
//! The typed tree says what each name and call is. `usage` adds what becomes of each value, `facts` what is certain
//! about it beyond its type, and each of the `rules` looks for one mistake. No rule fires on what is unknown.

mod calls;
mod facts;
mod rules;
mod usage;

use crate::analyze::tree::Tree;
use crate::analyze::{Declarations, Environment, Exposure, Job};
use crate::source::{Diagnostic, SourceId, Span};
use crate::syntax::ast::Script;

/// The file that is checked. The files beside it are only read.
const MAIN: SourceId = SourceId(0);

/// The findings in a script that was analyzed from `text`, in the order of their places.
pub fn check_tree(tree: &Tree, known: &Declarations, text: &str) -> Vec<Lint> {
    let facts = facts::Facts::new(tree, known, text);
    let mut lints = Vec::new();
    for rule in rules::ALL {
        rule(&facts, &mut lints);
    }
    lints.retain(|lint| lint.span.source == MAIN);
    lints.sort_by_key(|lint| (lint.span.start, lint.name));
    lints.dedup_by_key(|lint| (lint.span, lint.name));
    lints
}

/// The same for a script of the leat dialect that stands alone. What the analyzer refuses is passed over.
pub fn check(script: &Script, text: &str) -> Vec<Lint> {
    let mut known = Declarations::default();
    let analysis = Job::new(script, &Environment::default(), Exposure::Private).run(&mut known);
    check_tree(&analysis.tree, &known, text)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lint {
    /// Such as `stream-reused`. `docs/lints.md` has a row for each.
    pub name: &'static str,
    pub span: Span,
    /// What is wrong here.
    pub message: String,
    /// Why that matters.
    pub reason: &'static str,
    /// What to write instead.
    pub rewrite: String,
    /// Another place that the finding depends on, such as a stream's first use, and what happens there.
    pub related: Option<(Span, &'static str)>,
}

impl Lint {
    /// The finding as a report shows it: the reason is the label and the rewrite is the help.
    pub fn to_diagnostic(&self) -> Diagnostic {
        let diagnostic = Diagnostic::new(&self.message).label(self.span, self.reason).help(&self.rewrite);
        match self.related.filter(|(span, _)| span.source == self.span.source) {
            Some((span, text)) => diagnostic.label(span, text),
            None => diagnostic,
        }
    }
}
