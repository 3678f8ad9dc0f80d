//! An error or a warning as plain data, which the page lays out to fit its width.

use miette::{Diagnostic, LabeledSpan, SourceCode};
use serde_json::{Value as Json, json};

/// How many characters of a line are shown before a marked part, in it and after it.
const LONGEST: usize = 120;

/// The diagnostic, and then those that belong to it, such as its cause and the calls that led to it.
pub fn report(diagnostic: &dyn Diagnostic) -> Vec<Json> {
    let labels = diagnostic.labels().into_iter().flatten();
    let own = json!({
        "message": diagnostic.to_string(),
        "help": diagnostic.help().map(|help| help.to_string()),
        "places": Json::from_iter(labels.filter_map(|label| place(diagnostic.source_code()?, &label))),
    });
    [own].into_iter().chain(diagnostic.related().into_iter().flatten().flat_map(report)).collect()
}

/// The line on which a label starts, in three parts.
fn place(source: &dyn SourceCode, label: &LabeledSpan) -> Option<Json> {
    let (exact, around) = (source.read_span(label.inner(), 0, 0).ok()?, source.read_span(label.inner(), 1, 1).ok()?);
    let text = std::str::from_utf8(around.data()).ok()?;
    let (before, rest) = text.split_at_checked(label.offset().checked_sub(around.span().offset())?)?;
    let (before, rest) = (before.rsplit('\n').next()?.trim_start(), rest.lines().next().unwrap_or_default());
    let (marked, after) = rest.split_at(rest.floor_char_boundary(label.len()));
    let start = |text: &str| match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    };
    let before = match before.char_indices().nth_back(LONGEST) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    Some(json!({ "line": exact.line() + 1, "code": [before, start(marked), start(after)], "label": label.label() }))
}
