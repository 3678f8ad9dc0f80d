//! What a check gave, and where that first differs from what it should.
//!
//! Results are compared as Java prints them, except that the order within a map or a set does not count.

use crate::inspect::show_value;
use crate::library::collections::{COLLECTION, map_entries};
use crate::library::streams::Stream;
use crate::library::{class_named, is_instance};
use crate::value::{Ctx, Result, Value};

/// Collections that lie deeper, or whose text is longer, are only compared as text.
const DEEPEST: usize = 4;
const LONGEST: usize = 10_000;

pub struct Outcome {
    pub text: String,
    parts: Parts,
}

enum Parts {
    None,
    Stream,
    List(Vec<Outcome>),
    Set(Vec<Outcome>),
    Map(Vec<(String, Outcome)>),
}

impl Outcome {
    pub(crate) fn of(cx: &mut Ctx, value: &Value) -> Result<Outcome> {
        Outcome::within(cx, value, 0)
    }

    fn within(cx: &mut Ctx, value: &Value, depth: usize) -> Result<Outcome> {
        if value.native::<Stream>().is_some() {
            return Ok(Outcome { text: "a stream".into(), parts: Parts::Stream });
        }
        let text = show_value(cx, value)?.to_string();
        let parts = if depth == DEEPEST || text.len() > LONGEST || !matches!(value, Value::Native(_)) {
            Parts::None
        } else if let Some(entries) = map_entries(cx, value)? {
            let entry =
                |(key, value): &(Value, Value)| Ok((cx.show(key)?.to_string(), Outcome::within(cx, value, depth + 1)?));
            Parts::Map(entries.iter().map(entry).collect::<Result<_>>()?)
        } else if is_instance(value, &COLLECTION) {
            let items =
                cx.elements(value)?.iter().map(|it| Outcome::within(cx, it, depth + 1)).collect::<Result<_>>()?;
            if class_named("Set").is_some_and(|set| is_instance(value, set)) {
                Parts::Set(items)
            } else {
                Parts::List(items)
            }
        } else {
            Parts::None
        };
        Ok(Outcome { text, parts })
    }

    /// The first difference from the `expected` text, as the end of a sentence. `None` if there is none.
    pub fn difference(&self, expected: &str) -> Option<String> {
        self.difference_of("the result", expected)
    }

    fn difference_of(&self, what: &str, expected: &str) -> Option<String> {
        if self.text.trim() == expected.trim() {
            return None;
        }
        let within = |part: String| if what == "the result" { part } else { format!("{part} of {what}") };
        match (&self.parts, items(expected, '[', ']'), items(expected, '{', '}')) {
            (Parts::Stream, ..) => {
                Some(format!("{what} is still a stream, which needs a terminal operation to run it"))
            }
            (Parts::List(own), Some(wanted), _) => {
                (0..own.len().max(wanted.len())).find_map(|at| match (own.get(at), wanted.get(at)) {
                    (Some(own), Some(wanted)) => own.difference_of(&within(format!("element {}", at + 1)), wanted),
                    (Some(own), None) => Some(format!("{what} should end before {}", own.text)),
                    (None, wanted) => Some(format!("{what} ends where {} should come", wanted?)),
                })
            }
            (Parts::Set(own), Some(wanted), _) => {
                let missing = wanted.iter().find(|wanted| own.iter().all(|it| it.difference(wanted).is_some()));
                let extra = || own.iter().find(|it| wanted.iter().all(|wanted| it.difference(wanted).is_some()));
                let missing = missing.map(|missing| format!("{what} lacks {missing}"));
                missing.or_else(|| Some(format!("{what} should not hold {}", extra()?.text)))
            }
            (Parts::Map(own), _, Some(wanted)) => {
                let value_of = |entry: &str, key: &str| Some(entry.strip_prefix(key)?.strip_prefix('=')?.to_owned());
                let wrong = wanted.iter().find_map(|entry| {
                    match own.iter().find_map(|(key, value)| Some((key, value, value_of(entry, key)?))) {
                        Some((key, value, wanted)) => {
                            value.difference_of(&within(format!("the value for {key}")), &wanted)
                        }
                        None => Some(format!("{what} lacks {entry}")),
                    }
                });
                let extra = || own.iter().find(|(key, _)| wanted.iter().all(|entry| value_of(entry, key).is_none()));
                wrong.or_else(|| Some(format!("{what} should not have the key {}", extra()?.0)))
            }
            _ => {
                let shown = |text: &str| if text.trim().is_empty() { "empty".to_owned() } else { text.to_owned() };
                Some(format!("{what} should be {}, not {}", shown(expected), shown(&self.text)))
            }
        }
    }
}

/// The items of a collection's text.
fn items(text: &str, open: char, close: char) -> Option<Vec<&str>> {
    let (inside, mut depth) = (text.trim().strip_prefix(open)?.strip_suffix(close)?, 0);
    let separates = |char: char| {
        depth += i32::from("[{(".contains(char)) - i32::from("]})".contains(char));
        char == ',' && depth == 0
    };
    Some(if inside.is_empty() { Vec::new() } else { inside.split(separates).map(str::trim).collect() })
}
