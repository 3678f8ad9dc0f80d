//! Finds mistakes in stream code without running it.
//!
//! `survey` lists the script's expressions and resolves their names, `facts` works out which are streams and of what
//! sort, and each of the `rules` looks for one mistake. Whatever is not certain is unknown, and no rule fires on that.

mod facts;
mod rules;
mod survey;

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Script;

/// The findings in a script that was parsed from `text`, in the order of their places.
pub fn check(script: &Script, text: &str) -> Vec<Lint> {
    let survey = survey::survey(script, text);
    let analysis = facts::analyse(&survey);
    let mut lints = Vec::new();
    for rule in rules::ALL {
        rule(&analysis, &mut lints);
    }
    lints.sort_by_key(|lint| (lint.span.start, lint.name));
    lints.dedup_by_key(|lint| (lint.span, lint.name));
    lints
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
        match self.related {
            Some((span, text)) => diagnostic.label(span, text),
            None => diagnostic,
        }
    }
}
