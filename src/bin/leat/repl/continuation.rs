//! Lines that start with `.`.
//!
//! Such a line goes on from the previous value, so nothing runs twice. A stream that is used up has no value to go on
//! from, and is built again from its text.

use leat::internal::library::Stream;
use leat::internal::syntax::ast::{self, ExpressionKind, StatementKind};
use leat::internal::value::Value;

use super::evaluate::Input;
use super::program::{self, code_tokens, ends_in_semicolon};
use super::shell::{Answer, Shell};

/// The last expression that had a value.
pub struct Previous {
    /// The variable that holds the value.
    pub name: String,
    /// The expression with all that it continued, in a form that a `.` can follow.
    pub in_full: Option<String>,
    /// Whether it was a declaration that no `;` has ended.
    is_open: bool,
}

/// A continuation, as code that stands alone.
pub struct Continued {
    pub text: String,
    pub in_full: String,
    /// The stream variable whose open declaration it continues.
    variable: Option<String>,
    /// Whether it is indented or ends in `;`, as the rest of a Java statement would.
    is_laid_out: bool,
}

pub fn is_continuation(text: &str) -> bool {
    code_tokens(text).next().is_some_and(|first| first.text == ".")
}

impl Continued {
    /// The variable that takes this value, if that is not to be a numbered result.
    pub fn target_for(&self, value: &Value) -> Option<String> {
        self.variable.clone().filter(|_| self.is_laid_out || value.native::<Stream>().is_some())
    }
}

impl Shell {
    /// What a line that starts with `.` continues.
    pub fn previous(&self) -> Answer<&Previous> {
        let help = "a line that starts with `.` continues the last expression that had a value";
        self.previous.as_ref().ok_or_else(|| self.fail(miette::miette!(help = help, "there is nothing to continue")))
    }

    pub fn continued(&self, line: &str) -> Answer<Continued> {
        let Previous { name, in_full, is_open } = self.previous()?;
        let value = self.session.declared().get(name).unwrap_or_default();
        let is_usable = value.native::<Stream>().map(|stream| stream.with_plan(|_| ()).is_ok());
        let (whole, rest) = (in_full.as_ref().unwrap_or(name), line.trim_start());
        let receiver = if is_usable == Some(false) { whole } else { name };
        if receiver != name {
            self.note(&format!("{name} is used up, so it is built again: {}", program::one_line(whole)))?;
        }
        let end = code_tokens(rest).filter(|token| token.text != ";").last().map_or(0, |token| token.range().end);
        Ok(Continued {
            text: format!("{receiver}{rest}"),
            in_full: format!("{whole}{}", &rest[..end]),
            variable: (*is_open && is_usable.is_some()).then(|| name.clone()),
            is_laid_out: line.starts_with([' ', '\t']) || ends_in_semicolon(line),
        })
    }

    /// Makes an input the previous expression, if the variable `name` holds its value.
    pub fn remember(&mut self, input: &Input, tree: &ast::Script, name: Option<&str>) {
        let (Some(name), Some(last)) = (name, tree.statements.last()) else { return };
        let continued = input.continued.filter(|_| tree.statements.len() == 1);
        let in_full = continued.map(|it| it.in_full.clone()).or_else(|| {
            let (expression, text) =
                program::last_expression(tree).map(|it| (it, program::text_of(input.text, it.span)))?;
            Some(if binds_tightly(&expression.kind) { text.to_owned() } else { format!("({text})") })
        });
        let declares = matches!(last.kind, StatementKind::Variables(_))
            || continued.is_some_and(|it| it.variable.as_deref() == Some(name));
        self.previous =
            Some(Previous { name: name.to_owned(), in_full, is_open: declares && !ends_in_semicolon(input.text) });
    }
}

fn binds_tightly(expression: &ExpressionKind) -> bool {
    use ExpressionKind::{Call, Chain, List, Name, New};
    matches!(expression, Name(_) | Call { .. } | Chain { .. } | New(_) | List(_))
}
