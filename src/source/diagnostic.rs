//! A message about a script, as plain data. The host layer turns it into a miette report.

use super::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    /// The first label is the primary one.
    pub labels: Vec<Label>,
    pub help: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), labels: Vec::new(), help: None }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Measuring a distance takes quadratic time.
    const LONGEST: usize = 100;
    let name = (name.len() <= LONGEST).then(|| name.to_lowercase())?;
    let allowed = name.len().div_ceil(3).min(4);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed && *distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// The message and help for a call that fits no member. `members` gives the name and signature of each.
pub fn explain_call(owner: &str, name: &str, count: usize, members: &[(&str, String)]) -> (String, Option<String>) {
    let mut signatures: Vec<_> =
        members.iter().filter(|(own, _)| *own == name).map(|(_, it)| format!("`{it}`")).collect();
    signatures.sort();
    signatures.dedup();
    if signatures.is_empty() {
        let names = || members.iter().map(|(name, _)| *name);
        // A record's accessor has no `get`.
        let accessor = names().find(|own| name.strip_prefix("get").is_some_and(|rest| rest.eq_ignore_ascii_case(own)));
        let help = accessor.map(|own| format!("did you mean `{own}`?")).or_else(|| suggest(name, names()));
        return (format!("{owner} has no method `{name}`"), help);
    }
    let plural = if count == 1 { "" } else { "s" };
    (format!("`{name}` does not take {count} argument{plural}"), Some(format!("{owner} has {}", signatures.join(", "))))
}

pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}
