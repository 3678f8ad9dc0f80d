//! A call in a chain, as the user wrote it.

use super::text::inert;
use crate::pipeline::Place;
use crate::source::{Sources, Span};

/// The text of a call, on one line: `filter(x -> x > 1)`. A call that the user did not write is just its name.
pub fn code(sources: &Sources, place: &Place) -> String {
    let method = place.name.rsplit('.').next().unwrap_or(place.name);
    let written = sources.text(place.span).and_then(|text| text.strip_prefix(method));
    match written.filter(|rest| rest.is_empty() || rest.trim_start().starts_with('(')) {
        Some(rest) => inert(&format!("{}{}", place.name, rest.split_whitespace().collect::<Vec<_>>().join(" "))).into(),
        None => place.name.to_owned(),
    }
}

/// Where a span starts: `words.leat:3`.
pub fn location(sources: &Sources, span: Span) -> Option<String> {
    sources.get(span.source).map(|source| format!("{}:{}", inert(&source.name), source.line_of(span.start)))
}
