//! A call in a chain, as the user wrote it.

use super::text::{fit, inert, width};
use crate::optimize::Outline;
use crate::pipeline::Place;
use crate::source::{Sources, Span};
use crate::syntax::{TokenKind, tokens};

/// Each call of a pipeline, with its dot, and cut down to `most` columns.
pub fn chain(sources: &Sources, outline: &Outline, most: usize) -> Vec<String> {
    places(outline).enumerate().map(|(at, place)| link(sources, at, &place, most)).collect()
}

/// The [`chain`], together with the calls that add no stage, such as `.parallel()`.
pub fn chain_with_settings(sources: &Sources, outline: &Outline, most: usize) -> Vec<String> {
    let links = |(at, place): (usize, Place)| {
        let settings = settings_after(sources, place.span).into_iter().map(|call| cut(call, most));
        [link(sources, at, &place, most)].into_iter().chain(settings)
    };
    places(outline).enumerate().flat_map(links).collect()
}

fn link(sources: &Sources, at: usize, place: &Place, most: usize) -> String {
    cut(format!("{}{}", if at == 0 { "" } else { "." }, code(sources, place)), most)
}

fn cut(call: String, most: usize) -> String {
    if width(&call) <= most { call } else { fit(&call, most - 1) + ")" }
}

/// The calls right after this one that change how the stream runs or closes, and add no stage.
pub fn settings_after(sources: &Sources, call: Span) -> Vec<String> {
    const SETTINGS: [&str; 5] = ["parallel", "sequential", "onClose", "onComplete", "autoClose"];
    let rest = sources.get(call.source).and_then(|source| source.text.get(call.end as usize..)).unwrap_or_default();
    let mut tokens = tokens(rest).filter(|token| token.kind != TokenKind::Comment);
    let next = || {
        let dot = tokens.next().filter(|token| token.text == ".")?;
        tokens.next().filter(|token| SETTINGS.contains(&token.text))?;
        let mut depth = 0;
        let close = tokens.find(|token| {
            depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
            depth <= 0
        })?;
        Some(one_line(String::new(), &rest[dot.start..close.range().end]))
    };
    std::iter::from_fn(next).collect()
}

/// The text of a function, on one line. It is empty if the user did not write it.
pub fn function(sources: &Sources, span: Span) -> String {
    one_line(String::new(), sources.text(span).unwrap_or_default())
}

fn one_line(mut call: String, rest: &str) -> String {
    for line in rest.lines().map(str::trim) {
        let is_joined = call.is_empty() || call.ends_with('(') || line.starts_with(['.', '(', ')']);
        call += if is_joined && !call.ends_with(',') { "" } else { " " };
        call += line;
    }
    inert(&call).into()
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
    let receiver = if matches!(place.name, "stream" | "parallelStream") { receiver(sources, place.span) } else { "" };
    one_line(format!("{receiver}{}", place.name), rest)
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
