//! A call in a chain, as the user wrote it.

use super::text::{fit, inert, width};
use crate::optimize::Outline;
use crate::pipeline::Place;
use crate::source::{Sources, Span};

/// Each call of a pipeline, with its dot, and cut down to `most` columns.
pub fn chain(sources: &Sources, outline: &Outline, most: usize) -> Vec<String> {
    let link = |(at, place)| {
        let call = format!("{}{}", if at == 0 { "" } else { "." }, code(sources, &place));
        if width(&call) <= most { call } else { fit(&call, most - 1) + ")" }
    };
    places(outline).enumerate().map(link).collect()
}

/// The source, the stages and the terminal operation.
pub fn places(outline: &Outline) -> impl Iterator<Item = Place> {
    outline.written.iter().map(|line| line.place).chain(outline.terminal)
}

/// The text of a call, on one line: `filter(x -> x > 1)`. A call that the user did not write is just its name.
pub fn code(sources: &Sources, place: &Place) -> String {
    let method = place.name.rsplit('.').next().unwrap_or(place.name);
    let written = sources.text(place.span).and_then(|text| text.strip_prefix(method));
    let Some(rest) = written.filter(|rest| rest.is_empty() || rest.trim_start().starts_with('(')) else {
        return place.name.to_owned();
    };
    let receiver = if method == "stream" && place.name == method { receiver(sources, place.span) } else { "" };
    let mut call = format!("{receiver}{}", place.name);
    for line in rest.lines().map(str::trim) {
        call += if call.ends_with('(') || line.starts_with(['.', '(', ')']) { "" } else { " " };
        call += line;
    }
    inert(&call).into()
}

/// The variable before a call, if that is all there is: `names.`.
fn receiver(sources: &Sources, call: Span) -> &str {
    let before = sources.text(Span { start: 0, end: call.start, ..call }).unwrap_or_default();
    let name = &before[before.trim_end_matches(|char: char| char.is_alphanumeric() || "_$.".contains(char)).len()..];
    if name.starts_with('.') { "" } else { name }
}

/// Where a span starts: `words.leat:3`.
pub fn location(sources: &Sources, span: Span) -> Option<String> {
    sources.get(span.source).map(|source| format!("{}:{}", inert(&source.name), source.line_of(span.start)))
}
