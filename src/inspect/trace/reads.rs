//! Which fields of a record a stage reads, found from the names in its code.

use foldhash::{HashMap, HashSet};

use super::records::{Known, Record};
use super::{Column, Kind, Trace};
use crate::inspect::text::fit;
use crate::source::{Sources, Span};
use crate::syntax::{Token, TokenKind, tokens};

const MOST_FIELDS: usize = 3;
const WIDEST_VALUE: usize = 24;

/// Gives each step the fields that its stage reads, except those that the record's label shows anyway.
pub fn apply(trace: &mut Trace, known: &Known, is_in_label: impl Fn(usize, usize) -> bool) {
    let Trace { sources, pipelines, steps, .. } = trace;
    let mut found: HashMap<_, HashSet<&str>> = HashMap::default();
    for step in steps {
        let (Some(number), Some(pipeline), Some(at)) = (step.subject, step.pipeline, step.column) else { continue };
        if matches!(step.kind, Kind::Pull | Kind::Emit | Kind::Queue | Kind::Resume) {
            continue;
        }
        let (record, columns) = (&known.records[number], &mut pipelines[pipeline].columns);
        let names = found.entry((pipeline, at, &record.class)).or_insert_with(|| {
            let methods = known.methods.get(&record.class).map_or(&[][..], Vec::as_slice);
            names_used(sources, &columns[at], &columns[at + 1..], methods)
        });
        let read = || fields_among(record, names).take(MOST_FIELDS);
        for (_, (name, _)) in read() {
            if !columns[at].reads.contains(name) {
                columns[at].reads.push(name.clone());
            }
        }
        // A function that only gives a field has shown it.
        let is_given = |value: &String| step.value.as_ref() == Some(value);
        let news = read().filter(|(field, (_, value))| !is_in_label(number, *field) && !is_given(value));
        step.reads = news.map(|(_, (name, value))| (name.clone(), fit(value, WIDEST_VALUE))).collect();
    }
}

/// The members that a column's code selects, and the names in those of the record's methods that are among them.
/// What a function with a column of its own reads is left to that column.
fn names_used<'a>(
    sources: &'a Sources,
    column: &Column,
    later: &[Column],
    methods: &[(String, Span)],
) -> HashSet<&'a str> {
    let details: Vec<_> =
        later.iter().take_while(|it| it.is_detail && !column.is_detail).map(|it| it.place.span).collect();
    let mut names = HashSet::default();
    for span in column.functions.iter().chain([&column.place.span]) {
        let mut previous = "";
        for token in tokens(sources.text(*span).unwrap_or_default()) {
            let at = span.start + token.start as u32;
            let is_elsewhere = details.iter().any(|it| it.source == span.source && (it.start..it.end).contains(&at));
            if matches!(std::mem::replace(&mut previous, token.text), "." | "::") && !is_elsewhere {
                names.insert(token.text);
            }
        }
    }
    let called: Vec<_> = methods.iter().filter(|(name, _)| names.contains(name.as_str())).collect();
    names.extend(called.into_iter().flat_map(|(_, span)| names_in_body(sources, *span)));
    names
}

/// The names in the method whose declaration starts at `span`.
fn names_in_body(sources: &Sources, span: Span) -> impl Iterator<Item = &str> {
    let rest = sources.get(span.source).and_then(|source| source.text.get(span.start as usize..)).unwrap_or_default();
    let mut depth = 0;
    let is_inside = move |token: &Token| {
        depth += i32::from(token.text == "{") - i32::from(token.text == "}");
        depth > 0
    };
    let body = tokens(rest).skip_while(|token| token.text != "{").take_while(is_inside);
    body.filter(|token| token.kind == TokenKind::Name).map(|token| token.text)
}

fn fields_among<'a>(record: &'a Record, names: &HashSet<&str>) -> impl Iterator<Item = (usize, &'a (String, String))> {
    let is_getter = |name: &str, field: &str| {
        ["get", "is"].iter().any(|verb| name.strip_prefix(verb).is_some_and(|rest| rest.eq_ignore_ascii_case(field)))
    };
    let is_named = move |field: &str| names.iter().any(|name| *name == field || is_getter(name, field));
    record.fields.iter().enumerate().filter(move |(_, (field, _))| is_named(field))
}
