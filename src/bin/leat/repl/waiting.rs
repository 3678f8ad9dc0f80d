//! Functions and types that use a name which is not declared yet.
//!
//! They wait, and are compiled again with each later declaration. That allows mutual recursion, and a piped program
//! whose parts come in any order.

use leat::Error;
use leat::internal::source::SourceId;
use leat::internal::syntax;
use leat::internal::syntax::ast::{Script, StatementKind};

use super::evaluate::{Input, Watch};
use super::shell::{Answer, Shell};

/// Each declaration tries every one that waits.
const MOST_WAITING: usize = 50;

pub struct Waiting {
    text: String,
    names: Vec<String>,
    /// Why it waits, until that has been reported.
    error: Option<Error>,
}

/// The tree of a text that only declares variables, functions and types.
pub fn declarations_in(text: &str) -> Option<Script> {
    use StatementKind::{Function, Type, Variables};
    let tree = syntax::parse(text, SourceId(0)).ok()?;
    tree.statements.iter().all(|it| matches!(it.kind, Variables(_) | Function(_) | Type(_))).then_some(tree)
}

impl Shell {
    /// Runs declarations, together with the waiting ones that they complete.
    pub fn declare(&mut self, text: &str, tree: &Script, watch: &Watch) -> Answer {
        let names = Vec::from_iter(tree.statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Function(function) => Some(function.name.text.to_string()),
            StatementKind::Type(declaration) => Some(declaration.name.text.to_string()),
            _ => None,
        }));
        // One that has been reported and is typed again is being corrected.
        self.waiting.retain(|it| it.error.is_some() || !it.names.iter().any(|name| names.contains(name)));
        let source = self.next_source();
        // An old one may wait for ever, and must not hold up those after it.
        for first in 0..self.waiting.len() {
            let joined = self.waiting[first..].iter().map(|it| format!("{}\n", it.text)).collect::<String>() + text;
            if let Ok(code) = self.session.prepare(&source, &joined) {
                self.waiting.truncate(first);
                return self.run_compiled(&code, Input { file: None, text: &joined, continued: None }, watch);
            }
        }
        let may_wait = names.len() == tree.statements.len() && !names.is_empty() && self.waiting.len() < MOST_WAITING;
        match self.session.prepare(&source, text) {
            Ok(code) => self.run_compiled(&code, Input { file: None, text, continued: None }, watch),
            Err(error) if may_wait && error.to_string().starts_with("unknown ") => {
                self.waiting.push(Waiting { text: text.to_owned(), names, error: Some(error) });
                Ok(())
            }
            Err(error) => Err(self.fail_run(&error)),
        }
    }

    /// Reports those that have begun to wait since the last call, which counts as a failure.
    pub fn report_waiting(&mut self) -> Answer {
        let unreported = self.waiting.iter_mut().filter_map(|it| Some((it.error.take()?, it.names.join(", "))));
        let mut answer = Ok(());
        for (error, names) in unreported.collect::<Vec<_>>() {
            answer = Err(self.fail_run(&error));
            self.note(&format!("{names} will be declared once the missing name is"))?;
        }
        answer
    }
}
