//! The parser, the token scanner and the lints.

mod corpus;
mod errors;
mod limits;
mod lints;
mod tokens;
mod trees;

use std::fmt::Write;

use leat::internal::source::{Diagnostic, SourceId};
use leat::internal::syntax::ast::Script;

fn parse(text: &str) -> Result<Script, Diagnostic> {
    leat::internal::syntax::parse(text, SourceId(0))
}

/// A diagnostic as plain text, with each label under the line that it points at.
fn render(text: &str, diagnostic: &Diagnostic) -> String {
    let mut report = format!("{}\n", diagnostic.message);
    let mut shown_line = None;
    for label in &diagnostic.labels {
        let (start, end) = (label.span.start as usize, label.span.end as usize);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        if shown_line.replace(line_start) != Some(line_start) {
            writeln!(report, "  | {}", text[line_start..].lines().next().unwrap_or_default()).unwrap();
        }
        let indent = " ".repeat(text[line_start..start].chars().count());
        let width = text[start..end].chars().take_while(|&character| character != '\n').count();
        writeln!(report, "  | {indent}{} {}", "^".repeat(width.max(1)), label.text).unwrap();
    }
    diagnostic.help.iter().for_each(|help| writeln!(report, "  help: {help}").unwrap());
    report
}
