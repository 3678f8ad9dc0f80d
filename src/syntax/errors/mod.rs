//! Syntax errors in plain words. The grammar says what is missing and where; the tokens around that place say why.

mod brackets;
mod hint;
mod indentation;
mod lexical;
mod place;

pub(super) use brackets::Brackets;
pub(super) use lexical::{check_token, replacement};

use super::grammar::{Failure, Rule, is_keyword};
use super::limits;
use super::scanner::{Token, TokenKind};
use crate::source::{Diagnostic, SourceId};
use brackets::partner;
use hint::hint;
use place::Place;

/// What one of the grammar's error rules stands for.
#[derive(Clone, Copy)]
enum Problem {
    /// Punctuation that belongs after the previous token.
    Missing(&'static str),
    /// The closer of the innermost bracket.
    Unclosed,
    /// Something else belongs here.
    Expected(&'static str),
    /// The next item of a `{ ... }` or a script belongs here, or else its end.
    ExpectedItem(&'static str),
    Unsupported {
        feature: &'static str,
        help: &'static str,
    },
    TooDeep,
}

fn problem_of(rule: Rule) -> Option<Problem> {
    Some(match rule {
        Rule::missing_semicolon => Problem::Missing(";"),
        Rule::missing_colon => Problem::Missing(":"),
        Rule::missing_arrow => Problem::Missing("->"),
        Rule::missing_block => Problem::Missing("{"),
        Rule::missing_open_parenthesis => Problem::Missing("("),
        Rule::missing_arguments => Problem::Missing("()"),
        Rule::missing_close_brace | Rule::missing_close_bracket | Rule::missing_close_parenthesis => Problem::Unclosed,
        Rule::missing_body => Problem::Expected("a statement"),
        Rule::missing_catch => Problem::Expected("`catch` or `finally`"),
        Rule::missing_declaration => Problem::Expected("a declaration"),
        Rule::missing_expression => Problem::Expected("an expression"),
        Rule::missing_member_name => Problem::Expected("the name of a method or field"),
        Rule::missing_name => Problem::Expected("a name"),
        Rule::missing_parameter => Problem::Expected("a parameter"),
        Rule::missing_type => Problem::Expected("a type"),
        Rule::missing_while => Problem::Expected("`while`"),
        Rule::missing_case => Problem::ExpectedItem("`case` or `default`"),
        Rule::missing_member => Problem::ExpectedItem("a field, a method or a constructor"),
        Rule::missing_statement => Problem::ExpectedItem("a statement"),
        Rule::module_declaration => {
            Problem::Unsupported { feature: "module declarations", help: "remove it: a script sees the whole library" }
        }
        Rule::too_deep => Problem::TooDeep,
        _ => return None,
    })
}

pub(super) fn is_error(rule: Rule) -> bool {
    problem_of(rule).is_some()
}

pub(super) fn explain(text: &str, source: SourceId, failure: Failure) -> Diagnostic {
    let place = Place::find(text, source, failure.offset);
    let problem = problem_of(failure.rule).unwrap_or(Problem::ExpectedItem("a statement"));
    if let Some(error) = misplaced_token(&place, failure.rule) {
        return error;
    }
    if let (Problem::Missing(_) | Problem::Unclosed, Some(angle)) = (problem, place.open_angle)
        && !place.starts_line()
        && place.found.is_some_and(|found| found.kind == TokenKind::Name || found.text == ",")
    {
        return Diagnostic::new("missing `>`").label(angle.span(source), "this `<` is never closed");
    }
    let error = match problem {
        Problem::Missing(punctuation) => missing(&place, punctuation),
        Problem::Unclosed => unclosed(&place),
        Problem::ExpectedItem(_) if place.opener.is_some() && place.is_at_an_end() => unclosed(&place),
        Problem::Expected(what) | Problem::ExpectedItem(what) => expected(&place, what),
        Problem::Unsupported { feature, help } => {
            Diagnostic::new(format!("{feature} are not supported")).label(place.span(), "used here").help(help)
        }
        Problem::TooDeep => limits::too_deep(place.span()),
    };
    match hint(&place, failure.rule) {
        Some(help) => error.help(help),
        None => error,
    }
}

/// The error when the token that was found tells more than what was expected.
fn misplaced_token(place: &Place, rule: Rule) -> Option<Diagnostic> {
    let found = place.found?;
    let word = found.text;
    let error = |message: String, label: &str| Some(Diagnostic::new(message).label(place.span(), label));
    let without = |owner: &str| error(format!("`{word}` without {owner}"), "this belongs to nothing before it");
    match (rule, word) {
        _ if found.kind == TokenKind::Unknown => Some(lexical::unknown_character(found, place.source)),
        (Rule::missing_statement | Rule::missing_semicolon, _) if place.is_at_extra_closer() => {
            error(format!("unmatched `{word}`"), &format!("no `{}` is open here", partner(word)))
        }
        (Rule::missing_statement, "else") => {
            Some(without("`if`")?.help("an `if` governs one statement: put several in `{ }`, with no `;` after it"))
        }
        (Rule::missing_statement, "catch" | "finally") => without("`try`"),
        (Rule::missing_statement, "case" | "default") => without("`switch`"),
        (Rule::missing_statement, "import" | "package") => {
            error(format!("`{word}` is only allowed at top level"), "move this to the start of the script")
        }
        _ if is_meant_as_name(place, rule, found) => Some(
            error(format!("`{word}` is a keyword, and cannot be a name"), "this word is reserved")?
                .help(format!("choose another name, such as `{word}Value`")),
        ),
        _ => None,
    }
}

fn is_meant_as_name(place: &Place, rule: Rule, found: Token) -> bool {
    let is_name_expected = match rule {
        Rule::missing_name => true,
        Rule::missing_member_name => !place.starts_line(),
        Rule::missing_expression => matches!(place.next_text(), "->" | "="),
        Rule::missing_parameter | Rule::missing_close_parenthesis => {
            let follows_type = place.previous.is_some_and(|token| token.kind == TokenKind::Name);
            follows_type && matches!(place.next_text(), "," | ")")
        }
        _ => false,
    };
    is_name_expected && is_keyword(found.text)
}

fn missing(place: &Place, punctuation: &str) -> Diagnostic {
    let error = Diagnostic::new(format!("missing `{punctuation}`"))
        .label(place.end_of_previous(), format!("add `{punctuation}` after this"));
    match place.found {
        Some(_) if punctuation == ";" && !place.starts_line() && !place.is_at_an_end() => {
            error.label(place.span(), "this cannot continue the statement")
        }
        _ => error,
    }
}

fn unclosed(place: &Place) -> Diagnostic {
    let Some(opener) = place.opener else { return expected(place, "a closing bracket") };
    if let Some(gap) =
        (opener.text == "{" && place.found.is_none()).then(|| indentation::find_gap(place.text)).flatten()
    {
        return Diagnostic::new("missing `}`")
            .label(gap.last.span(place.source), "by the indentation, `}` belongs after this")
            .label(gap.opener.span(place.source), "to close this `{`");
    }
    let closer = partner(opener.text);
    let is_at_name = place.found.is_some_and(|token| token.kind == TokenKind::Name);
    let is_before_value = place.is_at_a_literal() || is_at_name && !place.starts_line();
    let error = missing(place, closer).label(opener.span(place.source), format!("to close this `{}`", opener.text));
    if is_before_value { error.help("or is a `,` or an operator missing there?") } else { error }
}

fn expected(place: &Place, what: &str) -> Diagnostic {
    match place.found {
        Some(found) => Diagnostic::new(format!("expected {what}, found {}", describe(found)))
            .label(place.span(), format!("expected {what} here")),
        None => Diagnostic::new(format!("expected {what}, but the script ends"))
            .label(place.end_of_previous(), format!("expected {what} after this")),
    }
}

fn describe(token: Token) -> String {
    const LONGEST_QUOTED: usize = 40;
    match token.kind {
        TokenKind::String => "a string".into(),
        TokenKind::Char => "a character".into(),
        TokenKind::Number => "a number".into(),
        _ if token.text.len() > LONGEST_QUOTED => "a name".into(),
        _ => format!("`{}`", token.text),
    }
}
